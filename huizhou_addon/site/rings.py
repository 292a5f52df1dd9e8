"""Rings of corners, and the checks that every one of them must pass."""

from functools import lru_cache

import shapely

from ..errors import InputError

Point = tuple[float, float]
Ring = tuple[Point, ...]

MIN_AREA_M2 = 1e-6
MAX_COORDINATE_M = 1e8
MAX_CORNERS = 64  # of a house's outline with its courts
UNIT_SQUARE: Ring = ((-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5))
UNIT_DECIMALS = 8


def check_points(points: Ring) -> None:
    if not all(abs(value) <= MAX_COORDINATE_M for point in points for value in point):
        raise InputError("a coordinate is NaN, infinite or off the Earth")


def checked_polygon(outline: Ring, holes: tuple[Ring, ...] = ()) -> shapely.Polygon:
    for ring in (outline, *holes):
        check_points(ring)
        if len(set(ring)) < 3:
            raise InputError("the outline has zero area (fewer than three corners)")
    polygon = shapely.Polygon(outline, holes)
    if polygon.convex_hull.area < MIN_AREA_M2:
        raise InputError("the outline has zero area")
    if not polygon.is_valid:
        raise InputError("the outline crosses itself")
    return polygon


def as_ring(points: object) -> Ring:
    """Of any sequence of pairs of numbers, such as JSON's lists."""
    try:
        return tuple((float(x), float(y)) for x, y in points)  # type: ignore[attr-defined]
    except (TypeError, ValueError):
        raise InputError("each of its points must be a list, [x, y]") from None


def tidied(ring: Ring, *, is_anticlockwise: bool = True) -> tuple[Ring, list[int]]:
    """Without repeated corners, and running one way from the same first edge. Also each edge's number in `ring`."""
    starts = [k for k, point in enumerate(ring) if point != ring[(k + 1) % len(ring)]]
    corners = [ring[k] for k in starts]
    if shapely.LinearRing(corners).is_ccw == is_anticlockwise:
        return tuple(corners), starts
    return (corners[1], corners[0], *corners[:1:-1]), [starts[0], *starts[:0:-1]]


@lru_cache(maxsize=4096)
def in_unit_square(outline: Ring, courts: tuple[Ring, ...]) -> tuple[Ring | None, tuple[Ring, ...], list[int]]:
    """A house's outline and courts, stretched to the square of side 1 round the origin. That square itself is None."""
    left, front, right, back = checked_polygon(outline, courts).bounds
    middle, size = ((left + right) / 2, (front + back) / 2), (right - left, back - front)

    def stretched(ring: Ring) -> Ring:
        return tuple(
            (round((x - middle[0]) / size[0], UNIT_DECIMALS), round((y - middle[1]) / size[1], UNIT_DECIMALS))
            for x, y in ring
        )

    ring, numbers = tidied(stretched(outline))
    holes = tuple(tidied(stretched(court), is_anticlockwise=False)[0] for court in courts)
    if (count := sum(map(len, (ring, *holes)))) > MAX_CORNERS:
        raise InputError(f"the outline has {count} corners; the most is {MAX_CORNERS}")
    if set(ring) == set(UNIT_SQUARE):
        return UNIT_SQUARE if holes else None, holes, numbers
    return ring, holes, numbers
