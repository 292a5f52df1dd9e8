"""The user's own materials: for a role of the whole village, or in the slots of one building."""

from collections.abc import Iterable

import bpy
from bpy.types import Collection, Material, Mesh, NodesModifier, Object

from ...errors import InputError
from ...geometry.assembly import Role
from ...site.palettes import own_colours
from ..common import attributes, compat, library, records
from ..materials.catalogue import STAND_IN, material, material_tag, role_material, role_slots, role_tags
from ..materials.house_colours import colour_slots, drop_unused_colours, is_coloured
from ..materials.palette_nodes import READS
from ..meshes.editions import has_old_look
from ..meshes.kit import find_kit, kit_materials
from ..meshes.own_kits import Chosen, drop_unused_kits, own_kit
from ..nodes.building import OWN_KIT, has_own_kit_input, is_building_group, offer_own_kit

Slots = tuple[Material | None, ...]
_as_opened: dict[int, list[int]] = {}  # in an old file, which keeps its look: each object's materials


def _slots(obj: Object) -> Slots:
    return tuple(slot.material for slot in obj.material_slots)


def _marks(slots: Slots) -> list[int]:
    return [each.session_uid if each else 0 for each in slots]


def note_as_opened() -> None:
    _as_opened.clear()
    if has_old_look():
        _as_opened.update({obj.session_uid: _marks(_slots(obj)) for obj in bpy.data.objects if obj.type == "MESH"})


def _is_users_copy(each: Material, original: Material) -> bool:
    """Blender's New Material button copies ours, tag and all."""
    is_twin = library.tag_of(each) == library.tag_of(original) != "" and (READS in each) == (READS in original)
    return is_twin and each != original and library.is_local(each)


def _differing(slots: Slots, usual: list[Material]) -> Chosen:
    tags, found = role_tags(slots), {}
    for role, ours in zip(Role, usual, strict=False):
        tag = material_tag(role.name)
        slot = role if role < len(slots) and tags[role] in (tag, "") else tags.index(tag) if tag in tags else role
        each = slots[slot] if slot < len(slots) else None
        if each is None or ours is None or each == ours:
            continue
        if _is_users_copy(each, ours):
            del each[library.TAG]
        # A material that the user gave to the kit itself is not undone.
        if library.tag_of(ours) or library.tag_of(each) != tag:
            found[int(role)] = each
    return found


def _kit_of(modifier: NodesModifier) -> Collection | None:
    try:
        return compat.get_input(modifier, OWN_KIT)
    except ValueError:  # it came from an old file, and was given today's group without that group's last input
        return None


def _give_kit(obj: Object, kit: Collection | None) -> bool:
    """Whether that changed it."""
    modifier = library.our_modifier(obj)
    if kit is not None:
        offer_own_kit(modifier.node_group)
    if not has_own_kit_input(modifier.node_group) or _kit_of(modifier) == kit:
        return False
    compat.set_block_input(modifier, OWN_KIT, kit)
    return True


def _places_parts(obj: Object) -> bool:
    modifier = library.our_modifier(obj)
    return modifier is not None and is_building_group(modifier.node_group) and library.is_local(obj)


def follow_slots(objects: Iterable[Object]) -> None:
    """Let each building's parts take the materials in its slots."""
    if not (buildings := list(filter(_places_parts, objects))) or (shared := find_kit()) is None:
        return
    usual, kits, has_changed = kit_materials(), dict[Slots, Collection | None](), False
    for obj in buildings:
        slots = _slots(obj)
        if obj.session_uid in _as_opened:
            before = _as_opened[obj.session_uid]
            if _marks(slots)[: len(before)] == before:
                has_changed |= _give_kit(obj, None)
                continue
        if slots not in kits:
            kits[slots] = own_kit(shared, _differing(slots, usual))
        has_changed |= _give_kit(obj, kits[slots])
    if has_changed:
        drop_unused_kits()
        drop_unused_colours()


def village_materials() -> dict[Role, Material]:
    roles = {material_tag(role.name): role for role in Role}
    ours = (each for each in bpy.data.materials if each.get(STAND_IN) and library.is_local(each))
    return {roles[tag]: each[STAND_IN] for each in ours if (tag := library.tag_of(each)) in roles}


def _as_users(chosen: Material) -> Material:
    """One that bears our tag would be taken for another role's. A copy loses it, and one of ours is copied first."""
    if not (tag := library.tag_of(chosen)):
        return chosen
    has_twin = any(each != chosen and library.tag_of(each) == tag for each in bpy.data.materials)
    own = chosen if has_twin and chosen not in kit_materials() and library.is_local(chosen) else chosen.copy()
    own.pop(STAND_IN, None)
    del own[library.TAG]
    return own


def _recolour(mesh: Mesh) -> None:
    if records.version_of(mesh, "huizhou_house") and not records.is_newer(mesh):
        colour_slots(mesh, own_colours(records.read_house(mesh)))


def _our_meshes() -> list[Mesh]:
    kit = find_kit()
    parts = [obj.data for obj in kit.objects if library.tag_of(obj)] if kit else []
    return [*parts, *(mesh for mesh in bpy.data.meshes if attributes.STAGE in mesh.attributes)]


def use_in_village(role: Role, chosen: Material | None) -> None:
    """With None, ours comes back. A building that has its own for that role keeps it."""
    name = role.name.lower()
    ours, before = material(name), role_material(name)
    meshes = [(mesh, role_slots(mesh)[role]) for mesh in _our_meshes() if library.is_local(mesh)]
    ours.pop(STAND_IN, None)
    if chosen is not None and chosen != ours:
        ours[STAND_IN] = _as_users(chosen)
    ours.use_fake_user, after = STAND_IN in ours, role_material(name)
    for mesh, slot in meshes:
        if mesh.materials[slot] in (before, ours) or is_coloured(mesh.materials[slot]):
            mesh.materials[slot] = after
            _recolour(mesh)
    drawn = (node for group in bpy.data.node_groups if library.tag_of(group) == f"{name} 1" for node in group.nodes)
    for node in (node for node in drawn if node.type == "SET_MATERIAL" and library.is_local(node.id_data)):
        if node.inputs["Material"].default_value == before:
            node.inputs["Material"].default_value = after


def use_in_buildings(objects: list[Object], role: Role, chosen: Material | None) -> None:
    """With None, the village's comes back."""
    if linked := [obj.name for obj in objects if library.is_linked(obj)]:
        raise InputError(f"{linked[0]!r} is linked from another file; make it local first")
    name = role.name.lower()
    wanted = role_material(name) if chosen in (None, material(name)) else _as_users(chosen)
    for obj in objects:
        slot = role_slots(obj.data)[role]
        obj.material_slots[slot].link, obj.data.materials[slot] = "DATA", wanted
        _recolour(obj.data)
    follow_slots(objects)


def own_slots(obj: Object) -> dict[Role, Material]:
    """The user's materials on this building, but for those of the whole village."""
    village, slots = village_materials(), zip(Role, _slots(obj), strict=False)
    return {role: each for role, each in slots if each and not library.tag_of(each) and each != village.get(role)}


def names_on(objects: Iterable[Object]) -> list[str]:
    """Of the user's materials in the slots of our roles."""
    slots = {_slots(obj)[: len(Role)] for obj in objects if obj.type == "MESH"}
    return sorted({each.name for own in slots for each in own if each and not library.tag_of(each)})
