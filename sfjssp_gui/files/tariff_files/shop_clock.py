"""Brings a file's rows onto the shop's clock, which has every hour exactly once."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime, timedelta, tzinfo
from itertools import pairwise
from statistics import fmean
from typing import NamedTuple

from sfjssp_gui.files.tariff_files.price_table import Reading
from sfjssp_gui.shop.problems import ShopError
from sfjssp_gui.shop.units import day_text

_HOUR = timedelta(hours=1)


class Slot(NamedTuple):
    start: datetime
    end: datetime
    value: float


def on_shop_clock(
    readings: Sequence[Reading], file_zone: tzinfo | None, shop_zone: tzinfo | None, notices: list[str]
) -> list[Slot]:
    """`file_zone` is for times with no offset. With no `shop_zone`, the offsets in the file are the shop's."""
    values: dict[tuple[datetime, datetime], list[float]] = defaultdict(list)
    for start, end, value in _slots(_by_instant(readings, file_zone)):
        since, until = ((t.astimezone(shop_zone) if shop_zone else t).replace(tzinfo=None) for t in (start, end))
        if end - start <= _HOUR < until - since:
            notices.append(f"The clocks go forward on {day_text(since)}. The missing hour takes the value before it.")
        values[since, until if until > since else since + (end - start)].append(value)
    for day in sorted({start.date() for (start, _), own in values.items() if len(own) > 1}):
        notices.append(f"The clocks go back on {day_text(day)}. The doubled hour takes the mean of its two values.")
    return [Slot(*span, fmean(own)) for span, own in sorted(values.items())]


def _by_instant(readings: Sequence[Reading], zone: tzinfo | None) -> dict[datetime, Reading]:
    """Of a clock time that comes twice, the first is summer time."""
    found: dict[datetime, Reading] = {}
    is_newest_first = readings[0].stamp.start.replace(tzinfo=None) > readings[-1].stamp.start.replace(tzinfo=None)
    for reading in reversed(readings) if is_newest_first else readings:
        instant = start = reading.stamp.start
        if start.tzinfo is None:
            instant, second = (start.replace(tzinfo=zone, fold=fold).astimezone(UTC) for fold in (0, 1))
            if second < instant:
                if reading.value is None:
                    continue
                cause = f"The clocks of {zone} skip {start:%Y-%m-%d %H:%M}. Is the file in another time zone?"
                raise ShopError(f"{reading.place}: {cause}")
            instant = second if instant in found else instant
        earlier = found.get(instant)
        if earlier is None or earlier.value is None:
            found[instant] = reading
        elif reading.value not in (None, earlier.value):
            cause = f"{start:%Y-%m-%d %H:%M} has two different values. Delete one, or check the file's time zone."
            raise ShopError(f"{earlier.place} and {reading.place.rpartition(', ')[2]}: {cause}")
    return found


def _slots(readings: dict[datetime, Reading]) -> Iterator[Slot]:
    """A row lasts as long as it says, or else as its neighbours do, and never into the next one."""
    starts = sorted(readings)
    steps = [after - before for before, after in pairwise(starts)]
    for index, start in enumerate(starts):
        (stated_start, stated_end), value, _ = readings[start]
        stated = (stated_end or stated_start) - stated_start
        length = stated if stated > timedelta() else _usual_length(steps, index)
        following = starts[index + 1] if index < len(steps) else None
        # A day on which the clocks go back is an hour longer than it says.
        reaches_next = following and following - start <= length + _HOUR * (length > 2 * _HOUR)
        if value is not None:
            yield Slot(start, following if following and reaches_next else start + length, value)


def _usual_length(steps: Sequence[timedelta], index: int) -> timedelta:
    """The step to the next row, unless that is longer than the steps on both sides, and so spans a gap."""
    beside = [*steps[max(0, index - 1) : index], *steps[index + 1 : index + 2]]
    own = steps[index] if index < len(steps) else None
    return own if own and (not beside or own <= max(beside)) else next(iter(beside), _HOUR)
