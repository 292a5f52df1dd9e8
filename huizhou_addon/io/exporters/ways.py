"""Plain roads and ponds, for a site that has no setting of its own."""

import math
from collections.abc import Iterator

import numpy as np
import shapely

from ...buildings import Building
from ...geometry.assembly import Role
from ...geometry.builder import Builder
from ...geometry.polygons import convex_faces
from ...site.model import Area, Site
from ...site.palettes import palette_of
from ...site.rings import Ring

DEPTH_M = 0.3
ROAD_M, ROAD_LAYER_M, ROAD_LAYERS = 0.03, 0.002, 24  # where two roads meet, one lies a layer above the other
WATER_M = 0.015
KERB_M = (0.4, 0.22)  # wide and high
LEAST_RUN_M = 1e-3


def _add_strip(out: Builder, line: Ring, width: float, top: float) -> None:
    """Mitred slabs along a line, which is closed if it ends where it began."""
    points = np.array(line)
    runs = np.diff(points, axis=0)
    is_long = np.hypot(*runs.T) > LEAST_RUN_M
    starts, runs, half = points[:-1][is_long], runs[is_long], width / 2
    lengths, headings = np.hypot(*runs.T), np.arctan2(runs[:, 1], runs[:, 0])
    turns = (headings - np.roll(headings, 1) + math.pi) % math.tau - math.pi
    turns[:1] *= line[0] == line[-1]
    most = 0.49 * np.minimum(lengths, np.roll(lengths, 1))
    mitres = np.clip(half * np.tan(turns / 2), -most, most)
    out.piece("slabs", (float(lengths.sum()), width, DEPTH_M))
    for (x, y), heading, length, first, last in zip(
        starts, headings, lengths, mitres, np.roll(mitres, -1), strict=True
    ):
        outline = [(-half, first), (half, -first), (half, length + last), (-half, length - last)]
        with out.at(x, y, top - DEPTH_M, heading - math.pi / 2):
            out.prism(Role.PAVING, [(across, along, 0.0) for across, along in outline], (0.0, 0.0, DEPTH_M))


def _add_surface(out: Builder, pond: Area) -> None:
    whole = shapely.Polygon(pond.outline, pond.holes)
    west, south, east, north = whole.bounds
    out.piece("surface", (east - west, north - south, 0.0))
    out.faces(Role.WATER, [[(x, y, WATER_M) for x, y in face.tolist()] for face in convex_faces(np.array([whole]))])


def ways_of(site: Site) -> Iterator[Building]:
    for number, road in enumerate(sorted(site.roads, key=lambda road: road.width)):
        out = Builder()
        out.component("road")
        _add_strip(out, road.points, road.width, ROAD_M + ROAD_LAYER_M * (number % ROAD_LAYERS))
        yield Building(road.id, "setting", out.finish(), {"width": road.width}, palette=palette_of(site))
    for pond in site.water:
        out = Builder()
        out.component("water")
        _add_surface(out, pond)
        out.component("kerb")
        for ring in (pond.outline, *pond.holes):
            _add_strip(out, (*ring, ring[0]), *KERB_M)
        yield Building(pond.id, "setting", out.finish(), {}, palette=palette_of(site))
