"""Draw Road, Water, Boundary and the land uses, and the toolbar's tools."""

import math
from itertools import pairwise
from typing import Any, ClassVar

import bpy
import numpy as np
import shapely
from bpy.types import Context, Object, UILayout

from ...arrays import Floats
from ...site.model import Road, naming
from ...site.strokes.loops import closed_loop
from ..interface.actions import Operator
from ..scene import curves, sites
from . import gestures
from .house_tool import DrawHouse
from .previews import Preview, closed, length_label
from .session import DRAG_PIXELS, TREMOR_PIXELS, DrawingTool

DRAPE_M = 2.0  # between the points of a line on terrain


class _DrawLine(DrawingTool):
    kind: ClassVar[str]
    hints = (("MOUSE_LMB", "Add a point"), ("MOUSE_LMB_DRAG", "Freehand"), ("NONE", "Enter: finish"))

    def _line(self) -> Floats:
        return np.array([*self.points, *(self.drawn_stroke() if self.is_dragging else [self.cursor])])

    def preview(self) -> Preview:
        line = self._line()
        labels = [length_label(line[-2], line[-1])] if len(line) > 1 and not self.is_dragging else []
        if self.kind != "road":
            return Preview([closed(line)], labels=labels)
        half, fills = bpy.context.scene.huizhou.road_width / 2, []
        for start, end in pairwise(line):
            if (length := math.dist(start[:2], end[:2])) > 0:
                across = np.array([start[1] - end[1], end[0] - start[0], 0.0]) * half / length
                fills.append(np.array([start - across, end - across, end + across, start + across]))
        return Preview([line], fills, labels)

    def _make(self, context: Context, line: Floats, *, is_freehand: bool = False) -> Object:
        name, width = self.kind.title(), context.scene.huizhou.road_width
        if self.kind == "road":
            Road(name, tuple(map(tuple, line[:, :2].tolist())), width)
            if self.pointer.terrain.is_uneven:
                dense = shapely.get_coordinates(shapely.segmentize(shapely.LineString(line[:, :2]), DRAPE_M))
                line = np.array([self.pointer.lowered(x, y) for x, y in dense.tolist()])
        else:
            loop = closed_loop(line, is_freehand=is_freehand)
            line = loop.ring
            self.tell(loop.notes)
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
        return self._make(context, stroke, is_freehand=True)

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


class DrawField(_DrawLine, Operator):
    """Click round farmland and press Enter, or draw its outline freehand. A fill puts no house on it"""

    bl_idname, bl_label, kind = "huizhou.draw_field", "Draw Field", "field"


class DrawForest(_DrawLine, Operator):
    """Click round a wood and press Enter, or draw its outline freehand. A fill puts no house in it"""

    bl_idname, bl_label, kind = "huizhou.draw_forest", "Draw Forest", "forest"


class DrawGarden(_DrawLine, Operator):
    """Click round vegetable plots and press Enter, or draw their outline freehand. A fill puts no house on them"""

    bl_idname, bl_label, kind = "huizhou.draw_garden", "Draw Garden", "garden"


def _toolbar_tool(operator: Any, icon: str) -> Any:
    def draw_settings(context: Context, layout: UILayout, _: Any) -> None:
        if operator.is_road:
            layout.prop(context.scene.huizhou, "road_width")

    keymap = (
        (
            operator.bl_idname,
            {"type": "LEFTMOUSE", "value": "PRESS", "ctrl": -1, "shift": -1 if operator is DrawHouse else 0},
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


IN_TOOLBAR = (DrawHouse, DrawRoad, DrawWater, DrawBoundary)
CLASSES = (*IN_TOOLBAR, DrawField, DrawForest, DrawGarden)
ICONS = (
    "ops.gpencil.primitive_box",
    "ops.gpencil.primitive_polyline",
    "ops.gpencil.primitive_circle",
    "ops.generic.select_lasso",
)


def toolbar_tools() -> list[Any]:
    return [_toolbar_tool(operator, icon) for operator, icon in zip(IN_TOOLBAR, ICONS, strict=True)]
