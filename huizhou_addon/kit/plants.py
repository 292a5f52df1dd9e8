"""Trees and shrubs: limbs that fork, and leaves gathered in clumps at their tips."""

import math

import numpy as np

from ..arrays import Floats
from ..geometry.assembly import Mesh, Role
from ..geometry.builder import Builder
from ..geometry.shapes import Shape, circle, loft
from .primitives import add_as_modelled, new_part

TREES = ("camphor", "maple", "poplar")
TREE_HEIGHT_M = 10.0
SHRUB_M = 1.0
FORKS = 4
LEAF_M = 0.24  # a spray of leaves, as one card
LEAVES_PER_CLUMP = 110
# The share of the height that is bare trunk, how far limbs lean from their parent, and a clump's radius.
HABITS = {"camphor": (0.24, 0.72, 0.95), "maple": (0.3, 0.58, 0.85), "poplar": (0.2, 0.34, 0.8)}


def _unit(vectors: Floats) -> Floats:
    return np.asarray(vectors / np.linalg.norm(vectors, axis=-1, keepdims=True))


def _add_leaves(out: Builder, places: Floats, outward: Floats, size: float, rng: np.random.Generator) -> None:
    """Diamonds that face up and outward, as leaves turn to the light."""
    count = len(places)
    normal = _unit(0.7 * outward + (0, 0, 0.55) + 0.55 * rng.normal(size=(count, 3)))
    along = _unit(np.cross(normal, rng.normal(size=(count, 3))))
    lengths = size * rng.uniform(0.35, 0.7, (count, 1))
    along, across = along * lengths, np.cross(normal, along) * lengths * 0.58
    points = (places[:, None] + np.stack([along, across, -along, -across], axis=1)).reshape(-1, 3)
    corners = np.arange(len(points))
    flat, plan = np.zeros(count, bool), np.tile((0, 1), (len(points), 1))
    add_as_modelled(out, Shape(points, np.zeros_like(points), np.full(count, 4), corners, flat, plan), Role.FOLIAGE)


def _add_clumps(out: Builder, centres: Floats, radius: float, leaves: int, size: float, seed: int) -> None:
    rng = np.random.default_rng(seed)
    outward = _unit(rng.normal(size=(len(centres), leaves, 3)))
    radii = radius * rng.uniform(0.65, 1.25, (len(centres), 1, 1)) * rng.random((len(centres), leaves, 1)) ** 0.45
    places = centres[:, None] + outward * radii * (1, 1, 0.68)
    _add_leaves(out, places.reshape(-1, 3), outward.reshape(-1, 3), size, rng)


def _limb(path: Floats, radii: tuple[float, float]) -> Shape:
    heading = _unit(path[-1] - path[0])
    first = _unit(np.cross(heading, (0.31, 0.95, 0.02)))
    second = np.cross(heading, first)
    girths = np.linspace(*radii, len(path))
    sides = circle(7 if radii[0] > 0.1 else 4)
    return loft(
        [[tuple(at + r * (u * first + v * second)) for u, v in sides] for at, r in zip(path, girths, strict=True)]
    )


def tree(name: str) -> Mesh:
    bare, lean, clump = HABITS[name]
    seed = TREES.index(name)
    rng, limbs, tips = np.random.default_rng(seed), [], []

    def grow(start: Floats, heading: Floats, length: float, radius: float, fork: int) -> None:
        end = start + heading * length
        bend = rng.normal(0, 0.06 * length, 3)
        limbs.append((np.array([start, (start + end) / 2 + bend, end]), (radius, 0.7 * radius)))
        if fork >= FORKS - 1:
            tips.append(end)
        if fork < FORKS:
            count, phase = 4 if fork == 0 else int(rng.integers(2, 4)), rng.uniform(0, math.tau)
            side = _unit(np.cross(heading, (0.3, 0.9, 0.1)))
            for k in range(count):
                turn = phase + math.tau * k / count
                away = side * math.cos(turn) + np.cross(heading, side) * math.sin(turn)
                spread = lean * (0.25 if k == 0 and fork < 2 else rng.uniform(0.8, 1.5))
                onward = _unit(heading * math.cos(spread) + away * math.sin(spread) + (0, 0, 0.08))
                grow(end, onward, 2.7 * 0.76**fork * rng.uniform(0.7, 1.2), 0.6 * radius, fork + 1)

    grow(np.array([0.0, 0.0, -0.3]), _unit(np.array([0.04, 0.02, 1.0])), bare * TREE_HEIGHT_M, 0.3, 0)
    out, scale = new_part(), (TREE_HEIGHT_M - 0.6 * clump) / max(tip[2] for tip in tips)
    for path, radii in limbs:
        add_as_modelled(out, _limb(path * scale, radii), Role.BARK)
    _add_clumps(out, np.array(tips) * scale, clump, LEAVES_PER_CLUMP, LEAF_M, seed)
    return out.finish().mesh


def shrub() -> Mesh:
    """About a metre each way, standing on the origin."""
    out, rng = new_part(), np.random.default_rng(7)
    centres = np.column_stack([rng.normal(0, 0.19, (22, 2)), np.linspace(0.16, 0.86, 22)])
    for centre in centres[::3]:
        add_as_modelled(
            out, _limb(np.array([(0, 0, -0.05), centre * (0.3, 0.3, 0.5), centre]), (0.014, 0.005)), Role.BARK
        )
    _add_clumps(out, centres, 0.2, 90, 0.065, 7)
    return out.finish().mesh


def weeds() -> Mesh:
    """A low, ragged metre along X, for the foot of a wall or the edge of a bank."""
    out, rng = new_part(), np.random.default_rng(8)
    centres = np.column_stack([np.linspace(-0.5, 0.5, 9), rng.normal(0, 0.05, 9), rng.uniform(0.0, 0.2, 9)])
    _add_clumps(out, centres, 0.16, 55, 0.08, 8)
    return out.finish().mesh
