"""The carved parts of an archway. Each fills the unit box round the origin, and shows alike from front and back."""

import math

import numpy as np

from ..arrays import Floats
from ..geometry.assembly import Mesh, Role
from ..geometry.builder import Builder
from ..geometry.shapes import CYLINDER, DRUM, circle, lathe
from .primitives import add_as_modelled, add_plate, bent, new_part, tube

FACING = (math.pi / 2, 0.0, 0.0)


def _scroll(out: Builder, x: float, z: float, radius: float, start: float, way: int, depth: float) -> None:
    """A spiral of two turns, as thick as `depth` from front to back."""
    girth = radius * 0.14
    shares = np.linspace(0, 1, 26).tolist()
    path = [
        (
            x + radius * (1 - 0.85 * t) * math.cos(start + way * 12 * t),
            z + radius * (1 - 0.85 * t) * math.sin(start + way * 12 * t),
            girth,
        )
        for t in shares
    ]
    add_as_modelled(out, tube(path, flatness=depth / (2 * girth), sides=4), Role.CARVED)


def _rosette(out: Builder, x: float, z: float, radius: float, depth: float) -> None:
    out.stamp(DRUM, Role.CARVED, (x, 0, z), (0.7 * radius, 0.7 * radius, depth), FACING)
    for cos, sin in circle(8):
        out.stamp(
            DRUM,
            Role.CARVED,
            (x + 0.66 * radius * cos, 0, z + 0.66 * radius * sin),
            (0.62 * radius, 0.62 * radius, 0.75 * depth),
            FACING,
        )


def in_unit_box(out: Builder) -> Mesh:
    def fit(values: Floats) -> Floats:
        return (values - values.min()) / np.ptp(values) - 0.5

    return bent(out, lambda x, y, z: (fit(x), fit(y), fit(z)))


def flower_board() -> Mesh:
    """花板: a rosette between scrolls, pierced right through."""
    out = new_part()
    for side in (-1, 1):
        out.box(Role.CARVED, (-1, 1), (-0.1, 0.1), (side * 0.42, side * 0.5))
        out.box(Role.CARVED, (side * 0.92, side * 1.0), (-0.1, 0.1), (-0.42, 0.42))
        for up in (-1, 1):
            _scroll(out, side * 0.72, up * 0.21, 0.21, math.pi / 2 * up, side * up, 0.16)
            _scroll(out, side * 0.39, up * 0.27, 0.15, math.pi / 2 * up, -side * up, 0.16)
        out.box(Role.CARVED, (side * 0.2, side * 0.93), (-0.05, 0.05), (-0.025, 0.025))
    _rosette(out, 0, 0, 0.36, 0.2)
    out.box(Role.CARVED, (-0.03, 0.03), (-0.04, 0.04), (-0.43, 0.43))
    return in_unit_box(out)


def queti() -> Mesh:
    """雀替: deepest against the pillar, at +X, and scalloped away to a tip under the lintel."""
    out, edge = new_part(), []
    for lobe in range(5):
        for share in (0.0, 0.3, 0.6, 0.85):
            along = (lobe + share) / 5
            edge.append((2 * along, -0.1 - 0.8 * along**1.5 - 0.07 * math.sin(math.pi * share / 0.85)))
    add_plate(out, Role.CARVED, [(0.0, 0.0), *edge, (2.0, -0.92), (2.0, 0.0)], 0.16)
    for x, z, radius in ((1.66, -0.36, 0.28), (1.14, -0.24, 0.19), (0.76, -0.16, 0.12), (0.48, -0.11, 0.08)):
        _scroll(out, x, z, radius, math.pi / 2, 1, 0.27)
    out.box(Role.CARVED, (0, 2), (-0.12, 0.12), (-0.04, 0.004))
    return in_unit_box(out)


def yundan() -> Mesh:
    """云墩: a pile of clouds against the pillar, which carries the Queti."""
    out = new_part()
    for x, z, radius in ((0.0, 0.75, 0.27), (0.42, 0.72, 0.3), (0.28, 0.3, 0.26), (0.52, 0.28, 0.2), (0.5, -0.06, 0.2)):
        out.stamp(CYLINDER, Role.CARVED, (x, 0, z), (2 * radius, 2 * radius, 0.3 + 0.03 * x + 0.02 * z), FACING)
        _scroll(out, x, z, 0.8 * radius, 0, 1, 0.46)
    out.box(Role.CARVED, (-0.2, 0.72), (-0.2, 0.2), (0.93, 1.05))
    out.box(Role.CARVED, (0.62, 0.72), (-0.14, 0.14), (-0.2, 0.93))
    return in_unit_box(out)


def buttress() -> Mesh:
    """靠背石: a slab that falls away from the pillar, at -X, in waves and a drum."""
    out = new_part()
    waves = [
        (0.95, 0.25),
        (0.9, 0.42),
        (0.72, 0.55),
        (0.6, 0.9),
        (0.45, 1.25),
        (0.42, 1.5),
        (0.3, 1.62),
        (0.26, 1.85),
        (0.14, 1.98),
        (0.0, 2.0),
    ]
    add_plate(out, Role.CARVED, [(0.0, 0.0), (1.0, 0.0), (1.0, 0.22), *waves], 0.24)
    out.stamp(
        lathe([(0.08, -0.2), (0.1, -0.17), (0.3, -0.17), (0.36, 0.0), (0.3, 0.17), (0.1, 0.17), (0.08, 0.2)], 20),
        Role.CARVED,
        (0.48, 0, 0.86),
        (1, 1, 1),
        FACING,
    )
    for x, z, radius in ((0.72, 0.3, 0.2), (0.24, 1.42, 0.18), (0.13, 1.8, 0.11), (0.26, 0.28, 0.2)):
        _scroll(out, x, z, radius, math.pi, -1, 0.36)
    return in_unit_box(out)


def pillar_crown() -> Mesh:
    """云冠: the cloud-wrapped head of a pillar that rises above the roofs."""
    out = new_part()
    profile = [
        (0.5, 0.0),
        (0.5, 0.08),
        (0.4, 0.12),
        (0.4, 0.2),
        (0.48, 0.24),
        (0.42, 0.3),
        (0.42, 1.3),
        (0.5, 1.36),
        (0.44, 1.46),
        (0.25, 1.6),
        (0.04, 1.68),
    ]
    add_as_modelled(out, lathe(profile, 16), Role.CARVED)
    for row, z in enumerate((0.48, 0.8, 1.12)):
        for k in range(6):
            with out.at(0, 0, 0, math.tau * (k + row / 2) / 6), out.at(0, -0.41):
                _scroll(out, 0, z, 0.16, 0, 1, 0.14)
    return in_unit_box(out)


def booklet_pillar() -> Mesh:
    """折柱: a little post, swelling to a vase."""
    out, profile = (
        new_part(),
        [(0.5, 0.0), (0.5, 0.1), (0.34, 0.14), (0.5, 0.36), (0.3, 0.7), (0.42, 0.86), (0.5, 0.9), (0.5, 1.0)],
    )
    add_as_modelled(out, lathe(profile, 4, smooth=False, phase=math.pi / 4), Role.CARVED)
    return in_unit_box(out)
