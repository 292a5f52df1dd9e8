"""Leaves and bark."""

from ...kit import palette
from ..common.node_tree import Wire
from .surface import Surface

RED_SHARE = 0.06  # of plants, which are copper maples


def foliage(s: Surface) -> Wire:
    """Each plant has its own green, and each leaf its own shade of it. The sun shines through."""
    plant = s.node("ShaderNodeObjectInfo")["Random"]
    green = s.mix(s.math("FRACT", plant * 7.0), palette.DARK_LEAF, palette.LIGHT_LEAF)
    colour = s.mix(s.math("LESS_THAN", plant, RED_SHARE), green, palette.RED_LEAF)
    colour = s.shade(colour, 0.6 + s.own * 0.8)
    glow = s.node("ShaderNodeBsdfTranslucent", s.shade(colour, (1.5, 1.6, 0.7, 1.0)))
    return s.node("ShaderNodeMixShader", 0.25, s.principled(colour, 0.5, 0.25), glow)


def bark(s: Surface) -> Wire:
    furrows = s.noise(s.world, (0.05, 0.05, 0.6), detail=2)
    return s.principled(s.shade(palette.BARK, 0.4 + furrows * 1.1), 0.9, 0.1)
