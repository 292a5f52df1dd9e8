"""Blender as a user has it: its own NumPy, an empty profile, and none of our development packages."""

import os
import subprocess
import sys
import textwrap

PRELUDE = """
import importlib.machinery, os, sys, sysconfig

class HideOurs:
    @staticmethod
    def find_spec(name, path=None, target=None):
        if name in ("huizhou_addon", "shapely", "cupy", "cupy_backends", "cupyx", "fastrlock", "nvidia"):
            found = importlib.machinery.PathFinder.find_spec(name, [p for p in sys.path if p != sysconfig.get_path("purelib")])
            if found is None:
                raise ModuleNotFoundError(name)
            return found

sys.meta_path.insert(0, HideOurs)
import bpy
"""


def run_in_profile(folder, script):
    # Blender as a module can hang at exit, so the process ends itself.
    body = f"{PRELUDE}\ntry:\n{textwrap.indent(textwrap.dedent(script), '    ')}\nexcept BaseException:\n    import traceback; traceback.print_exc(); os._exit(1)\nos._exit(0)"
    environment = {
        name: value for name, value in os.environ.items() if name not in ("PYTHONPATH", "LD_LIBRARY_PATH", "CUDA_PATH")
    }
    (folder / "profile").mkdir(exist_ok=True)
    environment["BLENDER_USER_RESOURCES"] = str(folder / "profile")
    done = subprocess.run(
        [sys.executable, "-I", "-u", "-c", body],
        cwd=folder,
        env=environment,
        capture_output=True,
        text=True,
        timeout=400,
    )
    assert done.returncode == 0, done.stdout[-1500:] + done.stderr[-3000:]
    return done.stdout


def install(archive):
    return f"bpy.ops.extensions.package_install_files(filepath={str(archive)!r}, repo='user_default', enable_on_install=True)"
