"""The user's own objects and collections, in the place of kit parts and of the landscape's far plants."""

from collections.abc import Iterator

import bpy
from bpy.types import ID, Collection, Object, Scene

from ...errors import InputError
from ...kit.catalogue import PARTS
from ...landscape.plant_models import PLANTS
from ..common import compat, library
from ..meshes.kit import ensure_kit, find_kit
from ..meshes.own_kits import refill_own_kits
from ..meshes.skins import NURSERY_TAG, ensure_nursery
from ..nodes import replacement

FAR = "far_"  # before the name of a plant of the landscape
SOLID_TYPES = ("MESH", "CURVE", "SURFACE", "FONT", "CURVES", "POINTCLOUD")


def part_names() -> list[str]:
    return [*PARTS, *(FAR + name for name in PLANTS)]


def _members(source: ID) -> Iterator[Object]:
    for obj in source.all_objects if isinstance(source, Collection) else (source,):
        yield obj
        if obj.instance_type == "COLLECTION" and obj.instance_collection is not None:
            yield from _members(obj.instance_collection)


def _check(source: ID) -> None:
    members = list(_members(source))
    if ours := [obj.name for obj in members if library.tag_of(obj) or library.our_modifier(obj)]:
        raise InputError(f"{ours[0]!r} is made by Huizhou, so it cannot be a part; use Make Plain Mesh on it first")
    if not any(obj.type in SOLID_TYPES for obj in members):
        raise InputError(f"{source.name!r} has nothing to show")


def can_be_part(source: ID) -> bool:
    try:
        _check(source)
    except InputError:
        return False
    return True


def replace_part(scene: Scene, name: str, source: ID, fit: str) -> None:
    """`fit` is size, box or none."""
    _check(source)
    if isinstance(source, Object) and source.type == "EMPTY":
        source = source.instance_collection
    unit = library.units_per_metre(scene)
    holder = ensure_kit() if name in PARTS else ensure_nursery(unit)
    holder.use_fake_user = True  # the choice stays, though nothing may show it yet
    part = library.find(holder.objects, name.removeprefix(FAR))
    modifier = library.ensure_modifier(part, replacement.replacement_group())
    compat.set_block_input(modifier, replacement.OBJECT, source if isinstance(source, Object) else None)
    compat.set_block_input(modifier, replacement.COLLECTION, None if isinstance(source, Object) else source)
    settings = {replacement.FIT: fit != "none", replacement.STRETCH: fit == "box", replacement.SCALE: 1 / unit}
    for setting, value in settings.items():
        compat.set_input(modifier, setting, value)
    refill_own_kits()


def _replaced() -> dict[str, Object]:
    holders = (("", find_kit()), (FAR, library.find(bpy.data.collections, NURSERY_TAG)))
    parts = ((prefix, obj) for prefix, holder in holders if holder for obj in holder.objects)
    return {prefix + library.tag_of(obj): obj for prefix, obj in parts if library.our_modifier(obj)}


def replacements() -> dict[str, ID]:
    """By the names of the parts. One that was deleted from the file shows as ours again, and is left out."""
    inputs = (replacement.OBJECT, replacement.COLLECTION)
    found = ((name, library.our_modifier(obj)) for name, obj in _replaced().items())
    return {name: own for name, modifier in found for each in inputs if (own := compat.get_input(modifier, each))}


def names_in_use() -> list[str]:
    return sorted({source.name for source in replacements().values()})


def restore_part(name: str) -> None:
    if (part := _replaced().get(name)) is None:
        raise InputError(f"the part {name!r} has not been replaced")
    part.modifiers.remove(library.our_modifier(part))
    refill_own_kits()
