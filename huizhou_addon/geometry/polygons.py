"""Cut a polygon of any shape into convex faces, which every program fills in the same way."""

import math
from typing import Any

import numpy as np
import shapely

from ..arrays import Floats, Shapes

SLIVER_M2 = 1e-5


def _polygons(shapes: Shapes) -> Shapes:
    parts = shapely.get_parts(shapely.get_parts(shapes))
    found: Shapes = parts[
        (shapely.get_type_id(parts) == shapely.GeometryType.POLYGON) & (shapely.area(parts) > SLIVER_M2)
    ]
    return found


def _trapezoids(polygon: Any) -> Shapes:
    xs, (_, low, _, high) = np.unique(shapely.get_coordinates(polygon)[:, 0]), polygon.bounds
    return _polygons(shapely.intersection(shapely.box(xs[:-1], low, xs[1:], high), polygon))


def outlines(shapes: Shapes) -> list[Floats]:
    """The corners of each polygon, anticlockwise. Holes are ignored."""
    rings = shapely.get_exterior_ring(_polygons(shapes))
    if not len(rings):
        return []
    points = np.split(shapely.get_coordinates(rings), np.cumsum(shapely.get_num_coordinates(rings))[:-1])
    return [ring[:-1] if is_ccw else ring[:0:-1] for ring, is_ccw in zip(points, shapely.is_ccw(rings), strict=True)]


def convex_faces(shapes: Shapes) -> list[Floats]:
    parts = _polygons(shapes)
    is_convex = shapely.area(shapely.convex_hull(parts)) - shapely.area(parts) < SLIVER_M2
    return outlines(np.concatenate([parts[is_convex], *map(_trapezoids, parts[~is_convex])]))


def cells_of(shape: Any, size: float) -> Shapes:
    """The parts of a shape in each square of a grid. Halving it first keeps each cut small."""
    if shape.is_empty:
        return np.array([], object)
    left, front, right, back = (
        rounded(bound / size) for rounded, bound in zip((math.floor,) * 2 + (math.ceil,) * 2, shape.bounds, strict=True)
    )
    if right - left <= 1 and back - front <= 1:
        return _polygons(np.array([shape]))
    x, y = (left + right) // 2, (front + back) // 2
    is_wide = right - left >= back - front
    halves = (
        [(left, front, x, back), (x, front, right, back)]
        if is_wide
        else [(left, front, right, y), (left, y, right, back)]
    )
    parts = [_polygons(np.array([shape.intersection(shapely.box(*(size * np.array(half))))])) for half in halves]
    return np.concatenate(
        [cells_of(shapely.multipolygons(part), size) for part in parts if len(part)] or [np.array([], object)]
    )
