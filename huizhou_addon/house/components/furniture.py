"""The furnishing of a hall (厅堂), and the vat and pots of its sky well.

   plaque
|| scroll ||     couplets to each side, all on the screen (太师壁)
==== altar ====
chair table chair
chair         chair
chair         chair
"""

import math

from ...geometry.assembly import Role
from ...geometry.builder import Builder
from ...kit.catalogue import part_size
from ...kit.furniture import ALTAR_M, CHAIR_M, SCROLL_M, TABLE_M, TEA_TABLE_M
from ...kit.lettering import couplet_lines, write
from ...kit.signs import BOARD_M
from ...site.model import DWELLING
from ..parameters import Parameters
from ..scheme import LAP_M, Hall, Terrace, Unit

PASSAGE_M = 0.65  # past each end of the screen
SCREEN_M = (2.0, 3.4)  # its least and greatest width
TALLEST_SCREEN_M, LOWEST_SCREEN_M = 4.4, 2.4
POST_M = 0.11
SCREEN_BOARDS = 5
CLEAR_M = 0.04
PLAQUE_M = (1.7, 0.56)
PLAQUE_FRAME_M = 0.04
COUPLET_M = 0.25
OVER_ALTAR_M = 0.18
BEFORE_TABLE_M = 0.35
SEATED_WIDTH_M = 3.0  # a narrower hall has no chairs along its sides
BY_PARTITION_M = 0.5
LEAST_WELL_M = (1.7, 0.7)
WELL_CORNER_M = 0.42
POTS = ("potted_shrub", "potted_orchid", "potted_flowers")


def _put(out: Builder, part: str, x: float, y: float, turn: float = 0.0, size: float = 1.0) -> None:
    length, width, height = part_size(part)
    out.piece(part.replace("_", " "), (size * length, size * width, size * height))
    out.place(part, (x, y, -LAP_M / 2), (size, size, size), (0.0, 0.0, turn))


def _screen(out: Builder, half: float, height: float) -> None:
    """Its face is at Y = 0."""
    out.piece("screen", (2 * half, POST_M, height))
    for side in (-1, 1):
        out.bar(Role.TIMBER, (side * half, 0.0, -LAP_M), (side * half, 0.0, height), POST_M, POST_M)
    for board in range(SCREEN_BOARDS):
        x, width = half * ((2 * board + 1) / SCREEN_BOARDS - 1), 2 * half / SCREEN_BOARDS - LAP_M / 2
        out.bar(Role.TIMBER, (x, 2 * LAP_M, -LAP_M), (x, 2 * LAP_M, height - LAP_M), 4 * LAP_M, width)


def _inscribed(
    p: Parameters, out: Builder, part: str, words: str, at: tuple[float, float], size: tuple[float, float]
) -> None:
    (x, z), (width, height), margin = at, size, 0.13 * min(size)
    out.place(part, (x, 0.0, z), (width, 1.0, height))
    across, up = (x - width / 2 + margin, x + width / 2 - margin), (z + margin, z + height - margin)
    write(out, words, Role.INK, across, -BOARD_M, up, font=p.font)


def _hangings(p: Parameters, out: Builder, half: float, height: float, size: float, *, is_inscribed: bool) -> None:
    foot, plaque = size * ALTAR_M[2] + OVER_ALTAR_M, [size * side for side in PLAQUE_M]
    tall = min(size * SCROLL_M[1], height - foot - (plaque[1] + 4 * PLAQUE_FRAME_M + POST_M) * is_inscribed - CLEAR_M)
    out.piece("scroll", (size * SCROLL_M[0], CLEAR_M, tall))
    out.place("scroll", (0.0, 0.0, foot), (size, 1.0, tall / SCROLL_M[1]))
    if not is_inscribed:
        return
    ground, x = (
        p.chance("couplets").choice(("red_board", "pale_board")),
        min(size * SCROLL_M[0] * 0.85, half - COUPLET_M),
    )
    for side, words in zip((1, -1), couplet_lines(p.hall_couplet), strict=True):
        out.piece("couplet", (size * COUPLET_M, BOARD_M, tall))
        _inscribed(p, out, ground, words, (side * x, foot), (size * COUPLET_M, tall))
    z, reach = foot + tall + 3 * PLAQUE_FRAME_M, plaque[0] / 2 + PLAQUE_FRAME_M
    out.piece("plaque", (plaque[0], BOARD_M, plaque[1]))
    out.box(Role.DOOR, (-reach, reach), (LAP_M - BOARD_M, LAP_M), (z - PLAQUE_FRAME_M, z + plaque[1] + PLAQUE_FRAME_M))
    _inscribed(p, out, "pale_board", p.hall_plaque, (0.0, z), (plaque[0], plaque[1]))


def _seats(p: Parameters, out: Builder, hall: Hall, size: float) -> None:
    """The host's table and chairs before the altar, and the guests' along the sides, as far as there is room."""
    chance, y, front = p.chance("chairs"), -size * ALTAR_M[1] - 2 * CLEAR_M, hall.front - hall.back
    if y - TABLE_M[0] < front:
        return
    _put(out, "square_table", 0.0, y - TABLE_M[0] / 2)
    for side in (-1, 1):
        x = side * ((TABLE_M[0] + CHAIR_M[0]) / 2 + CLEAR_M + LAP_M)
        _put(out, "armchair", x, y - CHAIR_M[1] / 2 - 2 * CLEAR_M, -side * chance.uniform(0.0, 0.1))
    y, x = y - TABLE_M[0] - BEFORE_TABLE_M, min(hall.half - BY_PARTITION_M, SCREEN_M[1] / 2 + PASSAGE_M)
    is_seated = hall.has_side_rooms and 2 * hall.half >= SEATED_WIDTH_M and p.cost != "poor"
    for part in ("armchair", "tea_table", "armchair") if is_seated else ():
        width = CHAIR_M[0] if part == "armchair" else TEA_TABLE_M[0]
        if y - width < front:
            return
        for side in (-1, 1):
            _put(out, part, side * x, y - width / 2, -side * math.pi / 2 + chance.uniform(-0.05, 0.05))
        y -= width + CLEAR_M


def _hall(p: Parameters, out: Builder, hall: Hall, *, is_main: bool) -> None:
    half = min(max(hall.half - PASSAGE_M, SCREEN_M[0] / 2), SCREEN_M[1] / 2, hall.half - p.column_diameter)
    height = min(hall.ceiling - hall.floor, TALLEST_SCREEN_M)
    size = min(2 * (half - POST_M) / ALTAR_M[0], 1.0 if p.template == DWELLING else 1.2)
    if 2 * half < SCREEN_M[0] or height < LOWEST_SCREEN_M or hall.back - hall.front < 2 * ALTAR_M[1]:
        return
    with out.at(0.0, hall.back, hall.floor):
        _screen(out, half, height)
        _put(out, "altar", 0.0, -size * ALTAR_M[1] / 2 - CLEAR_M - LAP_M, size=size)
        _hangings(p, out, half, height, size, is_inscribed=is_main)
        _seats(p, out, hall, size)


def _well(p: Parameters, out: Builder, well: Terrace, number: int) -> None:
    """In the corners nearest the hall, and off the way through the middle."""
    (left, front), (right, back), chance = well.outline[0], well.outline[2], p.chance(f"well {number}")
    if right - left < LEAST_WELL_M[0] or back - front < LEAST_WELL_M[1]:
        return
    side, size = chance.choice((-1, 1)), min(1.0, (back - front) / 0.9, (right - left) / 2.6)
    with out.at(0.0, back - size * WELL_CORNER_M, well.top):
        _put(out, "vat", side * (right - size * WELL_CORNER_M), 0.0, size=size)
        for k, part in enumerate(chance.sample(POTS, 1 + (right > 1.3) + (right > 1.8))):
            x = -side * (right - 0.3 - WELL_CORNER_M * k)
            _put(out, part, x, chance.uniform(-0.1, 0.05), chance.uniform(0, math.tau), size * chance.uniform(0.9, 1.2))


def furniture(unit: Unit, out: Builder) -> None:
    """The first hall has the plaque and the couplets."""
    p = unit.parameters
    if p.furnishing == "bare" or not unit.halls:
        return
    for number, hall in enumerate(unit.halls):
        _hall(p, out, hall, is_main=number == 0)
    for number, well in enumerate(terrace for terrace in unit.terraces if terrace.kind == "sky well"):
        _well(p, out, well, number)
