"""Tile, brick, stone and timber."""

from ...kit import palette
from ..common.node_tree import Wire
from .surface import Colour, Surface


def tile(s: Surface) -> Wire:
    """Each tile came out of the kiln its own grey, and lichen spreads over them in patches."""
    patches, speckle = s.noise(s.world, 1.7, detail=3, roughness=0.65), s.noise(s.world, 0.06, detail=2, roughness=0.7)
    colour = s.shade(palette.TILE, 0.62 + s.own * s.own * 0.75)
    lichen = (patches + (speckle - 0.5) * 0.7 + (s.own - 0.5) * 0.25 + (s.age - 0.6) * 0.25).ramp(0.5, 0.85)
    colour = s.mix(lichen * 0.7, colour, palette.LICHEN)
    colour = s.mix(patches.ramp(0.46, 0.3) * s.age * 0.55, colour, palette.DEAD_MOSS)
    return s.principled(colour, 0.78, 0.22)


def brick(s: Surface) -> Wire:
    """Fine grey brick, laid with hairline joints."""
    own, joint = s.courses(s.uv, 0.3, 0.15, 0.004)
    stains = s.noise(s.world, 0.35, detail=4, roughness=0.75)
    colour = s.shade(s.mix(joint * 0.55, palette.BRICK, palette.AGED_LIME), 0.5 + own * 0.3 + s.own * 0.25)
    colour = s.mix((stains + (s.age - 0.6) * 0.2).ramp(0.42, 0.72) * 0.75, colour, palette.SOOT)
    return s.principled(s.mix(stains.ramp(0.42, 0.25) * 0.45, colour, palette.AGED_LIME), 0.85)


def _stone(s: Surface, base: str) -> Wire:
    blotches, grit = s.noise(s.world, 0.7, detail=5, roughness=0.72), s.noise(s.world, 0.035, detail=1)
    colour = s.shade(s.mix(s.own.ramp(0.55, 1.0) * 0.6, base, palette.BLUESTONE), 0.32 + grit * 0.4 + s.own * 0.25)
    colour = s.mix((blotches + (s.age - 0.6) * 0.2).ramp(0.42, 0.72) * 0.72, colour, palette.SOOT)
    damp = (s.separate(s.local)[2] - (blotches - 0.5) * 1.8).ramp(0.5, -0.15)
    colour = s.mix(damp * s.age * 0.8, colour, s.shade(palette.MOSS, 0.3 + grit * 0.7))
    return s.principled(colour, 0.8, Normal=s.bump(s.noise(s.world, 0.07, detail=2), 0.006))


def stone(s: Surface) -> Wire:
    return _stone(s, palette.GRANITE)


def bluestone(s: Surface) -> Wire:
    return _stone(s, palette.DRESSED_BLUESTONE)


def paving(s: Surface) -> Wire:
    own, joint = s.courses(s.uv, 1.0, 0.5, 0.008)
    wet = s.noise(s.local, 1.1, detail=4, roughness=0.7)
    colour = s.shade(s.mix(own * 0.7, palette.GRANITE, palette.BLUESTONE), 0.45 + wet * 0.8)
    colour = s.mix(wet.ramp(0.5, 0.3) * s.age * 0.6, colour, palette.MOSS)
    return s.principled(s.mix(joint, colour, palette.INK), 0.65)


def _wood(s: Surface, base: Colour, wear: float) -> Wire:
    grain = s.noise(s.vector("ADD", s.uv, s.own * 40.0), (1.1, 0.022, 1.0), detail=3, roughness=0.7)
    worn = (s.noise(s.world, 0.9, detail=2) + (grain - 0.5) * 0.8 + (s.age - 0.6) * 0.3).ramp(0.3, 0.75)
    colour = s.shade(s.mix(worn * wear, base, palette.BLEACHED_TIMBER), 0.15 + grain * 0.9 + s.own * 0.3)
    return s.principled(colour, 0.62, 0.2)


def timber(s: Surface) -> Wire:
    return _wood(s, palette.TIMBER, 0.7)


def door(s: Surface) -> Wire:
    return _wood(s, palette.DOOR, 0.16)


def shop(s: Surface) -> Wire:
    return _wood(s, s.mix(0.35 + s.chance * 0.6, palette.SHOP_RED, palette.SHOP_BROWN), 0.8)


def ink(s: Surface) -> Wire:
    faded = (s.noise(s.world, 0.5, detail=3, roughness=0.7) + (s.age - 0.6) * 0.4).ramp(0.35, 0.75)
    return s.principled(s.mix(faded * s.age * 0.7, palette.INK, palette.AGED_LIME), 0.9, 0.1)


def metal(s: Surface) -> Wire:
    return s.principled(palette.BRASS, 0.5, Metallic=0.8)
