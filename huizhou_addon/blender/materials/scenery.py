"""Water and ground."""

from ...kit import palette
from ..common import attributes
from ..common.node_tree import Wire
from .surface import Surface

HAZE_DISTANCE_M = 2600.0


def water(s: Surface) -> Wire:
    ripples = s.noise(s.world, (0.9, 0.5, 1.0), detail=1)
    murk = s.shade(palette.WATER, 0.5 + s.noise(s.world, 6.0) * 0.4)
    return s.principled(murk, 0.02, 1.0, Normal=s.bump(ripples, 0.004))


def ground(s: Surface) -> Wire:
    """Cobbles among the houses, fields round them, and wooded hills that fade into the air."""
    at = s.world
    blotches = s.noise(at, 2.2, detail=5, roughness=0.72)
    cobbles = s.node("ShaderNodeTexVoronoi", at, Scale=6.5, voronoi_dimensions="2D")
    paved = s.shade(s.mix(s.separate(cobbles["Color"])[0], palette.EARTH, "85847D"), 0.2 + blotches * 1.0)
    paved = s.mix(cobbles.ramp(0.36, 0.62) * 0.6, paved, s.mix(blotches.ramp(0.4, 0.6), "3A382E", "3E4A2A"))

    # Terraces follow the land, so their banks bend.
    bends = s.vector("MULTIPLY_ADD", s.noise(at, 130.0, detail=1)["Color"], (70.0, 70.0, 0.0), at)
    crop, banks = s.courses(bends, 41.0, 13.0, 0.45)
    tufts = s.noise(at, 0.3, detail=3, roughness=0.8)
    fields = s.mix(
        crop.ramp(0.55, 1.0) * 0.6, s.mix(s.noise(at, 45.0).ramp(0.35, 0.65), palette.FIELD, "434F2E"), "75713F"
    )
    fields = s.mix(banks * 0.6, fields, "353B25")
    fields = s.shade(s.mix((blotches + (tufts - 0.5) * 0.6).ramp(0.52, 0.7) * 0.7, fields, "655C46"), 0.2 + tufts * 1.3)
    height = s.separate(s.local)[2]
    woods = s.shade(palette.FOREST, s.noise(at, 14.0, detail=4, roughness=0.8).ramp(0.25, 0.8) * 1.5 + 0.15)
    country = s.mix(height.ramp(0.3, 3.0), fields, woods)

    trodden = (s.separate(s.attribute(attributes.TRODDEN))[0] + (blotches - 0.5) * 0.9).ramp(0.42, 0.58)
    relief = s.bump(cobbles * trodden * -1.0, 0.015)
    surface = s.principled(s.mix(trodden, country, paved), 0.9, 0.1, Normal=relief)
    distance = s.node("ShaderNodeCameraData")["View Distance"] * s.metres_per_unit
    haze = (1.0 - s.math("EXPONENT", s.math("MAXIMUM", distance - 150.0, 0.0) / -HAZE_DISTANCE_M)) * s.node(
        "ShaderNodeLightPath"
    )["Is Camera Ray"]
    # The sky says how bright the air is, so that hills darken with it. With none of ours, it is day.
    dimming = s.node("ShaderNodeAttribute", attribute_name=attributes.DIMMING, attribute_type="VIEW_LAYER")["Fac"]
    air = s.node("ShaderNodeEmission", palette.HAZE, (1.0 - dimming) * 0.6)
    return s.node("ShaderNodeMixShader", haze, surface, air)
