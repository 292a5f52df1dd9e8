import bpy
import numpy as np
from support import scene as look

from huizhou_addon.blender.habits.selection import Edits
from huizhou_addon.blender.scene import fusing


def fuse_selected():
    fusing.fuse_only(fusing.worth_fusing(bpy.context.view_layer))


def test_a_selected_house_is_one_mesh_in_the_viewport_and_in_no_saved_file(tmp_path):
    other, obj = look.add_house("a"), look.add_house("a")
    points, instances = look.evaluated(obj)
    fuse_selected()
    assert not look.evaluated(obj)[1] and look.evaluated(other)[1]
    assert len(look.evaluated(obj)[0]) > len(points) + len(instances)
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "a.blend"))
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "a.blend"))
    assert len(look.evaluated(bpy.context.object)[1]) == len(instances)


def test_a_render_has_the_instances_of_a_fused_house(scene):
    counts = []

    class Counter(bpy.types.RenderEngine):
        bl_idname = bl_label = "COUNTER"

        def render(self, graph):
            counts.append(sum(each.is_instance for each in graph.object_instances))

    obj = look.add_house("a")
    scene.camera = bpy.data.objects.new("Camera", bpy.data.cameras.new("Camera"))
    scene.collection.objects.link(scene.camera)
    bpy.utils.register_class(Counter)
    try:
        scene.render.engine, scene.render.resolution_percentage = "COUNTER", 1
        for wanted in ([], [obj]):
            fusing.fuse_only(wanted)
            bpy.ops.render.render()
    finally:
        scene.render.engine = "BLENDER_WORKBENCH"
        bpy.utils.unregister_class(Counter)
    assert counts[0] == counts[1] > 50


def test_convert_to_mesh_gives_the_same_whether_the_house_is_fused_or_not():
    found = []
    for is_fused in (False, True):
        obj = look.add_house("a")
        obj.data.huizhou_house.seed = 5
        fusing.fuse_only([obj] * is_fused)
        assert fusing.is_fused(obj) == is_fused
        bpy.ops.object.convert(target="MESH")
        points = look.evaluated(obj)[0]
        found.append((points.shape, np.sort(points, axis=0).round(3).tobytes(), list(obj.data.materials)))
        obj.data.huizhou_house.floors = 2
        assert look.evaluated(obj)[1]
    assert found[0] == found[1]


def test_many_houses_and_one_with_the_users_modifier_keep_their_instances(scene):
    obj = look.add_house("a")
    for _ in range(fusing.MOST_FUSED):
        scene.collection.objects.link(obj.copy())
    look.select(*scene.objects)
    assert not fusing.worth_fusing(bpy.context.view_layer)
    look.select(obj)
    assert fusing.worth_fusing(bpy.context.view_layer) == [obj]
    obj.modifiers.new("Mine", "SUBSURF").show_viewport = False
    assert not fusing.worth_fusing(bpy.context.view_layer)


def test_a_drag_puts_fusing_off_and_one_edit_or_another_selection_does_not():
    edits = Edits()
    steps = [(0, {1: "a"}), (0.1, {2: "b"}), (0.2, {2: "c"}), (0.3, {2: "d"}), (0.6, {2: "d"}), (2, {2: "d"})]
    assert [edits.are_running(records, now) for now, records in steps] == [False, False, False, True, True, False]
