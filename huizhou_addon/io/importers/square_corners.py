"""Give a traced outline back its straight walls and square corners."""

import cmath
from itertools import groupby
from typing import Any

import numpy as np
import shapely

from ...arrays import Floats, Ints
from .centre_lines import stations

MOST_CHANGED = 0.22  # of the area; an outline that squaring changes by more is not square
CORNER_SHARE = 0.2  # of a wall at each end, where blur has rounded it


def _walls(quarters: Ints, least: int) -> list[tuple[int, Ints]]:
    """Each run of points that head one way, with its axis. A short run is a corner or a speck."""
    order = np.roll(np.arange(len(quarters)), -int(np.argmax(quarters != np.roll(quarters, 1))))
    runs = [(quarter, list(run)) for quarter, run in groupby(order.tolist(), quarters.__getitem__)]
    joined = [
        (int(axis), [index for _, run in group for index in run])
        for axis, group in groupby((run for run in runs if len(run[1]) >= least), lambda run: run[0] % 2)
    ]
    if len(joined) > 1 and joined[0][0] == joined[-1][0]:
        joined[0] = (joined[0][0], joined.pop()[1] + joined[0][1])
    trims = (int(CORNER_SHARE * len(run)) for _, run in joined)
    return [(axis, np.array(run[trim : len(run) - trim])) for (axis, run), trim in zip(joined, trims, strict=True)]


def _squared_ring(ring: Any, step: float, least_wall: float) -> Floats | None:
    points = stations(ring, step)[0][:-1] @ (1, 1j)
    reach = max(round(least_wall / 2 / step), 2)
    chords = np.roll(points, -reach) - np.roll(points, reach)
    turn = cmath.exp(1j * np.angle((chords**4).sum()) / 4)
    walls = _walls(np.round(np.angle(chords / turn) / (np.pi / 2)).astype(int) % 4, 2 * reach)
    if len(walls) < 4:
        return None
    # Laid end on end, the walls' points make one line, whose slope is what is left of the turn.
    laid = np.concatenate([(points[run] - points[run].mean()) / turn / 1j**axis for axis, run in walls])
    turn *= cmath.exp(0.5j * np.angle((laid**2).sum()))
    own = points / turn
    places = [np.median(own[run].real) if axis else 1j * np.median(own[run].imag) for axis, run in walls]
    corners = (np.array(places) + np.roll(places, 1)) * turn
    return np.column_stack([corners.real, corners.imag])


def squared(polygon: Any, step: float, least_wall: float) -> Any | None:
    """None, if it does not look square-cornered. `step` is a pixel."""
    rings = [_squared_ring(ring, step, least_wall) for ring in shapely.get_rings(polygon)]
    if rings[0] is None:
        return None
    result = shapely.Polygon(rings[0], [ring for ring in rings[1:] if ring is not None])
    most = min(MOST_CHANGED * polygon.area, (step + least_wall / 6) * polygon.length)
    is_near = result.is_valid and result.symmetric_difference(polygon).area <= most
    return result if is_near else None
