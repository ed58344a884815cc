"""Opens a workbook with the planner's help: they are told how it was read, and asked where it cannot be."""

from __future__ import annotations

from pathlib import Path

from PySide6.QtWidgets import QWidget

from sfjssp_gui.files.as_typed.account import Account, ReadingError
from sfjssp_gui.files.as_typed.answers import Answer
from sfjssp_gui.files.spreadsheet import read_bytes
from sfjssp_gui.files.workbook import Opened, open_content
from sfjssp_gui.shop.problems import ShopError, counted
from sfjssp_gui.ui.dialogs import prompts
from sfjssp_gui.ui.dialogs.reading_dialog import ReadingDialog
from sfjssp_gui.ui.widgets.basic import busy

HOW_IT_IS_READ = "How it is read…"
# About three lines of a banner.
_MOST_LETTERS = 420


def open_asking(
    window: QWidget, path: Path, *, upgrade: bool = False, answers: tuple[Answer, ...] | None = None
) -> Opened | None:
    while True:
        try:
            with busy():
                return open_content(read_bytes(path), path, upgrade=upgrade, answers=answers)
        except ShopError as error:
            if not (isinstance(error, ReadingError) and error.account.subjects):
                prompts.tell(window, f"{path.name} cannot be opened.\n\n{error}")
                return None
            if (answers := ask_how_to_read(window, path, error.account, error.problems)) is None:
                return None


def ask_how_to_read(
    window: QWidget, path: Path, account: Account, problems: tuple[str, ...] = ()
) -> tuple[Answer, ...] | None:
    """None unless an answer was changed."""
    told = (f"{path.name} cannot be opened yet.", *problems) if problems else ()
    dialog = ReadingDialog(window, path.name, account, told)
    return answers if dialog.ask() and (answers := dialog.answers()) != account.answers else None


def opening_message(opened: Opened) -> str:
    """All that is not about the reading, and as much of that as fits. Warnings keep notes out."""
    remarks = opened.source.account.remarks
    others = [notice for notice in opened.file_notices if all(notice != remark.text for remark in remarks)]
    shown: list[str] = []
    for remark in remarks:
        is_too_long = len(" ".join([*shown, remark.text])) > _MOST_LETTERS
        if shown and (is_too_long or remark.is_warning != remarks[0].is_warning):
            break
        shown.append("Warning: " * remark.is_warning + remark.text)
    rest = remarks[len(shown) :]
    warnings = sum(remark.is_warning for remark in rest)
    more = counted(warnings, "more warning") if warnings else counted(len(rest), "more note")
    return " ".join([*shown, *[f"Press “{HOW_IT_IS_READ}” for {more}."] * bool(rest), *others])
