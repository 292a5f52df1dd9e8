"""Mend what breaks a rule by the least change, and leave all else exactly where it was."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Flags, Floats
from ..runs import Run
from ..site import rules
from ..site.plan import Plan
from .annealer import Effort
from .bodies import Bodies
from .layout_problem import brought_ashore
from .rounds import Rounds

BODY_TRAVEL_M = 10.0  # that a body's houses may go in all, for each that this mends
ONE_AFFAIR_M = 1.0  # houses this close that both moved did so for one reason


@dataclass(frozen=True)
class _Step:
    roam: float
    giving_way: float | None = None  # the distance within which sound houses may move too
    as_bodies: bool = False

    @property
    def effort(self) -> Effort:
        return Effort(
            sweeps=120 if self.as_bodies else 200,
            chains=4,
            roam=self.roam,
            temperature=0.1 * self.roam,
            final_temperature=1e-5,
            hard_weight=0.2,
            final_hard_weight=1e4,
            parts_at_roads=False,
        )


STEPS = (
    _Step(3.0, as_bodies=True),
    _Step(3.0, 0.5, as_bodies=True),
    _Step(3.0),
    _Step(3.0, 0.5),
    _Step(8.0),
    _Step(8.0, 3.0),
    _Step(20.0),
    _Step(20.0, 3.0),
    _Step(50.0),
    _Step(120.0),
)


def _breaking(plan: Plan, among: Flags) -> Flags:
    """Of these houses, those that stand where they may not."""
    near, found = plan.around(among, 0.0), np.zeros_like(among)
    if near.any():
        found[near] = np.any(list(rules.misplaced(plan.only(near)).values()), axis=0)
    return found & among


def _travel(before: Plan, after: Plan) -> Floats:
    return np.asarray(
        np.abs(after.boxes - before.boxes)[:, 4:].sum(axis=1) + np.hypot(*(after.boxes - before.boxes)[:, :2].T)
    )


def _gains(before: Plan, after: Plan, trouble: Flags, bodies: Bodies) -> Plan:
    """`after`, with every move undone that leaves its body in trouble, or mends nothing."""
    travel = _travel(before, after)
    kept = travel > 0
    if bodies.links.size:
        is_row = bodies.totals(np.ones(bodies.count)) > 1
        kept &= ~is_row | (bodies.totals(travel) <= BODY_TRAVEL_M * bodies.totals(trouble).clip(1))
    pairs = np.hstack([bodies.links, *(np.array(plan.pairs_within(ONE_AFFAIR_M)[:2]) for plan in (before, after))])
    while True:
        plan = before.with_boxes(np.where(kept[:, None], after.boxes, before.boxes))
        broken = _breaking(plan, kept | trouble)
        mended = trouble & ~broken
        helping = mended.copy()
        helping[pairs[0][mended[pairs[1]]]] = helping[pairs[1][mended[pairs[0]]]] = True
        useful = Bodies(bodies.count, pairs[:, kept[pairs].all(axis=0)]).whole(helping & kept)
        undone = kept & (bodies.whole(broken) | ~useful)
        if not undone.any():
            return plan
        kept &= ~undone


def mend(rounds: Rounds, bodies: Bodies) -> Run[Plan]:
    """Step by step, from moving whole rows a little to sending single houses far."""
    plan = rounds.problem.sketch
    trouble = _breaking(plan, np.ones(bodies.count, bool)) & ~plan.locked
    ashore = brought_ashore(plan).boxes
    for step in STEPS:
        if not trouble.any():
            break
        rows = Bodies.singles(bodies.count)
        if step.as_bodies:
            overlaps = rules.overlapping_pairs(plan)
            rows = bodies.parted(overlaps)
            rows = rows.without(rows.inner(overlaps) | (trouble & (ashore != plan.boxes).any(axis=1)))
        wanted = trouble if step.giving_way is None else plan.around(trouble, step.giving_way)
        movable = rows.whole(wanted) & ~rows.whole(plan.locked)
        start = plan.with_boxes(np.where(trouble[:, None], ashore, plan.boxes))
        plan = _gains(plan, (yield from rounds.anneal(start, movable, rows, step.effort)), trouble, rows)
        trouble = _breaking(plan, trouble)
    return plan
