"""Give a site its real ground, and say how the two were lined up."""

import math
from dataclasses import replace

import numpy as np
import shapely

from ....arrays import Floats
from ....errors import InputError
from ....geometry.overlays import intersection
from ....site.extents import extent_of
from ....site.landscapes import Landscape
from ....site.model import Site
from ..options import UNITS_M
from ..report import Report
from .gridding import HEIGHTS_M, NoHeightsError, grid_of
from .heights import HEIGHT_UNITS_M, GroundOptions, Heights, Raster
from .links import Link, by_coordinates, by_place, members_for, missed

AROUND_M = np.array([(-1.0, -1.0), (1.0, 1.0)])
COVERED = 0.9  # of the site


def _height_unit(heights: Heights, link: Link, options: GroundOptions, report: Report) -> float:
    """Unless something says otherwise, that of the coordinates. A drawing in millimetres often keeps metres."""
    if stated := HEIGHT_UNITS_M.get(options.height_units or "") or heights.height_unit:
        return stated
    is_small = link.unit <= UNITS_M["cm"]
    is_metres = is_small and (isinstance(heights, Raster) or np.nanmax(np.abs(heights.points[:, 2])) < HEIGHTS_M[1])
    unit = 1.0 if is_metres else link.unit
    if link.unit != 1:
        report.note(f"a unit of its heights was taken as {unit:.4g} m; give the units if that is wrong")
    return unit


def _lined_up(site: Site, given: Heights, options: GroundOptions, report: Report) -> tuple[Site, Floats, Heights, Link]:
    """A site with nothing in it yet moves to the ground."""
    extent = extent_of(site)
    if extent is not None and options.at is None:
        return site, extent + AROUND_M, *by_coordinates(site, extent + AROUND_M, given, options)
    if extent is not None:
        heights, link, _ = by_place(extent.mean(axis=0), given, options)
        x, y = link.to_ground(extent.mean(axis=0)[None])[0]
        report.note(f"the ground was moved, so that its {x:.10g}, {y:.10g} lies under the middle of the site")
        return site, extent + AROUND_M, heights, link
    heights, link, frame = by_place(np.zeros(2), given, options)
    middle = np.array(frame.to_local(*link.to_ground(np.zeros((1, 2)))[0] * (1.0 if heights.crs else link.unit)))
    extra = {name: value for name, value in site.extra.items() if name != "crs"} | members_for(heights.crs)
    report.note("there is no plan yet, so the site takes the ground's place on the map")
    return replace(site, frame=frame, extra=extra), middle + AROUND_M, heights, by_place(middle, given, options)[1]


def on_ground(given_site: Site, given: Heights, options: GroundOptions, report: Report) -> Site:
    site, extent, heights, link = _lined_up(given_site, given, options, report)
    for note in link.notes:
        report.note(note)
    try:
        grid, known = grid_of(heights, link, extent, _height_unit(heights, link, options, report), report)
    except NoHeightsError:
        grid, known = None, shapely.Polygon()
    built = shapely.box(*extent.ravel())
    share = intersection(built, known).area / built.area if site is given_site else 1.0
    if grid is None or not share:
        raise InputError(f"it has no heights at the site; {missed(site, extent, heights)}")
    if share < COVERED:
        report.note(f"it covers {math.floor(100 * share)}% of the site; the ground under the rest is a guess")
    return replace(site, landscape=replace(site.landscape or Landscape(), basin=None, survey=grid))


def summary_of(site: Site) -> str:
    grid = (site.landscape or Landscape()).survey
    if grid is None:
        return ""
    (west, south, east, north), heights = grid.bounds, grid.heights
    return (
        f"Terrain: {east - west:.0f} × {north - south:.0f} m in cells of {grid.cell:.3g} m, "
        f"from {heights.min():.1f} to {heights.max():.1f} m high."
    )
