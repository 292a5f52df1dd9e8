"""Helpers for modelling kit parts."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

from ..arrays import Floats
from ..geometry.assembly import Mesh, Role
from ..geometry.builder import Builder
from ..geometry.shapes import Shape, circle, lathe, loft

ORIGIN, FULL_SIZE = (0.0, 0.0, 0.0), (1.0, 1.0, 1.0)


def new_part() -> Builder:
    out = Builder()
    out.component("kit")
    out.piece("part", FULL_SIZE)
    return out


def add_as_modelled(out: Builder, shape: Shape, role: Role) -> None:
    out.stamp(shape, role, ORIGIN, FULL_SIZE)


def square_block(profile: Sequence[tuple[float, float]]) -> Shape:
    """Square in plan, with a (half width, z) for each level."""
    return lathe([(half * math.sqrt(2), z) for half, z in profile], 4, smooth=False, phase=math.pi / 4)


def add_plate(out: Builder, role: Role, outline: Sequence[tuple[float, float]], thickness: float) -> None:
    """An anticlockwise (x, z) outline, centred on Y."""
    out.prism(role, [(x, thickness / 2, z) for x, z in outline], (0, -thickness, 0))


def bent(out: Builder, bend: Callable[[Floats, Floats, Floats], tuple[Floats, Floats, Floats]]) -> Mesh:
    mesh = out.finish().mesh
    vertices = mesh.vertices.copy()
    vertices[:, 0], vertices[:, 1], vertices[:, 2] = bend(*mesh.vertices.T)
    return replace(mesh, vertices=vertices)


def tube(path: Sequence[tuple[float, float, float]], flatness: float = 1.0, sides: int = 6) -> Shape:
    """Along (x, z, radius) points in the XZ plane."""
    rings = []
    for k, (x, z, radius) in enumerate(path):
        before, after = path[max(k - 1, 0)], path[min(k + 1, len(path) - 1)]
        heading = math.atan2(after[1] - before[1], after[0] - before[0])
        cos, sin = math.cos(heading), math.sin(heading)
        rings.append([(x - radius * v * sin, radius * u * flatness, z + radius * v * cos) for u, v in circle(sides)])
    return loft(rings)
