"""Blender must pick the right wheels: in 4.2.0, which reads no Python tag, and on a distribution's Python."""

import sys
import zipfile

import pytest
from support.profile import install, run_in_profile

from tools.cache import cached
from tools.dist import build_zip
from tools.wheels import LINUX_PYTHONS, PLATFORM_TAGS, download, wheels_of_zip

AS_PYTHON_NAMES_THEM = {
    "linux-x64": "linux-x86_64",
    "windows-x64": "win-amd64",
    "macos-x64": "macosx-11.2-x86_64",
    "macos-arm64": "macosx-11.00-arm64",
}
RUNS_THE_FIRST_BLENDER = sys.version_info[:2] == (3, 11)
# What Blender unpacks of `names`, once `select` is its filter.
CHECK = """
        from unittest.mock import patch
        from _bpy_internal.extensions.wheel_manager import wheel_list_deduplicate_as_skip_set as outdone

        def check(names, tag):
            picked = set(select(names))
            picked -= outdone([("huizhou", picked)])
            packages = sorted(name.split("-")[0] for name in picked)
            assert packages == sorted({name.split("-")[0] for name in names}), (tag, picked)
            assert all(f"-{tag}-" in name or "py3-none-" in name for name in picked), (tag, picked)
"""


def first_blender():
    def unpack(folder):
        with zipfile.ZipFile(download("bpy==4.2.0", "linux-x64", "3.11")) as wheel:
            wheel.extractall(folder)

    return cached("bpy-4.2.0", unpack)


@pytest.mark.skipif(not RUNS_THE_FIRST_BLENDER, reason="NOT TESTED: Blender 4.2.0, which needs Python 3.11")
def test_blender_4_2_0_enables_the_add_on_and_would_pick_its_own_wheels_on_every_system(tmp_path):
    names = {AS_PYTHON_NAMES_THEM[platform]: list(wheels_of_zip(platform)) for platform in PLATFORM_TAGS}
    run_in_profile(
        tmp_path,
        f"""{CHECK}
        assert bpy.app.version == (4, 2, 0)
        from bl_pkg.bl_extension_ops import _extensions_wheel_filter_for_platform as select
        for system, names in {names}.items():
            with patch("sysconfig.get_platform", lambda: system):
                check(names, "cp311")
        {install(build_zip("linux-x64", tmp_path))}
        assert "profile" in sys.modules["shapely"].__file__
        for operator in ("load_example", "optimize_layout"):
            assert getattr(bpy.ops.huizhou, operator)() == {{"FINISHED"}}
        """,
        blender=first_blender(),
    )


def test_a_distributions_blender_gets_the_wheels_of_its_python(tmp_path):
    assert "3.12" in LINUX_PYTHONS
    run_in_profile(
        tmp_path,
        f"""{CHECK}
        from bl_pkg.bl_extension_ops import _extensions_wheel_filter_for_this_system as select
        select([])  # it imports what it needs while the version is still true
        for python in {LINUX_PYTHONS}:
            with patch("sys.version_info", tuple(map(int, python.split(".")))):
                check({list(wheels_of_zip("linux-x64"))}, "cp" + python.replace(".", ""))
        """,
    )
