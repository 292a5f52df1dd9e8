"""The straight stretches where land meets a lane, and how much room lies behind each."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from ..arrays import Floats
from ..geometry.overlays import Shape
from ..site.model import Road
from .land import axes_along, segments_of

STRAIGHTENING_M = 0.55
STATION_M = 0.25
CLEARANCE_M = 0.004  # from the land's edge, for rounding
MOST_SETBACK_M = 1.3
LEAST_FRONTAGE_M = 4.4


@dataclass(frozen=True)
class Frontage:
    start: Floats
    axes: Floats  # along it, and back from it
    length: float
    road: Road

    def point(self, along: float, back: float) -> Floats:
        return np.asarray(self.start + np.array([along, back]) @ self.axes)

    @property
    def heading(self) -> float:
        return math.atan2(*self.axes[0, ::-1])


class Lanes:
    def __init__(self, roads: Sequence[Road]) -> None:
        self._roads = roads
        self._tree = shapely.STRtree(
            [shapely.LineString(r.points).buffer(r.width / 2, cap_style="flat") for r in roads]
        )

    def beside(self, points: Floats, distance: float) -> list[Road | None]:
        """The nearest to each point, if any is so near."""
        point, road = self._tree.query_nearest(shapely.points(points), distance).tolist()
        found = dict(sorted(zip(point, road, strict=True), reverse=True))
        return [self._roads[found[k]] if k in found else None for k in range(len(points))]

    def frontages(self, land: Shape) -> list[Frontage]:
        found = []
        for start, end in segments_of(land.simplify(STRAIGHTENING_M)):
            length = math.dist(start, end)
            road = self.beside((start + end)[None] / 2, 2 * STRAIGHTENING_M)[0] if length >= LEAST_FRONTAGE_M else None
            if road is not None:
                found.append(Frontage(start, axes_along(start, end), length, road))
        return found


class Room:
    """For each station along a frontage, where the free land behind it begins and ends."""

    def __init__(self, frontage: Frontage, free: Shape) -> None:
        edges = (segments_of(free) - frontage.start) @ frontage.axes.T
        (u0, v0), (u1, v1) = edges[:, 0].T, edges[:, 1].T
        corners = u0[(u0 > 0) & (u0 < frontage.length)]
        even = np.linspace(CLEARANCE_M, frontage.length - CLEARANCE_M, math.ceil(frontage.length / STATION_M) + 1)
        self.stations = np.unique(np.concatenate([even, corners - CLEARANCE_M, corners + CLEARANCE_M]))
        at = self.stations[:, None]
        share = (at - u0) / np.where(u1 == u0, 1e-12, u1 - u0)
        crossing, is_crossed = v0 + share * (v1 - v0), (share >= 0) & (share < 1)
        self.near = np.where(is_crossed & (u1 > u0) & (crossing > -2 * STRAIGHTENING_M), crossing, np.inf).min(
            axis=1, initial=np.inf
        )
        self.far = np.where(is_crossed & (u1 < u0) & (crossing > self.near[:, None]), crossing, np.inf).min(
            axis=1, initial=np.inf
        )

    def runs(self, least_depth: float) -> list[tuple[float, float]]:
        """The stretches that have at least so much room."""
        is_free = (self.near <= MOST_SETBACK_M) & (self.far >= self.near + least_depth)
        edges = np.flatnonzero(np.diff(np.concatenate([[0], is_free, [0]]))).reshape(-1, 2)
        return [(float(self.stations[first]), float(self.stations[last - 1])) for first, last in edges]

    def behind(self, along: tuple[float, float]) -> tuple[float, float]:
        """The deepest rectangle over a stretch of one run."""
        first, last = np.searchsorted(self.stations, along[0], "right") - 1, np.searchsorted(self.stations, along[1])
        span = slice(first, last + 1)
        return float(self.near[span].max()) + CLEARANCE_M, float(self.far[span].min()) - CLEARANCE_M
