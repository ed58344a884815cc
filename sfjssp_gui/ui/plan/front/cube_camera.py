"""Looks at a box from any side above it, and says where its points, walls and edges then lie on the screen."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

import numpy as np
from numpy.typing import ArrayLike, NDArray

Points = NDArray[np.float64]
# The box reaches from -1 to 1 along each axis, and the last axis is upright.
UP = 2
_STEEPEST = 90.0


@dataclass(frozen=True)
class Camera:
    """In degrees. At first it looks into the corner where all goals are least, and so squarely at the front."""

    turn: float = 218.0
    tilt: float = 24.0

    def moved(self, turn: float, tilt: float) -> Camera:
        return Camera((self.turn + turn) % 360, min(max(self.tilt + tilt, 0.0), _STEEPEST))

    def seen(self, points: ArrayLike) -> Points:
        """For each point, how far it is to the right, down and away. Parallel lines stay so, and can be read off."""
        turn, tilt = math.radians(self.turn), math.radians(self.tilt)
        right = np.array((math.cos(turn), -math.sin(turn), 0))
        ahead, up = np.array((math.sin(turn), math.cos(turn), 0)), np.array((0, 0, 1))
        down, away = -math.sin(tilt) * ahead - math.cos(tilt) * up, math.cos(tilt) * ahead - math.sin(tilt) * up
        return np.asarray(points, float) @ np.array((right, down, away)).T

    def far_side(self, axis: int) -> int:
        """Where the wall across this axis stands behind the points."""
        return 1 if axis != UP and self.seen(np.eye(3)[axis])[2] >= 0 else -1

    def wall(self, axis: int) -> Points:
        return np.insert(np.array(((-1.0, -1), (-1, 1), (1, 1), (1, -1))), axis, self.far_side(axis), axis=1)

    def grid_lines(self, axis: int, place: float) -> Iterator[Points]:
        """On the two walls that run along the axis."""
        for across in set(range(3)) - {axis}:
            ends = np.array(((-1.0,) * 3, (1.0,) * 3))
            ends[:, axis], ends[:, across] = place, self.far_side(across)
            yield ends

    def scale_edge(self, axis: int) -> Points:
        """The middle of the edge that carries the axis's numbers: at the front of the floor, or furthest left."""
        if axis == UP:
            return min((np.array((x, y, 0.0)) for x, y in product((-1, 1), repeat=2)), key=lambda at: self.seen(at)[0])
        middle = np.array((0.0, 0.0, -1.0))
        middle[1 - axis] = -self.far_side(1 - axis)
        return middle
