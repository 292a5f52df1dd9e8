"""A building whose slots hold other materials than the kit's gets a kit of its own, so that its tiles take them too.

Such a kit shares the parts that those materials do not show on, and for the others has objects that share their meshes.
Buildings with the same materials share one.
"""

import bpy
import numpy as np
from bpy.types import Collection, Material, Mesh, Object

from ..common import library
from .arrays import column
from .kit import find_kit

OWN_KIT_TAG = "own kit"
MATERIALS = "huizhou_materials"  # on such a kit: its materials, by their slots in a part

Chosen = dict[int, Material]
_used: dict[tuple[int, int], frozenset[int]] = {}


def _used_slots(mesh: Mesh) -> frozenset[int]:
    key = mesh.session_uid, len(mesh.polygons)
    if key not in _used:
        _used[key] = frozenset(np.unique(column(mesh.polygons, "material_index", np.int32)).tolist())
    return _used[key]


def _shown_on(part: Object, chosen: Chosen) -> Chosen:
    """A part that the user has replaced has the materials of its replacement."""
    if part.type != "MESH" or library.our_modifier(part) is not None:
        return {}
    return {slot: each for slot, each in chosen.items() if slot in _used_slots(part.data)}


def own_kits() -> list[Collection]:
    return [kit for kit in bpy.data.collections if library.tag_of(kit) == OWN_KIT_TAG and library.is_local(kit)]


def _chosen_of(kit: Collection) -> Chosen:
    return {int(slot): each for slot, each in kit[MATERIALS].items() if each is not None}


def _copies_in(kit: Collection) -> list[Object]:
    return [obj for obj in kit.objects if library.tag_of(obj) == OWN_KIT_TAG]


def _fill(kit: Collection, shared: Collection) -> None:
    """A copy's name begins as its part's does, so the order is the same."""
    if copies := _copies_in(kit):
        bpy.data.batch_remove(copies)
    for obj in list(kit.objects):
        kit.objects.unlink(obj)
    chosen = _chosen_of(kit)
    for part in shared.objects:
        shown = _shown_on(part, chosen)
        obj = part.copy() if shown else part
        for slot, each in shown.items():
            obj.material_slots[slot].link = "OBJECT"
            obj.material_slots[slot].material, obj[library.TAG] = each, OWN_KIT_TAG
        kit.objects.link(obj)


def refill_own_kits() -> None:
    """After the shared kit has changed."""
    _used.clear()
    for kit in own_kits() if (shared := find_kit()) is not None else ():
        _fill(kit, shared)


def own_kit(shared: Collection, materials: Chosen) -> Collection | None:
    """None if no part shows any of them."""
    chosen = {slot: each for part in shared.objects if materials for slot, each in _shown_on(part, materials).items()}
    if not chosen:
        return None
    kit = next((kit for kit in own_kits() if _chosen_of(kit) == chosen), None)
    if kit is None:
        kit = bpy.data.collections.new("Huizhou Own Kit")
        kit[library.TAG], kit[MATERIALS] = OWN_KIT_TAG, {str(slot): each for slot, each in chosen.items()}
    if len(kit.objects) != len(shared.objects):
        _fill(kit, shared)
    return kit


def drop_unused_kits() -> None:
    if unused := [kit for kit in own_kits() if not kit.users]:
        bpy.data.batch_remove([*unused, *(obj for kit in unused for obj in _copies_in(kit))])
