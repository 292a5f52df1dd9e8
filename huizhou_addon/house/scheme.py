"""The setting-out of a building: where everything goes. Templates write it, and components build it."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from ..geometry.assembly import Element, Vector
from ..geometry.bend import Bend
from ..site.rings import Point
from .parameters import Parameters
from .slope import Slope

FOOTING_M = -0.3  # masonry goes below the ground, so that a slight slope shows no gap
LET_IN_M = 0.02  # a piece that is applied to a wall goes this far into it
LAP_M = 0.01  # pieces that meet overlap by this, so that no two faces coincide


class Terrace(NamedTuple):
    outline: tuple[Point, ...]
    top: float
    kind: str = "floor"


class Post(NamedTuple):
    x: float
    y: float
    foot: float
    top: float


class Member(NamedTuple):
    """A level timber."""

    start: Point
    end: Point
    top: float
    depth: float
    kind: str


class Boarding(NamedTuple):
    x: tuple[float, float]
    y: tuple[float, float]
    top: float


class Flight(NamedTuple):
    """A stair that climbs along X."""

    x: tuple[float, float]
    y: tuple[float, float]
    z: tuple[float, float]


class Bay(NamedTuple):
    """The space between two columns, in one storey. Its outside is on the right, going from start to end."""

    start: Point
    end: Point
    foot: float
    top: float
    filling: str  # doors, windows (over a balustrade), boards, frieze or seat

    @property
    def length(self) -> float:
        return math.dist(self.start, self.end)

    @property
    def angle(self) -> float:
        return math.atan2(self.end[1] - self.start[1], self.end[0] - self.start[0])


class Stoop(NamedTuple):
    """Steps down from an edge, towards -Y of their frame."""

    x: float
    y: float
    angle: float
    foot: float
    top: float
    steps: int


class Ridge(NamedTuple):
    points: tuple[Vector, ...]
    kind: str  # main, swept (a main ridge with ornaments), hip, rib (a plain hip) or apex
    sealed: float | None = None  # of a hip: the depth of its eave that a wall carries, if not the first slope's


class Garden(NamedTuple):
    """The open ground of a yard."""

    x: tuple[float, float]
    y: tuple[float, float]
    ground: float


class Hall(NamedTuple):
    """The middle bay of a block (厅堂), about X = 0 and open towards -Y, as far back as its screen."""

    half: float
    front: float
    back: float
    floor: float
    ceiling: float
    has_side_rooms: bool


class Step(NamedTuple):
    """A level stretch of a wall's top."""

    low: float
    high: float
    top: float


class Rake(NamedTuple):
    """A point of a wall's top, where the roof passes over it."""

    along: float
    outer: float  # the height at each face
    inner: float


@dataclass(frozen=True)
class Opening:
    kind: str  # door, window or shop
    centre: float
    sill: float
    width: float  # clear, inside the frame
    height: float
    frame: float = 0.0
    shape: str = "square"
    dressing: tuple[float, float] = (0.0, 0.0)  # the width and top of the wall that it and its ornament take
    is_plain: bool = False  # a back door has no lanterns or drum stones
    is_open: bool = False  # a gateway, with no leaves and no threshold
    grille: str | None = None  # of a window, if not the house's


class End(NamedTuple):
    """How a wall meets the next, where that is not a square corner of one enclosure."""

    top: float | None = None  # of the wall that goes on from here, so that the stains do too
    runs_on: bool = False  # its base goes to the very end
    is_free: bool | None = None  # whether its coping ends in a head; by default as the wall's `free_ends` says
    overrun: float | None = None  # of a coping that is not free, past the end
    angle: float = math.pi / 2  # of a sharp corner, inside
    cut: float = 0.0  # how far back from a sharp corner the foot of the wall stops


@dataclass
class Wall:
    """Its frame has X along the outer face, left to right from outside, and Y into the building."""

    x: float
    y: float
    angle: float
    length: float
    shoulder: float  # the wall proper ends here, and the Matou wall begins
    steps: list[Step]  # none where the eave rests on the wall
    free_ends: bool = True
    openings: list[Opening] = field(default_factory=list)
    gable: list[Point] = field(default_factory=list)  # (along, height) of a top that slopes, in place of steps
    rake: tuple[float, float] | None = None  # under a slanting eave: how far each end rises above the shoulder
    ends: tuple[End, End] = (End(), End())
    under_roof: list[list[Rake]] = field(default_factory=list)  # the stretches that rise to a roof; steps fill the rest
    eave_ends: tuple[str, str] = ("head", "head")  # what a sealed eave ends at: a Matou wall's head, a verge or a hip
    steps_at: Callable[[Parameters], list[Step]] | None = None  # of a Matou wall: what another level would give it
    heads: str | None = None  # of its copings, if not the house's

    def headroom(self, low: float, high: float) -> float:
        """The lowest top over a stretch."""
        if self.under_roof:
            return next((step.top for step in self.steps if step.low <= low and high <= step.high), self.shoulder)
        return min((step.top for step in self.steps if step.low < high and step.high > low), default=self.shoulder)

    def point(self, along: float, inward: float = 0.0) -> Point:
        cos, sin = math.cos(self.angle), math.sin(self.angle)
        return self.x + along * cos - inward * sin, self.y + along * sin + inward * cos


class Lantern(NamedTuple):
    wall: Wall | None  # with none, it hangs from a beam
    hook: Vector  # in the wall's frame, or else the unit's
    size: float
    kind: str = "round"


@dataclass
class Unit:
    """One structure of a building, with its own parameters, standing at (x, y) and turned by `angle`."""

    parameters: Parameters
    x: float = 0.0
    y: float = 0.0
    angle: float = 0.0
    z: float = 0.0
    terraces: list[Terrace] = field(default_factory=list)
    columns: dict[Point, Post] = field(default_factory=dict)
    beams: list[Member] = field(default_factory=list)
    poles: list[Post] = field(default_factory=list)
    purlins: list[Member] = field(default_factory=list)
    floors: list[Boarding] = field(default_factory=list)
    flights: list[Flight] = field(default_factory=list)
    bays: list[Bay] = field(default_factory=list)
    walls: list[Wall] = field(default_factory=list)
    stoops: list[Stoop] = field(default_factory=list)
    slopes: list[Slope] = field(default_factory=list)
    ridges: list[Ridge] = field(default_factory=list)
    bracket_rows: list[Bay] = field(default_factory=list)  # Toukungs under an eave
    hooks: list[Vector] = field(default_factory=list)  # for lanterns under beams
    gardens: list[Garden] = field(default_factory=list)
    halls: list[Hall] = field(default_factory=list, kw_only=True)
    street_wall: Wall | None = None  # the gate-window wall of a townhouse
    rafter_fields: list[Slope] = field(default_factory=list)  # rafters that stop short of their roof's edge
    bend: Bend | None = None  # stretches the finished unit to a plot that is not square
    lanterns: list[Lantern] | None = None  # once they are edited; until then they follow from its doors and hooks
    element: Element | None = None  # what it is, in a setting

    def openings(self, kind: str) -> list[tuple[Wall, Opening]]:
        """Each door, window or shop, with its wall."""
        return [(wall, opening) for wall in self.walls for opening in wall.openings if opening.kind == kind]

    def entrances(self, *kinds: str) -> list[tuple[Wall, Opening]]:
        return [pair for kind in kinds for pair in self.openings(kind) if not pair[1].is_plain]

    def add_column(self, x: float, y: float, foot: float, top: float) -> None:
        """Frames that meet share one column, as tall as either needs."""
        key = (round(x, 3), round(y, 3))
        if key not in self.columns or self.columns[key].top < top:
            self.columns[key] = Post(x, y, foot, top)


def rectangle(x: tuple[float, float], y: tuple[float, float]) -> tuple[Point, ...]:
    return (x[0], y[0]), (x[1], y[0]), (x[1], y[1]), (x[0], y[1])
