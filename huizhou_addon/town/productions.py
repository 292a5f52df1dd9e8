"""A town style's productions, with their size, height and number ratios, and what a user can ask of a town."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from functools import cache
from typing import Any

from ..errors import InputError
from ..resources import asset_path
from ..site.model import Site

Odds = Mapping[str, Mapping[str, float]]  # for a parameter, each value's number ratio
Range = tuple[float, float]
TOWN = "town"  # the member of a site that makes it a town
TOWN_VERSION = 1
DEFAULT_NAME = "Town"
DEFAULT_STYLE = "huizhou"
LANE = "lane"  # the property of a road that a fill laid, with one of these values
ALLEY, QUAY, APPROACH = "alley", "quay", "approach"
STREET = "street"  # any other road


@dataclass(frozen=True)
class Productions:
    label: str
    # CITY → ROAD, BLOCK
    alley_width: Range
    quay_width: float
    canal_quays: float  # the share of a canal's banks that have a lane; houses back onto the rest
    block_length: float
    block_width: float
    place_heights: Mapping[str, float]  # of blocks in the middle of the town, and at its edge
    road_heights: Mapping[str, float]  # of what fronts each kind of road
    # BLOCK → PATCH, by topology
    numbers: Mapping[int, float]
    lengths: Mapping[int, Range]
    heights: Mapping[int, float]
    # PATCH → HOUSE, YARD
    house: Range
    yard: Range
    side_house: Range
    rear_height: float  # of the house behind, to the one on the street
    # HOUSE → BASE, WALL, ROOF
    template: str
    choices: Odds
    quay_choices: Odds  # besides those, for a house that looks on water
    # HOUSE, as far as a user's DTD allows
    floors: tuple[int, ...] = (1, 2, 3)
    frontages: tuple[str, ...] = ("wall", "shop")


@cache
def town_styles() -> dict[str, Productions]:
    entries = json.loads(asset_path("town", "productions.json").read_text(encoding="utf-8"))["styles"]
    return {
        name: Productions(
            entry["label"],
            **entry["city"],
            numbers={int(number): patch["number"] for number, patch in entry["block"].items()},
            lengths={int(number): patch["length"] for number, patch in entry["block"].items()},
            heights={int(number): patch["height"] for number, patch in entry["block"].items()},
            **entry["patch"],
            template=entry["house"]["template"],
            choices=entry["house"]["numbers"],
            quay_choices=entry["house"]["on_quay"],
        )
        for name, entry in entries.items()
    }


def checked_style(style: object) -> str:
    if not isinstance(style, str) or style.strip().lower() not in town_styles():
        raise InputError(f"style is {style!r}; it must be one of {', '.join(town_styles())}")
    return style.strip().lower()


def _about(default: Any, label: str, description: str, **more: Any) -> Any:
    return field(default=default, metadata={"label": label, "help": description, **more})


@dataclass(frozen=True, kw_only=True)
class TownSettings:
    """Declared once, for the panel, the command line and scripts."""

    town_style: str = _about(DEFAULT_STYLE, "Style", "The region whose houses and proportions the town takes")
    density: float = _about(0.94, "Density", "The share of patches that are built; the rest are gardens", least=0.1)
    shops: float = _about(0.12, "Shops", "The share of houses that are shops. They line the widest streets", least=0.0)
    hall: bool = _about(False, "Ancestral Hall", "Put an ancestral hall by the pond")
    archway: bool = _about(False, "Archway", "Put an archway where the widest road enters")

    def __post_init__(self) -> None:
        object.__setattr__(self, "town_style", checked_style(self.town_style))
        for setting in fields(self):
            value, least = getattr(self, setting.name), setting.metadata.get("least")
            if least is not None and (not isinstance(value, int | float) or not least <= value <= 1):
                raise InputError(f"{setting.name} is {value!r}; it must be {least:g} to {1}")


def town_record(site: Site) -> Mapping[str, Any]:
    """A town's name and style, and the settings that it asks for. Empty for a site that is no town."""
    record = site.extra.get(TOWN, {})
    if not isinstance(record, dict):
        raise InputError(f"town is {record!r}; it must be an object")
    if record.get("format", TOWN_VERSION) != TOWN_VERSION:
        raise InputError("the town was made by a newer Huizhou; update the add-on to open it")
    return record


def is_town(site: Site) -> bool:
    return TOWN in site.extra


def as_town(site: Site, **members: Any) -> Site:
    return replace(site, extra={**site.extra, TOWN: {"format": TOWN_VERSION, **town_record(site), **members}})


def settings_of(site: Site, **changes: Any) -> TownSettings:
    record = town_record(site)
    asked = {setting.name: record[setting.name] for setting in fields(TownSettings) if setting.name in record}
    return TownSettings(**{**asked, **changes})
