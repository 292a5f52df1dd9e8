"""The toolbar's Edit Elements. It holds the window only during a drag, so that undo and navigation work as ever."""

import math
from dataclasses import replace
from typing import Any, ClassVar

import bpy
from bpy.props import EnumProperty
from bpy.types import Context, Event, Header
from bpy_extras import view3d_utils
from mathutils import Vector

from ...errors import InputError
from ...site.element_edits import about
from ..common import library
from ..common.refusals import REFUSALS
from ..common.translation import say
from ..interface.actions import Action, Operator, redraw
from ..scene import sites
from . import menus
from .drafts import draft_of
from .gestures import MOVE, RESIZE, STRETCH, TURN, Motion, dragged
from .names import described, name_of
from .overlay import TOOL, handle_at, is_tool_on, middle_of, pixel_of, shown
from .picking import Ray, Target, ground_under, target_of
from .subjects import editable_house, pick, picked

DRAG_PIXELS = 4
GRAZING = 0.15  # a plane that is seen more nearly edge on gives way to that of the screen
UP = Vector((0, 0, 1))
UNDER_MOUSE = "UNDER_MOUSE"


def _pixel(event: Event) -> tuple[float, float]:
    return event.mouse_region_x, event.mouse_region_y


def _ray(context: Context, pixel: tuple[float, float]) -> Ray:
    view = (context.region, context.region_data, pixel)
    return Ray(view3d_utils.region_2d_to_origin_3d(*view), view3d_utils.region_2d_to_vector_3d(*view))


def _look(context: Context, event: Event) -> None:
    """Note what is under the mouse."""
    before, pixel = (shown.target.house, shown.target.key, shown.handle), _pixel(event)
    try:
        shown.handle = handle_at(context, pixel)
        shown.target = target_of(context.scene, _ray(context, pixel), library.units_per_metre(context.scene))
    except InputError:  # a house that cannot be built has nothing to pick
        shown.handle, shown.target = None, Target()
    if before != (shown.target.house, shown.target.key, shown.handle):
        context.area.tag_redraw()


def _select(context: Context, house: str, key: str) -> None:
    """No object stays selected, or the keys for an element might move or delete a house."""
    pick(context.scene, house, key)
    sites.select_only(context, [])
    if house:
        context.view_layer.objects.active = context.scene.objects[house]
    redraw(context)


def _offer_additions(context: Context, event: Event) -> None:
    if not shown.target.wall:
        unit, right = library.units_per_metre(context.scene), context.region_data.view_rotation @ Vector((1, 0, 0))
        place = ground_under(context.scene, _ray(context, _pixel(event)), unit)
        shown.target = replace(Target(), place=place, heading=math.atan2(right.y, right.x))
    menus.ASKED[:] = [shown.target]
    if shown.target.place is not None:
        bpy.ops.wm.call_menu(name=menus.AddMenu.bl_idname)


class InView(Action):
    bl_options: ClassVar[set[str]] = {"INTERNAL"}

    @classmethod
    def poll(cls, context: Context) -> bool:
        return super().poll(context) and getattr(context, "region_data", None) is not None


class HoverElement(InView, Operator):
    """Outline the element under the mouse"""

    bl_idname, bl_label = "huizhou.hover_element", "Find Element"

    def invoke(self, context: Context, event: Event) -> set[str]:
        _look(context, event)
        return {"PASS_THROUGH"}


class ElementMenu(InView, Operator):
    """Offer what can be done to the element under the mouse, or what can be added there"""

    bl_idname, bl_label = "huizhou.element_menu", "Change or Add"

    def invoke(self, context: Context, event: Event) -> set[str]:
        _look(context, event)
        if shown.target.key:
            _select(context, shown.target.house, shown.target.key)
            bpy.ops.wm.call_menu(name=menus.ElementMenu.bl_idname)
        else:
            _offer_additions(context, event)
        return {"FINISHED"}


class DragElement(InView, Operator):
    """Click an element to select it, and drag it or its handle. Click a bare wall to add one"""

    bl_idname, bl_label = "huizhou.drag_element", "Edit Element"
    bl_options: ClassVar[set[str]] = {"UNDO", "INTERNAL", "BLOCKING"}
    hints = (("MOUSE_LMB", "Confirm"), ("NONE", "Ctrl: no snapping"), ("NONE", "Esc: cancel"))
    common_hints = (
        ("NONE", "G: move"),
        ("NONE", "S: resize"),
        ("NONE", "R: turn"),
        ("NONE", "X: delete"),
        ("NONE", "Click a bare wall, or right-click the ground: add"),
    )

    mode: EnumProperty(
        items=[(name, name, "") for name in (UNDER_MOUSE, MOVE, RESIZE, STRETCH, TURN)], options={"HIDDEN", "SKIP_SAVE"}
    )

    def invoke(self, context: Context, event: Event) -> set[str]:
        self._is_pressed, self._mode = self.mode == UNDER_MOUSE, self.mode
        if self._is_pressed:
            _look(context, event)
            grip = shown.handle or shown.target
            self._mode = shown.handle.mode if shown.handle else MOVE
            _select(context, grip.house, grip.key)
        self._chosen, self._from, self._is_moving = picked(context.scene), Vector(_pixel(event)), not self._is_pressed
        if self._chosen is None and not (self._is_pressed and shown.target.wall):
            return {"CANCELLED"} if self._is_pressed else {"PASS_THROUGH"}
        if self._chosen is not None:
            subject, key = self._chosen
            self._draft, self._start, self._asked = draft_of(subject, key), subject.values(key), dict[str, float]()
            self._middle, self._heading = middle_of(subject.bounds(key)), subject.heading(key)
            context.workspace.status_text_set(lambda header, _: _label(header, self.hints))
        context.window_manager.modal_handler_add(self)
        return {"RUNNING_MODAL"}

    def _shift(self, context: Context, matrix: Any, pixel: Vector, normal: Vector) -> Vector:
        """How far the mouse has gone on a plane through the element."""
        rays = [_ray(context, at).within(matrix) for at in (self._from, pixel)]
        facing = normal if abs(rays[0].direction.dot(normal)) > GRAZING else rays[0].direction
        start, end = (ray.on_plane(self._middle, facing) for ray in rays)
        return Vector() if start is None or end is None else end - start

    def _motion(self, context: Context, matrix: Any, pixel: Vector) -> Motion:
        way = Vector((math.cos(self._heading), math.sin(self._heading), 0))
        upright, level = (self._shift(context, matrix, pixel, normal) for normal in (way.cross(UP), UP))
        middle = pixel_of(context, matrix, self._middle) or self._from
        before, now = self._from - middle, pixel - middle
        factor, turn = max(now.length, 1) / max(before.length, 1), math.atan2(before.cross(now), before.dot(now))
        return Motion(
            upright.dot(way), upright.z, way[:2], level[:2], pixel.y - self._from.y, factor, math.degrees(turn)
        )

    def _drag(self, context: Context, event: Event) -> None:
        """The element stays at the last place that it could take."""
        pixel = Vector(_pixel(event))
        self._is_moving |= (pixel - self._from).length > DRAG_PIXELS
        if self._chosen is None or not self._is_moving:
            return
        (subject, key), values = self._chosen, self._start
        asked = dragged(key, self._mode, values, self._motion(context, subject.matrix, pixel), snaps=not event.ctrl)
        if asked == self._asked or (not self._asked and all(values[name] == asked[name] for name in asked)):
            return
        self._asked, bounds = asked, shown.in_hand[1] if shown.in_hand else subject.bounds(key)
        try:
            values, bounds, cause = self._draft.show(asked)
        except REFUSALS as error:
            values, cause = asked, str(error).rpartition(about(key, ""))[2]
        shown.in_hand = (subject.matrix, bounds, bool(cause))
        said = (name_of(key, self._start.get("kind")), described(key, values, list(asked)), say(cause))
        context.area.header_text_set("     ".join(said))
        context.area.tag_redraw()

    def modal(self, context: Context, event: Event) -> set[str]:
        if event.type == "MOUSEMOVE":
            self._drag(context, event)
        elif event.type in ("ESC", "RIGHTMOUSE") and event.value == "PRESS":
            self.cancel(context)
            return {"CANCELLED"}
        elif event.type in ("LEFTMOUSE", "RET") and event.value == ("RELEASE" if self._is_pressed else "PRESS"):
            return self._finish(context, event)
        return {"RUNNING_MODAL"}

    def _finish(self, context: Context, event: Event) -> set[str]:
        self._stop(context)
        if self._chosen is None and not self._is_moving:
            _offer_additions(context, event)
        try:
            return {"FINISHED"} if self._chosen is not None and self._draft.keep() else {"CANCELLED"}
        except REFUSALS as error:
            return self.refuse(error)

    def _stop(self, context: Context) -> None:
        shown.in_hand = shown.handle = None
        if context.area and context.workspace:
            context.area.header_text_set(None)
            context.workspace.status_text_set(None)
        redraw(context)

    def cancel(self, context: Context) -> None:
        self._stop(context)
        if self._chosen is not None and self._asked:
            self._draft.drop()


class EditElements(Action, Operator):
    """Click a window, door, lantern, Matou wall, annex, tree or prop, to move, resize, change or delete it"""

    bl_idname, bl_label = "huizhou.edit_elements", "Edit Elements"
    bl_options: ClassVar[set[str]] = set()

    def perform(self, context: Context) -> None:
        area = next((area for area in getattr(context.screen, "areas", ()) if area.type == "VIEW_3D"), None)
        if area is None or bpy.app.background:
            raise InputError("this needs a 3D viewport")
        was_on, house = is_tool_on(context), editable_house(context.scene, context.object)
        with context.temp_override(area=area):
            bpy.ops.wm.tool_set_by_id(name="builtin.select_box" if was_on else TOOL)
        if house and not was_on:
            _select(context, house.name, "")


def _label(header: Header, hints: tuple[tuple[str, str], ...]) -> None:
    for icon, text in hints:
        header.layout.label(text=say(text), icon=icon, translate=False)


def draw_hints(header: Header, context: Context) -> None:
    if is_tool_on(context):
        _label(header, DragElement.common_hints)


def _key(operator: str, kind: str, value: str = "PRESS", **properties: str) -> tuple[str, dict[str, str], Any]:
    return operator, {"type": kind, "value": value}, {"properties": list(properties.items())}


class ElementTool(bpy.types.WorkSpaceTool):
    bl_space_type, bl_context_mode, bl_idname = "VIEW_3D", "OBJECT", TOOL
    bl_label, bl_description, bl_icon = EditElements.bl_label, EditElements.__doc__, "ops.mesh.inset"
    bl_keymap = (
        _key(HoverElement.bl_idname, "MOUSEMOVE", "ANY"),
        _key(DragElement.bl_idname, "LEFTMOUSE"),
        _key(ElementMenu.bl_idname, "RIGHTMOUSE"),
        *(_key(DragElement.bl_idname, key, mode=mode) for key, mode in (("G", MOVE), ("S", RESIZE), ("R", TURN))),
        *(_key("huizhou.delete_element", key) for key in ("X", "DEL")),
    )


CLASSES = (HoverElement, ElementMenu, DragElement, EditElements)
