"""Compile the CUDA source into the CPU library. Needs only the standard library and a C++ compiler."""

import os
import platform
import shlex
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from .cache import CACHE

SAMPLER = Path(__file__).parent.parent / "huizhou_addon" / "sampler"
# Nothing is fused or reordered, so that every processor rounds alike. The rest lets loops vectorise.
FLAGS = (
    *(
        "-O3",
        "-std=c++14",
        "-shared",
        "-fPIC",
        "-fvisibility=hidden",
        "-fno-exceptions",
        "-fno-rtti",
        "-Wall",
        "-Wextra",
    ),
    *("-ffp-contract=off", "-fno-math-errno", "-fno-trapping-math", "-ffinite-math-only", "-fno-signed-zeros"),
)
# Blender's name for each platform, with Zig's, and its kind of library.
TARGETS = {
    "linux-x64": ("x86_64-linux-gnu.2.28", "so"),
    "linux-arm64": ("aarch64-linux-gnu.2.28", "so"),
    "windows-x64": ("x86_64-windows-gnu", "dll"),
    "windows-arm64": ("aarch64-windows-gnu", "dll"),
    "macos-x64": ("x86_64-macos.11.0", "dylib"),
    "macos-arm64": ("aarch64-macos.11.0", "dylib"),
}


def this_platform() -> str:
    system = {"win32": "windows", "darwin": "macos"}.get(sys.platform, "linux")
    return f"{system}-{'x64' if platform.machine().lower() in ('x86_64', 'amd64') else 'arm64'}"


def compile_for(target: str | None, arguments: Sequence[str | Path]) -> None:
    """With the system's compiler; or for a `target`, with Zig's, which builds for any of them."""
    if target is None:
        compiler = shlex.split(os.environ.get("CXX", "c++"))
    else:
        compiler = [sys.executable, "-m", "ziglang", "cc", "-target", TARGETS[target][0], "-s", "-nostdlib++"]
    # Zig builds each target's C runtime on first use, which for Windows takes minutes.
    environment = {"ZIG_GLOBAL_CACHE_DIR": str(CACHE / "zig"), **os.environ}
    try:
        subprocess.run([*compiler, *arguments], check=True, env=environment)
    except FileNotFoundError:
        raise SystemExit(
            f"the CPU sampler needs a C++ compiler, and {compiler[0]} was not found; install g++ or set CXX"
        ) from None


def build_library(folder: Path, target: str | None = None, extra_flags: Sequence[str] = ()) -> Path:
    """The old library stays in place until the new one is whole, since another process may be loading it."""
    name = target or this_platform()
    folder.mkdir(parents=True, exist_ok=True)
    library = folder / f"sampler-{name}.{TARGETS[name][1]}"
    with tempfile.TemporaryDirectory() as by_products:
        built = Path(by_products, library.name)
        compile_for(target, [*FLAGS, *extra_flags, SAMPLER / "kernels" / "cpu_library.cpp", "-o", built])
        draft = Path(shutil.copy(built, folder / f"draft-{os.getpid()}{library.suffix}"))
    return draft.replace(library)


if __name__ == "__main__":
    build_library(SAMPLER / "native")
