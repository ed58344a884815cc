import json
from dataclasses import replace

import pytest

from sfjssp_gui.files.packed_tasks import pack, unpack
from sfjssp_gui.files.recovery_file import WORK_FILE, Recovered, RowTexts, read_work, write_work
from sfjssp_gui.files.result_file import write_result_file
from sfjssp_gui.files.workbook import Source, open_shop, save_shop
from sfjssp_gui.schedule.choosing import EQUAL
from sfjssp_gui.schedule.plan import Plan
from sfjssp_gui.schedule.result import Result, Run
from sfjssp_gui.schedule.schedule import Objectives, Pin
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.figures import END, LEAD_TIME
from tests.schedule.plans import PLANT, RELAY, UNDER_WAY, checked
from tests.shops import shop_of

BY_LEAD_TIME = (PLANT[0] | {"shop": "Setting | Value \n Time goal | lead time"}, PLANT[1])


def plan_of(example):
    schedule = checked(example)
    run = Run.judged(Objectives(3, 2, 1), EQUAL, [schedule], 1.5, 2.0)
    pins = tuple(Pin(*task[:5], task.start) for task in schedule.tasks)
    return Plan(Result(schedules=(schedule,), chosen=0, runs=(run,), bounds={END: 10 / 3, LEAD_TIME: 2}, pins=pins))


def written_schedule(folder, example):
    write_result_file(folder / "result.json", "Shop", plan_of(example).result)
    return json.loads((folder / "result.json").read_text(encoding="utf-8"))["schedules"][0]


def test_the_result_file_names_a_worker_only_where_another_took_over(tmp_path):
    assert written_schedule(tmp_path, RELAY)["operations"][0] == {
        "job": "A",
        "step": 1,
        "station": "M",
        "worker": "Ann",
        "speed": 1,
        "segments": [
            {"state": "set-up", "start": 0, "end": 2},
            {"state": "processing", "start": 2, "end": 8},
            {"state": "processing", "start": 10, "end": 22, "worker": "Bob"},
        ],
    }


def test_the_result_file_has_every_figure_whatever_the_time_goal(tmp_path):
    schedule = written_schedule(tmp_path, BY_LEAD_TIME)
    assert [operation["worker"] for operation in schedule.pop("operations")] == ["Ann", "Bob", "Cy", None, "Ann"]
    assert schedule == {"makespan": 46, "intensity": 20, "energy": 0, "lateness": 27, "lead_time": 35}


@pytest.mark.parametrize("example", [RELAY, BY_LEAD_TIME, UNDER_WAY])
def test_a_plan_reopens_whole(tmp_path, example):
    plan = plan_of(example)
    save_shop(tmp_path / "shop.xlsx", shop_of(**example[0]), plan, Source())
    reopened = open_shop(tmp_path / "shop.xlsx").plan.result
    assert reopened.chosen_schedule.tasks == plan.result.chosen_schedule.tasks
    assert replace(reopened, schedules=()) == replace(plan.result, schedules=())


@pytest.mark.parametrize("example", [RELAY, BY_LEAD_TIME, UNDER_WAY])
def test_a_plan_is_recovered(tmp_path, example):
    plan = plan_of(example)
    write_work(tmp_path, Recovered("Shop", None, None, shop_of(**example[0]), plan, Source()), RowTexts())
    recovered = read_work(tmp_path).plan.result
    assert (recovered.chosen_schedule.tasks, recovered.pins) == (plan.result.chosen_schedule.tasks, plan.result.pins)


def test_work_is_recovered_from_a_copy_that_knew_fewer_sheets(tmp_path):
    shop = shop_of(**RELAY[0])
    write_work(tmp_path, Recovered("Shop", None, None, shop, Plan(), Source()), RowTexts())
    stored = json.loads((tmp_path / WORK_FILE).read_bytes())
    del stored["tables"][schema.TOOLS.name]
    (tmp_path / WORK_FILE).write_text(json.dumps(stored))
    assert read_work(tmp_path).shop == shop


def test_a_hand_over_beyond_its_operation_is_damage():
    with pytest.raises(ValueError, match="hand-over"):
        unpack(pack(RELAY[1]).replace('[2,"Bob"]', '[7,"Bob"]'))
