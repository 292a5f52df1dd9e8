"""Our camera. Once the user has placed it, it is theirs, and we never move it again."""

import math

import bpy
import numpy as np
from bpy.types import Object, Scene
from mathutils import Vector

from ...town.views.prospect import View
from ..common import library
from ..scene.scenery_objects import our_object

PRESET = "huizhou_preset"  # on our sun and camera: the one that they were last set to
FRAMED_AT, FRAMED_AS = "huizhou_framed_at", "huizhou_framed_as"  # where we left it; and its turn, lens and shift
CAMERA = "Huizhou Camera"
PLACED_CAMERA = "Placed Camera"
CLIP_M = (0.1, 20_000.0)
STARTUP_CAMERA = (7.3589, -6.9258, 4.9583)  # as in Blender's start-up file, which is not the user's work


def direction(bearing: float, elevation: float) -> Vector:
    return Vector(
        (math.cos(bearing) * math.cos(elevation), math.sin(bearing) * math.cos(elevation), math.sin(elevation))
    )


def our_camera(scene: Scene) -> Object:
    return library.find(scene.objects, CAMERA)


def _optics(camera: Object) -> list[float]:
    return [*camera.rotation_euler, camera.data.lens, camera.data.shift_x, camera.data.shift_y]


def is_placed(camera: Object, unit: float) -> bool:
    """Moved, turned, zoomed, parented, constrained or animated by the user."""
    if camera.parent or camera.constraints or (camera.animation_data and camera.animation_data.action):
        return True
    has_moved = (Vector(camera.get(FRAMED_AT, camera.location)) - camera.location).length > 1e-3 * unit
    return bool(has_moved or not np.allclose(list(camera.get(FRAMED_AS, _optics(camera))), _optics(camera), atol=1e-4))


def _release(camera: Object) -> None:
    del camera[library.TAG]
    if camera.name.startswith(CAMERA):
        camera.name = camera.data.name = PLACED_CAMERA


def stand_camera(scene: Scene, view: View, *, takes_over: bool) -> None:
    """Unless it `takes_over`, a scene that renders through another camera of the user's goes on doing so."""
    unit, render = library.units_per_metre(scene), scene.render
    if (camera := our_camera(scene)) is not None and is_placed(camera, unit):
        takes_over |= scene.camera == camera
        _release(camera)
    camera, is_new = our_object(scene, CAMERA, bpy.data.cameras.new)
    if is_new:
        camera.data.display_size = 3 * unit
        camera.data.clip_start, camera.data.clip_end = (metres * unit for metres in CLIP_M)
    camera.data.lens = view.lens
    camera.data.shift_y = view.rise * min(1 / aspect_of(render), 1)
    camera.location = Vector(view.eye) * unit
    camera.rotation_euler = (math.pi / 2 - view.pitch, 0.0, view.bearing - math.pi / 2)
    camera[FRAMED_AT], camera[FRAMED_AS], camera[PRESET] = camera.location[:], _optics(camera), scene.huizhou.camera
    if takes_over or scene.camera is None or (scene.camera.location - Vector(STARTUP_CAMERA)).length < 1e-3:
        scene.camera = camera


def aspect_of(render: bpy.types.RenderSettings) -> float:
    return float(render.resolution_x * render.pixel_aspect_x / (render.resolution_y * render.pixel_aspect_y))


def is_set_up(scene: Scene) -> bool:
    return our_camera(scene) is not None
