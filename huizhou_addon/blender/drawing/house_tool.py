"""Draw House: a dragged rectangle, clicked corners or a freehand outline."""

import math
from contextlib import suppress

import numpy as np
from bpy.types import Context, Object

from ...arrays import Floats
from ...errors import InputError
from ...geometry.polygons import convex_faces
from ...site.model import House
from ...site.outlines import polygon_of, site_rings
from ...site.strokes.footprints import drawn_house, fronted
from ...site.strokes.loops import closed_loop, distances_along
from ...site.strokes.snapping import snapped_ring, squared_click, squared_closing
from ...site.strokes.straightening import smoothed_ring, straightened
from ..interface.actions import Operator
from ..scene import houses
from . import gestures
from .previews import SNAP, Preview, closed, length_label
from .session import TREMOR_PIXELS, DrawingTool

SLIP_PIXELS = 25  # between clicks, a shorter drag is a click that slipped
CLOSE_PIXELS = 10
LABELLED_PIXELS = 45  # a shorter wall has no room for its length

Drawn = tuple[House, list[str]]


class DrawHouse(DrawingTool, Operator):
    """Drag a rectangle, click the corners of any outline, or draw it freehand"""

    bl_idname, bl_label, repeats = "huizhou.draw_house", "Draw House", True
    hints = (
        ("MOUSE_LMB_DRAG", "Rectangle, or freehand outline"),
        ("MOUSE_LMB", "Add a corner"),
        ("NONE", "Enter: finish"),
        ("NONE", "Shift: no squaring"),
    )

    def _heading(self, start: Floats) -> float:
        road = self.pointer.road_heading(start) if self.may_snap else None
        return gestures.nearest_quarter(road or 0.0, self.pointer.view_heading())

    def _is_at(self, corner: Floats, place: Floats) -> bool:
        return math.dist(corner[:2], place[:2]) < CLOSE_PIXELS * self.pointer.metres_per_pixel(corner)

    def aim(self, place: Floats) -> tuple[Floats, bool]:
        """A neighbour's corner comes before a square angle, and that before a neighbour's wall."""
        if not self.points or self.is_dragging:
            return super().aim(place)
        for end in (self.points[-1], self.points[0]):
            if self._is_at(end, place):
                return end, True
        if self.may_snap and (corner := self.pointer.snapped_to_corner(place)) is not None:
            return corner, True
        if self.may_square:
            place = self.pointer.lowered(*squared_click(np.array(self.points), place, self._heading(self.points[0])))
        return super().aim(place)

    def _freehand(self, stroke: Floats) -> Drawn:
        loop, heading = closed_loop(stroke[:, :2], is_freehand=True), self._heading(stroke[0])
        pixel = self.pointer.metres_per_pixel(stroke[0])
        ring = straightened(loop.ring, heading) if self.may_square else smoothed_ring(loop.ring, TREMOR_PIXELS * pixel)
        if self.may_snap:
            ring = snapped_ring(ring, *self.pointer.guides_round(ring, stroke[0]))
        house, notes = drawn_house(houses.fresh_name(), [fronted(ring, self.pointer.view_heading())])
        told = ["straightened; hold Shift to keep a stroke as drawn"] if self.may_square else []
        return house, [*loop.notes, *notes, *told]

    def _dragged(self) -> Drawn:
        stroke = self.drawn_stroke()
        if gestures.is_loop(stroke):
            return self._freehand(stroke)
        return House(houses.fresh_name(), *gestures.dragged_house(stroke, self._heading(stroke[0]))), []

    def _clicked(self, corners: Floats, *, is_closed: bool) -> Drawn:
        """Three corners of a rectangle are enough for it, unless the user closed them into a wedge."""
        if len(corners) == 3 and not is_closed and self.may_square and gestures.is_square_corner(*corners):
            return House(houses.fresh_name(), *gestures.clicked_house(*corners)), []
        is_held = self.may_snap and self.pointer.snapped(corners[-1], is_road=False) is not None
        is_squared = self.may_square and not is_held and len(corners) > 3
        loop = closed_loop(squared_closing(corners) if is_squared else corners[:, :2])
        house, notes = drawn_house(houses.fresh_name(), [loop.ring])
        return house, [*loop.notes, *notes]

    def _so_far(self) -> Drawn:
        """What letting go would make; or a click here, and then Enter."""
        if not self.points:
            return self._dragged()
        is_closed = self.cursor is self.points[0]
        is_new = not is_closed and self.cursor is not self.points[-1]
        return self._clicked(np.array(self.points + [self.cursor] * is_new), is_closed=is_closed)

    def preview(self) -> Preview:
        line = np.array([*self.points, *(self.drawn_stroke() if self.is_dragging else [self.cursor])])
        if self.points:
            shown = Preview([line], labels=[] if self.is_dragging else [length_label(*line[-2:])])
            shown.marks.append((line[0], "square", SNAP))
        elif self.is_dragging:
            shown = Preview([line])
        else:
            return Preview()
        with suppress(InputError):  # it is not finished yet
            self._show(self._so_far()[0], shown)
        return shown

    def _show(self, house: House, shown: Preview) -> None:
        middle = self.pointer.lowered(house.x, house.y)

        def raised(flat: Floats) -> Floats:
            return np.column_stack([flat, np.full(len(flat), middle[2])])

        ring = closed(raised(site_rings(house)[0]))
        shown.lines.append(ring)
        shown.fills += map(raised, convex_faces(np.array([polygon_of(house)])))
        is_long = np.diff(distances_along(ring)) > LABELLED_PIXELS * self.pointer.metres_per_pixel(middle)
        labelled = np.flatnonzero(is_long)[: 2 if house.outline is None else None]
        shown.labels = [length_label(ring[k], ring[k + 1]) for k in labelled] or shown.labels

    def _make(self, context: Context, house: House, notes: list[str]) -> Object:
        made = houses.new_house(context.scene, house, self.pointer.lowered(house.x, house.y)[2])
        self.tell(notes)
        return made

    def after_click(self, context: Context) -> Object:
        """A click on the first corner finishes, and so does one on the last."""
        *corners, last = self.points
        if not corners or not (last is corners[0] or last is corners[-1]):
            return None
        self.points.pop()
        if len(corners) < 3:
            return None
        return self._make(context, *self._clicked(np.array(corners), is_closed=last is corners[0]))

    def after_drag(self, context: Context) -> Object:
        if not self.points:
            return self._make(context, *self._dragged())
        stroke, pixel = self.drawn_stroke(), self.pointer.metres_per_pixel(self.cursor)
        if distances_along(stroke)[-1] > SLIP_PIXELS * pixel:  # a curved stretch between straight walls
            drawn = gestures.smoothed(stroke, TREMOR_PIXELS * pixel)[:-1]
            self.points += list(drawn[self._is_at(self.points[-1], drawn[0]) :])
        self.points.append(
            next((p for p in (self.points[0], self.points[-1]) if self._is_at(p, self.cursor)), self.cursor)
        )
        return self.after_click(context)

    def after_confirm(self, context: Context) -> Object:
        if 0 < len(self.points) < 3:
            raise InputError("a house needs at least three corners")
        return self._make(context, *self._clicked(np.array(self.points), is_closed=False)) if self.points else None
