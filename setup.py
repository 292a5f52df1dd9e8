"""Builds the CPU sampler into the wheel, and carries assets/ inside the package."""

import shutil
import sys
import tomllib
from pathlib import Path

from setuptools import Distribution, find_packages, setup
from setuptools.command.bdist_wheel import bdist_wheel
from setuptools.command.build_py import build_py

ROOT = Path(__file__).parent
sys.path.insert(0, str(ROOT))

from tools.native import build_library  # noqa: E402


class BuildWithSampler(build_py):
    def run(self) -> None:
        super().run()
        if self.editable_mode:
            build_library(ROOT / "huizhou_addon" / "sampler" / "native")
            return
        package = Path(self.build_lib) / "huizhou_addon"
        shutil.copytree(ROOT / "assets", package / "assets", dirs_exist_ok=True)
        build_library(package / "sampler" / "native")


class PlatformDistribution(Distribution):
    def has_ext_modules(self) -> bool:
        return True


class AnyPythonWheel(bdist_wheel):
    """The library is loaded with ctypes, so one wheel serves every Python on its platform."""

    def get_tag(self) -> tuple[str, str, str]:
        return "py3", "none", super().get_tag()[2]


setup(
    version=tomllib.loads((ROOT / "blender_manifest.toml").read_text(encoding="utf-8"))["version"],
    packages=find_packages(include=["huizhou_addon*"]),
    package_data={"huizhou_addon.sampler": ["kernels/*"]},
    include_package_data=False,
    distclass=PlatformDistribution,
    cmdclass={"build_py": BuildWithSampler, "bdist_wheel": AnyPythonWheel},
)
