"""Read from a scene what a view is chosen by."""

from dataclasses import replace

import bpy
import numpy as np
from bpy.types import Mesh, Object, Scene

from ...arrays import Floats
from ...geometry.transformations import transformed
from ...site.model import Site
from ...site.plan import Ground
from ...town.setting.reaches import Reach, reaches_of
from ...town.views.prospect import Prospect
from ..common import attributes, library
from ..meshes.arrays import column, per_point
from ..meshes.kit import PART_NUMBERS, ensure_kit
from ..scene.lands import landscape_of, scenery_of
from ..scene.sites import keyed_objects, level_of, setting_objects, with_guests
from ..scene.terrain import Terrain
from .cameras import aspect_of

KIT_MARGIN_M = 0.4  # for the parts that stand on a building's highest points
LEAST_PLANT_M = (0.5, 1.2)  # the radius and the height of a part that hides anything
CROWN_SHARE = 0.85  # of a part's box, that is thick with leaves
LEAST_WALL_M = 0.9
WALL_STEP_M = 0.35
STREAM_POINTS = 8  # to a stretch that counts as level
STREAM_REACH_M = 200.0


def _top(obj: Object) -> float:
    return float(transformed(np.array(obj.bound_box), np.array(obj.matrix_world))[:, 2].max())


def _part_sizes() -> Floats:
    """By a part's number: its half widths, and its height."""
    sizes = np.zeros((len(PART_NUMBERS) + 1, 3))
    for obj in ensure_kit().objects:
        if library.tag_of(obj) in PART_NUMBERS:
            points = per_point(obj.data, "position")
            sizes[PART_NUMBERS[library.tag_of(obj)]] = (*np.ptp(points[:, :2], axis=0) / 2, points[:, 2].max())
    return sizes


def _plants(mesh: Mesh, points: Floats, sizes: Floats, unit: float) -> Floats:
    """Any kit part that is large enough counts as one."""
    parts = per_point(mesh, attributes.PART, "INT")
    sizes = sizes.take(parts, axis=0, mode="clip") * np.abs(per_point(mesh, attributes.SCALE)) / unit
    radii = CROWN_SHARE * np.sqrt(sizes[:, 0] * sizes[:, 1])
    is_large = (radii > LEAST_PLANT_M[0]) & (sizes[:, 2] > LEAST_PLANT_M[1])
    return np.asarray(np.column_stack([points[:, :2], radii, points[:, 2] + sizes[:, 2]])[is_large])


def _wall_tops(mesh: Mesh, points: Floats) -> Floats:
    """Points along the edges that join the tops of tall, upright edges."""
    edges = column(mesh.edges, "vertices", np.int32, 2)
    spans = points[edges[:, 1]] - points[edges[:, 0]]
    lengths = np.hypot(spans[:, 0], spans[:, 1])
    is_upright, is_top = np.abs(spans[:, 2]) > LEAST_WALL_M + lengths, np.zeros(len(points), bool)
    is_top[np.where(spans[:, 2] > 0, edges[:, 1], edges[:, 0])[is_upright]] = True
    tops = np.flatnonzero(is_top[edges].all(axis=1) & ~is_upright)
    counts = (lengths[tops] / WALL_STEP_M).astype(int) + 1
    shares = (np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts) + 0.5) / np.repeat(counts, counts)
    tops = np.repeat(tops, counts)
    return np.asarray(points[edges[tops, 0]] + spans[tops] * shares[:, None])


def _waters(scene: Scene, site: Site, terrain: Terrain) -> list[Reach]:
    """What is drawn, and the landscape's own lake; or failing those, its brook."""
    has_landscape = landscape_of(scene) is not None
    if terrain or not has_landscape:
        return reaches_of(Ground(site).water, terrain.village_heights, is_dug=has_landscape)
    land = scenery_of(with_guests(scene, site)).land
    found = list(land.reaches)
    # A brook between grass banks is no waterfront beside one that the user drew.
    for stream, levels in () if found else land.streams:
        for first in range(0, len(levels) - 1, STREAM_POINTS):
            run = slice(first, first + STREAM_POINTS + 1)
            if land.beyond(stream.line[run]).min() < STREAM_REACH_M:
                found.append((replace(stream, line=stream.line[run], widths=stream.widths[run]).shape, levels[first]))
    return [(shape, level) for shape, level in found if not shape.is_empty]


def read_prospect(scene: Scene, site: Site) -> Prospect:
    """`site` is the scene's reading."""
    unit, terrain, objects = library.units_per_metre(scene), Terrain(scene), keyed_objects(scene)
    keys = [house.id for house in site.houses] + [archway.id for archway in site.archways]
    graph = bpy.context.evaluated_depsgraph_get()
    feet = np.array([level_of(objects[key]) for key in keys]) / unit
    tops = np.maximum(np.array([_top(objects[key].evaluated_get(graph)) for key in keys]) / unit, feet) + KIT_MARGIN_M
    trees, walls = [np.zeros((0, 4))], [np.zeros((0, 3))]
    shown = [obj for obj in setting_objects(scene) if obj.type == "MESH" and not obj.hide_render]
    sizes = _part_sizes() if shown else np.zeros((0, 3))
    for obj in shown:
        points = transformed(per_point(obj.data, "position"), np.array(obj.matrix_world)) / unit
        trees.append(_plants(obj.data, points, sizes, unit))
        walls.append(_wall_tops(obj.data, points))
    selected = {obj for layer in scene.view_layers[:1] for obj in layer.objects.selected}
    return Prospect(
        site,
        feet,
        tops,
        aspect_of(scene.render),
        np.concatenate(trees),
        np.concatenate(walls),
        _waters(scene, site, terrain),
        terrain.heights,
        terrain.canopy,
        frozenset(key for key in keys if objects[key] in selected),
    )
