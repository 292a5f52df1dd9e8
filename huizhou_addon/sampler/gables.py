"""What a house's place says about its gable: Matou walls are for show, and against a neighbour's fire."""

from dataclasses import dataclass

import numpy as np
import shapely

from ..arrays import Flags, Floats, Shapes
from ..site.features import MATOU, OVERHANG_M
from ..site.model import DWELLING, Site
from ..site.neighbours import TOUCHING_M, Adjacency
from ..site.plan import Plan
from ..site.plots import yards_of
from ..style.gables import GABLES
from ..style.inference import Factor

MAIN_STREET_SHARE = 0.85  # of the widest road's width
LEAST_MAIN_STREET_M = 2.5
STREETSIDE_M = 2.0  # from a main street's edge to a house, or to its front yard
WATERSIDE_M = 7.0  # likewise from water, across a quay
HIP_ROOM_M = TOUCHING_M
OVERHANG_ROOM_M = OVERHANG_M + 0.1
FIREWALL_APPEAL = 1.15  # of Matou walls, for each neighbour that touches
OPEN_APPEAL = 2.0  # of a roof that overhangs, where there is room for it


def _near(plan: Plan, things: Shapes, reaches: Floats) -> Flags:
    house, _ = shapely.STRtree(things).query(plan.outlines, "dwithin", reaches)
    return np.bincount(house, minlength=len(reaches)) > 0


def on_show(site: Site, plan: Plan) -> Flags:
    """The houses on a main street or the waterfront."""
    ground, yards = plan.ground, np.array([yards_of(house)[0] for house in site.houses])
    least = max(MAIN_STREET_SHARE * ground.road_widths.max(initial=0.0), LEAST_MAIN_STREET_M)
    on_street = _near(plan, ground.roads[ground.road_widths >= least], STREETSIDE_M + yards)
    return on_street | _near(plan, shapely.get_parts(ground.water), WATERSIDE_M + yards)


def _neighbours_within(table: Adjacency, distance: float, count: int) -> Floats:
    return np.bincount(table.house[table.distance <= distance], minlength=count).astype(float)


def _overhangs(site: Site, table: Adjacency) -> Floats:
    overhangs = np.zeros((len(site.houses), len(GABLES)))
    has_gable = np.array([house.template == DWELLING and house.exterior is None for house in site.houses])
    for gable, room in (("overhanging", OVERHANG_ROOM_M), ("hipped", HIP_ROOM_M)):
        overhangs[:, GABLES.index(gable)] = has_gable & (_neighbours_within(table, room, len(site.houses)) > 0)
    return overhangs


@dataclass(frozen=True)
class Gables:
    appeal: Floats  # (house, gable): odds on top of the style's
    conflicts: Factor  # holds 1 where a gable would carry the roof into a neighbour

    @classmethod
    def of(cls, site: Site, plan: Plan, table: Adjacency) -> "Gables":
        overhangs, modest = _overhangs(site, table), 1.0 - on_show(site, plan)
        odds = {MATOU: FIREWALL_APPEAL ** _neighbours_within(table, TOUCHING_M, len(site.houses)), "plain": modest}
        appeal = np.column_stack([odds.get(str(gable), OPEN_APPEAL * modest) for gable in GABLES])
        return cls(appeal * (1 - overhangs), Factor(("gable",), overhangs))
