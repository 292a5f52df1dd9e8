"""What a household keeps out of doors. Each stands on the origin; one that leans on a wall has that at Y = 0."""

import math

import numpy as np

from ..geometry.assembly import Mesh, Role
from ..geometry.shapes import DRESSED
from .drying import tray
from .dyes import Dye, Leaf
from .herbs import blades
from .leaves import HEART, leaves
from .modelling import UP, boxes, merged, posed, rods, strands, turned, unit
from .plants import bush

SIDES = (-1, 1)


def vat() -> Mesh:
    """水缸, full of rain."""
    outside = [(0.2, 0), (0.21, 0.02), (0.3, 0.2), (0.345, 0.4), (0.34, 0.52), (0.325, 0.56), (0.36, 0.575)]
    body = turned(Dye.STONEWARE, [*outside, (0.36, 0.61), (0.315, 0.615), (0.305, 0.56), (0.31, 0.48)], 20)
    return merged(body, turned(Dye.GLASS, [(0.315, 0.52), (0, 0.52)], 20, smooth=False))


def jars() -> Mesh:
    """酒坛, with cloth tied over their mouths."""
    profile = [(0.1, 0), (0.11, 0.015), (0.165, 0.18), (0.18, 0.3), (0.15, 0.385), (0.075, 0.43), (0.075, 0.47)]
    cover = [(0.115, 0.425), (0.08, 0.452), (0.088, 0.48), (0.06, 0.5), (0, 0.505)]
    kinds = ((Dye.STONEWARE, Dye.MADDER), (Dye.CLAY, Dye.LINEN), (Dye.STONEWARE, Dye.LINEN))
    made = [merged(turned(body, profile), turned(cloth, cover, 9)) for body, cloth in kinds]
    return merged(*map(posed, made, ((-0.36, 0, 0), (0.0, 0.02, 0), (0.3, -0.04, 0)), (1.1, 0.9, 0.68)))


def _pot(dye: Dye, radius: float, height: float) -> Mesh:
    profile = [(0.62, 0), (0.66, 0.04), (0.88, 0.6), (0.9, 0.88), (1, 0.9), (1, 1), (0.86, 1), (0.84, 0.85)]
    pot = merged(turned(dye, profile), turned(Dye.EARTH, [(0.86, 0.88), (0, 0.92)]))
    return posed(pot, (0, 0, 0), (radius, radius, height))


def potted_shrub() -> Mesh:
    return merged(
        _pot(Dye.STONEWARE, 0.19, 0.3), posed(bush(Leaf.FLOWERING, 11, 0.12, 1), (0, 0, 0.29), (0.5, 0.5, 0.8))
    )


def potted_orchid() -> Mesh:
    rng = np.random.default_rng(2)
    feet = rng.normal(0, 0.025, (60, 3)) * (1, 1, 0) + 0.24 * UP
    band = turned(Dye.COBALT, [(0.1165, 0.156), (0.118, 0.19)])
    return merged(
        _pot(Dye.PORCELAIN, 0.13, 0.26), band, posed(blades(feet, 0.42, 0.022, rng, 0.3), (0, 0, 0), (0.6, 0.6, 1))
    )


def potted_flowers() -> Mesh:
    rng, turns = np.random.default_rng(3), np.arange(5) * math.tau / 5
    heads = (unit(rng.normal(size=(16, 3)) + 1.2 * UP) * (0.17, 0.17, 0.2) + 0.36 * UP)[:, None]
    petals = leaves(
        Dye.PETAL, HEART, heads, 0.028 * np.column_stack([np.cos(turns), np.sin(turns), turns * 0 + 0.6]), UP, 0
    )
    return merged(_pot(Dye.CLAY, 0.14, 0.2), posed(bush(Leaf.HERB, 7, 0.16, 3), (0, 0, 0.17), 0.36), petals)


def firewood() -> Mesh:
    """Split logs, end-on, between two stakes."""
    rng, pitch = np.random.default_rng(4), 0.098
    row, column = np.divmod(np.arange(12 * 13), 13)
    x, z = (column - 6.25 + row % 2 / 2) * pitch, 0.045 + row * 0.083
    kept = z < 0.8 + 0.14 * np.sin(3.2 * x + 2.2) - 0.15 * x
    middles = np.column_stack([x, -0.21 + 0 * x, z])[kept] + rng.normal(0, 1, (kept.sum(), 3)) * (0.007, 0.018, 0.004)
    halves = rng.normal((0, 0.17, 0), (0.008, 0.01, 0.004), middles.shape)
    logs, radii = np.stack([middles - halves, middles + halves], axis=1), rng.uniform(0.04, 0.062, (len(middles), 1))
    kinds = rng.integers(0, 3, len(logs))
    cuts = ((Dye.BARK, 7), (Dye.OLD_WOOD, 4), (Dye.BARK, 5))
    stacks = [
        rods(dye, logs[kinds == k], radii[kinds == k], sides, Dye.CUT_WOOD) for k, (dye, sides) in enumerate(cuts)
    ]
    return merged(*stacks, rods(Dye.OLD_WOOD, [[(s * 0.68, -0.22, 0), (s * 0.71, -0.2, 0.95)] for s in SIDES], 0.02))


def bench() -> Mesh:
    """条凳: a plank on splayed legs."""
    legs = [[(x * 0.53, y * 0.13, 0), (x * 0.44, y * 0.045, 0.46)] for x in SIDES for y in SIDES]
    rungs = [[(x * 0.485, -0.085, 0.24), (x * 0.485, 0.085, 0.24)] for x in SIDES]
    seat = boxes(Dye.OLD_WOOD, (-0.62, 0.62, -0.09, 0.09, 0.45, 0.5), shape=DRESSED)
    return merged(seat, rods(Dye.OLD_WOOD, legs, 0.028, 4), rods(Dye.OLD_WOOD, rungs, 0.018, 4))


def stone_bench() -> Mesh:
    feet = [(x - 0.11, x + 0.11, -0.14, 0.14, 0, 0.29) for x in (-0.42, 0.45)]
    return boxes(Role.STONE, (-0.7, 0.7, -0.17, 0.17, 0.28, 0.41), *feet, shape=DRESSED)


def bamboo_chair() -> Mesh:
    posts = [[(x * 0.18, -0.16, 0), (x * 0.17, -0.15, 0.33)] for x in SIDES]
    posts += [[(x * 0.17, 0.13, 0), (x * 0.17, 0.2, 0.7)] for x in SIDES]
    rails = [[(-0.2, y, z), (0.2, y, z)] for y, z in ((-0.155, 0.14), (-0.15, 0.32), (0.16, 0.32), (0.2, 0.69))]
    rails += [[(x * 0.175, -0.16, z), (x * 0.17, 0.16, z)] for x in SIDES for z in (0.18, 0.31)]
    spindles = [[(x, 0.16, 0.32), (x, 0.2, 0.69)] for x in (-0.07, 0.0, 0.07)]
    slats = [(x - 0.018, x + 0.018, -0.16, 0.16, 0.335, 0.345) for x in np.linspace(-0.145, 0.145, 8).tolist()]
    return merged(
        rods(Dye.BAMBOO, posts + rails, 0.018), strands(Dye.BAMBOO, spindles, 0.009), boxes(Dye.BAMBOO, *slats)
    )


def _hoop(radius: float, foot: float, height: float) -> list[tuple[float, float, float]]:
    return [
        (radius * math.cos(turn), 0, foot + height * math.sin(turn)) for turn in np.linspace(0, math.pi, 9).tolist()
    ]


def baskets() -> Mesh:
    """A carrying basket (箩筐) of grain, and a hand basket of greens."""
    body = turned(Dye.WICKER, [(0, 0), (0.15, 0), (0.19, 0.12), (0.205, 0.38), (0.195, 0.38), (0.18, 0.15)])
    basket = merged(body, turned(Dye.BAMBOO, [(0.2, 0.365), (0.22, 0.38), (0.2, 0.4), (0.188, 0.38)]))
    large = merged(basket, turned(Dye.MAIZE, [(0.19, 0.29), (0.1, 0.33), (0, 0.34)]))
    greens = posed(bush(Leaf.HERB, 3, 0.4, 5), (0, 0, 0.07), (0.2, 0.2, 0.17))
    small = merged(
        posed(basket, (0, 0, 0), (0.8, 0.8, 0.45)), strands(Dye.BAMBOO, [_hoop(0.165, 0.16, 0.22)], 0.009), greens
    )
    return merged(posed(large, (-0.2, 0, 0)), posed(small, (0.23, -0.03, 0), 1.0, (0, 0, 0.5)))


def bucket() -> Mesh:
    staves = turned(Dye.OLD_WOOD, [(0.125, 0), (0.16, 0.32), (0.145, 0.32), (0.115, 0.04), (0, 0.04)], smooth=False)
    hoops = [turned(Dye.MATTING, [(r, z), (r + 0.003, z + 0.022)]) for r, z in ((0.134, 0.05), (0.154, 0.23))]
    handle = [(x * 0.14, x * 0.16, -0.025, 0.025, 0.3, 0.5) for x in SIDES]
    return merged(staves, *hoops, boxes(Dye.OLD_WOOD, *handle, (-0.17, 0.17, -0.012, 0.012, 0.44, 0.47)))


def broom() -> Mesh:
    """A besom of bamboo twigs, and some poles, against a wall."""
    rng = np.random.default_rng(6)
    neck = np.array([-0.2, -0.12, 0.55])
    feet = np.column_stack([rng.uniform(-0.42, -0.06, 60), rng.uniform(-0.2, -0.13, 60), rng.uniform(0, 0.06, 60)])
    twigs = np.stack(
        [neck + rng.normal(0, 0.008, feet.shape), (neck + feet) / 2 + (feet - neck) * (0.15, 0, 0), feet], 1
    )
    poles = [[(-0.21, -0.125, 0.5), (-0.14, -0.015, 1.5)], [(0.1, -0.18, 0), (0.2, -0.018, 2.05)]]
    poles += [[(0.24, -0.2, 0), (0.25, -0.018, 1.8)], [(0.36, -0.15, 0), (0.17, -0.03, 1.95)]]
    return merged(strands(Dye.OLD_WOOD, twigs, np.array([0.006, 0.005, 0.002]), 3), rods(Dye.BAMBOO, poles, 0.015))


def leaning_trays() -> Mesh:
    large = posed(tray(None), (-0.1, -0.085, 0.5), 1.0, (math.pi / 2 - 0.16, 0, 0))
    return merged(large, posed(tray(None), (0.28, -0.2, 0.315), 0.64, (math.pi / 2 - 0.22, 0, 0)))
