"""Finds a source again: its file, which may have a new date in its name, and how it was read."""

from __future__ import annotations

import contextlib
import re
from collections.abc import Collection
from dataclasses import replace
from pathlib import Path, PureWindowsPath

from sfjssp_gui.shop import schema
from sfjssp_gui.shop.sources import TableSource
from sfjssp_gui.shop.tables import Shop

# A date or time, or the number that a browser gives to a second download.
_STAMP = re.compile(
    r"(?:(?:19|20)\d\d[-_.]?\d\d[-_.]?\d\d|\d\d[-_.]?\d\d[-_.]?(?:19|20)\d\d)(?:[-_.T ]?\d\d)*| ?\(\d+\)"
)
# What a table's rows name comes before it.
_FIRST = (schema.STATIONS, schema.WORKERS, schema.TOOLS, schema.ROUTES, schema.JOBS, schema.OPERATIONS)


def _series(file: str) -> str:
    """What the names of one export's files have in common. A path from Windows may be read anywhere."""
    return _STAMP.sub("", PureWindowsPath(file).name).casefold()


def newest_file(source: TableSource, workbook: Path | None) -> Path:
    """Where it was, or else beside the workbook, in case the two have moved together."""
    home = workbook.absolute().parent if workbook else Path()
    for folder in (home / source.file).parent, home:
        with contextlib.suppress(OSError):
            if files := [file for file in folder.iterdir() if _series(file.name) == _series(source.file)]:
                return max(files, key=lambda file: (file.stat().st_mtime, file.name))
    return Path(source.file)


def recalled(shop: Shop, path: Path, into: str | None, texts: Collection[str]) -> TableSource | None:
    """How this export was imported before. Under another name, it is known by its headings among `texts`."""
    sources = [source for source in reversed(shop.sources) if into in (None, source.into)]
    alike = [source for source in sources if source.columns and all(theirs in texts for theirs, _ in source.columns)]
    found = [source for source in sources if _series(source.file) == _series(path.name)] or alike
    return replace(found[0], file=str(path.absolute())) if found else None


def remembered(shop: Shop, source: TableSource) -> Shop:
    """It takes the place of the same export's earlier file."""

    def is_same(other: TableSource) -> bool:
        is_alike = _series(other.file) == _series(source.file) or (source.columns and other.columns == source.columns)
        return bool(is_alike) and (other.into, other.sheet) == (source.into, source.sheet)

    return replace(shop, sources=(*(other for other in shop.sources if not is_same(other)), source))


def in_order(shop: Shop) -> list[TableSource]:
    names = [table.name for table in (*_FIRST, *schema.TABLES)]
    return sorted(shop.sources, key=lambda source: names.index(source.into))
