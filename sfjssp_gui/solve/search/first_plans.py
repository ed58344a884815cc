"""Plans built from nothing, by dispatching rules that lean towards the weights."""

from __future__ import annotations

import numpy as np

from sfjssp_gui.schedule.schedule import Objectives
from sfjssp_gui.solve.search.encoding import Encoding
from sfjssp_gui.solve.search.kernels import records
from sfjssp_gui.solve.search.kernels.construct import construct
from sfjssp_gui.solve.search.kernels.records import Array
from sfjssp_gui.solve.search.plans import past_steps


def first_plan(encoding: Encoding, weights: Objectives, random: np.random.Generator) -> Array:
    given, steps = encoding.problem.operations, past_steps(encoding)
    past = {operation for operation, _, _ in steps}
    heads = (next((o for o in job.operations if o not in past), None) for job in encoding.model.jobs)
    waiting = np.array([head for head in heads if head is not None], int)
    waiting = waiting[np.lexsort((-given["work_left"][waiting], given["urgency"][waiting] + given["release"][waiting]))]

    # A minute of one operation's work lengthens the schedule by a share of a minute, and costs energy in full.
    per_minute = (weights.time + weights.intensity) / encoding.resources + 1e-9 * sum(weights)
    recipe = np.zeros(1, records.RECIPE)
    recipe["time"] = random.uniform(0.5, 4) * weights.time / encoding.resources / per_minute
    recipe["load"] = random.uniform(1, 4) * weights.intensity / encoding.resources / per_minute
    recipe["balance"] = weights.intensity / encoding.resources / per_minute
    recipe["energy"] = weights.energy / per_minute
    if given["urgency"].any():
        recipe["urgency"], recipe["energy"] = (
            random.uniform(0, 0.3),
            min(1.0, random.exponential(0.1)) * recipe["energy"],
        )
    else:
        recipe["work_left"] = random.uniform(0, 0.3)
    recipe["noise"] = random.uniform(0, 0.1) * encoding.least_time.mean()

    plan, solution = np.zeros(encoding.size, records.STEP), encoding.new_solution()
    plan[: len(steps)] = steps
    solution.random[0] = random.integers(1, 2**63)
    construct(encoding.problem, solution, recipe, waiting, plan)
    return plan
