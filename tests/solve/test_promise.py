import math
from dataclasses import replace
from datetime import datetime

import pytest

from sfjssp_gui.schedule.checker import broken_pins, check
from sfjssp_gui.schedule.lateness import job_end, late_jobs
from sfjssp_gui.schedule.plan import Plan
from sfjssp_gui.schedule.result import Result
from sfjssp_gui.schedule.schedule import Pin
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.edits.enquiries import Enquiry, on_offer, with_order
from sfjssp_gui.shop.problems import ShopError
from sfjssp_gui.solve.error import SolveError
from sfjssp_gui.solve.monitor import Monitor
from sfjssp_gui.solve.promise.promiser import promise
from tests.shops import EVERY_RULE, MONDAY, random_shop, resolved, searched, shop_of, task

pytestmark = pytest.mark.usefixtures("kernels")
ROUTES = "Product | Step | Stations | Time \n Pin | 1 | M | 1"


def plan_of(shop, *tasks, pins=()):
    schedule = check(resolved(shop), tasks)
    return Plan(Result(schedules=(schedule,), chosen=0, pins=tuple(pins)), units=schedule.model.units)


def queue(*dues, pins=(), **sheets):
    """Jobs A, B and so on, of ten minutes each, run one after another on M."""
    jobs = dict(zip("ABCD", dues, strict=False))
    shop = shop_of(
        jobs="Job | Due \n" + "\n".join(f"{job} | {due}" for job, due in jobs.items()),
        operations="Job | Step | Stations | Time \n" + "\n".join(f"{job} | 1 | M | 10" for job in jobs),
        **{"routes": ROUTES} | sheets,
    )
    tasks = (
        task(job, 1, "M", "M operator", *["start-up 0 0"] * (not n), f"processing {10 * n} {10 * n + 10}")
        for n, job in enumerate(jobs)
    )
    return shop, plan_of(shop, *tasks, pins=pins)


def asked(shop, plan, product="Pin", quantity=5, **terms):
    return promise(shop, plan, Enquiry(product, quantity, **terms), seconds=math.inf)


@pytest.mark.parametrize(
    ("dues", "end", "payers"),
    [
        ((15, 25, 35), 5, None),  # all have room
        ((10, 25, 35), 15, ["A"]),
        ((12, 20, 30), 35, ["A", "B", "C"]),
        ((50, 5, 50), 5, None),  # B is late already, but A can make way
        ((5, 50, 50), 15, ["A"]),  # A is late already, and must not get later
        (("", "", 30), 5, None),  # an order with no due date may wait
    ],
)
def test_the_earliest_end_that_harms_no_order_and_who_pays_for_a_rush(dues, end, payers):
    answers = asked(*queue(*dues))
    assert (answers.harmless.end, answers.harmless.payers) == (end, [])
    if payers is None:
        assert answers.rush is None
    else:
        assert (answers.rush.end, sorted(payer.job for payer in answers.rush.payers)) == (5, payers)


def test_the_effect_tells_new_lateness_from_old_and_names_the_times():
    rush = asked(*queue(5, 20, "")).rush
    assert rush.effect_text == (
        "1 order becomes late, and 1 late order becomes later. 1 order with no due date ends later. "
        "3 planned steps move."
    )
    assert sorted(rush.payer_rows) == [
        ("A", "5 min", "10 min", "15 min", "10 min"),
        ("B", "20 min", "20 min", "25 min", "5 min"),
    ]


def test_the_effect_tells_of_much_more_energy():
    effect = asked(*queue(15, 25, 35, stations="Station | Power \n M | 60")).harmless.effect_text
    assert effect.endswith("3 planned steps move. Energy rises by 5\xa0kWh, with the new order's own.")


def test_an_answer_that_moves_little_is_offered_beside_one_that_rearranges_the_plan():
    answers = asked(*queue(25, 45, 5, 50))
    assert (answers.harmless.end, answers.gentle.end, answers.gentle.moved_steps) == (5, 35, 1)


def test_a_pinned_start_holds_even_for_a_rush():
    answers = asked(*queue(50, 20, pins=[Pin("A", 1, "M", "M operator", 1, 0.0)]))
    assert (answers.harmless.end, answers.rush.end, answers.rush.schedule.by_key["A", 1].start) == (25, 15, 0)


def test_what_begins_before_the_release_stays():
    answers = asked(*queue(99, 99, 99), release=12.0)
    assert (answers.harmless.end, answers.harmless.moved_steps, answers.harmless.schedule.replanned_from) == (25, 1, 0)


def test_accepting_adds_the_order_with_its_due_date_rounded_up_to_the_minute():
    shop, schedule = asked(*queue(10, 20, shop=MONDAY), quantity=2.25).harmless.accepted("WO-7")
    row = {"Job": "WO-7", "Product": "Pin", "Quantity": 2.25, "Due": datetime(2027, 3, 1, 6, 23)}
    assert shop.rows(schema.JOBS)[-1].cells == row
    assert (schedule.by_key["WO-7", 1].end, late_jobs(schedule)) == (22.25, {})


def test_an_assembly_that_is_made_again_gets_parts_of_its_own():
    shop = shop_of(
        jobs="Job | Product | Quantity \n Frame | | 4 \n Bike | Tourer | 2",
        operations="Job | Step | Stations | Time | Needs \n Frame | 1 | M | 1 \n Bike | 1 | N | 1 | Frame",
    )
    assert on_offer(shop) == {"Tourer": "Bike", "Frame": "Frame", "Bike": "Bike"}
    harmless = asked(shop, Plan(searched(resolved(shop))), "tourer", 3).harmless
    accepted, schedule = harmless.accepted("B2")
    assert [(row["Job"], row["Quantity"]) for row in accepted.rows(schema.JOBS)[2:]] == [("B2", 3), ("B2 Frame", 6)]
    assert harmless.end == schedule.by_key["B2", 1].end == 9


def test_a_shop_with_no_jobs_sheet_keeps_its_jobs():
    shop = shop_of(operations="Job | Step | Stations | Time \n A | 1 | M | 2")
    assert [job.name for job in resolved(with_order(shop, Enquiry("A", 3))).jobs] == ["A", "(new)"]


@pytest.mark.parametrize(
    ("enquiry", "message"),
    [
        (Enquiry("Pim", 1), "no product or job “Pim”. Did you mean “Pin”?"),
        (Enquiry("Gearbox", 1), "Its products are Pin."),
        (Enquiry("Pin", 0), "above 0"),
        (Enquiry("Pin", math.nan), "above 0"),
        (Enquiry("Pin", 1, "A"), "“A” is already in use"),
        (Enquiry("Pin", 1, " "), "needs a name"),
        (Enquiry("Pin", 1e12), "over 200 years"),
    ],
)
def test_a_bad_enquiry_is_refused_with_its_cause(enquiry, message):
    with pytest.raises(ShopError, match=message):
        promise(*queue(10, shop=MONDAY), enquiry)


def test_an_order_for_which_the_shifts_run_out_is_refused():
    shifts = "Days | From | To | First day | Last day \n Mon-Fri | 06:00 | 14:00 | 2027-03-01 | 2027-03-02"
    with pytest.raises((ShopError, SolveError), match="working time"):
        asked(*queue(10, shop=MONDAY, shifts=shifts), quantity=955)


def test_a_stopped_question_still_has_a_checked_answer():
    (monitor := Monitor()).stop()
    assert promise(*queue(10, 20), Enquiry("Pin", 5), monitor).harmless.end == 25


@pytest.mark.parametrize("seed", range(6))
def test_under_every_rule_no_other_order_gets_later_and_pins_hold(seed):
    shop = random_shop(seed, (3, 2, 2), floor=True, calendars=seed % 3 > 0, scale=10, rules=EVERY_RULE)
    result = searched(resolved(shop), work=0.05)
    before = result.chosen_schedule
    last = before.tasks[-1]
    pins = (Pin(*last.key, last.station, last.worker, last.speed, last.start),) * (seed % 2)
    answers = asked(shop, Plan(replace(result, pins=pins), units=before.model.units), "J0", 2)
    was_late = late_jobs(before)
    for _, offer in answers.offers:
        _, schedule = offer.accepted("Again")
        worse = {job for job, time in late_jobs(schedule).items() if time > was_late.get(job, 0) + 1e-5}
        assert worse == {payer.job for payer in offer.payers}
        assert not broken_pins(schedule, pins)
        assert job_end(schedule, schedule.model.jobs[len(before.model.jobs)]) == offer.end
    assert not answers.harmless.payers
