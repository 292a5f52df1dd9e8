"""One small adapter for each difference between Blender 4.2 and 5.3."""

from typing import Any

import bpy
from bpy.types import Material, NodesModifier, NodeTree, Scene, World


def modifier_input(modifier: NodesModifier, name: str) -> tuple[Any, str]:
    """The owner and path of a Geometry Nodes input, for `layout.prop` and `keyframe_insert`."""
    items = modifier.node_group.interface.items_tree
    identifier = next(item.identifier for item in items if item.name == name and getattr(item, "in_out", "") == "INPUT")
    if hasattr(modifier, "properties"):
        return getattr(modifier.properties.inputs, identifier), "value"
    return modifier, f'["{identifier}"]'


def get_input(modifier: NodesModifier, name: str) -> Any:
    owner, path = modifier_input(modifier, name)
    return owner.path_resolve(path)


def set_input(modifier: NodesModifier, name: str, value: float) -> None:
    owner, path = modifier_input(modifier, name)
    if path == "value":
        owner.value = value
    else:
        owner[path[2:-2]] = type(owner[path[2:-2]])(value)
    modifier.id_data.update_tag()


def set_block_input(modifier: NodesModifier, name: str, block: bpy.types.ID) -> None:
    owner, path = modifier_input(modifier, name)
    if path == "value":
        owner.value = block
    else:
        owner[path[2:-2]] = block
    modifier.id_data.update_tag()


def shader_tree(owner: Material | World) -> NodeTree:
    """The node tree of a material or a world."""
    if bpy.app.version < (5, 0):
        owner.use_nodes = True
    return owner.node_tree


def has_cycles() -> bool:
    """Cycles is an add-on, and its settings go with it."""
    return "cycles" in bpy.types.Scene.bl_rna.properties


def annotation_of(scene: Scene) -> Any:
    return scene.annotation if hasattr(scene, "annotation") else scene.grease_pencil
