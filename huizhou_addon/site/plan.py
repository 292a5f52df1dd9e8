"""A site as arrays and shapely geometry, for vectorised questions."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import shapely

from ..arrays import Flags, Floats, Ints, Shapes
from .model import ARCHWAY_PASSAGE_M, Area, House, Site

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


def _union(areas: Sequence[Area]) -> Any:
    return shapely.union_all([shapely.Polygon(area.outline, area.holes) for area in areas])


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
        self.water = _union(site.water)
        self.boundary = _union(site.boundaries)
        shapely.prepare([*self.roads, self.water, self.boundary])

    @cached_property
    def open_water(self) -> Any:
        """Water that no road bridges."""
        return self.water.difference(shapely.union_all(self.roads[self.road_tree.query(self.water, "intersects")]))


@dataclass(frozen=True)
class Plan:
    boxes: Floats
    locked: Flags
    ground: Ground

    @classmethod
    def of(cls, site: Site) -> "Plan":
        return cls(house_boxes(site.houses), np.array([house.locked for house in site.houses], bool), Ground(site))

    def with_boxes(self, boxes: Floats) -> "Plan":
        return self if np.array_equal(boxes, self.boxes) else Plan(boxes, self.locked, self.ground)

    def around(self, houses: Flags, distance: float) -> Flags:
        """These houses, and those within about `distance` of them."""
        near = np.zeros(len(houses), bool)
        near[self.tree.query(shapely.polygons(box_corners(self.boxes[houses], distance)), "intersects")[1]] = True
        return near

    @cached_property
    def outlines(self) -> Shapes:
        outlines: Shapes = shapely.polygons(box_corners(self.boxes))
        return outlines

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
