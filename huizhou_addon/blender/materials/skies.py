"""The sky of each light preset, and mist. The sun itself is a lamp."""

from ..common.node_tree import Wire
from .surface import ShaderTree

CLOUD_BRIGHTNESS = (2.0, 2.0, 2.0, 1.0)
MIST_COLOUR = "DDE2E6"
MIST_DISTANCE_M = 480.0  # over which it hides about two thirds
SUNSET = (-0.87, -0.5, 0.0)
DIMMING = {"dusk": 0.7}


def _heavens(s: ShaderTree) -> tuple[Wire, Wire, Wire]:
    """The direction, its height, and the thickness of the cloud there."""
    way = s.vector("NORMALIZE", s.node("ShaderNodeTexCoord")["Generated"])
    x, y, up = s.separate(way)
    above = s.math("MAXIMUM", up, 0.0)
    ceiling = s.combine(x / (above + 0.3), y / (above + 0.3), above * 2.2)
    return way, above, s.noise(ceiling, 0.5, detail=7, roughness=0.56)


def day(s: ShaderTree) -> Wire:
    _, above, cloud = _heavens(s)
    blue = s.mix(s.math("POWER", above, 0.33), "A6D2F6", "005CC8")
    white = s.shade(s.mix(cloud.ramp(0.57, 0.7), "FFFDF8", "98A3B8"), CLOUD_BRIGHTNESS)
    seen = s.mix(cloud.ramp(0.52, 0.63) * above.ramp(0.03, 0.16), blue, white)
    # The light is less blue than the view, as a camera's white balance would have it.
    is_seen = s.node("ShaderNodeLightPath")
    return s.node("ShaderNodeBackground", s.mix(is_seen["Is Diffuse Ray"] * 0.62, seen, "F2F4FA"), 1.0)


def overcast(s: ShaderTree) -> Wire:
    _, _, cloud = _heavens(s)
    return s.node("ShaderNodeBackground", s.mix(cloud.ramp(0.35, 0.7), "F4F5F6", "D3D9E0"), 1.7)


def dusk(s: ShaderTree) -> Wire:
    way, above, cloud = _heavens(s)
    west = s.vector("DOT_PRODUCT", way, SUNSET).ramp(-0.9, 1.0)
    low = s.mix(west, "D9B4A8", "FFC080")
    clear = s.mix(s.math("POWER", above, 0.4), low, s.mix(above.ramp(0.0, 0.7), "4F82C8", "2F5AA8"))
    seen = s.mix(cloud.ramp(0.52, 0.68) * above.ramp(0.02, 0.14) * 0.75, clear, s.mix(west, "9C93AC", "F5A878"))
    # The eye adapts at dusk, and sees more of the walls than the sky would show a camera.
    return s.node("ShaderNodeBackground", seen, 0.8 + s.node("ShaderNodeLightPath")["Is Diffuse Ray"] * 1.1)


def mist(s: ShaderTree, unit: float) -> Wire:
    """It swallows light and glows, but does not scatter, and so adds no noise."""
    density = 1 / (MIST_DISTANCE_M * unit)
    glow = s.node("ShaderNodeEmission", MIST_COLOUR, 1.5 * density)
    return s.node("ShaderNodeAddShader", s.node("ShaderNodeVolumeAbsorption", "000000", density), glow)


SKIES = {"day": day, "mist": overcast, "dusk": dusk}
