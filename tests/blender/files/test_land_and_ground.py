from dataclasses import replace

import bpy
import numpy as np
import pytest
from support import grounds
from support import scene as look

from huizhou_addon import Area, House, Landscape, Site, write_site
from huizhou_addon.blender.scene import sites
from huizhou_addon.blender.scene.site_changes import show_site
from huizhou_addon.geometry.height_grid import HeightGrid
from huizhou_addon.runs import finish
from huizhou_addon.site.frame import Frame

SQUARE = ((30.0, 0.0), (50.0, 0.0), (50.0, 20.0), (30.0, 20.0))
GRID = HeightGrid(-40, -30, 10, np.arange(63.0).reshape(7, 9))
SITE = Site(
    (House("a", 0, 8, 10, 10),),
    fields=(Area("paddy", SQUARE, extra={"crop": "rice"}),),
    forests=(Area("wood", SQUARE),),
    landscape=Landscape(season="autumn", survey=GRID),
)


def test_a_scene_keeps_the_landscape_and_the_land_uses():
    scene = bpy.context.scene
    sites.add_site(scene, SITE)
    site = sites.site_for_export(scene)
    assert (site.landscape, site.fields, site.forests) == (SITE.landscape, SITE.fields, SITE.forests)
    paddy, wood = scene.objects["paddy"], scene.objects["wood"]
    assert paddy.hide_render
    assert paddy.active_material.diffuse_color[:] != wood.active_material.diffuse_color[:]
    finish(show_site(scene, replace(site, forests=(), gardens=site.forests, landscape=None)))
    site = sites.site_for_export(scene)
    assert (site.landscape, site.forests, site.gardens) == (SITE.landscape, (), SITE.forests)


def test_a_joining_site_brings_its_ground_to_the_scene_s_place_on_the_map():
    scene, here, there = bpy.context.scene, Frame((5000.0, 9000.0)), Frame((5010.0, 9020.0))
    sites.add_site(scene, Site(SITE.houses, frame=here))
    sites.add_site(scene, Site(frame=there, landscape=SITE.landscape))
    site = sites.site_for_export(scene)
    assert (site.frame, site.landscape.survey) == (here, replace(GRID, x=-30, y=-10))


@pytest.fixture
def dem(tmp_path):
    bpy.context.scene.huizhou_town.has_setting = False
    return str(grounds.write_tiff(tmp_path / "dem.tif", grounds.cells()))


@pytest.mark.parametrize("is_plan_first", [True, False])
def test_ground_and_plan_meet_on_the_map_whichever_comes_first(dem, tmp_path, is_plan_first):
    write_site(grounds.plan(), tmp_path / "plan.geojson")
    steps = [(bpy.ops.huizhou.import_terrain, dem), (bpy.ops.huizhou.import_site, str(tmp_path / "plan.geojson"))]
    for operator, path in steps[:: -1 if is_plan_first else 1]:
        operator(filepath=path)
    site = look.site()
    places = np.array([(house.x, house.y) for house in site.houses])
    assert site.landscape.survey.at(places) == pytest.approx(
        grounds.hill(np.array([-30, 40]), np.array([-20, 30])), abs=0.05
    )


def test_a_sketch_stands_on_real_ground_only_when_asked_and_a_far_plan_takes_none(dem, tmp_path):
    look.add(Site(SITE.houses))
    with pytest.raises(RuntimeError, match="misses the site"):
        bpy.ops.huizhou.import_terrain(filepath=dem)
    assert look.site().landscape is None
    bpy.ops.huizhou.import_terrain(filepath=dem, centre=True)
    assert look.site().landscape.survey.at(np.array([0.0, 8])) == pytest.approx(grounds.hill(0, 0), abs=0.05)
    bpy.data.objects.remove(bpy.data.objects["a"])
    write_site(grounds.plan(), tmp_path / "plan.geojson")
    bpy.ops.huizhou.import_site(filepath=str(tmp_path / "plan.geojson"))
    assert look.site().landscape.survey is None
    assert "import the terrain again" in bpy.data.texts["Huizhou Import Report"].as_string()


@pytest.mark.bare_file
def test_importing_terrain_is_one_undo(dem):
    bpy.ops.ed.undo_push(message="before")
    bpy.ops.huizhou.import_terrain("EXEC_DEFAULT", True, filepath=dem)
    survey = look.site().landscape.survey
    bpy.ops.ed.undo()
    assert look.site().landscape is None
    bpy.ops.ed.redo()
    assert look.site().landscape.survey == survey


def add_mesh(corners, faces):
    mesh = bpy.data.meshes.new("ground")
    mesh.from_pydata(corners, [], faces)
    obj = bpy.data.objects.new("ground", mesh)
    bpy.context.scene.collection.objects.link(obj)
    return obj


@pytest.mark.parametrize("kind", ["field", "forest", "garden"])
def test_use_selected_makes_land(kind):
    look.select(add_mesh([(x, y, 0) for x, y in SQUARE], [range(4)]))
    bpy.ops.huizhou.use_selected(kind=kind)
    (area,) = getattr(look.site(), f"{kind}s")
    assert set(area.outline) == set(SQUARE)


def test_the_layout_keeps_off_the_slopes_of_the_user_s_mesh_but_not_off_its_edge():
    profile = ((-30, 50), (20, 50), (60, 90))
    add_mesh([(x, y, z) for y, z in profile for x in (-60, 60)], [(0, 1, 3, 2), (2, 3, 5, 4)])
    look.add(Site((House("high", 0, 35, 8, 8), House("edge", 56, -26, 8, 8))))
    bpy.ops.huizhou.optimize_layout()
    edge, high = look.site().houses
    assert high.y < 18
    assert (edge.x, edge.y) == pytest.approx((56, -26), abs=0.5)
    assert look.site().landscape is None
