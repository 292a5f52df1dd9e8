"""BLOCK → PATCH, BLOCK: cut a block, wall to wall, until each piece meets the ratio of a topology."""

import math
import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ..site.model import Road
from ..ties import settled
from .allotments import MOST_STRETCH, Rows, greatest_width, least_width, rows_on
from .building_land import blunt, plain
from .lots import Lot, lot_on
from .pieces import Edge, Piece
from .productions import LANE, QUAY, Productions
from .topologies import YARD, Topology, topologies

LEAST_FRONTAGE_M = 3.6
GOOD_FRONTAGE_M = 5.0  # a wall this long on a better lane takes the door from a longer one
LEAST_PATCH_M2 = 24.0
LEAST_BREADTH_M = 4.2  # on average
LONGEST_BOX = 1.7  # of a topology's greatest length
WORTH_KEEPING = 0.02  # of a patch: for less land than this, it is cut into regular ones
MOST_CORNERS = 9
FACING_AWAY = -math.cos(math.radians(25))  # of the lane behind a patch
LANE_RANKS = {QUAY: 2, None: 1}
FRONT_YARD_ODDS, QUAY_YARD_ODDS = 0.45, 0.75  # that a single yard lies before its house
TWO_ROWS = 2.6  # of the shallowest house: deeper land between two lanes is parted
COURT_EAGERNESS = 2.0  # times their number ratios, since most pieces have no lane behind
MOST_CUTS = 200  # one within another
WIDEST_SEARCH = 12  # edges and corners of one piece that a cut may start from
BEND = math.radians(40)  # at a gentler corner a cut halves the angle; at a sharper one it follows a wall
SPREAD = 0.16  # of a patch's length, by which a cut strays from the even division

# What counts against a cut, in square metres of lost land.
LOST_PIECE_M2 = 25.0
CUT_M2_PER_M = 1.6
UNREACHED, MISSHAPEN, NARROW_M2_PER_M = 0.6, 0.45, 9.0
SHORT_WALL_M, SHORT_WALL_M2 = 2.2, 7.0
CORNER_M2, SKEW_M2 = 3.0, 45.0
LUCK_M2 = 7.0


@dataclass(frozen=True)
class Standard:
    """How far a patch may stray from its topology's length, and how much of its box it must fill."""

    shortest: float
    longest: float
    fullness: float


STRICT, LENIENT = Standard(0.8, 1.1, 0.74), Standard(0.0, 1.55, 0.5)


@dataclass(frozen=True)
class Parcel:
    topology: Topology
    lot: Lot
    rows: Rows
    road: Road


def _rank(edge: Edge) -> tuple[bool, int, float, float]:
    """Quays have first claim on a door, then the widest streets."""
    kind, width = (edge.lane.extra.get(LANE), edge.lane.width) if edge.lane else (None, 0.0)
    return edge.length >= GOOD_FRONTAGE_M, LANE_RANKS.get(kind, 0), 0.0 if kind else width, settled(edge.length)


def _fronts(piece: Piece) -> list[Edge]:
    return [edge for edge in piece.edges if edge.lane and edge.length >= LEAST_FRONTAGE_M]


def _behind(front: Edge, fronts: Sequence[Edge]) -> Edge | None:
    return max((e for e in fronts if e.dx * front.dx + e.dy * front.dy < FACING_AWAY), key=_rank, default=None)


class Divider:
    def __init__(self, rules: Productions, chance: random.Random, shop_roads: Sequence[Road]) -> None:
        self._rules, self._chance, self._shop_roads = rules, chance, shop_roads
        self._kinds = [kind for kind in topologies().values() if rules.numbers[kind.number]]
        odds = [rules.numbers[kind.number] for kind in self._kinds]
        lengths = [rules.lengths[kind.number] for kind in self._kinds]
        self._length = sum(n * sum(span) / 2 for n, span in zip(odds, lengths, strict=True)) / sum(odds)
        self._shortest = min(low for low, _ in lengths)
        self._shallowest = min(least_width(rules, kind) for kind in self._kinds)
        self._deepest = max(greatest_width(rules, kind) / kind.houses for kind in self._kinds)
        self._singles, self._courts = ([kind for kind in self._kinds if kind.houses == count] for count in (1, 2))
        self._court_share = sum(rules.numbers[kind.number] for kind in self._courts) / sum(odds)

    def _is_lost(self, piece: Piece, fronts: Sequence[Edge]) -> bool:
        if not fronts or piece.area < LEAST_PATCH_M2:
            return True
        if not self._singles and not any(_behind(front, fronts) for front in fronts):
            return True
        return (
            all(
                width < self._shallowest or piece.area < LEAST_BREADTH_M * max(length, width)
                for length, width in map(piece.extents, sorted(fronts, key=_rank)[-2:])
            )
            and piece.area < self._deepest * self._length
        )

    def _cost(self, piece: Piece) -> float:
        fronts = _fronts(piece)
        if self._is_lost(piece, fronts):
            return LOST_PIECE_M2 + piece.area
        front = max(fronts, key=_rank)
        (length, width), usual = piece.extents(front), self._length * self._rules.house[1]
        unreached = piece.area - sum(edge.length for edge in fronts) * min(self._deepest, 1.3 * self._rules.house[1])
        return (
            UNREACHED * max(unreached, 0.0)
            + MISSHAPEN * min(piece.area, usual) * (1 - piece.area / (length * width))
            + NARROW_M2_PER_M * max(self._shortest + 0.5 - piece.area / max(length, width), 0.0)
            + SHORT_WALL_M2 * sum(edge.length < SHORT_WALL_M for edge in piece.edges)
            + CORNER_M2 * len(piece.edges)
            + SKEW_M2 * sum(max(turn - math.pi / 2, 0.0) ** 2 for turn in piece.turns())
        )

    def _starts(self, piece: Piece) -> Iterator[tuple[int, float, float, float]]:
        """Each cut worth weighing: its edge, how far along that, and its direction."""
        edges, chance = piece.edges, self._chance
        for k in sorted(range(len(edges)), key=lambda k: -settled(edges[k].length))[:WIDEST_SEARCH]:
            e, count = edges[k], max(2, round(edges[k].length / self._length))
            places = {
                e.length * (step + chance.uniform(-SPREAD, SPREAD)) / count for step in {count // 2, -(-count // 2)}
            }
            # Straight back from a lane, a row's depth.
            places |= {self._deepest - 0.5} if edges[k - 1].lane and e.length > self._deepest else set()
            yield from ((k, at, -e.dy, e.dx) for at in sorted(places) if e.length > LEAST_FRONTAGE_M)
        bends = [(k, turn) for k, turn in enumerate(piece.turns()) if turn < BEND]
        for k, turn in bends if len(bends) <= WIDEST_SEARCH else chance.sample(bends, WIDEST_SEARCH):
            e, before = edges[k], edges[k - 1]
            if turn > -BEND:
                size = math.hypot(e.dx + before.dx, e.dy + before.dy)
                yield k, 0.0, -(e.dy + before.dy) / size, (e.dx + before.dx) / size
            else:
                yield from ((k, 0.0, before.dx, before.dy), (k, 0.0, -e.dx, -e.dy))

    def _best_cut(self, piece: Piece) -> tuple[Piece, ...]:
        best: tuple[Piece, ...] = ()
        least = math.inf
        for start in self._starts(piece):
            cut, luck = piece.cut(*start), self._chance.uniform(0, LUCK_M2)
            if cut is not None and min(cut[0].area, cut[1].area) > 1 and (cost := CUT_M2_PER_M * cut[2] + luck) < least:
                cost = settled(cost + self._cost(cut[0]) + self._cost(cut[1]))
                best, least = (cut[:2], cost) if cost < least else (best, least)
        return best

    def _parcel_facing(self, piece: Piece, front: Edge, standard: Standard, kinds: list[Topology]) -> Parcel | None:
        """The topologies take turns by their number ratios, and the first that fits is taken."""
        rules, chance, road = self._rules, self._chance, front.lane
        (length, width), rear = piece.extents(front), _behind(front, _fronts(piece))
        if road is None or piece.area < standard.fullness * length * width or length < LEAST_BREADTH_M:
            return None
        if rear is not None and width > TWO_ROWS * rules.house[0] and standard is STRICT and kinds is self._singles:
            return None
        is_for_shops = standard is STRICT and road in self._shop_roads
        odds = 0.0 if is_for_shops else QUAY_YARD_ODDS if road.extra.get(LANE) == QUAY else FRONT_YARD_ODDS
        lot = None
        for kind in sorted(kinds, key=lambda kind: chance.expovariate(rules.numbers[kind.number])):
            low, high = rules.lengths[kind.number]
            if (
                kind.houses > 1 and rear is None
            ) or not standard.shortest * low <= piece.area / width <= standard.longest * high:
                continue
            if (
                not least_width(rules, kind) <= width <= MOST_STRETCH * greatest_width(rules, kind)
                or length > LONGEST_BOX * high
            ):
                continue
            lot = lot or lot_on(piece.starting_at(piece.edges.index(front)), rear)
            rows = rows_on(rules, kind, lot, chance, odds)
            if rows and lot.faces_its_lane and not (is_for_shops and rows[0][0] == YARD):
                return Parcel(kind, lot, rows, road)
        return None

    def _parcel(self, piece: Piece, standard: Standard, kinds: list[Topology]) -> Parcel | None:
        if piece.area > 2 * self._deepest * standard.longest * max(high for _, high in self._rules.lengths.values()):
            return None
        piece = plain(blunt(piece))
        fronts = sorted(_fronts(piece), key=_rank, reverse=True) if len(piece.edges) <= MOST_CORNERS else []
        tried = fronts[: 1 if standard is STRICT else None]
        return next(filter(None, (self._parcel_facing(piece, front, standard, kinds) for front in tried)), None)

    def _court(self, piece: Piece) -> tuple[Parcel, Piece] | None:
        """A patch that runs right through from one lane to the next, off an end of the piece. Also what is left."""
        fronts, rules, chance = _fronts(piece), self._rules, self._chance
        kind = chance.choices(self._courts, [rules.numbers[kind.number] for kind in self._courts])[0]
        length = chance.uniform(*rules.lengths[kind.number])
        for front in sorted(fronts, key=_rank, reverse=True)[:WIDEST_SEARCH]:
            for at in (length, front.length - length) if front.length > length and _behind(front, fronts) else ():
                if cut := piece.cut(piece.edges.index(front), at, -front.dy, front.dx):
                    own, rest = cut[1::-1] if at == length else cut[:2]
                    loses_land = bool(self._singles) and self._is_lost(rest, _fronts(rest))
                    if not loses_land and (parcel := self._parcel(own, STRICT, [kind])):
                        return parcel, rest
        return None

    def irregular(self, piece: Piece) -> Parcel | None:
        """One patch on the whole piece, though it is larger or less regular than usual."""
        return self._parcel(piece, LENIENT, self._kinds)

    def parcels(self, piece: Piece, depth: int = 0) -> list[Parcel]:
        """Regular ones, except where cutting them would lose land."""
        if depth > MOST_CUTS or self._is_lost(piece, _fronts(piece)):
            return []
        wants_court = self._chance.random() < COURT_EAGERNESS * self._court_share
        if whole := self._parcel(piece, STRICT, self._courts) if wants_court else None:
            return [whole]
        if court := self._court(piece) if wants_court else None:
            return [court[0], *self.parcels(court[1], depth + 1)]
        if whole := self._parcel(piece, STRICT, self._singles):
            return [whole]
        found = [parcel for part in self._best_cut(piece) for parcel in self.parcels(part, depth + 1)]
        least = sum(parcel.lot.area for parcel in found) / (1 - WORTH_KEEPING)
        whole = self.irregular(piece) if piece.area > least else None
        return [whole] if whole and whole.lot.area > least else found
