"""From a Blender mesh back to an Assembly, for what cannot be made afresh from its parameters."""

from collections.abc import Sequence
from dataclasses import replace

import bpy
import numpy as np
from bpy.types import Object, Scene

from ...arrays import Floats
from ...geometry.assembly import UNSTAINED, Assembly, Coat, Mesh, Piece, Placements, Role
from ...io.exporters.bodies import distinct
from ...kit.catalogue import PARTS
from ..common import attributes, library
from ..materials.catalogue import material_tag
from ..meshes.arrays import column, per_point
from . import curves

_ROLES = {material_tag(role.name): role for role in Role}


def _faces(mesh: bpy.types.Mesh, points: Floats, solids: Floats) -> Mesh:
    """A material of the user's counts as the role whose slot it took, or else as plaster."""
    sizes, corners = column(mesh.polygons, "loop_total", np.int32), column(mesh.loops, "vertex_index", np.int32)
    tags = [library.tag_of(material) for material in mesh.materials]
    roles = [_ROLES.get(tag, slot if slot < len(Role) else Role.PLASTER) for slot, tag in enumerate(tags)]
    slots = column(mesh.polygons, "material_index", np.int32).clip(0, len(roles))
    layer = mesh.uv_layers.get(attributes.UV)
    return Mesh(
        vertices=points,
        face_sizes=sizes,
        corners=corners,
        uvs=points[corners, :2] if layer is None else column(layer.uv, "vector", np.float32, 2).astype(float),
        stains=np.full((len(corners), 2), UNSTAINED),
        roles=np.array([*roles, Role.PLASTER], int)[slots],
        smooth=column(mesh.polygons, "use_smooth", bool),
        solids=solids[corners[np.cumsum(sizes) - sizes]],
    )


def assembly_in(mesh: bpy.types.Mesh, components: Sequence[str], units_per_metre: float) -> Assembly:
    """The adapter, undone. Each component comes back as one piece, whose size is not known."""
    points = column(mesh.vertices, "co", np.float32, 3).astype(float) / units_per_metre
    tags = np.column_stack(
        [
            per_point(mesh, attributes.STAGE),
            per_point(mesh, attributes.LOOK)[:, 0],
            per_point(mesh, attributes.COAT, "FLOAT"),
        ]
    )
    firsts, solids = distinct(tags)
    steps, details, shells, ages, coats = tags[firsts].T
    stages = (steps * len(components)).astype(int).clip(0, len(components) - 1)
    leading, solid_pieces = distinct(np.column_stack([stages, shells > 0.5, ages.round(1)]))
    pieces = tuple(
        Piece(components[stages[k]], components[stages[k]], (0.0, 0.0, 0.0), 1, bool(shells[k] > 0.5), float(ages[k]))
        for k in leading
    )
    parts, names = per_point(mesh, attributes.PART, "INT"), list(PARTS)
    placed = np.flatnonzero((parts > 0) & (parts <= len(names)))
    placements = Placements(
        tuple(names[int(number) - 1] for number in parts[placed]),
        points[placed],
        per_point(mesh, attributes.ROTATION)[placed].astype(float),
        per_point(mesh, attributes.SCALE)[placed].astype(float) / units_per_metre,
        solids[placed],
    )
    coats = coats.round().astype(int).clip(0, max(Coat))
    return Assembly(
        _faces(mesh, points, solids), placements, pieces, tuple(components), solid_pieces, details, coats, steps
    )


def paved_or_filled(obj: Object, scene: Scene) -> Assembly:
    """A road or a pond as its modifier makes it, in the world's axes."""
    evaluated = obj.evaluated_get(bpy.context.evaluated_depsgraph_get())
    mesh = evaluated.to_mesh()
    try:
        assembly, paving = assembly_in(mesh, [curves.kind_of(obj)], 1.0), per_point(mesh, attributes.PAVING)
    finally:
        evaluated.to_mesh_clear()
    faces = assembly.mesh
    faces = replace(
        faces,
        vertices=curves.in_world(obj, faces.vertices, scene),
        uvs=paving[faces.corners][:, [1, 0]].astype(float),
        roles=np.where(faces.roles == Role.WATER, Role.WATER, Role.PAVING),
    )
    return replace(assembly, mesh=faces)
