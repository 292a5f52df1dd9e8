"""Drawn rings as the footprints of houses."""

import math

import numpy as np
import shapely

from ...arrays import Floats
from ..model import House, Key, naming
from ..outlines import corner_count, edges_of, house_on, simplified
from ..rings import MAX_CORNERS, Ring, as_ring
from .loops import CrossingError, crossings

IN_LINE_M = 1e-3  # a corner this close to the line between its neighbours is none
FACING = math.radians(45)


def nested(rings: list[Floats]) -> list[list[Floats]]:
    """Each outline with its courts. A ring inside a court is an outline again."""
    groups: list[tuple[int, list[Floats]]] = []
    for number, ring in sorted(enumerate(rings), key=lambda pair: -shapely.Polygon(pair[1]).area):
        inner = shapely.Polygon(ring)
        around = next((g for _, g in groups if shapely.Polygon(g[0], g[1:]).contains_properly(inner)), None)
        if around is None:
            groups.append((number, [ring]))
        else:
            around.append(ring)
    return [group for _, group in sorted(groups, key=lambda pair: pair[0])]


def fronted(ring: Floats, heading: float) -> Floats:
    """Anticlockwise, from the longest wall that is the front of a house with about this heading."""
    ring = ring if shapely.LinearRing(ring).is_ccw else ring[::-1]
    edges = edges_of(ring[:, :2])
    lengths, along = np.linalg.norm(edges, axis=1), edges @ (math.cos(heading), math.sin(heading))
    is_facing = along >= lengths * math.cos(FACING)
    return np.roll(ring, -int(np.argmax(along * is_facing if is_facing.any() else along)), axis=0)


def _kept(ring: Floats, simple: shapely.LinearRing) -> Ring:
    """The corners that are left of a ring, in its own order, since its first wall is the front."""
    left = set(simple.coords)
    return tuple(corner for corner in as_ring(ring) if corner in left)


def drawn_house(key: Key, rings: list[Floats], *, tremor: float = 0.0) -> tuple[House, list[str]]:
    """On an outline and its courts, with what the user must be told. Details under `tremor` are smoothed away."""
    outline, *courts = (ring[:, :2] for ring in rings)
    whole = shapely.Polygon(outline, courts)
    if not whole.is_valid and len(places := crossings(outline, *courts)):
        with naming(f"house {key!r}"):
            raise CrossingError(places)
    whole = whole.simplify(IN_LINE_M)
    smooth = whole.simplify(tremor) if tremor else whole
    simple, notes = simplified(smooth), []
    before, after = corner_count(whole), corner_count(simple)
    if corner_count(smooth) > MAX_CORNERS:
        notes.append(f"simplified from {before} to {after} corners; the most is {MAX_CORNERS}")
    elif after < before:
        notes.append(f"smoothed from {before} points to {after} corners")
    if lost := len(courts) - len(simple.interiors):
        notes.append(f"the smallest courts were filled in: {lost}")
    return house_on(key, _kept(outline, simple.exterior), [as_ring(c.coords[:-1]) for c in simple.interiors]), notes
