"""Ink paintings (墨绘) for a lime wall. Each fills the unit square round the origin, and faces -Y."""

from collections.abc import Callable
from functools import partial

from ..geometry.assembly import Mesh
from . import sprays
from .motifs import curl, frame, leaf, line
from .strokes import Figure, brushed, fitted, with_mirror

ASPECT = 4.0
SUBJECTS = {
    "ink_hills": sprays.hills,
    "ink_plum": sprays.plum,
    "ink_bamboo": sprays.bamboo,
    "ink_orchid": sprays.orchid,
}
FRAME = "ink_frame"
CORNER = "ink_corner"
INSIDE = (0.74, 0.76)  # the shares of a painting's length and height that are within its frame


def _frame() -> Figure:
    """A double line, with scrolls at its ends."""
    end = [curl(1.78 + 0.2j * way, 0.17, -0.25 * way, way, 0.018) for way in (1, -1)]
    end += [leaf(1.72, 1.99, 0.04), *(leaf(1.62 + 0.3j * way, 1.9 + 0.47j * way, 0.03, 0.2 * way) for way in (1, -1))]
    return [frame(3.24, 0.99, 0.015), frame(3.08, 0.86, 0.007), *with_mirror(end)]


def painting(subject: Callable[[float], Figure]) -> Mesh:
    length = ASPECT * INSIDE[0]
    return brushed([*fitted(subject(length), length - 0.06, INSIDE[1] - 0.06), *_frame()], ASPECT)


def corner() -> Mesh:
    """Scrolls for the upper left corner. It is symmetric, so a quarter turn fits it to the right one."""
    half = [
        line(-0.48 + 0.48j, 0.2 + 0.48j, width=0.015),
        curl(-0.12 + 0.3j, 0.15, 0.5, -1, 0.022),
        curl(0.2 + 0.37j, 0.1, 0.25, -1, 0.018),
        leaf(0.26 + 0.44j, 0.49 + 0.42j, 0.025, 0.2),
        leaf(-0.2 + 0.18j, 0.1 + 0.1j, 0.03, -0.25),
    ]
    image = [stroke._replace(points=[-1j * point.conjugate() for point in stroke.points]) for stroke in half]
    return brushed([*half, *image, leaf(-0.44 + 0.44j, 0.02 - 0.02j, 0.04)], 1.0)


PARTS: dict[str, Callable[[], Mesh]] = {
    **{name: partial(painting, subject) for name, subject in SUBJECTS.items()},
    FRAME: lambda: brushed(_frame(), ASPECT),
    CORNER: corner,
}
