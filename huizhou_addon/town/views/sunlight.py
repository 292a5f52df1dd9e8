"""Where the sun should stand for a view: so that it rakes across the walls in sight, and leaves some in shade."""

import math

import numpy as np

from ...arrays import Floats
from ...site.plan import COS, HALF_WIDTH, SIN, into_frames
from ...ties import settled
from ..presets import LIGHTS
from .prospect import directions
from .raster import Raster
from .sights import Cameras, Sights

COLUMNS = 40
TURNS = np.radians([side * turn for turn in range(20, 125, 10) for side in (1, -1)])  # from behind the camera
BEST_TURN = math.radians(55)
TURN_WEIGHTS = (0.8, 0.15)  # in the open; and between walls, where the sun must take what way in there is
SOUTH_WEIGHT = 0.04
FRONT_WEIGHT = 1.6  # a wall with an entrance, against another
# How well a wall is lit, by the cosine of the sun's turn from it. Light from straight ahead is flat.
RAKING = ((0.08, 0.45, 0.75, 1.0), (0.0, 1.0, 1.0, 0.6))
STOREYS = np.array([0.15, 0.5, 0.85])  # of the part of a wall that shows
SHADOW_STEPS_M = np.geomspace(0.5, 30.0, 18)


def _walls(sights: Sights) -> tuple[Floats, Floats, Floats]:
    """Points on the walls in sight, the bearing that each faces, and how much it counts."""
    prospect, eye, subject = sights.prospect, sights.cameras.eyes[0], sights.cameras.subjects[0]
    seen = sights.is_wall & ((subject < 0) | (sights.owner == subject))
    boxes, ways = prospect.boxes[sights.owner[seen]], sights.ways[:, 0, sights.column[seen]].T
    start = into_frames(boxes, eye[:2])
    heading = into_frames(boxes, eye[:2] + ways) - start
    heading = np.where(np.abs(heading) < 1e-6, 1e-6, heading)
    # A ray enters a box by the last of its sides that it crosses.
    crossings = (-np.sign(heading) * boxes[:, HALF_WIDTH:] - start) / heading
    axis = crossings.argmax(axis=1)
    is_positive = np.take_along_axis(heading, axis[:, None], 1)[:, 0] > 0
    facing = np.arctan2(boxes[:, SIN], boxes[:, COS]) + axis * math.pi / 2 + is_positive * math.pi
    depths = np.maximum(crossings.max(axis=1), 0.9 * sights.depth[seen])
    low = np.maximum(sights.hidden_below[seen], prospect.feet[sights.owner[seen]])
    heights = low[:, None] + (sights.top[seen] - low)[:, None] * STOREYS
    is_front = np.cos(facing - prospect.fronts[sights.owner[seen]]) > 0.5
    points = np.column_stack([eye[:2] + ways * depths[:, None], heights])
    return points, facing, sights.area[seen] * np.where(is_front, FRONT_WEIGHT, 1.0)


def sun_bearing(raster: Raster, camera: Cameras, *, is_enclosed: bool) -> float:
    """For one camera."""
    points, facing, weights = _walls(Sights(raster, camera, COLUMNS))
    elevation = math.radians(LIGHTS["day"].sun_elevation(is_enclosed=is_enclosed))
    bearings = camera.bearings[0] + math.pi + TURNS
    starts = points[:, :2] + raster.cell * directions(facing)
    paths = starts[:, None, None] + directions(bearings)[:, None] * SHADOW_STEPS_M[:, None]
    shadows = (raster.at(paths[..., 0], paths[..., 1])[0] - SHADOW_STEPS_M * math.tan(elevation)).max(axis=2)
    lit = (points[:, None, 2:] > shadows[..., None]).mean(axis=2)
    raking = np.interp(np.cos(bearings - facing[:, None]), *RAKING)
    scores = (weights[:, None] * lit * raking).sum(axis=0) / (weights.sum() + 1e-9)
    scores -= TURN_WEIGHTS[is_enclosed] * np.abs(np.abs(TURNS) - BEST_TURN) + SOUTH_WEIGHT * np.sin(bearings)
    return math.remainder(bearings[settled(scores).argmax()], math.tau)
