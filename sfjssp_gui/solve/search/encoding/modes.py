"""The modes among which the search chooses."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from itertools import chain

import numpy as np

from sfjssp_gui.shop.model import NOBODY, Mode, Model, Operator, Option
from sfjssp_gui.solve.search.encoding.calendars import Calendars
from sfjssp_gui.solve.search.kernels.records import MODE, Array

# A shop with more gets a shortlist for each operation, which bounds both memory and the time of a move.
MOST_MODES = 300_000
FEWEST_EACH = 36


def shortlists(model: Model, calendars: Calendars, wanted: Mapping[int, Sequence[Mode]]) -> list[Sequence[Option]]:
    """By operation, options that hold at least the `wanted` modes."""
    counts = [operation.mode_count for operation in model.operations]
    if sum(counts) <= MOST_MODES:
        return [operation.options for operation in model.operations]
    most, shortlist = max(FEWEST_EACH, MOST_MODES // len(counts)), _Shortlist(calendars)
    return [
        operation.options if count <= most else shortlist.of(operation.options, most, wanted.get(index, ()))
        for index, (operation, count) in enumerate(zip(model.operations, counts, strict=True))
    ]


class _Shortlist:
    """Takes stations and workers in rotation, so that all of them get a like share of the shop's work."""

    def __init__(self, calendars: Calendars) -> None:
        self._calendars = calendars
        self._able: dict[tuple[int, int], list[Operator]] = {}
        self._turns: dict[tuple[int, int], int] = {}
        self._station_turn = 0

    def of(self, options: Sequence[Option], most: int, wanted: Sequence[Mode]) -> list[Option]:
        count = min(len(options), max(math.isqrt(most), most // max(len(option.crew) for option in options)))
        first, self._station_turn = self._station_turn % len(options), self._station_turn + count
        places = {(mode.station, mode.speed) for mode in wanted}
        kept: list[Option] = []
        for option in (*options[first:], *options[:first]):
            is_wanted = (option.station, option.speed) in places
            if is_wanted or len(kept) < count:
                crew = self._crew(option, most // count)
                if is_wanted:
                    crew += [each for each in option.crew if each not in crew and option.mode(each) in wanted]
                kept += [option._replace(crew=tuple(crew))] * bool(crew)
        return kept or list(options[:count])

    def _crew(self, option: Option, size: int) -> list[Operator]:
        """The quickest, and others in turn; none who never meets the station."""
        key = option.station, id(option.crew)
        if key not in self._able:
            meeting = (each for each in option.crew if self._calendars.meet(option.station, each.worker))
            self._able[key] = sorted(meeting, key=lambda each: each.time_factor)
        able, first = self._able[key], self._turns.get(key, 0)
        if len(able) <= size:
            return able.copy()
        self._turns[key] = (first + size) % len(able)
        quickest = able[:1] * (able[0].time_factor < able[len(able) // 2].time_factor)
        return list(dict.fromkeys(quickest + (able[first : first + size] + able[:size])[:size]))


def mode_table(model: Model, options: Sequence[Option], calendars: Calendars) -> Array:
    """A record for each operator of each option, in their order. The worker after the last stands for nobody."""
    sizes = np.array([len(option.crew) for option in options])
    own = np.array([option[:4] for option in options], float)
    station, speed, time, pace = np.repeat(own, sizes, axis=0).T
    operators = chain.from_iterable(option.crew for option in options)
    worker, factor, power = np.fromiter(chain.from_iterable(operators), float).reshape(-1, 3).T
    attention = np.array([(not each.unattended) / each.tends for each in model.stations])[station.astype(int)]
    modes = np.zeros(len(time), MODE)
    modes["station"], modes["speed"] = station, speed
    modes["worker"] = np.where(worker == NOBODY, len(model.workers), worker)
    modes["time"] = time * factor
    modes["energy"], modes["load"] = modes["time"] * power, modes["time"] * pace * attention
    modes["crew_end"] = np.repeat(np.cumsum(sizes), sizes)
    modes["crew"] = np.repeat(np.cumsum(sizes) - sizes, sizes)
    modes["calendar"] = calendars.numbers(modes["station"], modes["worker"])
    return modes
