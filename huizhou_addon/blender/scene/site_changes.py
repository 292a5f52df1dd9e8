"""Make a scene show a site, and leave alone every object that already does."""

import json
import math
from dataclasses import asdict, replace
from typing import Any

import bpy
from bpy.types import Mesh, Object, Scene

from ...io.importers.ground.handover import left_to
from ...io.native.towns.three_way_merge import alike
from ...runs import Progress, Run
from ...site.model import House, Key, Site
from ..common import library, records
from ..meshes import frames
from ..nodes.building import building_group
from . import curves, houses, sites
from .discards import discard_objects

GROUND = tuple(name for name in sites.GROUPS if name != "houses")


def _plain(item: Any) -> Any:
    """A heading is a direction here, since half a turn has two signs."""
    heading = getattr(item, "heading", 0.0)
    return json.loads(json.dumps(asdict(item) | {"heading": (math.cos(heading), math.sin(heading))}))


def _same(a: Any, b: Any) -> bool:
    return bool(a == b) or alike(_plain(a), _plain(b))


def _takes_properties(obj: Object, shown: Any, wanted: Any) -> bool:
    """A curve whose shape is as wanted takes any other properties in place."""
    if wanted is None or not curves.kind_of(obj) or houses.is_fixed(obj):
        return False
    if is_alike := _same(replace(shown, extra=wanted.extra), wanted):
        stored = obj.data.huizhou_line
        stored.record = json.dumps(json.loads(stored.record) | {"extra": wanted.extra})
    return is_alike


def _sync_ground(scene: Scene, named: Site, shown: Site, site: Site) -> None:
    """A curve stays if all that it holds is unchanged, so that a Bézier road stays one."""
    added, stale, objects = dict[str, Any](), set(), sites.keyed_objects(scene)
    for name in GROUND:
        wanted = {item.id: item for item in getattr(site, name)}
        owners = [(objects[a.id], b) for a, b in zip(getattr(named, name), getattr(shown, name), strict=True)]
        changed = [(obj, item) for obj, item in owners if item.id not in wanted or not _same(item, wanted[item.id])]
        stale |= {obj for obj, item in changed if not _takes_properties(obj, item, wanted.get(item.id))}
        stale = {obj for obj in stale if not houses.is_fixed(obj)}
        kept = {item.id for obj, item in owners if obj not in stale}
        added[name] = tuple(item for item in getattr(site, name) if item.id not in kept)
    discard_objects(scene, list(stale))
    sites.add_ground(scene, replace(Site(), **added))


def _shows(shown: House, house: House) -> bool:
    return shown is house or _same(replace(house, seed=house.variation), shown)


def show_site(scene: Scene, site: Site) -> Run[None]:
    """New meshes are built aside, so that a run which is dropped leaves the scene as it was."""
    named, objects = sites.read_scene(scene).site, sites.keyed_objects(scene)
    site = sites.without_guests(scene, site)
    shown = sites.with_stored_ids(scene, named)
    present = {b.id: (objects[a.id], b) for a, b in zip(named.houses, shown.houses, strict=True)}
    differing = [h for h in site.houses if h.id not in present or not _shows(present[h.id][1], h)]
    differing = [h for h in differing if h.id not in present or not houses.is_fixed(present[h.id][0])]
    # A house that only moves keeps its mesh, and whatever the user has done to it.
    changed = [h for h in differing if h.id not in present or not _shows(replace(present[h.id][1], x=h.x, y=h.y), h)]
    meshes: dict[Key, Mesh] = {}
    try:
        for house in changed:
            # A copy keeps the user's materials, and is not rebuilt for a change that does not show.
            name, old = records.object_name(house.id), present.get(house.id)
            meshes[house.id] = bpy.data.meshes.new(name) if old is None else old[0].data.copy()
            houses.store(meshes[house.id], house, scene)
            frames.drop_scale(meshes[house.id])
            yield Progress("Building houses", len(meshes) / len(changed))
    except BaseException:
        bpy.data.batch_remove(list(meshes.values()))
        raise
    wanted, unit, group = {house.id for house in site.houses}, library.units_per_metre(scene), building_group()
    discard_objects(scene, [obj for key, (obj, _) in present.items() if key not in wanted and not houses.is_fixed(obj)])
    replaced = []
    for house in changed:
        if house.id not in present:
            houses.stand(scene, meshes[house.id], house, 0.0, group)
            continue
        obj = present[house.id][0]
        replaced.append(obj.data)
        obj.data, obj.huizhou.has_sketch = meshes[house.id], False
        obj.scale = obj.delta_scale = (1, 1, 1)
    sites.update_layers(scene)
    for house in (house for house in differing if house.id in present):
        sites.move_house(present[house.id][0], house.x, house.y, house.heading, unit)
    for mesh in (mesh for mesh in set(replaced) if not mesh.users):
        bpy.data.meshes.remove(mesh, do_unlink=False)  # unlinking would have every house evaluated again
    _sync_ground(scene, named, shown, site)
    sites.store_record(scene, replace(site, landscape=site.landscape or left_to(site, named)))
