"""Hills as running water leaves them: the more land a place drains, the gentler it is, so gullies branch between spurs.

The grid is one of rings round the village. Its cells grow with their distance, so each fills as much of a view.
"""

import math

import numpy as np

from ..arrays import Flags, Floats, Ints
from .noise import luck

ROUNDS = 9
GULLY_M2 = 1400.0  # a slope that drains more than this is cut into
GULLY_CELLS = 3.0
GENTLEST = 0.05  # of a river's slope, as a share of a hillside's
_WAYS = [(out, round_) for out in (-1, 0, 1) for round_ in (-1, 0, 1) if out or round_]
_LENGTHS = np.array([math.sqrt(out**2 + round_**2) for out, round_ in _WAYS])


def _neighbours(rings: int, spokes: int) -> Ints:
    ring, spoke = np.indices((rings, spokes)).reshape(2, -1)
    return np.column_stack(
        [(ring + out).clip(0, rings - 1) * spokes + (spoke + round_) % spokes for out, round_ in _WAYS]
    )


def _leaps(receivers: Ints) -> list[Ints]:
    """Where water is after 1, 2, 4 and more steps. The last cell stands for the sea, which it reaches in the end."""
    leaps, sea = [receivers], len(receivers) - 1
    while (leaps[-1] != sea).any():
        leaps.append(leaps[-1].take(leaps[-1]))
    return leaps[:-1]


def eroded(start: Floats, is_floor: Flags, cells: Floats, steepness: Floats, seed: int) -> Floats:
    """Heights above the floor, by ring and spoke. Water first runs down `start`. `cells` are their sizes."""
    neighbours, count = _neighbours(*start.shape), start.size
    every, size, steep, is_hill = np.arange(count), cells.ravel(), steepness.ravel(), ~is_floor.ravel()
    # Left to itself, water would run along the grid.
    whims = luck(np.indices(neighbours.shape).reshape(2, -1).T, seed, "runnels").reshape(neighbours.shape)
    weights, threshold = (0.3 + whims) / _LENGTHS, np.maximum(GULLY_M2, GULLY_CELLS * size**2)
    heights = np.where(is_hill, start.ravel(), 0.0)
    for _ in range(ROUNDS):
        way = ((heights[:, None] - heights.take(neighbours)) * weights).argmax(axis=1)
        below = neighbours[every, way]
        flows = is_hill & (heights.take(below) < heights)
        leaps, drained = _leaps(np.append(np.where(flows, below, count), count)), np.append(size**2, 0.0)
        for leap in leaps:
            drained += np.bincount(leap, drained, count + 1)
        slopes = steep * np.sqrt(threshold / drained[:-1]).clip(GENTLEST, 1.0)
        climbed = np.append(np.where(flows, slopes * size * _LENGTHS[way], heights), 0.0)
        for leap in leaps:
            climbed += climbed.take(leap)
        heights = (heights + climbed[:-1]) / 2
    return heights.reshape(start.shape)
