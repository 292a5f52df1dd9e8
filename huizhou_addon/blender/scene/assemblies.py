"""What a mesh's record builds, for comparing the two."""

import json

from bpy.types import Mesh

from ...exterior.placement import exterior_assembly
from ...geometry.assembly import Assembly
from ...house.assembly import build_house
from ...house.sketch import sketch_of
from ...pailou.assembly import build_archway
from ...pailou.graph import graph_from_json
from ..common import records


def assembly_of(mesh: Mesh) -> Assembly:
    if records.version_of(mesh, "huizhou_pailou"):
        return build_archway(graph_from_json(json.loads(mesh.huizhou_pailou.record)))
    house = records.read_house(mesh)
    if house.exterior is not None:
        return exterior_assembly(house)
    return build_house(house).assembly if house.is_finished else sketch_of(house)
