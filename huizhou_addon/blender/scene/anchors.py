"""The first release did not note where points were built. Work that out, once for each of its meshes."""

from itertools import pairwise

import bpy
import numpy as np
from bpy.types import Mesh

from ...arrays import Flags, Floats
from ...errors import InputError
from ...geometry.assembly import Assembly
from ...geometry.transformations import MOST, fitted_matrix, transformed
from ..common import attributes, library, records
from ..meshes import frames
from ..meshes.arrays import column, has_attribute, per_point
from .assemblies import assembly_of

MOST_COMPARED = 30  # meshes. With more, to build each again would delay opening, so a quick look comes first
LEAST_POINTS, FIRST_POINTS = 16, 32
UNMOVED = 1e-4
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


def _frame_from(assembly: Assembly, points: Floats, is_part: Flags) -> Floats | None:
    """Details differ with our version, but the parts or the first stones agree."""
    vertices, placed = assembly.mesh.vertices, assembly.placements.positions
    for made, found in ((placed, points[is_part]), (vertices, points), (vertices[:FIRST_POINTS], points)):
        if LEAST_POINTS <= len(made) <= len(found):
            frame, share = fitted_matrix(made, found[: len(made)])
            if share >= MOST:
                return frame
    return None


def _frame(mesh: Mesh, points: Floats, metres_per_unit: float) -> Floats:
    try:
        found = _frame_from(assembly_of(mesh), points, per_point(mesh, attributes.PART, "INT") > 0)
    except InputError:
        found = None
    return frames.IDENTITY if found is None else found @ np.diag([*[metres_per_unit] * 3, 1.0])


def _member_ends(mesh: Mesh, looks: Floats) -> list[int]:
    """Each building has its own random number and ends with its kit parts. What is not a building has no unit."""
    is_other = np.diff(looks[:, 1:], axis=0).any(axis=1)
    is_part = per_point(mesh, attributes.PART, "INT") > 0
    is_followed = np.cumsum(is_part[::-1])[::-1] > 0  # points that were added by hand come after all the parts
    is_other |= is_part[:-1] & ~is_part[1:] & is_followed[1:]
    return [*(np.flatnonzero(is_other) + 1).tolist(), len(looks)]


def _anchor(mesh: Mesh, *, is_in_haste: bool) -> None:
    rest, looks = per_point(mesh, "position"), per_point(mesh, attributes.LOOK)
    ends, frame = _member_ends(mesh, looks), frames.IDENTITY
    if records.has_record(mesh) and looks[0, 2] and not (is_in_haste and _looks_as_built(mesh, rest)):
        frame = _frame(mesh, rest, float(looks[0, 2]))
    if not library.is_local(mesh):
        frames.LINKED[mesh.session_uid] = frame
        return
    if not np.allclose(frame, frames.IDENTITY, atol=UNMOVED):
        rest[: ends[0]] = transformed(rest[: ends[0]], np.linalg.inv(frame))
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
    wanting = [mesh for mesh in wanting if library.is_local(mesh) or mesh.session_uid not in frames.LINKED]
    for mesh in wanting:
        _anchor(mesh, is_in_haste=len(wanting) > MOST_COMPARED)


def anchor_all() -> None:
    anchor([mesh for mesh in bpy.data.meshes if mesh.users])
