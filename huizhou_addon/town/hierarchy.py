"""A site as city, zone, street, block, patch, allotment and house (Liu et al. 2006, Fig. 5)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import shapely

from ..house.assembly import GRAMMAR
from ..house.parameters import Parameters
from ..house.yards import side_houses
from ..site.model import House, Ring, Road, Site
from ..site.plots import local_point, plot_of, world_point, yards_of
from .land import blocks_of, ring_of
from .productions import DEFAULT_NAME, DEFAULT_STYLE, checked_style, town_record
from .topologies import HOUSE, YARD, topology_with

SIDE_HOUSES = {"left": "leftsidehouse", "right": "rightsidehouse"}
RESIDENTIAL, COMMERCIAL = "residential", "commercial"
COMMERCIAL_SHARE = 0.25  # of a block's houses
JOINED_M = 0.3  # a rear house this near the end of a yard closes it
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


def outline_in(house: House, x: tuple[float, float], y: tuple[float, float]) -> Ring:
    """Anticlockwise, and beginning with its front."""
    return tuple(world_point(house, x[u], y[v]) for u, v in ((0, 0), (1, 0), (1, 1), (0, 1)))


def outline_of(house: House) -> Ring:
    return outline_in(house, (-house.width / 2, house.width / 2), (-house.depth / 2, house.depth / 2))


def extents_in(house: House, outline: Ring) -> tuple[tuple[float, float], tuple[float, float]]:
    xs, ys = zip(*(local_point(house, *point) for point in outline), strict=True)
    return (min(xs), max(xs)), (min(ys), max(ys))


def name_of(house: House) -> str:
    return str(house.id if house.allotment is None else house.allotment)


def patch_name(house: House) -> str:
    return str(f"{house.id} Patch" if house.patch is None else house.patch)


def _allotments(house: House, patch: str) -> Iterator[Allotment]:
    (front, back), half, face = yards_of(house), house.width / 2, house.depth / 2
    if front:
        yield Allotment(f"{patch} Front Yard", YARD, outline_in(house, (-half, half), (-face - front, -face)))
    yield Allotment(name_of(house), HOUSE, outline_of(house), house)
    if back:
        left, right = side_houses(Parameters(house, GRAMMAR.rules))
        spans = {"left": (-half, left - half), "right": (half - right, half)}
        yield Allotment(f"{patch} Yard", YARD, outline_in(house, (left - half, half - right), (face, face + back)))
        for side, x in spans.items():
            if x[1] > x[0]:
                outline = outline_in(house, x, (face, face + back))
                yield Allotment(f"{patch} {side.title()} Side House", SIDE_HOUSES[side], outline)


def patch_of(name: str, houses: Sequence[House]) -> Patch:
    """Of a house with its yards, and of the house behind it if there is one."""
    allotments = tuple(allotment for house in houses for allotment in _allotments(house, name))
    kinds = [allotment.kind for allotment in allotments]
    sides = [side for side, kind in SIDE_HOUSES.items() if kind in kinds]
    outline = outline_in(houses[0], *extents_in(houses[0], tuple(p for a in allotments for p in a.outline)))
    return Patch(name, topology_with(len(houses), kinds.count(YARD), sides).number, outline, allotments)


def _closes_yard(first: House, second: House) -> bool:
    (front, back), (x, y) = yards_of(first), extents_in(first, outline_of(second))
    is_behind = abs(y[0] - first.depth / 2 - back) <= JOINED_M and x[0] < 0 < x[1]
    return bool(back) and not front and not any(yards_of(second)) and is_behind


def patches_of(houses: Sequence[House]) -> list[Patch]:
    """Houses that name one patch but have drifted apart, as duplicates do, each get their own."""
    named: dict[str, list[House]] = {}
    for house in houses:
        named.setdefault(patch_name(house), []).append(house)
    patches = []
    for name, members in named.items():
        pair = next(([a, b] for a in members if any(yards_of(a)) for b in members if _closes_yard(a, b)), [])
        groups = [*([pair] if pair else []), *([house] for house in members if house not in pair)]
        patches += [patch_of(name if k == 1 else f"{name} ({k})", group) for k, group in enumerate(groups, 1)]
    return patches


def block_names(site: Site, houses: Sequence[House]) -> tuple[list[str], dict[str, Ring]]:
    """The block that each house stands in or nearest to, and the outline of each block."""
    shapes = blocks_of(site)
    if not shapes:
        return ["Block 1"] * len(houses), {}
    nearest = shapely.STRtree(shapes).nearest([shapely.Point(house.x, house.y) for house in houses])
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


def streets_of(town: Town) -> list[tuple[Road, list[Patch]]]:
    """A street is a road, with the patches whose fronts are on it."""
    roads, patches = town.ground.roads, town.patches
    streets: list[tuple[Road, list[Patch]]] = [(road, []) for road in roads]
    tree = shapely.STRtree([shapely.LineString(road.points) for road in roads])
    for patch in patches if roads else ():
        plot = plot_of(patch.houses[0])
        gate = shapely.Point(world_point(plot, 0.0, -plot.depth / 2))
        index = int(tree.nearest(gate))
        if gate.distance(tree.geometries[index]) <= roads[index].width / 2 + FRONTING_M:
            streets[index][1].append(patch)
    return streets
