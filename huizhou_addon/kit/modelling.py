"""Model many like things in one call: leaves, twigs, logs, pots and cloth. Each function gives a Mesh."""

import math
from collections.abc import Sequence
from dataclasses import fields, replace

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats, Ints
from ..geometry.assembly import UNSTAINED, Mesh, Role, Vector, rotation_matrices
from ..geometry.shapes import BOX, Shape
from .dyes import SHADES, STEP_M, Dye, Leaf

Paint = Dye | Leaf | Role
UP = np.array([0.0, 0.0, 1.0])
ASKEW = np.array([0.31, 0.87, 0.38])  # no strand runs just this way
AXIS_M = 0.001  # the radius at which a turned shape closes


def unit(vectors: Floats) -> Floats:
    return np.asarray(vectors / np.sqrt((vectors * vectors).sum(axis=-1, keepdims=True)))


def cross(a: Floats, b: Floats) -> Floats:
    """NumPy's own is slow on short arrays."""
    return np.asarray(a[..., [1, 2, 0]] * b[..., [2, 0, 1]] - a[..., [2, 0, 1]] * b[..., [1, 2, 0]])


def _mesh(paint: Paint, points: Floats, sizes: Ints, corners: Ints, uvs: Floats, *, smooth: bool = False) -> Mesh:
    role = paint if isinstance(paint, Role) else Role.WARE if isinstance(paint, Dye) else Role.FOLIAGE
    shift = np.array([0.0, 0.0 if isinstance(paint, Role) else STEP_M * paint])
    count, stains = len(sizes), np.full((len(corners), 2), UNSTAINED)
    per_face = np.full(count, int(role)), np.full(count, smooth), np.zeros(count, int)
    return Mesh(points.reshape(-1, 3), sizes, corners, uvs.reshape(-1, 2) + shift, stains, *per_face)


def polygons(paint: Paint, points: ArrayLike, tones: Floats | float = 0.0) -> Mesh:
    """(face, corner, 3). `tones` are for leaves, from 0 to 1."""
    places = np.asarray(points, float)
    count, size, _ = places.shape
    spokes = places - places[:, :1]
    along = unit(spokes[:, size // 2])[:, None]
    u = (spokes * along).sum(axis=2)
    v = np.sqrt(np.maximum((spokes * spokes).sum(axis=2) - u * u, 0)) * np.sign(size // 2 - np.arange(size))
    shades = STEP_M * np.rint(np.clip(tones, 0, 1) * SHADES).reshape(-1, 1)
    return _mesh(paint, places, np.full(count, size), np.arange(count * size), np.stack([u + shades, v], axis=2))


def sheets(paint: Paint, points: Floats, *, is_round: bool = False, smooth: bool = True, tone: float = 0.0) -> Mesh:
    """(sheet, row, column, 3). The grain runs from row to row. A round one joins its last column to its first."""
    count, rows, columns, _ = points.shape
    row, column = np.divmod(np.arange((rows - 1) * (columns - (not is_round))), columns - (not is_round))
    row, column = (row[:, None] + (0, 0, 1, 1)).ravel(), (column[:, None] + (0, 1, 1, 0)).ravel()
    corners = (np.arange(count)[:, None] * rows * columns + row * columns + column % columns).ravel()
    along = np.cumsum(np.linalg.norm(np.diff(points[:, :, 0], axis=1, prepend=points[:, :1, 0]), axis=2), axis=1)
    pitch = np.linalg.norm(points[:, :, 1] - points[:, :, 0], axis=2).max(axis=1, keepdims=True)
    uvs = np.stack([along[:, row] + STEP_M * round(tone * SHADES), pitch * column], axis=2)
    return _mesh(paint, points, np.full(len(corners) // 4, 4), corners, uvs, smooth=smooth)


def turned(paint: Paint, profile: Sequence[tuple[float, float]], sides: int = 14, *, smooth: bool = True) -> Mesh:
    """(radius, height) pairs about Z, up the outside."""
    (radii, heights), turns = np.array(profile).T[..., None], np.arange(sides) * math.tau / sides
    radii = np.maximum(radii, AXIS_M)
    points = np.stack([radii * np.cos(turns), radii * np.sin(turns), heights + 0 * turns], axis=2)
    return sheets(paint, points[None], is_round=True, smooth=smooth)


def _rings(paths: Floats, radii: ArrayLike, sides: int) -> Floats:
    headings = unit(np.gradient(paths, axis=1))
    first = unit(cross(headings, ASKEW))
    turns = np.arange(sides)[:, None] * math.tau / sides
    spokes = first[:, :, None] * np.cos(turns) + cross(headings, first)[:, :, None] * np.sin(turns)
    return np.asarray(paths[:, :, None] + np.broadcast_to(radii, paths.shape[:2])[..., None, None] * spokes)


def strands(paint: Paint, paths: ArrayLike, radii: ArrayLike, sides: int = 4) -> Mesh:
    """Open tubes along (strand, point, 3)."""
    return sheets(paint, _rings(np.asarray(paths, float), radii, sides), is_round=True)


def rods(paint: Paint, paths: ArrayLike, radii: ArrayLike, sides: int = 6, ends: Paint | None = None) -> Mesh:
    """Strands with their ends closed. With few sides they are sawn or split, and so shaded flat."""
    rings = _rings(np.asarray(paths, float), radii, sides)
    caps = polygons(paint if ends is None else ends, np.concatenate([rings[:, 0, ::-1], rings[:, -1]]))
    return merged(sheets(paint, rings, is_round=True, smooth=sides > 5), caps)


def copies(paint: Paint, shape: Shape, centres: Floats, sizes: Floats) -> Mesh:
    points = shape.vertices * sizes[:, None] + shape.offsets + centres[:, None]
    corners = (shape.corners + len(shape.vertices) * np.arange(len(points))[:, None]).ravel()
    uvs = points[:, shape.corners[:, None], shape.uv_axes]
    return _mesh(paint, points, np.tile(shape.face_sizes, len(points)), corners, uvs)


def boxes(paint: Paint, *spans: tuple[float, float, float, float, float, float], shape: Shape = BOX) -> Mesh:
    """Each is between two values of X, two of Y and two of Z."""
    ends = np.array(spans).reshape(-1, 3, 2)
    return copies(paint, shape, ends.mean(axis=2), np.ptp(ends, axis=2))


def merged(*meshes: Mesh) -> Mesh:
    firsts = np.cumsum([0] + [len(mesh.vertices) for mesh in meshes[:-1]]).tolist()
    shifted = [replace(mesh, corners=mesh.corners + first) for mesh, first in zip(meshes, firsts, strict=True)]
    return Mesh(*(np.concatenate([getattr(mesh, field.name) for mesh in shifted]) for field in fields(Mesh)))


def posed(mesh: Mesh, at: Vector, scale: Vector | float = 1.0, rotation: Vector | None = None) -> Mesh:
    points = mesh.vertices * scale
    if rotation is not None:
        points = points @ rotation_matrices(np.array([rotation], float))[0].T
    return replace(mesh, vertices=points + at)
