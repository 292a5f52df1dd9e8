"""The Assembly: one building, as a mesh and placements of kit parts. It knows nothing of Blender."""

from dataclasses import dataclass, replace
from enum import IntEnum
from typing import Protocol

import numpy as np

from ..arrays import Flags, Floats, Ints

Vector = tuple[float, float, float]
UNSTAINED = 50.0  # metres below a coping or sill, for a surface that has neither above it


class Role(IntEnum):
    """What a face is made of."""

    LIME = 0
    TILE = 1
    BRICK = 2
    STONE = 3
    BLUESTONE = 4
    TIMBER = 5
    DOOR = 6
    SHOP = 7
    INK = 8
    METAL = 9
    LANTERN = 10
    PLASTER = 11
    PAVING = 12
    CARVED = 13  # of whatever its coat says
    LACQUER = 14
    PAINTED = 15
    GLASS = 16
    STUCCO = 17
    TRIM = 18
    FOLIAGE = 19
    BARK = 20
    FLAGSTONE = 21
    WATER = 22
    WARE = 23  # of whatever colour its UVs say: see kit/dyes.py


WOODS = (Role.TIMBER, Role.DOOR, Role.SHOP)


class Coat(IntEnum):
    """How tiles and carved parts are finished, so that one kit serves every material."""

    NATURAL = 0  # grey tile, and bare timber
    PAINTED = 1  # glazed tile, and colour
    STONE = 2
    BRICK = 3


class Detail(IntEnum):
    MASSING = 0
    EXTERIOR = 1
    FULL = 2


@dataclass(frozen=True)
class Element:
    """One thing of a setting that a user can pick and edit, in the site's frame."""

    sort: str  # tree, plant, prop, bridge, wall or gate
    kind: str
    foot: Vector
    heading: float
    size: Vector  # length, width, height
    tag: str = ""  # what tells it from the others of its sort, if not its place

    @property
    def key(self) -> str:
        if self.tag.startswith("+"):  # the user added it
            return self.sort + self.tag
        x, y = (round(value, 1) + 0.0 for value in self.foot[:2])
        return f"{self.sort}@{self.tag}" if self.tag else f"{self.sort}@{x:.1f},{y:.1f}"


@dataclass(frozen=True)
class Piece:
    """What a carpenter or mason would count as one thing, or as a batch of like things."""

    component: str
    kind: str
    size: Vector  # length, width, height
    count: int
    is_shell: bool  # a cut-away hides it
    age: float
    element: Element | None = None


@dataclass(frozen=True)
class Mesh:
    vertices: Floats
    face_sizes: Ints
    corners: Ints  # the vertex of each corner, face after face, anticlockwise from outside
    uvs: Floats  # per corner, in metres; U runs along the grain
    stains: Floats  # per corner: metres below a coping, and below a sill
    roles: Ints
    smooth: Flags
    solids: Ints  # per face

    @property
    def face_starts(self) -> Ints:
        return np.cumsum(self.face_sizes) - self.face_sizes

    @property
    def vertex_solids(self) -> Ints:
        solids = np.zeros(len(self.vertices), int)
        solids[self.corners] = np.repeat(self.solids, self.face_sizes)
        return solids


@dataclass(frozen=True)
class Placements:
    parts: tuple[str, ...]
    positions: Floats
    rotations: Floats  # Euler XYZ
    scales: Floats
    solids: Ints


@dataclass(frozen=True)
class Weather:
    """Where rain, snow and damp reach."""

    rain_lines: Floats  # per solid: the height below which slanting rain wets it; infinite under the open sky
    grounds: Floats  # per solid: the height of the ground that it stands on
    corners: Floats  # rows of x and y: where walls meet, and are knocked


class Ageing(Protocol):
    def applied_to(self, assembly: "Assembly") -> "Assembly":
        """The same solids and pieces, as the years leave them."""


@dataclass(frozen=True)
class Assembly:
    """Each face and placement belongs to a solid, and each solid to a piece."""

    mesh: Mesh
    placements: Placements
    pieces: tuple[Piece, ...]
    components: tuple[str, ...]  # in the order of construction
    solid_pieces: Ints
    solid_details: Ints  # the least Detail at which it shows
    solid_coats: Ints
    solid_steps: Floats  # when it is built: the kth of n components fills k/n to (k + 1)/n
    ageing: Ageing | None = None  # still to be done: the Assembly itself is true, as CAD and BIM want it
    weather: Weather | None = None  # known once it is aged

    def aged(self) -> "Assembly":
        return self if self.ageing is None else self.ageing.applied_to(replace(self, ageing=None))


def rotation_matrices(eulers: Floats) -> Floats:
    (cx, cy, cz), (sx, sy, sz) = np.cos(eulers).T, np.sin(eulers).T
    rows = [
        [cy * cz, sx * sy * cz - cx * sz, cx * sy * cz + sx * sz],
        [cy * sz, sx * sy * sz + cx * cz, cx * sy * sz - sx * cz],
        [-sy, sx * cy, cx * cy],
    ]
    return np.ascontiguousarray(np.array(rows).transpose(2, 0, 1))


def face_normals(points: Floats, face_sizes: Ints) -> Floats:
    """Of faces given corner by corner. Each normal's length is twice its face's area."""
    starts = np.cumsum(face_sizes) - face_sizes
    following = np.arange(1, len(points) + 1)
    following[starts + face_sizes - 1] = starts
    (x, y, z), (u, v, w) = points.T, points.take(following, axis=0).T
    return np.column_stack([np.add.reduceat(each, starts) for each in (y * w - z * v, z * u - x * w, x * v - y * u)])


def uv_axes(points: Floats, face_sizes: Ints) -> Ints:
    """For each corner, the two axes of a box projection."""
    facing = np.abs(face_normals(points, face_sizes)).argmax(axis=1)
    return np.repeat(np.array([(1, 2), (0, 2), (0, 1)])[facing], face_sizes, axis=0)
