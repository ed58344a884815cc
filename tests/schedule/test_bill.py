"""Cost, carbon and peak: as the checker counts them, as the bounds hold them, and in words."""

import json
from dataclasses import replace
from random import Random

import pytest

from sfjssp_gui.files.result_file import write_result_file
from sfjssp_gui.schedule.advice import advice_on
from sfjssp_gui.schedule.checker import ScheduleError, check, faults
from sfjssp_gui.schedule.choosing import EQUAL, difference, equivalence_factors
from sfjssp_gui.schedule.result import Result, Run
from sfjssp_gui.schedule.schedule import Objectives
from sfjssp_gui.schedule.wording import figure_text
from sfjssp_gui.schedule.worth import worth_text
from sfjssp_gui.shop.figures import CARBON, COST, PEAK
from sfjssp_gui.solve.bounds import Bounds
from sfjssp_gui.solve.milp.refusals import why_not
from tests.shop.test_tariff import tariff_shop
from tests.shops import resolved, task

NIGHT = "| | | 0.3 | 400 \n | 22:00 | 06:00 | 0.1 | 100"
BY_COST, ENERGY_ALONE = "Energy goal | cost \n Currency | €", Objectives(0, 0, 1)
TWO = {
    "operations": "Job | Step | Stations | Time \n A | 1 | Oven | 2 \n B | 1 | Kiln | 2",
    "stations": "Station | Power | Idle power \n Oven | 10 | 4 \n Kiln | 10",
}


def run(model, job, start):
    mode = model.operation((job, 1)).modes[0]
    station, worker = model.stations[mode.station].name, model.worker_name(mode.worker)
    return task(job, 1, station, worker, f"processing {start} {start + mode.time}")


def planned(model, *starts):
    return check(model, [run(model, job.name, start) for job, start in zip(model.jobs, starts, strict=True)])


def test_each_kwh_counts_at_its_moment(tmp_path):
    schedule = planned(resolved(tariff_shop(NIGHT, f"{BY_COST} \n Peak charge | 2")), 15.5)
    assert [figure_text(schedule, figure) for figure in (COST, CARBON, PEAK)] == ["23.00 €", "3.5 kg CO₂", "10 kW"]
    assert (schedule.energy, schedule.cost, schedule.objectives.energy) == pytest.approx((20, 23, 23))
    write_result_file(path := tmp_path / "result.json", "Shop", Result(schedules=(schedule,)))
    (written,) = json.loads(path.read_text())["schedules"]
    assert [written[key] for key in ("energy", "cost", "carbon", "peak")] == pytest.approx([20, 23, 3.5, 10])


@pytest.mark.parametrize(
    ("rows", "settings", "keys"),
    [
        ("", "", []),
        ("", "Peak limit | 99", ["peak"]),
        ("", "Peak charge | 0", ["cost", "peak"]),
        ("| | | | 400", "", ["carbon", "peak"]),
    ],
)
def test_a_schedule_has_only_the_figures_that_the_shop_gives(rows, settings, keys):
    assert sorted(figure.key for figure in list(planned(resolved(tariff_shop(rows, settings)), 0).figures)[5:]) == keys


@pytest.mark.parametrize(("start", "peak"), [("06:00", 10), ("06:05", 20 / 3), ("06:07:30", 5)])
def test_quarter_hours_are_those_of_the_clock(start, peak):
    model = resolved(tariff_shop("| | | 1", start=f"2027-03-01 {start}", time="0.25"))
    assert planned(model, 0).figures[PEAK] == pytest.approx(peak)


def test_the_later_task_is_blamed_for_a_peak_that_is_not_past():
    model = resolved(tariff_shop("", "Peak limit | 15", **TWO))
    assert planned(model, 0, 1.875).figures[PEAK] == 15
    with pytest.raises(ScheduleError, match=r"Job B step 1 takes the shop to 20 kW in the quarter hour from .* 07:00"):
        planned(model, 0, 1)
    assert not list(faults(model, [run(model, "A", 0), run(model, "B", 1)], replanned_from=2))


def test_idling_counts_towards_the_peak_and_the_cost():
    sheets = TWO | {"operations": TWO["operations"] + "\n C | 1 | Oven | 2"}
    schedule = planned(resolved(tariff_shop("| | | 1", **sheets)), 0, 3, 6)
    assert (schedule.figures[PEAK], schedule.figures[COST]) == pytest.approx((14, 76))
    with pytest.raises(ScheduleError, match="Job C step 1 takes the shop to 14 kW"):
        planned(resolved(tariff_shop("", "Peak limit | 12", **sheets)), 0, 3, 6)


@pytest.mark.parametrize("seed", range(25))
def test_bounds_stay_true_with_negative_prices_and_long_idling(seed):
    random = Random(seed)
    rows = [f"| | | {random.uniform(-0.1, 0.4)}", f"| 22:00 | 06:00 | {random.uniform(-0.2, 0.4)}"]
    rows.append(f"| 2027-03-01 08:00 | 2027-03-01 {random.randint(9, 23)}:00 | {random.uniform(-2, 0.4)}")
    sheets = TWO | {"operations": TWO["operations"] + "\n C | 1 | Oven | 0.3"}
    model = resolved(tariff_shop("\n".join(rows), f"{BY_COST} \n Peak charge | {seed % 3}", **sheets))
    bounds, weights = Bounds(model), Objectives(random.random() / 10, random.random(), 1)
    weighted = bounds.weighted(weights)
    for _ in range(20):
        schedule = planned(model, first := random.uniform(0, 9), random.uniform(0, 20), first + random.uniform(2, 90))
        assert bounds.figures[COST] <= schedule.figures[COST] + 1e-9
        assert weighted <= schedule.objectives.weighted(weights) + 1e-9


def test_a_negative_cost_is_proven_or_has_a_gap():
    model = resolved(tariff_shop("| | | 0.3 \n | 2027-03-01 08:00 | 2027-03-01 10:00 | -0.5", BY_COST))
    bound = Bounds(model).weighted(ENERGY_ALONE)
    best, worse = (Run.judged(ENERGY_ALONE, EQUAL, [planned(model, start)], bound, 0) for start in (2, 2.25))
    assert (best.status, best.bound, best.gap) == ("optimal", pytest.approx(-10), 0)
    assert (worse.status, worse.objective, worse.gap) == ("feasible", pytest.approx(-8), pytest.approx(0.2))
    assert Run.judged(ENERGY_ALONE, EQUAL, [planned(model, 2)], -9, 0).bound is None


def test_negative_costs_compare_like_any_others():
    assert difference(-10, -5).percent == 50
    assert equivalence_factors([Objectives(1, 6, -2), Objectives(1, 6, 2)]).energy == 3


def test_the_milp_names_what_it_does_not_model():
    def reason(rows, settings):
        return why_not(resolved(tariff_shop(rows, settings)), "S4", plain=False)

    assert reason(NIGHT, "Peak charge | 3") is None
    assert "cost or carbon" in reason(NIGHT, BY_COST)
    assert "peak limit" in reason("", "Peak limit | 50")


def test_one_sentence_says_what_the_choice_is_worth():
    model = resolved(tariff_shop(NIGHT, BY_COST))
    front = fast, cheap = planned(model, 0), planned(model, 16)
    assert [worth_text(schedule, front).replace("\xa0", " ") for schedule in front] == [
        "Costs 4.00 € more than the cheapest plan, and ends 16 h sooner.",
        "Costs 4.00 € less than the fastest plan, and ends 16 h later.",
    ]
    assert worth_text(fast, [fast]) == ""
    own = replace(planned(model, 1), edited=True)
    assert worth_text(own, [fast, cheap, own]).startswith("Costs the same as the fastest plan")


def test_a_plan_that_runs_past_the_last_dated_price_is_warned_of():
    model = resolved(tariff_shop("| 2027-03-01 00:00 | 2027-03-01 10:00 | 0.2"))
    assert advice_on(planned(model, 2)) == []
    (advice,) = advice_on(planned(model, 3))
    assert "past the last dated price (Mon 1 Mar 10:00)" in advice
