"""Doors and garage doors, in the same frame as a window, with their steps and hoods."""

import math

from ...geometry.assembly import Coat, Detail, Role
from ...geometry.builder import Builder, Span
from ...geometry.shapes import DRESSED
from ...house.scheme import FOOTING_M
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


def add_steps(out: Builder, x: Span, y: float, top: float) -> None:
    """Down and outward from a floor whose edge is at `y`."""
    count = round(top / RISER_M)
    for step in range(1, count):
        tread = y - step * TREAD_M, y - (step - 1) * TREAD_M + 0.02
        out.box(Role.STONE, x, tread, (FOOTING_M, top * (1 - step / count)), DRESSED)


def _leaf(out: Builder, finish: Finish, x: Span, z: Span, latch: float) -> None:
    role, face = Role.TIMBER if finish.is_huizhou else Role.SHOP, LEAF_Y_M[0]
    out.box(role, inset(x, 0.003), LEAF_Y_M, z)
    rows = divided(inset(z, 0.1), 3)
    for column in divided(inset(x, 0.08), 2):
        for row in rows:
            is_glazed = row is rows[-1] and not finish.is_huizhou
            panel = inset(column, 0.035), (face - (0.004 if is_glazed else 0.02), face + 0.02), inset(row, 0.045)
            if min(high - low for low, high in panel[::2]) > 0.05:
                out.box(Role.GLASS, *panel) if is_glazed else out.box(role, *panel, DRESSED)
    hand = z[0] + min(1.0, (z[1] - z[0]) / 2)
    out.box(Role.METAL, (latch - 0.015, latch + 0.015), (face - 0.05, face + 0.01), (hand - 0.12, hand + 0.12))


def _hood(out: Builder, half: float, z: float) -> None:
    """门罩: a carved beam and two corbels under a row of tiles."""
    out.coat = Coat.BRICK
    out.box(Role.BRICK, (0.2 - half, half - 0.2), (-0.07, 0.02), (z, z + 0.2), DRESSED)
    for low, high in divided((0.3 - half, half - 0.3), max(1, round(half / 0.5))):
        out.place("carved_band", ((low + high) / 2, -0.068, z + 0.1), (high - low, 0.035, 0.16))
    for course, role in enumerate((Role.PLASTER, Role.BRICK)):
        reach, foot = half - 0.16 + 0.05 * course, z + 0.2 + 0.05 * course
        out.box(role, (-reach, reach), (-0.17 - 0.12 * course, 0.02), (foot, foot + 0.05))
    rows = min(HOOD_ROWS, key=lambda rows: abs(math.log(rows * ROW_M / (2 * half))))
    out.place(f"hood_{rows}", (0.0, 0.005, z + 0.32), (2 * half / (rows * ROW_M), 1.0, 1.0))
    out.coat = Coat.NATURAL


def _canopy(out: Builder, finish: Finish, half: float, z: float) -> None:
    out.box(finish.trim, (-half, half), (-CANOPY_M, 0.02), (z, z + 0.11))
    out.box(Role.TILE, (-half - 0.03, half + 0.03), (-CANOPY_M - 0.03, 0.02), (z + 0.11, z + 0.14))
    for x in (0.12 - half, half - 0.12):
        out.bar(finish.trim, (x, 0.02, z - 0.55), (x, 0.2 - CANOPY_M, z + 0.02), 0.06, 0.07)


def add_door(out: Builder, finish: Finish, width: float, z: Span, headroom: float, *, is_sheltered: bool) -> None:
    x = -width / 2, width / 2
    out.detail = Detail.MASSING
    surround(out, finish.frame, x, (0.1, 0.22), z, FRAME_M, has_foot=False)
    clear = inset(x, FRAME_M - 0.005)
    for number, leaf in enumerate(divided(clear, math.ceil(width / WIDEST_LEAF_M))):
        _leaf(out, finish, leaf, (z[0], z[1] - FRAME_M + 0.005), leaf[0] + 0.06 if number % 2 else leaf[1] - 0.06)
    out.detail = Detail.EXTERIOR
    add_casing(out, finish, x, z)
    is_stoop = z[0] <= HIGHEST_STOOP_M
    foot = FOOTING_M if is_stoop else z[0] - 0.1
    out.box(Role.STONE, inset(x, -0.02), (-0.05, WALL_M + 0.02), (foot, z[0] + 0.01))
    if not is_sheltered:
        if is_stoop:
            out.box(Role.STONE, inset(x, -0.4), (-0.9, 0.02), (FOOTING_M, max(z[0] - 0.02, 0.03)), DRESSED)
            add_steps(out, inset(x, -0.39), -0.9, z[0])
        if finish.is_huizhou and headroom >= HOOD_ROOM_M:
            _hood(out, width / 2 + 0.55, z[1] + CASING_M)
        elif headroom >= CANOPY_ROOM_M:
            _canopy(out, finish, width / 2 + 0.4, z[1] + CASING_M + 0.08)


def add_garage_door(out: Builder, finish: Finish, width: float, z: Span) -> None:
    """In sections, with a row of lights."""
    x, role = (-width / 2, width / 2), Role.TIMBER if finish.is_huizhou else Role.TRIM
    out.detail = Detail.MASSING
    out.box(Role.INK, inset(x, -0.01), (LEAF_Y_M[1] - 0.01, LEAF_Y_M[1] + 0.02), inset(z, -0.01))
    rows = divided(z, GARAGE_ROWS)
    for row in rows:
        out.box(role, inset(x, -0.005), LEAF_Y_M, inset(row, 0.005))
    out.detail = Detail.EXTERIOR
    for row in rows if rows[0][1] - rows[0][0] > 0.3 else ():
        for column in divided(inset(x, 0.05), max(1, round(width / GARAGE_PANEL_M))):
            if row is rows[-1]:
                out.box(Role.GLASS, inset(column, 0.07), (LEAF_Y_M[0] - 0.004, LEAF_Y_M[0] + 0.02), inset(row, 0.13))
            else:
                out.box(role, inset(column, 0.06), (LEAF_Y_M[0] - 0.016, LEAF_Y_M[0] + 0.02), inset(row, 0.1), DRESSED)
    add_casing(out, finish, x, z)
    if z[0] <= HIGHEST_STOOP_M:
        out.box(Role.PAVING, inset(x, -0.2), (-APRON_M, WALL_M + 0.02), (FOOTING_M, z[0] + 0.01))
