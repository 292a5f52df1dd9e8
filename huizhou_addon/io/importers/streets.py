"""Fit roads and streams, whose widths a map seldom gives, between the buildings."""

from dataclasses import replace
from typing import Any

import numpy as np
import shapely

from ...arrays import Shapes
from ...site.model import MAX_ROAD_WIDTH_M, MIN_ROAD_WIDTH_M
from .centre_lines import centre_lines, stations
from .report import Report
from .shapes import LINE, POLYGON, Shape, geometries, parts

NARROWEST_M = 1.0  # that a guessed width is taken down to
LEAST_LENGTH_M = 0.01
LEAST_STUB_M = 2.0
VERGE_M = 0.15
PINCHED_PERCENT = 10  # of a road's length may be narrower than its width; layout moves those houses
UNDER_BUILDING_M = 1.0
MAX_LENGTH_M = 200_000.0


def _near(tree: Any, geometry: Any, distance: float = 0.0) -> Any:
    return shapely.union_all(tree.geometries[tree.query(geometry, "dwithin", distance=distance)])


def _in_the_open(shape: Shape, line: Any, tree: Any, report: Report) -> list[Any]:
    """A map's road may pass under a building. A model's cannot."""
    if not shape.is_guess or not len(tree.query(line, "crosses")) + len(tree.query(line, "within")):
        return [line]
    buildings = _near(tree, line)
    if line.intersection(buildings.buffer(-VERGE_M)).length < UNDER_BUILDING_M:
        return [line]
    report.repair("a road through a building, cut at its walls", shape.id)
    rest = shapely.line_merge(shapely.MultiLineString(parts(line.difference(buildings.buffer(VERGE_M)), LINE)))
    return [part for part in parts(rest, LINE) if part.length >= LEAST_STUB_M]


def _room(line: Any, width: float, tree: Any) -> float:
    points = shapely.points(stations(line, 1.0)[0])
    gaps = np.full(len(points), width)
    (near, _), found = tree.query_nearest(points, max_distance=width, return_distance=True, all_matches=False)
    gaps[near] = found
    return round(max(2 * (float(np.percentile(gaps, PINCHED_PERCENT)) - VERGE_M), NARROWEST_M), 1)


def fitted_roads(shapes: list[Shape], footprints: Shapes, report: Report) -> list[Shape]:
    """Each with one centre line, and a width that a road may have."""
    tree, roads = shapely.STRtree(footprints), []
    for shape in shapes:
        lines = [(line, shape.width) for line in parts(shape.geometry, LINE)]
        if shape.geometry.length > MAX_LENGTH_M:
            report.skip("a line longer than any site", shape.id)
            continue
        if surfaces := parts(shape.geometry, POLYGON):
            lines += [found for surface in surfaces for found in centre_lines(surface)]
            report.repair("a road drawn by its edges, given a centre line", *[shape.id] * bool(lines))
        lines = [(line, width) for line, width in lines if line.length >= LEAST_LENGTH_M]
        if not lines:
            report.skip("a line with no length", shape.id)
        for whole, given in lines:
            width = min(max(given, MIN_ROAD_WIDTH_M), MAX_ROAD_WIDTH_M)
            if width != given:
                report.repair("a road's width out of range, brought within it", shape.id)
            for line in _in_the_open(shape, whole, tree, report):
                room = _room(line, width, tree) if shape.is_guess and len(footprints) else width
                if room < width:
                    report.repair("a road of unknown width, narrowed to fit between the houses", shape.id)
                roads.append(replace(shape, geometry=line, width=min(width, room)))
    return roads


def water_surfaces(shapes: list[Shape], footprints: Shapes, report: Report) -> list[Shape]:
    """A stream's line gets banks, unless the map has them too. Water gives way to a building that stands in it."""
    mapped = shapely.STRtree(geometries([shape for shape in shapes if parts(shape.geometry, POLYGON)]))
    buildings, found = shapely.STRtree(footprints), []
    for shape in shapes:
        surface = shape.geometry
        if parts(surface, LINE) and not parts(surface, POLYGON):
            if surface.intersection(_near(mapped, surface)).length > surface.length / 2:
                report.skip("the centre line of water whose banks are drawn too", shape.id)
                continue
            surface = surface.buffer(shape.width / 2, quad_segs=2, cap_style="flat")
        standing = _near(buildings, surface)
        if surface.intersection(standing).area > 1.0:
            report.repair("water under a building, cut back", shape.id)
            surface = surface.difference(standing.buffer(2 * VERGE_M, join_style="mitre"))
        found.append(replace(shape, geometry=surface))
    return found
