"""What age, carving and props cost, against a version without them. `BEFORE=folder` names a built checkout of one."""

import os
import subprocess
import sys
from pathlib import Path

from .measuring import row, table, target

ROUNDS = 2
# It runs in either checkout, so it keeps to the public names. Both render one lane from one place, with no landscape.
SCRIPT = """
import math, os, statistics, time
import bpy
import huizhou_addon as huizhou

def seconds(work):
    started = time.process_time()
    work()
    return time.process_time() - started

def edit():
    house.matou_level = house.matou_level % 5 + 1
    bpy.context.view_layer.update()

bpy.ops.wm.read_factory_settings(use_empty=True)
huizhou.register()
scene = bpy.context.scene
bpy.ops.huizhou.add_house(preset="e")
house = bpy.context.object.data.huizhou_house
editing = statistics.median(seconds(edit) for _ in range(30))
bpy.data.objects.remove(bpy.context.object)
houses = [huizhou.House(k, 10.5 * (k // 2), (7.2, -7.2)[k % 2], 10, 11, math.pi * (k % 2)) for k in range(10)]
site = huizhou.generate_features(huizhou.Site(tuple(houses), (huizhou.Road("lane", ((-20, 0), (60, 0)), 3.0),)))
huizhou.write_site(site, path := os.path.join(bpy.app.tempdir, "lane.geojson"))
bpy.ops.huizhou.import_site(filepath=path)
bpy.ops.huizhou.update_setting()
bpy.ops.huizhou.set_up_render()
bpy.data.batch_remove([obj for obj in scene.objects if obj.name.split()[-1] in ("Fields", "Streams", "Woods", "Crops")])
camera = scene.camera
camera.location, camera.rotation_euler = (-4, 0.3, 1.6), (math.radians(98), 0, math.radians(-90))
camera.data.lens, camera.data.shift_y = 24, 0
scene.render.resolution_x, scene.render.resolution_y, scene.cycles.samples = 240, 135, 8
print("SECONDS", editing, seconds(bpy.ops.render.render), flush=True)
os._exit(0)
"""


def _seconds(checkout):
    environment = {**os.environ, "PYTHONPATH": str(checkout)}
    done = subprocess.run([sys.executable, "-c", SCRIPT], cwd=checkout, env=environment, capture_output=True, text=True)
    assert "SECONDS" in done.stdout, done.stderr
    return [float(word) for word in done.stdout.split("SECONDS")[1].split()[:2]]


def detail():
    table("Figure", "Measured", "Target", "")
    if "BEFORE" not in os.environ:
        row("NOT MEASURED: set BEFORE to a built checkout to compare with", "", "", "")
        return
    checkouts = (Path(__file__).parents[2], Path(os.environ["BEFORE"]))
    runs = [[_seconds(checkout) for checkout in checkouts] for _ in range(ROUNDS)]
    for place, (name, most) in enumerate((("Editing a house", 1.5), ("Rendering a lane", 1.2))):
        now, before = (min(run[which][place] for run in runs) for which in (0, 1))
        target(f"{name}: {now:.3g} s against {before:.3g} s", now / before, "×", most=most)
