"""Cut an outline into the few convex pieces that the layout kernel compares.

Corners are whole numbers of hundredths of a millimetre, so that every system makes the same cuts.
"""

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import shapely

from ..arrays import Floats
from ..geometry.overlays import intersection
from ..ties import OFF_CENTRE
from .layout_records import PIECE_CORNERS

STEPS_PER_M = 100_000
NEARLY_STRAIGHT = 0.01  # a sine

Corner = tuple[int, int]


def _turn(a: Corner, b: Corner, c: Corner) -> int:
    """Positive to the left."""
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])


def _length(a: Corner, b: Corner) -> float:
    return math.sqrt((b[0] - a[0]) ** 2 + (b[1] - a[1]) ** 2)


def _hull(ring: list[Corner]) -> list[Corner]:
    def chain(points: list[Corner]) -> list[Corner]:
        kept: list[Corner] = []
        for point in points:
            while len(kept) > 1 and _turn(kept[-2], kept[-1], point) <= 0:
                kept.pop()
            kept.append(point)
        return kept[:-1]

    return chain(sorted(ring)) + chain(sorted(ring, reverse=True))


def _notches(ring: list[Corner], hull: list[Corner]) -> Iterator[tuple[float, int]]:
    """Each corner that turns inwards: how deep it lies under the hull's edge that bridges it, and its place."""
    place, count = ring.index(hull[0]), len(ring)
    for start, end in zip(hull, [*hull[1:], hull[0]], strict=True):
        while ring[place := (place + 1) % count] != end:
            if _turn(ring[place - 1], ring[place], ring[(place + 1) % count]) < 0:
                yield _turn(start, end, ring[place]) / _length(start, end), place


def _bends(ring: list[Corner], place: int, target: Corner) -> tuple[float, float]:
    """The sines of the two angles into which a cut from this corner parts it."""
    before, here, after = ring[place - 1], ring[place], ring[(place + 1) % len(ring)]
    reach = _length(here, target)
    return (
        _turn(here, after, target) / (reach * _length(here, after)),
        _turn(before, here, target) / (reach * _length(before, here)),
    )


def _is_inside(ring: list[Corner], first: int, second: int) -> bool:
    """Whether a cut from the notch `first` stays within the ring, and meets it only at its ends."""
    a, b = ring[first], ring[second]
    for c, d in zip(ring, [*ring[1:], ring[0]], strict=True):
        if c not in (a, b) and _turn(a, b, c) == 0 and min(a, b) < c < max(a, b):
            return False
        if _turn(a, b, c) * _turn(a, b, d) < 0 and _turn(c, d, a) * _turn(c, d, b) < 0:
            return False
    return max(_bends(ring, first, b)) > 0


def _cut_from(ring: list[Corner], notch: int) -> int | None:
    """The shortest of the cuts that leave the fewest notches."""

    def rank(place: int) -> tuple[bool, bool, float]:
        is_notch = _turn(ring[place - 1], ring[place], ring[(place + 1) % len(ring)]) < 0
        return (
            min(_bends(ring, notch, ring[place])) < -NEARLY_STRAIGHT,
            not is_notch or min(_bends(ring, place, ring[notch])) < -NEARLY_STRAIGHT,
            _length(ring[notch], ring[place]),
        )

    places = [(notch + step) % len(ring) for step in range(2, len(ring) - 1)]
    ranked = sorted((place for place in places if ring[place] != ring[notch]), key=rank)
    return next((place for place in ranked if _is_inside(ring, notch, place)), None)


def _pieces(ring: list[Corner], slack: float) -> Iterator[list[Corner]]:
    hull = _hull(ring)
    if len(hull) < 3:
        return
    depth, notch = max(_notches(ring, hull), default=(0.0, 0))
    cut = _cut_from(ring, notch) if depth > slack else None
    if cut is None and len(hull) <= PIECE_CORNERS:
        yield hull
        return
    ring, (low, high) = (hull, (0, len(hull) // 2)) if cut is None else (ring, sorted((notch, cut)))
    yield from _pieces(ring[low : high + 1], slack)
    yield from _pieces(ring[high:] + ring[: low + 1], slack)


def _without_courts(polygon: shapely.Polygon) -> Iterator[shapely.Polygon]:
    """Cut through each court."""
    if not polygon.interiors:
        yield polygon
        return
    west, south, east, north = polygon.bounds
    low, _, high, _ = polygon.interiors[0].bounds
    middle = low + OFF_CENTRE * (high - low)
    for half in (
        shapely.box(west - 1, south - 1, middle, north + 1),
        shapely.box(middle, south - 1, east + 1, north + 1),
    ):
        for part in shapely.get_parts(intersection(polygon, half)):
            if part.area > 0:
                yield from _without_courts(part)


def convex_pieces(polygon: shapely.Polygon, slack: float) -> list[Floats]:
    """Anticlockwise rings that cover the polygon. A notch no deeper than `slack` metres is filled."""
    found = []
    for part in _without_courts(polygon):
        points = shapely.get_coordinates(part)[:: 1 if part.exterior.is_ccw else -1]
        steps = [(x, y) for x, y in np.floor(points * STEPS_PER_M + OFF_CENTRE).astype(np.int64).tolist()]
        ring = [corner for corner, following in pairwise(steps) if corner != following]
        found += [np.array(piece) / STEPS_PER_M for piece in _pieces(ring, slack * STEPS_PER_M)]
    return found
