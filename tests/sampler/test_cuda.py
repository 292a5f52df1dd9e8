"""What can be proved of the GPU path without a card."""

import ctypes
import sys

import pytest
from support import nvrtc, sketches
from support.stand_in import StandIn

from huizhou_addon import BackendError, generate_features, optimize_layout
from huizhou_addon.sampler import backends


@pytest.fixture
def card(monkeypatch):
    def install(stand_in):
        monkeypatch.setitem(sys.modules, "cupy", stand_in)
        backends._best_backend.cache_clear()
        return stand_in

    nvrtc.compiled("sm_75")  # while the real CuPy is still in place
    yield install
    backends._best_backend.cache_clear()


@pytest.mark.parametrize("architecture", ["sm_61", "sm_75", "sm_89"])
def test_nvrtc_compiles_both_kernels_with_no_spills(architecture):
    usage = nvrtc.compiled(architecture)[1]
    assert {name: figures["spills"] for name, figures in usage.items()} == {"anneal_layout": 0, "sample_features": 0}


def test_the_cupy_launcher_gives_the_cpus_village_and_passes_what_the_kernels_take(card):
    stand_in, sketch = card(StandIn()), sketches.town(90, dense=True)
    on_card, on_cpu = (
        generate_features(optimize_layout(sketch, backend=name), backend=name) for name in ("cuda", "cpu")
    )
    assert on_card == on_cpu
    assert backends.choose_backend("auto").launcher.label == "GPU, Stand-in"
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
