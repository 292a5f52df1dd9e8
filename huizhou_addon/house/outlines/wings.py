"""Set out the main range and the wings, each as a rectangle that is then bent to its quadrilateral."""

import math
from collections.abc import Container
from dataclasses import replace
from typing import Any

import numpy as np
import shapely

from ...arrays import Floats
from ...geometry.bend import Bend
from ...geometry.overlays import difference
from ...geometry.polygons import outlines
from ...site.features import MATOU, SIDES
from ...site.house_plans import PLANS
from ...site.model import DWELLING, MAX_SIDE_M, MIN_SIDE_M, SIDE_ROUNDING_M
from ...site.plots import TOWNHOUSE
from ...site.rings import Point, as_ring
from ..enclosure import BASE_PROUD_M
from ..parameters import Parameters
from ..ranges import SEALED_EAVE_M
from ..registry import Template
from ..scheme import Terrace, Unit
from ..slope import Slope
from ..templates.dwelling import dwelling
from .cut_slope import CutSlope
from .division import segments_of, shared_length, sides_of
from .faces import BUTT_M, Face, faces_of, is_at, on_plot, portion, turn_between
from .quads import Segment

WHOLLY = 0.95  # of a side against other ranges, for it to be a joint
WIDEST_GABLE_M = 9.0  # a wing that is broader has sky wells of its own
LOW_STOREY_M = 3.4
UNDER_WALL_M = 0.65  # from a wing's crest up to the top of its host's wall: room for the ridge and the ink lines
VALLEY_ROOM_M = 0.2  # between the eaves, and between the crests
VALLEY_LAP_M = 0.06
TIMBER_CLEAR_M = 0.03
SMALL_WING_M2, PLAIN_CHANCE = 50.0, 0.5
CUT_BACK, CUT_M = math.radians(84), 0.36  # a sharper corner is cut back, this far


def _size(quad: Floats) -> tuple[float, float]:
    front, right, back, left = (math.dist(*side) for side in sides_of(quad))
    width, depth = (min(max(length / 2, MIN_SIDE_M), MAX_SIDE_M) for length in (front + back, right + left))
    return width, depth


def _square(p: Parameters, quad: Floats, **changes: object) -> Parameters:
    width, depth = _size(quad)
    plain = {"outline": None, "courts": (), "door_edge": None, "front_yard": 0.0, "back_yard": 0.0}
    return p.changed(width=width, depth=depth, back_door="none", **plain, **changes)


def _bent(units: list[Unit], quad: Floats) -> list[Unit]:
    bend = Bend(*_size(quad), tuple(start for start, _ in sides_of(quad)))
    for unit in units:
        unit.bend = bend
    return units


def _shared_walls(p: Parameters, quad: Floats, plot: shapely.Polygon) -> str:
    """A neighbour's wall can serve only a side that stands on the outline."""
    _, right, _, left = sides_of(quad)
    kept = [
        name
        for name, side in (("left", left), ("right", right))
        if p.shared_walls in (name, "both") and shared_length(side, segments_of(plot)) >= WHOLLY * math.dist(*side)
    ]
    return "both" if len(kept) > 1 else next(iter(kept), "none")


def main_parameters(
    p: Parameters, template: Template, quad: Floats, door: Segment, plot: shapely.Polygon
) -> Parameters:
    """Of the house's own template, if there is room for that."""
    side = min(range(len(SIDES)), key=lambda k: round(abs(turn_between(sides_of(quad)[k], door)), 3))
    limits = zip(_size(quad), (template.widths, template.depths), strict=True)
    fits = all(least - SIDE_ROUNDING_M <= size <= most + SIDE_ROUNDING_M for size, (least, most) in limits)
    name = template.name if fits else DWELLING
    return _square(p, quad, door_side=SIDES[side], template=name, shared_walls=_shared_walls(p, quad, plot))


def main_range(square: Parameters, template: Template, quad: Floats) -> list[Unit]:
    return _bent((template.set_out if square.template == template.name else dwelling)(square), quad)


def _wing_parameters(p: Parameters, quad: Floats, number: int) -> Parameters:
    """Its gables are at its left and right."""
    width, depth = _size(quad)
    chance = p.chance(f"wing {number}")
    is_plain = width * depth < SMALL_WING_M2 and chance.random() < PLAIN_CHANCE
    is_matou = p.gable == MATOU and p.template == DWELLING and not is_plain
    plans = [name for name, plan in PLANS.items() if plan.usual_depths[0] <= depth <= plan.usual_depths[1]]
    return _square(
        p, quad, template=DWELLING, floors=max(p.floors - 1, 1), gable=MATOU if is_matou else "plain",
        plan="block" if depth <= WIDEST_GABLE_M else plans[0], matou_position="left_right", wall_type="symmetric",
        matou_level=min(p.matou_level, 3 if depth > WIDEST_GABLE_M else 2), door_side="front", door_number="none",
        window_side="back", window_number="none" if p.window_number == "none" else "few",
        ground_storey=LOW_STOREY_M if p.floors == 1 else p.ground_storey, frame_type="chuandou",
        roof_form="two_slopes", shared_walls="none",
    )  # fmt: skip


def _gables_to_joints(quad: Floats, hosts: list[Segment]) -> Floats:
    """The same corners from another start: its ridge runs into its host, or else along its length."""
    sides, (width, depth) = sides_of(quad), _size(quad)
    shared = [shared_length(side, hosts) for side in sides]
    joint = max(range(len(sides)), key=lambda k: round(shared[k], 3))
    is_gable = shared[joint] >= WHOLLY * math.dist(*sides[joint]) and shared[joint] <= WIDEST_GABLE_M
    return np.roll(quad, -(joint + 1) if is_gable else -int(depth > width), axis=0)


def _grown(quad: Floats, reaches: list[float]) -> Floats:
    """Each side moved out by its reach, along the sides at its ends."""
    steps = np.roll(quad, -1, axis=0) - quad
    steps /= np.linalg.norm(steps, axis=1, keepdims=True)
    moves = np.array(reaches)[:, None]
    return np.asarray(quad + moves * np.roll(steps, 1, axis=0) - np.roll(moves, 1, axis=0) * steps)


def _crest(slope: Slope) -> float:
    return slope.eave + slope.profile.rise(slope.run)


def _run_to(slope: Slope, height: float) -> float:
    """How far from its eave a slope is so high."""
    ds = [0.0, *(high for _, high in slope.bands())]
    return float(np.interp(height, [slope.eave + slope.profile.rise(d) for d in ds], ds))


def _valley_host(host: Face, span: tuple[float, float], wing: Slope) -> Slope | None:
    """The slope over a host's eave, if a wing's roof can die into it."""
    if host.wall.steps or host.wall.gable or host.wall.under_roof:
        return None
    facing = [s for s in host.unit.slopes if s.sealed and math.cos(s.angle - host.wall.angle) > WHOLLY]
    if not facing or min(facing[0].eave - wing.eave, _crest(facing[0]) - _crest(wing)) < VALLEY_ROOM_M:
        return None
    middle = sum(span) / 2
    return facing[0] if _run_to(facing[0], _crest(wing)) < min(middle, host.wall.length - middle) else None


def _host_along(side: Segment, hosts: list[Face]) -> tuple[Face, tuple[float, float]] | None:
    """The wall that stands along the whole of a side, and the stretch of it that does."""
    for host in hosts:
        span = host.stretch(side)
        if span is not None and span[1] - span[0] >= WHOLLY * host.scale * (math.dist(*side) - 4 * BASE_PROUD_M):
            return host, span
    return None


def _can_serve(host: Face, span: tuple[float, float], wing: Unit) -> tuple[bool, Slope | None]:
    """Whether the host's wall can serve as the wing's gable, and the roof that the wing's runs into, if any."""
    if len(wing.slopes) != 2:
        return False, None
    top = host.wall.shoulder if host.wall.under_roof else host.wall.headroom(*span)
    if _crest(wing.slopes[0]) + UNDER_WALL_M <= top:
        return True, None
    return (valley := _valley_host(host, span, wing.slopes[0])) is not None, valley


def _end_roof(unit: Unit, sign: int, valley: Slope | None) -> None:
    """At the right gable or the left, the roof stops inside the host's wall, or goes on up the host's roof."""
    p = unit.parameters
    end = p.width / 2 - BASE_PROUD_M - p.wall_thickness / 2
    own = [slope for slope in unit.slopes if not isinstance(slope, CutSlope)]
    unit.slopes = [slope for slope in unit.slopes if isinstance(slope, CutSlope)]
    reach = 0.0
    for slope in own:
        way = 1 if math.cos(slope.angle) > 0 else -1
        ends = sorted((sign * end, min((slope.x, slope.x + way * slope.length), key=lambda x: sign * x)))
        verges, bedded = list(slope.verges), list(slope.bedded)
        verges[way == sign], bedded[way == sign] = "", p.wall_thickness / 2
        edges: dict[str, Any] = {"verges": tuple(verges), "bedded": tuple(bedded)}
        unit.slopes.append(replace(slope, x=ends[way < 0], length=ends[1] - ends[0], **edges))
        if valley is not None:
            entry = SEALED_EAVE_M + p.wall_thickness / 2
            reach = _run_to(valley, _crest(slope)) - entry + VALLEY_LAP_M
            foot = _run_to(slope, valley.eave + valley.profile.rise(entry)) - VALLEY_LAP_M
            root, tip = (0.0, reach) if way == sign else (reach, 0.0)
            ring = ((root, foot), (tip, slope.run), (root, slope.run))
            if reach > VALLEY_ROOM_M:
                start = sign * end - way * root
                section = (slope.run, slope.eave, slope.profile)
                unit.slopes.append(CutSlope(start, slope.y, slope.angle, reach, *section, sealed=math.inf, ring=ring))
    for index, ridge in enumerate(unit.ridges):
        points = tuple(
            (sign * (end + max(reach, 0.0)), y, z) if x * sign > 0 else (x, y, z) for x, y, z in ridge.points
        )
        unit.ridges[index] = ridge._replace(points=points)


def _end_walls(unit: Unit, sign: int, host: Face) -> None:
    """The gable goes, and the walls beside it stop just inside the host's face."""
    (x, y), (x1, y1) = host.line
    length, walls = math.dist(*host.line), []
    for wall in unit.walls:
        if abs(math.sin(wall.angle)) > WHOLLY:
            walls += [wall] if wall.x * sign < 0 else []
            continue
        line = on_plot(unit, [wall.point(0.0), wall.point(wall.length)])
        first, last = (((py - y) * (x1 - x) - (px - x) * (y1 - y)) / length - 2 * BUTT_M for px, py in line)
        crossing = wall.length * first / (first - last)
        walls.append(portion(wall, *((0.0, crossing) if last > first else (crossing, wall.length))))
        walls[-1].ends = (walls[-1].ends[0], walls[-1].ends[1]._replace(runs_on=last > first))
    unit.walls = walls


def _set_against(p: Parameters, quad: Floats, others: list[Segment], joints: Container[int]) -> Unit:
    """It reaches the face of whatever it touches, and at a joint goes through that wall."""
    reaches = [
        (2 * BASE_PROUD_M + BUTT_M) * (shared_length(side, others) > 0)
        + (p.wall_thickness - TIMBER_CLEAR_M) * (k in joints)
        for k, side in enumerate(sides_of(quad))
    ]
    grown = _grown(quad, reaches)
    width, depth = _size(grown)
    return _bent(dwelling(p.changed(width=width, depth=depth)), grown)[0]


def wing(p: Parameters, given: Floats, number: int, quads: list[Floats], hosts: list[Face]) -> Unit:
    """Lower than the main range. `quads` and `hosts` are those of the ranges before it."""
    others = [side for quad in quads for side in sides_of(quad)]
    quad = _gables_to_joints(given, others)
    sides, own = sides_of(quad), _wing_parameters(p, quad, number)
    joints = {k: found for k in (1, 3) if own.plan == "block" and (found := _host_along(sides[k], hosts))}
    unit = _set_against(own, quad, others, joints)
    verdicts = {k: _can_serve(*joint, unit) for k, joint in joints.items()}
    valleys = {k: valley for k, (serves, valley) in verdicts.items() if serves}
    if len(valleys) < len(joints):  # it needs a gable of its own after all
        unit = _set_against(own, quad, others, valleys)
    for k, valley in valleys.items():
        _end_roof(unit, 2 - k, valley)
        _end_walls(unit, 2 - k, joints[k][0])
    return unit


def _chamfered(terrace: Terrace, corner: shapely.Polygon) -> Terrace:
    floor, cut = shapely.Polygon(terrace.outline), corner.buffer(TIMBER_CLEAR_M, join_style="mitre")
    return (
        terrace._replace(outline=as_ring(outlines(np.array([difference(floor, cut)]))[0]))
        if floor.intersects(cut)
        else terrace
    )


def cut_sharp_corners(units: list[Unit], lane_corners: list[Point]) -> None:
    """Not a townhouse's: a neighbour may be closed by its party wall, to the very corner."""
    faces = faces_of([unit for unit in units if unit.parameters.template != TOWNHOUSE])
    for first in faces:
        for second in faces:
            is_corner = first.unit is second.unit and math.dist(first.line[1], second.line[0]) < BASE_PROUD_M
            is_sharp = is_corner and math.pi - turn_between(first.line, second.line) < CUT_BACK
            if is_sharp and is_at(first.line[1], lane_corners):
                first.set_end(1, cut=CUT_M)
                second.set_end(0, cut=CUT_M)
                ends = [first.wall.point(first.wall.length - CUT_M), second.wall.point(0.0), second.wall.point(CUT_M)]
                first.unit.terraces = [_chamfered(terrace, shapely.Polygon(ends)) for terrace in first.unit.terraces]
