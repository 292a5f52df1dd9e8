"""The overlay: rule breaks in red, each family in a colour, an arrow at each door, and held houses hatched."""

import colorsys
import zlib
from typing import Any

import bpy
import numpy as np
import shapely
from bpy.app.handlers import persistent
from bpy.types import Depsgraph, Scene

from ...arrays import Floats
from ...errors import InputError
from ...site import rules
from ...site.features import DOOR_BAYS
from ...site.model import House
from ...site.outlines import door_edge_of
from ...site.plan import Plan, box_corners
from ...town.ledger import open_ground_of
from ..common import library
from ..common.hooks import Hooks
from ..interface import viewport
from ..scene import mending, sites

BROKEN: viewport.Colour = (1.0, 0.08, 0.05, 1.0)
DOOR: viewport.Colour = (1.0, 1.0, 1.0, 1.0)
HELD: viewport.Colour = (0.1, 0.75, 1.0, 1.0)
BARE: viewport.Colour = (0.85, 0.7, 0.45, 1.0)
HATCH_M = 1.2
SETTLE_S = 0.2  # the marks are worked out again once the scene has been still this long
INSET_M = 0.15
ARROW_M = (0.3, 1.0, 2.0)  # tip, barbs and tail, out from the wall

# Derived from the scene and dropped at any change of it, so undo cannot leave it stale.
_marks: dict[str, tuple[Floats, Floats]] = {}


def _family_colour(family: object) -> viewport.Colour:
    hue = 0.1 + 0.75 * (zlib.crc32(repr(family).encode()) % 997) / 997  # never red
    return (*colorsys.hsv_to_rgb(hue, 0.75, 1.0), 1.0) if family is not None else (0.7, 0.7, 0.7, 1.0)


def _segments(shape: shapely.Geometry) -> Floats:
    points, owners = shapely.get_coordinates(shapely.get_parts(shape), return_index=True)
    return np.asarray(np.stack([points[:-1], points[1:]], axis=1)[owners[1:] == owners[:-1]])


def _outline_marks(outline: shapely.Polygon, box: Floats, *, is_broken: bool) -> Floats:
    """Just inside its walls, so that neighbours' colours both show. One that breaks a rule is crossed out."""
    inner = outline.buffer(-INSET_M, join_style="mitre")
    inner = outline if inner.is_empty else inner
    crossed = inner.intersection(shapely.MultiLineString([box[::2], box[1::2]] if is_broken else []))
    return np.concatenate([_segments(inner.boundary), _segments(crossed)])


def _hatching(outline: shapely.Polygon) -> Floats:
    left, front, right, back = outline.bounds
    starts = np.arange(left - (back - front), right, HATCH_M * 2**0.5)
    lines = shapely.multilinestrings([[(x, front), (x + back - front, back)] for x in starts])
    return _segments(outline.intersection(lines))


def _door_bays(house: House) -> list[int]:
    if not house.is_finished or house.features["door_number"] == "none":
        return []
    bays = ("left", "right") if house.features["door_number"] == "double" else (house.features["door_bay"],)
    return [list(DOOR_BAYS).index(str(bay)) for bay in bays]


def marks_of(scene: Scene) -> tuple[Floats, Floats]:
    """Pairs of points in Blender's units, and a colour for each point."""
    reading = sites.read_scene(scene)
    points: list[tuple[float, ...]] = []
    colours: list[viewport.Colour] = []
    if reading.objects:
        plan = Plan.of(reading.site, through_neighbours=scene.huizhou_layout.through_neighbours)
        unit = library.units_per_metre(scene)
        broken, boxes = np.any(list(rules.broken_rules(plan).values()), axis=0), box_corners(plan.boxes)
        tips, barbs, tails = (plan.walls.points(tuple(DOOR_BAYS.values()), offset) for offset in ARROW_M)
        held, bare = set(mending.held_objects(scene)), open_ground_of(reading.site)
        points += [(x * unit, y * unit, 0.0) for line in _segments(bare.boundary) for x, y in line]
        colours += [BARE] * len(points)
        for index, (house, obj) in enumerate(zip(reading.site.houses, reading.objects, strict=True)):
            lines = list(_outline_marks(plan.outlines[index], boxes[index], is_broken=broken[index]))
            colours += [BROKEN if broken[index] else _family_colour(house.family)] * (2 * len(lines))
            if obj in held:
                lines += (hatching := list(_hatching(plan.outlines[index])))
                colours += [HELD] * (2 * len(hatching))
            for bay in _door_bays(house):
                at = (plan.walls.firsts[index] + door_edge_of(house), bay)
                across = (barbs[at] - tips[at])[::-1] * (0.7, -0.7)
                lines += [(tips[at], end) for end in (tails[at], barbs[at] + across, barbs[at] - across)]
                colours += [DOOR] * 6
            level = reading.levels[index]
            points += [(x * unit, y * unit, level) for line in lines for x, y in line]
    return np.array(points, np.float32), np.array(colours, np.float32)


def _refresh() -> None:
    scene = bpy.context.scene
    try:
        marks = marks_of(scene)
    except InputError:
        marks = np.zeros(0), np.zeros(0)  # Optimize Layout will say what is wrong
    _marks[scene.name] = marks
    for window in bpy.context.window_manager.windows:
        for area in window.screen.areas:
            area.tag_redraw()


def _draw() -> None:
    context = bpy.context
    if not context.scene.huizhou.show_overlay or not context.space_data.overlay.show_overlays:
        return
    if context.scene.name in _marks:
        viewport.draw_segments(*_marks[context.scene.name], 2.5 * context.preferences.system.ui_scale)
    elif not bpy.app.timers.is_registered(_refresh):
        bpy.app.timers.register(_refresh, first_interval=SETTLE_S)


@persistent
def _forget(*_: Any) -> None:
    _marks.clear()
    if bpy.app.timers.is_registered(_refresh):
        bpy.app.timers.unregister(_refresh)


@persistent
def _after_update(_: Any, graph: Depsgraph) -> None:
    if any(map(graph.id_type_updated, ("OBJECT", "COLLECTION", "MESH"))):
        _forget()


def register(hooks: Hooks) -> None:
    hooks.add_handler("depsgraph_update_post", _after_update)
    for event in ("undo_post", "redo_post", "load_post"):
        hooks.add_handler(event, _forget)
    view = bpy.types.SpaceView3D
    hooks.callback(view.draw_handler_remove, view.draw_handler_add(_draw, (), "WINDOW", "POST_VIEW"), "WINDOW")
    hooks.callback(_forget)
