"""Unit solids, centred on the origin, that a Builder scales and turns. Timber lies along X."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Flags, Floats, Ints
from .assembly import Vector, uv_axes

CHAMFER_M = 0.012


@dataclass(frozen=True, eq=False)
class Shape:
    vertices: Floats
    offsets: Floats  # metres, added after scaling, so that a chamfer keeps its width
    face_sizes: Ints
    corners: Ints
    smooth: Flags
    uv_axes: Ints


def make_shape(
    vertices: Sequence[Vector] | Floats, faces: Sequence[Sequence[int]], smooth: int = 0, offsets: Floats | None = None
) -> Shape:
    """The first `smooth` faces are shaded smooth."""
    points = np.array(vertices, float)
    offsets = np.zeros_like(points) if offsets is None else offsets
    sizes, corners = np.array([len(face) for face in faces]), np.concatenate(faces)
    axes = uv_axes((points + offsets)[corners], sizes)
    return Shape(points, offsets, sizes, corners, np.arange(len(faces)) < smooth, axes)


def loft(rings: Sequence[Sequence[Vector]], *, smooth: bool = True) -> Shape:
    """A closed tube through rings that turn anticlockwise about the way it runs."""
    count, last = len(rings[0]), len(rings) - 1
    sides = [
        (k * count + i, k * count + (i + 1) % count, (k + 1) * count + (i + 1) % count, (k + 1) * count + i)
        for k in range(last)
        for i in range(count)
    ]
    caps = [tuple(reversed(range(count))), tuple(range(last * count, (last + 1) * count))]
    return make_shape([point for ring in rings for point in ring], [*sides, *caps], len(sides) * smooth)


def circle(sides: int, phase: float = 0.0) -> list[tuple[float, float]]:
    return [(math.cos(phase + math.tau * i / sides), math.sin(phase + math.tau * i / sides)) for i in range(sides)]


def height_along(line: Sequence[tuple[float, float]], xs: Floats | Sequence[float] | float) -> Floats:
    """Of a line of (x, z) points that runs left to right. It is level beyond its ends."""
    return np.asarray(np.interp(xs, [x for x, _ in line], [z for _, z in line]))


def lathe(profile: Sequence[tuple[float, float]], sides: int, *, smooth: bool = True, phase: float = 0.0) -> Shape:
    """Turn (radius, height) pairs, bottom first, about Z."""
    return loft([[(r * x, r * y, z) for x, y in circle(sides, phase)] for r, z in profile], smooth=smooth)


def extruded(section: Sequence[tuple[float, float]], *, smooth: bool = False) -> Shape:
    """An anticlockwise (y, z) section, drawn along X."""
    return loft([[(x, y, z) for y, z in section] for x in (-0.5, 0.5)], smooth=smooth)


def _chamfered_box() -> Shape:
    signs = list(itertools.product((-1, 1), repeat=3))
    keys = [(corner, axis) for corner in signs for axis in range(3)]
    vertices = np.array([corner for corner, _ in keys]) / 2
    offsets = -CHAMFER_M * np.array([[corner[k] * (k != axis) for k in range(3)] for corner, axis in keys])
    points, faces = vertices + offsets, []
    for direction in itertools.product((-1, 0, 1), repeat=3):
        if any(direction):
            reach = points @ direction
            face = np.flatnonzero(reach > reach.max() - 1e-9)
            spokes = points[face] - points[face].mean(axis=0)
            turn = np.cross(spokes[0], spokes) @ direction
            faces.append(face[np.argsort(np.arctan2(turn, spokes @ spokes[0]))].tolist())
    return make_shape(vertices, faces, offsets=offsets)


def _melon_beam() -> Shape:
    """The winter-melon beam (冬瓜梁): plump, and slightly arched."""
    rings = []
    for x in (-0.5, -0.44, -0.28, 0.0, 0.28, 0.44, 0.5):
        girth, arch = 0.44 - 0.16 * (2 * x) ** 6, 0.06 * (1 - 8 * x * x)
        rings.append([(x, y * girth * 1.13, arch + z * girth) for y, z in circle(8)])
    return loft(rings)


BOX = extruded([(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)])
DRESSED = _chamfered_box()
GABLET = extruded([(-0.5, -0.5), (0.5, -0.5), (0.0, 0.5)])
LOG = extruded([(y / 2, z / 2) for y, z in circle(8)], smooth=True)
MELON = _melon_beam()
CYLINDER = lathe([(0.5, -0.5), (0.5, 0.5)], 16)
DRUM = lathe([(0.39, -0.5), (0.5, -0.15), (0.5, 0.15), (0.39, 0.5)], 10)
