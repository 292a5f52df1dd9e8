"""What becomes of a scene's landscape when another site comes into the scene."""

from dataclasses import replace

import numpy as np

from ....errors import InputError
from ....geometry.height_grid import HeightGrid
from ....site.extents import extent_of
from ....site.frame import Frame
from ....site.landscapes import Landscape
from ....site.model import Site
from ..report import Report
from .heights import GroundOptions, Raster
from .links import crs_of
from .placing import on_ground


def merged(first: Landscape | None, second: Landscape | None) -> Landscape | None:
    """The first, with the second's real ground if it has none."""
    return replace(first, survey=first.survey or second.survey) if first and second else first or second


def _as_raster(grid: HeightGrid, site: Site) -> Raster:
    first, steps = (
        np.array(site.frame.to_file(grid.x, grid.y)),
        np.diag(grid.cell / np.array(site.frame.metres_per_unit)),
    )
    rows, columns = grid.heights.shape
    return Raster((rows, columns), first, steps, lambda ys, xs: grid.heights[np.ix_(ys, xs)], crs_of(site), 1.0)


def left_to(site: Site, before: Site) -> Landscape | None:
    """The landscape of a site whose place this one takes. Its basin was shaped to another village.

    Real ground keeps its place on the map, and is lost if the new site lies off it. A sketch, which has no such
    place, stands on it where it is.
    """
    if before.landscape is None:
        return None
    landscape, is_sketch = replace(before.landscape, basin=None), site.frame == Frame()
    is_alike = (site.frame, crs_of(site)) == (before.frame, crs_of(before))
    if landscape.survey is None or is_alike or is_sketch or extent_of(site) is None:
        return landscape
    try:
        with np.errstate(all="ignore"):
            ground = _as_raster(landscape.survey, before)
            return on_ground(replace(site, landscape=landscape), ground, GroundOptions(), Report()).landscape
    except InputError:
        return replace(landscape, survey=None)
