"""One annealing of some regions: launch the kernel, and keep each region's best chain."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..runs import Progress, Run
from ..site.plan import COS, HALF_WIDTH, SIN, Plan
from . import layout_records as records
from .launcher import Launcher, Work
from .layout_arrays import Packed
from .layout_problem import LayoutProblem
from .regions import MAX_REGION

VISITS_PER_SLICE = 60_000
FINAL_TEMPERATURE = 0.004
FIRST_STRIDE_M = 1.5
FINAL_STRIDE_M = 0.15
UNHURRIED_TURN_WEIGHT = 0.05  # where the rotation rules begin when they have no priority


@dataclass(frozen=True)
class Effort:
    sweeps: int
    chains: int
    roam: float
    temperature: float
    hard_weight: float
    final_hard_weight: float
    swaps: bool = False
    region_size: int = MAX_REGION
    parts_at_roads: bool = True
    final_temperature: float = FINAL_TEMPERATURE

    def schedule(self, *, rotation_priority: bool) -> Floats:
        ranges = {
            "temperature": (self.temperature, self.final_temperature),
            "hard_weight": (self.hard_weight, self.final_hard_weight),
            "turn_weight": (1.0 if rotation_priority else UNHURRIED_TURN_WEIGHT, 1.0),
            "stride": (FIRST_STRIDE_M, FINAL_STRIDE_M),
        }
        sweeps, shares = np.empty(self.sweeps, records.SWEEP), np.linspace(0, 1, self.sweeps)
        for name, (first, last) in ranges.items():
            sweeps[name] = first * (last / first) ** shares
        return sweeps


@dataclass(frozen=True)
class Chains:
    boxes: Floats  # (wish, chain, box), about each region's origin
    first_energies: Floats  # (region, chain)
    energies: Floats
    traces: Floats  # (region, chain, sweep)


def run_chains(problem: LayoutProblem, packed: Packed, effort: Effort, seed: int, launcher: Launcher) -> Run[Chains]:
    regions, wishes, chains = len(packed.regions), len(packed.wishes), effort.chains
    work = Work("anneal_layout", packed.loads, chains, effort.sweeps)
    processor = launcher.processor_for(work)
    rules = problem.kernel_rules(effort.roam, swaps=effort.swaps)
    schedule = effort.schedule(rotation_priority=problem.settings.rotation_priority)
    shapes = (packed.boxes, packed.kinds, packed.forms, packed.pieces)
    inputs = (*shapes, packed.wishes, packed.passages, packed.outer_hulls, rules, schedule)
    counts = (np.int32(regions), np.int32(chains))
    leading = (processor.upload(packed.regions), *counts, *map(processor.upload, inputs), np.int32(effort.sweeps))
    scratch = processor.empty(packed.scratch_floats * chains * 4)
    traces = processor.empty(regions * chains * effort.sweeps * records.TRACE.itemsize)
    energies = processor.empty(regions * chains * 2 * records.ENERGY.itemsize)
    results = processor.empty(wishes * chains * records.BOX_FLOATS * 4)
    for first, last in work.slices(VISITS_PER_SLICE):
        trailing = (np.int32(first), np.int32(last), np.uint64(seed), scratch, traces, energies, results)
        processor.launch(work.kernel, work.threads, leading + trailing)
        yield Progress("Placing houses", last / effort.sweeps)
    both = processor.download(energies, records.ENERGY).reshape(regions, chains, 2)
    return Chains(
        processor.download(results, np.float32).reshape(wishes, chains, records.BOX_FLOATS),
        both[..., 0],
        both[..., 1],
        processor.download(traces, records.TRACE).reshape(regions, chains, effort.sweeps),
    )


def anneal(
    problem: LayoutProblem, plan: Plan, packed: Packed, effort: Effort, seed: int, launcher: Launcher
) -> Run[Plan]:
    """A region that no chain improves stays as it was."""
    chains = yield from run_chains(problem, packed, effort, seed, launcher)
    change = {name: chains.energies[name] - chains.first_energies[name] for name in ("hard", "soft", "turn")}
    rises = change["hard"] * effort.final_hard_weight + change["soft"] + change["turn"]
    best = np.repeat(rises.argmin(axis=1), packed.regions["movable"])
    better = np.repeat(rises.min(axis=1) < 0, packed.regions["movable"])
    chosen = chains.boxes[np.arange(len(best)), best].astype(float)[better]
    boxes, houses = plan.boxes.copy(), packed.houses[better]
    boxes[houses, :2] = chosen[:, :2] + packed.origins[better]
    boxes[houses, COS : SIN + 1] = chosen[:, COS : SIN + 1] / np.hypot(chosen[:, COS], chosen[:, SIN])[:, None]
    resized = packed.wishes["resize"][better] > 0
    boxes[houses[resized], HALF_WIDTH:] = chosen[resized, HALF_WIDTH:]
    return plan.with_boxes(boxes)
