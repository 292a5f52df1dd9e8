"""The colours of a village, and a house's own. Each lies in `extra`, so every file that holds a site holds them."""

import json
import re
from collections.abc import Mapping
from dataclasses import asdict, dataclass, fields, replace
from typing import Any, TypeVar

from ..errors import InputError
from .model import House, Site, naming

PALETTE_KEY = "huizhou_palette"
PRESET = "preset"
# Each setting, with its label and its help.
COLOURS = {
    "lime": ("Lime Wash", "Colour of the walls, before the weather has marked them"),
    "tile": ("Roof Tiles", "Colour of the roofs and copings"),
    "timber": ("Woodwork", "Colour of frames, doors and lattices"),
    "stone": ("Stonework", "Colour of plinths, paving, bridges and grey brick"),
    "accent": ("Accent", "Colour of lanterns, lacquer and shop fronts"),
}
AMOUNTS = {
    "moss": ("Moss", "On roofs, stone and the feet of walls: -1 for none, 0 as usual, and 1 for the most"),
    "damp": ("Damp", "Up the walls and across the lanes: -1 for the driest, 0 as usual, and 1 for the wettest"),
    "weathering": ("Added Weathering", "Added to the age of every surface: -1 makes all new, and 1 makes all old"),
}
SETTINGS = COLOURS | AMOUNTS
OF_A_HOUSE = (*COLOURS, "moss", "damp")  # it has an age of its own already

Values = dict[str, Any]
Owner = TypeVar("Owner", Site, House)


def _colour(name: str, value: object) -> str:
    found = re.fullmatch("#?([0-9A-F]{6})", value.strip().upper()) if isinstance(value, str) else None
    if found is None:
        raise InputError(f"{name} is {value!r}; it must be a colour such as #E8E5DC")
    return f"#{found[1]}"


def _amount(name: str, value: Any) -> float:
    try:
        if not isinstance(value, bool) and -1 <= float(value) <= 1:
            return round(float(value), 3) + 0.0
    except (TypeError, ValueError, OverflowError):
        pass
    raise InputError(f"{name} is {value!r}; it must be {-1} to {1}")


def _checked(name: str, value: object) -> str | float:
    return _colour(name, value) if name in COLOURS else _amount(name, value)


@dataclass(frozen=True)
class Palette:
    """Colours are sRGB. A stored palette means a change from these defaults, so they stay as they are."""

    lime: str = "#E8E5DC"
    tile: str = "#4B4C4E"
    timber: str = "#5A412C"
    stone: str = "#8E8B82"
    accent: str = "#A0281C"
    moss: float = 0.0
    damp: float = 0.0
    weathering: float = 0.0

    def __post_init__(self) -> None:
        for field in fields(self):
            object.__setattr__(self, field.name, _checked(field.name, getattr(self, field.name)))

    @property
    def changes(self) -> Values:
        """What is not as usual."""
        return {name: value for name, value in asdict(self).items() if value != getattr(USUAL, name)}


USUAL = Palette()
# Model-authored: each preset's label, its help and its palette.
PRESETS = {
    "huizhou": ("Huizhou", "White walls and grey tiles, as they have weathered", USUAL),
    "restored": (
        "Restored",
        "Fresh lime, dark new tiles and oiled timber",
        Palette("#F2F0EA", "#3C3F44", "#74482A", "#98968F", "#B42518", -0.8, -0.7, -0.45),
    ),
    "plum_rains": (
        "Plum Rains",
        "Wet walls and green stone, as in June",
        Palette("#DADDD6", "#3A3F3F", "#45372B", "#777D77", "#8E2A20", 0.8, 0.8, 0.12),
    ),
    "ink_wash": (
        "Ink Wash",
        "Paper white and black, with red only in the lanterns",
        Palette("#F0F1F2", "#26292E", "#302D2C", "#85888C", "#B01E18", -1.0, 0.0, -0.1),
    ),
    "rammed_earth": (
        "Rammed Earth",
        "The ochre walls of the hill villages",
        Palette("#D2A468", "#4E4842", "#5E3D24", "#94866F", "#9A3018", -0.3, -0.3, -0.15),
    ),
    "red_tile": (
        "Red Tile",
        "Cream walls under red roofs, as on the southern coast",
        Palette("#EBDDC4", "#96533A", "#553524", "#A39787", "#1F5A68", -0.5, -0.4, -0.1),
    ),
}


def preset_palette(name: object) -> Palette:
    key = re.sub("[- ]", "_", str(name).strip().lower())
    if key not in PRESETS:
        raise InputError(f"there is no palette {name!r}; there are {', '.join(PRESETS)}")
    return PRESETS[key][2]


def _mapping(given: object) -> Values:
    """An attribute table holds an object as text, and an empty cell as null or "". Other text names a preset."""
    if isinstance(given, str) and given.lstrip().startswith("{"):
        try:
            given = json.loads(given)
        except (ValueError, RecursionError):
            raise InputError(f"the palette {given!r} is not a JSON object") from None
    if given is None or isinstance(given, str):
        return {PRESET: given}
    if not isinstance(given, Mapping):
        raise InputError(f"the palette {given!r} is not a JSON object")
    return {str(name).strip().lower(): value for name, value in given.items()}


def checked_values(given: object, names: tuple[str, ...] = tuple(SETTINGS)) -> Values:
    """Those of a preset, and over them those that are named."""
    values = {name: value for name, value in _mapping(given).items() if value not in (None, "")}
    beneath = asdict(preset_palette(values.pop(PRESET))) if PRESET in values else {}
    if unknown := [name for name in values if name not in names]:
        raise InputError(f"this palette has no {unknown[0]!r}; it has {', '.join(names)}")
    values = beneath | values
    return {name: _checked(name, values[name]) for name in names if name in values}


def own_colours(house: House) -> Values:
    if PALETTE_KEY not in house.extra:
        return {}
    with naming(f"house {house.id!r}"):
        return checked_values(house.extra[PALETTE_KEY], OF_A_HOUSE)


def palette_of(site: Site, house: House | None = None) -> Palette:
    """The village's palette, or that which one of its houses shows."""
    return Palette(**checked_values(site.extra.get(PALETTE_KEY)) | ({} if house is None else own_colours(house)))


def check_palettes(site: Site) -> None:
    palette_of(site)
    for house in site.houses:
        own_colours(house)


def has_palettes(site: Site) -> bool:
    return any(PALETTE_KEY in each.extra for each in (site, *site.houses))  # type: ignore[attr-defined]


def with_palette(owner: Owner, preset: str | None = None, **values: str | float | None) -> Owner:
    """A new Site with these colours, or a new House with them as its own. A value of None takes one back."""
    names = OF_A_HOUSE if isinstance(owner, House) else tuple(SETTINGS)
    before = checked_values(owner.extra.get(PALETTE_KEY) if preset is None else preset, names)
    after = checked_values(before | values, names)
    after = after if isinstance(owner, House) else Palette(**after).changes
    extra = {name: value for name, value in owner.extra.items() if name != PALETTE_KEY}
    return replace(owner, extra=extra | ({PALETTE_KEY: after} if after else {}))
