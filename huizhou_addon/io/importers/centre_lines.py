"""The centre lines of roads that are drawn as surfaces or as pairs of edges."""

from collections import Counter, defaultdict
from typing import Any

import numpy as np
import shapely
from shapely.ops import substring

from ...arrays import Flags, Floats, Shapes
from ...ties import settled
from .shapes import LINE, POLYGON, parts

MOST_STATIONS = 20_000
SPUR_WIDTHS = 1.3  # a dead end shorter than this, in widths of the road that it leaves, is only a corner
LEAST_GAP_M = 0.8
PARALLEL = 0.9  # the cosine
PAIRED = 0.5  # of an edge's length
STEP_M = 1.0
WIDTH_STEP_M = 0.05  # finer than this, a measured width is noise


def stations(line: Any, step: float) -> tuple[Floats, Floats]:
    """Evenly spaced points from end to end, and the direction at each."""
    points = shapely.get_coordinates(line)
    along = np.append(0.0, np.cumsum(np.hypot(*np.diff(points, axis=0).T)))
    wanted = np.linspace(0, along[-1], min(int(along[-1] / step) + 2, MOST_STATIONS))
    found = np.column_stack([np.interp(wanted, along, values) for values in points.T])
    directions = np.gradient(found, axis=0)
    return found, directions / np.maximum(np.hypot(*directions.T), 1e-12)[:, None]


def mean_width(polygon: Any) -> float:
    """Of the strip that has this area and perimeter."""
    half = polygon.length / 2
    return float(half - np.sqrt(max(half**2 - 4 * polygon.area, 0))) / 2


def is_road_like(polygon: Any) -> bool:
    """Long against its width, as no house is, nor even a row of them."""
    width = max(mean_width(polygon), 1e-6)
    return bool(polygon.area / width**2 > (7 if width < 4.5 else 14))


def _merged(lines: Any) -> list[Any]:
    return parts(shapely.line_merge(shapely.multilinestrings(lines)), LINE) if len(lines) else []


def _ends(line: Any) -> tuple[tuple[float, ...], ...]:
    return tuple(map(tuple, shapely.get_coordinates(line)[[0, -1]].tolist()))


def _clearances(edge: Any, points: Any) -> Floats:
    return np.asarray(edge.query_nearest(shapely.points(points), return_distance=True, all_matches=False)[1])


def _pruned(lines: list[Any], edge: Any) -> list[Any]:
    while len(lines) > 1:
        ends = [_ends(line) for line in lines]
        meeting = Counter(end for pair in ends for end in pair)
        reach = 2 * SPUR_WIDTHS * _clearances(edge, np.reshape(ends, (-1, 2))).reshape(-1, 2).max(axis=1)
        kept = [
            line
            for line, pair, least in zip(lines, ends, reach, strict=True)
            if line.length > least or min(meeting[end] for end in pair) > 1
        ]
        if len(kept) == len(lines):
            break
        lines = _merged(kept or [max(lines, key=lambda line: settled(line.length))])
    return lines


def _run_on(points: Floats, surface: Any, width: float) -> Floats:
    """The axis stops half a width short of a dead end."""
    direction = (points[-1] - points[-2]) / np.hypot(*(points[-1] - points[-2]))
    ahead = points[-1] + direction * np.linspace(0, width, 21)[:, None]
    inside = np.logical_and.accumulate(shapely.intersects_xy(surface, *ahead.T))
    return np.vstack([points[:-1], ahead[max(inside.sum() - 1, 0)]])


def _junctions(lines: list[Any], widths: list[float]) -> dict[tuple[float, ...], Floats]:
    """The axis of a street swerves towards each lane that joins it. So meet where the roads were heading."""
    approaches: dict[tuple[float, ...], list[Floats]] = defaultdict(list)
    for line, width in zip(lines, widths, strict=True):
        distances = np.array([1, 2.5]) * min(width, line.length / 3)
        for end, sign in zip(_ends(line), (1, -1), strict=True):
            approaches[end].append(shapely.get_coordinates(shapely.line_interpolate_point(line, sign * distances)))
    junctions = {}
    for end, pairs in approaches.items():
        if len(pairs) > 2:
            near, far = np.moveaxis(np.array(pairs) - end, 1, 0)
            normals = (far - near)[:, ::-1] * (1, -1) / np.maximum(np.hypot(*(far - near).T), 1e-9)[:, None]
            shift = np.linalg.solve(normals.T @ normals + 0.05 * np.eye(2), normals.T @ (normals * near).sum(axis=1))
            junctions[end] = end + shift
    return junctions


def centre_lines(surface: Any) -> list[tuple[Any, float]]:
    """Each stretch between junctions, with its width. They are the Voronoi edges of points along the outline."""
    step = max(mean_width(surface) / 2, surface.length / MOST_STATIONS, 0.05)
    rings = [stations(ring, step)[0] for ring in shapely.get_rings(surface)]
    # Points in exact rows are the worst case of a triangulation.
    points = np.concatenate([ring[:-1] for ring in rings])
    if len(points) < 4:
        return []
    points += np.random.default_rng(0).uniform(-1e-3, 1e-3, points.shape) * step
    edges = shapely.get_parts(shapely.voronoi_polygons(shapely.multipoints(points), only_edges=True))
    shapely.prepare(surface)
    edge = shapely.STRtree(shapely.linestrings(np.concatenate([np.stack([r[:-1], r[1:]], axis=1) for r in rings])))
    lines = _pruned(_merged(edges[shapely.contains(surface, edges)]), edge)
    widths = [2 * float(np.median(_clearances(edge, stations(line, step)[0]))) for line in lines]
    junctions, found = _junctions(lines, widths), []
    for line, width in zip(lines, widths, strict=True):
        ends = _ends(line)
        back, ahead = (min(width, line.length / 3) * (end in junctions) for end in ends)
        course = shapely.get_coordinates(substring(line, back, line.length - ahead))
        course = np.vstack([junctions.get(ends[0], course[0]), course, junctions.get(ends[1], course[-1])])
        course = shapely.get_coordinates(shapely.LineString(course).simplify(max(width / 6, step / 3)))
        for end in ends:
            course = course[::-1]
            if end not in junctions and ends[0] != ends[1] and (course[-1] != course[-2]).any():
                course = _run_on(course, surface, width)
        found.append((shapely.LineString(course), round(round(width / WIDTH_STEP_M) * WIDTH_STEP_M, 2)))
    return found


def _across(points: Floats, normals: Floats, segments: Floats, tree: Any, widest: float) -> Floats:
    """How far along each normal the first line lies, if it runs the same way; else infinity."""
    rays = shapely.linestrings(np.stack([points + normals * LEAST_GAP_M, points + normals * widest], axis=1))
    ray, hit = tree.query(rays, "intersects")
    starts, runs = segments[hit, 0] - points[ray], segments[hit, 1] - segments[hit, 0]
    crossing = normals[ray, 0] * runs[:, 1] - normals[ray, 1] * runs[:, 0]
    distances = np.abs(starts[:, 0] * runs[:, 1] - starts[:, 1] * runs[:, 0]) / np.maximum(np.abs(crossing), 1e-12)
    nearest, parallel = np.full((2, len(points)), np.inf)
    np.minimum.at(nearest, ray, distances)
    is_parallel = np.abs(crossing) >= PARALLEL * np.hypot(*runs.T)
    np.minimum.at(parallel, ray[is_parallel], distances[is_parallel])
    return np.where(parallel == nearest, nearest, np.inf)


def between_edges(lines: list[Any], buildings: Shapes, widest: float) -> tuple[list[Any], Flags]:
    """The surfaces between lines that run side by side with no building between, and which lines those are."""
    if not lines:
        return [], np.zeros(0, bool)
    corners = [shapely.get_coordinates(line) for line in lines]
    segments = np.concatenate([np.stack([points[:-1], points[1:]], axis=1) for points in corners])
    tree, obstacles = shapely.STRtree(shapely.linestrings(segments)), shapely.STRtree(buildings)
    step = max(STEP_M, float(shapely.length(lines).sum()) / (10 * MOST_STATIONS))
    strips, is_edge = [], np.zeros(len(lines), bool)
    for number, line in enumerate(lines):
        points, directions = stations(line, step)
        sides = []
        for normals in (directions[:, ::-1] * (1, -1), directions[:, ::-1] * (-1, 1)):
            gaps = _across(points, normals, segments, tree, widest)
            met = np.flatnonzero(np.isfinite(gaps))
            middles = shapely.points(points[met] + normals[met] * gaps[met, None] / 2)
            gaps[met[obstacles.query(middles, "within")[0]]] = np.inf
            sides.append((np.isfinite(gaps), points + normals * np.nan_to_num(gaps, posinf=0.0)[:, None]))
        met, opposite = max(sides, key=lambda side: side[0].sum())
        is_edge[number] = met.mean() >= PAIRED
        if is_edge[number]:
            quads = np.stack([points[:-1], points[1:], opposite[1:], opposite[:-1]], axis=1)[met[:-1] & met[1:]]
            strips += shapely.convex_hull(shapely.multipoints(quads)).tolist()
    if not strips:
        return [], np.zeros(len(lines), bool)
    # Edges break off at a junction, which this fills.
    surface = shapely.union_all(strips)
    reach = float(np.median([mean_width(part) for part in parts(surface, POLYGON)] or [0.0]))
    closed = surface.buffer(reach, quad_segs=3).buffer(-reach, quad_segs=3)
    return parts(closed.union(surface).simplify(0.005), POLYGON), is_edge
