"""Fill a site with houses: from its roads, water and boundary to a town."""

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import asdict, dataclass, replace
from itertools import count
from typing import Any, TypeVar

import shapely

from ..errors import InputError
from ..geometry.overlays import Shape, difference, union
from ..geometry.polygons import polygons_of
from ..runs import Progress, Run, portion
from ..sampler.features import choose_features
from ..sampler.launcher import Launcher
from ..sampler.layout import lay_out
from ..site.model import DWELLING, Archway, House, Key, Road, Site
from ..site.plan import Ground
from ..site.plots import FILLED
from ..site.rings import Point
from ..site.rules import Outcome
from ..site.slopes import STEEPEST_DEGREES, steep_ground
from . import lanes
from .chances import chance_at
from .doorways import AT_LANE_M, NARROWEST_WAY_M, doorsteps_of, room_round, way_out
from .frontages import Lanes
from .hierarchy import patch_name
from .holds import held_keys
from .land import BANK_M, LEAST_BLOCK_M2, check_size, paved, plot_shapes, town_limits
from .landmarks import archway_at_entrance, hall_by_pond
from .ledger import ledger_of, open_ground_of, with_ledger
from .mending import Mended, mend_town
from .mending.network import is_laid, ways_to
from .parcels import houses_on, main_streets, parcels_in, shops_among
from .party_walls import with_party_walls
from .patches import Parcel
from .productions import Productions, TownSettings, as_town, town_styles
from .skyline import Ratios, floor_odds, patch_ratios, with_storeys

FORECOURT_M = 2.5  # left open before the hall
GARDEN_LUCK = 0.8  # how much chance, against distance from the middle, decides which patches stay gardens
CUTTING_SHARE, LAYOUT_SHARE = 0.6, 0.6
Item = TypeVar("Item", House, Archway)


def _staying(site: Site, held: Collection[Key]) -> Site:
    """What a fill leaves: what is the user's, the rest of a held house's patch, and the lanes to their doors."""
    patches = {patch_name(house) for house in site.houses if house.id in held}
    houses = tuple(house for house in site.houses if patch_name(house) in patches)
    ways = ways_to(site.roads, doorsteps_of([house for house in houses if house.filled]), AT_LANE_M)
    return replace(
        site,
        houses=houses,
        roads=tuple(road for road in site.roads if not is_laid(road) or road in ways),
        archways=tuple(archway for archway in site.archways if not archway.extra.get(FILLED)),
    )


def _kept(parcels: list[Parcel], density: float, middle: Point, seed: int) -> tuple[list[Parcel], list[Point]]:
    """With the middles of the gardens, which are likelier at the edge of the town."""
    away = [math.dist(parcel.lot.middle, middle) for parcel in parcels]
    furthest = max(away, default=0.0) + 1
    luck = [chance_at(seed, "garden", parcel.lot.middle).random() for parcel in parcels]
    scores = [GARDEN_LUCK * own + (1 - GARDEN_LUCK) * far / furthest for own, far in zip(luck, away, strict=True)]
    order, built = sorted(range(len(parcels)), key=scores.__getitem__), math.ceil(density * len(parcels))
    return [parcels[index] for index in sorted(order[:built])], [parcels[index].lot.middle for index in order[built:]]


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
    open_land = union([*areas, open_ground_of(site), steep_ground(site, limits.bounds)])
    if open_land.is_empty:
        return limits
    if (room := difference(limits, open_land)).area < LEAST_BLOCK_M2:
        raise InputError(f"all the land is field, forest, garden, or steeper than {STEEPEST_DEGREES:g}°")
    return room


def _groundwork(site: Site, limits: Shape, settings: TownSettings, rules: Productions, seed: int) -> _Groundwork:
    ground, standing = Ground(site), union(plot_shapes(site.houses))
    added = lanes.approaches(ground, limits, standing, rules)
    site = replace(site, roads=(*site.roads, *added))
    ground = Ground(site) if added else ground
    archways = [archway_at_entrance(site, ground, limits, standing)] if settings.archway and not site.archways else []
    passages = Ground(Site(archways=(*site.archways, *archways))).archway_passages
    room = _without_open_land(site, limits)
    quays = lanes.quays(ground, room, standing, rules, seed)
    streets = paved([*site.roads, *quays], NARROWEST_WAY_M)
    solid = union([standing, ground.water])
    ways = [way for house in site.houses for way in (room_round(house), way_out(house, streets, solid))]
    land = difference(room, streets, union([ground.water.buffer(BANK_M), *passages, *ways]))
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
        parcels += parcels_in(block, every_lane, rules, seed, shop_roads)
        yield Progress("Cutting blocks into patches", number / len(blocks))
    return parcels


def _cut(site: Site, seed: int, settings: TownSettings, rules: Productions) -> Run[tuple[Site, Ratios, list[Point]]]:
    """The houses that stay come first, unchanged. The new ones have only the features that their place decides."""
    if not site.roads:
        raise InputError("a town needs a road; draw one first")
    check_size(limits := town_limits(site))
    work, main = _groundwork(site, limits, settings, rules, seed), main_streets(site.roads)
    parcels = yield from _parcels(work, site.roads, rules, seed, main if settings.shops else [])
    parcels, gardens = _kept(parcels, settings.density, limits.centroid.coords[0], seed)
    shops, used = set(shops_among(parcels, settings.shops, main, limits)), {h.patch for h in site.houses}
    names = (name for number in count(1) if (name := f"Patch {number}") not in used)
    houses, ratios = list[House](), list[float]()
    for index, (parcel, ratio) in enumerate(zip(parcels, patch_ratios(rules, parcels, limits), strict=True)):
        houses += houses_on(parcel, next(names), rules, seed, is_shop=index in shops)
        ratios += [ratio, ratio * rules.rear_height][: parcel.topology.houses]
    if not houses and not work.halls and not site.houses:
        raise InputError("no house fits between these roads, the water and the boundary")
    taken = {h.id for h in site.houses} | {r.id for r in site.roads} | {a.id for a in site.archways}
    halls, houses = list(_unique(work.halls, taken)), list(_unique(houses, taken))
    town = replace(
        as_town(site, **asdict(settings)),
        houses=(*site.houses, *halls, *houses),
        roads=tuple(lanes.with_names([*site.roads, *work.lanes], taken)),
        archways=(*site.archways, *_unique(work.archways, taken)),
    )
    return town, {house.id: ratio for house, ratio in zip(houses, ratios, strict=True)}, gardens


def _refined(
    cut: Site, staying: int, ratios: Ratios, rules: Productions, seed: int, launcher: Launcher
) -> Run[Outcome]:
    """By both samplers. So many houses are `staying`, and those of an earlier fill keep every feature too."""
    stay, new = cut.houses[:staying], cut.houses[staying:]
    fixed = [replace(h, locked=True, pinned=(*h.pinned, *h.features) if h.filled else h.pinned) for h in stay]
    placed = yield from portion(lay_out(replace(cut, houses=(*fixed, *new)), seed, launcher), 0, LAYOUT_SHARE)
    odds = [floor_odds(cut.houses, ratios, rules.floors)]
    run = choose_features(placed.site, seed, launcher, keep_existing=True, odds=odds)
    dressed = yield from portion(run, LAYOUT_SHARE, 1)
    stay = tuple(replace(b, locked=a.locked, pinned=a.pinned) for a, b in zip(stay, dressed.site.houses, strict=False))
    town = replace(dressed.site, houses=(*stay, *dressed.site.houses[staying:]))
    return Outcome(with_party_walls(with_storeys(town, ratios)), {**placed.breaks, **dressed.breaks})


def fill_town(
    site: Site, seed: int, launcher: Launcher, settings: TownSettings, rules: Productions | None = None
) -> Run[Mended]:
    """Cut the blocks, then let both samplers refine the result. Held houses stay, but make way for a changed plan.

    `rules` take the place of the style's own productions.
    """
    rules, held, moved = rules or town_styles()[settings.town_style], held_keys(site), tuple[Key, ...]()
    if any(house.filled and house.id in held for house in site.houses):
        mended = yield from portion(mend_town(site, seed, launcher, rules), 0, 0)
        site, moved = mended.site, mended.moved
    staying = _staying(site, held)
    cut, ratios, gardens = yield from portion(_cut(staying, seed, settings, rules), 0, CUTTING_SHARE)
    outcome = yield from portion(_refined(cut, len(staying.houses), ratios, rules, seed, launcher), CUTTING_SHARE, 1)
    ledger = ledger_of(site).for_plan(outcome.site).for_houses(outcome.site.houses, held)
    town = with_ledger(outcome.site, replace(ledger, vacant=tuple(gardens), unmended=()))
    return Mended(town, outcome.breaks, moved=moved)
