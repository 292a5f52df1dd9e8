"""Fill a site with houses: from its roads, water and boundary to a town."""

import math
import random
from collections.abc import Iterator
from dataclasses import asdict, replace
from itertools import count
from typing import Any, TypeVar

import shapely

from ..errors import InputError
from ..house.edits import edited
from ..runs import Progress, Run, portion
from ..sampler.features import choose_features
from ..sampler.launcher import Launcher
from ..sampler.layout import lay_out
from ..site.access import Access
from ..site.model import DWELLING, Archway, House, Road, Site
from ..site.plan import Ground, Plan
from ..site.plots import FILLED, plot_of
from ..site.rules import Outcome
from ..ties import settled
from . import lanes
from .allotments import allot, drawn_from
from .frontages import Lanes
from .land import BANK_M, LEAST_BLOCK_M2, paved, plot_shapes, polygons_of, town_limits
from .landmarks import archway_at_entrance, hall_by_pond
from .party_walls import with_party_walls
from .patches import Parcel, parcel_out
from .productions import LANE, TownSettings, as_town, town_styles
from .topologies import YARD

PASSAGE_M = 1.05  # left round a drawn house, and from it to a road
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


def _ways_out(plots: Any, streets: Any) -> Any:
    ways = shapely.buffer(shapely.shortest_line(plots, streets), PASSAGE_M)
    return shapely.union_all([*shapely.buffer(plots, PASSAGE_M, join_style="mitre"), *ways])


def _reachable(parcels: list[Parcel], site: Site) -> list[Parcel]:
    """Without the rare patch whose door is shut in, at the blind end of a lane."""
    if not parcels:
        return []
    lots = [House(k, p.lot.x, p.lot.y, p.lot.length, p.lot.width, p.lot.heading) for k, p in enumerate(parcels)]
    standing = [replace(plot_of(house), id=f"house {k}") for k, house in enumerate(site.houses)]
    steps = Access(Plan.of(replace(site, houses=(*lots, *standing)))).doorsteps().all(axis=2)
    return [
        p for p, (front, _, back, _) in zip(parcels, steps, strict=False) if front and (back or p.topology.houses == 1)
    ]


def _kept(parcels: list[Parcel], density: float, middle: Any, chance: random.Random) -> list[Parcel]:
    """Gardens are likelier at the edge of the town."""
    away = [math.dist((parcel.lot.x, parcel.lot.y), middle.coords[0]) for parcel in parcels]
    furthest = max(away, default=0.0) + 1
    scores = [GARDEN_LUCK * chance.random() + (1 - GARDEN_LUCK) * distance / furthest for distance in away]
    kept = sorted(range(len(parcels)), key=scores.__getitem__)[: math.ceil(density * len(parcels))]
    return [parcels[index] for index in sorted(kept)]


def _shops(parcels: list[Parcel], share: float, main: list[Road], middle: Any) -> list[int]:
    """Patches with a house on the street: the main streets first, from the middle outwards, and never an alley."""

    def rank(index: int) -> tuple[bool, float]:
        parcel = parcels[index]
        away = math.dist((parcel.lot.x, parcel.lot.y), middle.coords[0])
        return parcel.road not in main, settled(away / parcel.road.width)

    able = [k for k, p in enumerate(parcels) if p.topology.rows[0] != YARD and p.road.extra.get(LANE) != "alley"]
    return sorted(able, key=rank)[: round(share * sum(parcel.topology.houses for parcel in parcels))]


def _unique(items: list[Item], taken: set[Any]) -> Iterator[Item]:
    for item in items:
        key = next(key for n in count(1) if (key := item.id if n == 1 else f"{item.id} ({n})") not in taken)
        taken.add(key)
        mark: dict[str, Any] = {"filled": True} if isinstance(item, House) else {"extra": {**item.extra, FILLED: True}}
        yield replace(item, id=key, **mark)


def cut_into_houses(given: Site, seed: int, settings: TownSettings) -> Run[Site]:
    """The drawn houses come first, unchanged. The new ones have only the features that their place decides."""
    site, rules, chance = drawn_part(given), town_styles()[settings.town_style], random.Random(seed)
    if not site.roads:
        raise InputError("a town needs a road; draw one first")
    ground = Ground(site)
    limits, plots = town_limits(site, ground), plot_shapes(site.houses)
    if limits.area / 1e4 > MOST_HECTARES:
        raise InputError(f"the boundary holds {limits.area / 1e4:.0f} hectares; the most is {MOST_HECTARES}")
    standing = shapely.union_all(plots)
    archways = [archway_at_entrance(site, ground, limits, standing)] if settings.archway and not site.archways else []
    passages = shapely.union_all(Ground(replace(site, archways=(*site.archways, *archways))).archway_passages)
    added = lanes.quays(ground, limits, standing, rules, chance)
    streets = paved([*site.roads, *added])
    kept_clear = shapely.union_all([ground.water.buffer(BANK_M), passages, _ways_out(plots, streets)])
    land = limits.difference(streets).difference(kept_clear)
    wants_hall = settings.hall and not any(house.template == "hall" for house in site.houses)
    houses = [hall_by_pond(land, Lanes([*site.roads, *added]), ground, limits)] if wants_hall else []
    halls = shapely.union_all(plot_shapes(houses))
    land = land.difference(shapely.union_all([_forecourt(hall) for hall in houses]))
    added += lanes.alleys(land, streets, shapely.union_all([standing, halls, ground.water]), rules, chance)

    widest = max(road.width for road in site.roads)
    main = [road for road in site.roads if road.width >= MAIN_STREET_SHARE * widest]
    every_lane, pieces, parcels = (
        Lanes([*site.roads, *added]),
        polygons_of(land.difference(paved(added)), LEAST_BLOCK_M2),
        [],
    )
    for number, piece in enumerate(pieces):
        parcels += parcel_out(piece, every_lane, rules, chance, main if settings.shops else [])
        yield Progress("Cutting blocks into patches", number / len(pieces))
    parcels = _reachable(parcels, replace(site, houses=(*site.houses, *houses), roads=(*site.roads, *added)))
    parcels = _kept(parcels, settings.density, limits.centroid, chance)
    shops, used = set(_shops(parcels, settings.shops, main, limits.centroid)), {h.patch for h in site.houses}
    names = (name for number in count(1) if (name := f"Patch {number}") not in used)
    for index, parcel in enumerate(parcels):
        first, *others = allot(rules, parcel.topology, parcel.lot, next(names), chance)
        first = drawn_from(rules.quay_choices, first, chance) if parcel.road.extra.get(LANE) == "quay" else first
        houses += [edited(first, "frontage", "shop") if index in shops else first, *others]
    if not houses and not site.houses:
        raise InputError("no house fits between these roads, the water and the boundary")
    taken = {h.id for h in site.houses} | {r.id for r in site.roads} | {a.id for a in site.archways}
    return replace(
        as_town(site, **asdict(settings)),
        houses=(*site.houses, *_unique(houses, taken)),
        roads=(*site.roads, *_unique(added, taken)),
        archways=(*site.archways, *_unique(archways, taken)),
    )


def _forecourt(hall: House) -> Any:
    return plot_shapes([replace(hall, overrides={"front_yard": FORECOURT_M}, template=DWELLING)])[0]


def fill_town(site: Site, seed: int, launcher: Launcher, settings: TownSettings) -> Run[Outcome]:
    """Cut the blocks, then let both samplers refine the result. The drawn houses do not move."""
    cut = yield from portion(cut_into_houses(site, seed, settings), 0, CUTTING_SHARE)
    held = replace(cut, houses=tuple(replace(house, locked=not is_filled(house)) for house in cut.houses))
    placed = yield from portion(lay_out(held, seed, launcher), CUTTING_SHARE, LAYOUT_SHARE)
    moved = placed.site.houses
    cut = replace(
        cut, houses=tuple(replace(new, locked=old.locked) for new, old in zip(moved, cut.houses, strict=True))
    )
    dressed = yield from portion(choose_features(cut, seed, launcher, keep_existing=True), LAYOUT_SHARE, 1)
    return Outcome(with_party_walls(dressed.site), {**placed.breaks, **dressed.breaks})
