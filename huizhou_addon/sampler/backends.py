"""Choose the processor that samples, and say why."""

import hashlib
import json
import math
import platform
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass
from functools import cache

from ..errors import BackendError, InputError
from . import storage
from .cpu import CpuLauncher
from .cuda import CudaLauncher, NoCardError
from .launcher import Launcher, Processor, Work, kernel_source
from .library import shipped_library
from .trials import break_even_widths, check_against_cpu

BACKENDS = ("auto", "cpu", "cuda")
TIMINGS_FILE = "timings.json"


@dataclass(frozen=True)
class Backend:
    launcher: Launcher
    reason: str = ""  # why the GPU is out of the question
    fell_back: bool = False  # a card is there, and failed


@dataclass(frozen=True)
class Verdict:
    """What trying the card has shown."""

    gpu: CudaLauncher | None
    break_even: dict[str, float]  # by kernel: the width of work above which the card is the faster
    reason: str = ""
    fell_back: bool = False


class FasterLauncher:
    """Gives each run of a kernel to the processor that is the faster at its size. Both give the same result."""

    def __init__(self, cpu: CpuLauncher, gpu: CudaLauncher, break_even: dict[str, float]) -> None:
        self._cpu, self._gpu, self._break_even = cpu, gpu, break_even
        self._visits = Counter({cpu.label: 0})

    @property
    def label(self) -> str:
        """Of the one that has done the most."""
        return self._visits.most_common(1)[0][0]

    def processor_for(self, work: Work) -> Processor:
        faster = self._gpu if work.width > self._break_even.get(work.kernel, math.inf) else self._cpu
        self._visits[faster.label] += work.visits_per_sweep * work.sweeps
        return faster


@cache
def _checked_card() -> CudaLauncher:
    gpu = CudaLauncher()
    check_against_cpu(gpu, CpuLauncher())
    return gpu


def _timed_once(gpu: CudaLauncher, *, anew: bool) -> dict[str, float]:
    """Timings are kept until the machine, the driver or the kernels change."""
    kernels = hashlib.sha256(kernel_source().encode()).hexdigest()
    machine = [gpu.label, gpu.versions, platform.processor(), CpuLauncher().label, kernels]
    with suppress(OSError, ValueError, LookupError, TypeError, AttributeError):  # none yet, or spoiled
        kept = json.loads((storage.user_folder() / TIMINGS_FILE).read_bytes())
        if kept["machine"] == machine and not anew:
            return {kernel: float(width) for kernel, width in kept["break_even"].items()}
    cpu = CpuLauncher()
    check_against_cpu(gpu, cpu)
    widths = break_even_widths(gpu, cpu)
    with suppress(OSError):
        storage.user_folder().mkdir(parents=True, exist_ok=True)
        kept = {"machine": machine, "break_even": {kernel: str(width) for kernel, width in widths.items()}}
        (storage.user_folder() / TIMINGS_FILE).write_text(json.dumps(kept), encoding="utf-8")
    return widths


_verdict: Verdict | None = None


def known_verdict() -> Verdict | None:
    """Takes no time, and so is None until something has been sampled or `try_card` is called."""
    return _verdict


def try_card(*, anew: bool = False) -> Verdict:
    global _verdict
    if _verdict is None or anew:
        try:
            gpu = CudaLauncher()
            _verdict = Verdict(gpu, _timed_once(gpu, anew=anew))
        except BackendError as error:
            _verdict = Verdict(None, {}, str(error), fell_back=not isinstance(error, NoCardError))
    return _verdict


def release() -> None:
    """Let go of the card and the CPU library."""
    global _verdict
    _verdict = None
    _checked_card.cache_clear()
    shipped_library.cache_clear()


def choose_backend(name: str) -> Backend:
    if name not in BACKENDS:
        raise InputError(f"backend is {name!r}; it must be one of {', '.join(BACKENDS)}")
    if name == "cuda":
        try:
            return Backend(_checked_card())
        except BackendError as error:
            raise BackendError(f"the cuda backend cannot run: {error}") from None
    cpu = CpuLauncher()
    if name == "cpu":
        return Backend(cpu, "the CPU was asked for")
    verdict = try_card()
    if verdict.gpu is None:
        return Backend(cpu, verdict.reason, verdict.fell_back)
    return Backend(FasterLauncher(cpu, verdict.gpu, verdict.break_even))
