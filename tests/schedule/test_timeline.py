import pytest

from sfjssp_gui.schedule.bill import Bill
from sfjssp_gui.schedule.changes import changes_between
from sfjssp_gui.schedule.plan import Plan
from sfjssp_gui.schedule.renaming import Renaming
from sfjssp_gui.schedule.timeline import Rows, lanes, names_on, row_kinds
from sfjssp_gui.schedule.turns import turns
from sfjssp_gui.schedule.work_list import work_list
from sfjssp_gui.shop.units import Units
from tests.schedule.plans import PLANT, RELAY, TENDING, UNDER_WAY, checked, handed
from tests.shops import model_of, task


def lane_of(example, kind, name):
    return next(lane for lane in lanes(checked(example), kind) if lane.name == name)


def items_of(example):
    return {item.task.key: item for item in work_list(checked(example))}


def test_a_handed_over_operation_is_on_each_lane_for_its_own_segments():
    ann, bob = ([(p.task.job, p.start, p.end) for p in lane.periods] for lane in lanes(checked(RELAY), Rows.WORKERS))
    assert (ann, bob) == ([("A", 0, 2), ("A", 2, 8)], [("B", 7, 10), ("A", 10, 22)])
    assert [period.worker for period in lane_of(RELAY, Rows.STATIONS, "M").periods] == ["Ann", "Ann", None, "Bob"]
    assert names_on(Rows.WORKERS, model_of(**RELAY[0]), RELAY[1][0]) == ("Ann", "Bob")


def test_what_overlaps_lies_on_different_tracks():
    ann = lane_of(TENDING, Rows.WORKERS, "Ann")
    assert (ann.tracks, {p.task.job: p.track for p in ann.periods}) == (2, {"A": 0, "B": 1, "C": 0, "D": 0})
    assert [period.track for period in lane_of(PLANT, Rows.JOBS, "Legs").periods] == [0, 1]


def test_waits_and_time_outside_are_shown():
    assert [(wait.start, wait.end, wait.track) for wait in lane_of(PLANT, Rows.JOBS, "Legs").waits] == [(24, 29, 1)]
    assert [(p.start, p.end, p.outside) for p in lane_of(PLANT, Rows.STATIONS, "Plater").periods] == [(15, 35, True)]


def test_work_under_way_has_its_station_on_and_its_tool_out_from_the_start():
    assert lane_of(UNDER_WAY, Rows.STATIONS, "M").periods[0][:3] == ("idle", 0, 4)
    assert lane_of(UNDER_WAY, Rows.STATIONS, "N").periods[0][:3] == ("off", 0, 12)
    assert lane_of(UNDER_WAY, Rows.TOOLS, "Jig").periods[0][:4] == ("idle", 0, 4, UNDER_WAY[1][0])


def test_only_a_shop_with_tools_has_rows_for_them():
    assert [Rows.TOOLS in row_kinds(model_of(**example[0])) for example in (PLANT, RELAY)] == [True, False]


@pytest.mark.parametrize("example", [RELAY, UNDER_WAY])
def test_power_over_time_adds_up_to_the_energy(example):
    schedule = checked(example)
    assert Bill(schedule).power.sums[-1] == schedule.energy


def test_both_people_are_told_of_a_hand_over():
    item = items_of(RELAY)["A", 1]
    ann, bob = item.turns
    assert (ann.worker, bob.worker) == ("Ann", "Bob")
    assert (ann.end, ann.hands_over_to, ann.next_start) == (8, "Bob", 10)
    assert (bob.start, bob.takes_over_from, bob.hands_over_to) == (10, "Ann", None)


def test_nobody_takes_over_a_station_that_runs_by_itself():
    model = model_of(**RELAY[0] | {"stations": "Station | Unattended \n M | yes \n N"})
    run = handed(task("A", 1, "M", "Ann", "set-up 7 8", "set-up 8 9", "processing 9 21"), (1, "Bob"), (2, "Ann"))
    assert [(turn.worker, turn.hands_over_to) for turn in turns(model, run)] == [("Ann", "Bob"), ("Bob", None)]


def test_the_work_list_says_what_to_fetch_and_send():
    items = items_of(PLANT)
    assert (items["Legs", 1].tools, items["Legs", 1].transfer, items["Legs", 2].wait) == (("Jig",), 4, 5)
    assert items["Top", 1].then_send == items["Top", 2].shipment == ("Plater", 14, 37)
    assert (items["Top", 2].switches, items["Top", 2].turns) == ((), ())
    parts = [(part.task.job, part.quantity, part.arrives) for part in items["Table", 1].parts]
    assert parts == [("Legs", 10, 29), ("Top", 1, 37)]


def test_work_under_way_lists_the_pieces_left():
    item = items_of(UNDER_WAY)["A", 1]
    assert (item.quantity, item.pieces_done, item.under_way) == (4, 6, True)
    assert item.switches == ((0, "Leave idle"), (12, "Leave idle"))


def test_another_hand_over_is_a_change():
    before = RELAY[1][0]
    (change,) = changes_between([before], [handed(before, (2, "Cy"))])
    assert change.describe(Units()) == "Ann then Bob → Ann then Cy"
    assert changes_between([before], [handed(before, (1, "Bob"))])[0].describe(Units()) == "handed over at another time"


def test_an_earlier_plan_follows_renames_and_new_units():
    renaming = Renaming([({"worker": "Bob"}, {"worker": "Rob"})], lambda shop: shop)
    plan = renaming.in_plan(Plan(earlier=(RELAY[1][0], PLANT[1][3]))).outdated(Units("s"))
    relayed, plated = plan.earlier
    assert (relayed.segment_workers, relayed.end, plated.worker) == (("Ann", "Ann", "Rob"), 22 * 60, None)
