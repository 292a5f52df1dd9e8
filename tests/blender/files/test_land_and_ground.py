from dataclasses import replace

import bpy
import numpy as np
import pytest
from support import scene as look

from huizhou_addon import Area, House, Landscape, Site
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


@pytest.mark.parametrize("has_things", [True, False])
def test_ground_and_plan_meet_on_the_map_whichever_comes_first(has_things):
    scene, here, there = bpy.context.scene, Frame((5000.0, 9000.0)), Frame((5010.0, 9020.0))
    plan, ground = Site(SITE.houses, frame=here), Site(frame=there, landscape=SITE.landscape)
    for site in (plan, ground) if has_things else (ground, plan):
        sites.add_site(scene, site)
    site = sites.site_for_export(scene)
    assert (site.frame, site.landscape.survey) == (here, replace(GRID, x=-30, y=-10))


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
