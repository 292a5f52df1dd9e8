"""From a block to its houses, as a fill and a mend both go."""

import math
from collections.abc import Sequence

from ..geometry.overlays import Shape
from ..house.edits import edited
from ..site.model import House, Road
from ..site.plots import FILLED
from ..ties import settled
from .allotments import allot, drawn_from
from .building_land import pieces_of
from .chances import chance_at
from .frontages import Lanes
from .leftovers import filling
from .patches import Divider, Parcel
from .productions import ALLEY, LANE, QUAY, Productions
from .topologies import YARD

MAIN_STREET_SHARE = 0.85  # of the widest road's width


def main_streets(roads: Sequence[Road]) -> list[Road]:
    drawn = [road for road in roads if not road.extra.get(FILLED)]
    widest = max((road.width for road in drawn), default=0.0)
    return [road for road in drawn if road.width >= MAIN_STREET_SHARE * widest]


def parcels_in(block: Shape, lanes: Lanes, rules: Productions, seed: int, shop_roads: Sequence[Road]) -> list[Parcel]:
    divider = Divider(rules, chance_at(seed, "block", block), shop_roads)
    return [parcel for piece in pieces_of(block, lanes) for parcel in filling(piece, divider, lanes)]


def can_be_shop(parcel: Parcel) -> bool:
    return parcel.rows[0][0] != YARD and parcel.road.extra.get(LANE) != ALLEY


def shops_among(parcels: Sequence[Parcel], share: float, main: Sequence[Road], limits: Shape) -> list[int]:
    """Patches with a house on the street: the main streets first, from the middle outwards, and never an alley."""
    middle = limits.centroid

    def rank(index: int) -> tuple[bool, float]:
        parcel = parcels[index]
        away = math.dist(parcel.lot.middle, middle.coords[0])
        return parcel.road not in main, settled(away / parcel.road.width)

    able = [index for index, parcel in enumerate(parcels) if can_be_shop(parcel)]
    return sorted(able, key=rank)[: round(share * sum(parcel.topology.houses for parcel in parcels))]


def houses_on(parcel: Parcel, name: str, rules: Productions, seed: int, *, is_shop: bool) -> list[House]:
    chance = chance_at(seed, "patch", parcel.lot.middle)
    first, *others = allot(rules, parcel.topology, parcel.lot, parcel.rows, name, chance)
    first = drawn_from(rules.quay_choices, first, chance) if parcel.road.extra.get(LANE) == QUAY else first
    houses = [edited(first, "frontage", "shop") if is_shop else first, *others]
    if len(rules.frontages) == 1:
        houses = [edited(house, "frontage", rules.frontages[0]) for house in houses]
    return [edited(house, "floors", rules.floors[0]) for house in houses] if len(rules.floors) == 1 else houses
