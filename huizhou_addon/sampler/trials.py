"""Run the same small villages on the card and on the CPU: to trust the card, and to learn when it is the faster."""

import math
import time
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..arrays import Floats
from ..errors import BackendError
from ..runs import finish
from ..site.model import House, Road, Site
from ..site.plan import house_boxes
from .features import choose_features
from .launcher import Launcher, Processor, Work
from .layout import lay_out

AGREEMENT_M = 1e-3
TIMED_STREETS = (4, 256)  # fewer threads than any card needs, and about as many as a town gives
HOUSES_PER_STREET = 8
STREET_SPACING_M = 100.0


def _streets(count: int, houses_each: int) -> Site:
    houses, roads, columns = [], [], math.isqrt(count)
    for street in range(count):
        y, x = (STREET_SPACING_M * place for place in divmod(street, columns))
        roads.append(Road(f"road {street}", ((x - 10.0, y), (x + 9.0 * houses_each, y + 1.0))))
        houses += [
            House(street * houses_each + place, x + 8.5 * place, y + 5.0, 8.0, 9.0, 0.1 * (place % 3))
            for place in range(houses_each)
        ]
    return Site(tuple(houses), tuple(roads))


def _compare(sketch: Site, gpu: Launcher, cpu: Launcher) -> None:
    placed, expected = (finish(lay_out(sketch, 0, launcher)).site for launcher in (gpu, cpu))
    if not np.allclose(house_boxes(placed.houses), house_boxes(expected.houses), rtol=0, atol=AGREEMENT_M):
        raise BackendError("the GPU's layout of a trial problem differs from the CPU's")
    if finish(choose_features(expected, 0, gpu)) != finish(choose_features(expected, 0, cpu)):
        raise BackendError("the GPU's features for a trial problem differ from the CPU's")


def check_against_cpu(gpu: Launcher, cpu: Launcher) -> None:
    """Both kernels on a tiny problem, with an outline and a terrace. The GPU must give the CPU's answer."""
    street = _streets(1, 3)
    *plain, last = street.houses
    shaped = replace(last, outline=((0, 0), (8, 0), (7, 4), (4, 4), (4, 9), (0, 9)))
    row = (House(f"row {place}", 6.0 * place, -4.0, 6.0, 6.0) for place in range(2))
    _compare(replace(street, houses=(*plain, shaped, *row)), gpu, cpu)


class _Stopwatch:
    """A launcher that adds up, for each kernel, the work that it is given and the time that its launches take."""

    _processor: Processor

    def __init__(self, launcher: Launcher) -> None:
        self._launcher, self.label = launcher, launcher.label
        self.seconds: dict[str, float] = defaultdict(float)
        self.visits, self.longest_visits = Counter[str](), Counter[str]()

    def processor_for(self, work: Work) -> Processor:
        self.visits[work.kernel] += work.visits_per_sweep * work.sweeps
        self.longest_visits[work.kernel] += work.largest_region * work.sweeps
        self._processor = self._launcher.processor_for(work)
        return self

    def upload(self, array: Floats) -> Any:
        return self._processor.upload(array)

    def empty(self, size: int) -> Any:
        return self._processor.empty(size)

    def download(self, buffer: Any, dtype: Any) -> Floats:
        return self._processor.download(buffer, dtype)

    def launch(self, kernel: str, threads: int, arguments: Sequence[Any]) -> None:
        start = time.perf_counter()
        self._processor.launch(kernel, threads, arguments)
        self.seconds[kernel] += time.perf_counter() - start


def _break_even(narrow: tuple[float, float], wide: tuple[float, float]) -> float:
    """Where the line through two (width, time that the card loses) falls to no loss."""
    (first, first_loss), (last, last_loss) = narrow, wide
    if last_loss >= first_loss:
        return 0.0 if last_loss < 0 else math.inf
    return max(0.0, first + (last - first) * first_loss / (first_loss - last_loss))


def break_even_widths(gpu: Launcher, cpu: Launcher) -> dict[str, float]:
    """For each kernel, the `Work.width` above which the card is the faster. The kernels must be compiled already."""
    losses = defaultdict(list)
    for streets in TIMED_STREETS:
        on_gpu, on_cpu = _Stopwatch(gpu), _Stopwatch(cpu)
        _compare(_streets(streets, HOUSES_PER_STREET), on_gpu, on_cpu)
        for kernel, longest in on_cpu.longest_visits.items():
            loss = on_gpu.seconds[kernel] - on_cpu.seconds[kernel]
            losses[kernel].append((on_cpu.visits[kernel] / longest, loss / longest))
    return {kernel: _break_even(points[0], points[-1]) for kernel, points in losses.items()}
