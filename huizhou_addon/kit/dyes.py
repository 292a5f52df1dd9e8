"""How one Role holds many colours: a face of a ware or a leaf says which it has by where its UVs lie.

V is in metres, plus STEP_M for each place in `Dye` or `Leaf`. A leaf's U has STEP_M for each shade, from the dark of
its plant's heart to the light of the newest shoot. Saved files hold these numbers, so both lists only grow.
"""

from enum import IntEnum

import numpy as np

from ..arrays import Ints
from ..geometry.assembly import Mesh

STEP_M = 32.0
SHADES = 15


class Dye(IntEnum):
    """Each is named after its colour in the palette."""

    OLD_WOOD = 0
    CUT_WOOD = 1
    BARK = 2
    BAMBOO = 3
    WICKER = 4
    MATTING = 5
    ROSEWOOD = 6
    STONEWARE = 7
    CLAY = 8
    PORCELAIN = 9
    COBALT = 10
    INDIGO = 11
    LINEN = 12
    MADDER = 13
    RED_SILK = 14
    RED_PAPER = 15
    PAPER = 16
    INK_WASH = 17
    BRUSH_INK = 18
    GILT = 19
    CHILLI = 20
    MAIZE = 21
    HAM = 22
    PETAL = 23
    EARTH = 24
    DAMP_MOSS = 25
    GLASS = 26


class Leaf(IntEnum):
    """What a plant does with the seasons."""

    EVERGREEN = 0
    REDDENING = 1  # some blossom in spring
    YELLOWING = 2
    VINE = 3
    HERB = 4
    FLOWERING = 5  # an evergreen, and some flower in spring


def dyes_of(mesh: Mesh) -> Ints:
    """For each face, the Dye that it has if it is a ware."""
    return np.asarray(np.rint(mesh.uvs[mesh.face_starts, 1] / STEP_M).astype(int).clip(0, max(Dye)))
