"""Where files are: the recent ones, the samples, and the folder that a file dialog begins in."""

from __future__ import annotations

from pathlib import Path

from PySide6.QtCore import QSettings, QStandardPaths

from sfjssp_gui import resources
from sfjssp_gui.ui.document import Document

# Each file's title, and what it shows.
SAMPLES = {
    "plant_shop": ("Pump plant", "Products, assemblies, and orders in danger"),
    "guitar_shop": ("Guitar shop", "Three custom guitars; speed costs energy"),
    "paint_shop": ("Paint shop", "Five cars; a change of colour costs time"),
    "sewing_shop": ("Sewing shop", "Six orders; skill sets the pace"),
    "machine_shop": ("Machine shop", "A week in two shifts, with due dates"),
    "hardening_shop": ("Hardening shop", "Furnaces, a night tariff and a power limit"),
}
_MOST_RECENT = 8


def sample_path(name: str) -> Path:
    return resources.shipped("sample_shops") / f"{name}.xlsx"


def recent_files() -> list[Path]:
    stored = QSettings().value("recent", "", str)
    return [Path(line) for line in str(stored).splitlines()]


def note_recent(path: Path) -> None:
    recent = dict.fromkeys(map(str, (path, *recent_files())))
    QSettings().setValue("recent", "\n".join(list(recent)[:_MOST_RECENT]))


def usual_folder(document: Document) -> Path:
    documents = Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation))
    folders = (*(path.parent for path in (document.path, *recent_files()) if path), documents)
    return next(filter(Path.is_dir, folders), Path.home())


def suggested_path(document: Document, suffix: str) -> Path:
    return usual_folder(document) / f"{document.name}{suffix}"
