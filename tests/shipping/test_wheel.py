import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]


def test_a_wheel_from_the_source_archive_gives_a_working_command_outside_the_checkout(tmp_path, monkeypatch):
    # Inlining is most of the compiler's time, and the zip's tests run a library that was built with it.
    monkeypatch.setenv("CXX", f"{os.environ.get('CXX', 'c++')} -Dflatten= -Dalways_inline=")
    monkeypatch.setenv("PIP_COMPILE", "0")
    shutil.copytree(
        ROOT,
        tmp_path / "source",
        ignore=shutil.ignore_patterns(".*", "build", "dist", "out", "docs", "*.so", "*.egg-info"),
    )
    subprocess.run(
        [sys.executable, "-m", "build", "--outdir", tmp_path, tmp_path / "source"], check=True, capture_output=True
    )
    shutil.rmtree(tmp_path / "source")
    (wheel,) = tmp_path.glob("huizhou-*-py3-none-*.whl")
    subprocess.run(
        [sys.executable, "-m", "pip", "install", "--no-deps", "--target", tmp_path / "site", wheel],
        check=True,
        capture_output=True,
    )
    assert (tmp_path / "site" / "huizhou_addon" / "assets" / "fonts" / "ARPHICPL.TXT").is_file()
    inside = {"cwd": tmp_path, "env": {**os.environ, "PYTHONPATH": str(tmp_path / "site")}, "text": True}
    where = subprocess.check_output(
        [sys.executable, "-c", "import huizhou_addon.resources as r; print(r.EXAMPLE_SITE)"], **inside
    )
    assert where.startswith(str(tmp_path / "site"))
    assert "houses" in subprocess.check_output(
        [tmp_path / "site" / "bin" / "huizhou", "layout", "example", "-o", "out.geojson"], **inside
    )
