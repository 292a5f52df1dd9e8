"""The ARM library, under QEMU, must leave every byte as this machine's does."""

import re
import struct
import subprocess
from pathlib import Path

from support import sketches, towns

from huizhou_addon import LayoutSettings
from huizhou_addon.runs import finish
from huizhou_addon.sampler.cpu import CpuLauncher
from huizhou_addon.sampler.launcher import kernel_source
from huizhou_addon.sampler.village import finish_village
from tools.native import build_library, compile_for

TARGET = "linux-arm64"
SYSTEM_LIBRARIES = "/usr/aarch64-linux-gnu"


class Recorder(CpuLauncher):
    """Keeps each launch in the form that replay.c reads, with what it must write. It knows no kernel."""

    def __init__(self):
        super().__init__()
        self.launches = []

    def launch(self, kernel, threads, arguments):
        def counted(data):
            return struct.pack("<q", len(data)) + data

        request = counted(f"{kernel}_baseline".encode()) + struct.pack("<qq", threads, len(arguments))
        request += b"".join(struct.pack("<q", value.ndim) + counted(value.tobytes()) for value in arguments)
        super().launch(kernel, threads, arguments)
        self.launches.append((kernel, request, [value.tobytes() for value in arguments]))


def build(folder):
    compile_for(TARGET, ["-O3", Path(__file__).with_name("replay.c"), "-o", folder / "replay"])
    return ["qemu-aarch64", "-L", SYSTEM_LIBRARIES, folder / "replay", build_library(folder, TARGET)]


def test_the_arm_library_gives_the_same_bytes_for_every_launch(tmp_path):
    recorder = Recorder()
    finish(finish_village(sketches.town(24, dense=True), 1, recorder))
    finish(finish_village(towns.crossing(houses=sketches.pile().houses), 2, recorder, LayoutSettings(hull_area=1.0)))
    kernels, requests, expected = zip(*recorder.launches, strict=True)
    assert set(kernels) == set(re.findall(r"__global__ void (\w+)", kernel_source()))
    written = subprocess.run(build(tmp_path), input=b"".join(requests), stdout=subprocess.PIPE, check=True).stdout
    start = 0
    for launch, (kernel, arguments) in enumerate(zip(kernels, expected, strict=True)):
        for place, value in enumerate(arguments):
            is_same = written[start : start + len(value)] == value
            assert is_same, f"launch {launch}, of {kernel}, differs in argument {place}"
            start += len(value)
