"""How each component of an archway is modelled, in a frame at the centre of its box."""

import math
from collections.abc import Callable
from itertools import pairwise

from ..geometry.assembly import Coat, Detail, Role
from ..geometry.builder import Builder
from ..geometry.shapes import BOX, CYLINDER, DRESSED, GABLET, extruded
from ..house.components.roofs import HORN_TILT, lay_deck, lay_strips, lay_tiles
from ..house.scheme import LAP_M, LET_IN_M
from ..house.slope import DECK_M, VERGE, Slope
from ..house.toukung import add_toukung
from ..kit.lettering import write
from .beam_painting import paint_beam
from .chart import PROFILE, SEAT, Crown
from .part import CENTRE, FACES, FOOTING_M, Part
from .productions import CROWN_OF_PILLAR, RoofDetail
from .stonework import carve_lintel, carve_user_picture

TILE_ROW_M = 0.19
ORNAMENT_SCALE = 0.8
LETTER_RELIEF_M = 0.015
CORBEL = extruded(
    [(-0.3, -0.5), (0.3, -0.5), (0.36, -0.1), (0.5, 0.2), (0.5, 0.5), (-0.5, 0.5), (-0.5, 0.2), (-0.36, -0.1)]
)

# A pillar, and its base. Sizes with no unit are shares of the part's own width or height.
CROWN_SHOWN = 0.8  # of the room kept for a pillar's crown (云冠)
CROWN_WIDTH = 1.05
CLAMP_PLINTH = 0.06
# The courses of the clamp above its plinth: half the width, the foot and the top.
CLAMP_COURSES = (
    (0.42, CLAMP_PLINTH, 0.68),
    (0.45, 0.68, 0.72),
    (0.39, 0.72, 0.8),
    (0.45, 0.8, 0.93),
    (0.36, 0.93, 1.0),
)
HOOP_HALF_WIDTH = 0.425  # the iron band round the clamp
HOOP_FOOT = 0.4
HOOP_TOP = 0.44

# An inscribed board (匾).
BORDER = 0.09  # of the board's shorter side
FIELD_THICKNESS = 0.6  # of the border's
DRESSED_BORDER_M = 0.03  # a narrower border has sharp edges
STILE_HALF_THICKNESS = 0.48  # a little under the rails', or their faces would flicker
WORDS_MARGIN = (1.8, 1.15)  # along the board and across it, in borders

# The seat (平板枋), and the roof on it.
MOST_BOARD_MARGIN = 0.3  # of the seat's length, at each end of the boards between Toukungs (拱垫板)
BOARDS_Y = (-0.02, 0.02)
CORBEL_REACH = 0.85  # of the brackets' reach
MOST_HIPPED = 0.98  # of a roof's length; the rest keeps its ridge
LIFT_PER_RUN = 0.36  # a corner sweeps up (起翘) by this share of the run
MOST_LIFT_M = 0.5
LEAST_EAVE_M = 0.1  # beyond the core
CORE_REACH = 0.9  # of the brackets' reach
RAFT_END_REACH = 0.8  # likewise, under a hip
RAFT_INSET_M = 0.012  # from a gable
RAFT_REACH = 0.92
RAFT_TOP_M = 0.015

# Ridges and their ornaments. Heights are from the deck.
RIDGE_M = (0.2, 0.25)
SHORTEST_RIDGE_M = 0.1
RIDGE_FOOT_M = 0.03
BEASTS_RIDGE_M = 1.2  # a shorter ridge between gables has no beasts (正吻)
BEAST_INSET_M = 0.16
BEAST_FOOT_M = 0.12
FINIAL_RIDGE_M = 1.0  # a shorter ridge has no finial (宝顶)
FINIAL_FOOT_M = 0.2
FINIAL_SCALE = (0.55, 0.55, 0.55)
HIP_SEGMENTS = 5
HIP_RISE_M = 0.06
HIP_M = (0.1, 0.14)
HORN_SCALE = (0.6, 0.6, 0.6)


def _kit_part(out: Builder, part: Part) -> None:
    out.detail = Detail.EXTERIOR
    out.place(part.node.kind, CENTRE, part.size)


def _pillar(out: Builder, part: Part) -> None:
    width, _, height = part.size
    crown = CROWN_OF_PILLAR * width * CROWN_SHOWN if part.detail else 0.0
    z = (-height / 2 - (FOOTING_M if part.node.kind == "pillar" else LAP_M), height / 2 - crown)
    across, is_round = (-width / 2, width / 2), not part.is_stone and part.node.kind == "pillar"
    out.box(part.role(Role.LACQUER), across, across, z, CYLINDER if is_round else DRESSED)
    if crown:
        out.detail = Detail.EXTERIOR
        out.place("pillar_crown", (0, 0, z[1] + crown / 2 - LAP_M), (CROWN_WIDTH * width, CROWN_WIDTH * width, crown))


def _clamp(out: Builder, part: Part) -> None:
    """夹杆石: the stones that grip a timber pillar, and the iron band round them."""
    width, _, height = part.size
    out.coat = Coat.STONE
    courses = [(Role.STONE, DRESSED, *course) for course in ((0.5, -FOOTING_M / height, CLAMP_PLINTH), *CLAMP_COURSES)]
    for role, shape, half, low, high in (*courses, (Role.INK, BOX, HOOP_HALF_WIDTH, HOOP_FOOT, HOOP_TOP)):
        across = (-half * width, half * width)
        out.box(role, across, across, ((low - 0.5) * height, (high - 0.5) * height), shape)


def _lintel(out: Builder, part: Part) -> None:
    length, thickness, depth = part.size
    if part.is_stone:
        out.stamp(DRESSED, Role.CARVED, CENTRE, part.size)
    else:
        paint_beam(
            out, length, thickness, (-depth / 2, depth / 2), part.detail, is_blue=part.node.kind != "small_lintel"
        )
    out.detail = Detail.EXTERIOR
    (carve_lintel if part.is_stone else carve_user_picture)(out, part)


def _inscribed_board(out: Builder, part: Part) -> None:
    width, thickness, height = part.size
    border = BORDER * min(width, height)
    out.stamp(
        BOX,
        Role.STONE if part.is_stone else Role.DOOR,
        CENTRE,
        (width - border, FIELD_THICKNESS * thickness, height - border),
    )
    for side in (-1, 1):
        out.box(
            part.role(Role.METAL),
            (-width / 2, width / 2),
            (-thickness / 2, thickness / 2),
            (side * height / 2, side * (height / 2 - border)),
            DRESSED if border > DRESSED_BORDER_M else BOX,
        )
        out.box(
            part.role(Role.METAL),
            (side * width / 2, side * (width / 2 - border)),
            (-STILE_HALF_THICKNESS * thickness, STILE_HALF_THICKNESS * thickness),
            (border - height / 2, height / 2 - border),
        )
    out.detail = Detail.EXTERIOR
    along, across = WORDS_MARGIN if width > height else WORDS_MARGIN[::-1]
    x, z = ((-half, half) for half in (width / 2 - along * border, height / 2 - across * border))
    # Ink would fade with the stone, and these are to be read from the road.
    role, y = Role.DOOR if part.is_stone else Role.METAL, -FIELD_THICKNESS / 2 * thickness
    for angle in FACES:
        with out.at(0, 0, 0, angle):
            write(out, part.node["inscription"], role, x, y, z, font=part.node["font"], relief=LETTER_RELIEF_M)


def _seat(out: Builder, part: Part) -> None:
    """The plank that Toukungs stand on, with the boards between them; or with none, a corbel."""
    crown: Crown = part.detail
    (length, width, height), plank = part.size, SEAT * crown.girth
    x = (-length / 2, length / 2)
    if part.is_stone:
        out.box(Role.CARVED, x, (-width / 2, width / 2), (-height / 2, plank - height / 2), DRESSED)
    else:
        paint_beam(out, length, width, (-height / 2, plank - height / 2), x, is_blue=False)
    if crown.toukung:
        margin = min(MOST_BOARD_MARGIN * length, crown.girth / 2)
        out.box(part.role(Role.LACQUER), (x[0] + margin, x[1] - margin), BOARDS_Y, (plank - height / 2, height / 2))
    else:
        out.box(
            part.role(Role.LACQUER),
            x,
            (-CORBEL_REACH * crown.reach, CORBEL_REACH * crown.reach),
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
    run = min(run, MOST_HIPPED * part.size[0] / max(1, sum(detail.hips)) if any(detail.hips) else run)
    eave = -part.size[2] / 2 - PROFILE.rise(detail.crown.eave) + DECK_M
    lift = min(LIFT_PER_RUN * run, MOST_LIFT_M)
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
    reach = min(detail.crown.reach, front.run - LEAST_EAVE_M)
    x = tuple(
        side * (part.size[0] / 2 - (front.run if is_hipped else LAP_M))
        for side, is_hipped in zip((-1, 1), detail.hips, strict=True)
    )
    crest = front.eave + PROFILE.rise(front.run)
    # The core's sides are straight and the deck is concave, so the core is lowered until it clears the deck.
    sag = min(
        PROFILE.rise(d) + front.eave - (foot + (crest - foot) * (1 - (front.run - d) / reach))
        for d in (front.run - reach * k / 4 for k in range(5))
    )
    out.box(
        part.role(Role.LACQUER),
        (x[0], x[1]),
        (-CORE_REACH * reach, CORE_REACH * reach),
        (foot - LAP_M, crest + min(sag, 0) - LET_IN_M),
        GABLET,
    )
    # A raft over the whole bracket layer, so that each set bears.
    raft = [
        side * (part.size[0] / 2 - (front.run - RAFT_END_REACH * reach if is_hipped else RAFT_INSET_M))
        for side, is_hipped in zip((-1, 1), detail.hips, strict=True)
    ]
    out.box(
        part.role(Role.LACQUER),
        (raft[0], raft[1]),
        (-RAFT_REACH * reach, RAFT_REACH * reach),
        (foot - LET_IN_M, foot + RAFT_TOP_M),
    )


def tiles(out: Builder, part: Part) -> None:
    for slope in roof_slopes(part):
        lay_tiles(out, slope, TILE_ROW_M)


def ridges(out: Builder, part: Part) -> None:
    slopes, small = roof_slopes(part), (ORNAMENT_SCALE,) * 3
    front, detail = slopes[0], part.detail
    (left, _, crest), (right, _, _) = (front.point(s, front.run) for s in front.span(front.run))
    out.piece("ridge", (right - left, *RIDGE_M))
    if right - left > SHORTEST_RIDGE_M:
        lay_strips(out, "ridge", (left, right), 0.0, crest + RIDGE_FOOT_M)
    for x, angle, is_hipped in ((left, math.pi, detail.hips[0]), (right, 0.0, detail.hips[1])):
        if is_hipped or (detail.role != "clipped" and not any(detail.hips) and right - left > BEASTS_RIDGE_M):
            inset = 0.0 if is_hipped else BEAST_INSET_M
            out.place("beast", (x - inset * math.cos(angle), 0, crest + BEAST_FOOT_M), small, (0, 0, angle))
    if detail.role == "main" and right - left > FINIAL_RIDGE_M:
        out.place("finial", ((left + right) / 2, 0, crest + FINIAL_FOOT_M), FINIAL_SCALE)
    for slope in (slope for slope in slopes if slope.flares[0]):
        points = [slope.point(d, d) for d in (slope.run * k / HIP_SEGMENTS for k in range(HIP_SEGMENTS + 1))]
        for start, end in pairwise((x, y, z + HIP_RISE_M) for x, y, z in points):
            out.bar(Role.TILE, start, end, *HIP_M)
        heading = math.atan2(points[0][1] - points[1][1], points[0][0] - points[1][0])
        out.place("horn", points[0], HORN_SCALE, (0, -HORN_TILT, heading))


MODELLERS: dict[str, Callable[[Builder, Part], None]] = {
    **dict.fromkeys(("pillar", "suspended_pillar"), _pillar),
    "pillar_base": _clamp,
    **dict.fromkeys(("big_lintel", "small_lintel", "single_lintel", "cross_lintel"), _lintel),
    **dict.fromkeys(("flower_board", "booklet_pillar", "queti", "yundan"), _kit_part),
    "inscribed_board": _inscribed_board,
    "seat": _seat,
    **dict.fromkeys(("middle_toukung", "side_toukung"), _toukung),
    **dict.fromkeys(("clipped_roof", "eaves_roof"), _roof),
}
