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
from ...kit.signs import BOARD_M, COUPLET_M, COUPLET_X, READY_COUPLETS, write_couplet, write_on_board
from ...site.model import DWELLING
from ..parameters import Parameters
from ..scheme import LAP_M, Hall, Terrace, Unit
from .screens import PARTITION_M

INDOORS = 0.3  # of the house's age: the weather does not reach it
PASSAGE_M = 0.65  # past each end of the screen
SCREEN_M = (2.0, 3.4)  # its least and greatest width, where there is room
NARROWEST_SCREEN_M = 1.4
TALLEST_SCREEN_M, LOWEST_SCREEN_M = 4.4, 2.4
POST_M = 0.11
SCREEN_BOARDS = 5
CLEAR_M = 0.04
PLAQUE_M = (2.1, 0.66)
PLAQUE_FRAME_M = 0.04
SIDE_SCROLL = (0.5, 1.0, 0.85)  # of the middle one
SIDE_SCROLL_M, SIDE_SCROLL_FOOT_M = 0.32, 1.35  # from the middle of a partition, and from the floor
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
        out.bar(Role.SHOP, (side * half, 0.0, -LAP_M), (side * half, 0.0, height), POST_M, POST_M)
    for board in range(SCREEN_BOARDS):
        x, width = half * ((2 * board + 1) / SCREEN_BOARDS - 1), 2 * half / SCREEN_BOARDS - LAP_M / 2
        out.bar(Role.SHOP, (x, 2 * LAP_M, -LAP_M), (x, 2 * LAP_M, height - LAP_M), 4 * LAP_M, width)


def _couplets(p: Parameters, out: Builder, foot: float, size: float) -> None:
    width, height = size * COUPLET_M[0], size * COUPLET_M[1]
    out.piece("couplet", (width, BOARD_M, height), 2)
    ground = p.chance("couplets").choice(("red_board", "pale_board"))
    for side in (-1, 1):
        out.place(ground, (side * size * COUPLET_X, 0.0, foot), (width, 1.0, height))
    if p.hall_couplet in READY_COUPLETS and not p.font:
        out.place(READY_COUPLETS[p.hall_couplet], (0.0, 0.0, foot), (size, 1.0, size))
    else:
        write_couplet(out, p.hall_couplet, foot, size, p.font)


def _plaque(p: Parameters, out: Builder, foot: float, size: float) -> None:
    width, height = size * PLAQUE_M[0], size * PLAQUE_M[1]
    reach, z = width / 2 + PLAQUE_FRAME_M, (foot - PLAQUE_FRAME_M, foot + height + PLAQUE_FRAME_M)
    out.piece("plaque", (width, BOARD_M, height))
    out.box(Role.DOOR, (-reach, reach), (LAP_M - BOARD_M, LAP_M), z)
    out.place("pale_board", (0.0, 0.0, foot), (width, 1.0, height))
    write_on_board(out, p.hall_plaque, 0.0, foot, (width, height), p.font)


def _hangings(p: Parameters, out: Builder, height: float, size: float, *, is_inscribed: bool) -> None:
    """They shrink together, to fit between the altar table and the top of the screen."""
    foot = size * ALTAR_M[2] + OVER_ALTAR_M
    size = min(size, (height - foot - 4 * PLAQUE_FRAME_M - CLEAR_M) / (SCROLL_M[1] + PLAQUE_M[1] * is_inscribed))
    out.piece("scroll", (size * SCROLL_M[0], CLEAR_M, size * SCROLL_M[1]))
    out.place("scroll", (0.0, 0.0, foot), (size, 1.0, size))
    if is_inscribed:
        _couplets(p, out, foot, size)
        _plaque(p, out, foot + size * SCROLL_M[1] + 3 * PLAQUE_FRAME_M, size)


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


def _side_scrolls(unit: Unit, out: Builder, hall: Hall) -> None:
    """条屏, in pairs on the partitions."""
    room = 4 * SIDE_SCROLL_M + unit.parameters.column_diameter
    for bay in unit.bays:
        x, y = bay.start[0], (bay.start[1] + bay.end[1]) / 2
        is_beside = bay.filling == "boards" and abs(abs(x) - hall.half) < LAP_M and hall.front < y < hall.back
        if is_beside and bay.length > room and bay.top - bay.foot > SIDE_SCROLL_FOOT_M + SCROLL_M[1]:
            with out.at(x, y, hall.floor + SIDE_SCROLL_FOOT_M, -math.copysign(math.pi / 2, x)):
                for along in (-SIDE_SCROLL_M, SIDE_SCROLL_M):
                    out.piece("side scroll", (SIDE_SCROLL[0] * SCROLL_M[0], CLEAR_M, SIDE_SCROLL[2] * SCROLL_M[1]))
                    out.place("scroll", (along, -PARTITION_M / 2 - LAP_M / 2, 0.0), SIDE_SCROLL)


def _hall(p: Parameters, out: Builder, hall: Hall, *, is_main: bool) -> None:
    half = min(max(hall.half - PASSAGE_M, SCREEN_M[0] / 2), SCREEN_M[1] / 2, hall.half - p.column_diameter)
    height = min(hall.ceiling - hall.floor, TALLEST_SCREEN_M)
    size = min(2 * (half - POST_M) / ALTAR_M[0], 1.0 if p.template == DWELLING else 1.2)
    if 2 * half < NARROWEST_SCREEN_M or height < LOWEST_SCREEN_M or hall.back - hall.front < 2 * ALTAR_M[1]:
        return
    with out.at(0.0, hall.back, hall.floor):
        _screen(out, half, height)
        _put(out, "altar", 0.0, -size * ALTAR_M[1] / 2 - CLEAR_M - LAP_M, size=size)
        _hangings(p, out, height, size, is_inscribed=is_main)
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
    out.age *= INDOORS
    for number, hall in enumerate(unit.halls):
        _hall(p, out, hall, is_main=number == 0)
        _side_scrolls(unit, out, hall)
    for number, well in enumerate(terrace for terrace in unit.terraces if terrace.kind == "sky well"):
        _well(p, out, well, number)
