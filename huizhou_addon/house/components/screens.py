"""The joinery between columns: galleries, lattice screens and board partitions."""

from collections.abc import Iterator
from itertools import pairwise

from ...geometry.assembly import Detail, Role
from ...geometry.builder import Builder, Span
from ...kit.joinery import HEIGHTS_M, LEAF_M
from ..parameters import Parameters
from ..scheme import LAP_M, Bay, Unit
from ..timbers import FLOOR_M, even_stations

TALLEST_DOOR_M = 2.9
GALLERY_PROUD_M = 0.1
PARTITION_BOARD_M = 0.45
COLUMN_FACE = 0.42  # from a column's axis to where joinery meets it, in diameters
NARROWEST_BAY_M = 0.15
LOWEST_BAY_M = 0.1
HIGHEST_RAIL = 0.6  # of its bay's height
BENCH_DEPTH_M = 0.5  # 美人靠
JOINERY_DEPTH_M = 0.05
FASCIA_M = (0.04, 0.03, 0.02)  # under a balustrade (栏杆): how far out, how far in, and how far above the floor
RAIL_M = (0.05, 0.04, 0.04)  # on it: how far out, how far in, and how deep
PARTITION_M = 0.03  # thickness of the boards (板壁)
PARTITION_GAP_M = 0.004
BOARD_GAP_M = 0.008  # between boards out of doors
LEAST_TRANSOM_M = 0.3  # 横披, over lattice doors (隔扇)
TALLEST_FRET_M = 0.65  # 挂落; anything taller is a lattice
BACKING_Y = (0.03, 0.05)  # of the dark board behind a tall frieze
LATTICE_TIER_M = 1.3


def leaf_count(p: Parameters, length: float) -> int:
    return max(1, round(length / float(p.screen_leaf)))


def door_top(bay: Bay) -> float:
    """Over it, a tall bay has a transom."""
    return bay.top if bay.top - bay.foot < TALLEST_DOOR_M + LEAST_TRANSOM_M else bay.foot + TALLEST_DOOR_M


def fill_with_leaves(p: Parameters, out: Builder, part: str, length: float, z: Span, y: float = 0.0) -> None:
    """Equal leaves from X = 0 to `length`."""
    count = leaf_count(p, length)
    scale = (length / count / LEAF_M, 1.0, (z[1] - z[0]) / HEIGHTS_M[part])
    for leaf in range(count):
        out.place(part, (length * leaf / count, y, z[0]), scale)


def clear_bays(unit: Unit, out: Builder, *fillings: str) -> Iterator[tuple[Bay, float]]:
    """Each bay with its clear length, in a frame that starts at the first column's face."""
    inset = COLUMN_FACE * unit.parameters.column_diameter
    for bay in unit.bays:
        if bay.filling in fillings and bay.length > 2 * inset + NARROWEST_BAY_M and bay.top - bay.foot > LOWEST_BAY_M:
            with out.at(*bay.start, 0.0, bay.angle), out.at(inset, 0.0):
                yield bay, bay.length - 2 * inset


def rail_height(p: Parameters, bay: Bay) -> float:
    return float(min(p.gallery_height, HIGHEST_RAIL * (bay.top - bay.foot)))


def gallery(unit: Unit, out: Builder) -> None:
    p = unit.parameters
    for bay, length in clear_bays(unit, out, "windows", "seat"):
        if bay.filling == "seat":
            out.piece("bench", (length, BENCH_DEPTH_M, bay.top - bay.foot))
            fill_with_leaves(p, out, "seat_back", length, (bay.foot, bay.top))
            continue
        rail = bay.foot + rail_height(p, bay)
        out.piece("balustrade", (length, JOINERY_DEPTH_M, rail - bay.foot))
        out.box(
            Role.TIMBER,
            (0, length),
            (-GALLERY_PROUD_M - FASCIA_M[0], FASCIA_M[1]),
            (bay.foot - FLOOR_M, bay.foot + FASCIA_M[2]),
        )
        fill_with_leaves(p, out, "balustrade", length, (bay.foot + FASCIA_M[2], rail - RAIL_M[2]), -GALLERY_PROUD_M)
        out.box(Role.TIMBER, (0, length), (-GALLERY_PROUD_M - RAIL_M[0], RAIL_M[1]), (rail - RAIL_M[2], rail + LAP_M))


def lattice_screen(unit: Unit, out: Builder) -> None:
    p = unit.parameters
    for bay, length in clear_bays(unit, out, "doors", "windows", "frieze", "boards"):
        foot = bay.foot + (rail_height(p, bay) if bay.filling == "windows" else 0.0)
        out.detail = Detail.FULL if bay.filling == "boards" else Detail.EXTERIOR
        out.piece(bay.filling, (length, JOINERY_DEPTH_M, bay.top - foot))
        if bay.filling == "boards":
            for low, high in pairwise(even_stations(0, length, PARTITION_BOARD_M)):
                x = (low + high) / 2
                out.bar(Role.TIMBER, (x, 0, foot), (x, 0, bay.top + LAP_M), PARTITION_M, high - low - PARTITION_GAP_M)
            continue
        if bay.filling == "doors":
            fill_with_leaves(p, out, "lattice_door", length, (foot, door_top(bay)))
            foot = door_top(bay)
        if bay.filling == "frieze" and bay.top - foot > TALLEST_FRET_M:
            out.box(Role.DOOR, (0, length), BACKING_Y, (foot, bay.top))
        # Tall spaces take tier upon tier, so that the pattern keeps its size.
        for z in pairwise(even_stations(foot, bay.top, LATTICE_TIER_M)) if bay.top > foot else ():
            fill_with_leaves(p, out, "fret" if z[1] - z[0] < TALLEST_FRET_M else "lattice_window", length, z)
