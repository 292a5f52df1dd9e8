"""The wheels that a zip carries: what pyproject.toml requires, and what those require in their turn."""

import email
import subprocess
import sys
import tomllib
import zipfile
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from .cache import cached

ROOT = Path(__file__).parent.parent
ANY = "any"
PLATFORM_TAGS = {
    "linux-x64": tuple(f"manylinux{glibc}_x86_64" for glibc in ("_2_28", "_2_17", "2014", "2010", "1")),
    "windows-x64": ("win_amd64",),
    "macos-x64": ("macosx_11_0_x86_64",),
    "macos-arm64": ("macosx_11_0_arm64",),
}
OFFICIAL_PYTHONS = ("3.11", "3.13")  # of Blender 4.2 to 5.0, and of 5.1 to 5.3
LINUX_PYTHONS = ("3.11", "3.12", "3.13", "3.14")  # a distribution builds Blender on its own Python
BLENDERS_OWN = ("numpy",)  # a second would break other add-ons
UNCOMPILED = ("ezdxf", "fonttools")  # these serve as well without their compiled parts, at a fraction of the size
# So that a zip changes only when we do. Anything else comes in its newest version.
PINS = {
    "cupy-cuda12x": "13.6.0",
    "ezdxf": "1.4.5",
    "fastrlock": "0.8.3",
    "fonttools": "4.69.1",
    "lxml": "6.2.1",
    "nvidia-cuda-nvrtc-cu12": "12.9.86",
    "nvidia-cuda-runtime-cu12": "12.9.79",
    "pyparsing": "3.3.4",
    "pyshp": "3.2.0",
    "shapely": "2.1.2",
    "typing-extensions": "4.16.0",
}


def download(requirement: str, platform: str, python: str) -> Path:
    tags = [f"--platform={tag}" for tag in PLATFORM_TAGS.get(platform, (ANY,))]
    options = ["--quiet", "--no-deps", "--only-binary=:all:", f"--python-version={python}", *tags, requirement]

    def fetch(folder: Path) -> None:
        subprocess.run([sys.executable, "-m", "pip", "download", f"--dest={folder}", *options], check=True)

    (wheel,) = cached(f"wheels/{platform}-{python}/{requirement}", fetch).glob("*.whl")
    return wheel


def _required_by(wheel: Path) -> list[Requirement]:
    with zipfile.ZipFile(wheel) as archive:
        name = next(name for name in archive.namelist() if name.endswith(".dist-info/METADATA"))
        listed = map(Requirement, email.message_from_bytes(archive.read(name)).get_all("Requires-Dist", []))
    return [wanted for wanted in listed if wanted.marker is None or wanted.marker.evaluate({"extra": ""})]


def _builds(wanted: Requirement, platform: str, pythons: tuple[str, ...]) -> list[Path]:
    name = canonicalize_name(wanted.name)
    if name in PINS and PINS[name] not in wanted.specifier:
        raise SystemExit(f"{wanted} is required, but tools/wheels.py pins {PINS[name]}")
    requirement = f"{name}=={PINS[name]}" if name in PINS else f"{name}{wanted.specifier}"
    first = download(requirement, ANY if name in UNCOMPILED else platform, pythons[0])
    if "-none-" in first.name:
        return [first]
    same_version = f"{name}=={first.name.split('-')[1]}"
    return [first, *(download(same_version, platform, python) for python in pythons[1:])]


def _with_dependencies(requirements: list[str], platform: str, pythons: tuple[str, ...]) -> list[Path]:
    waiting, seen, wheels = list(map(Requirement, requirements)), set(BLENDERS_OWN), []
    while waiting:
        wanted = waiting.pop()
        if (name := canonicalize_name(wanted.name)) not in seen:
            seen.add(name)
            wheels += (builds := _builds(wanted, platform, pythons))
            waiting += _required_by(builds[0])
    return wheels


def name_in_zip(wheel: str, platform: str) -> str:
    """Blender 4.2.0 reads only names, and misreads them. The files stay as they were published.

    It ignores the Python tag and takes the name that sorts last, so all but its own Python's get a build number,
    which sorts before any tag. It also does not know that `universal2` serves every Mac.
    """
    package, version, *build, python, abi, platforms = wheel.removesuffix(".whl").split("-")
    if abi.startswith("cp") and python != "cp" + OFFICIAL_PYTHONS[0].replace(".", ""):
        build = build or ["0"]
    if platforms.endswith("universal2"):
        platforms += "." + PLATFORM_TAGS[platform][0]
    return "-".join([package, version, *build, python, abi, platforms]) + ".whl"


def wheels_of_zip(platform: str, *, cuda: bool = False) -> dict[str, Path]:
    """By their names in the zip."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    pythons = LINUX_PYTHONS if platform.startswith("linux") else OFFICIAL_PYTHONS
    wheels = _with_dependencies(project["dependencies"], platform, pythons)
    if cuda:  # CuPy weighs 100 MB for each Python
        wheels += _with_dependencies(project["optional-dependencies"]["cuda"], platform, OFFICIAL_PYTHONS)
    return dict(sorted((name_in_zip(wheel.name, platform), wheel) for wheel in wheels))
