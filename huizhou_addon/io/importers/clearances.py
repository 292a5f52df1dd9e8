"""Thread a road of guessed width between walls: bend it where there is room, and narrow it where there is none."""

from itertools import groupby

import numpy as np
import shapely
from numpy.lib.stride_tricks import sliding_window_view
from shapely import LineString, STRtree

from ...arrays import Floats
from ...site.model import MIN_ROAD_WIDTH_M
from ...ties import settled
from .centre_lines import MOST_STATIONS
from .shapes import LINE, parts

STEP_M = 1.0
CLEAR_M = 0.02  # between a road's edge and a wall, for what simplifying and rounding do to its line
STRAIGHT_M = 0.005
SMOOTH_M = 0.04
LEAST_SWERVE_M = 0.75  # that any road may make; a wide one may move by half its width
EASING = 2  # steps before and after a tight place
LEAST_STRETCH = 6  # steps; a road does not widen for fewer
WIDTH_STEP = 0.85


def _touches(lines: object, width: float, walls: STRtree) -> Floats:
    """The places of those that would touch a wall."""
    return np.unique(walls.query(np.atleast_1d(shapely.buffer(lines, width / 2, cap_style="flat")), "intersects")[0])


def is_clear(line: LineString, width: float, walls: STRtree) -> bool:
    paved = line.buffer(width / 2, cap_style="flat")
    return bool(shapely.area(shapely.intersection(paved, walls.geometries[walls.query(paved)])).sum() < 1e-4)


def _steps(line: LineString) -> Floats:
    dense = shapely.segmentize(shapely.remove_repeated_points(line), max(STEP_M, line.length / MOST_STATIONS))
    return np.asarray(shapely.get_coordinates(dense))


def _around(values: Floats, reach: int) -> Floats:
    """For each value, those within `reach` of it."""
    return sliding_window_view(np.pad(values, reach, mode="edge"), 2 * reach + 1)


def _open_span(point: Floats, normal: Floats, reach: float, walls: STRtree) -> tuple[float, float]:
    """Across the road, the nearest stretch of open ground."""
    section = LineString([point - normal * reach, point + normal * reach])
    free = section.difference(shapely.union_all(walls.geometries[walls.query(section)]))
    places = ((shapely.get_coordinates(part) - point) @ normal for part in parts(free, LINE))
    spans = [(float(ends.min()), float(ends.max())) for ends in places if np.ptp(ends) > MIN_ROAD_WIDTH_M]
    return min(spans, key=lambda span: settled(max(span[0], -span[1], 0.0)), default=(-reach, reach))


def swerved(line: LineString, width: float, walls: STRtree) -> LineString:
    """Moved aside where a wall stands on it. Its ends stay, since other roads meet it there."""
    points, half, most = _steps(line), width / 2 + SMOOTH_M + 3 * CLEAR_M, max(width / 2, LEAST_SWERVE_M)
    directions = np.gradient(points, axis=0)
    normals = directions[:, ::-1] * (-1, 1) / np.maximum(np.hypot(*directions.T), 1e-12)[:, None]
    spans = np.tile((-half - most, half + most), (len(points), 1))
    for index in np.unique(walls.query(shapely.points(points), "dwithin", distance=half + most)[0]):
        spans[index] = _open_span(points[index], normals[index], half + most, walls)
    low, high = _around(spans[:, 0], EASING + 1).max(axis=1) + half, _around(spans[:, 1], EASING + 1).min(axis=1) - half
    shifts = np.where(low <= high, np.minimum(np.maximum(low, 0), high), (low + high) / 2).clip(-most, most)
    from_end = np.minimum(np.arange(len(points)), np.arange(len(points))[::-1])
    shifts = _around(shifts, EASING).mean(axis=1) * np.minimum(from_end / (EASING + 1), 1)
    return LineString(points + normals * shifts[:, None]).simplify(SMOOTH_M)


def _widths(points: Floats, width: float, walls: STRtree) -> Floats:
    """That each step has room for, with the bends at its ends. Nought where it has none."""
    spans = np.column_stack([np.arange(len(points) - 1) + offset for offset in (-1, 0, 1, 2)]).clip(0, len(points) - 1)
    corners = points[spans]
    # Only the first bit of each neighbour is needed to make the bend.
    corners[:, [0, 3]] += (corners[:, [1, 2]] - corners[:, [0, 3]]) * 0.8
    steps, widths = shapely.linestrings(corners), np.full(len(corners), width)
    tight = np.arange(len(steps))
    while len(tight := tight[_touches(steps[tight], width + 2 * CLEAR_M, walls)]):
        width = max(round(width * WIDTH_STEP - 0.05, 1), MIN_ROAD_WIDTH_M) if width > MIN_ROAD_WIDTH_M else 0.0
        widths[tight] = width
        if not width:
            break
    return widths


def stretches(line: LineString, width: float, walls: STRtree) -> list[tuple[LineString, float]]:
    """Each at a width that clears the walls. Where not even a path would, the road is broken."""
    points = _steps(line)
    widths = _widths(points, width, walls)
    is_tight = _around(_around(widths < width, LEAST_STRETCH // 2).any(axis=1), LEAST_STRETCH // 2 - 1).all(axis=1)
    found = []
    for (is_open, _), group in groupby(range(len(widths)), lambda step: (widths[step] > 0, is_tight[step])):
        run = list(group)
        stretch = LineString(points[run[0] : run[-1] + 2]).simplify(STRAIGHT_M)
        if is_open and stretch.length > STEP_M / 10:
            found.append((stretch, float(widths[run].min())))
    return found
