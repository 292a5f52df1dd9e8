"""What a user does, on any system, in a folder that holds the zips and plans. It writes what came of it there."""

import ctypes
import getpass
import importlib
import json
import locale
import os
import sys
import tempfile
import traceback
from pathlib import Path

import bpy

MODULE = "bl_ext.user_default.huizhou"
MODELS = ("glb", "fbx", "obj", "usdz", "dxf", "svg", "png")


def do(operator, file=None, **options):
    if file:
        options["filepath"] = str(Path(file).absolute())
    assert operator(**options) == {"FINISHED"}, operator


def install(archive):
    do(bpy.ops.extensions.package_install_files, archive, repo="user_default", enable_on_install=True)
    assert MODULE in bpy.context.preferences.addons
    return importlib.import_module(f"{MODULE}.sampler.library")


def new_file():
    bpy.ops.wm.read_homefile(use_empty=True)


def villages():
    ours = bpy.ops.huizhou
    new_file()
    do(ours.load_example)
    do(ours.optimize_layout)
    do(ours.generate_features)
    do(ours.export_site, "示例.geojson")
    do(bpy.ops.wm.save_as_mainfile, "示例.blend")
    for obj in bpy.context.view_layer.objects:
        obj.select_set(obj.name == "House 1")
    for suffix in MODELS:
        do(ours.export_site, f"民居.{suffix}", selected_only=True)

    new_file()
    do(ours.import_site, "路网.geojson")
    do(ours.fill_town)
    do(ours.export_site, "村落.geojson")
    do(ours.export_town, "村落.xml")

    for plan in ("测绘图.dxf", "异形.geojson"):
        new_file()
        do(ours.import_site, plan)
        do(ours.optimize_layout)
        do(ours.export_site, f"{Path(plan).stem}布局.geojson")


def main():
    library = install("huizhou.zip")
    assert Path(sys.modules["shapely"].__file__).is_relative_to(Path.cwd())
    villages()
    ctypes.CDLL(str(library.library_path()))  # as the first release did, which never let go
    updated = install("update.zip").shipped_library().function("has_avx2")()
    facts = {
        "system": sys.platform,
        "user": getpass.getuser(),
        "temporary": tempfile.gettempdir(),
        "encoding": locale.getencoding(),
        "updated": updated,
    }
    Path("facts.json").write_text(json.dumps(facts), encoding="ascii")


if __name__ == "__main__":
    # Blender as a module can hang at exit, so the process ends itself.
    try:
        main()
    except BaseException:
        traceback.print_exc()
        os._exit(1)
    os._exit(0)
