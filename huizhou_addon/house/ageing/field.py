"""The one smooth shift that age gives to a whole building.

It is straight between its knots, where faces are cut. So a line of ink, and the wall 3 mm behind it, bend alike.
"""

import random
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ...arrays import Floats

# At an age of 1.
LEAN_M = 0.03  # at the eaves, of the whole house, and again of one wall away from the other
WANDER_M = 0.018  # of a wall's top to either side, from knot to knot
BELLY_M = (0.012, 0.04)
SAG = (0.009, 0.017)  # of the ridge between two frames, as a share of their distance
LONGEST_SAG_M = 6.0  # frames that are further apart sag no more
BOW_M = 0.08  # of the ridge, from end to end
SETTLING_M = 0.012  # up or down, from knot to knot
CROSS_SAG = 0.35  # along the gables, as a share of that
KNOT_HEIGHTS = (0.3, 0.62)  # as shares of the eaves' height
BELLIES = (0.75, 1.0)  # at those
LEAST_BAY_M = 2.2  # frames nearer together count as one
LONGEST_CELL_M = 3.3
FOOT_M = -1.0


@dataclass(frozen=True)
class Run:
    """How the shift varies along one axis of the plan, at each knot."""

    knots: Floats
    splay: Floats  # of the eaves, along this axis
    outward: Floats  # -1 at the first wall and 1 at the last
    wander: Floats  # of the eaves, across this axis
    belly: Floats  # of the walls that run along it
    sag: Floats  # of the ridge

    def at(self, places: Floats) -> list[Floats]:
        """The five, in that order."""
        cells = np.searchsorted(self.knots[1:-1], places)
        beyond, table = (
            places - self.knots.take(cells),
            np.array([self.splay, self.outward, self.wander, self.belly, self.sag]),
        )
        slopes = np.diff(table) / np.diff(self.knots)
        return [values.take(cells) + slope.take(cells) * beyond for values, slope in zip(table, slopes, strict=True)]


@dataclass(frozen=True)
class Field:
    """Nothing moves at the ground, so a house keeps to its plot."""

    runs: tuple[Run, Run]
    eaves: float
    top: float

    @property
    def planes(self) -> tuple[Floats, ...]:
        return *(run.knots[1:-1] for run in self.runs), np.array(KNOT_HEIGHTS) * self.eaves

    def shifts_at(self, points: Floats) -> Floats:
        (splay_x, out_x, wander_y, belly_y, sag_x), (splay_y, out_y, wander_x, belly_x, sag_y) = (
            run.at(np.ascontiguousarray(points[..., axis])) for axis, run in enumerate(self.runs)
        )
        z, (low, high) = np.ascontiguousarray(points[..., 2]), self.planes[2]
        lean = z / self.eaves
        belly = np.interp(z, (FOOT_M, low, high, self.top), (BELLIES[0] * FOOT_M / low, *BELLIES, 0.0))
        sag = np.maximum(z - high, 0.0) / (self.top - high)
        across_x, across_y = (splay_x + wander_x) * lean, (splay_y + wander_y) * lean
        return np.stack(
            [across_x + out_x * belly_x * belly, across_y + out_y * belly_y * belly, -(sag_x + sag_y) * sag], axis=-1
        )


def _bay_ends(low: float, high: float, frames: list[float]) -> list[float]:
    ends = [low]
    for frame in sorted(frames):
        if frame - ends[-1] > LEAST_BAY_M and high - frame > LEAST_BAY_M:
            ends.append(frame)
    return [*ends, high]


def run_between(low: float, high: float, frames: list[float], age: float, sagging: float, seed: int) -> Run:
    """`frames` are where posts stand, and `sagging` is 1 along the ridge."""
    whole, bays, each = (random.Random(3 * seed + topic) for topic in range(3))
    knots, dips = [low], [0.0]
    for start, end in pairwise(_bay_ends(low, high, frames)):
        cells, depth = max(2, int((end - start) / LONGEST_CELL_M) + 1), bays.uniform(*SAG)
        shares = [(cell + 1) / cells for cell in range(cells)]
        knots += [start + (end - start) * share for share in shares]
        dips += [depth * min(end - start, LONGEST_SAG_M) * 4 * share * (1 - share) for share in shares]
    along = (np.array(knots) - low) * (2 / (high - low)) - 1
    lean, splay, bow = (whole.uniform(*span) for span in ((-LEAN_M, LEAN_M), (-LEAN_M / 2, LEAN_M), (0.0, BOW_M)))
    wander, belly, settling = np.array([each.uniform(-1, 1) for _ in range(3 * len(knots))]).reshape(-1, 3).T
    middle = 1 - along * along
    return Run(
        knots=np.array(knots),
        splay=age * (lean + splay * along),
        outward=along * np.abs(along),
        wander=age * WANDER_M * wander,
        belly=age * whole.uniform(*BELLY_M) * (0.8 + 0.2 * belly) * middle,
        sag=age * (sagging * (np.array(dips) + bow * middle) + SETTLING_M * settling),
    )


def between_party_walls(field: Field) -> Field:
    """The two ends of X stay where they are, since the next house bears on them."""
    along, across = field.runs
    inside = np.ones(len(along.knots))
    inside[[0, -1]] = 0.0
    along = Run(along.knots, 0 * inside, 0 * inside, along.wander * inside, along.belly, along.sag * inside)
    still = np.zeros(len(across.knots))
    return Field((along, Run(across.knots, still, across.outward, still, still, still)), field.eaves, field.top)
