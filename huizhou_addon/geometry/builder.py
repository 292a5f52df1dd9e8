"""Collect solids cheaply, one call each, and turn them into an Assembly in a few array operations."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import accumulate, chain, pairwise

import numpy as np

from ..arrays import Floats, Ints
from .assembly import (
    UNSTAINED,
    WOODS,
    Assembly,
    Coat,
    Detail,
    Element,
    Mesh,
    Piece,
    Placements,
    Role,
    Vector,
    rotation_matrices,
    uv_axes,
)
from .shapes import BOX, CYLINDER, Shape

Span = tuple[float, float]
UPRIGHT: Vector = (0.0, 0.0, 0.0)
WELD_M = 1e-4
# Columns of a stamp or placement.
_POSITION, _SIZE, _ROTATION = slice(0, 3), slice(3, 6), slice(6, 9)
_FRAME, _SOLID, _ROLE = 9, 10, 11
_IS_WOOD = np.array([role in WOODS for role in Role])


class Builder:
    """Lengths are metres in the current frame. Call `piece` first, then add its solids."""

    def __init__(self) -> None:
        self.age, self.coat = 0.0, Coat.NATURAL
        self.detail = Detail.MASSING  # the least at which the next solids show
        self._frames = [(0.0, 0.0, 0.0, 0.0)]
        self._frame = 0
        self._components: list[str] = []
        self._is_shell = False
        self._element: Element | None = None
        self._first_piece = 0
        self._pieces: list[Piece] = []
        self._solids: list[tuple[int, int, int]] = []
        self._stamps: dict[Shape, list[tuple[float, ...]]] = {}
        self._parts: list[str] = []
        self._placements: list[tuple[float, ...]] = []
        self._points: list[Vector] = []
        self._stains: list[Floats] = []
        self._face_sizes: list[int] = []
        self._face_tags: list[tuple[int, int, int]] = []

    def component(self, name: str, *, is_shell: bool = False) -> None:
        self._components.append(name)
        self._is_shell = is_shell
        self._first_piece = len(self._pieces)

    def piece(self, kind: str, size: Vector, count: int = 1) -> None:
        """Begin a row of the parts list. `size` is its length, width and height."""
        self._pieces.append(Piece(self._components[-1], kind, size, count, self._is_shell, self.age, self._element))

    @contextmanager
    def naming(self, element: Element | None) -> Iterator[None]:
        """The pieces that are begun within belong to this element."""
        outer, self._element = self._element, element
        yield
        self._element = outer

    @contextmanager
    def at(self, x: float, y: float, z: float = 0.0, angle: float = 0.0) -> Iterator[None]:
        """Work in a frame that is moved, and turned about Z."""
        outer = self._frame
        ox, oy, oz, turn = self._frames[outer]
        cos, sin = math.cos(turn), math.sin(turn)
        self._frames.append((ox + x * cos - y * sin, oy + x * sin + y * cos, oz + z, turn + angle))
        self._frame = len(self._frames) - 1
        yield
        self._frame = outer

    @property
    def solid_count(self) -> int:
        return len(self._solids)

    def _solid(self) -> int:
        if len(self._pieces) == self._first_piece:
            raise RuntimeError(f"{self._components[-1]} must call piece() before it adds solids")
        self._solids.append((len(self._pieces) - 1, self.detail, self.coat))
        return len(self._solids) - 1

    def stamp(self, shape: Shape, role: Role, centre: Vector, size: Vector, rotation: Vector = UPRIGHT) -> None:
        self._stamps.setdefault(shape, []).append((*centre, *size, *rotation, self._frame, self._solid(), role))

    def box(self, role: Role, x: Span, y: Span, z: Span, shape: Shape = BOX) -> None:
        """A box between two values on each axis."""
        centre = ((x[0] + x[1]) / 2, (y[0] + y[1]) / 2, (z[0] + z[1]) / 2)
        self.stamp(shape, role, centre, (abs(x[1] - x[0]), abs(y[1] - y[0]), abs(z[1] - z[0])))

    def cylinder(self, role: Role, x: float, y: float, z: Span, diameter: float) -> None:
        """An upright cylinder."""
        self.stamp(CYLINDER, role, (x, y, (z[0] + z[1]) / 2), (diameter, diameter, abs(z[1] - z[0])))

    def bar(self, role: Role, start: Vector, end: Vector, width: float, depth: float, shape: Shape = BOX) -> None:
        """A straight member between the centres of its ends, with its grain along it."""
        dx, dy, dz = end[0] - start[0], end[1] - start[1], end[2] - start[2]
        level = math.hypot(dx, dy)
        centre = (start[0] + dx / 2, start[1] + dy / 2, start[2] + dz / 2)
        rotation = (0.0, -math.atan2(dz, level), math.atan2(dy, dx))
        self.stamp(shape, role, centre, (math.hypot(level, dz), width, depth), rotation)

    def place(self, part: str, position: Vector, scale: Vector = (1.0, 1.0, 1.0), rotation: Vector = UPRIGHT) -> None:
        """An instance of a kit part."""
        self._parts.append(part)
        self._placements.append((*position, *scale, *rotation, self._frame, self._solid()))

    def faces(self, role: Role, polygons: Sequence[Sequence[Vector]], stains: Floats | None = None) -> None:
        """One solid, face by face, each anticlockwise from outside."""
        points = [point for polygon in polygons for point in polygon]
        self._points += points
        self._face_sizes += map(len, polygons)
        self._face_tags += [(self._frame, self._solid(), role)] * len(polygons)
        self._stains.append(np.full((len(points), 2), UNSTAINED) if stains is None else stains)

    def prism(self, role: Role, bottom: Sequence[Vector], shift: Vector) -> None:
        """A polygon swept by `shift`, about which it turns anticlockwise."""
        top = [(x + shift[0], y + shift[1], z + shift[2]) for x, y, z in bottom]
        sides = [(bottom[i - 1], bottom[i], top[i], top[i - 1]) for i in range(len(bottom))]
        self.faces(role, [*sides, top, bottom[::-1]])

    def finish(self) -> Assembly:
        frames = np.array(self._frames)
        stamps = _in_building(list(chain.from_iterable(self._stamps.values())), frames)
        turns = rotation_matrices(stamps[:, _ROTATION]).transpose(0, 2, 1)
        spans = pairwise(accumulate(map(len, self._stamps.values()), initial=0))
        meshes = [_stamped(shape, stamps[a:b], turns[a:b]) for shape, (a, b) in zip(self._stamps, spans, strict=True)]
        if self._points:
            meshes.append(self._welded(frames))
        rows = _in_building(self._placements, frames)
        placements = Placements(
            tuple(self._parts), rows[:, _POSITION], rows[:, _ROTATION], rows[:, _SIZE], rows[:, _SOLID].astype(int)
        )
        solid_pieces, details, coats = _table(self._solids, 3).astype(int).T
        places = {name: place for place, name in enumerate(self._components)}
        stages = np.array([places[piece.component] for piece in self._pieces], int)[solid_pieces]
        within = (np.arange(len(stages)) - np.searchsorted(stages, stages) + 0.5) / np.bincount(stages)[stages]
        steps = (stages + within) / len(places)
        return Assembly(
            _joined(meshes), placements, tuple(self._pieces), tuple(places), solid_pieces, details, coats, steps
        )

    def _welded(self, frames: Floats) -> Mesh:
        local, sizes, tags = _table(self._points, 3), np.array(self._face_sizes), _table(self._face_tags, 3).astype(int)
        frame, solid = np.repeat(tags[:, 0], sizes), np.repeat(tags[:, 1], sizes).astype(np.int64)
        x, y, z = np.rint(local / WELD_M).astype(np.int64).T
        keys = (y << 32) + x, (solid << 32) + z
        order = np.lexsort(keys)
        is_new = np.ones(len(local), bool)
        is_new[1:] = np.diff(keys[0].take(order)) | np.diff(keys[1].take(order))
        corners = np.empty(len(local), int)
        corners[order] = np.cumsum(is_new) - 1
        vertices = _moved(local.take(order[is_new], axis=0), frames, frame.take(order[is_new]))
        uvs = local.take(3 * np.arange(len(local))[:, None] + uv_axes(local, sizes))
        flat = np.zeros(len(sizes), bool)
        return Mesh(vertices, sizes, corners, uvs, np.concatenate(self._stains), tags[:, 2], flat, tags[:, 1])


def _table(rows: Sequence[Sequence[float]], width: int) -> Floats:
    """Several times quicker than np.array, which looks at the shape of every row."""
    return np.fromiter(chain.from_iterable(rows), float).reshape(len(rows), width)


def _moved(points: Floats, frames: Floats, own: Ints) -> Floats:
    """`own` is the number of each point's frame."""
    cos, sin = np.cos(frames[:, 3]).take(own), np.sin(frames[:, 3]).take(own)
    x, y, z = points.T
    return np.asarray(frames[:, :3].take(own, axis=0) + np.column_stack([x * cos - y * sin, x * sin + y * cos, z]))


def _in_building(rows: Sequence[tuple[float, ...]], frames: Floats) -> Floats:
    table = _table(rows, len(rows[0]) if rows else _ROLE)
    own = table[:, _FRAME].astype(int)
    table[:, _POSITION] = _moved(table[:, _POSITION], frames, own)
    table[:, _ROTATION.stop - 1] += frames[:, 3].take(own)
    return table


def _stamped(shape: Shape, rows: Floats, turns: Floats) -> Mesh:
    count, faces = len(rows), len(shape.face_sizes)
    local = shape.vertices * rows[:, None, _SIZE] + shape.offsets
    vertices = local @ np.ascontiguousarray(turns) + rows[:, None, _POSITION]
    corners = (shape.corners + len(shape.vertices) * np.arange(count)[:, None]).ravel()
    picks = 3 * shape.corners[:, None] + shape.uv_axes
    uvs = local.reshape(count, -1).take(picks, axis=1)
    if len(wooden := np.flatnonzero(_IS_WOOD.take(rows[:, _ROLE].astype(int)))):
        # The grain runs the long way of each face.
        sizes = np.abs(rows[wooden, _SIZE])
        is_crosswise = sizes.take(shape.uv_axes[:, 0], axis=1) < sizes.take(shape.uv_axes[:, 1], axis=1) - WELD_M
        row, corner = np.nonzero(is_crosswise)
        uvs[wooden[row], corner] = uvs[wooden[row], corner][:, ::-1]
    return Mesh(
        vertices=vertices.reshape(-1, 3),
        face_sizes=np.tile(shape.face_sizes, count),
        corners=corners,
        uvs=uvs.reshape(-1, 2),
        stains=np.full((len(corners), 2), UNSTAINED),
        roles=np.repeat(rows[:, _ROLE].astype(int), faces),
        smooth=np.tile(shape.smooth, count),
        solids=np.repeat(rows[:, _SOLID].astype(int), faces),
    )


def _joined(meshes: Sequence[Mesh]) -> Mesh:
    if not meshes:
        none = np.zeros(0, int)
        return Mesh(np.zeros((0, 3)), none, none, np.zeros((0, 2)), np.zeros((0, 2)), none, none.astype(bool), none)
    firsts = np.cumsum([0] + [len(mesh.vertices) for mesh in meshes[:-1]])
    alike = ("vertices", "face_sizes", "uvs", "stains", "roles", "smooth", "solids")
    return Mesh(
        corners=np.concatenate([mesh.corners + first for mesh, first in zip(meshes, firsts, strict=True)]),
        **{name: np.concatenate([getattr(mesh, name) for mesh in meshes]) for name in alike},
    )
