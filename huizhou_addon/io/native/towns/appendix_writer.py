"""Write a town in the form of Appendix B."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from ....house.assembly import GRAMMAR
from ....house.components.street import PENT_RUN_M
from ....house.parameters import Parameters
from ....house.slope import DECK_M
from ....house.yards import SIDE_HOUSE_EAVE_M
from ....site.features import SIDES
from ....site.model import House, Road
from ....site.rings import Point, Ring
from ....town.hierarchy import COMMERCIAL, RESIDENTIAL, Allotment, Patch, Town, hull_of
from ....town.members import edge_towards
from ....town.topologies import HOUSE, YARD
from ...common.markup import Element
from .document import as_text
from .notes import add_ground_notes, add_note, house_note, identity, shape_note
from .statements import stated_of

NAMESPACE = "urn:huizhou:town"
DECIMALS = 5
TILE, PAVING = "grey tile", "flagstone"
SHARPEST_MITRE = 0.25


def _add(parent: Element, name: str, content: object = None, **attributes: str) -> Element:
    element = parent.makeelement(f"{{{NAMESPACE}}}{name}", attributes)
    parent.append(element)
    if isinstance(content, float):
        content = np.format_float_positional(round(content, DECIMALS) + 0.0, trim="-")
    element.text = None if content is None else as_text(content)
    return element


def _add_all(parent: Element, **contents: object) -> None:
    for name, content in contents.items():
        _add(parent, name, content)


def _add_bounds(parent: Element, points: Sequence[Point], z: float = 0.0) -> None:
    kind = "LineString" if len(points) == 2 else "Polygon"
    shape = _add(_add(parent, "BoundedBy", type=kind), kind)
    for x, y in points:
        _add_all(_add(shape, "Point"), X=float(x), Y=float(y), Z=float(z))


def _add_named(parent: Element, element: str, name: str, points: Sequence[Point], **attributes: str) -> Element:
    added = _add(parent, element, **attributes)
    _add(added, "Name", name)
    _add_bounds(added, points)
    return added


def road_outline(road: Road) -> Ring:
    """Out along one side and back along the other, so that each pair of corners gives a point of the centre line."""
    points = np.array([point for k, point in enumerate(road.points) if k == 0 or point != road.points[k - 1]])
    ways = np.diff(points, axis=0)
    normals = ways[:, ::-1] * (1, -1) / np.linalg.norm(ways, axis=1, keepdims=True)
    before, after = np.vstack([normals[:1], normals]), np.vstack([normals, normals[-1:]])
    offsets = (before + after) / np.maximum(1 + (before * after).sum(axis=1, keepdims=True), SHARPEST_MITRE)
    sides = np.vstack([points + offsets * road.width / 2, (points - offsets * road.width / 2)[::-1]])
    return tuple(map(tuple, sides.tolist()))


def _add_house(parent: Element, house: House, name: str, outline: Ring) -> None:
    p = Parameters(house, GRAMMAR.rules)
    stated, every_edge = stated_of(p), list(pairwise((*outline, outline[0])))
    # The format has four walls, so each is the longest that looks its way.
    edges = [every_edge[edge_towards(outline, house.heading + side * math.pi / 2)] for side in range(len(SIDES))]
    is_shop = stated["frontage"] == "shop"
    element = _add(parent, "House", type=COMMERCIAL if is_shop else RESIDENTIAL, Floor=str(stated["floors"]))
    walls, thickness = _add(element, "Wall"), stated["wall_thickness"]

    def add_long_wall(tag: str, edge: Sequence[Point], *, is_front: bool) -> None:
        wall = _add(walls, tag, type="ShopWall" if is_shop and is_front else "GateWindowWall")
        storeys = [("FirstFloorWall", 0.0, stated["ground_storey"], "lime")]
        storeys += [
            ("SecondFloorWall", storeys[0][2], stated["upper_storey"], stated["upper_wall"] if is_front else "lime")
        ]
        for storey, foot, height, texture in storeys[: stated["floors"]]:
            _add_bounds(part := _add(wall, storey), edge, foot)
            _add_all(part, Height=height, Thickness=thickness, Texture=texture)
        if is_front and stated["pent_roof"] == "pent":
            _add_bounds(part := _add(wall, "SecondRoof"), edge, stated["ground_storey"])
            _add_all(part, Length=PENT_RUN_M, Thickness=DECK_M, SlantAngle=round(p.roof_slope, 1), Texture=TILE)

    add_long_wall("FirstWall", edges[0], is_front=True)
    _add(_add_named(walls, "SecondWall", f"{name} Right Wall", edges[1], type="ConjunctWall"), "Thickness", thickness)
    add_long_wall("ThirdWall", edges[2], is_front=False)
    _add(_add_named(walls, "ForthWall", f"{name} Left Wall", edges[3], type="ConjunctWall"), "Thickness", thickness)
    roof = _add_named(element, "Roof", f"{name} Roof", outline, type=stated["roof_type"])
    _add_all(roof, Length=round(house.width, 3), Texture=TILE)


def _add_allotment(parent: Element, allotment: Allotment, holder: House) -> None:
    element = _add_named(parent, "Allotment", allotment.name, allotment.outline, type=allotment.kind)
    if allotment.house is not None:
        add_note(element, house_note(allotment.house, allotment.name))
        add_note(element, shape_note(allotment.house))
        _add_house(element, allotment.house, allotment.name, allotment.outline)
    elif allotment.kind not in (HOUSE, YARD):
        p = Parameters(holder, GRAMMAR.rules)
        _add_bounds(wall := _add(element, "SideHouseWall"), allotment.outline)
        _add_all(wall, Height=SIDE_HOUSE_EAVE_M, Thickness=round(p.wall_thickness, 3), Texture="timber")
        _add_bounds(roof := _add(element, "SideHouseRoof"), allotment.outline, SIDE_HOUSE_EAVE_M)
        length = round(math.dist(*allotment.outline[1:3]), 3)
        _add_all(roof, Texture=TILE, Length=length, Thickness=DECK_M, SlantAngle=round(p.roof_slope, 1))
    else:
        _add(element, "Texture", PAVING)


def _add_patch(parent: Element, patch: Patch) -> None:
    members = _add(_add_named(parent, "Patch", patch.name, patch.outline, type=str(patch.topology)), "PatchMember")
    for allotment in patch.allotments:
        _add_allotment(members, allotment, patch.houses[0])


def appendix_document(town: Town) -> Element:
    from lxml import etree

    ground, root = town.ground, etree.Element(f"{{{NAMESPACE}}}City", nsmap={"CITY": NAMESPACE})
    edge = ground.boundaries[0] if len(ground.boundaries) == 1 and not ground.boundaries[0].holes else None
    add_ground_notes(root, ground, town.style, ("water", "archways", *(() if edge else ("boundaries",))))
    add_note(root, {"boundary": {"id": edge.id, "extra": edge.extra}} if edge else {})
    limits = edge.outline if edge else hull_of([block.outline for block in town.blocks])
    members = _add(_add_named(root, "CityModel", town.name, limits), "CityMember")
    for road in ground.roads:
        element = _add_named(members, "Road", str(road.id), road_outline(road))
        add_note(element, {"strip": True, **identity(road.id, road.extra, str(road.id))})
    for block in town.blocks:
        patches = _add(_add_named(members, "Block", block.name, block.outline), "BlockMember")
        for patch in block.patches:
            _add_patch(patches, patch)
    return root
