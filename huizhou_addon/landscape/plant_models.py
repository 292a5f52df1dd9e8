"""The few plants that the land is scattered with. They are made to read as foliage from tens of metres, and no nearer.

A crown is dark lumps, which stop rays early, under a skin of small leaves. Each plant tints its shades.
"""

import math
import zlib
from collections.abc import Callable
from functools import cache

import numpy as np

from ..arrays import Floats
from . import seasons
from .seasons import linear
from .skins import Skin, coloured, joined, of_faces, of_rows

Chance = np.random.Generator
UP = np.array([0.0, 0.0, 1.0])
CORE_SHARE, CORE_SHADE = 0.7, 0.5
SWARD_M, ROW_M, GROVE_M = 3.0, 3.0, 22.0  # across; the first two are a metre high


def _unit(vectors: Floats) -> Floats:
    return np.asarray(vectors / np.linalg.norm(vectors, axis=-1, keepdims=True).clip(1e-9))


def _triangles(corners: Floats, shades: Floats) -> Skin:
    points = corners.reshape(-1, 3)
    colours = coloured(
        np.broadcast_to(shades.reshape(len(corners), -1), corners.shape[:2]).reshape(-1, 1), 1.0, len(points)
    )
    return of_faces(points, colours, np.arange(len(points)).reshape(-1, 3), is_smooth=False)


def _leaves(rng: Chance, places: Floats, facing: Floats, size: float, shades: Floats) -> Skin:
    normal = _unit(facing + 0.35 * UP + 0.38 * rng.normal(size=places.shape))
    along = _unit(np.cross(normal, rng.normal(size=places.shape))) * size * rng.uniform(0.45, 0.85, (len(places), 1))
    across = 0.62 * np.cross(normal, along)
    corners = places[:, None] + np.stack([along, across - 0.6 * along, -across - 0.6 * along], axis=1)
    return _triangles(corners, shades * rng.uniform(0.82, 1.18, len(places)))


def _lumps(rng: Chance, centres: Floats, radii: Floats, shade: float, rings: int = 4, sides: int = 6) -> Skin:
    rise, turn = np.meshgrid(
        np.linspace(-1.35, 1.57, rings + 1), np.arange(sides + 1) * math.tau / sides, indexing="ij"
    )
    ball = np.stack([np.cos(rise) * np.cos(turn), np.cos(rise) * np.sin(turn), np.sin(rise)], axis=-1)
    knobs = rng.uniform(0.85, 1.15, (len(centres), rings + 1, sides, 1))[:, :, np.arange(sides + 1) % sides]
    knobs[:, -1] = 1.0
    shades = coloured((shade * (0.85 + 0.35 * ball[..., 2])).reshape(-1, 1), 1.0, rise.size).reshape(*rise.shape, 4)
    return of_rows(centres[:, None, None] + ball * knobs * radii[:, None, None], shades)


def _crown(rng: Chance, centres: Floats, radii: Floats, leaves: int, size: float) -> Skin:
    """Lobes with three radii each, and so many leaves on each."""
    outward = _unit(rng.normal(size=(len(centres), leaves, 3)) + 0.35 * UP)
    depth = rng.uniform(0.72, 1.0, (len(centres), leaves, 1)) + 0.3 * rng.random((len(centres), leaves, 1)) ** 5
    places = centres[:, None] + outward * depth * radii[:, None]
    shades = (0.9 + 0.28 * outward[..., 2]) * rng.uniform(0.85, 1.15, (len(centres), 1))
    is_seen = (np.linalg.norm((places[:, :, None] - centres) / radii, axis=3) > CORE_SHARE).all(axis=2)
    skin = _leaves(rng, places[is_seen], outward[is_seen], size, shades[is_seen])
    return joined([_lumps(rng, centres, CORE_SHARE * radii, CORE_SHADE), skin])


def _stems(paths: Floats, girths: Floats, colour: str = seasons.BARK, sides: int = 5) -> Skin:
    """`paths` is (stem, point, 3), and `girths` the radius at each point."""
    turns = np.arange(sides + 1) * math.tau / sides
    ring = np.column_stack([np.cos(turns), np.sin(turns), 0 * turns])
    return of_rows(paths[:, :, None] + girths[..., None, None] * ring, coloured(linear(colour), 0.0, 1))


def _dome(rng: Chance, count: int, radius: float, heights: tuple[float, float]) -> Floats:
    """Places spread over a dome, and unevenly."""
    up, turns = np.linspace(1.0, -0.12, count), np.arange(count) * 2.4 + rng.uniform(0, 0.9, count)
    out = np.sqrt(1 - up**2) * radius * rng.uniform(0.7, 1.12, count)
    z = heights[0] + (heights[1] - heights[0]) * up * rng.uniform(0.85, 1.08, count)
    return np.column_stack([out * np.cos(turns), out * np.sin(turns), z])


def _limbs(rng: Chance, tips: Floats, fork: float, girth: float) -> Skin:
    share = np.array([0.0, 0.0, 0.0, 0.3, 0.68, 1.0])[:, None]
    paths = tips[:, None] * share * (1, 1, 0)
    paths[..., 2] = np.column_stack(
        [np.tile((-0.8, 0.7, fork), (len(tips), 1)), fork + np.outer(tips[:, 2] - fork, (0.45, 0.75, 1))]
    )
    paths[:, 3:5] += rng.normal(0, 0.5 * girth, (len(tips), 2, 3))
    paths[:, :3, :2] += 0.45 * girth * _unit(tips[:, None, :2] + 1e-3)
    return _stems(paths, girth * np.array([0.95, 0.6, 0.52, 0.34, 0.2, 0.07]))


def _broadleaf(rng: Chance, spread: float = 3.5, height: float = 10.0) -> Skin:
    centres = _dome(rng, 19, spread, (0.45 * height, height))
    radii = rng.uniform(1.35, 2.2, (len(centres), 1)) * (1, 1, 0.8)
    return joined([_crown(rng, centres, radii, 380, 0.3), _limbs(rng, centres[::4], 0.25 * height, 0.3)])


def _camphor(rng: Chance) -> Skin:
    centres = np.vstack([_dome(rng, 56, 11.5, (10.0, 21.5)), _dome(rng, 9, 5.5, (12.0, 17.0))])
    radii = rng.uniform(1.8, 3.1, (len(centres), 1)) * (1, 1, 0.66)
    return joined([_crown(rng, centres, radii, 330, 0.4), _limbs(rng, centres[4::4], 4.2, 1.0)])


def _fir(rng: Chance) -> Skin:
    up, turns = 1 - np.sqrt(rng.random(1900)), rng.uniform(0, math.tau, 1900)
    outward = np.column_stack([np.cos(turns), np.sin(turns), 0 * turns])
    tiers = 0.72 + 0.28 * (-up * 9 % 1) + 0.12 * np.sin(5 * turns + np.floor(up * 9) * 2)
    places = outward * (2.9 * (1 - up) ** 0.85 * tiers * rng.uniform(0.75, 1.05, 1900))[:, None] + np.outer(
        2.6 + 12.6 * up, UP
    )
    core = _stems(np.array([[(0, 0, 2.8), (0, 0, 8.0), (0, 0, 14.2)]]), np.array([1.7, 1.05, 0.02]))
    core = Skin(
        core.vertices,
        coloured(np.array(CORE_SHADE), 1.0, len(core.vertices)),
        core.face_sizes,
        core.corners,
        core.smooth,
    )
    trunk = _stems(np.array([[(0, 0, -0.8), (0, 0, 3.0)]]), np.array([0.2, 0.16]))
    return joined([core, trunk, _leaves(rng, places, outward + 0.3 * UP, 0.48, 0.55 + 0.6 * tiers)])


def _pine(rng: Chance) -> Skin:
    centres = _dome(rng, 13, 3.1, (7.5, 14.0))
    radii = rng.uniform(1.2, 2.0, (len(centres), 1)) * (1, 1, 0.45)
    return joined([_crown(rng, centres, radii, 170, 0.38), _limbs(rng, centres[::3], 7.0, 0.2)])


def _bamboo(rng: Chance) -> Skin:
    """A clump of 毛竹, whose plumes nod at the top."""
    count, along = 13, np.linspace(0, 1, 6)
    feet, lean = rng.normal(0, 1.7, (count, 2)), _unit(rng.normal(size=(count, 2)) + np.array([0.7, 0.2]))
    heights = rng.uniform(9.5, 13.5, (count, 1))

    def culms(share: Floats) -> Floats:
        plan = feet[:, None] + lean[:, None] * (3.2 * share**3.5)[..., None]
        return np.dstack([plan, heights * (share - 0.16 * share**6) * 1.15 - 0.5])

    share = rng.uniform(0.3, 1.0, (count, 420))
    outward = _unit(rng.normal(size=(count, 420, 3)) * (1, 1, 0.3))
    places = culms(share) + outward * ((1.08 - share) ** 0.7 * 1.6 * np.sqrt(rng.random(share.shape)))[..., None]
    plumes = _leaves(
        rng, places.reshape(-1, 3), 0.6 * outward.reshape(-1, 3) + 0.4 * UP, 0.3, 0.6 + 0.6 * share.ravel()
    )
    core = _lumps(rng, culms(np.full((count, 1), 0.52))[:, 0], np.tile((0.6, 0.6, 2.4), (count, 1)), 0.62, 3, 4)
    return joined([plumes, core, _stems(culms(np.tile(along, (count, 1))), 0.06 - 0.05 * along, seasons.CULM, 3)])


def _bush(rng: Chance) -> Skin:
    centres = _dome(rng, 9, 0.95, (0.45, 1.5))
    return _crown(rng, centres, rng.uniform(0.45, 0.8, (len(centres), 1)) * (1, 1, 0.85), 190, 0.16)


def _grove(rng: Chance) -> Skin:
    """Several crowns as one, for far hills."""
    trees = _dome(rng, 9, GROVE_M / 2, (0.0, 0.0)) + np.outer(rng.uniform(0.0, 4.5, 9), UP)
    centres = np.vstack([tree + _dome(rng, 4, 2.4, (3.5, 7.0)) for tree in trees])
    return _crown(rng, centres, rng.uniform(2.4, 3.9, (len(centres), 1)) * np.ones(3), 55, 1.3)


def _sward(rng: Chance) -> Skin:
    """Blades of grass, rice or reed."""
    count = 700
    feet = np.column_stack([rng.normal(0, SWARD_M / 3.6, (count, 2)).clip(-SWARD_M / 2, SWARD_M / 2), np.zeros(count)])
    feet[:, :2] += rng.normal(0, 0.08, (count, 2))
    lean = rng.normal(0, 0.26, (count, 3)) * (1, 1, 0)
    across = 0.045 * _unit(np.cross(lean, UP))
    tips = feet + lean + np.outer(rng.uniform(0.55, 1.05, count), UP)
    return _triangles(
        np.stack([feet - across, feet + across, tips], axis=1), np.outer(rng.uniform(0.85, 1.2, count), (0.9, 0.9, 1.4))
    )


def _row(rng: Chance) -> Skin:
    """Of vegetables, along X."""
    centres = np.column_stack([np.linspace(-0.42, 0.42, 6) * ROW_M, rng.normal(0, 0.03, 6), np.full(6, 0.35)])
    return _crown(rng, centres, rng.uniform(0.75, 1.1, (6, 1)) * (0.3, 0.3, 0.6), 45, 0.2)


def _boulder(rng: Chance) -> Skin:
    """With smaller stones round it."""
    centres = np.vstack([np.zeros(3), rng.normal(0, 0.8, (6, 3)) * (1, 1, 0)])
    return _lumps(rng, centres, np.append(0.5, rng.uniform(0.12, 0.3, 6))[:, None] * (1.0, 0.8, 0.55), 1.0)


# Saved land refers to a plant by its place here, so add only at the end.
PLANTS: dict[str, Callable[[Chance], Skin]] = {
    "broadleaf": _broadleaf,
    "tall_broadleaf": lambda rng: _broadleaf(rng, 2.7, 13.5),
    "fir": _fir,
    "pine": _pine,
    "bamboo": _bamboo,
    "camphor": _camphor,
    "grove": _grove,
    "bush": _bush,
    "sward": _sward,
    "row": _row,
    "boulder": _boulder,
}


@cache
def plant_skin(name: str) -> Skin:
    return PLANTS[name](np.random.default_rng(zlib.crc32(name.encode())))


@cache
def plant_size(name: str) -> tuple[float, float]:
    """Its radius and its height."""
    vertices = plant_skin(name).vertices
    return float(np.percentile(np.hypot(*vertices[:, :2].T), 95)), float(vertices[:, 2].max())


def stand_in(name: str) -> Skin:
    """A few faces in its place, for the viewport."""
    radius, height = plant_size(name)
    middle, radii = np.array([(0.0, 0.0, 0.6 * height)]), np.array([(radius, radius, 0.42 * height)])
    return _lumps(np.random.default_rng(0), middle, radii, 0.8, 3, 5)
