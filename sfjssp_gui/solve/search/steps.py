"""Makes the steps of a plan."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from sfjssp_gui.solve.search.kernels.records import STEP, Array


def steps_of(rows: Sequence[tuple[int, int, int]]) -> Array:
    """From each one's operation, mode and choices."""
    steps = np.zeros(len(rows), STEP)
    steps["operation"], steps["mode"], steps["choices"] = np.array(rows, int).reshape(-1, 3).T
    return steps
