"""Trees and shrubs: limbs that fork, and leafy twigs gathered in clumps at their tips."""

import math
from functools import cache

import numpy as np

from ..arrays import Floats
from ..geometry.assembly import Mesh, Role
from .dyes import Dye, Leaf
from .leaves import LANCE, arcs, sprays
from .modelling import UP, cross, merged, strands, unit

TREES = ("camphor", "maple", "poplar")
EVERGREEN = "camphor"
TREE_HEIGHT_M = 10.0
SHRUB_M = 1.0
BAMBOO_M = 5.0
FORKS = (4, 3, 3, 2)  # how many limbs spring from each, from the trunk outwards
LEAF_M = 0.26  # most trees stand at half to three quarters of this size
TWIGS_PER_CLUMP, LEAVES_PER_TWIG = 10, 9
# The share of the height that is bare trunk, how far limbs lean from their parent, a clump's radius, and the leaves.
HABITS = {
    "camphor": (0.24, 0.72, 0.95, Leaf.EVERGREEN),
    "maple": (0.3, 0.58, 0.85, Leaf.REDDENING),
    "poplar": (0.2, 0.34, 0.8, Leaf.YELLOWING),
}


def _forked(headings: Floats, count: int, lean: float, rng: np.random.Generator, *, has_leader: bool) -> Floats:
    shape = (len(headings), count, 1)
    turns = rng.uniform(0, math.tau, (len(headings), 1, 1)) + math.tau * np.arange(count)[:, None] / count
    side = unit(cross(headings, np.array([0.3, 0.9, 0.1])))
    away = side[:, None] * np.cos(turns) + cross(headings, side)[:, None] * np.sin(turns)
    spread = lean * rng.uniform(0.8, 1.5, shape)
    spread[:, 0] *= 0.25 if has_leader else 1.0
    return unit(headings[:, None] * np.cos(spread) + away * np.sin(spread) + 0.08 * UP).reshape(-1, 3)


@cache
def _limbs(name: str) -> list[Floats]:
    """For each fork, its limbs as (limb, point, 3)."""
    (bare, lean, clump, _), rng = HABITS[name], np.random.default_rng(TREES.index(name))
    starts, headings = np.array([[0.0, 0.0, -0.3]]), unit(np.array([[0.04, 0.02, 1.0]]))
    lengths, forks = np.array([[bare * TREE_HEIGHT_M]]), []
    for fork, count in enumerate((*FORKS, 1)):
        ends = starts + headings * lengths
        forks.append(np.stack([starts, (starts + ends) / 2 + rng.normal(0, 0.07, starts.shape) * lengths, ends], 1))
        starts, headings = np.repeat(ends, count, axis=0), _forked(headings, count, lean, rng, has_leader=fork < 2)
        lengths = 2.7 * 0.76**fork * rng.uniform(0.65, 1.25, (len(starts), 1))
    scale = (TREE_HEIGHT_M - 0.6 * clump) / forks[-1][:, -1, 2].max()
    return [paths * scale * (0.84, 0.84, 1.0) for paths in forks]


def _wood(name: str) -> Mesh:
    girths = [0.27 * 0.56**fork * np.array([1.0, 0.8, 0.66]) for fork in range(len(FORKS) + 1)]
    pairs = zip(_limbs(name), girths, strict=True)
    return merged(*(strands(Role.BARK, paths, radii, 8 if radii[0] > 0.1 else 4) for paths, radii in pairs))


def _twigs(tips: Floats, outward: Floats, count: int, radius: float, rng: np.random.Generator) -> tuple[Floats, Floats]:
    """Fanned out from each tip, away from the heart of the plant."""
    starts = np.repeat(tips, count, axis=0)
    ways = unit(rng.normal(size=starts.shape) + 0.7 * np.repeat(outward, count, axis=0)) * (1, 1, 0.72)
    return starts, starts + ways * radius * rng.uniform(0.65, 1.2, (len(starts), 1))


def crown(paint: Leaf, tips: Floats, radius: float, twigs: int, leaf: float, rng: np.random.Generator) -> Mesh:
    """A clump at each tip. Light and shade go by clump and not by leaf, so that the whole reads as soft."""
    spokes = tips - tips.mean(axis=0) + 0.2 * np.ptp(tips[:, 2]) * UP
    reach = np.linalg.norm(spokes, axis=1)
    starts, ends = _twigs(tips, unit(spokes), twigs, radius, rng)
    tones = np.repeat(0.55 * reach / reach.max() + rng.uniform(-0.02, 0.3, len(tips)), twigs)
    tones += 0.4 * (ends - starts)[:, 2] / radius
    outward = np.repeat(unit(spokes), twigs, axis=0)
    return sprays(paint, (starts, ends), tones, rng, count=LEAVES_PER_TWIG, length=leaf, outward=outward)


def _tips(name: str) -> Floats:
    return np.concatenate([paths[:, -1] for paths in _limbs(name)[-2:]])


def tree(name: str) -> Mesh:
    _, _, clump, leaf = HABITS[name]
    rng = np.random.default_rng(TREES.index(name))
    return merged(_wood(name), crown(leaf, _tips(name), clump, TWIGS_PER_CLUMP, LEAF_M, rng))


def bare_tree() -> Mesh:
    """A maple in winter."""
    tips, rng = _tips("maple"), np.random.default_rng(4)
    starts, ends = _twigs(tips, UP + 0 * tips, 6, 0.8, rng)
    shoots = _twigs((starts + ends) / 2, unit(ends - starts) + UP, 2, 0.5, rng)
    twigs = np.concatenate([np.stack(pair, axis=1) for pair in ((starts, ends), shoots)])
    return merged(_wood("maple"), strands(Role.BARK, twigs, np.array([0.013, 0.005]), 3))


def bush(paint: Leaf, clumps: int, leaf: float, seed: int) -> Mesh:
    """About a metre each way, standing on the origin."""
    rng, heights = np.random.default_rng(seed), np.linspace(0.2, 0.86, clumps)
    turns, radii = 2.4 * np.arange(clumps), 0.4 * np.sin(2.6 * heights + 0.35) * rng.uniform(0.45, 1.0, clumps)
    tips = np.column_stack([radii * np.cos(turns), radii * np.sin(turns), heights])
    stems = np.stack([0 * tips - 0.05 * UP, tips * (0.3, 0.3, 0.55), tips], axis=1)
    return merged(strands(Role.BARK, stems, np.array([0.011, 0.007, 0.003]), 3), crown(paint, tips, 0.2, 7, leaf, rng))


def shrub() -> Mesh:
    return bush(Leaf.FLOWERING, 34, 0.062, 7)


def bamboo() -> Mesh:
    """A clump whose culms nod at the top."""
    rng, count = np.random.default_rng(5), 13
    turns = 2.4 * np.arange(count)
    feet = np.column_stack([np.cos(turns), np.sin(turns), 0 * turns]) * rng.uniform(0.1, 0.4, (count, 1)) - 0.1 * UP
    culms = arcs(feet, turns, BAMBOO_M * rng.uniform(0.65, 1.1, count), rng.uniform(0, 0.05, count), 0.3, 13)
    nodes = culms[:, 5:].reshape(-1, 3)
    starts, ends = _twigs(nodes, 0 * nodes, 4, 0.5, rng)
    tones = 0.15 + 0.7 * starts[:, 2] / BAMBOO_M + rng.uniform(-0.1, 0.1, len(starts))
    foliage = sprays(Leaf.HERB, (starts, ends), tones, rng, count=8, length=0.22, outline=LANCE)
    return merged(strands(Dye.BAMBOO, culms, np.linspace(0.022, 0.004, 13), 5), foliage)
