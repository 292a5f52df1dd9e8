"""The brush that paints a town with houses, garden or open ground. Each stroke is one step of undo."""

import math
from typing import Any, ClassVar

import bpy
import numpy as np
from bpy.props import CollectionProperty
from bpy.types import Context, Event, UILayout
from bpy_extras import view3d_utils
from gpu_extras.presets import draw_circle_2d

from ...geometry.polygons import convex_faces, outlines
from ...runs import finish
from ...sampler.backends import choose_backend
from ...site.rings import Ring
from ...town.painting import painted, stroke_shape
from ..common import library
from ..common.refusals import REFUSALS
from ..common.translation import say
from ..interface.actions import Action, Operator, redraw
from ..scene import mending
from . import previews
from .pointer import Pointer

STEP_SHARE = 0.25  # of the radius, between the points of a stroke


class PaintTown(Action, Operator):
    """Drag over the town to paint houses, garden or open ground. Held houses stay"""

    bl_idname, bl_label = "huizhou.paint_town", "Paint Town"
    bl_options: ClassVar[set[str]] = {"UNDO"}

    stroke: CollectionProperty(type=bpy.types.OperatorMousePath, options={"HIDDEN", "SKIP_SAVE"})  # in metres

    @property
    def _points(self) -> Ring:
        return tuple((point.loc[0], point.loc[1]) for point in self.stroke)

    def perform(self, context: Context) -> None:
        scene, state = context.scene, context.scene.huizhou_town
        shape, launcher = stroke_shape(self._points, state.brush_radius), choose_backend("cpu").launcher
        run = mending.mend_scene(
            scene, lambda site, rules: painted(site, state.paint, shape, scene.huizhou.seed, launcher, rules)
        )
        problems = mending.tell(scene, finish(run))
        self.report({"WARNING" if problems else "INFO"}, "; ".join(map(say, problems or [scene.huizhou.last_run])))

    def invoke(self, context: Context, event: Event) -> set[str]:
        if context.region_data is None:
            self.report({"ERROR"}, say("Drawing needs a 3D viewport"))
            return {"CANCELLED"}
        try:
            self._pointer, self._region = Pointer(context, context.region), context.region
        except REFUSALS as error:
            return self.refuse(error)
        self._extend(context, event)
        self._handler = bpy.types.SpaceView3D.draw_handler_add(self._draw, (), "WINDOW", "POST_PIXEL")
        context.window_manager.modal_handler_add(self)
        return {"RUNNING_MODAL"}

    def _extend(self, context: Context, event: Event) -> None:
        place, radius = (
            self._pointer.on_ground((event.mouse_x - self._region.x, event.mouse_y - self._region.y)),
            context.scene.huizhou_town.brush_radius,
        )
        if self.stroke and math.dist(self._points[-1], place[:2]) < STEP_SHARE * radius:
            return
        self.stroke.add().loc = place[:2].tolist()
        shape = stroke_shape(self._points, radius)

        def lifted(ring: Any) -> Any:
            return np.column_stack([ring, np.full(len(ring), place[2])])

        lines = [previews.closed(lifted(ring)) for ring in outlines(shape)]
        self._preview = previews.Preview(lines, list(map(lifted, convex_faces(shape))))
        redraw(context)

    def _draw(self) -> None:
        if bpy.context.region == self._region:
            previews.draw(self._preview, self._pointer, [])

    def cancel(self, context: Context) -> None:
        bpy.types.SpaceView3D.draw_handler_remove(self._handler, "WINDOW")
        redraw(context)

    def modal(self, context: Context, event: Event) -> set[str]:
        if event.type in ("ESC", "RIGHTMOUSE"):
            self.cancel(context)
            return {"CANCELLED"}
        if event.type in ("MOUSEMOVE", "INBETWEEN_MOUSEMOVE"):
            self._extend(context, event)
        if event.type != "LEFTMOUSE" or event.value != "RELEASE":
            return {"RUNNING_MODAL"}
        self.cancel(context)
        return self.execute(context)


class PaintTool(bpy.types.WorkSpaceTool):
    bl_space_type, bl_context_mode = "VIEW_3D", "OBJECT"
    bl_idname, bl_label, bl_description = f"{PaintTown.bl_idname}_tool", PaintTown.bl_label, PaintTown.__doc__
    bl_icon, bl_cursor = "ops.generic.select_circle", "PAINT_CROSS"
    bl_keymap = ((PaintTown.bl_idname, {"type": "LEFTMOUSE", "value": "PRESS"}, None),)

    @staticmethod
    def draw_settings(context: Context, layout: UILayout, _: Any) -> None:
        layout.prop(context.scene.huizhou_town, "paint", text="")
        layout.prop(context.scene.huizhou_town, "brush_radius")

    @staticmethod
    def draw_cursor(context: Context, _: Any, at: tuple[int, int]) -> None:
        """As large as the brush is at the middle of the view."""
        region, view = context.region, context.region_data
        if view is not None:
            left, right = (
                view3d_utils.region_2d_to_location_3d(region, view, (x, 0), view.view_location) for x in (0, 100)
            )
            radius = context.scene.huizhou_town.brush_radius * library.units_per_metre(context.scene)
            draw_circle_2d(at, previews.LINE, 100 * radius / max((right - left).length, 1e-9), segments=48)
