"""From a town's hierarchy back to a site: yards and side houses become parameters of the house that holds them."""

import random
from collections.abc import Mapping
from dataclasses import replace

from ..errors import InputError
from ..house.assembly import GRAMMAR
from ..house.edits import with_pin
from ..site.model import House, Ring, Site, fit_rectangle
from ..site.plots import turned
from .allotments import Lot, allot, fits
from .hierarchy import SIDE_HOUSES, Allotment, Patch, Town, block_names, extents_in, patch_name, patch_of
from .productions import DEFAULT_NAME, as_town, town_record, town_styles
from .topologies import HOUSE, YARD, topologies

ANNEXES = ("front_yard", "back_yard", "left_side_house", "right_side_house")
USUAL_HOUSE_M, USUAL_YARD_M, USUAL_LENGTH_M = 7.0, 4.5, 9.0


def clamped(house: House, values: Mapping[str, float]) -> House:
    """With these overrides, each as near as its rule allows."""
    limits = {name: GRAMMAR.rules[name].limits for name in values}
    fitted = {name: round(min(max(value, limits[name][0]), limits[name][1]), 4) for name, value in values.items()}
    return replace(house, overrides={**house.overrides, **fitted})


def facing(house: House, x: float, y: float) -> House:
    """The same rectangle, with its front towards a point given in its own frame."""
    across, along = x / house.width, y / house.depth
    return turned(house, ("left", "right")[across > 0] if abs(across) > abs(along) else ("front", "back")[along > 0])


def _middle(house: House, outline: Ring) -> tuple[float, float]:
    x, y = extents_in(house, outline)
    return sum(x) / 2, sum(y) / 2


def _turned_to_yard(house: House, yard: Ring, *, must_back_on: bool) -> House:
    """Yards lie before or behind a house, and the one with side houses or a second house lies behind."""
    x, y = _middle(house, yard)
    is_beside = abs(x) / house.width > abs(y) / house.depth
    return facing(house, -x, -y) if is_beside or must_back_on else house


def _with_annexes(house: House, annexes: list[Allotment]) -> House:
    values = {}
    for annex in annexes:
        x, y = extents_in(house, annex.outline)
        values["back_yard" if sum(y) > 0 else "front_yard"] = max(map(abs, y)) - house.depth / 2
        if annex.kind in SIDE_HOUSES.values():
            values["right_side_house" if sum(x) > 0 else "left_side_house"] = x[1] - x[0]
    return clamped(house, values)


def houses_of(patch: Patch) -> list[House]:
    houses, annexes = patch.houses, [allotment for allotment in patch.allotments if allotment.kind != HOUSE]
    yards = [annex.outline for annex in annexes if annex.kind == YARD]
    if not houses or not yards:
        return houses
    is_court = len(houses) > 1 or len(annexes) > len(yards)
    first, *others = (_turned_to_yard(house, yards[-1], must_back_on=is_court) for house in houses)
    first = _with_annexes(first, annexes)
    if others and not first.is_finished:
        first = replace(first, overrides={**first.overrides, "yard_end": "house"})
        others = [replace(house, overrides={**house.overrides, "back_door": "plain"}) for house in others]
    return [
        house if "door_side" in house.features else with_pin(house, "door_side", True) for house in (first, *others)
    ]


def usual_lot(topology: int) -> tuple[float, float]:
    """The length and width of a patch that is given no size."""
    kind = topologies()[topology]
    side, low, high = kind.rules[0]
    length = (low + high) / 2 * USUAL_HOUSE_M if side == "length" else USUAL_LENGTH_M
    return length, kind.houses * USUAL_HOUSE_M + kind.yards * USUAL_YARD_M


def divided(name: str, topology: int, outline: Ring, style: str, *, is_usual: bool = False) -> Patch:
    """A patch that is given only its outline, divided by the style's production."""
    rules, kind, lot = town_styles()[style], topologies()[topology], Lot(*fit_rectangle(outline))
    if not is_usual and not fits(rules, kind, lot.length, lot.width):
        raise InputError(
            f"a patch of {lot.length:.1f} by {lot.width:.1f} m cannot meet the ratio of topology {topology}"
        )
    depths = [USUAL_HOUSE_M if row == HOUSE else USUAL_YARD_M for row in kind.rows] if is_usual else None
    return patch_of(name, allot(rules, kind, lot, name, random.Random(name), depths))


def _named(house: House, patch: str, block: str, usual_block: str) -> House:
    usual_patch = patch_name(replace(house, patch=None))
    return replace(house, patch=None if patch == usual_patch else patch, block=None if block == usual_block else block)


def site_of(town: Town) -> Site:
    """Names are kept on the houses only where they differ from those that the site would give."""
    placed = [(block, patch, house) for block in town.blocks for patch in block.patches for house in houses_of(patch)]
    site = replace(town.ground, houses=tuple(house for _, _, house in placed))
    usual, _ = block_names(site, site.houses) if placed else ([], {})
    houses = tuple(
        _named(house, patch.name, block.name, name) for (block, patch, house), name in zip(placed, usual, strict=True)
    )
    is_named = town.name != DEFAULT_NAME or "name" in town_record(site)
    return as_town(replace(site, houses=houses), town_style=town.style, **({"name": town.name} if is_named else {}))
