"""The outer walls, and the Matou walls (马头墙) that rise from them."""

import math
from collections.abc import Iterator
from itertools import pairwise

from ...geometry.assembly import Detail, Role
from ...geometry.builder import Builder, Span
from ...geometry.shapes import GABLET
from ...kit.tiles import COPING_END_M, COPING_HALF_WIDTH_M, COPING_RISE_M, END_LIFT_M
from ..enclosure import BASE_PROUD_M
from ..parameters import Parameters
from ..ranges import SEALED_EAVE_M
from ..scheme import FOOTING_M, LAP_M, LET_IN_M, Rake, Step, Unit, Wall
from .corners import cut_corners
from .masonry import lay_masonry, lay_rake
from .roofs import lay_strips

TUCK_M = 0.002  # a wall ends just inside the face of the wall round the corner
CORBEL_M = (0.04, 0.05)  # how far each course stands out, and its height
CORBEL_ROLES = (Role.PLASTER, Role.PLASTER, Role.BRICK)
COPING_OVERHANG_M = 0.24
USUAL_THICKNESS_M = 0.31  # of the wall that the kit's copings fit
INK_LINES = ((0.1, 0.035), (0.19, 0.012))  # distance under the corbels, and width
INK_PROUD_M = 0.003
RAKE_COURSE_M = (0.025, 0.09)  # 拔檐, the brick course under a verge: how far it stands out, and its height
STONE_COURSE_M = 0.32
STONE_LENGTH_M = (0.8, 1.7)
JOINT_M = 0.008
STONE_BED_M = 0.1  # how far the base goes into the wall
JAMB_SHOWN = 0.9  # of a jamb's width; the base runs in behind the rest
STONE_DEPTH_M = 0.15
LEAST_PIECE_M = 0.05
SHORTEST_STONE_M = 0.4
STONE_UNEVEN_M = 0.014
SHORTEST_LINE_M = 0.1
CORNICE_DROP_M = 0.135  # from the top of a wall to the top of its cornice, which the deck slopes down to
DRIP_M = 0.07  # of eave beyond the cornice
CORNICE_PACKING_M = 0.025  # on its top course
LEAST_PIER_M = 0.1  # a head that reaches less far needs no pier
PIER_COURSES, PIER_COURSE_M = 4, 0.085
PIER_SETBACK = 0.4  # of one course's step, from the head's end
PIER_INSET_M = 0.004
COPING_HEIGHT_M = 0.47
COPING_DRIP_M = 0.015  # of tile beyond its mortar bed
BED_OVERHANG_M = 0.13


def _between_doors(wall: Wall, z: Span, ends: Span) -> Iterator[Span]:
    start = ends[0]
    for opening in sorted(wall.openings, key=lambda opening: opening.centre):
        if opening.kind != "window" and opening.sill - opening.frame < z[1]:
            half = opening.width / 2 + opening.frame * JAMB_SHOWN
            yield start, opening.centre - half
            start = opening.centre + half
    yield start, ends[1]


def _stone_base(p: Parameters, wall: Wall, out: Builder) -> None:
    """Long stones in courses (勒脚), none quite flush with the next."""
    chance = p.chance(f"base {wall.angle:.1f}")
    courses = max(1, round(p.wall_base_height / STONE_COURSE_M))
    out.piece("stone base", (wall.length, STONE_DEPTH_M, p.wall_base_height))
    # Each wall's stones turn its left corner, and stop short of its right one.
    left, right = wall.ends
    last = wall.length - right.cut if right.cut or right.runs_on else wall.length - STONE_BED_M - JOINT_M
    for course in range(courses):
        z = (
            p.wall_base_height * course / courses + JOINT_M if course else FOOTING_M,
            p.wall_base_height * (course + 1) / courses,
        )
        for start, end in _between_doors(wall, z, (left.cut or JOINT_M - BASE_PROUD_M, last)):
            x = start
            while end - x > LEAST_PIECE_M:
                onward = x + chance.uniform(*STONE_LENGTH_M)
                onward = end if end - onward < SHORTEST_STONE_M else onward
                out.box(Role.STONE, (x, onward), (-BASE_PROUD_M + chance.uniform(0, STONE_UNEVEN_M), STONE_BED_M), z)
                x = onward + JOINT_M


def _ink_lines(out: Builder, x: Span, top: float, feet: tuple[float | None, float | None] = (None, None)) -> None:
    """Painted under the corbels, and down each free end to the step below."""
    for drop, width in INK_LINES:
        left, right = (
            edge + side * (drop if foot is not None else TUCK_M)
            for edge, side, foot in zip(x, (1, -1), feet, strict=True)
        )
        if right - left < SHORTEST_LINE_M:
            continue
        out.box(Role.INK, (left, right), (-INK_PROUD_M, LAP_M), (top - drop - width, top - drop))
        for edge, side, foot in zip((left, right), (1, -1), feet, strict=True):
            if foot is not None and top - foot > SHORTEST_LINE_M:
                out.box(
                    Role.INK,
                    (edge, edge + side * width),
                    (-INK_PROUD_M, LAP_M),
                    (foot - drop - width, top - drop - width),
                )


def wall(unit: Unit, out: Builder) -> None:
    p = unit.parameters
    for side in unit.walls:
        with out.at(side.x, side.y, 0.0, side.angle):
            out.detail = Detail.MASSING
            _stone_base(p, side, out)
            out.piece("wall", (side.length, p.wall_thickness, side.shoulder))
            whole = Step(side.ends[0].cut or TUCK_M, side.length - (side.ends[1].cut or TUCK_M), side.shoulder)
            lay_masonry(out, side, p.wall_thickness, FOOTING_M, [whole], side.openings)
            cut_corners(side, p.wall_thickness, out)
            for stretch in side.under_roof:
                _raking_top(p, side, stretch, out)
            if not (side.steps or side.gable or side.rake or side.under_roof):
                _eave_cornice(p, side, out)


def _raking_top(p: Parameters, side: Wall, stretch: list[Rake], out: Builder) -> None:
    """The wall up to its roof, with a brick course and ink lines that follow the slope."""
    stretch = [rake._replace(along=min(max(rake.along, TUCK_M), side.length - TUCK_M)) for rake in stretch]
    height = max(rake.outer for rake in stretch) - side.shoulder
    out.piece("gable", (stretch[-1].along - stretch[0].along, p.wall_thickness, height))
    lay_rake(out, side, p.wall_thickness, stretch)
    bands = [(Role.BRICK, RAKE_COURSE_M[0], 0.0, RAKE_COURSE_M[1])]
    bands += [(Role.INK, INK_PROUD_M, RAKE_COURSE_M[1] + drop, width) for drop, width in INK_LINES]
    for role, proud, drop, width in bands:
        for (x0, z0, _), (x1, z1, _) in pairwise(stretch):
            corners = ((x0, z0), (x1, z1), (x1, z1 - width), (x0, z0 - width))
            out.prism(role, [(x, -proud, z - drop) for x, z in corners], (0, proud + LAP_M, 0))


def _eave_cornice(p: Parameters, side: Wall, out: Builder) -> None:
    """Corbelled brick carries a sealed eave: between the heads of the Matou walls, or to the corners.

    Under a hip, each cornice turns its left corner and butts against the next at its right.
    """
    top, (first, last) = side.shoulder - CORNICE_DROP_M, side.eave_ends
    for course, role in enumerate(reversed(CORBEL_ROLES)):
        reach = (SEALED_EAVE_M - DRIP_M) * (3 - course) / 3
        insets = {"head": p.wall_thickness / 2, "verge": 2 * TUCK_M, "hip": LET_IN_M}
        out.box(
            role,
            (-reach if first == "hip" else insets[first], side.length - insets[last]),
            (-reach, LET_IN_M),
            (top - (course + 1) * CORBEL_M[1], top - course * CORBEL_M[1] + CORNICE_PACKING_M * (course == 0)),
        )


def matou_wall(unit: Unit, out: Builder) -> None:
    p = unit.parameters
    for side in unit.walls:
        if not side.steps:
            continue
        steps = list(side.steps)
        if abs(steps[0].low) < TUCK_M:
            steps[0] = steps[0]._replace(low=TUCK_M)
        if abs(steps[-1].high - side.length) < TUCK_M:
            steps[-1] = steps[-1]._replace(high=side.length - TUCK_M)
        with out.at(side.x, side.y, 0.0, side.angle):
            out.detail = Detail.MASSING
            out.piece("parapet", (side.length, p.wall_thickness, max(step.top for step in steps) - side.shoulder))
            if side.under_roof:
                _court_walls(p, side, steps, out)
                continue
            lay_masonry(out, side, p.wall_thickness, side.shoulder, steps)
            for face, tip in ((TUCK_M, steps[0].low), (side.length - TUCK_M, steps[-1].high)):
                if abs(tip - face) > LEAST_PIER_M:
                    head_pier(p, out, (face, tip), side.shoulder)
            for index, step in enumerate(steps):
                beside = [steps[k].top if 0 <= k < len(steps) else None for k in (index - 1, index + 1)]
                _coping(p, out, step, (beside[0], beside[1]), side)


def _court_walls(p: Parameters, side: Wall, steps: list[Step], out: Builder) -> None:
    """Between the roofs, each stretch of coping stands alone. It is free at an eave, and runs on round a corner."""
    for step in steps:
        out.detail = Detail.MASSING
        lay_masonry(out, side, p.wall_thickness, side.shoulder, [step])
    for step in steps:
        low, high = (side.shoulder if LAP_M < x < side.length - LAP_M else None for x in step[:2])
        _coping(p.changed(matou_type="plain"), out, step, (low, high), side)


def head_pier(p: Parameters, out: Builder, x: Span, top: float) -> None:
    """墀头: the courses that carry a head out over the eave."""
    courses, height = PIER_COURSES, PIER_COURSE_M
    for course in range(courses):
        tip = x[0] + (x[1] - x[0]) * (courses - course - PIER_SETBACK) / courses
        out.box(
            Role.PLASTER,
            (x[0], tip),
            (PIER_INSET_M, p.wall_thickness - PIER_INSET_M),
            (top - (course + 1) * height, top - course * height),
        )


def _coping(p: Parameters, out: Builder, step: Step, beside: tuple[float | None, float | None], side: Wall) -> None:
    """Three corbels, a little two-slope roof, and a head on each end that stands free.

    `beside` holds the tops of the steps before and after, or None at the wall's end.
    """
    free_ends = [side.free_ends if end.is_free is None else end.is_free for end in side.ends]
    free = [is_free if top is None else top < step.top for top, is_free in zip(beside, free_ends, strict=True)]
    # An end that is not free butts against a higher step, or runs into the coping round the corner.
    inset = [
        0.0 if top is not None or is_free else p.wall_thickness / 2 if end.overrun is None else -end.overrun
        for top, is_free, end in zip(beside, free_ends, side.ends, strict=True)
    ]
    low, high, middle = step.low + inset[0], step.high - inset[1], p.wall_thickness / 2
    girth = p.wall_thickness / USUAL_THICKNESS_M
    out.piece("coping", (step.high - step.low, 2 * COPING_HALF_WIDTH_M * girth, COPING_HEIGHT_M))
    out.detail, z = Detail.MASSING, step.top
    for course, role in enumerate(CORBEL_ROLES, 1):
        reach = course * CORBEL_M[0]
        out.box(
            role,
            (low - reach * free[0], high + reach * free[1]),
            (-reach, p.wall_thickness + reach),
            (z, z + CORBEL_M[1]),
        )
        z += CORBEL_M[1]
    half = (COPING_HALF_WIDTH_M - COPING_DRIP_M) * girth
    out.box(
        Role.TILE,
        (low - BED_OVERHANG_M * free[0], high + BED_OVERHANG_M * free[1]),
        (middle - half, middle + half),
        (z - TUCK_M, z + COPING_RISE_M),
        GABLET,
    )

    out.detail = Detail.EXTERIOR
    low, high = low - COPING_OVERHANG_M * free[0], high + COPING_OVERHANG_M * free[1]
    end = min(COPING_END_M, (high - low) / max(1, sum(free)))
    if high - low - end * sum(free) > LEAST_PIECE_M:
        lay_strips(out, "coping", (low + end * free[0], high - end * free[1]), middle, z, width=girth)
    for is_free, tip, sign in zip(free, (low, high), (-1, 1), strict=True):
        if is_free:
            facing = (0.0, 0.0, math.pi * (sign < 0))
            out.place("coping_end", (tip - sign * end, middle, z), (end / COPING_END_M, girth, 1.0), facing)
            if (head := side.heads or p.matou_type) != "plain":
                out.place(head, (tip, middle, z + COPING_RISE_M + END_LIFT_M), rotation=facing)
    feet = [top if top is not None and top < step.top else None for top in beside]
    _ink_lines(out, (step.low, step.high), step.top, (feet[0], feet[1]))
