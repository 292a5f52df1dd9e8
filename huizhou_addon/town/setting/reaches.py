"""How high drawn water lies. A pond is level, and a stream on a slope falls from reach to reach."""

from collections.abc import Callable

import numpy as np
import shapely

from ...arrays import Floats
from ...geometry.overlays import Shape
from ...geometry.polygons import cells_of, polygons_of
from ...ties import settled, settled_order
from ..streams import is_stream, tips_of

Reach = tuple[Shape, float]  # a stretch of level water, with its height
WATER_M = -0.4  # from the ground to a pond
STREAM_M = -1.0  # and to a stream, where the ground is dug for it
FREEBOARD_M = 0.04  # where the ground is not dug, water must lie above it
SHORE_M = 0.3
LEVEL_STREAM_M = 0.6  # on land with more relief than this, a stream has weirs
REACH_M = 9.0
WEIR_M = 0.3
SOUNDING_M = 1.0
MOST_SOUNDINGS = 60  # each way


def soundings(shape: Shape, heights: Callable[[Floats], Floats]) -> Floats:
    """The ground's height along a shape's edge and across it."""
    left, front, right, back = shape.bounds
    spacing = max(SOUNDING_M, max(right - left, back - front) / MOST_SOUNDINGS)
    x, y = (grid.ravel() for grid in np.meshgrid(np.arange(left, right, spacing), np.arange(front, back, spacing)))
    inside = np.column_stack([x, y])[shapely.contains_xy(shape, x, y)]
    return heights(np.vstack([shapely.get_coordinates(shape.segmentize(spacing)), inside]))


def _downhill(body: Shape, heights: Callable[[Floats], Floats]) -> list[Reach]:
    source, mouth = tips_of(body)[settled_order(-heights(tips_of(body)))]
    cells = cells_of(body, REACH_M)
    cells = cells[settled_order(shapely.get_coordinates(shapely.centroid(cells)) @ (mouth - source))]
    banks = np.array([heights(shapely.get_coordinates(cell)).min() for cell in cells])
    levels = np.minimum.accumulate(WEIR_M * np.round(settled(banks + STREAM_M) / WEIR_M))
    return list(zip(cells, levels.tolist(), strict=True))


def _lying_on(reach: Shape, heights: Callable[[Floats], Floats], lowest_shore: float) -> Reach:
    bed = reach.buffer(-SHORE_M)
    highest = soundings(reach if bed.is_empty else bed, heights).max() + FREEBOARD_M
    return reach, float(max(highest, lowest_shore - SHORE_M))


def reaches_of(water: Shape, heights: Callable[[Floats], Floats] | None, *, is_dug: bool) -> list[Reach]:
    """With no `heights`, on level ground."""
    found: list[Reach] = []
    for body in polygons_of(water):
        depth = STREAM_M if is_dug and is_stream(body) else WATER_M
        if heights is None:
            found.append((body, depth))
            continue
        shore = heights(shapely.get_coordinates(body.segmentize(SOUNDING_M)))
        falls = is_stream(body) and np.ptp(shore) > LEVEL_STREAM_M
        if is_dug:
            found += _downhill(body, heights) if falls else [(body, float(shore.min()) + depth)]
        else:
            found += [_lying_on(cell, heights, shore.min()) for cell in (cells_of(body, REACH_M) if falls else [body])]
    return found


def level_at(reaches: list[Reach], x: float, y: float) -> float:
    if len(reaches) == 1:
        return reaches[0][1]
    distances = shapely.distance(np.array([reach for reach, _ in reaches], object), shapely.Point(x, y))
    return reaches[int(settled(distances).argmin())][1]
