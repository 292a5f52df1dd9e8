"""Everything that stands on a site, each as an Assembly in its place."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from .exterior.placement import exterior_assembly
from .geometry.assembly import Assembly
from .house.assembly import build_house
from .house.brushwork import FILE_RULES
from .landscape.assemblies import land_parts
from .landscape.land import Land
from .landscape.scenery import Scenery
from .pailou.assembly import build_archway
from .pailou.placement import archway_graph
from .site.model import House, Key, Site
from .site.palettes import USUAL, Palette, palette_of
from .town.productions import is_town
from .town.setting import setting_of
from .town.setting.platforms import standing_levels
from .town.setting.surroundings import Surroundings


@dataclass(frozen=True)
class Building:
    id: Key
    kind: str  # house, pailou, or setting for lanes, water, yard walls, bridges and trees
    assembly: Assembly
    properties: Mapping[str, Any]  # text and numbers
    x: float = 0.0
    y: float = 0.0
    z: float = 0.0
    heading: float = 0.0
    palette: Palette = USUAL

    def aged(self) -> "Building":
        return replace(self, assembly=self.assembly.aged())


def _house(house: House, level: float) -> Building:
    assembly = build_house(house).assembly if house.exterior is None else exterior_assembly(house)
    properties = {"template": house.template, "width": house.width, "depth": house.depth}
    overrides = {name: value for name, value in house.overrides.items() if name not in FILE_RULES}
    properties |= {**house.features, **overrides, **({} if house.family is None else {"family": house.family})}
    return Building(house.id, "house", assembly, properties, house.x, house.y, level, house.heading)


def setting_building(name: str, assembly: Assembly) -> Building:
    return Building(name, "setting", assembly, {})


def has_setting(site: Site) -> bool:
    """Whether a model of it has one unasked."""
    return is_town(site) or site.landscape is not None


def _built(site: Site, with_setting: bool, with_ground: bool) -> Iterator[Building]:
    land = Land(site) if with_setting and site.landscape is not None else None
    heights = None if land is None else land.village_heights
    levels, archway_levels = [0.0] * len(site.houses), [0.0] * len(site.archways)
    if heights is not None:
        levels, archway_levels = standing_levels(Surroundings(site, heights, {}))
    yield from map(_house, site.houses, levels)
    for archway, level in zip(site.archways, archway_levels, strict=True):
        assembly = build_archway(archway_graph(archway))
        yield Building(archway.id, "pailou", assembly, {}, archway.x, archway.y, level, archway.heading)
    if with_setting and has_setting(site):
        by_key = {house.id: level for house, level in zip(site.houses, levels, strict=True)}
        yield from (setting_building(*part) for part in setting_of(site, heights, by_key))
    if with_ground and land is not None:
        yield from (setting_building(*part) for part in land_parts(Scenery(land)))


def buildings_of(site: Site, *, with_setting: bool = True, with_ground: bool = False) -> Iterator[Building]:
    """Without its setting, everything stands on the level."""
    houses = {house.id: house for house in site.houses}
    for building in _built(site, with_setting, with_ground):
        yield replace(building, palette=palette_of(site, houses[building.id] if building.kind == "house" else None))
