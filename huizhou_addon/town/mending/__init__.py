"""Mend a filled town after a change: only what the change touches is cut and filled again.

A pure function of the site. Every house that it does not name in its result is the very object that it was given.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from itertools import compress

import numpy as np
import shapely

from ...errors import InputError
from ...geometry.overlays import Shape, difference, intersection, union
from ...runs import Run, portion
from ...sampler.launcher import Launcher
from ...site.model import House, Key, Road, Site
from ...site.plots import FILLED
from ...site.rings import Point
from ...site.rules import NAMES_SHOWN, Breaks, Outcome, layout_breaks
from ..chances import chance_at
from ..holds import held_keys, houses_called
from ..land import check_size, plot_shapes
from ..lanes import with_names
from ..ledger import NOWHERE, Ledger, has_ledger, ledger_of, with_ledger
from ..party_walls import with_party_walls
from ..patches import Parcel
from ..productions import Productions, settings_of, town_styles
from .changes import Changes
from .dressing import dressed
from .mender import Mender
from .recutting import Recutter

CUTTING_SHARE = 0.7
NEIGHBOUR_M = 1.0
CONTEXT_M = 12.0


@dataclass(frozen=True)
class Mended(Outcome):
    built: tuple[Key, ...] = ()
    removed: tuple[Key, ...] = ()  # a house that was cut anew is both
    moved: tuple[Key, ...] = ()  # held houses that had to make way
    is_needed: bool = True  # false if there was nothing to mend

    @property
    def summary(self) -> str:
        return f"Mended: {len(self.removed)} houses taken away, {len(self.built)} built"

    @property
    def notes(self) -> list[str]:
        """What was done to the user's own houses."""
        names = ", ".join(map(str, self.moved[:NAMES_SHOWN])) + (", …" if len(self.moved) > NAMES_SHOWN else "")
        return [f"held houses moved out of the way: {len(self.moved)} ({names})"] if self.moved else []


def plan_has_changed(site: Site) -> bool:
    """Since the town was last filled or mended. A house is no part of the plan."""
    if not has_ledger(site):
        return False
    then = ledger_of(site)
    return not Changes.between(then, then.for_plan(site), site).everywhere.is_empty


def _theirs(road: Road) -> Road:
    return replace(road, extra={name: value for name, value in road.extra.items() if name != FILLED})


def _vacancies(then: Ledger, site: Site, wanted: Shape) -> list[Point]:
    """A house that the user deleted leaves its plot open."""
    keys = {str(house.id) for house in site.houses}
    places = [*then.vacant, *((stamp.x, stamp.y) for key, stamp in then.stamps.items() if key not in keys)]
    return [place for place in places if not shapely.intersects_xy(wanted, *place)]


def _built(parcels: Sequence[Parcel], vacant: list[Point], new_land: Shape, density: float, seed: int) -> list[Parcel]:
    """Gardens stay gardens. On new land some patches become gardens too, and are added to the `vacant`."""
    kept, places = [], np.reshape(vacant, (-1, 2)).T
    for parcel in parcels:
        lot = shapely.Polygon(parcel.lot.ring)
        if new_land.contains(lot.centroid) and chance_at(seed, "garden", lot).random() >= density:
            vacant.append(parcel.lot.middle)
        elif not shapely.contains_xy(lot, *places).any():
            kept.append(parcel)
    return kept


def _finished(mender: Mender, changed: Shape, ratios: dict[Key, float], seed: int, launcher: Launcher) -> Run[Breaks]:
    """Give the new houses their features, and judge all that stand near a change."""
    near, site = mender.near(changed, CONTEXT_M), mender.site
    if not near:
        return {}
    roads = tuple(mender.roads_near(union(plot_shapes(near)), CONTEXT_M))
    around = replace(site, houses=tuple(near), roads=roads, archways=mender.archways)
    beside = {house.id for house in compress(near, shapely.dwithin(changed, plot_shapes(near), 2 * NEIGHBOUR_M))}
    new = union([NOWHERE, *plot_shapes(h for h in near if not h.is_finished or h.id in mender.moved)])
    giving_way = {house.id for house in mender.near(new, NEIGHBOUR_M)} - mender.held
    outcome = yield from dressed(around, giving_way, ratios, site.houses, mender.rules, seed, launcher)
    mender.houses |= {house.id: house for house in with_party_walls(outcome.site).houses if house.id in beside}
    breaks = {**layout_breaks(outcome.site), **outcome.breaks}
    return {rule: own for rule, keys in breaks.items() if (own := tuple(key for key in keys if key in beside))}


def _disturbed(site: Site, then: Ledger) -> list[House]:
    """The houses that may stand where none may."""
    doubtful = set(then.unmended)
    if not has_ledger(site):
        doubtful = {str(key) for keys in layout_breaks(site).values() for key in keys}
    return [h for h in site.houses if then.has_moved(h) or not h.is_finished or str(h.id) in doubtful]


def mend_town(
    site: Site,
    seed: int,
    launcher: Launcher,
    rules: Productions | None = None,
    *,
    again: Collection[Key] = (),
    wanted: Shape = NOWHERE,
) -> Run[Mended]:
    """Unless they are held, the houses `again` are replaced too. Open land that is `wanted` is built on."""
    settings, then = settings_of(site), ledger_of(site)
    rules, now = rules or town_styles()[settings.town_style], then.for_plan(site)
    changes, disturbed = Changes.between(then, now, site), _disturbed(site, then)
    held = {house.id for house in site.houses if then.holds(house)}
    again = set(again) - held
    chosen = plot_shapes([*disturbed, *(house for house in site.houses if house.id in again)])
    if (focus := union([changes.everywhere, wanted, *chosen])).is_empty:
        return Mended(site, {}, is_needed=False)
    check_size(now.limits)
    touched = set(map(id, changes.come))
    site = replace(site, roads=tuple(_theirs(road) if id(road) in touched else road for road in site.roads))

    mender = Mender(site, now, changes, held, rules)
    mender.follow_with_archways()
    mender.cut_lanes_back()
    mender.make_way(focus, {house.id for house in disturbed})
    placed = list(dict.fromkeys([*mender.moved, *(house.id for house in disturbed if house.id in mender.held)]))
    mender.join_lanes(focus, placed, wanted, seed)
    mender.clear(focus, placed, again)
    blocks = mender.free_land(wanted, seed)

    land, lost = union([NOWHERE, *blocks]), plot_shapes(mender.removed)
    households = round(len(lost) * min(1.0, 1.25 * land.area / shapely.area(lost).sum())) if len(lost) else 0
    recutter = Recutter(site, mender.roads_near(land, CONTEXT_M), settings, rules, seed)
    parcels = yield from portion(recutter.parcels(blocks, households), 0, CUTTING_SHARE)
    vacant, new_land = _vacancies(then, site, wanted), difference(intersection(changes.opened, land), wanted)
    parcels = _built(parcels, vacant, new_land, settings.density, seed)
    houses, ratios = recutter.houses(parcels, mender.removed, now.limits, keeps_looks=not again)
    mender.houses |= {house.id: house for house in houses}

    changed = union([focus, *lost, *plot_shapes([*houses, *(mender.houses[key] for key in placed)])])
    breaks = yield from portion(_finished(mender, changed, dict(ratios), seed, launcher), CUTTING_SHARE, 1)
    roads = with_names(mender.roads, {*mender.houses, *(archway.id for archway in site.archways)})
    town = replace(site, houses=tuple(mender.houses.values()), roads=tuple(roads), archways=mender.archways)
    unmended = tuple(dict.fromkeys(str(key) for keys in breaks.values() for key in keys))
    ledger = replace(mender.now, roads=town.roads, vacant=tuple(vacant), unmended=unmended)
    keys = [tuple(house.id for house in each) for each in (houses, mender.removed)]
    town = with_ledger(town, ledger.for_houses(town.houses, held))
    return Mended(town, breaks, keys[0], keys[1], tuple(mender.moved))


def refilled(
    site: Site, keys: Collection[Key], seed: int, launcher: Launcher, rules: Productions | None = None
) -> Run[Mended]:
    """With new houses on the ground of these."""
    again = {house.id for house in houses_called(site, keys)}
    if not again - held_keys(site):
        raise InputError("these houses are held, so they stay; release them first")
    return (yield from mend_town(site, seed, launcher, rules, again=again))
