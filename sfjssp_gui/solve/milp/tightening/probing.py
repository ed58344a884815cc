"""Before a solver starts, finds what cannot be part of any schedule that beats the incumbent.

It branches, best bound first, on a relaxation that leaves out the workers' sequences and is quick to solve.
The open branches give a bound; whatever all of them exclude is taken out of the solver's model. A solver
cannot do this for itself as well: CBC searches depth first, so its bound hardly moves until it has finished.
"""

from __future__ import annotations

import heapq
import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import highspy
import numpy as np
from numpy.typing import NDArray

from sfjssp_gui.solve.child import private_folder
from sfjssp_gui.solve.milp.programme import Interrupted, Programme
from sfjssp_gui.solve.milp.question import Question
from sfjssp_gui.solve.milp.solvers.exchange import MODEL_FILE, RELATIVE_GAP
from sfjssp_gui.solve.milp.tightening.path_cuts import PathCuts

_STATIONS_ONLY, _ALL_SUMMARIES = 1, 3
_FRACTIONAL = 1e-5
_LP_SLICE_SECONDS = 0.3
_MOST_STATION_BRANCHES = 64
_TOP_BRANCHES, _CUT_ROUNDS_AT_TOP = 4, 30


class Probed(NamedTuple):
    """The narrowed question. Objectives are times the scale, and what was excluded costs at least `cutoff`."""

    question: Question
    bound: float = 0.0
    cutoff: float = math.inf


@dataclass(order=True)
class _Branch:
    bound: float
    lower: NDArray[np.bool_] = field(compare=False)
    upper: NDArray[np.bool_] = field(compare=False)
    split_on: int | None = field(compare=False, default=None)
    value: float = field(compare=False, default=0.0)


def probe(question: Question, scale: float, interrupted: Callable[[], bool]) -> Probed:
    """First over which stations are used; then, with the others gone, over operations, workers and sequences."""
    assert question.incumbent is not None
    assert question.weights is not None
    cutoff = question.incumbent.objectives.weighted(question.weights) * scale * (1 - RELATIVE_GAP)
    bound = 0.0
    for depth in (_STATIONS_ONLY, _ALL_SUMMARIES):
        try:
            relaxed = Programme(replace(question, formulation="S4"), scale, interrupted, relaxed=True)
        except Interrupted:
            break
        tree = _Tree(relaxed, depth, cutoff, interrupted)
        tree.grow(_MOST_STATION_BRANCHES if depth == _STATIONS_ONLY else math.inf)
        bound = max(bound, tree.bound)
        question = replace(
            question, excluded=question.excluded | (tree.excluded() - relaxed.names_of_ones(question.incumbent))
        )
        if not tree.branches:
            break
    return Probed(question, bound, cutoff)


class _Tree:
    def __init__(self, relaxed: Programme, depth: int, cutoff: float, interrupted: Callable[[], bool]) -> None:
        assert relaxed.summaries is not None
        self._cutoff, self._interrupted, self._lp = cutoff, interrupted, highspy.Highs()
        self._lp.silent()
        with private_folder() as folder:
            relaxed.export(folder / MODEL_FILE)
            self._lp.readModel(str(folder / MODEL_FILE))
        self._lp.setOptionValue("solve_relaxation", True)
        self._cuts = PathCuts(relaxed.variables, relaxed.summaries) if depth > _STATIONS_ONLY else None
        self._column_of = column_of = {name: column for column, name in enumerate(self._lp.getLp().col_names_)}
        classes = [
            [variable.name for variable in variables] for variables in relaxed.summaries.branching_order()[:depth]
        ]
        v = relaxed.variables
        others = [x.name for modes in v.mode for x in modes.values()] + [w.name for w in v.station_link.values()]
        self._names = [name for names in classes for name in names] + others
        self._class = np.repeat(np.arange(len(classes) + 1), [*map(len, classes), len(others)])
        self._may_branch = self._class < len(classes)
        self._columns = np.array([column_of[name] for name in self._names], np.int32)
        # What branching down and up on each variable has gained so far, per unit of change, and how often.
        self._gains, self._tries = np.zeros((2, len(self._names))), np.zeros((2, len(self._names)))
        self._settled: list[_Branch] = []
        self._open = [
            _Branch(
                0.0,
                np.zeros(len(self._names), bool),
                np.array([name not in relaxed.question.excluded for name in self._names]),
            )
        ]
        self._solved = 0

    @property
    def branches(self) -> list[_Branch]:
        return self._open + self._settled

    @property
    def bound(self) -> float:
        return min((branch.bound for branch in self.branches), default=self._cutoff)

    def excluded(self) -> set[str]:
        allowed = (
            np.any([branch.upper for branch in self.branches], axis=0)
            if self.branches
            else np.zeros(len(self._names), bool)
        )
        return {self._names[index] for index in np.flatnonzero(~allowed)}

    def grow(self, most: float) -> None:
        self._add(self._open.pop())
        while self._open and self._solved < most and not self._interrupted():
            parent = heapq.heappop(self._open)
            if parent.split_on is None:
                self._settled.append(parent)
                continue
            for way in (0, 1):
                child = _Branch(parent.bound, parent.lower.copy(), parent.upper.copy())
                child.lower[parent.split_on] = child.upper[parent.split_on] = way
                self._add(child)
                self._gains[way, parent.split_on] += (child.bound - parent.bound) / max(abs(way - parent.value), 0.1)
                self._tries[way, parent.split_on] += 1

    def _add(self, branch: _Branch) -> None:
        """A branch that cannot be solved in time stays, with its parent's bound."""
        self._solved += 1
        status, statuses = self._solve_with_cuts(branch), highspy.HighsModelStatus
        if status in (statuses.kInfeasible, statuses.kObjectiveBound):
            branch.bound = self._cutoff
        elif status == statuses.kOptimal:
            value, solution = self._lp.getObjectiveValue(), self._lp.getSolution()
            branch.bound = min(self._cutoff, max(branch.bound, value))
            values, reduced = (np.array(column)[self._columns] for column in (solution.col_value, solution.col_dual))
            branch.upper &= branch.lower | (values > _FRACTIONAL) | (value + reduced < self._cutoff)
            self._choose_split(branch, values)
        if branch.bound < self._cutoff:
            heapq.heappush(self._open, branch)

    def _solve(self, branch: _Branch) -> Any:
        lp, status = self._lp, highspy.HighsModelStatus.kTimeLimit
        lp.changeColsBounds(len(self._columns), self._columns, branch.lower.astype(float), branch.upper.astype(float))
        lp.setOptionValue("objective_bound", self._cutoff)
        while status == highspy.HighsModelStatus.kTimeLimit and not self._interrupted():
            lp.setOptionValue("time_limit", lp.getRunTime() + _LP_SLICE_SECONDS)
            lp.run()
            status = lp.getModelStatus()
        return status

    def _solve_with_cuts(self, branch: _Branch) -> Any:
        """Adds cuts for some rounds, and beyond those for as long as the solution is whole."""
        rounds = _CUT_ROUNDS_AT_TOP if self._solved < _TOP_BRANCHES else 1
        while True:
            status = self._solve(branch)
            if status != highspy.HighsModelStatus.kOptimal or self._cuts is None:
                return status
            values, column_of = self._lp.getSolution().col_value, self._column_of
            chosen = np.array(values)[self._columns[self._may_branch]]
            if rounds <= 0 and (np.minimum(chosen, 1 - chosen) > _FRACTIONAL).any():
                return status
            cuts = self._cuts.violated(dict(zip(column_of, values, strict=True)).__getitem__)
            if not cuts:
                return status
            for cut in cuts:
                self._lp.addRow(
                    0,
                    math.inf,
                    len(cut),
                    np.array([column_of[name] for name in cut], np.int32),
                    np.array(list(cut.values())),
                )
            rounds -= 1

    def _choose_split(self, branch: _Branch, values: NDArray[np.float64]) -> None:
        """Every station is decided first, even where the relaxation has no doubt, so that unused ones drop out."""
        undecided = (self._class == 0) & (branch.lower != branch.upper)
        candidates = self._may_branch & ((np.minimum(values, 1 - values) > _FRACTIONAL) | undecided)
        if not candidates.any():
            return
        candidates &= self._class == self._class[candidates].min()
        usual = (self._gains.sum() + 1) / (self._tries.sum() + 1)
        down, up = (self._gains + usual) / (self._tries + 1)
        promise = (down * values + 1e-6) * (up * (1 - values) + 1e-6)
        branch.split_on = int(np.where(candidates, promise, -math.inf).argmax())
        branch.value = float(values[branch.split_on])
