"""Earth and the far plants. Their colours come with their meshes; these add grain, snow, and the air."""

from collections.abc import Callable

import bpy
from bpy.types import ID, Material

from ...kit import palette
from ..common import compat, library
from ..common.attributes import DIMMING, WINTER
from ..common.node_tree import Wire, srgb
from .surface import Surface

COLOUR = "huizhou_colour"  # point: as a Skin has it
TINT = "huizhou_tint"  # point: of the plant that stands here
MIST = "huizhou_mist"  # a property of the scene: how much lies in the valley, and 1 is usual
SNOW = "E4E8EE"
CLEAR_M = 90.0  # the houses, which take no haze, are about this near
HAZE_M, MIST_M = 3400.0, 2600.0  # over which each hides about two thirds
MIST_HEIGHT = 0.035  # as a share of the distance, so that it lies at the foot of every ridge
MIST_COLOUR = "DCE4EA"
AIR_BRIGHTNESS = 0.8
COBBLES_PER_M = 6.0


def _in_air(s: Surface, surface: Wire, unit: float) -> Wire:
    distance = s.math("MAXIMUM", s.node("ShaderNodeCameraData")["View Distance"] / unit - CLEAR_M, 0.0)
    at = s.vector("DIVIDE", s.node("ShaderNodeNewGeometry")["Position"], (unit, unit, unit))
    depth = s.math("MAXIMUM", s.separate(at)[2], 0.0) / (distance * MIST_HEIGHT + 12.0)
    banks = s.noise(at, (700.0, 700.0, 160.0), detail=1).ramp(0.35, 0.7) * 1.7 + 0.15
    mist = distance / MIST_M * s.math("EXPONENT", depth * -1.0) * banks * s.of_scene(MIST) * distance.ramp(0.0, 500.0)
    thickness = distance / HAZE_M + mist
    colour = s.mix(mist / (thickness + 1e-6), palette.HAZE, MIST_COLOUR)
    # The sky says how bright the air is, so that hills darken with it.
    air = s.node("ShaderNodeEmission", colour, (1.0 - s.of_scene(DIMMING)) * AIR_BRIGHTNESS)
    return s.node("ShaderNodeMixShader", 1.0 - s.math("EXPONENT", thickness * -1.0), surface, air)


def _snowed(s: Surface, colour: Wire, patches: Wire | float, least: float) -> Wire:
    up = s.separate(s.node("ShaderNodeNewGeometry")["Normal"])[2]
    return s.mix((up + patches).ramp(least, least + 0.14) * s.of_scene(WINTER), colour, SNOW)


def _seen_or_bounced(s: Surface, seen: Wire, bounced: Wire, unit: float) -> Wire:
    is_bounce = s.node("ShaderNodeLightPath")["Is Diffuse Ray"]
    return s.node("ShaderNodeMixShader", is_bounce, _in_air(s, seen, unit), s.node("ShaderNodeBsdfDiffuse", bounced))


def _earth(s: Surface, unit: float) -> Wire:
    """Its object is built in metres."""
    own, at = s.node("ShaderNodeAttribute", attribute_name=COLOUR), s.node("ShaderNodeTexCoord")["Object"]
    flat = {"noise_dimensions": "2D", "Roughness": 0.72}
    patches = s.node("ShaderNodeTexNoise", at, Scale=0.12, Detail=2.0, **flat)
    # Height shifts the grain, or it would run down a terrace's wall in stripes.
    tufts = s.node(
        "ShaderNodeTexNoise",
        s.vector("MULTIPLY_ADD", s.separate(at)[2], (0.83, 0.61, 0.0), at),
        Scale=2.6,
        Detail=1.0,
        **flat,
    )
    yellowed = s.mix(patches.ramp(0.5, 0.75) * 0.6, own["Color"], s.shade(own["Color"], (1.5, 1.15, 0.95, 1.0)))
    grown = s.shade(yellowed, tufts.ramp(0.25, 0.75) * 0.7 + patches * 0.9 + 0.2)
    cobbles = s.node("ShaderNodeTexVoronoi", at, Scale=COBBLES_PER_M, voronoi_dimensions="2D")
    stones = s.shade(own["Color"], s.separate(cobbles["Color"])[0] * 0.6 + patches * 0.8 + 0.45)
    stones = s.mix(cobbles.ramp(0.38, 0.62) * 0.7, stones, s.mix(patches.ramp(0.4, 0.6), palette.JOINT, palette.MOSS))
    bare = s.node("ShaderNodeBsdfDiffuse", _snowed(s, grown, tufts * 0.5 + patches * 0.5, 1.26))
    paved = s.node("ShaderNodeBsdfDiffuse", _snowed(s, stones, patches - cobbles * 0.2, 1.33))
    is_paved = s.math("GREATER_THAN", own["Alpha"] + (tufts - 0.5) * 0.9, 0.5)
    return _seen_or_bounced(
        s, s.node("ShaderNodeMixShader", is_paved, bare, paved), _snowed(s, own["Color"], 0.0, 0.7), unit
    )


def _plants(s: Surface, unit: float) -> Wire:
    own = s.node("ShaderNodeAttribute", attribute_name=COLOUR)
    tint = s.node("ShaderNodeAttribute", attribute_name=TINT, attribute_type="INSTANCER")["Vector"]
    # Shades are stored at half their value, since a colour stops at 1.
    leaves = s.shade(s.shade(own["Color"], tint), (2.0, 2.0, 2.0, 1.0))
    colour = _snowed(s, s.mix(own["Alpha"], own["Color"], leaves), 0.0, 0.8)
    # Leaves pass some light on, which keeps the shaded side of a crown green.
    lit = s.node(
        "ShaderNodeAddShader",
        s.node("ShaderNodeBsdfDiffuse", colour),
        s.node("ShaderNodeBsdfTranslucent", s.shade(leaves, own["Alpha"] * 0.35)),
    )
    return _seen_or_bounced(s, lit, colour, unit)


def _material(name: str, recipe: Callable[[Surface, float], Wire], solid_colour: str, unit: float) -> Material:
    def make() -> ID:
        made = bpy.data.materials.new(f"Huizhou {name}")
        made.diffuse_color, made.roughness = srgb(solid_colour), 1.0
        if compat.has_cycles():
            made.cycles.emission_sampling = "NONE"  # haze glows, but is no lamp
        surface = Surface(compat.shader_tree(made))
        surface.node("ShaderNodeOutputMaterial", recipe(surface, unit))
        surface.arrange()
        return made

    return library.ensure(bpy.data.materials, f"material {name.lower()} {unit:g} 1", make)


def land_material(unit: float) -> Material:
    return _material("Land", _earth, "76805A", unit)


def fields_material(unit: float) -> Material:
    return _material("Fields", _earth, "8DA256", unit)


def woods_material(unit: float) -> Material:
    return _material("Woods", _plants, "4F6B3E", unit)
