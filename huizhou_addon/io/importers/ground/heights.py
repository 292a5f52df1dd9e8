"""What the readers of ground give: heights in their file's own coordinates and units."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ....arrays import Flags, Floats
from ....errors import InputError
from ....site.rings import Point
from ..options import UNITS_M

CENTRE = "centre"
HEIGHT_UNITS_M = {name: UNITS_M[name] for name in ("m", "cm", "mm", "ft")}


@dataclass(frozen=True, kw_only=True)
class GroundOptions:
    """What the user can tell us about the ground."""

    at: Point | str | None = None  # the place on it, or CENTRE, that is to lie under the middle of the site
    units: str | None = None
    height_units: str | None = None

    def __post_init__(self) -> None:
        for name, choices in (("units", UNITS_M), ("height_units", HEIGHT_UNITS_M)):
            if (value := getattr(self, name)) is not None and value not in choices:
                raise InputError(f"terrain_{name} is {value!r}; it must be one of {', '.join(choices)}")
        if self.at is not None:
            object.__setattr__(self, "at", _place(self.at))


def _place(given: Point | str) -> Point | str:
    if isinstance(given, str) and given.strip().lower() in (CENTRE, "center"):
        return CENTRE
    try:
        x, y = map(float, given.replace("，", " ").replace(",", " ").split() if isinstance(given, str) else given)
    except (TypeError, ValueError):
        x = y = math.nan
    if not math.isfinite(x + y):
        raise InputError(f"the place on the terrain is {given!r}; write it as EAST,NORTH or as centre")
    return x, y


@dataclass(frozen=True)
class Raster:
    shape: tuple[int, int]  # rows and columns
    first: Floats  # the middle of the first cell
    steps: Floats  # to the next column, and to the next row
    window: Callable[[range, range], Floats]  # reads these rows and columns, with NaN for no data
    crs: str | None = None  # a code or WKT
    height_unit: float | None = None
    overviews: tuple["Raster", ...] = ()

    def __post_init__(self) -> None:
        if min(self.shape) < 2:
            raise InputError("it has fewer than 2 rows or columns")
        if not (np.isfinite([self.first, *self.steps]).all() and np.linalg.det(self.steps)):
            raise InputError("its place or the size of its cells is not a sound number")

    def to_file(self, cells: Floats) -> Floats:
        """Of columns and rows."""
        return np.asarray(self.first + cells @ self.steps)

    def to_cells(self, points: Floats) -> Floats:
        return np.asarray((points - self.first) @ np.linalg.inv(self.steps))

    @property
    def extent(self) -> Floats:
        return box_round(self.to_file(corners_of(np.array([(0, 0), self.shape[::-1]]) - 0.5)))

    @property
    def middle(self) -> Floats:
        return np.asarray(self.extent.mean(axis=0))


@dataclass(frozen=True)
class Scatter:
    """Survey points, and the corners of contour lines."""

    points: Floats  # x, y and height
    is_joined: Flags  # to the next, by a line
    crs: str | None = None
    height_unit: float | None = None
    drawing_unit: float | None = None  # of a DXF, by its header, which may be wrong
    may_be_swapped: bool = False  # a surveyor's X is north

    @classmethod
    def of_lines(cls, lines: list[Floats]) -> "Scatter":
        """A line may be one point."""
        is_joined = np.ones(sum(map(len, lines)), bool)
        is_joined[np.cumsum([len(line) for line in lines], dtype=int) - 1] = False
        return cls(np.concatenate([np.zeros((0, 3)), *lines]), is_joined)

    def only(self, kept: Flags) -> "Scatter":
        return replace(self, points=self.points[kept], is_joined=(self.is_joined & np.roll(kept, -1))[kept])

    def swapped(self) -> "Scatter":
        return replace(self, points=self.points[:, [1, 0, 2]])

    @property
    def extent(self) -> Floats:
        return box_round(self.points[:, :2])

    @property
    def middle(self) -> Floats:
        """Whatever a few stray points do."""
        low, high = (np.percentile(self.points[:, :2], 50 + side * 48, axis=0, method="nearest") for side in (-1, 1))
        return np.asarray((low + high) / 2)


Heights = Raster | Scatter


def box_round(points: Floats) -> Floats:
    """Its south-west and north-east corners."""
    return np.array([points.min(axis=0), points.max(axis=0)])


def corners_of(box: Floats) -> Floats:
    return np.array([(x, y) for x in box[:, 0] for y in box[:, 1]], float)
