"""A site as city, zone, street, block, patch, allotment and house (Liu et al. 2006, Fig. 5)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

import shapely

from ..site.memos import remembered, remembered_of
from ..site.model import House, Road, Site
from ..site.plots import plot_of, yards_of
from ..site.rings import Point, Ring
from .entrances import front_of
from .land import blocks_of, ring_of
from .lots import from_edge_at
from .members import (
    BACK_YARD,
    FRONT_YARD,
    JOINED_M,
    LEFT,
    RIGHT,
    extents_in,
    joined,
    members_of,
    outline_in,
    outline_of,
    yard_depths,
)
from .productions import DEFAULT_NAME, DEFAULT_STYLE, checked_style, town_record
from .topologies import HOUSE, YARD, topology_with

SIDE_HOUSES = {"left": "leftsidehouse", "right": "rightsidehouse"}
ANNEX_KINDS = {FRONT_YARD: YARD, BACK_YARD: YARD, LEFT: SIDE_HOUSES["left"], RIGHT: SIDE_HOUSES["right"]}
ANNEX_NAMES = {FRONT_YARD: "Front Yard", BACK_YARD: "Yard", LEFT: "Left Side House", RIGHT: "Right Side House"}
RESIDENTIAL, COMMERCIAL = "residential", "commercial"
COMMERCIAL_SHARE = 0.25  # of a block's houses
FRONTING_M = 2.5


@dataclass(frozen=True)
class Allotment:
    name: str
    kind: str  # house, yard, leftsidehouse or rightsidehouse
    outline: Ring
    house: House | None = None
    line: int = 0  # where a file states it


@dataclass(frozen=True)
class Patch:
    name: str
    topology: int
    outline: Ring
    allotments: tuple[Allotment, ...]
    line: int = 0

    @property
    def houses(self) -> list[House]:
        return [allotment.house for allotment in self.allotments if allotment.house is not None]


@dataclass(frozen=True)
class Block:
    name: str
    outline: Ring
    patches: tuple[Patch, ...]

    @property
    def zone(self) -> str:
        shops = [house.features.get("frontage") == "shop" for patch in self.patches for house in patch.houses]
        return COMMERCIAL if shops and sum(shops) >= COMMERCIAL_SHARE * len(shops) else RESIDENTIAL


@dataclass(frozen=True)
class Town:
    name: str
    style: str
    ground: Site  # everything but the houses
    blocks: tuple[Block, ...]

    @property
    def patches(self) -> list[Patch]:
        return [patch for block in self.blocks for patch in block.patches]


def name_of(house: House) -> str:
    return str(house.id if house.allotment is None else house.allotment)


def patch_name(house: House) -> str:
    return str(f"{house.id} Patch" if house.patch is None else house.patch)


def _allotments(house: House, patch: str) -> Iterator[Allotment]:
    for member, outline in members_of(house).items():
        if member == HOUSE:
            yield Allotment(name_of(house), HOUSE, outline, house)
        else:
            yield Allotment(f"{patch} {ANNEX_NAMES[member]}", ANNEX_KINDS[member], outline)


def _patch_outline(houses: Sequence[House], allotments: Sequence[Allotment]) -> Ring:
    """Beginning with its front."""
    first = houses[0]
    box = outline_in(first, *extents_in(first, tuple(corner for a in allotments for corner in a.outline)))
    if all(house.outline is None for house in houses):
        return box
    plots, front = [outline_of(plot_of(house)) for house in houses], front_of(first)
    return from_edge_at(plots[0] if len(plots) == 1 else joined(plots) or box, front.point(front.length / 2))


def patch_of(name: str, houses: Sequence[House]) -> Patch:
    """Of a house with its yards, and of the house behind it if there is one."""
    allotments = tuple(allotment for house in houses for allotment in _allotments(house, name))
    kinds = [allotment.kind for allotment in allotments]
    topology = topology_with(len(houses), kinds.count(YARD), [s for s, kind in SIDE_HOUSES.items() if kind in kinds])
    return Patch(name, topology.number, _patch_outline(houses, allotments), allotments)


def _closes_yard(first: House, second: House) -> bool:
    (front, back), (x, y) = yard_depths(first), extents_in(first, outline_of(second))
    is_behind = abs(y[0] - first.depth / 2 - yards_of(first)[1]) <= JOINED_M and x[0] < 0 < x[1]
    return bool(back) and not front and not any(yard_depths(second)) and is_behind


def _patches_called(name: str, members: Sequence[House]) -> list[Patch]:
    pair = next(([a, b] for a in members if any(yard_depths(a)) for b in members if _closes_yard(a, b)), [])
    groups = [*([pair] if pair else []), *([house] for house in members if house not in pair)]
    return [patch_of(name if k == 1 else f"{name} ({k})", group) for k, group in enumerate(groups, 1)]


def patches_of(houses: Sequence[House]) -> list[Patch]:
    """Houses that name one patch but have drifted apart, as duplicates do, each get their own."""
    named: dict[str, list[House]] = {}
    for house in houses:
        named.setdefault(patch_name(house), []).append(house)
    return [
        p for name, own in named.items() for p in remembered_of(own, "patches", partial(_patches_called, name, own))
    ]


def block_names(site: Site, houses: Sequence[House]) -> tuple[list[str], dict[str, Ring]]:
    """The block that each house stands in or nearest to, and the outline of each block."""
    shapes = blocks_of(site)
    if not shapes:
        return ["Block 1"] * len(houses), {}
    nearest = shapely.STRtree(shapes).nearest(shapely.points([(house.x, house.y) for house in houses]))
    outlines = {f"Block {number}": ring_of(shape.exterior)[:-1] for number, shape in enumerate(shapes, 1)}
    return [f"Block {index + 1}" for index in nearest], outlines


def town_of(site: Site) -> Town:
    site.require_houses()
    record, patches = town_record(site), patches_of(site.houses)
    firsts = [patch.houses[0] for patch in patches]
    names, outlines = block_names(site, firsts)
    members: dict[str, list[Patch]] = {name: [] for name in outlines}
    for patch, first, name in zip(patches, firsts, names, strict=True):
        members.setdefault(str(name if first.block is None else first.block), []).append(patch)
    blocks = tuple(
        Block(name, outlines.get(name) or hull_of([patch.outline for patch in own]), tuple(own))
        for name, own in members.items()
        if own
    )
    style = checked_style(record.get("town_style", DEFAULT_STYLE))
    return Town(str(record.get("name", DEFAULT_NAME)), style, replace(site, houses=()), blocks)


def hull_of(outlines: Sequence[Ring]) -> Ring:
    return ring_of(shapely.MultiPoint([point for outline in outlines for point in outline]).convex_hull)[:-1]


@remembered
def _middle_of_front(house: House) -> Point:
    front = front_of(house)
    return front.point(front.length / 2)


def streets_of(town: Town) -> list[tuple[Road, list[Patch]]]:
    """A street is a road, with the patches whose fronts are on it."""
    roads, patches = town.ground.roads, town.patches
    streets: list[tuple[Road, list[Patch]]] = [(road, []) for road in roads]
    if roads and patches:
        tree = shapely.STRtree([shapely.LineString(road.points) for road in roads])
        gates = shapely.points([_middle_of_front(patch.houses[0]) for patch in patches])
        nearest = tree.nearest(gates)
        for patch, index, gap in zip(patches, nearest, shapely.distance(gates, tree.geometries[nearest]), strict=True):
            if gap <= roads[index].width / 2 + FRONTING_M:
                streets[index][1].append(patch)
    return streets
