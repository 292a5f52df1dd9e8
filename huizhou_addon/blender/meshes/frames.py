"""A building's frame: the matrix from its own axes to those of its mesh.

Apply Transform and Set Origin move a mesh's points and tell no one. So each point keeps the place where it was
built, and the frame is read from the two. It needs no handler, and it survives copies, undo and saving.
"""

from itertools import pairwise

import bpy
import numpy as np
from bpy.types import Mesh, Object
from mathutils import Matrix

from ...arrays import Floats
from ...geometry.assembly import rotation_matrices
from ...geometry.transformations import MOST, fitted_matrix, transformed
from ...io.exporters.poses import Poses
from ..common import attributes
from ..materials.surface import follow_shift
from .arrays import has_attribute, per_point, set_attribute

IDENTITY = np.eye(4)
LINKED: dict[int, Floats] = {}  # by session_uid: frames of linked meshes of the first release, which cannot be written
JOINED = "it is joined to other geometry, which a rebuild would lose; separate that, or use Make Plain Mesh"
DOUBLED = 1.5  # times its own points: fewer extra are taken for modelling by hand


def is_anchored(mesh: Mesh) -> bool:
    return has_attribute(mesh, attributes.REST) and has_attribute(mesh, attributes.BUILT, "INT")


def anchor(mesh: Mesh, rest: Floats, built: Floats | None = None) -> None:
    """Note where each point was built."""
    set_attribute(mesh, attributes.REST, "FLOAT_VECTOR", "POINT", rest)
    set_attribute(mesh, attributes.BUILT, "INT", "POINT", np.full(len(rest), len(rest)) if built is None else built)


def members(mesh: Mesh) -> list[tuple[slice, bool]]:
    """The run of points from each object that was joined, the active one first, and whether it was a building."""
    built = per_point(mesh, attributes.BUILT, "INT")
    found = []
    for start, end in pairwise([0, *(np.flatnonzero(np.diff(built)) + 1).tolist(), len(built)] if len(built) else []):
        count, length = int(built[start]), end - start
        if count and length > DOUBLED * count and (length % count == 0 or _fit(mesh, slice(start, end))[1] < MOST):
            found += [(slice(first, min(first + count, end)), True) for first in range(start, end, count)]
        else:
            found.append((slice(start, end), bool(count)))
    return found


def _fit(mesh: Mesh, points: slice) -> tuple[Floats, float]:
    return fitted_matrix(per_point(mesh, attributes.REST)[points], per_point(mesh, "position")[points])


def is_joined(mesh: Mesh) -> bool:
    return is_anchored(mesh) and len(members(mesh)) > 1


def joined_buildings(mesh: Mesh) -> list[tuple[slice, Floats]]:
    """Each building after the first member: its points, and its frame."""
    others = members(mesh)[1:] if is_anchored(mesh) else []
    return [(run, _fit(mesh, run)[0]) for run, is_ours in others if is_ours]


def frame_of(mesh: Mesh) -> Floats:
    if mesh.is_editmode:
        return _frame_in_edit_mode(mesh)
    if not is_anchored(mesh):
        return LINKED.get(mesh.session_uid, IDENTITY)
    first = next((run for run, is_ours in members(mesh) if is_ours), None)
    return IDENTITY if first is None else _fit(mesh, first)[0]


def _frame_in_edit_mode(mesh: Mesh) -> Floats:
    """There its attributes read as empty, but a copy has them as they were on entering."""
    copy = mesh.copy()
    try:
        return frame_of(copy)
    finally:
        bpy.data.meshes.remove(copy)


def pose_of(obj: Object) -> Matrix:
    """From a building's own axes to the world. Use it in place of `matrix_world`."""
    frame = frame_of(obj.data)
    return obj.matrix_world.copy() if is_identity(frame) else obj.matrix_world @ Matrix(frame.tolist())


def is_identity(matrix: Floats) -> bool:
    return bool(np.abs(matrix - IDENTITY).max() < 1e-7)


def put_in_frame(mesh: Mesh, frame: Floats) -> None:
    """Move its points, and with them its parts."""
    if not is_identity(frame):
        set_attribute(mesh, "position", "FLOAT_VECTOR", "POINT", transformed(per_point(mesh, "position"), frame))
        if np.linalg.det(frame) < 0:
            mesh.flip_normals()
        align_parts(mesh)


def drop_frame(obj: Object) -> None:
    """Put the origin back at the building's foot, and leave the building where it is. Its mesh must be its own."""
    if not is_identity(frame := frame_of(obj.data)):
        obj.matrix_world = pose_of(obj)
        put_in_frame(obj.data, np.linalg.inv(frame))


def drop_scale(mesh: Mesh) -> None:
    """Take from the frame any scale or mirror that was applied. Its place and its turn stay."""
    frame = frame_of(mesh)
    left, sizes, right = np.linalg.svd(frame[:3, :3] * (np.sign(np.linalg.det(frame)), 1, 1))
    if not np.allclose(sizes, 1) or np.linalg.det(frame) < 0:
        rigid = frame.copy()
        rigid[:3, :3] = left @ right
        put_in_frame(mesh, rigid @ np.linalg.inv(frame))


def _carried(eulers: Floats, scales: Floats, linear: Floats) -> tuple[Floats, Floats]:
    """The turns and sizes of parts after a transformation. A part cannot be sheared, so it takes the nearest."""
    axes = linear @ rotation_matrices(eulers.astype(float))
    stretch = np.linalg.norm(axes, axis=1) * (np.sign(np.linalg.det(linear)), 1, 1)
    left, _, right = np.linalg.svd(axes / stretch[:, None])
    return np.radians(Poses(eulers, left @ right, scales).eulers()), scales * stretch


def align_parts(mesh: Mesh) -> None:
    """Blender carries the points that kit parts stand on, but does not turn the parts, or move the weathering."""
    if not is_anchored(mesh):
        return
    rest, points = per_point(mesh, attributes.REST), per_point(mesh, "position")
    if np.array_equal(rest, points) and not has_attribute(mesh, attributes.SHIFT):
        return
    shifts, is_part = per_point(mesh, attributes.SHIFT), per_point(mesh, attributes.PART, "INT") > 0
    eulers, scales = per_point(mesh, attributes.ROTATION), per_point(mesh, attributes.SCALE)
    has_moved = False
    for run in (run for run, is_ours in members(mesh) if is_ours):
        if np.array_equal(rest[run] - points[run], shifts[run]):
            continue
        change, placed = fitted_matrix(rest[run] - shifts[run], points[run])[0], is_part[run]
        if placed.any() and not np.array_equal(change[:3, :3], IDENTITY[:3, :3]):
            turned = _carried(eulers[run][placed], scales[run][placed], change[:3, :3])
            eulers[run][placed], scales[run][placed] = turned
        shifts[run], has_moved = rest[run] - points[run], True
    if has_moved:
        for name, values in ((attributes.SHIFT, shifts), (attributes.ROTATION, eulers), (attributes.SCALE, scales)):
            if name == attributes.SHIFT or has_attribute(mesh, name):
                set_attribute(mesh, name, "FLOAT_VECTOR", "POINT", values)
        for material in mesh.materials:
            follow_shift(material)
        mesh.update_tag()
