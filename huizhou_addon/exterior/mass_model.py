"""A mass model for given attributes, by simulated annealing (Fan and Wonka 2016, section 6.1)."""

import math
import random
from collections.abc import Sequence

import numpy as np

from ..arrays import Floats
from ..errors import InputError
from ..geometry.builder import Span
from .attributes import ANNEXES, part
from .building import Box, Element, floors_in, from_side
from .mass_energy import BROKEN, CELL_M, HOUSE, Block, Energy, State
from .measurements import annex_of

RESTARTS = 3
FIRST_GUESSES = 160
STEPS = 1300
TEMPERATURES = (0.012, 0.0001)
GOOD_ENOUGH = 0.004
SNAP_CELLS = 3
MAX_FREE_BOXES = 4
CLEAR_VIEW_M = 5.0  # before a marked window or door


class _Axis:
    """Whole cells, stretched a little so that given edges fall exactly on them."""

    def __init__(self, span: Span, edges: Sequence[float]) -> None:
        self._metres, self._cells = sorted({round(edge, 6): edge for edge in (*span, *edges)}.values()), [0]
        for edge in self._metres[1:]:
            self._cells.append(max(round((edge - span[0]) / CELL_M), self._cells[-1] + 1))
        self.cells = self._cells[-1]

    def cell(self, metres: float) -> int:
        return round(float(np.interp(metres, self._metres, self._cells)))

    def metres(self, low: int, high: int) -> Span:
        start, end = np.interp((low, high), self._cells, self._metres).tolist()
        return start, end


class _Annealer:
    def __init__(self, energy: Energy, annexes: Sequence[Block], chance: random.Random) -> None:
        self.energy, self.annexes, self.chance = energy, tuple(annexes), chance

    def _lines(self, state: State, axis: int) -> list[int]:
        edges = {edge for block in (*self.energy.fixed, *state) for edge in block.edges(axis)}
        return sorted(edges | {0, self.energy.cells[axis]})

    def _snapped(self, edge: int, lines: Sequence[int]) -> int:
        nearest = min(lines, key=lambda line: abs(line - edge))
        return nearest if abs(nearest - edge) <= SNAP_CELLS else edge

    def _new_box(self, state: State, floors: int) -> Block:
        """Most of its edges carry on lines that are there already."""
        edges = []
        for axis, cells in enumerate(self.energy.cells):
            lines = self._lines(state, axis)
            if axis:  # clear of the porches, as often as not
                inner = [b.y1 if b.y1 < cells / 2 else b.y0 for b in state if b.kind.endswith("porch")]
                lines += 2 * inner
            for _ in range(6):
                low, high = sorted(
                    self.chance.choice(lines) if self.chance.random() < 0.8 else self.chance.randint(0, cells)
                    for _ in range(2)
                )
                if high - low >= cells / 3:
                    break
            edges += [low, high]
        return Block(edges[0], edges[1], edges[2], edges[3], floors, HOUSE)

    def _guess(self) -> State:
        state, floors = self.annexes, self.energy.floors
        if not any(block.floors == floors and block.kind == HOUSE for block in self.energy.fixed):
            state += (self._new_box(state, floors),)
        for _ in range(self.chance.choice((0, 1, 1, 2))):
            state += (self._new_box(state, self.chance.randint(1, floors)),)
        return state

    def _proposal(self, state: State) -> State:
        chance, roll = self.chance, self.chance.random()
        if not state or (roll < 0.1 and len(state) < MAX_FREE_BOXES + len(self.annexes)):
            return (*state, self._new_box(state, chance.randint(1, self.energy.floors)))
        number, axis = chance.randrange(len(state)), chance.randrange(2)
        block, rest = state[number], state[:number] + state[number + 1 :]
        if roll < 0.15 and block.kind == HOUSE:
            return rest
        if roll < 0.19 and block.kind == HOUSE:
            return (*rest, block._replace(floors=chance.randint(1, self.energy.floors)))
        step = chance.choice((-1, 1)) * chance.choice((1, 1, 2, 3, 5, 8, 14))
        edge = chance.randrange(2)
        old = block.edges(axis)[edge]
        if roll < 0.5:  # every edge on one line, so that what is flush stays flush
            return tuple(b.with_edges(axis, *(e + step * (e == old) for e in b.edges(axis))) for b in state)
        step = self._snapped(old + step, [line for line in self._lines(rest, axis) if line != old] or [0]) - old
        low, high = block.edges(axis)
        is_whole = roll < 0.65
        return (*rest, block.with_edges(axis, low + step * (is_whole or not edge), high + step * (is_whole or edge)))

    def run(self) -> tuple[float, State]:
        now, state = min((self.energy(guess), guess) for guess in (self._guess() for _ in range(FIRST_GUESSES)))
        best = now, state
        for temperature in np.geomspace(*TEMPERATURES, STEPS).tolist():
            proposal = self._proposal(state)
            # The threshold is drawn first, so that the energy can stop as soon as it is passed.
            limit = now - temperature * math.log(1 - self.chance.random())
            if (energy := self.energy(proposal, limit)) <= limit:
                now, state = energy, proposal
                best = min(best, (now, state))
        return best


def _annex_block(name: str, values: Floats, axes: tuple[_Axis, _Axis]) -> Block:
    edges = []
    for axis, place, size in zip(axes, values[:2], values[2:4], strict=True):
        cells = min(round(size / CELL_M), axis.cells)
        low = round(place * axis.cells - cells / 2)
        low = 0 if low <= SNAP_CELLS else axis.cells - cells if low + cells >= axis.cells - SNAP_CELLS else low
        edges += [low, low + cells]
    return Block(edges[0], edges[1], edges[2], edges[3], 1, name)


def _view_of(mark: Element, axes: tuple[_Axis, _Axis]) -> Block:
    near, far = (mark.span[0] - 0.6, mark.plane), (mark.span[1] + 0.6, mark.plane - CLEAR_VIEW_M)
    xs, ys = zip(from_side(mark.side, *near), from_side(mark.side, *far), strict=True)
    (x0, x1), (y0, y1) = sorted(map(axes[0].cell, xs)), sorted(map(axes[1].cell, ys))
    return Block(x0, x1, y0, y1, 1, mark.style)


def mass_model(
    target: Floats, plot: tuple[Span, Span], seed: int, fixed: Sequence[Box] = (), marks: Sequence[Element] = ()
) -> tuple[Box, ...]:
    """Boxes that fill the `plot`. The `fixed` ones come first and unchanged, and nothing hides the `marks`."""
    height = float(part(target, "size")[2])
    storey, chance = height / floors_in(height), random.Random(seed)
    axes = _Axis(plot[0], [x for box in fixed for x in box.x]), _Axis(plot[1], [y for box in fixed for y in box.y])

    def block_of(box: Box) -> Block:
        (x0, x1), (y0, y1) = map(axes[0].cell, box.x), map(axes[1].cell, box.y)
        return Block(x0, x1, y0, y1, max(1, int(box.height / storey + 0.25)), annex_of(box, sum(plot[1]) / 2))

    given = tuple(map(block_of, fixed))
    heights = {floors: floors * storey for floors in (1, 2)}
    # What is added is level with what was given, and so shares its roof.
    heights |= {block.floors: box.height for block, box in zip(given, fixed, strict=True) if box.kind == HOUSE}
    heights[floors_in(height)] = height
    lacking = [name for name in ANNEXES if part(target, name).any() and all(block.kind != name for block in given)]
    annexes = [_annex_block(name, part(target, name), axes) for name in lacking]
    energy = Energy(target, (axes[0].cells, axes[1].cells), given, [_view_of(mark, axes) for mark in marks])

    def box_of(block: Block) -> Box:
        x, y = axes[0].metres(*block.edges(0)), axes[1].metres(*block.edges(1))
        return Box(x, y, heights[block.floors], block.kind.split("_")[-1])

    # Attributes that no building has are met as nearly as may be: without the back porch, then the front, and so on.
    for kept in range(len(annexes), -1, -1):
        best = math.inf, State()
        for _ in range(RESTARTS):
            if best[0] > GOOD_ENOUGH:
                best = min(best, _Annealer(energy, annexes[:kept], chance).run())
        if best[0] < BROKEN:
            return (*fixed, *map(box_of, best[1]))
    raise InputError("these boxes could not be joined into one building; move them closer together")
