import os
import subprocess
import sys
from pathlib import Path

from tools.native import build_library

EXERCISE = """
import sys
from dataclasses import replace
from support import sketches
from huizhou_addon import Archway, LayoutSettings
from huizhou_addon.runs import finish
from huizhou_addon.sampler.cpu import CpuLauncher
from huizhou_addon.sampler.village import finish_village

class Exact(CpuLauncher):
    shortfall = int(sys.argv[2])
    def empty(self, size):
        return super().empty(size - self.shortfall * (size > 4096))

everything = LayoutSettings(neighbour_angle=1, neighbour_distance=1, hull_area=1, orientation=1, resize_tolerance=0.2)
town = replace(sketches.town(50, dense=True), archways=(Archway("arch", 0, 0),))
for site, settings, move in (
    (town, LayoutSettings(), "random"),
    (sketches.row(), everything, "increment"),
    (sketches.pile(12), LayoutSettings(strategy="laplace"), "random"),
    (sketches.courtyard_trap(), LayoutSettings(), "random"),
    (replace(sketches.outlines(4), houses=sketches.outlines(4).houses + sketches.terrace(y=12).houses), None, "random"),
    (sketches.terrace(y=5), LayoutSettings.preset("keep_the_survey"), "random"),
):
    finish(finish_village(site, 0, Exact(library=sys.argv[1]), settings, move))
"""


def test_the_kernels_are_clean_under_the_address_and_undefined_behaviour_sanitizers(tmp_path):
    flags = (
        "-O1",
        "-g1",
        "-fsanitize=address,undefined,float-cast-overflow,float-divide-by-zero",
        "-fno-sanitize-recover=all",
        "-fno-inline-functions",
        # Inlined into every entry, the checked kernels would take minutes to compile.
        "-Dflatten=",
        "-Dalways_inline=",
    )
    library = build_library(tmp_path, extra_flags=flags)
    runtimes = [
        subprocess.check_output(["c++", f"-print-file-name={name}"], text=True).strip()
        for name in ("libasan.so", "libstdc++.so")
    ]
    environment = {
        **os.environ,
        "LD_PRELOAD": " ".join(runtimes),
        "ASAN_OPTIONS": "detect_leaks=0",
        "PYTHONPATH": str(Path(__file__).parent.parent),
    }

    def run(shortfall):
        return subprocess.run(
            [sys.executable, "-c", EXERCISE, library, str(shortfall)],
            env=environment,
            capture_output=True,
            text=True,
            timeout=300,
        )

    clean = run(0)
    assert clean.returncode == 0, clean.stderr[-3000:]
    assert "heap-buffer-overflow" in run(256).stderr  # the sanitizer is really watching
