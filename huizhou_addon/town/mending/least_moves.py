"""Move a held house out of the way, by the shortest shift that there is. It keeps its shape and its heading."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np
import shapely

from ...arrays import Flags, Floats
from ...geometry.overlays import Shape, difference, union
from ...site.access import DOORSTEP_M
from ...site.model import House
from ...ties import settled
from ..entrances import gate_of
from ..land import plot_shape

FURTHEST_M = 40.0
STEP_M = 0.25
RINGS_AT_ONCE = 8
DIRECTIONS = 48
FINER_M = (0.08, 0.016, 0.003)
CLEARANCE_M = 0.0005  # less than a fill leaves
DETOUR_M = 4.0  # it goes so much further to spare a lane of the fill's


def _rings(corners: Floats, furthest: float) -> Iterator[Floats]:
    """Shifts, the shortest first. Some run along its walls, so that it can slide between two things that it touches."""
    turns, walls = np.arange(DIRECTIONS) * math.tau / DIRECTIONS, np.diff(corners, axis=0)
    walls = walls / np.linalg.norm(walls, axis=1, keepdims=True)
    ways = np.vstack([walls, -walls, np.column_stack([np.cos(turns), np.sin(turns)])])
    radii = np.arange(STEP_M, furthest, STEP_M)
    for first in range(0, len(radii), RINGS_AT_ONCE):
        yield (radii[first : first + RINGS_AT_ONCE, None, None] * ways).reshape(-1, 2)


def _shortest(corners: Floats, is_free: Callable[[Floats], Flags], furthest: float) -> Floats | None:
    best = next((free[0] for shifts in _rings(corners, furthest) if len(free := shifts[is_free(shifts)])), None)
    if best is None:
        return None
    for step in FINER_M:
        back = np.outer(np.arange(-5, 0), best / max(math.hypot(*best), step))
        shifts = best + step * np.vstack([np.mgrid[-5:6, -5:6].reshape(2, -1).T, back])
        free = shifts[is_free(shifts)]
        best = free[settled(np.linalg.norm(free, axis=1)).argmin()]
    return np.asarray(best)


def moved_clear(house: House, barred: Shape, solid: Shape, lanes: Shape, boundary: Shape) -> House | None:
    """Off what is `barred`, inside any boundary, and with its door clear of what is `solid`. None if it cannot be."""
    corners = shapely.get_coordinates(plot_shape(house).exterior)
    door = gate_of(house, DOORSTEP_M)[1][0] if house.is_finished else None
    near = plot_shape(house).envelope.buffer(2 * FURTHEST_M, join_style="mitre")
    barred = union([barred, solid, *([] if boundary.is_empty else [difference(near, boundary)])])
    solid = solid.buffer(DOORSTEP_M)

    def search(shape: Shape, furthest: float) -> Floats | None:
        shape = shape.buffer(CLEARANCE_M, join_style="mitre")
        shapely.prepare([shape, solid])

        def is_free(shifts: Floats) -> Flags:
            free: Flags = ~shapely.intersects(shape, shapely.polygons(corners + shifts[:, None]))
            return free if door is None else free & ~shapely.contains_xy(solid, *(door + shifts).T)

        return _shortest(corners, is_free, furthest)

    if (least := search(barred, FURTHEST_M)) is None:
        return None
    sparing = search(union([barred, lanes]), math.hypot(*least) + DETOUR_M)
    dx, dy = (least if sparing is None else sparing).tolist()
    return replace(house, x=house.x + dx, y=house.y + dy)
