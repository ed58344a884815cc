"""How much work can be done by when, for many calendars at once."""

from __future__ import annotations

import math

import numpy as np

from sfjssp_gui.shop.model import Model
from sfjssp_gui.solve.bounds.arrays import Flags, Floats, Indices, floats, numbered
from sfjssp_gui.solve.bounds.modes import ANYONE, Modes

# Shifts are listed for this many times the work that there is, and within these limits.
_SLACK, _FEWEST_DAYS, _MOST_DAYS = 6, 21, 1100


class Supply:
    """`rates[calendar, i]` holds from `times[i]` to the next time, and the last for ever. That one is above 0."""

    def __init__(self, times: Floats, rates: Floats) -> None:
        self.times, self.rates = times, rates
        self.totals = np.zeros(rates.shape)
        np.cumsum(rates[:, :-1] * np.diff(times), axis=1, out=self.totals[:, 1:])
        # Laid end to end, all calendars can be searched in one call.
        self._span = self.totals[:, -1].max() + 1
        self._end_to_end = (self.totals + self._span * np.arange(len(rates))[:, None]).ravel()
        self._closes = np.append(times[1:], np.inf)

    def done_by(self, calendar: Indices | int, time: Floats) -> Floats:
        stretch = self.times.searchsorted(time, "right") - 1
        return self.totals[calendar, stretch] + self.rates[calendar, stretch] * (time - self.times[stretch])

    def time_of(self, calendar: Indices | int, work: Floats) -> Floats:
        """When this much is first done. A rounding error must not carry work over a weekend."""
        nearly = np.minimum(work - 1e-9 * self._span, self._span - 0.5) + calendar * self._span
        stretch = np.maximum(self._end_to_end.searchsorted(nearly) - 1 - calendar * len(self.times), 0)
        rate = self.rates[calendar, stretch]
        taken = (work - self.totals[calendar, stretch]) / np.where(rate > 0, rate, np.inf)
        return np.minimum(self.times[stretch] + taken, self._closes[stretch])

    def end_of(self, calendar: Indices, start: Floats, work: Floats) -> Floats:
        if len(self.times) == 1:
            return np.broadcast_to(start + work, calendar.shape)
        return np.maximum(start + work, self.time_of(calendar, self.done_by(calendar, start) + work))

    def best_rates(self, soonest: float) -> Floats:
        """For each calendar, the most that it offers on average from time 0 to any listed time from `soonest` on."""
        times = np.append(self.times[self.times > soonest], max(soonest, 1e-9))
        return (self.done_by(np.arange(len(self.rates))[:, None], times) / times).max(axis=1, initial=1e-3)


class Calendars:
    """The number of each one's calendar in `supply`. After `horizon` all count as always available.

    A station is `staffed` while it and one of its workers are available, and `running` while it can process.
    The last of `workers` is for ANYONE. `capacities` and `copies` list the stations, the workers and the tools.
    """

    def __init__(self, model: Model, modes: Modes) -> None:
        self.horizon = _horizon(model, modes) if model.has_working_time else math.inf
        times, stations, workers = _available(model, self.horizon)
        staffed = stations & _any(modes.staff, workers)
        staffed[:, -1] = True
        running = np.where(np.array([[station.unattended] for station in model.stations]), stations, staffed)
        used_at = np.zeros((len(model.tools), len(model.stations)), bool)
        for operation, choice in zip(model.operations, modes.choice.tolist(), strict=True):
            for tool in operation.tools:
                used_at[tool] |= modes.choices[choice]
        tools = _any(used_at, running)
        tools[:, -1] = True
        parts = [staffed, running, np.vstack([workers, np.ones(len(times), bool)]), tools]
        numbers, examples = numbered(map(bytes, every := np.vstack(parts)))
        self.supply = Supply(times, every[examples].astype(float))
        self.staffed, self.running, self.workers, of_tools = np.split(numbers, np.cumsum([*map(len, parts[:-1])]))
        self.capacities = np.concatenate([self.running, self.workers[:ANYONE], of_tools])
        self.copies = floats([1] * (len(stations) + len(workers)) + [tool.copies for tool in model.tools])

    def pooled(self, prices: Floats) -> tuple[Supply, float]:
        """The mean of the capacities' calendars, each by what it is worth; and what all are worth in a time unit."""
        worth = np.bincount(self.capacities, prices * self.copies, len(self.supply.rates))
        return Supply(self.supply.times, (worth / worth.sum() @ self.supply.rates)[None]), float(worth.sum())


def _any(members: Flags, available: Flags) -> Flags:
    """For each set of members, when at least one is available."""
    numbers, examples = numbered(map(bytes, members))
    rows = [available[members[example]].any(axis=0) for example in examples]
    return np.array(rows, bool).reshape(-1, available.shape[1])[numbers]


def _available(model: Model, horizon: float) -> tuple[Floats, Flags, Flags]:
    """The times at which anyone comes or goes, and which stations and workers are available from each."""
    own = [station.working_time for station in model.stations] + [worker.working_time for worker in model.workers]
    numbers, examples = numbered(own)
    if horizon == math.inf:
        times, available = np.zeros(1), np.ones((len(examples), 1), bool)
    else:
        edges = [np.array(own[example].windows(horizon), float).ravel() for example in examples]
        times = np.unique(np.concatenate([[0.0, horizon], *edges]))
        available = np.array([each.searchsorted(times, "right") % 2 == 1 for each in edges])
        available[:, -1] = True
    return times, available[numbers[: len(model.stations)]], available[numbers[len(model.stations) :]]


def _horizon(model: Model, modes: Modes) -> float:
    """A guess. If it is too soon, the bounds are only weaker."""
    evenly = modes.time / modes.by_operation.sizes[modes.operation]
    jobs = np.array([operation.job for operation in model.operations])
    waits = np.bincount(jobs, floats(operation.wait for operation in model.operations))
    busiest = max(
        np.bincount(modes.station, evenly).max(),
        evenly.sum() / max(1, len(model.workers)),
        (np.bincount(jobs[modes.operation], evenly) + waits).max(),
    )
    last_release, day = max(0.0, *(job.release for job in model.jobs)), model.units.day
    return float(min(last_release + _SLACK * busiest + _FEWEST_DAYS * day, _MOST_DAYS * day))
