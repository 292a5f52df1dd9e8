"""The parametric building: a union of boxes, and the windows and doors on its walls. Its front faces -Y."""

import math
from bisect import bisect_right
from dataclasses import dataclass, replace
from functools import cached_property

import shapely

from ..errors import InputError
from ..geometry.builder import Span
from ..site.model import MAX_SIDE_M
from ..site.rings import Point

SIDES = ("front", "right", "back", "left")
KINDS = ("house", "garage", "porch")
ROOFS = ("flat", "gable", "hip", "shed")  # a tower has the fifth, the cone
RIDGES = ("auto", "x", "y")
WINDOWS = ("sash", "sliding", "casement", "bay", "fixed")
STYLES = (*WINDOWS, "door", "garage_door")
FINISHES = ("plain", "huizhou")
MAX_FLOORS = 3
FLOOR_LIMITS_M = (5.1, 8.0)  # the eave heights from which a building has two floors, and three
HEIGHTS_M = (2.0, 15.0)
PITCHES = (10.0, 55.0)
MIN_BOX_M = 0.5
ELEMENT_SIZES_M = (0.3, 12.0)
TOWER_RADIUS_M = 1.7  # to the middle of each of its eight walls
CLOSE_M = 1e-3  # nearer than this is the same place
_AXES = {"front": (1, 0), "right": (0, 1), "back": (-1, 0), "left": (0, -1)}


def angle_of(side: str) -> float:
    return SIDES.index(side) * math.pi / 2


def to_side(side: str, x: float, y: float) -> Point:
    """A side's frame runs left to right as seen from outside, and then inward."""
    cos, sin = _AXES[side]
    return x * cos + y * sin, y * cos - x * sin


def from_side(side: str, along: float, inward: float) -> Point:
    cos, sin = _AXES[side]
    return along * cos - inward * sin, along * sin + inward * cos


def seen_from(side: str, x: Span, y: Span) -> tuple[Span, Span]:
    """A rectangle in a side's frame."""
    (u0, v0), (u1, v1) = to_side(side, x[0], y[0]), to_side(side, x[1], y[1])
    return (min(u0, u1), max(u0, u1)), (min(v0, v1), max(v0, v1))


def shared(a: Span, b: Span) -> float:
    """The length that two spans have in common. A gap between them counts as negative."""
    return min(a[1], b[1]) - max(a[0], b[0])


def floors_in(height: float) -> int:
    return 1 + bisect_right(FLOOR_LIMITS_M, height)


def check_choice(name: str, value: object, choices: tuple[str, ...]) -> None:
    if value not in choices:
        raise InputError(f"{name} is {value!r}; it must be one of {', '.join(choices)}")


def _check_length(name: str, value: float, least: float, most: float) -> None:
    if not least - CLOSE_M <= value <= most + CLOSE_M:
        raise InputError(f"{name} is {value:.4g} m; it must be {least:g} to {most:g} m")


@dataclass(frozen=True)
class Box:
    x: Span
    y: Span
    height: float  # of its eaves
    kind: str = "house"
    roof: str | None = None  # until one is chosen
    pitch: float = 27.0  # degrees
    ridge: str = "auto"

    def __post_init__(self) -> None:
        _check_length("width", self.width, MIN_BOX_M, MAX_SIDE_M)
        _check_length("depth", self.depth, MIN_BOX_M, MAX_SIDE_M)
        _check_length("height", self.height, *HEIGHTS_M)
        check_choice("kind", self.kind, KINDS)
        check_choice("roof", self.roof or ROOFS[0], ROOFS)
        check_choice("ridge", self.ridge, RIDGES)
        if not PITCHES[0] <= self.pitch <= PITCHES[1]:
            raise InputError(f"{'pitch'} is {self.pitch:g}; it must be {PITCHES[0]:g} to {PITCHES[1]:g}")

    @property
    def width(self) -> float:
        return self.x[1] - self.x[0]

    @property
    def depth(self) -> float:
        return self.y[1] - self.y[0]

    @property
    def centre(self) -> Point:
        return sum(self.x) / 2, sum(self.y) / 2

    @cached_property
    def plan(self) -> shapely.Geometry:
        return shapely.box(self.x[0], self.y[0], self.x[1], self.y[1])


@dataclass(frozen=True)
class Element:
    """A window or door. (x, y) is the middle of its width, in the outer face of its wall."""

    style: str
    side: str
    x: float
    y: float
    sill: float
    width: float
    height: float

    def __post_init__(self) -> None:
        check_choice("style", self.style, STYLES)
        check_choice("side", self.side, SIDES)
        _check_length("width", self.width, *ELEMENT_SIZES_M)
        _check_length("height", self.height, *ELEMENT_SIZES_M)
        _check_length("sill", self.sill, 0.0, HEIGHTS_M[1])

    @property
    def along(self) -> float:
        return to_side(self.side, self.x, self.y)[0]

    @property
    def plane(self) -> float:
        return to_side(self.side, self.x, self.y)[1]

    @property
    def span(self) -> Span:
        return self.along - self.width / 2, self.along + self.width / 2


def extent(boxes: tuple[Box, ...]) -> tuple[Span, Span]:
    xs, ys = [x for box in boxes for x in box.x], [y for box in boxes for y in box.y]
    return (min(xs), max(xs)), (min(ys), max(ys))


@dataclass(frozen=True)
class Exterior:
    boxes: tuple[Box, ...]
    elements: tuple[Element, ...] = ()
    chimney: Point | None = None
    tower: Point | None = None
    finish: str = "plain"

    def __post_init__(self) -> None:
        check_choice("finish", self.finish, FINISHES)
        if not any(box.kind == "house" for box in self.boxes):
            raise InputError("a building needs a box that is neither a garage nor a porch")

    @property
    def size(self) -> Point:
        x, y = extent(self.boxes)
        return x[1] - x[0], y[1] - y[0]

    @property
    def centre(self) -> Point:
        x, y = extent(self.boxes)
        return sum(x) / 2, sum(y) / 2

    @property
    def height(self) -> float:
        return max(box.height for box in self.boxes)

    @property
    def storey(self) -> float:
        return self.height / floors_in(self.height)

    @property
    def rooms(self) -> tuple[Box, ...]:
        """The boxes that have walls."""
        return tuple(box for box in self.boxes if box.kind != "porch")

    def floors_of(self, box: Box) -> int:
        return max(1, int(box.height / self.storey + 0.25))

    def moved(self, shift: Point, scale: Point = (1.0, 1.0)) -> "Exterior":
        """Stretched about the origin, then shifted. Windows and doors keep their sizes."""

        def to(x: float, y: float) -> Point:
            return round(x * scale[0] + shift[0], 6), round(y * scale[1] + shift[1], 6)

        def moved_box(box: Box) -> Box:
            (x0, y0), (x1, y1) = map(to, box.x, box.y)
            return replace(box, x=(x0, x1), y=(y0, y1))

        return replace(
            self,
            boxes=tuple(map(moved_box, self.boxes)),
            elements=tuple(replace(e, x=to(e.x, e.y)[0], y=to(e.x, e.y)[1]) for e in self.elements),
            chimney=self.chimney and to(*self.chimney),
            tower=self.tower and to(*self.tower),
        )
