"""Wood carving (木雕), where a visitor to the sky well sees it: on galleries, lattice doors and the plump beams."""

import math

from ...geometry.assembly import Role
from ...geometry.builder import Builder
from ...kit.carving import Repertoire, carve_beam, carve_panel, carve_run
from ...kit.joinery import HEIGHTS_M, LEAF_M, STILE_M
from ..scheme import Member, Unit
from ..timbers import FLOOR_M
from .frame import MELON_WIDTH
from .screens import COLUMN_FACE, FASCIA_M, GALLERY_PROUD_M, clear_bays, door_top, leaf_count, rail_height

RELIEF_M = 0.03
APRON = 0.56  # 栏板: the share of a balustrade that is solid
APRON_PROUD_M = 0.03
LEAST_APRON_M = 0.2
MARGIN_M = 0.025
WAIST = (0.9, 1.08)  # 绦环板, in the heights of the kit's door
WAIST_PROUD_M = 0.016

# On a winter-melon beam (冬瓜梁), in its depths.
SCENE = (1.6, 0.48)  # the length and height of the panel in its middle
SCENE_RISE = 0.06
BRACKET = (1.25, 0.7)  # 雀替, under each end
BRACKET_TOP = 0.3  # below its axis
BRACKET_THICKNESS = 0.5  # in column diameters
SHORTEST_BEAM = 4.5


def _galleries(unit: Unit, out: Builder, motifs: Repertoire) -> None:
    p = unit.parameters
    for bay, length in clear_bays(unit, out, "windows"):
        z = (bay.foot + FASCIA_M[2], bay.foot + APRON * rail_height(p, bay))
        if min(z[1] - z[0], length) < LEAST_APRON_M:
            continue
        out.piece("carved apron", (length, APRON_PROUD_M + RELIEF_M, z[1] - z[0]))
        face, x = -GALLERY_PROUD_M - APRON_PROUD_M, (MARGIN_M, length - MARGIN_M)
        out.box(Role.TIMBER, (0.0, length), (face, -GALLERY_PROUD_M), z)
        carve_beam(out, motifs, x, face, (z[0] + MARGIN_M, z[1] - MARGIN_M), RELIEF_M)
        if p.carving == "rich":
            fascia = (bay.foot - FLOOR_M + MARGIN_M, bay.foot)
            carve_run(out, motifs.border, x, -GALLERY_PROUD_M - FASCIA_M[0], fascia, RELIEF_M / 2)


def _door_waists(unit: Unit, out: Builder, motifs: Repertoire) -> None:
    for bay, length in clear_bays(unit, out, "doors"):
        count, scale = leaf_count(unit.parameters, length), (door_top(bay) - bay.foot) / HEIGHTS_M["lattice_door"]
        leaf, z = length / count, (bay.foot + scale * WAIST[0], bay.foot + scale * WAIST[1])
        stile = STILE_M * leaf / LEAF_M
        out.piece("carved panel", (leaf - 2 * stile, RELIEF_M / 2, z[1] - z[0]), count)
        for k in range(count):
            x = (k * leaf + stile, (k + 1) * leaf - stile)
            carve_panel(out, motifs.fields[1 + min(k, count - 1 - k) % 2], x, -WAIST_PROUD_M, z, RELIEF_M / 2)


def _is_open_below(unit: Unit, beam: Member) -> bool:
    ends, under = {beam.start, beam.end}, beam.top - 2 * beam.depth
    return not any({bay.start, bay.end} == ends and bay.foot < under < bay.top for bay in unit.bays)


def _beam(unit: Unit, out: Builder, beam: Member, motifs: Repertoire) -> None:
    p, (x0, y0), (x1, y1), depth = unit.parameters, beam.start, beam.end, beam.depth
    half = math.dist(beam.start, beam.end) / 2 - COLUMN_FACE * p.column_diameter
    if 2 * half < SHORTEST_BEAM * depth:
        return
    bracket = (BRACKET[0] * depth, BRACKET_THICKNESS * p.column_diameter, BRACKET[1] * depth)
    x, z = (
        (rise - side * depth / 2, rise + side * depth / 2)
        for side, rise in zip(SCENE, (0.0, SCENE_RISE * depth), strict=True)
    )
    face, is_open = MELON_WIDTH * p.column_diameter / 2, _is_open_below(unit, beam)
    for turn in (0.0, math.pi):
        with out.at((x0 + x1) / 2, (y0 + y1) / 2, beam.top - depth / 2, math.atan2(y1 - y0, x1 - x0) + turn):
            if is_open:
                out.piece("bracket", bracket)
                out.place("queti", (half - bracket[0] / 2, 0.0, -BRACKET_TOP * depth - bracket[2] / 2), bracket)
            if p.carving == "rich":
                out.piece("carved panel", (x[1] - x[0], RELIEF_M, z[1] - z[0]))
                out.box(Role.TIMBER, x, (-face, -face / 2), z)
                carve_panel(out, motifs.fields[0], x, -face, z, RELIEF_M)


def carving(unit: Unit, out: Builder) -> None:
    p = unit.parameters
    if p.carving == "plain" or not (unit.bays or unit.beams):
        return
    motifs = Repertoire.drawn(p.chance("wood carving"))
    _galleries(unit, out, motifs)
    if p.carving == "rich":
        _door_waists(unit, out, motifs)
    for beam in dict.fromkeys(unit.beams):
        if beam.kind == "melon beam":
            _beam(unit, out, beam, motifs)
