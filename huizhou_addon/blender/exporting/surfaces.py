"""A road or a pond, as its modifier paves or fills it."""

from dataclasses import replace
from typing import Any

import bpy
import numpy as np

from ...arrays import Floats
from ...buildings import Building
from ...geometry.assembly import Role
from ...geometry.builder import Builder
from ...geometry.shapes import Shape
from .. import attributes, curves, library
from ..materials.catalogue import material_tag


def _read(collection: Any, field: str, kind: type, width: int = 1) -> Floats:
    values: Floats = np.empty(len(collection) * width, kind)
    collection.foreach_get(field, values)
    return values.reshape(-1, width) if width > 1 else values


def surface_of(obj: Any, scene: Any) -> Building:
    """In the world's axes."""
    kind, evaluated, out = curves.kind_of(obj), obj.evaluated_get(bpy.context.evaluated_depsgraph_get()), Builder()
    mesh = evaluated.to_mesh()
    try:
        points = curves.in_world(obj, _read(mesh.vertices, "co", np.float32, 3), scene)
        sizes, corners = _read(mesh.polygons, "loop_total", np.int32), _read(mesh.loops, "vertex_index", np.int32)
        tags = [library.tag_of(slot) for slot in mesh.materials]
        is_water = np.isin(
            _read(mesh.polygons, "material_index", np.int32),
            [slot for slot, tag in enumerate(tags) if tag == material_tag(Role.WATER.name)],
        )
        paving = mesh.attributes.get(attributes.PAVING)
        along = points if paving is None else _read(paving.data, "vector", np.float32, 3)
    finally:
        evaluated.to_mesh_clear()
    out.component(kind)
    out.piece(kind, tuple(np.ptp(points, axis=0).tolist()) if len(points) else (0.0, 0.0, 0.0))
    out.stamp(
        Shape(points, np.zeros_like(points), sizes, corners, sizes < 0, np.tile((0, 1), (len(corners), 1))),
        Role.FLAGSTONE,
        (0, 0, 0),
        (1, 1, 1),
    )
    assembly = out.finish()
    made = replace(assembly.mesh, uvs=along[corners, :2], roles=np.where(is_water, Role.WATER, Role.FLAGSTONE))
    return Building(obj.name, "setting", replace(assembly, mesh=made), {})
