"""What a town was last filled for: its plan then, and a stamp of each house. Against it we tell what the user changed.

It is the member `filled_for` of the site's `town`, so it goes wherever the site does.
"""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any

import numpy as np
import shapely
from shapely.errors import ShapelyError

from ..arrays import Floats
from ..errors import InputError
from ..geometry.overlays import Shape, union
from ..site.frame import Frame
from ..site.model import House, Key, Road, Site
from ..site.plan import Ground
from ..site.rings import Point, as_ring, check_points
from ..ties import settled
from .land import town_limits
from .productions import LANE, as_town, town_record
from .stamps import HELD, SAME_M, Stamp, stamp_of

FILLED_FOR = "filled_for"
NOWHERE = shapely.Polygon()
AREAS = ("limits", "water", "unbuilt", "open_ground")
FILL_PINS = {"door_side", "door_edge", "frontage"}  # what every fill pins
CARRIED_SHARE = 0.8  # of the roads and houses: if so many went the same way, it was the town that moved


@dataclass(frozen=True)
class Ledger:
    roads: tuple[Road, ...] = ()  # with no names
    limits: Shape = NOWHERE
    water: Shape = NOWHERE
    unbuilt: Shape = NOWHERE  # fields, forests, gardens, archways' passages, and the open ground
    open_ground: Shape = NOWHERE  # that the user painted
    vacant: tuple[Point, ...] = ()  # in plots that the fill left as gardens, or whose houses the user deleted
    stamps: Mapping[str, Stamp] = field(default_factory=dict)
    unmended: tuple[str, ...] = ()  # houses that were left breaking a rule

    def holds(self, house: House) -> bool:
        """Whether the house is the user's, and so survives every fill."""
        stamp = self.stamps.get(str(house.id))
        if stamp is None or house.locked or not house.filled:
            return True
        return not (stamp.checksum == (own := stamp_of(house)).checksum and stamp.stands_as(own))

    def has_moved(self, house: House) -> bool:
        """Or is new, or has another shape."""
        stamp = self.stamps.get(str(house.id))
        return stamp is None or not stamp.stands_as(stamp_of(house))

    def for_plan(self, site: Site) -> "Ledger":
        ground = Ground(replace(site, roads=()))
        uses = [shapely.Polygon(area.outline, area.holes) for area in site.land_uses]
        unbuilt = union([*uses, *ground.archway_passages, self.open_ground])
        return replace(self, roads=site.roads, limits=town_limits(site, ground), water=ground.water, unbuilt=unbuilt)

    def for_houses(self, houses: Iterable[House], held: Collection[Key]) -> "Ledger":
        """A held house that has not moved keeps its stamp, so that taking its edit back releases it."""

        def stamp(house: House) -> Stamp:
            if house.id not in held:
                return stamp_of(house)
            return stamp_of(house)._replace(checksum=HELD) if self.has_moved(house) else self.stamps[str(house.id)]

        return replace(self, stamps={str(house.id): stamp(house) for house in houses})

    def mapped(self, move: Callable[[Floats], Floats]) -> "Ledger":
        def moved(points: Any) -> Any:
            return as_ring(move(np.reshape(points, (-1, 2))))

        places = move(np.reshape([stamp[:4] for stamp in self.stamps.values()], (-1, 2))).reshape(-1, 4).tolist()
        pairs = zip(self.stamps.items(), places, strict=True)
        return replace(
            self,
            roads=tuple(replace(road, points=moved(road.points)) for road in self.roads),
            vacant=moved(self.vacant),
            stamps={key: Stamp(a, b, c, d, stamp.girth, stamp.checksum) for (key, stamp), (a, b, c, d) in pairs},
            **{name: shapely.transform(getattr(self, name), move) for name in AREAS},
        )


def unmatched(roads: Iterable[Road], others: Iterable[Road]) -> list[Road]:
    """Those that lie as none of the others does."""
    by_start: dict[tuple[int, int], list[Road]] = {}
    for other in others:
        by_start.setdefault((len(other.points), round(other.points[0][0])), []).append(other)

    def lies_as(a: Road, b: Road) -> bool:
        pairs = zip(a.points, b.points, strict=True)
        return abs(a.width - b.width) <= SAME_M and all(abs(p[0] - q[0]) + abs(p[1] - q[1]) <= SAME_M for p, q in pairs)

    def is_matched(road: Road) -> bool:
        keys = {(len(road.points), round(road.points[0][0] + slack)) for slack in (-SAME_M, SAME_M)}
        return any(lies_as(road, other) for key in keys for other in by_start.get(key, ()))

    return [road for road in roads if not is_matched(road)]


def _text(numbers: Any) -> str:
    return " ".join(map(str, (settled(np.ravel(numbers).astype(float)).round(3) + 0.0).tolist()))


@lru_cache(maxsize=8192)
def _stamp_text(stamp: Stamp) -> str:
    return f"{_text(stamp[:-1])} {stamp.checksum}"


def _shape_text(shape: Shape) -> str:
    return str(shapely.to_wkt(shapely.transform(shape, lambda xy: settled(xy).round(3) + 0.0), rounding_precision=3))


def with_ledger(site: Site, ledger: Ledger) -> Site:
    record = {
        "frame": [*site.frame.origin, *site.frame.metres_per_unit],
        "roads": [f"{'lane' if LANE in r.extra else 'road'} {r.width:g} {_text(r.points)}" for r in ledger.roads],
        **{name: _shape_text(getattr(ledger, name)) for name in AREAS if not getattr(ledger, name).is_empty},
        "vacant": _text(ledger.vacant),
        "houses": {key: _stamp_text(stamp) for key, stamp in ledger.stamps.items()},
        "unmended": list(ledger.unmended),
    }
    return as_town(site, **{FILLED_FOR: record})


def _points(numbers: list[str]) -> tuple[Point, ...]:
    points = tuple(zip(map(float, numbers[::2]), map(float, numbers[1::2]), strict=True))
    check_points(points)
    return points


@lru_cache(maxsize=8192)
def _road_in(text: str) -> Road:
    kind, width, *numbers = text.split()
    return Road("", _points(numbers), float(width), {LANE: True} if kind == "lane" else {})


@lru_cache(maxsize=8192)
def _stamp_in(text: str) -> Stamp:
    *numbers, girth, checksum = text.split()
    middle, first = _points(numbers)
    return Stamp(*middle, *first, float(girth), checksum)


def _shape_in(text: str) -> Shape:
    shape = shapely.from_wkt(text + "")
    check_points(as_ring(shapely.get_coordinates(shape)))
    return shape if shape.is_valid else shape.buffer(0)


def _ledger_in(record: Any, frame: Frame) -> Ledger:
    x, y, east, north = map(float, record["frame"])
    check_points(((x, y), (1 / east, 1 / north)))
    ledger = Ledger(
        roads=tuple(map(_road_in, record["roads"])),
        vacant=_points(record["vacant"].split()),
        stamps={key: _stamp_in(text) for key, text in record["houses"].items()},
        unmended=tuple(map(str, record["unmended"])),
        **{name: _shape_in(record[name]) for name in AREAS if name in record},
    )
    if (own := Frame((x, y), (east, north), frame.is_local)) == frame:
        return ledger
    return ledger.mapped(lambda points: np.reshape([frame.to_local(*own.to_file(*p)) for p in points], (-1, 2)))


def _carried(ledger: Ledger, site: Site) -> Ledger:
    """Moving or turning a whole town edits nothing in it."""
    pairs = [(ledger.stamps[str(h.id)][:2], stamp_of(h)[:2]) for h in site.houses if str(h.id) in ledger.stamps]
    if len(pairs) < 2 or not all(ledger.has_moved(house) for house in site.houses):
        return ledger
    then, now = np.array(pairs).transpose(1, 0, 2)
    fitting = np.ones(len(pairs), bool)
    for _ in range(3):  # each time without the houses that fit worst, which the user may have moved as well
        start, end = then[fitting].mean(axis=0), now[fitting].mean(axis=0)
        (xx, xy), (yx, yy) = (then[fitting] - start).T @ (now[fitting] - end)
        turn = np.array([(xx + yy, xy - yx), (yx - xy, xx + yy)]) / (np.hypot(xx + yy, xy - yx) or 1.0)
        misfits = np.linalg.norm((then - start) @ turn + end - now, axis=1)
        fitting = misfits <= max(np.quantile(misfits, CARRIED_SHARE), SAME_M)
    carried = ledger.mapped(lambda points: (points - start) @ turn + end)
    return carried if len(unmatched(site.roads, carried.roads)) < len(unmatched(site.roads, ledger.roads)) else ledger


def has_ledger(site: Site) -> bool:
    return FILLED_FOR in town_record(site)


def _looks_edited(house: House) -> bool:
    return bool(house.edits or (house.template != "hall" and set(house.pinned) - FILL_PINS))


def ledger_of(site: Site) -> Ledger:
    """A town of an earlier release has none. It is taken as it stands, and its houses are judged by their pins."""
    if not has_ledger(site):
        held = {house.id for house in site.houses if not house.filled or _looks_edited(house)}
        return Ledger().for_plan(site).for_houses(site.houses, held)
    try:
        ledger = _ledger_in(town_record(site)[FILLED_FOR], site.frame)
    except (ValueError, TypeError, KeyError, AttributeError, ArithmeticError, ShapelyError, InputError):
        raise InputError(f"the town's {FILLED_FOR} is damaged; delete that member from the file") from None
    return _carried(ledger, site)


def open_ground_of(site: Site) -> Shape:
    record = town_record(site).get(FILLED_FOR)
    return ledger_of(site).open_ground if isinstance(record, dict) and "open_ground" in record else NOWHERE
