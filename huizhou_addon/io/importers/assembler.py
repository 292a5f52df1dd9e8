"""From a reader's shapes to a Site."""

import math
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from itertools import compress
from typing import Any

import numpy as np
import shapely

from ...arrays import Floats, Shapes
from ...errors import InputError
from ...geometry.overlays import intersection
from ...site.features import FEATURES, Value
from ...site.model import AREAS, LAND_USES, TOWN_PROPERTIES, Area, House, Key, Road, Site, check_house_count
from ...site.outlines import QUARTER, edges_of, house_on, main_direction
from ...site.rings import Ring, as_ring
from ...site.surveys import as_survey
from ...ties import settled
from ..native.site_words import KEYS_OF_KIND
from .classifier import is_shop
from .compounds import corners_of
from .footprints import footprints_of
from .house_outlines import Plots, box_within, rectangular_outlines, whole_outlines
from .options import Options
from .report import Report
from .shapes import LINE, POLYGON, Shape, geometries, parts
from .streets import fitted_roads, water_surfaces

SURROUNDINGS_M = 150.0  # of roads and water, kept round the houses
COUNTRYSIDE_M = 2500.0  # of fields and forests
FRONTAGE_M = 15.0
EXACT_M = 1e-5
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


def _carried(shape: Shape) -> tuple[dict[str, Value], dict[str, Any]]:
    """A house's features, and the other properties. One that our site file would read otherwise is renamed."""
    features: dict[str, Value] = {}
    extra, reserved = {}, ("kind", *KEYS_OF_KIND.get(shape.kind, ()), *TOWN_PROPERTIES * (shape.kind == "house"))
    for name, value in shape.properties.items():
        ours = name.strip().lower()
        if shape.kind == "house" and ours in FEATURES:
            with suppress(InputError):
                features[ours] = FEATURES[ours].parse(value)
        if ours not in features and ours != "id":
            extra[f"source_{name}" if ours in reserved else name] = value
    return features, extra


def _aims(polygons: Shapes, roads: Shapes) -> Floats:
    """From each house to the nearest road, or else to the south."""
    points, aims = shapely.centroid(polygons), np.tile((0.0, -1.0), (len(polygons), 1))
    near, road = shapely.STRtree(roads).query_nearest(points, max_distance=2 * FRONTAGE_M, all_matches=False)
    ways = shapely.get_coordinates(shapely.shortest_line(points[near], roads[road])).reshape(-1, 2, 2)
    aims[near] = ways[:, 1] - ways[:, 0]
    return aims


def _quarters_to_face(aim: Floats, heading: float) -> int:
    return round(settled((math.atan2(aim[1], aim[0]) - heading) / QUARTER)) + 1


def _house(key: Key, polygon: Any, aim: Floats, **fields: Any) -> House:
    """Its front is the side that looks towards `aim`, and its outline starts at that side's longest wall."""
    if not polygon.interiors and (box := box_within(corners_of(polygon.exterior), EXACT_M)) is not None:
        return House(key, *box.turned(_quarters_to_face(aim, box.heading)), **fields)
    outline, *courts = map(corners_of, shapely.get_rings(shapely.geometry.polygon.orient(polygon)))
    turn = main_direction(outline)
    turn += _quarters_to_face(aim, turn) * QUARTER
    first = int(settled(edges_of(outline) @ (math.cos(turn), math.sin(turn))).argmax())
    return house_on(key, as_ring(np.roll(outline, -first, axis=0)), list(map(as_ring, courts)), **fields)


def _features(shape: Shape, report: Report) -> tuple[dict[str, Value], dict[str, Any]]:
    features, extra = _carried(shape)
    if shape.floors is not None:
        features["floors"] = min(shape.floors, MOST_FLOORS)
        if shape.floors > MOST_FLOORS:
            report.repair("more than three storeys, built with three", shape.id)
    if shape.properties and is_shop(shape.properties):
        features.setdefault("frontage", "shop")
    return features, extra


def _houses(shapes: list[Shape], plots: Plots, roads: Shapes, names: Names, report: Report) -> list[House]:
    """The houses of one footprint are one family."""
    aims, houses = iter(_aims(_flat(plots), roads)), []
    for shape, polygons in ((shape, polygons) for shape, polygons in zip(shapes, plots, strict=True) if polygons):
        (features, extra), key, is_split = _features(shape, report), names.fresh(shape.id), len(polygons) > 1
        fields = {"features": features, "pinned": (*features, *["family"] * is_split), "extra": extra}
        for number, polygon in enumerate(polygons, 1):
            name = names.fresh(f"{key}.{number}") if is_split else key
            houses.append(_house(name, polygon, next(aims), family=key if is_split else None, **fields))
    return houses


def _flat(plots: Plots) -> Shapes:
    return np.array([polygon for polygons in plots for polygon in polygons], dtype=object)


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


def _near(shapes: list[Shape], footprints: Shapes, report: Report) -> list[Shape]:
    """The land that a render can show."""
    if not len(footprints):
        return shapes
    window = shapely.box(*shapely.total_bounds(footprints) + np.array([-1, -1, 1, 1]) * COUNTRYSIDE_M)
    far = [not (shape.geometry.is_empty or window.covers(shape.geometry)) for shape in shapes]
    report.repair("land more than 2.5 km from the houses, cut off", *(shape.id for shape in compress(shapes, far)))
    cut = (replace(shape, geometry=intersection(shape.geometry, window)) for shape in compress(shapes, far))
    kept = [shape for shape, is_far in zip(shapes, far, strict=True) if not is_far]
    return kept + [shape for shape in cut if shape.geometry.area]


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


def assemble(shapes: list[Shape], base: Site, options: Options, report: Report) -> Site:
    """`base` gives the frame, and anything that was read without repair. The result is marked as a survey."""
    report.is_interpreted = True
    by_kind: Mapping[str, list[Shape]] = {
        kind: [shape for shape in shapes if shape.kind == kind] for kind in ("house", "road", *AREAS)
    }
    names = Names(
        item.id for items in (base.houses, base.roads, base.water, base.boundaries, base.land_uses) for item in items
    )
    buildings = footprints_of(by_kind["house"], report)
    plots = (rectangular_outlines if options.rectangles else whole_outlines)(buildings, report)
    footprints = _flat(plots)
    around = footprints[: 0 if base.houses else None]
    streets = fitted_roads(_clipped(by_kind["road"], around, report), footprints, report)
    houses = _houses(buildings, plots, geometries(streets), names, report)
    check_house_count(len(houses) + len(base.houses))
    roads = [
        Road(names.fresh(shape.id), _ring(line), shape.width, _carried(shape)[1])
        for shape in streets
        for line in parts(shape.geometry, LINE)
    ]
    water = water_surfaces(_clipped(by_kind["water"], around, report), footprints, report)
    land: dict[str, Any] = {
        name: (*getattr(base, name), *_areas(_near(by_kind[kind], around, report), names, report))
        for kind, name in LAND_USES.items()
    }
    return replace(
        as_survey(base),
        **land,
        houses=(*base.houses, *houses),
        roads=(*base.roads, *roads),
        water=(*base.water, *_areas(water, names, report)),
        boundaries=(*base.boundaries, *_areas(_enclosing(by_kind["boundary"], footprints, report), names, report)),
    )
