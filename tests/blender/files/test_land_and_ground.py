from dataclasses import replace

import bpy
import numpy as np
import pytest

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
