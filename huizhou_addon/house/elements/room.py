"""The room that a wall has left: what stands against it on either face, and the nearest place that is free."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from ...geometry.assembly import Vector
from ...geometry.builder import Span
from ..components.street import PENT_RUN_M, PENT_TOP_M
from ..outlines.faces import Face, on_plot
from ..ranges import roof_profile
from ..scheme import FOOTING_M, LAP_M, Unit, Wall, rectangle
from ..timbers import FLOOR_M

AT_END = "it stops at the wall's end"
AT_TOP = "it stops under the roof"
AT_FOOT = "it can go no lower"
NO_ROOM = "the wall has no room for it"
BY_WALL = "another wall is in the way"
BY_ROOF = "a roof is in the way"
BY_FLOOR = "a floor is in the way"
BY_OPENING = {
    "door": "a door is in the way",
    "shop": "the shop front is in the way",
    "window": "a window is in the way",
}

OUTSIDE_M = (0.06, 0.5)  # what comes this near the outer face would meet a hood
INSIDE_M = (0.02, 0.3)  # likewise the inner face, and a reveal
COPING_M = 0.5
OVER_ROOF_M = 0.3
UNDER_ROOF_M = 0.35  # its rafters and purlins
UNDER_OWN_EAVE_M = 0.05
BESIDE_WALL_M = 0.2  # its coping's overhang
SLACK_M = 1e-6


class Obstacle(NamedTuple):
    """On a wall, in its frame."""

    x: Span
    z: Span
    cause: str

    def for_body(self, half: float, below: float, above: float) -> "Obstacle":
        """Where a point cannot be, if a body reaches so far round it."""
        return self._replace(x=(self.x[0] - half, self.x[1] + half), z=(self.z[0] - above, self.z[1] + below))

    def holds(self, x: float, z: float) -> bool:
        return self.x[0] + SLACK_M < x < self.x[1] - SLACK_M and self.z[0] + SLACK_M < z < self.z[1] - SLACK_M


class Body(NamedTuple):
    """A wall, roof or floor, as a polygon in the house's frame with some depth."""

    owner: Wall | Unit
    corners: list[Vector]
    below: float
    above: float
    cause: str


class Surrounds(NamedTuple):
    outside: list[Obstacle]
    inside: list[Obstacle]


def _body(unit: Unit, owner: Wall | Unit, corners: Sequence[Vector], depth: Span, cause: str) -> Body:
    plan = on_plot(unit, [(x, y) for x, y, _ in corners])
    return Body(owner, [(x, y, z) for (x, y), (*_, z) in zip(plan, corners, strict=True)], *depth, cause)


def bodies_of(unit: Unit) -> Iterator[Body]:
    for wall in unit.walls:
        top = max([wall.shoulder, *(step.top for step in wall.steps), *(z for _, z in wall.gable)])
        plan = rectangle((0.0, wall.length), (0.0, unit.parameters.wall_thickness))
        yield _body(unit, wall, [(*wall.point(*at), top) for at in plan], (top - FOOTING_M, COPING_M), BY_WALL)
    for slope in unit.slopes:
        ds = slope.stations()
        ring = [slope.point(slope.span(d)[end], d) for end, way in ((0, ds[::-1]), (1, ds)) for d in way]
        yield _body(unit, unit, ring, (UNDER_ROOF_M, OVER_ROOF_M), BY_ROOF)
    for floor in unit.floors:
        yield _body(unit, unit, [(*at, floor.top) for at in rectangle(floor.x, floor.y)], (FLOOR_M, 0.0), BY_FLOOR)
    for terrace in unit.terraces:
        corners = [(*at, terrace.top - LAP_M) for at in terrace.outline]
        yield _body(unit, unit, corners, (terrace.top - FOOTING_M, 0.0), BY_FLOOR)


def _clipped(ring: list[Vector], at: float, sign: int) -> list[Vector]:
    """The part whose Y is beyond `at`, that way."""
    kept = []
    for a, b in pairwise([*ring, *ring[:1]]):
        first, last = sign * (a[1] - at), sign * (b[1] - at)
        kept += [a] if first >= 0 else []
        if first * last < 0:
            share = first / (first - last)
            kept.append((a[0] + (b[0] - a[0]) * share, at, a[2] + (b[2] - a[2]) * share))
    return kept


def _met(face: Face, bodies: list[Body], inward: Span) -> Iterator[tuple[Body, Span, Span]]:
    (x, y), (x1, y1) = face.line
    cos, sin = ((end - start) / math.dist(*face.line) for start, end in ((x, x1), (y, y1)))
    for body in (body for body in bodies if body.owner is not face.wall):
        ring = [((px - x) * cos + (py - y) * sin, (py - y) * cos - (px - x) * sin, z) for px, py, z in body.corners]
        if ring := _clipped(_clipped(ring, inward[0], 1), inward[1], -1):
            xs, _, zs = zip(*ring, strict=True)
            if max(xs) > 0 and min(xs) * face.scale < face.wall.length:
                yield body, (min(xs) * face.scale, max(xs) * face.scale), (min(zs), max(zs))


def _street_front(face: Face) -> Iterator[Obstacle]:
    p, whole = face.unit.parameters, (0.0, face.wall.length)
    if face.wall is face.unit.street_wall and p.floors > 1:
        top = p.platform_height + p.ground_storey + PENT_TOP_M
        if p.pent_roof == "pent":
            yield Obstacle(whole, (top - roof_profile(p).rise(PENT_RUN_M) - UNDER_ROOF_M, top + OVER_ROOF_M), BY_ROOF)
        if p.upper_wall == "timber":
            yield Obstacle(whole, (top, math.inf), BY_WALL)


def surrounds_of(face: Face, bodies: list[Body]) -> Surrounds:
    found, thickness = Surrounds(list(_street_front(face)), []), face.unit.parameters.wall_thickness
    for body, x, z in _met(face, bodies, (-OUTSIDE_M[1], -OUTSIDE_M[0])):
        below = UNDER_OWN_EAVE_M if body.owner is face.unit and body.cause == BY_ROOF else body.below
        beside = BESIDE_WALL_M * (body.cause == BY_WALL)
        found.outside.append(Obstacle((x[0] - beside, x[1] + beside), (z[0] - below, z[1] + body.above), body.cause))
    for body, x, z in _met(face, bodies, (thickness + INSIDE_M[0], thickness + INSIDE_M[1])):
        found.inside.append(Obstacle(x, (z[0] - body.below, z[1] + body.above), body.cause))
    return found


class Place(NamedTuple):
    x: float
    z: float
    cause: str  # why it is not the place that was wanted, if it is not


def nearest_free(x: float, z: float, xs: Span, zs: Span, obstacles: list[Obstacle]) -> Place | None:
    """Within these limits, and in no obstacle."""
    if xs[0] > xs[1] + SLACK_M or zs[0] > zs[1] + SLACK_M:
        return None
    near = (min(max(x, xs[0]), xs[1]), min(max(z, zs[0]), zs[1]))
    in_the_way = next((each.cause for each in obstacles if each.holds(*near)), "")
    if not in_the_way:
        off = ((abs(near[0] - x), AT_END), (z - near[1], AT_TOP), (near[1] - z, AT_FOOT))
        return Place(*near, next((cause for gap, cause in off if gap > LAP_M), ""))
    across = {near[0], *xs, *(edge for each in obstacles for edge in each.x if xs[0] <= edge <= xs[1])}
    up = {near[1], *zs, *(edge for each in obstacles for edge in each.z if zs[0] <= edge <= zs[1])}
    for gap, *place in sorted((round(math.dist(near, (u, v)), 6), u, v) for u in across for v in up):
        if not any(each.holds(*place) for each in obstacles):
            return Place(place[0], place[1], in_the_way if gap > LAP_M else "")
    return None
