"""Append, Paste and Make Local bring a kit, node groups and materials with each building. Keep one of each."""

from collections import Counter

import bpy
import numpy as np
from bpy.types import ID, Collection, Material, Node, NodeTree

from ..common import library
from ..meshes.kit import KIT_TAG, ensure_kit
from ..meshes.own_kits import own_kits, refill_own_kits
from ..nodes.building import building_group

DIGITS = 4
# What differs between the same thing made in two versions of Blender.
SET_BY_UPDATES = ("Subsurface Scale", "Filter Width")
ADDED_BY_UPDATES = ("INPUT_ATTRIBUTE", "SWITCH")
_known: set[tuple[int, bool]] = set()


def _shared() -> list[ID]:
    kits = (kit for kit in bpy.data.collections if library.tag_of(kit).startswith(KIT_TAG))
    others = (*bpy.data.materials, *bpy.data.worlds, *bpy.data.node_groups)
    return [*(block for block in others if library.TAG in block), *kits]


def _key(block: ID) -> tuple[int, bool]:
    return block.session_uid, library.is_local(block)


def take_stock() -> None:
    _known.clear()
    _known.update(map(_key, _shared()))


def _settings(node: Node) -> list[tuple[str, tuple[float, ...]]]:
    """The numbers and colours that are typed into it, each under the kind of node and socket."""
    free = (each for each in node.inputs if each.enabled and not each.is_linked and each.name not in SET_BY_UPDATES)
    return [
        (f"{node.type} {each.identifier}", tuple(np.round(np.ravel(each.default_value), DIGITS).tolist()))
        for each in free
        if each.type in ("VALUE", "RGBA", "VECTOR")
    ]


def _nodes(tree: NodeTree | None) -> list[Node]:
    """But for those that we add or set ourselves."""
    return sorted((node for node in tree.nodes if library.TAG not in node), key=lambda n: n.bl_idname) if tree else []


def _is_alike(first: ID, second: ID) -> bool:
    """Unless the user has changed one of them."""
    if isinstance(first, Collection):
        return True
    if isinstance(first, NodeTree):
        kinds = [[n.bl_idname for n in _nodes(tree) if n.type not in ADDED_BY_UPDATES] for tree in (first, second)]
        return kinds[0] == kinds[1]
    ours, theirs = _nodes(first.node_tree), _nodes(second.node_tree)
    if [node.bl_idname for node in ours] != [node.bl_idname for node in theirs]:
        return False
    settings = [Counter(each for node in nodes for each in _settings(node)) for nodes in (ours, theirs)]
    shared = {name for name, _ in settings[0]} & {name for name, _ in settings[1]}
    return all(name not in shared for name, _ in (settings[0] - settings[1]) + (settings[1] - settings[0]))


def _merge(double: ID, kept: ID) -> list[ID]:
    """Returns what is left over."""
    double.user_remap(kept)
    if not isinstance(double, Collection):
        return [double]
    parts = [obj for obj in double.objects if library.tag_of(obj) and obj.library is None]
    return [double, *parts, *(obj.data for obj in parts if obj.data.users == 1)]


def _put_away(kits: list[Collection]) -> None:
    """Blender stands in the scene whatever it brings that is in none."""
    parts = {obj for kit in kits for obj in kit.objects}
    for holder in (*(scene.collection for scene in bpy.data.scenes), *bpy.data.collections):
        if holder not in kits and not library.tag_of(holder).startswith(KIT_TAG) and library.is_local(holder):
            for kit in set(kits).intersection(holder.children):
                holder.children.unlink(kit)
            for obj in parts.intersection(holder.objects):
                holder.objects.unlink(obj)


def _merge_all(old: list[ID], new: list[ID]) -> None:
    _put_away([*(block for block in new if isinstance(block, Collection)), *own_kits()])
    kept, spare = list(old), []
    for block in new:
        twins = (each for each in kept if each.id_type == block.id_type and each[library.TAG] == block[library.TAG])
        twin = next((each for each in twins if _is_alike(each, block)), None)
        if twin is None:
            kept.append(block)
        else:
            spare += _merge(block, twin)
    has_spare_kit = any(isinstance(block, Collection) for block in spare)
    bpy.data.batch_remove(spare)
    if has_spare_kit:
        ensure_kit()
        building_group()
        refill_own_kits()


def settle() -> bool:
    """Whether anything has arrived. A lone material or node group is the user's own copy, and stays."""
    blocks = _shared()
    if _known == set(map(_key, blocks)):
        return False
    new = [block for block in blocks if _key(block) not in _known]
    kinds = {kind for kind in (Collection, NodeTree, Material) for block in new if isinstance(block, kind)}
    has_arrived = Collection in kinds or len(kinds) > 1
    if has_arrived:
        old = [block for block in blocks if _key(block) in _known]
        _merge_all(*([block for block in each if library.is_local(block)] for each in (old, new)))
    take_stock()
    return has_arrived
