"""Read a scene as a Site, and put a Site into a scene."""

import json
import math
from collections import Counter
from dataclasses import asdict, dataclass, replace
from typing import Any

import numpy as np
from bpy.types import Context, Object, Scene
from mathutils import Matrix

from ...arrays import Floats
from ...errors import InputError
from ...exterior.placement import exterior_of
from ...house.assembly import check_house
from ...site.frame import Frame
from ...site.model import Archway, Area, House, Key, Ring, Road, Site, checked_polygon, naming
from ...style.choice import SITE_KEY
from ...town.productions import TOWN
from ..common import library, records
from ..nodes.building import building_group
from . import archways, curves, houses

SETTING_TAG = "setting "
_MIRRORED = {"left": "right", "right": "left"}


@dataclass(frozen=True)
class Reading:
    """A scene's site. Its ids are the names of objects."""

    site: Site
    objects: list[Any]  # one for each house


def house_objects(scene: Scene) -> list[Object]:
    return [obj for obj in scene.objects if records.is_house(obj)]


def archway_objects(scene: Scene) -> list[Object]:
    return sorted((obj for obj in scene.objects if archways.is_archway(obj)), key=lambda obj: obj.name)


def setting_objects(scene: Scene) -> list[Object]:
    return [obj for obj in scene.objects if library.tag_of(obj).startswith(SETTING_TAG)]


def is_mirrored(obj: Object) -> bool:
    return bool(obj.matrix_world.is_negative)


def mirrored(house: House) -> House:
    """A mirrored object's left is the world's right."""
    sided = ("door_side", "window_side", "door_bay")
    swapped = {
        name: _MIRRORED.get(str(house.features[name]), house.features[name]) for name in sided if name in house.features
    }
    return replace(house, features={**house.features, **swapped})


def placed_house(obj: Object, unit: float) -> House:
    """As it stands in the world, whatever its parents and scale."""
    stored = records.read_house(obj.data, obj.name)
    (xx, yx, _, x), (xy, yy, _, y) = obj.matrix_world[0], obj.matrix_world[1]
    width, depth = stored.width * round(math.hypot(xx, xy), 5), stored.depth * round(math.hypot(yx, yy), 5)
    # The heading follows the depth's axis, which keeps the front the front under a mirror.
    house = replace(stored, x=x / unit, y=y / unit, width=width, depth=depth, heading=math.atan2(-yx, yy))
    return mirrored(house) if is_mirrored(obj) else house


def move_house(obj: Object, x: float, y: float, heading: float, unit: float, lift: float = 0.0) -> None:
    world = obj.matrix_world.copy()
    place = world.translation.copy()
    world = Matrix.Rotation(heading - math.atan2(-world[0][1], world[1][1]), 4, "Z") @ world.to_3x3().to_4x4()
    world.translation = (x * unit, y * unit, place.z + lift * unit)
    scale = obj.scale.copy()
    obj.matrix_world = world
    # Blender takes a mirror apart in its own way; the turn must go with the scale that the user gave.
    rotation = (obj.matrix_basis.to_3x3() @ Matrix.Diagonal(scale).inverted_safe()).to_quaternion()
    obj.matrix_basis = Matrix.LocRotScale(obj.location, rotation, None)
    obj.scale = scale


def areas_from(key: str, lines: list[Floats], extra: Any) -> list[Area]:
    """An outline inside another is a hole in it."""
    rings = [ring[:-1] if ring and ring[0] == ring[-1] else ring for ring in map(curves.plan_of, lines)]
    outlines: list[tuple[Any, Ring, list[Ring]]] = []
    for polygon, ring in sorted(((checked_polygon(ring), ring) for ring in rings), key=lambda pair: -pair[0].area):
        around = next((holes for outer, _, holes in outlines if outer.contains_properly(polygon)), None)
        if around is None:
            outlines.append((polygon, ring, []))
        else:
            around.append(ring)
    return [Area(key, ring, tuple(holes), extra) for _, ring, holes in outlines]


def stored_site(scene: Scene) -> Site:
    if scene.huizhou.format_version > records.FORMAT_VERSION:
        raise InputError(f"scene {scene.name!r}: {records.NEWER_FILE}")
    if not scene.huizhou.record:
        return Site()
    stored = json.loads(scene.huizhou.record)
    origin, scale, is_local = stored["frame"].values()
    return Site(
        frame=Frame(tuple(origin), tuple(scale), is_local), others=tuple(stored["others"]), extra=stored["extra"]
    )


def update_layers(scene: Scene) -> None:
    """So that every object's world matrix is true."""
    for layer in scene.view_layers:
        layer.update()


def read_scene(scene: Scene) -> Reading:
    update_layers(scene)
    unit, objects = library.units_per_metre(scene), sorted(house_objects(scene), key=lambda obj: obj.name)
    roads: list[Road] = []
    areas: dict[str, list[Area]] = {"water": [], "boundary": []}
    for obj in sorted((obj for obj in scene.objects if curves.kind_of(obj)), key=lambda obj: obj.name):
        kind, stored = curves.kind_of(obj), obj.data.huizhou_line
        if stored.format_version > records.FORMAT_VERSION:
            raise InputError(f"{kind} {obj.name!r}: {records.NEWER_FILE}")
        lines, extra = curves.world_lines(obj, scene), json.loads(stored.record)["extra"]
        if kind == "road":
            width = curves.road_width(obj) * round(obj.matrix_world.median_scale, 3)
            roads += [Road(obj.name, curves.plan_of(line), width, extra) for line in lines]
        else:
            with naming(f"{kind} {obj.name!r}"):
                areas[kind] += areas_from(obj.name, lines, extra)
    placed = tuple(placed_house(obj, unit) for obj in objects)
    found: dict[str, Any] = {
        "houses": placed,
        "roads": tuple(roads),
        "water": tuple(areas["water"]),
        "boundaries": tuple(areas["boundary"]),
    }
    return Reading(
        replace(
            stored_site(scene),
            **found,
            archways=tuple(archways.placed_archway(obj, unit) for obj in archway_objects(scene)),
        ),
        objects,
    )


def site_for_export(scene: Scene) -> Site:
    return with_stored_ids(scene, read_scene(scene).site)


def with_stored_ids(scene: Scene, site: Site) -> Site:
    """A reading, with the ids that things were imported under. A duplicate, which shares one, goes by its name."""
    groups = {name: getattr(site, name) for name in ("houses", "roads", "water", "boundaries", "archways")}

    def stored_id(item: Any) -> Key:
        data = scene.objects[item.id].data
        if isinstance(item, House):
            return records.read_house(data).id
        return json.loads(data.huizhou_pailou.identity if isinstance(item, Archway) else data.huizhou_line.record)["id"]

    taken: Counter[Key] = Counter()

    def renamed(item: Any) -> Any:
        key = stored_id(item)
        key = item.id if taken[key] else key
        while taken[key]:
            key = f"{key}+"
        taken[key] += 1
        return replace(item, id=key)

    changes: dict[str, Any] = {name: tuple(map(renamed, items)) for name, items in groups.items()}
    return replace(site, **changes)


def store_record(scene: Scene, site: Site) -> None:
    scene.huizhou.record = json.dumps({"frame": asdict(site.frame), "others": site.others, "extra": site.extra})
    scene.huizhou.format_version = records.FORMAT_VERSION


def is_empty(scene: Scene) -> bool:
    return not any(records.is_house(obj) or curves.kind_of(obj) or archways.is_archway(obj) for obj in scene.objects)


def _adopt_frame(scene: Scene, site: Site) -> tuple[float, float]:
    """The first site gives the scene its place on the map. Returns where a later one's origin lies."""
    known = stored_site(scene)
    same_map = known.frame.is_local == site.frame.is_local and known.extra.get("crs") == site.extra.get("crs")
    joins = bool(scene.huizhou.record) and not is_empty(scene)
    kept = replace(known, others=known.others + site.others * same_map) if joins else site
    # A town stays one in whatever scene it joins, and a style that was chosen stays chosen.
    lasting = {
        key: each.extra[key] for each, key in ((site, TOWN), (site, SITE_KEY), (known, SITE_KEY)) if key in each.extra
    }
    store_record(scene, replace(kept, extra={**lasting, **kept.extra}))
    return known.frame.to_local(*site.frame.origin) if joins and same_map else (0.0, 0.0)


def add_ground(scene: Scene, site: Site, dx: float = 0.0, dy: float = 0.0) -> None:
    """All but the houses."""

    def lines(*rings: Ring) -> list[Floats]:
        return [np.array([(x + dx, y + dy, 0.0) for x, y in ring]) for ring in rings]

    # The widest last, so that it lies on top at a junction.
    for road in sorted(site.roads, key=lambda road: road.width):
        curves.new_line(scene, "road", road.id, lines(road.points), road.width, road.extra)
    for kind, areas in (("water", site.water), ("boundary", site.boundaries)):
        for area in areas:
            curves.new_line(scene, kind, area.id, lines(area.outline, *area.holes), extra=area.extra)
    for archway in site.archways:
        archways.new_archway(scene, replace(archway, x=archway.x + dx, y=archway.y + dy))


def add_site(scene: Scene, site: Site) -> list[Object]:
    """Returns the new houses. Nothing is added unless all can be."""
    for house in site.houses:
        if house.exterior is not None:
            exterior_of(house)
        elif house.is_finished:
            check_house(house)
    dx, dy = _adopt_frame(scene, site)
    add_ground(scene, site, dx, dy)
    group = building_group()
    return [
        houses.new_house(scene, replace(house, x=house.x + dx, y=house.y + dy), group=group) for house in site.houses
    ]


def select_only(context: Context, objects: list[Object]) -> None:
    layer = context.view_layer
    layer.update()
    for obj in list(layer.objects.selected):
        obj.select_set(False)
    shown = set(layer.objects)
    for obj in objects:
        if obj in shown:
            obj.select_set(True)
            layer.objects.active = obj
