"""The kit in Blender: a collection that no scene shows, and that the building modifier instances."""

import bpy
from bpy.types import Collection, Material, Mesh

from ...kit.catalogue import KIT_VERSION, PARTS, part_mesh
from ..common import library
from ..materials.catalogue import role_slots
from .arrays import write_mesh

KIT_TAG = "kit "
EDITION, TODAYS_EDITION = "huizhou_edition", 2  # on the kit. The first release's has none
PART_NUMBERS = {name: number for number, name in enumerate(PARTS, 1)}


def _prefix(name: str) -> str:
    """Geometry Nodes lists a collection by name, so the names carry the order."""
    return f"Huizhou Kit {PART_NUMBERS[name]:03} "


def _new_kit() -> Collection:
    kit = bpy.data.collections.new("Huizhou Kit")
    kit[EDITION] = TODAYS_EDITION
    return kit


def find_kit() -> Collection | None:
    return library.find(bpy.data.collections, f"{KIT_TAG}{KIT_VERSION}")


def kit_materials() -> list[Material]:
    """In the order of the roles."""
    kit = find_kit()
    part = next((obj for obj in kit.objects if library.tag_of(obj) in PARTS), None) if kit else None
    return [] if part is None else list(part.data.materials)


def ensure_kit() -> Collection:
    """Also mends a kit whose parts were renamed or deleted."""
    kit = library.ensure(bpy.data.collections, f"{KIT_TAG}{KIT_VERSION}", _new_kit)
    present = {library.tag_of(obj): obj for obj in kit.objects}
    last: Mesh | None = None
    for name in PARTS:
        obj = present.get(name)
        if obj is None:
            # A copy has its materials already, and looking them up takes longer than the rest.
            mesh = bpy.data.meshes.new(name) if last is None else last.copy()
            mesh.name, last = f"Huizhou {name}", mesh
            obj = bpy.data.objects.new(_prefix(name) + name, mesh)
            obj[library.TAG] = name
            write_mesh(obj.data, part_mesh(name), part_mesh(name).vertices)
            kit.objects.link(obj)
        elif not obj.name.startswith(_prefix(name)):
            obj.name = _prefix(name) + name
    return kit


def renew_kit() -> None:
    """Give each part today's shape. Its materials stay, and so does what the user has put in its place."""
    present = [obj for obj in find_kit().objects if library.tag_of(obj) in PARTS]  # type: ignore[union-attr]
    for obj in present:
        write_mesh(obj.data, part_mesh(library.tag_of(obj)), part_mesh(library.tag_of(obj)).vertices)
    ensure_kit()[EDITION] = TODAYS_EDITION


def mend_kit_materials() -> None:
    """After materials were deleted. A part's slots are in the order of the roles."""
    for obj in ensure_kit().objects:
        if library.tag_of(obj) in PARTS and any(slot is None for slot in obj.data.materials):
            role_slots(obj.data)
