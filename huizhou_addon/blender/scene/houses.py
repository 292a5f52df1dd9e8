"""House objects: make them, and keep each mesh true to its stored parameters."""

import json
import math
import random
from collections.abc import Iterable
from dataclasses import replace

import bpy
from bpy.types import Mesh, NodeTree, Object, Scene

from ...errors import InputError
from ...exterior.placement import exterior_assembly
from ...geometry.assembly import Assembly
from ...house.assembly import GRAMMAR, build_house, check_house
from ...house.sketch import sketch_of
from ...site.features import MAX_SEED
from ...site.model import House
from ...site.palettes import own_colours
from ..common import library, records
from ..materials.house_colours import colour_slots
from ..meshes import frames
from ..meshes.adapter import write_assembly
from ..meshes.kit import mend_kit_materials
from ..nodes.building import building_group
from .element_index import note_elements
from .own_materials import follow_slots

COLLECTION = "Houses"


def _shape_of(house: House) -> House:
    """The part of a house's record that shows in its mesh."""
    bare = replace(house, id="", x=0, y=0, heading=0, locked=False, pinned=(), family=None, seed=house.variation)
    return replace(bare, extra={}, allotment=None, patch=None, block=None, filled=False)


def rebuild_mesh(mesh: Mesh, scene: Scene) -> None:
    """A mesh in Edit Mode cannot be written, so it waits until the user leaves."""
    stored = mesh.huizhou_house
    stored.is_stale = mesh.is_editmode
    if mesh.is_editmode:
        return
    check_is_alone(mesh)
    house = records.read_house(mesh)
    if house.exterior is not None:
        assembly = exterior_assembly(house)
    elif house.is_finished:
        built = build_house(house)
        assembly = built.assembly
        stored.derived = json.dumps({name: getattr(built.parameters, name) for name in GRAMMAR.rules})
    else:
        assembly = sketch_of(house)
    stored.units_per_metre = library.units_per_metre(scene)
    write_building(mesh, assembly, scene, house.variation % 9973 / 9973)
    colour_slots(mesh, own_colours(house))


def check_is_alone(mesh: Mesh) -> None:
    if frames.is_joined(mesh):
        name = next((obj.name for obj in users_of(mesh)), mesh.name)
        raise InputError(f"{name!r}: {frames.JOINED}")


def is_fixed(obj: Object) -> bool:
    """Linked from another file, or joined: it cannot be built again, so layouts and fills go round it."""
    return library.is_linked(obj) or (obj.type == "MESH" and frames.is_joined(obj.data))


def write_building(mesh: Mesh, assembly: Assembly, scene: Scene, variation: float) -> None:
    """A material deleted from the mesh is gone from the kit too, so both get it back."""
    check_is_alone(mesh)
    had_lost_materials, frame = any(slot is None for slot in mesh.materials), frames.frame_of(mesh)
    write_assembly(mesh, assembly, library.units_per_metre(scene), variation)
    frames.put_in_frame(mesh, frame)
    note_elements(mesh, assembly)
    if had_lost_materials:
        mend_kit_materials()


def is_at_other_scale(mesh: Mesh, scene: Scene) -> bool:
    """Built before the scene's unit scale changed, or in another file."""
    return not math.isclose(mesh.huizhou_house.units_per_metre, library.units_per_metre(scene), rel_tol=1e-5)


def store(mesh: Mesh, house: House, scene: Scene) -> None:
    """Give a mesh new parameters, and rebuild it if they show. Nothing changes if they cannot be built."""
    stored = mesh.huizhou_house
    if not library.is_local(mesh):
        raise InputError(f"house {house.id!r}: it is linked from another file; make it local to edit it")
    shows = (
        not stored.format_version
        or is_at_other_scale(mesh, scene)
        or _shape_of(records.read_house(mesh)) != _shape_of(house)
    )
    if shows and house.is_finished:
        check_house(house)
    before = stored.record, stored.format_version
    is_recoloured = bool(before[1]) and own_colours(records.read_house(mesh)) != own_colours(house)
    records.write_house(mesh, house)
    try:
        if shows:
            rebuild_mesh(mesh, scene)
        else:
            colour_slots(mesh, own_colours(house))
    except Exception:
        stored.record, stored.format_version = before
        raise
    if is_recoloured:
        # Now, and not from the handler after the undo step is made: undoing that can crash Blender 5.3.
        follow_slots(users_of(mesh))


def attach(objects: Iterable[Object]) -> None:
    """See that each has its modifier, and that the modifier has its node group and kit."""
    group = building_group()
    for obj in objects:
        if library.is_local(obj):
            library.ensure_modifier(obj, group)


def users_of(mesh: Mesh) -> list[Object]:
    active = getattr(bpy.context, "object", None)
    if mesh.users == 1 and active is not None and active.data == mesh:
        return [active]
    return [obj for obj in bpy.data.objects if obj.data == mesh]


def change(obj: Object, house: House, scene: Scene) -> None:
    store(obj.data, house, scene)
    attach([obj])


def new_house(scene: Scene, house: House, z: float = 0.0, *, group: NodeTree = None) -> Object:
    """`z` is in metres. Pass the building `group` when adding many."""
    if house.is_finished:
        check_house(house)
    mesh = bpy.data.meshes.new(records.object_name(house.id))
    store(mesh, house, scene)
    return stand(scene, mesh, house, z, group or building_group())


def stand(scene: Scene, mesh: Mesh, house: House, z: float, group: NodeTree) -> Object:
    """A new object for a house's mesh."""
    obj, unit = bpy.data.objects.new(records.object_name(house.id), mesh), library.units_per_metre(scene)
    obj.location, obj.rotation_euler.z = (house.x * unit, house.y * unit, z * unit), house.heading
    library.ensure_modifier(obj, group)
    library.scene_collection(scene, COLLECTION).objects.link(obj)
    return obj


def fresh_name() -> str:
    number = 1
    while f"House {number}" in bpy.data.objects:
        number += 1
    return f"House {number}"


def next_seed(seed: int) -> int:
    return random.Random(seed).randrange(MAX_SEED)
