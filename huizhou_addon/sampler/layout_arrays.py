"""Lay some regions out in the flat arrays that the layout kernel reads."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from ..arrays import Floats, Ints
from ..site.plan import HALF_WIDTH, Plan, box_corners
from . import layout_records as records
from .bodies import Bodies
from .layout_problem import LayoutProblem

NO_HULL = -1e6
MEMBER_LOAD = 3  # it looks around again at every move


@dataclass(frozen=True)
class Packed:
    regions: Floats
    boxes: Floats
    kinds: Ints
    forms: Floats
    pieces: Floats
    wishes: Floats
    passages: Ints
    outer_hulls: Floats
    houses: Ints  # the house behind each wish
    origins: Floats  # and its region's origin: single precision is enough near one
    scratch_floats: int
    loads: Ints  # the work of a sweep of each region, in visits to a lone rectangle


def pack(
    problem: LayoutProblem,
    plan: Plan,
    regions: Sequence[Ints],
    passages: Collection[tuple[int, int]],
    roam: float,
    bodies: Bodies | None = None,
) -> Packed:
    count, sizes = len(plan.boxes), np.array([len(region) for region in regions])
    houses, owners = np.concatenate(regions), np.repeat(np.arange(len(regions)), sizes)
    first_wishes = np.cumsum(sizes) - sizes
    centres = plan.boxes[houses, :2]
    radii = np.hypot(*problem.sketch.boxes[houses, HALF_WIDTH:].T) * (1 + problem.resize[houses])
    reach = (radii + roam + max(problem.road_reach, problem.house_reach) * 2**0.5)[:, None]
    lows, highs = np.minimum.reduceat(centres - reach, first_wishes), np.maximum.reduceat(centres + reach, first_wishes)
    zones, origins = shapely.box(*lows.T, *highs.T), (lows + highs) / 2

    # One row for each box of each region: its houses, then the other houses in sight, then the ground.
    owner_of = np.full(count, -1)
    owner_of[houses] = owners
    seen_from, seen = plan.tree.query(zones)
    foreign = owner_of[seen] != seen_from
    ground_from, ground = problem.obstacles.tree.query(zones, "intersects")
    row_regions = np.concatenate([owners, seen_from[foreign], ground_from])
    sources = np.concatenate([houses, seen[foreign], count + ground])
    rank = np.concatenate([np.arange(len(houses)) - len(houses), sources[len(houses) :]])
    order = np.lexsort((rank, row_regions))
    row_regions, sources = row_regions[order], sources[order]
    boxes = np.concatenate([plan.boxes, problem.obstacles.boxes])[sources]
    boxes[:, :2] -= origins[row_regions]
    kinds = np.concatenate([np.full(count, records.HOUSE), problem.obstacles.kinds])[sources]

    forms, pieces = problem.pieces.of(sources)

    table: Floats = np.zeros(len(regions), records.REGION)
    table["boxes"] = np.bincount(row_regions)
    table["first_box"] = np.cumsum(table["boxes"]) - table["boxes"]
    table["movable"], table["first_wish"] = sizes, first_wishes
    table["first_shore"] = np.bincount(row_regions, kinds != records.SHORE)
    table["has_outlines"] = np.bincount(row_regions, forms["first_piece"]) > 0
    scratch = -(-table["boxes"] // records.LANES) * records.SCRATCH_COLUMNS + 2 * records.HULL_SIDES // records.LANES
    table["first_scratch"] = np.cumsum(scratch) - scratch

    wishes: Floats = np.zeros(len(houses), records.WISH)
    drawn = problem.sketch.boxes[houses]
    drawn[:, :2] -= origins[owners]
    wishes["drawn"], wishes["road_pull"] = drawn, problem.road_pull[houses]
    leading = np.flatnonzero((bodies or Bodies.singles(count)).leaders[houses] == houses)
    members = np.diff(leading, append=len(houses))
    wishes["first_member"], wishes["members"] = (
        np.repeat(leading, members) - first_wishes[owners],
        np.repeat(members, members),
    )
    wishes["resize"] = problem.resize[houses] * (wishes["members"] == 1)
    own_forms = forms[(table["first_box"] - first_wishes)[owners] + np.arange(len(houses))]
    loads = (own_forms["pieces"] + (own_forms["first_piece"] > 0)) * np.where(wishes["members"] > 1, MEMBER_LOAD, 1)
    wishes["rest_cos"], wishes["rest_sin"] = problem.rest_directions[houses].T

    partners: dict[int, list[int]] = {}
    for first, second in sorted(passages):
        partners.setdefault(first, []).append(second)
        partners.setdefault(second, []).append(first)
    places: list[int] = []
    for wish in np.flatnonzero(np.isin(houses, list(partners))):
        region = table[owners[wish]]
        rows = sources[region["first_box"] :][: region["boxes"]]
        found = np.flatnonzero(np.isin(rows, partners[houses[wish]]))
        wishes["first_passage"][wish], wishes["passages"][wish] = len(places), len(found)
        places.extend(found)
    return Packed(
        table,
        boxes.astype(np.float32),
        kinds.astype(np.int32),
        forms,
        pieces,
        wishes,
        np.array(places, np.int32),
        (
            _outer_hulls(plan, owner_of, origins)
            if problem.settings.hull_area
            else np.zeros((len(regions), records.HULL_SIDES))
        ).astype(np.float32),
        houses,
        origins[owners],
        int(scratch.sum()) * records.LANES,
        np.add.reduceat(loads, first_wishes),
    )


def _outer_hulls(plan: Plan, owner_of: Ints, origins: Floats) -> Floats:
    """For each region, how far the houses outside it reach in each of the hull's directions."""
    angles = np.arange(records.HULL_SIDES) * (2 * np.pi / records.HULL_SIDES)
    directions = np.array([np.cos(angles), np.sin(angles)])
    reaches = (box_corners(plan.boxes) @ directions).max(axis=1)
    leaders = owner_of[reaches.argmax(axis=0)]
    runners_up = np.where(owner_of[:, None] == leaders, NO_HULL, reaches).max(axis=0)
    leads = np.arange(len(origins))[:, None] == leaders
    return np.asarray(np.where(leads, runners_up, reaches.max(axis=0)) - origins @ directions)
