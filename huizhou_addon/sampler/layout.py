"""Place the houses: anneal every region, then reheat round whatever still breaks a rule."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Flags
from ..runs import Run, portion
from ..site import rules
from ..site.access import Access, affected_by
from ..site.model import Site
from ..site.plan import COS, HALF_DEPTH, HALF_WIDTH, SIN, Plan
from ..site.plots import on_plots
from .alleys import open_alleys
from .annealer import Effort, anneal
from .launcher import Launcher
from .layout_arrays import pack
from .layout_problem import LayoutProblem, brought_ashore
from .plots import shown_to_sampler
from .regions import MAX_REGION, split_regions
from .settings import DEFAULTS, LayoutSettings

FIRST_PASS = Effort(sweeps=60, chains=4, roam=9.0, temperature=0.3, hard_weight=1.5, final_hard_weight=2000.0)
GATHERING_PASS = replace(FIRST_PASS, sweeps=120, roam=15.0)
GATHERING_PASSES = 3  # each with other cuts, so that houses cross the regions' edges
HOMING = Effort(
    sweeps=200,
    chains=6,
    roam=30.0,
    temperature=0.8,
    hard_weight=1.5,
    final_hard_weight=1e5,
    swaps=True,
    parts_at_roads=False,
)
HOMINGS = 5
DISPLACED_M = 7.5
DISPLACED_SHARE = 0.035  # with no more than this displaced, the layout is near enough to its sketch
MAX_REPAIRS = 24
PATIENCE = 6  # rounds that bring no gain before the houses are held not to fit
HOTTEST = 6
GOLDEN_ANGLE = 2.39996


def _reheating(heat: int) -> Effort:
    """Each failure widens the search, and makes a small overlap dearer than a long way."""
    return Effort(
        sweeps=80 + 40 * heat,
        chains=4,
        roam=10.0 + 5.0 * heat,
        temperature=0.3 + 0.1 * heat,
        hard_weight=3.0,
        final_hard_weight=4000.0 * 3**heat,
        swaps=heat > 0,
        region_size=MAX_REGION * (1 + heat),
        parts_at_roads=heat < 2,
    )


@dataclass(frozen=True)
class _Attempt:
    plan: Plan
    broken: dict[str, Flags]
    displaced: Flags  # far from where they began

    @property
    def misplaced(self) -> Flags:
        return np.any([flags for rule, flags in self.broken.items() if rule != rules.WALLED_IN], axis=0)

    @property
    def faults(self) -> tuple[int, int, int]:
        """The gravest first."""
        return int(self.misplaced.sum()), int(self.broken[rules.WALLED_IN].sum()), int(self.displaced.sum())


class _Search:
    """Rounds of annealing, each on some of the houses, and the best layout that they have found."""

    def __init__(self, problem: LayoutProblem, seed: int, launcher: Launcher) -> None:
        self._problem, self._seed, self._launcher = problem, seed, launcher
        self._start = brought_ashore(problem.sketch)
        self._free = ~self._start.locked
        self._passages: set[tuple[int, int]] = set()
        self._rounds = 0

    def _anneal(self, plan: Plan, movable: Flags, effort: Effort) -> Run[Plan]:
        number, self._rounds = self._rounds, self._rounds + 1
        if not movable.any():
            return plan
        regions = split_regions(
            plan, movable, number * GOLDEN_ANGLE, at_roads=effort.parts_at_roads, most=effort.region_size
        )
        packed = pack(self._problem, plan, regions, self._passages, effort.roam)
        run = anneal(self._problem, plan, packed, effort, self._seed << 16 | number, self._launcher)
        return (yield from portion(run, 1 - 0.5**number, 1 - 0.5 ** (number + 1)))

    def _judge(self, plan: Plan, moved: Flags, was_walled_in: Flags) -> tuple[_Attempt, Flags]:
        """Also opens alleys, and returns the free houses that must move again."""
        broken = rules.misplaced(plan)
        trouble = np.any(list(broken.values()), axis=0)
        broken[rules.WALLED_IN], opened = _check_access(plan, moved | was_walled_in, was_walled_in, trouble)
        self._passages |= opened
        trouble |= broken[rules.WALLED_IN]
        trouble[np.array(list(opened), int)] = True
        displaced = np.hypot(*(plan.boxes - self._start.boxes)[:, :2].T) > DISPLACED_M
        return _Attempt(plan, broken, displaced), trouble & self._free

    def _mended(self, plan: Plan, moved: Flags, was_walled_in: Flags, patience: int) -> Run[_Attempt]:
        """Reheat round whatever breaks a rule, hotter and wider each time, until nothing does or nothing is gained."""
        latest, trouble = self._judge(plan, moved, was_walled_in)
        best, stalls, fewest = latest, 0, sum(latest.faults[:2])
        for number in range(MAX_REPAIRS):
            if not trouble.any() or stalls >= patience:
                break
            heat = min(number, HOTTEST)
            movable = latest.plan.around(trouble, 2.0 + 4.0 * heat) & self._free
            plan = yield from self._anneal(latest.plan, movable, _reheating(heat))
            latest, trouble = self._judge(plan, movable, latest.broken[rules.WALLED_IN])
            stalls = 0 if sum(latest.faults[:2]) < fewest else stalls + 1
            fewest = min(fewest, sum(latest.faults[:2]))
            best = min(best, latest, key=lambda attempt: attempt.faults)
        return best

    def run(self) -> Run[_Attempt]:
        settings, free, plan = self._problem.settings, self._free, self._start
        for effort in [GATHERING_PASS] * GATHERING_PASSES if settings.gathers else [FIRST_PASS]:
            plan = yield from self._anneal(plan, free, effort)
        best = yield from self._mended(plan, free if free.any() else ~free, np.zeros_like(free), PATIENCE)
        # A jam may have pushed houses further than it had to. Try to bring them home.
        for _ in range(HOMINGS if settings.stay and not settings.gathers else 0):
            if any(best.faults[:2]) or best.displaced.sum() <= max(DISPLACED_SHARE * free.sum(), 1):
                break
            movable = best.plan.around(best.displaced, 4.0) & free
            plan = yield from self._anneal(best.plan, movable, HOMING)
            attempt = yield from self._mended(plan, movable, best.broken[rules.WALLED_IN], 2)
            best = min(attempt, best, key=lambda attempt: attempt.faults)
        return best


def lay_out(site: Site, seed: int, launcher: Launcher, settings: LayoutSettings = DEFAULTS) -> Run[rules.Outcome]:
    site.require_houses()
    plots = shown_to_sampler(site, holds_fitted=not settings.gathers)
    problem = LayoutProblem.of(plots if settings.archway_passage else replace(plots, archways=()), settings)
    best = yield from _Search(problem, seed, launcher).run()
    return rules.Outcome(on_plots(site, _placed(plots, best.plan)), rules.name_breaks(site, best.broken))


def _check_access(plan: Plan, moved: Flags, before: Flags, misplaced: Flags) -> tuple[Flags, set[tuple[int, int]]]:
    """Who is walled in now, and which pairs of houses must part to free them. Looks only where something changed."""
    affected, needed = affected_by(plan, moved)
    part = plan.only(needed)
    access, walled_in = Access(part), before.copy()
    walled_in[affected] = rules.walled_in(access)[affected[needed]]
    # A house that must still move may free itself by moving.
    waiting = walled_in & ~misplaced
    if not waiting.any():
        return walled_in, set()
    return walled_in, open_alleys(plan, access if part is plan else Access(plan), waiting)


def _placed(site: Site, plan: Plan) -> Site:
    houses = list(site.houses)
    free = np.flatnonzero(~plan.locked)
    for index, box in zip(free.tolist(), plan.boxes[free].tolist(), strict=True):
        size = {"width": 2 * box[HALF_WIDTH], "depth": 2 * box[HALF_DEPTH]}
        houses[index] = replace(houses[index], x=box[0], y=box[1], heading=math.atan2(box[SIN], box[COS]), **size)
    return replace(site, houses=tuple(houses))
