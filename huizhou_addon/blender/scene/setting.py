"""The setting in a scene: one object for each part, built anew from the site whenever that is asked for."""

import hashlib
from typing import Any

import bpy
from bpy.types import Scene

from ...site.model import Key, Site
from ...site.plots import TOWNHOUSE
from ...town.members import yard_depths
from ...town.setting import setting_of
from ...town.setting.platforms import standing_levels
from ...town.setting.surroundings import Heights, Surroundings
from ..common import library
from . import curves, houses, sites
from .party_walls import share_party_walls
from .terrain import Terrain

COLLECTION = "Setting"
ENTRANCE = ("door_side", "door_bay", "door_number", "frontage", "step_number")


def fingerprint(scene: Scene) -> str:
    """Of all that the setting follows from. A Matou level or a window is no part of it."""
    site = sites.read_scene(scene).site
    plan = [
        (house.id, house.x, house.y, house.width, house.depth, house.heading, yard_depths(house), house.template)
        + ((house.outline, house.courts, house.door_edge) if house.outline else ())
        + tuple(house.features.get(name) for name in ENTRANCE)
        + ((house.features, house.overrides, house.seed) if house.template == TOWNHOUSE else ())
        for house in site.houses
    ]
    ground = (site.roads, site.water, site.boundaries, [(a.x, a.y, a.heading, a.width) for a in site.archways])
    state = (plan, ground, _levels(scene, site), Terrain(scene).fingerprint(), library.units_per_metre(scene))
    return hashlib.sha1(repr(state).encode(errors="replace"), usedforsecurity=False).hexdigest()


def _levels(scene: Scene, site: Site) -> dict[Key, float]:
    unit, objects = library.units_per_metre(scene), sites.keyed_objects(scene)
    return {house.id: sites.level_of(objects[house.id]) / unit for house in site.houses}


def _stand_on_terrain(scene: Scene, site: Site, heights: Heights) -> None:
    """A building that is locked, parented or linked keeps the height that the user gave it."""
    unit, objects = library.units_per_metre(scene), sites.keyed_objects(scene)
    groups: tuple[Any, Any] = (site.houses, site.archways)
    for items, levels in zip(groups, standing_levels(Surroundings(site, heights, {})), strict=True):
        for item, level in zip(items, levels, strict=True):
            obj, foot = objects[item.id], sites.level_of(objects[item.id])
            if obj.parent is None and not houses.is_fixed(obj) and not (getattr(item, "locked", False) and foot):
                obj.location.z = level * unit - (foot - obj.location.z)
    sites.update_layers(scene)


def _show_own_paving(scene: Scene, is_shown: bool) -> None:
    """Under a setting, roads and ponds are bare curves that can still be edited."""
    for obj in scene.objects:
        if curves.kind_of(obj) and not library.is_linked(obj) and (modifier := library.our_modifier(obj)):
            modifier.show_viewport = modifier.show_render = is_shown
            obj.show_in_front = not is_shown


def build_setting(scene: Scene, *, is_wanted: bool) -> Site:
    """Returns the site that it was built for. Objects are kept, so that their materials and visibility are too."""
    site, heights = sites.read_scene(scene).site, Terrain(scene).heights
    if heights is not None and is_wanted:
        _stand_on_terrain(scene, site, heights)
    share_party_walls(scene)
    built = setting_of(site, heights, _levels(scene, site)) if is_wanted else []
    stale = {library.tag_of(obj): obj for obj in sites.setting_objects(scene)}
    for name, assembly in built:
        obj = stale.pop(sites.SETTING_TAG + name, None)
        if obj is None:
            obj = bpy.data.objects.new(name, bpy.data.meshes.new(name))
            obj[library.TAG], obj.hide_select = sites.SETTING_TAG + name, True
            library.scene_collection(scene, COLLECTION).objects.link(obj)
        houses.write_building(obj.data, assembly, scene, 0.0)
        houses.attach([obj])
    library.remove_objects(list(stale.values()))
    _show_own_paving(scene, not is_wanted)
    return site
