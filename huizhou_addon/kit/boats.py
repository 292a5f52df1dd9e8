"""The boat of the canals (乌篷船). It lies along X, and its waterline is Z = 0."""

import math

import numpy as np

from ..geometry.assembly import Mesh
from .dyes import Dye
from .modelling import boxes, merged, polygons, rods, sheets, strands

LENGTH_M, BEAM_M = 5.2, 1.3
FLOOR_M = 0.05  # above the water, which would else show inside


def _awning(x: tuple[float, float], height: float) -> Mesh:
    """Tarred matting on bamboo hoops."""
    turns = np.linspace(0, math.pi, 11)
    hoops = np.array(
        [
            np.column_stack([at + 0 * turns, 0.6 * np.cos(turns), 0.26 + height * np.abs(np.sin(turns)) ** 0.75])
            for at in np.linspace(*x, 4)
        ]
    )
    return merged(sheets(Dye.MATTING, hoops[None]), strands(Dye.OLD_WOOD, hoops, 0.014))


def boat() -> Mesh:
    shares = np.linspace(-1, 1, 13)[:, None]
    half, sheer = BEAM_M / 2 * (1 - 0.66 * np.abs(shares) ** 2.6), 0.3 + 0.3 * np.abs(shares) ** 3
    keel = -0.12 + 0.55 * shares**4
    across, up = np.array([-1, -0.92, -0.62, 0.62, 0.92, 1]), np.array([1, 0.5, 0, 0, 0.5, 1])
    hull = np.stack([shares * LENGTH_M / 2 + 0 * across, half * across, keel + (sheer - keel) * up], axis=2)
    rails = hull[:, [0, -1]]
    decks = np.stack([rails[:4], rails[-4:]]) - (0, 0, 0.04)
    floor = rails[2:-2] * (1, 0.86, 0) + (0, 0, FLOOR_M)
    thwarts = [(x - 0.11, x + 0.11, -0.53, 0.53, 0.22, 0.27) for x in (-1.25, 1.25)]
    oar = rods(Dye.BAMBOO, [[(-0.6, 0.25, 1.13), (2.45, 0.1, 0.6)]], 0.02)
    return merged(
        sheets(Dye.BARK, hull[None], smooth=False),
        polygons(Dye.BARK, hull[[0, -1]]),
        rods(Dye.OLD_WOOD, rails.transpose(1, 0, 2), 0.035, 4),
        sheets(Dye.OLD_WOOD, decks, smooth=False),
        sheets(Dye.OLD_WOOD, floor[None], smooth=False),
        boxes(Dye.OLD_WOOD, *thwarts),
        _awning((-1.15, -0.1), 0.82),
        _awning((-0.15, 0.75), 0.72),
        oar,
    )
