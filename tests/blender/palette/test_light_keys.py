"""The light changing. It plays in a file that is opened without the add-on."""

import bpy
import pytest
from support import looks
from support import scene as look

import huizhou_addon
from huizhou_addon.blender.materials.skies import CLEARING
from huizhou_addon.blender.render.lights import SUN, glow_sockets
from huizhou_addon.town.presets import LIGHTS

ops = bpy.ops.huizhou


def test_mist_lifts_and_dusk_falls(scene, tmp_path):
    look.add_house("e").data.huizhou_palette.accent = "#2040A0"
    scene.huizhou_town.has_setting = False
    with pytest.raises(RuntimeError, match="Set Up Render first"):
        ops.keyframe_light()
    scene.huizhou.camera = "sky_well"  # where the exposure depends on the light
    ops.set_up_render()
    exposures = {}
    for frame, light in ((1, "mist"), (11, "day"), (21, "dusk")):
        scene.frame_set(frame)
        scene.huizhou.light = light
        exposures[frame] = scene.cycles.film_exposure
        ops.keyframe_light()
    assert exposures[11] != exposures[21]
    scene, skies = looks.without_the_add_on(tmp_path / "a.blend"), {}
    looks.look_at(scene, (0, 0, 900), (3.14, 0, 0), 1)
    for frame, light in ((1, "mist"), (11, "day"), (21, "dusk")):
        scene.frame_set(frame)
        assert bpy.data.objects[SUN].data.energy == pytest.approx(LIGHTS[light].strength)
        assert [socket.default_value for _, socket in glow_sockets()] == [pytest.approx(LIGHTS[light].lanterns)] * 2
        assert (scene.world[CLEARING], "Huizhou Mist" in scene.objects) == (light != "mist", True)
        skies[light] = looks.rendered(scene, (4, 4)).mean(axis=(0, 1)) / exposures[frame]
    assert skies["mist"][0] > 0.8 * skies["mist"][2]
    assert skies["dusk"].sum() < 0.8 * skies["day"].sum() < skies["mist"].sum()
    huizhou_addon.register()
    scene.frame_set(1)
    ops.clear_light_keys()
    assert bpy.data.objects[SUN].data.energy == pytest.approx(LIGHTS["dusk"].strength)
    assert (len(bpy.data.actions), scene.world.name, "Huizhou Mist" in scene.objects) == (0, "Huizhou Dusk", False)
