"""Inscriptions as meshes, set in the CJK font that Blender ships."""

from functools import lru_cache
from pathlib import Path

import bpy
import numpy as np

from ...geometry.shapes import Shape, make_shape
from ..common import records
from .curves import mesh_arrays

FONT = "Noto Sans CJK Regular.woff2"


@lru_cache(maxsize=32)
def letters(text: str, reads_down: bool) -> Shape | None:
    """See pailou.parts.Lettering. It leaves no data-block behind."""
    text = " ".join(records.object_name(text).split())
    fonts = set(bpy.data.fonts)
    curve = bpy.data.curves.new("", "FONT")
    holder = bpy.data.objects.new("", curve)
    try:
        path = Path(bpy.utils.system_resource("DATAFILES", path="fonts")) / FONT
        if path.is_file():
            curve.font = bpy.data.fonts.load(str(path))
        curve.body = "\n".join(text) if reads_down else text
        curve.align_x, curve.extrude, curve.resolution_u, curve.offset = "CENTER", 0.5, 2, 0.004
        curve.space_line = 0.5 if path.is_file() else 1.0  # that font's lines are very far apart
        mesh = holder.to_mesh()
        points, faces = mesh_arrays(mesh)[0], [polygon.vertices[:] for polygon in mesh.polygons]
    finally:
        bpy.data.batch_remove([holder, curve, *(set(bpy.data.fonts) - fonts)])
    if not faces:
        return None
    low, high = points.min(axis=0), points.max(axis=0)
    x, y, z = (points - (low + high) / 2).T
    height = high[1] - low[1]
    return make_shape(np.column_stack([x / height, -z, y / height]), faces)
