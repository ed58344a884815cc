"""What the window offers before a shop is open."""

from __future__ import annotations

from functools import partial

from PySide6.QtGui import QAction, QIcon
from PySide6.QtWidgets import QWidget

from sfjssp_gui import resources
from sfjssp_gui.ui.actions.files import FileActions
from sfjssp_gui.ui.actions.places import SAMPLES, recent_files
from sfjssp_gui.ui.widgets.basic import STRETCH, button, column, label, menu_text, row

_MOST_RECENT, _COLUMN_WIDTH = 5, 300


class WelcomePage(QWidget):
    def __init__(self, files: FileActions, import_table: QAction, guide: QAction) -> None:
        super().__init__()
        logo = label()
        logo.setPixmap(QIcon(str(resources.FOLDER / "icon.svg")).pixmap(64, 64))
        tagline = label("Which orders will be on time, and who does what today.", "faint")
        heading = row(logo, column(label("SFJSSP", "title"), tagline, spacing=0), STRETCH, spacing=14)
        self.samples = {
            name: button(f"{title}\n{text}", partial(files.open_sample, name), role="choice")
            for name, (title, text) in SAMPLES.items()
        }
        starts = (
            ("New shop\nType it in, or paste it from Excel", files.new_action),
            ("Open a workbook…\nOr drop one on this window", files.open_action),
            ("Import a table…\nA routing or order list, such as a CSV file", import_table),
            ("Read the guide\nFrom first workbook to printed sheet", guide),
        )
        groups = {
            "Your own shop": [button(text, command.trigger, role="choice") for text, command in starts],
            "Try an invented shop": list(self.samples.values()),
        }
        if recent := recent_files()[:_MOST_RECENT]:
            groups["Recent"] = [
                button(menu_text(path.name), partial(files.open, path), str(path), "choice") for path in recent
            ]
        columns = row(spacing=18)
        for title, buttons in groups.items():
            for each in buttons:
                each.setMinimumWidth(_COLUMN_WIDTH)
            columns.addLayout(column(label(title, "heading"), *buttons, STRETCH, spacing=8))
        self.setLayout(row(STRETCH, column(STRETCH, heading, columns, STRETCH, spacing=26), STRETCH))
