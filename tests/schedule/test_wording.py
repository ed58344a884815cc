from datetime import datetime

import pytest

from sfjssp_gui.schedule.checker import check
from sfjssp_gui.schedule.choosing import EQUAL, best_for, equivalence_factors
from sfjssp_gui.schedule.comparison import compared
from sfjssp_gui.schedule.front import front_of
from sfjssp_gui.schedule.name_order import short_names
from sfjssp_gui.schedule.plan import Plan
from sfjssp_gui.schedule.result import Result, Run
from sfjssp_gui.schedule.schedule import Objectives, Pin
from sfjssp_gui.schedule.wording import (
    assurance_text,
    bound_texts,
    difference_texts,
    elapsed_text,
    figure_text,
    labels,
    mix_text,
    proof_text,
    shown_figures,
)
from sfjssp_gui.shop.figures import END, ENERGY, INTENSITY, LATENESS, LEAD_TIME
from sfjssp_gui.shop.units import Units
from tests.shops import MONDAY, model_of, task


def schedules(goal="end", due=100, priority=1):
    """A first; B first; and B first with A on a slower station that uses less."""
    model = model_of(
        shop=f"{MONDAY} \n Time goal | {goal}",
        jobs=f"Job | Due | Priority \n A \n B | {due} | {priority}",
        operations="Job | Step | Stations | Time \n A | 1 | M, N | 30 \n B | 1 | M | 10",
        times="Job | Step | Station | Time \n A | 1 | N | 40",
        stations="Station | Power \n M | 6 \n N | 3",
        workers="Worker \n V",
    )
    b_first = task("B", 1, "M", "V", "processing 0 10")
    plans = (
        [task("A", 1, "M", "V", "processing 0 30"), task("B", 1, "M", "V", "processing 30 40")],
        [b_first, task("A", 1, "M", "V", "processing 10 40")],
        [b_first, task("A", 1, "N", "V", "processing 10 50")],
    )
    return [check(model, tasks) for tasks in plans]


@pytest.mark.parametrize("goal", ["end", "lateness"])
def test_of_equal_schedules_the_one_with_less_lead_time_is_kept(goal):
    a_first, b_first, green = schedules(goal)
    assert front_of([green, a_first, b_first]) == (b_first, green)


def test_a_front_is_in_order_of_makespan_whatever_the_time_goal():
    a_first, _, green = schedules("lateness", due=10)
    assert green.objectives < a_first.objectives
    assert front_of([green, a_first]) == (a_first, green)


def test_words_follow_the_time_goal():
    a_first, _, green = schedules("lateness", due=10)
    assert labels([a_first, green]) == {0: "Lightest", 1: "Least late, Greenest, Balanced"}
    assert [figure_text(a_first, goal) for goal in a_first.model.goals] == ["30 min", "40 min", "4 kWh"]
    assert difference_texts(green, a_first)[0] == ("+30 min", "")
    assert shown_figures([a_first]) == [LATENESS, INTENSITY, ENERGY, END, LEAD_TIME]
    assert mix_text(Objectives(3, 0, 1), green.model.goals) == "75\xa0% less late, 25\xa0% greener"


def test_no_schedule_is_the_least_late_where_none_is_late():
    assert "Least late" not in "".join(labels(schedules("lateness")).values())
    assert shown_figures(schedules("end")) == [END, INTENSITY, ENERGY, LEAD_TIME]


def test_a_lateness_of_almost_nothing_does_not_set_the_factor():
    others = [Objectives(500, 90, 900), Objectives(2000, 80, 700)]
    none, little = (equivalence_factors([Objectives(lateness, 100, 1000), *others]) for lateness in (0, 0.001))
    assert little == pytest.approx(none, rel=1e-3)


def test_choosing_works_where_nothing_is_late():
    points = [Objectives(0, 100, 900), Objectives(0, 60, 1000)]
    factors = equivalence_factors(points)
    assert best_for(points, EQUAL, factors) == best_for(points, Objectives(1, 0, 0), factors) == 1


def test_long_times_are_told_in_days():
    units = Units("h", start=datetime(2027, 3, 1))
    assert [elapsed_text(hours, units) for hours in (47.5, 71.9, 507.2)] == ["47 h 30", "3 d 0 h", "21 d 3 h"]
    assert elapsed_text(507, Units("h")) == "507 h"


def test_only_bounds_that_tell_something_are_worded():
    bounds = {END: 35, LATENESS: 1, INTENSITY: 5, ENERGY: 1e6, LEAD_TIME: 0}
    assert bound_texts(Result(schedules=tuple(schedules(due=5)), bounds=bounds)) == {
        END: "No plan can finish before Mon 1 Mar 06:35.",
        LATENESS: "No plan can keep every due date: lateness is at least 1 min.",
    }


def test_lateness_that_counts_priorities_says_so():
    result = Result(schedules=tuple(schedules(due=5, priority=3)), bounds={LATENESS: 12})
    assert bound_texts(result)[LATENESS].endswith("lateness × priority is at least 12 min.")


def test_no_doubt_is_cast_on_an_end_that_cannot_be_bettered():
    found = schedules()
    result = Result(schedules=tuple(found), bounds={END: 40})
    assert assurance_text(result, found[0]) == "Keeps every rule. No plan can finish before Mon 1 Mar 06:40."
    assert "not proven" in assurance_text(result, found[2])


def test_a_proof_is_told_only_where_it_is_close():
    schedule = schedules()[0]
    texts = [proof_text(schedule, [Run.judged(Objectives(1, 0, 0), EQUAL, [schedule], b, 0)]) for b in (40, 36, 4)]
    assert texts == [
        "Proven optimal for the end of the work alone.",
        "Proven within 10 % of optimal for the end of the work alone.",
        "Keeps every rule; not proven optimal.",
    ]


def test_bounds_go_with_the_pins_under_which_they_were_proven():
    plan = Plan(Result(bounds={END: 35}, pins=(Pin("A", 1, "M", "V", 1),)))
    assert (plan.with_pins(plan.result.pins).result.bounds, plan.with_pins(()).result.bounds) == ({END: 35}, {})


def test_a_new_plan_is_told_by_its_orders_first_and_without_signs():
    a_first, b_first, _ = schedules(due=15)
    assert compared(b_first.tasks, a_first).in_short.replace("\xa0", " ") == (
        "Now late: B by 25 min. Against the previous plan: 25 min more lateness."
    )


def test_a_name_is_not_cut_to_its_number_among_jobs_that_are_numbers():
    assert short_names(["WO-7", "WO-8"])["WO-7"] == "7"
    assert short_names(["5201", "New order 1"])["New order 1"] == "New order 1"
