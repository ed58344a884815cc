"""The set-up that an operation cannot avoid: the least over all that could come before it on the station."""

from __future__ import annotations

from collections import defaultdict

import numpy as np

from sfjssp_gui.shop.model import NOBODY, Model
from sfjssp_gui.shop.setups import SetupRule
from sfjssp_gui.solve.bounds.arrays import Flags, Floats, Indices, floats, numbered

# A station that would need more than its share of these gets the least of all its Set-ups rows instead.
MOST_LOOKUPS = 20_000


def least_setups(model: Model, operation: Indices, station: Indices, worker: Indices, staff: Flags) -> Floats:
    """The time and the energy, for each row. NOBODY stands for the best of the station's staff."""
    kinds, least = _Kinds(model), np.zeros((2, len(operation)))
    rules: dict[int | None, list[SetupRule]] = defaultdict(list)
    for rule in model.setup_rules.ascending:
        rules[rule.station].append(rule)
    by_station = np.split(np.argsort(station, kind="stable"), np.cumsum(np.bincount(station))[:-1])
    for k, rows in enumerate(by_station):
        if not len(rows) or model.stations[k].outside:
            continue
        own_rules, here = rules[k] + rules[None], np.unique(operation[rows])
        # The workers whom no rule names are all alike.
        named = {rule.worker for rule in own_rules}
        staffed = {w: w if w in named else NOBODY for w in np.flatnonzero(staff[k]).tolist()}
        workers = sorted(set(staffed.values()))
        lookups = len(np.unique(kinds.after[here])) * len(np.unique(kinds.before[here])) * len(workers)
        if own_rules and lookups * len(by_station) <= MOST_LOOKUPS:
            kind, table = kinds.looked_up(k, here, workers)
            column = np.full(len(model.workers) + 1, len(workers))
            column[list(staffed)] = np.searchsorted(workers, list(staffed.values()))
            least[:, rows] = table[kind[np.searchsorted(here, operation[rows])], column[worker[rows]]].T
        else:
            least[:, rows] = kinds.least_of_any_rule(k, operation[rows], own_rules)
    return least


class _Kinds:
    """Operations that no Set-ups row tells apart are of one kind: as the one before, or as the one after."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self._under_way = [j for station in model.stations for j in station.under_way]
        named = {subject for rule in model.setup_rules.ascending for subject in (rule.before, rule.after)}
        named.update(self._under_way)
        self.before, _ = numbered((j if j in named else None, o.family) for j, o in enumerate(model.operations))
        self.after, _ = numbered(zip(self.before.tolist(), (o.setup_time for o in model.operations), strict=True))
        self._own_time = floats(np.nan if o.setup_time is None else o.setup_time for o in model.operations)

    def looked_up(self, station: int, here: Indices, workers: list[int]) -> tuple[Indices, Floats]:
        """The kind of each operation here; and time and energy by kind and worker, the best worker's last."""
        _, examples, kind = np.unique(self.after[here], return_index=True, return_inverse=True)
        alike: dict[int, list[int]] = defaultdict(list)
        for j, before in zip(here.tolist(), self.before[here].tolist(), strict=True):
            alike[before].append(j)
        table = np.empty((len(examples), len(workers) + 1, 2))
        for row, j in enumerate(here[examples].tolist()):
            others = (same[0] if same[0] != j else same[-1] for same in alike.values())
            befores = [None, *(other for other in others if other != j)]
            for column, worker in enumerate(workers):
                setups = [self._model.setup(before, j, station, worker) for before in befores]
                table[row, column] = min(time for time, _ in setups), min(time * power for time, power in setups)
        table[:, -1] = table[:, :-1].min(axis=1)
        return kind, table

    def least_of_any_rule(self, station: int, operations: Indices, rules: list[SetupRule]) -> Floats:
        usual, own_time = self._model.stations[station].usual_setup, self._own_time[operations]
        time = np.where(np.isnan(own_time), usual.time, own_time) * ~np.isin(operations, self._under_way)
        time = np.minimum(time, min((rule.time for rule in rules if rule.time is not None), default=np.inf))
        return np.outer([1.0, min([usual.power, *(rule.power for rule in rules if rule.power is not None)])], time)
