"""Stand the camera of Set Up Render by hand, for a plate that needs one particular view."""

import math

import numpy as np
from bpy.types import Object, Scene
from mathutils import Vector

from huizhou_addon.arrays import Floats
from huizhou_addon.blender.render import stage
from huizhou_addon.blender.render.cameras import direction
from huizhou_addon.blender.render.lights import aim_sun
from huizhou_addon.town.views.sunlight import BEST_TURN

FRAME_FILL = 0.97
FOREGROUND_SHARE = 0.3  # of the spare room below a wide subject; the rest goes to hills and sky
MAX_TILT = math.radians(8)  # more would push the outer points past the margin


def _relight(scene: Scene) -> None:
    x, y, _ = scene.camera.matrix_basis.col[2].xyz
    scene.camera.data.shift_y = 0.0
    aim_sun(scene, math.atan2(y, x) - BEST_TURN)
    stage.light_again(scene)


def look(scene: Scene, eye: tuple[float, float, float], at: tuple[float, float, float], lens: float) -> None:
    scene.camera.location, scene.camera.data.lens = eye, lens
    scene.camera.rotation_euler = (Vector(at) - Vector(eye)).to_track_quat("-Z", "Y").to_euler()
    _relight(scene)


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
    _relight(scene)
