"""Read a scene as a Site, and put a Site into a scene."""

import json
import math
from collections import Counter, defaultdict
from dataclasses import asdict, dataclass, replace
from itertools import compress
from typing import Any

import numpy as np
from bpy.types import Context, Object, Scene
from mathutils import Matrix, Vector

from ...arrays import Floats
from ...errors import InputError
from ...exterior.placement import exterior_of
from ...house.assembly import check_house
from ...io.importers.ground.handover import left_to, merged
from ...io.native.landscape_records import LANDSCAPE, landscape_from, landscape_record
from ...site.carried_edits import joined_setting_edits, with_edits_mirrored
from ...site.element_edits import SETTING_EDITS
from ...site.frame import Frame
from ...site.memos import lasting
from ...site.model import AREAS, LAND_USES, Archway, Area, House, Key, Road, Site, naming
from ...site.outlines import door_edge_of, has_sides
from ...site.palettes import PALETTE_KEY, USUAL, check_palettes
from ...site.prop_amounts import PROPS_KEY
from ...site.rings import Ring, checked_polygon
from ...site.surveys import is_survey
from ...style.choice import SITE_KEY
from ...town.holds import holding
from ...town.productions import TOWN
from ..common import library, records
from ..meshes import frames
from ..nodes.building import building_group
from . import archways, curves, dressings, guests, houses, palettes, recall

SETTING_TAG = "setting "
GROUPS = ("houses", "roads", "water", "boundaries", "archways", *LAND_USES.values())
_LINES = {"road": "roads", **AREAS}
_MIRRORED = {"left": "right", "right": "left"}


@dataclass(frozen=True)
class Reading:
    """A scene's site. Its ids are the keys of `keyed_objects`."""

    site: Site
    objects: list[Object]  # one for each house
    levels: list[float]  # of each house's foot, in Blender's units


def house_objects(scene: Scene) -> list[Object]:
    return [obj for obj in scene.objects if records.is_house(obj)]


def archway_objects(scene: Scene) -> list[Object]:
    return sorted((obj for obj in scene.objects if archways.is_archway(obj)), key=lambda obj: obj.name)


def setting_objects(scene: Scene) -> list[Object]:
    return [obj for obj in scene.objects if library.tag_of(obj).startswith(SETTING_TAG) and not library.is_linked(obj)]


def _mirrors(pose: Matrix) -> bool:
    """In plan, whatever it does to heights."""
    return bool(pose.to_2x2().determinant() < 0)


def is_mirrored(obj: Object) -> bool:
    return _mirrors(frames.pose_of(obj))


def mirrored(house: House) -> House:
    """A mirrored object's left is the world's right."""
    sided = ("door_side", "window_side", "door_bay")
    swapped = {
        name: _MIRRORED.get(str(house.features[name]), house.features[name]) for name in sided if name in house.features
    }
    if house.outline is None:
        return with_edits_mirrored(house, replace(house, features={**house.features, **swapped}))
    # These run backwards. A House turns them round again, and renumbers its door's edge.
    outline, *courts = (tuple((-x, y) for x, y in ring) for ring in (house.outline, *house.courts))
    turned_round = replace(house, features={**house.features, **swapped}, outline=outline, courts=tuple(courts))
    return with_edits_mirrored(house, turned_round)


def _placed(stored: House, pose: Matrix, unit: float) -> House:
    (xx, yx, _, x), (xy, yy, _, y) = pose[0], pose[1]
    width, depth = stored.width * round(math.hypot(xx, xy), 5), stored.depth * round(math.hypot(yx, yy), 5)
    if (
        stored.is_finished
        and not has_sides(stored)
        and (_mirrors(pose) or (width, depth) != (stored.width, stored.depth))
    ):
        stored = replace(stored, door_edge=door_edge_of(stored))  # its side alone might now mean another wall
    # The heading follows the depth's axis, which keeps the front the front under a mirror.
    house = replace(stored, x=x / unit, y=y / unit, width=width, depth=depth, heading=math.atan2(-yx, yy))
    return mirrored(house) if _mirrors(pose) else house


def _held(house: House) -> House:
    return replace(house, locked=True, filled=False)


def _standing(obj: Object, unit: float, key: str) -> tuple[House, float]:
    """With the height of its foot."""

    def read() -> tuple[House, float]:
        pose = frames.pose_of(obj)
        house = _placed(records.read_house(obj.data, key), pose, unit)
        return lasting(_held(house) if houses.is_fixed(obj) else house), float(pose.translation.z)

    stored = obj.data.huizhou_house
    state = (recall.state_of(obj), stored.record, stored.format_version, unit, key)
    found: tuple[House, float] = recall.recalled(obj, "house", state, read)
    return found


def placed_house(obj: Object, unit: float, key: str | None = None) -> House:
    """As it stands in the world, whatever its parents, origin and scale."""
    return _standing(obj, unit, key or obj.name)[0]


def level_of(obj: Object) -> float:
    """The height of a building's foot, in Blender's units."""
    return float(frames.pose_of(obj).translation.z)


def set_world_matrix(obj: Object, world: Matrix) -> None:
    """For one that differs from the present one by a move and a turn."""
    scale = obj.scale.copy()
    obj.matrix_world = world
    # Blender takes a mirror apart in its own way; the turn must go with the scale that the user gave.
    basis = obj.matrix_basis.copy()
    rotation = (basis.to_3x3() @ Matrix.Diagonal(scale * obj.delta_scale).inverted_safe()).to_quaternion()
    obj.matrix_basis = Matrix.LocRotScale(basis.translation, rotation, None)
    obj.scale = scale


def move_house(obj: Object, x: float, y: float, heading: float, unit: float, lift: float = 0.0) -> None:
    pose = frames.pose_of(obj)
    turn = Matrix.Rotation(heading - math.atan2(-pose[0][1], pose[1][1]), 3, "Z")
    world = (turn @ obj.matrix_world.to_3x3()).to_4x4()
    foot = Vector((x * unit, y * unit, pose.translation.z + lift * unit))
    world.translation = foot + turn @ (obj.matrix_world.translation - pose.translation)
    set_world_matrix(obj, world)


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
        frame=Frame(tuple(origin), tuple(scale), is_local),
        others=tuple(stored["others"]),
        extra=stored["extra"],
        landscape=landscape_from(stored.get(LANDSCAPE)),
    )


def update_layers(scene: Scene) -> None:
    """So that every object's world matrix is true."""
    for layer in scene.view_layers:
        layer.update()


def keyed_objects(scene: Scene) -> dict[Key, Object]:
    """By the ids of a Reading. A linked object may share its name with another, and then has its file's too."""
    found: dict[Key, Object] = {}
    for obj in sorted(scene.objects, key=lambda obj: (obj.library is not None, obj.name_full)):
        key = obj.name if obj.name not in found else obj.name_full
        while key in found:
            key += "+"
        found[key] = obj
    return found


def _read_line(key: str, obj: Object, scene: Scene, world: Matrix) -> list[Road] | list[Area]:
    kind, stored = curves.kind_of(obj), obj.data.huizhou_line
    if stored.format_version > records.FORMAT_VERSION:
        raise InputError(f"{kind} {key!r}: {records.NEWER_FILE}")
    lines, extra = curves.world_lines(obj, scene, world), json.loads(stored.record)["extra"]
    if kind == "road":
        width = curves.road_width(obj) * round(curves.widening(obj, world), 3)
        return [Road(key, curves.plan_of(line), width, extra) for line in lines]
    with naming(f"{kind} {key!r}"):
        return areas_from(key, lines, extra)


def _with_items(site: Site, items: dict[str, list[Any]]) -> Site:
    added: dict[str, Any] = {name: (*getattr(site, name), *found) for name, found in items.items()}
    return replace(site, **added)


def read_scene(scene: Scene) -> Reading:
    update_layers(scene)
    unit, objects, items = library.units_per_metre(scene), [], defaultdict[str, list[Any]](list)
    levels = []
    for key, obj in sorted((str(key), obj) for key, obj in keyed_objects(scene).items()):
        if records.is_house(obj):
            house, level = _standing(obj, unit, key)
            objects.append(obj)
            levels.append(level)
            items["houses"].append(house)
        elif archways.is_archway(obj):
            items["archways"].append(replace(archways.placed_archway(obj, unit), id=key))
        elif kind := curves.kind_of(obj):
            items[_LINES[kind]] += _read_line(key, obj, scene, obj.matrix_world)
    return Reading(_with_items(stored_site(scene), items), objects, levels)


def _guest(stored: House, pose: Matrix, unit: float) -> House:
    house = _held(_placed(stored, pose, unit))
    return replace(house, pinned=tuple(dict.fromkeys((*house.pinned, *house.features))))


def with_guests(scene: Scene, site: Site) -> Site:
    """After its own things, those in collection instances, and the buildings that were joined to others."""
    unit, items = library.units_per_metre(scene), defaultdict[str, list[Any]](list)
    for key, obj, carrier in guests.instanced(scene):
        if records.is_house(obj):
            items["houses"].append(_guest(records.read_house(obj.data, key), carrier @ frames.pose_of(obj), unit))
        elif archways.is_archway(obj):
            items["archways"].append(replace(archways.placed_archway(obj, unit, carrier @ frames.pose_of(obj)), id=key))
        elif kind := curves.kind_of(obj):
            items[_LINES[kind]] += _read_line(key, obj, scene, carrier @ obj.matrix_world)
    for obj in (obj for obj in scene.objects if obj.type == "MESH"):
        items["houses"] += [_guest(house, pose, unit) for house, pose in guests.joined_houses(obj, unit)]
    return _with_items(site, items)


def without_guests(scene: Scene, site: Site) -> Site:
    theirs = with_guests(scene, Site())
    keys = {name: {item.id for item in getattr(theirs, name)} for name in GROUPS}
    own: dict[str, Any] = {name: tuple(i for i in getattr(site, name) if i.id not in keys[name]) for name in GROUPS}
    return replace(site, **own)


def site_for_export(scene: Scene) -> Site:
    """With the houses held whose objects the user has dressed."""
    reading = read_scene(scene)
    site = palettes.with_scene_palette(scene, with_stored_ids(scene, reading.site))
    filled = {house.id: obj for house, obj in zip(site.houses, reading.objects, strict=True) if house.filled}
    dressed = list(compress(filled, dressings.dressed_among(scene, list(filled.values()))))
    return holding(with_guests(scene, site), dressed)


def with_stored_ids(scene: Scene, site: Site) -> Site:
    """A reading, with the ids that things were imported under. A duplicate, which shares one, goes by its name."""
    groups, objects = {name: getattr(site, name) for name in GROUPS}, keyed_objects(scene)

    def stored_id(item: Any) -> Key:
        data = objects[item.id].data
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
        return item if key == item.id else replace(item, id=key)

    changes: dict[str, Any] = {name: tuple(map(renamed, items)) for name, items in groups.items()}
    return replace(site, **changes)


def store_record(scene: Scene, site: Site) -> None:
    site = palettes.take_palette(scene, site)
    record = {"frame": asdict(site.frame), "others": site.others, "extra": site.extra}
    scene.huizhou.record = json.dumps(
        record | ({LANDSCAPE: landscape_record(site.landscape)} if site.landscape else {})
    )
    scene.huizhou.format_version = records.FORMAT_VERSION


def is_empty(scene: Scene) -> bool:
    return not any(records.is_house(obj) or curves.kind_of(obj) or archways.is_archway(obj) for obj in scene.objects)


def _adopt_frame(scene: Scene, site: Site) -> tuple[float, float]:
    """The first site gives the scene its place on the map. Returns where a later one's origin lies."""
    known = stored_site(scene)
    same_map = known.frame.is_local == site.frame.is_local and known.extra.get("crs") == site.extra.get("crs")
    joins = bool(scene.huizhou.record) and not is_empty(scene)
    shift = known.frame.to_local(*site.frame.origin) if joins and same_map else (0.0, 0.0)
    kept = replace(known, others=known.others + site.others * same_map) if joins else site
    if joins:
        landscape = merged(known.landscape, site.landscape and site.landscape.moved(*shift))
    else:
        landscape = merged(site.landscape, left_to(site, known))
    # A town stays one in whatever scene it joins, and a style or an amount of props that was chosen stays chosen.
    members = ((site, TOWN), *((each, key) for key in (SITE_KEY, PROPS_KEY) for each in (site, known)))
    lasting = {key: each.extra[key] for each, key in members if key in each.extra}
    if PALETTE_KEY in site.extra and palettes.scene_palette(scene) == USUAL:
        lasting[PALETTE_KEY] = site.extra[PALETTE_KEY]
    edits = joined_setting_edits(known.setting_edits, site.setting_edits, *shift) if joins else {}
    extra = {**lasting, **kept.extra, **({SETTING_EDITS: edits} if edits else {})}
    store_record(scene, replace(kept, extra=extra, landscape=landscape))
    return shift


def add_ground(scene: Scene, site: Site, dx: float = 0.0, dy: float = 0.0) -> None:
    """All but the houses."""

    def lines(*rings: Ring) -> list[Floats]:
        return [np.array([(x + dx, y + dy, 0.0) for x, y in ring]) for ring in rings]

    # The widest last, so that it lies on top at a junction.
    for road in sorted(site.roads, key=lambda road: road.width):
        curves.new_line(scene, "road", road.id, lines(road.points), road.width, road.extra)
    for kind, name in AREAS.items():
        for area in getattr(site, name):
            curves.new_line(scene, kind, area.id, lines(area.outline, *area.holes), extra=area.extra)
    for archway in site.archways:
        archways.new_archway(scene, replace(archway, x=archway.x + dx, y=archway.y + dy))


def add_site(scene: Scene, site: Site) -> list[Object]:
    """Returns the new houses. Nothing is added unless all can be."""
    check_palettes(site)
    for house in site.houses:
        if house.exterior is not None:
            exterior_of(house)
        elif house.is_finished:
            check_house(house)
    if is_survey(site):
        scene.huizhou_layout.preset = "keep_the_survey"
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
