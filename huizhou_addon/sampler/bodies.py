"""Houses that share a wall, and so move as one body."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from ..arrays import Flags, Floats, Ints
from ..site.disjoint_sets import DisjointSets
from ..site.plan import COS, SIN, Plan, box_corners, from_frames, into_frames, separations
from ..site.rules import overlapping_pairs
from ..ties import settled

SURVEYED_GAP_M = 0.05
SKETCHED_GAP_M = 0.015  # less than layout itself leaves between houses
LEAST_SHARED_M = 1.5
SPREADS = (0.0002, 0.001, 0.004)  # shares by which a row may stretch, to undo what rounding made overlap


def carried(boxes: Floats, before: Floats, after: Floats) -> Floats:
    """Each box, moved as its row of `before` was moved to `after`."""
    moved = boxes.copy()
    moved[:, :2] = from_frames(after, into_frames(before, boxes[:, :2]))
    turns = np.pad(before[:, COS : SIN + 1], ((0, 0), (2, 0))), np.pad(after[:, COS : SIN + 1], ((0, 0), (2, 0)))
    moved[:, COS : SIN + 1] = from_frames(turns[1], into_frames(turns[0], boxes[:, COS : SIN + 1]))
    return moved


def _maybe_touching(plan: Plan, joining: Flags, gap: float) -> Flags:
    free = np.flatnonzero(joining & ~plan.locked)
    row, second = plan.tree.query(shapely.polygons(box_corners(plan.boxes[free], gap)))
    first = free[row]
    apart = separations(plan.boxes[first], plan.boxes[second])
    (cos, sin), (other_cos, other_sin) = plan.boxes[first, COS : SIN + 1].T, plan.boxes[second, COS : SIN + 1].T
    skew = np.minimum(np.abs(cos * other_cos + sin * other_sin), np.abs(cos * other_sin - sin * other_cos))
    is_flush = (apart >= -gap) & (skew <= 2 * gap / LEAST_SHARED_M)
    is_close = (apart <= gap) & (is_flush | plan.is_shaped[first] | plan.is_shaped[second]) & (first != second)
    found = np.zeros_like(joining)
    found[first[is_close]] = found[second[is_close]] = True
    return found & joining


def _shared_lengths(plan: Plan, gap: float) -> tuple[Ints, Floats]:
    """Pairs of houses (2, n), and the length over which their walls face each other within `gap`."""
    walls = plan.walls
    ends = walls.starts[walls.following]
    spans = shapely.box(*(np.minimum(walls.starts, ends) - gap).T, *(np.maximum(walls.starts, ends) + gap).T)
    own, other = shapely.STRtree(spans).query(spans)
    facing = (walls.house[own] < walls.house[other]) & ((walls.outward[own] * walls.outward[other]).sum(axis=1) < -0.9)
    own, other = own[facing], other[facing]
    frames = np.column_stack([walls.starts, walls.edges / walls.lengths[:, None]])[own]
    (near, near_gap), (far, far_gap) = into_frames(frames, ends[other]).T, into_frames(frames, walls.starts[other]).T
    span = np.array([np.maximum(near, 0), np.minimum(far, walls.lengths[own])])
    gaps = near_gap + (far_gap - near_gap) * (span - near) / (far - near)
    lengths = (span[1] - span[0]).clip(0) * (settled(np.abs(gaps).max(axis=0)) <= gap)
    keys, which = np.unique(walls.house[own] * len(plan.boxes) + walls.house[other], return_inverse=True)
    return np.array(np.divmod(keys, len(plan.boxes))), np.bincount(which, lengths, len(keys))


@dataclass(frozen=True)
class Bodies:
    count: int
    links: Ints  # (2, n): the pairs of houses that share a wall

    @classmethod
    def of(cls, plan: Plan, joining: Flags, gap: float) -> "Bodies":
        """Among the houses that are `joining`."""
        close = _maybe_touching(plan, joining, gap)
        if not close.any():
            return cls.singles(len(joining))
        pairs, lengths = _shared_lengths(plan.only(close), gap)
        return cls(len(joining), np.flatnonzero(close)[pairs[:, settled(lengths) >= LEAST_SHARED_M]])

    @classmethod
    def singles(cls, count: int) -> "Bodies":
        return cls(count, np.zeros((2, 0), int))

    @cached_property
    def leaders(self) -> Ints:
        """For each house, the first house of its body."""
        leaders = np.arange(self.count)
        houses, places = np.unique(self.links.ravel(), return_inverse=True)
        for group in DisjointSets(len(houses), zip(*places.reshape(2, -1).tolist(), strict=True)).groups():
            leaders[houses[group]] = houses[group[0]]
        return leaders

    def totals(self, values: Floats) -> Floats:
        """For each house, the sum over its body."""
        return np.bincount(self.leaders, values, self.count)[self.leaders]

    def whole(self, houses: Flags) -> Flags:
        """These houses, and all that move with them."""
        return self.totals(houses) > 0

    def without(self, houses: Flags) -> "Bodies":
        """With these houses on their own. What only they held together falls apart."""
        cut = houses[self.links].any(axis=0)
        return Bodies(self.count, self.links[:, ~cut]) if cut.any() else self

    def parted(self, pairs: Ints) -> "Bodies":
        """With no link between these pairs, which may still be joined through others."""
        keys = np.array([self.count, 1])
        return Bodies(self.count, self.links[:, ~np.isin(keys @ self.links, keys @ pairs)])

    def inner(self, pairs: Ints) -> Flags:
        """The houses of those pairs (2, n) that lie within one body."""
        found = np.zeros(self.count, bool)
        found[pairs[:, self.leaders[pairs[0]] == self.leaders[pairs[1]]]] = True
        return found

    def rigid(self, before: Floats, after: Floats) -> Floats:
        """`after`, with each body following its leader exactly. The kernel has only single precision."""
        leaders = self.leaders
        followers = np.flatnonzero(leaders != np.arange(self.count))
        if not len(followers):
            return after
        boxes, led = after.copy(), leaders[followers]
        has_moved = (before[led] != after[led]).any(axis=1, keepdims=True)
        boxes[followers] = np.where(has_moved, carried(before[followers], before[led], after[led]), before[followers])
        return boxes

    def unpinched(self, plan: Plan) -> Plan:
        """With a body's houses drawn a little apart where they overlap."""
        if not self.links.size:
            return plan
        middles = np.column_stack([self.totals(axis) for axis in plan.boxes[:, :2].T])
        outwards = plan.boxes[:, :2] - middles / self.totals(np.ones(self.count))[:, None]
        spread = plan
        for share in SPREADS:
            pinched = self.whole(self.inner(overlapping_pairs(spread))) & ~self.whole(plan.locked)
            if not pinched.any():
                break
            boxes = spread.boxes.copy()
            boxes[pinched, :2] = plan.boxes[pinched, :2] + share * outwards[pinched]
            spread = plan.with_boxes(boxes)
        return spread
