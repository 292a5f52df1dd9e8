"""A town's hierarchy as nested collections: city, then its streets and zones, their blocks, and their patches."""

from typing import Any

import bpy
from bpy.types import Collection, Object, Scene

from ...site.model import Site
from ...town.hierarchy import streets_of, town_of
from ..common import library, records
from ..common.translation import label_of
from . import curves, houses, sites
from .discards import discard_collections

CITY, STREETS, STREET, ZONE, BLOCK, PATCH = "city", "streets", "street", "zone", "block", "patch"
_USUAL = (houses.COLLECTION, curves.COLLECTIONS["road"])


def city_collection(scene: Scene) -> Collection:
    return next((c for c in scene.collection.children if c.huizhou_node.level == CITY and c.library is None), None)


class _Nester:
    def __init__(self, scene: Scene) -> None:
        members = [c for c in scene.collection.children_recursive if library.is_local(c)]
        self.parents = {child: parent for parent in (scene.collection, *members) for child in parent.children}
        self.unused = {(c.huizhou_node.level, c.huizhou_node.key): c for c in members if c.huizhou_node.level}
        self._homes: dict[Any, list[Any]] = {}
        for collection in (c for c in members if c.huizhou_node.level or library.tag_of(c) in _USUAL):
            for obj in collection.objects:
                self._homes.setdefault(obj, []).append(collection)

    def node(self, parent: Collection, level: str, key: str, name: str | None = None) -> Collection:
        """One that exists is kept, with its visibility and whatever else the user put in it."""
        collection = self.unused.pop((level, key), None)
        if collection is None:
            collection = bpy.data.collections.new(records.object_name(name or key))
            collection.huizhou_node.level, collection.huizhou_node.key = level, key
            collection.huizhou_node.is_open = level == CITY
        if (before := self.parents.get(collection)) != parent:
            parent.children.link(collection)
            if before is not None:
                before.children.unlink(collection)
        return collection

    def house(self, collection: Collection, obj: Object) -> None:
        """An object that the user filed elsewhere stays there too."""
        homes = self._homes.get(obj, [])
        if collection not in homes:
            collection.objects.link(obj)
        for home in (home for home in homes if home != collection):
            home.objects.unlink(obj)
        self._homes[obj] = [collection]


def _number(collection: Collection, number: int) -> None:
    if collection.huizhou_node.number != number:
        collection.huizhou_node.number = number


def nest(scene: Scene, site: Site) -> None:
    """`site` is the scene's own reading, whose ids are the names of objects."""
    town, nester, objects = town_of(site), _Nester(scene), sites.keyed_objects(scene)
    city = nester.node(scene.collection, CITY, "", town.name)
    if city.get("huizhou_name", town.name) != town.name:
        city.name = records.object_name(town.name)
    city["huizhou_name"] = records.object_name(town.name)
    zones: dict[str, Any] = {}
    for block in town.blocks:
        if block.zone not in zones:
            zones[block.zone] = nester.node(city, ZONE, block.zone, f"{label_of(block.zone)} Zone")
        patches = nester.node(zones[block.zone], BLOCK, records.object_name(block.name))
        for patch in block.patches:
            collection = nester.node(patches, PATCH, records.object_name(patch.name))
            _number(collection, patch.topology)
            for house in patch.houses:
                nester.house(collection, objects[house.id])
    streets = nester.node(city, STREETS, "", "Streets") if site.roads else None
    for road, fronting in {road.id: (road, fronting) for road, fronting in streets_of(town)}.values():
        collection = nester.node(streets, STREET, str(road.id))
        _number(collection, len(fronting))
        nester.house(collection, objects[road.id])
    usual = [c for c in scene.collection.children if library.tag_of(c) in _USUAL and not c.children]
    parents = {c: nester.parents[c] for c in nester.unused.values()} | dict.fromkeys(usual, scene.collection)
    discard_collections(scene, {c: parent for c, parent in parents.items() if not c.all_objects})
