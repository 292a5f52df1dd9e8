"""What the user can tell us about a plan."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

from ...errors import InputError
from ...site.model import LAND_USES
from ..common.files import decode_as

UNITS_M = {"m": 1.0, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "in": 0.0254}
SKIP = "skip"
LAYER_KINDS = ("house", "road", "water", "boundary", *LAND_USES, SKIP)
MIN_SCALE, MAX_SCALE = 1e-6, 1e4


@dataclass(frozen=True, kw_only=True)
class Options:
    scale: float | None = None  # metres to a pixel, or to a unit of the drawing
    units: str | None = None
    encoding: str | None = None
    layers: Mapping[str, str] = field(default_factory=dict)  # a name or pattern → one of LAYER_KINDS
    rectangles: bool = False  # cut each footprint into rectangular houses

    def __post_init__(self) -> None:
        if self.scale is not None and not (math.isfinite(self.scale) and MIN_SCALE <= self.scale <= MAX_SCALE):
            raise InputError(f"scale is {self.scale!r}; it must be {MIN_SCALE:g} to {MAX_SCALE:g}")
        if self.units is not None and self.units not in UNITS_M:
            raise InputError(f"units is {self.units!r}; it must be one of {', '.join(UNITS_M)}")
        if self.scale is not None and self.units is not None:
            raise InputError("give a scale or units, not both")
        if self.encoding is not None:
            decode_as(bytes(4), self.encoding)
        for kind in self.layers.values():
            if kind not in LAYER_KINDS:
                raise InputError(f"kind is {kind!r}; it must be one of {', '.join(LAYER_KINDS)}")

    @property
    def unit_m(self) -> float | None:
        return self.scale if self.units is None else UNITS_M[self.units]


def parse_layers(pairs: list[str]) -> dict[str, str]:
    layers = {}
    for pair in filter(str.strip, pairs):
        name, equals, kind = pair.replace("＝", "=").rpartition("=")
        if not equals or not name.strip():
            raise InputError(f"write a layer as NAME=KIND, not {pair.strip()!r}")
        layers[name.strip()] = kind.strip().lower()
    return layers
