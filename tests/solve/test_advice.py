from dataclasses import replace
from datetime import date

import pytest

from sfjssp_gui.schedule.checker import broken_pins, check
from sfjssp_gui.schedule.lateness import late_jobs
from sfjssp_gui.schedule.plan import Plan
from sfjssp_gui.schedule.result import Result, SolveOptions
from sfjssp_gui.schedule.schedule import Pin
from sfjssp_gui.shop import schema
from sfjssp_gui.solve.advice import rounds
from sfjssp_gui.solve.advice.advisor import advise
from sfjssp_gui.solve.error import SolveError
from sfjssp_gui.solve.monitor import Monitor
from tests.planted import planted, solved_plan
from tests.shops import EVERY_RULE, random_shop, resolved, shop_of, task

pytestmark = pytest.mark.usefixtures("kernels")
OPTIONS = SolveOptions(work_limit=0.3, threads=1)


def advised(shop, plan=None, monitor=None):
    findings = advise(shop, plan or solved_plan(shop), OPTIONS, monitor or Monitor())
    for advice in filter(None, (*findings.offered, findings.renegotiation, findings.unchanged)):
        assert check(resolved(advice.shop), advice.schedule.tasks).figures == advice.schedule.figures
    return findings


@pytest.mark.parametrize(
    ("plant", "verdict", "remedy"),
    [
        ("skill", "Mills, for lack of a person:", "Train "),
        ("tool", "the tool Vice", "One more Vice, 2 in place of 1"),
        ("shift", "Mills, for lack of a person on shift", "4 h of overtime on Mon 1 Mar, 10:00–14:00, for Ann and Bo"),
        ("station", "Mills, for lack of hours", "One more station like Mill 1, run by the same people"),
    ],
)
def test_a_planted_bottleneck_is_named_and_its_remedy_comes_first(plant, verdict, remedy):
    findings = advised(planted(plant))
    assert findings.bottleneck.startswith(f"The bottleneck is {verdict}")
    assert findings.offered[0].change.startswith(remedy)
    assert findings.offered[0].effect == "2 late orders become none"


def test_the_fewest_due_dates_are_listed_apart_and_keep_their_form():
    moved = advised(planted("tool")).renegotiation
    assert moved.change.startswith("Move 2 due dates: ")
    dues = sorted(row["Due"] for row in moved.shop.rows(schema.JOBS) if row["Due"])
    assert (dues, late_jobs(moved.schedule)) == ([date(2027, 3, 1)] * 2 + [date(2027, 3, 2)] * 2, {})


def test_what_more_search_alone_would_gain_is_not_sold_as_advice():
    shop = shop_of(
        jobs="Job | Due \n Long | 99 \n Short | 2",
        operations="Job | Step | Stations | Time \n Long | 1 | M | 10 \n Short | 1 | M | 3",
    )
    first = task("Long", 1, "M", "M operator", "start-up 0 0", "processing 0 10")
    poor = check(resolved(shop), [first, task("Short", 1, "M", "M operator", "processing 10 13")])
    findings = advised(shop, Plan(Result(schedules=(poor,), chosen=0)))
    assert (poor.lateness, findings.base.lateness, findings.unchanged.shop) == (11, 1, shop)
    assert findings.tried
    assert not findings.offered


def test_in_every_round_the_unchanged_shop_gets_the_search_of_a_trial(monkeypatch):
    plan, works, search_on = solved_plan(shop := planted("tool")), {}, rounds.Rounds._search

    def noted(self, search, seconds, *rest):
        works.setdefault(id(search.model), []).append(seconds)
        return search_on(self, search, seconds, *rest)

    monkeypatch.setattr(rounds.Rounds, "_search", noted)
    advised(shop, plan)
    unchanged = works.pop(id(plan.result.chosen_schedule.model))
    assert works
    assert all(set(own) <= set(unchanged) for own in works.values())


def test_pins_hold_in_every_trial():
    plan = solved_plan(shop := planted("tool"))
    last = max((each for each in plan.latest_tasks if each.job != "Stock"), key=lambda each: each.end)
    pins = (Pin(*last.key, last.station, last.worker, last.speed, last.start),)
    best = advised(shop, replace(plan, result=replace(plan.result, pins=pins))).offered[0].schedule
    assert (list(late_jobs(best)), broken_pins(best, pins)) == ([last.job], [])


def test_stop_keeps_the_plan_and_says_so():
    plan, monitor = solved_plan(shop := planted("tool")), Monitor()
    monitor.stop()
    findings = advised(shop, plan, monitor)
    assert (findings.base, findings.method_text) == (plan.result.chosen_schedule, "Stopped early. No change was tried.")


def test_a_shop_without_a_plan_is_refused():
    with pytest.raises(SolveError, match="Solve the shop first"):
        advise(planted("tool"), Plan(), OPTIONS, Monitor())


@pytest.mark.parametrize("seed", range(2))
def test_under_every_rule_each_offer_beats_the_base(seed):
    findings = advised(random_shop(seed, (3, 2, 2), floor=True, calendars=True, scale=10, rules=EVERY_RULE))
    base = findings.base
    for offer in findings.offered:
        assert (offer.schedule.lateness, offer.schedule.objectives.time) < (base.lateness, base.objectives.time)
    assert findings.aim_text
