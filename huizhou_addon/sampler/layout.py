"""Place the houses: anneal every region, then reheat round whatever still breaks a rule."""

import math
from dataclasses import replace

import numpy as np
import shapely

from ..arrays import Flags
from ..runs import Progress, Run, portion
from ..site import rules
from ..site.access import walkable_ground
from ..site.model import Site
from ..site.plan import COS, SIN, Plan, box_corners
from ..site.rules import Outcome
from .alleys import open_alleys
from .anneal import Effort, anneal, pack
from .launcher import Launcher
from .layout_problem import LayoutProblem, brought_ashore
from .regions import split_regions

FIRST_PASS = Effort(sweeps=60, chains=4, roam=9.0, temperature=0.3, hard_weight=1.5, final_hard_weight=2000.0)
MAX_ROUNDS = 24
PATIENCE = 6  # rounds that bring no gain before the houses are held not to fit
GOLDEN_ANGLE = 2.39996


def _repair_effort(failures: int) -> Effort:
    return Effort(
        sweeps=80 + 40 * failures,
        chains=4,
        roam=10.0 + 5.0 * failures,
        temperature=0.3 + 0.1 * failures,
        hard_weight=3.0,
        final_hard_weight=4000.0 * 3**failures,
    )


def _surroundings(plan: Plan, centres: Flags, distance: float) -> Flags:
    near = np.zeros(len(centres), bool)
    near[plan.tree.query(shapely.polygons(box_corners(plan.boxes[centres], distance)), "intersects")[1]] = True
    return near


def lay_out(site: Site, seed: int, launcher: Launcher) -> Run[Outcome]:
    site.require_houses()
    sketch = Plan.of(site)
    problem = LayoutProblem.of(sketch)
    plan = Plan(brought_ashore(sketch), sketch.locked, sketch.ground)
    movable, effort = ~plan.locked, FIRST_PASS
    passages: set[tuple[int, int]] = set()
    best: tuple[tuple[int, int], Plan, dict[str, Flags]] | None = None
    failures = stalls = 0
    for number in range(MAX_ROUNDS):
        start, end = 1 - 0.4**number, 1 - 0.4 ** (number + 1)
        if movable.any():
            regions = split_regions(plan, movable, number * GOLDEN_ANGLE, at_roads=failures < 2)
            packed = pack(problem, plan, regions, passages, effort.roam)
            plan = yield from portion(anneal(plan, packed, effort, seed * MAX_ROUNDS + number, launcher), start, end)
        broken = rules.misplaced(plan)
        misplaced = np.any(list(broken.values()), axis=0)
        walkable = walkable_ground(plan)
        broken[rules.WALLED_IN] = walled_in = rules.walled_in(plan, walkable)
        score = (int(misplaced.sum()), int(walled_in.sum()))
        stalls += 1
        if best is None or score < best[0]:
            best, stalls = (score, plan, broken), 0
        yield Progress("Placing houses", end)
        trouble = misplaced & ~plan.locked
        if walled_in.any():
            opened = open_alleys(plan, walkable, walled_in & ~misplaced)
            passages |= opened
            trouble[np.array(list(opened), int)] = True
        if not trouble.any() or stalls >= PATIENCE:
            break
        effort = _repair_effort(failures)
        movable = _surroundings(plan, trouble, 2.0 + 4.0 * failures) & ~plan.locked
        failures = min(failures + 1, 6)
    assert best is not None
    return Outcome(_placed(site, best[1]), rules.name_breaks(site, best[2]))


def _placed(site: Site, plan: Plan) -> Site:
    houses = [
        house if house.locked else replace(house, x=box[0], y=box[1], heading=math.atan2(box[SIN], box[COS]))
        for house, box in zip(site.houses, plan.boxes.tolist(), strict=True)
    ]
    return replace(site, houses=tuple(houses))
