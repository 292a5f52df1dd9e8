"""A sharp corner, cut back at the foot so that loads can pass in the lane (拐弯抹角)."""

import math

from ...geometry.assembly import Role
from ...geometry.builder import Builder
from ..scheme import FOOTING_M, Step, Wall
from .masonry import lay_masonry

CUT_HEIGHT_M = 2.0
CORBEL_COURSES, CORBEL_COURSE_M = 3, 0.1
CORNER_TUCK_M = 0.002
STONE_PROUD_M = 0.012
STONE_BED_M = 0.04  # into the end of each wall


def _corner_stone(out: Builder, angle: float, cut: float, thickness: float, z: tuple[float, float], tip: float) -> None:
    """Between the ends of both walls, with its face `tip` from the corner along each.

      B
     / \\      The wall before comes down through B to the corner O,
    O---A---  and this one leaves through A.
    """
    back = cut + STONE_BED_M
    along = [(tip, -STONE_PROUD_M), (back, -STONE_PROUD_M), (back, min(thickness, 0.9 * back * math.tan(angle / 2)))]
    cos, sin = math.cos(angle), math.sin(angle)
    mirrored = [(x * cos + y * sin, x * sin - y * cos) for x, y in reversed(along)]
    out.prism(Role.STONE, [(x, y, z[0]) for x, y in (*along, *mirrored)], (0, 0, z[1] - z[0]))


def cut_corners(wall: Wall, thickness: float, out: Builder) -> None:
    """In the wall's frame. Each wall carries itself out over the cut, and the one after the corner has its stones."""
    left, right = wall.ends
    head = min(CUT_HEIGHT_M + CORBEL_COURSES * CORBEL_COURSE_M, wall.shoulder - CORBEL_COURSE_M)
    for end, span in (
        (left, (CORNER_TUCK_M, left.cut)),
        (right, (wall.length - right.cut, wall.length - CORNER_TUCK_M)),
    ):
        if end.cut:
            lay_masonry(out, wall, thickness, head - STONE_BED_M, [Step(*span, wall.shoulder)])
    if left.cut:
        foot = head - CORBEL_COURSES * CORBEL_COURSE_M
        out.piece("corner stone", (2 * left.cut * math.sin(left.angle / 2), thickness, head - FOOTING_M))
        _corner_stone(out, left.angle, left.cut, thickness, (FOOTING_M, foot), left.cut)
        for course in range(CORBEL_COURSES):
            z = foot + course * CORBEL_COURSE_M
            tip = left.cut * (CORBEL_COURSES - 1 - course) / CORBEL_COURSES
            _corner_stone(out, left.angle, left.cut, thickness, (z, z + CORBEL_COURSE_M), tip)
