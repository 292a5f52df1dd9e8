"""A stand-in for CuPy. It compiles the source that a RawKernel is given, and calls its entry once for each thread."""

import ctypes
import subprocess
import tempfile
from functools import cache
from pathlib import Path
from types import SimpleNamespace

import numpy as np

from huizhou_addon.sampler.launcher import KERNEL_FOLDER

PLACE = """extern "C" void place(unsigned block, unsigned size, unsigned thread) {
    blockIdx.x = block; blockDim.x = size; threadIdx.x = thread;
}"""
GUARD = 64


@cache
def _library(source):
    with tempfile.TemporaryDirectory() as folder:
        text, library = Path(folder, "kernel.cpp"), Path(folder, "kernel.so")
        text.write_text(f'#include "{KERNEL_FOLDER}/cpu_shim.h"\n{source}\n{PLACE}\n')
        subprocess.run(["c++", "-O1", "-ffp-contract=off", "-shared", "-fPIC", text, "-o", library], check=True)
        return ctypes.CDLL(str(library))


class DeviceArray:
    """Fresh memory holds rubbish, and has a fence after it."""

    def __init__(self, size):
        self.memory = np.full(size + GUARD, 0xA5, np.uint8)


def _by_value(argument):
    if isinstance(argument, DeviceArray):
        return ctypes.c_void_p(argument.memory.ctypes.data)
    if not isinstance(argument, np.generic):
        raise TypeError(f"a kernel takes device arrays and NumPy scalars, not {type(argument)}")
    return np.ctypeslib.as_ctypes_type(argument.dtype)(argument.item())


class StandIn:
    def __init__(self, edit=lambda source: source):
        self.launches, self._edit = [], edit
        runtime = SimpleNamespace(
            getDevice=lambda: 0,
            getDeviceProperties=lambda _: {"name": b"Stand-in"},
            deviceSynchronize=lambda: None,
            driverGetVersion=lambda: 12090,
        )
        self.cuda = SimpleNamespace(runtime=runtime, nvrtc=SimpleNamespace(getVersion=lambda: (12, 9)))

    def empty(self, size, dtype):
        return DeviceArray(size * np.dtype(dtype).itemsize)

    def asarray(self, array):
        assert array.dtype == np.uint8
        device = DeviceArray(array.size)
        device.memory[:-GUARD] = array
        return device

    def asnumpy(self, device):
        return device.memory[:-GUARD].copy()

    def RawKernel(self, source, name, options):
        library = _library(self._edit(source))

        def launch(grid, block, arguments):
            values = [_by_value(argument) for argument in arguments]
            self.launches.append((name, values))
            # Backwards, since a card promises no order.
            for thread in reversed(range(grid[0] * block[0])):
                library.place(thread // block[0], block[0], thread % block[0])
                getattr(library, name)(*values)
            assert all((a.memory[-GUARD:] == 0xA5).all() for a in arguments if isinstance(a, DeviceArray))

        return launch
