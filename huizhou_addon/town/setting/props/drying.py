"""Washing and hams on a wall; and the harvest in trays, on poles under a window or on a roof (晒秋)."""

import math
import random

from ....geometry.assembly import Vector
from ....house.scheme import Unit
from ....house.slope import Slope
from ....kit.drying import POLE_RADIUS_M, POLES_M, RACK_FOOT_M, RACK_M, TRESTLE_AT
from .facades import Facade, Household

# By season.
POLES_ODDS = {"spring": 0.22, "summer": 0.22, "autumn": 0.7, "winter": 0.22}
RACK_ODDS = {"spring": 0.0, "summer": 0.025, "autumn": 0.5, "winter": 0.0}
LADEN = {"spring": 0.25, "summer": 0.45, "autumn": 0.92, "winter": 0.0}  # the share of places that have a tray
ON_A_LINE = {  # washing, bedding, hams, harvest, hat_and_sieve
    "spring": (3, 2, 3, 0.5, 2),
    "summer": (3, 3, 1.5, 1.5, 2),
    "autumn": (2, 2, 1, 6, 2),
    "winter": (1, 1, 6, 2, 1),
}
HUNG = ("washing", "bedding", "hams", "harvest", "hat_and_sieve")
LINE_ODDS = 0.5
LINE_STRETCH_M = 5.0
LINE_HEIGHTS_M = ((2.2, 2.6), (3.3, 3.8))  # within reach, or else over the heads in a narrow lane
CROPS = {"chilli_tray": 5, "maize_tray": 4, "tea_tray": 1}
UPSTAIRS_M = 3.4
UNDER_SILL_M = 0.22
REACHES = (1.0, 0.75, 0.55)  # of the poles' length
TRAY_M = 1.25
FROM_EAVE_M, FROM_RIDGE_M, FROM_VERGE_M = 0.75, 0.3, 0.8
LEAST_RACK = 0.62
TILES_M = 0.06


def _lay_tray(home: Household, key: str, at: Vector, diameter: float) -> None:
    chance = random.Random(f"{home.name} {key}")
    if chance.random() < LADEN[home.street.season]:
        (part,), size = chance.choices(list(CROPS), list(CROPS.values())), diameter * chance.uniform(0.88, 1.0)
        home.add(key, part, at, chance.uniform(0, math.tau), (size, size, 1.0))


def poles(facade: Facade) -> None:
    upstairs = (each for each in facade.wall.openings if each.kind == "window" and each.sill > UPSTAIRS_M)
    for number, window in enumerate(upstairs):
        if not (chance := facade.wants(f"poles{number}", POLES_ODDS[facade.home.street.season])):
            continue
        half, z = POLES_M[0] / 2 + 0.05, window.sill - UNDER_SILL_M
        along = window.centre * facade.stretch + chance.uniform(-0.4, 0.4)
        along = min(max(along, facade.ends[0] + half), facade.ends[1] - half)
        fitting = (r for r in REACHES if facade.hang(f"poles{number}", "drying_poles", along, z, (1.0, r, 1.0)))
        if reach := next(fitting, 0.0) * POLES_M[1]:
            diameter = min(TRAY_M, 0.86 * reach)
            for side in (-1, 1):
                out = chance.uniform(diameter / 2 + 0.08, max(0.86 * reach - diameter / 2, diameter / 2 + 0.08))
                at = (*facade.point(along + side * TRAY_M / 2, out), facade.level + z)
                _lay_tray(facade.home, f"{facade.key} poles{number} tray{side + 1}", at, diameter)


def lines(facade: Facade) -> None:
    for number in range(math.ceil(facade.length / LINE_STRETCH_M)):
        if chance := facade.wants(f"line{number}", LINE_ODDS):
            (part,) = chance.choices(HUNG, ON_A_LINE[facade.home.street.season])
            for heights in LINE_HEIGHTS_M:
                along = min(number * LINE_STRETCH_M, facade.length - LINE_STRETCH_M) + chance.uniform(0, LINE_STRETCH_M)
                if facade.hang(f"line{number}", part, along, chance.uniform(*heights)):
                    break


def _rack(home: Household, key: str, unit: Unit, slope: Slope, chance: random.Random) -> None:
    size = min(1.0, (slope.run - FROM_EAVE_M - FROM_RIDGE_M) / RACK_M[1])
    top, half = FROM_EAVE_M + size * RACK_M[1], RACK_M[0] / 2 + FROM_VERGE_M
    spans = slope.span(FROM_EAVE_M), slope.span(top)
    low, high = max(span[0] for span in spans) + half, min(span[1] for span in spans) - half
    if size < LEAST_RACK or low > high:
        return
    s, trestle = chance.uniform(low, high), top - TRESTLE_AT * size * RACK_M[1]

    # On a skewed plot it lies square to the eave, and not to the rows of tiles, or its legs would not all reach.
    marks = [slope.point(*at)[:2] for at in ((s, top), (s + 1, top), (s, FROM_EAVE_M))]
    (x, y), (x1, y1), (x2, y2) = home.on_site(unit, marks)
    heading, lift = math.atan2(y1 - y, x1 - x), TILES_M + POLE_RADIUS_M
    high, low = (home.aged_height(unit, slope.point(s, d)) for d in (top, trestle))
    cos, sin, z = math.cos(heading), math.sin(heading), high + lift
    depth, fall = (x2 - x) * sin - (y2 - y) * cos, z - low
    home.add(key, "roof_rack", (x, y, z), heading, (1.0, depth / RACK_M[1], fall / RACK_FOOT_M))
    rows = (0.27, 0.73) if size > 0.85 else (0.54,)
    for row, share in enumerate(rows):
        for side in (-1, 1):
            along, out = side * (0.68 + chance.uniform(-0.03, 0.06)), share * depth
            at = (x + along * cos + out * sin, y + along * sin - out * cos, z)
            _lay_tray(home, f"{key} tray{row}{side + 1}", at, min(1.3, 0.92 * depth / len(rows)))


def racks(home: Household) -> None:
    """On plain slopes: not those of a lean-to, nor those that sweep up or pass under a cone."""
    for u, unit in enumerate(home.units):
        for k, slope in enumerate(unit.slopes if unit.parameters.roof_type != "cone" else ()):
            chance = home.wants(f"{u} rack{k}", RACK_ODDS[home.street.season])
            if chance and type(slope) is Slope and not slope.lift:
                _rack(home, f"{u} rack{k}", unit, slope, chance)
