"""Inserts operations into a plan, one after another. The other work keeps its order, and at most runs later."""

from __future__ import annotations

import math
from bisect import bisect_left, insort
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from sfjssp_gui.solve.promise.openings import Openings, quickest_modes
from sfjssp_gui.solve.promise.slack import Latest, Slack
from sfjssp_gui.solve.search.encoding.encoding import Encoding
from sfjssp_gui.solve.search.kernels.records import EPSILON, STEP, Array, Record
from sfjssp_gui.solve.search.kernels.scores import LATENESS_SLACK
from sfjssp_gui.solve.search.simulator import Simulator
from sfjssp_gui.solve.search.steps import steps_of

# So many ways to place the steps so far are carried on to the next step.
_BEAM = 2
# After each so many openings that came to nothing, one more is skipped between two tries.
_PATIENCE = 30
# Most harm shows soon after an insertion, so the plan is looked at after so many steps before all of it is timed.
_LOOKS_AFTER = 30, 120
# With more to fit in anew, the plan is better dispatched afresh.
_MOST_OUSTED = 150


class _Way(NamedTuple):
    """`end` is that of the operation that was inserted last."""

    end: float
    steps: Array


class Inserter:
    """The encoding's due dates are those to keep. Once `is_hurried`, it tries only a few openings."""

    def __init__(self, encoding: Encoding, is_hurried: Callable[[], bool]) -> None:
        self._encoding, self._problem, self._is_hurried = encoding, encoding.problem, is_hurried
        self._simulator, self._on_floor = Simulator(encoding), steps_of([])
        self._slack, jobs = Slack(self._problem), self._problem.jobs
        self._last_steps, self._dues = jobs["last"].copy(), jobs["due"] - self._problem.operations["wait"][jobs["last"]]

    def fitted(self, steps: Array, operations: Sequence[int]) -> Array:
        """Each in the soonest opening that keeps every due date and pin. It goes last where there is none."""
        ways, latest = [_Way(0.0, steps)], self._latest(steps, self._dues)
        for operation in operations:
            ways = self._longer(ways, operation, self._dues, latest, _BEAM)
        return ways[0].steps

    def rushed(self, steps: Array, operations: Sequence[int]) -> Array:
        """Ahead of all work that has not begun, and then each as far back as costs the last of them no time."""
        begun = np.flatnonzero(self._problem.operations["is_under_way"][steps["operation"]])
        first, ways = max(len(self._encoding.past_steps), begun.max(initial=-1) + 1), [_Way(0.0, steps)]
        for position, operation in enumerate(operations, first):
            found = (longer for way in ways for longer in self._at(way.steps, operation, position))
            ways = sorted(found, key=lambda way: way.end)[: 2 * _BEAM]
        (end, steps), last, limit = ways[0], operations[-1], len(ways[0].steps)
        for position in reversed(range(first, first + len(operations))):
            others, step = np.delete(steps, position), steps[["operation", "mode"]][position].tolist()

            def is_too_late(place: int, others: Array = others, step: tuple[int, int] = step) -> bool:
                return self._end_of(_inserted(others, place, *step), last) > end + EPSILON

            limit = max(position, position + bisect_left(range(position, limit), True, key=is_too_late) - 1)
            steps = _inserted(others, limit, *step)
        return steps

    def mended(self, rushed: Array, planned: Array) -> Array | None:
        """Planned steps that the new ones push beyond their slack are taken out and fitted in anew, so few jobs pay.

        Were they only pushed, each that missed the end of a shift would hold up others until the next day.
        """
        if (steps := self._cleared(rushed, self._latest(planned, self._dues).ends)) is None:
            return None
        self._place(steps)
        is_in = np.isin(self._last_steps, steps["operation"])
        is_new = ~np.isin(self._last_steps, planned["operation"])
        ends = self._times["end"][self._last_steps]
        dues = np.where(is_in, np.where(is_new, ends, np.maximum(ends, self._dues)), math.inf)
        ways, latest = [_Way(0.0, steps)], self._latest(steps, dues)
        for operation in planned["operation"][~np.isin(planned["operation"], steps["operation"])].tolist():
            if self._is_hurried():
                return None
            ways, job = self._longer(ways, operation, dues, latest, 1), self._problem.operations["job"][operation]
            if operation == self._last_steps[job]:
                dues[job] = max(self._dues[job], ways[0].end)
                latest = self._latest(ways[0].steps, dues)
        return ways[0].steps

    def _cleared(self, rushed: Array, latest_ends: Array) -> Array | None:
        """Without the steps that end too late, and all that wait for those."""
        steps, limits = rushed, np.where(self._problem.earlier["pinned_start"] < 0, latest_ends[:-1], math.inf)
        seen = 0
        while len(rushed) - len(steps) <= _MOST_OUSTED and not self._is_hurried():
            self._place(steps[: (seen := seen + _LOOKS_AFTER[0])])
            operations = steps["operation"]
            if not (is_pushed := self._times["end"][operations[:seen]] > limits[operations[:seen]]).any():
                if seen >= len(steps):
                    return steps
                continue
            gone = {int(operations[seen := int(is_pushed.argmax())])}
            for operation in operations[seen:].tolist():
                if any(before in gone for before, _ in self._slack.awaited[operation]):
                    gone.add(operation)
            steps = steps[~np.isin(operations, list(gone))]
        return None

    def _longer(self, ways: Sequence[_Way], operation: int, dues: Array, latest: Latest, beam: int) -> list[_Way]:
        found: list[_Way] = []
        for _, steps in ways:
            self._place(steps)
            waited_for = np.isin(steps["operation"], self._encoding.model.predecessors(operation))
            first = max(len(self._encoding.past_steps), np.flatnonzero(waited_for).max(initial=-1) + 1)
            least_ends, positions, modes = Openings(self._slack, steps, self._times, latest.starts).of(operation, first)
            for index in self._thinned(len(modes)):
                beam = 1 if self._is_hurried() else beam
                to_beat = found[beam - 1].end - EPSILON if len(found) >= beam else math.inf
                if least_ends[index] >= to_beat:
                    break
                longer = _inserted(steps, positions[index], operation, modes[index])
                end = self._end_of(longer, operation)
                is_new = end < to_beat and all(abs(end - way.end) > EPSILON for way in found)
                if is_new and self._is_harmless(longer, positions[index], dues, latest.ends):
                    insort(found, _Way(end, longer), key=lambda way: way.end)
        return found[:beam] or [min(self._at(ways[0].steps, operation, len(ways[0].steps)), key=lambda way: way.end)]

    def _is_harmless(self, steps: Array, position: int, dues: Array, latest_ends: Array) -> bool:
        for look in _LOOKS_AFTER:
            self._place(seen := steps[: position + look])
            if (self._times["end"][seen["operation"]] > latest_ends[seen["operation"]]).any():
                return False
        breach, ends = self._place(steps)["breach"], self._times[["end", "is_placed"]][self._last_steps]
        return not breach and not (ends["is_placed"] & (ends["end"] > dues + LATENESS_SLACK / 2)).any()

    def _thinned(self, count: int) -> Iterator[int]:
        """Ever fewer of the openings, so that a plan with no room to spare is still crossed in good time."""
        index = tries = 0
        while index < count:
            yield index
            tries += _PATIENCE if self._is_hurried() else 1
            index += 1 + tries // _PATIENCE

    def _at(self, steps: Array, operation: int, position: int) -> Iterator[_Way]:
        for mode in quickest_modes(self._problem, operation):
            longer = _inserted(steps, position, operation, mode)
            yield _Way(self._end_of(longer, operation), longer)

    @property
    def _times(self) -> Array:
        return self._simulator.floor.times

    def _latest(self, steps: Array, dues: Array) -> Latest:
        self._place(steps)
        return self._slack.latest(steps, self._times, dues)

    def _end_of(self, steps: Array, operation: int) -> float:
        self._place(steps[: (steps["operation"] == operation).argmax() + 1])
        return float(self._times["end"][operation])

    def _place(self, steps: Array) -> Record:
        """From the first step that differs from those on the floor."""
        mine, laid = steps[: len(self._on_floor)], self._on_floor[: len(steps)]
        differs = (mine["operation"] != laid["operation"]) | (mine["mode"] != laid["mode"])
        self._on_floor = steps
        return self._simulator.place(steps, kept=int(differs.argmax()) if differs.any() else len(differs))


def _inserted(steps: Array, position: int, operation: int, mode: int) -> Array:
    """By way of bytes, which numpy copies many times faster than records."""
    step = np.zeros(1, STEP)
    step[0]["operation"], step[0]["mode"] = operation, mode
    return np.concatenate([part.view(np.uint8) for part in (steps[:position], step, steps[position:])]).view(STEP)
