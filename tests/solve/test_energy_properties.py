"""Every rule of the shop floor mixed with tariffs, peak charges and peak limits."""

from random import Random

import pytest

from sfjssp_gui.schedule.checker import broken_pins, check
from sfjssp_gui.schedule.schedule import Move, Pin
from sfjssp_gui.shop.resolve import review
from sfjssp_gui.solve.error import SolveError
from sfjssp_gui.solve.fixed.instance import Instance
from sfjssp_gui.solve.fixed.moves import apply_move
from sfjssp_gui.solve.request import Request
from sfjssp_gui.solve.search.decoding import Decoder
from sfjssp_gui.solve.search.encoding.encoding import Encoding
from sfjssp_gui.solve.search.plans import plan_like
from sfjssp_gui.solve.search.runs.rolling import RollingRun
from tests.random_rules import ENERGY_RULES, EVERY_RULE
from tests.shops import best, random_shop, searched
from tests.solve.test_replanning import past_of
from tests.solve.test_search import finds_of

pytestmark = pytest.mark.usefixtures("kernels")
KINDS = (
    {"scale": 4, "rules": ENERGY_RULES},
    {"scale": 4, "floor": True, "rules": EVERY_RULE + ENERGY_RULES},
    {"scale": 12, "floor": True, "calendars": True, "rules": EVERY_RULE + ENERGY_RULES},
)


def models(seeds, steps=(3, 4, 2, 3)):
    found = ((seed, review(random_shop(seed, steps, **KINDS[seed % 3])).model) for seed in seeds)
    return [(seed, model) for seed, model in found if model]


def assert_scored_as_checked(encoding, entries, seed):
    """Where a price is not above 0, the search takes no credit for idling and starting up."""
    decoder, takes_all_credit = Decoder(encoding), encoding.problem.rates["price"].min() > 0
    for entry in entries:
        time, intensity, energy = decoder.schedule_as_scored(entry.plan, entry.score).objectives
        assert (time, intensity) == pytest.approx((entry.score["time"], entry.score["intensity"]), abs=1e-5), seed
        assert -1e-5 < entry.score["energy"] - energy < (1e-5 if takes_all_credit else float("inf")), seed
    return len(entries)


def test_the_search_keeps_the_limit_and_scores_plans_as_the_checker_does():
    encodings = {seed: Encoding(Instance(model), stretch=4) for seed, model in models(range(30))}
    assert sum(assert_scored_as_checked(each, finds_of(each, seed)[:8], seed) for seed, each in encodings.items()) > 130


def test_so_does_a_long_plan_that_is_searched_in_sections():
    encodings = {seed: Encoding(Instance(model), stretch=4) for seed, model in models(range(6), (4,) * 30)}
    finds = {seed: finds_of(each, seed, RollingRun, work=200_000)[-2:] for seed, each in encodings.items()}
    assert sum(assert_scored_as_checked(encodings[seed], found, seed) for seed, found in finds.items()) > 5


def test_no_job_without_a_due_date_ends_over_a_week_after_the_soonest_end():
    checked = 0
    for seed, model in models(range(0, 21, 3)):
        if Encoding(Instance(model)).longest_wait < float("inf"):
            ends = [schedule.makespan for schedule in searched(model, work=0.03).schedules]
            assert max(ends) <= min(ends) + 7 * model.units.day + 1e-6, seed
            checked += 1
    assert checked > 2


def test_a_schedule_that_is_built_on_keeps_its_figures():
    for seed, model in models(range(0, 24, 3)):
        schedule, encoding = best(model, (0.01, 0, 1), work=0.02), Encoding(Instance(model))
        if encoding.chooses_waits:
            again = Decoder(encoding).schedule(plan_like(encoding, schedule.tasks))
            assert again.objectives == pytest.approx(schedule.objectives, abs=1e-4), seed


def test_moves_pins_and_re_plans_in_any_order():
    for seed, model in models(range(6, 15), (3, 3, 2)):
        random, schedule, pins, now = Random(seed), best(model, (0.01, 0, 1), work=0.02), {}, 0.0
        for _ in range(8):
            past, chosen, draw = past_of(schedule, now), random.choice(schedule.tasks), random.random()
            if draw < 0.25:
                pins[chosen.key] = Pin(*chosen[:5], random.choice([None, chosen.start]))
            elif draw < 0.75:
                wishes = {"start": random.uniform(0, 1.2 * schedule.makespan), "station": random.choice("AB")}
                wishes |= {"speed": 1, "worker": random.choice("VW"), "switch_off_before": random.random() < 0.5}
                move = Move(chosen.key, **dict(random.sample(sorted(wishes.items()), random.randint(1, 2))))
                try:
                    schedule = apply_move(schedule, move, pins.values())
                except SolveError as error:
                    assert not error.__cause__ or "Peak limit" in str(error), seed  # noqa: PT017 (no other fault)
            else:
                now = random.uniform(now, (now + schedule.makespan) / 2) if now < schedule.makespan else now
                past = past_of(schedule, now)
                request = Request(pins=list(pins.values()), earlier=schedule.tasks, replan_from=now)
                schedule = best(model, (0.01, 0.01, random.random()), request, work=0.02)
            assert check(model, schedule.tasks, replanned_from=now).objectives == schedule.objectives, seed
            assert not broken_pins(schedule, pins.values()), seed
            assert past_of(schedule, now) == past, seed
