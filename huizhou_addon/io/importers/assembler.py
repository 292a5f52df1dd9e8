"""From a reader's shapes to a Site."""

import cmath
import math
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
import shapely

from ...arrays import Floats, Ints, Shapes
from ...errors import InputError
from ...site.features import FEATURES, Value
from ...site.model import MAX_HOUSES, MIN_SIDE_M, Area, House, Key, Ring, Road, Site, check_house_count
from ..native.site_words import KEYS_OF_KIND
from .rectangles import Box, house_boxes_of, trimmed
from .report import Report
from .shapes import GRID_M, LINE, POLYGON, Shape, geometries, parts
from .streets import fitted_roads, water_surfaces

MAX_FOOTPRINT_M2 = 50_000.0
MAX_FOOTPRINT_M = 2000.0
COVERED = 0.8  # a footprint with this much of it under another is part of that one
MOST_STACKED = 100  # footprints whose bounds meet one footprint's, on average
BATCH = 256
PLOT_M2 = 600.0  # an outline this large, with houses in it, is not one itself
LEAST_HELD_M2 = 30.0
FURTHEST_M = 60_000.0  # from the middle of the site
SURROUNDINGS_M = 150.0  # of roads and water, kept round the houses
FRONTAGE_M = 15.0
LEAST_POND_M2 = 1.0
ENCLOSED = 0.9  # of the houses, by a boundary that we only guessed
MOST_FLOORS = max(map(int, FEATURES["floors"].values))


class Names:
    """Hands out ids that no other thing has."""

    def __init__(self, taken: Iterable[Key] = ()) -> None:
        self._counts = dict.fromkeys(map(str, taken), 1)

    def fresh(self, wanted: Key) -> Key:
        name = wanted
        while str(name) in self._counts:
            self._counts[str(wanted)] += 1
            name = f"{wanted}-{self._counts[str(wanted)]}"
        self._counts[str(name)] = 1
        return name


def check_footprints(count: int) -> None:
    if count > MAX_HOUSES:
        raise InputError(f"the plan has more than {MAX_HOUSES} houses; cut out the part that you need")


def is_too_large(footprint: Any) -> bool:
    left, bottom, right, top = footprint.bounds
    return bool(footprint.area > MAX_FOOTPRINT_M2 or max(right - left, top - bottom) > MAX_FOOTPRINT_M)


def _footprints(shapes: list[Shape], report: Report) -> list[Shape]:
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


def _carried(shape: Shape) -> tuple[dict[str, Value], dict[str, Any]]:
    """A house's features, and the other properties. One that our site file would read otherwise is renamed."""
    features: dict[str, Value] = {}
    extra = {}
    for name, value in shape.properties.items():
        ours = name.strip().lower()
        if shape.kind == "house" and ours in FEATURES:
            with suppress(InputError):
                features[ours] = FEATURES[ours].parse(value)
        if ours not in features and ours != "id":
            extra[f"source_{name}" if ours in ("kind", *KEYS_OF_KIND.get(shape.kind, ())) else name] = value
    return features, extra


def _facing(boxes: list[Box], roads: Shapes) -> list[Box]:
    """Each with its front to the nearest road, or else to the south."""
    centres = np.array([(box.x, box.y) for box in boxes]).reshape(-1, 2)
    aims = np.tile((0.0, -1.0), (len(boxes), 1))
    if len(roads) and boxes:
        points = shapely.points(centres)
        near, road = shapely.STRtree(roads).query_nearest(points, max_distance=2 * FRONTAGE_M, all_matches=False)
        aims[near] = shapely.get_coordinates(shapely.shortest_line(roads[road], points[near]))[::2] - centres[near]
    return [
        box.turned(round((cmath.phase(complex(*aim)) - box.heading) / (math.pi / 2)) + 1)
        for box, aim in zip(boxes, aims.tolist(), strict=True)
    ]


def _houses(shapes: list[Shape], roads: Shapes, names: Names, report: Report) -> list[House]:
    boxes: list[Box] = []
    counts = []
    for shape in shapes:
        found = house_boxes_of(shape.geometry)
        boxes += found
        counts.append(len(found))
        check_footprints(len(boxes))
    placed = iter(_facing(trimmed(boxes, np.repeat(np.arange(len(shapes)), counts), geometries(shapes)), roads))
    houses = []
    for shape, count in zip(shapes, counts, strict=True):
        if not count:
            report.skip("too small for a house, which needs 2 m a side", shape.id)
            continue
        features, extra = _carried(shape)
        if shape.floors is not None:
            features["floors"] = min(shape.floors, MOST_FLOORS)
            if shape.floors > MOST_FLOORS:
                report.repair("more than three storeys, built with three", shape.id)
        key = names.fresh(shape.id)
        if count > 1:
            report.repair("a winged or oversized footprint, split into the houses of one family", key)
        for number in range(1, count + 1):
            houses.append(
                House(
                    names.fresh(f"{key}.{number}") if count > 1 else key,
                    *next(placed),
                    features=features,
                    pinned=(*features, *["family"] * (count > 1)),
                    family=key if count > 1 else None,
                    extra=extra,
                )
            )
    return houses


def _clipped(shapes: list[Shape], footprints: Shapes, report: Report) -> list[Shape]:
    """A map extract holds every road and river whole, though it runs on for miles."""
    if not len(footprints):
        return shapes
    window = shapely.box(*shapely.total_bounds(footprints) + np.array([-1, -1, 1, 1]) * SURROUNDINGS_M)
    kept = []
    for shape in shapes:
        if shape.geometry.is_empty or window.covers(shape.geometry):
            kept.append(shape)
        elif window.intersects(shape.geometry):
            kept.append(replace(shape, geometry=shape.geometry.intersection(window)))
            report.repair("a road or water that runs far past the houses, cut short", shape.id)
        else:
            report.skip("a road or water far from every house", shape.id)
    return kept


def _ring(line: Any) -> Ring:
    return tuple(map(tuple, shapely.get_coordinates(line).tolist()))


def _areas(shapes: list[Shape], names: Names, report: Report) -> list[Area]:
    areas = []
    for shape in shapes:
        # What is valid only to the last digit would not be once it is written and read again.
        cleaned = shape.geometry.buffer(-0.01, join_style="mitre").buffer(0.009, join_style="mitre")
        sound = shape.geometry if shape.geometry.minimum_clearance > 0.001 else cleaned.simplify(0.002)
        polygons = [polygon for polygon in parts(sound, POLYGON) if polygon.area >= LEAST_POND_M2]
        if not polygons:
            report.skip("an outline with no area", shape.id)
        for polygon in polygons:
            outline, *holes = (_ring(ring)[:-1] for ring in shapely.get_rings(polygon))
            areas.append(Area(names.fresh(shape.id), outline, tuple(holes), _carried(shape)[1]))
    return areas


def _enclosing(shapes: list[Shape], footprints: Shapes, report: Report) -> list[Shape]:
    """Layout would drag every house into a boundary, so a doubtful one must hold them already."""
    guessed = [shape for shape in shapes if shape.is_guess]
    inside = shapely.STRtree(shapely.centroid(footprints)).query(geometries(guessed), "contains")[1]
    if len(np.unique(inside)) >= ENCLOSED * len(footprints):
        return shapes
    report.skip("a boundary that leaves houses outside", *(shape.id for shape in guessed))
    return [shape for shape in shapes if not shape.is_guess]


def assemble(shapes: list[Shape], base: Site, report: Report) -> Site:
    """`base` gives the frame, and anything that was read without repair."""
    report.is_interpreted = True
    by_kind: Mapping[str, list[Shape]] = {
        kind: [shape for shape in shapes if shape.kind == kind] for kind in ("house", "road", "water", "boundary")
    }
    names = Names(item.id for items in (base.houses, base.roads, base.water, base.boundaries) for item in items)
    buildings = _distinct(_footprints(by_kind["house"], report), report)
    footprints = geometries(buildings)
    around = footprints[: 0 if base.houses else None]
    streets = fitted_roads(_clipped(by_kind["road"], around, report), footprints, report)
    houses = _houses(buildings, geometries(streets), names, report)
    check_house_count(len(houses) + len(base.houses))
    roads = [
        Road(names.fresh(shape.id), _ring(line), shape.width, _carried(shape)[1])
        for shape in streets
        for line in parts(shape.geometry, LINE)
    ]
    water = water_surfaces(_clipped(by_kind["water"], around, report), footprints, report)
    return replace(
        base,
        houses=(*base.houses, *houses),
        roads=(*base.roads, *roads),
        water=(*base.water, *_areas(water, names, report)),
        boundaries=(*base.boundaries, *_areas(_enclosing(by_kind["boundary"], footprints, report), names, report)),
    )
