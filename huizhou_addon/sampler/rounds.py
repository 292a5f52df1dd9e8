"""Anneal some of the houses, round after round, each with its own random numbers and its own cuts."""

from collections.abc import Collection

import numpy as np

from ..arrays import Flags
from ..runs import Run, portion
from ..site.plan import COS, SIN, Plan
from .annealer import Effort, anneal
from .bodies import Bodies
from .launcher import Launcher
from .layout_arrays import pack
from .layout_problem import LayoutProblem
from .regions import split_regions

GOLDEN_ANGLE = 2.39996
UNMOVED_M = 2e-4  # what single precision makes of no move at all


class Rounds:
    def __init__(self, problem: LayoutProblem, seed: int, launcher: Launcher) -> None:
        self.problem, self._seed, self._launcher = problem, seed, launcher
        self._count = 0

    def anneal(
        self, plan: Plan, movable: Flags, bodies: Bodies, effort: Effort, passages: Collection[tuple[int, int]] = ()
    ) -> Run[Plan]:
        """Of each body, all or none must be movable. The pairs in `passages` are to leave a way between them."""
        number, self._count = self._count, self._count + 1
        if not movable.any():
            return plan
        regions = split_regions(
            plan, movable, number * GOLDEN_ANGLE, at_roads=effort.parts_at_roads, most=effort.region_size, bodies=bodies
        )
        packed = pack(self.problem, plan, regions, passages, effort.roam, bodies)
        run = anneal(self.problem, plan, packed, effort, self._seed << 16 | number, self._launcher)
        boxes = (yield from portion(run, 1 - 0.5**number, 1 - 0.5 ** (number + 1))).boxes.copy()
        if not self.problem.settings.turns:
            boxes[:, COS : SIN + 1] = plan.boxes[:, COS : SIN + 1]
        if self.problem.settings.only_mends:
            drawn = self.problem.sketch.boxes
            boxes = np.where(np.abs(boxes - drawn).max(axis=1, keepdims=True) < UNMOVED_M, drawn, boxes)
        return plan.with_boxes(bodies.rigid(plan.boxes, boxes))
