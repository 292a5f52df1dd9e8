"""Build a setting again only where its site has changed, and splice that into what was there.

A large town's setting is kept in square sheets, so that a change rewrites few meshes, and small ones.
"""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import shapely

from ...arrays import Flags, Floats, Ints
from ...geometry.assembly import Assembly
from ...geometry.builder import Builder
from ...geometry.overlays import Shape, intersection, union
from ...geometry.splices import cropped, places_in, spliced
from ...site.model import Key, Site
from ..land import houses_near
from . import PARTS, Part, parts_of
from .surroundings import CELL_M, Heights, Surroundings

Sheet = tuple[str, int, int]  # a part's name, and a square's column and row

SHEET_M = 12 * CELL_M
MOST_IN_ONE_SHEET = 400  # houses
CONTEXT_M = 20.0  # beyond what is built again, a part may look this far
MARGIN_M = 3.0  # a face whose middle is in a cell may reach this far out of it
_EVERYWHERE_M = 1e9


def sheet_size(site: Site) -> float:
    return SHEET_M if len(site.houses) > MOST_IN_ONE_SHEET else _EVERYWHERE_M


def _squares(points: Floats, size: float) -> Ints:
    return np.floor(points / size + 0.5).astype(int)


def _square(sheet: Sheet, size: float) -> Shape:
    return shapely.box(*((number + side) * size for side in (-0.5, 0.5) for number in sheet[1:]))


def _zone(part: Part, changes: Mapping[str, Floats]) -> Shape:
    """The whole cells that lie within the part's reach of a change that it follows."""
    boxes = np.concatenate([np.zeros((0, 4)), *(changes[kind] for kind in part.follows if kind in changes)])
    low, high = np.floor((boxes[:, :2] - part.reach) / CELL_M), np.ceil((boxes[:, 2:] + part.reach) / CELL_M)
    return union(shapely.box(*(CELL_M * np.unique(np.hstack([low, high]), axis=0)).T))


def _within(zone: Shape, points: Floats) -> Flags:
    shapely.prepare(zone)
    return np.asarray(shapely.contains_xy(zone, *((np.floor(points / CELL_M) + 0.5) * CELL_M).T))


def _in_sheets(name: str, assembly: Assembly, zone: Shape | None, size: float) -> dict[Sheet, Assembly]:
    places = places_in(assembly)
    squares, wanted = _squares(places, size), np.ones(len(places), bool) if zone is None else _within(zone, places)
    codes = squares[:, 0] * 2**32 + squares[:, 1]
    firsts = np.flatnonzero(wanted)[np.unique(codes[wanted], return_index=True)[1]]
    return {
        (name, int(squares[k, 0]), int(squares[k, 1])): cropped(assembly, wanted & (codes == codes[k])) for k in firsts
    }


def _near(site: Site, zone: Shape) -> Site:
    lines = [shapely.LineString(road.points) for road in site.roads]
    is_near = shapely.dwithin(zone, lines, [CONTEXT_M + road.width for road in site.roads]) if lines else []
    roads = tuple(road for road, near in zip(site.roads, is_near, strict=True) if near)
    return replace(site, houses=tuple(houses_near(site.houses, zone, CONTEXT_M)), roads=roads)


def _zones(changes: Mapping[str, Floats], known: Mapping[Sheet, Assembly | None], size: float) -> dict[str, Shape]:
    """What is to be built of each part. A sheet that is not at hand is built whole."""
    zones = {}
    for part in PARTS:
        if not (zone := _zone(part, changes)).is_empty:
            lost = [_square(sheet, size) for sheet in known if sheet[0] == part.name and known[sheet] is None]
            zones[part.name] = union([zone, *(square for square in lost if intersection(square, zone).area)])
    return zones


def renewed(
    site: Site,
    heights: Heights | None,
    levels: Mapping[Key, float],
    limits: Shape,
    changes: Mapping[str, Floats] | None,
    known: Mapping[Sheet, Assembly | None],
) -> dict[Sheet, Assembly]:
    """The sheets that differ from the `known` ones, where None is one that exists but is not at hand.

    One that comes back with no pieces is gone. With no `changes`, everything is built.
    """
    size, nothing = sheet_size(site), Builder().finish()
    if changes is None:
        made = dict.fromkeys(known, nothing)
        for name, assembly in parts_of(Surroundings(site, heights, levels, limits)):
            made |= _in_sheets(name, assembly, None, size)
        return made
    if not (zones := _zones(changes, known, size)):
        return {}
    windows = {name: zone.buffer(MARGIN_M, join_style="mitre") for name, zone in zones.items()}
    around, made = Surroundings(_near(site, union(zones.values())), heights, levels, limits), {}
    for name, assembly in parts_of(around, windows):
        fresh = _in_sheets(name, assembly, zones[name], size)
        for sheet in (sheet for sheet in known if sheet[0] == name):
            if intersection(_square(sheet, size), zones[name]).area:
                old = known[sheet] or nothing
                kept = cropped(old, ~_within(zones[name], places_in(old)))
                if sheet in fresh or kept is not known[sheet]:
                    fresh[sheet] = spliced(kept, fresh[sheet]) if sheet in fresh else kept
        made |= fresh
    return made
