"""Each material, made on first use."""

from collections.abc import Callable, Iterable

import bpy
from bpy.types import ID, Material, Mesh, World

from ...geometry.assembly import Role
from ...kit import palette, pigments
from ..common import attributes, compat, library
from ..common.node_tree import Wire, srgb
from . import fabric, finishes, lanes, lime, modern, plants, props, scenery, skies
from .previews import vary_tiles
from .surface import ShaderTree, Surface

# How each is made, and its colour in the solid viewport.
RECIPES: dict[str, tuple[Callable[[Surface], Wire], str]] = {
    "lime": (lime.lime, palette.LIME),
    "plaster": (lime.plaster, palette.LIME),
    "tile": (finishes.tile, palette.MEAN_TILE),
    "brick": (fabric.brick, palette.BRICK),
    "stone": (fabric.stone, palette.GRANITE),
    "bluestone": (fabric.bluestone, palette.BLUESTONE),
    "paving": (fabric.paving, palette.GRANITE),
    "timber": (fabric.timber, palette.TIMBER),
    "door": (fabric.door, palette.DOOR),
    "shop": (fabric.shop, palette.SHOP_RED),
    "ink": (fabric.ink, palette.INK),
    "metal": (fabric.metal, palette.BRASS),
    "lantern": (props.lantern, palette.LANTERN),
    "ware": (props.ware, palette.WICKER),
    "carved": (finishes.carved, palette.BRICK),
    "lacquer": (finishes.lacquer, palette.VERMILION),
    "painted": (finishes.painted, palette.AZURITE),
    "glass": (modern.glass, palette.GLASS),
    "stucco": (modern.stucco, palette.STUCCO),
    "trim": (modern.trim, palette.TRIM),
    "foliage": (plants.foliage, palette.FIELD),
    "bark": (plants.bark, palette.BLEACHED_TIMBER),
    "flagstone": (lanes.flagstone, palette.GRANITE),
    "road": (lanes.road, palette.GRANITE),
    "water": (scenery.water, "4F8094"),
    "ground": (scenery.ground, "6F7556"),
}
# Scattered light cannot show a stain, so it meets the mean colour, and renders are faster.
BOUNCE_COLOURS = {
    "lime": palette.MEAN_LIME,
    "plaster": palette.MEAN_LIME,
    "tile": palette.MEAN_TILE,
    "brick": pigments.MEAN_BRICK,
    "stone": palette.MEAN_STONE,
    "bluestone": palette.BLUESTONE,
    "timber": pigments.MEAN_TIMBER,
    "shop": pigments.MEAN_SHOP,
    "door": palette.DOOR,
    "ink": palette.SOOT,
    "paving": palette.MEAN_STONE,
    "road": palette.MEAN_STONE,
    "flagstone": palette.MEAN_STONE,
    "ground": "6B6A56",
}
STAND_IN = "huizhou_stand_in"  # on one of ours: the user's material that takes its place all through the file
COPY_MARK = " with "  # in the tag of a copy that has a house's own colours, before those
_MATERIAL_SAMPLING: dict[str, object] = {"emission_sampling": "NONE"}  # haze glows, but is no lamp
_WORLD_SAMPLING: dict[str, object] = {"sampling_method": "NONE"}  # its light is even, so every sample can go to the sun


def material_tag(name: str) -> str:
    return f"material {name.lower()} 1"


def tune(block: Material | World) -> None:
    """Cycles' own settings, where no one has chosen any."""
    if compat.has_cycles():
        for name, value in (_WORLD_SAMPLING if isinstance(block, World) else _MATERIAL_SAMPLING).items():
            if not block.cycles.is_property_set(name):
                setattr(block.cycles, name, value)


def tune_for_cycles() -> None:
    """For what was made while its add-on was off."""
    for block in (*bpy.data.materials, *bpy.data.worlds):
        if library.tag_of(block) and library.is_local(block):
            tune(block)


def material(name: str) -> Material:
    def make() -> ID:
        recipe, colour = RECIPES[name]
        made = bpy.data.materials.new(f"Huizhou {name.title()}")
        made.diffuse_color, made.roughness = srgb(colour), 0.9
        tune(made)
        surface = Surface(compat.shader_tree(made))
        shader = recipe(surface)
        if name in BOUNCE_COLOURS:
            plain = surface.node("ShaderNodeBsdfDiffuse", BOUNCE_COLOURS[name])
            is_scattered = surface.math("GREATER_THAN", surface.node("ShaderNodeLightPath")["Diffuse Depth"], 0.5)
            shader = surface.either(is_scattered, shader, plain)
        surface.node("ShaderNodeOutputMaterial", shader)
        surface.arrange()
        surface.sign(made, colour)
        if name == "tile":
            vary_tiles(made)
        return made

    return library.ensure(bpy.data.materials, material_tag(name), make)


def role_material(name: str) -> Material:
    """Ours, unless the user has chosen another for the whole village."""
    ours = material(name)
    return ours.get(STAND_IN) or ours


def role_tags(slots: Iterable[Material | None]) -> list[str]:
    """A copy in a house's own colours counts as the material that it was copied from."""
    return [library.tag_of(slot).partition(COPY_MARK)[0] for slot in slots]


def role_slots(mesh: Mesh) -> list[int]:
    """The slot for each Role. A material that the user put in a role's place stays there."""
    tags, slots = role_tags(mesh.materials), list[int]()
    for role in Role:
        tag = material_tag(role.name)
        if tag in tags:
            slots.append(tags.index(tag))
        elif role < len(tags) and not tags[role]:
            if mesh.materials[role] is None:
                mesh.materials[role] = role_material(role.name.lower())
            slots.append(role)
        else:
            wanted = role_material(role.name.lower())
            # Where the user has reordered the slots, the village's own material may lie in another.
            is_there = role < len(tags) and wanted in mesh.materials[:]
            slots.append(mesh.materials[:].index(wanted) if is_there else len(mesh.materials))
            if not is_there:
                mesh.materials.append(wanted)
    return slots


def mist_material(unit: float) -> Material:
    def make() -> ID:
        made = bpy.data.materials.new("Huizhou Mist")
        tree = ShaderTree(compat.shader_tree(made))
        tree.node("ShaderNodeOutputMaterial", Volume=skies.mist(tree, unit))
        tree.arrange()
        return made

    return library.ensure(bpy.data.materials, material_tag(f"clearing mist {unit:g}"), make)


def sky_world(light: str) -> World:
    def make() -> ID:
        world = bpy.data.worlds.new(f"Huizhou {light.title()}")
        tree = ShaderTree(compat.shader_tree(world))
        tree.node("ShaderNodeOutputWorld", skies.SKIES[light](tree))
        tree.arrange()
        world[attributes.DIMMING] = skies.DIMMING.get(light, 0.0)
        tune(world)
        return world

    return library.ensure(bpy.data.worlds, f"sky {light} 2", make)
