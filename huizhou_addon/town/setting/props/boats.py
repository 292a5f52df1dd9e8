"""Boats, moored along the banks of a canal or a lake."""

import math
import random

import numpy as np
import shapely

from ....geometry.overlays import Shape
from ....geometry.polygons import polygons_of
from ....kit.boats import BEAM_M, LENGTH_M
from ...land import is_canal
from ..placed import PROP, Prop, placed
from .street import Street

BERTH_M = 13.0  # each square of this grid may have one, near its middle, so that no two meet
ODDS = 0.42
LAKE_M2 = 2500.0
OFF_BANK_M = 0.3
FAIRWAY_M = 1.6  # is left for another to pass
FROM_TOWN_M = 25.0


def _moored(street: Street, body: Shape, cell: tuple[int, int]) -> Prop | None:
    tag = "boat {} {}".format(*cell)
    chance, square = random.Random(tag), shapely.box(*(BERTH_M * np.add([*cell, *cell], (0, 0, 1, 1))))
    if chance.random() >= ODDS * street.plenty:
        return None
    wish = shapely.Point([BERTH_M * (k + chance.uniform(0.3, 0.7)) for k in cell])
    bank, at = min(
        ((ring, ring.project(wish)) for ring in (body.exterior, *body.interiors)), key=lambda p: p[0].distance(wish)
    )
    (x0, y0), (x1, y1) = shapely.get_coordinates([bank.interpolate(at + k * LENGTH_M / 2) for k in (-1, 1)]).tolist()
    heading, size = math.atan2(y1 - y0, x1 - x0), chance.uniform(0.9, 1.1)
    along, inward = np.array([(math.cos(heading), math.sin(heading)), (-math.sin(heading), math.cos(heading))])
    middle = np.array([(x0 + x1) / 2, (y0 + y1) / 2]) + inward * (
        size * BEAM_M / 2 + OFF_BANK_M + chance.uniform(0.1, 0.3)
    )
    keel = shapely.LineString([middle + k * along * size * LENGTH_M / 2 for k in (-1, 1)])
    hull = keel.buffer(size * BEAM_M / 2 + OFF_BANK_M, cap_style="flat")
    fairway = shapely.Point(middle + inward * (size * BEAM_M / 2 + FAIRWAY_M))
    level = next((level for reach, level in street.around.reaches if reach.covers(hull)), None)
    is_own = square.buffer(-BEAM_M).contains(keel.centroid) and square.buffer(OFF_BANK_M).covers(keel)
    is_near = len(street.around.plot_tree.query(keel, "dwithin", distance=FROM_TOWN_M)) > 0
    if level is None or not (is_own and is_near and body.contains(fairway)) or street.bridges.intersects(hull):
        return None
    turn = math.pi * chance.randrange(2) + chance.uniform(-0.05, 0.05)
    return placed(PROP, tag, "boat", (float(middle[0]), float(middle[1]), level), heading + turn, size)


def boats(street: Street) -> list[Prop]:
    found: dict[tuple[int, int], Prop | None] = {}
    for body in polygons_of(street.around.ground.water):
        if is_canal(body) or body.area > LAKE_M2:
            body = shapely.geometry.polygon.orient(body)
            shore = shapely.get_coordinates(body.segmentize(BERTH_M / 4))
            shore = shore[street.around.wants(shapely.buffer(shapely.points(shore), BERTH_M, quad_segs=1))]
            for column, row in np.unique(np.floor(shore / BERTH_M).astype(int), axis=0).tolist():
                found[column, row] = found.get((column, row)) or _moored(street, body, (column, row))
    return [boat for boat in found.values() if boat]
