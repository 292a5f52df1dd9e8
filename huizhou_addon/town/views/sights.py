"""What many cameras see, all at once.

One ray along the ground serves a whole column of a picture: whatever rises above all that is nearer shows, and fills
the rows between.
"""

from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from ...arrays import Flags, Floats, Ints
from .prospect import half_frame
from .raster import TREE, WATER, Raster

COLUMNS = 16
STEPS = (10, 64, 22)  # before the subject, across it, and on to the horizon
NEAREST_M, FARTHEST_M = 0.3, 3500.0
HILL_M = 18.0  # above the highest house's foot
# How well a front shows, by the cosine of its turn from us: a little askew is best.
FACING = ((-1.0, 0.0, 0.8, 0.9, 1.0), (-0.2, 0.0, 1.0, 1.0, 0.75))


@dataclass(frozen=True)
class Cameras:
    """Candidates, with the meanings of a View's members. A single number serves them all."""

    eyes: Floats
    bearings: Floats
    pitches: Any
    lenses: Any
    rises: Any
    near: Any  # the subject lies between these distances
    far: Any
    subjects: Any = -1  # the number of the building that each is of, if of one

    def __post_init__(self) -> None:
        for member in fields(self)[1:]:
            object.__setattr__(self, member.name, np.broadcast_to(getattr(self, member.name), len(self.eyes)))

    def only(self, chosen: Flags | Ints) -> "Cameras":
        return Cameras(*(getattr(self, member.name)[chosen] for member in fields(self)))

    def depths(self) -> Floats:
        near = np.maximum(self.near, 2 * NEAREST_M)
        far = np.maximum(self.far, 2 * near)
        before = np.geomspace(NEAREST_M, near, STEPS[0], endpoint=False, axis=1)
        across = np.linspace(np.sqrt(near), np.sqrt(far), STEPS[1], endpoint=False, axis=1) ** 2
        return np.hstack([before, across, np.geomspace(far, np.maximum(2 * far, FARTHEST_M), STEPS[2], axis=1)])

    def rows(self, slopes: Floats, aspect: float) -> Floats:
        """How far up its picture each camera shows these slopes: 0 at the foot, and 1 at the top."""
        cos, sin, height, rise = (
            values.astype(slopes.dtype).reshape(-1, *[1] * (slopes.ndim - 1))
            for values in (np.cos(self.pitches), np.sin(self.pitches), half_frame(self.lenses, aspect)[1], self.rises)
        )
        return np.asarray((slopes * cos + sin) / np.maximum(cos - slopes * sin, 1e-3) / (2 * height) + (0.5 - rise))

    def framed(self, points: Floats, aspect: float) -> Flags:
        """(camera, point): whether it lies within the picture."""
        dx, dy, dz = np.moveaxis(points - self.eyes[:, None], 2, 0)
        cos, sin = np.cos(self.bearings)[:, None], np.sin(self.bearings)[:, None]
        ahead = np.maximum(dx * cos + dy * sin, 1e-3)
        depth = ahead * np.cos(self.pitches)[:, None] - dz * np.sin(self.pitches)[:, None]
        is_between = np.abs(dx * sin - dy * cos) < depth * half_frame(self.lenses, aspect)[0][:, None]
        return np.asarray(is_between & (np.abs(self.rows(dz / ahead, aspect) - 0.5) < 0.5))


class Sights:
    """Each member has a value for each patch that some camera sees. Each method gives one for each camera."""

    def __init__(self, raster: Raster, cameras: Cameras, columns: int = COLUMNS) -> None:
        self.prospect, self.cameras, self._columns = raster.prospect, cameras, columns
        across = np.outer(
            half_frame(cameras.lenses, self.prospect.aspect)[0], (2 * np.arange(columns) + 1) / columns - 1
        )
        cos, sin = np.cos(cameras.bearings)[:, None], np.sin(cameras.bearings)[:, None]
        self.ways = np.stack([cos + across * sin, sin - across * cos]).astype(np.float32)
        (x, y, z), depths = cameras.eyes.T.astype(np.float32)[..., None, None], cameras.depths().astype(np.float32)
        ahead = depths[:, None]
        tops, owners = raster.at(x + self.ways[0, ..., None] * ahead, y + self.ways[1, ..., None] * ahead)
        skyline = np.maximum.accumulate((tops - z) / ahead, axis=2)
        heights = np.diff(cameras.rows(skyline, self.prospect.aspect).clip(0, 1), axis=2, prepend=np.float32(0))

        seen = np.flatnonzero(heights > 0)
        ray, step = np.divmod(seen, depths.shape[1])
        self.camera, self.column = np.divmod(ray, columns)
        self.area, self.depth = heights.take(seen) / columns, depths[self.camera, step]
        self.owner, self.top = owners.take(seen), tops.take(seen)
        self.is_building = self.owner >= 0
        self.is_wall = self.is_building & (owners.take(seen - 1) != self.owner)
        self.hidden_below = skyline.take(seen - 1) * self.depth + cameras.eyes[self.camera, 2]

    def share(self, weights: Floats | Flags | float = 1.0) -> Floats:
        """Of the picture."""
        return np.bincount(self.camera, self.area * weights, len(self.cameras.eyes))

    def buildings(self) -> Floats:
        return self.share(self.is_building)

    def sky(self) -> Floats:
        return 1 - self.share()

    def hills(self, beyond: Floats | float = 0.0) -> Floats:
        is_far = self.depth > np.maximum(self.cameras.near, beyond)[self.camera]
        return self.share(~self.is_building & is_far & (self.top > self.prospect.feet.max() + HILL_M))

    def of_buildings(self, values: Floats | Flags) -> Floats:
        """The share, with each building weighed by its value."""
        return self.share(self.is_building * values.take(self.owner, mode="clip"))

    def distance(self) -> Floats:
        """To the buildings, on average."""
        return self.share(self.is_building * self.depth) / (self.buildings() + 1e-9)

    def _before_buildings(self, owner: int) -> Floats:
        return self.share((self.owner == owner) & (self.depth < self.distance()[self.camera]))

    def water_in_front(self) -> Floats:
        return self._before_buildings(WATER)

    def trees_in_front(self) -> Floats:
        return self._before_buildings(TREE)

    def nearer_than(self, distance: Floats | float) -> Floats:
        """What stands that close, and reaches at least to the waist."""
        is_near = self.depth < np.broadcast_to(distance, len(self.cameras.eyes))[self.camera]
        return self.share(is_near & (self.top > self.cameras.eyes[self.camera, 2] - 0.6 - 0.25 * self.depth))

    def fronts(self) -> Floats:
        """1 if every building in sight turns its entrance to us."""
        facing = np.interp(-np.cos(self.prospect.fronts.take(self.owner, mode="clip") - self._bearings()), *FACING)
        return self.share(self.is_building * facing) / (self.buildings() + 1e-9)

    def _bearings(self) -> Floats:
        return np.asarray(np.arctan2(self.ways[1], self.ways[0], dtype=float)[self.camera, self.column])

    def across(self) -> Floats:
        """For each patch: -1 at the left edge of its picture, and 1 at the right."""
        return np.asarray((2 * self.column + 1) / self._columns - 1)

    def balance(self) -> Floats:
        """1 if buildings fill as much of the left half as of the right."""
        lean = self.share(self.is_building * np.sign(self.across()))
        return np.asarray(1 - np.abs(lean) / (self.buildings() + 1e-9))

    def breadth(self) -> Floats:
        """The share of the picture's width that has buildings."""
        found = np.zeros((len(self.cameras.eyes), self._columns))
        found[self.camera[self.is_building], self.column[self.is_building]] = 1
        return np.asarray(found.mean(axis=1))

    def vista(self) -> Floats:
        """How far one sees at eye level, down the middle."""
        is_middle = np.abs(self.across()) < 2 / self._columns
        stops = is_middle & (self.top > self.cameras.eyes[self.camera, 2])
        found = np.full((len(self.cameras.eyes), 2), FARTHEST_M)
        np.minimum.at(found, (self.camera[stops], self.column[stops] % 2), self.depth[stops])
        return np.asarray(found.max(axis=1))

    def preferred(self) -> Floats:
        """1 for the camera that sees most of the preferred buildings."""
        shares = self.of_buildings(self.prospect.is_preferred)
        return np.asarray(shares / (shares.max() + 1e-9))


def up_to(values: Floats, enough: float) -> Floats:
    return np.minimum(values / enough, 1.0)


def within(values: Floats, limits: tuple[float, float, float, float]) -> Floats:
    """1 between the middle two limits, falling to 0 at the outer two."""
    return np.asarray(np.interp(values, limits, (0.0, 1.0, 1.0, 0.0)))
