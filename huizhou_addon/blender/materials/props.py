"""Wares of every colour, and the paper of lanterns."""

from collections.abc import Sequence

from ...kit import palette
from ...kit.dyes import STEP_M, Dye
from ..common import library
from ..common.node_tree import Wire, srgb
from .surface import Surface

GLOW = "glow"  # the tag of the node that lights the lanterns
Row = tuple[float, ...]
# Its roughness, how far the weather can bleach it, how blotched it is, and how plainly woven.
PLAIN = (0.85, 0.15, 0.4, 0.0)
TRAITS = {
    Dye.OLD_WOOD: (0.85, 0.25, 0.9, 0.0),
    Dye.CUT_WOOD: (0.9, 0.25, 1.0, 0.0),
    Dye.BARK: (0.9, 0.1, 1.0, 0.0),
    Dye.BAMBOO: (0.5, 0.2, 1.0, 0.0),
    Dye.WICKER: (0.7, 0.2, 0.8, 0.35),
    Dye.MATTING: (0.75, 0.08, 0.7, 0.4),
    Dye.ROSEWOOD: (0.35, 0.04, 0.3, 0.0),
    Dye.STONEWARE: (0.3, 0.15, 0.9, 0.0),
    Dye.PORCELAIN: (0.2, 0.0, 0.15, 0.0),
    Dye.COBALT: (0.2, 0.2, 1.0, 0.0),
    Dye.RED_PAPER: (0.9, 0.6, 0.3, 0.0),
    Dye.PAPER: (0.9, 0.3, 0.2, 0.0),
    Dye.BRUSH_INK: (0.9, 0.12, 0.2, 0.0),
    Dye.GILT: (0.45, 0.0, 0.3, 0.0),
    Dye.CHILLI: (0.5, 0.08, 0.5, 0.0),
    Dye.HAM: (0.45, 0.12, 1.0, 0.0),
    Dye.DAMP_MOSS: (1.0, 0.0, 1.0, 0.0),
    Dye.GLASS: (0.03, 0.0, 0.0, 0.0),
}


def looked_up(s: Surface, number: Wire, rows: Sequence[Row]) -> Wire:
    """The row of that number, as a colour and an alpha. A ramp holds 32 at most."""
    table = s.node("ShaderNodeValToRGB", (number + 0.5) / len(rows))
    ramp = table.node.color_ramp
    ramp.interpolation = "CONSTANT"
    ramp.elements.remove(ramp.elements[1])
    for place, row in enumerate(rows):
        (ramp.elements.new(place / len(rows)) if place else ramp.elements[0]).color = row
    return table


def ware(s: Surface) -> Wire:
    """Each thing has been out in the weather for its own time."""
    along, across, _ = s.separate(s.uv)
    dye, traits = s.math("ROUND", across / STEP_M), [TRAITS.get(each, PLAIN) for each in Dye]
    colours = [getattr(palette, each.name) for each in Dye]
    worn = [palette.mixed(colour, palette.SUN_BLEACHED, own[1]) for colour, own in zip(colours, traits, strict=True)]
    new, old = (looked_up(s, dye, [srgb(colour) for colour in column]) for column in (colours, worn))
    table = looked_up(s, dye, [(own[0], own[2], own[3], 1.0) for own in traits])
    roughness, blotched, woven = s.separate(table)
    blotches, years = s.noise(s.world, 0.09, detail=1) - 0.5, s.node("ShaderNodeObjectInfo")["Random"]
    weave = s.math("SINE", along * 230.0) * s.math("SINE", across * 80.0)
    colour = s.mix(years * years * years + blotches * 0.3, new, old)
    colour = s.shade(colour, 0.95 + (blotches * 1.0 + s.own * 0.5 - 0.68) * blotched + weave * woven)
    return s.principled(s.snowed(colour, blotches), roughness, 0.25)


def lantern(s: Surface) -> Wire:
    """Matt paper on a spiral of split bamboo. The sun has faded its shoulders, and each lantern by its own amount."""
    height, years = s.separate(s.node("ShaderNodeTexCoord")["Object"])[2], s.node("ShaderNodeObjectInfo")["Random"]
    faded = years * (0.4 + height.ramp(-1.2, -0.4) * 0.6)
    hoops = s.math("SINE", height * 85.0).ramp(0.4, 1.0)
    paper = s.shade(
        s.mix(faded, palette.LANTERN_PAPER, palette.FADED_LANTERN), 0.55 + s.noise(s.world, 0.1, 1) * 0.7 - hoops * 0.25
    )
    sides = (s.node(kind, paper) for kind in ("ShaderNodeBsdfDiffuse", "ShaderNodeBsdfTranslucent"))
    unlit = s.node("ShaderNodeMixShader", 0.35, *sides)
    # It lights the walls as a flame would, but seen directly it stays red.
    is_lamp = s.node("ShaderNodeLightPath")
    seen = s.math("MAXIMUM", is_lamp["Is Camera Ray"], is_lamp["Is Glossy Ray"])
    glow = s.node("ShaderNodeEmission", s.mix(seen, palette.LANTERN_LIGHT, palette.LANTERN_GLOW), 0.0)
    glow.node[library.TAG] = GLOW
    return s.node("ShaderNodeAddShader", unlit, glow)
