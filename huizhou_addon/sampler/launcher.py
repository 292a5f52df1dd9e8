"""What the samplers need of a processor."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Protocol

from ..arrays import Floats, Ints

KERNEL_FOLDER = Path(__file__).with_name("kernels")
# Windows resets a card that one launch holds for two seconds, and a launch lasts as long as its longest thread.
VISITS_PER_THREAD = 1000


@dataclass(frozen=True)
class Work:
    """One run of a kernel. Each chain of each region is a thread, which visits the region's houses once a sweep."""

    kernel: str
    region_sizes: Ints
    chains: int
    sweeps: int

    @property
    def threads(self) -> int:
        return len(self.region_sizes) * self.chains

    @property
    def visits_per_sweep(self) -> int:
        return int(self.region_sizes.sum()) * self.chains

    @property
    def largest_region(self) -> int:
        return int(self.region_sizes.max(initial=1))

    @property
    def width(self) -> float:
        """How many threads are busy, on average, while the longest runs."""
        return self.visits_per_sweep / self.largest_region

    def slices(self, visits_per_slice: int) -> Iterator[tuple[int, int]]:
        """Cut the sweeps into launches short enough for a window to answer between them."""
        step = max(1, min(visits_per_slice // max(1, self.visits_per_sweep), VISITS_PER_THREAD // self.largest_region))
        for first in range(0, self.sweeps, step):
            yield first, min(first + step, self.sweeps)


class Processor(Protocol):
    def upload(self, array: Floats) -> Any: ...

    def empty(self, size: int) -> Any:
        """A buffer of `size` bytes that only kernels use."""

    def download(self, buffer: Any, dtype: Any) -> Floats:
        """A buffer's contents as a flat array."""

    def launch(self, kernel: str, threads: int, arguments: Sequence[Any]) -> None:
        """Run a kernel to its end. Arguments are buffers and NumPy scalars of the exact type."""


class Launcher(Protocol):
    @property
    def label(self) -> str: ...

    def processor_for(self, work: Work) -> Processor: ...


def kernel_source() -> str:
    """The sampler as one text, so that CuPy's cache sees a change in any file of it."""

    def read(name: str) -> str:
        return (KERNEL_FOLDER / name).read_text(encoding="utf-8")

    return re.sub(r'#include "(.+)"', lambda found: read(found.group(1)), read("sampler.cu"))
