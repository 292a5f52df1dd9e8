"""Where the lanes meet the water, in a landscape: washing steps, and slabs across a stream."""

import math
from typing import NamedTuple

import numpy as np
import shapely

from ...arrays import Floats
from ...geometry.assembly import Assembly
from ...geometry.builder import Builder
from ...geometry.overlays import intersection
from ...geometry.polygons import lines_of
from ..land import BANK_M, axes_along
from .surroundings import LANE_M, Surroundings, builder
from .waters import QUAY_M, quays_of
from .waterside import FLIGHT_M, add_slab_bridge, add_washing_steps

LANDING_CHANCE = 0.3  # for each length of quay
LANDING_M = 3.0  # from a lane or a door
SLAB_SPAN_M, SLAB_WIDTH_M = 9.0, 0.9
BRIDGE_CLEAR_M = 7.0  # round a road's own bridge


class Landing(NamedTuple):
    bank: Floats
    inward: Floats
    ends: Floats  # on this bank, and on the other
    is_bridge: bool


def _landing(around: Surroundings, start: Floats, end: Floats) -> Landing | None:
    """Here and there beside a lane: a slab across a narrow stream, or else steps down to the water."""
    bank, inward, chance = (start + end) / 2, axes_along(start, end)[1], around.chance(f"landing {start.round(1)}")
    is_tried = math.dist(start, end) > QUAY_M / 2 and chance.random() < LANDING_CHANCE
    if not is_tried or not around.near_lane(shapely.Point(bank), LANDING_M + 1).any():
        return None
    span = lines_of(intersection(shapely.LineString([bank, bank + inward * (SLAB_SPAN_M + 1)]), around.ground.water))
    ends = np.array([bank - inward * BANK_M, bank + inward * (max((line.length for line in span), default=0) + BANK_M)])
    landings = shapely.points(ends + np.outer((-1, 1), inward))
    is_open = around.near_lane(landings, LANDING_M) | around.near_door(landings, LANDING_M)
    is_open[around.plot_tree.query(landings, "dwithin", distance=0.3)[0]] = False
    beside = intersection(around.ground.water, shapely.Point(bank).buffer(BRIDGE_CLEAR_M))
    if shapely.intersects(around.ground.centre_lines, beside).any():
        return None
    is_bridge = bool(is_open.all() and math.dist(*ends) < SLAB_SPAN_M and inward[0] + inward[1] > 0)
    has_room = is_open[0] and math.dist(*ends) > 3 * FLIGHT_M
    return Landing(bank, inward, ends, is_bridge) if is_bridge or has_room else None


def landings_of(around: Surroundings) -> list[Landing]:
    is_wanted = around.is_dug and around.reaches
    return [
        each
        for start, end in (quays_of(around, SLAB_SPAN_M) if is_wanted else ())
        if (each := _landing(around, start, end))
    ]


def _add_landing(out: Builder, around: Surroundings, landing: Landing) -> None:
    tops, level = around.heights(landing.ends) + LANE_M, around.water_level(*landing.bank)
    if landing.is_bridge:
        add_slab_bridge(out, landing.ends, SLAB_WIDTH_M, float(tops.max()) + 0.07, level)
    else:
        add_washing_steps(out, landing.bank, landing.inward, float(tops[0]), level)


def landings(around: Surroundings) -> Assembly:
    out = builder("landing")
    for landing in landings_of(around):
        _add_landing(out, around, landing)
    return out.finish()
