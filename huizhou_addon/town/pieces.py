"""A piece of land as a short ring of corners that knows which edges lie on a lane, and the straight cuts across it.

A fill weighs thousands of cuts, so this is plain arithmetic and not shapely.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

from ..site.model import Road
from ..site.rings import Point, Ring

SAME_M = 1e-6
SNAP_M = 1.3  # a cut that would end this near a corner ends on it
SNAP_SHARE = 0.12  # of the cut's length, so that it is never turned far off square


class Edge(NamedTuple):
    x: float
    y: float
    dx: float  # with dy, a unit vector
    dy: float
    length: float
    lane: Road | None

    @property
    def heading(self) -> float:
        return math.atan2(self.dy, self.dx)

    def point(self, along: float, outward: float = 0.0) -> Point:
        return self.x + along * self.dx + outward * self.dy, self.y + along * self.dy - outward * self.dx

    def turn_from(self, before: "Edge") -> float:
        """To the left, so it is positive at a corner that juts out."""
        return math.atan2(before.dx * self.dy - before.dy * self.dx, before.dx * self.dx + before.dy * self.dy)


def _edge(start: Point, end: Point, lane: Road | None) -> Edge:
    length = math.dist(start, end) or SAME_M
    return Edge(*start, (end[0] - start[0]) / length, (end[1] - start[1]) / length, length, lane)


class Piece:
    """Its edges run anticlockwise, so the land is on their left."""

    def __init__(self, edges: Sequence[Edge]) -> None:
        self.edges = [edge for edge in edges if edge.length > SAME_M]
        self.area = sum((e.x * e.dy - e.y * e.dx) * e.length for e in self.edges) / 2

    @classmethod
    def on(cls, ring: Sequence[Point], lanes: Sequence[Road | None]) -> "Piece":
        return cls([_edge(ring[k], ring[(k + 1) % len(ring)], lane) for k, lane in enumerate(lanes)])

    @property
    def ring(self) -> Ring:
        return tuple((edge.x, edge.y) for edge in self.edges)

    def starting_at(self, index: int) -> "Piece":
        return Piece(self.edges[index:] + self.edges[:index])

    def turns(self) -> list[float]:
        """At the start of each edge."""
        return [edge.turn_from(self.edges[k - 1]) for k, edge in enumerate(self.edges)]

    def extents(self, front: Edge) -> tuple[float, float]:
        """Along an edge, and back from it."""
        along = [e.x * front.dx + e.y * front.dy for e in self.edges]
        back = [e.y * front.dx - e.x * front.dy for e in self.edges]
        return max(along) - min(along), max(back) - min(back)

    def _hit(self, x: float, y: float, dx: float, dy: float) -> tuple[float, int, float] | None:
        """Where a ray from the rim first leaves the land: how far it has gone, the edge, and how far along that."""
        nearest = None
        for index, e in enumerate(self.edges):
            if (outward := dx * e.dy - dy * e.dx) > SAME_M:
                reach = ((e.x - x) * e.dy - (e.y - y) * e.dx) / outward
                along = ((e.x - x) * dy - (e.y - y) * dx) / outward
                if reach > -SAME_M and -SAME_M <= along <= e.length + SAME_M and (not nearest or reach < nearest[0]):
                    nearest = (reach, index, along)
        return nearest if nearest and nearest[0] > SAME_M else None

    def cut(self, index: int, along: float, dx: float, dy: float) -> tuple["Piece", "Piece", float] | None:
        """From a place on an edge, straight across in a direction. The two parts, and the length of the cut."""
        first = self.edges[index]
        start = first.point(along)
        if (hit := self._hit(*start, dx, dy)) is None:
            return None
        reach, other, at = hit
        for corner in (0.0, self.edges[other].length):
            if SAME_M < abs(at - corner) < min(SNAP_M, SNAP_SHARE * reach):
                aim = _edge(start, self.edges[other].point(corner), None)
                if (seen := self._hit(*aim[:4])) and seen[0] > aim.length - SAME_M:
                    at = corner
        last, count = self.edges[other], len(self.edges)
        end, around, step = last.point(at), self.edges[index:] + self.edges[:index], (other - index) % count
        right = [Edge(*start, first.dx, first.dy, first.length - along, first.lane), *around[1:step]]
        left = [Edge(*end, last.dx, last.dy, last.length - at, last.lane), *around[step + 1 :]]
        return (
            Piece([*right, last._replace(length=at), _edge(end, start, None)]),
            Piece([*left, first._replace(length=along), _edge(start, end, None)]),
            reach,
        )

    def moved_in(self, distances: Sequence[float]) -> "Piece":
        """With each edge at least so much further in."""
        ring = []
        for k, (e, turn) in enumerate(zip(self.edges, self.turns(), strict=True)):
            b, (before, own) = self.edges[k - 1], (distances[k - 1], distances[k])
            if min(before, own) < max(before, own) * math.cos(turn) or abs(math.sin(turn)) < SAME_M:
                square = e if own > before else b
                x, y = -square.dy * max(before, own), square.dx * max(before, own)
            else:
                x, y = (before * e.dx - own * b.dx) / math.sin(turn), (before * e.dy - own * b.dy) / math.sin(turn)
            ring.append((e.x + x, e.y + y))
        return Piece.on(ring, [edge.lane for edge in self.edges])

    def without_corner(self, index: int) -> "Piece":
        before, after, *rest = self.starting_at((index - 1) % len(self.edges)).edges
        lane = max(before, after, key=lambda edge: edge.length).lane
        return Piece([_edge(before.point(0), after.point(after.length), lane), *rest])

    def blunted(self, index: int, run: float) -> "Piece":
        """With a corner cut off, so far along both of its edges."""
        before, after, *rest = self.starting_at((index - 1) % len(self.edges)).edges
        start, end = before.point(before.length - run), after.point(run)
        shortened = Edge(*end, after.dx, after.dy, after.length - run, after.lane)
        return Piece([before._replace(length=before.length - run), _edge(start, end, None), shortened, *rest])
