"""Run the kernels on every core, from the library that the build compiled."""

import ctypes
import os
import threading
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from ..arrays import Floats
from .launcher import Processor, Work
from .library import Library, shipped_library


def core_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class CpuLauncher:
    def __init__(self, workers: int | None = None, *, allow_avx2: bool = True, library: Path | None = None) -> None:
        self._library = Library(library) if library else shipped_library()
        self._workers = workers or core_count()
        self._variant = "avx2" if allow_avx2 and self._library.function("has_avx2")() else "baseline"
        self.label = f"CPU, {self._workers} thread{'s' if self._workers > 1 else ''}"

    def processor_for(self, work: Work) -> Processor:
        return self

    def upload(self, array: Floats) -> Floats:
        return np.array(array, order="C")

    def empty(self, size: int) -> Floats:
        return np.empty(size, np.uint8)

    def download(self, buffer: Floats, dtype: Any) -> Floats:
        return buffer.reshape(-1).view(dtype).copy()

    def launch(self, kernel: str, threads: int, arguments: Sequence[Any]) -> None:
        values = [np.array(given.ctypes.data, np.uintp) if given.ndim else np.array(given) for given in arguments]
        pointers = (ctypes.c_void_p * len(values))(*(value.ctypes.data for value in values))
        work = self._library.function(f"{kernel}_{self._variant}")
        shared = (pointers, ctypes.c_int(threads), ctypes.byref(ctypes.c_int(0)))
        # ctypes lets go of the interpreter's lock, so these run side by side.
        helpers = [threading.Thread(target=work, args=shared) for _ in range(min(self._workers, threads) - 1)]
        for helper in helpers:
            helper.start()
        try:
            work(*shared)
        finally:
            for helper in helpers:
                helper.join()
