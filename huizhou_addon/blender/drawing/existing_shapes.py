"""Use existing meshes, curves, Grease Pencil strokes and annotations as houses, roads or areas."""

from dataclasses import dataclass, replace

import bpy
import numpy as np
import shapely
from bpy.types import Object, Scene

from ...arrays import Floats
from ...errors import InputError
from ...site.model import House, Road, naming
from ...site.outlines import main_direction
from ...site.rings import check_points
from ...site.strokes.footprints import drawn_house, nested
from ...site.strokes.loops import closed_loop, distances_along, joined
from ...site.strokes.straightening import straightened
from ..common import records
from ..scene import archways, curves, houses, sites
from . import gestures
from .pencil_strokes import PENCILS, annotation_layer, annotation_lines, pencil_lines

STROKE_TOLERANCE_M = 0.15
WALL_TOLERANCE_M = 0.05
DOT_M = 0.5  # a shorter stroke is a slip of the pen
UNREAD = ("FONT", "SURFACE", "META", "CURVES")  # objects that have a shape, but none that we read

Note = tuple[str, str]  # what it is about, and what the user must be told


@dataclass(frozen=True)
class Source:
    name: str
    lines: list[Floats]
    is_freehand: bool = False
    is_whole: bool = False  # its lines are an outline and its holes


def _silhouettes(obj: Object, scene: Scene) -> list[list[Floats]]:
    """A mesh's faces as seen from above, with its modifiers: for each island, its outline and holes."""
    mesh = obj.evaluated_get(bpy.context.evaluated_depsgraph_get()).data
    points = curves.in_world(obj, curves.mesh_arrays(mesh)[0], scene)
    if not np.isfinite(points).all():
        raise InputError(f"{obj.name!r}: a coordinate is NaN, infinite or off the Earth")
    triangles = np.empty((len(mesh.loop_triangles), 3), np.int32)
    mesh.loop_triangles.foreach_get("vertices", triangles.ravel())
    flat = shapely.polygons(points[triangles, :2])
    islands = shapely.get_parts(shapely.union_all(flat[shapely.area(flat) > 1e-9]))
    if not len(islands):
        raise InputError(f"{obj.name!r}: the outline has zero area")
    rings = [[shapely.get_coordinates(ring) for ring in shapely.get_rings(island.simplify(1e-4))] for island in islands]
    return [[np.column_stack([ring, np.full(len(ring), points[:, 2].min())]) for ring in island] for island in rings]


def _strokes(name: str, lines: list[Floats], notes: list[Note]) -> Source:
    with naming(repr(name)):
        for line in lines:
            check_points(curves.plan_of(line))
        kept = [line for line in lines if distances_along(line)[-1] > DOT_M]
        if not kept:
            raise InputError("it has no lines")
    if len(kept) < len(lines):
        notes.append((name, f"stray dots were left out: {len(lines) - len(kept)}"))
    return Source(name, kept, is_freehand=True)


def _sources(obj: Object, kind: str, scene: Scene, notes: list[Note]) -> list[Source]:
    if obj.type in PENCILS:
        return [_strokes(obj.name, pencil_lines(obj, scene), notes)]
    if obj.type == "MESH" and obj.data.polygons:
        if kind == "road":
            raise InputError(f"{obj.name!r}: a road needs a centre line, and this mesh has faces")
        return [Source(obj.name, rings, is_whole=True) for rings in _silhouettes(obj, scene)]
    return [Source(obj.name, curves.world_lines(obj, scene))]


def _shapes(source: Source, kind: str, notes: list[Note]) -> list[list[Floats]]:
    """The lines of each thing to be made."""
    lines = source.lines if kind == "road" or source.is_whole else joined(source.lines)
    if source.is_freehand and kind != "house":
        lines = [gestures.smoothed(line, STROKE_TOLERANCE_M) for line in lines]
    if kind == "road":
        return [[line] for line in lines]
    with naming(repr(source.name)):
        loops = [closed_loop(line, is_freehand=source.is_freehand) for line in lines]
    notes += [(source.name, note) for loop in loops for note in loop.notes]
    rings = [loop.ring for loop in loops]
    return [rings] if source.is_whole or (kind != "house" and not source.is_freehand) else nested(rings)


def _house(source: Source, name: str, rings: list[Floats], notes: list[Note], *, straighten: bool) -> House:
    if straighten:
        outline = straightened(rings[0])
        rings = [outline, *(straightened(court, main_direction(outline)) for court in rings[1:])]
    house, told = drawn_house(name, rings, tremor=WALL_TOLERANCE_M * (source.is_freehand and not straighten))
    notes += [(name, note) for note in told]
    return house


def _is_usable(obj: Object) -> bool:
    is_ours = records.is_house(obj) or archways.is_archway(obj) or curves.kind_of(obj)
    return obj.type in ("MESH", "CURVE", *PENCILS) and not is_ours


def adopt(
    scene: Scene, selected: list[Object], kind: str, *, straighten: bool = False
) -> tuple[list[Object], list[Note]]:
    """With nothing usable selected, takes the annotation strokes. The originals are hidden, not deleted."""
    objects, notes = list(filter(_is_usable, selected)), list[Note]()
    layer = None if objects else annotation_layer(scene)
    sources = [source for obj in objects for source in _sources(obj, kind, scene, notes)]
    if layer is not None:
        sources = [_strokes(layer.info, annotation_lines(layer, scene), notes)]
    if not sources:
        raise InputError("select meshes or curves, or draw annotation strokes, first")
    notes += [(obj.name, "left out; convert it to a mesh first") for obj in selected if obj.type in UNREAD]
    shapes = [
        (source, source.name if layer is None else f"{source.name} {number}", lines)
        for source in sources
        for number, lines in enumerate(_shapes(source, kind, notes), 1)
    ]

    # Check all before making any.
    plots: list[tuple[House, float]] = []
    for source, name, lines in shapes:
        if kind == "house":
            house = _house(source, name, lines, notes, straighten=straighten)
            plots.append((replace(house, seed=len(plots) * 7919 + len(scene.objects)), lines[0][:, 2].min()))
        elif kind == "road":
            Road(name, curves.plan_of(lines[0]))
        else:
            with naming(repr(name)):
                sites.areas_from(name, lines, {})
    if kind == "house":
        made = [houses.new_house(scene, house, z) for house, z in plots]
    else:
        made = [curves.new_line(scene, kind, name, lines, scene.huizhou.road_width) for _, name, lines in shapes]
    for obj in objects:
        obj.hide_set(True)
        obj.hide_render = True
    if layer is not None:
        layer.annotation_hide = True
    return made, notes
