"""Walls with real openings, their gables and parapets, and the bands that run round them."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

import shapely

from ...geometry.assembly import Role
from ...geometry.builder import Builder, Span
from ...house.components.walls import TUCK_M
from ...house.scheme import FOOTING_M, LAP_M, LET_IN_M, Step, Wall
from ..building import CLOSE_M, SIDES, TOWER_RADIUS_M, Exterior, angle_of, floors_in, from_side, seen_from, shared
from ..frontages import THRESHOLD_M
from ..pieces import merged, outer_faces
from ..roofs import Level, Wing, grown, plan_of, roof_levels, roof_top, union
from .finishes import DECK_M, WALL_M, Finish
from .slabs import level_slab, rectangle, upright_slab

BEAM_M = 0.32  # over a porch
PLINTH_M = 0.45
BAND_M = 0.16
FLOOR_M = 0.2
MATOU_CLEARANCE_M = 0.5
MATOU_HEAD_M = 0.42  # past the corner, out over the eave
MATOU_STEP_M = 1.9
CROWN_RUNS = 0.8  # half the crown step, in lower steps
SHORTEST_SPAN_M = 0.05
BURIAL_PROBES = 12
MOST_LOWER_STEPS = 3  # on each side of the crown
CROWN_RISE_M = 0.15
LEAST_JUMP_M = 0.3  # two tops closer than this become one
HEAD_ROOM_M = 1  # a head stands free only this far above any roof
GAP_REACH_M = 0.2  # a band is cut this far before and behind an opening
BAND_BED_M = 0.05
PLINTH_PROUD_M = 0.035
BAND_RISE_M = 0.04  # above its floor
BAND_PROUD_M = 0.025
CAP_OUTSIDE_M = 0.06  # a parapet's cap stands out this far
CAP_INSIDE_M = 0.04
CAP_WIDTH_M = WALL_M + 0.1
CAP_M = 0.08


class Gable(NamedTuple):
    """Wall that rises above the eaves to meet a wing."""

    side: str
    plane: float
    span: Span
    wing: Wing

    def rise(self, along: float) -> float:
        return self.wing.rise(*from_side(self.side, along, self.plane))

    def knots(self, span: Span) -> list[float]:
        """Its outline is straight between these."""
        apex = sum(seen_from(self.side, self.wing.x, self.wing.y)[0]) / 2
        low, high = max(span[0], self.span[0]), min(span[1], self.span[1])
        return [low, apex, high] if low < apex < high else [low, high]


def _spans_over(plan: shapely.Geometry, side: str, plane: float, span: Span) -> list[Span]:
    """The parts of a wall's line that have the plan just behind them."""
    line = shapely.LineString([from_side(side, along, plane + LAP_M) for along in span])
    parts = [part.bounds for part in shapely.get_parts(line & plan) if part.length > SHORTEST_SPAN_M]
    return merged(seen_from(side, (x0, x1), (y0, y1))[0] for x0, y0, x1, y1 in parts)


def _is_buried(gable: Gable, level: Level) -> bool:
    """The roof just outside it is as high, all along."""
    low, high = gable.span
    places = [low + (high - low) * k / BURIAL_PROBES for k in range(1, BURIAL_PROBES)]
    outside = [from_side(gable.side, along, gable.plane - LAP_M) for along in places]
    return all(
        shapely.intersects_xy(level.plan, *point) and level.top(*point) > level.height + gable.rise(along) - LET_IN_M
        for along, point in zip(places, outside, strict=True)
    )


def gables_of(level: Level) -> Iterator[Gable]:
    for wing in level.wings:
        for side in SIDES:
            along, (plane, _) = seen_from(side, wing.x, wing.y)
            for span in _spans_over(level.plan, side, plane, along) if side not in wing.eaves else ():
                gable = Gable(side, plane, span, wing)
                if not _is_buried(gable, level):
                    yield gable


def matou_wings(exterior: Exterior, level: Level, finish: Finish) -> set[Wing]:
    """Those whose gables rise past the roof, in steps. A porch cannot carry one."""
    porches = plan_of(box for box in exterior.boxes if box.kind == "porch") - plan_of(exterior.rooms)
    light = {gable.wing for gable in gables_of(level) if _spans_over(porches, gable.side, gable.plane, gable.span)}
    return {wing for wing in level.wings if finish.is_huizhou and len(wing.eaves) > 1 and not wing.is_open} - light


def _matou_steps(gables: list[Gable], span: Span, height: float) -> list[Step]:
    half = (span[1] - span[0]) / 2
    count = min(max(round(half / MATOU_STEP_M - CROWN_RUNS), int(half > MATOU_STEP_M)), MOST_LOWER_STEPS)
    edges = [k * half / (count + CROWN_RUNS) for k in range(count + 1)]
    steps: list[Step] = []
    for low, high in pairwise([*edges, *(2 * half - edge for edge in reversed(edges))]):
        part = span[0] + low, span[0] + high
        rise = max(g.rise(along) for g in gables if shared(g.span, part) > 0 for along in g.knots(part))
        top = height + rise + MATOU_CLEARANCE_M + CROWN_RISE_M * (low < half < high)
        if steps and abs(steps[-1].top - top) < LEAST_JUMP_M:
            low, top = steps[-1].low, max(steps.pop().top, top)
        steps.append(Step(low, high, top))
    return steps


def matou_walls(exterior: Exterior, finish: Finish) -> Iterator[Wall]:
    levels = roof_levels(exterior.boxes)
    tower = shapely.Point(exterior.tower).buffer(TOWER_RADIUS_M) if exterior.tower else shapely.Polygon()
    for level in levels:
        wings, plan = matou_wings(exterior, level, finish), level.plan - tower
        own = sorted((gable for gable in gables_of(level) if gable.wing in wings), key=lambda gable: gable[:3])
        for (side, plane), group in groupby(own, key=lambda gable: gable[:2]):
            gables = list(group)
            for span in merged(part for gable in gables for part in _spans_over(plan, side, plane, gable.span)):
                steps = _matou_steps(gables, span, level.height)
                left, right = (
                    from_side(side, along, plane + WALL_M / 2)
                    for along in (span[0] - MATOU_HEAD_M, span[1] + MATOU_HEAD_M)
                )
                is_free = [
                    roof_top(levels, *tip) < level.height - HEAD_ROOM_M and not shapely.contains_xy(tower, *tip)
                    for tip in (left, right)
                ]
                steps[0] = steps[0]._replace(low=-MATOU_HEAD_M * is_free[0])
                steps[-1] = steps[-1]._replace(high=steps[-1].high + MATOU_HEAD_M * is_free[1])
                corner, length = from_side(side, span[0], plane), span[1] - span[0]
                yield Wall(*corner, angle_of(side), length, level.height - TUCK_M, steps)


def _elevations(exterior: Exterior, finish: Finish) -> dict[tuple[str, float], list[shapely.Geometry]]:
    """The wall in each plane, in parts."""
    parts: dict[tuple[str, float], list[shapely.Geometry]] = defaultdict(list)
    for side in SIDES:
        seen = [(*seen_from(side, box.x, box.y), box) for box in exterior.boxes]
        for along, (plane, _), box in seen:
            is_porch = box.kind == "porch"
            hiding = [
                rectangle(u, (FOOTING_M, other.height))
                for u, v, other in seen
                if (v[0] < plane - CLOSE_M < v[1]) and (is_porch or other.kind != "porch")
            ]
            own = rectangle(along, (box.height - BEAM_M if is_porch else FOOTING_M, box.height))
            parts[side, round(plane, 3)].append(own - union(hiding))
    for level in roof_levels(exterior.boxes):
        stepped, foot = matou_wings(exterior, level, finish), level.height - LAP_M
        for gable in gables_of(level):
            if gable.wing not in stepped:
                top = [(u, level.height + gable.rise(u) + DECK_M / 3) for u in gable.knots(gable.span)]
                outline = shapely.Polygon([(gable.span[1], foot), (gable.span[0], foot), *top])
                parts[gable.side, round(gable.plane, 3)].append(outline)
        for side in SIDES if level.parapet else ():
            for plane, whole in outer_faces([box for box in exterior.boxes if box.height >= level.height], side):
                z = foot, level.height + level.parapet
                parts[side, round(plane, 3)] += [rectangle(u, z) for u in _spans_over(level.plan, side, plane, whole)]
    return parts


def add_walls(out: Builder, exterior: Exterior, finish: Finish) -> None:
    for (side, plane), parts in _elevations(exterior, finish).items():
        holes = union(
            rectangle(e.span, (e.sill, e.sill + e.height))
            for e in exterior.elements
            if e.side == side and abs(e.plane - plane) < 2 * CLOSE_M
        )
        wall = (grown(union(grown(part, CLOSE_M) for part in parts), -CLOSE_M - TUCK_M) - holes).simplify(CLOSE_M / 2)
        if not wall.is_empty:
            low, foot, high, top = wall.bounds
            out.piece("wall", (high - low, WALL_M, top - foot))
            with out.at(0.0, 0.0, 0.0, angle_of(side)):
                upright_slab(out, finish.wall, wall, (plane, plane + WALL_M))


def _band(out: Builder, exterior: Exterior, role: Role, plan: shapely.Geometry, z: Span, proud: float) -> None:
    """It stops at each opening that it would cross."""
    gaps = [
        shapely.MultiPoint(
            [from_side(e.side, e.span[k], e.plane + reach) for k, reach in enumerate((-GAP_REACH_M, GAP_REACH_M))]
        )
        for e in exterior.elements
        if shared((e.sill, e.sill + e.height), z) > 0
    ]
    out.piece("band", (plan.length, proud, z[1] - z[0]))
    level_slab(out, role, grown(plan, proud) - grown(plan, -BAND_BED_M) - union(gap.envelope for gap in gaps), z)


def add_bands(out: Builder, exterior: Exterior, finish: Finish) -> None:
    """The plinth, a string course at each upper floor, and the cap of each parapet."""
    _band(out, exterior, Role.STONE, plan_of(exterior.rooms), (FOOTING_M, PLINTH_M), PLINTH_PROUD_M)
    for floor in range(1, floors_in(exterior.height)):
        plan, z = plan_of(b for b in exterior.rooms if exterior.floors_of(b) > floor), floor * exterior.storey
        _band(out, exterior, finish.dressing, plan, (z - BAND_M + BAND_RISE_M, z + BAND_RISE_M), BAND_PROUD_M)
    for level in roof_levels(exterior.boxes):
        if level.parapet:
            whole, top = level.plan | level.higher, level.height + level.parapet
            cap = (
                (grown(whole, CAP_OUTSIDE_M) - grown(whole, -WALL_M - CAP_INSIDE_M)) & grown(level.plan, CAP_OUTSIDE_M)
            ) - level.higher
            out.piece("coping", (level.plan.length, CAP_WIDTH_M, CAP_M))
            level_slab(out, Role.TILE if finish.is_huizhou else finish.trim, cap, (top - LAP_M, top + CAP_M))


def add_floors(out: Builder, exterior: Exterior) -> None:
    for floor in range(floors_in(exterior.height)):
        plan = plan_of(box for box in exterior.rooms if exterior.floors_of(box) > floor)
        top = floor * exterior.storey or THRESHOLD_M
        if not floor:
            plan -= plan_of(box for box in exterior.boxes if box.kind == "garage")
        out.piece("floor", (*exterior.size, FLOOR_M))
        level_slab(
            out, Role.PAVING, grown(plan, LET_IN_M - WALL_M), (top - FLOOR_M if floor else FOOTING_M, top - LAP_M)
        )
