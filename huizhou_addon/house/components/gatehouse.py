"""Brick ornament over a door: the hood (门罩), and the gatehouse (门楼), an archway applied to the wall."""

import math

from ...geometry.assembly import Coat, Role
from ...geometry.builder import Builder
from ...geometry.shapes import DRESSED, DRUM
from ...kit.tiles import HOOD_ROWS, ROW_M
from ..openings import head_of
from ..scheme import FOOTING_M, Opening, Unit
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
TIER_STEP_M = 0.9


def _beam(out: Builder, half: float, z: float, height: float = BEAM_M) -> float:
    """A carved brick beam. Like every course here, it returns its top."""
    out.box(Role.BRICK, (-half, half), (-0.07, 0.02), (z, z + height), DRESSED)
    count = max(1, round((2 * half - 0.3) / (4 * height)))
    length = (2 * half - 0.3) / count
    for k in range(count):
        out.place(
            "carved_band", (-half + 0.15 + (k + 0.5) * length, -0.068, z + height / 2), (length, 0.035, height - 0.035)
        )
    return z + height


def _name_panel(out: Builder, half: float, z: float, height: float) -> float:
    """字牌: a white panel in a frame, between two carved blocks."""
    out.box(Role.BRICK, (-half + 0.06, half - 0.06), (-0.035, 0.02), (z, z + height))
    block = min(height - 0.08, half / 3)
    panel = half - block - 0.3
    out.box(Role.INK, (-panel, panel), (-0.048, 0.0), (z + 0.045, z + height - 0.045))
    out.box(Role.PLASTER, (-panel + 0.03, panel - 0.03), (-0.054, 0.0), (z + 0.075, z + height - 0.075))
    for side in (-1, 1):
        out.place("carved_block", (side * (half - 0.18 - block / 2), -0.033, z + height / 2), (block, 0.06, block))
    return z + height


def _crown(out: Builder, centre: float, half: float, z: float, *, has_toukungs: bool = True) -> None:
    """Toukungs or plain blocks, then three corbels and the roof."""
    out.box(Role.PLASTER, (centre - half + 0.2, centre + half - 0.2), (-0.03, 0.02), (z, z + BRACKETS_M))
    blocks = max(2, round(half / 0.2))
    for k in range(blocks):
        x = centre + (half - 0.28) * (2 * k / (blocks - 1) - 1)
        if has_toukungs:
            with out.at(x, -0.035, z):
                add_toukung(out, BRICK_TOUKUNG, BRACKETS_M / BRICK_TOUKUNG.height * 0.98)
        else:
            out.box(Role.BRICK, (x - 0.055, x + 0.055), (-0.12, 0.0), (z - 0.005, z + BRACKETS_M + 0.005), DRESSED)
    z += BRACKETS_M
    for course, role in enumerate((Role.BRICK, Role.PLASTER, Role.BRICK)):
        reach = half - 0.2 + 0.045 * course
        out.box(role, (centre - reach, centre + reach), (-0.14 - 0.085 * course, 0.02), (z, z + CORBEL_M))
        z += CORBEL_M
    rows = min(HOOD_ROWS, key=lambda rows: abs(math.log(rows * ROW_M / (2 * half))))
    out.place(f"hood_{rows}", (centre, 0.005, z + 0.02), (2 * half / (rows * ROW_M), 1.0, 1.0))


def _frieze(out: Builder, half: float, z: float, room: float) -> float:
    """As much of beam, panel and beam as there is room for."""
    if room >= 2 * BEAM_M + 0.25:
        z = _name_panel(out, half, _beam(out, half, z), min(room - 2 * BEAM_M, PANEL_M))
    return _beam(out, half, z) if room >= BEAM_M else z


def _hood(out: Builder, half: float, head: float, top: float) -> None:
    room = top - head - CROWN_M
    foot = head + min(max(room - 2 * BEAM_M - PANEL_M, 0.01), 0.22)
    z = _frieze(out, half - 0.25, foot, top - CROWN_M - foot)
    _crown(out, 0.0, half - 0.1, z, has_toukungs=False)
    for side in (-1, 1) if z - foot > 0.5 else ():
        # A hanging post (垂花柱) closes each end.
        x = side * (half - 0.3)
        out.box(Role.BRICK, (x - 0.06, x + 0.06), (-0.1, 0.02), (foot - 0.25, z - 0.003), DRESSED)
        out.stamp(DRUM, Role.BRICK, (x, -0.05, foot - 0.31), (0.17, 0.15, 0.14))


def _archway(out: Builder, door: Opening, half: float, head: float, top: float) -> None:
    """Pilasters and dressed brick round the door, under three roofs; or five, where the wall is tall and wide."""
    jamb, post = door.width / 2 + door.frame, half - 0.25
    spare = top - head - TIER_M
    tiers = 1 + (spare >= TIER_STEP_M and half >= 1.5) + (spare >= 2 * TIER_STEP_M and half >= 2.15)
    z = _frieze(out, post + 0.04, head + 0.01, top - head - CROWN_M - 0.01)
    for side in (-1, 1):
        inner = max(post - PILASTER_M, jamb + 0.01)
        out.box(
            Role.BRICK, (side * inner, side * (inner + PILASTER_M)), (-0.09, 0.02), (FOOTING_M, head + 0.02), DRESSED
        )
        out.box(
            Role.STONE,
            (side * (inner - 0.01), side * (inner + PILASTER_M + 0.03)),
            (-0.13, 0.02),
            (FOOTING_M, door.sill + 0.55),
            DRESSED,
        )
        out.box(Role.BRICK, (side * (jamb - 0.02), side * (inner + 0.02)), (-0.04, 0.02), (FOOTING_M, head + 0.015))
    for _ in range(tiers - 1):
        narrower = half * (0.6 if tiers == 2 else 0.72)
        for side in (-1, 1):
            inner = narrower - 0.55
            _crown(out, side * (half - 0.1 + inner) / 2, (half - 0.1 - inner) / 2, z)
        half = narrower
        rise = min(spare / (tiers - 1), 1.05)
        out.box(Role.BRICK, (-half + 0.25, half - 0.25), (-0.1, 0.02), (z, z + rise - 0.6))
        with out.at(0.0, -0.05):
            z = _beam(out, half - 0.22, _name_panel(out, max(half - 0.2, 0.62), z + rise - 0.6, 0.4))
        out.box(Role.BRICK, (-half + 0.3, half - 0.3), (-0.05, 0.02), (z - 0.6, z + 0.24))
    _crown(out, 0.0, half - 0.1, z)


def gatehouse(unit: Unit, out: Builder) -> None:
    p, out.coat = unit.parameters, Coat.BRICK
    for wall, door in unit.openings("door"):
        (width, top), head = door.dressing, head_of(door)
        if p.gatehouse == "none" or top - head < CROWN_M + 0.02 or width < 1.4:
            continue
        is_full = p.gatehouse == "full" and width / 2 - 0.25 >= door.width / 2 + door.frame + 0.1
        with out.at(*wall.point(door.centre), 0.0, wall.angle):
            out.piece("archway" if is_full else "hood", (width, 0.5, top - (0 if is_full else head)))
            if is_full:
                _archway(out, door, width / 2, head, top)
            else:
                _hood(out, width / 2, head, top)
