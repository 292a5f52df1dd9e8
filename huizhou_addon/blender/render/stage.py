"""Set Up Render: add what a picture lacks, and leave alone whatever the user has."""

import numpy as np
from bpy.types import Scene
from mathutils import Vector

from ...site.model import Site
from ...town.presets import LIGHTS
from ...town.views import check_view, views_of
from ...town.views.prospect import View
from ..common import compat, library
from ..materials.catalogue import tune_for_cycles
from ..meshes.frames import pose_of
from ..scene.fusing import fuse_only
from ..scene.ground import lay_ground
from ..scene.sites import archway_objects, house_objects, level_of, read_scene, update_layers
from ..scene.terrain import Terrain
from ..scene.towns import settle_town
from .cameras import FRAMED_AS, PRESET, is_placed, is_set_up, our_camera, stand_camera
from .cycles_settings import choose_settings, own_as_it_is
from .exposure import meter_exposure
from .lights import add_light
from .mist import clear_mist, lay_mist
from .prospects import read_prospect

SUN_ABOVE_M = 30.0
FIRST_LANE_EXPOSURE = 2.0  # what the first release gave every lane


def _site_to_show(scene: Scene) -> Site:
    fuse_only()  # views and exposure are worked out from the meshes, and must not depend on what is selected
    site = read_scene(scene).site
    if not site.archways:
        site.require_houses()
    return site


def _wants_view(scene: Scene) -> bool:
    camera = our_camera(scene)
    is_chosen = camera is None or camera.get(PRESET, "aerial") != scene.huizhou.camera
    return is_chosen or not is_placed(camera, library.units_per_metre(scene))


def _stand(scene: Scene, view: View, *, takes_over: bool) -> View | None:
    """Returns the view, if the scene now renders through it."""
    camera = our_camera(scene)
    is_first_lane = camera is not None and FRAMED_AS not in camera and camera.get(PRESET) == "lane"
    if is_first_lane and compat.has_cycles() and scene.cycles.film_exposure == FIRST_LANE_EXPOSURE:
        own_as_it_is(scene, "film_exposure")
    stand_camera(scene, view, takes_over=takes_over)
    return view if scene.camera == our_camera(scene) else None


def _light(scene: Scene, view: View | None) -> list[str]:
    """Light and expose a new view, or the one that there is. Returns what of the user's was kept."""
    unit, buildings = library.units_per_metre(scene), (*house_objects(scene), *archway_objects(scene))
    feet = np.array([pose_of(obj).translation for obj in buildings]) / unit
    kept = add_light(scene, Vector(feet.mean(axis=0) + np.array([0, 0, SUN_ABOVE_M])) * unit, view)
    if scene.huizhou.light == "mist":
        lay_mist(scene, feet)
    else:
        clear_mist(scene)
    is_our_camera = scene.camera == our_camera(scene)
    if compat.has_cycles():
        choose_settings(scene, has_lanterns=bool(LIGHTS[scene.huizhou.light].lanterns))
        tune_for_cycles()
        # A user who has both placed the camera and exposed for it has the picture that they want.
        is_exposed = is_placed(our_camera(scene), unit) and scene.view_settings.exposure
        if is_our_camera and "world" not in kept and not is_exposed:
            update_layers(scene)
            meter_exposure(scene)
    return kept + ([] if is_our_camera else ["camera"])


def _lay_ground(scene: Scene, site: Site) -> list[str]:
    lay_ground(scene, site, min(0.0, *(level_of(obj) for obj in (*house_objects(scene), *archway_objects(scene)))))
    return ["terrain"] if Terrain(scene) else []


def _views(scene: Scene) -> list[View]:
    return views_of(scene.huizhou.camera, read_prospect(scene, read_scene(scene).site))


def _show(scene: Scene, *, wants_view: bool) -> list[str]:
    state, view = scene.huizhou, None
    if wants_view:
        views = _views(scene)
        state.view_number = min(state.view_number, len(views))
        view = _stand(scene, views[state.view_number - 1], takes_over=False)
    elif scene.camera is None:
        scene.camera = our_camera(scene)
    return _light(scene, view)


def set_up_render(scene: Scene) -> list[str]:
    """Returns what of the user's was kept in place of ours."""
    site, wants_view = _site_to_show(scene), _wants_view(scene)
    if wants_view:
        check_view(scene.huizhou.camera, site, has_landscape=scene.huizhou_town.has_setting)
    return _lay_ground(scene, site) + _show(scene, wants_view=wants_view)


def view_again(scene: Scene) -> None:
    """In a scene that is set up, and whose ground is therefore laid."""
    _site_to_show(scene)
    settle_town(scene, if_changed=True)
    _show(scene, wants_view=_wants_view(scene))


def light_again(scene: Scene) -> None:
    """The camera stays where it is."""
    _site_to_show(scene)
    _show(scene, wants_view=False)


def next_view(scene: Scene) -> int:
    """Returns how many there are. In a scene that is not set up, the next is the first."""
    site, state, is_first = _site_to_show(scene), scene.huizhou, not is_set_up(scene)
    check_view(state.camera, site, has_landscape=scene.huizhou_town.has_setting)
    if is_first:
        _lay_ground(scene, site)
    else:
        settle_town(scene, if_changed=True)
    views = _views(scene)
    state.view_number = 1 if is_first or state.view_number >= len(views) else state.view_number + 1
    _light(scene, _stand(scene, views[state.view_number - 1], takes_over=True))
    return len(views)
