"""Bring clicked corners square, and a drawn outline up to the walls and verges beside it."""

import cmath
import math
from collections.abc import Sequence

import numpy as np
import shapely

from ...arrays import Floats
from .loops import without_repeats
from .straightening import NEARLY_GUIDED, Line, as_complex, as_rows, cross, is_like, off_square

ALONGSIDE = math.radians(8)
CURVING = math.radians(35)  # a corner that turns less is a point on a curve


def squared_click(corners: Floats, point: Floats, guide: float) -> Floats:
    """The next corner, if its wall is nearly square to the last wall or the first. The first goes by `guide`."""
    placed = as_complex(corners)
    walls, step = np.diff(placed), complex(as_complex(point) - placed[-1])
    for axis in np.angle(walls[[-1, 0]]).tolist() if len(walls) else [guide]:
        if abs(off := off_square(cmath.phase(step) - axis)) < NEARLY_GUIDED:
            return np.asarray(as_rows([placed[-1] + step * cmath.exp(-1j * off) * math.cos(off)])[0])
    return point[:2]


def squared_closing(corners: Floats) -> Floats:
    """The last corner slides along its wall, if that brings the closing wall square to the first."""
    placed = as_complex(corners)
    first, closing, last = (complex(placed[b] - placed[a]) for a, b in ((0, 1), (-1, 0), (-2, -1)))
    off = off_square(cmath.phase(closing) - cmath.phase(first))
    if len(placed) < 4 or abs(off) >= NEARLY_GUIDED or abs(cross(last, closing)) <= abs(last * closing) / 2:
        return corners[:, :2]
    wall = Line(placed[0], closing / abs(closing) * cmath.exp(-1j * off))
    return as_rows([*placed[:-1], wall.meeting(Line(placed[-1], last / abs(last))) or placed[-1]])


def squared_corner(ring: Floats, index: int, place: Floats, reach: float) -> Floats:
    """A dragged corner, drawn to where each of its walls is square to the wall beyond, or else to the axes."""
    corners, point = as_complex(ring).tolist(), complex(as_complex(place))
    lines = []
    for way in (-1, 1):
        near, far = (corners[(index + way * step) % len(corners)] for step in (1, 2))
        rails = [Line(near, axis * turn) for axis in (1, (far - near) / abs(far - near)) for turn in (1, 1j)]
        lines += [rail for rail in rails if abs(rail.foot(point) - point) < reach][:1]
    meeting = lines[0].meeting(lines[1]) if len(lines) == 2 else None
    if meeting is not None and abs(meeting - point) < 2 * reach:
        return np.asarray(as_rows([meeting])[0])
    return np.asarray(as_rows([lines[0].foot(point) if lines else point])[0])


def _guide_beside(start: complex, end: complex, guides: Floats, reach: float) -> Line | None:
    """The nearest that this wall runs along, or carries on from."""
    gaps = shapely.distance(shapely.LineString(as_rows([start, end])), shapely.linestrings(guides))
    found = []
    for a, b in as_complex(guides[gaps <= 1.5 * reach]).tolist():
        line = Line(a, (b - a) / abs(b - a))
        away = max(abs(point - line.foot(point)) for point in (start, end))
        if away <= reach and abs(cross(line.direction, end - start)) < math.sin(ALONGSIDE) * abs(end - start):
            found.append((away, line))
    return min(found, key=lambda pair: pair[0])[1] if found else None


def snapped_ring(ring: Floats, guides: Floats, reach: float) -> Floats:
    """`guides` is (n, 2, 2), the ends of segments. Whole walls move, so that square corners stay square."""
    if not len(guides):
        return ring
    corners = as_complex(without_repeats(ring)).tolist()
    lines = [
        _guide_beside(start, end, guides, reach) or Line(start, (end - start) / abs(end - start))
        for start, end in zip(corners, [*corners[1:], corners[0]], strict=True)
    ]
    all_guides = shapely.multilinestrings(guides)
    moved = as_rows([_snapped_corner(c, (lines[k - 1], lines[k]), all_guides, reach) for k, c in enumerate(corners)])
    return without_repeats(moved) if is_like(moved, ring) else ring


def _snapped_corner(corner: complex, walls: Sequence[Line], guides: shapely.Geometry, reach: float) -> complex:
    if abs(cross(walls[0].direction, walls[1].direction)) > math.sin(CURVING):
        return walls[0].meeting(walls[1]) or corner
    way = shapely.shortest_line(guides, shapely.Point(corner.real, corner.imag))
    return complex(*way.coords[0]) if way.length <= reach else corner
