"""A house as it is set out, while its edits are fitted to it: what stands where, and which edits cannot be met."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from ...geometry.builder import Span
from ...site.element_edits import DELETED, Edit, Edits, is_added
from ...site.rings import Point
from ..outlines.faces import Face, on_plot
from ..scheme import Unit, rectangle
from .room import Body, Surrounds, bodies_of, surrounds_of
from .sides import Side

GONE = "the house has no such element now"
PROUD_M = 0.08  # an element's bounds stand out of its wall, so that it is picked before that


class Prism(NamedTuple):
    """In the house's frame."""

    plan: list[Point]
    z: Span


@dataclass(frozen=True)
class Fitted:
    """An element as it is built."""

    values: Edit
    bounds: list[Prism]
    face: Face | None = None


def prism_on(face: Face, x: Span, z: Span, y: Span | None = None) -> Prism:
    """Given in the wall's frame. By default it goes through the wall."""
    plan = rectangle(x, y or (-PROUD_M, face.unit.parameters.wall_thickness + PROUD_M))
    return Prism(on_plot(face.unit, [face.wall.point(*at) for at in plan]), z)


@dataclass
class Fitting:
    edits: Edits
    units: list[Unit]
    sides: dict[str, Side]
    elements: dict[str, Fitted] = field(default_factory=dict)
    deleted: set[str] = field(default_factory=set)  # which the house would have but for their edits
    causes: dict[str, str] = field(default_factory=dict)  # why an edit is not met in full, or at all
    _surrounds: dict[Face, Surrounds] = field(default_factory=dict)

    @cached_property
    def _bodies(self) -> list[Body]:
        return [body for unit in self.units for body in bodies_of(unit)]

    def surrounds(self, face: Face) -> Surrounds:
        if face not in self._surrounds:
            self._surrounds[face] = surrounds_of(face, self._bodies)
        return self._surrounds[face]

    def drops(self, key: str) -> bool:
        """Whether this element is deleted, which is then noted."""
        if is_deleted := DELETED in self.edits.get(key, {}):
            self.deleted.add(key)
        return is_deleted

    def standing_alone(self, stem: str, *place: str) -> Iterator[str]:
        """The keys of what the user added, and of what they gave all of a `place`: these need no element of ours."""
        for key, edit in self.edits.items():
            is_placed = is_added(key) or (bool(place) and all(name in edit for name in place))
            if key.startswith(stem) and key.removeprefix(stem).lstrip("+").isdecimal():
                yield from [key] if is_placed and DELETED not in edit else []

    def note(self, key: str, cause: str) -> None:
        if cause:
            self.causes[key] = cause

    def cause(self, key: str) -> str:
        """Empty for an edit that is met."""
        return self.causes.get(key, "" if key in self.elements or key in self.deleted else GONE)
