import subprocess
import sys

import pytest

from released import RELEASES, records, surface


@pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)
def test_all_that_was_released_is_still_there(release):
    assert list(surface.breaks(records.read(release / "surface.json"), surface.surface())) == []


def test_the_first_release_is_among_those_recorded():
    assert "release_0.1.0" in [folder.name for folder in RELEASES]


def test_the_package_runs_as_the_command():
    done = subprocess.run([sys.executable, "-m", "huizhou_addon", "--help"], capture_output=True, text=True)
    assert (done.returncode, done.stdout.split()[:2]) == (0, ["usage:", "huizhou"])


def signature(function):
    return dict(surface._function("f", function))


@pytest.mark.parametrize(
    ("function", "fault"),
    [
        (lambda a, b=1, *, c=2: 0, None),
        (lambda a=0, b=1, c=2, d=3, *, e=4: 0, None),
        (lambda a, b=1: 0, "f > c: gone"),
        (lambda a, d=0, b=1, *, c=2: 0, "f > b: position was 1, and is 2"),
        (lambda a, *, b=1, c=2: 0, "f > b: position was 1, and is None"),
        (lambda a, /, b=1, *, c=2: 0, "f > a: by_keyword was True, and is None"),
        (lambda a, b=5, *, c=2: 0, "f > b: default was 1, and is 5"),
        (lambda a, b=1, *, c=2, d: 0, "f > d: newly required"),
    ],
)
def test_a_signature_may_only_grow(function, fault):
    released = signature(lambda a, b=1, *, c=2: 0)
    assert list(surface.breaks(released, signature(function))) == ([fault] if fault else [])


@pytest.mark.parametrize(
    ("trait", "old", "allowed", "broken"),
    [
        ("items", {"day": 0, "dusk": 1}, {"day": 0, "mist": 2, "dusk": 1}, {"day": 0, "mist": 1, "dusk": 2}),
        ("choices", ["cpu", "cuda"], ["auto", "cuda", "cpu"], ["cpu"]),
        ("choices", None, None, ["cpu"]),
        ("names", ["x", "y"], ["x", "y", "z"], ["x", "z"]),
        ("least", 1, 0, 2),
        ("most", 1, 2, 0),
    ],
)
def test_choices_and_ranges_may_only_grow(trait, old, allowed, broken):
    counts = [len(list(surface.breaks({"p": {trait: old}}, {"p": {trait: new}}))) for new in (allowed, broken)]
    assert counts == [0, 1]
