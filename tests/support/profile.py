"""Blender as a user has it: its own NumPy, an empty profile, and none of our development packages."""

import os
import subprocess
import sys
import textwrap

PRELUDE = """
import importlib.machinery, os, sys, sysconfig, traceback

class HideOurs:
    @staticmethod
    def find_spec(name, path=None, target=None):
        if name in ("huizhou_addon", "shapely", "cupy", "cupy_backends", "cupyx", "fastrlock", "nvidia"):
            elsewhere = [folder for folder in sys.path if folder != sysconfig.get_path("purelib")]
            found = importlib.machinery.PathFinder.find_spec(name, elsewhere)
            if found is None:
                raise ModuleNotFoundError(name)
            return found

sys.meta_path.insert(0, HideOurs)
sys.path[:0] = sys.argv[2:]
import bpy
graph = lambda: bpy.context.evaluated_depsgraph_get()

# Blender as a module can hang at exit, so the process ends itself.
try:
    exec(sys.argv[1])
except BaseException:
    traceback.print_exc()
    os._exit(1)
os._exit(0)
"""


def run_in_profile(folder, script, blender=None):
    """`blender` is a folder that holds another bpy."""
    environment = {
        name: value for name, value in os.environ.items() if name not in ("PYTHONPATH", "LD_LIBRARY_PATH", "CUDA_PATH")
    }
    (folder / "profile").mkdir(exist_ok=True)
    environment["BLENDER_USER_RESOURCES"] = str(folder / "profile")
    done = subprocess.run(
        [sys.executable, "-I", "-u", "-c", PRELUDE, textwrap.dedent(script), *([blender] if blender else [])],
        cwd=folder,
        env=environment,
        capture_output=True,
        text=True,
        timeout=400,
    )
    assert done.returncode == 0, done.stdout[-1500:] + done.stderr[-3000:]
    return done.stdout


def install(archive):
    arguments = {"filepath": str(archive), "repo": "user_default", "enable_on_install": True}
    return f"bpy.ops.extensions.package_install_files(**{arguments})"
