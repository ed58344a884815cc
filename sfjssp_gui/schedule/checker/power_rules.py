"""The limit on the shop's peak."""

from __future__ import annotations

from collections.abc import Iterator

from sfjssp_gui.schedule.checker.floor import TOLERANCE, Fault, Floor, Work
from sfjssp_gui.schedule.checker.totals import all_draws, draws
from sfjssp_gui.schedule.power import Quarters

PEAK_TOLERANCE = 2e-6


def peak_keeps_its_limit(floor: Floor) -> Iterator[Fault]:
    """A quarter hour that was over before a re-plan cannot be helped."""
    limit, units = floor.model.tariff.peak_limit, floor.model.units
    if limit is None:
        return
    drawn = all_draws(floor)
    starts, means = Quarters.of(drawn.total(), units)
    is_over = (means > limit * (1 + PEAK_TOLERANCE)) & (starts + units.quarter > floor.replanned_from + TOLERANCE)
    owners = list(_owners(floor)) if is_over.any() else []
    for start, mean in zip(starts[is_over].tolist(), means[is_over].tolist(), strict=True):
        adds = (drawn.starts < start + units.quarter) & (drawn.ends > start) & (drawn.powers > 0)
        latest = max((owners[index] for index in adds.nonzero()[0]), key=lambda work: work.rank)
        yield Fault(
            latest.task,
            f"takes the shop to {units.power_text(mean)} in the quarter hour from {units.moment_text(max(0, start))}, "
            f"over the Peak limit of {units.power_text(limit)}",
        )


def _owners(floor: Floor) -> Iterator[Work]:
    """Of each of `all_draws`. Idling belongs to the work for which the station waits."""
    for works in floor.by_station.values():
        position = 0
        for _, _, end, _ in draws(works):
            while works[position].end < end - TOLERANCE and position + 1 < len(works):
                position += 1
            yield works[position]
