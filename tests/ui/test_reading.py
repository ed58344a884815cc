import pytest

from sfjssp_gui.files.as_typed.answers import OWN
from sfjssp_gui.files.workbook import open_shop
from sfjssp_gui.shop import schema
from sfjssp_gui.ui.dialogs.reading_dialog import ReadingDialog
from tests.files.books import written
from tests.files.typed_books import sheets_of

STEPS = "Operations: Job|Step|Stations|Time ; A|10|Saw|2"


@pytest.fixture
def says(monkeypatch):
    """What the planner chooses in the dialog, by sheet and column."""
    meanings = {}

    def ask(dialog):
        for subject, field in zip(dialog.subjects, dialog.fields, strict=True):
            if subject[:2] in meanings:
                field.setCurrentText(meanings.pop(subject[:2]))
        return True

    monkeypatch.setattr(ReadingDialog, "ask", ask)
    yield meanings
    assert not meanings


def test_the_workbook_remembers_what_a_column_is_and_what_is_the_planners_own(window, tmp_path, says):
    text = f"Jobs: Job|GAMNG|Status ; A|40|open # {STEPS} # Stations: Station|Efficiency ; Saw|0.8 # Rota: Who ; Ann"
    window.files.open(path := written(tmp_path, sheets_of(text)))
    assert "Warning: Jobs!B1: “GAMNG” is not used." in window.banner.text.text()
    says |= {("Jobs", "GAMNG"): "Quantity", ("Jobs", "Status"): OWN, ("Rota", ""): OWN}
    says["Stations", "Efficiency"] = "Efficiency"
    window.files.reading_action.trigger()
    assert (window.document.shop.rows(schema.JOBS)[0]["Quantity"], window.isWindowModified()) == (40, True)
    assert window.files.save()
    opened = open_shop(path)
    assert (opened.file_notices, opened.model().operations[0].modes[0].time) == ([], 40 * 2 / 0.8)
    assert opened.source.grids[0].rows[0] == ["Job", "GAMNG", "Status"]


def test_a_workbook_that_cannot_be_opened_is_asked_about(window, tmp_path, says):
    says |= {("Operations", "Cycle time"): "Time (s)", ("Operations", "Run time"): OWN}
    text = "Operations: Job|Step|Stations|Run time|Cycle time ; A|10|Saw|9|30"
    window.files.open(written(tmp_path, sheets_of(text)))
    assert window.document.shop.rows(schema.OPERATIONS)[0]["Time"] == 0.5
