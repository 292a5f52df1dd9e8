"""One height field for the village and the land round it: square grids inside one another, each twice as coarse."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import pairwise

import numpy as np

from ..arrays import Floats
from ..geometry.height_grid import HeightGrid
from .rasters import points_of, sampled
from .relief import HORIZON_M

FINEST_M = 2.0
HALF_CELLS, MORE_CELLS = 60, 8  # from the middle of the finest grid to its edge, and how many more each next has
MOST_HALF_CELLS = 160
MARGIN_M = 30.0


@dataclass(frozen=True)
class Heightfield:
    grids: tuple[HeightGrid, ...]  # the finest first

    def at(self, points: Floats) -> Floats:
        places = np.reshape(points, (-1, 2))
        (x, y), (left, front, right, back) = places.T, self.grids[0].bounds
        out = np.maximum(np.abs(x - (left + right) / 2), np.abs(y - (front + back) / 2))
        which = np.searchsorted([(grid.bounds[2] - grid.x) / 2 for grid in self.grids[:-1]], out)
        heights = np.empty(len(places))
        for number in np.flatnonzero(np.bincount(which)):
            own = np.flatnonzero(which == number)
            heights[own] = self.grids[number].at(places.take(own, axis=0))
        return heights

    def gradients(self, points: Floats, step: float = 4.0) -> Floats:
        rises = [self.at(points + way) - self.at(points - way) for way in step * np.eye(2)]
        return np.asarray(np.column_stack(rises) / (2 * step))


def heightfield_of(heights: Callable[[float, Floats], Floats], centre: Floats, radius: float) -> Heightfield:
    """`heights` takes the size of a grid's cells, and its points. The finest grid holds all within `radius`."""
    cell = FINEST_M * 2 ** max(0, math.ceil(math.log2((radius + MARGIN_M) / (FINEST_M * MOST_HALF_CELLS))))
    half, grids = max(HALF_CELLS, 2 * math.ceil((radius + MARGIN_M) / cell / 2)), list[HeightGrid]()
    while not grids or grids[-1].bounds[2] - centre[0] < HORIZON_M:
        grids.append(sampled(partial(heights, cell), centre, half, cell))
        cell, half = 2 * cell, max(HALF_CELLS + MORE_CELLS * len(grids), 2 * (half // 4 + MORE_CELLS))
    for fine, coarse in reversed(list(pairwise(grids))):
        # Where two meet, the finer takes the other's heights, so that no crack opens.
        is_edge = np.pad(np.zeros(np.subtract(fine.heights.shape, 2), bool), 1, constant_values=True)
        fine.heights[is_edge] = coarse.at(points_of(fine)[is_edge.ravel()])
    return Heightfield(tuple(grids))
