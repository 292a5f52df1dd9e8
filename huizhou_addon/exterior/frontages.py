"""What each facade piece must hold, and where it has room for more."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..geometry.builder import Span
from .building import CLOSE_M, TOWER_RADIUS_M, Box, Exterior, from_side, seen_from, shared, to_side
from .pieces import Layout, Opening, Piece, layout_on, pieces_of, without
from .roofs import Level, roof_levels, roof_top

HEAD_M = 2.45  # of windows and doors, above their floor
LINTEL_M = 0.5  # the least wall above them
THRESHOLD_M = 0.3
DOOR_ROOM_M = 1.6
POST_INSET_M = 0.15  # no window goes behind the post at the end of a porch
GARAGE_PIER_M = 0.45
GARAGE_DOORS_M = (2.0, 5.0)  # the narrowest, and the widest before it is made two
GARAGE_SILL_M = 0.04
MARKED_MARGIN_M = 0.9  # the wall between and beside marked elements is taken as seen
ROOF_STEP_M = 0.25
HIGHEST_ROOF_M = 0.95  # above a floor, that still leaves room for a window
ABOVE_ROOF_M = 0.42  # from a roof's rafters to a sill


@dataclass(frozen=True)
class Frontage:
    piece: Piece
    kept: Layout
    free: tuple[Span, ...]
    porches: tuple[Span, ...]
    least_sill: float
    door: Span | None = None  # where a door has to go

    @property
    def head(self) -> float:
        return min(self.piece.z[0] + HEAD_M, self.piece.z[1] - LINTEL_M)


def _flush(piece: Piece, boxes: Sequence[Box], face: int) -> list[Span]:
    """The parts of a piece in which lies the outer (0) or inner (1) face of a box."""
    seen = [seen_from(piece.side, box.x, box.y) for box in boxes]
    return [
        (max(along[0], piece.span[0]), min(along[1], piece.span[1]))
        for along, inward in seen
        if abs(inward[face] - piece.plane) <= CLOSE_M and shared(along, piece.span) > CLOSE_M and not piece.floor
    ]


def _roofs_before(piece: Piece, levels: Sequence[Level]) -> tuple[list[Span], float]:
    """Where a lower roof hides a piece, and how high it comes elsewhere."""
    along = np.linspace(piece.span[0] + 0.01, piece.span[1] - 0.01, math.ceil(piece.length / ROOF_STEP_M) + 1).tolist()
    tops = [roof_top(levels, *from_side(piece.side, u, piece.plane - 0.02)) for u in along]
    limit = piece.z[0] + HIGHEST_ROOF_M
    hidden = [(u - ROOF_STEP_M, u + ROOF_STEP_M) for u, top in zip(along, tops, strict=True) if top > limit]
    return hidden, max((top for top in tops if top <= limit), default=0.0)


def _frontage(piece: Piece, exterior: Exterior) -> Frontage:
    marks = layout_on(piece, exterior.elements)
    cuts, roof = _roofs_before(piece, roof_levels(exterior.boxes)) if piece.floor else ([], 0.0)
    if marks:
        cuts.append((marks[0].span[0] - MARKED_MARGIN_M, marks[-1].span[1] + MARKED_MARGIN_M))
    # A marked window may reach in from the floor above or below.
    cuts += [
        mark.span
        for mark in exterior.elements
        if mark.side == piece.side
        and abs(mark.plane - piece.plane) < CLOSE_M
        and shared((mark.sill, mark.sill + mark.height), piece.z) > 0
    ]
    if exterior.tower:
        along, inward = to_side(piece.side, *exterior.tower)
        if abs(inward - piece.plane) < TOWER_RADIUS_M + 0.3:
            cuts.append((along - TOWER_RADIUS_M, along + TOWER_RADIUS_M))
    porches = _flush(piece, [box for box in exterior.boxes if box.kind == "porch"], 1)
    cuts += [(post, post) for low, high in porches for post in (low + POST_INSET_M, high - POST_INSET_M)]
    least_sill = max(roof + ABOVE_ROOF_M, piece.z[0] + 0.55)
    return Frontage(piece, marks, tuple(without([piece.span], cuts)), tuple(porches), least_sill)


def _is_open(piece: Piece, span: Span, boxes: Sequence[Box]) -> bool:
    seen = (seen_from(piece.side, box.x, box.y) for box in boxes)
    return not any(shared(along, span) > CLOSE_M and inward[0] < piece.plane - CLOSE_M for along, inward in seen)


def _free_within(frontage: Frontage, spans: Sequence[Span]) -> Iterator[Span]:
    return ((max(a[0], b[0]), min(a[1], b[1])) for a in frontage.free for b in spans if shared(a, b) > 0)


def _add_garage_door(frontages: list[Frontage], garage: Box, boxes: Sequence[Box]) -> None:
    """On the front if a car can get there, and otherwise on the widest free wall."""
    choices = []
    for number, frontage in enumerate(frontages):
        piece, faces = frontage.piece, _flush(frontage.piece, [garage], 0)
        if any(o.style == "garage_door" and shared(o.span, face) > 0 for o in frontage.kept for face in faces):
            return
        for low, high in _free_within(frontage, faces):
            if high - low >= GARAGE_DOORS_M[0] + 2 * GARAGE_PIER_M - 0.2:
                rank = _is_open(piece, (low, high), boxes), piece.side == "front", high - low
                choices.append((rank, number, (low, high)))
    if choices:
        _, number, (low, high) = max(choices)
        frontage, room = frontages[number], high - low - GARAGE_PIER_M
        count = math.ceil(room / (GARAGE_DOORS_M[1] + 2 * GARAGE_PIER_M))
        width, height = min(room / count - GARAGE_PIER_M, GARAGE_DOORS_M[1]), frontage.head - GARAGE_SILL_M
        doors = [
            Opening(
                (low + high) / 2 + room / count * (k - (count - 1) / 2), width, GARAGE_SILL_M, height, "garage_door"
            )
            for k in range(count)
        ]
        kept, free = tuple(sorted((*frontage.kept, *doors))), tuple(without(frontage.free, [(low, high)]))
        frontages[number] = replace(frontage, kept=kept, free=free)


def _add_doors(frontages: list[Frontage], garages: Sequence[Box]) -> None:
    """One from each porch, and one at the front or as near to it as there is room."""
    rooms = {
        number: [span for span in without(f.free, _flush(f.piece, garages, 0)) if span[1] - span[0] >= DOOR_ROOM_M]
        for number, f in enumerate(frontages)
        if not f.piece.floor
    }
    entered = {f.piece.side for f in frontages for opening in f.kept if opening.style == "door"}
    for side in ("front", "back"):
        sheltered = [
            (shared(room, porch), number, (max(room[0], porch[0]), min(room[1], porch[1])))
            for number, spans in rooms.items()
            for room in spans
            for porch in frontages[number].porches
            if frontages[number].piece.side == side and shared(room, porch) >= DOOR_ROOM_M
        ]
        if sheltered and side not in entered:
            _, number, span = max(sheltered)
            frontages[number] = replace(frontages[number], door=span)
            entered.add(side)
    choices = [
        (frontages[number].piece.side == "front", span[1] - span[0], number, span)
        for number, spans in rooms.items()
        for span in spans
    ]
    if choices and "front" not in entered:
        is_front, _, number, span = max(choices)
        if is_front or not entered:
            frontages[number] = replace(frontages[number], door=span)


def frontages_of(exterior: Exterior) -> list[Frontage]:
    """Its elements are the marks that must be kept."""
    frontages = [_frontage(piece, exterior) for piece in pieces_of(exterior)]
    garages = [box for box in exterior.boxes if box.kind == "garage"]
    for garage in garages:
        _add_garage_door(frontages, garage, exterior.boxes)
    _add_doors(frontages, garages)
    return frontages
