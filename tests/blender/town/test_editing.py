import random

import bpy
import pytest
from support import scene as look
from support.editing import faults, tiny_town

from huizhou_addon import read_site
from huizhou_addon.blender.scene import mending, sites, towns
from huizhou_addon.blender.scene.setting import fingerprint
from huizhou_addon.blender.town import watcher
from huizhou_addon.blender.village.overlay import HELD, marks_of
from huizhou_addon.town.holds import held_keys

ops = bpy.ops.huizhou


@pytest.fixture(autouse=True)
def town(scene):
    scene.huizhou.backend, scene.huizhou_town.density = "cpu", 1.0
    look.add(tiny_town())
    towns.settle_town(scene)
    watcher._after_load()


def nearest(x, y):
    return min(look.houses(), key=lambda obj: (obj.location.x - x) ** 2 + (obj.location.y - y) ** 2)


def held():
    return {obj.name for obj in mending.held_objects(bpy.context.scene)}


def step(operator):
    """As in a window, where a timer follows."""
    operator()
    watcher.pass_over()


def test_optimize_layout_mends_round_a_moved_road_and_keeps_a_dressed_house(scene, tmp_path):
    dressed, far = nearest(-4, 8), nearest(-12, -6)
    dressed.data.materials[0] = mine = bpy.data.materials.new("Mine")
    far.modifiers.new("Mine", "BEVEL")
    before = (dressed.data, dressed.location.x, far.data, far.location[:])
    assert held() == {dressed.name, far.name}
    assert any(tuple(c) == pytest.approx(HELD) for c in marks_of(scene)[1])
    scene.objects["lane"].location.x -= 2
    ops.optimize_layout()
    assert faults(look.site()) == {}
    assert (dressed.data, dressed.location.x, far.data, far.location[:]) == (
        before[0],
        pytest.approx(before[1] - 2, abs=0.3),
        *before[2:],
    )
    assert dressed.data.materials[0] == mine
    assert dressed.name in scene.huizhou.last_problems
    assert scene.huizhou_town.settled == fingerprint(scene)
    ops.generate_features()
    ops.export_site(filepath=str(tmp_path / "town.geojson"))
    assert held_keys(read_site(tmp_path / "town.geojson")) == held() == {dressed.name, far.name}
    look.select(far)
    with pytest.raises(RuntimeError, match="release them first"):
        ops.refill_selected()
    ops.release_houses(selected_only=True)
    assert held() == {dressed.name}
    seed = far.data.huizhou_house.seed
    ops.refill_selected()
    assert nearest(-12, -6).data.huizhou_house.seed != seed


def test_random_edits_undo_and_reopening_lose_nothing(tmp_path):
    def edit():
        house = chance.choice(look.houses())
        house.data.huizhou_house.age = edits[house.name] = round(chance.uniform(0.1, 0.5), 2)

    def move():
        bpy.context.scene.objects["lane"].location.x += chance.choice((-3, 3))

    def paint():
        bpy.context.scene.huizhou_town.paint, bpy.context.scene.huizhou_town.brush_radius = "garden", 2.0
        ops.paint_town(stroke=[{"name": "", "loc": (-15, 11), "time": 0}])
        assert look.site().gardens

    chance, edits = random.Random(0), {}
    bpy.ops.ed.undo_push(message="start")
    for action in (edit, *chance.sample([move, paint, lambda: ops.fill_town(seed=3), None], 4), move):
        before = (look.site(), dict(edits))
        if action is None:
            bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "town.blend"))
            bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "town.blend"))
        else:
            action()
        bpy.ops.ed.undo_push(message="step")
        watcher.follow(bpy.context.scene)
        after = look.site()
        if action is move:
            step(bpy.ops.ed.undo)
            assert look.site() == before[0]
            step(bpy.ops.ed.redo)
            assert look.site() == after != before[0]
        assert faults(after) == {} or bpy.context.scene.huizhou.last_problems
        assert {name: round(bpy.data.objects[name].data.huizhou_house.age, 2) for name in held()} == edits
        assert bpy.context.scene.huizhou_town.settled == fingerprint(bpy.context.scene)
        assert sites.setting_objects(bpy.context.scene)
