"""The productions' height ratios: a town stands tallest in its middle and along its streets."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import shapely

from ..geometry.overlays import Shape
from ..house.assembly import GRAMMAR
from ..house.parameters import Parameters
from ..site.features import FEATURES
from ..site.model import House, Key, Site
from ..site.rings import Point
from ..style.inference import LEAST_PROBABILITY, Factor
from .patches import Parcel
from .productions import LANE, STREET, Productions

Ratios = Mapping[Key, float]  # of each filled house's height to the style's usual one

FLOOR_PULL = 7.0  # the odds of one floor more are multiplied by this power of the ratio
STOREY_SHARE = 0.5  # the power of the ratio that stretches a storey; the number of floors gives the rest
STOREY = "ground_storey"  # upper storeys follow it


def patch_ratios(
    rules: Productions, parcels: Sequence[Parcel], limits: Shape, others: Sequence[Point] = ()
) -> list[float]:
    """The ratio of each patch's place in the town, among any `others`, times those of its road and its topology."""
    middles = np.reshape([*(parcel.lot.middle for parcel in parcels), *others], (-1, 2))
    inside = shapely.distance(limits.boundary, shapely.points(middles))
    span = (inside.min(), inside.max()) if len(inside) and np.ptp(inside) else (-1.0, 0.0)
    places = np.interp(
        inside[: len(parcels)], span, (rules.place_heights["edge"], rules.place_heights["middle"])
    ).tolist()
    return [
        place * rules.road_heights.get(p.road.extra.get(LANE, STREET), 1.0) * rules.heights[p.topology.number]
        for place, p in zip(places, parcels, strict=True)
    ]


def floor_odds(houses: Sequence[House], ratios: Ratios, allowed: Sequence[int]) -> Factor:
    """It tilts the style's own odds, so a learned style still counts."""
    floors = np.array(FEATURES["floors"].values)
    table = np.ones((len(houses), len(floors)))
    for row, house in enumerate(houses):
        if house.id in ratios:
            odds = ratios[house.id] ** (FLOOR_PULL * (floors - floors.mean()))
            table[row] = np.where(np.isin(floors, allowed), odds, LEAST_PROBABILITY**2)
    return Factor(("floors",), table)


def with_storeys(site: Site, ratios: Ratios) -> Site:
    low, high = GRAMMAR.rules[STOREY].limits

    def stretched(house: House) -> House:
        storey = getattr(Parameters(house, GRAMMAR.rules), STOREY) * math.pow(ratios[house.id], STOREY_SHARE)
        return replace(house, overrides={**house.overrides, STOREY: round(min(max(storey, low), high), 2)})

    return replace(site, houses=tuple(stretched(house) if house.id in ratios else house for house in site.houses))
