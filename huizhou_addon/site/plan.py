"""A site as arrays and shapely geometry, for vectorised questions."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import shapely

from ..arrays import Flags, Floats, Ints, Shapes
from .model import Area, House, Site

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


def _union(areas: Sequence[Area]) -> Any:
    return shapely.union_all([shapely.Polygon(area.outline, area.holes) for area in areas])


class Ground:
    """Everything in a site that does not move."""

    def __init__(self, site: Site) -> None:
        self.centre_lines: Shapes = np.array([shapely.LineString(road.points) for road in site.roads], dtype=object)
        self.road_widths: Floats = np.array([road.width for road in site.roads])
        self.roads: Shapes = shapely.buffer(self.centre_lines, self.road_widths / 2, cap_style="flat")
        self.road_tree = shapely.STRtree(self.roads)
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

    @cached_property
    def outlines(self) -> Shapes:
        outlines: Shapes = shapely.polygons(box_corners(self.boxes))
        return outlines

    @cached_property
    def tree(self) -> Any:
        return shapely.STRtree(self.outlines)

    def pairs_within(self, distance: float) -> tuple[Ints, Ints, Floats]:
        """Each pair of houses no further apart than `distance`, once and in order, with its gap."""
        first, second = self.tree.query(shapely.polygons(box_corners(self.boxes, distance)))
        order = np.lexsort((second, first))
        order = order[(first < second)[order]]
        first, second = first[order], second[order]
        gaps = shapely.distance(self.outlines[first], self.outlines[second])
        near = gaps <= distance
        return first[near], second[near], gaps[near]
