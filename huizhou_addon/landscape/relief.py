"""The ground as nature left it. It follows from the landscape's few values alone, and from nothing that is drawn."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from ..arrays import Floats
from ..geometry.height_grid import HeightGrid
from ..site.landscapes import USUAL_RELIEF_M, Basin
from .basins import centre_of, from_basin, into_basin, radius_of
from .erosion import eroded
from .noise import blotches, luck, ramp
from .rasters import blurred

HORIZON_M = 6400.0
SPOKES = 288
MEASURED_M = (500.0, 350.0)  # relief is within the first of the village's middle, or the second of its edge
SKYLINE = 0.8  # distant ridges rise as this power of their distance, so that each shows over the last
HILLSIDE_SLOPE = 0.62
STEEPEST = 1.35  # times that, for a far ridge
FOOT_M = 110.0  # over which a hill steepens
BEHIND_M, BESIDE_M = 14.0, 34.0  # of level ground round the houses
BROOK_M = 32.0  # from the houses to the middle of the valley
FLOOR_M = {"valley": 70.0, "hillside": 40.0, "lakeside": 70.0, "plain": 70.0}  # half its width
MEADOW_M = {"valley": 110.0, "hillside": 30.0, "lakeside": 330.0, "plain": 0.0}  # more of it, before the village
PLAIN_M = 1500.0
FAR_VALLEYS_M = 2100.0  # apart
FALL = 0.007  # of the valley's floor
MOST_FALL_M = 9.0
BENCH_SLOPE, MOST_BENCH_M = 0.2, 60.0  # under a village on a hillside
SURVEY_BLEND_M = 400.0  # over which our hills take over from real ground


@dataclass(frozen=True)
class Relief:
    basin: Basin
    kind: str
    height: float
    seed: int
    survey: HeightGrid | None

    def _blotches(self, places: Floats, size: float, topic: str, octaves: int = 2) -> Floats:
        """Round zero."""
        return blotches(places, size, self.seed, topic, octaves) - 0.5

    def middle_of_valley(self, u: Floats) -> Floats:
        """Its v."""
        along = np.column_stack([u, np.zeros(len(u))])
        free = ramp(np.abs(u) - self.basin.length / 2, 0.0, 700.0)
        return self.basin.width / 2 + BROOK_M + free * 620.0 * self._blotches(along, 560.0, "bends", 1)

    def _inland(self, places: Floats) -> Floats:
        """How far a place is from the valley's floor; on it, less than zero."""
        (u, v), basin = places.T, self.basin
        ragged = self._blotches(places, 120.0, "shore")
        off = v - self.middle_of_valley(u)
        meadow = MEADOW_M[self.kind] * (off > 0) * ramp(np.abs(u) - basin.length / 2, 520.0, 60.0)
        narrowing = 1 - 0.55 * ramp(np.abs(u) - basin.length / 2, 0.0, 500.0)
        inland = np.abs(off) - FLOOR_M[self.kind] * narrowing - meadow + 70.0 * ragged
        beyond = np.maximum([np.abs(u) - basin.length / 2, np.abs(v) - basin.width / 2], 0.0)
        pocket = np.hypot(beyond[0] * BEHIND_M / BESIDE_M, beyond[1]) - BEHIND_M - 34.0 * (ragged + 0.2).clip(0)
        inland = np.minimum(inland, pocket)
        # A side valley on each hand makes the hill behind a hill of its own.
        for side, chance in zip((-1, 1), luck(np.eye(2), self.seed, "side valleys").tolist(), strict=True):
            line = side * (basin.length / 2 + 70.0 + 130.0 * chance - 0.12 * v) + 150.0 * self._blotches(
                places, 300.0, "dales", 1
            )
            inland = np.minimum(inland, np.abs(u - line) - 26.0 + (v / 75.0) ** 2 + 0.4 * v.clip(0) + 30.0 * ragged)
        away = np.hypot(u, v) - radius_of(basin)
        far = np.abs(self._blotches(places, FAR_VALLEYS_M, "far valleys")) * FAR_VALLEYS_M - 0.012 * away
        inland = np.minimum(inland, far + 600.0 * ramp(away, 800.0, 350.0))
        return np.asarray(np.minimum(inland, away - PLAIN_M * (1 + ragged / 5)) if self.kind == "plain" else inland)

    def _scales(self, radii: Floats, heights: Floats) -> Floats:
        """For each ring: so that the near hills are as high as was asked, and the far ones stand in ranks."""
        reach = max(MEASURED_M[0], radius_of(self.basin) + MEASURED_M[1])
        tops = blurred(np.percentile(heights, 96, axis=1)[:, None], 120)[:, 0]
        growth = min(self.height, USUAL_RELIEF_M) * ((radii / reach) ** SKYLINE - 1)
        far = np.minimum((self.height + growth) / tops.clip(1.0), STEEPEST * math.sqrt(self.height / USUAL_RELIEF_M))
        if self.kind == "plain":
            return np.asarray(0.6 * far)
        near = self.height / max(float(heights[radii <= reach].max()), 1.0)
        return np.asarray(near + (far - near) * ramp(radii, reach, 2.2 * reach))

    @cached_property
    def _hills(self) -> HeightGrid:
        """Its x is the bearing from u, and its y the logarithm of the distance."""
        step, nearest = math.tau / SPOKES, min(self.basin.length, self.basin.width) / 2 + BEHIND_M
        furthest = 1.45 * (HORIZON_M + radius_of(self.basin))
        radii = np.exp(np.arange(math.log(nearest), math.log(furthest), step)).round(3)
        turns = np.arange(SPOKES) * step
        places = (radii[:, None, None] * np.column_stack([np.cos(turns), np.sin(turns)])).reshape(-1, 2).round(3)
        inland = self._inland(places).round(3).reshape(-1, SPOKES)
        hardness = (1 + 1.1 * self._blotches(places, 330.0, "rock")).round(4).reshape(-1, SPOKES)
        steepness = HILLSIDE_SLOPE * hardness * (0.33 + 0.67 * ramp(inland, 0.35 * FOOT_M, FOOT_M))
        cells = np.repeat(radii[:, None] * step, SPOKES, axis=1)
        knolls = (
            self._blotches(places / np.sqrt(np.hypot(*places.T))[:, None], 3.2, "knolls", 3)
            .round(4)
            .reshape(-1, SPOKES)
        )
        heights = eroded(inland * (0.3 + 0.22 * knolls), inland <= 0, cells, steepness, self.seed)
        wrapped = np.pad(heights, ((0, 0), (8, 9)), mode="wrap")
        # Near cells are small, and their runnels would show as ripples.
        soft, sharp = blurred(wrapped, 8), blurred(wrapped, 1)
        heights = (soft + (sharp - soft) * ramp(radii, 150.0, 900.0)[:, None])[:, 8:-8]
        return HeightGrid(0.0, math.log(nearest), step, heights * self._scales(radii, heights)[:, None])

    def _past_survey(self, survey: HeightGrid, points: Floats) -> Floats:
        low, high = np.reshape(survey.bounds, (2, 2))
        return ramp(np.hypot(*(points - points.clip(low, high)).T), 0.0, SURVEY_BLEND_M)

    def hills(self, points: Floats) -> Floats:
        """Above the floor."""
        u, v = into_basin(self.basin, points).T
        heights = self._hills.at(np.column_stack([np.arctan2(v, u) % math.tau, np.log(np.hypot(u, v) + 1e-9)]))
        return heights if self.survey is None else heights * self._past_survey(self.survey, points)

    def _bench(self, places: Floats) -> Floats:
        """The slope that a hillside's village climbs. It bulges into a spur under the houses."""
        (u, v), half = places.T, self.basin.width / 2
        run = self.basin.width + 70.0
        rise = min(BENCH_SLOPE * min(math.sqrt(self.height / USUAL_RELIEF_M), 1.6) * run, MOST_BENCH_M)
        hollow = 45.0 * ramp(np.abs(u), 0.3 * self.basin.length, self.basin.length + 120.0)
        share = (half + 14.0 - v - hollow * (0.6 + self._blotches(places, 90.0, "bench"))) / run
        return np.asarray(rise * (0.75 * share.clip(0, 1) + 0.25 * ramp(share, 0.0, 1.5)))

    @cached_property
    def datum(self) -> float:
        """What is zero in the scene: the ground at the site's origin, or at a hillside village's middle."""
        if self.survey is not None:
            return float(round(self.survey.at(np.zeros(2))[0]))
        return float(self._bench(np.zeros((1, 2)))[0]) if self.kind == "hillside" else 0.0

    @cached_property
    def _surrounding(self) -> float:
        """The height that real ground eases to, past its edge."""
        heights = np.zeros((2, 2)) if self.survey is None else self.survey.heights
        return float(np.median(np.append(heights[[0, -1]], heights[:, [0, -1]])))

    def fall(self, points: Floats) -> Floats:
        """The valley's own slope, which stops at the village. Water runs towards +u."""
        u = into_basin(self.basin, points)[:, 0]
        beyond = np.sign(u) * (np.abs(u) - self.basin.length / 2).clip(0)
        share = 0.0 if self.survey is not None else 0.3 if self.kind == "plain" else 1.0
        return np.asarray(-share * MOST_FALL_M * np.tanh(beyond * FALL / MOST_FALL_M))

    def floor(self, points: Floats) -> Floats:
        """What the hills stand on, without the fall."""
        if self.survey is not None:
            heights = self.survey.at(points)
            return np.asarray(
                heights + (self._surrounding - heights) * self._past_survey(self.survey, points) - self.datum
            )
        is_hillside = self.kind == "hillside"
        return self._bench(into_basin(self.basin, points)) - self.datum if is_hillside else np.zeros(len(points))

    def at(self, points: Floats) -> Floats:
        return self.floor(points) + self.fall(points) + self.hills(points)

    def rise(self, points: Floats, heights: Floats) -> Floats:
        """How far ground of these heights is up a hill. On real ground, hills begin above the village."""
        if self.survey is None:
            return heights - self.floor(points) - self.fall(points)
        corners = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * (self.basin.length, self.basin.width) / 2
        return np.asarray(
            heights - np.median(self.floor(np.vstack([from_basin(self.basin, corners), centre_of(self.basin)])))
        )


@lru_cache(maxsize=2)
def relief_of(basin: Basin, kind: str, height: float, seed: int, survey: HeightGrid | None) -> Relief:
    """The same object for the same values, so that its hills are worn down once."""
    return Relief(basin, kind, height, seed, survey)
