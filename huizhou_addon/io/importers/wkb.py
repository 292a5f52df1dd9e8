"""Well-known binary geometry. Shapely refuses the curved types, which ArcGIS uses for plain outlines too."""

import cmath
import math
import struct

import numpy as np

from ...arrays import Floats
from ..common.files import MAX_DEPTH
from .layers import AREA, LINE_STRING, POINT, Piece

ARC_STEP = math.radians(6)
_POINT, _LINE, _POLYGON, _ARCS, _COMPOUND_CURVE, _CURVE_POLYGON, _TRIANGLE = 1, 2, 3, 8, 9, 10, 17
_COLLECTIONS = (4, 5, 6, 7, 11, 12, 15, 16)
_HAS_Z, _HAS_M, _HAS_SRID = 0x80000000, 0x40000000, 0x20000000  # PostGIS's flags; the standard adds thousands


def _arc(start: complex, middle: complex, end: complex) -> list[complex]:
    """Through three points, without the first."""
    near, far = middle - start, end - start
    turn = (near.conjugate() * far).imag
    if start == end:
        centre, sweep = start + near / 2, math.tau
    elif not abs(turn) > 1e-9 * abs(near) * abs(far):
        return [end]
    else:
        centre = start + (abs(near) ** 2 * far - abs(far) ** 2 * near) / (2j * turn)
        sweep = cmath.phase((end - centre) / (start - centre)) % math.copysign(math.tau, turn)
    angles = np.linspace(0, sweep, math.ceil(abs(sweep) / ARC_STEP) + 1)[1:-1]
    return [*(centre + (start - centre) * cmath.rect(1, angle) for angle in angles), end]


def _flattened(points: Floats) -> Floats:
    knots = (points @ (1, 1j)).tolist()
    line = np.array(knots[:1] + [point for k in range(0, len(knots) - 2, 2) for point in _arc(*knots[k : k + 3])])
    return np.column_stack([line.real, line.imag])


class _Reader:
    def __init__(self, raw: bytes, offset: int) -> None:
        self._raw, self._offset = raw, offset

    def _count(self, order: str) -> int:
        self._offset += 4
        return int(struct.unpack_from(f"{order}I", self._raw, self._offset - 4)[0])

    def _points(self, order: str, count: int, axes: int) -> Floats:
        values = np.frombuffer(self._raw, f"{order}f8", count * axes, self._offset)
        self._offset += values.nbytes
        return values.reshape(-1, axes)[:, :2].astype(float)

    def geometry(self, depth: int = 0) -> list[tuple[str, list[Floats]]]:
        order = "<" if self._raw[self._offset] else ">"
        self._offset += 1
        code = self._count(order)
        self._offset += 4 * bool(code & _HAS_SRID)
        thousands, kind = divmod(code & 0xFFFF, 1000)
        axes = 2 + (0, 1, 1, 2)[thousands] + bool(code & _HAS_Z) + bool(code & _HAS_M)
        if kind == _POINT:
            return [(POINT, [self._points(order, 1, axes)])]
        count = self._count(order)
        if kind in (_LINE, _ARCS):
            points = self._points(order, count, axes)
            return [(LINE_STRING, [_flattened(points) if kind == _ARCS else points])]
        if kind in (_POLYGON, _TRIANGLE):
            return [(AREA, [self._points(order, self._count(order), axes) for _ in range(count)])]
        if kind not in (_COMPOUND_CURVE, _CURVE_POLYGON, *_COLLECTIONS) or depth > MAX_DEPTH:
            raise ValueError(kind)
        members = [member for _ in range(count) for member in self.geometry(depth + 1)]
        if kind in _COLLECTIONS:
            return members
        lines = [line for _, lines in members for line in lines]
        return [(AREA, lines)] if kind == _CURVE_POLYGON else [(LINE_STRING, [np.concatenate(lines)])]


def pieces_of_wkb(raw: bytes, offset: int = 0) -> list[Piece]:
    """Malformed geometry is one piece with no rings."""
    try:
        return [Piece.of(kind, lines) for kind, lines in _Reader(raw, offset).geometry()]
    except (ValueError, IndexError, ArithmeticError, struct.error):
        return [Piece(AREA, [])]
