"""Finds a font where Qt has none, as offscreen on Windows or on a bare server. Qt would draw boxes and not say so."""

from __future__ import annotations

import os
from collections.abc import Iterator
from pathlib import Path

from PySide6.QtCore import QStandardPaths
from PySide6.QtGui import QFont, QFontDatabase, QFontMetrics, QGuiApplication

# The regular and the bold file of each plain font that a system is likely to have.
_USUAL = (
    "segoeui segoeuib",
    "arial arialbd",
    "dejavusans dejavusans-bold",
    "liberationsans-regular liberationsans-bold",
)
_SUFFIXES = (".ttf", ".otf", ".ttc")


def ensure_font() -> bool:
    """Whether the application's font has letters, once another has been looked for."""
    if _has_letters(QGuiApplication.font()):
        return True
    for files in _candidates():
        numbers = [QFontDatabase.addApplicationFont(str(file)) for file in files]
        for family in QFontDatabase.applicationFontFamilies(numbers[0]):
            if _has_letters(QFont(family)):
                QGuiApplication.setFont(QFont(family))
                return True
    return False


def _has_letters(font: QFont) -> bool:
    """Qt lists families such as "Sans Serif" even where no font stands behind them."""
    return all(map(QFontMetrics(font).inFont, "Az09"))


def font_folders() -> list[Path]:
    windows = os.environ.get("WINDIR")
    usual = QStandardPaths.standardLocations(QStandardPaths.StandardLocation.FontsLocation)
    return [Path(each) for each in (os.environ.get("QT_QPA_FONTDIR"), windows and f"{windows}/Fonts", *usual) if each]


def _candidates() -> Iterator[list[Path]]:
    for folder in font_folders():
        files = {file.stem.lower(): file for file in sorted(folder.rglob("*")) if file.suffix.lower() in _SUFFIXES}
        for names in map(str.split, _USUAL):
            if names[0] in files:
                yield [files[name] for name in names if name in files]
        yield from ([file] for file in files.values())
