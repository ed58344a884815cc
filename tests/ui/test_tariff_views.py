"""The tariff in the window: the editor, the choice, the power over time and the import's questions."""

import pytest
from PySide6.QtCore import Qt

from sfjssp_gui.files.tariff_files import Question
from sfjssp_gui.schedule.checker import check
from sfjssp_gui.shop import schema
from sfjssp_gui.ui.dialogs.tariff_questions import QuestionsDialog
from sfjssp_gui.ui.shop.features import Place, ShownFeatures
from tests.schedule.test_bill import BY_COST, run
from tests.shop.test_tariff import tariff_shop
from tests.shops import resolved, sample_file


def test_only_a_shop_that_uses_it_sees_the_tariff(window):
    features, places = ShownFeatures(window.document), (Place(schema.TARIFF), Place(schema.SHOP, "Peak limit"))
    for name, is_shown in (("guitar", False), ("hardening", True)):
        window.files.open(sample_file(name), as_copy=True)
        assert [features.shows(place) for place in places] == [is_shown] * 2


def test_the_energy_page_follows_the_gantt_chart(qtbot, solved):
    page = solved("hardening")
    page.gantt.view.zoom(3)
    page.views.open(page.energy)
    power, gantt, chosen = page.energy.power, page.gantt.view, page.state.chosen
    assert (power.first, power.last) == pytest.approx((gantt.first, gantt.last))
    before = gantt.first
    qtbot.keyClick(power, Qt.Key.Key_Left)
    assert gantt.first == power.first < before
    assert power.data.peak == pytest.approx(chosen.peak)
    assert power.data.peak <= power.data.limit * 1.00001
    assert "Price: 0.16 €/kWh" in power.lines_at(17 * 60)
    assert f"{chosen.cost:.0f} €" in page.energy.totals.text()
    assert not power.grab().isNull()


def test_negative_costs_can_be_chosen_and_limited(window):
    model = resolved(tariff_shop("| | | -0.1 \n | 22:00 | 06:00 | -0.3", BY_COST))
    fast, cheap = (check(model, [run(model, "A", start)]) for start in (0, 16))
    page = window.show_plan()
    (state := page.state).show([fast, cheap], cheap)
    told = page.answer.details.text().replace("\xa0", " ")
    assert told == "Costs 4.00 € less than the fastest plan, and ends 16 h later."
    assert "costs −6.00 €" in page.answer.outcome.text()
    page.side.limits.boxes[2].setChecked(True)
    assert state.allowed == [False, True]


def test_the_questions_of_a_price_file_come_with_their_suggestions(window):
    questions = [Question("area", "Which?", ["SYS", "FI"]), Question("unit", "In?", ["per MWh", "p/kWh"], "p/kWh")]
    dialog = QuestionsDialog(window, questions)
    dialog.fields["area"].setCurrentIndex(1)
    assert dialog.answers == {"area": "FI", "unit": "p/kWh"}
