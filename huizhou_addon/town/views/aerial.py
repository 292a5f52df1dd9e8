"""From the air, low enough that walls show under the roofs, and ridges and some sky behind them."""

import math

import numpy as np
import shapely

from ...arrays import Floats
from .choice import best_views
from .prospect import Prospect, View, combinations, directions, half_frame
from .raster import Raster
from .sights import Cameras, Sights, up_to, within

BEARINGS = 16
# Lenses, each with the angle from the horizon to the top of its picture. The last looks down over trees.
LENSES_MM, HEADROOMS = np.array([30.0, 27.0, 24.0, 28.0]), np.radians([7.0, 11.5, 16.0, -14.0])
FOREGROUNDS = (0.05, 0.2)  # of the picture's height, under the nearest house
WIDTHS = (0.92, 1.25, 1.8, 4.0)  # of the village, against the picture's
# From the horizon down to the highest roof, by the number of houses. One is seen best for its walls, many for roofs.
DIPS = ((1, 8, 30, 600), np.radians([4.5, 6.0, 7.5, 6.0]))
EAVES_M = 0.7  # beyond a building's outline
CLEARANCE_M = 4.0  # over whatever is under the camera
MOST_CORNERS = 400
# How much it matters to show every house, by their number. A town is better seen from closer.
WHOLENESS = ((4, 10, 30, 150, 600), (10.0, 4.0, 3.0, 2.0, 0.6))


def outermost(prospect: Prospect) -> Floats:
    """The corners that may touch the edge of a picture."""
    corners = prospect.corners
    outward = corners - corners.mean(axis=1, keepdims=True)
    points = (corners + EAVES_M * math.sqrt(2) * outward / np.linalg.norm(outward, axis=2, keepdims=True)).reshape(
        -1, 3
    )
    if len(points) <= MOST_CORNERS:
        return np.asarray(points)
    cloud = shapely.points(points[:, :2])
    is_outer = shapely.dwithin(shapely.multipoints(cloud).convex_hull.boundary, cloud, EAVES_M)
    return np.vstack([points[is_outer], points[:: len(points) // MOST_CORNERS * 2 + 1]])


def _candidates(raster: Raster) -> Cameras:
    """Each stands as close as its share of the village allows: the planes round its view slide in until they touch."""
    prospect, points = raster.prospect, outermost(raster.prospect)
    turns = prospect.fronts[0] + (np.arange(BEARINGS) + 0.5) * math.tau / BEARINGS
    bearings, optics, foregrounds, widths = combinations(turns, np.arange(len(LENSES_MM)), FOREGROUNDS, WIDTHS)
    lenses, headrooms = LENSES_MM[optics], HEADROOMS[optics]
    half_width, half_height = half_frame(lenses, prospect.aspect)
    pitches = np.maximum(np.arctan(half_height) - headrooms, np.arctan(half_height) / 4)
    ways, cos, sin = directions(bearings), np.cos(pitches)[:, None], np.sin(pitches)[:, None]
    rights = np.column_stack([ways[:, 1], -ways[:, 0], np.zeros(len(ways))])
    ups, backs = np.hstack([ways * sin, cos]), np.hstack([-ways * cos, sin])
    across, up, back = ((axes[:, None] * points).sum(axis=2) for axes in (rights, ups, backs))

    side, floor = half_width * widths, half_height * (2 * foregrounds - 1)
    ceiling = np.tan(
        pitches + headrooms.clip(max=0) - np.interp(len(prospect.feet), *DIPS) * (2.8 * half_height).clip(max=1)
    )
    left, right = (across - side[:, None] * back).min(axis=1), (across + side[:, None] * back).max(axis=1)
    under, over = (up + floor[:, None] * back).min(axis=1), (up + ceiling[:, None] * back).max(axis=1)
    away = np.maximum((right - left) / (2 * side), (over - under) / np.maximum(ceiling - floor, half_height / 4))
    eyes = rights * ((left + right) / 2)[:, None] + ups * (under - floor * away)[:, None] + backs * away[:, None]
    eyes[:, 2] = np.maximum(eyes[:, 2], raster.at(eyes[:, 0], eyes[:, 1])[0] + CLEARANCE_M)
    ahead = ((points[:, :2] - eyes[:, None, :2]) * ways[:, None]).sum(axis=2)
    return Cameras(eyes, bearings, pitches, lenses, 0.0, 0.7 * ahead.min(axis=1), 1.1 * ahead.max(axis=1))


def wholeness(prospect: Prospect, cameras: Cameras) -> Floats:
    """The share of the village that each has in its picture."""
    corners = prospect.corners.reshape(-1, 3)
    return np.asarray(cameras.framed(corners[:: len(corners) // MOST_CORNERS * 2 + 1], prospect.aspect).mean(axis=1))


def aerial(raster: Raster) -> list[View]:
    prospect, cameras = raster.prospect, _candidates(raster)
    sights = Sights(raster, cameras)
    scores = (
        2.0 * up_to(sights.buildings(), 0.3)
        + 4.0 * up_to(sights.buildings(), 0.22)
        + np.interp(len(prospect.feet), *WHOLENESS) * wholeness(prospect, cameras)
        + 1.5 * up_to(sights.breadth(), 0.85)
        + 1.2 * sights.fronts()
        + 0.8 * up_to(sights.water_in_front(), 0.06)
        + 0.7 * up_to(sights.hills(), 0.15)
        + 0.4 * up_to(sights.hills(beyond=900.0), 0.03)
        + 1.6 * within(sights.sky(), (0.0, 0.09, 0.2, 0.5))
        + 0.5 * sights.balance()
        + 0.5 * sights.preferred()
        - 3.0 * sights.trees_in_front()
        - 6.0 * sights.nearer_than(cameras.near / 2)
    )
    return best_views(raster, cameras, scores, np.inf)
