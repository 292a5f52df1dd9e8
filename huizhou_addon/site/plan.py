"""A site as arrays and shapely geometry, for vectorised questions."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import shapely

from ..arrays import Flags, Floats, Ints, Shapes
from ..geometry.overlays import difference, union
from .features import SIDES
from .model import ARCHWAY_PASSAGE_M, Area, House, Site
from .surveys import is_survey
from .walls import Walls, sides_of

# Columns of a box: centre, unit vector along its width, half sizes.
X, Y, COS, SIN, HALF_WIDTH, HALF_DEPTH = range(6)
_CORNER_SIGNS = np.array([(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)])


def house_boxes(houses: Sequence[House]) -> Floats:
    x, y, heading, width, depth = np.array([(h.x, h.y, h.heading, h.width, h.depth) for h in houses]).reshape(-1, 5).T
    return np.column_stack([x, y, np.cos(heading), np.sin(heading), width / 2, depth / 2])


def box_corners(boxes: Floats, margin: float = 0.0) -> Floats:
    """(n, 4, 2), anticlockwise, so that the edges are front, right, back and left."""
    u, v = np.moveaxis(_CORNER_SIGNS * (boxes[:, None, HALF_WIDTH:] + margin), 2, 0)
    cos, sin = boxes[:, COS, None], boxes[:, SIN, None]
    corners: Floats = boxes[:, None, :2] + np.stack([u * cos - v * sin, u * sin + v * cos], axis=2)
    return corners


def from_frames(boxes: Floats, points: Floats) -> Floats:
    """On the site, of one point in each box's own frame."""
    (u, v), cos, sin = points.T, boxes[:, COS], boxes[:, SIN]
    return np.asarray(boxes[:, :2] + np.column_stack([u * cos - v * sin, u * sin + v * cos]))


def into_frames(boxes: Floats, points: Floats) -> Floats:
    (dx, dy), cos, sin = (points - boxes[:, :2]).T, boxes[:, COS], boxes[:, SIN]
    return np.column_stack([dx * cos + dy * sin, dy * cos - dx * sin])


def wall_points(boxes: Floats, fractions: Sequence[float], offset: float) -> Floats:
    """(n, side, fraction, 2): points that stand `offset` outside each wall."""
    starts = box_corners(boxes)
    edges = np.roll(starts, -1, axis=1) - starts
    outward = edges[..., ::-1] * (1, -1) / np.linalg.norm(edges, axis=2, keepdims=True)
    points: Floats = (starts + outward * offset)[:, :, None] + edges[:, :, None] * np.array(fractions)[:, None]
    return points


def gaps_beyond(boxes: Floats, others: Floats) -> Floats:
    """(side, n): how far each other box lies beyond each wall of its box."""
    dx, dy = (others[:, :2] - boxes[:, :2]).T
    along, across = dx * boxes[:, COS] + dy * boxes[:, SIN], dy * boxes[:, COS] - dx * boxes[:, SIN]
    cos = np.abs(boxes[:, COS] * others[:, COS] + boxes[:, SIN] * others[:, SIN])
    sin = np.abs(boxes[:, COS] * others[:, SIN] - boxes[:, SIN] * others[:, COS])
    wide = boxes[:, HALF_WIDTH] + others[:, HALF_WIDTH] * cos + others[:, HALF_DEPTH] * sin
    deep = boxes[:, HALF_DEPTH] + others[:, HALF_WIDTH] * sin + others[:, HALF_DEPTH] * cos
    return np.array([-across - deep, along - wide, across - deep, -along - wide])


def distances_to(boxes: Floats, points: Floats) -> Floats:
    """From each of a box's points (n, k, 2) to that box; zero inside it."""
    dx, dy = np.moveaxis(points - boxes[:, None, :2], 2, 0)
    cos, sin, half_width, half_depth = boxes[:, COS:, None].transpose(1, 0, 2)
    along, across = np.abs(dx * cos + dy * sin) - half_width, np.abs(dy * cos - dx * sin) - half_depth
    return np.asarray(np.sqrt(np.maximum(along, 0) ** 2 + np.maximum(across, 0) ** 2))


def separations(boxes: Floats, others: Floats) -> Floats:
    return np.asarray(np.maximum(gaps_beyond(boxes, others).max(axis=0), gaps_beyond(others, boxes).max(axis=0)))


def union_of(areas: Sequence[Area]) -> Any:
    return union([shapely.Polygon(area.outline, area.holes) for area in areas])


class Ground:
    """Everything in a site that does not move."""

    def __init__(self, site: Site) -> None:
        self.centre_lines: Shapes = np.array([shapely.LineString(road.points) for road in site.roads], dtype=object)
        self.road_widths: Floats = np.array([road.width for road in site.roads])
        self.roads: Shapes = shapely.buffer(self.centre_lines, self.road_widths / 2, cap_style="flat")
        self.road_tree = shapely.STRtree(self.roads)
        passages = [
            (a.x, a.y, math.cos(a.heading), math.sin(a.heading), a.width / 2, ARCHWAY_PASSAGE_M / 2)
            for a in site.archways
        ]
        self.archway_boxes: Floats = np.array(passages).reshape(-1, HALF_DEPTH + 1)
        self.archway_passages: Shapes = shapely.polygons(box_corners(self.archway_boxes))
        self.water = union_of(site.water)
        self.boundary = union_of(site.boundaries)
        self.steep = shapely.MultiPolygon()  # what a layout is to keep its houses off
        shapely.prepare([*self.roads, self.water, self.boundary])

    @property
    def unfit(self) -> Any:
        """For a house to stand on."""
        return self.water if self.steep.is_empty else union([self.water, self.steep])

    @cached_property
    def open_water(self) -> Any:
        """Water that no road bridges."""
        return difference(self.water, union(self.roads[self.road_tree.query(self.water, "intersects")]))


def _forms(houses: Sequence[House]) -> Shapes:
    forms = np.full(len(houses), None)
    for index, house in enumerate(houses):
        if house.outline is not None:
            forms[index] = shapely.Polygon(house.outline, house.courts)
    return forms


@dataclass(frozen=True)
class Plan:
    boxes: Floats  # round each house
    forms: Shapes  # each outline in the unit square, which is stretched to its box; None for a rectangle
    locked: Flags
    ground: Ground
    through_neighbours: bool  # a house may be entered through its neighbour

    @classmethod
    def of(cls, site: Site, *, through_neighbours: bool | None = None) -> "Plan":
        """By default, only a house of a survey may be entered through its neighbour."""
        locked = np.array([house.locked for house in site.houses], bool)
        through = is_survey(site) if through_neighbours is None else through_neighbours
        return cls(house_boxes(site.houses), _forms(site.houses), locked, Ground(site), through)

    def with_boxes(self, boxes: Floats) -> "Plan":
        return self if np.array_equal(boxes, self.boxes) else replace(self, boxes=boxes)

    def only(self, houses: Flags) -> "Plan":
        if houses.all():
            return self
        return replace(self, boxes=self.boxes[houses], forms=self.forms[houses], locked=self.locked[houses])

    def around(self, houses: Flags, distance: float) -> Flags:
        """These houses, and those within about `distance` of them."""
        near = np.zeros(len(houses), bool)
        near[self.tree.query(shapely.polygons(box_corners(self.boxes[houses], distance)), "intersects")[1]] = True
        return near

    @cached_property
    def outlines(self) -> Shapes:
        outlines: Shapes = shapely.polygons(box_corners(self.boxes))
        if self.is_shaped.any():
            houses = np.flatnonzero(self.is_shaped)
            points, which = shapely.get_coordinates(self.forms[houses], return_index=True)
            outlines[houses] = shapely.set_coordinates(self.forms[houses], self._stretched(houses[which], points))
        return outlines

    @cached_property
    def is_shaped(self) -> Flags:
        """Not a plain rectangle."""
        return np.asarray(shapely.is_geometry(self.forms))

    def _stretched(self, houses: Ints, points: Floats) -> Floats:
        return from_frames(self.boxes[houses], points * 2 * self.boxes[houses, HALF_WIDTH:])

    @cached_property
    def hearts(self) -> Floats:
        """A point inside each house. The centre of a U's box is not."""
        if not self.is_shaped.any():
            return self.boxes[:, :2]
        hearts, houses = self.boxes[:, :2].copy(), np.flatnonzero(self.is_shaped)
        hearts[houses] = self._stretched(houses, shapely.get_coordinates(shapely.point_on_surface(self.forms[houses])))
        return hearts

    @cached_property
    def walls(self) -> Walls:
        if not self.is_shaped.any():
            house, side = np.divmod(np.arange(len(SIDES) * len(self.boxes)), len(SIDES))
            return Walls(house, box_corners(self.boxes).reshape(-1, 2), side)
        rings = shapely.get_exterior_ring(np.where(self.is_shaped, self.forms, shapely.Polygon(_CORNER_SIGNS / 2)))
        points, owners = shapely.get_coordinates(rings, return_index=True)
        rows = np.flatnonzero(owners[1:] == owners[:-1])
        house = owners[rows]
        by_look = sides_of((points[rows + 1] - points[rows]) * 2 * self.boxes[house, HALF_WIDTH:])
        by_number = np.arange(len(house)) - np.searchsorted(house, house)
        side = np.where(np.bincount(house)[house] == len(SIDES), by_number, by_look)
        return Walls(house, self._stretched(house, points[rows]), side)

    @cached_property
    def tree(self) -> Any:
        return shapely.STRtree(self.outlines)

    def pairs_within(self, distance: float) -> tuple[Ints, Ints, Floats]:
        """Each pair of houses no further apart than `distance`, once and in order, with its gap."""
        reach = self.outlines if distance == 0 else shapely.polygons(box_corners(self.boxes, distance))
        first, second = self.tree.query(reach)
        first, second = first[first < second], second[first < second]
        order = np.lexsort((second, first))
        # The separation is never more than the gap, and far cheaper.
        order = order[separations(self.boxes[first], self.boxes[second])[order] <= distance]
        first, second = first[order], second[order]
        gaps = shapely.distance(self.outlines[first], self.outlines[second])
        near = gaps <= distance
        return first[near], second[near], gaps[near]
