"""The modal loop that every drawing tool shares: clicks, drags, keys and the preview."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar

import blf
import bpy
import numpy as np
from bpy.props import BoolProperty
from bpy.types import Context, Event, Object, Region, UILayout

from ...arrays import Floats
from ..common.refusals import REFUSALS
from ..common.translation import say
from ..interface import viewport
from ..interface.actions import NAVIGATION, Action
from ..scene import sites
from .pointer import Pointer

DRAG_PIXELS = 6
STROKE_PIXELS = 3
LINE: viewport.Colour = (1.0, 0.62, 0.15, 1.0)
FILL: viewport.Colour = (1.0, 0.62, 0.15, 0.22)
SNAP: viewport.Colour = (0.3, 1.0, 0.5, 1.0)
LABEL_POINTS = 14
COMMON_HINTS = (("NONE", "Ctrl: no snapping"), ("NONE", "Backspace: last point"), ("NONE", "Esc: stop"))


@dataclass
class Preview:
    """In metres."""

    lines: list[Floats] = field(default_factory=list)
    fills: list[Floats] = field(default_factory=list)  # convex
    labels: list[tuple[Floats, str]] = field(default_factory=list)


_in_hand: list["DrawingTool"] = []  # the one tool that is running, if any


def _is_inside(region: Region, event: Event) -> bool:
    return bool(0 <= event.mouse_x - region.x < region.width and 0 <= event.mouse_y - region.y < region.height)


class DrawingTool(Action):
    """Each finished shape is its own step of undo."""

    bl_options: ClassVar[set[str]] = set()
    bl_label: str
    hints: ClassVar[tuple[tuple[str, str], ...]] = ()
    is_road: ClassVar[bool] = False
    repeats: ClassVar[bool] = False  # from its button, it stays on for the next shape

    from_tool: BoolProperty(options={"HIDDEN", "SKIP_SAVE"})  # the click that started it is its first

    def preview(self) -> Preview:
        raise NotImplementedError

    def after_click(self, context: Context) -> Object:
        """Each of these three returns the object that it made, if it made one."""

    def after_drag(self, context: Context) -> Object:
        raise NotImplementedError

    def after_confirm(self, context: Context) -> Object:
        pass

    def perform(self, context: Context) -> None:
        self.report({"ERROR"}, say("Drawing needs a 3D viewport"))

    def execute(self, context: Context) -> set[str]:
        self.perform(context)
        return {"CANCELLED"}

    def invoke(self, context: Context, event: Event) -> set[str]:
        if context.area is None or context.area.type != "VIEW_3D":
            return self.execute(context)
        self._area = context.area
        views = [region for region in context.area.regions if region.type == "WINDOW"]
        self._region = next((region for region in views if _is_inside(region, event)), views[-1])
        try:
            self.pointer = Pointer(context, self._region)
        except REFUSALS as error:
            return self.refuse(error)
        for other in list(_in_hand):
            other.cancel(context)
        _in_hand.append(self)
        viewport.make_room(context.space_data, self.pointer.unit, may_move=not self.from_tool)
        self.points: list[Floats] = []
        self.stroke: list[Floats] = []
        self.is_dragging = self._is_snapped = False
        self._pressed_at: tuple[int, int] | None = None
        self._follow(event)
        if self.from_tool:
            self._press()
        self._handler = bpy.types.SpaceView3D.draw_handler_add(self._draw, (), "WINDOW", "POST_PIXEL")
        context.window.cursor_modal_set("CROSSHAIR")
        context.workspace.status_text_set(lambda header, _: self._draw_hints(header.layout))
        context.window_manager.modal_handler_add(self)
        return {"RUNNING_MODAL"}

    def cancel(self, context: Context) -> None:
        if self._handler is None:
            return
        bpy.types.SpaceView3D.draw_handler_remove(self._handler, "WINDOW")
        self._handler = None
        _in_hand.remove(self)
        if context.window:
            context.window.cursor_modal_restore()
            context.workspace.status_text_set(None)
        self._region.tag_redraw()

    def _is_elsewhere(self, event: Event) -> bool:
        """Over a panel, a toolbar or another editor."""
        covering = (region for region in self._area.regions if region.type in ("UI", "TOOLS", "HEADER", "TOOL_HEADER"))
        return not _is_inside(self._region, event) or any(_is_inside(region, event) for region in covering)

    def modal(self, context: Context, event: Event) -> set[str]:
        if self._handler is None:
            # To finish on a click would swallow it, so the tool lingers until the mouse moves.
            return {"FINISHED", "PASS_THROUGH"} if event.type == "MOUSEMOVE" else {"PASS_THROUGH"}
        is_press, is_idle = event.value in ("PRESS", "DOUBLE_CLICK"), not self.points and not self.stroke
        self._region.tag_redraw()
        if event.type in NAVIGATION or (event.alt and event.type == "LEFTMOUSE" and not self.stroke):
            return {"PASS_THROUGH"}
        if event.type == "MOUSEMOVE":
            self._follow(event)
            return {"PASS_THROUGH"} if is_idle else {"RUNNING_MODAL"}
        # Reaching for a button or for undo puts the tool down.
        is_leaving = (event.type == "LEFTMOUSE" and self._is_elsewhere(event)) or (
            event.type == "Z" and (event.ctrl or event.oskey)
        )
        if is_press and is_leaving:
            if event.type == "LEFTMOUSE" and self.points:
                self._attempt(context, self.after_confirm)
            self.cancel(context)
            return {"PASS_THROUGH"} if event.type == "LEFTMOUSE" else {"FINISHED", "PASS_THROUGH"}
        is_over = False
        if event.type == "LEFTMOUSE":
            self._follow(event)
            if is_press:
                self._press()
            elif event.value == "RELEASE" and self.stroke:
                is_over = self._release(context) and (self.from_tool or not self.repeats)
        elif is_press and event.type in ("RET", "NUMPAD_ENTER", "SPACE", "RIGHTMOUSE"):
            is_over = is_idle or self._attempt(context, self.after_confirm) or event.type == "RIGHTMOUSE"
        elif is_press and event.type == "BACK_SPACE":
            del self.points[-1:]
        elif is_press and event.type == "ESC":
            is_over = True
        if is_over:
            self.cancel(context)
        return {"FINISHED"} if is_over else {"RUNNING_MODAL"}

    def _follow(self, event: Event) -> None:
        self.pixel = (event.mouse_x - self._region.x, event.mouse_y - self._region.y)
        self.may_snap = not event.ctrl
        place = self.pointer.on_ground(self.pixel)
        snapped = self.pointer.snapped(place, is_road=self.is_road) if self.may_snap else None
        self.cursor, self._is_snapped = place if snapped is None else snapped, snapped is not None
        if self._pressed_at is not None:
            self.is_dragging |= math.dist(self.pixel, self._pressed_at) > DRAG_PIXELS
            if math.dist(place, self.stroke[-1]) > STROKE_PIXELS * self.pointer.metres_per_pixel(place):
                self.stroke.append(place)

    def drawn_stroke(self) -> Floats:
        """Only its ends snap."""
        return np.array([self.stroke[0], *self.stroke[1:-1], self.cursor])

    def _press(self) -> None:
        self._pressed_at, self.stroke, self.is_dragging = self.pixel, [self.cursor], False

    def _release(self, context: Context) -> bool:
        if not self.is_dragging:
            self.points.append(self.cursor)
        is_made = self._attempt(context, self.after_drag if self.is_dragging else self.after_click)
        self._pressed_at, self.stroke, self.is_dragging = None, [], False
        return is_made

    def _attempt(self, context: Context, step: Any) -> bool:
        """A refused shape keeps its points, so that Backspace can mend it."""
        try:
            made = step(context)
        except REFUSALS as error:
            self.report({"WARNING"}, say(str(error)))
            return False
        if made is not None:
            self.points = []
            sites.select_only(context, [made])
            bpy.ops.ed.undo_push(message=self.bl_label)
            self.pointer.look_again()
        return made is not None

    def _draw_hints(self, layout: UILayout) -> None:
        for icon, text in (*self.hints, *COMMON_HINTS):
            layout.label(text=text, icon=icon)

    def _on_screen(self, places: Floats | Sequence[Floats]) -> list[tuple[float, float, float]]:
        pixels = [self.pointer.pixel_of(place) for place in places]
        return [] if None in pixels else [(x, y, 0.0) for x, y in pixels]

    def _draw(self) -> None:
        if bpy.context.region != self._region:
            return
        preview, scale = self.preview(), bpy.context.preferences.system.ui_scale
        for fill in map(self._on_screen, preview.fills):
            viewport.draw_triangles(
                [point for k in range(2, len(fill)) for point in (fill[0], fill[k - 1], fill[k])], FILL
            )
        ends = [
            point
            for line in map(self._on_screen, preview.lines)
            for k in range(1, len(line))
            for point in line[k - 1 : k + 1]
        ]
        viewport.draw_segments(ends, [LINE] * len(ends), 2 * scale)
        for x, y, _ in self._on_screen([self.cursor]):
            half = 5 * scale
            square = [
                (x - half, y - half, 0),
                (x + half, y - half, 0),
                (x + half, y + half, 0),
                (x - half, y + half, 0),
            ]
            ends = [square[(k + step) % 4] for k in range(4) for step in (0, 1)]
            viewport.draw_segments(ends, [SNAP if self._is_snapped else LINE] * 8, 2 * scale)
        blf.size(0, LABEL_POINTS * scale)
        blf.color(0, 1, 1, 1, 1)
        blf.enable(0, blf.SHADOW)
        blf.shadow(0, 5, 0, 0, 0, 1)
        for place, text in preview.labels:
            for x, y, _ in self._on_screen([place]):
                blf.position(0, x - blf.dimensions(0, text)[0] / 2, y + 6 * scale, 0)
                blf.draw(0, text)
        blf.disable(0, blf.SHADOW)
