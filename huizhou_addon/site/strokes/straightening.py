"""Find the straight walls and square corners that a shaky loop stands for. What bends evenly stays a curve.

Points are complex numbers here, and so are directions, of length 1.
"""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
import shapely

from ...arrays import Floats
from .loops import distances_along, points_at

SAMPLES = 240
WOBBLE = 0.0125  # of the way round: the size of a detail that is the hand's and not the house's
LEAST_STEP = 1.5  # wobbles, between two walls that run the same way
CORNER_SHARE = 0.15  # of a wall at each end, where the hand has rounded it
NEARLY_STRAIGHT = math.radians(13)
NEARLY_SQUARE = math.radians(9)
MOST_SQUARED = math.radians(24)  # a short wall's direction is less sure than a long one's
NEARLY_GUIDED = math.radians(6)
GENTLE = math.radians(55)  # the most that a curve turns from one stretch to the next
MOST_CHANGED = 0.2  # of the area
QUARTER = math.pi / 2


def off_square(angle: float) -> float:
    return math.remainder(angle, QUARTER)


def cross(a: complex, b: complex) -> float:
    return (a.conjugate() * b).imag


def as_complex(points: Floats) -> Floats:
    return np.asarray(points[..., 0] + 1j * points[..., 1])


def as_rows(points: Sequence[complex] | Floats) -> Floats:
    return np.column_stack([np.real(points), np.imag(points)])


@dataclass(frozen=True)
class Line:
    through: complex
    direction: complex

    def foot(self, point: complex) -> complex:
        return self.through + self.direction * ((point - self.through) / self.direction).real

    def meeting(self, other: "Line") -> complex | None:
        sine = cross(self.direction, other.direction)
        if abs(sine) < 1e-6:
            return None
        return self.through + self.direction * cross(other.through - self.through, other.direction) / sine


@dataclass(frozen=True)
class _Wall:
    points: Floats
    line: Line
    is_curved: bool = False

    @property
    def length(self) -> float:
        return float(abs(self.points[-1] - self.points[0]))


def _fitted(points: Floats, *, is_curved: bool = False) -> _Wall:
    trim = 0 if is_curved else int(CORNER_SHARE * len(points))
    inner = points[trim : len(points) - trim]
    direction = cmath.exp(0.5j * cmath.phase(((inner - inner.mean()) ** 2).sum()))
    is_backward = ((points[-1] - points[0]) / direction).real < 0
    return _Wall(points, Line(complex(inner.mean()), -direction if is_backward else direction), is_curved)


def _breaks(points: Floats, price: float) -> list[int]:
    """The cuts of a run that leave least squared error from straight lines, at a price for each line."""
    centred = points - points.mean()
    sums, squares, sizes = (np.concatenate([[0], np.cumsum(v)]) for v in (centred, centred**2, np.abs(centred) ** 2))
    best, before = np.zeros(len(points)), np.zeros(len(points), int)
    for end in range(1, len(points)):
        count, total = end + 1 - np.arange(end), sums[end + 1] - sums[:end]
        spread = sizes[end + 1] - sizes[:end] - np.abs(total) ** 2 / count
        costs = best[:end] + (spread - np.abs(squares[end + 1] - squares[:end] - total**2 / count)) / 2
        before[end], best[end] = costs.argmin(), costs.min() + price
    cuts = [len(points) - 1]
    while cuts[-1]:
        cuts.append(int(before[cuts[-1]]))
    return cuts[::-1]


def _walls(points: Floats, price: float) -> list[_Wall]:
    """The stroke may begin in the middle of a wall, so a first pass finds a corner to begin at."""
    cuts = _breaks(np.append(points, points[0]), price)
    points = np.roll(points, -cuts[len(cuts) // 2])
    points = np.append(points, points[0])
    return [_fitted(points[start : end + 1]) for start, end in pairwise(_breaks(points, price))]


def _turn(wall: _Wall, following: _Wall) -> float:
    return cmath.phase(following.line.direction / wall.line.direction)


def _bulges(before: _Wall, wall: _Wall, after: _Wall) -> bool:
    """At least half as much as it would on an even curve through its gentle corners."""
    turns = [turn for turn in (_turn(before, wall), _turn(wall, after)) if abs(turn) < GENTLE]
    if not turns or len(wall.points) < 6:
        return False
    own = (wall.points - wall.line.through) / wall.line.direction
    turn = float(np.mean(turns))
    return bool(2 * np.polyfit(own.real, own.imag, 2)[0] * wall.length * np.sign(turn) > abs(turn) / 2)


def _with_curves(walls: list[_Wall]) -> list[_Wall]:
    """Stretches that bulge one after another are a curve, and each is halved to follow it."""
    count, found = len(walls), []
    bulges = [_bulges(walls[k - 1], wall, walls[(k + 1) % count]) for k, wall in enumerate(walls)]
    bends = [
        bulges[k - 1] and bulges[k] and NEARLY_STRAIGHT < abs(_turn(walls[k - 1], wall)) < GENTLE
        for k, wall in enumerate(walls)
    ]
    for k, wall in enumerate(walls):
        if bends[k] or bends[(k + 1) % count]:
            half = len(wall.points) // 2
            found += [_fitted(part, is_curved=True) for part in (wall.points[: half + 1], wall.points[half:])]
        else:
            found.append(wall)
    return found


def _is_one_wall(before: _Wall, wall: _Wall, wobble: float) -> bool:
    turn, corner = abs(_turn(before, wall)), wall.points[0]
    if turn < NEARLY_STRAIGHT:
        return abs(before.line.foot(corner) - wall.line.foot(corner)) < LEAST_STEP * wobble
    both = _fitted(np.append(before.points, wall.points))
    strays = np.abs(((both.points - both.line.through) / both.line.direction).imag)
    return turn < 2 * NEARLY_STRAIGHT and bool(strays.max() < wobble)


def _merged(walls: list[_Wall], wobble: float) -> list[_Wall]:
    """Walls that nearly run on in one line become one."""
    for k, wall in enumerate(walls if len(walls) > 3 else ()):
        before = walls[k - 1]
        if not (before.is_curved or wall.is_curved) and _is_one_wall(before, wall, wobble):
            others = (walls[k + 1 :] + walls[:k])[:-1]
            return _merged([_fitted(np.append(before.points, wall.points[1:])), *others], wobble)
    return walls


def _squared(walls: list[_Wall], wobble: float, guide: float | None) -> list[_Wall]:
    """Each group of walls that are nearly square to one another becomes so, the largest group first."""
    walls, waiting = list(walls), [k for k, wall in enumerate(walls) if not wall.is_curved]
    angles = [cmath.phase(wall.line.direction) for wall in walls]
    slack = [min(NEARLY_SQUARE + wobble / 2 / max(wall.length, 1e-9), MOST_SQUARED) for wall in walls]
    weights = np.array([wall.length**2 for wall in walls])
    while waiting:
        groups = [[k for k in waiting if abs(off_square(angles[k] - angles[lead])) < slack[k]] for lead in waiting]
        group = max(groups, key=lambda members: weights[members].sum())
        axis = cmath.phase(sum(weights[k] * walls[k].line.direction ** 4 for k in group)) / 4
        if guide is not None and abs(off_square(axis - guide)) < NEARLY_GUIDED:
            axis = guide
        for k in group:
            direction = cmath.exp(1j * (angles[k] - off_square(angles[k] - axis)))
            walls[k] = replace(walls[k], line=replace(walls[k].line, direction=direction))
        waiting = [k for k in waiting if k not in group]
    return walls


def _corners(before: _Wall, wall: _Wall, wobble: float) -> list[complex]:
    """Where two walls meet. Two that run side by side are joined by a step."""
    drawn, meeting = complex(wall.points[0]), before.line.meeting(wall.line)
    if meeting is not None and abs(meeting - drawn) < max(min(before.length, wall.length) / 2, wobble):
        return [meeting]
    feet = [before.line.foot(drawn), wall.line.foot(drawn)]
    if before.is_curved or wall.is_curved:
        return [feet[0] if wall.is_curved else feet[1]]
    return feet


def is_like(ring: Floats, drawn: Floats) -> bool:
    if len(ring) < 3 or not (polygon := shapely.Polygon(ring)).is_valid:
        return False
    original = shapely.Polygon(drawn)
    return bool(polygon.symmetric_difference(original).area <= MOST_CHANGED * original.area)


def smoothed_ring(ring: Floats, tremor: float) -> Floats:
    return np.asarray(shapely.get_coordinates(shapely.Polygon(ring).simplify(tremor).exterior)[:-1])


def straightened(ring: Floats, guide: float | None = None) -> Floats:
    """Of a ring that does not cross itself. Walls that are nearly square to the angle `guide` become so."""
    closed = np.vstack([ring, ring[:1]])[:, :2]
    # Tremor lengthens a stroke, but hardly a simplified one.
    size = math.sqrt(shapely.Polygon(closed).area)
    length = shapely.LineString(closed).simplify(size / 50).length
    points = as_complex(points_at(closed, np.linspace(0, distances_along(closed)[-1], SAMPLES, endpoint=False)))
    # A thin or winding house has details that are small for its length, so a second try is finer.
    for wobble in WOBBLE * min(length, 5 * size) * np.array([1, 0.6]):
        walls = _merged(_with_curves(_walls(points, wobble**3 * SAMPLES / length)), wobble)
        walls = _squared(_merged(_squared(walls, wobble, guide), wobble), wobble, guide)
        corners = as_rows([c for k, wall in enumerate(walls) for c in _corners(walls[k - 1], wall, wobble)])
        if is_like(corners, closed):
            return corners
    return smoothed_ring(closed, WOBBLE * size)
