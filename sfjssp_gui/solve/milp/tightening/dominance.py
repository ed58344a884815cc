"""Speeds that no optimal schedule needs."""

from __future__ import annotations

from collections.abc import Sequence

from sfjssp_gui.schedule.schedule import Objectives
from sfjssp_gui.shop.model import Mode
from sfjssp_gui.solve.milp.formulation.goals import TIME_GOALS
from sfjssp_gui.solve.milp.question import Question


def undominated_modes(question: Question) -> Sequence[Sequence[Mode]]:
    """Drops a speed where another at the same station, by the same worker, is better whatever else happens."""
    model, weights, incumbent = question.model, question.weights, question.incumbent
    if weights is None or question.has_deadlines:
        return question.modes
    cost_of_delay = TIME_GOALS[model.time_goal].cost_of_delay(model)
    all_idle_power = sum(station.idle_power for station in model.stations)

    def worst_change(mode: Mode, other: Mode) -> Objectives:
        """A longer mode may delay all that follows and idle every other station; a shorter one idles its own."""
        own_idle_power, longer = model.stations[mode.station].idle_power, other.time - mode.time
        idle_energy = longer * (all_idle_power - own_idle_power) if longer > 0 else -longer * own_idle_power
        return Objectives(
            max(0.0, longer) * cost_of_delay,
            max(0.0, question.load(other) - question.load(mode)),
            other.time * other.power - mode.time * mode.power + idle_energy,
        )

    def is_dominated(mode: Mode, modes: Sequence[Mode]) -> bool:
        return any(other[:2] == mode[:2] and worst_change(mode, other).weighted(weights) < 0 for other in modes)

    in_use = {task.key: question.mode_of(task) for task in incumbent.tasks} if incumbent else {}
    return [
        [mode for mode in modes if mode == in_use.get(operation.key) or not is_dominated(mode, modes)]
        for operation, modes in zip(model.operations, question.modes, strict=True)
    ]
