"""Compile the CUDA source into the CPU library. Needs only the standard library and a C++ compiler."""

import os
import platform
import shlex
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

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


def build_library(folder: Path, target: str | None = None, extra_flags: Sequence[str] = ()) -> Path:
    """With the system's compiler; or for a `target`, with Zig's, which builds for any of them."""
    name = target or this_platform()
    zig_target, suffix = TARGETS[name]
    if target is None:
        compiler = shlex.split(os.environ.get("CXX", "c++"))
    else:
        compiler = [sys.executable, "-m", "ziglang", "cc", "-target", zig_target, "-s", "-nostdlib++"]
    folder.mkdir(parents=True, exist_ok=True)
    library = folder / f"sampler-{name}.{suffix}"
    try:
        subprocess.run(
            [*compiler, *FLAGS, *extra_flags, str(SAMPLER / "kernels" / "cpu_library.cpp"), "-o", str(library)],
            check=True,
        )
    except FileNotFoundError:
        raise SystemExit(
            f"the CPU sampler needs a C++ compiler, and {compiler[0]} was not found; install g++ or set CXX"
        ) from None
    for by_product in folder.glob("*.lib"):
        by_product.unlink()
    return library


if __name__ == "__main__":
    build_library(SAMPLER / "native")
