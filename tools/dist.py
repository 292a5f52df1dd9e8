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

ROOT = Path(__file__).parent.parent
WHEEL_CACHE = ROOT / "build" / "wheels"
PYTHONS = ("3.11", "3.13")  # of Blender 4.2 to 5.0, and of 5.1 to 5.3
WHEEL_PLATFORMS = {
    "linux-x64": (
        "manylinux_2_28_x86_64",
        "manylinux2014_x86_64",
        "manylinux_2_17_x86_64",
        "manylinux2010_x86_64",
        "manylinux1_x86_64",
    ),
    "windows-x64": ("win_amd64",),
    "macos-x64": ("macosx_11_0_x86_64",),
    "macos-arm64": ("macosx_11_0_arm64",),
}
CUDA_PLATFORMS = ("linux-x64", "windows-x64")
# Never NumPy: Blender has its own, and a second would break other add-ons.
WHEELS = ("shapely==2.1.2", "lxml==6.2.1")
# ezdxf and what it imports. These serve every platform and Python, at a fraction of their compiled builds' size.
PURE_WHEELS = ("ezdxf==1.4.5", "fonttools==4.69.1", "pyparsing==3.3.4", "typing_extensions==4.16.0")
ANY = "any"
CUDA_WHEELS = (
    "cupy-cuda12x==13.6.0",
    "fastrlock==0.8.3",
    "nvidia-cuda-nvrtc-cu12==12.9.86",
    "nvidia-cuda-runtime-cu12==12.9.79",
)


def _blender_ext(*arguments: object) -> None:
    """Blender's own tool for extensions, which ships inside bpy."""
    spec = importlib.util.find_spec("bpy")
    if spec is None or spec.origin is None:
        raise SystemExit("building a zip needs bpy; use `make dist`")
    tool = next(Path(spec.origin).parent.glob("*/scripts/addons_core/bl_pkg/cli/blender_ext.py"))
    subprocess.run([sys.executable, str(tool), *map(str, arguments)], check=True)


def _wheels(platform: str, requirement: str) -> list[Path]:
    folder = WHEEL_CACHE / platform / requirement
    if not (folder / "complete").exists():
        for python in PYTHONS[: 1 if platform == ANY else None]:
            tags = [f"--platform={tag}" for tag in WHEEL_PLATFORMS.get(platform, (ANY,))]
            options = [
                "--quiet",
                "--no-deps",
                "--only-binary=:all:",
                f"--python-version={python}",
                f"--dest={folder}",
                *tags,
            ]
            subprocess.run([sys.executable, "-m", "pip", "download", *options, requirement], check=True)
        (folder / "complete").touch()
    return sorted(folder.glob("*.whl"))


def build_zip(platform: str, folder: Path, *, cuda: bool = False) -> Path:
    manifest = (ROOT / "blender_manifest.toml").read_text(encoding="utf-8")
    folder.mkdir(parents=True, exist_ok=True)
    archive = folder / f"huizhou-{tomllib.loads(manifest)['version']}-{platform}{'-cuda' if cuda else ''}.zip"
    with tempfile.TemporaryDirectory() as temporary:
        stage = Path(temporary) / "huizhou"
        shutil.copytree(
            ROOT / "huizhou_addon",
            stage,
            ignore=shutil.ignore_patterns("__pycache__", "native", "cli.py", "commands", "__main__.py"),
        )
        shutil.copytree(ROOT / "assets", stage / "assets")
        shutil.copy(ROOT / "LICENSE", stage)
        build_library(stage / "sampler" / "native", platform)
        (stage / "wheels").mkdir()
        wheels = [
            wheel
            for requirement in (*WHEELS, *(CUDA_WHEELS if cuda else ()))
            for wheel in _wheels(platform, requirement)
        ]
        wheels += [wheel for requirement in PURE_WHEELS for wheel in _wheels(ANY, requirement)]
        for wheel in wheels:
            shutil.copy(wheel, stage / "wheels")
        listed = [f"./wheels/{wheel.name}" for wheel in wheels]
        added = f"platforms = {json.dumps([platform])}\nwheels = {json.dumps(listed)}\n\n"
        (stage / "blender_manifest.toml").write_text(
            manifest.replace("[permissions]", added + "[permissions]"), encoding="utf-8"
        )
        _blender_ext("build", "--source-dir", stage, "--output-filepath", archive)
    _blender_ext("validate", archive)
    return archive


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("platforms", nargs="*", help=f"of {', '.join(WHEEL_PLATFORMS)}; all by default")
    parser.add_argument("--cuda", action="store_true", help="with CuPy and NVRTC")
    arguments = parser.parse_args()
    folder = ROOT / "dist" / ("cuda" if arguments.cuda else "")
    for old in folder.glob("huizhou-*.zip"):
        old.unlink()
    for platform in arguments.platforms or (CUDA_PLATFORMS if arguments.cuda else WHEEL_PLATFORMS):
        build_zip(platform, folder, cuda=arguments.cuda)
    _blender_ext("server-generate", "--repo-dir", folder)


if __name__ == "__main__":
    main()
