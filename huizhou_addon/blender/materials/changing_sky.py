"""A sky that can turn from one light to another. How much it has of each is a property of its world."""

from functools import reduce

import bpy
from bpy.types import ID, World

from ..common import attributes, compat, library
from . import skies
from .catalogue import tune
from .surface import ShaderTree

TAG = "sky changing 2"


def share_name(light: str) -> str:
    return f"huizhou_sky_{light}"


def shares_of(light: str) -> dict[str, float]:
    """The world's properties under one light alone."""
    shares = {share_name(name): float(name == light) for name in skies.SKIES}
    return shares | {attributes.DIMMING: skies.DIMMING.get(light, 0.0), skies.CLEARING: float(light != "mist")}


def is_changing(world: World) -> bool:
    return library.tag_of(world) == TAG


def show_light(world: World, light: str) -> None:
    for name, share in shares_of(light).items():
        world[name] = share
    world.update_tag()


def changing_world(light: str) -> World:
    """A new one for each scene, under this light. Cycles leaves out a sky that has no share."""
    world: ID = bpy.data.worlds.new("Huizhou Changing Sky")
    tree = ShaderTree(compat.shader_tree(world))
    parts = []
    for name, sky in skies.SKIES.items():
        share = tree.node("ShaderNodeAttribute", attribute_name=share_name(name), attribute_type="VIEW_LAYER")
        parts.append(tree.node("ShaderNodeMixShader", share["Fac"], None, sky(tree)))
    tree.node("ShaderNodeOutputWorld", reduce(lambda *pair: tree.node("ShaderNodeAddShader", *pair), parts))
    tree.arrange()
    tune(world)
    world[library.TAG] = TAG
    show_light(world, light)
    return world
