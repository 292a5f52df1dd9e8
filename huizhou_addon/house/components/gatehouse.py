"""Brick ornament over a door: the hood (门罩), and the gatehouse (门楼), an archway applied to the wall.

Both are stacks of the same courses. A hood's end in hanging posts, and a gatehouse's stand on pilasters.
"""

import math

from ...geometry.assembly import Coat, Role
from ...geometry.builder import Builder
from ...geometry.shapes import DRESSED, lathe
from ..openings import head_of
from ..parameters import Parameters
from ..scheme import FOOTING_M, LAP_M, LET_IN_M, Opening, Unit
from .gate_courses import BEAM_M, CROWN_INSET_M, CROWN_M, FRIEZE_M, LEAST_PANEL_M, ROOF_REACH_M, Carver

TIER_M = FRIEZE_M + CROWN_M
PILASTER_M = 0.24
TIER_STEP_M = 0.9  # the least height that another tier of roofs adds

# The hood. Insets are from the ends of the wall that it takes.
HOOD_GAP_M = 0.22  # the most bare wall over the lintel
FRIEZE_INSET_M = 0.25
HOOD_FRIEZE_INSET_M = 0.2
ROOF_INSET_M = 0.1
HOOD_ROOF_INSET_M = 0.04
POSTED_FRIEZE_M = 0.5  # a lower frieze has no hanging posts
POST_INSET_M = 0.24
HALF_POST_M = 0.065
POST_PROUD_M = 0.14
POST_DROP_M = 0.36
POST_SHORT_M = 0.003  # of the crown, or their faces would flicker
BASKET_M = (0.21, 0.21, 0.17)  # 花篮, at a post's foot
BASKET = lathe(
    [(0.1, -0.5), (0.36, -0.3), (0.3, -0.15), (0.5, 0.1), (0.4, 0.25), (0.5, 0.35), (0.5, 0.5)], 8, smooth=False
)
TENON_M = (0.11, 0.15)  # the beam's end that shows beyond a post: its length and height
TENON_PROUD_M = 0.06
CORNER_BRACKET_M = (0.3, 0.06, 0.15)  # 雀替, under the lower beam
FACING_PROUD_M = 0.012  # of the brick between a rich hood's posts
NARROWEST_HOOD_M = 1.4

# The gatehouse: pilasters on stone feet (须弥座), and a narrower attic for each further tier.
LEAST_SURROUND_M = 0.1  # of brick beside the jambs
THREE_ROOFS_HALF_M = 1.5
FIVE_ROOFS_HALF_M = 2.15
FRIEZE_OVERHANG_M = 0.04  # past the pilasters
PILASTER_PROUD_M = 0.11
FOOT_SPREAD_M = 0.03
FOOT_PROUD_M = 0.15
FOOT_HEIGHT_M = 0.55
SURROUND_PROUD_M = 0.04
SURROUND_LAP_M = 0.015
ONLY_ATTIC = 0.6  # of the width of the tier below
EACH_OF_TWO_ATTICS = 0.72
SIDE_ROOF_TUCK_M = 0.55  # under the roof above
TALLEST_ATTIC_M = 1.05
ATTIC_PROUD_M = 0.1
ATTIC_FRIEZE_M = 0.6  # its panel and beam
ATTIC_FRIEZE_PROUD_M = 0.05
ATTIC_BEAM_INSET_M = 0.22
LEAST_HALF_PANEL_M = 0.62
ATTIC_PANEL_M = ATTIC_FRIEZE_M - BEAM_M
BACKING_INSET_M = 0.3
BACKING_RISE_M = 0.24  # behind the crown


def _hanging_post(carver: Carver, side: int, x: float, z: tuple[float, float]) -> None:
    """垂花柱: it closes one end of the frieze, and hangs below it."""
    out, (foot, top) = carver.out, z
    post = (side * (x - HALF_POST_M), side * (x + HALF_POST_M))
    out.box(Role.CARVED, post, (-POST_PROUD_M, LET_IN_M), (foot - POST_DROP_M, top - POST_SHORT_M), DRESSED)
    out.stamp(
        BASKET, Role.CARVED, (side * x, -POST_PROUD_M / 2, foot - POST_DROP_M - BASKET_M[2] / 2 + LAP_M), BASKET_M
    )
    if carver.p.carving == "plain":
        return
    tenon = side * (x + HALF_POST_M + TENON_M[0] / 2)
    for middle in (foot + BEAM_M / 2, top - BEAM_M / 2):
        span, height = (
            (tenon - TENON_M[0] / 2, tenon + TENON_M[0] / 2),
            (middle - TENON_M[1] / 2, middle + TENON_M[1] / 2),
        )
        carver.stud(span, TENON_PROUD_M, height, 2)


def _hood_foot(door: Opening) -> float:
    head, top = head_of(door), door.dressing[1]
    return head + min(max(top - head - TIER_M, LAP_M), HOOD_GAP_M)


def _hood(carver: Carver, door: Opening) -> None:
    half, foot = door.dressing[0] / 2, _hood_foot(door)
    z = carver.frieze(half - HOOD_FRIEZE_INSET_M, foot, door.dressing[1] - CROWN_M - foot)
    carver.crown(0.0, half - HOOD_ROOF_INSET_M, z, has_toukungs=False)
    if z - foot <= POSTED_FRIEZE_M:
        return
    post, (length, thickness, depth) = half - POST_INSET_M, CORNER_BRACKET_M
    for side in (-1, 1):
        _hanging_post(carver, side, post, (foot, z))
        if carver.p.carving != "plain" and foot - head_of(door) > depth:
            centre = (side * (post - HALF_POST_M - length / 2), -thickness / 2, foot - depth / 2)
            carver.out.place("queti", centre, CORNER_BRACKET_M, (0.0, 0.0, math.pi * (side < 0)))
    if carver.p.carving == "rich":
        carver.slab((-post, post), FACING_PROUD_M, (head_of(door) - LAP_M, foot + LAP_M))


def _archway(carver: Carver, door: Opening) -> None:
    """Pilasters and dressed brick round the door, under three roofs; or five, where the wall is tall and wide."""
    out, half, head, top = carver.out, door.dressing[0] / 2, head_of(door), door.dressing[1]
    jamb, post = door.width / 2 + door.frame, half - FRIEZE_INSET_M
    spare = top - head - TIER_M
    tiers = (
        1
        + (spare >= TIER_STEP_M and half >= THREE_ROOFS_HALF_M)
        + (spare >= 2 * TIER_STEP_M and half >= FIVE_ROOFS_HALF_M)
    )
    z = carver.frieze(post + FRIEZE_OVERHANG_M, head + LAP_M, top - head - CROWN_M - LAP_M)
    for side in (-1, 1):
        inner = max(post - PILASTER_M, jamb + LAP_M)
        out.box(
            Role.BRICK,
            (side * inner, side * (inner + PILASTER_M)),
            (-PILASTER_PROUD_M, LET_IN_M),
            (FOOTING_M, head + LET_IN_M),
            DRESSED,
        )
        out.box(
            Role.STONE,
            (side * (inner - LAP_M), side * (inner + PILASTER_M + FOOT_SPREAD_M)),
            (-FOOT_PROUD_M, LET_IN_M),
            (FOOTING_M, door.sill + FOOT_HEIGHT_M),
            DRESSED,
        )
        out.box(
            Role.BRICK,
            (side * (jamb - LET_IN_M), side * (inner + LET_IN_M)),
            (-SURROUND_PROUD_M, LET_IN_M),
            (FOOTING_M, head + SURROUND_LAP_M),
        )
    for _ in range(tiers - 1):
        narrower = half * (ONLY_ATTIC if tiers == 2 else EACH_OF_TWO_ATTICS)
        for side in (-1, 1):
            inner = narrower - SIDE_ROOF_TUCK_M
            carver.crown(side * (half - ROOF_INSET_M + inner) / 2, (half - ROOF_INSET_M - inner) / 2, z)
        half = narrower
        rise = min(spare / (tiers - 1), TALLEST_ATTIC_M)
        out.box(
            Role.BRICK,
            (-half + FRIEZE_INSET_M, half - FRIEZE_INSET_M),
            (-ATTIC_PROUD_M, LET_IN_M),
            (z, z + rise - ATTIC_FRIEZE_M),
        )
        with out.at(0.0, -ATTIC_FRIEZE_PROUD_M):
            z = carver.panel(
                max(half - CROWN_INSET_M, LEAST_HALF_PANEL_M), z + rise - ATTIC_FRIEZE_M, ATTIC_PANEL_M, None
            )
            z = carver.beam(half - ATTIC_BEAM_INSET_M, z, is_chief=False)
        out.box(
            Role.BRICK,
            (-half + BACKING_INSET_M, half - BACKING_INSET_M),
            (-ATTIC_FRIEZE_PROUD_M, LET_IN_M),
            (z - ATTIC_FRIEZE_M, z + BACKING_RISE_M),
        )
    carver.crown(0.0, half - ROOF_INSET_M, z)


def _is_dressed(p: Parameters, door: Opening) -> bool:
    width, top = door.dressing
    return bool(p.gatehouse != "none" and top - head_of(door) >= CROWN_M + LET_IN_M and width >= NARROWEST_HOOD_M)


def has_name_panel(p: Parameters, door: Opening) -> bool:
    return _is_dressed(p, door) and door.dressing[1] - CROWN_M - head_of(door) - LAP_M >= BEAM_M + LEAST_PANEL_M


def gatehouse(unit: Unit, out: Builder) -> None:
    p, out.coat = unit.parameters, Coat.BRICK
    for wall, door in unit.openings("door"):
        if not _is_dressed(p, door):
            continue
        (width, top), head = door.dressing, head_of(door)
        is_full = p.gatehouse == "full" and width / 2 - FRIEZE_INSET_M >= door.width / 2 + door.frame + LEAST_SURROUND_M
        with out.at(*wall.point(door.centre), 0.0, wall.angle):
            out.piece("archway" if is_full else "hood", (width, ROOF_REACH_M, top - (0 if is_full else head)))
            (_archway if is_full else _hood)(Carver(p, out), door)
