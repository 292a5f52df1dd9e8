"""A house with colours of its own has copies of the materials that show them. Houses of one colour share those."""

import bpy
from bpy.types import Material, Mesh

from ...geometry.assembly import Role
from ...site.palettes import Values
from ..common import library
from .catalogue import COPY_MARK, STAND_IN, material, material_tag, role_slots
from .palette_nodes import OWN, READS, give_own_values


def is_coloured(each: Material) -> bool:
    return COPY_MARK in library.tag_of(each)


def _is_shared(each: Material, mesh: Mesh, slot: int) -> bool:
    return any(other != mesh and each in other.materials[slot : slot + 1] for other in bpy.data.meshes)


def _copy_of(original: Material) -> Material:
    copy = original.copy()
    copy.use_fake_user = False
    copy.pop(STAND_IN, None)
    return copy


def _coloured(mesh: Mesh, slot: int, name: str, values: Values) -> Material:
    original, present = material(name), mesh.materials[slot]
    own = {setting: value for setting, value in values.items() if setting in original.get(READS, "").split()}
    if not own:
        return original
    words = " ".join(map(str, own.values()))
    tag = f"{material_tag(name)}{COPY_MARK}{' '.join(own)} {words}"
    found = library.find(bpy.data.materials, tag)
    if found is None:
        # While a colour is dragged, one material serves for every step.
        is_spare = is_coloured(present) and set(present[OWN]) <= set(own) and not _is_shared(present, mesh, slot)
        found = present if is_spare and library.is_local(present) else _copy_of(original)
        give_own_values(found, own)
        found[library.TAG], found.name = tag, f"{original.name} {words}"
    return found


def drop_unused_colours() -> None:
    if unused := [each for each in bpy.data.materials if not each.users and is_coloured(each)]:
        bpy.data.batch_remove(unused)


def colour_slots(mesh: Mesh, values: Values) -> None:
    """A material of the user's stays where it is."""
    if not values and not any(map(is_coloured, mesh.materials)):
        return
    for role, slot in zip(Role, role_slots(mesh), strict=True):
        if library.tag_of(mesh.materials[slot]):
            wanted = _coloured(mesh, slot, role.name.lower(), values)
            if mesh.materials[slot] != wanted:
                mesh.materials[slot] = wanted
    drop_unused_colours()
