"""Move, add and remove the corners of a house, with its door staying on its wall.

Rings are as `site_rings` gives them: the outline and then the courts. Wall k runs from corner k to the next.
"""

import math
from dataclasses import dataclass, replace

import numpy as np
import shapely

from ..arrays import Floats
from ..errors import InputError
from .carried_edits import edge_like, with_edits_kept_in_place
from .features import SIDES
from .model import House
from .outlines import QUARTER, door_edge_of, edges_of, has_sides, reshaped, side_of_edge, site_rings
from .rings import as_ring, check_points, tidied
from .strokes.loops import CrossingError, crossings

LEAST_SLIDING_SINE = 0.35  # a wall's end slides along the next wall, unless they are more nearly in line than this


@dataclass(frozen=True)
class Spot:
    """A corner, or the wall that starts at it."""

    ring: int
    index: int


@dataclass(frozen=True)
class Draft:
    """An outline being changed, which may not be sound."""

    rings: list[Floats]
    door: int  # its wall

    @classmethod
    def of(cls, house: House) -> "Draft":
        return cls(site_rings(house), door_edge_of(house))

    def wall(self, spot: Spot) -> Floats:
        ring = self.rings[spot.ring]
        return np.asarray(ring[[spot.index, (spot.index + 1) % len(ring)]])

    def _with_ring(self, number: int, ring: Floats, door: int | None = None) -> "Draft":
        rings = [ring if k == number else other for k, other in enumerate(self.rings)]
        return Draft(rings, self.door if door is None or number else door)

    def corner_moved(self, spot: Spot, place: Floats) -> "Draft":
        ring = self.rings[spot.ring].copy()
        ring[spot.index] = place
        return self._with_ring(spot.ring, ring)

    def wall_moved(self, spot: Spot, through: Floats) -> "Draft":
        """It stays parallel, and the walls at its ends keep their lines."""
        ring, edges = self.rings[spot.ring].copy(), edges_of(self.rings[spot.ring])
        directions = edges / np.linalg.norm(edges, axis=1, keepdims=True)
        normal, following = directions[spot.index, ::-1] * (1, -1), (spot.index + 1) % len(ring)
        travel = (through - ring[spot.index]) @ normal
        for corner, rail in ((spot.index, directions[spot.index - 1]), (following, directions[following])):
            sine = rail @ normal
            ring[corner] += travel * (rail / sine if abs(sine) > LEAST_SLIDING_SINE else normal)
        return self._with_ring(spot.ring, ring)

    def corner_added(self, spot: Spot, place: Floats) -> "Draft":
        """On this wall. If it is the door's, the door keeps the longer part."""
        start, end = self.wall(spot)
        is_on_second = self.door == spot.index and math.dist(place, end) > math.dist(place, start)
        ring = np.insert(self.rings[spot.ring], spot.index + 1, place, axis=0)
        return self._with_ring(spot.ring, ring, self.door + (self.door > spot.index or is_on_second))

    def corner_removed(self, spot: Spot) -> "Draft":
        """A court goes with the third last of its corners."""
        ring = np.delete(self.rings[spot.ring], spot.index, axis=0)
        if len(ring) >= 3:
            return self._with_ring(spot.ring, ring, (self.door - (self.door >= spot.index)) % len(ring))
        if not spot.ring:
            raise InputError("a house needs at least three corners")
        return Draft([other for k, other in enumerate(self.rings) if k != spot.ring], self.door)

    def house(self, house: House) -> House:
        """That house on this outline."""
        return on_rings(house, self.rings, self.wall(Spot(0, self.door)))


def _from_the_front(ring: Floats, heading: float) -> Floats:
    """Four walls go by the names of the sides, so the first must be the front."""
    ring = np.array(tidied(as_ring(ring))[0])
    if len(ring) != len(SIDES):
        return ring
    dx, dy = edges_of(ring).T
    off_side = np.arctan2(dy, dx) - heading - QUARTER * np.arange(len(SIDES))
    return np.roll(ring, -max(range(len(SIDES)), key=lambda k: np.cos(off_side + k * QUARTER).sum()), axis=0)


def _with_door_on(changed: House, edge: int, pinned: tuple[str, ...]) -> House:
    features = {**changed.features, "door_side": side_of_edge(changed, edge)}
    if not has_sides(changed):
        return replace(changed, features=features, door_edge=edge, pinned=pinned)
    pinned = tuple(dict.fromkeys("door_side" if name == "door_edge" else name for name in pinned))
    return replace(changed, features=features, pinned=pinned)


def _check(rings: list[Floats]) -> None:
    for ring in map(as_ring, rings):
        check_points(ring)
        if len(set(ring)) < 3:
            raise InputError("a house needs at least three corners")
    if not shapely.Polygon(rings[0], rings[1:]).is_valid:
        if len(places := crossings(*rings)):
            raise CrossingError(places)
        if len(rings) > 1:
            raise InputError("a court must lie inside the outline, and outside other courts")


def on_rings(house: House, rings: list[Floats], door_wall: Floats | None = None) -> House:
    """The house on another outline. Its door goes to the wall most like `door_wall`, by default the one it is on."""
    _check(rings)
    changed = reshaped(house, as_ring(_from_the_front(rings[0], house.heading)), [as_ring(r) for r in rings[1:]])
    changed = with_edits_kept_in_place(house, site_rings(house)[0], changed, site_rings(changed)[0])
    if "door_side" not in house.features and house.door_edge is None:
        return changed
    if door_wall is None:
        door_wall = Draft.of(house).wall(Spot(0, door_edge_of(house)))
    edge = edge_like(site_rings(changed)[0], door_wall.mean(axis=0), door_wall[1] - door_wall[0])
    return _with_door_on(changed, edge, house.pinned)
