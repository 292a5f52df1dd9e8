"""Record the present code in tests/fixtures: `PYTHONPATH=tests python -m released`."""

import argparse
import json
import os
import sys
import tomllib
from pathlib import Path

import bpy

import huizhou_addon

from . import FIXTURES, records, sample, shapes, surface

PROJECT = Path(huizhou_addon.__file__).parents[1]
SHAPES = FIXTURES / "preset_shapes.json"


def _record_release():
    version = tomllib.loads((PROJECT / "blender_manifest.toml").read_text(encoding="utf-8"))["version"]
    folder = FIXTURES / f"release_{version}"
    if folder.exists():
        sys.exit(f"{folder} exists, and a release is recorded once; raise the version in blender_manifest.toml")
    folder.mkdir()
    records.write(surface.surface(), folder / "surface.json")
    sample.save(folder)
    print(f"Wrote {folder}")


def _preset_names(*path):
    return json.loads(PROJECT.joinpath("assets", *path).read_text(encoding="utf-8"))["presets"]


def _record_shapes():
    known = records.read(SHAPES) if SHAPES.exists() else {}
    entries = [f"house {name}" for name in _preset_names("presets.json")]
    entries += [f"archway {name}" for name in _preset_names("pailou", "presets.json")]
    found = {entry: shapes.shape_of(entry) for entry in entries}
    found |= {f"kit {name}": shapes.fingerprint(mesh) for name, mesh in shapes.kit_meshes().items()}
    changed = {entry: shape for entry, shape in found.items() if not shapes.is_same(shape, known.get(entry, []))}
    records.write(known | changed, SHAPES)
    print(f"Recorded anew: {', '.join(changed) or 'nothing'}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m released", description=__doc__)
    parser.add_argument(
        "what",
        choices=("release", "shapes"),
        help="a release's surface and saved files; or the presets' meshes, after changing one on purpose",
    )
    record = {"release": _record_release, "shapes": _record_shapes}[parser.parse_args().what]
    bpy.ops.wm.read_factory_settings(use_empty=True)
    huizhou_addon.register()
    record()
    sys.stdout.flush()
    os._exit(0)  # as a module, Blender can crash while it shuts down
