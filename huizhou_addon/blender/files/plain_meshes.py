"""A building as an ordinary mesh: every part a real face, with UVs and image materials."""

from collections import defaultdict

import bpy
import numpy as np
from bpy.types import Material, Mesh, Object, Scene

from ...arrays import Floats
from ...geometry.assembly import Coat, Detail, Role
from ...io.exporters.bodies import Body
from ...io.exporters.finishes import finishes_of
from ...io.exporters.model import Item
from ..common import attributes, library
from ..materials.pictures import picture_material
from ..meshes import frames
from ..meshes.arrays import column, per_point, set_attribute, write_faces
from ..meshes.copies import add_geometry, copied, keep_faces
from .scene_items import local_item, way_item


def _placed_bodies(item: Item, frame: Floats) -> list[tuple[Body, Floats]]:
    """Each body, and the matrices of its copies."""
    uses, matrices = defaultdict(list), frame @ item.poses.matrices()
    for number, part in enumerate(item.parts):
        uses[part].append(number)
    return [(item.body, frame[None]), *((part, matrices[numbers]) for part, numbers in uses.items())]


def _write(mesh: Mesh, item: Item, frame: Floats, chosen: dict[int, Material]) -> None:
    """`chosen` has the user's material for a finish."""
    rows, count = [], 0
    for body, matrices in _placed_bodies(item, frame):
        points, corners, order = copied(body.vertices, body.corners, body.face_sizes, matrices)
        per_face = (np.tile(values, len(matrices)) for values in (body.face_sizes, body.smooth, body.finishes))
        rows.append((points, corners + count, body.uvs[order], *per_face))
        count += len(points)
    points, corners, uvs, sizes, smooth, finishes = map(np.concatenate, zip(*rows, strict=True))
    write_faces(mesh, points, sizes, corners)
    if len(sizes):
        used, slots = np.unique(finishes, return_inverse=True)
        numbers = np.array(
            [_slot(mesh, chosen.get(each) or picture_material(item.body.finish(each))) for each in used.tolist()]
        )
        set_attribute(mesh, "material_index", "INT", "FACE", numbers[slots])
        set_attribute(mesh, "sharp_face", "BOOLEAN", "FACE", ~smooth)
        set_attribute(mesh, attributes.UV, "FLOAT2", "CORNER", uvs)


def _slot(mesh: Mesh, material: Material) -> int:
    if material not in list(mesh.materials):
        mesh.materials.append(material)
    return list(mesh.materials).index(material)


def _chosen_finishes(materials: list[Material]) -> dict[int, Material]:
    """A material of the user's in a role's slot. Carvings share their finishes with other roles, so they come first."""
    roles = sorted((role for role in Role if role < len(materials)), key=lambda role: role != Role.CARVED)
    owners = {int(finishes_of(np.array([role]), Coat.NATURAL)[0]): materials[role] for role in roles}
    return {finish: each for finish, each in owners.items() if each is not None and not library.tag_of(each)}


def _add_users_faces(mesh: Mesh, theirs: Mesh, materials: list[Material]) -> None:
    """With their own UVs and materials."""
    used, slots = np.unique(column(theirs.polygons, "material_index", np.int32), return_inverse=True)
    numbers = np.array([_slot(mesh, materials[min(slot, len(materials) - 1)]) for slot in used])
    set_attribute(theirs, "material_index", "INT", "FACE", numbers[slots])
    for name in [each.name for each in theirs.attributes if each.name.startswith(library.TAG)]:
        theirs.attributes.remove(theirs.attributes[name])
    add_geometry(mesh, theirs)


def _of_building(mesh: Mesh, obj: Object, scene: Scene, detail: Detail) -> None:
    materials = [slot.material for slot in obj.material_slots] or [None]
    slots = column(obj.data.polygons, "material_index", np.int32).clip(0, len(materials) - 1)
    # An empty slot in a role's place has only lost its material; one beyond them came with a Join.
    is_users = [not library.tag_of(each) and (bool(each) or n >= len(Role)) for n, each in enumerate(materials)]
    is_theirs = np.array(is_users)[slots]
    if frames.is_joined(obj.data):
        first_points = column(obj.data.loops, "vertex_index", np.int32)[
            column(obj.data.polygons, "loop_start", np.int32)
        ]
        is_theirs |= per_point(obj.data, attributes.BUILT, "INT")[first_points] == 0
    if not is_theirs.any():
        _write(mesh, *local_item(obj, obj.data, scene, detail), _chosen_finishes(materials))
        return
    ours, theirs = obj.data.copy(), obj.data.copy()
    try:
        keep_faces(ours, ~is_theirs, keep_points=True)
        keep_faces(theirs, is_theirs, keep_points=False)
        _write(mesh, *local_item(obj, ours, scene, detail), _chosen_finishes(materials))
        _add_users_faces(mesh, theirs, materials)
    finally:
        bpy.data.batch_remove([ours, theirs])


def plain_mesh(obj: Object, scene: Scene, detail: Detail) -> Mesh:
    """In the object's own axes. The object is not changed."""
    mesh = bpy.data.meshes.new(obj.name)
    try:
        if obj.type == "MESH":
            _of_building(mesh, obj, scene, detail)
        else:
            item = way_item(obj, scene, detail)
            in_units = np.diag([*[library.units_per_metre(scene)] * 3, 1.0])
            _write(mesh, item, np.array(obj.matrix_world.inverted_safe()) @ in_units, {})
    except BaseException:
        bpy.data.meshes.remove(mesh)
        raise
    if mesh.uv_layers:
        mesh.uv_layers.active_index, mesh.uv_layers[0].active_render = 0, True
    return mesh
