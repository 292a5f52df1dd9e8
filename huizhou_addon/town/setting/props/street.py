"""Where a prop may not be: in a wall, in the way, or in the wet."""

import math

import numpy as np
import shapely

from ....arrays import Floats
from ....geometry.overlays import Shape, union
from ....site.features import STEP_TREAD_M
from ....site.prop_amounts import USUAL_AMOUNT, prop_amount
from ...entrances import gate_of
from ...land import BANK_M
from ...productions import LANE
from ..bridges import crossings
from ..landings import landings_of
from ..lanes import CHANNEL_M, CHANNELLED_M
from ..placed import season_of
from ..platforms import LANDING_M, RISER_M
from ..surroundings import LANE_M, Surroundings
from ..walls import THICKNESS_M, Gap

WAY_M, WAY_SHARE = 1.1, 0.55  # the middle of a lane stays clear: so wide, or this share of it if that is more
HEADROOM_M = 2.15
FROM_DOORSTEP_M = 0.75
RAMP_M = {True: 3.5, False: 7.0}  # a bridge may reach this far onto its bank, on level ground and on terrain
LANDINGS_WITHIN_M = 14.0
BESIDE_BRIDGE_M = 0.5
WASHING_STEPS_M = 3.5  # along their bank
STEPS_REACH_M = 2.0
KERB_M = 0.12  # a prop that stands so far off the paving still stands on it
STEEPEST = 0.1  # of the ground under one


def _prepared(shapes: list[Shape]) -> Shape:
    whole = union(shapes)
    shapely.prepare(whole)
    return whole


class Street:
    def __init__(self, around: Surroundings, gaps: list[Gap]) -> None:
        site, ground = around.site, around.ground
        self.around, self.plenty, self.season = around, prop_amount(site) / USUAL_AMOUNT, season_of(site)
        strips = [[g.start, g.end, g.end + THICKNESS_M * g.inward, g.start + THICKNESS_M * g.inward] for g in gaps]
        self.bridges = _prepared(self._bridges())
        plots = shapely.polygons(shapely.get_exterior_ring(around.plots))
        self.walls = _prepared([*plots, *map(shapely.Polygon, strips), self.bridges])
        gates = [shapely.Point((g.start + g.end) / 2 - 0.5 * g.inward) for g in gaps if g.gate in ("open", "shut")]
        self.doorsteps = _prepared(
            [at.buffer(FROM_DOORSTEP_M, quad_segs=2) for at in (*around.doorsteps.geometries, *gates)]
        )
        ways = shapely.buffer(ground.centre_lines, np.maximum(WAY_M, WAY_SHARE * ground.road_widths) / 2, quad_segs=3)
        self.ways = _prepared([*ways, *ground.archway_passages, *self._platform_steps()])
        self.wet = _prepared([ground.water.buffer(BANK_M, quad_segs=2), *self._channels()])
        self.paved = _prepared([around.lanes.buffer(KERB_M, quad_segs=1)])

    def _bridges(self) -> list[Shape]:
        decks = []
        for crossing in crossings(self.around):
            start, end = np.array(crossing.start), np.array(crossing.end)
            ramp = (end - start) / math.dist(start, end) * RAMP_M[self.around.is_level]
            line = shapely.LineString([start - ramp, end + ramp])
            decks.append(line.buffer(crossing.width / 2 + BESIDE_BRIDGE_M, cap_style="flat"))
        # The surroundings may have a window, and a landing just outside it still counts.
        around = (
            self.around
            if self.around.window is None
            else self.around.within(self.around.window.buffer(LANDINGS_WITHIN_M))
        )
        for bank, inward, ends, is_bridge in landings_of(around):
            along = np.array([inward[1], -inward[0]])
            line = ends if is_bridge else (bank - along + inward / 2, bank + WASHING_STEPS_M * along + inward / 2)
            decks.append(shapely.LineString(line).buffer(2 * BESIDE_BRIDGE_M, quad_segs=1))
        return decks

    def _channels(self) -> list[Shape]:
        """Whether they are open or slabbed over."""
        lines = zip(self.around.site.roads, self.around.ground.centre_lines, strict=True)
        middle, half = sum(CHANNEL_M) / 2, (CHANNEL_M[1] - CHANNEL_M[0]) / 2
        channelled = ((road, line) for road, line in lines if road.width >= CHANNELLED_M and LANE not in road.extra)
        return [line.offset_curve(road.width / 2 - middle).buffer(half, quad_segs=1) for road, line in channelled]

    def _platform_steps(self) -> list[Shape]:
        zones = []
        for house in () if self.around.is_level else self.around.site.houses:
            wall, gates = gate_of(house, 0.0)
            for gate, ground in zip(gates, self.around.heights(gates).tolist(), strict=True):
                if (drop := self.around.levels.get(house.id, 0.0) - ground) > LANE_M:
                    run = np.array([wall.dx, wall.dy]) * (LANDING_M[0] + (drop / RISER_M + 2) * STEP_TREAD_M)
                    zones.append(shapely.LineString([gate - run, gate + run]).buffer(STEPS_REACH_M, cap_style="flat"))
        return zones

    def floor_under(self, corners: Floats, footprint: Shape) -> float | None:
        """None where the ground is too steep to stand a thing on."""
        paving = LANE_M if self.paved.covers(footprint) else 0.0
        if self.around.is_level:
            return paving
        heights = self.around.heights(corners)
        is_steep = np.ptp(heights) > STEEPEST * min(math.dist(corners[0], corners[2]), 1.0)
        return None if is_steep else float(heights.min()) + paving
