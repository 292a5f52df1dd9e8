"""Apply the user's edits to a finished part of the setting.

An edited element is cut out, and built again from its edit alone. So it changes none of its neighbours, and it stays
when the setting no longer has the original.
"""

import math
from collections.abc import Collection, Iterable
from dataclasses import replace

import numpy as np
import shapely

from ...errors import InputError
from ...geometry.assembly import Assembly, Element
from ...geometry.overlays import Shape, difference, intersection, union
from ...geometry.polygons import lines_of
from ...geometry.splices import cropped, spliced
from ...house.assembly import assemble
from ...house.elements.changes import survey
from ...kit.catalogue import PARTS
from ...site.element_edits import DELETED, Edit, Edits, place_in, sort_of
from ...site.model import House
from ...site.outlines import polygon_of
from ...site.plots import world_point
from ...site.rings import Point
from ...ties import settled
from ..land import houses_near
from . import placed
from .bridges import LEAST_SPAN_M, Crossing, add_bridge
from .kinds import BRIDGE, GATES, KINDS, WALLS, usual_size
from .surroundings import Surroundings, builder
from .walls import ELEMENTS, Gap, gap_unit

# One that goes by its place is still itself if the setting puts it this near, as when a house or a road is nudged.
SAME_PLACE_M = {"wall": 0.9, "gate": 1.5, BRIDGE: 8.0}
ROUNDING_M = 0.15
INTO_HOUSE_M = 0.45  # what hangs on a wall, or ends at one, goes less far in
ON_ROOF_M = 2.4  # a prop that is lifted so high may be over a house
WALL_LENGTHS_M = {"none": (0.3, 30.0), "shut": (1.4, 30.0), "open": (1.4, 30.0), "lane": (1.4, 30.0)}
WALL_HEIGHTS_M = {"none": (1.0, 6.0), "shut": (2.9, 6.0), "open": (2.9, 6.0), "lane": (3.6, 6.0)}
BRIDGE_WIDTHS_M = (1.0, 12.0)
LONGEST_BRIDGE_M = 80.0
FROM_BANK_M = 3.0  # a bridge that is put down this near to water goes onto it
SIZES = ("length", "width", "height")


def _originals(elements: Iterable[Element], edits: Edits) -> set[Element]:
    """Those that have an edit."""
    by_key = {element.key: element for element in elements}
    found = {by_key[key] for key in edits if key in by_key}
    free = [element for element in by_key.values() if not element.tag and element not in found]
    for key in (key for key in edits if key not in by_key):
        if place := place_in(key):
            gaps = {each: settled(math.dist(each.foot[:2], place)) for each in free if each.sort == sort_of(key)}
            if gaps and min(gaps.values()) <= SAME_PLACE_M.get(sort_of(key), ROUNDING_M):
                found.add(min(gaps, key=gaps.__getitem__))
    return found


def unedited_gaps(gaps: list[Gap], edits: Edits) -> list[Gap]:
    """An edited wall is left out before anything is planted or hung on it."""
    if not any(sort_of(key) in WALLS for key in edits):
        return gaps
    middles = [((gap.start + gap.end) / 2).tolist() for gap in gaps]
    named = [Element(*ELEMENTS[gap.gate], (x, y, 0), 0, (0, 0, 0)) for gap, (x, y) in zip(gaps, middles, strict=True)]
    edited = _originals(named, edits)
    return [gap for gap, element in zip(gaps, named, strict=True) if element not in edited]


def _clamped(value: float, limits: tuple[float, float]) -> float:
    return min(max(value, limits[0]), limits[1])


def _ends(element: Element, length: float) -> tuple[Point, Point]:
    (x, y, _), dx, dy = element.foot, math.cos(element.heading) * length / 2, math.sin(element.heading) * length / 2
    return (x - dx, y - dy), (x + dx, y + dy)


def crossing_of(element: Element, around: Surroundings) -> Crossing:
    """From bank to bank, along its heading."""
    foot, line = shapely.Point(element.foot[:2]), shapely.LineString(_ends(element, 4 * LONGEST_BRIDGE_M))
    wet = lines_of(intersection(line, around.ground.water), LEAST_SPAN_M)
    nearest = min(wet, key=lambda stretch: settled(stretch.distance(foot)), default=None)
    if nearest is None or nearest.distance(foot) > FROM_BANK_M or nearest.length > LONGEST_BRIDGE_M:
        raise InputError(f"a bridge must cross water, of at most {LONGEST_BRIDGE_M:g} m")
    start, *_, end = sorted(nearest.coords, key=lambda at: line.project(shapely.Point(at)))
    return Crossing(start, end, _clamped(element.size[1], BRIDGE_WIDTHS_M))


def _roofed_ground(house: House) -> Shape:
    """An outline has its yards inside it."""
    is_surveyed = house.outline is not None and house.is_finished and house.exterior is None
    annexes = survey(house).elements.values() if is_surveyed else ()
    plans = (each.bounds[0].plan for each in annexes if each.values.get("kind") == "yard")
    yards = [shapely.Polygon([world_point(house, *at) for at in plan]) for plan in plans]
    return difference(polygon_of(house), union(yards)) if yards else polygon_of(house)


def _check_ground(element: Element, lift: float, around: Surroundings) -> None:
    is_wall, is_tree = element.sort in WALLS, element.sort == placed.TREE
    shape = shapely.LineString(_ends(element, element.size[0])) if is_wall else shapely.Point(element.foot[:2])
    for house in houses_near(around.site.houses, shape, 0.0) if is_wall or is_tree or lift < ON_ROOF_M else ():
        if _roofed_ground(house).buffer(0.0 if is_tree else -INTO_HOUSE_M, join_style="mitre").intersects(shape):
            raise InputError(f"house {house.id!r} stands there")
    if (is_wall or is_tree) and around.ground.water.intersects(shape):
        raise InputError("it cannot stand in water")


def element_from(key: str, edit: Edit, around: Surroundings) -> Element:
    """As near to its edit as can be built. One that cannot stand there is refused."""
    sort, where = sort_of(key), place_in(key)
    if where is None and not {"x", "y"} <= edit.keys():
        raise InputError("its edit gives it no place")
    kind = str(edit.get("kind", KINDS[sort][0]))
    if kind not in KINDS[sort] and (sort in (*WALLS, BRIDGE) or kind not in PARTS):
        raise InputError(f"kind is {kind!r}; it must be one of {', '.join(KINDS[sort])}")
    x, y = (float(edit.get(name, (where or (0, 0))[axis])) for axis, name in enumerate("xy"))
    length, width, height = (float(edit.get(name, usual)) for name, usual in zip(SIZES, usual_size(kind), strict=True))
    if sort in WALLS:
        length, height = _clamped(length, WALL_LENGTHS_M[GATES[kind]]), _clamped(height, WALL_HEIGHTS_M[GATES[kind]])
    foot = (x, y, float(around.heights([(x, y)])[0]) + float(edit.get("lift", 0.0)))
    heading, tag = math.radians(float(edit.get("heading", 0.0))), key.removeprefix(sort).removeprefix("@")
    words, font = (str(edit.get(name, "")) for name in ("words", "font"))
    element = placed.Prop(sort, kind, foot, heading, (length, width, height), tag, words, font)
    if sort == BRIDGE:
        crossing_of(element, around)
    else:
        _check_ground(element, float(edit.get("lift", 0.0)), around)
    return element


def assembly_of(elements: list[Element], around: Surroundings) -> Assembly:
    """Of elements of one sort."""
    sort = elements[0].sort
    if sort in WALLS:
        lines = (np.array(_ends(each, each.size[0])) for each in elements)
        gaps = (Gap(line[0], line[1], GATES[each.kind]) for line, each in zip(lines, elements, strict=True))
        units = [gap_unit(around, gap, each.key, each.size[2]) for gap, each in zip(gaps, elements, strict=True)]
        for unit, each in zip(units, elements, strict=True):
            unit.element = unit.element and replace(unit.element, sort=sort, tag=each.tag)
        return assemble(units).finish()
    out = builder("shrub" if sort == placed.PLANT else sort)
    for each in elements:
        if sort == BRIDGE:
            add_bridge(out, around, crossing_of(each, around), each.tag)
        else:
            placed.build(out, each)
    return out.finish()


def _standing(edits: Edits, sort: str, around: Surroundings) -> list[Element]:
    """One that a house or a pond has since displaced is left out, and its edit waits."""
    found = []
    for key in (key for key, edit in edits.items() if sort_of(key) == sort and DELETED not in edit):
        try:
            found.append(element_from(key, edits[key], around))
        except InputError:
            continue
    return found


def with_edits(part: Assembly, sorts: Collection[str], edits: Edits, around: Surroundings) -> Assembly:
    """Without the originals of any edits, and with the edited elements of these sorts."""
    elements = (piece.element for piece in part.pieces if piece.element and piece.element.sort not in WALLS)
    if edits and (gone := _originals(elements, edits)):
        is_kept = np.array([piece.element not in gone for piece in part.pieces], bool)[part.solid_pieces]
        part = cropped(part, is_kept[np.concatenate([part.mesh.solids, part.placements.solids])])
    for sort in sorts:
        if standing := _standing(edits, sort, around):
            part = spliced(part, assembly_of(standing, around))
    return part
