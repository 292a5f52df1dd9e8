"""Write NumPy meshes into Blender's."""

import bpy
import numpy as np

from ...arrays import Floats, Ints
from ...geometry.assembly import Mesh
from ..common import attributes
from ..materials.catalogue import role_slots

_FIELDS = {
    "FLOAT": ("value", np.float32),
    "INT": ("value", np.int32),
    "BOOLEAN": ("value", bool),
    "FLOAT2": ("vector", np.float32),
    "FLOAT_VECTOR": ("vector", np.float32),
}


def column(items: bpy.types.bpy_prop_collection, field: str, kind: type, width: int = 1) -> Floats:
    values: Floats = np.empty(len(items) * width, kind)
    items.foreach_get(field, values)
    return values.reshape(-1, width) if width > 1 else values


def has_attribute(mesh: bpy.types.Mesh, name: str, kind: str = "FLOAT_VECTOR") -> bool:
    """On its points, and fit to be read: in Edit Mode none is."""
    found = None if mesh.is_editmode else mesh.attributes.get(name)
    return found is not None and (found.domain, found.data_type) == ("POINT", kind) and len(found.data) > 0


def per_point(mesh: bpy.types.Mesh, name: str, kind: str = "FLOAT_VECTOR") -> Floats:
    """Zero where the user has removed it."""
    (field, dtype), width = _FIELDS[kind], 3 if kind == "FLOAT_VECTOR" else 1
    if not has_attribute(mesh, name, kind):
        return np.zeros((len(mesh.vertices), width) if width > 1 else len(mesh.vertices), dtype)
    return column(mesh.attributes[name].data, field, dtype, width)


def set_attribute(target: bpy.types.Mesh, name: str, kind: str, domain: str, values: Floats) -> None:
    field, dtype = _FIELDS[kind]
    attribute = target.attributes.get(name) or target.attributes.new(name, kind, domain)
    attribute.data.foreach_set(field, np.ascontiguousarray(values, dtype).ravel())


def write_faces(target: bpy.types.Mesh, vertices: Floats, face_sizes: Ints, corners: Ints) -> None:
    """Replace the geometry. Materials and properties stay."""
    target.clear_geometry()
    target.vertices.add(len(vertices))
    target.loops.add(len(corners))
    target.polygons.add(len(face_sizes))
    if len(vertices):
        set_attribute(target, "position", "FLOAT_VECTOR", "POINT", vertices)
    if len(face_sizes):
        set_attribute(target, ".corner_vert", "INT", "CORNER", corners)
        target.polygons.foreach_set("loop_start", (np.cumsum(face_sizes) - face_sizes).astype(np.int32))
    target.update(calc_edges=True)


def write_mesh(target: bpy.types.Mesh, mesh: Mesh, vertices: Floats) -> None:
    """`vertices` begins with the mesh's own, in Blender's units."""
    write_faces(target, vertices, mesh.face_sizes, mesh.corners)
    set_attribute(target, "material_index", "INT", "FACE", np.array(role_slots(target))[mesh.roles])
    set_attribute(target, "sharp_face", "BOOLEAN", "FACE", ~mesh.smooth)
    set_attribute(target, attributes.UV, "FLOAT2", "CORNER", mesh.uvs)
    target.uv_layers.active_index = 0
    target.uv_layers[0].active_render = True
