"""Pack a feature problem for the kernel, run its chains, and keep one for each group."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Flags, Floats, Ints
from ..runs import Progress, Run
from ..site.disjoint_sets import DisjointSets
from ..style.inference import Factor
from ..style.network import VALUES
from . import feature_records as records
from .launcher import Launcher, Work

NAMES = tuple(VALUES)
VISITS_PER_SLICE = 100_000


@dataclass(frozen=True)
class FeatureProblem:
    style: list[Factor]  # probabilities, up to scale
    conflicts: list[Factor]  # counts
    touching: Ints  # (2, n): each pair of neighbours, both ways
    families: list[list[int]]
    free: Flags  # (house, variable)


def _factor_tables(problem: FeatureProblem, order: Ints) -> tuple[Floats, Floats, Floats]:
    """The variables, the factors listed under each variable that they involve, and their costs."""
    costs: list[Floats] = []
    listed: list[list[tuple[object, ...]]] = [[] for _ in NAMES]
    first_cost = 0
    for is_conflict, factors in enumerate((problem.style, problem.conflicts)):
        for factor in factors:
            table = factor.of_houses(order).table
            shared = len(table) == 1
            table = np.ascontiguousarray(table if is_conflict else -np.log(table), np.float32)
            strides = np.cumprod([1, *table.shape[:0:-1]])[::-1].tolist()
            variables = [NAMES.index(name) for name in factor.scope]
            unused = [0] * (records.MAX_SCOPE - len(variables))
            record = (first_cost, 0 if shared else strides[0], is_conflict, variables + unused, strides[1:] + unused)
            for variable in variables:
                listed[variable].append(record)
            costs.append(table.ravel())
            first_cost += table.size
    table = np.zeros(len(NAMES), records.VARIABLE)
    table["values"] = [len(values) for values in VALUES.values()]
    table["factors"] = [len(rows) for rows in listed]
    table["first_factor"] = np.cumsum(table["factors"]) - table["factors"]
    return table, np.array([row for rows in listed for row in rows], records.FACTOR), np.concatenate(costs)


def _resident_tables(problem: FeatureProblem, order: Ints) -> tuple[Floats, Ints]:
    place = np.argsort(order)
    house, neighbour = place[problem.touching]
    residents = np.zeros(len(order), records.RESIDENT)
    residents["neighbours"] = np.bincount(house, minlength=len(order))
    residents["first_neighbour"] = np.cumsum(residents["neighbours"]) - residents["neighbours"]
    members = [member for family in problem.families for member in family]
    following = [member for family in problem.families for member in (*family[1:], family[0])]
    residents["next_of_kin"][place[members]] = place[following]
    residents["free_features"] = problem.free[order] @ (1 << np.arange(len(NAMES)))
    return residents, neighbour[np.argsort(house, kind="stable")].astype(np.int32)


def run_chains(
    problem: FeatureProblem,
    start: Ints,
    prices: Floats,
    chains: int,
    seed: int,
    launcher: Launcher,
    *,
    stepwise: bool = False,
) -> Run[tuple[Ints, Flags]]:
    """Each house's values, and which of them are still in conflict. `prices` has one entry a sweep."""
    count = len(start)
    related = [(family[0], member) for family in problem.families for member in family]
    groups = DisjointSets(count, [*related, *map(tuple, problem.touching.T.tolist())]).groups()
    order, sizes = np.concatenate(groups), [len(group) for group in groups]
    group_starts = np.cumsum([0, *sizes]).astype(np.int32)
    model = np.array([(len(NAMES), *map(NAMES.index, ("host", "floors", "matou_level")), stepwise)], records.MODEL)
    inputs = (model, *_factor_tables(problem, order), *_resident_tables(problem, order), prices.astype(np.float32))
    work = Work("sample_features", np.array(sizes), chains, len(prices))
    processor = launcher.processor_for(work)
    leading = (processor.upload(group_starts), np.int32(len(groups)), np.int32(chains), *map(processor.upload, inputs))
    states = processor.upload(np.tile(start[order].astype(np.int32), (chains, 1, 1)))
    conflicts = processor.empty(chains * count * 4)
    for first, last in work.slices(VISITS_PER_SLICE):
        trailing = (np.int32(first), np.int32(last), np.uint64(seed), states, conflicts)
        processor.launch(work.kernel, work.threads, leading + trailing)
        yield Progress("Choosing features", last / len(prices))

    bits = processor.download(conflicts, np.uint32).reshape(chains, count, 1)
    in_conflict = (bits >> np.arange(len(NAMES), dtype=np.uint32) & 1).astype(bool)
    # The first chain with the fewest conflicts, not the likeliest, so that the result is still a sample.
    chosen = np.repeat(np.add.reduceat(in_conflict.sum(axis=2), group_starts[:-1], axis=1).argmin(axis=0), sizes)
    place = np.argsort(order)
    values = processor.download(states, np.int32).reshape(chains, count, len(NAMES))
    return values[chosen[place], place], in_conflict[chosen[place], place]
