"""Mark windows and doors, by dragging rectangles on the draft's walls."""

from collections.abc import Sequence
from typing import Any

import bpy
from bpy.props import FloatVectorProperty
from bpy.types import Context, Event, Object
from bpy_extras import view3d_utils
from mathutils import Vector

from ...exterior.building import ELEMENT_SIZES_M, SIDES, Box, seen_from, to_side
from ...exterior.marks import Mark, check_apart, elements_of
from ...site.rings import Point
from ..common import library
from ..common.refusals import REFUSALS
from ..common.translation import say
from ..interface.actions import NAVIGATION, Operator
from . import drafts
from .completion import DraftAction, current_boxes
from .properties import side_choice, style_choice

Ray = tuple[Vector, Vector]  # origin and direction, in the draft's frame and in metres


def _meets(ray: Ray, side: str, plane: float) -> Point | None:
    """Along the side and up, where a ray comes to a plane from outside."""
    (u, v), (du, dv) = to_side(side, *ray[0][:2]), to_side(side, *ray[1][:2])
    return (u + du * (plane - v) / dv, ray[0][2] + ray[1][2] * (plane - v) / dv) if dv > 1e-3 else None


def wall_under(ray: Ray, boxes: Sequence[Box]) -> tuple[str, float, Point] | None:
    """The side and plane of the first wall in a ray's way, and where it is met."""
    hits = []
    for box in (box for box in boxes if box.kind != "porch"):
        for side in SIDES:
            along, (plane, _) = seen_from(side, box.x, box.y)
            if (at := _meets(ray, side, plane)) and along[0] <= at[0] <= along[1] and -0.3 <= at[1] <= box.height:
                travel = (plane - to_side(side, *ray[0][:2])[1]) / to_side(side, *ray[1][:2])[1]
                hits.append((travel, (side, plane, at)))
    return min(hits)[1] if hits else None


class MarkElement(DraftAction, Operator):
    """Drag rectangles on the boxes' walls, for windows or doors that every suggestion keeps"""

    bl_idname, bl_label, bl_options = "huizhou.mark_element", "Mark Windows or Doors", {"UNDO"}

    style: style_choice()
    side: side_choice()
    rectangle: FloatVectorProperty(
        name="Marked Rectangle",
        description="Left, right, bottom and top as seen from that side, in metres from the draft's origin",
        size=4,
        options={"SKIP_SAVE"},
    )

    def _checked_plane(self, context: Context, mark: Mark, besides: Object = None) -> float:
        draft, boxes = drafts.draft_of(context.scene), current_boxes(context)
        others = drafts.marks_in(draft, library.units_per_metre(context.scene))
        check_apart([*(other for other in others if besides is None or other.name != besides.name), mark])
        return elements_of([mark], boxes)[0].plane

    def perform(self, context: Context) -> None:
        left, right, bottom, top = (round(value, 4) for value in self.rectangle)
        mark = Mark(self.style, self.style, self.side, (left, right), (bottom, top))
        plane, scene = self._checked_plane(context, mark), context.scene
        obj = drafts.new_mark(scene, drafts.draft_of(scene), self.style)
        drafts.place_mark(obj, self.side, plane, mark.span, mark.z, library.units_per_metre(scene))

    def invoke(self, context: Context, event: Event) -> set[str]:
        if self.properties.is_property_set("rectangle") or context.area is None or context.area.type != "VIEW_3D":
            return self.execute(context)
        try:
            self._boxes = current_boxes(context)
        except REFUSALS as error:
            return self.refuse(error)
        self._region = next(region for region in context.area.regions if region.type == "WINDOW")
        self._dragged: Any = None
        self._count = 0
        context.window.cursor_modal_set("CROSSHAIR")
        context.workspace.status_text_set(say("Drag a rectangle on a wall for each one. Esc or right click: done"))
        context.window_manager.modal_handler_add(self)
        return {"RUNNING_MODAL"}

    def _ray(self, context: Context, event: Event) -> Ray:
        region, inverse = self._region, drafts.frame_of(drafts.draft_of(context.scene)).inverted()
        pixel = event.mouse_x - region.x, event.mouse_y - region.y
        origin = view3d_utils.region_2d_to_origin_3d(region, region.data, pixel, clamp=1000.0)
        direction = view3d_utils.region_2d_to_vector_3d(region, region.data, pixel)
        return inverse @ origin / library.units_per_metre(context.scene), inverse.to_3x3() @ direction

    def _drag(self, context: Context, event: Event) -> Mark:
        side, plane, start = self._wall
        end = _meets(self._ray(context, event), side, plane) or start
        span, z = ((round(min(pair), 2), round(max(pair), 2)) for pair in zip(start, end, strict=True))
        drafts.place_mark(self._dragged, side, plane, span, z, library.units_per_metre(context.scene))
        context.area.header_text_set(f"{span[1] - span[0]:.2f} m × {z[1] - z[0]:.2f} m")
        return Mark(self._dragged.name, self.style, side, span, z)

    def _drop(self) -> None:
        if self._dragged is not None:
            bpy.data.batch_remove([self._dragged, self._dragged.data])
        self._dragged = None

    def _release(self, context: Context, mark: Mark) -> None:
        """A mere click marks nothing."""
        try:
            if max(high - low for low, high in (mark.span, mark.z)) >= ELEMENT_SIZES_M[0]:
                self._checked_plane(context, mark, self._dragged)
                self._dragged, self._count = None, self._count + 1
        except REFUSALS as error:
            self.report({"WARNING"}, say(str(error)))
        self._drop()

    def modal(self, context: Context, event: Event) -> set[str]:
        if event.type in ("ESC", "RIGHTMOUSE", "RET") and event.value == "PRESS":
            self.cancel(context)
            return {"FINISHED"} if self._count else {"CANCELLED"}
        is_press = event.type == "LEFTMOUSE" and event.value == "PRESS" and self._dragged is None
        if is_press and (wall := wall_under(self._ray(context, event), self._boxes)):
            self._wall = wall
            self._dragged = drafts.new_mark(context.scene, drafts.draft_of(context.scene), self.style)
        if self._dragged is None:
            return {"PASS_THROUGH"} if event.type in NAVIGATION else {"RUNNING_MODAL"}
        mark = self._drag(context, event)
        if event.type == "LEFTMOUSE" and event.value == "RELEASE":
            self._release(context, mark)
        return {"RUNNING_MODAL"}

    def cancel(self, context: Context) -> None:
        self._drop()
        context.window.cursor_modal_restore()
        context.workspace.status_text_set(None)
        if context.area is not None:
            context.area.header_text_set(None)


CLASSES = (MarkElement,)
