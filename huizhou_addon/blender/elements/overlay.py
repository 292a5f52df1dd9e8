"""What the tool shows in the viewport: the outline under the mouse, that of the selection, and the handles."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import bpy
import numpy as np
from bpy.types import Context
from bpy_extras.view3d_utils import location_3d_to_region_2d
from mathutils import Matrix, Vector

from ...errors import InputError
from ...house.elements.fitting import Prism
from ...site.element_edits import sort_of
from ..interface import viewport
from .gestures import MOVE, STRETCH
from .picking import AREAS, Target, corners_of
from .subjects import Subject, editable_house, picked, subject_of

TOOL = "huizhou.element_tool"
HOVERED: viewport.Colour = (0.45, 0.85, 1.0, 0.9)
SELECTED: viewport.Colour = (1.0, 0.62, 0.15, 1.0)
HELD: viewport.Colour = (1.0, 0.15, 0.1, 1.0)
LEVEL: viewport.Colour = (0.2, 0.55, 1.0, 1.0)
WHITE: viewport.Colour = (1.0, 1.0, 1.0, 1.0)
HANDLE_PIXELS, GRIP_PIXELS, ARROW_RISE_PIXELS, CLEAR_PIXELS = 6, 11, 22, 9
# Triangles round a place on the screen.
SHAPES = {
    STRETCH: ((-0.8, -0.8), (0.8, -0.8), (0.8, 0.8), (-0.8, -0.8), (0.8, 0.8), (-0.8, 0.8)),
    MOVE: ((-1.4, 0.3), (1.4, 0.3), (0, 2.2), (-1.4, -0.3), (0, -2.2), (1.4, -0.3)),
}


class Handle(NamedTuple):
    house: str
    key: str
    mode: str
    pixel: tuple[float, float]


@dataclass
class Shown:
    """What the mouse has last said. It names objects and holds none, so undo cannot spoil it."""

    target: Target = Target()  # noqa: RUF009  (frozen)
    handle: Handle | None = None
    in_hand: tuple[Matrix, list[Prism], bool] | None = None  # during a drag, with whether it is held back


shown = Shown()


def is_tool_on(context: Context) -> bool:
    tool = context.workspace.tools.from_space_view3d_mode("OBJECT") if context.workspace else None
    return bool(context.mode == "OBJECT" and tool is not None and tool.idname == TOOL)


def pixel_of(context: Context, matrix: Matrix, place: object) -> Vector:
    """None behind the viewer."""
    return location_3d_to_region_2d(context.region, context.region_data, matrix @ Vector(place))


def middle_of(bounds: list[Prism]) -> Vector:
    corners = np.array([corner for prism in bounds for corner in corners_of(prism)])
    return Vector((corners.min(axis=0) + corners.max(axis=0)) / 2)


def _stretcher(context: Context, subject: Subject, key: str) -> Iterator[Handle]:
    """Just outside the top right corner, as seen from the front."""
    prism, scale = subject.bounds(key)[0], context.preferences.system.ui_scale
    corner, middle = (
        pixel_of(context, subject.matrix, at) for at in ((*prism.plan[1], prism.z[1]), middle_of([prism]))
    )
    if corner and middle and sort_of(key) not in ("matou", *AREAS):
        yield Handle(subject.name, key, STRETCH, (corner + (corner - middle).normalized() * CLEAR_PIXELS * scale)[:])


def handles(context: Context) -> Iterator[Handle]:
    """One to resize the selected element, and one for the level of each Matou wall of the house in hand."""
    scene, rise = context.scene, ARROW_RISE_PIXELS * context.preferences.system.ui_scale
    if chosen := picked(scene):
        yield from _stretcher(context, *chosen)
    house = editable_house(scene, scene.objects.get(scene.huizhou_element.house))
    for key, element in house.fitting.elements.items() if house and house.obj.visible_get() else ():
        crown = max(element.bounds, key=lambda prism: prism.z[1])
        if house and sort_of(key) == "matou":
            at = pixel_of(context, house.matrix, (*np.mean(crown.plan, axis=0), crown.z[1]))
            yield from [Handle(house.name, key, MOVE, (at.x, at.y + rise))] if at else []


def handle_at(context: Context, pixel: tuple[float, float]) -> Handle | None:
    reach = GRIP_PIXELS * context.preferences.system.ui_scale
    near = (handle for handle in handles(context) if math.dist(handle.pixel, pixel) <= reach)
    return min(near, key=lambda handle: math.dist(handle.pixel, pixel), default=None)


def _outline(context: Context, matrix: Matrix, bounds: list[Prism], colour: viewport.Colour) -> None:
    ends = []
    for prism in bounds:
        pixels, count = [pixel_of(context, matrix, corner) for corner in corners_of(prism)], len(prism.plan)
        rings = [(base + k, base + (k + 1) % count) for base in (0, count) for k in range(count)]
        if None not in pixels:
            ends += [(*pixels[k], 0.0) for edge in (*rings, *((k, k + count) for k in range(count))) for k in edge]
    viewport.draw_segments(ends, [colour] * len(ends), 2 * context.preferences.system.ui_scale)


def _draw_idle(context: Context) -> None:
    hovered = shown.handle or shown.target
    if hovered.key:
        subject = subject_of(context.scene, hovered.key, hovered.house)
        _outline(context, subject.matrix, subject.bounds(hovered.key), HOVERED)
    if chosen := picked(context.scene):
        _outline(context, chosen[0].matrix, chosen[0].bounds(chosen[1]), SELECTED)
    size = HANDLE_PIXELS * context.preferences.system.ui_scale
    for handle in handles(context):
        (x, y), is_under = handle.pixel, shown.handle is not None and handle[:3] == shown.handle[:3]
        colour = WHITE if is_under else LEVEL if handle.mode == MOVE else SELECTED
        viewport.draw_triangles([(x + u * size, y + v * size, 0.0) for u, v in SHAPES[handle.mode]], colour)


def draw() -> None:
    context = bpy.context
    if shown.in_hand is not None:
        matrix, bounds, is_held = shown.in_hand
        _outline(context, matrix, bounds, HELD if is_held else SELECTED)
    elif is_tool_on(context):
        try:
            _draw_idle(context)
        except InputError:  # its house was deleted, or undone
            shown.target, shown.handle = Target(), None
