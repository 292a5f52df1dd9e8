"""Leaves through the seasons, and bark."""

from ...kit import palette
from ...kit.dyes import SHADES, STEP_M, Leaf
from ..common import attributes
from ..common.node_tree import Wire, srgb
from .props import looked_up
from .surface import Surface

# Its lit leaves in summer, and what they turn to in spring, autumn and winter, on what share of plants.
YEARS = {
    Leaf.EVERGREEN: (
        palette.GLOSSY_LEAF,
        (palette.YOUNG_LEAF, 0.5),
        (palette.LIGHT_LEAF, 0.5),
        (palette.DARK_LEAF, 1.0),
    ),
    Leaf.REDDENING: (palette.SUMMER_LEAF, (palette.BLOSSOM, 0.6), (palette.RED_LEAF, 0.75), (palette.DEAD_LEAF, 1.0)),
    Leaf.YELLOWING: (
        palette.SUMMER_LEAF,
        (palette.YOUNG_LEAF, 1.0),
        (palette.GOLD_LEAF, 0.9),
        (palette.DEAD_LEAF, 1.0),
    ),
    Leaf.VINE: (palette.GLOSSY_LEAF, (palette.YOUNG_LEAF, 0.6), (palette.RED_LEAF, 0.3), (palette.DARK_LEAF, 1.0)),
    Leaf.HERB: (palette.SUMMER_LEAF, (palette.YOUNG_LEAF, 0.7), (palette.LIGHT_LEAF, 0.6), (palette.DEAD_LEAF, 0.4)),
    Leaf.FLOWERING: (palette.GLOSSY_LEAF, (palette.PETAL, 0.3), (palette.LIGHT_LEAF, 0.4), (palette.DARK_LEAF, 1.0)),
}
# How far in from the newest shoots each season reaches, as a shade: nothing, and all of it.
REACH = {attributes.SPRING: (0.3, 0.5), attributes.AUTUMN: (-0.1, 0.55), attributes.WINTER: (-1.0, 0.0)}


def foliage(s: Surface) -> Wire:
    """Dark at the heart of a plant and light at its shoots. Each has its own green, and the sun shines through."""
    along, across, _ = s.separate(s.uv)
    kind, shade = s.math("ROUND", across / STEP_M), s.math("ROUND", along / STEP_M) / SHADES
    plant = s.node("ShaderNodeObjectInfo")["Random"]
    lit = looked_up(s, kind, [srgb(YEARS[leaf][0]) for leaf in Leaf])
    colour = s.mix(shade * (0.65 + s.math("FRACT", plant * 7.0) * 0.5), palette.SHADED_LEAF, lit)
    for number, (season, reach) in enumerate(REACH.items()):
        turns = [YEARS[leaf][1:][number] for leaf in Leaf]
        turned = looked_up(s, kind, [(*srgb(to)[:3], share) for to, share in turns])
        has_turned = s.of_scene(season) * s.math("LESS_THAN", plant, turned["Alpha"]) * shade.ramp(*reach)
        colour = s.mix(has_turned, colour, s.shade(turned, 0.6 + shade * 0.5))
    lies = s.separate(s.node("ShaderNodeNewGeometry")["Normal"])[2].ramp(0.4, 0.7) * shade.ramp(0.3, 0.55)
    colour = s.mix(s.of_scene(attributes.WINTER) * lies, colour, palette.SNOW_ON_LEAVES)
    glow = s.node("ShaderNodeBsdfTranslucent", s.shade(colour, (1.15, 1.15, 0.9, 1.0)))
    return s.node("ShaderNodeMixShader", 0.3, s.node("ShaderNodeBsdfDiffuse", colour), glow)


def bark(s: Surface) -> Wire:
    furrows = s.noise(s.world, (0.05, 0.05, 0.6), detail=2)
    return s.principled(s.shade(palette.BARK, 0.4 + furrows * 1.1), 0.9, 0.1)
