"""Run by `make test-window`. Screenshots go to out/window/."""

import re

import pytest

from tools.dist import build_zip
from window.harness import run_story, virtual_display

COMPLAINTS = ("error", "traceback", "warning", "rna_")
# What a story's user must be warned of: here, that an annotation stroke lost its tremor.
TOLD = {"other_tools": ["Warning: Note N: smoothed from N points to N corners"]}


@pytest.fixture(scope="module")
def display():
    with virtual_display() as name:
        yield name


@pytest.fixture(scope="module")
def archive(made_once):
    (built,) = made_once("dist", lambda folder: build_zip("linux-x64", folder)).glob("*.zip")
    return built


@pytest.mark.parametrize(
    ("story", "language"),
    [
        ("other_tools", "en_US"),  # the longest first, so that workers finish together
        ("first_village", "en_US"),
        ("first_village", "zh_HANS"),
        ("sidebar_and_presets", "zh_HANS"),
        ("any_outline", "en_US"),
        ("archway_editor", "en_US"),
        ("whole_town", "en_US"),
        ("one_element", "en_US"),
        ("exterior_completion", "en_US"),
        ("importing_plans", "zh_HANS"),
        ("styles_and_export", "zh_HANS"),
    ],
)
def test_story(story, language, display, archive):
    output = run_story(story, language, display, archive)
    complaints = [line for line in output.splitlines() if any(word in line.lower() for word in COMPLAINTS)]
    assert [re.sub(r"\d+", "N", line) for line in complaints] == TOLD.get(story, []), output[-4000:]
