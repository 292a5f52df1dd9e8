"""Choose the processor that samples, and say why."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from ..errors import BackendError, InputError
from ..runs import finish
from ..site.model import House, Road, Site
from ..site.plan import house_boxes
from .cpu import CpuLauncher
from .cuda import CudaLauncher, NoCardError
from .features import choose_features
from .launcher import Launcher
from .layout import lay_out

BACKENDS = ("auto", "cpu", "cuda")
AGREEMENT_M = 1e-3


@dataclass(frozen=True)
class Backend:
    launcher: Launcher
    reason: str = ""  # why it is not the GPU
    fell_back: bool = False  # a card is there, and failed


def _check_against_cpu(gpu: Launcher) -> None:
    """Both kernels on a tiny problem. The GPU must give the CPU's answer."""
    houses = tuple(House(number, 7.0 * number, 5.0, 8.0, 9.0, 0.2 * number) for number in range(3))
    sketch = Site(houses, (Road("road", ((-10.0, 0.0), (30.0, 1.0))),))
    cpu = CpuLauncher()
    placed, expected = (finish(lay_out(sketch, 0, launcher)).site for launcher in (gpu, cpu))
    if not np.allclose(house_boxes(placed.houses), house_boxes(expected.houses), rtol=0, atol=AGREEMENT_M):
        raise BackendError("the GPU's layout of a trial problem differs from the CPU's")
    if finish(choose_features(expected, 0, gpu)) != finish(choose_features(expected, 0, cpu)):
        raise BackendError("the GPU's features for a trial problem differ from the CPU's")


@cache
def _best_backend() -> Backend:
    try:
        gpu = CudaLauncher()
        _check_against_cpu(gpu)
    except BackendError as error:
        return Backend(CpuLauncher(), str(error), fell_back=not isinstance(error, NoCardError))
    return Backend(gpu)


def choose_backend(name: str) -> Backend:
    if name not in BACKENDS:
        raise InputError(f"backend is {name!r}; it must be one of {', '.join(BACKENDS)}")
    if name == "cpu":
        return Backend(CpuLauncher(), "the CPU was asked for")
    backend = _best_backend()
    if name == "cuda" and backend.reason:
        raise BackendError(f"the cuda backend cannot run: {backend.reason}")
    return backend
