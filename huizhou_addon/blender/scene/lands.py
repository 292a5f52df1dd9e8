"""The landscape of a scene: whether it has one, and its objects."""

import hashlib
from dataclasses import replace

import bpy
import numpy as np
import shapely
from bpy.types import Object, Scene

from ...arrays import Floats
from ...landscape.basins import with_basin
from ...landscape.land import Land
from ...landscape.planting import Planting, chances
from ...landscape.scenery import Scenery
from ...landscape.seasons import LOOKS
from ...site.landscapes import Landscape
from ...site.model import Site
from ...town.land import plot_shapes
from ...town.productions import town_record
from ...town.setting.marks import ENTRANCE
from ..common import attributes, library
from ..materials.land import MIST, fields_material, land_material
from ..meshes.skins import write_planting, write_skin
from ..nodes.plants import USUAL_SHARE, plants_group
from . import houses, sites
from .scenery_objects import GROUND, STAMP, UNEVEN, our_object

LAND = FIELDS, STREAMS, WOODS, CROPS = "Huizhou Fields", "Huizhou Streams", "Huizhou Woods", "Huizhou Crops"
SEASON_FLAGS = {"spring": attributes.SPRING, "autumn": attributes.AUTUMN, "winter": attributes.WINTER}
IN_VIEW_M = (40.0, 520.0)  # the viewport usually shows every tree within the first, and none past the second

_last: dict[str, Scenery] = {}


def landscape_of(scene: Scene) -> Landscape | None:
    """None if it has none, or the user has switched it off."""
    return sites.stored_site(scene).landscape if scene.huizhou_town.has_setting else None


def store_landscape(scene: Scene, landscape: Landscape | None) -> None:
    if (stored := sites.stored_site(scene)).landscape != landscape:
        sites.store_record(scene, replace(stored, landscape=landscape))


def works_fingerprint(site: Site) -> str:
    """Of all that is drawn and that the land makes room for."""
    lines = [
        [(road.points, road.width) for road in site.roads],
        [(a.x, a.y, a.heading, a.width) for a in site.archways],
    ]
    areas = [[(a.outline, a.holes) for a in group] for group in (site.water, site.fields, site.forests, site.gardens)]
    plots = shapely.get_coordinates(plot_shapes(site.houses)).round(2).tobytes()
    doors = [(h.door_edge, *map(h.features.get, ENTRANCE)) for h in site.houses]
    return hashlib.sha1(repr((lines, areas, doors)).encode() + plots, usedforsecurity=False).hexdigest()


def _fingerprint(site: Site) -> str:
    return f"{works_fingerprint(site)} {town_record(site).get('town_style')} {site.landscape!r}"


def scenery_of(site: Site) -> Scenery:
    """The setting, the objects and the cameras all ask, so the last is kept."""
    key = _fingerprint(site := with_basin(site))
    if key not in _last:
        _last.clear()
        _last[key] = Scenery(Land(site))
    return _last[key]


def show_season(scene: Scene, landscape: Landscape | None) -> None:
    """Materials read it from the scene."""
    season = None if landscape is None else landscape.season
    wanted = {name: float(season == own) for own, name in SEASON_FLAGS.items()}
    wanted[MIST] = 0.0 if season is None else LOOKS[season].mist
    if any(scene.get(name, 0.0) != value for name, value in wanted.items()):
        for name, value in wanted.items():
            scene[name] = value
        scene.update_tag()


def _in_metres(scene: Scene, name: str) -> Object:
    obj, is_new = our_object(scene, name, bpy.data.meshes.new)
    scale = (library.units_per_metre(scene),) * 3
    if is_new or obj.location.length or not np.allclose(obj.scale, scale):
        obj.location, obj.scale, obj.hide_select = (0.0, 0.0, 0.0), scale, True
    return obj


def _ranks(land: Land, woods: Planting) -> Floats:
    places = woods.feet[:, :2]
    away = np.interp(land.beyond(places), (*IN_VIEW_M, 2 * IN_VIEW_M[1]), (0.0, USUAL_SHARE, 0.9))
    return np.asarray(np.minimum(away * (0.4 + 2.2 * chances(places, "viewport")) + 1e-3, 0.999))


def show_land(scene: Scene, site: Site) -> None:
    scenery, unit = scenery_of(site), library.units_per_metre(scene)
    stamp, ground = f"{_fingerprint(scenery.land.site)} {unit}", library.find(scene.objects, GROUND)
    if ground is not None and ground.get(STAMP) == stamp and library.find(scene.objects, WOODS) is not None:
        return
    ground = _in_metres(scene, GROUND)
    write_skin(ground.data, scenery.ground(), land_material(unit))
    write_skin(_in_metres(scene, FIELDS).data, scenery.fields(), fields_material(unit))
    crops = scenery.crops()
    plantings = {WOODS: (scenery.woods, _ranks(scenery.land, scenery.woods)), CROPS: (crops, np.ones(len(crops.feet)))}
    for name, (planting, ranks) in plantings.items():
        write_planting((obj := _in_metres(scene, name)).data, planting, ranks)
        library.ensure_modifier(obj, plants_group(unit))
    if (waters := scenery.waters()).pieces:
        streams, is_new = our_object(scene, STREAMS, bpy.data.meshes.new)
        houses.write_building(streams.data, waters, scene, 0.0)
        if is_new:
            streams.hide_select = True
    else:
        clear_land(scene, (STREAMS,))
    ground[STAMP], ground[UNEVEN] = stamp, not scenery.land.is_level


def clear_land(scene: Scene, names: tuple[str, ...]) -> None:
    if found := [obj for name in names if (obj := library.find(scene.objects, name)) is not None]:
        library.remove_objects(found)
