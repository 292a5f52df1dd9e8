"""Plain ground, for a scene with no landscape. In a file of the first release it keeps its hills."""

import math

import bpy
import numpy as np
import shapely
from bpy.types import Mesh, Scene
from mathutils import noise

from ...arrays import Floats, Ints, Shapes
from ...geometry.overlays import Shape, difference, intersection, union
from ...geometry.polygons import convex_faces
from ...site.model import Site
from ...site.plan import Ground
from ...town.land import BANK_M, plot_shapes
from ..common import attributes, library
from ..materials.catalogue import material
from ..meshes.arrays import set_attribute, write_faces
from .scenery_objects import GROUND, STAMP, UNEVEN, has_first_ground, our_object
from .sites import setting_objects

VILLAGE_CELLS, COUNTRY_CELLS = 90, 55  # across the village, and from its edge to the horizon
MARGIN_M = 20.0
HORIZON_M = 2600.0
FIELDS_M = 220.0  # of level land round the village
HILL_M = 470.0
HILL_SPACING_M = 750.0
TRODDEN_M = 11.0
CLOSE_M = 8.0  # gaps up to twice this between houses are trodden, not fields


def _stations(half: float) -> Floats:
    outer = half + np.geomspace(60, HORIZON_M + 60, COUNTRY_CELLS + 1)[1:] - 60
    return np.concatenate([-outer[::-1], np.linspace(-half, half, VILLAGE_CELLS + 1), outer])


def _grid(half_size: Floats, hole: Shape) -> tuple[Floats, Ints, Ints]:
    """Points, face sizes and corners. The cells that the hole touches are cut round it."""
    points = np.column_stack(
        [grid.ravel() for grid in np.meshgrid(*(_stations(half + MARGIN_M) for half in half_size))]
    )
    side = VILLAGE_CELLS + 2 * COUNTRY_CELLS + 1
    first = (np.arange(side - 1) + side * np.arange(side - 1)[:, None]).reshape(-1, 1)
    quads, cut = first + np.array([0, 1, side + 1, side]), list[Floats]()
    if not hole.is_empty:
        cells = shapely.box(*points[quads[:, 0]].T, *points[quads[:, 2]].T)
        shapely.prepare(hole)
        is_cut = shapely.intersects(hole, cells)
        quads, cut = quads[~is_cut], convex_faces(difference(cells[is_cut], hole))
    sizes = np.array([4] * len(quads) + [len(face) for face in cut])
    added = len(points) + np.arange(sizes[len(quads) :].sum())
    return np.concatenate([points, *cut]), sizes, np.concatenate([quads.ravel(), added])


def write_ground(
    mesh: Mesh, shapes: Shapes, hole: Shape, centre: Floats, half_size: Floats, unit: float, *, has_hills: bool
) -> None:
    """`shapes` are the houses, lanes and ponds, and `hole` the sunken water, in metres. The origin is at `centre`."""
    plan, sizes, corners = _grid(half_size, shapely.transform(hole, lambda points: points - centre))
    x, y = plan.T
    away = np.hypot(*np.maximum(np.abs([x, y]) - half_size[:, None], 0))
    rise = np.clip((away - FIELDS_M) / (0.55 * HORIZON_M), 0, 1)
    z = np.zeros(len(x))
    for point in np.flatnonzero(rise * has_hills):
        at = (x[point] / HILL_SPACING_M, y[point] / HILL_SPACING_M, 0.37)
        z[point] = HILL_M * rise[point] * math.tanh(max(0.6 + 0.65 * noise.fractal(at, 1.0, 2.0, 4), 0.05))
    write_faces(mesh, np.column_stack([x, y, z]) * unit, sizes, corners)

    near, trodden = np.flatnonzero(away < MARGIN_M), np.zeros(len(x))
    points = shapely.points(x[near] + centre[0], y[near] + centre[1])
    (found, _), distances = shapely.STRtree(shapes).query_nearest(
        points, TRODDEN_M, return_distance=True, all_matches=False
    )
    trodden[near[found]] = 1 - distances / TRODDEN_M
    set_attribute(mesh, attributes.TRODDEN, "FLOAT", "POINT", trodden)
    set_attribute(mesh, attributes.LOOK, "FLOAT_VECTOR", "POINT", np.tile((0, 0, 1 / unit), (len(x), 1)))
    if all(slot is None or library.tag_of(slot) for slot in mesh.materials):
        mesh.materials.clear()
        mesh.materials.append(material("ground"))


def lay_lawn(scene: Scene, site: Site, floor: float) -> None:
    unit, ground = library.units_per_metre(scene), Ground(site)
    built = np.array([*plot_shapes(site.houses), *ground.archway_passages], dtype=object)
    shapes = np.array([*built, *shapely.get_parts(intersection(ground.water, _reach_of(built)))], dtype=object)
    shapes = np.append(shapes, shapely.buffer(union(shapely.buffer(shapes, CLOSE_M)), -CLOSE_M))
    low, high = shapely.total_bounds(built).reshape(2, 2)
    hole = ground.water.buffer(BANK_M / 2) if setting_objects(scene) else shapely.Polygon()
    has_hills, (obj, _) = has_first_ground(scene), our_object(scene, GROUND, bpy.data.meshes.new)
    write_ground(obj.data, shapes, hole, (low + high) / 2, (high - low) / 2, unit, has_hills=has_hills)
    obj.location, obj.scale, obj.hide_select = (*((low + high) / 2 * unit), floor), (1, 1, 1), True
    if not has_hills:
        obj[STAMP], obj[UNEVEN] = "", False


def _reach_of(shapes: Shapes) -> Shape:
    return shapely.GeometryCollection(list(shapes)).convex_hull.buffer(CLOSE_M)
