"""The stone lion (石狮) that guards an archway. It sits in the unit box round the origin, and looks towards +X."""

import math

from ..geometry.assembly import Mesh, Role, Vector
from ..geometry.builder import Builder
from ..geometry.shapes import DRESSED, lathe
from .primitives import add_as_modelled, new_part, tube
from .scrollwork import in_unit_box

BALL = lathe([(0.12, -0.5), (0.4, -0.32), (0.5, 0.0), (0.4, 0.32), (0.12, 0.5)], 8)
KNOT = lathe([(0.45, -0.4), (0.5, 0.0), (0.36, 0.26), (0.1, 0.36)], 6)
HEAD: Vector = (0.14, 0.0, 1.2)
# Each is a centre and a size. These come in pairs: haunch, hind paw, shoulder, forepaw, cheek, eye, brow and ear.
PAIRED: tuple[tuple[Vector, Vector], ...] = (
    ((-0.17, 0.19, 0.22), (0.52, 0.24, 0.46)),
    ((0.08, 0.25, 0.06), (0.28, 0.15, 0.13)),
    ((0.17, 0.18, 0.72), (0.3, 0.2, 0.36)),
    ((0.37, 0.16, 0.06), (0.24, 0.18, 0.14)),
    ((0.33, 0.14, 1.13), (0.2, 0.16, 0.18)),
    ((0.38, 0.105, 1.29), (0.1, 0.1, 0.09)),
    ((0.34, 0.12, 1.36), (0.16, 0.17, 0.08)),
    ((0.12, 0.26, 1.34), (0.14, 0.1, 0.16)),
)
# Skull, nose, breast, the bell on its collar, and the ball between its paws.
SINGLE: tuple[tuple[Vector, Vector], ...] = (
    (HEAD, (0.54, 0.52, 0.5)),
    ((0.47, 0.0, 1.22), (0.13, 0.17, 0.1)),
    ((0.2, 0.0, 0.72), (0.42, 0.4, 0.5)),
    ((0.42, 0.0, 0.76), (0.12, 0.12, 0.13)),
    ((0.36, 0.0, 0.14), (0.24, 0.2, 0.26)),
)


def _mane(out: Builder) -> None:
    """Rows of curls, round the face and down the neck."""
    for back, radius, drop, count in ((-0.02, 0.25, 0.0, 11), (0.11, 0.26, 0.06, 10), (0.22, 0.2, 0.13, 7)):
        for k in range(count):
            turn = math.tau * (k + 0.5) / count
            centre = (HEAD[0] - back, radius * math.sin(turn), HEAD[2] - drop - radius * math.cos(turn))
            out.stamp(KNOT, Role.CARVED, centre, (0.17, 0.17, 0.17), (math.pi + turn, 0.0, 0.0))


def lion() -> Mesh:
    out = new_part()
    body = [(-0.24, 0.02, 0.2), (-0.2, 0.3, 0.26), (-0.02, 0.62, 0.23), (0.08, 0.9, 0.24), (0.1, 1.1, 0.18)]
    tail = [(-0.42, 0.1, 0.05), (-0.45, 0.4, 0.08), (-0.36, 0.66, 0.12), (-0.34, 0.88, 0.02)]
    for path in (body, tail):
        add_as_modelled(out, tube(path, sides=8), Role.CARVED)
    for side in (-1, 1):
        with out.at(0.0, side * 0.17):
            add_as_modelled(out, tube([(0.33, 0.04, 0.075), (0.29, 0.35, 0.075), (0.2, 0.7, 0.1)]), Role.CARVED)
        for (x, y, z), size in PAIRED:
            out.stamp(BALL, Role.CARVED, (x, side * y, z), size)
    for centre, size in SINGLE:
        out.stamp(BALL, Role.CARVED, centre, size)
    for jaw, reach in (((1.12, 1.2), 0.52), ((0.98, 1.05), 0.48)):  # the open jaws
        out.box(Role.CARVED, (0.2, reach), (-0.13, 0.13), jaw, DRESSED)
    _mane(out)
    return in_unit_box(out)
