"""The parts that a stone archway (石牌坊) has in place of a timber one's: each is a block, jointed to the next."""

import math
import random
from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise

from ..geometry.assembly import Detail, Role
from ..geometry.builder import Builder, Span
from ..geometry.shapes import BOX, DRESSED
from ..house.scheme import LAP_M
from ..kit.carving import Repertoire, carve_beam, carve_panel, carve_run
from ..kit.pictures import aspect_of, carve_picture
from ..kit.reliefs import FIELD
from .part import CENTRE, FACES, FOOTING_M, Part

JOINT_M = 0.006
PLINTH_JOINT_M = 0.016
UNEVEN_M = 0.02  # by which a block of the plinth has crept in
# A block whose edges are worn round.
WORN = replace(DRESSED, offsets=DRESSED.offsets * 2.5)

# The plinth (须弥座), in widths and heights of the base's box, which is two pillars wide. Each course has half its
# width, its reach along the road, its top and its number of blocks.
PLINTH_COURSES = ((0.5, 1.5, 0.24, 3), (0.43, 1.4, 0.47, 4))
PILLAR_FACE = 0.24
BUTTRESS_REACH, BUTTRESS_THICKNESS, BUTTRESS_TOP = 1.32, 0.36, 1.5
PEDESTAL_HALF_WIDTH, PEDESTAL_TOP = 0.27, 0.78
PEDESTAL_REACH = (0.4, 1.25)
PEDESTAL_MARGIN = 0.06
LION_WIDTH, LION_TOP = 0.56, 1.5
BACK_SLAB_HALF_WIDTH, BACK_SLAB_REACH = 0.14, 0.5  # 靠背石, between the lion and the pillar

# Carving. A relief's depth is a share of its own height.
RELIEF = 0.16
CARVED_HEIGHT = 0.8  # of a lintel
CARVED_MIDDLE = 0.4
PLAIN_END_M = 0.06
SLAB_THICKNESS = 1.3  # of the box of a flower board
STOUTER = 1.7  # a stone bracket is so much thicker than a timber one
SQUARE_ENOUGH = 1.8  # a shorter panel, in heights, takes a medallion
PICTURE_RELIEF = 0.07


def _motifs(part: Part, number: int = 0) -> Repertoire:
    return Repertoire.drawn(random.Random(f"{part.seed} {number}"))


def _blocks(span: Span, count: int) -> list[Span]:
    ends = [span[0] + (span[1] - span[0] + PLINTH_JOINT_M) * k / count for k in range(count + 1)]
    return [(start, end - PLINTH_JOINT_M) for start, end in pairwise(ends)]


def _lion(out: Builder, part: Part, foot: float) -> None:
    """On a carved pedestal, with its back to the pillar, in a frame whose X runs out along the road."""
    width, _, height = part.size
    (near, far), half = (reach * width for reach in PEDESTAL_REACH), PEDESTAL_HALF_WIDTH * width
    seat, top, slab = (PEDESTAL_TOP - 0.5) * height, (LION_TOP - 0.5) * height, BACK_SLAB_HALF_WIDTH * width
    out.box(Role.CARVED, (near, far), (-half, half), (foot, seat), WORN)
    back = (PILLAR_FACE * width, BACK_SLAB_REACH * width)
    out.box(Role.CARVED, back, (-slab, slab), (foot, (seat + top) / 2), DRESSED)
    out.detail, margin = Detail.EXTERIOR, PEDESTAL_MARGIN * width
    out.place("lion", ((near + far) / 2, 0, (seat + top) / 2 - LAP_M), (far - near, LION_WIDTH * width, top - seat))
    with out.at(far, 0, 0, math.pi / 2):
        x, z = (margin - half, half - margin), (foot + margin, seat - margin)
        carve_panel(out, _motifs(part).medallions[0], x, 0.0, z, RELIEF * half)


def _buttress(out: Builder, part: Part, foot: float) -> None:
    width, _, height = part.size
    near, far, top = PILLAR_FACE * width, BUTTRESS_REACH * width, (BUTTRESS_TOP - 0.5) * height
    out.detail = Detail.EXTERIOR
    out.place("buttress", ((near + far) / 2, 0, (foot + top) / 2), (far - near, BUTTRESS_THICKNESS * width, top - foot))


def _plinth(out: Builder, part: Part) -> None:
    width, _, height = part.size
    foot = -height / 2 - FOOTING_M
    for half, reach, share, count in PLINTH_COURSES:
        top = (share - 0.5) * height
        for k, y in enumerate(_blocks((-reach * width, reach * width), count)):
            side = half * width - UNEVEN_M * (min(k, count - 1 - k) % 2)
            out.box(Role.CARVED, (-side, side), y, (foot, top), WORN)
        foot = top - LAP_M
    for side in (-1, 1):
        out.detail = Detail.MASSING
        with out.at(0, 0, 0, side * math.pi / 2):
            (_lion if part.node["lions"] else _buttress)(out, part, foot)


def _carved_face(part: Part) -> tuple[float, float]:
    """Half the length and half the height of what shows of a lintel between its pillars."""
    return min(-part.detail[0], part.detail[1], part.size[0] / 2) - PLAIN_END_M, CARVED_HEIGHT * part.size[2] / 2


def carve_user_picture(out: Builder, part: Part) -> float:
    """Returns half the length that it takes."""
    picture, (half, rise) = part.node["picture"], _carved_face(part)
    for angle in FACES if picture else ():
        with out.at(0, 0, 0, angle):
            carve_picture(out, picture, (-half, half), -part.size[1] / 2, (-rise, rise), 2 * PICTURE_RELIEF * rise)
    return min(half, rise * aspect_of(picture)) if picture else 0.0


def carve_lintel(out: Builder, part: Part) -> None:
    motifs, (half, rise), taken = _motifs(part, part.node["motifs"]), _carved_face(part), carve_user_picture(out, part)
    y, z, depth = -part.size[1] / 2, (-rise, rise), 2 * RELIEF * rise
    for angle in FACES:
        with out.at(0, 0, 0, angle):
            if not taken and part.node.kind != "small_lintel":
                # Plain stone shows its weight, so only the lintel that one walks under is carved from end to end.
                reach = min(half, max(half * CARVED_MIDDLE, FIELD * rise))
                carve_run(out, motifs.fields[0], (-reach, reach), y, z, depth)
            elif not taken:
                carve_beam(out, motifs, (-half, half), y, z, depth)
            elif half - taken > 2 * rise:
                for x in ((-half, -taken - PLAIN_END_M), (taken + PLAIN_END_M, half)):
                    carve_run(out, motifs.fields[0], x, y, z, depth)


def _flower_board(out: Builder, part: Part) -> None:
    """Pierced between two lintels; elsewhere a solid slab, whose `detail` is its place in the stack."""
    length, thickness, height = part.size
    if part.detail is None:
        out.detail = Detail.EXTERIOR
        out.place("stone_lattice", CENTRE, (length, SLAB_THICKNESS * thickness, height))
        return
    out.stamp(BOX, Role.CARVED, CENTRE, (length - JOINT_M, thickness, height - JOINT_M))
    motifs, out.detail = _motifs(part), Detail.EXTERIOR
    panels = motifs.medallions if length < SQUARE_ENOUGH * height else motifs.fields
    x, z = ((JOINT_M - half, half - JOINT_M) for half in (length / 2, height / 2))
    for angle in FACES:
        with out.at(0, 0, 0, angle):
            carve_panel(out, panels[part.detail % 2], x, -thickness / 2, z, min(RELIEF * height, thickness / 2))


def _bracket(out: Builder, part: Part) -> None:
    length, thickness, height = part.size
    out.detail = Detail.EXTERIOR
    out.place(part.node.kind, CENTRE, (length, STOUTER * thickness, height))


STONE_MODELLERS: dict[str, Callable[[Builder, Part], None]] = {
    "pillar_base": _plinth,
    "flower_board": _flower_board,
    **dict.fromkeys(("queti", "yundan", "booklet_pillar"), _bracket),
}
