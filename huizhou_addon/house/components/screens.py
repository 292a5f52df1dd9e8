"""The joinery between columns: galleries, lattice screens and board partitions."""

from collections.abc import Iterator
from itertools import pairwise

from ...geometry.assembly import Detail, Role
from ...geometry.builder import Builder, Span
from ...kit.joinery import HEIGHTS_M, LEAF_M
from ..parameters import Parameters
from ..scheme import Bay, Unit
from ..timbers import FLOOR_M, even_stations

TALLEST_DOOR_M = 2.9
GALLERY_PROUD_M = 0.1
PARTITION_BOARD_M = 0.45


def fill_with_leaves(p: Parameters, out: Builder, part: str, length: float, z: Span, y: float = 0.0) -> None:
    """Equal leaves from X = 0 to `length`."""
    count = max(1, round(length / p.screen_leaf))
    scale = (length / count / LEAF_M, 1.0, (z[1] - z[0]) / HEIGHTS_M[part])
    for leaf in range(count):
        out.place(part, (length * leaf / count, y, z[0]), scale)


def _clear_bays(unit: Unit, out: Builder, *fillings: str) -> Iterator[tuple[Bay, float]]:
    """Each bay with its clear length, in a frame that starts at the first column's face."""
    inset = 0.42 * unit.parameters.column_diameter
    for bay in unit.bays:
        if bay.filling in fillings and bay.length > 2 * inset + 0.15 and bay.top - bay.foot > 0.1:
            with out.at(*bay.start, 0.0, bay.angle), out.at(inset, 0.0):
                yield bay, bay.length - 2 * inset


def _rail_height(p: Parameters, bay: Bay) -> float:
    return float(min(p.gallery_height, 0.6 * (bay.top - bay.foot)))


def gallery(unit: Unit, out: Builder) -> None:
    p = unit.parameters
    for bay, length in _clear_bays(unit, out, "windows", "seat"):
        if bay.filling == "seat":
            out.piece("bench", (length, 0.5, bay.top - bay.foot))
            fill_with_leaves(p, out, "seat_back", length, (bay.foot, bay.top))
            continue
        rail = bay.foot + _rail_height(p, bay)
        out.piece("balustrade", (length, 0.05, rail - bay.foot))
        out.box(Role.TIMBER, (0, length), (-GALLERY_PROUD_M - 0.04, 0.03), (bay.foot - FLOOR_M, bay.foot + 0.02))
        fill_with_leaves(p, out, "balustrade", length, (bay.foot + 0.02, rail - 0.04), -GALLERY_PROUD_M)
        out.box(Role.TIMBER, (0, length), (-GALLERY_PROUD_M - 0.05, 0.04), (rail - 0.04, rail + 0.01))


def lattice_screen(unit: Unit, out: Builder) -> None:
    p = unit.parameters
    for bay, length in _clear_bays(unit, out, "doors", "windows", "frieze", "boards"):
        foot = bay.foot + (_rail_height(p, bay) if bay.filling == "windows" else 0.0)
        out.detail = Detail.FULL if bay.filling == "boards" else Detail.EXTERIOR
        out.piece(bay.filling, (length, 0.05, bay.top - foot))
        if bay.filling == "boards":
            for low, high in pairwise(even_stations(0, length, PARTITION_BOARD_M)):
                x = (low + high) / 2
                out.bar(Role.TIMBER, (x, 0, foot), (x, 0, bay.top + 0.01), 0.03, high - low - 0.004)
            continue
        if bay.filling == "doors":
            transom = bay.top if bay.top - foot < TALLEST_DOOR_M + 0.3 else foot + TALLEST_DOOR_M
            fill_with_leaves(p, out, "lattice_door", length, (foot, transom))
            foot = transom
        if bay.filling == "frieze" and bay.top - foot > 0.65:
            out.box(Role.DOOR, (0, length), (0.03, 0.05), (foot, bay.top))
        # Tall spaces take tier upon tier, so that the pattern keeps its size.
        for z in pairwise(even_stations(foot, bay.top, 1.3)) if bay.top > foot else ():
            fill_with_leaves(p, out, "fret" if z[1] - z[0] < 0.65 else "lattice_window", length, z)
