"""Run the kernels on an NVIDIA card, as CuPy RawKernels."""

import ctypes
import importlib
import importlib.util
import os
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from ..arrays import Floats
from ..errors import BackendError
from .launcher import Processor, Work, kernel_source

BLOCK_THREADS = 32  # chains branch apart, so small blocks spread them over more multiprocessors
COMPILE_OPTIONS = ("--std=c++14", "--fmad=false")  # a fused multiply-add rounds otherwise than the CPU
IN_MEMORY = "CUPY_CACHE_IN_MEMORY"


class NoCardError(BackendError):
    """The usual case, and nothing to warn about."""


@contextmanager
def _reporting(failure: str, kind: type[BackendError] = BackendError) -> Iterator[None]:
    """CuPy's errors have no common base class."""
    try:
        yield
    except Exception as error:
        cause = str(error).strip().partition("\n")[0] or type(error).__name__
        raise kind(f"{failure} ({cause})") from error


def load_bundled_nvrtc() -> None:
    """Load NVRTC from its wheel, if that is installed. CuPy 13 looks only where a CUDA toolkit would be."""
    package = importlib.util.find_spec("nvidia")
    for folder in (package.submodule_search_locations or ()) if package else ():
        # The built-ins first, which the compiler opens by name.
        for pattern in (
            "lib/libnvrtc-builtins.so.*",
            "lib/libnvrtc.so.*",
            "bin/nvrtc-builtins64_*.dll",
            "bin/nvrtc64_*_0.dll",
        ):
            for library in Path(folder, "cuda_nvrtc").glob(pattern):
                ctypes.CDLL(str(library), mode=ctypes.RTLD_GLOBAL)


@contextmanager
def compiling() -> Iterator[None]:
    """CuPy names the source by a file in the temporary folder, and on Windows NVRTC opens only ASCII paths.

    Its switch for compiling in memory also turns off its cache, and is read by every other user of CuPy.
    """
    if tempfile.gettempdir().isascii():
        yield
        return
    before = os.environ.get(IN_MEMORY)
    os.environ[IN_MEMORY] = "1"
    try:
        yield
    finally:
        if before is None:
            del os.environ[IN_MEMORY]
        else:
            os.environ[IN_MEMORY] = before


class CudaLauncher:
    def __init__(self) -> None:
        with _reporting("CuPy is not available", NoCardError):
            load_bundled_nvrtc()
            self._cupy = importlib.import_module("cupy")
        with _reporting("no NVIDIA card answers", NoCardError):
            runtime = self._cupy.cuda.runtime
            self.label = f"GPU, {runtime.getDeviceProperties(runtime.getDevice())['name'].decode()}"
            driver = runtime.driverGetVersion()
        with _reporting("NVRTC is not available"):
            self.versions = f"driver {driver}, NVRTC {self._cupy.cuda.nvrtc.getVersion()}"
        self._kernels: dict[str, Any] = {}

    def processor_for(self, work: Work) -> Processor:
        return self

    def upload(self, array: Floats) -> Any:
        # As bytes, since CuPy has no record types; and never none, which would be a null pointer.
        data = np.ascontiguousarray(array).reshape(-1).view(np.uint8)
        with _reporting("the GPU refused the data"):
            return self._cupy.asarray(data if data.size else np.zeros(1, np.uint8))

    def empty(self, size: int) -> Any:
        with _reporting("the GPU refused the data"):
            return self._cupy.empty(size, np.uint8)

    def download(self, buffer: Any, dtype: Any) -> Floats:
        with _reporting("the GPU returned no result"):
            data: Floats = self._cupy.asnumpy(buffer)
        return data.view(dtype)

    def launch(self, kernel: str, threads: int, arguments: Sequence[Any]) -> None:
        with _reporting(f"the kernel {kernel} failed on the GPU"), compiling():
            if kernel not in self._kernels:
                self._kernels[kernel] = self._cupy.RawKernel(kernel_source(), kernel, options=COMPILE_OPTIONS)
            blocks = (threads + BLOCK_THREADS - 1) // BLOCK_THREADS
            self._kernels[kernel]((blocks,), (BLOCK_THREADS,), tuple(arguments))
            self._cupy.cuda.runtime.deviceSynchronize()
