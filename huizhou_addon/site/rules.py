"""The hard rules of a layout, judged on exact geometry and apart from the sampler's energy."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely

from ..arrays import Flags, Ints, Shapes
from ..geometry.overlays import difference, intersection
from .access import Access
from .model import Key, Site
from .plan import Plan
from .plots import as_plots

ROUNDING_M2 = 0.005
NAMES_SHOWN = 5

OVERLAP = "overlapping another house"
ON_ROAD = "on a road"
IN_WATER = "in water"
OUTSIDE = "outside the boundary"
IN_PASSAGE = "in an archway's passage"
ON_STEEP = "on steep ground"
WALLED_IN = "with no way to a road"

Breaks = Mapping[str, tuple[Key, ...]]  # rule → the houses that break it


@dataclass(frozen=True)
class Outcome:
    site: Site
    breaks: Breaks


def _overlapping(first: Shapes, second: Any) -> Flags:
    overlapping: Flags = shapely.area(intersection(first, second)) > ROUNDING_M2
    return overlapping


def overlapping_pairs(plan: Plan) -> Ints:
    """(2, n), with the earlier house first."""
    pairs = np.array(plan.pairs_within(0.0)[:2])
    return pairs[:, _overlapping(*plan.outlines[pairs])]


def misplaced(plan: Plan) -> dict[str, Flags]:
    """For each rule about where a house stands, the houses that break it."""
    outlines, ground = plan.outlines, plan.ground
    broken = {rule: np.zeros(len(outlines), bool) for rule in (OVERLAP, ON_ROAD, IN_WATER, OUTSIDE, IN_PASSAGE)}
    broken[OVERLAP][overlapping_pairs(plan)] = True
    for rule, strips in ((ON_ROAD, ground.roads), (IN_PASSAGE, ground.archway_passages)):
        strip, houses = plan.tree.query(strips, "intersects")
        broken[rule][houses[_overlapping(outlines[houses], strips[strip])]] = True
    houses = plan.tree.query(ground.water, "intersects")
    broken[IN_WATER][houses] = _overlapping(outlines[houses], ground.water)
    if not ground.boundary.is_empty:
        houses = np.flatnonzero(~shapely.covers(ground.boundary, outlines))
        broken[OUTSIDE][houses] = shapely.area(difference(outlines[houses], ground.boundary)) > ROUNDING_M2
    if not ground.steep.is_empty:
        broken[ON_STEEP], houses = np.zeros(len(outlines), bool), plan.tree.query(ground.steep, "intersects")
        broken[ON_STEEP][houses] = _overlapping(outlines[houses], ground.steep)
    return broken


def walled_in(access: Access) -> Flags:
    return np.asarray(~access.plan.walls.any_of_house(access.wall_steps.any(axis=1)))


def broken_rules(plan: Plan) -> dict[str, Flags]:
    shut = np.zeros(len(plan.boxes), bool) if plan.through_neighbours else walled_in(Access(plan))
    return {**misplaced(plan), WALLED_IN: shut}


def layout_breaks(site: Site, *, through_neighbours: bool | None = None) -> Breaks:
    return name_breaks(site, broken_rules(Plan.of(as_plots(site), through_neighbours=through_neighbours)))


def name_breaks(site: Site, broken: Mapping[str, Flags]) -> Breaks:
    return {
        rule: tuple(site.houses[index].id for index in np.flatnonzero(flags))
        for rule, flags in broken.items()
        if flags.any()
    }


def describe(breaks: Breaks) -> str:
    """One line, such as `2 houses on a road (h1, h7)`."""
    parts = []
    for rule, keys in breaks.items():
        names = ", ".join(map(str, keys[:NAMES_SHOWN])) + (", …" if len(keys) > NAMES_SHOWN else "")
        parts.append(f"{len(keys)} house{'s' if len(keys) > 1 else ''} {rule} ({names})")
    return "; ".join(parts)
