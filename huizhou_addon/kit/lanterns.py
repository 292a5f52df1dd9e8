"""Paper lanterns (灯笼)."""

import math

import numpy as np

from ..geometry.assembly import Mesh, Role
from .drying import IN_WALL_M
from .dyes import Dye
from .modelling import merged, posed, rods, sheets, strands, turned
from .ornaments import LANTERN_DROP

RIBS = 14
SLACK = 0.955  # of the paper between two ribs
ARM_M = 0.26


def lantern() -> Mesh:
    """A metre across, hanging from the origin."""
    shares = np.sin(np.linspace(-1, 1, 9) * math.pi / 2)[:, None]
    radii, zs = 0.2 + 0.29 * (1 - np.abs(shares) ** 2.6) ** 0.62, -0.88 + 0.52 * shares
    turns = np.arange(2 * RIBS) * math.pi / RIBS
    radii = radii * np.resize([1.0, SLACK], 2 * RIBS)
    paper = np.stack([radii * np.cos(turns), radii * np.sin(turns), zs + 0 * turns], axis=2)
    collars = [
        turned(Dye.ROSEWOOD, [(0, z), (0.21, z), (0.21, z + 0.07), (0, z + 0.07)], 10, smooth=False)
        for z in (-0.37, -1.46)
    ]
    skirt = np.column_stack([np.cos(turns), np.sin(turns), 0 * turns])[:, None]
    fringe = skirt * np.array([[0.19], [0.2]]) + np.array([(0, 0, -1.46), (0, 0, -1.6)])
    tassel = turned(
        Dye.RED_SILK,
        [(0, -LANTERN_DROP), (0.05, -LANTERN_DROP), (0.03, -1.68), (0.045, -1.64), (0.008, -1.6), (0.008, -1.45)],
        6,
    )
    bail = [[(x, 0, -0.31), (0, 0, -0.12)] for x in (-0.19, 0.19)] + [[(0, 0, -0.12), (0, 0, 0.02)]]
    return merged(
        sheets(Role.LANTERN, paper[None], is_round=True),
        strands(Dye.RED_SILK, paper[:, ::2].transpose(1, 0, 2), 0.009, 3),
        *collars,
        strands(Dye.GILT, fringe, 0.012, 3),
        tassel,
        strands(Dye.BRUSH_INK, bail, 0.011, 3),
    )


def on_arm(count: int, width: float, height: float) -> Mesh:
    """So many under one another, from a stick in a wall at Y = 0."""
    arm = rods(Dye.OLD_WOOD, [[(0, IN_WALL_M, -0.03), (0, -ARM_M - 0.04, 0.0)]], 0.012)
    one = lantern()
    return merged(arm, *(posed(one, (0, -ARM_M, -1.38 * height * k), (width, width, height)) for k in range(count)))
