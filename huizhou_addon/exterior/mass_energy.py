"""The energy of a mass model (Fan and Wonka 2016, equation 3).

Boxes stand on a grid, and a floor is one integer with a bit for each cell. So a union is an OR, and an area a count.
"""

import math
from collections.abc import Sequence
from functools import cache, lru_cache
from itertools import combinations
from typing import NamedTuple

from ..arrays import Floats
from .attributes import ANNEXES, part
from .building import floors_in

CELL_M = 0.2
HOUSE, GARAGE = "house", "garage"
BROKEN = 10.0  # for each hard rule
# In cells.
LEAST_SIDES = {HOUSE: 15, GARAGE: 14, "front_porch": 6, "back_porch": 6}
LEAST_UPPER_SIDE = 19
DOORWAY = 10  # boxes are joined where they share this much wall
LEAST_JOG, LEAST_SLOT = 5, 11
DRIVE = 25
# What each fault of looks costs, beside squared relative errors.
JOG_COST, BOX_COST, SIDE_DRIVE_COST, SPLIT_FLOOR_COST = 0.03, 0.0008, 0.01, 0.05
SIZE_WEIGHT, PLAN_WEIGHT, ANNEX_WEIGHT = 8.0, 2.0, 0.3


class Block(NamedTuple):
    x0: int
    x1: int
    y0: int
    y1: int
    floors: int
    kind: str  # house, or the name of an annex

    def edges(self, axis: int) -> tuple[int, int]:
        return (self.y0, self.y1) if axis else (self.x0, self.x1)

    def with_edges(self, axis: int, low: int, high: int) -> "Block":
        x0, x1, y0, y1, floors, kind = self
        return Block(x0, x1, low, high, floors, kind) if axis else Block(low, high, y0, y1, floors, kind)


State = tuple[Block, ...]


@lru_cache(maxsize=1 << 14)
def _meeting(a: Block, b: Block) -> tuple[int, bool, float]:
    """The length along which two blocks meet, whether they overlap, and the cost of thin parts between them."""
    across, along = min(a.x1, b.x1) - max(a.x0, b.x0), min(a.y1, b.y1) - max(a.y0, b.y0)
    least, most = min(across, along), max(across, along)
    if least < 0:
        return 0, False, 2 * JOG_COST * (least > -LEAST_SLOT and most > -LEAST_JOG)
    jogs = sum(0 < abs(p - q) < LEAST_JOG for p, q in zip(a[:4], b[:4], strict=True))
    return most, least > 0, JOG_COST * (jogs + 2 * (most < DOORWAY))


def _is_joined(count: int, links: Sequence[tuple[int, int]]) -> bool:
    """Whether the links make one group of that many blocks."""
    groups: dict[int, set[int]] = {}
    for a, b in links:
        group = groups.get(a, {a}) | groups.get(b, {b})
        groups.update(dict.fromkeys(group, group))
    return count <= 1 or any(len(group) == count for group in groups.values())


class Energy:
    def __init__(self, target: Floats, cells: tuple[int, int], fixed: State, views: Sequence[Block]) -> None:
        """No free block may stand in the `views`, but a porch before a door."""
        self.cells, self.fixed, self._stride = cells, fixed, cells[0] + 2
        self.floors = floors_in(part(target, "size")[2])
        self._plan = [float(part(target, name)[0]) for name in ("coverage", "complexity", "floor_area_ratio")]
        self._shares = part(target, "floor_shares").tolist()
        self._annexes = {name: part(target, name).tolist() for name in ANNEXES}
        self._mask = cache(self._rectangle)
        self._views = self._window_views = 0
        for view in views:
            self._views |= self._mask(*view[:4])
            self._window_views |= self._mask(*view[:4]) * (view.kind != "door")

    def _rectangle(self, x0: int, x1: int, y0: int, y1: int) -> int:
        """Cut off at the plot's edge. An empty column on each side keeps the rows apart."""
        x0, x1, y0, y1 = max(x0, 0), min(x1, self.cells[0]), max(y0, 0), min(y1, self.cells[1])
        if x1 <= x0 or y1 <= y0:
            return 0
        rows = ((1 << self._stride * (y1 - y0)) - 1) // ((1 << self._stride) - 1)
        return rows * ((1 << x1 - x0) - 1) << self._stride * (y0 + 1) + x0 + 1

    def _is_sized(self, block: Block) -> bool:
        x0, x1, y0, y1, floors, kind = block
        least = LEAST_UPPER_SIDE if floors > 1 else LEAST_SIDES[kind]
        width, depth = self.cells
        return (
            x0 >= 0
            and y0 >= 0
            and min(least, width) <= x1 - x0 <= width - x0
            and min(least, depth) <= y1 - y0 <= depth - y0
        )

    def _topology(self, blocks: State) -> float:
        cost, links, upper, given = 0.0, [], [], len(self.fixed)
        for (i, a), (j, b) in combinations(enumerate(blocks), 2):
            contact, overlaps, thinness = _meeting(a, b)
            is_open = a.kind.endswith("porch") or b.kind.endswith("porch")
            if j >= given:
                buries = i < given and b.floors > a.floors
                cost += thinness + BROKEN * (overlaps and (is_open or buries))
            if not is_open and contact >= (DOORWAY if j >= given else 1):
                links.append((i, j))
                upper += [(i, j)] * (a.floors > 1 and b.floors > 1)
        cost += BROKEN * (not _is_joined(sum(not block.kind.endswith("porch") for block in blocks), links))
        return cost + SPLIT_FLOOR_COST * (not _is_joined(sum(block.floors > 1 for block in blocks), upper))

    def _access(self, block: Block, ground: int, living: int, *, is_given: bool) -> float:
        """A car can reach the garage. A porch stands against the house, and is open on the other side."""
        x0, x1, y0, y1, _, kind = block
        mask = self._mask
        before, behind = mask(x0, x1, y0 - DRIVE, y0) & ground, mask(x0, x1, y1, y1 + DRIVE) & ground
        if kind == GARAGE:
            if not before:
                return 0.0
            is_shut = behind and mask(x0 - DRIVE, x0, y0, y1) & ground and mask(x1, x1 + DRIVE, y0, y1) & ground
            return BROKEN if is_shut and not is_given else SIDE_DRIVE_COST
        if is_given:
            return BROKEN * (not (mask(x0 - 1, x1 + 1, y0, y1) | mask(x0, x1, y0 - 1, y1 + 1)) & living)
        wall, outside = (
            (mask(x0, x1, y1, y1 + 1), before) if kind == "front_porch" else (mask(x0, x1, y0 - 1, y0), behind)
        )
        loose = 1 - (wall & ground).bit_count() / (x1 - x0)
        is_doorless = (wall & living).bit_count() < min(DOORWAY, x1 - x0)
        return BROKEN * (is_doorless + bool(outside)) + (loose > 0) * (JOG_COST + loose)

    def _annex_error(self, block: Block, ground: int) -> float:
        x0, x1, y0, y1, _, kind = block
        x, y, width, depth, _, exposure = self._annexes[kind]
        own = self._mask(x0, x1, y0, y1)
        rim = own << 1 | own >> 1 | own << self._stride | own >> self._stride
        seen = (rim & ~ground).bit_count() / (2 * (x1 - x0 + y1 - y0))
        place = ((x0 + x1) / 2 / self.cells[0] - x) ** 2 + ((y0 + y1) / 2 / self.cells[1] - y) ** 2
        size = ((x1 - x0) * CELL_M / width - 1) ** 2 + ((y1 - y0) * CELL_M / depth - 1) ** 2
        return ANNEX_WEIGHT * (4 * place + size + (seen - exposure) ** 2)

    def __call__(self, state: State, limit: float = math.inf) -> float:
        """Once it is sure to pass the `limit`, it may stop short."""
        blocks, given = self.fixed + state, len(self.fixed)
        if not blocks or not all(map(self._is_sized, state)):
            return math.inf
        cost = self._topology(blocks) + BOX_COST * len(state)
        if cost > limit:
            return cost
        floors, kinds = [0, 0, 0], dict.fromkeys(LEAST_SIDES, 0)
        for number, block in enumerate(blocks):
            mask = self._mask(*block[:4])
            kinds[block.kind] |= mask
            for floor in range(block.floors):
                floors[floor] |= mask
            if number >= given and mask & (self._window_views if block.kind.endswith("porch") else self._views):
                cost += BROKEN
        ground, living, areas = floors[0], kinds[HOUSE] & ~kinds[GARAGE], [floor.bit_count() for floor in floors]
        x0, x1, y0, y1, storeys, _ = zip(*blocks, strict=True)
        width, depth, total = max(x1) - min(x0), max(y1) - min(y0), sum(areas)
        outline = (ground ^ ground << 1).bit_count() + (ground ^ ground << self._stride).bit_count()
        plan = areas[0] / (width * depth), outline / math.sqrt(areas[0]), total / (width * depth)
        cost += PLAN_WEIGHT * sum((got / wanted - 1) ** 2 for got, wanted in zip(plan, self._plan, strict=True))
        cost += PLAN_WEIGHT * sum((area / total - share) ** 2 for area, share in zip(areas, self._shares, strict=True))
        cost += SIZE_WEIGHT * ((width / self.cells[0] - 1) ** 2 + (depth / self.cells[1] - 1) ** 2)
        frontage = (living & ~((kinds[HOUSE] | kinds[GARAGE]) << self._stride)).bit_count()
        cost += BROKEN * ((max(storeys) != self.floors) + (not living)) + SPLIT_FLOOR_COST * (frontage < DOORWAY)
        for number, block in enumerate(blocks if cost <= limit else ()):
            if block.kind != HOUSE:
                cost += self._access(block, ground, living, is_given=number < given)
                cost += self._annex_error(block, ground) if number >= given else 0.0
        return cost
