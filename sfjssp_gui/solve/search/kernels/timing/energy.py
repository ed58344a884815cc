"""Whether a station idles or goes off, and the energy and load that each segment brings."""

from sfjssp_gui.solve.search.kernels.compiler import as_int, inlined, kernel
from sfjssp_gui.solve.search.kernels.records import PROCESSING, SETUP, STARTUP, Problem, Record
from sfjssp_gui.solve.search.kernels.setups import setup_between
from sfjssp_gui.solve.search.kernels.timing.floor import Floor, add_segment
from sfjssp_gui.solve.search.kernels.timing.tariff import overhead_price, work_price


@kernel
def _costs_more_than_a_startup(problem: Problem, station: Record, idling: float, since: float, until: float) -> bool:
    startup = station.startup_energy * overhead_price(problem, until, until + station.startup_time)
    return idling * overhead_price(problem, since, until) > startup


@inlined
def pays_to_go_off(problem: Problem, station: Record, since: float, until: float) -> bool:
    idling = (until - since) * station.idle_power
    if problem.rules[0].prices_vary and idling > 0:
        return _costs_more_than_a_startup(problem, station, idling, since, until)
    return idling > station.startup_energy


@inlined
def setup_of(problem: Problem, floor: Floor, operation: int, mode: int) -> Record:
    before = floor.times[operation].station_before
    return setup_between(problem, before, floor.times[before].mode, operation, mode)


@inlined
def open_times(floor: Floor, times: Record, begin: float, starts_up: bool) -> None:
    times.begin, times.end, times.released, times.start, times.starts_up = begin, begin, begin, -1.0, starts_up
    times.energy = times.busy = times.attended = times.overload = 0.0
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
        energy = station.startup_energy
        times.energy += energy
    else:
        energy = share * (setup_of(problem, floor, operation, mode).energy if state == SETUP else given.energy)
        times.energy += energy + (start - times.end) * station.idle_power
    if state == PROCESSING:
        load = share * given.load
        if times.start < 0:
            times.start = start
    if state != PROCESSING or not station.unattended:
        times.released, times.needs_worker = end, True
        times.attended += end - start
    if times.end_segment > times.first_segment:
        times.hand_overs += floor.segments[as_int(times.end_segment) - 1].mode != mode
    segment = add_segment(floor, times, state, mode, start, end)
    segment.load, segment.energy = load, energy


@kernel
def priced_energy(problem: Problem, floor: Floor, times: Record) -> float:
    """Of an operation that is laid out, with its pauses."""
    idle_power, since, paid = problem.stations[problem.modes[times.mode].station].idle_power, times.begin, 0.0
    for index in range(times.first_segment, times.end_segment):
        segment = floor.segments[index]
        if segment.state == STARTUP:
            paid += segment.energy * overhead_price(problem, segment.start, segment.end)
        else:
            paid += segment.energy * work_price(problem, segment.start, segment.end)
            paid += (segment.start - since) * idle_power * overhead_price(problem, since, segment.start)
        since = segment.end
    return paid


@inlined
def idle_energy_before(problem: Problem, floor: Floor, times: Record) -> float:
    if times.starts_up:
        return 0.0
    since, station = floor.times[times.station_before].end, problem.stations[problem.modes[times.mode].station]
    price = overhead_price(problem, since, times.begin) if floor.counts[0].is_priced else 1.0
    return (times.begin - since) * station.idle_power * price
