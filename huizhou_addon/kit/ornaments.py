"""Heads, carvings and fittings. A head looks towards +X; what hangs on a wall stands out towards -Y."""

import math

import numpy as np

from ..geometry.assembly import Mesh, Role
from ..geometry.shapes import BOX, CYLINDER, DRESSED, DRUM, circle, extruded, lathe
from .primitives import add_as_modelled, bent, new_part, square_block, tube

EYEBROW_WIDTH_M = 0.9
LANTERN_DROP = 1.9  # from its hook to its tassel's end, in diameters


def seal() -> Mesh:
    """印斗: a flared block like an official's seal, on a plate."""
    out = new_part()
    profile = [
        (0.075, -0.06),
        (0.075, 0.09),
        (0.12, 0.1),
        (0.12, 0.13),
        (0.07, 0.135),
        (0.115, 0.29),
        (0.13, 0.29),
        (0.13, 0.325),
        (0.03, 0.37),
    ]
    block = square_block(profile)
    out.stamp(block, Role.BRICK, (-0.11, 0, 0), (1, 1, 1))
    return out.finish().mesh


def magpie_tail() -> Mesh:
    """鹊尾: thin brick blades, each reaching past the one below."""
    out = new_part()
    for start, end, width in (((-0.2, 0.02), (0.08, 0.1), 0.15), ((-0.26, 0.07), (0.12, 0.19), 0.135)):
        out.bar(Role.TILE, (start[0], 0, start[1]), (end[0], 0, end[1]), width, 0.055)
    blade = [(-0.34, 0.14, 0.04), (-0.12, 0.18, 0.04), (0.03, 0.23, 0.03), (0.15, 0.3, 0.02), (0.22, 0.35, 0.012)]
    add_as_modelled(out, tube(blade, flatness=2.0), Role.TILE)
    return out.finish().mesh


def beast() -> Mesh:
    """坐吻: a fish-dragon that bites the ridge and throws up its tail."""
    out = new_part()
    body = [
        (-0.3, 0.1, 0.06),
        (-0.2, 0.11, 0.105),
        (-0.06, 0.12, 0.115),
        (0.04, 0.22, 0.095),
        (0.06, 0.35, 0.062),
        (0.0, 0.45, 0.04),
        (-0.07, 0.49, 0.022),
    ]
    add_as_modelled(out, tube(body, flatness=0.65, sides=8), Role.TILE)
    for tip in ((-0.2, 0.48), (-0.17, 0.57), (-0.08, 0.62)):
        add_as_modelled(
            out,
            tube([(-0.03, 0.47, 0.025), ((tip[0] - 0.05) / 2, (tip[1] + 0.49) / 2, 0.035), (*tip, 0.006)], 0.5),
            Role.TILE,
        )
    for x, z, turn in ((0.08, 0.1, 0.5), (0.14, 0.21, 0.0), (0.13, 0.34, -0.4), (-0.22, 0.24, -1.1)):
        out.stamp(BOX, Role.TILE, (x, 0, z), (0.11, 0.025, 0.05), (0, turn, 0))
    for side in (-1, 1):
        out.stamp(DRUM, Role.TILE, (-0.2, side * 0.065, 0.16), (0.05, 0.05, 0.04), (math.pi / 2, 0, 0))
    out.box(Role.TILE, (-0.3, 0.02), (-0.08, 0.08), (-0.05, 0.05))
    return out.finish().mesh


def horn() -> Mesh:
    """The curled tip of a hip."""
    out = new_part()
    path = [
        (-0.15, 0.06, 0.085),
        (0.05, 0.1, 0.075),
        (0.2, 0.19, 0.055),
        (0.3, 0.33, 0.035),
        (0.31, 0.45, 0.022),
        (0.25, 0.5, 0.008),
    ]
    add_as_modelled(out, tube(path, flatness=0.7), Role.TILE)
    return out.finish().mesh


def finial() -> Mesh:
    """宝顶: a gourd on a plinth."""
    out = new_part()
    profile = [
        (0.26, -0.2),
        (0.24, 0.16),
        (0.15, 0.2),
        (0.12, 0.28),
        (0.2, 0.36),
        (0.22, 0.47),
        (0.16, 0.58),
        (0.08, 0.63),
        (0.13, 0.71),
        (0.11, 0.8),
        (0.03, 0.88),
        (0.008, 1.02),
    ]
    add_as_modelled(out, lathe(profile, 12), Role.TILE)
    return out.finish().mesh


def eyebrow() -> Mesh:
    """窗楣: two corbels and a row of tiles that throw the rain off a window."""
    out, half, tiles = new_part(), EYEBROW_WIDTH_M / 2, 7
    out.box(Role.INK, (-half + 0.14, half - 0.14), (-0.004, 0.01), (-0.075, -0.055))
    out.box(Role.PLASTER, (-half + 0.12, half - 0.12), (-0.04, 0.01), (0.0, 0.045))
    out.box(Role.BRICK, (-half + 0.07, half - 0.07), (-0.085, 0.01), (0.045, 0.09))
    wedge = extruded([(-0.19, 0.09), (0.01, 0.09), (0.01, 0.2), (-0.19, 0.11)])
    for k in range(tiles):
        x = -half + EYEBROW_WIDTH_M * (k + 0.5) / tiles
        out.stamp(wedge, Role.TILE, (x, 0, 0), (EYEBROW_WIDTH_M / tiles, 1, 1))
        out.bar(Role.TILE, (x, -0.205, 0.112), (x, 0.0, 0.205), 0.065, 0.035, DRESSED)
    return bent(out, lambda x, y, z: (x, y, z + 0.05 * (x / half) ** 4 * np.clip(-y / 0.2, 0, 1)))


def drum_stone() -> Mesh:
    """抱鼓石: a drum a metre across, edge-on to the wall, on a waisted base."""
    out = new_part()
    for half, reach, z in ((0.25, 1.08, (0.0, 0.2)), (0.19, 1.0, (0.2, 0.48)), (0.24, 1.06, (0.48, 0.62))):
        out.box(Role.BLUESTONE, (-half, half), (-reach, 0.02), z, DRESSED)
    out.box(Role.BLUESTONE, (-0.13, 0.13), (-0.3, 0.02), (0.62, 1.3), DRESSED)
    sideways = (0, math.pi / 2, 0)
    drum = lathe(
        [
            (0.12, -0.19),
            (0.14, -0.16),
            (0.42, -0.16),
            (0.47, -0.14),
            (0.5, 0.0),
            (0.47, 0.14),
            (0.42, 0.16),
            (0.14, 0.16),
            (0.12, 0.19),
        ],
        24,
    )
    out.stamp(drum, Role.BLUESTONE, (0, -0.55, 1.17), (1, 1, 1), sideways)
    for y in (-0.9, -0.55, -0.24):
        out.stamp(CYLINDER, Role.BLUESTONE, (0, y, 0.72), (0.26, 0.26, 0.38), sideways)
    for cos, sin in circle(16):
        out.stamp(DRUM, Role.BLUESTONE, (0, -0.55 + 0.44 * cos, 1.17 + 0.44 * sin), (0.04, 0.04, 0.34), sideways)
    return out.finish().mesh


def ring_pull() -> Mesh:
    out = new_part()
    out.stamp(DRUM, Role.METAL, (0, -0.005, 0), (0.13, 0.13, 0.02), (math.pi / 2, 0, 0))
    with out.at(0, -0.024, -0.06):
        add_as_modelled(out, tube([(0.06 * x, 0.06 * z, 0.009) for x, z in (*circle(12), (1.0, 0.0))]), Role.METAL)
    return out.finish().mesh
