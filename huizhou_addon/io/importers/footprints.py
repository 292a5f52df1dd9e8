"""Which of a plan's outlines are buildings: not copies, rooms, plots or frames."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import shapely

from ...arrays import Floats, Ints, Shapes
from ...errors import InputError
from ...site.model import MAX_HOUSES, MIN_SIDE_M
from .report import Report
from .shapes import GRID_M, POLYGON, Shape, geometries, parts

MAX_FOOTPRINT_M2 = 50_000.0
MAX_FOOTPRINT_M = 2000.0
COVERED = 0.8  # a footprint with this much of it under another is part of that one
MOST_STACKED = 100  # footprints whose bounds meet one footprint's, on average
BATCH = 256
PLOT_M2 = 600.0  # an outline this large, with houses in it, is not one itself
LEAST_HELD_M2 = 30.0
FURTHEST_M = 60_000.0  # from the middle of the site


def check_footprints(count: int) -> None:
    if count > MAX_HOUSES:
        raise InputError(f"the plan has more than {MAX_HOUSES} houses; cut out the part that you need")


def is_too_large(footprint: Any) -> bool:
    left, bottom, right, top = footprint.bounds
    return bool(footprint.area > MAX_FOOTPRINT_M2 or max(right - left, top - bottom) > MAX_FOOTPRINT_M)


def _sized(shapes: list[Shape], report: Report) -> list[Shape]:
    """One polygon each, of a building's size."""
    found = []
    for shape in shapes:
        polygons = parts(shape.geometry, POLYGON)
        sized = [polygon for polygon in polygons if polygon.area >= MIN_SIDE_M**2 - 0.01]
        if not polygons:
            report.skip("an outline with no area", shape.id)
        elif not sized:
            report.skip("too small for a house, which needs 2 m a side", shape.id)
        for polygon in sized:
            if is_too_large(polygon):
                report.skip("too large for a building", shape.id)
            elif max(map(abs, polygon.bounds)) > FURTHEST_M:
                report.skip("far from the rest of the plan", shape.id)
            else:
                found.append(replace(shape, geometry=polygon))
    check_footprints(len(found))
    return found


def _distinct(shapes: list[Shape], report: Report) -> list[Shape]:
    """Without copies, inner details, and plots and frames."""
    unique: dict[bytes, int] = {}
    shapes = list(shapes)

    def absorb(keeper: int, others: list[int]) -> None:
        """A label may have fallen to the copy."""
        report.skip("a copy of another footprint, or inside one", *(shapes[other].id for other in others))
        floors = next(filter(None, (shapes[index].floors for index in (keeper, *others))), None)
        shapes[keeper] = replace(shapes[keeper], floors=floors)

    for index, key in enumerate(shapely.to_wkb(shapely.normalize(geometries(shapes)))):
        if unique.setdefault(key, index) != index:
            absorb(unique[key], [index])
    order = np.array(sorted(unique.values(), key=lambda index: -round(shapes[index].geometry.area, 3)), int)
    polygons = geometries(shapes)[order]
    areas, dropped = shapely.area(polygons), np.zeros(len(order), bool)
    for outer, held in _nested(polygons):
        if dropped[outer]:
            continue
        if _is_plot(areas[outer], areas[held], is_guess=shapes[order[outer]].is_guess):
            dropped[outer] = True
            report.skip("an outline round other houses, such as a plot or a frame", shapes[order[outer]].id)
        else:
            absorb(order[outer], order[held[~dropped[held]]].tolist())
            dropped[held] = True
    return [shapes[index] for index in np.sort(order[~dropped])]


def _nested(polygons: Shapes) -> Iterator[tuple[int, Ints]]:
    """Each polygon that covers later ones, with those."""
    tree, areas, meetings = shapely.STRtree(polygons), shapely.area(polygons), 0
    for start in range(0, len(polygons), BATCH):
        outer, inner = tree.query(polygons[start : start + BATCH])
        meetings += len(outer)
        if meetings > MOST_STACKED * max(len(polygons), 1000):
            raise InputError("its outlines lie on top of one another by the hundred, so it is not a plan")
        outer, inner = outer[outer + start < inner] + start, inner[outer + start < inner]
        near = shapely.intersects(polygons[outer], shapely.point_on_surface(polygons[inner]))
        outer, inner = outer[near], inner[near]
        shared = shapely.intersection(polygons[outer], polygons[inner], grid_size=GRID_M)
        covered = shapely.area(shared) >= COVERED * areas[inner]
        for index in np.unique(outer[covered]).tolist():
            yield index, inner[covered & (outer == index)]


def _is_plot(area: float, held: Floats, *, is_guess: bool) -> bool:
    """Not a house with its rooms, its well or the inner line of its walls."""
    houses = int((held >= LEAST_HELD_M2).sum())
    if not is_guess:
        return bool(houses >= 3 and area > PLOT_M2 and held.sum() < 0.7 * area)
    return bool(houses and (area > PLOT_M2 or (area > PLOT_M2 / 3 and held.max() > 50 and held.sum() < 0.7 * area)))


def footprints_of(shapes: list[Shape], report: Report) -> list[Shape]:
    """One polygon each."""
    return _distinct(_sized(shapes, report), report)
