"""Set Up Render: add what a picture lacks, and leave alone whatever the user has."""

import bpy
import numpy as np
from bpy.types import Object, Scene

from ...arrays import Floats
from ...geometry.transformations import transformed
from ...town.presets import LIGHTS
from ..common import compat, library
from ..materials.catalogue import tune_for_cycles
from ..scene.ground import lay_ground
from ..scene.sites import archway_objects, level_of, read_scene
from ..scene.terrain import Terrain
from .cameras import add_camera
from .cycles_settings import choose_settings
from .lights import add_light

KIT_MARGIN_M = 0.5


def _bounds(obj: Object, unit: float) -> Floats:
    """The corners of a building's box in the world, with room for the kit parts that stand on its points."""
    corners = np.array(obj.bound_box)
    corners = corners + np.sign(corners - corners.mean(axis=0)) * KIT_MARGIN_M * unit
    corners = transformed(corners, np.array(obj.matrix_world))
    corners[:, 2] = corners[:, 2].clip(level_of(obj.original))
    return corners


def set_up_render(scene: Scene) -> list[str]:
    """Returns what of the user's was kept in place of ours."""
    reading = read_scene(scene)
    buildings = [*reading.objects, *archway_objects(scene)]
    if not buildings:
        reading.site.require_houses()
    unit, graph = library.units_per_metre(scene), bpy.context.evaluated_depsgraph_get()
    points = np.concatenate([_bounds(obj.evaluated_get(graph), unit) for obj in buildings])
    floor = min(0.0, *(level_of(obj) for obj in buildings))
    # First, since a view that the site cannot give is refused.
    is_our_camera = add_camera(scene, reading.site, points, unit)
    kept = ["terrain"] if Terrain(scene) else []
    if not kept:
        lay_ground(scene, reading.site, floor)
    x, y = points[:, :2].mean(axis=0)
    kept += add_light(scene, (x, y, points[:, 2].max() + 20 * unit), floor)
    kept += [] if is_our_camera else ["camera"]
    if compat.has_cycles():
        choose_settings(scene, has_lanterns=bool(LIGHTS[scene.huizhou.light].lanterns))
        tune_for_cycles()
    return kept
