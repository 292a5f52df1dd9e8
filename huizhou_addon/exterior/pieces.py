"""Facade pieces: each straight stretch of outside wall, one floor high. Also what is symmetric, and what is aligned."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import permutations
from typing import NamedTuple

from ..geometry.builder import Span
from .building import CLOSE_M, SIDES, Box, Element, Exterior, floors_in, seen_from, shared

IN_LINE_M = 0.12  # centres and sizes this near count as the same
LEAST_OVERLAP_M = 1.5  # of two pieces that could be aligned


class Opening(NamedTuple):
    """An element in its side's frame."""

    along: float
    width: float
    sill: float
    height: float
    style: str

    @property
    def span(self) -> Span:
        return self.along - self.width / 2, self.along + self.width / 2


Layout = tuple[Opening, ...]  # from left to right


class Piece(NamedTuple):
    side: str
    floor: int
    plane: float
    span: Span
    z: Span

    @property
    def length(self) -> float:
        return self.span[1] - self.span[0]

    @property
    def area(self) -> float:
        return self.length * (self.z[1] - self.z[0])

    def holds(self, element: Element) -> bool:
        return (
            element.side == self.side
            and abs(element.plane - self.plane) < CLOSE_M
            and self.span[0] <= element.along < self.span[1]
            and self.z[0] <= element.sill + element.height / 2 < self.z[1]
        )


def without(spans: Iterable[Span], cuts: Iterable[Span]) -> list[Span]:
    left = list(spans)
    for low, high in cuts:
        parts = [part for a, b in left for part in ((a, min(b, low)), (max(a, high), b))]
        left = [(a, b) for a, b in parts if b - a > CLOSE_M]
    return left


def merged(spans: Iterable[Span]) -> list[Span]:
    runs: list[Span] = []
    for low, high in sorted(spans):
        if runs and low <= runs[-1][1] + CLOSE_M:
            runs[-1] = runs[-1][0], max(high, runs[-1][1])
        else:
            runs.append((low, high))
    return runs


def outer_faces(boxes: Sequence[Box], side: str) -> Iterator[tuple[float, Span]]:
    """The plane and span of each stretch of the boxes' common outline that faces one way."""
    seen = [seen_from(side, box.x, box.y) for box in boxes]
    for plane, _ in merged((inward[0], inward[0]) for _, inward in seen):
        flush = merged(along for along, inward in seen if abs(inward[0] - plane) <= CLOSE_M)
        hiding = [along for along, inward in seen if inward[0] < plane - CLOSE_M < inward[1]]
        yield from ((plane, span) for span in without(flush, hiding))


def pieces_of(exterior: Exterior) -> list[Piece]:
    """From the ground floor up."""
    pieces, storey = [], exterior.storey
    for floor in range(floors_in(exterior.height)):
        boxes = [box for box in exterior.rooms if exterior.floors_of(box) > floor]
        for side in SIDES:
            seen = [(*seen_from(side, box.x, box.y), box.height) for box in boxes]
            for plane, span in outer_faces(boxes, side):
                flush = [(along, top) for along, inward, top in seen if abs(inward[0] - plane) <= CLOSE_M]
                tops = [top for along, top in flush if shared(along, span) > 0]
                pieces.append(Piece(side, floor, plane, span, (floor * storey, min((floor + 1) * storey, *tops))))
    return pieces


def layout_on(piece: Piece, elements: Iterable[Element]) -> Layout:
    return tuple(sorted(Opening(e.along, e.width, e.sill, e.height, e.style) for e in elements if piece.holds(e)))


def glazed_area(layout: Layout) -> float:
    return sum(opening.width * opening.height for opening in layout)


def is_symmetric(piece: Piece, layout: Layout) -> bool:
    return all(
        max(abs(a.along + b.along - sum(piece.span)) / 2, abs(a.width - b.width), abs(a.height - b.height)) <= IN_LINE_M
        for a, b in zip(layout, reversed(layout), strict=True)
    )


def stacked_pairs(pieces: Sequence[Piece]) -> list[tuple[int, int]]:
    """The numbers of each piece and of one above it."""
    return [
        (i, j)
        for (i, lower), (j, upper) in permutations(enumerate(pieces), 2)
        if (upper.side, upper.floor) == (lower.side, lower.floor + 1)
        and shared(lower.span, upper.span) >= LEAST_OVERLAP_M
    ]


def centres_within(layout: Layout, other: Piece) -> list[float]:
    return [opening.along for opening in layout if other.span[0] < opening.along < other.span[1]]


def are_aligned(lower: Sequence[float], upper: Sequence[float]) -> bool:
    """Each centre of the sparser row has one of the other row in line with it."""
    few, many = (lower, upper) if len(lower) <= len(upper) else (upper, lower)
    return bool(few) and all(any(abs(a - b) <= IN_LINE_M for b in many) for a in few)


def facade_measures(pieces: Sequence[Piece], layouts: Sequence[Layout]) -> tuple[float, float, float]:
    """The window-to-wall ratio, symmetry and alignment of one side's pieces."""
    area, both = sum(piece.area for piece in pieces), list(zip(pieces, layouts, strict=True))
    aligned = [
        are_aligned(centres_within(layouts[i], pieces[j]), centres_within(layouts[j], pieces[i]))
        for i, j in stacked_pairs(pieces)
    ]
    return (
        sum(map(glazed_area, layouts)) / area,
        sum(piece.area for piece, layout in both if is_symmetric(piece, layout)) / area,
        sum(aligned) / max(len(aligned), 1),
    )
