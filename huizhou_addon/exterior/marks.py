"""What the user has seen of a building: some boxes, and windows and doors marked on them."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations
from typing import NamedTuple

from ..errors import InputError
from ..geometry.builder import Span
from ..site.model import naming
from .building import CLOSE_M, Box, Element, from_side, shared
from .pieces import outer_faces

SNAP_M = 0.1


class Mark(NamedTuple):
    """A rectangle on the elevation of one side."""

    name: str
    style: str
    side: str
    span: Span
    z: Span


def snapped(boxes: Sequence[Box]) -> tuple[Box, ...]:
    """An edge or a height that is all but in line with an earlier box's is put in line."""
    xs, ys, heights = list[float](), list[float](), list[float]()

    def snap(value: float, lines: list[float]) -> float:
        lines.append(next((line for line in lines if abs(line - value) < SNAP_M), value))
        return lines[-1]

    return tuple(
        replace(
            box,
            x=(snap(box.x[0], xs), snap(box.x[1], xs)),
            y=(snap(box.y[0], ys), snap(box.y[1], ys)),
            height=snap(box.height, heights),
        )
        for box in boxes
    )


def _element(mark: Mark, boxes: Sequence[Box]) -> Element:
    """Projected, like the photograph, onto the first wall in its way."""
    middle, (foot, head) = sum(mark.span) / 2, mark.z
    walls = [
        list(outer_faces([b for b in boxes if b.kind != "porch" and b.height >= z], mark.side)) for z in (foot, head)
    ]
    planes = [
        min((plane for plane, span in faces if shared(span, mark.span) > CLOSE_M), default=None) for faces in walls
    ]
    width = mark.span[1] - mark.span[0]
    for plane, span in walls[1]:
        if planes == [plane, plane] and shared(span, mark.span) > width - CLOSE_M:
            sill = max(foot, 0.0)
            return Element(mark.style, mark.side, *from_side(mark.side, middle, plane), sill, width, head - sill)
    raise InputError("it does not lie wholly on one wall; move it or delete it")


def check_apart(marks: Sequence[Mark]) -> None:
    for a, b in combinations(marks, 2):
        if a.side == b.side and min(shared(a.span, b.span), shared(a.z, b.z)) > CLOSE_M:
            raise InputError(f"{a.name!r} and {b.name!r} overlap; move one of them")


def elements_of(marks: Sequence[Mark], boxes: Sequence[Box]) -> tuple[Element, ...]:
    check_apart(marks)
    elements = []
    for mark in marks:
        with naming(repr(mark.name)):
            elements.append(_element(mark, boxes))
    return tuple(elements)
