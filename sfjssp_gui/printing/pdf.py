"""Sheets as a PDF file, with or without a window."""

from __future__ import annotations

import sys
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QBuffer, QMarginsF
from PySide6.QtGui import QGuiApplication, QPagedPaintDevice, QPageLayout, QPageSize, QPdfWriter

from sfjssp_gui.files.atomic import SaveError, write_atomically
from sfjssp_gui.printing.fonts import ensure_font
from sfjssp_gui.printing.pages import paint_sheets
from sfjssp_gui.printing.sheets import Sheet
from sfjssp_gui.schedule.schedule import Schedule

PAPERS = {"A4": QPageSize.PageSizeId.A4, "Letter": QPageSize.PageSizeId.Letter}


def page_layout(paper: str) -> QPageLayout:
    if paper not in PAPERS:
        raise ValueError(f"The paper must be {' or '.join(PAPERS)}, not {paper}.")
    margins = QMarginsF(12, 12, 12, 10)
    return QPageLayout(
        QPageSize(PAPERS[paper]), QPageLayout.Orientation.Landscape, margins, QPageLayout.Unit.Millimeter
    )


def write_pdf(path: Path, schedule: Schedule, sheets: Sequence[Sheet], paper: str | QPageLayout) -> int:
    """Returns the number of pages. Raises SaveError."""
    return write_pages(path, schedule.model.name, partial(paint_sheets, schedule=schedule, sheets=sheets), paper)


def write_pages(path: Path, title: str, paint: Callable[[QPagedPaintDevice], int], paper: str | QPageLayout) -> int:
    """Returns the number of pages, as `paint` does. Raises SaveError."""
    if QGuiApplication.instance() is None:
        # Elsewhere the native platform needs no display, and it alone knows the system's fonts.
        QGuiApplication(["sfjssp", *["-platform", "offscreen"] * (sys.platform == "linux")])
    if not ensure_font():
        raise SaveError(
            f"{path.name} cannot be made: this machine has no fonts. Install one, such as DejaVu Sans, "
            "or set QT_QPA_FONTDIR to a folder that has one."
        )
    content = QBuffer()
    content.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(content)
    writer.setResolution(600)
    writer.setPageLayout(page_layout(paper) if isinstance(paper, str) else paper)
    writer.setTitle(title)
    writer.setCreator("SFJSSP")
    pages = paint(writer)
    write_atomically(path, bytes(content.data().data()))
    return pages
