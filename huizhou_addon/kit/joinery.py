"""Lattice and panel work. Each part stands in the XZ plane, from the origin to its width and height."""

from itertools import pairwise

from ..geometry.assembly import Mesh, Role
from ..geometry.builder import Builder, Span
from .primitives import new_part
from .tiles import ROW_M

LEAF_M = 0.6
HEIGHTS_M = {"lattice_door": 2.7, "lattice_window": 1.3, "balustrade": 0.9, "seat_back": 0.85, "fret": 0.3, "bars": 0.6}
STILE_M = 0.05
MUNTIN_M = 0.016
RAFTER_WIDTH_M = 0.065


def _lattice(out: Builder, x: Span, z: Span, cell: float = 0.085) -> None:
    """A grid with every other crossing left open, which reads as a key pattern."""
    columns, rows = max(2, round((x[1] - x[0]) / cell)), max(2, round((z[1] - z[0]) / cell))
    width, height, half = (x[1] - x[0]) / columns, (z[1] - z[0]) / rows, MUNTIN_M / 2
    for column in range(1, columns):
        at = x[0] + column * width
        out.box(Role.TIMBER, (at - half, at + half), (-0.011, 0.011), z)
    for row in range(1, rows):
        at = z[0] + row * height
        for column in range(columns):
            if (row + column) % 2 or row in (1, rows - 1):
                out.box(
                    Role.TIMBER,
                    (x[0] + column * width, x[0] + (column + 1) * width),
                    (-0.009, 0.009),
                    (at - half, at + half),
                )


def _leaf(rails: list[float], pierced: set[int]) -> Builder:
    """Stiles, rails at these heights, and between them lattice or a raised panel."""
    out, inside = new_part(), (STILE_M, LEAF_M - STILE_M)
    for x in (STILE_M / 2 + 0.002, LEAF_M - STILE_M / 2 - 0.002):
        out.bar(Role.TIMBER, (x, 0, 0), (x, 0, rails[-1] + STILE_M), 0.05, STILE_M)
    for z in rails:
        out.box(Role.TIMBER, inside, (-0.022, 0.022), (z, z + STILE_M))
    for index, (low, high) in enumerate(pairwise(rails)):
        if index in pierced:
            _lattice(out, inside, (low + STILE_M, high))
        else:
            out.box(Role.TIMBER, inside, (-0.006, 0.006), (low + STILE_M, high))
            out.box(
                Role.TIMBER,
                (inside[0] + 0.05, inside[1] - 0.05),
                (-0.016, 0.016),
                (low + STILE_M + 0.035, high - 0.035),
            )
    return out


def lattice_door() -> Mesh:
    """隔扇: panels below the waist, lattice above."""
    return _leaf([0.0, 0.2, 0.85, 1.08, 2.42, 2.65], {3}).finish().mesh


def lattice_window() -> Mesh:
    return _leaf([0.0, 0.2, 1.25], {1}).finish().mesh


def balustrade() -> Mesh:
    return _leaf([0.0, 0.5, 0.85], {1}).finish().mesh


def fret() -> Mesh:
    """挂落: the open frieze under a lintel."""
    return _leaf([0.0, 0.25], {0}).finish().mesh


def seat_back() -> Mesh:
    """美人靠: a bench whose ribs lean outward."""
    out = new_part()
    out.box(Role.TIMBER, (0, LEAF_M), (-0.1, 0.2), (0.4, 0.45))
    out.box(Role.TIMBER, (0.26, 0.34), (-0.04, 0.14), (0.0, 0.4))
    out.box(Role.TIMBER, (0, LEAF_M), (-0.3, -0.24), (0.8, 0.85))
    for rib in range(5):
        x = LEAF_M * (rib + 0.5) / 5
        for start, end in pairwise(((-0.07, 0.44), (-0.09, 0.56), (-0.22, 0.68), (-0.27, 0.81))):
            out.bar(Role.TIMBER, (x, *start), (x, *end), 0.025, 0.03)
    return out.finish().mesh


def rafters(rows: int) -> Mesh:
    """One under each row of tiles: a metre along Y, and a metre deep below the origin, to be scaled."""
    out = new_part()
    for row in range(rows):
        x = (row + 0.5) * ROW_M
        out.bar(Role.TIMBER, (x, 0, -0.5), (x, 1, -0.5), RAFTER_WIDTH_M, 1.0)
    return out.finish().mesh


def bars() -> Mesh:
    out = new_part()
    for k in range(1, 5):
        out.bar(Role.DOOR, (LEAF_M * k / 5, 0, 0), (LEAF_M * k / 5, 0, LEAF_M), 0.03, 0.03)
    for z in (0.02, 0.3, 0.58):
        out.box(Role.DOOR, (0, LEAF_M), (-0.01, 0.01), (z - 0.02, z + 0.02))
    return out.finish().mesh
