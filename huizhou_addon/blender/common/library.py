"""Our shared data-blocks. They are found by a tag, since users rename them and translations do too."""

from collections.abc import Callable, Iterable

import bpy
from bpy.types import ID, Collection, NodesModifier, NodeTree, Object, Scene

TAG = "huizhou"


def tag_of(block: ID) -> str:
    return "" if block is None else str(block.get(TAG, ""))


def is_local(block: ID) -> bool:
    return block.library is None and block.override_library is None


def is_linked(obj: Object) -> bool:
    """From another file, with or without a library override. We change no such object."""
    return not is_local(obj) or (obj.data is not None and not is_local(obj.data))


def find(blocks: Iterable[ID], tag: str) -> ID:
    return next((block for block in blocks if block.get(TAG) == tag and is_local(block)), None)


def ensure(blocks: Iterable[ID], tag: str, make: Callable[[], ID]) -> ID:
    block = find(blocks, tag)
    if block is None:
        block = make()
        block[TAG] = tag
    return block


def scene_collection(scene: Scene, name: str) -> Collection:
    """The collection in which new houses, roads or scenery go."""
    collection = find(scene.collection.children_recursive, name)
    if collection is None:
        collection = bpy.data.collections.new(name)
        collection[TAG] = name
        scene.collection.children.link(collection)
    return collection


def remove_objects(objects: list[Object]) -> None:
    """With their meshes or curves, unless another object uses those too."""
    bpy.data.batch_remove([*objects, *(obj.data for obj in objects if obj.data.users == 1)])


def our_modifier(obj: Object) -> NodesModifier:
    return next((m for m in obj.modifiers if m.type == "NODES" and tag_of(m.node_group)), None)


def ensure_modifier(obj: Object, group: NodeTree) -> NodesModifier:
    """Ours goes first, so that the user's modifiers work on the finished thing."""
    modifier = our_modifier(obj)
    if modifier is None:
        # A deleted node group leaves its modifier empty.
        modifier = next((m for m in obj.modifiers if m.type == "NODES" and m.node_group is None), None)
        modifier = modifier or obj.modifiers.new("Huizhou", "NODES")
        obj.modifiers.move(obj.modifiers.find(modifier.name), 0)
    if tag_of(modifier.node_group) != tag_of(group):
        modifier.node_group = group
    return modifier


def units_per_metre(scene: Scene) -> float:
    settings = scene.unit_settings
    return 1.0 if settings.system == "NONE" else float(f"{1 / settings.scale_length:.6g}")
