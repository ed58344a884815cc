"""Set-up rules as lookup tables: one per station, and one more for each worker whom a rule names there.

Operations that no rule tells apart share a row or a column, so the tables stay small.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable

import numpy as np

from sfjssp_gui.shop.model import Model
from sfjssp_gui.shop.schema import SAME, START
from sfjssp_gui.shop.setups import SetupRule, Subject
from sfjssp_gui.solve.search.kernels.records import SETUP_COST, Array


class _Classes:
    """Groups a station's operations by the subjects under which its rules name them, and by a trait."""

    def __init__(self, model: Model, traits: dict[int, Hashable], named: set[Subject], first: int) -> None:
        self.of: dict[int, int] = {}
        self.matching: dict[Subject, list[int]] = defaultdict(list)
        self.examples: list[int] = []
        numbers: dict[Hashable, int] = {}
        for operation, trait in traits.items():
            subjects = tuple(s for s in (operation, model.operations[operation].family) if s is not None and s in named)
            if (subjects, trait) not in numbers:
                numbers[subjects, trait] = first + len(numbers)
                self.examples.append(operation)
                for subject in subjects:
                    self.matching[subject].append(numbers[subjects, trait])
            self.of[operation] = numbers[subjects, trait]
        self.count = first + len(numbers)
        self.matching[None] = list(range(self.count))


def setup_tables(model: Model, modes: Array, operation_of_mode: Array) -> Array:
    """Returns the tables, and writes into `modes` where to look."""
    tables, size = [], 0
    by_station = np.argsort(modes["station"], kind="stable")
    stations, firsts = np.unique(modes["station"][by_station], return_index=True)
    for station, here in zip(stations.tolist(), np.split(by_station, firsts[1:]), strict=True):
        distinct, inverse = np.unique(operation_of_mode[here], return_inverse=True)
        rules = [rule for rule in model.setup_rules.ascending if rule.station in (None, station)]
        rows, columns = _classes(model, station, operations := distinct.tolist(), rules)
        modes["setup_row"][here] = np.array([rows.of[each] for each in operations])[inverse] * 2 * columns.count
        modes["setup_column"][here] = np.array([columns.of[each] for each in operations])[inverse]
        modes["setup_same"][here] = columns.count

        workers = modes["worker"][here].astype(int)
        owners = np.where(np.isin(workers, [rule.worker for rule in rules if rule.worker is not None]), workers, -1)
        for owner in np.unique(owners).tolist():
            applying = (rule for rule in rules if rule.worker in (None, owner))
            tables.append(_paint(model, station, owner, applying, rows, columns))
            modes["setup_column"][here[owners == owner]] += size
            size += len(tables[-1])
    return np.concatenate(tables)


def _classes(model: Model, station: int, operations: list[int], rules: list[SetupRule]) -> tuple[_Classes, _Classes]:
    """Row 0 is for the station's first operation."""
    rows = _Classes(model, dict.fromkeys(operations), {rule.before for rule in rules}, first=1)
    rows.matching[START], rows.matching[SAME] = [0], rows.matching[None]
    finished = model.stations[station].last_finished

    def trait(index: int) -> Hashable:
        own = model.operations[index]
        return own.setup_time, model.needs_setup(index, station), finished and finished.family == own.family

    return rows, _Classes(model, {each: trait(each) for each in operations}, {rule.after for rule in rules}, first=0)


def _paint(
    model: Model, station: int, worker: int, rules: Iterable[SetupRule], rows: _Classes, columns: _Classes
) -> Array:
    """Writes the rules from the weakest to the strongest. The middle axis is 1 within a family."""
    time, power = np.empty((2, rows.count, 2, columns.count))
    time[:], power[:] = np.array([model.usual_setup(operation, station) for operation in columns.examples]).T
    for rule in rules:
        matching = columns.matching.get(rule.after, [])
        for row in rows.matching.get(rule.before, ()):
            for table, given in ((time, rule.time), (power, rule.power)):
                if given is not None:
                    table[row, int(rule.before == SAME) :, matching[0] if len(matching) == 1 else matching] = given
    if model.stations[station].last_finished:
        time[0], power[0] = np.array([model.setup(None, each, station, worker) for each in columns.examples]).T
    time *= [model.needs_setup(operation, station) for operation in columns.examples]
    costs = np.empty(time.size, SETUP_COST)
    costs["time"], costs["energy"] = time.ravel(), (time * power).ravel()
    return costs
