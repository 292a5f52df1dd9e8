"""Update Look: give a file of the first release today's materials, kit, node groups and sky."""

from collections.abc import Callable

import bpy
from bpy.types import ID, Material, Mesh, Scene

from ...errors import InputError
from ..common import attributes, library, records
from ..materials.catalogue import STAND_IN, material, sky_world
from ..materials.surface import follow_shift
from ..meshes.editions import RECIPE_NAMES, has_old_kit, is_old, old_materials
from ..meshes.kit import kit_materials, renew_kit
from ..meshes.own_kits import refill_own_kits
from ..nodes.building import building_group
from ..nodes.road import road_group
from ..nodes.water import water_group
from . import archways, houses, sites
from .own_materials import follow_slots, note_as_opened
from .palettes import scene_palette, store_palette
from .towns import settle_town

GROUPS = {"building": building_group, "road": road_group, "water": water_group}


def _renew(old: ID, make: Callable[[], ID]) -> ID:
    """`make` finds ours by its tag, or makes it."""
    del old[library.TAG]
    old.name += " old"
    new = make()
    if old.get(STAND_IN) and not new.get(STAND_IN):
        new[STAND_IN], new.use_fake_user = old[STAND_IN], True
    old.user_remap(new)
    bpy.data.batch_remove([old])
    return new


def _renew_materials() -> None:
    """Of several with one tag, the kit's is ours. The others are copies that the user made, and become theirs."""
    bpy.data.batch_remove([each for each in bpy.data.materials if is_old(each) and not each.users])
    in_kit, ours = kit_materials(), dict[str, Material]()
    for each in sorted(old_materials(), key=lambda each: each not in in_kit):
        if ours.setdefault(library.tag_of(each), each) != each:
            del each[library.TAG]
    is_shifted = any(attributes.SHIFT in mesh.attributes for mesh in bpy.data.meshes)
    for tag, old in ours.items():
        new = _renew(old, lambda name=RECIPE_NAMES[tag]: material(name))  # type: ignore[misc]
        if is_shifted:
            follow_shift(new)


def _renew_groups() -> None:
    """Each modifier keeps its inputs, since those have the same identifiers."""
    for group in [group for group in bpy.data.node_groups if library.is_local(group)]:
        if (kind := library.tag_of(group).partition(" ")[0]) in GROUPS:
            _renew(group, GROUPS[kind])


def _rebuild(scene: Scene, done: set[Mesh]) -> list[str]:
    """Returns the buildings that cannot be built again."""
    left = []
    for obj in (*sites.house_objects(scene), *sites.archway_objects(scene)):
        try:
            if houses.is_fixed(obj):
                left.append(obj.name)
            elif obj.data not in done and records.is_house(obj):
                houses.rebuild_mesh(obj.data, scene)
                houses.attach(houses.users_of(obj.data))
            elif obj.data not in done:
                archways.store(obj.data, archways.read_graph(obj.data), scene)
        except InputError:
            left.append(obj.name)
        done.add(obj.data)
    return left


def _renew_sky(scene: Scene) -> None:
    old = scene.world
    if library.tag_of(old).startswith("sky ") and library.tag_of(old).endswith(" 1"):
        scene.world = sky_world(library.tag_of(old).split()[1])
        if not old.users:
            bpy.data.worlds.remove(old)


def update_look() -> list[str]:
    """In every scene, since they share the materials. Returns the buildings that keep their old shape."""
    scenes = [scene for scene in bpy.data.scenes if library.is_local(scene)]
    for scene in scenes:
        sites.read_scene(scene)  # what cannot be read is refused before anything changes
    _renew_materials()
    if has_old_kit():
        renew_kit()
        _renew_groups()
    note_as_opened()
    left, done = [], set[Mesh]()
    for scene in scenes:
        if not sites.is_empty(scene):
            left += _rebuild(scene, done)
            settle_town(scene, afresh=True)
            store_palette(scene, scene_palette(scene))
        _renew_sky(scene)
    refill_own_kits()
    follow_slots(bpy.data.objects)
    return left
