"""What there is to photograph, and a view of it. All is in the site's metres."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ...arrays import Flags, Floats
from ...geometry.assembly import Vector
from ...site.features import SIDES
from ...site.model import Key, Site
from ...site.plan import COS, SIN, box_corners, house_boxes
from ..setting.reaches import Reach
from ..setting.surroundings import Heights

ARCHWAY_DEPTH_M = 2.0


@dataclass(frozen=True)
class View:
    eye: Vector
    bearing: float  # anticlockwise from +X
    pitch: float  # downward. A level camera keeps walls upright
    lens: float  # in millimetres, with 36 across the picture's longer side
    rise: float  # of the picture above the camera's axis, as a share of its height
    sun_bearing: float  # of the sun that suits it
    is_enclosed: bool = False  # only a high sun reaches in
    well: Vector | None = None  # the middle of the sky well that lights it, just under the upper floor


@dataclass(frozen=True, eq=False)
class Prospect:
    """Its buildings are the site's houses, and then its archways."""

    site: Site
    feet: Floats  # of each building
    tops: Floats
    aspect: float = 16 / 9  # of the picture
    trees: Floats = field(default_factory=lambda: np.zeros((0, 4)))  # x, y, the crown's radius, and its top
    walls: Floats = field(default_factory=lambda: np.zeros((0, 3)))  # points along the tops of walls and bridges
    waters: Sequence[Reach] = ()
    heights: Heights | None = None
    canopy: Heights | None = None  # of the landscape's trees, above the ground
    preferred: frozenset[Key] = frozenset()

    @cached_property
    def boxes(self) -> Floats:
        archways = [
            (a.x, a.y, math.cos(a.heading), math.sin(a.heading), a.width / 2, ARCHWAY_DEPTH_M / 2)
            for a in self.site.archways
        ]
        return np.vstack([house_boxes(self.site.houses), np.reshape(archways, (-1, 6))])

    @cached_property
    def corners(self) -> Floats:
        """(building, 8, 3): the box round each."""
        plan = np.tile(box_corners(self.boxes), (1, 2, 1))
        return np.dstack([plan, np.repeat(np.column_stack([self.feet, self.tops]), 4, axis=1)])

    @cached_property
    def fronts(self) -> Floats:
        """The bearing that each one's entrance faces."""
        turns = [SIDES.index(str(house.features.get("door_side", "front"))) for house in self.site.houses]
        quarters = np.array(turns + [0] * len(self.site.archways)) - 1
        return np.asarray(np.arctan2(self.boxes[:, SIN], self.boxes[:, COS]) + quarters * math.pi / 2)

    @cached_property
    def is_preferred(self) -> Flags:
        keys = [house.id for house in self.site.houses] + [archway.id for archway in self.site.archways]
        return np.array([key in self.preferred for key in keys], bool)

    def ground_at(self, points: Floats) -> Floats:
        if self.heights is None or not len(points):
            return np.full(len(points), min(0.0, self.feet.min()))
        return self.heights(points)


def directions(bearings: Floats) -> Floats:
    return np.stack([np.cos(bearings), np.sin(bearings)], axis=-1)


def combinations(*choices: Floats | tuple[float, ...]) -> list[Floats]:
    """Each with every other, as one flat array for each."""
    return [grid.ravel() for grid in np.meshgrid(*map(np.asarray, choices), indexing="ij")]


def half_frame(lenses: Floats | float, aspect: float) -> tuple[Floats, Floats]:
    """Half the picture's width and height, a metre from the lens."""
    width = 18.0 / np.asarray(lenses) * min(aspect, 1.0)
    return width, width / aspect
