import bpy
import numpy as np
import pytest
from support import scene as look

from huizhou_addon.blender.common import library
from huizhou_addon.blender.render.lights import SUN, WELL_LIGHT

ops = bpy.ops.huizhou


@pytest.fixture(autouse=True)
def house(scene):
    scene.huizhou_town.has_setting = False
    return look.add_house("h")


def pose(obj):
    return (*obj.location, *obj.rotation_euler)


def test_next_view_goes_round_and_the_sun_follows_until_it_is_turned(scene):
    ops.set_up_render()
    sun, first = library.find(scene.objects, SUN), pose(scene.camera)
    first_sun = pose(sun)
    ops.next_view()
    assert (scene.huizhou.view_number, pose(scene.camera) == first, pose(sun) == first_sun) == (2, False, False)
    sun.rotation_euler.z += 1
    turned = pose(sun)
    while scene.huizhou.view_number > 1:
        ops.next_view()
    assert (pose(scene.camera), pose(sun)) == (first, turned)


def test_a_camera_that_the_user_has_turned_is_never_moved(scene):
    ops.set_up_render()
    theirs = scene.camera
    theirs.rotation_euler.z += 0.1
    placed = pose(theirs)
    ops.set_up_render()
    scene.huizhou.light = "dusk"
    assert (scene.camera, pose(theirs)) == (theirs, placed)
    scene.huizhou.camera = "door"
    assert scene.camera.location.z < 2
    assert (theirs.name, pose(theirs)) == ("Placed Camera", placed)


def test_a_hall_is_exposed_for_and_settings_of_the_user_stay(scene, tmp_path):
    scene.huizhou.camera, scene.cycles.max_bounces = "sky_well", 9
    ops.set_up_render()
    assert scene.cycles.film_exposure > 2
    assert not any(image.has_data for image in bpy.data.images if image.type == "RENDER_RESULT")
    assert 0.2 < np.median(look.render(tmp_path / "hall.png", (16, 9))) < 0.7
    scene.huizhou.camera = "aerial"
    assert (scene.cycles.film_exposure < 1.3, library.find(scene.objects, WELL_LIGHT)) == (True, None)
    scene.cycles.film_exposure = 0.5
    scene.huizhou.camera = "sky_well"
    assert (scene.cycles.film_exposure, scene.cycles.max_bounces, scene.cycles.caustics_reflective) == (0.5, 9, False)
