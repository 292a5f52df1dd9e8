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
from ..site.surveys import as_survey, is_survey
from ..ties import settled
from .alleys import open_alleys
from .annealer import Effort
from .bodies import SKETCHED_GAP_M, SURVEYED_GAP_M, Bodies, carried
from .launcher import Launcher
from .layout_problem import LayoutProblem, brought_ashore
from .plots import shown_to_sampler
from .regions import MAX_REGION
from .repairs import mend
from .rounds import Rounds
from .settings import PRESETS, LayoutSettings, usual_preset
from .steep_houses import led_off, standing_on, too_steep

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
GENTLE_HEAT = 1
LAST_TRIES = 3  # from the best layout, to free the few houses that it leaves walled in
BREAKING_HEAT = 2  # from here a house in trouble leaves its body; one hotter, and so do those around it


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

    def __init__(self, rounds: Rounds, start: Plan, bodies: Bodies) -> None:
        self._rounds, self._start, self._bodies = rounds, start, bodies
        self._free = ~start.locked
        self._passages: set[tuple[int, int]] = set()

    def _movable(self, wanted: Flags) -> Flags:
        """A house that shares a wall with a locked one is held by it."""
        return self._bodies.whole(wanted) & ~self._bodies.whole(self._start.locked)

    def _anneal(self, plan: Plan, movable: Flags, effort: Effort) -> Run[Plan]:
        return self._rounds.anneal(plan, movable, self._bodies, effort, self._passages)

    def _loosen(self, plan: Plan, trouble: Flags, heat: int) -> None:
        """Break bodies up as far as the trouble needs."""
        bodies = self._bodies
        if bodies.links.size:
            pairs = np.hstack([rules.overlapping_pairs(plan), np.array(sorted(self._passages), int).reshape(-1, 2).T])
            bodies = bodies.parted(pairs)
            loose = bodies.inner(pairs) | (trouble & (bodies.whole(plan.locked) | (heat >= BREAKING_HEAT)))
            self._bodies = bodies.without(loose | (plan.around(trouble, 2.0 * heat) & (heat > BREAKING_HEAT)))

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

    def _mended(
        self, plan: Plan, moved: Flags, was_walled_in: Flags, patience: int, *, gently: bool = False
    ) -> Run[_Attempt]:
        """Reheat round whatever breaks a rule, hotter and wider each time, until nothing does or nothing is gained."""
        latest, trouble = self._judge(plan, moved, was_walled_in)
        best, stalls, fewest = latest, 0, sum(latest.faults[:2])
        for number in range(MAX_REPAIRS):
            if not trouble.any() or stalls >= patience:
                break
            # In a surveyed block, wide reheating shuts as many ways as it opens.
            is_gentle = (gently or self._bodies.links.size) and not latest.faults[0]
            heat = min(number, GENTLE_HEAT if is_gentle else HOTTEST)
            self._loosen(latest.plan, trouble, heat)
            movable = self._movable(latest.plan.around(trouble, 2.0 + 4.0 * heat))
            plan = yield from self._anneal(latest.plan, movable, _reheating(heat))
            latest, trouble = self._judge(plan, movable, latest.broken[rules.WALLED_IN])
            stalls = 0 if sum(latest.faults[:2]) < fewest else stalls + 1
            fewest = min(fewest, sum(latest.faults[:2]))
            best = min(best, latest, key=lambda attempt: attempt.faults)
        return best

    def run(self) -> Run[_Attempt]:
        settings, free, plan = self._rounds.problem.settings, self._free, self._start
        passes = (
            [] if settings.only_mends else [GATHERING_PASS] * GATHERING_PASSES if settings.gathers else [FIRST_PASS]
        )
        for effort in passes:
            plan = yield from self._anneal(plan, self._movable(free), effort)
        best = yield from self._mended(plan, free if free.any() else ~free, np.zeros_like(free), PATIENCE)
        for _ in range(LAST_TRIES):
            shut = best.broken[rules.WALLED_IN]
            if best.faults[0] or not shut.any():
                break
            attempt = yield from self._mended(best.plan, shut, shut, 3, gently=True)
            best = min(best, attempt, key=lambda attempt: attempt.faults)
        # A jam may have pushed houses further than it had to. Try to bring them home.
        for _ in range(HOMINGS if settings.stay and not settings.gathers else 0):
            if any(best.faults[:2]) or best.displaced.sum() <= max(DISPLACED_SHARE * free.sum(), 1):
                break
            movable = self._movable(best.plan.around(best.displaced, 4.0))
            plan = yield from self._anneal(best.plan, movable, HOMING)
            attempt = yield from self._mended(plan, movable, best.broken[rules.WALLED_IN], 2)
            best = min(attempt, best, key=lambda attempt: attempt.faults)
        return best


def _bodies(site: Site, problem: LayoutProblem) -> Bodies:
    """A sketched block that walls in its own houses must come apart anyway, which is quickest from the start."""
    sketch, is_surveyed = problem.sketch, is_survey(site) or problem.settings.only_mends
    joining = np.array([not house.filled for house in site.houses])
    bodies = Bodies.of(sketch, joining, SURVEYED_GAP_M if is_surveyed else SKETCHED_GAP_M)
    if is_surveyed or sketch.through_neighbours or not bodies.links.size:
        return bodies
    shut = np.isin(np.arange(bodies.count), bodies.links)
    shut[np.flatnonzero(shut)] = rules.walled_in(Access(sketch.only(shut)))
    return bodies.without(bodies.whole(shut))


def _ashore(plan: Plan, bodies: Bodies) -> tuple[Plan, Bodies]:
    """A body goes as far as its furthest house must. Any that is still adrift then goes alone."""
    landed = brought_ashore(plan)
    if landed is plan or not bodies.links.size:
        return landed, bodies
    ways, boxes = (landed.boxes - plan.boxes)[:, :2], plan.boxes.copy()
    order = np.lexsort((-settled(np.hypot(*ways.T)), bodies.leaders))
    furthest = order[np.searchsorted(bodies.leaders[order], bodies.leaders)]
    boxes[:, :2] += ways[furthest] * ~bodies.whole(plan.locked)[:, None]
    landed = brought_ashore(plan.with_boxes(boxes))
    return landed, bodies.without((landed.boxes != boxes).any(axis=1))


def _search(rounds: Rounds, bodies: Bodies) -> Run[tuple[Plan, dict[str, Flags]]]:
    problem = rounds.problem
    if not problem.settings.only_mends:
        best = yield from _Search(rounds, *_ashore(bodies.unpinched(problem.sketch), bodies)).run()
        return best.plan, best.broken
    plan = yield from mend(rounds, bodies)
    broken = rules.broken_rules(plan)
    if not broken[rules.WALLED_IN].any():
        return plan, broken
    has_moved = (plan.boxes != problem.sketch.boxes).any(axis=1)
    best = yield from _Search(rounds, *_ashore(plan, bodies.without(has_moved))).run()
    return best.plan, best.broken


def _hard_faults(broken: dict[str, Flags]) -> int:
    return sum(int(flags.sum()) for rule, flags in broken.items() if rule != rules.ON_STEEP)


def lay_out(site: Site, seed: int, launcher: Launcher, settings: LayoutSettings | None = None) -> Run[rules.Outcome]:
    """With no settings, a survey is kept, and a sketch is put in order."""
    site.require_houses()
    settings = settings or PRESETS[usual_preset(site)]
    plots = shown_to_sampler(site, holds_fitted=not settings.gathers)
    steep = too_steep(plots, settings)
    plots, barred = led_off(plots if settings.archway_passage else replace(plots, archways=()), steep, settings)
    problem = LayoutProblem.of(plots, settings, barred)
    plan, broken = yield from _search(Rounds(problem, seed, launcher), _bodies(site, problem))
    if not barred.is_empty and _hard_faults(broken):
        # Better a house on a slope than in another house.
        problem = LayoutProblem.of(plots, settings)
        freer = yield from portion(_search(Rounds(problem, seed, launcher), _bodies(site, problem)), 1, 1)
        plan, broken = min((plan, broken), freer, key=lambda result: _hard_faults(result[1]))
    broken[rules.ON_STEEP] = standing_on(plan.outlines, steep) & [not house.locked for house in site.houses]
    placed = on_plots(site, _placed(plots, problem, plan))
    # Later steps have no settings to tell them that such a house is in order.
    if settings.through_neighbours and not is_survey(site) and rules.walled_in(Access(plan)).any():
        placed = as_survey(placed)
    return rules.Outcome(placed, rules.name_breaks(site, broken))


def _check_access(plan: Plan, moved: Flags, before: Flags, misplaced: Flags) -> tuple[Flags, set[tuple[int, int]]]:
    """Who is walled in now, and which pairs of houses must part to free them. Looks only where something changed."""
    if plan.through_neighbours:
        return before, set()
    affected, needed = affected_by(plan, moved)
    part = plan.only(needed)
    access, walled_in = Access(part), before.copy()
    walled_in[affected] = rules.walled_in(access)[affected[needed]]
    # A house that must still move may free itself by moving.
    waiting = walled_in & ~misplaced
    if not waiting.any():
        return walled_in, set()
    return walled_in, open_alleys(plan, access if part is plan else Access(plan), waiting)


def _placed(site: Site, problem: LayoutProblem, plan: Plan) -> Site:
    houses, drawn, seen = list(site.houses), problem.drawn_boxes, problem.sketch.boxes
    boxes, reframed = plan.boxes.copy(), (drawn != seen).any(axis=1)
    if reframed.any():
        boxes[reframed] = carried(drawn[reframed], seen[reframed], boxes[reframed])
    moved = np.flatnonzero((plan.boxes != seen).any(axis=1))
    for index, box in zip(moved.tolist(), boxes[moved].tolist(), strict=True):
        house = houses[index]
        heading = math.atan2(box[SIN], box[COS]) if problem.settings.turns else house.heading
        houses[index] = replace(
            house, x=box[0], y=box[1], heading=heading, width=2 * box[HALF_WIDTH], depth=2 * box[HALF_DEPTH]
        )
    return replace(site, houses=tuple(houses))
