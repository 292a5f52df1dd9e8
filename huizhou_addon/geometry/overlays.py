"""Intersection, difference and union of plan shapes, which do not fail on awkward ones.

GEOS gives up on a shape that crosses itself, and on some collections of areas with stray lines. Its own results can be
either, where edges all but coincide. So a result here is all of one dimension, and an overlay that fails is done again
on mended shapes with snap rounding, which always succeeds.
"""

from collections.abc import Callable, Iterable
from typing import TypeAlias

import numpy as np
import shapely
from shapely.errors import GEOSException
from shapely.geometry.base import BaseGeometry

from ..arrays import Shapes

Shape: TypeAlias = BaseGeometry

GRID_M = 1e-6
_GATHER = (shapely.multipoints, shapely.multilinestrings, shapely.multipolygons)  # by dimension


def parts_of(shapes: Shape | Shapes) -> Shapes:
    """Single points, lines and polygons, out of any collections."""
    parts = shapely.get_parts(shapely.get_parts(shapes))
    return np.asarray(parts[~shapely.is_empty(parts)])


def _uniform(shape: Shape) -> Shape:
    """Without the lines and points that are left where two areas only touch."""
    if shape.geom_type != "GeometryCollection" or not len(parts := parts_of(shape)):
        return shape
    dimensions = shapely.get_dimensions(parts)
    return _GATHER[dimensions.max()](parts[dimensions == dimensions.max()])


def _mended(shapes: Shape | Shapes) -> Shape:
    whole = _uniform(shapely.GeometryCollection(list(parts_of(shapely.make_valid(parts_of(shapes))))))
    return _uniform(shapely.union_all(parts_of(whole), grid_size=GRID_M))


def _overlay(operation: Callable[..., Shape], first: Shape | Shapes, second: Shape | Shapes) -> Shape:
    try:
        result = operation(first, second)
    except GEOSException:
        result = np.frompyfunc(lambda a, b: operation(_mended(a), _mended(b), grid_size=GRID_M), 2, 1)(first, second)
    if not isinstance(result, np.ndarray):
        return _uniform(result)
    for index in np.flatnonzero(shapely.get_type_id(result) == shapely.GeometryType.GEOMETRYCOLLECTION):
        result[index] = _uniform(result[index])
    return result


def intersection(first: Shape | Shapes, second: Shape | Shapes) -> Shape:
    """Arrays give an array, pair by pair, as in shapely."""
    return _overlay(shapely.intersection, first, second)


def difference(first: Shape | Shapes, *others: Shape | Shapes) -> Shape:
    for other in others:
        first = _overlay(shapely.difference, first, other)
    return first


def union(shapes: Iterable[Shape]) -> Shape:
    given = np.array(list(shapes), dtype=object)
    try:
        return _uniform(shapely.union_all(given))
    except GEOSException:
        return _mended(given)
