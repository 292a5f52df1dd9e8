"""Keep party walls right as townhouses come, go and change."""

from dataclasses import replace

from bpy.types import Object, Scene

from ...site.model import Key, Site
from ...site.plots import TOWNHOUSE
from ...town.party_walls import SHARED, with_party_walls
from ..common import library, records
from . import houses, sites


def is_townhouse(obj: Object) -> bool:
    return (
        records.is_house(obj) and not records.is_newer(obj.data) and records.read_house(obj.data).template == TOWNHOUSE
    )


def share_party_walls(scene: Scene) -> bool:
    """Whether any changed. A house that is mirrored, or whose mesh is shared, linked or joined, keeps its own."""
    unit, objects = library.units_per_metre(scene), [obj for obj in scene.objects if is_townhouse(obj)]
    able = [obj for obj in objects if obj.data.users == 1 and not (sites.is_mirrored(obj) or houses.is_fixed(obj))]
    levels: dict[Key, float] = {obj.name: sites.level_of(obj) / unit for obj in able}
    site = with_party_walls(Site(tuple(sites.placed_house(obj, unit) for obj in able)), levels)
    wanted = {house.id: house.overrides.get(SHARED) for house in site.houses}
    has_changed = False
    for obj in objects:
        stored, sides = records.read_house(obj.data), wanted.get(obj.name)
        if stored.overrides.get(SHARED) != sides and not houses.is_fixed(obj):
            overrides = {name: value for name, value in stored.overrides.items() if name != SHARED}
            houses.store(obj.data, replace(stored, overrides=overrides | ({SHARED: sides} if sides else {})), scene)
            has_changed = True
    return has_changed
