"""From a request to the instance that the engines solve."""

from __future__ import annotations

from collections.abc import Iterator

from sfjssp_gui.schedule.updating.stoppages import first_stoppage
from sfjssp_gui.shop.model import Model
from sfjssp_gui.solve.fixed.instance import Fix, Instance, mode_of
from sfjssp_gui.solve.fixed.past import freeze
from sfjssp_gui.solve.fixed.pins import with_pins
from sfjssp_gui.solve.request import Request


def instance_for(model: Model, request: Request) -> tuple[Instance, list[str]]:
    """With notices about work that could not stay. Raises SolveError where the request cannot be met."""
    if request.replan_from is None:
        return with_pins(Instance(model, earlier=tuple(request.earlier)), request.pins), []
    instance, notices = freeze(model, request.earlier, request.replan_from)
    return with_pins(instance.with_fixes(dict(_work_in_hand(instance))), request.pins), notices


def _work_in_hand(instance: Instance) -> Iterator[tuple[int, Fix]]:
    """A step's Time left holds at any speed, so the search would slow it down for nothing. It goes on as it was."""
    model = instance.model
    under_way = {operation for station in model.stations for operation in station.under_way} - instance.past.keys()
    for task in instance.earlier:
        if (operation := model.operation_index.get(task.key)) in under_way and operation is not None:
            times = [option.time for option in model.operations[operation].options]
            is_timed_alike = len(times) > 1 and len(set(times)) == 1
            if is_timed_alike and (mode := mode_of(model, task)) and not first_stoppage(model, task):
                yield operation, Fix(mode)
