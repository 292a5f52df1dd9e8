"""Materials that change with their coat, and the colours of a painted archway."""

from ...geometry.assembly import Coat
from ...kit import palette
from ..common.node_tree import Wire
from . import fabric
from .surface import Colour, Surface

GILT_EDGE_M = 0.012


def _weathered_stone(s: Surface) -> Wire:
    """黟县青: a dark stone, paler where the rain washes it, streaked and lichened."""
    blotches, runs = s.noise(s.world, 0.9, detail=5, roughness=0.75), s.noise(s.world, (0.12, 0.12, 1.6), detail=2)
    colour = s.shade(s.mix(s.own * 0.55 + blotches * 0.45, palette.BLUESTONE, palette.GRANITE), 0.3 + runs * 0.65)
    colour = s.mix((blotches + (runs - 0.5) * 0.5 + (s.age - 0.6) * 0.3).ramp(0.48, 0.72) * 0.8, colour, palette.SOOT)
    colour = s.mix(
        s.noise(s.world, 0.16, detail=3, roughness=0.8).ramp(0.58, 0.68) * s.age * 0.6, colour, palette.PALE_LICHEN
    )
    return s.principled(colour, 0.85, Normal=s.bump(s.noise(s.world, 0.05, detail=1), 0.004))


def _paint(s: Surface, colour: Colour, roughness: float = 0.7) -> Wire:
    worn = (s.noise(s.world, 0.4, detail=4, roughness=0.75) + (s.age - 0.6) * 0.35).ramp(0.4, 0.85)
    return s.principled(s.mix(worn * s.age * 0.8, colour, palette.BLEACHED_TIMBER), roughness, 0.15)


def tile(s: Surface) -> Wire:
    glaze = s.shade(s.mix(s.own, palette.GLAZE, palette.LIGHT_GLAZE), 0.55 + s.noise(s.world, 0.6) * 0.8)
    return s.by_coat(fabric.tile(s), {Coat.PAINTED: _paint(s, glaze, 0.22), Coat.STONE: _weathered_stone(s)})


def carved(s: Surface) -> Wire:
    """Painted, it is blue or green with gilt edges."""
    rounded = s.node("ShaderNodeBevel", s.math("DIVIDE", GILT_EDGE_M, s.metres_per_unit), samples=4)
    flatness = s.vector("DOT_PRODUCT", rounded, s.node("ShaderNodeNewGeometry")["Normal"])
    body = s.mix(s.math("GREATER_THAN", s.own, 0.5), palette.AZURITE, palette.MALACHITE)
    painted = _paint(s, s.mix(flatness.ramp(0.99, 0.95), body, palette.GILT))
    return s.by_coat(
        fabric.timber(s), {Coat.PAINTED: painted, Coat.STONE: _weathered_stone(s), Coat.BRICK: fabric.brick(s)}
    )


def lacquer(s: Surface) -> Wire:
    return _paint(s, palette.VERMILION, 0.55)


def painted(s: Surface) -> Wire:
    """彩画: a long panel, then chevrons of blue and green parted by gilt lines, with whorls in them."""
    u, v, _ = s.separate(s.uv)
    along, across = s.math("ABSOLUTE", u), s.math("ABSOLUTE", v)
    band = s.math("MAXIMUM", (along + across * 0.6 - 0.2) / 0.46, 0.5)
    within = s.math("FRACT", band)
    colour = s.mix(s.math("LESS_THAN", s.math("FRACT", band * 0.5), 0.5), palette.MALACHITE, palette.AZURITE)
    whorls = s.node("ShaderNodeTexVoronoi", s.combine(along, v), Scale=4.35, Randomness=0.0, voronoi_dimensions="2D")
    colour = s.mix(
        s.math("SINE", whorls * 26.0).ramp(0.55, 0.8) * 0.85,
        colour,
        s.mix(whorls.ramp(0.1, 0.2), palette.GILT, palette.WHORL),
    )
    edge = s.math("MINIMUM", within, 1.0 - within)
    return _paint(s, s.mix(edge.ramp(0.06, 0.045), s.mix(edge.ramp(0.13, 0.11), colour, palette.INK), palette.GILT))
