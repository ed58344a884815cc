"""Every way to run every operation, as columns, with the least that it takes whatever comes before it."""

from __future__ import annotations

from itertools import chain
from operator import itemgetter

import numpy as np

from sfjssp_gui.shop.model import NOBODY, Model, Operator
from sfjssp_gui.solve.bounds.arrays import Groups, floats, numbered
from sfjssp_gui.solve.bounds.setups import least_setups

# Any of the station's workers, or several in turn.
ANYONE = NOBODY
# With more, one row stands for a whole crew, and has the least time and the least energy of its members.
MOST_ROWS = 350_000


class Modes:
    """Rows are in order of operation. `staff` says by station and worker who ever works there."""

    def __init__(self, model: Model) -> None:
        options = list(chain.from_iterable(operation.options for operation in model.operations))
        operation = Groups.of_sizes(len(operation.options) for operation in model.operations).owners()
        station = np.fromiter(map(itemgetter(0), options), np.intp)
        time, pace = floats(map(itemgetter(2), options)), floats(map(itemgetter(3), options))
        identities = np.fromiter(map(id, map(itemgetter(4), options)), np.uint64)
        _, examples, crew = np.unique(identities, return_index=True, return_inverse=True)
        crews: list[tuple[Operator, ...]] = [options[example].crew for example in examples.tolist()]
        members = Groups.of_sizes(map(len, crews))
        worker, factor, power = floats(chain.from_iterable(chain.from_iterable(crews))).reshape(-1, 3).T

        self.staff = np.zeros((len(model.stations), len(model.workers) + 1), bool)
        places, manned_by = np.divmod(np.unique(station * len(crews) + crew), len(crews))
        positions, picked = members.pick(manned_by)
        self.staff[places[picked.owners()], worker[positions].astype(np.intp)] = True
        self.staff = self.staff[:, :NOBODY]

        use = factor * power
        if members.sizes[crew].sum() > MOST_ROWS:
            worker, factor, use = np.full(len(crews), ANYONE), members.least(factor), members.least(use)
            members = Groups.of_sizes(np.ones(len(crews), np.intp))
        member, by_option = members.pick(crew)
        option = by_option.owners()
        self.operation, self.station, self.worker = operation[option], station[option], worker[member].astype(np.intp)
        self.by_operation = Groups.of_sizes(np.bincount(self.operation))
        self.time, self.pace = time[option] * factor[member], pace[option]

        # A handed-over operation is a mix of rows, and its set-up may be someone else's altogether.
        self.is_handed_over = model.hand_over and model.has_working_time
        self.setter = np.full_like(self.worker, ANYONE) if self.is_handed_over else self.worker
        self.setup_time, setup_energy = least_setups(model, self.operation, self.station, self.setter, self.staff)
        self.energy = time[option] * use[member] + setup_energy

        # Which stations each operation may use. Few such choices differ, so each is listed once.
        allowed = np.zeros((len(model.operations), len(model.stations)), bool)
        allowed[operation, station] = True
        self.choice, examples = numbered(map(bytes, allowed))
        self.choices = allowed[examples]
