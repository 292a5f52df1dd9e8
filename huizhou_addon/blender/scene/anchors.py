"""The first release did not note where points were built. Work that out, once for each of its meshes."""

from itertools import pairwise

import bpy
import numpy as np
from bpy.types import Mesh

from ...arrays import Floats
from ...errors import InputError
from ...geometry.fitting import MOST, fitted_matrix
from ..common import attributes, records
from ..meshes import frames
from ..meshes.arrays import column, has_attribute, per_point
from .assemblies import assembly_of

MOST_COMPARED = 30  # meshes. With more, to build each again would delay opening, so a quick look comes first
OFF_CENTRE_M = 0.6
SQUARE = 0.01  # the sine of twice an angle that counts as none


def _looks_as_built(mesh: Mesh, points: Floats) -> bool:
    """Round its origin, on the ground, and square to its axes."""
    if not records.version_of(mesh, "huizhou_house"):
        return False
    points = points / mesh.huizhou_house.units_per_metre
    low, high = points.min(axis=0), points.max(axis=0)
    x, y, _ = np.diff(points[column(mesh.edges, "vertices", np.int32, 2)], axis=1)[:, 0].T
    skew = np.abs(2 * x * y).sum() / max((x * x + y * y).sum(), 1e-9)
    return bool(max(*np.abs(low + high)[:2] / 2, abs(low[2])) < OFF_CENTRE_M and skew < SQUARE)


def _as_built(mesh: Mesh) -> Floats:
    assembly = assembly_of(mesh)
    points = np.concatenate([assembly.mesh.vertices, assembly.placements.positions])
    return np.asarray(points / per_point(mesh, attributes.LOOK)[0, 2], np.float32)


def _anchor(mesh: Mesh, *, is_in_haste: bool) -> None:
    points, looks = per_point(mesh, "position"), per_point(mesh, attributes.LOOK)
    # Each building has its own random number, and what is not a building has no unit.
    ends = [*(np.flatnonzero(np.diff(looks[:, 1:], axis=0).any(axis=1)) + 1).tolist(), len(points)]
    rest = points.copy()
    if records.has_record(mesh) and looks[0, 2] and not (is_in_haste and _looks_as_built(mesh, points)):
        try:
            made = _as_built(mesh)
        except InputError:
            made = rest[:0]
        if 0 < len(made) <= len(points) and fitted_matrix(made, points[: len(made)])[1] >= MOST:
            rest[: len(made)], ends = made, sorted({len(made), *ends})
            if len(points) == ends[-1] == 2 * len(made) and fitted_matrix(made, points[len(made) :])[1] >= MOST:
                rest[len(made) :] = made
    built = [np.full(end - start, (end - start) * bool(looks[start, 2])) for start, end in pairwise([0, *ends])]
    frames.anchor(mesh, rest, np.concatenate(built))
    frames.align_parts(mesh)


def anchor(meshes: list[Mesh]) -> None:
    """Those that are ours and need it."""
    wanting = [
        mesh
        for mesh in meshes
        if has_attribute(mesh, attributes.STAGE) and not frames.is_anchored(mesh) and not records.is_newer(mesh)
    ]
    for mesh in wanting:
        _anchor(mesh, is_in_haste=len(wanting) > MOST_COMPARED)


def anchor_all() -> None:
    anchor([mesh for mesh in bpy.data.meshes if mesh.users])
