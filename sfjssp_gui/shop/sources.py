"""Where a shop's tables were imported from, and how, so that the next export needs no questions."""

from __future__ import annotations

from dataclasses import dataclass
from enum import StrEnum


class Merge(StrEnum):
    """An update keeps the columns that the file lacks. Rows that the file no longer has are gone."""

    UPDATE = "update"
    UPDATE_AND_REMOVE = "update and remove"
    REPLACE = "replace"


@dataclass(frozen=True)
class TableSource:
    """What is None or missing is found out from the file."""

    into: str
    file: str
    merge: Merge = Merge.UPDATE
    sheet: str | None = None
    heading_row: int | None = None  # from 1; 0 if there is none
    # The file's headings, each with ours, or with "" if it is not used.
    columns: tuple[tuple[str, str], ...] = ()
    encoding: str | None = None
    separator: str | None = None
    decimal_mark: str | None = None
    day_first: bool | None = None
    # What the planner said of a price file, such as its area.
    answers: tuple[tuple[str, str], ...] = ()
    # Of the file as it was last imported.
    digest: str | None = None
