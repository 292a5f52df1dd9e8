"""The ground of one patch, and the houses that stand on it or on a band across it."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np
import shapely

from ..geometry.overlays import intersection
from ..geometry.polygons import outlines
from ..site.model import House
from ..site.outlines import RECTANGLE_M, edges_of, main_direction, pose_and_shape
from ..site.plots import world_point, yards_of
from ..site.rings import UNIT_SQUARE, Point, Ring
from .pieces import Edge, Piece

JOINT_M = 0.002  # round each house, since programs misjudge edges that coincide all but exactly
SQUARING_M = 0.25  # how near a side of its box a corner is, to count as lying on it
MOST_SKEW = math.radians(32)  # of the wall on the lane


@dataclass(frozen=True)
class Lot:
    """Its first edge is on the street. Its length runs along the front of its box, and its width back from that."""

    ring: Ring
    rear_door: Point | None = None  # on the edge that has a lane behind

    @cached_property
    def heading(self) -> float:
        return main_direction(np.array(self.ring))

    @cached_property
    def _front(self) -> Edge:
        """Of its box."""
        cos, sin = math.cos(self.heading), math.sin(self.heading)
        along, front = [x * cos + y * sin for x, y in self.ring], min(y * cos - x * sin for x, y in self.ring)
        left = min(along)
        return Edge(left * cos - front * sin, left * sin + front * cos, cos, sin, max(along) - left, None)

    @cached_property
    def _own(self) -> Ring:
        """Along the front of its box, and back from it."""
        x0, y0, cos, sin = self._front[:4]
        return tuple(((x - x0) * cos + (y - y0) * sin, (y - y0) * cos - (x - x0) * sin) for x, y in self.ring)

    @property
    def length(self) -> float:
        return self._front.length

    @cached_property
    def width(self) -> float:
        return max(y for _, y in self._own)

    @cached_property
    def area(self) -> float:
        return self._area_between(0.0, self.width)

    @property
    def middle(self) -> Point:
        return self._front.point(self.length / 2, -self.width / 2)

    @property
    def is_rectangle(self) -> bool:
        return self.length * self.width - self.area < JOINT_M

    @property
    def setback(self) -> float:
        """Of the wall on the street, from the front of the box."""
        return max(y for _, y in self._own[:2])

    @property
    def faces_its_lane(self) -> bool:
        (x0, y0), (x1, y1) = self.ring[:2]
        return abs(math.remainder(math.atan2(y1 - y0, x1 - x0) - self.heading, math.tau)) <= MOST_SKEW

    def _area_between(self, near: float, far: float) -> float:
        area = 0.0
        for (x0, y0), (x1, y1) in pairwise((*self._own, self._own[0])):
            start, end = min(max(y0, near), far), min(max(y1, near), far)
            area += (end - start) * (x0 + (x1 - x0) * ((start + end) / 2 - y0) / (y1 - y0)) if start != end else 0.0
        return area

    def parts_cleanly(self, depth: float) -> bool:
        """Whether a line across it at this depth leaves just two pieces."""
        return sum((a[1] < depth) != (b[1] < depth) for a, b in pairwise((*self._own, self._own[0]))) == 2

    def fullness(self, near: float, far: float) -> float:
        """The share of the box that the lot takes between two depths."""
        return self._area_between(near, far) / (self.length * (far - near))

    def band(self, near: float, far: float) -> Ring:
        """The part between two depths, or nothing if that is not one piece."""
        parts = outlines(intersection(shapely.Polygon(self._own), shapely.box(-1, near, self.length + 1, far)))
        return tuple(self._front.point(x, -y) for x, y in parts[0].tolist()) if len(parts) == 1 else ()

    def squared(self) -> "Lot":
        """A site file would take a near rectangle for its box, which laps over the neighbours. So it is cut square."""
        missing = self.length * self.width - self.area
        if missing > SQUARING_M * (self.length + self.width) or (
            self.is_rectangle and len(self.ring) == len(UNIT_SQUARE)
        ):
            return self
        if pose_and_shape(self.ring, tolerance=2 * RECTANGLE_M)["outline"] is not None:
            return self
        corners, size = np.array(self._own), np.array([self.length, self.width])
        low = np.where(corners < SQUARING_M, corners, 0.0).max(axis=0)
        high = np.where(corners > size - SQUARING_M, corners, size).min(axis=0)
        square = (low + high) / 2 + (high - low) * UNIT_SQUARE
        return replace(self, ring=tuple(self._front.point(x, -y) for x, y in square.tolist()))


def from_edge_at(ring: Ring, point: Point) -> Ring:
    """Beginning with the edge that lies nearest a point."""
    starts = np.array(ring)
    edges = shapely.linestrings(np.stack([starts, starts + edges_of(starts)], axis=1))
    first = int(shapely.distance(edges, shapely.Point(point)).round(6).argmin())
    return ring[first:] + ring[:first]


def lot_on(piece: Piece, rear: Edge | None) -> Lot:
    ring = piece.moved_in([JOINT_M] * len(piece.edges)).ring
    return Lot(ring, None if rear is None else rear.point(rear.length / 2)).squared()


def with_yards_outside(house: House) -> House:
    """Of a house that takes its whole plot. An outline holds its yards, but a rectangle has them before and behind."""
    front, back = yards_of(house)
    x, y = world_point(house, 0.0, (front - back) / 2)
    width, depth = round(house.width, 4), round(house.depth - front - back, 4)
    return house if house.outline is not None else replace(house, x=x, y=y, width=width, depth=depth)
