"""Random numbers (xorshift64*). Each solution carries its own state, so a run repeats on any thread."""

import math

import numpy as np

from sfjssp_gui.solve.search.kernels.compiler import as_int, inlined
from sfjssp_gui.solve.search.kernels.records import Array


@inlined
def uniform(random: Array) -> float:
    """From 0 up to, but never, 1."""
    state = random[0]
    state ^= state >> np.uint64(12)
    state ^= state << np.uint64(25)
    state ^= state >> np.uint64(27)
    random[0] = state
    return as_int((state * np.uint64(0x2545F4914F6CDD1D)) >> np.uint64(11)) * 2.0**-53


@inlined
def below(random: Array, count: int) -> int:
    return as_int(uniform(random) * count)


@inlined
def exponential(random: Array) -> float:
    return -math.log(1.0 - uniform(random))
