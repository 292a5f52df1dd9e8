"""What Blender lends to an export that does not otherwise need it."""

from dataclasses import replace

import bpy

from ...buildings import Building
from ...pailou.assembly import build_archway
from ...pailou.placement import archway_graph
from ...site.model import Archway
from ..scene.inscriptions import letters


def lend_usd() -> None:
    """Blender as a Python module keeps its USD library out of reach until it is asked."""
    if not bpy.app.binary_path and hasattr(bpy.utils, "expose_bundled_modules"):
        bpy.utils.expose_bundled_modules()


def lettered(building: Building, archway: Archway) -> Building:
    return replace(building, assembly=build_archway(archway_graph(archway), letters))
