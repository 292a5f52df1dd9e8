"""A village of 161 houses in each format, at exterior detail, and learning its style."""

import tempfile
from pathlib import Path

from support import surveys

from huizhou_addon import generate_features, optimize_layout, write_site
from huizhou_addon.cli import main
from huizhou_addon.style.estimator import fit_tables
from huizhou_addon.style.network import default_network

from .measuring import apart, peak_mb, row, site_of, table, target, timed

# OBJ has no instances, and refuses so many tiles.
OUTPUTS = ("a.glb", "a.fbx", "a.usdz", "a.dxf", "a.ifc", "a.obj --detail massing", "a.glb --detail massing", "a.png")
SURVEYED = 327  # as many houses as Li et al. 2016 labelled


def _build(site, output):
    """The whole command: reading the site, building every house, and writing."""
    name, *options = output.split()
    with tempfile.TemporaryDirectory() as folder:
        line = ["build", str(site), "--keep-layout", "-o", str(Path(folder) / name), *options]
        seconds, code = timed(lambda _: main(line))
        assert code in (0, 1)
        return seconds, sum(file.stat().st_size for file in Path(folder).rglob("*")) / 1e6, peak_mb()


def exporting():
    name, sketch = site_of(161)
    table(f"Export of {name}", "Time (s)", "Size (MB)", "Memory (MB)")
    with tempfile.TemporaryDirectory() as folder:
        site, results = Path(folder) / "site.geojson", {}
        write_site(generate_features(optimize_layout(sketch)), site)
        for output in OUTPUTS:
            seconds, size, memory = results[output] = apart(_build, site, output)
            row(output[1:], seconds, size, round(memory))
    table("Measure", "Result", "Target", "")
    target("161 houses as .glb, time", results["a.glb"][0], "s", most=30)
    target("161 houses as .glb, size", results["a.glb"][1], "MB", most=50)
    survey = surveys.drawn(surveys.planted(), SURVEYED, empty=0.1)
    seconds, _ = timed(lambda _: fit_tables(default_network(), survey), 3)
    target(f"Learn Style from {SURVEYED} houses, a tenth of the cells empty", seconds, "s", most=2)
