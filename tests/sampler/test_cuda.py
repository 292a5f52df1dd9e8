"""What can be proved of the GPU path without a card."""

import ctypes
import os
import subprocess
import sys
import tomllib
from importlib.metadata import version
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from packaging.requirements import Requirement
from support import nvrtc, sketches
from support.stand_in import StandIn

from huizhou_addon import BackendError, generate_features, optimize_layout
from huizhou_addon.runs import finish
from huizhou_addon.sampler import backends, storage, trials
from huizhou_addon.sampler.cpu import CpuLauncher
from huizhou_addon.sampler.cuda import CudaLauncher
from huizhou_addon.sampler.launcher import VISITS_PER_THREAD, Work
from huizhou_addon.sampler.layout import lay_out

ROOT = Path(__file__).parents[2]


@pytest.fixture
def card(monkeypatch, tmp_path):
    monkeypatch.setattr(storage, "user_folder", lambda: tmp_path / "kept")
    monkeypatch.setattr(trials, "TIMED_STREETS", (1, 9))

    def install(stand_in):
        monkeypatch.setitem(sys.modules, "cupy", stand_in)
        backends.release()
        return stand_in

    nvrtc.compiled("sm_75")  # while the real CuPy is still in place
    yield install
    backends.release()


@pytest.mark.parametrize("architecture", ["sm_61", "sm_75"])  # `make bench` also compiles for sm_89
def test_nvrtc_compiles_both_kernels_with_no_spills(architecture):
    usage = nvrtc.compiled(architecture)[1]
    assert {name: figures["spills"] for name, figures in usage.items()} == {"anneal_layout": 0, "sample_features": 0}


def test_the_cupy_launcher_gives_the_cpus_village_and_passes_what_the_kernels_take(card):
    stand_in, sketch = card(StandIn()), sketches.town(90, dense=True)
    on_card, on_cpu = (
        generate_features(optimize_layout(sketch, backend=name), backend=name) for name in ("cuda", "cpu")
    )
    assert on_card == on_cpu
    assert backends.choose_backend("cuda").launcher.label == "GPU, Stand-in"
    assert {name for name, _ in stand_in.launches} == {"anneal_layout", "sample_features"}
    for name, values in stand_in.launches:
        assert [ctypes.sizeof(value) for value in values] == nvrtc.parameter_sizes(name)


def test_a_card_that_computes_otherwise_is_not_trusted(card):
    card(StandIn(lambda source: source.replace("bits >> 31", "bits >> 29")))
    with pytest.warns(RuntimeWarning, match="sampled on the CPU: the GPU's layout of a trial problem differs"):
        assert optimize_layout(sketches.row()) == optimize_layout(sketches.row(), backend="cpu")
    with pytest.raises(BackendError, match="cuda backend cannot run"):
        optimize_layout(sketches.row(), backend="cuda")


def test_a_card_that_fails_falls_back_and_no_cupy_is_no_cause_for_a_warning(card):
    broken = StandIn()
    broken.RawKernel = lambda *_, **__: 1 / 0
    card(broken)
    backend = backends.choose_backend("auto")
    assert (backend.fell_back, backend.launcher.label[:3]) == (True, "CPU")
    assert "anneal_layout failed on the GPU (division by zero)" in backend.reason
    card(None)
    assert not backends.choose_backend("auto").fell_back
    assert "CuPy is not available" in backends.choose_backend("auto").reason


@pytest.fixture
def paced(monkeypatch):
    """A clock that only launches move. A CPU of two cores takes a tick for a visit; the card has threads to spare."""

    def pace(card_ticks_per_sweep):
        clock, works = [0.0], []

        def on(launcher, ticks):
            def processor_for(self, work):
                works.append(ticks(work) * work.sweeps)
                return self

            def launch(self, *arguments, launch=launcher.launch):
                clock[0] += works.pop() if works else 0
                launch(self, *arguments)

            monkeypatch.setattr(launcher, "processor_for", processor_for)
            monkeypatch.setattr(launcher, "launch", launch)

        on(CpuLauncher, lambda work: work.visits_per_sweep / 2)
        on(CudaLauncher, card_ticks_per_sweep)
        monkeypatch.setattr(trials, "time", SimpleNamespace(perf_counter=lambda: clock[0]))

    return pace


def sampled_on(sketch):
    launcher = backends.choose_backend("auto").launcher
    assert finish(lay_out(sketch, 0, launcher)).site == optimize_layout(sketch, backend="cpu")
    return launcher.label[:3]


def test_auto_gives_the_card_only_what_it_was_timed_to_be_faster_at(card, paced):
    card(StandIn())
    paced(lambda work: 10 * work.largest_region)
    assert backends.try_card().break_even == pytest.approx({"anneal_layout": 20, "sample_features": 20})
    assert (sampled_on(sketches.row()), sampled_on(sketches.town(90))) == ("CPU", "GPU")


def test_auto_never_takes_a_card_that_is_slower_at_every_size(card, paced):
    card(StandIn())
    paced(lambda work: work.visits_per_sweep)
    assert sampled_on(sketches.town(90)) == "CPU"
    assert not backends.choose_backend("auto").fell_back


def test_the_card_is_timed_once_and_again_when_its_driver_changes_or_the_record_is_spoiled(card):
    def is_timed(driver=1):
        stand_in = card(StandIn())
        stand_in.cuda.runtime.driverGetVersion = lambda: driver
        assert set(backends.try_card().break_even) == {"anneal_layout", "sample_features"}
        return bool(stand_in.launches)

    assert [is_timed(), is_timed(), is_timed(2), is_timed(2)] == [True, False, True, False]
    (storage.user_folder() / backends.TIMINGS_FILE).write_text("[1")
    assert is_timed(2)


@pytest.mark.parametrize("sizes", [[336], [336, 2, 2], [48] * 40, [1], [5000]])
def test_no_thread_of_a_launch_is_long_however_few_the_threads(sizes):
    cuts = list(Work("anneal_layout", np.array(sizes), 4, 320).slices(60_000))
    assert [sweep for first, last in cuts for sweep in range(first, last)] == list(range(320))
    assert all(last - first == 1 or (last - first) * max(sizes) <= VISITS_PER_THREAD for first, last in cuts)


# CuPy's own way from a RawKernel's source to its binary, with no toolkit, up to where a driver would load it.
THROUGH_CUPY = """
from types import SimpleNamespace
from huizhou_addon.sampler import cuda
cuda.load_bundled_nvrtc()
import cupy, os
from cupy.cuda import compiler, nvrtc
cupy.cuda.get_cuda_path = lambda: None
compiler._get_arch_for_options_for_nvrtc = lambda _: ("-arch=sm_75", "cubin")
binaries, names, create = [], [], nvrtc.createProgram
compiler.function = SimpleNamespace(Module=type("Module", (compiler.function.Module,), {"load": binaries.append}))
nvrtc.createProgram = lambda source, name, *rest: names.append(name) or create(source, name, *rest)
cupy.cuda.runtime.getDevice = lambda: 0
cupy.cuda.runtime.getDeviceProperties = lambda _: {"name": b"None"}
cupy.cuda.runtime.deviceSynchronize = lambda: None
build = cupy._core.core.compile_with_cache
cupy.RawKernel = lambda source, _, options: lambda *_: build(source, options, "75", prepend_cupy_headers=False)
cuda.kernel_source = lambda: 'extern "C" __global__ void nothing() {}'
cuda.CudaLauncher().launch("nothing", 1, ())
assert binaries[0].startswith(b"\\x7fELF") and names and all(name.isascii() for name in names), names
assert cuda.IN_MEMORY not in os.environ
"""


def test_cupy_compiles_with_only_the_extras_wheels_and_shows_nvrtc_no_chinese_path(tmp_path):
    (tmp_path / "王小明").mkdir()
    folders = {"TMPDIR": str(tmp_path / "王小明"), "CUPY_CACHE_DIR": str(tmp_path)}
    subprocess.run([sys.executable, "-c", THROUGH_CUPY], env=os.environ | folders, cwd=ROOT, check=True)
    extra = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["optional-dependencies"]
    wanted = {requirement.name: requirement.specifier for requirement in map(Requirement, extra["cuda"])}
    for name in ("cupy-cuda12x", "nvidia-cuda-nvrtc-cu12", "nvidia-cuda-runtime-cu12"):
        assert version(name) in wanted[name]
