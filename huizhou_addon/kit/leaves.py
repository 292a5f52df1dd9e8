"""Leaves with a shape, and the twigs that bear them."""

import numpy as np

from ..arrays import Floats
from ..geometry.assembly import Mesh, Role
from .modelling import UP, Paint, cross, merged, polygons, strands, unit

Outline = tuple[tuple[float, float], ...]  # along the midrib and across it, in lengths of the leaf
OVAL: Outline = ((0, 0), (0.26, -0.27), (0.64, -0.24), (1, 0), (0.64, 0.24), (0.26, 0.27))
LANCE: Outline = ((0, 0), (0.3, -0.11), (1, 0), (0.3, 0.11))
PINNA: Outline = ((0, 0), (0.15, -0.2), (1, 0), (0.15, 0.2))
HEART: Outline = ((0.04, 0), (0.0, -0.3), (0.42, -0.46), (1, 0), (0.42, 0.46), (0.0, 0.3))
FOLD, DROOP = 0.3, 0.16
SCATTER = 0.3  # of the way that a leaf faces. Any more, and a crown sparkles


def leaves(
    paint: Paint, outline: Outline, stalks: Floats, along: Floats, facing: Floats, tones: Floats | float
) -> Mesh:
    """Each runs from its stalk by the vector `along`, and faces as nearly `facing` as it can."""
    stalks, along, facing = (each.reshape(-1, 1, 3) for each in np.broadcast_arrays(stalks, along, facing))
    lengths = np.linalg.norm(along, axis=2, keepdims=True)
    across = unit(cross(facing, along)) * lengths
    a, b = np.array(outline).T[..., None]
    lifts = (FOLD * np.abs(b) - DROOP * a * a) * cross(along, across) / lengths
    return polygons(paint, stalks + a * along + b * across + lifts, np.ravel(tones))


def sprays(
    paint: Paint,
    twigs: tuple[Floats, Floats],
    tones: Floats,
    rng: np.random.Generator,
    *,
    count: int,
    length: float,
    outline: Outline = OVAL,
    outward: Floats = UP,
) -> Mesh:
    """Twigs from their starts to their ends, each with `count` leaves to left and right in turn, paler at its tip."""
    starts, ends = twigs
    way, shape = unit(ends - starts)[:, None], (len(starts), count)
    facing = unit(0.75 * UP + outward + 0.3 * rng.normal(size=starts.shape))[:, None]
    shares = np.linspace(0.22, 1.0, count)
    sides = np.append(np.resize([1.0, -1.0], count - 1), 0.0)[:, None]
    along = unit(0.75 * way + sides * unit(cross(facing, way)) + rng.normal(0, 0.22, (*shape, 3)) - 0.2 * UP)
    along *= length * rng.uniform(0.75, 1.2, (*shape, 1))
    stalks = starts[:, None] + (ends - starts)[:, None] * shares[:, None]
    facing = facing + rng.normal(0, SCATTER, (*shape, 3))
    blades = leaves(paint, outline, stalks, along, facing, tones[:, None] + 0.2 * (shares - 0.6))
    return merged(strands(Role.BARK, np.stack(twigs, axis=1), np.array([0.05, 0.015]) * length, 3), blades)


def arcs(feet: Floats, turns: Floats, lengths: Floats, leans: Floats, sag: float, points: int) -> Floats:
    """(stem, point, 3): stems that start at a lean from upright, and bend over by `sag` radians more."""
    angles = leans[:, None] + sag * np.linspace(0, 1, points - 1) ** 1.5
    level = np.sin(angles)
    steps = np.stack([level * np.cos(turns)[:, None], level * np.sin(turns)[:, None], np.cos(angles)], axis=2)
    steps = np.concatenate([np.zeros_like(steps[:, :1]), steps], axis=1) * (lengths / (points - 1))[:, None, None]
    return np.asarray(feet.reshape(-1, 1, 3) + np.cumsum(steps, axis=1))
