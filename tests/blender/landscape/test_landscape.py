import bpy
import numpy as np
import pytest
from mathutils import Vector
from support.scene import add, houses, site, snapshot
from support.sketches import row

from huizhou_addon.blender.common import attributes, library
from huizhou_addon.blender.materials.land import COLOUR
from huizhou_addon.blender.scene import lands, sites
from huizhou_addon.blender.scene.scenery_objects import GROUND, STAMP


@pytest.fixture
def hamlet(scene):
    add(row(2))
    bpy.ops.huizhou.optimize_layout()
    return scene


def ours(name):
    return library.find(bpy.context.scene.objects, name)


def ground_under(obj, place):
    evaluated, inverse = obj.evaluated_get(bpy.context.evaluated_depsgraph_get()), obj.matrix_world.inverted()
    found, point, _, _ = evaluated.ray_cast(inverse @ Vector((*place[:2], 900)), inverse.to_3x3() @ Vector((0, 0, -1)))
    assert found
    return (obj.matrix_world @ point).z


@pytest.mark.whole_landscape
def test_one_click_gives_a_sketch_its_setting_and_its_valley(hamlet):
    bpy.ops.huizhou.set_up_render()
    assert sites.setting_objects(hamlet)
    points = np.array([vertex.co for vertex in ours(GROUND).data.vertices])
    assert np.ptp(points[np.hypot(*points[:, :2].T) < 500, 2]) > 40
    instances = bpy.context.evaluated_depsgraph_get().object_instances
    far = [
        len(each.object.data.polygons)
        for each in instances
        if each.is_instance and each.matrix_world.translation.xy.length > 100
    ]
    assert len(far) > 2000
    assert sum(far) < 200_000, "the viewport stays light"
    assert not [image for image in bpy.data.images if image.source == "FILE" and not image.packed_file]
    before = snapshot()
    bpy.ops.huizhou.set_up_render()
    assert snapshot() == before


def test_houses_follow_the_ground_from_a_hillside_back_to_the_level(hamlet):
    hamlet.huizhou_landscape.kind = "hillside"
    assert site().landscape.kind == "hillside"
    assert any(abs(obj.location.z) > 0.1 for obj in houses())
    assert all(0 <= obj.location.z - ground_under(ours(GROUND), obj.location) + 0.01 < 1.5 for obj in houses())
    hamlet.huizhou_town.has_setting = False
    assert not sites.setting_objects(hamlet)
    assert not any(map(ours, lands.LAND))
    assert [obj.location.z for obj in houses()] == pytest.approx([0, 0], abs=1e-3)
    assert not any(vertex.co.z for vertex in ours(GROUND).data.vertices)
    assert site().landscape.kind == "hillside", "the choice is kept for when it is switched on again"


def test_a_season_colours_the_fields_and_tells_the_materials(hamlet):
    def yellowness():
        colours = np.array([each.color for each in ours(lands.FIELDS).data.attributes[COLOUR].data])
        return (colours[:, 0] > 0.4).mean()

    hamlet.huizhou_landscape.season = "spring"
    assert yellowness() > 0.08
    hamlet.huizhou_landscape.season = "winter"
    assert yellowness() == 0
    assert (hamlet[attributes.WINTER], hamlet[attributes.SPRING]) == (1, 0)


def test_an_old_file_keeps_its_ground_until_the_user_asks(hamlet):
    hamlet.huizhou_town.has_setting = False
    bpy.ops.huizhou.set_up_render()
    del ours(GROUND)[STAMP]
    hamlet.huizhou_town.has_setting = True
    bpy.ops.huizhou.set_up_render()
    assert (site().landscape, ours(lands.WOODS), sites.setting_objects(hamlet)) == (None, None, [])
    bpy.ops.huizhou.add_landscape()
    assert ours(lands.WOODS) is not None
    assert ours(GROUND)[STAMP]


def test_a_terrain_is_graded_by_a_modifier_and_its_mesh_is_untouched(hamlet, tmp_path):
    bpy.ops.mesh.primitive_grid_add(size=2, x_subdivisions=8, y_subdivisions=8, rotation=(0.2, 0, 0))
    terrain = bpy.context.object
    terrain.scale = (90, 70, 1)
    bpy.context.view_layer.update()
    before, road = [vertex.co[:] for vertex in terrain.data.vertices], site().roads[0]
    x, y = np.mean(road.points, axis=0)
    sides = [(x, y + side * road.width / 2) for side in (-1, 1)]
    natural, outside = [ground_under(terrain, place) for place in sides], ground_under(terrain, (70, 55))
    bpy.ops.huizhou.set_up_render()
    assert [vertex.co[:] for vertex in terrain.data.vertices] == before
    assert abs(np.diff([ground_under(terrain, place) for place in sides])) < 0.2 * abs(np.diff(natural))
    assert ground_under(terrain, (70, 55)) == pytest.approx(outside, abs=1e-3)
    assert all(0 <= obj.location.z - ground_under(terrain, obj.location) < 1.5 for obj in houses())
    assert ours(GROUND) is None
    bpy.ops.huizhou.export_site(filepath=str(tmp_path / "graded.obj"), detail="massing", ground=True)
    assert terrain.name in (tmp_path / "graded.obj").read_text()
    hamlet.huizhou_town.has_setting = False
    assert not terrain.modifiers
