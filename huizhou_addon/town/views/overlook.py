"""From a hill (观景台), with the lens that the village fills from there."""

import math

import numpy as np

from ...errors import InputError
from .aerial import outermost, wholeness
from .choice import best_views
from .prospect import View, combinations, directions, half_frame
from .raster import Raster
from .sights import Cameras, Sights, up_to, within

BEARINGS = 36
DISTANCES_M = (25.0, 50.0, 80.0, 120.0, 170.0, 240.0, 330.0, 460.0, 650.0, 900.0)  # beyond the last house
LEAST_HILL_M = 10.0  # above the middle of the village
PLATFORM_M = 5.0  # above the ground, or the trees on it
BEST_DIP = math.radians(9)
MOST_PLACES = 120
WIDTHS = (0.65, 0.9, 1.3)  # of the village, against the picture's
LENSES_MM = (24.0, 200.0)
FOREGROUND = 0.1  # of the picture's height, under the nearest house
NO_HILL = "the overlook camera needs a hill near the village; choose a landscape with one, or another camera"


def _candidates(raster: Raster) -> Cameras:
    prospect, points = raster.prospect, outermost(raster.prospect)
    middle, level = prospect.boxes[:, :2].mean(axis=0), float(np.median(prospect.feet))
    outward, distances = combinations(np.arange(BEARINGS) * math.tau / BEARINGS, DISTANCES_M)
    reaches = distances + ((points[:, :2] - middle) * directions(outward)[:, None]).sum(axis=2).max(axis=1)
    places = middle + reaches[:, None] * directions(outward)
    ground = prospect.ground_at(places)
    heights = np.maximum(ground + (prospect.canopy(places) if prospect.canopy else 0), raster.at(*places.T)[0])
    on_hills = np.flatnonzero(ground > level + LEAST_HILL_M)
    misfit = np.abs(np.arctan2(heights - level, reaches) - BEST_DIP)[on_hills].round(6)
    chosen, widths = combinations(on_hills[np.argsort(misfit, kind="stable")[:MOST_PLACES]], WIDTHS)
    if not len(chosen):
        raise InputError(NO_HILL)

    eyes = np.column_stack([places, heights + PLATFORM_M])[chosen]
    offsets = points - eyes[:, None]
    turns = np.arctan2(offsets[..., 1], offsets[..., 0]) - outward[chosen, None]
    turns, ranges = turns % math.tau - math.pi, np.hypot(offsets[..., 0], offsets[..., 1])
    bearings = outward[chosen] + math.pi + (turns.min(axis=1) + turns.max(axis=1)) / 2
    dips = np.arctan2(-offsets[..., 2], ranges)
    width, height = half_frame(1.0, prospect.aspect)
    lenses = widths * np.minimum(width / np.tan(np.ptp(turns, axis=1) / 2), 0.7 * height / np.tan(np.ptp(dips, 1) / 2))
    lenses = lenses.clip(*LENSES_MM)
    pitches = dips.max(axis=1) - np.arctan(height / lenses * (1 - 2 * FOREGROUND))
    return Cameras(eyes, bearings, pitches, lenses, 0.0, 0.5 * ranges.min(axis=1), 1.1 * ranges.max(axis=1))


def overlook(raster: Raster) -> list[View]:
    cameras = _candidates(raster)
    sights = Sights(raster, cameras)
    scores = (
        3.0 * up_to(sights.buildings(), 0.16)
        + 1.5 * wholeness(raster.prospect, cameras)
        + 2.5 * up_to((cameras.eyes[:, 2] - np.median(raster.prospect.tops)) / (sights.distance() + 1), BEST_DIP)
        + 1.0 * within(cameras.lenses, (0.0, 24.0, 60.0, 220.0))
        + 0.8 * sights.fronts()
        + 0.5 * up_to(sights.water_in_front(), 0.04)
        + 1.2 * up_to(sights.hills(beyond=cameras.far), 0.15)
        + 1.6 * within(sights.sky(), (0.0, 0.05, 0.2, 0.5))
        + 0.5 * sights.preferred()
        - 2.0 * sights.trees_in_front()
        - 6.0 * sights.share(sights.depth < cameras.near[sights.camera])
    )
    if not (views := best_views(raster, cameras, np.where(sights.buildings() > 0.01, scores, -np.inf), np.inf)):
        raise InputError(NO_HILL)
    return views
