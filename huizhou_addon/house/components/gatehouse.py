r"""Brick ornament over a door: the hood (门罩), and the gatehouse (门楼), an archway applied to the wall.

Both are stacks of the same courses. Y is negative out of the wall, so each stands out by its `PROUD`:

     \_____________/     roof       ⎫
       ===========       corbels    ⎬ crown
        n n n n n        brackets   ⎭
       [~~~~~~~~~]       beam       ⎫
       [# name  #]       panel      ⎬ frieze
       [~~~~~~~~~]       beam       ⎭
       !  +---+  !       hanging posts on a hood; pilasters to the ground on a gatehouse
"""

import math

from ...geometry.assembly import Coat, Role
from ...geometry.builder import Builder
from ...geometry.shapes import DRESSED, DRUM
from ...kit.tiles import HOOD_ROWS, ROW_M
from ..openings import head_of
from ..scheme import FOOTING_M, LAP_M, LET_IN_M, Opening, Unit
from ..toukung import Toukung, add_toukung

BRICK_TOUKUNG = Toukung(level=3, ang=4.2)
BEAM_M = 0.2
PANEL_M = 0.45
BRACKETS_M = 0.1
CORBEL_M = 0.05
ROOF_M = 0.42
CROWN_M = BRACKETS_M + 3 * CORBEL_M + ROOF_M
TIER_M = 2 * BEAM_M + PANEL_M + CROWN_M
PILASTER_M = 0.24
TIER_STEP_M = 0.9  # the least height that another tier of roofs adds

# The carved beam (额枋).
BEAM_PROUD_M = 0.07
CARVING_LENGTH = 4  # of one carved band, in beam heights
PLAIN_END_M = 0.15  # at each end
CARVING_PROUD_M = 0.068
CARVING_RELIEF_M = 0.035
CARVING_BORDER_M = 0.035  # above and below together

# The name panel (字牌): a brick ground, an ink frame, a white field, and a carved block (兜肚) at each end.
GROUND_INSET_M = 0.06
GROUND_PROUD_M = 0.035
BLOCK_BORDER_M = 0.08
FRAME_INSET_M = 0.3  # besides the block's own width
FRAME_PROUD_M = 0.048
FRAME_BORDER_M = 0.045
FRAME_WIDTH_M = 0.03
FIELD_PROUD_M = 0.054
FIELD_BORDER_M = 0.075
BLOCK_INSET_M = 0.18
BLOCK_PROUD_M = 0.033
BLOCK_RELIEF_M = 0.06
LEAST_PANEL_M = 0.25

# The crown: brackets, corbels (叠涩) and a roof. Insets are from the roof's ends.
CROWN_INSET_M = 0.2
BRACKET_GROUND_M = 0.03
HALF_BRACKET_SPACING_M = 0.2
BRACKET_INSET_M = 0.28
TOUKUNG_PROUD_M = 0.035
TOUKUNG_FIT = 0.98  # of the height of their course
HALF_PLAIN_BRACKET_M = 0.055
PLAIN_BRACKET_PROUD_M = 0.12
JOINT_LAP_M = 0.005
CORBEL_SPREAD_M = 0.045  # each course is this much longer at each end
CORBEL_PROUD_M = 0.14
CORBEL_STEP_M = 0.085
ROOF_BED_M = 0.02
ROOF_REACH_M = 0.5

# The hood. Insets are from the ends of the wall that it takes.
HOOD_GAP_M = 0.22  # the most bare wall over the lintel
FRIEZE_INSET_M = 0.25
ROOF_INSET_M = 0.1
POSTED_FRIEZE_M = 0.5  # a lower frieze has no hanging posts
POST_INSET_M = 0.3
HALF_POST_M = 0.06
POST_PROUD_M = 0.1
POST_DROP_M = 0.25
POST_SHORT_M = 0.003  # of the crown, or their faces would flicker
BUD_PROUD_M = 0.05
BUD_DROP_M = 0.31
BUD_M = (0.17, 0.15, 0.14)  # the lotus bud at a post's foot
NARROWEST_HOOD_M = 1.4

# The gatehouse: pilasters on stone feet (须弥座), and a narrower attic for each further tier.
LEAST_SURROUND_M = 0.1  # of brick beside the jambs
THREE_ROOFS_HALF_M = 1.5
FIVE_ROOFS_HALF_M = 2.15
FRIEZE_OVERHANG_M = 0.04  # past the pilasters
PILASTER_PROUD_M = 0.09
FOOT_SPREAD_M = 0.03
FOOT_PROUD_M = 0.13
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
ATTIC_PANEL_M = 0.4
BACKING_INSET_M = 0.3
BACKING_RISE_M = 0.24  # behind the crown


def _beam(out: Builder, half: float, z: float, height: float = BEAM_M) -> float:
    """A carved brick beam. Like every course here, it returns its top."""
    out.box(Role.BRICK, (-half, half), (-BEAM_PROUD_M, LET_IN_M), (z, z + height), DRESSED)
    count = max(1, round((2 * half - 2 * PLAIN_END_M) / (CARVING_LENGTH * height)))
    length = (2 * half - 2 * PLAIN_END_M) / count
    for k in range(count):
        out.place(
            "carved_band",
            (-half + PLAIN_END_M + (k + 0.5) * length, -CARVING_PROUD_M, z + height / 2),
            (length, CARVING_RELIEF_M, height - CARVING_BORDER_M),
        )
    return z + height


def _name_panel(out: Builder, half: float, z: float, height: float) -> float:
    """A white panel in a frame, between two carved blocks."""
    out.box(Role.BRICK, (-half + GROUND_INSET_M, half - GROUND_INSET_M), (-GROUND_PROUD_M, LET_IN_M), (z, z + height))
    block = min(height - BLOCK_BORDER_M, half / 3)
    panel = half - block - FRAME_INSET_M
    out.box(Role.INK, (-panel, panel), (-FRAME_PROUD_M, 0.0), (z + FRAME_BORDER_M, z + height - FRAME_BORDER_M))
    out.box(
        Role.PLASTER,
        (-panel + FRAME_WIDTH_M, panel - FRAME_WIDTH_M),
        (-FIELD_PROUD_M, 0.0),
        (z + FIELD_BORDER_M, z + height - FIELD_BORDER_M),
    )
    for side in (-1, 1):
        out.place(
            "carved_block",
            (side * (half - BLOCK_INSET_M - block / 2), -BLOCK_PROUD_M, z + height / 2),
            (block, BLOCK_RELIEF_M, block),
        )
    return z + height


def _crown(out: Builder, centre: float, half: float, z: float, *, has_toukungs: bool = True) -> None:
    """Toukungs or plain blocks, then three corbels and the roof."""
    out.box(
        Role.PLASTER,
        (centre - half + CROWN_INSET_M, centre + half - CROWN_INSET_M),
        (-BRACKET_GROUND_M, LET_IN_M),
        (z, z + BRACKETS_M),
    )
    blocks = max(2, round(half / HALF_BRACKET_SPACING_M))
    for k in range(blocks):
        x = centre + (half - BRACKET_INSET_M) * (2 * k / (blocks - 1) - 1)
        if has_toukungs:
            with out.at(x, -TOUKUNG_PROUD_M, z):
                add_toukung(out, BRICK_TOUKUNG, BRACKETS_M / BRICK_TOUKUNG.height * TOUKUNG_FIT)
        else:
            out.box(
                Role.BRICK,
                (x - HALF_PLAIN_BRACKET_M, x + HALF_PLAIN_BRACKET_M),
                (-PLAIN_BRACKET_PROUD_M, 0.0),
                (z - JOINT_LAP_M, z + BRACKETS_M + JOINT_LAP_M),
                DRESSED,
            )
    z += BRACKETS_M
    for course, role in enumerate((Role.BRICK, Role.PLASTER, Role.BRICK)):
        reach = half - CROWN_INSET_M + CORBEL_SPREAD_M * course
        out.box(
            role,
            (centre - reach, centre + reach),
            (-CORBEL_PROUD_M - CORBEL_STEP_M * course, LET_IN_M),
            (z, z + CORBEL_M),
        )
        z += CORBEL_M
    rows = min(HOOD_ROWS, key=lambda rows: abs(math.log(rows * ROW_M / (2 * half))))
    out.place(f"hood_{rows}", (centre, JOINT_LAP_M, z + ROOF_BED_M), (2 * half / (rows * ROW_M), 1.0, 1.0))


def _frieze(out: Builder, half: float, z: float, room: float) -> float:
    """As much of beam, panel and beam as there is room for."""
    if room >= 2 * BEAM_M + LEAST_PANEL_M:
        z = _name_panel(out, half, _beam(out, half, z), min(room - 2 * BEAM_M, PANEL_M))
    return _beam(out, half, z) if room >= BEAM_M else z


def _hood(out: Builder, half: float, head: float, top: float) -> None:
    room = top - head - CROWN_M
    foot = head + min(max(room - 2 * BEAM_M - PANEL_M, LAP_M), HOOD_GAP_M)
    z = _frieze(out, half - FRIEZE_INSET_M, foot, top - CROWN_M - foot)
    _crown(out, 0.0, half - ROOF_INSET_M, z, has_toukungs=False)
    for side in (-1, 1) if z - foot > POSTED_FRIEZE_M else ():
        # A hanging post (垂花柱) closes each end.
        x = side * (half - POST_INSET_M)
        out.box(
            Role.BRICK,
            (x - HALF_POST_M, x + HALF_POST_M),
            (-POST_PROUD_M, LET_IN_M),
            (foot - POST_DROP_M, z - POST_SHORT_M),
            DRESSED,
        )
        out.stamp(DRUM, Role.BRICK, (x, -BUD_PROUD_M, foot - BUD_DROP_M), BUD_M)


def _archway(out: Builder, door: Opening, half: float, head: float, top: float) -> None:
    """Pilasters and dressed brick round the door, under three roofs; or five, where the wall is tall and wide."""
    jamb, post = door.width / 2 + door.frame, half - FRIEZE_INSET_M
    spare = top - head - TIER_M
    tiers = (
        1
        + (spare >= TIER_STEP_M and half >= THREE_ROOFS_HALF_M)
        + (spare >= 2 * TIER_STEP_M and half >= FIVE_ROOFS_HALF_M)
    )
    z = _frieze(out, post + FRIEZE_OVERHANG_M, head + LAP_M, top - head - CROWN_M - LAP_M)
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
            _crown(out, side * (half - ROOF_INSET_M + inner) / 2, (half - ROOF_INSET_M - inner) / 2, z)
        half = narrower
        rise = min(spare / (tiers - 1), TALLEST_ATTIC_M)
        out.box(
            Role.BRICK,
            (-half + FRIEZE_INSET_M, half - FRIEZE_INSET_M),
            (-ATTIC_PROUD_M, LET_IN_M),
            (z, z + rise - ATTIC_FRIEZE_M),
        )
        with out.at(0.0, -ATTIC_FRIEZE_PROUD_M):
            z = _beam(
                out,
                half - ATTIC_BEAM_INSET_M,
                _name_panel(
                    out, max(half - CROWN_INSET_M, LEAST_HALF_PANEL_M), z + rise - ATTIC_FRIEZE_M, ATTIC_PANEL_M
                ),
            )
        out.box(
            Role.BRICK,
            (-half + BACKING_INSET_M, half - BACKING_INSET_M),
            (-ATTIC_FRIEZE_PROUD_M, LET_IN_M),
            (z - ATTIC_FRIEZE_M, z + BACKING_RISE_M),
        )
    _crown(out, 0.0, half - ROOF_INSET_M, z)


def gatehouse(unit: Unit, out: Builder) -> None:
    p, out.coat = unit.parameters, Coat.BRICK
    for wall, door in unit.openings("door"):
        (width, top), head = door.dressing, head_of(door)
        if p.gatehouse == "none" or top - head < CROWN_M + LET_IN_M or width < NARROWEST_HOOD_M:
            continue
        is_full = p.gatehouse == "full" and width / 2 - FRIEZE_INSET_M >= door.width / 2 + door.frame + LEAST_SURROUND_M
        with out.at(*wall.point(door.centre), 0.0, wall.angle):
            out.piece("archway" if is_full else "hood", (width, ROOF_REACH_M, top - (0 if is_full else head)))
            if is_full:
                _archway(out, door, width / 2, head, top)
            else:
                _hood(out, width / 2, head, top)
