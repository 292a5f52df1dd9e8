"""The best few of many scored cameras, no two alike."""

import math

import numpy as np

from ...arrays import Floats
from ...ties import settled
from ..presets import MOST_VIEWS
from .prospect import View
from .raster import Raster
from .sights import Cameras
from .sunlight import sun_bearing

LEAST_TURN = math.radians(39)
MOST_SHORTFALL = 3.0  # from the best score
REPEAT_PENALTY = 1.0  # on another view of a building that has had one


def best_views(
    raster: Raster, cameras: Cameras, scores: Floats, apart: Floats | float, *, is_enclosed: bool = False
) -> list[View]:
    """Two views are alike if they face much the same way from less than `apart`. A score of -inf rules one out."""
    views, scores, gaps = list[View](), scores.astype(float), np.broadcast_to(apart, len(scores))
    scores[scores < scores.max() - MOST_SHORTFALL] = -np.inf
    while len(views) < MOST_VIEWS and np.isfinite(scores).any():
        best = int(settled(scores).argmax())
        (x, y, z), bearing, subject = cameras.eyes[best].tolist(), float(cameras.bearings[best]), cameras.subjects[best]
        optics = (float(values[best]) for values in (cameras.pitches, cameras.lenses, cameras.rises))
        sun = sun_bearing(raster, cameras.only(np.array([best])), is_enclosed=is_enclosed)
        views.append(View((x, y, z), bearing, next(optics), next(optics), next(optics), sun, is_enclosed))
        is_near = np.hypot(*(cameras.eyes[:, :2] - (x, y)).T) <= gaps[best]
        scores[is_near & (np.cos(cameras.bearings - bearing) > math.cos(LEAST_TURN))] = -np.inf
        scores -= REPEAT_PENALTY * (subject >= 0) * (cameras.subjects == subject)
    return views
