"""A party wall between two townhouses is built once, by the house whose wall hides the other's roof."""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from ..geometry.shapes import height_along
from ..house.assembly import GRAMMAR
from ..house.parameters import Parameters
from ..house.scheme import FOOTING_M
from ..house.templates.townhouse import BEARING_M, party_outline, roof_height, roof_type
from ..site.model import House, Key, Site
from ..site.plan import Plan
from ..site.plots import TOWNHOUSE, local_point

SHARED = "shared_walls"
MOST_GAP_M = 0.8 * BEARING_M
MOST_SKEW = 0.004  # radians
MOST_OVERSHOOT_M = 0.06  # of one house's front or back, past the wall that it uses
SIDES = {-1: "left", 1: "right"}


def _has_gable(p: Parameters, side: int) -> bool:
    hipped_side = -1 if p.door_side == "back" else 1
    return roof_type(p) == "common" or (roof_type(p) == "half_pyramid" and side != hipped_side)


def _borrowed_side(house: House, owner: House, rise: float) -> int:
    """The side on which the wall of an owner, who stands `rise` higher, can serve the house; or 0."""
    turn = math.remainder(owner.heading - house.heading, math.tau)
    x, y = local_point(house, owner.x, owner.y)
    if (
        abs(math.sin(turn)) > MOST_SKEW
        or abs(rise) > -FOOTING_M
        or abs(abs(x) - (house.width + owner.width) / 2) > MOST_GAP_M
        or abs(y) + house.depth / 2 > owner.depth / 2 + MOST_OVERSHOOT_M
    ):
        return 0
    own, other = (Parameters(each, GRAMMAR.rules) for each in (house, owner))
    side, facing = round(math.copysign(1, x)), round(math.cos(turn))
    if own.door_side == SIDES[side] or not _has_gable(own, side) or not _has_gable(other, -side * facing):
        return 0
    ys = np.linspace(-house.depth / 2, house.depth / 2, 9)
    outline = party_outline(other)
    # Either way round, since a wall that rises one way turns with its door.
    tops = np.minimum(height_along(outline, ys - y), height_along(outline, y - ys))
    return side if all(top + rise >= roof_height(own, at) for top, at in zip(tops, ys.tolist(), strict=True)) else 0


def with_party_walls(site: Site, levels: Mapping[Key, float] | None = None) -> Site:
    places = [k for k, house in enumerate(site.houses) if house.template == TOWNHOUSE]
    members = [k for k in places if site.houses[k].is_finished and site.houses[k].exterior is None]
    members = [k for k in members if site.houses[k].outline is None]  # an outline's wall runs all the way round
    if not places:
        return site
    houses, borrowed = list(site.houses), {k: set[int]() for k in places}
    first, second, _ = Plan.of(Site(tuple(houses[k] for k in members))).pairs_within(MOST_GAP_M)
    for pair in zip(first.tolist(), second.tolist(), strict=True):
        for user, owner in ((members[pair[0]], members[pair[1]]), (members[pair[1]], members[pair[0]])):
            rise = levels[houses[owner].id] - levels[houses[user].id] if levels else 0.0
            if side := _borrowed_side(houses[user], houses[owner], rise):
                borrowed[user].add(side)
                break
    for k, sides in borrowed.items():
        overrides = {name: value for name, value in houses[k].overrides.items() if name != SHARED}
        overrides |= {SHARED: "both" if len(sides) > 1 else SIDES[min(sides)]} if sides else {}
        houses[k] = houses[k] if overrides == houses[k].overrides else replace(houses[k], overrides=overrides)
    return replace(site, houses=tuple(houses))
