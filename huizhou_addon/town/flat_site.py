"""From a town's hierarchy back to a site: yards and side houses become parameters of the house that holds them."""

import random
from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import shapely

from ..errors import InputError
from ..house.assembly import GRAMMAR
from ..house.edits import with_pin
from ..site.model import House, Site
from ..site.outlines import main_direction, pose_and_shape
from ..site.plots import turned, world_point
from ..site.rings import Ring, tidied
from .allotments import allot, rows_on
from .hierarchy import SIDE_HOUSES, Allotment, Patch, Town, block_names, patch_name, patch_of
from .lots import Lot, with_yards_outside
from .members import ANNEXES, BACK_YARD, FRONT_YARD, LEFT, RIGHT, extents_in, from_front, joined, members_of
from .productions import DEFAULT_NAME, as_town, town_record, town_styles
from .topologies import HOUSE, YARD, topologies

SAME_M = 0.01  # an outline that is no further than this from its note has not been edited
TRIES = 8  # at dividing a patch, since each draws other depths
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


def _with_annexes(house: House, annexes: list[Allotment], body: tuple[float, float]) -> House:
    """`body` is where the house itself begins and ends, from front to back."""
    values: dict[str, float] = {}
    for annex in annexes:
        x, y = extents_in(house, annex.outline)
        yard, depth = (BACK_YARD, y[1] - body[1]) if sum(y) > sum(body) else (FRONT_YARD, body[0] - y[0])
        values[yard] = max(depth, values.get(yard, depth))
        if annex.kind in SIDE_HOUSES.values():
            values[RIGHT if sum(x) > 0 else LEFT] = x[1] - x[0]
    return clamped(house, values)


def _is_as_noted(house: House, outlines: list[Ring]) -> bool:
    noted, stated = (list(map(shapely.LinearRing, rings)) for rings in (members_of(house).values(), outlines))
    apart = shapely.hausdorff_distance(np.array(noted)[:, None], np.array(stated))
    return len(noted) == len(stated) and bool(apart.min(axis=1).max() <= SAME_M)


def _on_members(house: House, body: Ring, annexes: list[Allotment]) -> House:
    """One outline round a house and its yards, as a file states them. Its courts keep their places in its box."""
    outlines = [body, *(annex.outline for annex in annexes)]
    if house.outline is not None and _is_as_noted(house, outlines):
        return house
    ring = tidied(body)[0]
    heading = house.heading if house.outline is None else main_direction(np.array(ring))
    if annexes and not (ring := joined(outlines)):
        raise InputError("its house and its yards do not touch")
    ring = from_front(ring, heading) if annexes else ring
    box = House(house.id, **pose_and_shape(ring, heading=heading))
    courts = [tuple(world_point(box, u * box.width, v * box.depth) for u, v in court) for court in house.courts]
    keeps_door = not annexes and len(ring) == len(house.outline or ())
    whole = replace(
        house,
        **pose_and_shape(ring, courts, heading=heading),
        door_edge=house.door_edge if keeps_door else None,
        pinned=tuple(name for name in house.pinned if keeps_door or name != "door_edge"),
        overrides={name: value for name, value in house.overrides.items() if name not in ANNEXES},
    )
    return with_yards_outside(_with_annexes(whole, annexes, extents_in(whole, body)[1]))


def houses_of(patch: Patch) -> list[House]:
    bodies = [(allotment.house, allotment.outline) for allotment in patch.allotments if allotment.house is not None]
    annexes = [allotment for allotment in patch.allotments if allotment.kind != HOUSE]
    yards = [annex.outline for annex in annexes if annex.kind == YARD]
    if not bodies or not yards:
        return [house if house.outline is None else _on_members(house, body, []) for house, body in bodies]
    is_court = len(bodies) > 1 or len(annexes) > len(yards)
    first, *others = (
        house if house.outline is not None else _turned_to_yard(house, yards[-1], must_back_on=is_court)
        for house, _ in bodies
    )
    if first.outline is None and all(pose_and_shape(yard)["outline"] is None for yard in yards):
        first = _with_annexes(first, annexes, (-first.depth / 2, first.depth / 2))
    else:
        first = _on_members(first, bodies[0][1], annexes)
    others = [
        h if h.outline is None else _on_members(h, body, []) for h, (_, body) in zip(others, bodies[1:], strict=True)
    ]
    if others and not first.is_finished:
        first = replace(first, overrides={**first.overrides, "yard_end": "house"})
        others = [replace(house, overrides={**house.overrides, "back_door": "plain"}) for house in others]
    return [
        house if "door_side" in house.features else with_pin(house, "door_side", True) for house in (first, *others)
    ]


def usual_patch(name: str, topology: int, west: float, style: str, *, is_turned: bool = False) -> Patch:
    """A patch that is given no size. Its street is along the X axis, or behind it if it is turned."""
    kind = topologies()[topology]
    side, low, high = kind.rules[0]
    east = west + ((low + high) / 2 * USUAL_HOUSE_M if side == "length" else USUAL_LENGTH_M)
    rows = [(row, USUAL_HOUSE_M if row == HOUSE else USUAL_YARD_M) for row in kind.rows]
    north = sum(depth for _, depth in rows)
    ring = ((west, 0.0), (east, 0.0), (east, north), (west, north))
    lot = Lot(ring[2:] + ring[:2] if is_turned else ring)
    return patch_of(name, allot(town_styles()[style], kind, lot, rows, name, random.Random(name)))


def divided(name: str, topology: int, outline: Ring, style: str) -> Patch:
    """A patch that is given only its outline, from its front, divided by the style's production."""
    rules, kind, lot, chance = (
        town_styles()[style],
        topologies()[topology],
        Lot(tidied(outline)[0]),
        random.Random(name),
    )
    rows = next(filter(None, (rows_on(rules, kind, lot, chance, 1.0) for _ in range(TRIES))), None)
    if rows is None:
        raise InputError(
            f"a patch of {lot.length:.1f} by {lot.width:.1f} m cannot meet the ratio of topology {topology}"
        )
    return patch_of(name, allot(rules, kind, lot, rows, name, chance))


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
