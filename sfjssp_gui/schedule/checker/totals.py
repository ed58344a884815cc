"""The figures of a schedule that keeps the rules."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from sfjssp_gui.schedule.checker.floor import STARTUP, TOLERANCE, WORK_STATES, Floor, Work
from sfjssp_gui.schedule.power import Draws, Quarters
from sfjssp_gui.schedule.schedule import Schedule, State
from sfjssp_gui.shop.figures import CARBON, COST, END, ENERGY, INTENSITY, LATENESS, LEAD_TIME, PEAK, Figure
from sfjssp_gui.shop.model import NOBODY


def measured(floor: Floor) -> Schedule:
    model, intensity, energy = floor.model, _worker_intensity(floor), _station_energy(floor)
    last_steps = (floor.by_operation[job.operations[-1]] for job in model.jobs)
    ends = [(job, work.end + work.operation.wait) for job, work in zip(model.jobs, last_steps, strict=True)]
    overruns = [(job, end - job.due) for job, end in ends if job.due is not None]
    figures = {
        END: max((end for _, end in ends), default=0.0),
        INTENSITY: max(intensity.values(), default=0.0),
        ENERGY: sum((sum(by_state.values()) for by_state in energy.values()), 0.0),
        LATENESS: sum((job.priority * overrun for job, overrun in overruns if overrun > TOLERANCE), 0.0),
        LEAD_TIME: sum(end - max(0.0, job.release) for job, end in ends) / max(1, len(ends)),
        **(_bill(floor) if model.tariff.is_given else {}),
    }
    tasks = tuple(work.task for work in floor.works)
    return Schedule(model, tasks, figures, intensity, energy, floor.replanned_from)


def draws(works: Sequence[Work]) -> Iterator[tuple[State, float, float, float]]:
    """Each time for which the station of these works is on: its state, start, end and power."""
    station = works[0].station
    on_since = 0.0 if station.under_way else works[0].begin
    for work in () if station.outside else works:
        for stint in work.stints:
            if stint.start > on_since and stint.state != STARTUP:
                yield State.IDLE, on_since, stint.start, station.idle_power
            yield stint.state, stint.start, stint.end, stint.power
            on_since = stint.end


def all_draws(floor: Floor) -> Draws:
    return Draws.of(draw[1:] for works in floor.by_station.values() for draw in draws(works))


def _bill(floor: Floor) -> dict[Figure, float]:
    model, drawn = floor.model, all_draws(floor)
    peak, until = Quarters.of(drawn.total(), model.units).peak, drawn.ends.max(initial=0.0)
    return {PEAK: peak} | {
        figure: float(drawn.priced(model.energy_rates(figure, until)).sum()) + peak * model.peak_rate(figure)
        for figure in (COST, CARBON)
        if figure in model.figures
    }


def _station_energy(floor: Floor) -> dict[str, dict[State, float]]:
    energy = {station.name: dict.fromkeys((*WORK_STATES, State.IDLE), 0.0) for station in floor.model.stations}
    for works in floor.by_station.values():
        by_state = energy[works[0].station.name]
        for state, start, end, power in draws(works):
            by_state[state] += (end - start) * power
    return energy


def _worker_intensity(floor: Floor) -> dict[str, float]:
    loads = [0.0] * len(floor.model.workers)
    for work in floor.works:
        for stint in work.stints:
            if stint.worker != NOBODY:
                loads[stint.worker] += (stint.end - stint.start) * stint.pace
    return {worker.name: load for worker, load in zip(floor.model.workers, loads, strict=True)}
