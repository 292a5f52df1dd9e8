"""Mist, and lit lanterns."""

from typing import Any

import bpy
import numpy as np

from ..geometry.shapes import BOX
from . import library
from .materials.catalogue import material, mist_material
from .materials.fabric import GLOW
from .meshes import write_faces

MIST_M = (5000.0, 46.0)  # its breadth and its height


def light_lanterns(strength: float) -> None:
    """Unlit, they are not sampled as lamps, and so cost nothing by day."""
    silk = material("lantern")
    for node in silk.node_tree.nodes:
        if node.get(library.TAG) == GLOW:
            node.inputs["Strength"].default_value = strength
    silk.cycles.emission_sampling = "FRONT" if strength else "NONE"


def fill_with_mist(obj: Any, centre: tuple[float, float, float], unit: float) -> None:
    breadth, height = MIST_M
    write_faces(
        obj.data,
        (BOX.vertices + np.array([0, 0, 0.4])) * (breadth, breadth, height) * unit,
        BOX.face_sizes,
        BOX.corners,
    )
    obj.data.materials.clear()
    obj.data.materials.append(mist_material(unit))
    obj.location, obj.display_type, obj.hide_select = centre, "BOUNDS", True


def clear_mist(obj: Any) -> None:
    if obj is not None:
        bpy.data.batch_remove([obj, obj.data])
