"""Fit roads and streams, whose widths a map seldom gives, between the buildings."""

from dataclasses import replace
from typing import Any

import numpy as np
import shapely

from ...arrays import Shapes
from ...site.model import MAX_ROAD_WIDTH_M, MIN_ROAD_WIDTH_M
from .centre_lines import centre_lines, stations
from .clearances import CLEAR_M, SMOOTH_M, is_clear, stretches, swerved
from .report import Report
from .shapes import LINE, POLYGON, Shape, geometries, parts

NARROWEST_M = 1.0  # that a guessed width is taken down to
LEAST_LENGTH_M = 0.01
LEAST_STUB_M = 2.0
VERGE_M = 0.15
PINCHED_PERCENT = 10  # of a road's length may be narrower than its width, and is threaded through
WET_M2 = 0.001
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


def _threaded(shape: Shape, line: Any, width: float, tree: Any, report: Report) -> list[tuple[Any, float]]:
    """A road whose width is not stated gives way to the walls, which were surveyed."""
    room = min(_room(line, width, tree), width) if shape.is_guess else width
    found = [(line, room)]
    if not is_clear(line, room, tree):
        bent = swerved(line, room, tree)
        if bent.is_simple == line.is_simple and bent.hausdorff_distance(line) > SMOOTH_M:
            line = bent
            report.repair("a road that grazes a house, moved aside", shape.id)
        found = [(line, room)] if is_clear(line, room, tree) else stretches(line, room, tree)
    if sum(part.length for part, _ in found) < line.length - VERGE_M:
        report.repair("a road with no room between the houses, broken off there", shape.id)
    if any(narrowed < width for _, narrowed in found):
        report.repair("a road of unknown width, narrowed to fit between the houses", shape.id)
    return found


def _lines(shape: Shape, report: Report) -> list[tuple[Any, float]]:
    lines = [(line, shape.width) for line in parts(shape.geometry, LINE)]
    if surfaces := parts(shape.geometry, POLYGON):
        lines += [found for surface in surfaces for found in centre_lines(surface)]
        report.repair("a road drawn by its edges, given a centre line", *[shape.id] * bool(lines))
    lines = [(line, width) for line, width in lines if line.length >= LEAST_LENGTH_M]
    if not lines:
        report.skip("a line with no length", shape.id)
    return lines


def fitted_roads(shapes: list[Shape], footprints: Shapes, report: Report) -> list[Shape]:
    """Each with one centre line, and a width that a road may have."""
    tree, roads = shapely.STRtree(footprints), []
    for shape in shapes:
        if shape.geometry.length > MAX_LENGTH_M:
            report.skip("a line longer than any site", shape.id)
            continue
        # A surface's width is measured, but as one number for a road that widens and narrows.
        is_measured = bool(parts(shape.geometry, POLYGON))
        shape = replace(shape, is_guess=shape.is_guess and not is_measured)
        for whole, given in _lines(shape, report):
            width = min(max(given, MIN_ROAD_WIDTH_M), MAX_ROAD_WIDTH_M)
            if width != given:
                report.repair("a road's width out of range, brought within it", shape.id)
            for line in _in_the_open(shape, whole, tree, report):
                is_free = len(footprints) and (shape.is_guess or is_measured)
                found = _threaded(shape, line, width, tree, report) if is_free else [(line, width)]
                roads += [replace(shape, geometry=part, width=fitted) for part, fitted in found]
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
            width = shape.width
            if shape.is_guess and len(footprints):
                width = min([width, *(_room(line, width, buildings) for line in parts(surface, LINE))])
            report.repair(
                "a stream of unknown width, narrowed to fit between the houses", *[shape.id] * (width < shape.width)
            )
            surface = surface.buffer(width / 2, quad_segs=2, cap_style="flat")
        standing = _near(buildings, surface)
        if surface.intersection(standing).area > WET_M2:
            report.repair("water under a building, cut back", shape.id)
            surface = surface.difference(standing.buffer(CLEAR_M, join_style="mitre"))
        found.append(replace(shape, geometry=surface))
    return found
