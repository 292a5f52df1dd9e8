"""Convert to Mesh and Apply Modifier drop every instance. Give the mesh its tiles back, as real faces."""

from dataclasses import replace

import bpy  # as a Python module, Blender has no bmesh before this

# isort: split
import bmesh
import numpy as np
from bpy.types import Mesh, Object

from ...arrays import Ints
from ...geometry.assembly import Assembly
from ..common import attributes, library, records
from ..meshes import frames
from ..meshes.adapter import is_aged, write_assembly
from ..meshes.arrays import has_attribute, per_point
from ..meshes.copies import add_geometry, parts_as_faces
from ..scene.assemblies import assembly_of
from ..scene.mesh_reader import assembly_in

STEP_SLACK = 0.02  # of the whole construction: the last parts stand on the last faces
_remembered: dict[int, Assembly] = {}  # meshes that no record could build again, as they last were


def has_kit_points(mesh: Mesh) -> bool:
    return has_attribute(mesh, attributes.ROTATION)


def remember_parts(mesh: Mesh) -> None:
    if has_kit_points(mesh) and frames.is_joined(mesh):
        _remembered[mesh.session_uid] = assembly_in(mesh, ["joined"], 1.0)
    else:
        _remembered.pop(mesh.session_uid, None)


def forget() -> None:
    _remembered.clear()


def drop_fused_parts(obj: Object) -> None:
    """A selected building was converted with its tiles. Without them, it is like any other that was converted."""
    mesh = obj.data
    if has_kit_points(mesh) or library.our_modifier(obj) is not None:
        return
    if len(fused := np.flatnonzero(per_point(mesh, attributes.PART, "INT"))):
        whole = bmesh.new()
        whole.from_mesh(mesh)
        whole.verts.ensure_lookup_table()
        bmesh.ops.delete(whole, geom=[whole.verts[index] for index in fused.tolist()])
        whole.to_mesh(mesh)
        whole.free()


def has_lost_parts(obj: Object) -> bool:
    """The modifier removes the parts' turns, and `restore_parts` their numbers."""
    mesh = obj.data
    is_converted = has_attribute(mesh, attributes.PART, "INT") and not has_kit_points(mesh)
    is_known = mesh.session_uid in _remembered or (records.has_record(mesh) and not frames.is_joined(mesh))
    return is_converted and is_known and library.our_modifier(obj) is None and not records.is_newer(mesh)


def _shown_parts(assembly: Assembly, mesh: Mesh) -> Ints:
    """The modifier's settings went with it, but the faces that it left show what they were."""
    step, detail, is_shell = per_point(mesh, attributes.STAGE).max(axis=0)
    shells = np.array([piece.is_shell for piece in assembly.pieces])[assembly.solid_pieces]
    faced = np.unique(assembly.mesh.solids)
    is_whole = step >= assembly.solid_steps[faced[assembly.solid_details[faced] <= detail]].max() - STEP_SLACK
    is_shown = (assembly.solid_details <= detail) & (is_whole | (assembly.solid_steps <= step)) & (shells <= is_shell)
    return np.flatnonzero(is_shown[assembly.placements.solids])


def restore_parts(mesh: Mesh) -> None:
    """The record stays, so the next edit builds it afresh, with its modifier."""
    looks, joined = per_point(mesh, attributes.LOOK), _remembered.pop(mesh.session_uid, None)
    assembly, (_, chance, metres) = joined or assembly_of(mesh), looks[looks[:, 2].argmax()]
    assembly = assembly.aged() if is_aged(mesh) else replace(assembly, ageing=None)
    mesh.attributes.remove(mesh.attributes[attributes.PART])
    if not len(chosen := _shown_parts(assembly, mesh)):
        return
    frames.align_parts(mesh)
    parts = mesh.copy()
    write_assembly(parts, parts_as_faces(assembly, chosen), 1.0 if joined else 1 / float(metres), chance)
    frames.put_in_frame(parts, frames.IDENTITY if joined else frames.frame_of(mesh))
    for name in (attributes.PART, attributes.ROTATION, attributes.SCALE):
        parts.attributes.remove(parts.attributes[name])
    for material in parts.materials[len(mesh.materials) :]:
        mesh.materials.append(material)
    add_geometry(mesh, parts)
    bpy.data.meshes.remove(parts)
    if joined is None:
        frames.anchor(mesh, per_point(mesh, attributes.REST))
    mesh.update_tag()
