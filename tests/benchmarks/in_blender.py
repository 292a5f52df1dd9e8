"""Building, editing and rendering inside Blender, with evaluation included."""

import statistics
import tempfile
import time
from dataclasses import replace
from pathlib import Path

from support.profile import install, run_in_profile

from tools.dist import build_zip

from .measuring import apart, peak_mb, site_of, table, target, timed


def _blender():
    import bpy

    import huizhou_addon

    bpy.ops.wm.read_factory_settings(use_empty=True)
    huizhou_addon.register()
    return bpy


def _editing_ms(bpy, objects):
    def edit(repeat):
        stored = objects[repeat % len(objects)].data.huizhou_house
        stored.matou_level = stored.matou_level % 5 + 1
        bpy.context.view_layer.update()

    return 1000 * timed(edit, 40)[0]


def _one_house(preset):
    bpy = _blender()
    from support import scene as look

    obj = look.add_house(preset)
    look.set_input(obj, "Viewport Detail", 2)
    return _editing_ms(bpy, [obj])


def _l_against_its_rectangle():
    """In turns, by processor time, and at a new width each time so that the plot is divided afresh."""
    bpy = _blender()
    from support import scene as look

    from huizhou_addon import Site
    from huizhou_addon.house.edits import edited
    from huizhou_addon.house.presets import preset
    from huizhou_addon.style.recommender import completed

    ell = edited(completed(preset("e").house("L")), "outline", "0,0 14,0 14,7 7,7 7,13 0,13")
    objects, seconds = look.add(Site((ell, replace(ell, id="rectangle", outline=None)))), ([], [])
    for repeat in range(40):
        for obj, times in zip(objects, seconds, strict=True):
            started = time.process_time()
            obj.data.huizhou_house.width = 14.01 + 0.01 * repeat
            bpy.context.view_layer.update()
            times.append(time.process_time() - started)
    return statistics.median(seconds[0]) / statistics.median(seconds[1])


def _one_archway(is_toukung):
    bpy = _blender()
    bpy.ops.huizhou.add_toukung(kind="side_toukung", level=18) if is_toukung else bpy.ops.huizhou.add_pailou(
        code="6-5-15_ridge"
    )
    stored = bpy.context.object.data.huizhou_pailou

    def edit(repeat):
        stored.ang = 4.5 + 0.01 * repeat  # a new value each time, so that the set is really grown again
        bpy.context.view_layer.update()

    return 1000 * timed(edit, 20)[0]


def _village(site, render):
    bpy = _blender()
    from support import scene as look

    def build(_):
        objects = look.add(site)
        bpy.ops.huizhou.optimize_layout()
        bpy.context.view_layer.update()
        return objects

    seconds, objects = timed(build)
    memory, editing = peak_mb(), _editing_ms(bpy, objects)
    if render:
        bpy.ops.huizhou.set_up_render()
        scene = bpy.context.scene
        scene.render.resolution_x, scene.render.resolution_y, scene.cycles.samples = 960, 540, 16
        bpy.ops.render.render()
    return seconds, editing, memory, peak_mb()


def _enabling_s():
    """In a new process, with nothing of ours or of NumPy's imported."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        run_in_profile(folder, install(build_zip("linux-x64", folder)))
        script = """
            import time
            started = time.perf_counter()
            bpy.ops.preferences.addon_enable(module="bl_ext.user_default.huizhou")
            assert hasattr(bpy.types.Mesh, "huizhou_house")
            print("SECONDS", time.perf_counter() - started)
        """
        return sorted(float(run_in_profile(folder, script).split("SECONDS")[1].split()[0]) for _ in range(5))[2]


def blender():
    table("Figure", "Measured", "Target", "")
    target("Enabling the add-on", _enabling_s(), "s", most=0.3)
    for preset, words in (("e", "10.5 × 10.5 m"), ("h", "14 × 19.5 m")):
        target(f"Rebuilding a two-storey house at full detail, {words}", apart(_one_house, preset), "ms", most=30)
    target("Rebuilding an L-shaped house, against its bounding rectangle", apart(_l_against_its_rectangle), "×", most=2)
    target("Rebuilding the archway 6-5-15", apart(_one_archway, False), "ms", most=200)
    target("Rebuilding an 18-level side Toukung", apart(_one_archway, True), "ms", most=20)
    seconds, editing, memory, rendering = apart(_village, site_of(161)[1], True)
    target("Changing `matou_level` among 161 houses", editing, "ms", most=50)
    target("161 houses, from sketch to evaluated village", seconds, "s", most=5)
    target("Peak memory rendering them, 960 × 540", rendering, "MB", most=2000)
    many_seconds, _, many_memory, _ = apart(_village, site_of(1600)[1], False)
    target("1,600 houses against 161, time", many_seconds / seconds, "×", most=12)
    target(f"1,600 houses against 161, memory ({many_memory:,.0f} MB)", many_memory / memory, "×", most=12)


def panels():
    """In a real window, since only there do panels draw."""
    from window.harness import run_story, virtual_display

    with tempfile.TemporaryDirectory() as folder, virtual_display() as display:
        output = run_story("panel_timing", "en_US", display, build_zip("linux-x64", Path(folder)))
    table("Figure", "Measured", "Target", "")
    target(
        "Drawing all our panels once, 1,600 houses in the scene",
        float(output.split("PANEL MS")[1].split()[0]),
        "ms",
        most=5,
    )
