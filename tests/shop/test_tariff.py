"""The Tariff sheet and the peak settings: what they mean, and what is refused."""

import pytest

from sfjssp_gui.shop.figures import CARBON, COST
from sfjssp_gui.shop.resolve import review
from tests.shops import resolved, shop_of

HEADINGS = "Days | From | To | Price | Carbon\n"


def tariff_shop(rows="", settings="", *, start="2027-03-01 06:00", time="2", **sheets):
    """In hours, from a Monday."""
    return shop_of(
        **{
            "shop": f"Setting | Value \n Time unit | h \n Start | {start} \n {settings}",
            "operations": f"Job | Step | Stations | Time \n A | 1 | Oven | {time}",
            "stations": "Station | Power \n Oven | 10",
            "tariff": HEADINGS + rows,
        }
        | sheets
    )


def steps(rows, until=48, column="price"):
    times, values = getattr(resolved(tariff_shop(rows)).tariff, column).steps(until)
    return list(zip(times.tolist(), values.tolist(), strict=True))


def problems(shop):
    return [problem for problem in review(shop).problems if not problem.notice or problem.table.name == "Tariff"]


def test_day_and_night_take_two_rows():
    assert steps("| | | 0.3 \n | 22:00 | 06:00 | 0.1") == [(0, 0.3), (16, 0.1), (24, 0.3), (40, 0.1)]
    assert not problems(tariff_shop("| 06:00 | 22:00 | 0.3 \n | 22:00 | 06:00 | 0.1"))


def test_dated_beats_weekly_which_beats_flat():
    rows = "| 2027-03-01 09:00 | 2027-03-01 13:00 | -0.05 \n Mon | 12:00 | 14:00 | 0.2 \n | | | 0.3"
    assert steps(rows, 200) == [(0, 0.3), (3, -0.05), (7, 0.2), (8, 0.3), (174, 0.2), (176, 0.3)]


def test_a_night_that_began_before_start_comes_again_each_week():
    assert steps("Sun | 22:00 | 07:00 | 0.1 \n | | | 0.3", 200) == [(0, 0.1), (1, 0.3), (160, 0.1), (169, 0.3)]


@pytest.mark.parametrize("row", ["Tue | | | 0.1", "| 2027-03-02 | 2027-03-02 | 0.1"])
def test_days_and_dates_alone_are_whole_days(row):
    assert steps(f"{row} \n | | | 0.3") == [(0, 0.3), (18, 0.1), (42, 0.3)]


def test_price_and_carbon_are_looked_up_apart():
    rows = "| | | 0.3 | 400 \n Mon | 08:00 | 10:00 | 0.1 \n Mon | 09:00 | 11:00 | | 100"
    assert steps(rows) == [(0, 0.3), (2, 0.1), (4, 0.3)]
    assert steps(rows, column="carbon") == [(0, 400), (3, 100), (5, 400)]


def test_the_mean_of_all_rows_fills_gaps_with_a_warning():
    rows = "| 2026-01-01 00:00 | 2026-01-02 00:00 | 4 \n Mon | 06:00 | 10:00 | 1 \n Mon | 08:00 | 12:00 | 1"
    assert steps(rows) == [(0, 1), (6, 2)]
    (notice,) = problems(tariff_shop(rows))
    assert notice.notice
    assert "Mon 1 Mar 12:00" in notice.cause


def test_likely_slips_are_warned_of():
    def warnings(rows, settings=""):
        return " ".join(problem.cause for problem in review(tariff_shop(rows, settings)).problems)

    night = "| | | 0.3 \n | 22:00 | 06:00 | 0.1"
    assert "set Energy goal to cost" in warnings(night)
    assert "Energy goal" not in warnings(night, "Energy goal | use") + warnings("| | | 0.3")
    assert "in cents" in warnings("| | | 29", "Currency | €")
    assert "in cents" not in warnings("| | | 29", "Currency | JPY")


def test_rates_are_scaled_to_the_units_of_the_shop():
    model = resolved(tariff_shop("| | | 0.3 | 400", "Power unit | MW \n Peak charge | 5"))
    assert [model.energy_rates(figure, 9).values[0] for figure in (COST, CARBON)] == pytest.approx([300, 400])
    assert (model.peak_rate(COST), model.peak_rate(CARBON)) == (5000, 0)


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("| | | 0.3 \n | | | 0.2", "both give the flat rate"),
        ("Mon | 22:00 | 06:00 | 0.1 \n Tue | 05:00 | 09:00 | 0.2", "Tue 2 Mar 05:00"),
        ("| 2027-03-01 | 2027-03-05 | 0.1 \n | 2027-03-03 08:00 | 2027-03-03 09:00 | 0.2", "2027-03-03 08:00"),
    ],
)
def test_overlapping_rows_must_agree(rows, words):
    (error,) = problems(tariff_shop(rows))
    assert (error.table.name, error.heading, error.row, error.other_row) == ("Tariff", "Price", 1, 0)
    assert words in error.cause
    assert "0.2" in error.cause


@pytest.mark.parametrize(
    ("row", "heading", "words"),
    [
        ("| 22:00 | | 0.1", "To", "is empty"),
        ("| 22:00 | 2027-03-02 06:00 | 0.1", "To", "both be clock times"),
        ("| 2027-03-02 06:00 | 2027-03-02 06:00 | 0.1", "To", "after From"),
        ("Mon | 2027-03-01 | 2027-03-09 | 0.1", "Days", "go with clock times"),
        ("1-4 of 8 | 06:00 | 08:00 | 0.1", "Days", "by the week"),
        ("| | | | -5", "Carbon", "0 or more"),
        ("| soon | 06:00 | 0.1", "From", "soon"),
    ],
)
def test_a_faulty_row_is_named(row, heading, words):
    (error,) = problems(tariff_shop(row))
    assert (error.table.name, error.row, error.heading) == ("Tariff", 0, heading)
    assert words in error.cause


def test_only_a_flat_rate_does_without_start():
    assert not problems(tariff_shop("| | | 0.3", start=""))
    for row in ("| 22:00 | 06:00 | 0.1", "| 2027-03-01 | 2027-03-02 | 0.1", "Sun | | | 0.1"):
        (error,) = problems(tariff_shop(row, start=""))
        assert "needs the Start setting" in error.cause


@pytest.mark.parametrize(
    ("rows", "settings", "words"),
    [
        ("| | | 0.3", "Power unit | hp", "W, kW or MW"),
        ("", "Power unit | hp \n Peak charge | 3", "W, kW or MW"),
        ("| | | | 400", "Energy goal | cost", "needs a Price"),
        ("| | | 0.3", "Energy goal | carbon", "needs a Carbon"),
        ("", "Peak limit | 9", "job A step 1: its processing on Oven alone takes at least 10 kW"),
    ],
)
def test_a_setting_that_cannot_hold_is_named(rows, settings, words):
    (error,) = problems(tariff_shop(rows, settings))
    assert (error.table.name, error.row, error.heading) == ("Shop", 2, "Value")
    assert words in error.cause


def test_the_limit_is_on_the_mean_in_any_unit_and_any_mode():
    assert not problems(tariff_shop("", "Peak limit | 5 \n Power unit | hp", time="0.25"))
    assert problems(tariff_shop("", "Peak limit | 4.9", time="0.25"))
    assert not problems(tariff_shop("", "Peak limit | 5", speeds="Station | Speed | Power \n Oven | 1 | 5 \n Oven | 2"))
    stations = "Station | Start-up time | Start-up power \n Oven | 1 | 30"
    assert "start-up" in problems(tariff_shop("", "Peak limit | 20", stations=stations))[0].cause
