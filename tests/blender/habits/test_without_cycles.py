import addon_utils
import bpy
from support import habits
from support import scene as look

ops = bpy.ops.huizhou


def test_all_but_rendering_works_and_set_up_render_says_so(scene, capsys):
    addon_utils.disable("cycles", default_set=True)
    try:
        engine = scene.render.engine
        for kind in ("house", "archway", "road", "pond"):
            habits.add(kind)
        scene.huizhou.light, scene.huizhou.camera = "dusk", "waterfront"
        ops.optimize_layout()
        ops.set_up_render()
        assert "Cycles add-on is off" in capsys.readouterr().out
        assert (scene.render.engine, scene.camera.type) == (engine, "CAMERA")
        assert look.evaluated(look.houses()[0])[1]
    finally:
        addon_utils.enable("cycles", default_set=True)
    ops.set_up_render()
    assert (scene.render.engine, bpy.data.materials["Huizhou Lime"].cycles.emission_sampling) == ("CYCLES", "NONE")
