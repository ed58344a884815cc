"""Whether a station idles or goes off, and the energy and load that each segment brings."""

from sfjssp_gui.solve.search.kernels.compiler import as_int, inlined
from sfjssp_gui.solve.search.kernels.records import PROCESSING, SETUP, STARTUP, Problem, Record
from sfjssp_gui.solve.search.kernels.setups import setup_between
from sfjssp_gui.solve.search.kernels.timing.floor import Floor, add_segment


@inlined
def pays_to_go_off(station: Record, gap: float) -> bool:
    return gap * station.idle_power > station.startup_energy


@inlined
def setup_of(problem: Problem, floor: Floor, operation: int, mode: int) -> Record:
    before = floor.times[operation].station_before
    return setup_between(problem, before, floor.times[before].mode, operation, mode)


@inlined
def open_times(floor: Floor, times: Record, begin: float, starts_up: bool) -> None:
    times.begin, times.end, times.released, times.start, times.starts_up = begin, begin, begin, -1.0, starts_up
    times.energy = times.busy = times.attended = 0.0
    times.hand_overs, times.needs_worker = 0, False
    times.first_segment = times.end_segment = min(floor.counts[0].segments, len(floor.segments) - 1)


@inlined
def spend(
    problem: Problem, floor: Floor, operation: int, state: int, mode: int, start: float, end: float, share: float
) -> None:
    """Adds a segment, in which this share of its state's work is done."""
    times, given = floor.times[operation], problem.modes[mode]
    station, load = problem.stations[given.station], end - start
    if state == STARTUP:
        times.energy += station.startup_energy
    else:
        whole = setup_of(problem, floor, operation, mode).energy if state == SETUP else given.energy
        times.energy += share * whole + (start - times.end) * station.idle_power
    if state == PROCESSING:
        load = share * given.load
        if times.start < 0:
            times.start = start
    if state != PROCESSING or not station.unattended:
        times.released, times.needs_worker = end, True
        times.attended += end - start
    if times.end_segment > times.first_segment:
        times.hand_overs += floor.segments[as_int(times.end_segment) - 1].mode != mode
    add_segment(floor, times, state, mode, start, end, load)


@inlined
def idle_energy_before(problem: Problem, floor: Floor, times: Record) -> float:
    if times.starts_up:
        return 0.0
    idle_power = problem.stations[problem.modes[times.mode].station].idle_power
    return (times.begin - floor.times[times.station_before].end) * idle_power
