"""One mend, step by step: the lanes, the held houses, the houses in the way, and the land that is left."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from itertools import compress

import numpy as np
import shapely

from ...arrays import Flags, Shapes
from ...geometry.overlays import Shape, difference, intersection, union
from ...geometry.polygons import polygons_of
from ...house.edits import without_override
from ...pailou.placement import across_road
from ...site.model import Archway, House, Key, Road, Site
from ...site.plan import Ground
from ...site.plots import FILLED
from ...site.rules import ROUNDING_M2
from ...site.slopes import steep_ground
from ...ties import settled
from .. import lanes
from ..doorways import AT_LANE_M, NARROWEST_WAY_M, doorsteps_of, room_round, way_out
from ..hierarchy import patch_name
from ..land import BANK_M, LEAST_BLOCK_M2, houses_near, opened, paved, plot_shape, plot_shapes
from ..ledger import NOWHERE, Ledger, unmatched
from ..productions import Productions
from . import network
from .changes import Changes, beyond
from .least_moves import FURTHEST_M, moved_clear

TOUCHED_M = 2.0
SCRAPS_M = 3.0  # of open land round what was freed, which may be built on with it
JOINT_M = 0.004
BANKSIDE_M = 6.0  # round a change, within which a bank may get a quay
DESERTED_M = 15.0  # a bank gets a quay if the road that followed it is now so far off
LEAST_REMOTE_M2 = 60.0
LEAST_APPROACHED_M2 = 250.0
LAPPING_M2 = ROUNDING_M2 / 2


def lapping(plots: Shapes, shape: Shape) -> Flags:
    shapely.prepare(shape)
    found: Flags = shapely.intersects(shape, plots)
    found[found] = shapely.area(intersection(plots[found], shape)) > LAPPING_M2
    return found


def _all(shapes: Iterable[Shape]) -> Shape:
    return union([NOWHERE, *shapes])


class Mender:
    def __init__(self, site: Site, now: Ledger, changes: Changes, held: Collection[Key], rules: Productions) -> None:
        self.site, self.now, self.changes, self.rules = site, now, changes, rules
        self.houses = {house.id: house for house in site.houses}
        # The fill's own hall is too large to be cut anew, so it is moved as a held house is.
        self.held = {*held, *(house.id for house in site.houses if house.template == "hall")}
        self.roads, self.archways = list(site.roads), site.archways
        self.moved: list[Key] = []
        self.removed: list[House] = []
        self.freed: list[Shape] = []
        self.boundary = now.limits if site.boundaries else NOWHERE

    def near(self, shape: Shape, distance: float) -> list[House]:
        return houses_near(list(self.houses.values()), shape, distance)

    def roads_near(self, shape: Shape, distance: float) -> list[Road]:
        shapely.prepare(shape)
        lines = np.array([shapely.LineString(road.points) for road in self.roads], object)
        return list(compress(self.roads, shapely.dwithin(shape, lines, [distance + r.width / 2 for r in self.roads])))

    def _held_plots(self, shape: Shape) -> Shape:
        held = [house for key, house in self.houses.items() if key in self.held]
        return _all(plot_shapes(houses_near(held, shape, 2 * FURTHEST_M)))

    @property
    def _passages(self) -> Shape:
        return _all(Ground(Site(archways=self.archways)).archway_passages)

    def follow_with_archways(self) -> None:
        """One of the fill's stays across its road."""

        def following(archway: Archway) -> Archway:
            place = shapely.Point(archway.x, archway.y)
            if not archway.extra.get(FILLED) or not self.changes.come or not paved(self.changes.gone).contains(place):
                return archway
            road = min(self.changes.come, key=lambda road: settled(shapely.LineString(road.points).distance(place)))
            x, y = shapely.shortest_line(shapely.LineString(road.points), place).coords[0]
            is_near = place.distance(shapely.Point(x, y)) < FURTHEST_M
            return (across_road(replace(archway, x=x, y=y), [road]) if is_near else None) or archway

        before, self.archways = self._passages, tuple(map(following, self.archways))
        if self.archways != self.site.archways:
            self.now = self.now.for_plan(replace(self.site, archways=self.archways))
            self.freed.append(beyond(before, self._passages))

    def make_way(self, focus: Shape, disturbed: Collection[Key]) -> None:
        """Move the held houses that something new runs through, and those that were put where none may stand."""
        held = [house for house in self.near(focus, TOUCHED_M) if house.id in self.held]
        if not held:
            return
        roads = self.roads_near(focus, 2 * FURTHEST_M)
        barred = _all([paved(road for road in roads if not network.is_laid(road)), self._passages])
        laid, plots = paved(filter(network.is_laid, roads)), plot_shapes(held)
        outside = NOWHERE if self.boundary.is_empty else difference(_all(plots), self.boundary)
        is_new = np.array([house.id in disturbed for house in held])
        is_hit = lapping(plots, _all([barred, self.now.water, outside])) & (is_new | lapping(plots, focus))
        waiting = [
            held[k] for k in np.argsort(is_new, kind="stable") if (is_hit[k] or is_new[k]) and not held[k].locked
        ]
        keys = {house.id for house in waiting}
        standing = _all(
            plot_shapes(h for h in self.near(focus, 2 * FURTHEST_M) if h.id in self.held and h.id not in keys)
        )
        hit, wet = {house.id for house in compress(held, is_hit)}, self.now.water.buffer(BANK_M)
        for house in waiting:
            if house.id in hit or lapping(plot_shapes([house]), _all([standing, laid]))[0]:
                clear = moved_clear(house, barred, _all([standing, wet]), laid, self.boundary)
                if clear is not None:
                    self.houses[house.id] = clear
                    self.moved.append(house.id)
                    self.freed.append(plot_shape(house))
            standing = union([standing, plot_shape(self.houses[house.id])])

    def cut_lanes_back(self) -> None:
        changes = self.changes
        self.roads = network.cut_back(self.roads, changes.everywhere, network.in_the_way(changes, self.now.water))

    def _room(self, zone: Shape) -> Shape:
        """Where a fill may lay lanes and build."""
        room = intersection(self.now.limits, zone)
        return room if room.is_empty else difference(room, self.now.unbuilt, steep_ground(self.site, room.bounds))

    def _quays(self, held: Shape, seed: int) -> list[Road]:
        changes = self.changes
        deserted = difference(changes.vacated, paved(changes.come).buffer(DESERTED_M))
        zone = _all([changes.flooded, changes.drained, changes.opened, deserted]).buffer(BANKSIDE_M)
        if not zone.intersects(self.now.water):
            return []
        ground = Ground(Site(roads=tuple(self.roads_near(zone, BANKSIDE_M)), water=self.site.water))
        return lanes.quays(ground, self._room(zone), held, self.rules, seed)

    def join_lanes(self, focus: Shape, placed: Collection[Key], wanted: Shape, seed: int) -> None:
        """`placed` are the held houses that stand somewhere new."""
        held, under = self._held_plots(focus), _all(plot_shape(self.houses[key]) for key in placed)

        def beneath(road: Road) -> Shape:
            is_covered = lapping(network.strips_of([road]), under)[0]
            return under.buffer(road.width / 2 + JOINT_M, join_style="mitre") if is_covered else NOWHERE

        self.roads = network.cut_back(self.roads, under, beneath)
        quays = self._quays(held, seed)
        self.roads += quays
        left = _all([paved(self.changes.gone), self.unpaved, self.changes.flooded.buffer(BANKSIDE_M / 2)])
        land = self._room(_all([self.changes.opened, self.changes.drained]))
        barred = _all([held, self.now.water, difference(self.now.unbuilt, self._passages.buffer(JOINT_M))])
        self.roads = network.run_on(self.roads, left, [*self.changes.come, *quays], land, barred)
        self.roads += network.links(self.roads, _all([left, paved(quays)]), barred, self.rules.alley_width[0])
        remote = polygons_of(opened(_all([land, self._bare(wanted)]), SCRAPS_M), LEAST_APPROACHED_M2)
        if len(remote) and self.roads:
            ground = Ground(Site(roads=tuple(self.roads), water=self.site.water))
            kept_clear = _all([held, self.now.unbuilt])
            self.roads += lanes.approaches(ground, _all(remote).buffer(SCRAPS_M / 3), kept_clear, self.rules)

    def _bare(self, shape: Shape) -> Shape:
        return difference(self._room(shape), _all(plot_shapes(self.near(shape, 0.0))), self.now.water)

    @property
    def laid(self) -> list[Road]:
        return unmatched(self.roads, self.site.roads)

    @property
    def unpaved(self) -> Shape:
        return beyond(paved(unmatched(self.site.roads, self.roads)), paved(self.laid))

    def clear(self, focus: Shape, placed: Collection[Key], again: Collection[Key]) -> None:
        """Take away the fill's houses that are in the way, that have lost their lane, or that are wanted `again`."""
        left = _all([self.changes.vacated, self.unpaved])
        zone = _all([focus, left, paved(self.laid), self._passages, *(plot_shape(self.houses[key]) for key in placed)])
        streets, near = paved(self.roads_near(zone, FURTHEST_M)), self.near(zone, TOUCHED_M)
        held = [house for house in near if house.id in self.held]
        stranded = [h for h in held if h.id in placed or left.dwithin(doorsteps_of([h])[0], AT_LANE_M)]
        solid = _all([self._held_plots(zone), self.now.water])
        ways = _all(way_out(house, streets, solid) for house in stranded)
        near = [house for house in self.near(_all([zone, ways]), TOUCHED_M) if house.id not in self.held]
        plots, doors = plot_shapes(near), doorsteps_of(near)
        new = [paved(self.changes.come, NARROWEST_WAY_M), self.changes.flooded.buffer(BANK_M)]
        is_lost = lapping(plots, _all([streets, solid, ways, self.now.unbuilt, *new]))
        if not self.boundary.is_empty:
            is_lost |= shapely.area(difference(plots, self.boundary)) > LAPPING_M2
        is_lost |= shapely.dwithin(left, doors, 2 * AT_LANE_M) & ~shapely.dwithin(streets, doors, AT_LANE_M)
        is_lost |= shapely.dwithin(solid, doors, AT_LANE_M / 2)
        parted = {patch_name(self.houses[key]) for key in self.moved}
        is_lost |= np.array([house.id in again or patch_name(house) in parted for house in near], bool)
        self.remove(list(compress(near, is_lost)))

    def remove(self, houses: Sequence[House]) -> None:
        """With the rest of their patches. A held house whose yard one of them closed gets a wall there."""
        patches = set(map(patch_name, houses))
        for house in (house for house in list(self.houses.values()) if patch_name(house) in patches):
            if house.id not in self.held:
                self.removed.append(self.houses.pop(house.id))
                self.freed.append(plot_shape(house))
            elif house.overrides.get("yard_end") == "house":
                self.houses[house.id] = without_override(house, "yard_end")

    def free_land(self, wanted: Shape, seed: int) -> list[Shape]:
        """The blocks to build on. Any that is too deep for its lanes gets alleys."""
        changes, reach = self.changes, self.rules.house[1] + self.rules.yard[1]
        freed = _all([*self.freed, changes.vacated, changes.drained, changes.opened, self.unpaved, wanted])
        fronted = _all([changes.paved, beyond(paved(self.laid), paved(unmatched(self.site.roads, self.roads)))])
        zone = _all([freed.buffer(SCRAPS_M, join_style="mitre"), fronted.buffer(reach, quad_segs=1)])
        if zone.is_empty:
            return []
        near, streets = self.near(zone, TOUCHED_M), paved(self.roads_near(zone, FURTHEST_M), NARROWEST_WAY_M)
        plots = _all(shapely.buffer(plot_shapes(near), JOINT_M, join_style="mitre"))
        solid = _all([self._held_plots(zone), self.now.water])
        held = (house for house in self.near(zone, FURTHEST_M) if house.id in self.held)
        kept = _all(part for house in held for part in (room_round(house), way_out(house, streets, solid)))
        land = difference(self._room(zone), streets, plots, kept, self.now.water.buffer(BANK_M))
        blocks = polygons_of(opened(land, lanes.SLIVER_M / 2), LEAST_BLOCK_M2)
        blocks = blocks[shapely.dwithin(_all([freed, fronted]), blocks, AT_LANE_M / 2)]
        reached = streets.buffer(reach, quad_segs=2)
        deep = _all(block for block in blocks if difference(block, reached).area > LEAST_REMOTE_M2)
        alleys = lanes.alleys(deep, streets, _all([plots, self.now.water]), self.rules, seed)
        self.roads += alleys
        return list(polygons_of(difference(blocks, _all([paved(alleys)])), LEAST_BLOCK_M2))
