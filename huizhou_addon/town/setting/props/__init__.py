"""Somebody lives here: what each household stands, hangs and grows along its walls, and the boats on the water."""

import shapely

from ....geometry.assembly import Assembly
from ....site.model import DWELLING, House
from ....site.plots import TOWNHOUSE
from ....site.prop_amounts import prop_amount
from ..placed import Prop, assembly_of
from ..recalls import by_house
from ..surroundings import Surroundings
from ..walls import Gap
from . import belongings, drying, growth, signs
from .boats import boats
from .facades import Household, household_in, household_of
from .street import Street

LIVED_IN = (DWELLING, TOWNHOUSE, "compound")
# What comes first has the first choice of room on a wall.
OF_A_HOME = (
    signs.couplets,
    signs.banners,
    drying.poles,
    growth.creepers,
    belongings.by_doors,
    signs.lanterns,
    drying.lines,
    belongings.along_walls,
    growth.climbers,
    growth.in_joints,
)
OF_A_GAP = (growth.creepers, belongings.along_walls, growth.in_joints)
OF_A_PUBLIC_BUILDING = (growth.climbers, growth.in_joints)


def _along(home: Household, rules: tuple[belongings.Rule, ...]) -> list[Prop]:
    for facade in home.facades:
        for rule in rules:
            rule(facade)
    return home.props


def house_props(street: Street, house: House) -> list[Prop]:
    """They follow from the house and from what lies within a few metres of it, and from nothing else."""
    if house.exterior is not None or not house.is_finished:
        return []
    home = household_of(street, house)
    if house.template not in LIVED_IN:
        return _along(home, OF_A_PUBLIC_BUILDING)
    drying.racks(home)
    return _along(home, OF_A_HOME)


def gap_props(street: Street, gap: Gap) -> list[Prop]:
    return [] if gap.gate == "lane" else _along(household_in(street, gap), OF_A_GAP)


def props_of(around: Surroundings, gaps: list[Gap]) -> list[Prop]:
    if not prop_amount(around.site):
        return []
    street = Street(around, gaps)
    found = [prop for own in by_house(around, gaps, "props", lambda house: house_props(street, house)) for prop in own]
    wanted = (gap for gap in gaps if around.wants(shapely.LineString([gap.start, gap.end]))[0])
    return [*found, *(prop for gap in wanted for prop in gap_props(street, gap)), *boats(street)]


def furnishing(around: Surroundings, gaps: list[Gap]) -> Assembly:
    return assembly_of(prop=props_of(around, gaps))
