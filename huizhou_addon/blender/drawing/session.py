"""The modal loop that every drawing tool shares: clicks, drags, keys and the preview."""

import math
from collections.abc import Callable, Sequence
from typing import ClassVar

import bpy
import numpy as np
from bpy.props import BoolProperty
from bpy.types import Area, Context, Event, Object, Region, UILayout

from ...arrays import Floats
from ...site.strokes.loops import CrossingError
from ..common.refusals import REFUSALS
from ..common.translation import say
from ..interface import viewport
from ..interface.actions import NAVIGATION, Action
from ..scene import sites
from . import previews
from .pointer import Pointer

DRAG_PIXELS = 6
STROKE_PIXELS = 3
TREMOR_PIXELS = 2.0
MODIFIER_KEYS = ("LEFT_SHIFT", "RIGHT_SHIFT", "LEFT_CTRL", "RIGHT_CTRL")

Hints = tuple[tuple[str, str], ...]  # each an icon and a text

_in_hand: list["DrawingTool"] = []  # the one tool that is running, if any


def _is_inside(region: Region, event: Event) -> bool:
    return bool(0 <= event.mouse_x - region.x < region.width and 0 <= event.mouse_y - region.y < region.height)


def _view_of(context: Context) -> Area:
    """The 3D viewport that the button is in, or else the largest."""
    areas = [context.area, *sorted(context.screen.areas, key=lambda a: -a.width * a.height)] if context.area else []
    return next((area for area in areas if area.type == "VIEW_3D"), None)


class DrawingTool(Action):
    """Each finished shape is its own step of undo."""

    bl_options: ClassVar[set[str]] = set()
    bl_label: str
    hints: ClassVar[Hints] = ()
    common_hints: ClassVar[Hints] = (
        ("NONE", "Ctrl: no snapping"),
        ("NONE", "Backspace: last point"),
        ("NONE", "Esc: stop"),
    )
    is_road: ClassVar[bool] = False
    shows_stroke: ClassVar[bool] = True  # what is dragged is a line that it draws
    repeats: ClassVar[bool] = False  # from its button, it stays on for the next shape

    from_tool: BoolProperty(options={"HIDDEN", "SKIP_SAVE"})  # the click that started it is its first

    def preview(self) -> previews.Preview:
        raise NotImplementedError

    def after_click(self, context: Context) -> Object:
        """Each of these four returns the object that it made or changed, if any."""

    def after_drag(self, context: Context) -> Object:
        raise NotImplementedError

    def after_confirm(self, context: Context) -> Object:
        pass

    def after_key(self, context: Context, event: Event) -> Object:
        pass

    def begin(self, context: Context) -> None:
        """May refuse to start."""

    def after_press(self) -> None:
        pass

    def while_dragging(self, context: Context) -> None:
        pass

    def give_up(self, context: Context) -> None:
        """Take back what is half done."""

    def aim(self, place: Floats) -> tuple[Floats, bool]:
        """Where a click at this place would land, and whether it has snapped."""
        snapped = self.pointer.snapped(place, is_road=self.is_road) if self.may_snap else None
        return place if snapped is None else snapped, snapped is not None

    def fault_places(self, places: Floats) -> Floats:
        return np.array([self.pointer.lowered(x, y) for x, y in places.tolist()])

    def tell(self, notes: Sequence[str]) -> None:
        """In the view too, since the tool's hints cover the status bar."""
        self._notices = [say(note) for note in notes]
        for notice in self._notices:
            self.report({"INFO"}, notice)

    def show_fault(self, error: Exception) -> None:
        self.clear_fault()
        if isinstance(error, CrossingError):
            self._faults = list(self.fault_places(error.places))
            error = CrossingError(np.array(self._faults))
        self._notices = [say(str(error))]

    def clear_fault(self) -> None:
        self._faults = []
        self._refused: list[Floats] = []
        self._notices = []

    def perform(self, context: Context) -> None:
        self.report({"ERROR"}, say("Drawing needs a 3D viewport"))

    def execute(self, context: Context) -> set[str]:
        self.perform(context)
        return {"CANCELLED"}

    def invoke(self, context: Context, event: Event) -> set[str]:
        self._area = _view_of(context)
        if self._area is None:
            return self.execute(context)
        views = [region for region in self._area.regions if region.type == "WINDOW"]
        self._region = next((region for region in views if _is_inside(region, event)), views[-1])
        for other in list(_in_hand):
            other.cancel(context)
        try:
            self.pointer = Pointer(context, self._region)
            self.begin(context)
        except REFUSALS as error:
            return self.refuse(error)
        _in_hand.append(self)
        viewport.make_room(self._area.spaces.active, self.pointer.unit, may_move=not self.from_tool)
        self.points: list[Floats] = []
        self.stroke: list[Floats] = []
        self.is_dragging = False
        self.clear_fault()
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
        self.give_up(context)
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
        if event.type == "INBETWEEN_MOUSEMOVE":  # where a fast hand went between two frames
            if self.stroke:
                self._extend(self.pointer.on_ground(self._pixel_of(event)))
            return {"RUNNING_MODAL"}
        is_press, is_idle = event.value in ("PRESS", "DOUBLE_CLICK"), not self.points and not self.stroke
        self._region.tag_redraw()
        if event.type in NAVIGATION or (event.alt and event.type == "LEFTMOUSE" and not self.stroke):
            return {"PASS_THROUGH"}
        if event.type == "MOUSEMOVE" or event.type in MODIFIER_KEYS:
            self._follow(event)
            if self.is_dragging:
                self.while_dragging(context)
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
                is_over = self._release(context) and not self._stays_on()
        elif is_press and event.type in ("RET", "NUMPAD_ENTER", "SPACE", "RIGHTMOUSE"):
            is_done = not is_idle and self._attempt(context, self.after_confirm) and not self._stays_on()
            is_over = is_idle or is_done or event.type == "RIGHTMOUSE"
        elif is_press and event.type == "BACK_SPACE":
            del self.points[-1:]
        elif is_press and event.type == "ESC":
            is_over = True
        elif is_press:
            self._attempt(context, lambda context: self.after_key(context, event))
        if is_over:
            self.cancel(context)
        return {"FINISHED"} if is_over else {"RUNNING_MODAL"}

    def _stays_on(self) -> bool:
        return self.repeats and not self.from_tool

    def _pixel_of(self, event: Event) -> tuple[int, int]:
        return event.mouse_x - self._region.x, event.mouse_y - self._region.y

    def _extend(self, place: Floats) -> None:
        if math.dist(place, self.stroke[-1]) > STROKE_PIXELS * self.pointer.metres_per_pixel(place):
            self.stroke.append(place)
            # A fast loop may be back at its start by the next frame.
            self.is_dragging |= len(self.stroke) > DRAG_PIXELS

    def _follow(self, event: Event) -> None:
        self.pixel, self.may_snap, self.may_square = self._pixel_of(event), not event.ctrl, not event.shift
        place = self.pointer.on_ground(self.pixel)
        if self._pressed_at is not None:
            self.is_dragging |= math.dist(self.pixel, self._pressed_at) > DRAG_PIXELS
            self._extend(place)
        self.cursor, self.is_snapped = self.aim(place)

    def drawn_stroke(self) -> Floats:
        """Only its ends snap."""
        return np.array([self.stroke[0], *self.stroke[1:-1], self.cursor])

    def _press(self) -> None:
        self._pressed_at, self.stroke, self.is_dragging = self.pixel, [self.cursor], False
        self.clear_fault()
        self.after_press()

    def _release(self, context: Context) -> bool:
        if not self.is_dragging:
            self.points.append(self.cursor)
        is_made = self._attempt(context, self.after_drag if self.is_dragging else self.after_click)
        self._pressed_at, self.stroke, self.is_dragging = None, [], False
        return is_made

    def _attempt(self, context: Context, step: Callable[[Context], Object]) -> bool:
        """A refused shape keeps its points, so that Backspace can mend it."""
        try:
            made = step(context)
        except REFUSALS as error:
            self.show_fault(error)
            self._refused = [self.drawn_stroke()] if self.is_dragging and self.shows_stroke else []
            self.report({"WARNING"}, self._notices[0])
            return False
        if made is not None:
            self.points, self._faults = [], []
            sites.select_only(context, [made])
            bpy.ops.ed.undo_push(message=self.bl_label)
            self.pointer.look_again()
        return made is not None

    def _draw_hints(self, layout: UILayout) -> None:
        for icon, text in (*self.hints, *self.common_hints):
            layout.label(text=text, icon=icon)

    def _draw(self) -> None:
        if bpy.context.region != self._region:
            return
        preview = self.preview()
        if self.shows_stroke or self.is_dragging:
            preview.marks.append((self.cursor, "square", previews.SNAP if self.is_snapped else previews.LINE))
        preview.accents += [(line, previews.FAULT) for line in self._refused]
        preview.marks += [(place, "cross", previews.WHITE) for place in self._faults]
        previews.draw(preview, self.pointer, self._notices)
