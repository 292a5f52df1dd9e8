"""One annealing of some regions: pack them for the kernel, launch it, and keep each one's best chain."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from ..arrays import Floats, Ints
from ..runs import Progress, Run
from ..site.access import PASSAGE_M
from ..site.plan import COS, HALF_WIDTH, SIN, Plan
from . import layout_records as records
from .launcher import Launcher, slices
from .layout_problem import LayoutProblem

CLEARANCE_M = 0.03
SETBACK_M = 0.25  # from a wall to the road's edge: room for a drain
ROAD_REACH_M = 3.5
VISITS_PER_SLICE = 60_000
FINAL_TEMPERATURE = 0.004
FIRST_STRIDE_M = 1.5
FINAL_STRIDE_M = 0.15


@dataclass(frozen=True)
class Effort:
    sweeps: int
    chains: int
    roam: float
    temperature: float
    hard_weight: float
    final_hard_weight: float

    def schedule(self) -> Floats:
        sweeps = np.empty(self.sweeps, records.SWEEP)
        sweeps["temperature"] = np.geomspace(self.temperature, FINAL_TEMPERATURE, self.sweeps)
        sweeps["hard_weight"] = np.geomspace(self.hard_weight, self.final_hard_weight, self.sweeps)
        sweeps["stride"] = np.geomspace(FIRST_STRIDE_M, FINAL_STRIDE_M, self.sweeps)
        return sweeps


@dataclass(frozen=True)
class Packed:
    regions: Floats
    boxes: Floats
    kinds: Ints
    wishes: Floats
    passages: Ints
    houses: Ints  # the house behind each wish
    origins: Floats  # and its region's origin: single precision is enough near one
    scratch_floats: int


def pack(
    problem: LayoutProblem, plan: Plan, regions: Sequence[Ints], passages: Collection[tuple[int, int]], roam: float
) -> Packed:
    count, sizes = len(plan.boxes), np.array([len(region) for region in regions])
    houses, owners = np.concatenate(regions), np.repeat(np.arange(len(regions)), sizes)
    first_wishes = np.cumsum(sizes) - sizes
    centres = plan.boxes[houses, :2]
    reach = (np.hypot(*plan.boxes[houses, HALF_WIDTH:].T) + roam + ROAD_REACH_M)[:, None]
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

    table = np.zeros(len(regions), records.REGION)
    table["boxes"] = np.bincount(row_regions)
    table["first_box"] = np.cumsum(table["boxes"]) - table["boxes"]
    table["movable"], table["first_wish"] = sizes, first_wishes
    table["first_shore"] = np.bincount(row_regions, kinds != records.SHORE)
    scratch = -(-table["boxes"] // records.LANES) * records.SCRATCH_COLUMNS
    table["first_scratch"] = np.cumsum(scratch) - scratch

    wishes = np.zeros(len(houses), records.WISH)
    drawn = problem.sketch.boxes[houses]
    drawn[:, :2] -= origins[owners]
    wishes["drawn"], wishes["road_pull"] = drawn, problem.road_pull[houses]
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
        wishes,
        np.array(places, np.int32),
        houses,
        origins[owners],
        int(scratch.sum()) * records.LANES,
    )


def kernel_rules(roam: float) -> Floats:
    passage = PASSAGE_M + 0.05
    return np.array([(0.1, 1.0, 25.0, 0.6, CLEARANCE_M, passage, SETBACK_M, ROAD_REACH_M, passage, roam)], records.RULES)


def run_chains(packed: Packed, effort: Effort, seed: int, launcher: Launcher) -> Run[tuple[Floats, Floats]]:
    """Every chain's houses (wish, chain, box) and its change of energy (region, chain)."""
    threads, wishes = len(packed.regions) * effort.chains, len(packed.wishes)
    inputs = (packed.boxes, packed.kinds, packed.wishes, packed.passages, kernel_rules(effort.roam), effort.schedule())
    leading = (launcher.upload(packed.regions), np.int32(len(packed.regions)), np.int32(effort.chains))
    leading += tuple(map(launcher.upload, inputs))
    scratch = launcher.empty(packed.scratch_floats * effort.chains * 4)
    changes = launcher.empty(threads * records.ENERGY.itemsize)
    results = launcher.empty(wishes * effort.chains * records.BOX_FLOATS * 4)
    for first, last in slices(effort.sweeps, wishes * effort.chains, VISITS_PER_SLICE):
        trailing = (np.int32(first), np.int32(last), np.uint64(seed), scratch, changes, results)
        launcher.launch("anneal_layout", threads, leading + trailing)
        yield Progress("Placing houses", last / effort.sweeps)
    return (
        launcher.download(results, np.float32).reshape(wishes, effort.chains, records.BOX_FLOATS),
        launcher.download(changes, records.ENERGY).reshape(-1, effort.chains),
    )


def anneal(plan: Plan, packed: Packed, effort: Effort, seed: int, launcher: Launcher) -> Run[Plan]:
    results, changes = yield from run_chains(packed, effort, seed, launcher)
    energies = changes["hard"] * effort.final_hard_weight + changes["soft"]
    best = np.repeat(energies.argmin(axis=1), packed.regions["movable"])
    better = np.repeat(energies.min(axis=1) < 0, packed.regions["movable"])
    chosen = results[np.arange(len(best)), best].astype(float)[better]
    boxes, houses = plan.boxes.copy(), packed.houses[better]
    boxes[houses, :2] = chosen[:, :2] + packed.origins[better]
    boxes[houses, COS : SIN + 1] = chosen[:, COS : SIN + 1] / np.hypot(chosen[:, COS], chosen[:, SIN])[:, None]
    return Plan(boxes, plan.locked, plan.ground)
