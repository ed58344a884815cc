from sfjssp_gui.files.cells import to_text
from sfjssp_gui.schedule.checker import check
from sfjssp_gui.schedule.side_by_side import Side, SideBySide
from sfjssp_gui.shop.differences import differences
from tests.shops import MONDAY, resolved, shop_of, task


def side(name, order, time=60, **sheets):
    """The jobs run one after another on M. A is due at 07:00."""
    shop = shop_of(
        **{"shop": MONDAY} | sheets,
        jobs="Job | Due \n" + "\n".join(f"{job} | {'2027-03-01 07:00' * (job == 'A')}" for job in order),
        operations="Job | Step | Stations | Time \n" + "\n".join(f"{job} | 1 | M | {time}" for job in order),
    )
    tasks = (
        task(job, 1, "M", "M operator", *["start-up 0 0"] * (not n), f"processing {time * n} {time * (n + 1)}")
        for n, job in enumerate(order)
    )
    return Side(name, shop, check(resolved(shop), tasks))


def test_figures_the_orders_that_gain_and_lose_and_the_shops():
    both = SideBySide(side("now", "BA"), side("then", "ABC"))
    figures, gains, losses, shops = (listing.rows for listing in both.listings(to_text))
    assert both.summary == "In then, 1 order gains and 1 loses. 1 order is in only one of the plans."
    assert figures[:3] == [
        ["Orders", "2", "3", "+1"],
        ["Late orders", "1", "0", "−1"],
        ["Ends", "Mon 1 Mar 08:00", "Mon 1 Mar 09:00", "+1 h 00"],
    ]
    assert gains == [["A", "Mon 1 Mar 08:00, 1 h 00 late", "Mon 1 Mar 07:00", "1 h 00 sooner, and on time"]]
    assert losses == [["B", "Mon 1 Mar 07:00", "Mon 1 Mar 08:00", "1 h 00 later"]]
    assert shops == [
        ("Jobs", "Job C", "(no such row)", "(has this row)"),
        ("Operations", "Job C, Step 1", "(no such row)", "Stations M, Time 60"),
    ]


def test_another_start_and_time_unit_are_compared_by_the_clock():
    hours = "Setting | Value \n Start | 2027-03-01 08:00 \n Time unit | h"
    figures, gains, losses, shops = SideBySide(side("a", "AB"), side("b", "AB", 1, shop=hours)).listings(to_text)
    changes = {label: change for label, _, _, change in figures.rows}
    assert (changes["Ends"], changes["Heaviest load"], changes["Lateness"]) == ("+2 h 00", "the same", "+2 h 00")
    assert (gains.rows, [row[3] for row in losses.rows]) == ([], ["2 h 00 later, and late", "2 h 00 later"])
    assert sorted(row[1] for row in shops.rows) == ["Start", "Time unit"]


def test_plans_with_no_order_in_common_say_so():
    assert SideBySide(side("a", "A"), side("b", "B")).summary == "The two plans have no order in common."


def test_order_of_rows_and_spelt_out_defaults_are_no_difference_but_cells_and_shifts_are():
    one = shop_of(
        jobs="Job | Quantity \n A | 1 \n B | 2",
        operations="Job | Step | Stations \n A | 1 | M, N",
        shifts="Days | From | To \n Mon-Fri | 06:00 | 14:00",
    )
    other = shop_of(jobs="Job | Quantity \n B | 3 \n A", operations="Job | Step | Stations \n A | 1 | N, M")
    assert list(differences(one, other, to_text)) == [
        ("Jobs", "Job B: Quantity", "2", "3"),
        ("Shifts", "Days Mon-Fri", "From 06:00, To 14:00", "(no such row)"),
    ]
