"""A plan with a tariff in its workbook."""

import openpyxl
import pytest

from sfjssp_gui.files.workbook import Source, open_shop, save_shop
from sfjssp_gui.schedule.plan import Plan
from sfjssp_gui.schedule.result import Result
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.figures import COST
from tests.schedule.test_bill import BY_COST, NIGHT, TWO, planned
from tests.shop.test_tariff import tariff_shop
from tests.shops import resolved

DATED = "| 2027-03-02 00:00 | 2027-03-02 00:15 | -0.5"


@pytest.fixture
def saved(tmp_path):
    shop = tariff_shop(f"{NIGHT} \n {DATED}", f"{BY_COST} \n Peak charge | 2", **TWO)
    schedule = planned(model := resolved(shop), 15.1, 16.9)
    result = Result(schedules=(schedule,), chosen=0, bounds={COST: -1.5})
    save_shop(path := tmp_path / "plan.xlsx", shop, Plan(result, (), model.units), Source())
    return path, shop, schedule


def column(path, sheet, heading):
    headings, *rows = list(openpyxl.load_workbook(path)[sheet].values)[2:]
    return [row[headings.index(heading)] or 0 for row in rows]


def test_the_tariff_and_the_plan_come_back(saved):
    path, shop, schedule = saved
    opened = open_shop(path)
    assert opened.shop.rows(schema.TARIFF) == shop.rows(schema.TARIFF)
    assert opened.plan.result.chosen_schedule.figures == pytest.approx(schedule.figures)
    assert opened.plan.result.bounds == {COST: -1.5}


def test_the_sheets_add_up_to_the_figures(saved):
    path, _, schedule = saved
    assert column(path, "Trade-offs", "Cost (€)") == pytest.approx([schedule.cost])
    assert sum(column(path, "Energy", "Cost (€)")) == pytest.approx(schedule.cost)
    assert sum(column(path, "Power", "Cost (€)")) + 2 * schedule.peak == pytest.approx(schedule.cost)
    assert sum(column(path, "Power", "Carbon (kg CO₂)")) == pytest.approx(schedule.carbon)
    assert max(column(path, "Power", "Mean power (kW)")) == pytest.approx(schedule.peak)
