"""What grows on walls and at their feet. The wall's face is Y = 0, and they stand out towards -Y."""

import math

import numpy as np

from ..arrays import Floats
from ..geometry.assembly import Mesh, Role
from .dyes import Dye, Leaf
from .leaves import HEART, PINNA, arcs, leaves, sprays
from .modelling import UP, cross, merged, posed, sheets, strands, unit

OUT = np.array([0.0, -1.0, 0.0])
CREEPER_M = (2.4, 3.45)  # the length of wall that it covers, and the height of the coping's ridge
CLIMBER_M = 4.2
VINE_LEAF_M = 0.115


def blades(feet: Floats, length: float, width: float, rng: np.random.Generator, tone: float = 0.6) -> Mesh:
    """Of grass, or of an orchid."""
    count = len(feet)
    turns = rng.uniform(0, math.tau, count)
    paths = arcs(feet, turns, length * rng.uniform(0.5, 1.1, count), rng.uniform(0.05, 0.5, count), 1.5, 5)
    side = np.column_stack([-np.sin(turns), np.cos(turns), 0 * turns])[:, None]
    half = side * width * np.array([0.35, 0.5, 0.5, 0.35, 0.04])[:, None]
    return sheets(Leaf.HERB, np.stack([paths - half, paths + half], axis=2), tone=tone)


def fern(seed: int = 0) -> Mesh:
    """Out of a joint at the origin."""
    rng, count, pairs = np.random.default_rng(seed), 11, 13
    turns, lengths = -np.linspace(0.3, math.pi - 0.3, count), rng.uniform(0.26, 0.46, count)
    fronds = arcs(np.zeros(3), turns, lengths, rng.uniform(0.15, 0.8, count), 1.5, pairs + 2)
    way = unit(np.gradient(fronds, axis=1))[:, 2:, None]
    side = np.column_stack([-np.sin(turns), np.cos(turns), 0 * turns])[:, None, None]
    taper = np.sin(np.linspace(0.9, 2.95, pairs))[:, None, None] * 0.19 * lengths[:, None, None, None]
    along = (side * np.array([[1.0], [-1.0]]) + 0.3 * way) * taper
    tones = np.repeat(rng.uniform(0.3, 0.9, count), 2 * pairs)
    pinnae = leaves(Leaf.HERB, PINNA, fronds[:, 2:, None], along, cross(way, side), tones)
    return merged(strands(Leaf.HERB, fronds[:, ::2], 0.002, 3), pinnae)


def moss() -> Mesh:
    """A metre of low cushions and grass, in the angle between a wall and the paving."""
    rng, xs = np.random.default_rng(3), np.linspace(-0.5, 0.5, 26)
    swell = np.abs(np.sin(7 * xs + 1) + 0.6 * np.sin(19 * xs) + rng.normal(0, 0.25, 26)) * (1.02 - 4 * xs * xs) + 0.03
    section = np.array([(0, 0.0, 0.045), (0, -0.03, 0.022), (0, -0.07, 0.012), (0, -0.1, -0.004)])
    cushions = xs[:, None, None] * (1, 0, 0) + swell[:, None, None] * section
    tufts = np.repeat([(-0.31, -0.03, 0.0), (0.08, -0.03, 0.0), (0.2, -0.04, 0.0)], 12, axis=0)
    return merged(sheets(Dye.DAMP_MOSS, cushions[None]), blades(tufts, 0.17, 0.008, rng))


def weeds() -> Mesh:
    """A low, ragged metre along X, for the foot of a wall or the edge of a bank."""
    rng = np.random.default_rng(8)
    feet = np.column_stack([rng.uniform(-0.5, 0.5, 110), rng.normal(0, 0.03, 110), np.zeros(110)])
    ends = feet[:45] + rng.normal(0, 0.09, (45, 3)) + UP * rng.uniform(0.0, 0.26, (45, 1))
    herbs = sprays(Leaf.HERB, (feet[:45], ends), 0.2 + 1.6 * ends[:, 2], rng, count=7, length=0.065)
    ferns = [posed(fern(k), (x, 0, 0), 0.7, (0, 0, math.pi * k)) for k, x in enumerate((-0.2, 0.25))]
    return merged(herbs, blades(feet[45:], 0.36, 0.012, rng), *ferns)


def _vine_leaves(stalks: Floats, facing: Floats, tones: Floats, rng: np.random.Generator) -> Mesh:
    """They hang tip down, and lap like tiles."""
    along = unit(0.45 * OUT - UP + rng.normal(0, 1, stalks.shape) * (0.45, 0.15, 0.1))
    along *= VINE_LEAF_M * rng.uniform(0.6, 1.25, (len(stalks), 1))
    return leaves(Leaf.VINE, HEART, stalks, along, facing + rng.normal(0, 0.25, stalks.shape), tones)


def _lumps(points: Floats, seed: int) -> Floats:
    """From 0 to 1, over about half a metre."""
    x, _, z = points.T
    return np.asarray(0.5 + 0.3 * np.sin(5.1 * x + 2 * np.sin(3.3 * z) + seed) + 0.2 * np.sin(6.3 * z + 2.7 * x))


def creeper(seed: int, fall: float) -> Mesh:
    """Heaped on a yard wall's coping, and trailing at most `fall` down its face."""
    rng, (length, top), trails, each = np.random.default_rng(seed), CREEPER_M, 44, 46
    xs = np.linspace(-0.5, 0.5, trails) * (length - 0.25)
    fullness = (1.05 - (2 * xs / length) ** 8) * (0.84 + 0.16 * np.sin(3.4 * xs + 2 * seed))
    drops = (fall * fullness * rng.uniform(0.55, 1.0, trails))[:, None] * np.linspace(0, 1, each)
    drops = drops[:, :: 1 if fall > top / 2 else 2]
    stalks = np.stack([xs[:, None] + 0.05 * np.sin(4 * drops + 9 * xs[:, None]), 0 * drops, top - 0.1 - drops], 2)
    stalks = stalks.reshape(-1, 3) + rng.normal(0, 0.028, (drops.size, 3)) * (1, 0, 1)
    lumps, over_eave = _lumps(stalks, seed), np.interp(drops.ravel(), (0, 0.25, 0.5, 1.3), (0.0, 0.2, 0.18, 0.0))
    stalks[:, 1] = -0.05 - over_eave - 0.09 * lumps * rng.uniform(0.4, 1.0, len(stalks))
    curtain = _vine_leaves(
        stalks, OUT + 0.4 * UP, lumps * rng.uniform(0.4, 1.2, len(lumps)) + 0.2 * stalks[:, 2] / top, rng
    )
    starts = np.column_stack([rng.uniform(-0.44, 0.44, 120) * length, rng.uniform(-0.12, 0.4, 120), np.zeros(120)])
    starts[:, 2] = top - 0.02 - 0.6 * np.abs(starts[:, 1] - 0.15)
    ends = starts + rng.normal(0, 0.1, (120, 3)) + UP * (0.06 + 0.3 * _lumps(starts, seed)[:, None] ** 2)
    heap = sprays(Leaf.VINE, (starts, ends), rng.uniform(0.5, 0.9, 120), rng, count=6, length=0.1, outline=HEART)
    return merged(
        curtain, heap, *([strands(Role.BARK, _stems(3, top - 0.5, 0.5, rng), 0.011)] if fall > top / 2 else [])
    )


def _stems(count: int, height: float, spread: float, rng: np.random.Generator) -> Floats:
    """From one root, wandering up a wall."""
    shares = np.linspace(0, 1, 14)
    xs = np.linspace(-spread, spread, count)[:, None] * shares**0.7 + rng.normal(0, 0.04, (count, 14)).cumsum(axis=1)
    zs = height * rng.uniform(0.45, 1.0, (count, 1)) * shares
    return np.stack([xs, np.full_like(xs, -0.035), zs], axis=2)


def climber() -> Mesh:
    """Fanning up a house's wall from the ground."""
    rng = np.random.default_rng(6)
    stems = _stems(15, CLIMBER_M, 0.8, rng)
    stalks = np.repeat(stems[:, 2:], np.linspace(14, 4, 12).astype(int), axis=1).reshape(-1, 3)
    stalks = stalks + rng.uniform(-1, 1, stalks.shape) * (0.14, 0, 0.17)
    lumps = _lumps(stalks, 6)
    stalks[:, 1] = -0.05 - 0.1 * lumps * rng.uniform(0.3, 1.0, len(stalks))
    foliage = _vine_leaves(stalks, OUT + 0.4 * UP, 0.1 + 0.5 * lumps + 0.35 * stalks[:, 2] / CLIMBER_M, rng)
    return merged(strands(Role.BARK, stems, np.linspace(0.012, 0.003, 14), 3), foliage)
