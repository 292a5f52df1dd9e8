"""Reshape: drag the corners and walls of a house, add and remove corners, and move its door."""

import math
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np
import shapely
from bpy.types import Context, Event, Object
from mathutils import Vector

from ...arrays import Floats
from ...errors import InputError
from ...house.edits import edited
from ...site.model import House
from ...site.outlines import has_sides, polygon_of
from ...site.reshaping import Draft, Spot
from ...site.strokes.snapping import squared_corner
from ..common import records
from ..common.refusals import REFUSALS
from ..interface.actions import Operator
from ..meshes import frames
from ..scene import houses, sites
from ..scene.reshaping import reshape
from .pointer import SNAP_PIXELS
from .previews import FAULT, SNAP, WHITE, Preview, closed, length_label
from .session import DrawingTool

CORNER, PLUS, WALL = "corner", "plus", "wall"
GRIP_PIXELS = 11
ROOMY_PIXELS = 50  # a shorter wall has no plus
DOOR = (0.35, 0.7, 1.0, 1.0)


@dataclass(frozen=True)
class Grip:
    kind: str
    spot: Spot


def _reshapable(obj: Object) -> House:
    if not records.is_house(obj):
        raise InputError("select a house first")
    house = records.read_house(obj.data, obj.name)
    if house.exterior is not None:
        raise InputError("a learned exterior follows its boxes, and not an outline")
    if houses.is_fixed(obj):
        raise InputError("these houses are linked from another file or joined, so they stay as they are")
    return house


class ReshapeHouse(DrawingTool, Operator):
    """Drag the corners and walls of the active house, or add and remove corners"""

    bl_idname, bl_label, repeats, shows_stroke = "huizhou.reshape_house", "Reshape", True, False
    hints = (
        ("MOUSE_LMB_DRAG", "Corner or wall; + adds a corner"),
        ("NONE", "X: remove corner"),
        ("NONE", "D: door on this wall"),
        ("NONE", "Shift: no squaring"),
    )
    common_hints = (("NONE", "Ctrl: no snapping"), ("NONE", "Esc: stop"))

    def begin(self, context: Context) -> None:
        self._take(context, context.object)
        # Blender outlines every tile of a selected house, which would drown the handles.
        self._overlay = self._area.spaces.active.overlay
        self._had_outlines, self._overlay.show_outline_selected = self._overlay.show_outline_selected, False

    def _take(self, context: Context, obj: Object) -> None:
        """Until the next edit is done, places are in the house's own frame as it is now."""
        self._house, self._obj = _reshapable(obj), obj
        context.view_layer.update()
        self._pose, self._shown, self._draft = frames.pose_of(obj), self._house, Draft.of(self._house)
        self._grip: Grip | None = None
        self._wrong: Draft | None = None  # what the drag would make, if that cannot be built
        self.pointer.hold(obj)

    def _in_world(self, points: Floats) -> Floats:
        unit = self.pointer.unit
        return np.array([self._pose @ Vector((x * unit, y * unit, 0)) for x, y in points.tolist()]) / unit

    def _own(self, place: Floats) -> Floats:
        unit = self.pointer.unit
        return np.array(self._pose.inverted_safe() @ (Vector(place) * unit))[:2] / unit

    def _walls_on_screen(self, draft: Draft) -> dict[Spot, Floats]:
        found = {}
        for number, ring in enumerate(draft.rings):
            pixels = [self.pointer.pixel_of(place) for place in closed(self._in_world(ring))]
            for k in range(len(ring)):
                if None not in pixels[k : k + 2]:
                    found[Spot(number, k)] = np.array(pixels[k : k + 2])
        return found

    def _under_mouse(self) -> Grip | None:
        walls, mouse = self._walls_on_screen(self._draft), shapely.Point(self.pixel)
        targets = {
            CORNER: {spot: shapely.Point(ends[0]) for spot, ends in walls.items()},
            PLUS: {s: shapely.Point(ends.mean(axis=0)) for s, ends in walls.items() if math.dist(*ends) > ROOMY_PIXELS},
            WALL: {spot: shapely.LineString(ends) for spot, ends in walls.items()},
        }
        for kind, shapes in targets.items():
            gaps = {spot: mouse.distance(shape) for spot, shape in shapes.items()}
            if gaps and min(gaps.values()) <= GRIP_PIXELS:
                return Grip(kind, min(gaps, key=gaps.__getitem__))
        return None

    def _dragged(self, grip: Grip) -> Draft:
        draft, spot, place = self._draft, grip.spot, self._own(self.cursor)
        if grip.kind == WALL:
            return draft.wall_moved(spot, place)
        if grip.kind == PLUS:
            draft, spot = draft.corner_added(spot, place), Spot(spot.ring, spot.index + 1)
        if self.may_square and not self.is_snapped:
            reach = SNAP_PIXELS * self.pointer.metres_per_pixel(self.cursor)
            place = squared_corner(draft.rings[spot.ring], spot.index, place, reach)
        return draft.corner_moved(spot, place)

    def _show(self, context: Context, house: House) -> None:
        if house != self._shown:
            step = replace(house, x=house.x - self._shown.x, y=house.y - self._shown.y)
            reshape(self._obj.data, step, context.scene)
            self._shown = house

    def after_press(self) -> None:
        self._grip, self._wrong = self._under_mouse(), None

    def while_dragging(self, context: Context) -> None:
        """The house stays on the last outline that could be built."""
        if self._grip is not None:
            self._wrong = draft = self._dragged(self._grip)
            try:
                self._show(context, draft.house(self._house))
            except REFUSALS as error:
                self.show_fault(error)
            else:
                self._wrong = None
                self.clear_fault()

    def fault_places(self, places: Floats) -> Floats:
        return self._in_world(places)

    def _done(self, context: Context, house: House) -> Object:
        self._show(context, house)
        is_changed = house != self._house
        self._take(context, self._obj)
        self.clear_fault()
        return self._obj if is_changed else None

    def after_drag(self, context: Context) -> Object:
        if self._grip is None:
            return None
        try:
            return self._done(context, self._dragged(self._grip).house(self._house))
        except REFUSALS:
            wrong = self._dragged(self._grip)
            self._done(context, self._house)
            self._wrong = wrong
            raise

    def after_click(self, context: Context) -> Object:
        """A click on another house goes on with that one."""
        self.points, grip, self._grip = [], self._grip, None
        reading, place = sites.read_scene(context.scene), shapely.Point(self.pointer.on_ground(self.pixel)[:2])
        for obj, house in zip(reading.objects, reading.site.houses, strict=True):
            if grip is None and obj != self._obj and obj.visible_get() and polygon_of(house).contains(place):
                self._take(context, obj)
                sites.select_only(context, [obj])
                break
        return None

    def after_key(self, context: Context, event: Event) -> Object:
        grip = self._under_mouse()
        if grip is None or self.stroke:
            return None
        if event.type in ("X", "DEL") and grip.kind == CORNER:
            return self._done(context, self._draft.corner_removed(grip.spot).house(self._house))
        if event.type == "D" and grip.kind != CORNER and not grip.spot.ring:
            return self._done(context, edited(self._house, "door_edge", grip.spot.index))
        return None

    def give_up(self, context: Context) -> None:
        with suppress(ReferenceError):  # its file is being closed
            self._overlay.show_outline_selected = self._had_outlines
            self._show(context, self._house)

    def preview(self) -> Preview:
        draft, shown = Draft.of(self._shown), Preview()
        shown.lines = [closed(self._in_world(ring)) for ring in draft.rings]
        if "door_side" in self._shown.features:
            shown.accents.append((self._in_world(draft.wall(Spot(0, draft.door))), DOOR))
        if self._wrong is not None:
            shown.accents += [(closed(self._in_world(ring)), FAULT) for ring in self._wrong.rings]
        grip = None if self.stroke else self._under_mouse()
        for spot, pixels in self._walls_on_screen(draft).items():
            wall = self._in_world(draft.wall(spot))
            shown.marks.append((wall[0], "square", SNAP if grip == Grip(CORNER, spot) else WHITE))
            if grip == Grip(WALL, spot):
                shown.accents.append((wall, SNAP))
            if math.dist(*pixels) > ROOMY_PIXELS and self.is_dragging:
                shown.labels.append(length_label(*wall))
            elif math.dist(*pixels) > ROOMY_PIXELS:
                shown.marks.append((wall.mean(axis=0), "plus", SNAP if grip == Grip(PLUS, spot) else WHITE))
                shown.labels += [] if spot.ring or has_sides(self._shown) else [(wall.mean(axis=0), str(spot.index))]
        return shown
