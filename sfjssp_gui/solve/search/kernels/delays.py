"""Starts operations later than they could, so that stations idle less.

A spell is a station's operations from a start-up to the next switch-off. Its idle time falls when its first
operation is delayed and rises when its last one is. `delay_quickly` never delays a last one. `delay_best` solves
the linear programme exactly, through its dual: a least-cost flow from the first operations to the last ones.

The caller describes a timed plan as a network: `open_network`, then each operation and what it waits for.
"""

import math
from typing import NamedTuple

import numpy as np

from sfjssp_gui.solve.search.kernels.compiler import as_int, inlined, kernel
from sfjssp_gui.solve.search.kernels.records import END_GOAL, EPSILON, LATENESS_GOAL, Array, Problem, Record, record
from sfjssp_gui.solve.search.kernels.scores import job_lateness, set_time_figures

NO_PRICE = -1.0
# There is a node for each operation, then for each job's end, and last for the end of the plan.
_NODE = record(
    floats="end delay room supply distance idle_power",
    integers="first_out first_in arc",
    flags="is_reached_backwards",
)
_ARC = record(floats="slack flow", links="before after", integers="next_out next_in")
_TOTALS = record(floats="idle_energy", integers="arcs visits")


class Network(NamedTuple):
    nodes: Array
    arcs: Array
    queue: Array
    totals: Array


def new_network(problem: Problem) -> Network:
    nodes = len(problem.operations) + len(problem.jobs) + 1
    arcs = 4 * nodes + len(problem.lists)
    return Network(np.zeros(nodes, _NODE), np.zeros(arcs, _ARC), np.zeros(nodes, "u4"), np.zeros(1, _TOTALS))


@inlined
def open_network(network: Network) -> None:
    totals = network.totals[0]
    totals.idle_energy, totals.arcs, totals.visits = 0.0, 0, 0
    for index in range(len(network.nodes)):
        node = network.nodes[index]
        node.supply = node.delay = node.idle_power = 0.0
        node.room = node.distance = math.inf
        node.first_out = node.first_in = -1


@inlined
def add_wait(network: Network, before: int, after: int, slack: float) -> None:
    """`before` may be delayed by `slack` more than `after`."""
    totals = network.totals[0]
    arc = network.arcs[totals.arcs]
    arc.before, arc.after, arc.slack, arc.flow = before, after, max(0.0, slack), 0.0
    arc.next_out, arc.next_in = network.nodes[before].first_out, network.nodes[after].first_in
    network.nodes[before].first_out = network.nodes[after].first_in = totals.arcs
    totals.arcs += 1


@inlined
def add_idling(network: Network, before: int, after: int, gap: float, power: float) -> None:
    network.nodes[before].supply += power
    network.nodes[before].idle_power = power
    network.nodes[after].supply -= power
    network.totals[0].idle_energy += gap * power


@inlined
def _add_job_ends(problem: Problem, network: Network, score: Record, time_price: float, latest: float) -> None:
    rules, finish = problem.rules[0], len(network.nodes) - 1
    for index in range(len(problem.jobs)):
        job, own = problem.jobs[index], len(problem.operations) + index
        last, node = network.nodes[job.last], network.nodes[own]
        end = last.end + problem.operations[job.last].wait
        if rules.lateness_first:
            last.room = min(last.room, max(0.0, job.due - end))
        if rules.time_goal == END_GOAL:
            add_wait(network, job.last, finish, score.makespan - end)
        elif rules.time_goal != LATENESS_GOAL or job.due < math.inf:
            is_lateness = rules.time_goal == LATENESS_GOAL
            add_wait(network, job.last, own, job.due - end if is_lateness else 0.0)
            node.supply = -max(0.0, time_price) * (job.priority if is_lateness else 1 / len(problem.jobs))
            node.room = 0.0 if time_price == NO_PRICE else math.inf
    if time_price == NO_PRICE:
        network.nodes[finish].room = max(0.0, latest - score.makespan)
    else:
        network.nodes[finish].supply = -time_price


@inlined
def _rescore(problem: Problem, network: Network, score: Record, idle_energy: float) -> None:
    makespan = lateness = flow_time = 0.0
    for index in range(len(problem.jobs)):
        job = problem.jobs[index]
        end = network.nodes[job.last].end + network.nodes[job.last].delay + problem.operations[job.last].wait
        makespan, lateness = max(makespan, end), lateness + job_lateness(job, end)
        flow_time += end - job.release
    set_time_figures(problem, score, makespan, lateness, flow_time)
    score.energy += idle_energy - score.idle_energy
    score.idle_energy = idle_energy


@kernel
def delay_quickly(problem: Problem, network: Network, order: Array, score: Record) -> None:
    """Lowers the score's idle energy, and leaves its goals otherwise as they are."""
    _add_job_ends(problem, network, score, NO_PRICE, 0.0)
    idle_energy = network.totals[0].idle_energy
    for operation in order[::-1]:
        node = network.nodes[operation]
        if node.idle_power > 0:
            node.delay, index = node.room, node.first_out
            while index >= 0:
                arc = network.arcs[index]
                node.delay, index = min(node.delay, arc.slack + network.nodes[arc.after].delay), arc.next_out
            idle_energy -= node.supply * node.delay
    _rescore(problem, network, score, idle_energy)
    score.time_price = NO_PRICE


@kernel
def delay_best(
    problem: Problem, network: Network, order: Array, score: Record, time_price: float, latest: float
) -> None:
    """Minimises idle energy + `time_price` × the time goal.

    With NO_PRICE, the time goal may not rise; but a makespan may, up to `latest`.
    """
    nodes = network.nodes
    for operation in order:
        nodes[operation].idle_power = nodes[operation].supply
    _add_job_ends(problem, network, score, time_price, latest)
    for source in order[::-1]:
        while nodes[source].supply > EPSILON:
            _send_flow(network, as_int(source))
    idle_energy = network.totals[0].idle_energy
    for operation in order:
        idle_energy -= nodes[operation].idle_power * nodes[operation].delay
    _rescore(problem, network, score, max(0.0, idle_energy))
    score.time_price = time_price


@inlined
def _reach(network: Network, reached: int, index: int, distance: float, arc: int, backwards: bool) -> int:
    """Returns how many nodes are reached."""
    node = network.nodes[index]
    if distance < node.distance - 1e-12:
        if node.distance == math.inf:
            network.queue[reached] = index
            reached += 1
        node.distance, node.arc, node.is_reached_backwards = distance, arc, backwards
    return reached


@inlined
def _settle_closest(network: Network, settled: int, reached: int) -> int:
    nodes, queue, closest = network.nodes, network.queue, settled
    # Most arcs are tight, so one of the nodes reached last is mostly as close as any can be.
    least = nodes[queue[max(0, settled - 1)]].distance + 1e-9
    for place in range(reached - 1, settled, -1):
        if nodes[queue[closest]].distance <= least:
            break
        if nodes[queue[place]].distance < nodes[queue[closest]].distance:
            closest = place
    queue[closest], queue[settled] = queue[settled], queue[closest]
    return as_int(queue[settled])


@inlined
def _reach_neighbours(network: Network, reached: int, node: Record) -> int:
    index = as_int(node.first_out)
    while index >= 0:
        arc = network.arcs[index]
        slack = max(0.0, arc.slack + network.nodes[arc.after].delay - node.delay)
        reached = _reach(network, reached, as_int(arc.after), node.distance + slack, index, False)
        index = as_int(arc.next_out)
    index = as_int(node.first_in)
    while index >= 0:
        arc = network.arcs[index]
        if arc.flow > EPSILON:
            reached = _reach(network, reached, as_int(arc.before), node.distance, index, True)
        index = as_int(arc.next_in)
    return reached


@inlined
def _send_flow(network: Network, source: int) -> None:
    """Dijkstra's search for the nearest node that wants flow or has no more room; those on the way are delayed."""
    nodes = network.nodes
    reached = _reach(network, as_int(0), source, 0.0, as_int(-1), False)
    nearest, taker, wanted = math.inf, source, math.inf
    for settled in range(len(nodes)):
        if settled == reached or wanted < math.inf:
            break
        index = _settle_closest(network, settled, reached)
        node = nodes[index]
        if node.distance >= nearest:
            break
        limit = node.distance + max(0.0, node.room - node.delay)
        if node.supply < -EPSILON:
            nearest, taker, wanted = node.distance, index, -node.supply
        elif limit < nearest:
            nearest, taker = limit, index
        if node.distance < nearest:
            reached = _reach_neighbours(network, reached, node)
    for visited in network.queue[:reached]:
        if nearest < math.inf:
            nodes[visited].delay += max(0.0, nearest - nodes[visited].distance)
        nodes[visited].distance = math.inf
    network.totals[0].visits += reached
    _augment(network, source, taker, wanted)


@inlined
def _augment(network: Network, source: int, taker: int, wanted: float) -> None:
    nodes = network.nodes
    amount, index = min(nodes[source].supply, wanted), taker
    while index != source:
        arc, backwards = network.arcs[nodes[index].arc], nodes[index].is_reached_backwards
        amount, index = (min(amount, arc.flow), as_int(arc.after)) if backwards else (amount, as_int(arc.before))
    index = taker
    while index != source:
        arc, backwards = network.arcs[nodes[index].arc], nodes[index].is_reached_backwards
        arc.flow += -amount if backwards else amount
        index = as_int(arc.after if backwards else arc.before)
    nodes[source].supply -= amount
    if wanted < math.inf:
        nodes[taker].supply += amount
