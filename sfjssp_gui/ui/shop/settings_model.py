"""The Shop sheet, whose settings are listed whether the workbook has them or not."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from sfjssp_gui.files.grid import Cell
from sfjssp_gui.shop import edits
from sfjssp_gui.shop.schema import FORMAT, SETTINGS, SHOP, Column
from sfjssp_gui.shop.tables import Row
from sfjssp_gui.shop.units import number_text
from sfjssp_gui.shop.validation import units_of
from sfjssp_gui.ui.dialogs import prompts
from sfjssp_gui.ui.document import Document
from sfjssp_gui.ui.shop.cell_model import EDITABLE, CellModel
from sfjssp_gui.ui.shop.features import Place, ShownFeatures
from sfjssp_gui.ui.shop.table_model import choices_for, problem_data
from sfjssp_gui.ui.widgets.cell_text import moment_note, shown, typed
from sfjssp_gui.ui.widgets.tables import Index, Role
from sfjssp_gui.ui.widgets.theme import theme

_HEADINGS = ("Setting", "Value", "Meaning")
NAME, VALUE = 0, 1
CONVERT, KEEP = "Convert the numbers", "Change only the unit"


def _needs_no_row(row: Row) -> bool:
    """The program sees to Format, and a setting that is blank means nothing."""
    if row["Setting"] == "Format":
        return row["Value"] in (None, *range(1, FORMAT + 1))
    return row["Setting"] in SETTINGS and row["Value"] is None


class SettingsModel(CellModel):
    """Rows that name no setting follow the known ones. Clearing one deletes it."""

    def __init__(self, document: Document, features: ShownFeatures) -> None:
        super().__init__(document)
        self._features = features
        self._edited: list[Column] = []
        self._rows: list[Row] = []
        document.reviewed.connect(self.repaint)
        features.changed.connect(self.refresh)

    def refresh(self) -> None:
        given = self.document.shop.rows(SHOP)
        self._edited = [
            s for name, s in SETTINGS.items() if name != "Format" and self._features.shows(Place(SHOP, name))
        ]
        self._rows = [
            next((r for r in given if r["Setting"] == s.heading), Row({"Setting": s.heading})) for s in self._edited
        ]
        listed = set(map(id, self._rows))
        self._rows += (r for r in given if id(r) not in listed and not _needs_no_row(r))
        self.resize(len(self._rows), len(_HEADINGS))

    def row_named(self, setting: str) -> int:
        self._features.reveal(Place(SHOP, setting))
        return self._edited.index(SETTINGS[setting])

    def row_of(self, position: int) -> int:
        wanted = self.document.shop.rows(SHOP)[position : position + 1]
        return next((index for index, row in enumerate(self._rows) if wanted and row is wanted[0]), 0)

    def text(self, row: int, column: int) -> str:
        if column > VALUE:
            return (
                self._edited[row].help + moment_note(self._rows[row]["Value"], self._edited[row], self.document.units)
                if row < len(self._edited)
                else "This row is not used. Press Delete to remove it."
            )
        return shown(self._rows[row][_HEADINGS[column]], SETTINGS["Name"])

    def choices(self, row: int, column: int) -> Sequence[str]:
        return choices_for(self._edited[row], self.document) if row < len(self._edited) else ()

    def flags(self, index: Index) -> Qt.ItemFlag:
        is_value = index.column() == VALUE and index.row() < len(self._edited)
        return EDITABLE if is_value else EDITABLE & ~Qt.ItemFlag.ItemIsEditable

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        row, column = index.row(), index.column()
        default = (
            shown(self._edited[row].default, self._edited[row]) if column == VALUE and row < len(self._edited) else ""
        )
        if role in (Role.DisplayRole, Role.EditRole):
            return self.text(row, column) or (default if role == Role.DisplayRole else "")
        if role == Role.ForegroundRole:
            return theme().colours.faint_text if column > VALUE or not self.text(row, column) else None
        own = (p for p in self.document.problems if p.table is SHOP and p.heading == _HEADINGS[column])
        return problem_data(next((p for p in own if p.row is not None and self.row_of(p.row) == row), None), role)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        return _HEADINGS[section] if role == Role.DisplayRole and orientation == Qt.Orientation.Horizontal else None

    def write(self, name: str, texts: Mapping[Cell, str]) -> None:
        shop = self.document.shop
        for (row, column), text in texts.items():
            if row >= len(self._edited) and not text:
                shop = shop.with_rows(SHOP, (kept for kept in shop.rows(SHOP) if kept is not self._rows[row]))
            elif row < len(self._edited) and column == VALUE:
                shop = edits.with_setting(
                    shop, self._edited[row].heading, typed(text, self._edited[row], self.document.units)
                )
        was, now = self.document.units, units_of(shop)
        if (
            converted := edits.with_times_scaled(shop, was.seconds / now.seconds)
        ) != shop and was.seconds != now.seconds:
            question = (
                f"The shop's times are in {was.time_unit}. Converted, 90 {was.time_unit} becomes "
                f"{number_text(90 * was.seconds / now.seconds, 3)} {now.time_unit}. "
                f"If only the unit changes, it becomes 90 {now.time_unit}."
            )
            answer = prompts.ask(QApplication.activeWindow(), question, (CONVERT, KEEP, prompts.CANCEL))
            shop = {CONVERT: converted, KEEP: shop}.get(answer, self.document.shop)
        self.document.edit(name, shop)
