"""A party wall between two townhouses is built once, by the house whose wall hides the other's roof."""

import math
from collections.abc import Mapping
from dataclasses import replace
from itertools import product
from typing import NamedTuple

import numpy as np

from ..geometry.shapes import height_along
from ..house.assembly import GRAMMAR
from ..house.outlines.plot import main_range_of
from ..house.parameters import Parameters
from ..house.scheme import FOOTING_M
from ..house.templates.townhouse import BEARING_M, party_outline, roof_height, roof_type
from ..site.element_edits import sort_of
from ..site.model import House, Key, Site
from ..site.outlines import own_rings
from ..site.plan import Plan
from ..site.plots import TOWNHOUSE, world_point
from ..site.rings import Point
from ..ties import settled

SHARED = "shared_walls"
MOST_GAP_M = 0.8 * BEARING_M
MOST_OVERSHOOT_M = 0.06  # of one house's front or back, past the wall that it uses
STATIONS = 9  # along a gable, at which heights are compared
SIDES = {-1: "left", 1: "right"}


def _has_gable(p: Parameters, side: int) -> bool:
    hipped_side = -1 if p.door_side == "back" else 1
    return roof_type(p) == "common" or (roof_type(p) == "half_pyramid" and side != hipped_side)


class Gable(NamedTuple):
    """Where a party wall may stand on the site: a side of a townhouse, or of the main range within its outline."""

    p: Parameters
    side: int
    front: Point
    back: Point

    def place_of(self, point: Point) -> tuple[float, float]:
        """How far along from its front, and how far out from the house."""
        (x, y), (x1, y1), length = self.front, self.back, math.dist(self.front, self.back)
        dx, dy, cos, sin = point[0] - x, point[1] - y, (x1 - x) / length, (y1 - y) / length
        return dx * cos + dy * sin, self.side * (dx * sin - dy * cos)


def _gables(house: House) -> list[Gable]:
    p = Parameters(house, GRAMMAR.rules)
    main = (p, own_rings(house)[0]) if house.outline is None else main_range_of(house, p, GRAMMAR.templates[TOWNHOUSE])
    if main is None or main[0].template != TOWNHOUSE:
        return []
    p, (a, b, c, d) = main[0], (world_point(house, x, y) for x, y in main[1].tolist())
    return [gable for gable in (Gable(p, -1, a, d), Gable(p, 1, b, c)) if _has_gable(p, gable.side)]


def _can_borrow(own: Gable, other: Gable, rise: float) -> bool:
    """Whether the wall of an owner, who stands `rise` higher, can serve as this gable."""
    (start, front_gap), (end, back_gap) = other.place_of(own.front), other.place_of(own.back)
    length = math.dist(other.front, other.back)
    if (
        abs(rise) > -FOOTING_M
        or settled(max(abs(front_gap), abs(back_gap))) > MOST_GAP_M
        or settled(max(-start, -end, start - length, end - length)) > MOST_OVERSHOOT_M
        or (end > start) == (own.side == other.side)  # both houses are on one side of it
        or own.p.door_side == SIDES[own.side]
    ):
        return False
    ys = np.linspace(-own.p.depth / 2, own.p.depth / 2, STATIONS).tolist()
    outline, theirs = party_outline(other.p), (np.linspace(start, end, STATIONS) / length - 0.5) * other.p.depth
    # Either way round, since a wall that rises one way turns with its door.
    tops = np.minimum(height_along(outline, theirs), height_along(outline, -theirs))
    return all(top + rise >= roof_height(own.p, y) for top, y in zip(tops, ys, strict=True))


def with_party_walls(site: Site, levels: Mapping[Key, float] | None = None) -> Site:
    places = [k for k, house in enumerate(site.houses) if house.template == TOWNHOUSE]
    members = [k for k in places if site.houses[k].is_finished and site.houses[k].exterior is None]
    # A wall with a level of its own is neither lent nor given up.
    members = [k for k in members if not any(sort_of(key) == "matou" for key in site.houses[k].edits)]
    if not places:
        return site
    houses, borrowed = list(site.houses), {k: set[int]() for k in places}
    first, second, _ = Plan.of(Site(tuple(houses[k] for k in members))).pairs_within(MOST_GAP_M)
    pairs = [(members[a], members[b]) for a, b in zip(first.tolist(), second.tolist(), strict=True)]
    gables = {k: _gables(houses[k]) for k in {k for pair in pairs for k in pair}}
    for user, owner in (way for pair in pairs for way in (pair, pair[::-1])):
        rise = levels[houses[owner].id] - levels[houses[user].id] if levels else 0.0
        for own, other in product(gables[user], gables[owner]):
            if other.side not in borrowed[owner] and _can_borrow(own, other, rise):
                borrowed[user].add(own.side)
    for k, sides in borrowed.items():
        overrides = {name: value for name, value in houses[k].overrides.items() if name != SHARED}
        overrides |= {SHARED: "both" if len(sides) > 1 else SIDES[min(sides)]} if sides else {}
        houses[k] = houses[k] if overrides == houses[k].overrides else replace(houses[k], overrides=overrides)
    return replace(site, houses=tuple(houses))
