"""How each component of an archway is modelled, in a frame at the centre of its box."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from ..geometry.assembly import Coat, Detail, Role, Vector
from ..geometry.builder import Builder
from ..geometry.shapes import BOX, CYLINDER, DRESSED, GABLET, Shape, extruded
from ..house.components.roofs import lay_deck, lay_strips, lay_tiles
from ..house.slope import DECK_M, VERGE, Slope
from ..house.toukung import add_toukung
from .chart import PROFILE, SEAT, Crown
from .graph import Node
from .productions import CROWN_OF_PILLAR, RoofDetail

FOOTING_M = 0.25
TILE_ROW_M = 0.19
ORNAMENT_SCALE = 0.8
LETTER_RELIEF_M = 0.02
PLAQUE_LETTERS = 0.72  # of the board
CORBEL = extruded(
    [(-0.3, -0.5), (0.3, -0.5), (0.36, -0.1), (0.5, 0.2), (0.5, 0.5), (-0.5, 0.5), (-0.5, 0.2), (-0.36, -0.1)]
)
CENTRE: Vector = (0.0, 0.0, 0.0)

# Given a text and whether it reads downward: its letters in the XZ plane, centred, a unit thick and a unit high.
Lettering = Callable[[str, bool], Shape | None]


@dataclass(frozen=True)
class Part:
    node: Node
    size: Vector
    detail: Any
    is_stone: bool
    lettering: Lettering | None

    def role(self, painted: Role) -> Role:
        return Role.CARVED if self.is_stone else painted


def _kit_part(out: Builder, part: Part) -> None:
    out.detail = Detail.EXTERIOR
    out.place(part.node.kind, CENTRE, part.size)


def _pillar(out: Builder, part: Part) -> None:
    width, _, height = part.size
    crown = CROWN_OF_PILLAR * width * 0.8 if part.detail else 0.0
    z = (-height / 2 - (FOOTING_M if part.node.kind == "pillar" else 0.01), height / 2 - crown)
    is_round = not part.is_stone and part.node.kind == "pillar"
    out.box(
        part.role(Role.LACQUER), (-width / 2, width / 2), (-width / 2, width / 2), z, CYLINDER if is_round else DRESSED
    )
    if crown:
        out.detail = Detail.EXTERIOR
        out.place("pillar_crown", (0, 0, z[1] + crown / 2 - 0.01), (1.05 * width, 1.05 * width, crown))


def _pillar_base(out: Builder, part: Part) -> None:
    """Stone in either finish: scrolled buttresses on a plinth, or the clamp (夹杆石) round a timber pillar."""
    width, _, height = part.size
    foot, out.coat = -height / 2, Coat.STONE
    if not part.is_stone:
        courses = (
            (0.5, -FOOTING_M / height, 0.06),
            (0.42, 0.06, 0.68),
            (0.45, 0.68, 0.72),
            (0.39, 0.72, 0.8),
            (0.45, 0.8, 0.93),
            (0.36, 0.93, 1.0),
        )
        for half, low, high in courses:
            out.box(
                Role.STONE,
                (-half * width, half * width),
                (-half * width, half * width),
                (foot + low * height, foot + high * height),
                DRESSED,
            )
        out.box(
            Role.INK,
            (-0.425 * width, 0.425 * width),
            (-0.425 * width, 0.425 * width),
            (foot + 0.4 * height, foot + 0.44 * height),
        )
        return
    reach, plinth = 1.3 * width, 0.16 * height
    out.box(Role.CARVED, (-0.36 * width, 0.36 * width), (-reach, reach), (foot - FOOTING_M, foot + plinth), DRESSED)
    out.detail = Detail.EXTERIOR
    for side in (-1, 1):
        length = reach - 0.3 * width
        out.place(
            "buttress",
            (0, side * (0.24 * width + length / 2), plinth / 2 - 0.005),
            (length, 0.3 * width, height - plinth),
            (0, 0, side * math.pi / 2),
        )


def _lintel(out: Builder, part: Part) -> None:
    length, thickness, depth = part.size
    out.stamp(DRESSED, part.role(Role.PAINTED), CENTRE, part.size)
    if part.is_stone:
        out.detail = Detail.EXTERIOR
        carved = 0.86 * min(-2 * part.detail[0], 2 * part.detail[1], length)
        count = max(1, round(carved / (3.2 * depth)))
        for angle in (0.0, math.pi):
            with out.at(0, 0, 0, angle):
                for k in range(count):
                    out.place(
                        "carved_band",
                        (carved * ((k + 0.5) / count - 0.5), 0.002 - thickness / 2, 0),
                        (carved / count, 0.05, 0.72 * depth),
                    )


def _inscribed_board(out: Builder, part: Part) -> None:
    width, thickness, height = part.size
    border = 0.09 * min(width, height)
    out.stamp(BOX, part.role(Role.DOOR), CENTRE, (width - border, 0.6 * thickness, height - border))
    for side in (-1, 1):
        out.box(
            part.role(Role.METAL),
            (-width / 2, width / 2),
            (-thickness / 2, thickness / 2),
            (side * height / 2, side * (height / 2 - border)),
            DRESSED if border > 0.03 else BOX,
        )
        out.box(
            part.role(Role.METAL),
            (side * width / 2, side * (width / 2 - border)),
            (-0.48 * thickness, 0.48 * thickness),
            (border - height / 2, height / 2 - border),
        )
    letters = (
        part.lettering(part.node["inscription"], height > width)
        if part.lettering and part.node["inscription"].strip()
        else None
    )
    if letters is not None:
        out.detail = Detail.EXTERIOR
        scale = PLAQUE_LETTERS * min(height, 1.1 * width / (2 * letters.vertices[:, 0].max()))
        for angle in (0.0, math.pi):
            with out.at(0, 0, 0, angle):
                out.stamp(
                    letters,
                    Role.INK if part.is_stone else Role.METAL,
                    (0, -0.3 * thickness, 0),
                    (scale, 2 * LETTER_RELIEF_M, scale),
                )


def _seat(out: Builder, part: Part) -> None:
    """The plank that Toukungs stand on, with the boards between them; or with none, a corbel."""
    crown: Crown = part.detail
    (length, width, height), plank = part.size, SEAT * crown.girth
    x = (-length / 2, length / 2)
    out.box(part.role(Role.PAINTED), x, (-width / 2, width / 2), (-height / 2, plank - height / 2), DRESSED)
    if crown.toukung:
        margin = min(0.3 * length, crown.girth / 2)
        out.box(
            part.role(Role.LACQUER), (x[0] + margin, x[1] - margin), (-0.02, 0.02), (plank - height / 2, height / 2)
        )
    else:
        out.box(
            part.role(Role.PAINTED),
            x,
            (-0.85 * crown.reach, 0.85 * crown.reach),
            (plank - height / 2, height / 2),
            CORBEL,
        )


def _toukung(out: Builder, part: Part) -> None:
    crown: Crown = part.detail
    assert crown.toukung is not None
    is_alone = crown.middle is None
    out.detail = Detail.MASSING if is_alone else Detail.EXTERIOR
    with out.at(0, 0, -part.size[2] / 2):
        add_toukung(out, crown.toukung, crown.cap, 0 if part.node.kind == "middle_toukung" else 1 if is_alone else 2)


def roof_slopes(part: Part) -> list[Slope]:
    detail: RoofDetail = part.detail
    half, run = part.size[0] / 2, detail.crown.run
    # Where both ends are hipped, a short roof gives up some depth rather than lose its ridge.
    run = min(run, 0.98 * part.size[0] / max(1, sum(detail.hips)) if any(detail.hips) else run)
    eave = -part.size[2] / 2 - PROFILE.rise(detail.crown.eave) + DECK_M
    lift = min(0.36 * run, 0.5)
    flares = [-1.0 if is_hipped else VERGE for is_hipped in detail.hips]
    slopes = [
        Slope(-half, -run, 0.0, 2 * half, run, eave, PROFILE, (flares[0], flares[1]), lift=lift * any(detail.hips)),
        Slope(half, run, math.pi, 2 * half, run, eave, PROFILE, (flares[1], flares[0]), lift=lift * any(detail.hips)),
    ]
    ends = [side for side, is_hipped in zip((-1, 1), detail.hips, strict=True) if is_hipped]
    return slopes + [
        Slope(side * half, -side * run, side * math.pi / 2, 2 * run, run, eave, PROFILE, (-1.0, -1.0), lift=lift)
        for side in ends
    ]


def _roof(out: Builder, part: Part) -> None:
    detail: RoofDetail = part.detail
    slopes = roof_slopes(part)
    for slope in slopes:
        lay_deck(out, slope, part.role(Role.LACQUER))
    # The solid core that the deck lies on, which also closes a clipped roof's gables.
    front, foot = slopes[0], -part.size[2] / 2
    reach = min(detail.crown.reach, front.run - 0.1)
    x = tuple(
        side * (part.size[0] / 2 - (front.run if is_hipped else 0.01))
        for side, is_hipped in zip((-1, 1), detail.hips, strict=True)
    )
    crest = front.eave + PROFILE.rise(front.run)
    sag = min(
        PROFILE.rise(d) + front.eave - (foot + (crest - foot) * (1 - (front.run - d) / reach))
        for d in (front.run - reach * k / 4 for k in range(5))
    )
    out.box(
        part.role(Role.LACQUER),
        (x[0], x[1]),
        (-0.9 * reach, 0.9 * reach),
        (foot - 0.01, crest + min(sag, 0) - 0.02),
        GABLET,
    )
    # A raft over the whole bracket layer, so that each set bears.
    raft = [
        side * (part.size[0] / 2 - (front.run - 0.8 * reach if is_hipped else 0.012))
        for side, is_hipped in zip((-1, 1), detail.hips, strict=True)
    ]
    out.box(part.role(Role.LACQUER), (raft[0], raft[1]), (-0.92 * reach, 0.92 * reach), (foot - 0.02, foot + 0.015))


def tiles(out: Builder, part: Part) -> None:
    for slope in roof_slopes(part):
        lay_tiles(out, slope, TILE_ROW_M)


def ridges(out: Builder, part: Part) -> None:
    slopes, small = roof_slopes(part), (ORNAMENT_SCALE,) * 3
    front, detail = slopes[0], part.detail
    (left, _, crest), (right, _, _) = (front.point(s, front.run) for s in front.span(front.run))
    out.piece("ridge", (right - left, 0.2, 0.25))
    if right - left > 0.1:
        lay_strips(out, "ridge", (left, right), 0.0, crest + 0.03)
    for x, angle, is_hipped in ((left, math.pi, detail.hips[0]), (right, 0.0, detail.hips[1])):
        if is_hipped or (detail.role != "clipped" and not any(detail.hips) and right - left > 1.2):
            inset = 0.0 if is_hipped else 0.16
            out.place("beast", (x - inset * math.cos(angle), 0, crest + 0.12), small, (0, 0, angle))
    if detail.role == "main" and right - left > 1.0:
        out.place("finial", ((left + right) / 2, 0, crest + 0.2), (0.55, 0.55, 0.55))
    for slope in (slope for slope in slopes if slope.flares[0]):
        points = [slope.point(d, d) for d in (slope.run * k / 5 for k in range(6))]
        for start, end in pairwise((x, y, z + 0.06) for x, y, z in points):
            out.bar(Role.TILE, start, end, 0.1, 0.14)
        heading = math.atan2(points[0][1] - points[1][1], points[0][0] - points[1][0])
        out.place("horn", points[0], (0.6, 0.6, 0.6), (0, -0.25, heading))


MODELLERS: dict[str, Callable[[Builder, Part], None]] = {
    **dict.fromkeys(("pillar", "suspended_pillar"), _pillar),
    "pillar_base": _pillar_base,
    **dict.fromkeys(("big_lintel", "small_lintel", "single_lintel", "cross_lintel"), _lintel),
    **dict.fromkeys(("flower_board", "booklet_pillar", "queti", "yundan"), _kit_part),
    "inscribed_board": _inscribed_board,
    "seat": _seat,
    **dict.fromkeys(("middle_toukung", "side_toukung"), _toukung),
    **dict.fromkeys(("clipped_roof", "eaves_roof"), _roof),
}
