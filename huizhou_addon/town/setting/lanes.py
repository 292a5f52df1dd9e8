"""Flagstone lanes (石板路), slab by slab, and the channels (水圳) that run along them."""

import math
from itertools import pairwise

import numpy as np
import shapely

from ...arrays import Floats, Shapes
from ...geometry.assembly import Assembly, Role
from ...geometry.builder import Builder
from ...geometry.overlays import Shape, difference, intersection, union
from ...geometry.polygons import cells_of, convex_faces, outlines
from ...site.model import Road
from ..land import BANK_M, axes_along, segments_of
from ..productions import LANE
from .surroundings import CELL_M, LANE_M, Surroundings, builder, drape

SLAB_M = (1.05, 0.5)  # across the lane, and along it
JOINT_M = 0.016
UNEVEN_M = 0.004
BED_M = 0.03  # under the slabs' tops
CHANNELLED_M = 2.3  # the narrowest road with a channel
CHANNEL_M = (0.14, 0.54)  # its sides, from the road's edge
CHANNEL_WATER_M = 0.012
DOOR_COVER_M = 1.0
WALKABLE = 0.12  # the steepest slope without steps
STEP_FOOT_M = 0.3
ON_EDGE_M = 1e-6
BED_CELL_M = {True: CELL_M, False: CELL_M / 8}  # of the bed, on level ground and on terrain


def _slabs(start: Floats, end: Floats, width: float, rng: np.random.Generator) -> Shapes:
    """Crosswise courses that run on a little past both ends, with broken joints."""
    length, across = math.dist(start, end), max(1, round(width / SLAB_M[0]))
    courses = math.ceil((length + width) / SLAB_M[1]) + 1
    along = (np.arange(courses + 1) + rng.uniform(-0.22, 0.22, courses + 1)) * SLAB_M[1] - width / 2
    joints = (np.arange(across + 1) + rng.uniform(-0.3, 0.3, (courses, across + 1))) / across - 0.5
    joints[:, 0], joints[:, -1] = -0.5, 0.5
    u = np.repeat(np.column_stack([along[:-1] + JOINT_M / 2, along[1:] - JOINT_M / 2]), across, axis=0)
    v = np.column_stack([joints[:, :-1].ravel() * width + JOINT_M, joints[:, 1:].ravel() * width - JOINT_M / 2])
    corners = np.stack([u[:, [0, 1, 1, 0]], v[:, [0, 0, 1, 1]]], axis=2) @ axes_along(start, end) + start
    slabs: Shapes = shapely.polygons(corners)
    return slabs


def _laid(road: Road, region: Shape, rng: np.random.Generator) -> list[Floats]:
    """At a bend the next stretch takes what the last has left, so every slab is whole or cleanly cut."""
    faces, stretches = [], [pair for pair in pairwise(np.array(road.points)) if math.dist(*pair) > JOINT_M]
    for start, end in stretches:
        back = (start - end) / math.dist(start, end) * road.width / 2
        strip = shapely.LineString([start + back, end]).buffer(road.width / 2 + JOINT_M / 4, cap_style="flat")
        slabs = _slabs(start, end, road.width, rng)
        if not region.intersects(strip):
            continue
        own, region = intersection(region, strip).buffer(-JOINT_M / 4, join_style="mitre"), difference(region, strip)
        shapely.prepare(own)
        is_whole = shapely.covers(own, slabs)
        cut = slabs[~is_whole & shapely.intersects(own, slabs)]
        faces += outlines(np.concatenate([slabs[is_whole], intersection(cut, own)]))
    return faces


def _channel(around: Surroundings, index: int) -> Shape:
    """Along one side, and slabbed over at doors, junctions and bridges."""
    road, ground = around.site.roads[index], around.ground
    if road.width < CHANNELLED_M or LANE in road.extra:
        return shapely.Polygon()
    near, far = (ground.centre_lines[index].buffer(road.width / 2 - m, single_sided=True) for m in CHANNEL_M)
    others = ground.roads[[k for k in ground.road_tree.query(ground.roads[index]) if k != index]]
    doors = around.doorsteps.geometries[around.doorsteps.query(ground.roads[index], "dwithin", distance=DOOR_COVER_M)]
    covers = [
        *shapely.buffer(others, 0.4),
        around.watersides,
        *shapely.buffer(doors, DOOR_COVER_M, quad_segs=1),
        *ground.archway_passages,
    ]
    return difference(intersection(difference(near, far.buffer(1e-3)), around.limits), union(covers))


def _add_edges(out: Builder, around: Surroundings, region: Shape, cells: Shapes) -> None:
    """Cell by cell, so that an edit in one changes no face in another."""
    edges, rim = segments_of(cells), region.boundary
    shapely.prepare(rim)
    if not len(edges := edges[shapely.dwithin(rim, shapely.points(edges.mean(axis=1)), ON_EDGE_M)]):
        return
    ground = around.heights(edges).reshape(-1, 2)
    ends, rises = [0, 1, 1, 0], np.array([-0.2, -0.2, LANE_M - UNEVEN_M, LANE_M - UNEVEN_M])
    out.faces(Role.BLUESTONE, np.dstack([edges[:, ends], ground[:, ends] + rises]).tolist())


def _add_steps(out: Builder, around: Surroundings, road: Road, faces: list[Floats]) -> list[Floats]:
    """Where the lane is too steep to walk, each course of slabs lies level, as a step. Returns the other slabs."""
    line, middles = shapely.LineString(road.points), shapely.points([face.mean(axis=0) for face in faces])
    along = (shapely.line_locate_point(line, middles)[:, None] + (-1.0, 0.0, 1.0)).clip(0)
    before, here, after = (
        around.heights(shapely.get_coordinates(shapely.line_interpolate_point(line, along))).reshape(-1, 3).T
    )
    slopes = np.abs(after - before) / 2
    tops = here + LANE_M + slopes * SLAB_M[1] / 2
    for index in np.flatnonzero(slopes > WALKABLE):
        depth = float(slopes[index]) * SLAB_M[1] + STEP_FOOT_M
        out.prism(Role.FLAGSTONE, [(x, y, float(tops[index]) - depth) for x, y in faces[index].tolist()], (0, 0, depth))
    return [face for face, slope in zip(faces, slopes.tolist(), strict=True) if slope <= WALKABLE]


def paving(around: Surroundings) -> Assembly:
    """At a junction the wider road runs through, and the other butts against it."""
    out, ground, roads = builder("lane"), around.ground, around.site.roads
    order = sorted(range(len(roads)), key=lambda k: (LANE in roads[k].extra, -roads[k].width))
    ranks, wet, cell = np.argsort(order), ground.water.buffer(BANK_M / 2), BED_CELL_M[around.is_level]
    for index in (index for index in order if around.wants(ground.roads[index])[0]):
        road, strip, channel = roads[index], ground.roads[index], _channel(around, index)
        senior = [k for k in ground.road_tree.query(strip, "intersects") if ranks[k] < ranks[index]]
        region = difference(strip, union([*ground.roads[senior], wet, channel]))
        rng = np.random.default_rng(around.chance(road.id).randrange(2**32))
        if not (faces := _laid(road, around.clipped(region), rng)):
            continue
        out.piece("flagstone", (*SLAB_M, LANE_M), len(faces))
        faces = faces if around.is_level else _add_steps(out, around, road, faces)
        drape(out, Role.FLAGSTONE, faces, around.heights, LANE_M + rng.uniform(-UNEVEN_M, UNEVEN_M, len(faces)))
        cells = cells_of(around.clipped(region), cell)
        drape(out, Role.BLUESTONE, convex_faces(cells), around.heights, LANE_M - BED_M)
        _add_edges(out, around, region, cells)
        if not channel.is_empty:
            width = CHANNEL_M[1] - CHANNEL_M[0]
            out.piece("channel", (channel.area / width, width, LANE_M))
            drape(out, Role.WATER, convex_faces(cells_of(channel, cell)), around.heights, CHANNEL_WATER_M)
    return out.finish()
