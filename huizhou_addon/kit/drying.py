"""What is hung or laid out to dry (晒秋). A wall that carries it is at Y = 0, and it stands out towards -Y."""

import math

import numpy as np

from ..arrays import Floats
from ..geometry.assembly import Mesh
from .dyes import Dye
from .modelling import UP, merged, posed, rods, sheets, strands, turned, unit

POLES_M = (2.6, 2.0)  # a row of them: its length, and how far they stand out
POLE_RADIUS_M = 0.028
IN_WALL_M = 0.12
RACK_M = (2.9, 2.6)  # its length and its depth
TRESTLE_AT, RACK_FOOT_M = 0.8, 1.15  # its legs stand at this share of the depth, and are so long
LINE_M = (2.3, 0.24)  # a pole along a wall: its length, and how far out it lies


def tray(crop: Dye | None) -> Mesh:
    """晒匾, a metre across."""
    rim = turned(Dye.BAMBOO, [(0.47, 0), (0.5, 0.025), (0.5, 0.055), (0.48, 0.055), (0.465, 0.012)], 24)
    woven = turned(Dye.WICKER, [(0, 0), (0.47, 0), (0.47, 0.012), (0, 0.012)], 24, smooth=False)
    if crop is None:
        return merged(rim, woven)
    rng, count = np.random.default_rng(crop), 170
    radii, turns = 0.43 * np.sqrt(np.arange(count) / count), 2.4 * np.arange(count)
    middles = np.column_stack([radii * np.cos(turns), radii * np.sin(turns), rng.uniform(0.028, 0.04, count)])
    halves = unit(rng.normal(size=(count, 3)) * (1, 1, 0.1)) * 0.032
    pods = strands(crop, np.stack([middles - halves, middles + halves], axis=1), np.array([0.013, 0.005]), 3)
    return merged(rim, woven, turned(crop, [(0.44, 0.012), (0.41, 0.024), (0, 0.028)], 24), pods)


def _poles(length: float, near: float, far: float, count: int) -> Mesh:
    """Side by side, with their tops at Z = 0, and no two alike."""
    rng = np.random.default_rng(count)
    xs = np.linspace(-length / 2, length / 2, count) * 0.94 + rng.uniform(-0.05, 0.05, count)
    tips = np.column_stack([xs + rng.uniform(-0.05, 0.05, count), far * rng.uniform(0.86, 1.0, count), 0 * xs])
    paths = np.stack([np.column_stack([xs, near + 0 * xs, 0 * xs]), tips], axis=1) - POLE_RADIUS_M * UP
    return rods(Dye.OLD_WOOD, paths, np.array([1.15, 0.8]) * POLE_RADIUS_M)


def drying_poles() -> Mesh:
    return _poles(POLES_M[0], IN_WALL_M, -POLES_M[1], 6)


def roof_rack() -> Mesh:
    """晒架: level poles that lie on the tiles at Y = 0, and on a trestle further down."""
    length, depth = RACK_M
    y, under = -TRESTLE_AT * depth, -3 * POLE_RADIUS_M
    trestle = [[(-length / 2, y, under), (length / 2, y, under)]]
    trestle += [[(x * length, y - 0.04, -RACK_FOOT_M), (x * length, y, under)] for x in (-0.43, 0.02, 0.43)]
    return merged(_poles(length, 0.05, -depth, 7), rods(Dye.OLD_WOOD, trestle, POLE_RADIUS_M))


def _line() -> Mesh:
    """A bamboo on two pegs, with its axis at Z = 0."""
    length, out = LINE_M
    pegs = [[(x, IN_WALL_M, -0.07), (x, -out - 0.06, -0.025)] for x in (-0.42 * length, 0.43 * length)]
    pole = [[(-length / 2, -out, 0), (length / 2, -out, 0)]]
    return merged(rods(Dye.OLD_WOOD, pegs, 0.016), rods(Dye.BAMBOO, pole, np.array([0.02, 0.014])))


def cloth(dye: Dye, x: tuple[float, float], drops: Floats | float, seed: int = 0) -> Mesh:
    """Hanging from the X axis, in folds that deepen towards its hem. `drops` may give each column its own."""
    xs, shares = np.linspace(*x, 13), np.linspace(0, 1, 6)[:, None]
    folds = (0.034 * np.sin(23 * xs + seed + 1.5 * shares) + 0.02 * np.sin(9 * xs + 2 * seed)) * shares**0.7
    gathered = xs + (xs.mean() - xs) * 0.16 * shares
    return sheets(dye, np.stack([gathered, folds - 0.02, 0.02 - shares * drops + 0.3 * folds], axis=2)[None])


def _shirt(dye: Dye, x: float) -> Mesh:
    """The pole runs through its sleeves."""
    return merged(
        cloth(dye, (x - 0.48, x + 0.48), 0.19), posed(cloth(dye, (x - 0.23, x + 0.23), 0.68, 1), (0, -0.01, 0))
    )


def _trousers(dye: Dye, x: float) -> Mesh:
    return merged(cloth(dye, (x - 0.19, x + 0.005), 0.86, 2), cloth(dye, (x - 0.005, x + 0.19), 0.82, 3))


def washing() -> Mesh:
    clothes = merged(_shirt(Dye.INK_WASH, -0.45), _trousers(Dye.INDIGO, 0.28), cloth(Dye.MADDER, (0.58, 0.88), 0.5))
    return merged(_line(), posed(clothes, (0, -LINE_M[1], 0)))


def bedding() -> Mesh:
    clothes = merged(cloth(Dye.PAPER, (-0.9, -0.02), np.linspace(0.95, 0.88, 13)), _shirt(Dye.INDIGO, 0.52))
    return merged(_line(), posed(clothes, (0, -LINE_M[1], 0)))


def hams() -> Mesh:
    """火腿, trotter up, and strips of bacon."""
    leg = [
        (0, -0.72),
        (0.08, -0.69),
        (0.135, -0.58),
        (0.12, -0.45),
        (0.06, -0.32),
        (0.03, -0.22),
        (0.036, -0.12),
        (0, -0.08),
    ]
    ham = merged(turned(Dye.HAM, leg, 9), strands(Dye.LINEN, [[(0, 0, -0.14), (0, 0, 0.02)]], 0.005, 3))
    hung = [
        posed(ham, (x, -LINE_M[1], 0), (size, 0.5, size), (0, 0, turn))
        for x, size, turn in ((-0.78, 1.0, 0.3), (-0.49, 0.86, -0.4), (-0.08, 1.08, 0.1), (0.72, 0.92, 0.5))
    ]
    strips = [
        [(x, -LINE_M[1], 0), (x + 0.01, -LINE_M[1], -0.1), (x, -LINE_M[1], -z)]
        for x, z in ((0.2, 0.5), (0.29, 0.42), (0.42, 0.55))
    ]
    return merged(_line(), *hung, rods(Dye.HAM, strips, np.array([0.006, 0.03, 0.024]), 4))


def _string(dye: Dye, x: float, drop: float, pod: tuple[float, float], count: int) -> Mesh:
    """Cobs or chillies, of this length and radius, plaited round a cord."""
    turns, zs = 2.4 * np.arange(count), -np.linspace(0.05, drop - pod[0], count)
    stalks = np.column_stack([x + 0 * zs, -0.09 + 0 * zs, zs])
    ways = unit(np.column_stack([0.6 * np.cos(turns), 0.35 * np.sin(turns), -1 + 0 * zs])) * pod[0]
    paths = stalks[:, None] + ways[:, None] * np.array([0.0, 0.3, 0.8, 1.0])[:, None]
    peg = rods(Dye.OLD_WOOD, [[(x, IN_WALL_M, -0.05), (x, -0.13, -0.02)]], 0.012, 4)
    return merged(peg, strands(dye, paths, pod[1] * np.array([0.4, 1.0, 0.8, 0.2]), 5))


def harvest() -> Mesh:
    """Strings of maize and of chillies."""
    cob, chilli = (0.19, 0.028), (0.11, 0.012)
    maize = _string(Dye.MAIZE, -0.3, 1.0, cob, 30), _string(Dye.MAIZE, 0.28, 0.75, cob, 22)
    return merged(*maize, _string(Dye.CHILLI, -0.02, 0.85, chilli, 90))


def hat_and_sieve() -> Mesh:
    """Each on its nail."""
    hat = turned(Dye.WICKER, [(0.26, 0), (0.1, 0.05), (0.06, 0.12), (0, 0.15)])
    facing = (math.pi / 2, 0, 0)
    nails = strands(
        Dye.OLD_WOOD, [[(x, IN_WALL_M, z), (x, -0.07, z)] for x, z in ((-0.32, -0.19), (0.27, -0.02))], 0.008
    )
    return merged(nails, posed(hat, (-0.32, 0, -0.42), 1.0, facing), posed(tray(None), (0.27, 0, -0.3), 0.6, facing))
