"""Lets the planner say how a table from another program is read, and previews what importing it changes."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QComboBox, QDialogButtonBox, QSpinBox, QWidget

from sfjssp_gui.files import table_import
from sfjssp_gui.files.importing.importer import TABLES, Import, grid_for, prepare
from sfjssp_gui.files.importing.outcome import Outcome
from sfjssp_gui.files.importing.reading import likely_grids
from sfjssp_gui.files.tariff_files import UnansweredError
from sfjssp_gui.shop.problems import ShopError, counted
from sfjssp_gui.shop.sources import Merge, TableSource
from sfjssp_gui.shop.tables import Shop
from sfjssp_gui.ui.dialogs import tariff_questions
from sfjssp_gui.ui.dialogs.form import FormDialog, choice_field
from sfjssp_gui.ui.dialogs.import_preview import ChangeList, ColumnChooser
from sfjssp_gui.ui.widgets.background import in_background
from sfjssp_gui.ui.widgets.basic import STRETCH, button, column, holding, label, named, row
from sfjssp_gui.ui.widgets.fields import check_box, count_field

_MERGES = {
    Merge.UPDATE: "Update its rows, and keep those that are gone",
    Merge.UPDATE_AND_REMOVE: "Update its rows, and remove those that are gone",
    Merge.REPLACE: "Replace all that it holds",
}
_DECIMAL_MARKS = {None: "Numbers as they seem", ".": "1,234.5", ",": "1.234,5"}
_DATE_ORDERS = {None: "Dates as they seem", True: "31/12/2027", False: "12/31/2027"}
_MOST_FAULTS = 4


class ImportDialog(FormDialog):
    """Once it is accepted, `outcome` has the new shop."""

    def __init__(self, parent: QWidget, shop: Shop, source: TableSource, foreign: table_import.Foreign) -> None:
        super().__init__(parent, f"Import {Path(source.file).name}", "Import")
        self.resize(980, 640)
        self._parent = parent
        self._shop, self._foreign, self._prepared = shop, foreign, Import()
        grids = likely_grids(foreign, TABLES[source.into], source.sheet) or foreign.grids
        self.source = replace(source, sheet=grids[0].name if foreign.grids[1:] else None)
        self.columns, self.changes, self.summary = ColumnChooser(), ChangeList(), label(role="heading", wraps=True)
        self.skips_bad_rows = check_box("Import the rest, and leave out the bad rows with their jobs")
        self._lay_out()
        self.columns.chosen.connect(self.choose_column)
        self.skips_bad_rows.toggled.connect(self._show_verdict)
        self.heading_row.valueChanged.connect(lambda line: self.change(heading_row=line, columns=()))
        self.change()

    def _lay_out(self) -> None:
        source, foreign = self.source, self._foreign
        self.into = self._choice("Into", "into", {name: name for name in TABLES}, source.into, afresh=True)
        self.how = self._choice("How", "merge", _MERGES, source.merge)
        self.heading_row: QSpinBox = named(count_field(1000, zero_means="none"), "Heading row")
        self.heading_row.setKeyboardTracking(False)
        self._answer_again = button("Area, unit and time zone…", lambda: self.change(answers=()))
        reading = [
            self._choice("Numbers", "decimal_mark", _DECIMAL_MARKS, source.decimal_mark),
            self._choice("Dates", "day_first", _DATE_ORDERS, source.day_first),
        ]
        if foreign.encoding:
            reading.append(self._choice("Encoding", "encoding", table_import.ENCODINGS, foreign.encoding))
            reading.append(self._choice("Separator", "separator", table_import.SEPARATORS, foreign.separator))
        elif source.sheet:
            sheets = {grid.name: grid.name for grid in foreign.grids}
            reading.append(self._choice("Sheet", "sheet", sheets, source.sheet, afresh=True))
        self._reading = holding(row(*reading, label("Headings in row"), self.heading_row, STRETCH))
        self.form.addRow("Into", row(self.into, self.how, self._answer_again, STRETCH))
        self.form.addRow("Read", self._reading)
        self.form.addRow(column(self.columns, self.summary, self.changes, self.skips_bad_rows, grows=self.changes))
        self.columns.setFixedHeight(9 * self.columns.verticalHeader().defaultSectionSize())

    def _choice(
        self, name: str, field: str, options: Mapping[Any, str], current: object, *, afresh: bool = False
    ) -> QComboBox:
        """It sets that field of the source. `afresh` forgets what was said of the columns."""
        values, forgotten = list(options), {"columns": (), "heading_row": None} if afresh else {}
        made = choice_field(name, dict(enumerate(options.values())), values.index(current) if current in values else 0)
        made.currentIndexChanged.connect(lambda index: self.change(**{field: values[index]}, **forgotten))
        return made

    @property
    def outcome(self) -> Outcome | None:
        return self._prepared.outcome

    def choose_column(self, theirs: str, ours: str) -> None:
        """The column that had this meaning loses it."""
        rivals = {name: "" for name, field in self.columns.fields.items() if ours and field.currentData() == ours}
        kept = {name: meaning for name, meaning in self.source.columns if not ours or meaning != ours}
        self.change(columns=tuple((kept | rivals | {theirs: ours}).items()))

    def change(self, **fields: Any) -> None:
        self.source = source = replace(self.source, **fields)
        try:
            if fields.keys() & {"encoding", "separator"}:
                self._foreign = table_import.read_foreign(Path(source.file), source.encoding, source.separator)
            self._prepared = in_background(lambda: prepare(self._shop, source, self._foreign))
        except UnansweredError as error:
            if given := tariff_questions.ask(self if self.isVisible() else self._parent, error.questions):
                self.change(answers=tuple((dict(source.answers) | given).items()))
                return
            self._prepared = Import(faults=[question.text for question in error.questions], has_questions=True)
        except ShopError as error:
            self._prepared = Import(faults=list(error.problems))
        self._show_prepared()

    def _show_prepared(self) -> None:
        layout, outcome = self._prepared.layout, self.outcome
        if layout:
            self.columns.show_file(grid_for(self.source, self._foreign), layout)
            with QSignalBlocker(self.heading_row):
                self.heading_row.setValue(layout.heading_row + 1)
        self.columns.setVisible(bool(layout))
        self.how.setVisible(bool(layout))
        self.form.setRowVisible(self._reading, bool(layout or not outcome))
        self._answer_again.setVisible(not layout and bool(self.source.answers or self._prepared.has_questions))
        self.summary.setText(outcome.summary if outcome else "")
        self.changes.show_outcomes([outcome] if outcome else [])
        self.skips_bad_rows.setVisible(bool(outcome and outcome.bad_rows))
        self._show_verdict()

    def _show_verdict(self) -> None:
        layout, outcome, faults = self._prepared.layout, self.outcome, self._prepared.faults[:_MOST_FAULTS]
        if layout and layout.missing:
            faults = [f"Choose which column is {heading}, in the row Read as." for heading in layout.missing]
        elif outcome and outcome.bad_rows and not self.skips_bad_rows.isChecked():
            faults = [f"{counted(len(outcome.bad_rows), 'problem')} in the file. Mend the file, or import the rest."]
        self.show_fault("\n".join(faults))


class ImportReport(FormDialog):
    """What imports have changed."""

    def __init__(self, parent: QWidget, summary: str, outcomes: Sequence[Outcome]) -> None:
        super().__init__(parent, "What was imported", "Close", summary)
        self.resize(900, 500)
        self.buttons.button(QDialogButtonBox.StandardButton.Cancel).hide()
        self.changes = ChangeList()
        self.changes.show_outcomes(outcomes)
        self.form.addRow(self.changes)
