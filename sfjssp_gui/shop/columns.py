"""The terms in which the schema declares a shop's tables."""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import Enum, Flag, auto
from functools import cached_property


@dataclass(frozen=True)
class Cycle:
    """Such as 1-4 of 8. A Shifts row's First day is day 1."""

    days: tuple[int, ...]
    length: int


class Kind(Enum):
    """What a cell holds once it has been read."""

    TEXT = auto()  # str
    NAME = auto()  # str
    NAMES = auto()  # tuple[str, ...]
    NUMBER = auto()  # float
    NUMBER_OR_ALL = auto()  # float, or ALL
    WHOLE = auto()  # int
    DURATION = auto()  # float, in the shop's time unit
    DURATION_OR_NO = auto()  # float, or NO
    YES_NO = auto()  # bool
    CHOICE = auto()  # str, one of the column's choices
    DATE = auto()  # date
    DATE_TIME = auto()  # datetime
    MOMENT = auto()  # datetime, date (a whole day) or float (time units after Start)
    CLOCK = auto()  # time
    CLOCK_OR_DATE = auto()  # time, datetime or date (a whole day)
    DAYS = auto()  # tuple[int, ...], ascending, Monday is 0; or Cycle
    SETTING = auto()  # whatever the row's entry in SETTINGS says


class Names(Flag):
    """The names that a column defines or draws on. `Names.GROUP in column.refers_to` asks whether it takes groups."""

    JOB = auto()
    PRODUCT = auto()
    WORKER = auto()
    TEAM = auto()
    STATION = auto()
    GROUP = auto()
    TOOL = auto()
    FAMILY = auto()
    OPERATION = auto()  # written Job/Step

    JOB_OR_PRODUCT = JOB | PRODUCT
    JOB_OR_OPERATION = JOB | OPERATION
    WORKER_OR_TEAM = WORKER | TEAM
    STATION_OR_GROUP = STATION | GROUP
    WORKER_OR_STATION = WORKER | TEAM | STATION | GROUP
    FAMILY_OR_OPERATION = FAMILY | OPERATION

    @property
    def noun(self) -> str:
        """Of a single kind, such as "station"."""
        return str(self.name).lower()


@dataclass(frozen=True)
class Column:
    """An extra came with format 2. It stays out of sight until a shop uses it."""

    heading: str
    kind: Kind
    help: str
    required: bool = False
    default: str | float | bool | None = None
    choices: tuple[str, ...] = ()
    defines: Names | None = None
    refers_to: Names | None = None
    is_power: bool = False
    positive: bool = False
    signed: bool = False
    maximum: float | None = None
    is_extra: bool = False


@dataclass(frozen=True)
class Table:
    """A sheet. Two rows that agree in all of `keys` must agree in everything."""

    name: str
    help: str = field(compare=False)
    columns: tuple[Column, ...] = field(compare=False)
    keys: tuple[str, ...] = ()
    is_extra: bool = False

    def column(self, heading: str) -> Column:
        return self._by_heading[heading]

    @cached_property
    def owner(self) -> str | None:
        """In a table of steps, the heading that says whose they are. People fill it in only on the first."""
        return self.keys[0] if "Step" in self.keys else None

    @cached_property
    def _by_heading(self) -> dict[str, Column]:
        return {column.heading: column for column in self.columns}
