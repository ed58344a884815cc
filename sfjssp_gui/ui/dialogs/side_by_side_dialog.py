"""The open plan beside one from another workbook."""

from __future__ import annotations

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QTabWidget, QWidget

from sfjssp_gui.schedule.side_by_side import Listing, SideBySide
from sfjssp_gui.ui.widgets.basic import column, label, named
from sfjssp_gui.ui.widgets.cell_text import shown
from sfjssp_gui.ui.widgets.tables import TextTable

_MOST_WIDTH = 300


class SideBySideDialog(QDialog):
    def __init__(self, parent: QWidget, both: SideBySide) -> None:
        super().__init__(parent)
        self.setWindowTitle("Side by side")
        figures, *details = both.listings(shown)
        self.summary, self.figures = label(both.summary, "heading", wraps=True), _table(figures)
        rows = self.figures.verticalHeader().length()
        self.figures.setFixedHeight(rows + self.figures.horizontalHeader().sizeHint().height() + 4)
        self.tabs: QTabWidget = named(QTabWidget(), "Details")
        for listing in details:
            self.tabs.addTab(_table(listing) if listing.rows else _notice(listing.if_empty), listing.title)
        self.tabs.setCurrentIndex(next((place for place, listing in enumerate(details) if listing.rows), 0))
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        self.setLayout(column(self.summary, self.figures, self.tabs, buttons, margin=14, spacing=10, grows=self.tabs))
        self.resize(900, 620)


def _table(listing: Listing) -> TextTable:
    table = TextTable(listing.title)
    table.fill(listing.headings, listing.rows)
    for position in range(len(listing.headings)):
        table.setColumnWidth(position, min(_MOST_WIDTH, table.columnWidth(position) + 14))
    return table


def _notice(text: str) -> QWidget:
    notice = label(text, "faint")
    notice.setAlignment(Qt.AlignmentFlag.AlignCenter)
    return notice
