"""Everything that stands on a site, each as an Assembly in its place."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from .exterior.placement import exterior_assembly
from .geometry.assembly import Assembly
from .house.assembly import build_house
from .pailou.assembly import build_archway
from .pailou.placement import archway_graph
from .site.model import House, Key, Site
from .town.productions import is_town
from .town.setting import setting_of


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

    def aged(self) -> "Building":
        return replace(self, assembly=self.assembly.aged())


def _house(house: House) -> Building:
    assembly = build_house(house).assembly if house.exterior is None else exterior_assembly(house)
    properties = {"template": house.template, "width": house.width, "depth": house.depth}
    properties |= {**house.features, **house.overrides, **({} if house.family is None else {"family": house.family})}
    return Building(house.id, "house", assembly, properties, house.x, house.y, heading=house.heading)


def setting_building(name: str, assembly: Assembly) -> Building:
    return Building(name, "setting", assembly, {})


def buildings_of(site: Site) -> Iterator[Building]:
    yield from map(_house, site.houses)
    for archway in site.archways:
        assembly = build_archway(archway_graph(archway))
        yield Building(archway.id, "pailou", assembly, {}, archway.x, archway.y, heading=archway.heading)
    if is_town(site):
        yield from (setting_building(*part) for part in setting_of(site))
