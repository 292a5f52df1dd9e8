"""Bend a finished Assembly by one map, so that its builders can stay square and parts that touched still touch."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..arrays import Flags, Floats
from .assembly import Assembly, Placements, Vector, rotation_matrices

Point = tuple[float, float]
LEAST_REACH_M = 0.01  # from the middle of a part to where a shift is sampled
UPENDED = 1e-7  # the cosine of a pitch at which roll and yaw are one


@dataclass(frozen=True)
class Bend:
    """The rectangle is centred on the origin. Heights do not change, and lines along X or Y stay straight."""

    width: float
    depth: float
    corners: tuple[Point, ...]  # where its four go, anticlockwise from the left of the front

    @cached_property
    def _terms(self) -> Floats:
        """A point goes to middle + x·along + y·across + x·y·twist."""
        signs = np.array([(1, 1, 1, 1), (-1, 1, 1, -1), (-1, -1, 1, 1), (1, -1, 1, -1)])
        sizes = np.array([4, 2 * self.width, 2 * self.depth, self.width * self.depth])
        return np.asarray((signs[:, :, None] * np.array(self.corners)).sum(axis=1) / sizes[:, None])

    @property
    def twist(self) -> float:
        """The share by which lengths across it change, with each metre along it."""
        return float(np.hypot(*self._terms[3]))

    def moved(self, points: Floats) -> Floats:
        """Rows of x and y."""
        middle, along, across, twist = self._terms
        x, y = points[:, :1], points[:, 1:2]
        return np.asarray(middle + x * along + y * across + x * y * twist)

    def gradients(self, points: Floats) -> Floats:
        """At each point, the matrix that takes a short step in space to its bent one."""
        _, along, across, twist = self._terms
        matrices = np.tile(np.eye(3), (len(points), 1, 1))
        matrices[:, :2, 0], matrices[:, :2, 1] = along + points[:, 1:2] * twist, across + points[:, :1] * twist
        return matrices


def _unit(lines: Floats) -> Floats:
    return np.asarray(lines / np.sqrt((lines * lines).sum(axis=1, keepdims=True)))


def _posed(x: Floats, y: Floats, z: Floats, centres: Floats, scales: Floats, middles: Floats) -> list[Floats]:
    """Positions, rotations and scales of parts whose axes have become these. An instance cannot shear, so its X is
    as given and it keeps the plane of X and Y."""
    new_x = _unit(x)
    new_y = _unit(y - new_x * (y * new_x).sum(axis=1, keepdims=True))
    new_z = np.cross(new_x, new_y)
    scales = scales * np.column_stack([(a * b).sum(axis=1) for a, b in ((x, new_x), (y, new_y), (z, new_z))])
    offsets = (np.stack([new_x, new_y, new_z], axis=2) @ (middles * scales)[..., None])[..., 0]
    level = np.hypot(new_x[:, 0], new_x[:, 1])
    roll = np.where(level < UPENDED, 0.0, np.arctan2(new_y[:, 2], new_z[:, 2]))
    yaw = np.where(level < UPENDED, np.arctan2(-new_y[:, 0], new_y[:, 1]), np.arctan2(new_x[:, 1], new_x[:, 0]))
    return [centres - offsets, np.column_stack([roll, np.arctan2(-new_x[:, 2], level), yaw]), scales]


def _bent_parts(bend: Bend, positions: Floats, rotations: Floats, scales: Floats, middles: Floats) -> list[Floats]:
    """The middle of each goes where it should."""
    axes = rotation_matrices(rotations)
    centres = positions + (axes @ (middles * scales)[..., None])[..., 0]
    x, y, z = (bend.gradients(centres) @ axes).transpose(2, 0, 1)
    centres[:, :2] = bend.moved(centres)
    return _posed(x, y, z, centres, scales, middles)


def shifted_parts(placed: Placements, boxes: Floats, shifts_at: Callable[[Floats], Floats]) -> Placements:
    """Each follows a slight shift as nearly as a straight thing can: its ends stray no more than its middle.

    `boxes` has each part's middle and half its size. `shifts_at` takes points in the shape (…, placements, 3).
    """
    axes = rotation_matrices(placed.rotations)
    centres = placed.positions + (axes @ (boxes[:, 0] * placed.scales)[..., None])[..., 0]
    axes, reaches = axes.transpose(2, 0, 1), np.maximum(np.abs(boxes[:, 1] * placed.scales), LEAST_REACH_M).T[..., None]
    shifts = shifts_at(np.concatenate([centres + axes * reaches, centres - axes * reaches, centres[None]]))
    ahead, behind, middle = shifts[:3], shifts[3:6], shifts[6]
    x, y, z = axes + (ahead - behind) / (2 * reaches)
    y = np.where(reaches[2] > reaches[1], _unit(np.cross(z, x)), y)  # an upright leaf leans with its wall
    positions, rotations, scales = _posed(
        x, y, z, centres + (ahead[0] + behind[0]) / 4 + middle / 2, placed.scales, boxes[:, 0]
    )
    return replace(placed, positions=positions, rotations=rotations, scales=scales)


def bent(assembly: Assembly, bend: Bend, solids: Flags, middle_of: Callable[[str], Vector]) -> Assembly:
    """With these solids bent. `middle_of` gives the middle of a kit part, in its own frame."""
    mesh, placed = assembly.mesh, assembly.placements
    vertices, is_bent = mesh.vertices.copy(), np.zeros(len(mesh.vertices), bool)
    is_bent[mesh.corners[np.repeat(solids[mesh.solids], mesh.face_sizes)]] = True
    vertices[is_bent, :2] = bend.moved(vertices[is_bent])
    rows = np.flatnonzero(solids[placed.solids])
    middles = np.array([middle_of(placed.parts[row]) for row in rows.tolist()]).reshape(-1, 3)
    poses = [placed.positions.copy(), placed.rotations.copy(), placed.scales.copy()]
    for values, new in zip(
        poses, _bent_parts(bend, poses[0][rows], poses[1][rows], poses[2][rows], middles), strict=True
    ):
        values[rows] = new
    placed = replace(placed, positions=poses[0], rotations=poses[1], scales=poses[2])
    return replace(assembly, mesh=replace(mesh, vertices=vertices), placements=placed)
