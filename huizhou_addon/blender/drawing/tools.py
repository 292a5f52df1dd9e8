"""Draw House, Road, Water and Boundary, as operators and as tools of the toolbar."""

import math
from itertools import pairwise
from typing import Any, ClassVar

import bpy
import numpy as np
import shapely
from bpy.types import Context, Object, UILayout

from ...arrays import Floats
from ...site.model import House, Road, naming
from ...site.plan import box_corners, house_boxes
from ..interface.actions import Operator
from ..scene import curves, houses, sites
from . import gestures
from .existing_shapes import closed_outline
from .session import DRAG_PIXELS, DrawingTool, Preview

TREMOR_PIXELS = 2.0
DRAPE_M = 2.0  # between the points of a line on terrain


def _metres(start: Floats, end: Floats) -> tuple[Floats, str]:
    return (start + end) / 2, f"{math.dist(start[:2], end[:2]):.1f} m"


class DrawHouse(DrawingTool, Operator):
    """Drag a rectangle, click three corners for a turned one, or draw an outline freehand"""

    bl_idname, bl_label, repeats = "huizhou.draw_house", "Draw House", True
    hints = (("MOUSE_LMB_DRAG", "Rectangle, or freehand outline"), ("MOUSE_LMB", "Three corners"))

    def _rectangle(self) -> gestures.Rectangle | None:
        if len(self.points) >= 2:
            return gestures.clicked_house(self.points[0], self.points[1], self.cursor)
        if not self.is_dragging or self.points:
            return None
        road = self.pointer.road_heading(self.stroke[0]) if self.may_snap else None
        return gestures.dragged_house(
            self.drawn_stroke(), gestures.nearest_quarter(road or 0.0, self.pointer.view_heading())
        )

    def preview(self) -> Preview:
        rectangle = self._rectangle()
        if rectangle is None:
            return Preview(
                [np.array([*self.points, self.cursor])], labels=[_metres(point, self.cursor) for point in self.points]
            )
        flat = box_corners(house_boxes([House("", *rectangle)]))[0]
        corners = np.column_stack([flat, np.full(4, self.pointer.lowered(*rectangle[:2])[2])])
        lines = [np.vstack([corners, corners[:1]])]
        if self.is_dragging and len(self.stroke) > 2:
            lines.append(self.drawn_stroke())
        return Preview(lines, [corners], [_metres(corners[0], corners[1]), _metres(corners[1], corners[2])])

    def _make(self, context: Context) -> Object:
        rectangle = self._rectangle()
        if rectangle is None:
            return None
        return houses.new_house(
            context.scene, House(houses.fresh_name(), *rectangle), self.pointer.lowered(*rectangle[:2])[2]
        )

    def after_click(self, context: Context) -> Object:
        if len(self.points) == 2 and math.dist(*self.points) < gestures.FLAT_M:
            self.points.pop()
        return self._make(context) if len(self.points) == 3 else None

    def after_drag(self, context: Context) -> Object:
        if self.points:  # a click that slipped
            self.points.append(self.cursor)
            return self.after_click(context)
        return self._make(context)


class _DrawLine(DrawingTool):
    kind: ClassVar[str]
    hints = (("MOUSE_LMB", "Add a point"), ("MOUSE_LMB_DRAG", "Freehand"), ("NONE", "Enter: finish"))

    def _line(self) -> Floats:
        return np.array([*self.points, *(self.drawn_stroke() if self.is_dragging else [self.cursor])])

    def preview(self) -> Preview:
        line = self._line()
        labels = [_metres(line[-2], line[-1])] if len(line) > 1 and not self.is_dragging else []
        if self.kind != "road":
            return Preview([np.vstack([line, line[:1]])], labels=labels)
        half, fills = bpy.context.scene.huizhou.road_width / 2, []
        for start, end in pairwise(line):
            if (length := math.dist(start[:2], end[:2])) > 0:
                across = np.array([start[1] - end[1], end[0] - start[0], 0.0]) * half / length
                fills.append(np.array([start - across, end - across, end + across, start + across]))
        return Preview([line], fills, labels)

    def _make(self, context: Context, line: Floats) -> Object:
        name, width = self.kind.title(), context.scene.huizhou.road_width
        if self.kind == "road":
            Road(name, tuple(map(tuple, line[:, :2].tolist())), width)
            if self.pointer.terrain:
                dense = shapely.get_coordinates(shapely.segmentize(shapely.LineString(line[:, :2]), DRAPE_M))
                line = np.array([self.pointer.lowered(x, y) for x, y in dense.tolist()])
        else:
            with naming(f"{self.kind} {name!r}"):
                sites.areas_from(name, [line], {})
        return curves.new_line(context.scene, self.kind, name, [line], width)

    def after_click(self, context: Context) -> Object:
        """A click on the last point finishes, and so does one on an outline's first."""
        ends = self.points[-2:-1] + (self.points[:1] if self.kind != "road" and len(self.points) > 3 else [])
        if not any(math.dist(end, self.cursor) < DRAG_PIXELS * self.pointer.metres_per_pixel(end) for end in ends):
            return None
        self.points.pop()
        return self.after_confirm(context) if len(self.points) > 1 else None

    def after_drag(self, context: Context) -> Object:
        stroke = gestures.smoothed(self.drawn_stroke(), TREMOR_PIXELS * self.pointer.metres_per_pixel(self.cursor))
        if self.points:
            self.points += list(stroke)
            return None
        return self._make(context, stroke if self.kind == "road" else closed_outline(stroke))

    def after_confirm(self, context: Context) -> Object:
        return self._make(context, np.array(self.points)) if self.points else None


class DrawRoad(_DrawLine, Operator):
    """Click along a road's centre line and press Enter, or draw it freehand"""

    bl_idname, bl_label, kind, is_road = "huizhou.draw_road", "Draw Road", "road", True


class DrawWater(_DrawLine, Operator):
    """Click round a pond and press Enter, or draw its outline freehand"""

    bl_idname, bl_label, kind = "huizhou.draw_water", "Draw Water", "water"


class DrawBoundary(_DrawLine, Operator):
    """Click round the land that houses must stay inside and press Enter, or draw its outline freehand"""

    bl_idname, bl_label, kind = "huizhou.draw_boundary", "Draw Boundary", "boundary"


def _toolbar_tool(operator: Any, icon: str) -> Any:
    def draw_settings(context: Context, layout: UILayout, _: Any) -> None:
        if operator.is_road:
            layout.prop(context.scene.huizhou, "road_width")

    keymap = (
        (
            operator.bl_idname,
            {"type": "LEFTMOUSE", "value": "PRESS", "ctrl": -1},
            {"properties": [("from_tool", True)]},
        ),
    )
    settings = {
        "bl_space_type": "VIEW_3D",
        "bl_context_mode": "OBJECT",
        "bl_idname": f"{operator.bl_idname}_tool",
        "bl_label": operator.bl_label,
        "bl_description": operator.__doc__,
        "bl_icon": icon,
        "bl_cursor": "CROSSHAIR",
        "bl_keymap": keymap,
        "draw_settings": draw_settings,
    }
    return type(f"{operator.__name__}Tool", (bpy.types.WorkSpaceTool,), settings)


CLASSES = (DrawHouse, DrawRoad, DrawWater, DrawBoundary)
ICONS = (
    "ops.gpencil.primitive_box",
    "ops.gpencil.primitive_polyline",
    "ops.gpencil.primitive_circle",
    "ops.generic.select_lasso",
)


def toolbar_tools() -> list[Any]:
    return [_toolbar_tool(operator, icon) for operator, icon in zip(CLASSES, ICONS, strict=True)]
