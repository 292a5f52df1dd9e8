"""Close a stroke into a ring, and mend it where the intent is plain. A third column, of heights, is carried along."""

import math
from dataclasses import dataclass

import numpy as np
import shapely

from ...arrays import Floats
from ...errors import InputError
from ..rings import MIN_AREA_M2, as_ring, check_points

PLAIN_SHARE = 0.85  # of all that a stroke encloses: a loop this large is the one that was meant
END_SHARE = 0.25  # of a stroke's length at each end, where it may overshoot
MEETING_SHARE = 0.04  # of its length: ends that pass this close have met
STRAY_SHARE = 0.06  # of its length: an end that leaves the loop by more is no mere overshoot
TRIM_COST = 0.1  # a metre cut off, against a metre of gap
END_SAMPLES = 60
OPEN_SHARE = 0.2  # of its length: a stroke whose ends are further apart is a piece of an outline
JOIN_M = 1.0


class CrossingError(InputError):
    def __init__(self, places: Floats) -> None:
        super().__init__(f"the outline crosses itself at ({places[0, 0]:.1f}, {places[0, 1]:.1f})")
        self.places = places


@dataclass(frozen=True)
class Loop:
    ring: Floats
    notes: tuple[str, ...] = ()  # what the user must be told


def distances_along(line: Floats) -> Floats:
    return np.concatenate([[0.0], np.linalg.norm(np.diff(line[:, :2], axis=0), axis=1).cumsum()])


def points_at(line: Floats, distances: Floats) -> Floats:
    along = distances_along(line)
    return np.column_stack([np.interp(distances, along, column) for column in line.T])


def without_repeats(ring: Floats) -> Floats:
    return np.asarray(ring[(ring[:, :2] != np.roll(ring[:, :2], -1, axis=0)).any(axis=1)])


def crossings(*rings: Floats) -> Floats:
    """Where walls meet that do not follow one another."""
    rings = tuple(without_repeats(ring[:, :2]) for ring in rings)
    walls = shapely.linestrings(np.concatenate([np.stack([r, np.roll(r, -1, axis=0)], axis=1) for r in rings]))
    firsts = np.cumsum([0, *map(len, rings)])
    following = np.arange(1, len(walls) + 1)
    following[firsts[1:] - 1] = firsts[:-1]
    a, b = shapely.STRtree(walls).query(walls, "intersects")
    is_apart = (a < b) & (following[a] != b) & (following[b] != a)
    return np.asarray(shapely.get_coordinates(shapely.intersection(walls[a[is_apart]], walls[b[is_apart]])))


def without_overshoot(stroke: Floats) -> Floats:
    """A hand runs on past the place where it began."""
    along = distances_along(stroke)
    length, cuts = along[-1], np.linspace(0, END_SHARE * along[-1], END_SAMPLES)
    heads, tails = points_at(stroke, cuts), points_at(stroke, length - cuts)
    gaps = np.linalg.norm(heads[:, None, :2] - tails[:, :2], axis=2)
    head, tail = np.unravel_index(np.argmin(gaps + TRIM_COST * (cuts[:, None] + cuts)), gaps.shape)
    # Ends that merely converge, as at the tip of a wedge, are no further apart than what lies behind them.
    if gaps[head, tail] > min(MEETING_SHARE * length, gaps[0, 0] / 2) or not head + tail:
        return stroke
    kept = np.vstack([heads[head], stroke[(along > cuts[head]) & (along < length - cuts[tail])], tails[tail]])
    strays = shapely.distance(shapely.LineString(kept), shapely.points(stroke)).max()
    return kept if strays <= STRAY_SHARE * length else stroke


def closed_loop(line: Floats, *, is_freehand: bool = False) -> Loop:
    check_points(as_ring(line[:, :2]))
    ring = without_repeats(without_overshoot(line) if is_freehand else line)
    if len(ring) < 3 or shapely.multipoints(ring[:, :2]).convex_hull.area < MIN_AREA_M2:
        raise InputError("the outline has zero area")
    if shapely.Polygon(ring).is_valid:
        return Loop(ring)
    noded = shapely.union_all([shapely.LineString(np.vstack([ring, ring[:1]]))])
    faces = shapely.get_parts(shapely.polygonize(shapely.get_parts(noded)))
    if not len(faces):
        raise InputError("the outline has zero area")
    areas, places = shapely.area(faces), crossings(ring)
    places = places if len(places) else ring[:1, :2]
    if areas.max() < PLAIN_SHARE * areas.sum():
        # The crossing that matters comes first: that of the largest rival.
        raise CrossingError(places[np.argsort(shapely.distance(faces[np.argsort(areas)[-2]], shapely.points(places)))])
    kept = shapely.get_coordinates(faces[areas.argmax()].exterior, include_z=line.shape[1] > 2)[:-1]
    return Loop(kept, (f"the outline crossed itself at ({places[0, 0]:.1f}, {places[0, 1]:.1f}), and was mended",))


def _is_open(line: Floats) -> bool:
    return bool(math.dist(line[0, :2], line[-1, :2]) > OPEN_SHARE * distances_along(line)[-1])


def joined(lines: list[Floats]) -> list[Floats]:
    """An outline that was drawn wall by wall becomes one stroke."""
    waiting, done = list(lines), []
    while waiting:
        line = waiting.pop(0)
        while _is_open(line) or math.dist(line[0, :2], line[-1, :2]) > JOIN_M:
            meetings = [
                (math.dist(line[::way][-1, :2], other[::other_way][0, :2]), number, way, other_way)
                for number, other in enumerate(waiting)
                if _is_open(other)
                for way in (1, -1)
                for other_way in (1, -1)
            ]
            if not meetings or min(meetings)[0] > JOIN_M:
                break
            _, number, way, other_way = min(meetings)
            line = np.vstack([line[::way], waiting.pop(number)[::other_way]])[::way]
        done.append(line)
    return done
