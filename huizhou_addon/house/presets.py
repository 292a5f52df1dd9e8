"""Named buildings, kept as data. What a preset names is pinned."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache

from ..errors import InputError
from ..resources import asset_path
from ..site.features import MATOU, Value
from ..site.model import DWELLING, House

USUAL_SIZE_M = (10.5, 10.0)


@dataclass(frozen=True)
class Preset:
    label: str
    width: float
    depth: float
    features: Mapping[str, Value]
    template: str = DWELLING
    overrides: Mapping[str, float | str] = field(default_factory=dict)

    def house(self, name: str) -> House:
        return self.beneath(House(name, 0.0, 0.0, self.width, self.depth))

    def beneath(self, house: House) -> House:
        """The house, with the preset's choices wherever it has none of its own."""
        # To pin the preset's Matou level would overrule the house's own gable.
        own = {*house.features, *(("matou_level",) if house.features.get("gable", MATOU) != MATOU else ())}
        pinned = (*house.pinned, *(name for name in self.features if name not in own))
        features, overrides = {**self.features, **house.features}, {**self.overrides, **house.overrides}
        return replace(house, features=features, pinned=pinned, template=self.template, overrides=overrides)


def usual_house(name: str) -> House:
    return House(name, 0.0, 0.0, *USUAL_SIZE_M)


@cache
def presets() -> dict[str, Preset]:
    document = json.loads(asset_path("presets.json").read_text(encoding="utf-8"))
    return {name: Preset(**entry) for name, entry in document["presets"].items()}


def preset(name: object) -> Preset:
    try:
        return presets()[str(name).strip().lower()]
    except KeyError:
        raise InputError(f"preset is {name!r}; it must be one of {', '.join(presets())}") from None
