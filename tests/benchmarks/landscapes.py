"""What the landscape adds to the example town: the time of a build, and the memory of a render."""

import tempfile
import time
from pathlib import Path

from .measuring import apart, peak_mb, row, table, target


def _build(folder):
    """In processor seconds: the whole command, and the landscape's part of it."""
    from huizhou_addon import cli
    from huizhou_addon.blender.scene import towns

    show, spent = towns.show_land, []

    def timed_land(*arguments):
        started = time.process_time()
        show(*arguments)
        spent.append(time.process_time() - started)

    towns.show_land = timed_land
    assert cli.main(["build", "example-town", "-o", str(folder / "town.blend")]) == 0
    return time.process_time(), sum(spent)


def _render(folder, has_land):
    import bpy

    bpy.ops.wm.open_mainfile(filepath=str(folder / "town.blend"))
    scene = bpy.context.scene
    land = [obj for obj in scene.objects if obj.name.split()[-1] in ("Ground", "Fields", "Streams", "Woods", "Crops")]
    assert len(land) == 5
    bpy.data.batch_remove([] if has_land else [*land, *(obj.data for obj in land)])
    scene.render.resolution_x, scene.render.resolution_y, scene.cycles.samples = 480, 270, 1
    bpy.ops.render.render()
    return peak_mb()


def landscape():
    table("Figure", "Measured", "Target", "")
    with tempfile.TemporaryDirectory() as folder:
        whole, land = apart(_build, Path(folder))
        row("`huizhou build example-town`, and the landscape in that", f"{whole:.1f} s, {land:.1f} s", "", "")
        target("What the landscape adds to the build", 100 * land / (whole - land), "%", most=25)
        bare, full = (apart(_render, Path(folder), has_land) for has_land in (False, True))
        target(f"What it adds to the {bare:,.0f} MB of a render", full - bare, "MB", most=400)
