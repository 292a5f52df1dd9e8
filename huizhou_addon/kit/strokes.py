"""Strokes in a plane, and the meshes that they make: carved in relief, or brushed flat. A point is x + z·i."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Ints
from ..geometry.assembly import UNSTAINED, Mesh, Role

# Sections: across the stroke in half widths, and up from the ground as a share of its height.
Section = tuple[tuple[float, float], ...]
STRAP: Section = ((-1.0, 0.0), (-0.72, 1.0), (0.72, 1.0), (1.0, 0.0))
PETAL: Section = ((-1.0, 0.0), (-0.9, 1.0), (0.0, 0.82), (0.9, 1.0), (1.0, 0.0))
BRUSH: Section = ((-1.0, 1.0), (1.0, 1.0))
GROUND = 0.06  # of the relief's depth
STAGGER = 0.003  # of its height: strokes that cross in one plane would render black
SHARPEST_MITRE = 0.6
BRUSHED_M = 0.002
BLEED = 0.004  # ink spreads in the lime, and so a fine line still shows from the lane


class Stroke(NamedTuple):
    points: Sequence[complex]
    widths: Sequence[float]  # half widths
    height: float = 0.8  # of the relief's depth
    section: Section = STRAP


Figure = list[Stroke]


def moved(figure: Figure, to: complex = 0, by: complex = 1) -> Figure:
    """Scaled and turned `by` a complex factor, then shifted."""
    size = abs(by)
    return [
        Stroke([to + by * point for point in points], [size * width for width in widths], height, section)
        for points, widths, height, section in figure
    ]


def with_mirror(figure: Figure) -> Figure:
    """And its image in the upright axis."""
    return figure + [stroke._replace(points=[-point.conjugate() for point in stroke.points]) for stroke in figure]


def fitted(figure: Figure, width: float, height: float) -> Figure:
    """Stretched so that its lines fill a box round the origin."""
    points = np.array([point for stroke in figure for point in stroke.points])
    (left, right), (low, high) = ((float(axis.min()), float(axis.max())) for axis in (points.real, points.imag))

    def place(point: complex) -> complex:
        return complex(
            ((point.real - left) / (right - left) - 0.5) * width, ((point.imag - low) / (high - low) - 0.5) * height
        )

    return [stroke._replace(points=[place(point) for point in stroke.points]) for stroke in figure]


def _swept(strokes: Figure, section: Section) -> tuple[Floats, Ints]:
    """All at once: the vertices as (x, height, z), and the quads."""
    counts = np.array([len(stroke.points) for stroke in strokes])
    points = np.array([(point.real, point.imag) for stroke in strokes for point in stroke.points])
    widths = np.array([width for stroke in strokes for width in stroke.widths])
    heights = np.repeat([s.height * (1 - STAGGER * (k % 17)) for k, s in enumerate(strokes)], counts)
    ends, (across, up) = np.cumsum(counts) - 1, np.array(section).T
    starts = ends - counts + 1
    onward = np.diff(points, axis=0, append=points[-1:])
    onward[ends] = onward[ends - 1]
    onward /= np.hypot(*onward.T)[:, None]
    behind = np.roll(onward, 1, axis=0)
    behind[starts] = onward[starts]
    mitre = (onward + behind) / np.maximum(1 + (onward * behind).sum(axis=1), SHARPEST_MITRE)[:, None]
    sides = mitre[:, ::-1] * (-1, 1) * widths[:, None]
    x, z = (points[:, None] + sides[:, None] * across[:, None]).transpose(2, 0, 1)
    size = len(section)
    firsts = (np.delete(np.arange(len(points)), ends)[:, None] * size + np.arange(size - 1)).reshape(-1, 1)
    quads = [firsts + np.array([0, size, size + 1, 1])]
    if section == STRAP:
        quads += [starts[:, None] * size + np.arange(size), ends[:, None] * size + np.arange(size)[::-1]]
    return np.stack([x, heights[:, None] * up, z], axis=2).reshape(-1, 3), np.concatenate(quads)


def _mesh(batches: Iterable[tuple[Role, Floats, Ints]], scale: tuple[float, float, float]) -> Mesh:
    roles, points, quads = zip(*batches, strict=True)
    firsts = np.cumsum([0, *map(len, points)])
    corners = np.concatenate([batch + first for batch, first in zip(quads, firsts, strict=False)]).ravel()
    vertices, count = np.concatenate(points), len(corners) // 4
    # A quarter of a unit to the metre is about the size at which a panel is used.
    uvs, stains = vertices[corners][:, ::2] / 4, np.full((len(corners), 2), UNSTAINED)
    per_face = np.repeat(np.array(roles, int), list(map(len, quads))), np.zeros(count, bool), np.zeros(count, int)
    return Mesh(vertices * scale, np.full(count, 4), corners, uvs, stains, *per_face)


def _carved(figure: Figure) -> list[tuple[Role, Floats, Ints]]:
    sections = dict.fromkeys(stroke.section for stroke in figure)
    return [(Role.CARVED, *_swept([s for s in figure if s.section == each], each)) for each in sections]


def relief(figure: Figure, aspect: float) -> Mesh:
    """A figure `aspect` long and 1 high, as a part that fills the unit square and stands out 1 towards -Y.

    Its ground is of tile, which is darker in every coat, as a ground is that dust and shade have darkened.
    """
    corners = [(x * aspect / 2, GROUND, z / 2) for x, z in ((-1, -1), (1, -1), (1, 1), (-1, 1))]
    return _mesh([*_carved(figure), (Role.TILE, np.array(corners), np.arange(4)[None])], (1 / aspect, -1.0, 1.0))


def pierced(figure: Figure, aspect: float) -> Mesh:
    """With no ground, alike from both sides, in the unit box round the origin."""
    front = _carved(figure)
    back = [(role, points * (1, -1, 1), quads[:, ::-1]) for role, points, quads in front]
    return _mesh(front + back, (1 / aspect, -0.5, 1.0))


def brushed(figure: Figure, aspect: float) -> Mesh:
    """In ink, flat, in the unit square."""
    points, quads = _swept([Stroke(s.points, [width + BLEED for width in s.widths], 1.0) for s in figure], BRUSH)
    points[:, 1] = (1 - points[:, 1]) / (17 * STAGGER)
    return _mesh([(Role.INK, points, quads)], (1 / aspect, -BRUSHED_M, 1.0))
