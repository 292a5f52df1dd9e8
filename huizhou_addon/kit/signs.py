"""Paper, boards and cloth to write on. Most are blank, and get their words where they hang."""

import numpy as np

from ..geometry.assembly import Mesh, Role
from ..geometry.builder import Builder
from .dyes import Dye
from .lettering import couplet_lines, write
from .modelling import boxes, merged, polygons, rods
from .phrases import HALL_COUPLETS
from .primitives import new_part

PAPER_DEPTH_M = 0.04  # all but its face lies in what it is pasted on
BANNER_X, BANNER_Z = (0.36, 0.86), (-0.78, -0.03)
BANNER_HEM_M = 0.05
BANNER_HALF_M = 0.003
BOARD_M = 0.04
BOARD_MARGIN = 0.13  # of its shorter side
COUPLET_M = (0.3, 1.65)  # each board of a hall's pair
COUPLET_X = 0.82  # of their middles
# The usual words are kit parts, since so many letters would slow each edit. The kit's order is fixed, and so is this.
READY_COUPLETS = {words: f"hall_couplet_{number}" for number, words in enumerate(HALL_COUPLETS[:7], 1)}


def red_paper() -> Mesh:
    """春联: a metre square, to be scaled, with its foot at the origin and its face at Y = 0."""
    return boxes(Dye.RED_PAPER, (-0.5, 0.5, 0, PAPER_DEPTH_M, 0, 1))


def banner() -> Mesh:
    """招幌: it stands out along X from a shop front at X = 0, and has a border of teeth."""
    (left, right), (foot, top), teeth = BANNER_X, BANNER_Z, []
    for start, end, out in (
        ((left, top), (left, foot), (-1, 0)),
        ((right, top), (right, foot), (1, 0)),
        ((left, foot), (right, foot), (0, -1)),
    ):
        ends = np.linspace(start, end, 7)
        teeth.append(np.stack([ends[:-1], (ends[:-1] + ends[1:]) / 2 + 0.07 * np.array(out), ends[1:]], axis=1))
    border = polygons(Dye.RED_SILK, np.insert(np.concatenate(teeth), 1, 0.0, axis=2))
    field = boxes(Dye.PAPER, (left, right, -BANNER_HALF_M, BANNER_HALF_M, foot, top + 0.03))
    return merged(field, border, rods(Dye.BAMBOO, [[(-0.16, 0, 0), (right + 0.12, 0, 0)]], 0.014))


def board(ground: Dye) -> Mesh:
    """For a plaque or a couplet: a metre square, to be scaled, on a wall at Y = 0."""
    return boxes(ground, (-0.5, 0.5, -BOARD_M, 0.005, 0, 1))


def write_on_board(out: Builder, words: str, x: float, z: float, size: tuple[float, float], font: str = "") -> None:
    """On one of this width and height, with the middle of its foot at `x` and `z`."""
    half, margin = size[0] / 2, BOARD_MARGIN * min(size)
    across, up = (x - half + margin, x + half - margin), (z + margin, z + size[1] - margin)
    write(out, words, Role.INK, across, -BOARD_M, up, font=font)


def write_couplet(out: Builder, words: str, z: float = 0.0, size: float = 1.0, font: str = "") -> None:
    for side, line in zip((1, -1), couplet_lines(words), strict=True):
        write_on_board(out, line, side * size * COUPLET_X, z, (size * COUPLET_M[0], size * COUPLET_M[1]), font)


def couplet_words(words: str) -> Mesh:
    write_couplet(out := new_part(), words)
    return out.finish().mesh
