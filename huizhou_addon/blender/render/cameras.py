"""Our camera, and where each view stands it."""

import math
from collections.abc import Callable
from typing import NamedTuple

import bpy
import numpy as np
from bpy.types import Object, Scene
from mathutils import Vector

from ...arrays import Floats
from ...site.model import Site
from ...town import viewpoints
from ...town.presets import LIGHTS
from ...town.setting.reaches import WATER_M
from ...town.setting.surroundings import Surroundings
from ..common import compat, library
from ..scene.ground import HORIZON_M, our_object
from ..scene.sites import setting_objects
from ..scene.terrain import Terrain

VIEW_BEARING = math.radians(-58)  # from the houses to the camera, anticlockwise from +X
PRESET = "huizhou_preset"  # on our sun and camera: the one that they were last set to
CAMERA = "Huizhou Camera"
LENS_MM = 35.0
FRAME_FILL = 0.97
FOREGROUND_SHARE = 0.3  # of the spare room below a wide village; the rest goes to hills and sky
MAX_TILT = math.radians(8)  # more would push the outer houses past the margin
OVER_TREES = 24.0  # degrees: from here a town shows above its groves
STARTUP_CAMERA = (7.3589, -6.9258, 4.9583)  # as in Blender's start-up file, which is not the user's work


class LevelView(NamedTuple):
    find: Callable[[Site, float], viewpoints.Viewpoint]
    eye: float
    lens: float
    rise: float  # of the picture above the horizon, as a share of its height
    exposure: float


# A lane is in shade, and a camera would open up for it.
LEVEL_VIEWS = {
    "lane": LevelView(viewpoints.lane, 1.6, 22.0, 0.1, 2.0),
    "waterfront": LevelView(viewpoints.waterfront, 1.3, 24.0, 0.05, 1.0),
}


def direction(bearing: float, elevation: float) -> Vector:
    return Vector(
        (math.cos(bearing) * math.cos(elevation), math.sin(bearing) * math.cos(elevation), math.sin(elevation))
    )


def frame_camera(camera: Object, scene: Scene, points: Floats, bearing: float, elevation: float) -> None:
    """Stand as close as still shows every point. Points are in Blender's units."""
    rotation = direction(bearing, elevation).to_track_quat("Z", "Y")
    axes, render = np.array(rotation.to_matrix()), scene.render
    size = np.array([render.resolution_x * render.pixel_aspect_x, render.resolution_y * render.pixel_aspect_y])
    spread = FRAME_FILL * camera.data.sensor_width / (2 * camera.data.lens) * size / size.max()
    seen = points @ axes
    # Each pair of the frustum's planes is slid in until it touches.
    low = (seen[:, :2] - seen[:, 2:] * spread).min(axis=0)
    high = (seen[:, :2] + seen[:, 2:] * spread).max(axis=0)
    camera.location = axes @ np.append((low + high) / 2, ((high - low) / (2 * spread)).max())
    offsets = (points - np.array(camera.location)) @ axes
    spare = math.atan(spread[1]) + float(np.arctan2(offsets[:, 1], -offsets[:, 2]).min())
    tilt = min((1 - FOREGROUND_SHARE) * spare, MAX_TILT)
    camera.rotation_euler = direction(bearing, elevation - tilt).to_track_quat("Z", "Y").to_euler()


def _stand_camera(camera: Object, scene: Scene, site: Site, view: viewpoints.Viewpoint, preset: str) -> None:
    """Level, and shifted up, so that walls stay upright."""
    level, unit, render = LEVEL_VIEWS[preset], library.units_per_metre(scene), scene.render
    camera.data.lens, camera.data.shift_y = level.lens, level.rise * min(render.resolution_y / render.resolution_x, 1)
    terrain = Terrain(scene)
    foot = terrain.height(view.x, view.y)
    if terrain and preset == "waterfront":
        foot = max(foot, Surroundings(site, terrain.heights, {}).water_level(view.x, view.y) - WATER_M)
    camera.location = Vector((view.x, view.y, foot + level.eye)) * unit
    camera.rotation_euler = (math.pi / 2, 0.0, view.bearing - math.pi / 2)


def add_camera(scene: Scene, site: Site, points: Floats, unit: float) -> bool:
    """Returns whether the scene renders through it."""
    preset = scene.huizhou.camera
    camera = library.find(scene.objects, CAMERA)
    is_chosen = camera is None or camera.get(PRESET, "aerial") != preset
    # Once the user has moved our camera, it is theirs until they choose another view.
    if is_chosen or (Vector(camera.get("huizhou_framed_at", camera.location)) - camera.location).length < 1e-3 * unit:
        view = LEVEL_VIEWS[preset].find(site, LIGHTS["day"].sun[0]) if preset in LEVEL_VIEWS else None
        camera, is_new = our_object(scene, CAMERA, bpy.data.cameras.new)
        if is_new:
            camera.data.display_size = 3 * unit
            camera.data.clip_start, camera.data.clip_end = 0.2 * unit, 4 * HORIZON_M * unit
        if view is not None:
            _stand_camera(camera, scene, site, view, preset)
        else:
            if is_chosen:
                camera.data.lens, camera.data.shift_y = LENS_MM, 0.0
            span = float(np.ptp(points[:, :2], axis=0).max()) / unit
            elevation = float(np.interp(span, (15, 150, 600), (9, 12, 24)))
            elevation = OVER_TREES if setting_objects(scene) else elevation
            frame_camera(camera, scene, points, VIEW_BEARING, math.radians(elevation))
        if is_chosen and (view is not None or not is_new) and compat.has_cycles():
            scene.cycles.film_exposure = 1.0 if view is None else LEVEL_VIEWS[preset].exposure
        camera["huizhou_framed_at"], camera[PRESET] = camera.location[:], preset
    if scene.camera is None or (scene.camera.location - Vector(STARTUP_CAMERA)).length < 1e-3:
        scene.camera = camera
    return bool(scene.camera == camera)


def is_set_up(scene: Scene) -> bool:
    return library.find(scene.objects, CAMERA) is not None
