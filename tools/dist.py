"""Build extension zips, each with its CPU library and wheels, and an index that makes the folder a repository."""

import argparse
import importlib.util
import json
import shutil
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

from .native import build_library
from .wheels import PLATFORM_TAGS, wheels_of_zip

ROOT = Path(__file__).parent.parent
PACKAGE = ROOT / "huizhou_addon"
NOT_IN_THE_ZIP = ("__main__.py", "cli.py", "commands", "sampler/native")
CUDA_PLATFORMS = ("linux-x64", "windows-x64")


def _blender_ext(*arguments: object) -> None:
    """Blender's own tool for extensions, which ships inside bpy."""
    spec = importlib.util.find_spec("bpy")
    if spec is None or spec.origin is None:
        raise SystemExit("building a zip needs bpy; use `make dist`")
    tool = next(Path(spec.origin).parent.glob("*/scripts/addons_core/bl_pkg/cli/blender_ext.py"))
    subprocess.run([sys.executable, str(tool), *map(str, arguments)], check=True)


def _left_out(folder: str, names: list[str]) -> list[str]:
    inside = Path(folder).relative_to(PACKAGE)
    return [name for name in names if name == "__pycache__" or (inside / name).as_posix() in NOT_IN_THE_ZIP]


def build_zip(platform: str, folder: Path, *, cuda: bool = False) -> Path:
    manifest = (ROOT / "blender_manifest.toml").read_text(encoding="utf-8")
    folder.mkdir(parents=True, exist_ok=True)
    archive = folder / f"huizhou-{tomllib.loads(manifest)['version']}-{platform}{'-cuda' if cuda else ''}.zip"
    with tempfile.TemporaryDirectory() as temporary:
        stage = Path(temporary) / "huizhou"
        shutil.copytree(PACKAGE, stage, ignore=_left_out)
        shutil.copytree(ROOT / "assets", stage / "assets")
        shutil.copy(ROOT / "LICENSE", stage)
        build_library(stage / "sampler" / "native", platform)
        (stage / "wheels").mkdir()
        wheels = wheels_of_zip(platform, cuda=cuda)
        for name, wheel in wheels.items():
            shutil.copy(wheel, stage / "wheels" / name)
        listed = [f"./wheels/{name}" for name in wheels]
        added = f"platforms = {json.dumps([platform])}\nwheels = {json.dumps(listed)}\n\n"
        (stage / "blender_manifest.toml").write_text(
            manifest.replace("[permissions]", added + "[permissions]"), encoding="utf-8"
        )
        _blender_ext("build", "--source-dir", stage, "--output-filepath", archive)
    _blender_ext("validate", archive)
    return archive


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("platforms", nargs="*", help=f"of {', '.join(PLATFORM_TAGS)}; all by default")
    parser.add_argument("--cuda", action="store_true", help="with CuPy and NVRTC")
    arguments = parser.parse_args()
    folder = ROOT / "dist" / ("cuda" if arguments.cuda else "")
    for old in folder.glob("huizhou-*.zip"):
        old.unlink()
    for platform in arguments.platforms or (CUDA_PLATFORMS if arguments.cuda else PLATFORM_TAGS):
        build_zip(platform, folder, cuda=arguments.cuda)
    _blender_ext("server-generate", "--repo-dir", folder)


if __name__ == "__main__":
    main()
