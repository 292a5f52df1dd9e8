"""All that a setting follows from, as a line of text for each thing. Lines that come or go say what changed, and where.

A line holds the thing's kind, a checksum, and the boxes that cover it, in whole metres.
"""

import math
import zlib
from collections.abc import Iterator, Mapping
from dataclasses import fields
from functools import lru_cache

import numpy as np
import shapely

from ...arrays import Floats
from ...geometry.overlays import Shape, difference
from ...geometry.polygons import cells_of, polygons_of
from ...site.element_edits import SETTING_EDITS, is_added, place_in, sort_of
from ...site.landscapes import Landscape
from ...site.memos import remembered
from ...site.model import AREAS, House, Key, Site
from ...site.plots import plot_of
from ...site.rings import Ring
from ..land import plot_shape
from ..ledger import open_ground_of
from ..productions import TOWN

PLOT, LOOK, ROAD, WATER, LAND, LIMITS, ALL = "plot", "look", "road", "water", "land", "limits", "all"
ENTRANCE = ("door_side", "door_bay", "door_number", "frontage", "step_number")
STRETCH_M = 12.0  # of a road, to a box
EDIT_M = 1.0
_PLACED = ("houses", "roads", "archways", *AREAS.values())


def _checksum(state: object) -> str:
    return f"{zlib.crc32(repr(state).encode(errors='replace')):x}"


def _boxes(boxes: Floats) -> str:
    boxes = np.reshape(boxes, (-1, 4))
    return " ".join(map(str, np.hstack([np.floor(boxes[:, :2]), np.ceil(boxes[:, 2:])]).astype(int).ravel().tolist()))


@remembered
def _of_house(house: House) -> tuple[str, str, str]:
    plot = plot_of(house)
    standing = (plot.x, plot.y, plot.width, plot.depth, house.depth, house.heading, house.outline, house.courts)
    way_in = (house.door_edge, house.template, house.exterior is None, *map(house.features.get, ENTRANCE))
    doors = [(key, edit) for key, edit in house.edits.items() if sort_of(key) == "door"]
    yards = [house.overrides.get(name) for name in ("front_yard", "back_yard")]
    unseen = ("pinned", "locked", "family", "extra", "allotment", "patch", "block", "filled")
    look = [getattr(house, field.name) for field in fields(house) if field.name not in unseen]
    return (
        _checksum((standing, way_in, doors, yards, house.variation)),
        _checksum(look),
        _boxes(plot_shape(house).bounds),
    )


def plot_mark(house: House, level: float) -> str:
    checksum, _, box = _of_house(house)
    return f"{PLOT} {checksum}/{level:.3f} {box}"


@lru_cache(maxsize=4096)
def _of_road(about: str, points: Ring, width: float) -> str:
    line = shapely.get_coordinates(shapely.LineString(points).segmentize(STRETCH_M))
    boxes = np.hstack([np.minimum(line[:-1], line[1:]) - width / 2, np.maximum(line[:-1], line[1:]) + width / 2])
    return f"{ROAD} {_checksum((about, points, width))} {_boxes(boxes)}"


def _lines(site: Site, levels: Mapping[Key, float]) -> Iterator[str]:
    for house in site.houses:
        yield plot_mark(house, levels.get(house.id, 0.0))
        yield "{} {} {}".format(LOOK, *_of_house(house)[1:])
    for road in site.roads:
        yield _of_road(repr((road.id, road.extra)), road.points, road.width)
    for a in site.archways:
        reach = math.hypot(a.width, STRETCH_M) / 2
        box = np.array([a.x - reach, a.y - reach, a.x + reach, a.y + reach])
        yield f"{ROAD} {_checksum((a.x, a.y, a.heading, a.width))} {_boxes(box)}"
    for bare in polygons_of(open_ground_of(site)):
        yield f"{LAND} {_checksum(bare.wkt)} {_boxes(bare.bounds)}"
    for kind, name in AREAS.items():
        for area in getattr(site, name) if kind != "boundary" else ():
            where = _boxes(shapely.multipoints(area.outline).bounds)
            is_dug = kind == "water" and site.landscape is not None
            yield f"{WATER if kind == 'water' else LAND} {_checksum((kind, area, is_dug))} {where}"


def _of_edits(site: Site) -> Iterator[str]:
    """Each is of the kind that its element's sort is. It covers where that stood, and where it stands."""
    for key, edit in site.setting_edits.items():
        places = [
            place_in(key),
            *((edit[x], edit[y]) for x, y in (("x", "y"), ("was_x", "was_y")) if {x, y} <= edit.keys()),
        ]
        found = np.array([place for place in places if place], float).reshape(-1, 2)
        is_located = is_added(key) or place_in(key) or "was_x" in edit
        where = _boxes(np.hstack([found - EDIT_M, found + EDIT_M]))
        yield f"{sort_of(key) if is_located else ALL} {_checksum((key, edit))} {where}"


def marks_of(site: Site, levels: Mapping[Key, float], limits: Shape, besides: object) -> frozenset[str]:
    """A change `besides`, or in a member of the site that has no place, is a change of everything."""
    rest = [getattr(site, field.name) for field in fields(site) if field.name not in (*_PLACED, "extra", "landscape")]
    landscape = site.landscape or Landscape()
    rest.append(landscape.season if landscape.is_level else landscape)
    rest += [besides, {name: value for name, value in site.extra.items() if name not in (TOWN, SETTING_EDITS)}]
    whole = (f"{ALL} {_checksum(rest)}", f"{LIMITS} {shapely.to_wkt(limits, rounding_precision=3)}")
    return frozenset([*whole, *_lines(site, levels), *_of_edits(site)])


def changes_between(before: frozenset[str], after: frozenset[str]) -> dict[str, Floats] | None:
    """For each kind, the boxes in which something of it changed. None if everything did."""
    found: dict[str, list[str]] = {}
    for line in before ^ after:
        kind, rest = line.split(" ", 1)
        found.setdefault(kind, []).append(rest)
    if ALL in found:
        return None
    changes = {}
    if LIMITS in found:
        one, other = shapely.from_wkt(found.pop(LIMITS))
        strips = [cells_of(difference(a, b), 4 * STRETCH_M) for a, b in ((one, other), (other, one))]
        changes[LIMITS] = shapely.bounds(np.concatenate(strips)).reshape(-1, 4)
    for kind, lines in found.items():
        changes[kind] = np.array([number for line in lines for number in line.split()[1:]], float).reshape(-1, 4)
    return changes
