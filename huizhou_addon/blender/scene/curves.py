"""Roads, water, boundaries and land uses: real curve objects, with a kind."""

import json
import math
from collections.abc import Mapping, Sequence
from typing import Any

import bpy
import numpy as np
import shapely
from bpy.types import Curve, Material, Mesh, Object, Scene, Spline
from mathutils import Matrix

from ...arrays import Floats
from ...errors import InputError
from ...site.model import LAND_USES, Key, naming
from ...site.rings import Ring, check_points
from ..common import compat, library, records
from ..nodes import road
from ..nodes.water import water_group

COLLECTIONS = {"road": "Roads", "water": "Water", "boundary": "Boundary", **dict.fromkeys(LAND_USES, "Land Use")}
LAND_COLOURS = {"field": (0.85, 0.62, 0.08, 1.0), "forest": (0.02, 0.26, 0.08, 1.0), "garden": (0.36, 0.75, 0.12, 1.0)}
CORD_RADIUS_M = 0.25
ROAD_HEIGHT_M = 0.03
ROAD_LAYER_M = 0.002  # where two roads meet, one lies this much above the other
ROAD_LAYERS = 24
MOST_EVALUATED = 1000

_evaluated: dict[tuple[object, ...], list[Floats]] = {}


def kind_of(obj: Object) -> str:
    return str(obj.data.huizhou_line.kind) if obj is not None and obj.type == "CURVE" else ""


def attach(obj: Object, scene: Scene) -> None:
    """Give a road or pond its modifier, or give it back."""
    kind = kind_of(obj)
    if kind not in ("road", "water") or library.is_linked(obj):
        return
    is_new = library.our_modifier(obj) is None
    modifier = library.ensure_modifier(obj, road.road_group() if kind == "road" else water_group())
    compat.set_input(modifier, road.UNIT, library.units_per_metre(scene))
    if kind == "road" and is_new:
        compat.set_input(modifier, road.WIDTH, obj.data.huizhou_line.width)
        layer = sum(kind_of(other) == "road" for other in library.scene_collection(scene, COLLECTIONS[kind]).objects)
        compat.set_input(modifier, road.HEIGHT, ROAD_HEIGHT_M + ROAD_LAYER_M * (layer % ROAD_LAYERS))


def road_width(obj: Object) -> float:
    """The modifier's input, or its last known value if the modifier is gone."""
    modifier = library.our_modifier(obj)
    return round(compat.get_input(modifier, road.WIDTH) if modifier else obj.data.huizhou_line.width, 5)


def widening(obj: Object, world: Matrix | None = None) -> float:
    """How much wider than its modifier says a road shows, on average, for the scale of its object."""
    plan = np.array(obj.matrix_world if world is None else world)[:2, :2]
    area, (x, y) = abs(np.linalg.det(plan)), np.linalg.svd(plan, compute_uv=False)
    if math.isclose(x, y, rel_tol=1e-4):
        return float(x)
    steps = np.concatenate([np.zeros((0, 2)), *(np.diff(line[:, :2], axis=0) for line in _curve_lines(obj.data))])
    own, shown = (np.linalg.norm(each, axis=1).sum() for each in (steps, steps @ plan.T))
    return float(area * own / shown) if shown else 1.0


def _land_material(kind: str) -> Material:
    material = bpy.data.materials.new(f"Huizhou {kind.title()} Outline")
    material.diffuse_color = LAND_COLOURS[kind]
    return material


def _show_as_cord(obj: Object, kind: str, unit: float) -> None:
    """A bare curve is black in the viewport, whatever its colour."""
    obj.color, obj.data.bevel_depth, obj.data.bevel_resolution = LAND_COLOURS[kind], CORD_RADIUS_M * unit, 0
    obj.data.materials.append(library.ensure(bpy.data.materials, f"outline {kind}", lambda: _land_material(kind)))


def new_line(
    scene: Scene,
    kind: str,
    key: Key,
    lines: Sequence[Floats],
    width: float = 0.0,
    extra: Mapping[str, Any] | None = None,
) -> Object:
    """`lines` are rows of x, y and z in metres: a road's centre line, or an outline and its holes."""
    name, unit = records.object_name(key), library.units_per_metre(scene)
    curve = bpy.data.curves.new(name, "CURVE")
    curve.dimensions = "3D"
    origin = np.append(lines[0][:, :2].mean(axis=0), lines[0][:, 2].min())
    for line in lines:
        spline = curve.splines.new("POLY")
        spline.points.add(len(line) - 1)
        spline.points.foreach_set("co", np.column_stack([(line - origin) * unit, np.ones(len(line))]).ravel())
        spline.use_cyclic_u = kind != "road"
    stored = curve.huizhou_line
    stored.kind, stored.width, stored.format_version = kind, width, records.FORMAT_VERSION
    stored.record = json.dumps({"id": key, "extra": extra or {}})
    obj = bpy.data.objects.new(name, curve)
    obj.location = origin * unit
    attach(obj, scene)
    if kind not in ("road", "water"):  # merely setting it has every house evaluated again
        obj.hide_render = obj.show_in_front = True
    if kind in LAND_USES:
        _show_as_cord(obj, kind, unit)
    library.scene_collection(scene, COLLECTIONS[kind]).objects.link(obj)
    return obj


def _merged(points: Floats, edges: Floats) -> list[Floats]:
    check_points(tuple(map(tuple, points[:, :2].tolist())))
    merged = shapely.line_merge(shapely.multilinestrings(points[edges])) if len(edges) else None
    return [shapely.get_coordinates(line, include_z=True) for line in shapely.get_parts(merged)]


def mesh_arrays(mesh: Mesh) -> tuple[Floats, Floats]:
    points, edges = np.empty((len(mesh.vertices), 3), np.float32), np.empty((len(mesh.edges), 2), np.int32)
    mesh.vertices.foreach_get("co", points.ravel())
    mesh.edges.foreach_get("vertices", edges.ravel())
    return points.astype(float), edges


def _curve_lines(curve: Curve) -> list[Floats]:
    if all(spline.type == "POLY" for spline in curve.splines):
        lines = [np.array([point.co[:3] for point in spline.points]).reshape(-1, 3) for spline in curve.splines]
        return [
            np.vstack([line, line[:1]]) if spline.use_cyclic_u else line
            for line, spline in zip(lines, curve.splines, strict=True)
        ]
    state = (curve.resolution_u, *map(_state_of, curve.splines))
    if state not in _evaluated:
        if len(_evaluated) > MOST_EVALUATED:
            _evaluated.clear()
        _evaluated[state] = _evaluated_lines(curve)
    return [line.copy() for line in _evaluated[state]]


def _state_of(spline: Spline) -> tuple[object, ...]:
    settings = (spline.type, spline.resolution_u, spline.order_u, spline.use_cyclic_u, spline.use_endpoint_u)
    handles = (
        (p.co[:], p.handle_left[:], p.handle_right[:], p.handle_left_type, p.handle_right_type)
        for p in spline.bezier_points
    )
    return *settings, spline.use_bezier_u, *(point.co[:] for point in spline.points), *handles


def _evaluated_lines(curve: Curve) -> list[Floats]:
    """Blender evaluates Bézier and NURBS splines for us, on a bare copy. Deleting that has every house evaluated."""
    bare = curve.copy()
    bare.dimensions, bare.bevel_depth, bare.extrude, bare.bevel_object = "3D", 0.0, 0.0, None
    holder = bpy.data.objects.new("", bare)
    try:
        return _merged(*mesh_arrays(holder.to_mesh()))
    finally:
        bpy.data.batch_remove([holder, bare])


def plan_of(line: Floats) -> Ring:
    """Without its heights."""
    return tuple(map(tuple, line[:, :2].tolist()))


def in_world(obj: Object, points: Floats, scene: Scene, world: Matrix | None = None) -> Floats:
    matrix = np.array(obj.matrix_world if world is None else world)
    return np.asarray((points @ matrix[:3, :3].T + matrix[:3, 3]) / library.units_per_metre(scene))


def world_lines(obj: Object, scene: Scene, world: Matrix | None = None) -> list[Floats]:
    """A curve's splines or a mesh's chains of edges, in metres. A closed one repeats its first point."""
    with naming(repr(obj.name)):
        lines = _curve_lines(obj.data) if obj.type == "CURVE" else _merged(*mesh_arrays(obj.data))
        if not lines:
            raise InputError("it has no lines")
    return [in_world(obj, line, scene, world) for line in lines]
