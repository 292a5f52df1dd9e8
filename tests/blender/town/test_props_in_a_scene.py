import bpy
import numpy as np
import pytest
from support.scene import add

from huizhou_addon import House, Site
from huizhou_addon.blender.common import attributes, library
from huizhou_addon.blender.meshes.kit import ensure_kit
from huizhou_addon.blender.scene import sites
from huizhou_addon.blender.scene.towns import settle_town
from huizhou_addon.site.prop_amounts import prop_amount
from huizhou_addon.style.recommender import completed
from huizhou_addon.town.productions import as_town


def test_the_slider_builds_the_props_again_and_the_site_keeps_it(scene):
    def points():
        found = [obj for obj in sites.setting_objects(scene) if library.tag_of(obj).endswith("Props")]
        return sum(len(obj.data.vertices) for obj in found)

    add(as_town(Site((completed(House("a", 0, 0, 12, 10)),))))
    settle_town(scene)
    usual = points()
    scene.huizhou_landscape.props = 1.0
    assert points() > usual > 0
    scene.huizhou_landscape.props = 0.0
    assert points() == 0
    assert (prop_amount(sites.site_for_export(scene)), sites.stored_site(scene).landscape) == (0.0, None)


@pytest.fixture
def colour_of(scene, tmp_path):
    """The mean red, green and blue of a kit part from above, under a white sky."""
    scene.render.engine, scene.cycles.samples, scene.cycles.use_denoising = "CYCLES", 4, False
    scene.render.resolution_x = scene.render.resolution_y = 6
    scene.render.film_transparent, scene.render.filepath = True, str(tmp_path / "part.exr")
    scene.render.image_settings.file_format, scene.world = "OPEN_EXR", bpy.data.worlds.new("white")
    scene.world.color = (1, 1, 1)
    bpy.ops.object.camera_add(location=(0, 0, 20))
    scene.camera, scene.camera.data.type = bpy.context.object, "ORTHO"

    def measure(part, width, season=None):
        for name in (attributes.SPRING, attributes.AUTUMN, attributes.WINTER):
            scene[name] = float(name == season)
        obj = bpy.data.objects.new(part, next(o.data for o in ensure_kit().objects if library.tag_of(o) == part))
        scene.collection.objects.link(obj)
        scene.camera.data.ortho_scale = width
        bpy.ops.render.render(write_still=True)
        bpy.data.objects.remove(obj)
        total = np.reshape(bpy.data.images.load(scene.render.filepath).pixels, (-1, 4)).sum(axis=0)
        return total[:3] / total[3]

    return measure


def test_wares_have_their_own_colours_and_leaves_follow_the_season(colour_of):
    (red, green, _), (maize_red, maize_green, _) = colour_of("chilli_tray", 0.5), colour_of("maize_tray", 0.5)
    assert red > 4 * green and maize_green > maize_red / 3
    summer, winter = colour_of("maple", 8), colour_of("maple", 8, attributes.WINTER)
    assert summer.argmax() == 1
    assert winter[2] > 4 * summer[2]
