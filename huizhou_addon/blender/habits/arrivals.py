"""Append, Paste and Make Local bring a kit, node groups and materials with each building. Keep one of each."""

from collections import Counter
from typing import Any

import bpy
from bpy.types import ID, Collection, Material, Node, NodeTree

from ..common import library
from ..meshes.kit import KIT_TAG, ensure_kit
from ..nodes.building import building_group

DIGITS = 4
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


def _settings(node: Node) -> dict[str, Any]:
    values = {each.identifier: getattr(each, "default_value", None) for each in node.inputs if not each.is_linked}
    return {
        name: [round(number, DIGITS) for number in ([value] if isinstance(value, int | float) else value)]
        for name, value in values.items()
        if value is not None and not isinstance(value, str | ID)
    }


def _is_alike(first: ID, second: ID) -> bool:
    """But for the nodes that we set ourselves, and the sockets that one version of Blender has and another lacks."""
    if isinstance(first, Collection):
        return True
    trees = [block if isinstance(block, NodeTree) else block.node_tree for block in (first, second)]
    ours, theirs = ([n for n in tree.nodes if library.TAG not in n] if tree else [] for tree in trees)
    if isinstance(first, NodeTree):  # Blender adds nodes to a group from an older version, but no frame or input
        names = [Counter(item.name for item in tree.interface.items_tree) for tree in trees]
        return names[0] == names[1] and (len(ours) == len(theirs) or _is_from_another_version(second))
    if [node.bl_idname for node in ours] != [node.bl_idname for node in theirs]:
        ours, theirs = (sorted(nodes, key=lambda node: (node.bl_idname, node.name)) for nodes in (ours, theirs))
        if [node.bl_idname for node in ours] != [node.bl_idname for node in theirs]:
            return False
    pairs = ((_settings(a), _settings(b)) for a, b in zip(ours, theirs, strict=True))
    return all(a[name] == b[name] for a, b in pairs for name in a.keys() & b.keys())


def _is_from_another_version(block: ID) -> bool:
    return False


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
        if holder not in kits and library.is_local(holder):
            for kit in set(kits).intersection(holder.children):
                holder.children.unlink(kit)
            for obj in parts.intersection(holder.objects):
                holder.objects.unlink(obj)


def _merge_all(old: list[ID], new: list[ID]) -> None:
    _put_away([block for block in new if isinstance(block, Collection)])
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
