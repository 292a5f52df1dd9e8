"""Read a town in the form of Appendix B. The document has passed the DTD, so every element that it needs is there."""

import math
from dataclasses import replace
from typing import Any

import numpy as np
import shapely

from ....errors import InputError
from ....site.model import DEFAULT_ROAD_WIDTH_M, Area, House, Road, fit_rectangle
from ....site.rings import Ring, check_points, checked_polygon, tidied
from ....town.edits import styled
from ....town.flat_site import divided
from ....town.hierarchy import COMMERCIAL, Allotment, Block, Patch, Town, hull_of
from ....town.lots import from_edge_at
from ....town.productions import town_styles
from ....town.topologies import HOUSE
from ...common.markup import Element, local_name
from .document import child, children, text_of
from .notes import Faults, Names, note_of, noted_ground, noted_house, noted_id, reading_note
from .statements import following

CENTRED_M = 0.1  # a front wall whose middle is the house's own says nothing of where it faces
STRIP_TOLERANCE = 0.02  # of a road's area


def _number(element: Element) -> float:
    try:
        if math.isfinite(value := float(text_of(element))):
            return value
    except ValueError:
        pass
    raise InputError(f"{local_name(element)} of line {element.sourceline} is {text_of(element)!r}; it must be a number")


def _points(owner: Element) -> tuple[str, Ring]:
    shape = next(node for node in child(owner, "BoundedBy") if local_name(node))
    points = tuple((_number(child(point, "X")), _number(child(point, "Y"))) for point in children(shape, "Point"))
    check_points(points)
    if local_name(shape) == "Box":
        (left, right), (front, back) = (sorted(values) for values in zip(*points, strict=True))
        points = ((left, front), (right, front), (right, back), (left, back))
    return local_name(shape), points


def _outline(owner: Element) -> Ring:
    points = _points(owner)[1]
    points = points[:-1] if len(points) > 1 and points[0] == points[-1] else points
    checked_polygon(points)
    return points


def _centre_line(kind: str, points: Ring, *, is_strip: bool) -> tuple[Ring, float]:
    """A strip runs out along one side and back along the other. Any other shape gives the long axis of its box."""
    if kind == "LineString":
        return points, DEFAULT_ROAD_WIDTH_M
    if kind == "Polygon" and len(points) % 2 == 0 and len(points) >= 4:
        out, back = np.array(points[: len(points) // 2]), np.array(points[: len(points) // 2 - 1 : -1])
        line, width = shapely.LineString((out + back) / 2), math.dist(out[0], back[0])
        area = shapely.Polygon(points).area
        if is_strip or (line.length >= width and abs(line.length * width - area) <= STRIP_TOLERANCE * area):
            return tuple(map(tuple, ((out + back) / 2).round(5).tolist())), round(width, 4)
    x, y, length, width, heading = fit_rectangle(points[:-1] if points[0] == points[-1] else points)
    heading, (width, length) = heading + math.pi / 2 * (width > length), sorted((width, length))
    dx, dy = math.cos(heading) * length / 2, math.sin(heading) * length / 2
    return ((x - dx, y - dy), (x + dx, y + dy)), round(width, 4)


def _stated(element: Element) -> dict[str, Any]:
    front, roof = child(element, "Wall", "FirstWall"), child(element, "Roof").get("type").lower()
    ground, upper = child(front, "FirstFloorWall"), child(front, "SecondFloorWall")
    stated = {
        "frontage": "shop" if element.get("type") == COMMERCIAL or front.get("type") == "ShopWall" else "wall",
        "floors": int(element.get("Floor")),
        "ground_storey": _number(child(ground, "Height")),
        "wall_thickness": _number(child(ground, "Thickness")),
        "roof_type": "cone" if "cone" in roof else "half_pyramid" if "pyramid" in roof else "common",
        "pent_roof": "none" if child(front, "SecondRoof") is None else "pent",
    }
    if upper is not None:
        is_timber = any(word in text_of(child(upper, "Texture")).lower() for word in ("timber", "wood", "木"))
        stated |= {"upper_storey": _number(child(upper, "Height")), "upper_wall": "timber" if is_timber else "lime"}
    return stated


class _Reader:
    def __init__(self, style: str, faults: Faults) -> None:
        self._style, self._faults, self._names = style, faults, Names()

    def _house(self, allotment: Element, name: str, outline: Ring) -> House:
        note, element = note_of(allotment), child(allotment, "House")
        if not note and element is not None:
            front = np.mean(_points(child(element, "Wall", "FirstWall", "FirstFloorWall"))[1], axis=0)
            if shapely.Polygon(outline).centroid.distance(shapely.Point(front)) > CENTRED_M:
                outline = from_edge_at(tidied(outline)[0], (front[0], front[1]))
        house = noted_house(note, name, self._names, outline)
        house = house if note else styled(house, town_styles()[self._style].template)
        return house if element is None else following(house, _stated(element), is_noted=bool(note))

    def _allotments(self, patch: Element) -> list[Allotment]:
        found = []
        for element in children(child(patch, "PatchMember"), "Allotment"):
            name, kind = text_of(child(element, "Name")), element.get("type")
            with self._faults.about(element, name):
                outline = _outline(element)
                house = self._house(element, name, outline) if kind == HOUSE else None
                found.append(Allotment(name, kind, outline, house, element.sourceline))
        return found

    def patches(self, block: Element) -> list[Patch]:
        found = []
        for element in children(child(block, "BlockMember"), "Patch"):
            name, topology = self._names.unique(text_of(child(element, "Name")), "Patch"), int(element.get("type"))
            line, before = element.sourceline, len(self._faults)
            with self._faults.about(element, name):
                outline = None if child(element, "BoundedBy") is None else _outline(element)
                if child(element, "PatchMember") is not None:
                    allotments = self._allotments(element)
                    if len(self._faults) == before:
                        outline = outline or hull_of([allotment.outline for allotment in allotments])
                        found.append(Patch(name, topology, outline, tuple(allotments), line))
                elif outline is not None:
                    patch = divided(name, topology, outline, self._style)
                    allotments = [replace(allotment, line=line) for allotment in patch.allotments]
                    found.append(replace(patch, allotments=tuple(allotments), line=line))
        return found

    def blocks(self, members: Element) -> list[Block]:
        found = []
        for element in children(members, "Block"):
            name, patches = self._names.unique(text_of(child(element, "Name")), "Block"), self.patches(element)
            with self._faults.about(element, name):
                found.append(Block(name, _points(element)[1], tuple(patches)))
        return found

    def roads(self, members: Element) -> list[Road]:
        found = []
        for element in children(members, "Road"):
            name = text_of(child(element, "Name"))
            with self._faults.about(element, name), reading_note():
                note, unique = note_of(element), self._names.unique(name, "Road")
                line, width = _centre_line(*_points(element), is_strip=bool(note.get("strip")))
                found.append(Road(noted_id(note, name, unique), line, width, dict(note.get("extra", {}))))
        return found


def appendix_town(root: Element, style: str, faults: Faults) -> Town:
    note, model = note_of(root), child(root, "CityModel")
    ground, reader = noted_ground(note), _Reader(style, faults)
    if "boundaries" not in note and _points(model)[0] != "LineString":
        with faults.about(model), reading_note():
            edge = note.get("boundary", {"id": "Boundary", "extra": {}})
            ground = replace(ground, boundaries=(Area(edge["id"], _outline(model), extra=dict(edge["extra"])),))
    members = child(model, "CityMember")
    ground = replace(ground, roads=tuple(reader.roads(members)))
    return Town(text_of(child(model, "Name")), style, ground, tuple(reader.blocks(members)))
