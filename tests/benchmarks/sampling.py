"""The sampler beside the others, and at scale."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import numpy as np
from support import judge, nvrtc, sketches

from huizhou_addon import LayoutSettings, Road, generate_features, optimize_layout, write_site
from huizhou_addon.sampler import layout_records as records
from huizhou_addon.sampler.backends import choose_backend
from huizhou_addon.sampler.layout import FIRST_PASS
from huizhou_addon.sampler.layout_arrays import pack
from huizhou_addon.sampler.layout_problem import LayoutProblem
from huizhou_addon.sampler.regions import split_regions

from . import baselines
from .measuring import apart, peak_mb, row, site_of, table, target, timed

BASELINE_REPEATS = {"paper_method": 3, "dual_annealing": 1}
LEAST_RATIOS = {27: 30, 161: 30}

FIRST_RELEASE = os.environ.get("FIRST_RELEASE")
TIME_FILES = """
import sys, time
from huizhou_addon import optimize_layout, read_site
for site in map(read_site, sys.argv[1:]):
    optimize_layout(site, backend="cpu")
    started = time.process_time()
    for seed in range(1000 // len(site.houses)):
        optimize_layout(site, seed=seed, backend="cpu")
    print(time.process_time() - started)
"""


def _repeats(site):
    """More for a small site, whose few milliseconds are easily disturbed."""
    return 41 if len(site.houses) < 100 else 9 if len(site.houses) < 2000 else 3


def _solve(method, site):
    """Seconds by the clock and of the processors, peak memory, and the result."""
    is_ours, processor = method in ("cpu", "cuda"), []
    optimize_layout(site_of(8)[1], backend=method) if is_ours else baselines.library()

    def solve(seed):
        started = time.process_time()
        result = optimize_layout(site, seed=seed, backend=method) if is_ours else getattr(baselines, method)(site)
        processor.append(time.process_time() - started)
        return result

    seconds, result = timed(solve, _repeats(site) if is_ours else BASELINE_REPEATS[method])
    return seconds, statistics.median(processor), peak_mb(), result


def comparison():
    """The ratios are of processor time, which other work on the machine disturbs least."""
    ours = ["cpu"] + ([] if choose_backend("auto").reason else ["cuda"])
    if "cuda" not in ours:
        print(f"\nNo GPU row: {choose_backend('auto').reason}")
    table("Site", "Method", "Seconds", "Processor s", "Peak MB", "Rules broken", "Median move (m)", "Square to road")
    times = {}
    for count, others in (
        (8, ["paper_method", "dual_annealing"]),
        (27, ["paper_method", "dual_annealing"]),
        (161, ["paper_method"]),
        (213, []),
    ):
        name, site = site_of(count)
        for method in (*ours, *others):
            seconds, processor, memory, result = apart(_solve, method, site)
            times[count, method] = seconds, processor
            faults = ", ".join(f"{rule} {number}" for rule, number in judge.faults(result).items()) or "none"
            square = f"{(judge.frontage(result)[1] <= 3).mean():.0%}"
            move = float(np.median(judge.travel(site, result)))
            row(name, method, seconds, processor, round(memory), faults, move, square)
    table("Figure", "Measured", "Target", "")
    target("Layout of 161 houses", times[161, "cpu"][0], "s", most=0.5)
    for count, least in LEAST_RATIOS.items():
        ratio = times[count, "paper_method"][1] / times[count, "cpu"][1]
        target(f"Against the paper's method, {count} houses", ratio, "×", least=least)


def scale():
    table("Site", "Layout (s)", "Features (s)", "Peak MB of layout", "Rules broken")
    figures = {}
    for count in (27, 161, 1600, 16000):
        name, site = site_of(count)
        seconds, _, memory, result = apart(_solve, "cpu", site)
        features, _ = timed(
            lambda seed, result=result: generate_features(result, seed=seed, backend="cpu"), _repeats(site)
        )
        figures[count] = seconds, features, memory, result
        row(name, seconds, features, round(memory), judge.faults(result) or "none")
    town = figures[1600][3]

    def nudged(index):
        return replace(
            town,
            houses=tuple(
                replace(h, x=h.x + 3, locked=False) if k == index else replace(h, locked=True)
                for k, h in enumerate(town.houses)
            ),
        )

    cases = [nudged(index) for index in range(50, 1600, 100)]
    table("Figure", "Measured", "Target", "")
    target("Layout of 1,600 houses", figures[1600][0], "s", most=1.5)
    target("16,000 houses against 1,600", figures[16000][0] / figures[1600][0], "×", most=12)
    target("Peak memory at 16,000", figures[16000][2], "MB", most=500)
    target(
        "Features against layout, worst of these sites",
        max(features / seconds for seconds, features, *_ in figures.values()),
        "×",
        most=1,
    )
    target(
        "One moved house among 1,600",
        1000 * timed(lambda k: optimize_layout(cases[k], backend="cpu"), len(cases))[0],
        "ms",
        most=50,
    )


def outlines():
    """Every site's runs alternate, so that a busy machine slows them alike."""
    rows = sketches.terrace(12, y=6.0, heading=0.03)
    shaped = site_of(18) if os.environ.get("SITES") else ("generated outlines", sketches.outlines(18))
    sites = dict([site_of(27), shaped, ("a terrace", replace(rows, roads=(Road("r", ((-20, 0), (110, 0))),)))])
    times, faults = {name: [] for name in sites}, dict.fromkeys(sites, 0)
    for seed in range(21):
        for name, site in sites.items():
            started = time.process_time()
            result = optimize_layout(site, seed=seed, backend="cpu")
            times[name].append(1000 * (time.process_time() - started) / len(site.houses))
            faults[name] += bool(judge.faults(result))
    table("Site", "Houses", "Processor ms a house", "Runs that break a rule")
    for name, site in sites.items():
        row(name, len(site.houses), float(np.median(times[name])), faults[name])
    boxes, polygons, _ = map(np.median, times.values())
    table("Figure", "Measured", "Target", "")
    target("A house of any outline against a rectangle", polygons / boxes, "×", most=5)
    if FIRST_RELEASE:
        target("Rectangles against version 0.1.0", _against_first_release(), "×", most=1.2)
    else:
        print("\nNot compared with version 0.1.0: set FIRST_RELEASE to a built checkout of it.")


def _against_first_release():
    """The worst ratio of processor times, on the same files."""
    with tempfile.TemporaryDirectory() as folder:
        paths = [str(Path(folder, f"{count}.geojson")) for count in (27, 161)]
        for count, path in zip((27, 161), paths, strict=True):
            write_site(site_of(count)[1], path)

        def seconds(root):
            command, environment = [sys.executable, "-c", TIME_FILES, *paths], {**os.environ, "PYTHONPATH": str(root)}
            return [float(word) for word in subprocess.check_output(command, cwd=root, env=environment).split()]

        old, new = np.min([[seconds(FIRST_RELEASE), seconds(Path(__file__).parents[2])] for _ in range(3)], axis=0)
    return float((new / old).max())


def launch():
    """What a GPU would be asked for. Nothing here runs on one."""
    table("Architecture", "Kernel", "Registers", "Stack bytes", "Spilled bytes")
    for architecture in ("sm_61", "sm_75", "sm_89"):
        for kernel, usage in nvrtc.compiled(architecture)[1].items():
            row(architecture, kernel, usage["registers"], usage["stack"], usage["spills"])
    table("Site", "Regions", "Threads", "Device MB")
    for count in (161, 16000):
        name, site = site_of(count)
        problem = LayoutProblem.of(site, LayoutSettings())
        packed = pack(
            problem,
            problem.sketch,
            split_regions(problem.sketch, ~problem.sketch.locked, 0, at_roads=True),
            (),
            FIRST_PASS.roam,
        )
        per_chain = 4 * packed.scratch_floats + 4 * records.BOX_FLOATS * len(packed.wishes)
        per_chain += len(packed.regions) * (FIRST_PASS.sweeps * records.TRACE.itemsize + 2 * records.ENERGY.itemsize)
        shared = sum(
            array.nbytes
            for array in (packed.regions, packed.boxes, packed.kinds, packed.forms, packed.wishes, packed.outer_hulls)
        )
        row(
            name,
            len(packed.regions),
            len(packed.regions) * FIRST_PASS.chains,
            (shared + FIRST_PASS.chains * per_chain) / 2**20,
        )
