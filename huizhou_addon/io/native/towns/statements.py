"""The few things that a House element states, and how a house follows them."""

from collections.abc import Mapping
from typing import Any

from ....house.assembly import GRAMMAR
from ....house.edits import edited
from ....house.parameters import Parameters
from ....site.model import House
from ....site.plots import TOWNHOUSE
from ....town.flat_site import clamped

MOST_FLOORS = 2  # that the format can state; a note holds a third
ROUNDING = 0.002
MEASURES = ("ground_storey", "upper_storey", "wall_thickness")


def stated_of(p: Parameters) -> dict[str, Any]:
    is_townhouse = p.template == TOWNHOUSE
    has_street_wall = is_townhouse and p.floors > 1 and p.frontage == "wall"
    return {
        "frontage": p.frontage,
        "floors": min(p.floors, MOST_FLOORS),
        **{name: round(getattr(p, name), 3) for name in MEASURES},
        "roof_type": p.roof_type if is_townhouse else "common",
        "pent_roof": p.pent_roof if has_street_wall else "none",
        "upper_wall": p.upper_wall if has_street_wall else "lime",
    }


def following(house: House, stated: Mapping[str, Any], *, is_noted: bool) -> House:
    """Where the elements differ from a house's note, someone has edited them, and they win."""
    expected = stated_of(Parameters(house, GRAMMAR.rules))
    for name, value in stated.items():
        if name in MEASURES:
            if not is_noted or abs(value - expected[name]) > ROUNDING:
                house = clamped(house, {name: value})
        elif not is_noted or value != expected[name]:
            house = edited(house, name, value)
    return house
