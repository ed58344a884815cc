"""A change to the shop, in words and as an edit."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import ClassVar, NamedTuple

from sfjssp_gui.schedule.schedule import Schedule
from sfjssp_gui.schedule.waits import Lack
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.edits import with_setting
from sfjssp_gui.shop.edits.rows import mapped, with_added
from sfjssp_gui.shop.edits.stations import duplicate_station
from sfjssp_gui.shop.tables import Row, Shop
from sfjssp_gui.shop.units import number_text


class Remedy(ABC):
    # What it supplies head-on.
    meets: ClassVar[tuple[Lack, ...]] = ()

    @property
    @abstractmethod
    def text(self) -> str:
        """The change and its size."""

    @abstractmethod
    def applied(self, shop: Shop) -> Shop: ...

    def smaller(self, schedule: Schedule) -> Iterator[Remedy]:
        """What might do as well for a schedule of the changed shop, the least first. The checker decides."""
        return iter(())


class Candidate(NamedTuple):
    """`promise` is about how much waiting it could save. It only decides what is tried first."""

    remedy: Remedy
    promise: float


@dataclass(frozen=True)
class HandOver(Remedy):
    @property
    def text(self) -> str:
        return "Allow hand-over, so that one person may finish what another began"

    def applied(self, shop: Shop) -> Shop:
        return with_setting(shop, "Hand over", True)


@dataclass(frozen=True)
class Training(Remedy):
    meets = (Lack.PERSON,)
    worker: str
    station: str
    time_factor: float

    @property
    def text(self) -> str:
        slower = f" (time factor {number_text(self.time_factor)})" * (self.time_factor != 1)
        return f"Train {self.worker} on {self.station}{slower}"

    def applied(self, shop: Shop) -> Shop:
        factor = {} if self.time_factor == 1 else {"Time factor": self.time_factor}
        return with_added(shop, schema.SKILLS, [Row({"Worker": self.worker, "Station": self.station, **factor})])


@dataclass(frozen=True)
class OneMoreTool(Remedy):
    meets = (Lack.TOOL,)
    tool: str
    copies: int  # before the change

    @property
    def text(self) -> str:
        return f"One more {self.tool}, {self.copies + 1} in place of {self.copies}"

    def applied(self, shop: Shop) -> Shop:
        def counted_up(row: Row) -> Row:
            return row.with_cell("Count", self.copies + 1) if row["Tool"] == self.tool else row

        return mapped(shop, schema.TOOLS, counted_up)


@dataclass(frozen=True)
class OneMoreStation(Remedy):
    """Stations of one pool stand in for each other, so one more of any of them is the same change."""

    meets = (Lack.HOURS,)
    pool: str
    station: str = field(compare=False)
    has_own_operator: bool

    @property
    def text(self) -> str:
        staff = "with an operator of its own" if self.has_own_operator else "run by the same people"
        return f"One more station like {self.station}, {staff}"

    def applied(self, shop: Shop) -> Shop:
        return duplicate_station(shop, self.station)
