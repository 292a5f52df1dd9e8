"""The sky of each light preset, and mist. The sun itself is a lamp."""

from bpy.types import World

from ...kit import palette
from ...town.presets import LIGHTS
from ..common import library
from ..common.node_tree import Wire
from .surface import ShaderTree

MIST_COLOUR = "DDE2E6"
MIST_DISTANCE_M = 520.0  # over which one layer hides about two thirds
DIMMING = {"dusk": 0.7}
CLEARING = "huizhou_clearing"  # a property of a changing world: 1 when its mist has lifted
TURN = "sky turn"  # the tag of the node that brings the sun's side of the sky round to the sun


def _heavens(s: ShaderTree) -> tuple[Wire, Wire, Wire]:
    """How far a direction is towards the sun, its height, and the thickness of the cloud there."""
    way = s.vector("NORMALIZE", s.node("ShaderNodeTexCoord")["Generated"])
    way = s.node("ShaderNodeVectorRotate", way, rotation_type="Z_AXIS", invert=True)
    way.node[library.TAG] = TURN
    x, y, up = s.separate(way)
    above = s.math("MAXIMUM", up, 0.0)
    ceiling = s.combine(x / (above + 0.3), y / (above + 0.3), above * 2.2)
    return x, above, s.noise(ceiling, 0.5, detail=7, roughness=0.56)


def turn_sky(world: World, sun_bearing: float) -> None:
    for node in world.node_tree.nodes if world.node_tree else ():
        if node.get(library.TAG) == TURN:
            node.inputs["Angle"].default_value = sun_bearing


def _seen_and_felt(s: ShaderTree, seen: Wire, felt: Wire) -> Wire:
    """The camera and the water see the clouds. All else is lit by an even sky, which adds no noise."""
    path = s.node("ShaderNodeLightPath")
    return s.node("ShaderNodeMixShader", s.math("MAXIMUM", path["Is Camera Ray"], path["Is Glossy Ray"]), felt, seen)


def _glow(s: ShaderTree, colour: Wire | str, strength: Wire | float) -> Wire:
    return s.node("ShaderNodeBackground", colour, strength)


def day(s: ShaderTree) -> Wire:
    """Humid air: pale at the horizon, and a soft blue only well above it."""
    _, above, cloud = _heavens(s)
    low = s.shade(palette.HAZE, (1.75, 1.6, 1.5, 1.0))
    blue = s.mix(above.ramp(-0.12, 0.3), low, s.mix(above.ramp(0.15, 0.8), "86BCFA", "5C9CEC"))
    white = s.shade(s.mix(cloud.ramp(0.58, 0.74), "FFFDF8", "B4BDCB"), (1.9, 1.9, 1.9, 1.0))
    seen = s.mix(cloud.ramp(0.48, 0.66) * above.ramp(0.0, 0.16) * 0.9, blue, white)
    # The light is less blue than the view, as a camera's white balance would have it.
    return _seen_and_felt(s, _glow(s, seen, 1.0), _glow(s, "F1F6FF", 1.09 * LIGHTS["day"].sky))


def overcast(s: ShaderTree) -> Wire:
    _, _, cloud = _heavens(s)
    seen = s.mix(cloud.ramp(0.35, 0.7), "F4F5F6", "D9DEE4")
    return _seen_and_felt(s, _glow(s, seen, 2.0), _glow(s, "F6F9FF", 1.06 * LIGHTS["mist"].sky))


def dusk(s: ShaderTree) -> Wire:
    sunward, above, cloud = _heavens(s)
    west = sunward.ramp(-0.9, 1.0)
    low = s.mix(west, "F0B088", "FFB060")
    clear = s.mix(above.ramp(-0.2, 0.3), low, s.mix(above.ramp(0.0, 0.7), "4488CC", "2A5CA8"))
    seen = s.mix(cloud.ramp(0.52, 0.68) * above.ramp(0.02, 0.14) * 0.75, clear, s.mix(west, "9C93AC", "F5A878"))
    # The eye adapts at dusk, and sees more of the walls than the sky would show a camera.
    return _seen_and_felt(s, _glow(s, seen, 0.85), _glow(s, s.mix(west, "B4C8F4", "E8D8D0"), 1.55 * LIGHTS["dusk"].sky))


def mist(s: ShaderTree, unit: float) -> Wire:
    """It swallows light and glows, but does not scatter, and so adds no noise."""
    lifted = s.node("ShaderNodeAttribute", attribute_name=CLEARING, attribute_type="VIEW_LAYER")["Fac"]
    density = (1.0 - lifted) / (MIST_DISTANCE_M * unit)
    glow = s.node("ShaderNodeEmission", MIST_COLOUR, 1.5 * density)
    return s.node("ShaderNodeAddShader", s.node("ShaderNodeVolumeAbsorption", "000000", density), glow)


SKIES = {"day": day, "mist": overcast, "dusk": dusk}
