"""The Site: houses, roads, water and boundary, in metres near the origin."""

import math
import zlib
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

import shapely

from ..errors import InputError
from ..ties import settled
from .element_edits import SETTING_EDITS, Edits, checked_edits
from .features import FEATURES, MAX_SEED, PINNABLE, SIDES, Value, checked_seed, with_implied_gable
from .frame import Frame
from .landscapes import Landscape
from .rings import UNIT_SQUARE, Ring, as_ring, check_points, checked_polygon, in_unit_square

Key = str | int

MIN_SIDE_M = 2.0
MAX_SIDE_M = 60.0
DWELLING = "house"
SIDE_ROUNDING_M = 0.005
MIN_ROAD_WIDTH_M = 0.5
MAX_ROAD_WIDTH_M = 50.0
DEFAULT_ROAD_WIDTH_M = 3.0
DEFAULT_ARCHWAY_WIDTH_M = 10.0
ARCHWAY_PASSAGE_M = 12.0  # kept clear, half before and half behind
MAX_HOUSES = 50_000
SAME_AREA = 1e-11  # as a share: above what the last bits of a sine can change, and below what rounding a file does
TOWN_PROPERTIES = ("allotment", "patch", "block", "filled")
# Each kind of Area, with the member of a Site that holds it.
LAND_USES = {"field": "fields", "forest": "forests", "garden": "gardens"}
AREAS = {"boundary": "boundaries", "water": "water", **LAND_USES}


@contextmanager
def naming(subject: str) -> Iterator[None]:
    """Say what an InputError is about."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{subject}: {error}") from None


class OwnProperties(dict[str, Any]):
    """The user's properties alone. A script of the first release may still ask it for one of ours by name."""

    def __init__(
        self, own: Mapping[str, Any] | Iterable[tuple[str, Any]], ours: Mapping[str, Any] | None = None
    ) -> None:
        super().__init__(own)
        self._ours = ours or {}

    def __missing__(self, name: str) -> Any:
        return self._ours[name]

    def get(self, name: str, default: Any = None) -> Any:
        return super().get(name, self._ours.get(name, default))


@dataclass(frozen=True)
class House:
    """At heading 0 its front faces -Y and its width lies along X.

    It is a rectangle unless it has an `outline`. That and its `courts` may be given at any size: they are kept
    stretched to the square of side 1 round the origin, and `width` and `depth` scale them.
    """

    id: Key
    x: float
    y: float
    width: float
    depth: float
    heading: float = 0.0  # radians, anticlockwise
    locked: bool = False
    features: Mapping[str, Value] = field(default_factory=dict)
    pinned: tuple[str, ...] = ()
    family: Key | None = None
    seed: int | None = None  # small variations of height and ageing; by default from the id
    template: str = DWELLING
    overrides: Mapping[str, float | str] = field(default_factory=dict)  # low-level parameters, by rule
    extra: Mapping[str, Any] = field(default_factory=dict)  # the user's own properties
    exterior: Mapping[str, Any] | None = None  # as JSON: a learned building that stands in its place
    outline: Ring | None = None
    courts: tuple[Ring, ...] = ()  # holes in the outline, open to the sky
    door_edge: int | None = None  # from 0, on an outline of other than four edges; by default one on `door_side`
    # Its place in a town. A site file writes these beside the user's properties.
    allotment: Key | None = None
    patch: Key | None = None
    block: Key | None = None
    filled: bool = False  # made by a fill, and so replaced by the next
    edits: Edits = field(default_factory=dict)  # to single elements, by their keys

    def _take_town_properties(self) -> None:
        """Files, and scripts of the first release, give them in `extra`."""
        own = dict(self.extra)
        for name in (name for name in TOWN_PROPERTIES if name in own):
            if name == "filled" and str(own[name]).lower() in ("true", "1"):
                object.__setattr__(self, name, bool(own.pop(name)))
            elif name != "filled" and type(own[name]) in (str, int):
                object.__setattr__(self, name, own.pop(name))
        ours = self.town_properties
        object.__setattr__(self, "extra", OwnProperties(own, ours) if ours else own)

    def _take_outline(self) -> None:
        given = UNIT_SQUARE if self.outline is None else as_ring(self.outline)
        outline, courts, numbers = in_unit_square(given, tuple(map(as_ring, self.courts)))
        if self.door_edge is not None:
            if len(numbers) == len(SIDES):
                raise InputError("door_edge is for an outline of other than four edges; give door_side")
            if type(self.door_edge) is not int or self.door_edge not in numbers:
                raise InputError(f"door_edge is {self.door_edge!r}; it must be a whole number from 0 to {max(numbers)}")
            object.__setattr__(self, "door_edge", numbers.index(self.door_edge))
        object.__setattr__(self, "outline", outline)
        object.__setattr__(self, "courts", courts)

    def __post_init__(self) -> None:
        self._take_town_properties()
        with naming(f"house {self.id!r}"):
            if self.outline is not None or self.courts != () or self.door_edge is not None:
                self._take_outline()
            check_points(((self.x, self.y), (self.heading, 0.0)))
            for name, size in (("width", self.width), ("depth", self.depth)):
                if not MIN_SIDE_M - SIDE_ROUNDING_M <= size <= MAX_SIDE_M + SIDE_ROUNDING_M:
                    raise InputError(f"{name} is {size:.4g} m; it must be {MIN_SIDE_M:g} to {MAX_SIDE_M:g} m")
            for name, value in self.features.items():
                if name not in FEATURES:
                    raise InputError(f"there is no feature {name!r}")
                if value not in FEATURES[name].values:
                    raise InputError(f"{name} is {value!r}; write it as {FEATURES[name].parse(value)!r}")
            for name in self.pinned:
                if name in self.features or name in self.extra or name in self.town_properties:
                    continue
                if name not in PINNABLE:
                    raise InputError(f"{name!r} is pinned, but there is no such feature")
                if name in FEATURES or getattr(self, name) is None:
                    raise InputError(f"{name} is pinned, but has no value")
            if self.seed is not None:
                checked_seed(self.seed)
            if self.edits != {}:
                object.__setattr__(self, "edits", checked_edits(self.edits))
        object.__setattr__(self, "features", with_implied_gable(self.features, self.pinned))

    @property
    def town_properties(self) -> dict[str, Key]:
        values = (self.allotment, self.patch, self.block, self.filled or None)
        return {name: value for name, value in zip(TOWN_PROPERTIES, values, strict=True) if value is not None}

    @property
    def is_finished(self) -> bool:
        return len(self.features) == len(FEATURES)

    @property
    def variation(self) -> int:
        return zlib.crc32(str(self.id).encode()) & MAX_SEED if self.seed is None else self.seed


@dataclass(frozen=True)
class Road:
    id: Key
    points: Ring  # the centre line
    width: float = DEFAULT_ROAD_WIDTH_M
    extra: Mapping[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        with naming(f"road {self.id!r}"):
            check_points(self.points)
            if len(set(self.points)) < 2:
                raise InputError("the centre line has zero length")
            if not MIN_ROAD_WIDTH_M <= self.width <= MAX_ROAD_WIDTH_M:
                raise InputError(f"width is {self.width:g} m; it must be {MIN_ROAD_WIDTH_M} to {MAX_ROAD_WIDTH_M:g} m")


@dataclass(frozen=True)
class Area:
    """A pond, a boundary, or land of one use. Rings do not repeat their first point."""

    id: Key
    outline: Ring
    holes: tuple[Ring, ...] = ()
    extra: Mapping[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        with naming(f"area {self.id!r}"):
            checked_polygon(self.outline, self.holes)


@dataclass(frozen=True)
class Archway:
    """Where a Pailou stands. At heading 0 it spans along X, and the way through it runs along Y."""

    id: Key
    x: float
    y: float
    heading: float = 0.0
    width: float = DEFAULT_ARCHWAY_WIDTH_M
    graph: Mapping[str, Any] | None = None  # as JSON; with none, `extra` may name a preset
    extra: Mapping[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        with naming(f"pailou {self.id!r}"):
            check_points(((self.x, self.y), (self.heading, 0.0)))
            if not MIN_SIDE_M <= self.width <= MAX_SIDE_M:
                raise InputError(f"width is {self.width:g} m; it must be {MIN_SIDE_M:g} to {MAX_SIDE_M:g} m")


def check_house_count(count: int) -> None:
    if count > MAX_HOUSES:
        raise InputError(f"the site has {count} houses; the most is {MAX_HOUSES}")


@dataclass(frozen=True)
class Site:
    houses: tuple[House, ...] = ()
    roads: tuple[Road, ...] = ()
    water: tuple[Area, ...] = ()
    boundaries: tuple[Area, ...] = ()
    archways: tuple[Archway, ...] = ()
    frame: Frame = field(default_factory=Frame)
    others: tuple[Mapping[str, Any], ...] = ()  # GeoJSON features of other kinds, carried unchanged
    extra: Mapping[str, Any] = field(default_factory=dict)
    fields: tuple[Area, ...] = ()
    forests: tuple[Area, ...] = ()
    gardens: tuple[Area, ...] = ()
    landscape: Landscape | None = None  # with none, a render gets the usual one

    def __post_init__(self) -> None:
        check_house_count(len(self.houses))
        for key, count in Counter(house.id for house in self.houses).items():
            if count > 1:
                raise InputError(f"{count} houses have the id {key!r}")

    @property
    def land_uses(self) -> tuple[Area, ...]:
        return (*self.fields, *self.forests, *self.gardens)

    @property
    def setting_edits(self) -> Edits:
        """To single trees, props, bridges, gates and yard walls, by their keys."""
        with naming(SETTING_EDITS):
            return checked_edits(self.extra.get(SETTING_EDITS) or {}, of_setting=True)

    def require_houses(self) -> None:
        if not self.houses:
            raise InputError("the site has no houses")


def fit_rectangle(outline: Ring) -> tuple[float, float, float, float, float]:
    """(x, y, width, depth, heading) of the smallest rectangle round an outline.

    The front is the side that lies most nearly along the outline's first edge.
    """
    polygon = checked_polygon(outline)
    corners = shapely.get_coordinates(polygon.convex_hull).tolist()

    def extents(heading: float) -> tuple[float, float, float, float, float]:
        cos, sin = math.cos(heading), math.sin(heading)
        along = [x * cos + y * sin for x, y in corners]
        across = [y * cos - x * sin for x, y in corners]
        u, v = (max(along) + min(along)) / 2, (max(across) + min(across)) / 2
        return u * cos - v * sin, u * sin + v * cos, max(along) - min(along), max(across) - min(across), heading

    start = outline[0]
    end = next(point for point in outline if point != start)
    first = math.atan2(end[1] - start[1], end[0] - start[0]) + (0 if polygon.exterior.is_ccw else math.pi)
    quarter = math.pi / 2

    def along_edge(edge: tuple[list[float], list[float]]) -> tuple[float, float, float, float]:
        (x0, y0), (x1, y1) = edge
        heading = math.atan2(y1 - y0, x1 - x0)
        heading += math.floor(settled((first - heading) / quarter) + 0.5) * quarter
        _, _, width, depth, _ = extents(heading)
        return width * depth, settled(abs(heading - first)), settled(heading), heading

    # Of equal rectangles, the one that turns least from the first edge wins.
    fits = [along_edge(edge) for edge in pairwise(corners)]
    least = min(fit[0] for fit in fits) * (1 + SAME_AREA)
    return extents(math.remainder(min(fit[1:] for fit in fits if fit[0] <= least)[2], math.tau))
