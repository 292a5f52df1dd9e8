"""Roofs over a union of boxes.

The straight skeleton of a right-angled plan is the upper envelope of the hip roofs over its maximal rectangles.
So each of those rectangles gets a wing, a wing's free ends may turn into gables, and the highest plane shows.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import combinations
from typing import NamedTuple

import numpy as np
import shapely

from ..geometry.builder import Span
from ..geometry.polygons import polygons_of
from .building import CLOSE_M, SIDES, Box, Exterior, from_side, seen_from, to_side

OPPOSITE = dict(zip(SIDES, (*SIDES[2:], *SIDES[:2]), strict=True))
LEAST_PITCH = math.tan(math.radians(9.9))  # with room for no more than this, a roof is flat
LEAN_TO_RUN_M = 2.9  # a lower roof this shallow keeps under the sills above it
LEAN_TO_RISE_M = 0.62
LEAN_TO_PITCH = math.tan(math.radians(15))
UNDER_EAVE_M = 0.8  # between a lower roof and the eaves above it
HIGHEST_RISE_M = 4.2
SHED_PITCH = math.tan(math.radians(14))
PARAPET_M, KERB_M = 0.55, 0.06
FREE_SHARE = 0.9  # of an end that can be a gable
SHALLOW = 0.45  # the depth of an annex, over its width, under which it leans on the wall behind
WIDEST_PORCH_GABLE_M = 6.0
CATSLIDE = 0.48  # the pitch of a slope that is carried on over a porch, as a share of the rest
FAR_M = 500.0


class Plane(NamedTuple):
    """It rises inward from an eave on one side."""

    side: str
    start: float
    pitch: float

    def rise(self, x: float, y: float) -> float:
        return self.pitch * (to_side(self.side, x, y)[1] - self.start)


@dataclass(frozen=True)
class Wing:
    x: Span
    y: Span
    eaves: tuple[str, ...]  # on the other sides, the wall rises to meet the roof
    style: str
    pitch: float = 1.0  # at first, as a share of its level's
    is_open: bool = False  # it is a porch's own
    fresh: shapely.Geometry = None  # the part that no earlier wing covers, if only that part is to have overhangs

    @property
    def planes(self) -> list[Plane]:
        return [Plane(side, seen_from(side, self.x, self.y)[1][0], self.pitch) for side in self.eaves]

    def rise(self, x: float, y: float) -> float:
        return min(plane.rise(x, y) for plane in self.planes)

    def plan(self, eave: float = 0.0, verge: float = 0.0) -> shapely.Geometry:
        front, right, back, left = (eave if side in self.eaves else verge for side in SIDES)
        whole = shapely.box(self.x[0] - left, self.y[0] - front, self.x[1] + right, self.y[1] + back)
        return whole if self.fresh is None or not eave else whole & (self.plan() | grown(self.fresh, eave))


@dataclass(frozen=True)
class Level:
    """One connected roof, with one height of eaves."""

    height: float
    plan: shapely.Geometry  # what is open to the sky
    higher: shapely.Geometry  # the plan of whatever rises past it
    wings: tuple[Wing, ...]  # none if it is flat
    parapet: float = 0.0

    def top(self, x: float, y: float) -> float:
        over = [wing for wing in self.wings if wing.x[0] <= x <= wing.x[1] and wing.y[0] <= y <= wing.y[1]]
        return self.height + max((wing.rise(x, y) for wing in over), default=self.parapet)


def polygons_in(shape: shapely.Geometry) -> list[shapely.Geometry]:
    return list(polygons_of(shape, CLOSE_M))


def union(shapes: Iterable[shapely.Geometry]) -> shapely.Geometry:
    """An empty polygon, if there are none."""
    return shapely.union_all([shapely.Polygon(), *shapes])


def plan_of(boxes: Iterable[Box]) -> shapely.Geometry:
    return union(box.plan for box in boxes)


def grown(shape: shapely.Geometry, by: float) -> shapely.Geometry:
    with np.errstate(divide="ignore", invalid="ignore"):  # GEOS tries a mitre between edges that are in line
        return shape.buffer(by, join_style="mitre", mitre_limit=20)


def _maximal_rectangles(boxes: Sequence[Box]) -> list[tuple[Span, Span]]:
    xs, ys = sorted({x for box in boxes for x in box.x}), sorted({y for box in boxes for y in box.y})
    whole = grown(plan_of(boxes), CLOSE_M)
    spans = [(x, y) for x in combinations(xs, 2) for y in combinations(ys, 2)]
    shapes = shapely.box(*zip(*((x[0], y[0], x[1], y[1]) for x, y in spans), strict=True))
    shapely.prepare(whole)
    inside = [span for span, fits in zip(spans, shapely.covers(whole, shapes), strict=True) if fits]
    kept: list[tuple[Span, Span]] = []
    # The widest first, since its roof is the highest.
    for x, y in sorted(inside, key=lambda span: sorted(round(high - low, 4) for low, high in span), reverse=True):
        if not any(u[0] <= x[0] and x[1] <= u[1] and v[0] <= y[0] and y[1] <= v[1] for u, v in kept):
            kept.append((x, y))
    return kept


def _free_share(x: Span, y: Span, side: str, taken: shapely.Geometry) -> float:
    along, inward = seen_from(side, x, y)
    edge = shapely.LineString([from_side(side, u, inward[0] + 0.01) for u in along])
    return float((edge - taken).length / edge.length)


def _eaves(x: Span, y: Span, box: Box, taken: shapely.Geometry, higher: shapely.Geometry) -> tuple[str, ...]:
    """Which sides of a rectangle slope, given the wings and higher boxes that it runs into."""
    lengths = dict(zip(SIDES, (x[1] - x[0], y[1] - y[0]) * 2, strict=True))
    free = [side for side in SIDES if _free_share(x, y, side, taken) > FREE_SHARE]
    if box.roof == "hip" or not free:
        return SIDES
    wanted = {"x": ("left", "right"), "y": ("front", "back")}.get(box.ridge, SIDES)
    end = min(free, key=lambda side: (side not in wanted, round(lengths[side], 3), side in ("front", "back")))
    flanks = tuple(side for side in SIDES if side not in (end, OPPOSITE[end]))
    if taken.is_empty:
        return flanks[:1] if box.roof == "shed" else flanks
    span, length = lengths[end], lengths[flanks[0]]
    if _free_share(x, y, OPPOSITE[end], higher) < 1 - FREE_SHARE:
        x0, y0, x1, y1 = (shapely.box(x[0], y[0], x[1], y[1]) - higher).bounds
        depth = y1 - y0 if end in ("front", "back") else x1 - x0
        return (end,) if box.roof == "shed" or (depth < SHALLOW * span and box.ridge == "auto") else flanks
    if OPPOSITE[end] in free:
        return flanks
    return (*flanks, OPPOSITE[end]) if span < 1.5 * length else SIDES


def _porch_wing(porch: Box, rooms: shapely.Geometry) -> Wing | None:
    """For a porch whose eaves are level with those of the rooms behind it, and whose roof so runs into theirs.

    One that stands clear has a ridge of its own. A wide one, or one in an angle, carries the slope on more gently.
    """
    free = [side for side in SIDES if _free_share(porch.x, porch.y, side, grown(rooms, 0.02)) > 1 - FREE_SHARE]
    backed = [side for side in ("front", "back", "right", "left") if side in free and OPPOSITE[side] not in free]
    if not backed:
        return None
    side = backed[0]
    (low, high), (near, far) = seen_from(side, porch.x, porch.y)
    left, right = SIDES[SIDES.index(side) - 1], OPPOSITE[SIDES[SIDES.index(side) - 1]]
    depth, flanks = far - near, tuple(flank for flank in (left, right) if flank in free)
    has_ridge = len(flanks) == 2 and high - low <= WIDEST_PORCH_GABLE_M and porch.roof != "shed"
    corners = (
        from_side(side, low - depth * (left not in free), near),
        from_side(side, high + depth * (right not in free), far + ((high - low) / 2 + 0.1 if has_ridge else depth)),
    )
    x, y = ((min(pair), max(pair)) for pair in zip(*corners, strict=True))
    if porch.roof == "hip":
        return Wing(x, y, SIDES if has_ridge else (side, *flanks), "hip", 1.0 if has_ridge else CATSLIDE, True)
    return Wing(x, y, flanks, "gable", is_open=True) if has_ridge else Wing(x, y, (side,), "", CATSLIDE, True)


def _wings(
    own: Sequence[Box], above: Sequence[Box], plan: shapely.Geometry, higher: shapely.Geometry
) -> Iterator[Wing]:
    taken, rooms = higher, plan_of(box for box in own if box.kind != "porch")
    porches = {box: _porch_wing(box, rooms) for box in own if box.kind == "porch" and box.plan.distance(higher) != 0}
    yield from (wing for wing in porches.values() if wing)
    own = [box for box in own if not porches.get(box)]
    for x, y in _maximal_rectangles([*own, *above]):
        shape = shapely.box(x[0], y[0], x[1], y[1])
        if (shape & plan).area > CLOSE_M:
            fresh = shape - taken
            box = max(own, key=lambda box: (round((box.plan & fresh).area, 3), box.plan.area))
            eaves = _eaves(x, y, box, taken, higher)
            style = {1: "shed", 4: "hip"}.get(len(eaves), "gable")
            # A wing that only fills in between others has no style of its own.
            style = style if fresh.area > CLOSE_M and box.roof == style else ""
            yield Wing(x, y, eaves, style, fresh=None if box.roof == "hip" else fresh)
            taken |= shape


def _beneath(region: shapely.Geometry, plane: Plane, others: Sequence[Plane], margin: float = 0.0) -> shapely.Geometry:
    """The part of a region where a plane lies below each of the others, by at least a margin."""
    for other in others:
        gap, along_x, along_y = (other.rise(*at) - plane.rise(*at) for at in ((0, 0), (1, 0), (0, 1)))
        a, b = along_x - gap, along_y - gap
        steepness = math.hypot(a, b)
        if steepness > 1e-9:
            a, b, offset = a / steepness, b / steepness, -gap / steepness
            corners = ((offset, -FAR_M), (offset + FAR_M, -FAR_M), (offset + FAR_M, FAR_M), (offset, FAR_M))
            region = region & shapely.Polygon([(a * s - b * t, b * s + a * t) for s, t in corners])
        elif gap < margin:
            return shapely.Polygon()
    return region


def _longest_run(wings: Sequence[Wing], plan: shapely.Geometry) -> float:
    """How far from its eave the roof climbs, over what is open to the sky."""
    return max(
        plane.rise(x, y)
        for wing in wings
        for plane in wing.planes
        for face in polygons_in(_beneath(wing.plan() & plan, plane, wing.planes))
        for x, y in face.exterior.coords
    )


def _level(plan: shapely.Geometry, own: Sequence[Box], above: Sequence[Box], higher: shapely.Geometry) -> Level:
    """The largest box sets its style and pitch. It keeps under the eaves above it, and if it can under the sills."""
    main = max(own, key=lambda box: (box.plan & plan).area)
    room = min((box.height - main.height for box in above if box.plan.distance(plan) < CLOSE_M), default=math.inf)
    wings = [] if main.roof == "flat" else list(_wings(own, above, plan, higher))
    if wings:
        run = _longest_run(wings, plan)
        pitch = min(math.tan(math.radians(main.pitch)), max(HIGHEST_RISE_M / run, LEAN_TO_PITCH))
        if room < math.inf and (run <= LEAN_TO_RUN_M or any(len(w.eaves) == 1 and not w.is_open for w in wings)):
            pitch = min(pitch, max(LEAN_TO_RISE_M / run, LEAN_TO_PITCH))
        pitch = min(pitch, (room - UNDER_EAVE_M) / run, SHED_PITCH if main.roof == "shed" else math.inf)
        wings = [replace(wing, pitch=wing.pitch * pitch) for wing in wings if pitch >= LEAST_PITCH]
    parapet = 0.0 if wings else PARAPET_M if room > PARAPET_M + UNDER_EAVE_M else KERB_M
    return Level(main.height, plan, higher, tuple(wings), parapet)


@lru_cache(maxsize=32)
def roof_levels(boxes: tuple[Box, ...]) -> tuple[Level, ...]:
    """From the highest down."""
    levels = []
    for height in sorted({box.height for box in boxes}, reverse=True):
        own, above = [box for box in boxes if box.height == height], [box for box in boxes if box.height > height]
        higher = plan_of(above)
        for plan in polygons_in(plan_of(own) - higher):
            levels.append(_level(plan, [box for box in own if (box.plan & plan).area > 0], above, higher))
    return tuple(levels)


def roof_styles(exterior: Exterior) -> set[str]:
    """Those that a box asks for and that show."""
    levels = roof_levels(exterior.boxes)
    styles = {wing.style for level in levels for wing in level.wings if wing.style}
    return styles | {"flat" for level in levels if not level.wings} | ({"cone"} if exterior.tower else set())


def roof_top(levels: Sequence[Level], x: float, y: float) -> float:
    """Zero outside the building."""
    return next((level.top(x, y) for level in levels if shapely.intersects_xy(level.plan, x, y)), 0.0)


def roof_faces(level: Level, eave: float, verges: Sequence[float]) -> list[tuple[Plane, shapely.Geometry]]:
    """Each plane with a polygon of it that shows, on plan. The overhang at the verge is given for each wing."""
    walls, shown = level.plan | level.higher, dict[Plane, list[shapely.Geometry]]()
    # A roof goes on under the verge of a higher wing, up to its gable; but no eave runs along a gable's foot.
    shadows = [wing.plan(eave) | (wing.plan(eave, eave) - walls) for wing in level.wings]
    for wing, verge in zip(level.wings, verges, strict=True):
        for plane in wing.planes:
            face = _beneath(wing.plan(eave, verge), plane, wing.planes)
            for other, shadow in zip(level.wings, shadows, strict=True):
                if other is not wing and face.intersects(shadow):
                    face -= shapely.MultiPolygon(polygons_in(_beneath(shadow, plane, other.planes, CLOSE_M)))
            shown.setdefault(plane, []).extend(grown(part, CLOSE_M / 10) for part in polygons_in(face))
    reach = grown(level.plan, eave) - level.higher
    return [
        (plane, part.simplify(CLOSE_M))
        for plane, parts in shown.items()
        for face in polygons_in(union(parts) & reach)
        for part in polygons_in(grown(grown(face, -0.01), 0.01))
        if part.distance(level.plan) < 0.01
    ]
