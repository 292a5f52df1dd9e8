"""From the example's roads, pond and boundary to a village that is ready to render."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

from .measuring import apart, row, table, target, timed

RUNS = 3


def _button(style):
    import bpy

    import huizhou_addon
    from huizhou_addon.blender.scene import sites
    from huizhou_addon.town.land import coverage

    bpy.ops.wm.read_factory_settings(use_empty=True)
    huizhou_addon.register()
    bpy.ops.huizhou.load_example_town()
    bpy.context.scene.huizhou_town.town_style = style
    started = time.perf_counter()
    bpy.ops.huizhou.fill_town()
    bpy.ops.huizhou.set_up_render()
    bpy.context.evaluated_depsgraph_get()
    seconds = time.perf_counter() - started
    again, _ = timed(lambda _: (bpy.ops.huizhou.update_setting(), bpy.context.evaluated_depsgraph_get()), RUNS)
    site = sites.read_scene(bpy.context.scene).site
    return seconds, again, len(site.houses), coverage(site)


def _choosing_views():
    """On the example town, without Blender."""
    import numpy as np
    import shapely

    from huizhou_addon import fill_town, read_site
    from huizhou_addon.resources import asset_path
    from huizhou_addon.town.views import views_of
    from huizhou_addon.town.views.prospect import Prospect

    site = fill_town(read_site(asset_path("examples", "town.geojson")))
    feet = np.zeros(len(site.houses) + len(site.archways))
    prospect = Prospect(site, feet, feet + 9, waters=[(shapely.Polygon(area.outline), -0.4) for area in site.water])
    return {
        name: timed(lambda _, name=name: views_of(name, prospect), RUNS)[0] for name in ("aerial", "lane", "waterfront")
    }


def _command(*arguments):
    command = [sys.executable, "-m", "huizhou_addon", *map(str, arguments)]
    return timed(lambda _: subprocess.run(command, check=True, capture_output=True), RUNS)[0]


def towns():
    table("Figure", "Measured", "Target", "")
    for style in ("huizhou", "jiangnan"):
        seconds, again, houses, covered = sorted(apart(_button, style) for _ in range(RUNS))[RUNS // 2]
        target(f"Fill with Houses and Set Up Render, {houses} {style} houses", seconds, "s", most=8)
        target("Share of the blocks that they and their yards cover", 100 * covered, "%", least=77)
        row("Building their setting again", f"{again:.2f} s", "", "")
    for name, seconds in _choosing_views().items():
        target(f"Choosing the example town's {name} view", seconds, "s", most=0.5)
    with tempfile.TemporaryDirectory() as folder:
        blend, xml = Path(folder) / "town.blend", Path(folder) / "town.xml"
        target(
            "`huizhou build example-town`, to the saved file",
            _command("build", "example-town", "-o", blend),
            "s",
            most=8,
        )
        row(
            "`huizhou town generate example-town`",
            f"{_command('town', 'generate', 'example-town', '-o', xml):.2f} s",
            "",
            "",
        )
        row("`huizhou town verify` on the result", f"{_command('town', 'verify', xml):.2f} s", "", "")
