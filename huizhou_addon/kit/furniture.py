"""The furniture of a hall. Each piece stands on the origin and faces -Y."""

import math

import numpy as np

from ..geometry.assembly import Mesh
from ..geometry.shapes import DRESSED
from .dyes import Dye
from .modelling import boxes, merged, polygons, posed, rods, sheets, strands, turned

SIDES = (-1, 1)
ALTAR_M = (2.5, 0.42, 1.12)
TABLE_M = (0.92, 0.84)  # its side, and its height
CHAIR_M = (0.6, 0.48)
TEA_TABLE_M = (0.4, 0.74)
SCROLL_M = (0.95, 1.65)
WOOD = Dye.ROSEWOOD


def _legs(x: float, y: float, top: float, side: float) -> Mesh:
    half = side / 2
    return boxes(
        WOOD, *((a * x - half, a * x + half, b * y - half, b * y + half, 0, top) for a in SIDES for b in SIDES)
    )


def _rails(x: float, y: float, low: float, high: float) -> Mesh:
    """From leg to leg, all round."""
    along = [(-x, x, b * y - 0.011, b * y + 0.011, low, high) for b in SIDES]
    return boxes(WOOD, *along, *((a * x - 0.011, a * x + 0.011, -y, y, low, high) for a in SIDES))


def _vase() -> Mesh:
    profile = [
        (0.06, 0),
        (0.07, 0.02),
        (0.105, 0.2),
        (0.11, 0.3),
        (0.05, 0.39),
        (0.042, 0.48),
        (0.075, 0.55),
        (0.04, 0.53),
    ]
    bands = ([(0.086, 0.09), (0.107, 0.2), (0.112, 0.27)], [(0.051, 0.4), (0.045, 0.46)])
    return merged(turned(Dye.PORCELAIN, profile), *(turned(Dye.COBALT, band) for band in bands))


def _mirror() -> Mesh:
    feet = [(x - 0.02, x + 0.02, -0.08, 0.08, 0, 0.12) for x in (-0.16, 0.16)]
    frame = boxes(WOOD, *feet, (-0.18, 0.18, -0.015, 0.015, 0.05, 0.54))
    return merged(frame, boxes(Dye.PORCELAIN, (-0.14, 0.14, -0.018, 0, 0.16, 0.5)))


def _clock() -> Mesh:
    case = boxes(
        WOOD,
        (-0.16, 0.16, -0.08, 0.08, 0, 0.05),
        (-0.13, 0.13, -0.06, 0.06, 0, 0.38),
        (-0.15, 0.15, -0.07, 0.07, 0.37, 0.41),
    )
    dial = merged(
        turned(Dye.GILT, [(0.105, 0), (0.1, 0.01), (0.088, 0.004)]), turned(Dye.PAPER, [(0.09, 0.004), (0, 0.004)])
    )
    hands = strands(
        Dye.BRUSH_INK, [[(0, -0.068, 0.25), tip] for tip in ((0.05, -0.068, 0.3), (-0.04, -0.068, 0.27))], 0.004
    )
    return merged(case, posed(dial, (0, -0.06, 0.25), 1.0, (math.pi / 2, 0, 0)), hands)


def altar() -> Mesh:
    """条案, with the clock between a vase to the east and a mirror to the west: 终生平静, a life of calm."""
    half, deep, top = ALTAR_M[0] / 2, ALTAR_M[1] / 2, ALTAR_M[2]
    ends = [(a * half, a * (half - 0.06), -deep, deep, top - 0.01, top + 0.05) for a in SIDES]
    board = boxes(WOOD, (-half, half, -deep, deep, top - 0.055, top), *ends, shape=DRESSED)
    x, y = half - 0.28, deep - 0.05
    spandrels = [(a * (x - 0.2), a * (x + 0.2), -y - 0.009, -y + 0.009, top - 0.26, top - 0.1) for a in SIDES]
    frame = merged(_legs(x, y, top - 0.03, 0.07), _rails(x, y, top - 0.16, top - 0.05), boxes(WOOD, *spandrels))
    hat_stand = turned(Dye.PORCELAIN, [(0.055, 0), (0.055, 0.28), (0.045, 0.28), (0.045, 0.2)], 8)
    things = ((_vase(), 0.88), (_mirror(), -0.88), (_clock(), 0.0), (hat_stand, 0.4), (hat_stand, -0.4))
    return merged(board, frame, *(posed(thing, (at, 0, top)) for thing, at in things))


def _table(side: float, top: float) -> Mesh:
    half, leg = side / 2, side / 2 - 0.045
    board = boxes(WOOD, (-half, half, -half, half, top - 0.04, top), shape=DRESSED)
    rails = _rails(leg, leg, top - 0.11, top - 0.03), _rails(leg, leg, top - 0.21, top - 0.185)
    return merged(board, _legs(leg, leg, top - 0.02, 0.05), *rails)


def _cup(x: float, y: float, z: float) -> Mesh:
    return posed(turned(Dye.PORCELAIN, [(0.02, 0), (0.045, 0.055), (0.01, 0.075), (0, 0.085)], 8), (x, y, z))


def square_table() -> Mesh:
    """八仙桌, laid for tea."""
    side, top = TABLE_M
    pot = turned(Dye.PORCELAIN, [(0.05, 0), (0.08, 0.05), (0.075, 0.12), (0.03, 0.15), (0, 0.175)], 10)
    pot = merged(pot, strands(Dye.PORCELAIN, [[(0.07, 0, 0.05), (0.11, 0, 0.08), (0.135, 0, 0.14)]], 0.011))
    return merged(_table(side, top), posed(pot, (0.04, 0.05, top)), _cup(-0.28, -0.12, top), _cup(0.3, -0.17, top))


def tea_table() -> Mesh:
    side, top = TEA_TABLE_M
    return merged(_table(side, top), _rails(side / 2 - 0.045, side / 2 - 0.045, 0.12, 0.15), _cup(0.03, -0.04, top))


def armchair() -> Mesh:
    """官帽椅: its top rail stands out like the wings of an official's hat."""
    x, y = CHAIR_M[0] / 2 - 0.035, CHAIR_M[1] / 2 - 0.035
    seat = boxes(WOOD, (-x - 0.03, x + 0.03, -y - 0.03, y + 0.03, 0.47, 0.51), shape=DRESSED)
    posts = [[(a * x, y, 0.5), (a * x, y - 0.01, 0.8), (a * (x - 0.02), y + 0.02, 1.08)] for a in SIDES]
    posts += [[(a * x, -y, 0.5), (a * (x + 0.012), -y + 0.04, 0.62), (a * x, -y + 0.02, 0.73)] for a in SIDES]
    arms = [[(a * x, y, 0.76), (a * (x + 0.02), 0, 0.735), (a * x, -y - 0.03, 0.74)] for a in SIDES]
    crest = [
        [
            (along, y + 0.02, z)
            for along, z in zip(np.linspace(-0.3, 0.3, 7), (1.11, 1.08, 1.11, 1.12, 1.11, 1.08, 1.11), strict=True)
        ]
    ]
    splat = np.array(
        [[(a * 0.08, y + out, z) for a in SIDES] for out, z in ((0, 0.5), (-0.03, 0.7), (0.015, 0.95), (0.02, 1.11))]
    )
    under = _legs(x, y, 0.48, 0.04), _rails(x, y, 0.4, 0.47), _rails(x, y, 0.07, 0.1)
    return merged(seat, *under, rods(WOOD, posts + arms, 0.017), rods(WOOD, crest, 0.02), sheets(WOOD, splat[None]))


def _mountains(dye: Dye, y: float, foot: float, height: float, seed: int) -> Mesh:
    """One wash of ink: crags above, and mist below."""
    rng, xs = np.random.default_rng(seed), np.linspace(-0.37, 0.37, 41)
    crags = rng.uniform((-0.3, 0.25, 0.05), (0.3, 1.0, 0.16), (6, 3))
    peaks = np.max([rise * (1 - np.abs((xs - at) / width) ** 1.4).clip(0) ** 0.6 for at, rise, width in crags], 0)
    tops = foot + height * peaks * rng.uniform(0.9, 1.0, 41) + 0.004
    feet = foot + (tops - foot) * rng.uniform(0.1, 0.5, 41)
    return sheets(dye, np.stack([np.column_stack([xs, y + 0 * xs, zs]) for zs in (feet, tops)])[None], smooth=False)


def scroll() -> Mesh:
    """中堂: a landscape in ink, hanging on a wall at Y = 0 with its foot at the origin."""
    half, top = SCROLL_M[0] / 2, SCROLL_M[1]
    mount = (
        boxes(Dye.LINEN, (-half, half, -0.004, 0.002, 0, top)),
        boxes(Dye.PAPER, (-0.39, 0.39, -0.006, 0, 0.14, top - 0.2)),
    )
    rollers = rods(WOOD, [[(-half - 0.03, -0.016, z), (half + 0.03, -0.016, z)] for z in (0.0, top)], 0.016)
    washes = (
        (Dye.INK_WASH, 0.8, 0.52),
        (Dye.INK_WASH, 0.55, 0.36),
        (Dye.MATTING, 0.38, 0.3),
        (Dye.BRUSH_INK, 0.2, 0.2),
    )
    painting = [_mountains(dye, -0.007 - 0.0005 * k, foot, height, k) for k, (dye, foot, height) in enumerate(washes)]
    seal = polygons(Dye.RED_SILK, [[(x, -0.009, z) for x, z in ((0.29, 1.3), (0.33, 1.3), (0.33, 1.34), (0.29, 1.34))]])
    return merged(*mount, rollers, *painting, seal)
