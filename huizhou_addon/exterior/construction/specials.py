"""The tower, with its cone, and the chimney."""

import math
from collections.abc import Iterator
from itertools import product

import shapely

from ...geometry.assembly import Detail, Role
from ...geometry.builder import Builder, Span
from ...geometry.shapes import DRUM, GABLET, circle, lathe
from ...house.components.roofs import lay_strips
from ...house.scheme import FOOTING_M, LAP_M, LET_IN_M
from ...site.rings import Point
from ..building import TOWER_RADIUS_M, WINDOWS, Exterior, floors_in
from ..roofs import grown, plan_of, roof_levels, roof_top, union
from .finishes import WALL_M, Finish
from .roof_faces import Face, add_cap, add_deck, add_tiles
from .slabs import level_slab, rectangle, upright_slab
from .walls import BAND_M, PLINTH_M
from .windows import add_window

TOWER_SIDES = 8
TOWER_RISE_M = 2.45  # above the eaves
TOWER_WINDOW_M = 0.72
CONE_EAVE_M = 0.4
CONE_PITCHES = {False: 1.15, True: 0.68}  # plain, and Huizhou
SPIKE = lathe([(0.5, -0.5), (0.04, 0.5)], 8)
STACK_M = (0.42, 0.32)  # half its sides
STACK_RISE_M = 0.9  # above the roof near it

# The tower.
SILL_M = 0.95
HEAD_M = 2.45
OVER_HEAD_M = 0.4
PROBE_PARTS = 1.5  # the roof is looked for within the radius divided by this
HIGHEST_ROOF_M = 0.6  # under a top window; like its sill and head, from the eaves
TOP_SILL_M = 0.85
TOP_HEAD_M = 1.65
FINIAL_M = (0.3, 0.3, 0.8)  # 宝顶
SPIKE_RISE_M = 0.3  # from the apex to its middle
SPIKE_M = (0.36, 0.36, 0.9)
BALL_RISE_M = 0.62
BALL_M = (0.16, 0.16, 0.14)
CLEAR_OF_HOUSE_M = 0.1  # a wall has windows only this far outside the building
# Its bands are a hair larger than the house's, or their faces would flicker.
BAND_DEPTH_M = 0.03
PLINTH_OUT_M = 0.055
PLINTH_RISE_M = 0.003
BAND_RISE_M = 0.043
BAND_OUT_M = 0.045
BAND_DEEPER_M = 0.006

# The chimney. Heights are from the stack's top.
STACK_BURIED_M = 0.7  # under the roof
RIDGE_M = 0.25
NECK_PROUD_M = 0.04
NECK_FOOT_M = 0.2
NECK_TOP_M = 0.12
CAP_M = 0.07  # its height, and how far it stands out
COPING_TOP_M = 0.23
COPING_OVERHANG_M = 0.1
COPING_SCALE = 1.25
POT_FOOT_M = 0.06
POT_TOP_M = 0.42
POT_M = 0.22


def _octagon(radius: float) -> list[tuple[float, float]]:
    reach = radius / math.cos(math.pi / TOWER_SIDES)
    return [(reach * x, reach * y) for x, y in circle(TOWER_SIDES, math.pi / TOWER_SIDES)]


def tower_plan(exterior: Exterior) -> shapely.Geometry:
    """Empty if there is none."""
    if exterior.tower is None:
        return shapely.Polygon()
    return shapely.Polygon(
        [(exterior.tower[0] + x, exterior.tower[1] + y) for x, y in _octagon(TOWER_RADIUS_M - LET_IN_M)]
    )


def tower_gap(exterior: Exterior) -> shapely.Geometry:
    """What a tower cuts from the roofs: itself, and the tip of the eaves that would be left beyond it."""
    if exterior.tower is None:
        return shapely.Polygon()
    (x, y), plan = exterior.tower, plan_of(exterior.boxes)
    tips = [(x + dx * TOWER_RADIUS_M, y + dy * TOWER_RADIUS_M) for dx, dy in product((-1, 1), repeat=2)]
    tip = max(tips, key=lambda tip: plan.distance(shapely.Point(tip)))
    return tower_plan(exterior) | shapely.MultiPoint([(x, y), tip]).envelope


def _tower_windows(exterior: Exterior, middle: Point) -> Iterator[Span]:
    """On a wall that stands outside the building. The top one is left out where a gable climbs past it."""
    for floor in range(floors_in(exterior.height)):
        yield floor * exterior.storey + SILL_M, floor * exterior.storey + min(HEAD_M, exterior.storey - OVER_HEAD_M)
    near = [
        (middle[0] + TOWER_RADIUS_M * x / PROBE_PARTS, middle[1] + TOWER_RADIUS_M * y / PROBE_PARTS)
        for x, y in circle(12)
    ]
    if max(roof_top(roof_levels(exterior.boxes), *point) for point in near) < exterior.height + HIGHEST_ROOF_M:
        yield exterior.height + TOP_SILL_M, exterior.height + TOP_HEAD_M


def _cone(out: Builder, finish: Finish, height: float) -> None:
    pitch, reach = CONE_PITCHES[finish.is_huizhou], TOWER_RADIUS_M + CONE_EAVE_M
    half = reach * math.tan(math.pi / TOWER_SIDES)
    outline = shapely.Polygon([(-half, -reach), (half, -reach), (0, 0)])
    for number, (x, y) in enumerate(_octagon(reach)):
        face = Face(number * math.tau / TOWER_SIDES, outline, -reach, height - pitch * CONE_EAVE_M, pitch)
        out.detail = Detail.MASSING
        add_deck(out, face, finish)
        out.detail = Detail.EXTERIOR
        add_tiles(out, face, finish)
        add_cap(out, (x, y, face.top(-reach)), (0.0, 0.0, face.top(0.0)), finish)
    out.piece("finial", FINIAL_M)
    if finish.is_huizhou:
        out.place("finial", (0.0, 0.0, face.top(0.0)))
    else:
        out.stamp(SPIKE, Role.TILE, (0.0, 0.0, face.top(0.0) + SPIKE_RISE_M), SPIKE_M)
        out.stamp(DRUM, Role.METAL, (0.0, 0.0, face.top(0.0) + BALL_RISE_M), BALL_M)


def add_tower(out: Builder, exterior: Exterior, finish: Finish) -> None:
    if exterior.tower is None:
        return
    (x, y), top, plan = exterior.tower, exterior.height + TOWER_RISE_M, tower_plan(exterior)
    half, building = TOWER_RADIUS_M * math.tan(math.pi / TOWER_SIDES), plan_of(exterior.boxes)
    style = next((e.style for e in exterior.elements if e.style in WINDOWS and e.style != "bay"), "fixed")
    for number in range(TOWER_SIDES):
        angle = number * math.tau / TOWER_SIDES
        middle = x + TOWER_RADIUS_M * math.sin(angle), y - TOWER_RADIUS_M * math.cos(angle)
        ends = [(middle[0] + u * math.cos(angle), middle[1] + u * math.sin(angle)) for u in (-half, half)]
        is_outside = building.distance(shapely.LineString(ends)) > CLEAR_OF_HOUSE_M
        windows = list(_tower_windows(exterior, middle)) if is_outside else []
        holes = union(rectangle((-TOWER_WINDOW_M / 2, TOWER_WINDOW_M / 2), z) for z in windows)
        with out.at(*middle, 0.0, angle):
            out.detail = Detail.MASSING
            out.piece("wall", (2 * half, WALL_M, top))
            upright_slab(out, finish.wall, rectangle((-half, half), (FOOTING_M, top)) - holes, (0.0, WALL_M))
            for z in windows:
                out.piece(style, (TOWER_WINDOW_M, WALL_M, z[1] - z[0]))
                add_window(out, finish, style, TOWER_WINDOW_M, z, 0.0)
    out.piece("band", (plan.length, BAND_DEPTH_M, BAND_M))
    level_slab(out, Role.STONE, grown(plan, PLINTH_OUT_M), (FOOTING_M - LAP_M, PLINTH_M + PLINTH_RISE_M))
    for floor in range(1, floors_in(exterior.height) + 1):
        course = floor * exterior.storey + BAND_RISE_M
        level_slab(out, finish.dressing, grown(plan, BAND_OUT_M), (course - BAND_M - BAND_DEEPER_M, course))
    with out.at(x, y):
        _cone(out, finish, top)


def add_chimney(out: Builder, exterior: Exterior, finish: Finish) -> None:
    if exterior.chimney is None:
        return
    (x, y), (width, depth), levels = exterior.chimney, STACK_M, roof_levels(exterior.boxes)
    near = [roof_top(levels, x + dx, y + dy) for dx, dy in ((0.0, 0.0), *circle(8))]
    foot, top = max(near[0] - STACK_BURIED_M, 0.0), max(near) + STACK_RISE_M + RIDGE_M
    out.detail = Detail.MASSING
    out.piece("stack", (2 * width, 2 * depth, top - foot))

    def course(role: Role, proud: float, z: tuple[float, float]) -> None:
        out.box(role, (-width - proud, width + proud), (-depth - proud, depth + proud), z)

    with out.at(x, y):
        course(finish.wall, 0.0, (foot, top))
        course(finish.dressing, NECK_PROUD_M, (top - NECK_FOOT_M, top - NECK_TOP_M))
        course(Role.BRICK if finish.is_huizhou else Role.STONE, CAP_M, (top, top + CAP_M))
        if finish.is_huizhou:
            out.box(Role.TILE, (-width, width), (-depth, depth), (top + CAP_M, top + COPING_TOP_M), GABLET)
            lay_strips(
                out,
                "coping",
                (-width - COPING_OVERHANG_M, width + COPING_OVERHANG_M),
                0.0,
                top + CAP_M,
                width=COPING_SCALE,
            )
        for pot in () if finish.is_huizhou else (-width / 2, width / 2):
            out.cylinder(Role.SHOP, pot, 0.0, (top + POT_FOOT_M, top + POT_TOP_M), POT_M)
