"""The straight stretches where land meets a lane, and how much room lies behind each."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely

from ..arrays import Floats
from ..site.model import Road
from .allotments import Lot
from .land import axes_along, segments_of

STRAIGHTENING_M = 0.55
STATION_M = 0.25
CLEARANCE_M = 0.004  # from the land's edge, for rounding
JOINT_M = 0.001  # between neighbours, since programs misjudge edges that coincide all but exactly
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

    def lot(self, along: tuple[float, float], back: tuple[float, float]) -> Lot:
        x, y = self.point(sum(along) / 2, sum(back) / 2).tolist()
        return Lot(x, y, round(along[1] - along[0] - JOINT_M, 4), back[1] - back[0], math.atan2(*self.axes[0, ::-1]))

    def strip(self, along: tuple[float, float], back: tuple[float, float]) -> Any:
        return shapely.Polygon([self.point(along[u], back[v]) for u, v in ((0, 0), (1, 0), (1, 1), (0, 1))])


class Lanes:
    def __init__(self, roads: Sequence[Road]) -> None:
        self._roads = roads
        self._tree = shapely.STRtree(
            [shapely.LineString(r.points).buffer(r.width / 2, cap_style="flat") for r in roads]
        )

    def near(self, point: Floats, distance: float) -> Road | None:
        found = self._tree.query_nearest(shapely.Point(point), distance)
        return self._roads[found[0]] if len(found) else None

    def frontages(self, land: Any) -> list[Frontage]:
        found = []
        for start, end in segments_of(land.simplify(STRAIGHTENING_M)):
            length = math.dist(start, end)
            road = self.near((start + end) / 2, 2 * STRAIGHTENING_M) if length >= LEAST_FRONTAGE_M else None
            if road is not None:
                found.append(Frontage(start, axes_along(start, end), length, road))
        return found


class Room:
    """For each station along a frontage, where the free land behind it begins and ends."""

    def __init__(self, frontage: Frontage, free: Any) -> None:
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
