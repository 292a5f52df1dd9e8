"""Fill a site with houses: from its roads, water and boundary to a town."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, replace
from itertools import count
from typing import Any, TypeVar

import shapely

from ..arrays import Shapes
from ..errors import InputError
from ..geometry.overlays import Shape, difference, union
from ..geometry.polygons import polygons_of
from ..house.edits import edited
from ..runs import Progress, Run, portion
from ..sampler.features import choose_features
from ..sampler.launcher import Launcher
from ..sampler.layout import lay_out
from ..site.model import DWELLING, Archway, House, Key, Road, Site
from ..site.plan import Ground
from ..site.plots import FILLED
from ..site.rules import Outcome
from ..site.slopes import STEEPEST_DEGREES, steep_ground
from ..ties import settled
from . import lanes
from .allotments import allot, drawn_from
from .building_land import pieces_of
from .chances import chance_at
from .frontages import Lanes
from .land import BANK_M, LEAST_BLOCK_M2, paved, plot_shapes, town_limits
from .landmarks import archway_at_entrance, hall_by_pond
from .leftovers import filling
from .party_walls import with_party_walls
from .patches import Divider, Parcel
from .productions import ALLEY, LANE, QUAY, Productions, TownSettings, as_town, town_styles
from .skyline import Ratios, floor_odds, patch_ratios, with_storeys
from .topologies import YARD

PASSAGE_M = 1.05  # left round a drawn house, and from it to a road
NARROWEST_WAY_M = 1.2  # left open along a road that is narrower
FORECOURT_M = 2.5  # left open before the hall
MAIN_STREET_SHARE = 0.85  # of the widest road's width
GARDEN_LUCK = 0.8  # how much chance, against distance from the middle, decides which patches stay gardens
MOST_HECTARES = 100  # about ten thousand houses
CUTTING_SHARE, LAYOUT_SHARE = 0.6, 0.85
Item = TypeVar("Item", House, Road, Archway)


def is_filled(item: House | Road | Archway) -> bool:
    """Made by an earlier fill, and so replaced by the next. Locking a house keeps it."""
    return item.filled and not item.locked if isinstance(item, House) else bool(item.extra.get(FILLED))


def drawn_part(site: Site) -> Site:
    kept: dict[str, Any] = {
        name: tuple(item for item in getattr(site, name) if not is_filled(item))
        for name in ("houses", "roads", "archways")
    }
    return replace(site, **kept)


def _ways_out(plots: Shapes, streets: Shape) -> Shape:
    ways = shapely.buffer(shapely.shortest_line(plots, streets), PASSAGE_M)
    return union([*shapely.buffer(plots, PASSAGE_M, join_style="mitre"), *ways])


def _kept(parcels: list[Parcel], density: float, middle: shapely.Point, seed: int) -> list[Parcel]:
    """Gardens are likelier at the edge of the town."""
    away = [math.dist(parcel.lot.middle, middle.coords[0]) for parcel in parcels]
    furthest = max(away, default=0.0) + 1
    luck = [chance_at(seed, "garden", parcel.lot.middle).random() for parcel in parcels]
    scores = [GARDEN_LUCK * own + (1 - GARDEN_LUCK) * far / furthest for own, far in zip(luck, away, strict=True)]
    kept = sorted(range(len(parcels)), key=scores.__getitem__)[: math.ceil(density * len(parcels))]
    return [parcels[index] for index in sorted(kept)]


def _shops(parcels: list[Parcel], share: float, main: list[Road], middle: shapely.Point) -> list[int]:
    """Patches with a house on the street: the main streets first, from the middle outwards, and never an alley."""

    def rank(index: int) -> tuple[bool, float]:
        parcel = parcels[index]
        away = math.dist(parcel.lot.middle, middle.coords[0])
        return parcel.road not in main, settled(away / parcel.road.width)

    able = [k for k, p in enumerate(parcels) if p.rows[0][0] != YARD and p.road.extra.get(LANE) != ALLEY]
    return sorted(able, key=rank)[: round(share * sum(parcel.topology.houses for parcel in parcels))]


def _unique(items: list[Item], taken: set[Key]) -> Iterator[Item]:
    for item in items:
        key = next(key for n in count(1) if (key := item.id if n == 1 else f"{item.id} ({n})") not in taken)
        taken.add(key)
        mark: dict[str, Any] = {"filled": True} if isinstance(item, House) else {"extra": {**item.extra, FILLED: True}}
        yield replace(item, id=key, **mark)


@dataclass(frozen=True)
class _Groundwork:
    """What a fill lays before its patches, and the land that is left for them."""

    lanes: list[Road]
    archways: list[Archway]
    halls: list[House]
    land: Shape


def _forecourt(hall: House) -> Shape:
    return plot_shapes([replace(hall, overrides={"front_yard": FORECOURT_M}, template=DWELLING)])[0]


def _without_open_land(site: Site, limits: Shape) -> Shape:
    """Fields, forests, gardens and steep ground get no house and no lane."""
    areas = [shapely.Polygon(area.outline, area.holes) for area in site.land_uses]
    open_land = union([*areas, steep_ground(site, limits.bounds)])
    if open_land.is_empty:
        return limits
    if (room := difference(limits, open_land)).area < LEAST_BLOCK_M2:
        raise InputError(f"all the land is field, forest, garden, or steeper than {STEEPEST_DEGREES:g}°")
    return room


def _groundwork(site: Site, limits: Shape, settings: TownSettings, rules: Productions, seed: int) -> _Groundwork:
    ground, plots = Ground(site), plot_shapes(site.houses)
    standing = union(plots)
    added = lanes.approaches(ground, limits, standing, rules)
    site = replace(site, roads=(*site.roads, *added))
    ground = Ground(site) if added else ground
    archways = [archway_at_entrance(site, ground, limits, standing)] if settings.archway and not site.archways else []
    passages = Ground(Site(archways=(*site.archways, *archways))).archway_passages
    room = _without_open_land(site, limits)
    quays = lanes.quays(ground, room, standing, rules, seed)
    streets = paved([*site.roads, *quays], NARROWEST_WAY_M)
    land = difference(room, streets, union([ground.water.buffer(BANK_M), *passages, _ways_out(plots, streets)]))
    wants_hall = settings.hall and not any(house.template == "hall" for house in site.houses)
    halls = [hall_by_pond(land, Lanes([*site.roads, *quays]), ground, limits)] if wants_hall else []
    land = difference(land, *map(_forecourt, halls))
    alleys = lanes.alleys(land, streets, union([standing, *plot_shapes(halls), ground.water]), rules, seed)
    return _Groundwork([*added, *quays, *alleys], archways, halls, difference(land, paved(alleys)))


def _parcels(
    work: _Groundwork, roads: Sequence[Road], rules: Productions, seed: int, shop_roads: Sequence[Road]
) -> Run[list[Parcel]]:
    every_lane, blocks, parcels = Lanes([*roads, *work.lanes]), polygons_of(work.land, LEAST_BLOCK_M2), []
    for number, block in enumerate(blocks):
        divider = Divider(rules, chance_at(seed, "block", block), shop_roads)
        parcels += [parcel for piece in pieces_of(block, every_lane) for parcel in filling(piece, divider, every_lane)]
        yield Progress("Cutting blocks into patches", number / len(blocks))
    return parcels


def _houses_on(parcel: Parcel, name: str, rules: Productions, seed: int, *, is_shop: bool) -> list[House]:
    chance = chance_at(seed, "patch", parcel.lot.middle)
    first, *others = allot(rules, parcel.topology, parcel.lot, parcel.rows, name, chance)
    first = drawn_from(rules.quay_choices, first, chance) if parcel.road.extra.get(LANE) == QUAY else first
    houses = [edited(first, "frontage", "shop") if is_shop else first, *others]
    if len(rules.frontages) == 1:
        houses = [edited(house, "frontage", rules.frontages[0]) for house in houses]
    return [edited(house, "floors", rules.floors[0]) for house in houses] if len(rules.floors) == 1 else houses


def cut_into_houses(given: Site, seed: int, settings: TownSettings, rules: Productions) -> Run[tuple[Site, Ratios]]:
    """The drawn houses come first, unchanged. The new ones have only the features that their place decides."""
    site = drawn_part(given)
    if not site.roads:
        raise InputError("a town needs a road; draw one first")
    limits = town_limits(site, Ground(site))
    if limits.area / 1e4 > MOST_HECTARES:
        raise InputError(f"the boundary holds {limits.area / 1e4:.0f} hectares; the most is {MOST_HECTARES}")
    work, widest = _groundwork(site, limits, settings, rules, seed), max(road.width for road in site.roads)
    main = [road for road in site.roads if road.width >= MAIN_STREET_SHARE * widest]
    parcels = yield from _parcels(work, site.roads, rules, seed, main if settings.shops else [])
    parcels = _kept(parcels, settings.density, limits.centroid, seed)
    shops, used = set(_shops(parcels, settings.shops, main, limits.centroid)), {h.patch for h in site.houses}
    names = (name for number in count(1) if (name := f"Patch {number}") not in used)
    houses, ratios = list[House](), list[float]()
    for index, (parcel, ratio) in enumerate(zip(parcels, patch_ratios(rules, parcels, limits), strict=True)):
        houses += _houses_on(parcel, next(names), rules, seed, is_shop=index in shops)
        ratios += [ratio, ratio * rules.rear_height][: parcel.topology.houses]
    if not houses and not work.halls and not site.houses:
        raise InputError("no house fits between these roads, the water and the boundary")
    taken = {h.id for h in site.houses} | {r.id for r in site.roads} | {a.id for a in site.archways}
    halls, houses = list(_unique(work.halls, taken)), list(_unique(houses, taken))
    town = replace(
        as_town(site, **asdict(settings)),
        houses=(*site.houses, *halls, *houses),
        roads=(*site.roads, *_unique(work.lanes, taken)),
        archways=(*site.archways, *_unique(work.archways, taken)),
    )
    return town, {house.id: ratio for house, ratio in zip(houses, ratios, strict=True)}


def fill_town(
    site: Site, seed: int, launcher: Launcher, settings: TownSettings, rules: Productions | None = None
) -> Run[Outcome]:
    """Cut the blocks, then let both samplers refine the result. The drawn houses do not move.

    `rules` take the place of the style's own productions.
    """
    rules = rules or town_styles()[settings.town_style]
    cut, ratios = yield from portion(cut_into_houses(site, seed, settings, rules), 0, CUTTING_SHARE)
    held = replace(cut, houses=tuple(replace(house, locked=not is_filled(house)) for house in cut.houses))
    placed = yield from portion(lay_out(held, seed, launcher), CUTTING_SHARE, LAYOUT_SHARE)
    pairs = zip(placed.site.houses, cut.houses, strict=True)
    cut = replace(cut, houses=tuple(replace(new, locked=old.locked) for new, old in pairs))
    odds = floor_odds(cut.houses, ratios, rules.floors)
    dressed = yield from portion(choose_features(cut, seed, launcher, keep_existing=True, odds=[odds]), LAYOUT_SHARE, 1)
    return Outcome(with_party_walls(with_storeys(dressed.site, ratios)), {**placed.breaks, **dressed.breaks})
