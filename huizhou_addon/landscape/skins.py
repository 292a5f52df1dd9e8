"""A skin: faces with a colour at every point. The land needs no more, since nobody counts or builds its pieces."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from ..arrays import Flags, Floats, Ints


@dataclass(frozen=True)
class Skin:
    vertices: Floats
    colours: Floats  # linear red, green and blue; then how stony the land is, or on a plant, how leafy
    face_sizes: Ints
    corners: Ints
    smooth: Flags


def coloured(colours: Floats, fourth: Floats | float, count: int) -> Floats:
    return np.column_stack([np.broadcast_to(colours, (count, 3)), np.broadcast_to(fourth, count)])


def of_faces(vertices: Floats, colours: Floats, faces: Ints, *, is_smooth: bool) -> Skin:
    """All its faces have as many corners."""
    return Skin(vertices, colours, np.full(len(faces), faces.shape[1]), faces.ravel(), np.full(len(faces), is_smooth))


def quads_of(numbers: Ints) -> Ints:
    """Between the rows and columns on the last two axes. With rows as y and columns as x, they face up."""
    corners = (numbers[..., :-1, :-1], numbers[..., :-1, 1:], numbers[..., 1:, 1:], numbers[..., 1:, :-1])
    return np.stack(corners, axis=-1).reshape(-1, 4)


def of_rows(points: Floats, colours: Floats, *, is_smooth: bool = True) -> Skin:
    """`points` is (…, row, column, 3), and `colours` can be spread over it."""
    numbers = np.arange(points.size // 3).reshape(points.shape[:-1])
    spread = np.broadcast_to(colours, (*numbers.shape, 4)).reshape(-1, 4)
    return of_faces(points.reshape(-1, 3), spread, quads_of(numbers), is_smooth=is_smooth)


def joined(skins: Iterable[Skin]) -> Skin:
    parts = [of_faces(np.zeros((0, 3)), np.zeros((0, 4)), np.zeros((0, 3), int), is_smooth=False), *skins]
    firsts = np.cumsum([0] + [len(part.vertices) for part in parts[:-1]])
    alike = ("vertices", "colours", "face_sizes", "smooth")
    return Skin(
        corners=np.concatenate([part.corners + first for part, first in zip(parts, firsts, strict=True)]),
        **{name: np.concatenate([getattr(part, name) for part in parts]) for name in alike},
    )
