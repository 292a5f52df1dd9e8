"""A house's stamp: where it stood and what it was when a fill left it. A house that no longer fits it was edited."""

import json
import math
import zlib
from collections.abc import Mapping
from dataclasses import MISSING, fields, is_dataclass
from itertools import pairwise
from typing import Any, NamedTuple

from ..site.memos import remembered
from ..site.model import TOWN_PROPERTIES, House
from ..site.plots import world_point
from ..site.rings import UNIT_SQUARE
from ..ties import settled
from .members import ANNEXES
from .party_walls import SHARED

SAME_M = 0.01  # more than a file or Blender rounds off, and less than a hand can move
HELD = "held"  # in place of a checksum
_MEASURED = ("x", "y", "width", "depth", "heading", "outline", "courts")
_DERIVED = ("id", "family", *TOWN_PROPERTIES)


class Stamp(NamedTuple):
    x: float  # the mean of its corners
    y: float
    first_x: float  # its first corner
    first_y: float
    girth: float  # of its rings, with its yards and side houses
    checksum: str

    def stands_as(self, other: "Stamp") -> bool:
        return all(abs(a - b) <= SAME_M for a, b in zip(self[:-1], other[:-1], strict=True))


def _plain(value: Any) -> Any:
    """As any of our files gives it back. An attribute table adds empty cells, and writes 3 as 3.0."""
    value = vars(value) if is_dataclass(value) else value
    if isinstance(value, Mapping):
        return {str(name): _plain(own) for name, own in value.items()}
    if isinstance(value, list | tuple):
        return list(map(_plain, value))
    return round(float(settled(value)), 4) + 0.0 if isinstance(value, int | float) else value


def _checksum(house: House) -> str:
    """Of every field that is not at its default, so that one which a later release adds counts, and changes none."""
    own = {
        "seed": house.variation,
        "pinned": tuple(sorted(house.pinned)),
        "overrides": {name: value for name, value in house.overrides.items() if name not in (*ANNEXES, SHARED)},
        "extra": {name: value for name, value in house.extra.items() if value not in (None, "")},
    }
    state = {}
    for field in (field for field in fields(house) if field.name not in (*_MEASURED, *_DERIVED)):
        value = own.get(field.name, getattr(house, field.name))
        if value != (field.default if field.default_factory is MISSING else field.default_factory()):
            state[field.name] = _plain(value)
    return f"{zlib.crc32(json.dumps(state, sort_keys=True, default=repr).encode()):x}"


@remembered
def stamp_of(house: House) -> Stamp:
    rings = [[(u * house.width, v * house.depth) for u, v in r] for r in (house.outline or UNIT_SQUARE, *house.courts)]
    corners = [corner for ring in rings for corner in ring]
    middle = (sum(along) / len(corners) for along in zip(*corners, strict=True))
    girth = sum(math.dist(a, b) for ring in rings for a, b in pairwise((*ring, ring[0])))
    girth += sum(weight * float(house.overrides.get(name, 0)) for weight, name in enumerate(ANNEXES, 1))
    return Stamp(*world_point(house, *middle), *world_point(house, *corners[0]), girth, _checksum(house))
