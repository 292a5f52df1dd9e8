"""Tile, brick, stone and timber."""

from ...kit import palette
from ...kit.tiles import COVER_SEAT_M, PAN_SEAT_M
from ..common import attributes
from ..common.node_tree import Wire
from .surface import Colour, Surface


def tile(s: Surface) -> Wire:
    """Each roof has weathered to its own grey, and each tile was fired to its own. Lips and gutters stay dark."""
    patches, speckle = s.blotches(s.world, 2.6, 1), s.blotches(s.world, 0.075, 1, 0.7)
    in_gutter = s.separate(s.local)[2].ramp(COVER_SEAT_M + 0.02, PAN_SEAT_M - 0.02)
    warmth, relaid = s.math("FRACT", s.chance * 7.0), s.node("ShaderNodeObjectInfo")["Random"]
    weathered = s.mix(warmth * warmth * s.age * 0.4, palette.WEATHERED_TILE, palette.EARTH)
    is_new = s.total(patches, (relaid, 0.3), (s.own, 0.32), (s.math("FRACT", s.chance * 23.0), 0.25)).ramp(0.82, 0.9)
    colour = s.mix(
        s.upward.ramp(0.05, 0.7), palette.TILE, s.mix(is_new * s.age.ramp(0.0, 0.4), weathered, palette.NEW_TILE)
    )
    lichen = s.total(speckle, (patches, 0.45), (s.own, -0.25), (s.age, 0.45)).ramp(0.35, 0.9)
    colour = s.mix(lichen * 0.6, colour, palette.LICHEN)
    mossy = s.total(patches, (speckle, 0.3), (in_gutter, -0.2), (s.moss, -0.4)).ramp(-0.1, -0.65)
    moss = s.mix(s.moss, palette.DEAD_MOSS, palette.MOSS)
    colour = s.mix(mossy * s.age * s.total(0.8, (s.moss, 0.8)), colour, moss)
    colour = s.shade(colour, s.total(0.33, (s.own * s.own, 0.7), (s.chance, 0.8), (in_gutter, -0.25)))
    leaves = s.total(speckle, (patches, 0.6), (in_gutter, -0.25), (s.of_scene(attributes.AUTUMN), -0.42), (s.age, -0.2))
    colour = s.mix(leaves.ramp(-1.2, -1.27) * s.upward.ramp(0.3, 0.6), colour, s.mix(s.own, *palette.FALLEN_LEAVES))
    return s.outdoors(colour, s.total(in_gutter * 0.3, (patches, 0.35), (speckle, 0.2)), 0.7, 0.25)


def brick(s: Surface) -> Wire:
    """Fine grey brick, laid with hairline joints."""
    own, joint = s.courses(s.uv, 0.3, 0.15, 0.004)
    stains = s.blotches(s.world, 0.45, 2, 0.75)
    colour = s.shade(s.mix(joint * 0.55, palette.BRICK, palette.AGED_LIME), s.total(0.68, (own, 0.35), (s.own, 0.25)))
    colour = s.mix(s.total(stains, (s.age, 0.7)).ramp(0.15, 1.15) * 0.75, colour, palette.SOOT)
    return s.outdoors(s.mix(stains.ramp(-0.2, -0.8) * 0.45, colour, palette.AGED_LIME), stains * 0.3)


def _stone(s: Surface, base: str) -> Wire:
    blotches, grit = s.blotches(s.world, 1.1, 2, 0.75), s.blotches(s.world, 0.045, 1, 1.0)
    colour = s.mix(s.own.ramp(0.35, 1.0) * 0.75, base, palette.BLUESTONE)
    colour = s.shade(colour, s.total(0.5, (grit, 0.4), (s.math("FRACT", s.own * 9.0), 0.4)))
    colour = s.mix(s.total(blotches, (s.age, 0.8), (grit, 0.3)).ramp(-0.1, 1.4) * 0.7, colour, palette.SOOT)
    damp = s.total(s.height, (blotches, -0.22), (grit, -0.22), (s.damp, -0.45)).ramp(0.36, -0.02) * s.age * s.is_open
    colour = s.mix(damp, colour, s.mix(s.total(0.5, (grit, 1.0), (s.moss, 0.8)), palette.JOINT, palette.MOSS))
    return s.outdoors(colour, blotches * 0.6, Normal=s.roughened(grit, blotches, 0.22))


def stone(s: Surface) -> Wire:
    return _stone(s, palette.GRANITE)


def bluestone(s: Surface) -> Wire:
    return _stone(s, palette.DRESSED_BLUESTONE)


def paving(s: Surface) -> Wire:
    """Floors, sky wells and yards. No slab lies quite level with the next."""
    wet = s.blotches(s.local, 1.1, 3, 0.65)
    own, joint = s.courses(s.vector("MULTIPLY_ADD", wet, (0.015, 0.015, 0.0), s.uv), 1.0, 0.5, 0.011)
    colour = s.shade(s.mix(own, *palette.SLABS), s.total(0.85, (wet, 0.35)))
    mossy = s.total(wet, (s.damp, -0.3)).ramp(0.0, -0.6) * s.age * s.is_open
    colour = s.mix(mossy * s.total(0.7, (s.moss, 0.7)), colour, palette.MOSS)
    ragged = s.total(-0.2, (wet, 0.5), (joint, 0.5))
    return s.outdoors(
        s.mix(joint, colour, palette.JOINT), ragged, 0.6, 0.25, Normal=s.roughened(wet, (own - 0.5) * s.age, 0.06)
    )


def _wood(s: Surface, base: Colour, wear: float) -> Wire:
    """Brown under a roof, and silver where the rain reaches. It splits along its grain."""
    along = s.vector("ADD", s.uv, s.own * 40.0)
    grain, blotches = s.blotches(along, (1.3, 0.06, 1.0), 2, 0.75), s.blotches(along, (1.1, 0.3, 1.0))
    exposed = s.total(s.shelter, (blotches, 1.3), (grain, 0.7)).ramp(0.9, -1.1) * s.upward.ramp(-0.7, -0.2)
    bleached = exposed * s.total(s.age, (grain, 0.45), (s.own, -0.2)).ramp(-0.1, 0.65) * wear
    colour = s.mix(s.total(blotches, (s.age, 0.5)).ramp(0.0, 1.0) * (0.5 * wear), base, palette.BLEACHED_TIMBER)
    split = s.total(grain, (s.age, -0.25)).ramp(-0.72, -0.9)
    colour = s.mix(bleached, colour, palette.SILVER_TIMBER)
    colour = s.shade(colour, s.total(0.52, (grain, 0.55), (s.own, 0.5)) * s.total(1.0, (split, -0.75)))
    return s.principled(colour, 0.68, 0.15)


def timber(s: Surface) -> Wire:
    return _wood(s, palette.TIMBER, 0.9)


def door(s: Surface) -> Wire:
    return _wood(s, palette.DOOR, 0.14)


def shop(s: Surface) -> Wire:
    return _wood(s, s.mix(s.total(0.3, (s.chance, 0.3), (s.age, 0.65)), palette.SHOP_RED, palette.SHOP_BROWN), 0.9)


def ink(s: Surface) -> Wire:
    faded = s.total(s.blotches(s.world, 0.6, 2, 0.7), (s.age, 1.2)).ramp(0.3, 1.5)
    return s.matt(s.mix(faded * s.age * 0.7, palette.INK, palette.AGED_LIME))


def metal(s: Surface) -> Wire:
    return s.principled(palette.BRASS, 0.5, Metallic=0.8)
