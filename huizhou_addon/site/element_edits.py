"""Edits to single elements. Each is a few named values against the element's key, and is stored as plain JSON.

left.window2      the second window that the house makes in its left wall
left.window+1     the first that the user added there
tree@12.3,-4.5    the tree that the setting plants at that place
tree+1            the first that the user added
"""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass

from ..errors import InputError
from .features import FEATURES

Edit = Mapping[str, float | str]
Edits = Mapping[str, Edit]

DELETED = "deleted"
SETTING_EDITS = "setting_edits"  # a member of a site's `extra`
MOST_EDITS = 20_000
LONGEST_TEXT = 260
FAR_M = 100_000.0
ANNEX = "annex"
YARDS = ("front_yard", "back_yard", "left_side_house", "right_side_house")  # annexes that a rule of that name sizes
SETTING_SORTS = ("tree", "plant", "prop", "bridge", "wall", "gate")
_HOUSE_KEY = re.compile(r"(?P<wall>[a-z][a-z0-9_.]{0,60})\.(?P<sort>window|door|lantern|matou)\+?[1-9][0-9]{0,3}")
_ANNEX_KEY = re.compile(rf"{ANNEX}[1-9][0-9]{{0,3}}")
_SETTING_KEY = re.compile(rf"(?P<sort>{'|'.join(SETTING_SORTS)})(@.{{1,200}}|\+[1-9][0-9]{{0,5}})")
_PLACE = re.compile(r"(-?[0-9]{1,6}\.[0-9]),(-?[0-9]{1,6}\.[0-9])")
_FLAGS = {"true": True, "1": True, "yes": True, "false": False, "0": False, "no": False}


@dataclass(frozen=True)
class Field:
    """One value of an edit. It has `limits` or `choices`, or else is any short name."""

    label: str
    help: str
    limits: tuple[float, float] | None = None
    choices: tuple[str, ...] = ()
    unit: str = "m"
    is_text: bool = False  # the user's own words

    def parse(self, name: str, given: object) -> float | str:
        if self.is_text:
            if not isinstance(given, str | int) or len(str(given)) > LONGEST_TEXT:
                raise InputError(f"{name} is {given!r}; it must be text of at most {LONGEST_TEXT} characters")
            return str(given)
        text = str(given).strip().lower()
        if self.limits is None:
            if text in self.choices or (not self.choices and re.fullmatch("[a-z][a-z0-9_]{0,60}", text)):
                return text
            raise InputError(f"{name} is {given!r}; it must be one of {', '.join(self.choices) or 'its kinds'}")
        try:
            number = round(float(text), 3) + 0.0
        except ValueError:
            number = math.nan
        if not self.limits[0] <= number <= self.limits[1] or not (self.unit or number.is_integer()):
            allowed = f"{self.limits[0]:g} to {self.limits[1]:g} {self.unit}".strip()
            raise InputError(f"{name} is {given!r}; it must be {allowed}")
        return number if self.unit else int(number)

    def clamped(self, value: float) -> float:
        return value if self.limits is None else min(max(value, self.limits[0]), self.limits[1])


def _kinds(*choices: object) -> Field:
    return Field("Kind", "What kind of thing it is", choices=tuple(map(str, choices)))


_WIDTH = "Its width; of a door or window, inside the frame"
_HEIGHT = "Its height; of a door or window, inside the frame"
_SIZE = "Diameter of a lantern, depth of a yard, or width of a side house"
_ALONG = Field("Along", "To the right of the wall's middle, as seen from outside", (-60, 60))
HOUSE_FIELDS: dict[str, dict[str, Field]] = {
    "window": {
        "kind": _kinds("bars", "lattice"),
        "along": _ALONG,
        "sill": Field("Sill", "Height of the sill above the ground", (0, 20)),
        "width": Field("Width", _WIDTH, (0.25, 2.0)),
        "height": Field("Height", _HEIGHT, (0.25, 2.0)),
    },
    "door": {
        "kind": _kinds(*FEATURES["door_shape"].values),
        "along": _ALONG,
        "width": Field("Width", _WIDTH, (0.7, 2.6)),
        "height": Field("Height", _HEIGHT, (1.8, 3.4)),
    },
    "lantern": {
        "kind": _kinds("round", "tall", "string"),
        "along": _ALONG,
        "hook": Field("Hook", "Height of the hook above the ground", (0, 20)),
        "size": Field("Size", _SIZE, (0.2, 0.9)),
    },
    "matou": {
        "kind": _kinds(*FEATURES["matou_type"].values),
        "level": Field("Level", "Number of steps in this wall, from the eave to the ridge", (1, 5), unit=""),
        "clearance": Field("Clearance", "Least height of this wall above the roof", (0.4, 1.2)),
    },
    ANNEX: {
        "kind": _kinds("lean_to", "yard"),
        "eave": Field("Eave", "Height of a lean-to's lowest eave", (2, 12)),
    },
    "yard": {"size": Field("Size", _SIZE, (0, 15))},
}
# A yard's size is its rule's, which the layout reads. Its edit holds only the size to go back to.
_STORED_FIELDS = HOUSE_FIELDS | {"yard": {"was": HOUSE_FIELDS["yard"]["size"]}}
SETTING_FIELDS = {
    "kind": _kinds(),
    "x": Field("X", "East of the site's origin", (-FAR_M, FAR_M)),
    "y": Field("Y", "North of the site's origin", (-FAR_M, FAR_M)),
    "lift": Field("Lift", "Height of its foot above the ground", (-500, 500)),
    "heading": Field("Heading", "Anticlockwise from east", (-360, 360), unit="°"),
    "length": Field("Length", "Its size along its heading", (0.001, 200)),
    "width": Field("Width", _WIDTH, (0.001, 50)),
    "height": Field("Height", _HEIGHT, (0.001, 50)),
}
# What its original was written with, and where that stood.
_STORED_SETTING_FIELDS = SETTING_FIELDS | {
    **dict.fromkeys(("words", "font"), Field("", "", is_text=True)),
    **dict.fromkeys(("was_x", "was_y"), SETTING_FIELDS["x"]),
}


def is_added(key: str) -> bool:
    return "+" in key.partition("@")[0]


def is_setting_key(key: str) -> bool:
    return _SETTING_KEY.fullmatch(key) is not None


def sort_of(key: str) -> str:
    if match := _HOUSE_KEY.fullmatch(key) or _SETTING_KEY.fullmatch(key):
        return match["sort"]
    if key in YARDS or _ANNEX_KEY.fullmatch(key):
        return "yard" if key in YARDS else ANNEX
    raise InputError(f"{key!r} is not the key of an element, such as left.window1")


def place_in(key: str) -> tuple[float, float] | None:
    """Of an element of the setting that goes by its place."""
    match = _PLACE.fullmatch(key.partition("@")[2])
    return (float(match[1]), float(match[2])) if match else None


def wall_of(key: str) -> str:
    return key.rpartition(".")[0]


def fields_of(key: str) -> dict[str, Field]:
    """What a user can set."""
    return SETTING_FIELDS if is_setting_key(key) else HOUSE_FIELDS[sort_of(key)]


def next_key(stem: str, edits: Edits) -> str:
    """For one more added element: `left.window` may give `left.window+3`."""
    return next(key for number in range(1, len(edits) + 2) if (key := f"{stem}+{number}") not in edits)


def about(key: str, message: object) -> str:
    return f"element {key!r}: {message}"


def _parsed(name: str, value: object, fields: Mapping[str, Field]) -> float | str:
    if name in fields:
        return fields[name].parse(name, value)
    if name != DELETED:
        raise InputError(f"it has no {name!r}, but only {', '.join([*fields, DELETED])}")
    if (flag := _FLAGS.get(str(value).strip().lower())) is None:
        raise InputError(f"{name} is {value!r}; it must be true or false")
    return flag


def parsed_edit(key: str, given: object, fields: Mapping[str, Field]) -> dict[str, float | str]:
    try:
        if not isinstance(given, Mapping):
            raise InputError(f"its edit is {given!r}, and not a map of names to values")
        spelled = {str(name).strip().lower(): value for name, value in given.items() if value is not None}
        return {name: _parsed(name, value, fields) for name, value in spelled.items()}
    except InputError as error:
        raise InputError(about(key, error)) from None


def checked_edits(given: object, *, of_setting: bool = False) -> dict[str, Edit]:
    """As we spell them, without those that change nothing."""
    if not isinstance(given, Mapping) or len(given) > MOST_EDITS:
        raise InputError(f"edits must map the keys of at most {MOST_EDITS} elements to their values")
    edits: dict[str, Edit] = {}
    for spelled, values in given.items():
        stem, at, tag = str(spelled).strip().partition("@")
        key = stem.lower() + at + tag
        sort = sort_of(key)
        if is_setting_key(key) != of_setting or (sort == "matou" and is_added(key)):
            raise InputError(f"{key!r} is not an element that can stand here")
        edit = parsed_edit(key, values, _STORED_SETTING_FIELDS if of_setting else _STORED_FIELDS[sort])
        if edit.get(DELETED) is False:
            del edit[DELETED]
        if edit or is_added(key):
            edits[key] = edit
    return edits
