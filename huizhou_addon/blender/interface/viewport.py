"""Small services of the 3D viewport."""

from collections.abc import Sequence
from typing import Any

import gpu
import numpy as np
from bpy.types import Context, Object, SpaceView3D
from gpu_extras.batch import batch_for_shader

from ...arrays import Floats
from ..common import library

Colour = tuple[float, float, float, float]
LEAST_VIEW_M = 40.0
STARTUP_CLIP_START = 0.01
STARTUP_DISTANCES = (14.996, 17.987)  # they differ between releases


def make_room(view: SpaceView3D, unit: float, *, may_move: bool = False) -> None:
    """Blender's start-up view suits a cube. Left as it came, it would show one house, and that one flickering."""
    if abs(view.clip_start - STARTUP_CLIP_START) < 1e-6:
        view.clip_start = 0.2 * unit
    view.clip_end = max(view.clip_end, 1000 * unit)
    if may_move and any(abs(view.region_3d.view_distance - distance) < 0.01 for distance in STARTUP_DISTANCES):
        view.region_3d.view_distance = 1.5 * LEAST_VIEW_M * unit


def frame_objects(context: Context, objects: Sequence[Object], least_m: float = LEAST_VIEW_M) -> None:
    """Look at these, and far enough to see them all."""
    if not objects or context.screen is None:
        return
    places = np.array([obj.location for obj in objects])
    distance = 1.5 * max(float(np.ptp(places, axis=0).max()), least_m * library.units_per_metre(context.scene))
    for area in context.screen.areas:
        if area.type == "VIEW_3D":
            view = area.spaces.active
            view.region_3d.view_location, view.region_3d.view_distance = (
                (places.min(axis=0) + places.max(axis=0)) / 2,
                distance,
            )
            make_room(view, library.units_per_metre(context.scene))
            view.clip_end = max(view.clip_end, 4 * distance)


def draw_segments(points: Sequence[Any] | Floats, colours: Sequence[Colour] | Floats, width: float) -> None:
    """Each pair of points is a line, drawn over everything."""
    if not len(points):
        return
    shader = gpu.shader.from_builtin("POLYLINE_FLAT_COLOR")
    shader.bind()
    shader.uniform_float("viewportSize", gpu.state.viewport_get()[2:])
    shader.uniform_float("lineWidth", width)
    gpu.state.blend_set("ALPHA")
    batch_for_shader(shader, "LINES", {"pos": points, "color": colours}).draw(shader)
    gpu.state.blend_set("NONE")


def draw_triangles(points: Sequence[Any], colour: Colour) -> None:
    if not len(points):
        return
    shader = gpu.shader.from_builtin("UNIFORM_COLOR")
    shader.bind()
    shader.uniform_float("color", colour)
    gpu.state.blend_set("ALPHA")
    batch_for_shader(shader, "TRIS", {"pos": points}).draw(shader)
    gpu.state.blend_set("NONE")
