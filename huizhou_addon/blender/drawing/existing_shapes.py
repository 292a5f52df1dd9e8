"""Use existing meshes, curves and annotation strokes as houses, roads, water or boundary."""

from typing import Any

import numpy as np
import shapely
from bpy.types import Object, Scene

from ...arrays import Floats
from ...errors import InputError
from ...site.model import House, Road, fit_rectangle, naming
from ..common import compat, library, records
from ..scene import archways, curves, houses, sites

STROKE_TOLERANCE_M = 0.15


def _silhouettes(obj: Object, scene: Scene) -> list[list[Floats]]:
    """A mesh's faces as seen from above: for each island, its outline and holes."""
    points = curves.in_world(obj, curves.mesh_arrays(obj.data)[0], scene)
    if not np.isfinite(points).all():
        raise InputError(f"{obj.name!r}: a coordinate is NaN, infinite or off the Earth")
    triangles = np.empty((len(obj.data.loop_triangles), 3), np.int32)
    obj.data.loop_triangles.foreach_get("vertices", triangles.ravel())
    flat = shapely.polygons(points[triangles, :2])
    islands = shapely.get_parts(shapely.union_all(flat[shapely.area(flat) > 1e-9]))
    if not len(islands):
        raise InputError(f"{obj.name!r}: the outline has zero area")
    rings = [[shapely.get_coordinates(ring) for ring in shapely.get_rings(island.simplify(1e-4))] for island in islands]
    return [[np.column_stack([ring, np.full(len(ring), points[:, 2].min())]) for ring in island] for island in rings]


def _shapes(obj: Object, kind: str, scene: Scene) -> list[list[Floats]]:
    if obj.type == "MESH" and obj.data.polygons:
        if kind == "road":
            raise InputError(f"{obj.name!r}: a road needs a centre line, and this mesh has faces")
        return _silhouettes(obj, scene)
    lines = curves.world_lines(obj, scene)
    return [lines] if kind in ("water", "boundary") else [[line] for line in lines]


def _annotation_layer(scene: Scene) -> Any:
    annotation = compat.annotation_of(scene)
    layers = [] if annotation is None else [layer for layer in annotation.layers if not layer.annotation_hide]
    return next((layer for layer in reversed(layers) if layer.active_frame and layer.active_frame.strokes), None)


def _strokes(layer: Any, scene: Scene) -> list[tuple[str, list[Floats]]]:
    found = []
    for number, stroke in enumerate(layer.active_frame.strokes, 1):
        if len(stroke.points) > 2:  # not a stray dot
            line = shapely.LineString(np.array([point.co for point in stroke.points]) / library.units_per_metre(scene))
            found.append(
                (f"{layer.info} {number}", [shapely.get_coordinates(line.simplify(STROKE_TOLERANCE_M), include_z=True)])
            )
    return found


def closed_outline(line: Floats) -> Floats:
    """A hand overshoots where it began. The outline is the largest loop that it made."""
    ring = shapely.LineString(np.vstack([line, line[:1]]))
    loops = shapely.get_parts(shapely.polygonize(shapely.get_parts(shapely.union_all([ring]))))
    if not len(loops):
        raise InputError("the outline has zero area")
    return np.asarray(shapely.get_coordinates(loops[shapely.area(loops).argmax()].exterior, include_z=True)[:-1])


def adopt(scene: Scene, selected: list[Object], kind: str) -> list[Object]:
    """With nothing usable selected, takes the annotation strokes. The originals are hidden, not deleted."""
    sources = [
        obj
        for obj in selected
        if obj.type in ("MESH", "CURVE")
        and not records.is_house(obj)
        and not archways.is_archway(obj)
        and not curves.kind_of(obj)
    ]
    layer = None if sources else _annotation_layer(scene)
    shapes = (
        [(obj.name, lines) for obj in sources for lines in _shapes(obj, kind, scene)]
        if layer is None
        else _strokes(layer, scene)
    )
    if not shapes:
        raise InputError("select meshes or curves, or draw annotation strokes, first")

    # Check all before making any.
    outlines: list[tuple[House, float]] = []
    for name, lines in shapes:
        with naming(repr(name)):
            if kind != "road":
                lines[:] = [
                    closed_outline(line) if layer else line[:-1] if (line[0] == line[-1]).all() else line
                    for line in lines
                ]
            if kind == "house":
                rectangle = fit_rectangle(curves.plan_of(lines[0]))
            elif kind != "road":
                sites.areas_from(name, lines, {})
        if kind == "house":
            outlines.append(
                (House(name, *rectangle, seed=len(outlines) * 7919 + len(scene.objects)), lines[0][:, 2].min())
            )
        elif kind == "road":
            Road(name, curves.plan_of(lines[0]))
    if kind == "house":
        made = [houses.new_house(scene, house, z) for house, z in outlines]
    else:
        made = [curves.new_line(scene, kind, name, lines, scene.huizhou.road_width) for name, lines in shapes]
    for obj in sources:
        obj.hide_set(True)
        obj.hide_render = True
    if layer is not None:
        layer.annotation_hide = True
    return made
