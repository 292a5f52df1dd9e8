"""Doors and garage doors, in the same frame as a window, with their steps and hoods."""

import math

from ...geometry.assembly import Coat, Detail, Role
from ...geometry.builder import Builder, Span
from ...geometry.shapes import DRESSED
from ...house.components.gate_courses import JOINT_LAP_M
from ...house.scheme import FOOTING_M, LAP_M, LET_IN_M
from ...kit.tiles import HOOD_ROWS, ROW_M
from .finishes import WALL_M, Finish
from .windows import CASING_M, FRAME_M, add_casing, divided, inset, surround

LEAF_Y_M = (0.14, 0.19)
WIDEST_LEAF_M = 1.3
RISER_M, TREAD_M = 0.16, 0.32
HIGHEST_STOOP_M = 1.2
HOOD_ROOM_M = 0.85
CANOPY_ROOM_M, CANOPY_M = 0.75, 0.85
GARAGE_ROWS, GARAGE_PANEL_M = 4, 0.65
APRON_M = 1.2
BEAM_PROUD_M, CARVING_PROUD_M, CARVING_RELIEF_M, CORBEL_M = 0.07, 0.068, 0.035, 0.05

# A panelled leaf, in its frame.
LEAF_GAP_M = 0.003
LEAF_RAIL_M = 0.1
LEAF_STILE_M = 0.08
HALF_MUNTIN_M = 0.035
GLASS_PROUD_M = 0.004
PANEL_PROUD_M = 0.02
HALF_RAIL_M = 0.045
LEAST_PANEL_M = 0.05
HANDLE_HEIGHT_M = 1.0
HANDLE_HALF_WIDTH_M = 0.015
HANDLE_PROUD_M = 0.05
HANDLE_HALF_LENGTH_M = 0.12
HANDLE_INSET_M = 0.06
FRAME_Y_M = (0.1, 0.22)
REBATE_M = 0.005  # a leaf laps its frame by this
HIGH_SILL_M = 0.1  # the thickness of a threshold that does not reach the ground
THRESHOLD_PROUD_M = 0.05
STOOP_MARGIN_M = 0.4
STOOP_M = 0.9
STOOP_DROP_M = 0.02
LOWEST_STOOP_M = 0.03
STEPS_MARGIN_M = 0.39

# A hood, whose insets are from its roof's ends; or a plain house's canopy on two struts.
HOOD_MARGIN_M = 0.55
BEAM_INSET_M = 0.2
BEAM_M = 0.2
CARVING_INSET_M = 0.3
HALF_CARVING_M = 0.5
CARVING_HEIGHT_M = 0.16
CORBEL_INSET_M = 0.16
CORBEL_PROUD_M = 0.17
CORBEL_STEP_M = 0.12
HOOD_ROOF_M = 0.32  # above the beam's foot
CANOPY_MARGIN_M = 0.4
CANOPY_RISE_M = 0.08
CANOPY_DECK_M = 0.11
DRIP_M = 0.03
CANOPY_TOP_M = 0.14
STRUT_INSET_M = 0.12
STRUT_DROP_M = 0.55
STRUT_SETBACK_M = 0.2  # from the canopy's edge
STRUT_M = (0.06, 0.07)

# A garage door. Insets are from the edges of a column and of a section.
SECTION_GAP_M = 0.005
PANELLED_SECTION_M = 0.3  # a lower section is plain
GARAGE_STILE_M = 0.05
LIGHT_SIDE_M = 0.07
LIGHT_RAIL_M = 0.13
PANEL_SIDE_M = 0.06
GARAGE_PANEL_PROUD_M = 0.016
PANEL_RAIL_M = 0.1
APRON_MARGIN_M = 0.2


def add_steps(out: Builder, x: Span, y: float, top: float) -> None:
    """Down and outward from a floor whose edge is at `y`."""
    count = round(top / RISER_M)
    for step in range(1, count):
        tread = y - step * TREAD_M, y - (step - 1) * TREAD_M + LET_IN_M
        out.box(Role.STONE, x, tread, (FOOTING_M, top * (1 - step / count)), DRESSED)


def _leaf(out: Builder, finish: Finish, x: Span, z: Span, latch: float) -> None:
    role, face = Role.TIMBER if finish.is_huizhou else Role.SHOP, LEAF_Y_M[0]
    out.box(role, inset(x, LEAF_GAP_M), LEAF_Y_M, z)
    rows = divided(inset(z, LEAF_RAIL_M), 3)
    for column in divided(inset(x, LEAF_STILE_M), 2):
        for row in rows:
            is_glazed = row is rows[-1] and not finish.is_huizhou
            panel = (
                inset(column, HALF_MUNTIN_M),
                (face - (GLASS_PROUD_M if is_glazed else PANEL_PROUD_M), face + LET_IN_M),
                inset(row, HALF_RAIL_M),
            )
            if min(high - low for low, high in panel[::2]) > LEAST_PANEL_M:
                out.box(Role.GLASS, *panel) if is_glazed else out.box(role, *panel, DRESSED)
    hand = z[0] + min(HANDLE_HEIGHT_M, (z[1] - z[0]) / 2)
    out.box(
        Role.METAL,
        (latch - HANDLE_HALF_WIDTH_M, latch + HANDLE_HALF_WIDTH_M),
        (face - HANDLE_PROUD_M, face + LAP_M),
        (hand - HANDLE_HALF_LENGTH_M, hand + HANDLE_HALF_LENGTH_M),
    )


def _hood(out: Builder, half: float, z: float) -> None:
    """门罩: a carved beam and two corbels under a row of tiles."""
    out.coat = Coat.BRICK
    out.box(Role.BRICK, (BEAM_INSET_M - half, half - BEAM_INSET_M), (-BEAM_PROUD_M, LET_IN_M), (z, z + BEAM_M), DRESSED)
    for low, high in divided((CARVING_INSET_M - half, half - CARVING_INSET_M), max(1, round(half / HALF_CARVING_M))):
        out.place(
            "carved_band",
            ((low + high) / 2, -CARVING_PROUD_M, z + BEAM_M / 2),
            (high - low, CARVING_RELIEF_M, CARVING_HEIGHT_M),
        )
    for course, role in enumerate((Role.PLASTER, Role.BRICK)):
        reach, foot = half - CORBEL_INSET_M + CORBEL_M * course, z + BEAM_M + CORBEL_M * course
        out.box(role, (-reach, reach), (-CORBEL_PROUD_M - CORBEL_STEP_M * course, LET_IN_M), (foot, foot + CORBEL_M))
    rows = min(HOOD_ROWS, key=lambda rows: abs(math.log(rows * ROW_M / (2 * half))))
    out.place(f"hood_{rows}", (0.0, JOINT_LAP_M, z + HOOD_ROOF_M), (2 * half / (rows * ROW_M), 1.0, 1.0))
    out.coat = Coat.NATURAL


def _canopy(out: Builder, finish: Finish, half: float, z: float) -> None:
    out.box(finish.trim, (-half, half), (-CANOPY_M, LET_IN_M), (z, z + CANOPY_DECK_M))
    out.box(
        Role.TILE,
        (-half - DRIP_M, half + DRIP_M),
        (-CANOPY_M - DRIP_M, LET_IN_M),
        (z + CANOPY_DECK_M, z + CANOPY_TOP_M),
    )
    for x in (STRUT_INSET_M - half, half - STRUT_INSET_M):
        out.bar(finish.trim, (x, LET_IN_M, z - STRUT_DROP_M), (x, STRUT_SETBACK_M - CANOPY_M, z + LET_IN_M), *STRUT_M)


def add_door(out: Builder, finish: Finish, width: float, z: Span, headroom: float, *, is_sheltered: bool) -> None:
    x = -width / 2, width / 2
    out.detail = Detail.MASSING
    surround(out, finish.frame, x, FRAME_Y_M, z, FRAME_M, has_foot=False)
    clear = inset(x, FRAME_M - REBATE_M)
    for number, leaf in enumerate(divided(clear, math.ceil(width / WIDEST_LEAF_M))):
        _leaf(
            out,
            finish,
            leaf,
            (z[0], z[1] - FRAME_M + REBATE_M),
            leaf[0] + HANDLE_INSET_M if number % 2 else leaf[1] - HANDLE_INSET_M,
        )
    out.detail = Detail.EXTERIOR
    add_casing(out, finish, x, z)
    is_stoop = z[0] <= HIGHEST_STOOP_M
    foot = FOOTING_M if is_stoop else z[0] - HIGH_SILL_M
    out.box(Role.STONE, inset(x, -LET_IN_M), (-THRESHOLD_PROUD_M, WALL_M + LET_IN_M), (foot, z[0] + LAP_M))
    if not is_sheltered:
        if is_stoop:
            out.box(
                Role.STONE,
                inset(x, -STOOP_MARGIN_M),
                (-STOOP_M, LET_IN_M),
                (FOOTING_M, max(z[0] - STOOP_DROP_M, LOWEST_STOOP_M)),
                DRESSED,
            )
            add_steps(out, inset(x, -STEPS_MARGIN_M), -STOOP_M, z[0])
        if finish.is_huizhou and headroom >= HOOD_ROOM_M:
            _hood(out, width / 2 + HOOD_MARGIN_M, z[1] + CASING_M)
        elif headroom >= CANOPY_ROOM_M:
            _canopy(out, finish, width / 2 + CANOPY_MARGIN_M, z[1] + CASING_M + CANOPY_RISE_M)


def add_garage_door(out: Builder, finish: Finish, width: float, z: Span) -> None:
    """In sections, with a row of lights."""
    x, role = (-width / 2, width / 2), Role.TIMBER if finish.is_huizhou else Role.TRIM
    out.detail = Detail.MASSING
    out.box(Role.INK, inset(x, -LAP_M), (LEAF_Y_M[1] - LAP_M, LEAF_Y_M[1] + LET_IN_M), inset(z, -LAP_M))
    rows = divided(z, GARAGE_ROWS)
    for row in rows:
        out.box(role, inset(x, -REBATE_M), LEAF_Y_M, inset(row, SECTION_GAP_M))
    out.detail = Detail.EXTERIOR
    for row in rows if rows[0][1] - rows[0][0] > PANELLED_SECTION_M else ():
        for column in divided(inset(x, GARAGE_STILE_M), max(1, round(width / GARAGE_PANEL_M))):
            if row is rows[-1]:
                out.box(
                    Role.GLASS,
                    inset(column, LIGHT_SIDE_M),
                    (LEAF_Y_M[0] - GLASS_PROUD_M, LEAF_Y_M[0] + LET_IN_M),
                    inset(row, LIGHT_RAIL_M),
                )
            else:
                out.box(
                    role,
                    inset(column, PANEL_SIDE_M),
                    (LEAF_Y_M[0] - GARAGE_PANEL_PROUD_M, LEAF_Y_M[0] + LET_IN_M),
                    inset(row, PANEL_RAIL_M),
                    DRESSED,
                )
    add_casing(out, finish, x, z)
    if z[0] <= HIGHEST_STOOP_M:
        out.box(Role.PAVING, inset(x, -APRON_MARGIN_M), (-APRON_M, WALL_M + LET_IN_M), (FOOTING_M, z[0] + LAP_M))
