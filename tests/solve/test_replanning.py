from random import Random

import pytest

from sfjssp_gui.schedule.changes import changes_between
from sfjssp_gui.schedule.checker import broken_pins, check
from sfjssp_gui.schedule.schedule import Move, Pin
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.model import OperationKey
from sfjssp_gui.shop.resolve import review
from sfjssp_gui.shop.tables import Row
from sfjssp_gui.solve.error import SolveError
from sfjssp_gui.solve.fixed.moves import apply_move
from sfjssp_gui.solve.fixed.past import freeze
from sfjssp_gui.solve.request import Request
from tests.random_rules import EVERY_RULE
from tests.shops import MONDAY, best, model_of, random_shop, resolved, sample, searched, spans, task

pytestmark = pytest.mark.usefixtures("kernels")

SHEETS = {
    "operations": "Job | Step | Stations | Time \n A | 1 | M, N | 10 \n A | 2 | N | 10 \n B | 1 | M | 20",
    "stations": "Station | Idle power | Start-up time | Start-up power | Set-up time \n M | 1 | 2 | 5 | 3 \n N",
}
PLAN = (
    task("A", 1, "M", "M operator", "start-up 0 2", "set-up 2 5", "processing 5 15"),
    task("A", 2, "N", "N operator", "start-up 15 15", "processing 15 25"),
    task("B", 1, "M", "M operator", "set-up 15 18", "processing 18 38"),
)
A1, A2, B1 = (each.key for each in PLAN)


def planned():
    return check(model_of(**SHEETS), PLAN)


def replanned(now, **sheets):
    return best(model_of(**SHEETS | sheets), request=Request(earlier=PLAN, replan_from=now))


def test_a_move_takes_start_ups_set_ups_and_later_steps_along():
    moved = apply_move(planned(), Move(A1, start=30))
    assert spans(moved, "B") == ["start-up 2 4", "set-up 4 7", "processing 7 27"]
    assert spans(moved, "A") == ["set-up 27 30", "processing 30 40"]
    assert (moved.by_key[A2].start, moved.edited) == (40, True)


def test_a_move_to_another_station_finds_its_worker():
    moved = apply_move(planned(), Move(A1, station="N"))
    assert (moved.by_key[A1].worker, moved.makespan) == ("N operator", 25)


def test_a_dropped_operation_stays_put_through_later_moves():
    moved = apply_move(apply_move(planned(), Move(A2, start=70)), Move(B1, switch_off_before=True))
    assert (moved.by_key[A2].start, spans(moved, "B")[0]) == (70, "start-up 15 17")


@pytest.mark.parametrize(
    ("move", "pins", "words"),
    [
        (Move(B1, station="N"), [], "do not let job B step 1 run on N"),
        (Move(A2, start=1), [], "before job A step 1"),
        (Move(A1, station="N"), [Pin(*PLAN[0][:5])], "are pinned"),
        (Move(A1, start=9), [Pin(*PLAN[2][:5], 18)], "push job B step 1 off its pinned start"),
        (Move(A1, switch_off_before=False), [], "has to be switched on"),
    ],
)
def test_an_impossible_move_is_refused_with_its_reason(move, pins, words):
    with pytest.raises(SolveError, match=words):
        apply_move(planned(), move, pins)


def test_conflicting_pins_are_named():
    pins = [Pin(*PLAN[0][:5], 10), Pin(*PLAN[2][:5], 15)]
    with pytest.raises(SolveError, match="job A step 1 and job B step 1 both need station M"):
        best(model_of(**SHEETS), request=Request(pins=pins))
    result = searched(model_of(**SHEETS), Request(pins=[pins[0], pins[1]._replace(start=21)]))
    assert not result.schedules
    assert "job B step 1 (held up by job A step 1)" in result.notices[-1]


@pytest.mark.parametrize("pause", ["yes", "no"])
def test_an_operation_caught_by_a_breakdown_pauses_and_resumes(pause):
    schedule = replanned(
        9, absences="Who | From | To \n M | 9 | 40", shop=f"Setting | Value \n Pause over breaks | {pause}"
    )
    assert spans(schedule, "A") == [
        "start-up 0 2",
        "set-up 2 5",
        "processing 5 9",
        "start-up 40 42",
        "processing 42 48",
    ]
    assert spans(schedule, "B") == ["set-up 48 51", "processing 51 71"]


def test_a_station_that_was_switched_off_starts_up_again():
    schedule = replanned(39, operations=SHEETS["operations"] + "\n Rush | 1 | M | 1")
    assert spans(schedule, "Rush") == ["start-up 39 41", "set-up 41 44", "processing 44 45"]


def test_work_that_a_breakdown_prevented_is_planned_again_with_a_notice():
    result = searched(
        model_of(**SHEETS, absences="Who | From | To \n N | 12 | 50"), Request(earlier=PLAN, replan_from=20)
    )
    assert "job A step 2 cannot have run" in result.notices[0]
    assert result.chosen_schedule.by_key[A2].start == 50


def test_removing_work_that_others_were_set_up_after_is_refused():
    with pytest.raises(SolveError, match="no longer has job A step 1"):
        replanned(20, operations="Job | Step | Stations | Time \n B | 1 | M | 20")


@pytest.mark.parametrize(
    ("sheets", "words"),
    [
        ({"stations": SHEETS["stations"].replace("5 | 3", "5 | 4")}, "its set-up now takes 4 min instead of 3 min"),
        ({"operations": SHEETS["operations"].replace("N | 10", "N | 11", 1)}, "its processing now takes 11 min"),
        ({"workers": "Worker \n N operator"}, "it may no longer run on M by M operator"),
    ],
)
def test_a_change_that_would_have_finished_work_done_again_is_refused(sheets, words):
    with pytest.raises(SolveError, match=f"job A step 1 was finished, but {words}"):
        replanned(30, **sheets)


def test_work_in_hand_may_take_longer_than_was_planned():
    schedule = replanned(30, operations=SHEETS["operations"].replace("M | 20", "M | 50"))
    assert spans(schedule, "B") == ["set-up 15 18", "processing 18 68"]


@pytest.mark.parametrize("seed", range(40))
def test_all_of_an_unchanged_shops_schedule_can_become_the_past(seed):
    shop = random_shop(seed, (3, 3, 2), floor=True, calendars=seed % 2 == 0, scale=10, rules=EVERY_RULE * (seed >= 20))
    model = review(shop).model or resolved(random_shop(seed, (3, 3, 2), floor=True))
    for schedule in searched(model, work=0.03).schedules:
        assert set(freeze(model, schedule.tasks, schedule.makespan + 1)[0].past.values()) == set(schedule.tasks)


def test_two_stations_started_in_one_instant_both_stay_in_the_past():
    model = model_of(
        operations="Job | Step | Stations | Time \n A | 1 | Oven | 100 \n B | 1 | Bench | 30",
        stations="Station | Unattended | Set-up time \n Oven | yes | 10 \n Bench",
        workers="Worker \n V",
    )
    before = best(model)
    assert best(model, request=Request(earlier=before.tasks, replan_from=200)).tasks == before.tasks


def test_a_pin_on_work_that_a_begun_set_up_waits_for_is_kept_or_named():
    model = model_of(
        operations="Job | Step | Stations | Time \n A | 1 | M | 20 \n A | 2 | M | 20 \n A | 3 | N | 10",
        stations="Station | Set-up time \n M | 0 \n N | 35",
    )
    earlier, pin = best(model).tasks, Pin("A", 2, "M", "M operator", 1, 20.0)
    assert searched(model, Request(pins=[pin], earlier=earlier, replan_from=10)).pins == (pin,)
    with pytest.raises(SolveError, match="a set-up that has begun waits for it"):
        searched(model, Request(pins=[pin._replace(start=100.0)], earlier=earlier, replan_from=10))


def test_a_move_can_reach_beyond_a_long_closure():
    model = model_of(
        shop=MONDAY,
        operations="Job | Step | Stations | Time \n A | 1 | M | 60 \n B | 1 | M | 60",
        absences="From | To \n 2027-03-01 07:00 | 2027-04-01 06:00",
    )
    first, second = (schedule := best(model)).tasks
    assert apply_move(schedule, Move(second.key, start=0.0)).by_key[first.key].start == 31 * 1440


def test_among_equally_good_schedules_the_one_that_moves_least_wins():
    model = model_of(operations="Job | Step | Stations | Time \n A|1|M|100 \n B|1|N, O|5 \n C|1|N, O|5")
    earlier = [
        task(j, 1, s, f"{s} operator", f"start-up {t} {t}", f"processing {t} {t + d}")
        for j, s, t, d in (("A", "M", 0, 100), ("C", "O", 30, 5), ("B", "N", 60, 5))
    ]
    (schedule,) = searched(model, Request(earlier=earlier, replan_from=1)).schedules
    assert not changes_between(earlier, schedule.tasks)


def test_the_steadiest_schedule_of_a_re_plan_moves_little():
    opened = sample("machine")
    before = searched(opened.model(), work=3).chosen_schedule
    victim, counts = before.tasks[40], {}
    for minutes in (0, 20):
        absence = Row({"Who": victim.station, "From": victim.start + 1, "To": victim.start + 1 + minutes})
        model = resolved(opened.shop.with_rows(schema.ABSENCES, (*opened.shop.rows(schema.ABSENCES), absence)))
        result = searched(model, Request(earlier=before.tasks, replan_from=victim.start + 1), work=6)
        assert result.chosen_schedule.steady
        counts[minutes] = [
            len(changes_between(before.tasks, s.tasks)) for s in (result.chosen_schedule, result.schedules[0])
        ]
    assert counts[0][0] == 0
    assert 0 < counts[20][0] < counts[20][1]


def past_of(schedule, now):
    clipped = (
        (t[:5], s.state, s.start, min(s.end, now)) for t in schedule.tasks for s in t.segments if s.start < now - 1e-5
    )
    return sorted((names, state, round(start, 5), round(end, 5)) for names, state, start, end in clipped)


@pytest.mark.parametrize("seed", range(60))
def test_moves_pins_and_re_plans_in_any_order(seed):
    random, rules = Random(seed), EVERY_RULE * (seed >= 30)
    shop = random_shop(seed, (3, 3, 2), floor=seed % 2 == 0, calendars=seed % 3 > 0, scale=9, rules=rules)
    if (model := review(shop).model) is None:
        shop = random_shop(seed, (3, 3, 2), scale=9)
        model = resolved(shop)
    schedule, pins, now = best(model, work=0.05), dict[OperationKey, Pin](), 0.0
    for _ in range(10):
        past, chosen, draw = past_of(schedule, now), random.choice(schedule.tasks), random.random()
        if draw < 0.25:
            pins[chosen.key] = Pin(*chosen[:5], random.choice([None, chosen.start]))
        elif draw < 0.75:
            wishes = {"start": random.uniform(0, 1.2 * schedule.makespan), "station": random.choice("AB"), "speed": 1}
            wishes |= {"worker": random.choice("VW"), "switch_off_before": random.random() < 0.5}
            move = Move(chosen.key, **dict(random.sample(sorted(wishes.items()), random.randint(1, 2))))
            try:
                schedule = apply_move(schedule, move, pins.values())
            except SolveError as error:
                assert not isinstance(error.__cause__, ValueError), error  # noqa: PT017 (a refusal, not a checker's fault)
        else:
            now = random.uniform(now, (now + schedule.makespan) / 2) if now < schedule.makespan else now
            past = past_of(schedule, now)
            request = Request(pins=list(pins.values()), earlier=schedule.tasks, replan_from=now)
            schedule = best(model, (1, 1, random.random()), request, work=0.05)
        assert check(model, schedule.tasks, replanned_from=now).objectives == schedule.objectives
        assert not broken_pins(schedule, pins.values())
        assert past_of(schedule, now) == past
