"""The named choices, and the sentences about them."""

from dataclasses import replace

import pytest

from sfjssp_gui.schedule.answer import late_text, merit, outcome, tightest_text, trade, verdict
from sfjssp_gui.schedule.changes import changes_between
from sfjssp_gui.schedule.checker import check
from sfjssp_gui.schedule.choices import MOST_CHOICES, choices, likely_names, recommended
from sfjssp_gui.schedule.comparison import work_differences
from sfjssp_gui.schedule.wording import varying_figures
from sfjssp_gui.shop.figures import COST, END, ENERGY, INTENSITY, LATENESS
from tests.schedule.test_wording import schedules
from tests.shops import model_of, task


def front(*points, goal="end"):
    """With the given end, load and energy."""
    base = schedules(goal)[0]
    keys = (END, INTENSITY, ENERGY)
    return [replace(base, figures=base.figures | dict(zip(keys, point, strict=True))) for point in points]


def named(found, among):
    return [(choice.name, among.index(choice.schedule), *choice.also) for choice in found]


def test_each_goal_has_its_choice_after_the_recommended_one():
    found = front((100, 150, 150), (110, 110, 110), (150, 100, 150), (150, 150, 100), (105, 140, 140))
    assert named(choices(found), found) == [
        ("Recommended", 1),
        ("Fastest", 0),
        ("Greenest", 3),
        ("Lightest on people", 2),
    ]
    assert likely_names(found[0]) == [choice.name for choice in choices(found)]


def test_what_is_alike_or_gains_a_trifle_is_no_choice():
    found = front((100, 100.1, 100), (100, 100, 180))
    assert named(choices(found), found) == [("Recommended", 0, "Greenest")]
    assert merit(choices(found)[0]) == "Due dates first, then the best balance. Also greenest."
    assert varying_figures(front((100, 100, 100), (100, 100, 180))) == [ENERGY]


def test_where_lateness_is_traded_a_schedule_that_is_on_time_is_recommended():
    a_first, b_first, _ = schedules("lateness", due=10)
    thrifty = replace(a_first, figures=a_first.figures | {ENERGY: 1.0, INTENSITY: 1.0, LATENESS: 1e-3})
    assert recommended([thrifty, a_first, b_first]) is b_first


def test_fewer_late_orders_are_a_choice_though_they_are_later_in_all():
    a_first, _, green = schedules("lateness", due=10)
    found = [a_first, replace(green, figures=green.figures | {LATENESS: 500})]
    first, fewest = choices(found)
    assert (first.schedule, fewest.name, fewest.schedule) == (found[0], "Fewest late", found[1])
    assert trade(found[1], found[0]).gains[0] == "1 fewer late order"
    assert trade(found[1], found[0], ENERGY).gains[0].startswith("uses")


def test_after_a_re_plan_the_one_that_changes_least_is_recommended():
    best, steady = front((100, 100, 100), (120, 120, 120))
    found = [best, replace(steady, steady=True)]
    assert named(choices(found), found) == [("Recommended", 1), ("Fastest", 0, "Greenest", "Lightest on people")]
    found[1] = replace(found[1], figures=steady.figures | {LATENESS: 45})
    least_late = choices(found)[1]
    assert least_late.name == "Least late"
    assert trade(best, found[1], least_late.aim).gains[0] == "45\xa0min less lateness"


def test_there_are_never_more_than_seven_and_the_chosen_one_is_among_them():
    points = [
        (100, 190, 190),
        (190, 100, 190),
        (190, 190, 100),
        (110, 110, 110),
        *[(n, 180, 180) for n in range(150, 154)],
    ]
    found = front(*points)
    model = replace(found[0].model)
    vars(model)["figures"] = (*model.figures, COST)
    found = [replace(s, model=model, figures=s.figures | {COST: 9.0 - 5 * (n == 4)}) for n, s in enumerate(found)]
    found[5:7] = replace(found[5], steady=True), replace(found[6], edited=True)
    names = [choice.name for choice in choices(found, found[7])]
    assert (len(names), names[0], names[-2:]) == (MOST_CHOICES, "Recommended", ["Yours", "Your pick"])


def test_the_sentence_tells_of_orders_end_and_energy():
    a_first, b_first, green = schedules("lead time", due=10)
    assert (verdict(a_first), late_text(a_first, 3)) == ("1 of 2 orders is late.", "Late: B by 30 min.")
    assert (verdict(b_first), late_text(b_first, 3)) == ("No order is late.", "")
    assert tightest_text(b_first) == "Tightest: B, just in time."
    assert outcome(green) == "The work ends Mon 1 Mar 06:50 and uses 3 kWh. An order takes 30 min on average."


@pytest.mark.parametrize(("due", "told"), [("", ""), (5, "The order is on time."), (4, "The order is late.")])
def test_the_sentence_leaves_out_what_the_shop_lacks(due, told):
    model = model_of(jobs=f"Job | Due \n A | {due}", operations="Job | Step | Stations | Time \n A | 1 | M | 5")
    schedule = check(model, [task("A", 1, "M", "M operator", "processing 0 5")])
    assert (verdict(schedule), outcome(schedule)) == (told, "The work ends after 5 min.")


def test_a_trade_names_gains_and_losses():
    a_first, b_first, green = schedules(due=10)
    assert trade(green, a_first).text.replace("\xa0", " ") == (
        "1 fewer late order, uses 1 kWh less, but ends 10 min later, busiest person works 10 min more."
    )
    assert trade(green, green).text == "The same figures."
    assert trade(a_first, b_first).text == "No gain, and 1 more late order."
    assert work_differences(green, a_first, changes_between(a_first.tasks, green.tasks)) == (
        "Late only in B: B. Of 2 operations, 1 has another station (marked in purple) and 1 only another time."
    )
