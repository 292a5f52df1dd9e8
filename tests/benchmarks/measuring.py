"""Timing, memory, and the table of targets."""

import multiprocessing
import os
import re
import statistics
import time
import traceback
from functools import cache
from pathlib import Path

from support import sketches

from huizhou_addon import read_site

missed = []


@cache
def site_of(count):
    """With SITES set to a folder, its file named *_COUNT.geojson; otherwise a generated town."""
    found = sorted(Path(os.environ["SITES"]).glob(f"*_{count}.geojson")) if os.environ.get("SITES") else []
    return (
        (found[0].stem, read_site(found[0]))
        if found
        else (f"generated {count}", sketches.town(count, dense=count == 213))
    )


def timed(work, repeats=1):
    """The median time, and the last result."""
    times = []
    for repeat in range(repeats):
        started = time.perf_counter()
        result = work(repeat)
        times.append(time.perf_counter() - started)
    return statistics.median(times), result


def peak_mb():
    return int(re.search(r"VmHWM:\s+(\d+)", Path("/proc/self/status").read_text())[1]) / 1024


def _child(pipe, function, arguments):
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    try:
        pipe.send(function(*arguments))
    except BaseException:
        traceback.print_exc()
    os._exit(0)


def apart(function, *arguments):
    """In a new process, so that its peak memory is its own."""
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe()
    child = context.Process(target=_child, args=(theirs, function, arguments))
    child.start()
    theirs.close()
    result = ours.recv()
    child.join()
    return result


def table(*columns):
    print(f"\n| {' | '.join(columns)} |\n|{' --- |' * len(columns)}", flush=True)


def row(*cells):
    print(f"| {' | '.join(f'{cell:.3g}' if isinstance(cell, float) else str(cell) for cell in cells)} |", flush=True)


def target(name, value, unit, *, most=None, least=None):
    is_met = value <= most if least is None else value >= least
    missed.extend([] if is_met else [name])
    row(
        name,
        f"{value:,.{0 if value >= 100 else 1 if value >= 10 else 2}f} {unit}",
        f"≤ {most:g}" if least is None else f"≥ {least:g}",
        "met" if is_met else "MISSED",
    )
