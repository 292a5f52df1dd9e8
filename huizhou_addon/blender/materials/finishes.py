"""Materials that change with their coat, and the colours of a painted archway."""

from ...geometry.assembly import Coat
from ...io.exporters.finishes import FINISHES, NUMBERS
from ...kit import palette
from ..common import attributes
from ..common.node_tree import Wire
from . import fabric
from .pictures import packed_image
from .surface import Colour, Surface


def _weathered_stone(s: Surface, paleness: float = 1.0) -> Wire:
    """黟县青: blackened by age, but for where the rain runs down it, and with lichen on that."""
    patches, runs = s.blotches(s.world, 1.3, 1, 0.7), s.blotches(s.world, (0.13, 0.13, 1.8), 1, 0.8)
    grit = s.blotches(s.world, 0.06, 1, 0.8)
    # Streaks would hide the carving, so kit parts, which have no look of their own, weather evenly.
    is_carving = s.math("LESS_THAN", s.separate(s.attribute(attributes.LOOK))[2], 1e-9)
    clean = s.shade(s.mix(s.own * 0.8, palette.DRESSED_BLUESTONE, palette.GRANITE), s.total(0.95, (grit, 0.25)))
    crust = s.shade(s.mix(s.own * 0.7, palette.INK, palette.SOOT), s.total(paleness, (grit, 0.3 * paleness)))
    wash = s.total(patches, (runs, 0.7), (grit, 0.14), (s.own, 0.28), (s.age, -1.5)).ramp(-0.95, 0.4)
    colour = s.mix(s.total(wash, (is_carving, 0.14 - wash * 0.4)) * paleness, crust, clean)
    colour = s.mix(s.total(grit, (patches, -1.4)).ramp(0.7, 1.3) * s.age * 0.35, colour, palette.PALE_LICHEN)
    return s.matt(s.snowed(colour, grit * 0.3), Normal=s.roughened(grit, runs, 0.12))


def _carved_brick(s: Surface) -> Wire:
    """Each piece is its own grey, with soot and a bloom of lime, and has no joints."""
    stains = s.blotches(s.world, 0.22, 2, 0.85)
    colour = s.shade(s.mix(0.25 + s.own * 0.35, palette.BRICK, palette.GRANITE), 0.5 + s.own * 0.3)
    colour = s.mix(s.total(stains, (s.age, 0.6)).ramp(-0.05, 0.85) * 0.85, colour, palette.SOOT)
    return s.matt(s.mix(stains.ramp(-0.3, -0.85) * 0.4, colour, palette.AGED_LIME))


def _paint(s: Surface, colour: Colour, roughness: float = 0.7) -> Wire:
    worn = s.total(s.blotches(s.world, 0.4, 2, 0.75), (s.age, 1.2)).ramp(0.0, 1.8)
    return s.principled(s.snowed(s.mix(worn * s.age * 0.8, colour, palette.BLEACHED_TIMBER)), roughness, 0.15)


def tile(s: Surface) -> Wire:
    glaze = s.shade(s.mix(s.own, palette.GLAZE, palette.LIGHT_GLAZE), s.total(0.95, (s.blotches(s.world, 0.6), 0.3)))
    return s.by_coat(fabric.tile(s), {Coat.PAINTED: _paint(s, glaze, 0.22), Coat.STONE: _weathered_stone(s, 0.4)})


def carved(s: Surface) -> Wire:
    """Painted, it is blue or green on its flat faces, and gilt on its curves."""
    facing = s.vector("ABSOLUTE", s.node("ShaderNodeTexCoord")["Normal"])
    slant = s.vector("DOT_PRODUCT", facing, (1.0, 1.0, 1.0))
    body = s.mix(s.math("GREATER_THAN", s.own, 0.5), palette.AZURITE, palette.MALACHITE)
    painted = _paint(s, s.mix(slant.ramp(1.25, 1.35), body, palette.GILT))
    return s.by_coat(
        fabric.timber(s), {Coat.PAINTED: painted, Coat.STONE: _weathered_stone(s), Coat.BRICK: _carved_brick(s)}
    )


def lacquer(s: Surface) -> Wire:
    return _paint(s, palette.VERMILION, 0.55)


def painted(s: Surface) -> Wire:
    """彩画: the picture that our exports have. The sun bleaches it."""
    finish = FINISHES[NUMBERS["painted"]]
    colour = s.node("ShaderNodeTexImage", s.vector("DIVIDE", s.uv, (*finish.metres, 1.0)), image=packed_image(finish))
    return _paint(s, s.mix(s.age * 0.05, colour, palette.WHORL))
