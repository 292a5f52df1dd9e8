"""What the samplers need of a processor."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, Protocol

from ..arrays import Floats

KERNEL_FOLDER = Path(__file__).with_name("kernels")


class Launcher(Protocol):
    label: str

    def upload(self, array: Floats) -> Any: ...

    def empty(self, size: int) -> Any:
        """A buffer of `size` bytes that only kernels use."""

    def download(self, buffer: Any, dtype: Any) -> Floats:
        """A buffer's contents as a flat array."""

    def launch(self, kernel: str, threads: int, arguments: Sequence[Any]) -> None:
        """Run a kernel to its end. Arguments are buffers and NumPy scalars of the exact type."""


def kernel_source() -> str:
    """The sampler as one text, so that CuPy's cache sees a change in any file of it."""

    def read(name: str) -> str:
        return (KERNEL_FOLDER / name).read_text(encoding="utf-8")

    return re.sub(r'#include "(.+)"', lambda found: read(found.group(1)), read("sampler.cu"))


def slices(sweeps: int, houses_per_sweep: int, visits_per_slice: int) -> Iterator[tuple[int, int]]:
    """Cut a run into launches short enough for a window to answer between them."""
    step = max(1, visits_per_slice // max(1, houses_per_sweep))
    for first in range(0, sweeps, step):
        yield first, min(first + step, sweeps)
