"""Age in Blender: what is exported, and where snow lies."""

import bpy
import ezdxf
import numpy as np
import pytest
from support import scene as look

from huizhou_addon import Road, Site, cli
from huizhou_addon.blender.common import attributes
from huizhou_addon.blender.files import scene_items
from huizhou_addon.blender.materials.catalogue import sky_world
from huizhou_addon.blender.scene import setting, sites
from huizhou_addon.geometry.assembly import Detail, Role


def shape_in(path):
    """Of a DXF or an OBJ."""
    if path.suffix == ".obj":
        return sorted(line for line in path.read_text(encoding="utf-8").splitlines() if line.startswith("v "))
    meshes = (entity for block in ezdxf.readfile(path).blocks for entity in block if entity.dxftype() == "MESH")
    return sorted(tuple(point) for mesh in meshes for point in mesh.vertices)


@pytest.mark.parametrize(("suffix", "is_true"), [(".dxf", True), (".obj", False)])
@pytest.mark.parametrize("by_command", [False, True])
def test_cad_takes_a_house_true_and_a_model_takes_it_aged(tmp_path, suffix, is_true, by_command):
    obj, path, shapes = None if by_command else look.add_house("a"), tmp_path / f"a{suffix}", []
    for age in (0.0, 1.0):
        if by_command:
            assert (
                cli.main(["house", "--preset", "a", "--set", f"age={age}", "--detail", "massing", "-o", str(path)]) == 0
            )
        else:
            obj.data.huizhou_house.age = age
            bpy.ops.huizhou.export_site(filepath=str(path), detail="massing")
        shapes.append(shape_in(path))
    assert len(shapes[0]) > 100
    assert (shapes[0] == shapes[1]) == is_true


def test_cad_takes_the_paving_unworn_unless_the_user_has_edited_it(scene):
    look.add(Site(roads=(Road("lane", ((0, 0), (6, 0)), 2.0),)))
    look.add_house("a").location.y = 9
    setting.build_setting(scene, is_wanted=True)
    lanes = next(obj for obj in sites.setting_objects(scene) if obj.name == "Lanes")

    def is_worn(is_true):
        (item,) = scene_items.items_of([lanes], scene, Detail.EXTERIOR, is_true=is_true)
        mesh = item.assembly.mesh
        return bool(mesh.smooth[mesh.roles == Role.FLAGSTONE].any())

    assert (is_worn(False), is_worn(True)) == (True, False)
    lanes.data.vertices[0].co.z += 1
    assert is_worn(True)


def test_snow_lies_on_a_roof_in_winter_and_not_on_the_floor_under_it(scene, tmp_path):
    look.add_house("pavilion")
    bpy.ops.object.camera_add()
    scene.camera, scene.render.engine, scene.world = bpy.context.object, "CYCLES", sky_world("mist")
    scene.camera.data.lens, scene.view_settings.view_transform = 25, "Standard"
    greys = {}
    for is_winter in (False, True):
        scene[attributes.WINTER] = float(is_winter)
        for name, place in (("roof", (1.2, 0, 7)), ("floor", (0, 0, 2))):
            scene.camera.location = place
            greys[name, is_winter] = np.median(look.render(tmp_path / f"{name}{is_winter}.png", (6, 6)))
    assert greys["roof", True] > 2 * greys["roof", False] > 0
    assert greys["floor", True] == pytest.approx(greys["floor", False], rel=0.15)
