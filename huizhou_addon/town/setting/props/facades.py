"""A household's outer walls as they stand on the site, and the room that is left along each."""

import hashlib
import math
import random
from dataclasses import dataclass, field

import numpy as np
import shapely

from ....arrays import Floats
from ....geometry.assembly import Vector
from ....geometry.overlays import Shape
from ....house.assembly import ageing_shifts, shell_of
from ....house.lanterns import lanterns_of
from ....house.openings import claim, head_of
from ....house.outlines.faces import on_plot
from ....house.scheme import Opening, Unit, Wall
from ....kit.catalogue import part_bounds
from ....site.features import STEP_TREAD_M
from ....site.model import House
from ....site.plots import local_point, world_point
from ....site.rings import Point
from ..placed import PLANT, PROP, Prop, placed
from ..walls import Gap, gap_unit
from .street import HEADROOM_M, Street

Span = tuple[float, float]
Patch = tuple[float, float, float, float]  # of a wall: left, right, bottom, top

HABITS = (0.35, 1.65)  # some households leave little out, and some a lot
SHORTEST_M = 1.2
END_M = 0.2
OFF_PLOT_M = 0.08  # so far from a wall's face, a place is outside its own plot
BACK_M, LEANING_M = 0.06, 0.02  # from that face, for the stone base stands proud of it
LEANING = ("broom", "leaning_trays", "moss")
PASSAGE_M = 0.9  # is left before anything, on a lane or off one
BESIDE_DOOR_M, BEFORE_DOOR_M = 0.1, 1.25
SHALLOW_M = 0.4  # a thing less deep may face the door across the lane
SHOP_DOORWAY_M = 1.6
UNDER_TOP_M = 0.25
HOOD_POSTS_M = 0.45
UNDER_PENT_M = 0.6
LANTERN_ROOM_M = (0.3, 1.3)  # to each side of a house's own lantern, and under its hook
SEAT_M = 0.008  # into the ground
PLANTS = ("creeper", "climber", "fern", "moss", "shrub", "weeds")


def lot_of(key: str) -> float:
    """From 0 to 1. Most props are not there, and this tells so far sooner than seeding a generator would."""
    return int.from_bytes(hashlib.blake2s(key.encode(), digest_size=4).digest(), "big") / 2**32


@dataclass
class Household:
    street: Street
    name: str
    house: House | None  # a wall in a gap has none, and its unit stands on the site itself
    units: list[Unit]
    level: float
    facades: list["Facade"] = field(default_factory=list)
    approaches: list[Shape] = field(default_factory=list)  # to its doors
    props: list[Prop] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.plenty = self.street.plenty * random.Random(self.name).uniform(*HABITS)

    def on_site(self, unit: Unit, points: list[Point]) -> list[Point]:
        return [at if self.house is None else world_point(self.house, *at) for at in on_plot(unit, points)]

    def aged_height(self, unit: Unit, point: Vector) -> float:
        """On the site, of a point of a unit that has sagged with its house."""
        own = np.array([(*on_plot(unit, [point[:2]])[0], unit.z + point[2])])
        return self.level + float(own[0, 2] + (0.0 if self.house is None else ageing_shifts(self.house, own)[0, 2]))

    def wants(self, key: str, odds: float) -> random.Random | None:
        """The random numbers of the prop with that key, if there is to be one."""
        whole = f"{self.name} {key}"
        return random.Random(whole) if lot_of(whole) < odds * self.plenty else None

    def add(self, key: str, part: str, foot: Vector, heading: float, scale: Vector | float) -> Prop:
        sort = PLANT if part.startswith(PLANTS) else PROP
        self.props.append(placed(sort, f"{self.name} {key}", part, foot, heading, scale))
        return self.props[-1]


class Facade:
    """Places are along it from its left end, out from its face, and up from the house's foot."""

    def __init__(self, home: Household, key: str, unit: Unit, wall: Wall) -> None:
        self.home, self.key, self.unit, self.wall = home, key, unit, wall
        start, end = home.on_site(unit, [wall.point(0.0), wall.point(wall.length)])
        self.start, self.length, self.level = start, math.dist(start, end), home.level + unit.z
        self.heading = math.atan2(end[1] - start[1], end[0] - start[0])
        self.cos, self.sin, self.stretch = math.cos(self.heading), math.sin(self.heading), self.length / wall.length
        self.ends = (END_M + wall.ends[0].cut, self.length - END_M - wall.ends[1].cut)
        self.taken: list[Patch] = []

    def point(self, along: float, out: float) -> Point:
        return self.start[0] + along * self.cos + out * self.sin, self.start[1] + along * self.sin - out * self.cos

    def corners(self, along: Span, out: Span) -> list[Point]:
        return [self.point(along[a], out[b]) for a, b in ((0, 0), (0, 1), (1, 1), (1, 0))]

    def ground_at(self, along: float) -> float:
        around = self.home.street.around
        return (0.0 if around.is_level else float(around.heights([self.point(along, OFF_PLOT_M)])[0])) - self.level

    def leaning(self, along: float, heights: Span) -> tuple[float, float]:
        """How far age has moved the wall along itself, and how far out at most, between two heights."""
        if (house := self.home.house) is None:
            return 0.0, 0.0
        x, y = local_point(house, *self.point(along, 0.0))
        dx, dy, _ = ageing_shifts(house, np.array([(x, y, z) for z in heights])).T
        cos, sin = math.cos(self.heading - house.heading), math.sin(self.heading - house.heading)
        return float((dx * cos + dy * sin).mean()), float((dx * sin - dy * cos).max())

    def wants(self, topic: str, odds: float) -> random.Random | None:
        return self.home.wants(f"{self.key} {topic}", odds)

    def doorway(self, door: Opening) -> Span:
        """With its steps, and any pilasters."""
        p = self.unit.parameters
        framed = door.dressing[0] if p.gatehouse == "full" else door.width + 2 * door.frame
        half = max(SHOP_DOORWAY_M if door.kind == "shop" else framed, p.step_width) / 2 + 2 * BESIDE_DOOR_M
        return (door.centre - half) * self.stretch, (door.centre + half) * self.stretch

    def take_what_is_built(self) -> None:
        p, wall, stretch = self.unit.parameters, self.wall, self.stretch
        for opening in wall.openings:
            left, right, bottom, top = claim(opening)
            if opening.kind != "window":
                bottom, way = head_of(opening) - HOOD_POSTS_M, self.doorway(opening)
                bottom = min(bottom, opening.sill + 1.1) if opening.kind == "shop" else bottom
                self.taken.append((*way, -math.inf, head_of(opening)))
                reach = p.step_number * STEP_TREAD_M + BEFORE_DOOR_M
                self.home.approaches.append(
                    shapely.Polygon(self.corners((way[0] + BESIDE_DOOR_M, way[1] - BESIDE_DOOR_M), (0, reach)))
                )
            self.taken.append((left * stretch, right * stretch, bottom, top))
        for x, _, z in (each.hook for each in lanterns_of(self.unit) if each.wall is wall):
            beside, under = LANTERN_ROOM_M
            self.taken.append((x * stretch - beside, x * stretch + beside, z - under, z + BESIDE_DOOR_M))
        if wall is self.unit.street_wall and p.floors > 1 and (p.pent_roof == "pent" or p.upper_wall == "timber"):
            self.taken.append((0.0, self.length, p.platform_height + p.ground_storey - UNDER_PENT_M, math.inf))

    def is_free(self, patch: Patch) -> bool:
        left, right, bottom, top = patch
        if left < self.ends[0] or right > self.ends[1]:
            return False
        return not any(left < b and a < right and bottom < d and c < top for a, b, c, d in self.taken)

    def room(self, along: Span, depth: float, *, is_low: bool) -> tuple[Floats, Shape] | None:
        """The footprint, if a thing so deep has room here. It takes at most half of the space to the next wall."""
        street, far, wider = self.home.street, depth + max(depth, PASSAGE_M), min(depth, PASSAGE_M)
        spans = ((along, (0.0, depth)), (along, (0.0, far)), ((along[0] - wider, along[1] + wider), (OFF_PLOT_M, far)))
        corners = np.array([self.corners(*span) for span in spans])
        footprint, before, around = shapely.polygons(corners)
        if street.walls.intersects(around):
            return None
        is_in_the_way = is_low and (
            street.ways.intersects(footprint)
            or street.doorsteps.intersects(footprint if depth < SHALLOW_M else before)
            or any(approach.intersects(footprint) for approach in self.home.approaches)
        )
        return None if is_in_the_way else (corners[0], footprint)

    def add(self, topic: str, part: str, at: Vector, scale: Vector | float = 1.0, turn: float = 0.0) -> Prop:
        """With no questions asked."""
        foot = (*self.point(at[0], at[1]), self.level + at[2])
        return self.home.add(f"{self.key} {topic}", part, foot, self.heading + turn, scale)

    def stand(self, topic: str, part: str, edge: float, way: int, size: float, turn: float = 0.0) -> float | None:
        """On the ground, from `edge` towards the left (-1) or the right (1). Returns its far edge, if it has room."""
        (x0, y0, _), (x1, y1, height) = part_bounds(part)
        cos, sin = size * math.cos(turn), size * math.sin(turn)
        xs, ys = zip(*((x * cos - y * sin, x * sin + y * cos) for x in (x0, x1) for y in (y0, y1)), strict=True)
        left = edge if way > 0 else edge - (max(xs) - min(xs))
        along, out = (left, left + max(xs) - min(xs)), LEANING_M if part in LEANING else BACK_M + max(ys)
        ground = self.ground_at(edge)
        patch = (*along, ground, ground + size * height + BESIDE_DOOR_M)
        if not self.is_free(patch) or patch[3] > self.wall.shoulder - UNDER_TOP_M:
            return None
        found = self.room(along, out - min(ys), is_low=True)
        if (
            found is None
            or self.home.street.wet.intersects(found[1])
            or (floor := self.home.street.floor_under(*found)) is None
        ):
            return None
        self.add(topic, part, (left - min(xs), out, floor - self.level - SEAT_M), size, turn)
        self.taken.append(patch)
        return along[way > 0]

    def hang(self, topic: str, part: str, along: float, z: float, scale: Vector = (1.0, 1.0, 1.0)) -> bool:
        """On the wall, if it has room."""
        (x0, y0, z0), (x1, _, z1) = part_bounds(part)
        patch = (along + scale[0] * x0, along + scale[0] * x1, z + scale[2] * z0, z + scale[2] * z1)
        if not self.is_free(patch) or patch[3] > self.wall.shoulder - UNDER_TOP_M:
            return False
        above = patch[2] - self.ground_at(along)
        if (above < BACK_M and not part.startswith(PLANTS)) or not self.room(
            patch[:2], -scale[1] * y0, is_low=above < HEADROOM_M + 0.1
        ):
            return False
        self.add(topic, part, (along, 0.0, z), scale)
        self.taken.append(patch)
        return True


def _with_facades(home: Household) -> Household:
    """Those that are not wholly against another wall, or inside the plot."""
    walls = ((f"{u}.{w}", unit, wall) for u, unit in enumerate(home.units) for w, wall in enumerate(unit.walls))
    facades = [Facade(home, key, unit, wall) for key, unit, wall in walls if wall.length >= SHORTEST_M]
    shares = (0.1, 0.3, 0.5, 0.7, 0.9)
    probes = np.array([facade.point(share * facade.length, PASSAGE_M) for facade in facades for share in shares])
    is_open = ~shapely.intersects_xy(home.street.walls, *probes.reshape(-1, 2).T)
    for facade, is_seen in zip(facades, is_open.reshape(-1, len(shares)).any(axis=1), strict=True):
        if is_seen or any(opening.kind != "window" for opening in facade.wall.openings):
            facade.take_what_is_built()
        home.facades += [facade] * bool(is_seen)
    return home


def household_of(street: Street, house: House) -> Household:
    """It goes by the house's seed, which is its id's unless one is given, and which outlasts a new name."""
    level = street.around.levels.get(house.id, 0.0)
    return _with_facades(Household(street, str(house.variation), house, shell_of(house), level))


def household_in(street: Street, gap: Gap) -> Household:
    name = "wall {:.1f},{:.1f}".format(*(gap.start.round(1) + 0.0))
    return _with_facades(Household(street, name, None, [gap_unit(street.around, gap)], 0.0))
