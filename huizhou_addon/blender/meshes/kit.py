"""The kit in Blender: a collection that no scene shows, and that the building modifier instances."""

import bpy
from bpy.types import Collection

from ...kit.catalogue import KIT_VERSION, PARTS, part_mesh
from ..common import library
from ..materials.catalogue import role_slots
from .arrays import write_mesh

KIT_TAG = "kit "
PART_NUMBERS = {name: number for number, name in enumerate(PARTS, 1)}


def _prefix(name: str) -> str:
    """Geometry Nodes lists a collection by name, so the names carry the order."""
    return f"Huizhou Kit {PART_NUMBERS[name]:03} "


def ensure_kit() -> Collection:
    """Also mends a kit whose parts were renamed or deleted."""
    kit = library.ensure(
        bpy.data.collections, f"{KIT_TAG}{KIT_VERSION}", lambda: bpy.data.collections.new("Huizhou Kit")
    )
    present = {library.tag_of(obj): obj for obj in kit.objects}
    for name in PARTS:
        obj = present.get(name)
        if obj is None:
            obj = bpy.data.objects.new(_prefix(name) + name, bpy.data.meshes.new(f"Huizhou {name}"))
            obj[library.TAG] = name
            write_mesh(obj.data, part_mesh(name), part_mesh(name).vertices)
            kit.objects.link(obj)
        elif not obj.name.startswith(_prefix(name)):
            obj.name = _prefix(name) + name
    return kit


def mend_kit_materials() -> None:
    """After materials were deleted. A part's slots are in the order of the roles."""
    for obj in ensure_kit().objects:
        if library.tag_of(obj) in PARTS and any(slot is None for slot in obj.data.materials):
            role_slots(obj.data)
