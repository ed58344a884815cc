"""Says why the best plan that was found is no schedule."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from sfjssp_gui.schedule.checker import TOLERANCE
from sfjssp_gui.shop.problems import listed
from sfjssp_gui.solve.search.encoding.encoding import Encoding
from sfjssp_gui.solve.search.kernels.records import Array
from sfjssp_gui.solve.search.simulator import Simulator


def why_no_schedule(encoding: Encoding, plan: Array) -> str:
    model, times, order = encoding.model, _times(Simulator(encoding), plan), plan["operation"]
    if len(homeless := order[times["end"][order] > encoding.horizon]):
        return f"No working time was found for {model.operations[homeless[0]].key}. Check the shifts and absences."
    if len(too_hungry := order[times["overload"][order] > 0]):
        return (
            f"No way was found to run {listed(str(model.operations[index].key) for index in too_hungry)} within the "
            "Peak limit, with start-up and set-up. Raise the limit, or allow a speed that takes less power."
        )
    if conflicts := list(_broken_pins(encoding, plan, times)):
        return f"No schedule was found that keeps the pinned start of {listed(conflicts)}. Remove or change a pin."
    return "No schedule was found."


def _broken_pins(encoding: Encoding, plan: Array, times: Array) -> Iterator[str]:
    """Each with what holds it up."""
    operations, pinned = encoding.model.operations, encoding.problem.earlier["pinned_start"]
    unlimited = Simulator(encoding)
    unlimited.problem = encoding.problem._replace(rules=encoding.problem.rules.copy())
    unlimited.problem.rules["has_peak_limit"] = False
    is_late, is_late_anyway = (each["start"][:-1] > pinned + TOLERANCE for each in (times, _times(unlimited, plan)))
    for index in np.flatnonzero((pinned >= 0) & is_late).tolist():
        waited_for = *encoding.model.predecessors(index), *times[["station_before", "worker_before"]][index]
        last = max(waited_for, key=times["end"].__getitem__)
        cause = "the Peak limit" if not is_late_anyway[index] else last < len(operations) and operations[last].key
        yield f"{operations[index].key}{f' (held up by {cause})' if cause else ''}"


def _times(simulator: Simulator, plan: Array) -> Array:
    simulator.place(plan)
    return simulator.floor.times
