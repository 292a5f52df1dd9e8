"""A scene's ground, for export: the user's terrain as it is graded, or else the landscape."""

import numpy as np
from bpy.types import Object, Scene

from ...buildings import setting_building
from ...errors import InputError
from ...geometry.assembly import Assembly, Detail
from ...geometry.transformations import transformed
from ...io.exporters.model import Item, item_of
from ...landscape.assemblies import assembly_of, land_parts
from ...landscape.skins import Skin
from ..common import library
from ..meshes.arrays import column
from ..scene import lands, sites
from ..scene.terrain import Terrain


def _graded(obj: Object, unit: float) -> Assembly:
    mesh = obj.data
    points = transformed(column(mesh.vertices, "co", np.float32, 3), np.array(obj.matrix_world)) / unit
    sizes, corners = column(mesh.polygons, "loop_total", np.int32), column(mesh.loops, "vertex_index", np.int32)
    skin = Skin(points, np.zeros((len(points), 4)), sizes, corners, column(mesh.polygons, "use_smooth", bool))
    return assembly_of(skin, "ground", is_bare=True)


def ground_items(scene: Scene, detail: Detail) -> list[Item]:
    if terrain := Terrain(scene):
        parts = [(obj.name, _graded(obj, library.units_per_metre(scene))) for obj in terrain.objects]
    elif lands.landscape_of(scene) is not None:
        parts = land_parts(lands.scenery_of(sites.with_guests(scene, sites.read_scene(scene).site)))
    else:
        raise InputError("there is no ground to export; press Add Landscape first")
    return [item_of(setting_building(*part), detail) for part in parts]
