"""Show the samplers the user's own terrain, so that they keep houses off its steep ground."""

import math
from dataclasses import replace

import numpy as np
from bpy.types import Scene
from mathutils import Vector

from ...geometry.height_grid import HeightGrid
from ...geometry.surfaces import gaps_filled
from ...site.extents import extent_of
from ...site.landscapes import Landscape
from ...site.model import Site
from ..common import library
from .guides import ungraded
from .terrain import SKY_M, Terrain

MARGIN_M = 80.0
CELL_M = 4.0
MOST_CELLS = 128  # a side, since each is a ray
DOWN = Vector((0, 0, -1))


def on_terrain(scene: Scene, site: Site, *, along_roads: bool = False) -> Site:
    """With the terrain's heights as its survey. It is for the samplers, and is not to be stored."""
    terrain, unit = Terrain(scene), library.units_per_metre(scene)
    extent = extent_of(replace(site, houses=()) if along_roads else site)
    if not terrain or extent is None:
        return site
    low, size = extent[0] - MARGIN_M, extent[1] - extent[0] + 2 * MARGIN_M
    cell = max(CELL_M, float(size.max()) / MOST_CELLS)
    xs, ys = (start + cell * np.arange(math.ceil(length / cell) + 1) for start, length in zip(low, size, strict=True))
    with ungraded(scene):
        terrain = Terrain(scene)
        hits = [[terrain.hit(Vector((x, y, SKY_M)) * unit, DOWN) for x in xs] for y in ys]
    heights = np.array([[math.nan if hit is None else hit.z / unit for hit in row] for row in hits])
    if np.isnan(heights).all():
        return site
    # The mesh's edge is no cliff.
    survey = HeightGrid(xs[0], ys[0], cell, gaps_filled(heights) if np.nanstd(heights) else np.zeros_like(heights))
    return replace(site, landscape=replace(site.landscape or Landscape(), survey=survey))
