"""Iterated local search: a kick moves one whole job, a local search mends the order, and annealing judges it."""

import math

from sfjssp_gui.solve.search.kernels.compiler import inlined, kernel
from sfjssp_gui.solve.search.kernels.randomness import below, exponential, uniform
from sfjssp_gui.solve.search.kernels.records import EPSILON
from sfjssp_gui.solve.search.kernels.sequencing.chains import copy, fill_gaps, link, sort_by_start
from sfjssp_gui.solve.search.kernels.sequencing.descent import descend, lateness
from sfjssp_gui.solve.search.kernels.sequencing.records import LATENESS, Sequencing
from sfjssp_gui.solve.search.kernels.sequencing.tabu import last_to_end, take_tabu_step

# The tabu search ends after so many steps without a gain, for each operation.
_PATIENCE = 12


@inlined
def offer(shop: Sequencing, figure: float) -> None:
    """Keeps the present order if it is the best so far. Between equals, the lead time decides."""
    state = shop.state[0]
    if figure < state.best + EPSILON:
        flow = 0.0
        for index in range(len(shop.jobs)):
            flow += shop.end[shop.jobs[index].last]
        if figure < state.best - EPSILON or flow < state.best_flow:
            state.best, state.best_flow = figure, flow
            copy(shop.order, shop.best)


@kernel
def _note(shop: Sequencing) -> None:
    state = shop.state[0]
    figure = lateness(shop) if state.method == LATENESS else shop.end[last_to_end(shop)]
    state.stalled += 1
    if figure < state.trial - EPSILON:
        state.trial, state.stalled = figure, 0
        copy(shop.order, shop.trial)
        offer(shop, figure)


@inlined
def _kick(shop: Sequencing, allowance: float) -> None:
    state, random = shop.state[0], shop.random
    if state.trial <= state.accepted + allowance:
        state.accepted = state.trial
        copy(shop.trial, shop.accepted)
    state.trial = math.inf
    copy(shop.accepted, shop.order)
    link(shop)
    shift = state.usual_shift * exponential(random) * (1 if uniform(random) < 0.5 else -1)
    sort_by_start(shop, below(random, len(shop.jobs)), shift)
    fill_gaps(shop)


@inlined
def _improve(shop: Sequencing) -> bool:
    """One step of the local search. False once that is over."""
    if shop.state[0].method == LATENESS:
        return descend(shop)
    return shop.state[0].stalled < _PATIENCE * len(shop.order) and take_tabu_step(shop)


@kernel
def iterate(shop: Sequencing, temperatures: tuple[float, float], work: float) -> None:
    state, (hottest, coldest) = shop.state[0], temperatures
    begun = state.work
    link(shop)
    _note(shop)
    while state.work < begun + work:
        if not _improve(shop):
            temperature = hottest * (coldest / hottest) ** ((state.work - begun) / work)
            _kick(shop, temperature * exponential(shop.random))
        _note(shop)
