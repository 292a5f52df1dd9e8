"""What the readers of GIS formats give: layers of features, each with attributes and geometry, as the file has them."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...arrays import Floats
from ...errors import InputError
from ...site.model import Key
from .shapes import is_on_earth

POINT, LINE_STRING, AREA = "Point", "LineString", "Polygon"
MAX_FEATURES = 500_000
ID_KEYS = ("id", "@id", "osm_id", "osm_way_id", "fid", "objectid", "bsm")


@dataclass(frozen=True)
class Piece:
    """One point, line or polygon, in the file's coordinates."""

    type: str
    rings: list[Floats]  # none, if they are malformed

    @classmethod
    def of(cls, kind: str, lines: Iterable[Iterable[Sequence[Any]]]) -> "Piece":
        try:
            rings = [np.array([point[:2] for point in line], float) for line in lines]
        except (TypeError, ValueError, KeyError, OverflowError):
            return cls(kind, [])
        return cls(kind, rings if all(ring.shape[1:] == (2,) and is_on_earth(ring) for ring in rings) else [])

    @property
    def is_closed(self) -> bool:
        return len(self.rings[0]) > 3 and bool((self.rings[0][0] == self.rings[0][-1]).all())


@dataclass(frozen=True)
class Feature:
    attributes: Mapping[str, Any]
    pieces: list[Piece]
    layers: tuple[str, ...] = ()  # its folders and its layer, the innermost first
    id: Key | None = None
    raised: Sequence[Floats] = ()  # its lines or points with their third coordinate, where a Shapefile gives one

    @property
    def has_area(self) -> bool:
        return any(piece.type == AREA for piece in self.pieces)

    def key(self, number: int) -> Key:
        named = {name.lower(): value for name, value in self.attributes.items()}
        for key in (self.id, *map(named.get, ID_KEYS)):
            if isinstance(key, float) and key.is_integer():
                return int(key)
            if isinstance(key, str | int) and not isinstance(key, bool) and key != "":
                return key
        return f"#{number}"


@dataclass(frozen=True)
class Layer:
    name: str
    features: list[Feature]
    crs: str | None = None  # a code such as EPSG:4548, or WKT


def check_feature_count(count: int) -> None:
    if count > MAX_FEATURES:
        raise InputError(f"it has more than {MAX_FEATURES} features; cut out the part that you need")


def attributes_of(cells: Iterable[tuple[str, object]]) -> dict[str, Any]:
    """A table's row as JSON can hold it, without its empty cells."""
    return {
        name: value if isinstance(value, str | int | float) else str(value)
        for name, value in cells
        if value not in (None, "") and not isinstance(value, bytes)
        if not isinstance(value, float) or math.isfinite(value)
    }
