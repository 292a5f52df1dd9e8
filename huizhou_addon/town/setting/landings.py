"""Where the lanes meet the water, in a landscape: washing steps, and slabs across a stream."""

from ...geometry.assembly import Assembly
from ...geometry.builder import Builder
from .surroundings import LANE_M, Surroundings, builder
from .waters import quays_of
from .waterside import add_slab_bridge, add_washing_steps

LANDING_CHANCE = 0.3  # for each length of quay
LANDING_M = 3.0  # from a lane or a door
SLAB_SPAN_M, SLAB_WIDTH_M = 9.0, 0.9
BRIDGE_CLEAR_M = 7.0  # round a road's own bridge


def _add_landing(out: Builder, around: Surroundings, landing: Landing) -> None:
    tops, level = around.heights(landing.ends) + LANE_M, around.water_level(*landing.bank)
    if landing.is_bridge:
        add_slab_bridge(out, landing.ends, SLAB_WIDTH_M, float(tops.max()) + 0.07, level)
    else:
        add_washing_steps(out, landing.bank, landing.inward, float(tops[0]), level)


def landings(around: Surroundings) -> Assembly:
    out = builder("landing")
    for start, end in quays_of(around, SLAB_SPAN_M) if around.is_dug else ():
        _add_landing(out, around, start, end)
    return out.finish()
