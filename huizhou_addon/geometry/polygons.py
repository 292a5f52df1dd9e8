"""The polygons and lines in a shape, and their convex faces, which every program fills in the same way."""

import math

import numpy as np
import shapely

from ..arrays import Floats, Shapes
from .overlays import Shape, intersection, parts_of

SLIVER_M2 = 1e-5


def polygons_of(shapes: Shape | Shapes, least_area: float = SLIVER_M2) -> Shapes:
    parts = parts_of(shapes)
    return np.asarray(parts[shapely.area(parts) > least_area])


def lines_of(shape: Shape, least_length: float = 0.0) -> list[shapely.LineString]:
    """Joined end to end where they can be."""
    parts = [part for part in parts_of(shape) if part.geom_type.startswith("Line")]
    merged = shapely.get_parts(shapely.line_merge(shapely.multilinestrings(parts))) if parts else []
    return [line for line in merged if line.length > least_length]


def _trapezoids(polygon: shapely.Polygon) -> Shapes:
    xs, (_, low, _, high) = np.unique(shapely.get_coordinates(polygon)[:, 0]), polygon.bounds
    return polygons_of(intersection(shapely.box(xs[:-1], low, xs[1:], high), polygon))


def outlines(shapes: Shape | Shapes) -> list[Floats]:
    """The corners of each polygon, anticlockwise. Holes are ignored."""
    rings = shapely.get_exterior_ring(polygons_of(shapes))
    if not len(rings):
        return []
    points = np.split(shapely.get_coordinates(rings), np.cumsum(shapely.get_num_coordinates(rings))[:-1])
    return [ring[:-1] if is_ccw else ring[:0:-1] for ring, is_ccw in zip(points, shapely.is_ccw(rings), strict=True)]


def convex_faces(shapes: Shape | Shapes) -> list[Floats]:
    parts = polygons_of(shapes)
    is_convex = shapely.area(shapely.convex_hull(parts)) - shapely.area(parts) < SLIVER_M2
    return outlines(np.concatenate([parts[is_convex], *map(_trapezoids, parts[~is_convex])]))


def cells_of(shape: Shape, size: float) -> Shapes:
    """The parts of a shape in each square of a grid. Halving it first keeps each cut small."""
    if shape.is_empty:
        return np.array([], object)
    left, front, right, back = (
        rounded(bound / size) for rounded, bound in zip((math.floor,) * 2 + (math.ceil,) * 2, shape.bounds, strict=True)
    )
    if right - left <= 1 and back - front <= 1:
        return polygons_of(shape)
    x, y = (left + right) // 2, (front + back) // 2
    is_wide = right - left >= back - front
    halves = (
        [(left, front, x, back), (x, front, right, back)]
        if is_wide
        else [(left, front, right, y), (left, y, right, back)]
    )
    parts = [polygons_of(intersection(shape, shapely.box(*(size * np.array(half))))) for half in halves]
    return np.concatenate(
        [cells_of(shapely.multipolygons(part), size) for part in parts if len(part)] or [np.array([], object)]
    )
