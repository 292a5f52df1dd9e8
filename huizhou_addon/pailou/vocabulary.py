"""The kinds of component, what may attach to what, and the parameters that each has."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

from ..errors import InputError
from ..house.toukung import LEVELS, Toukung
from ..kit.glyphs import font_name
from ..kit.lettering import checked_words
from ..kit.pictures import checked_picture
from ..resources import asset_path
from .additions import Relations, with_additions

LINTELS = ("big_lintel", "single_lintel", "cross_lintel")  # each is the head of an entrance
CARVED = (*LINTELS, "small_lintel")
ROOFS = ("clipped_roof", "eaves_roof")
TOUKUNGS = ("middle_toukung", "side_toukung")
ROOTS = ("big_lintel", *TOUKUNGS)
FINISHES = ("stone", "painted")

Setting = float | str | bool


@dataclass(frozen=True)
class Parameter:
    name: str
    kinds: tuple[str, ...]
    default: Setting
    label: str
    help: str
    limits: tuple[float, float] = (0, 0)
    as_text: Callable[[str, object], str] = checked_words
    since: int = 1  # the first format of graph that holds it

    def parse(self, given: object) -> Setting:
        if isinstance(self.default, bool):
            if isinstance(given, bool):
                return given
            raise InputError(f"{self.name} is {given!r}; it must be true or false")
        if isinstance(self.default, str):
            return self.as_text(self.name, given)
        low, high = self.limits
        is_number = isinstance(given, int | float) and not isinstance(given, bool)
        if isinstance(self.default, int):
            if is_number and given in range(int(low), int(high) + 1):
                return int(given)  # type: ignore[call-overload]
            raise InputError(f"{self.name} is {given!r}; it must be a whole number from {low} to {high}")
        if is_number and low <= round(given, 5) <= high:  # type: ignore[call-overload]
            return round(float(given), 5)  # type: ignore[arg-type]
        raise InputError(f"{self.name} is {given!r}; it must be {low:g} to {high:g}")


_SET = Toukung()
PARAMETERS = {
    parameter.name: parameter
    for parameter in (
        Parameter(
            "side", ("big_lintel",), 4 / 5, "Side Ratio", "Height of a side entrance over the one inside it", (0.4, 1.0)
        ),
        Parameter(
            "up", ("single_lintel",), 1 / 2, "Up Ratio", "Height of an upper entrance over the one below it", (0.2, 1.2)
        ),
        Parameter(
            "span", ("big_lintel",), 10 / 12, "Entrance Width", "From pillar to pillar, over their height", (0.35, 2.5)
        ),
        Parameter(
            "share",
            ("single_lintel",),
            0.55,
            "Upper Width",
            "Width of an upper entrance over the one below it",
            (0.3, 0.9),
        ),
        Parameter(
            "depth", ("cross_lintel",), 6.77, "Depth (m)", "Distance between the two rows of pillars", (3.0, 12.0)
        ),
        Parameter(
            "pillar_width",
            LINTELS[:2],
            7 / 61,
            "Pillar Width",
            "Thickness of the entrance's pillars over their height",
            (0.07, 0.16),
        ),
        Parameter("lintel_height", LINTELS, 6 / 7, "Lintel Height", "Over the thickness of the pillars", (0.5, 1.2)),
        Parameter(
            "lintel_length",
            LINTELS,
            1.0,
            "Lintel Length",
            "Over the entrance's width; more than 1 runs through the pillars",
            (1.0, 1.4),
        ),
        Parameter("soars", ("pillar",), False, "Rises Above Roofs", "The pillar goes on up, to a crown of clouds"),
        Parameter(
            "boards", ("flower_board",), 3, "Boards", "Number of flower boards; an even number takes one more", (1, 11)
        ),
        Parameter(
            "inscription",
            ("inscribed_board",),
            "",
            "Inscription",
            "Stands in relief on both faces; upright boards read downward",
        ),
        Parameter(
            "font",
            ("inscribed_board",),
            "",
            "Font",
            "A font file for the words; with none, they are in our brush script",
            as_text=lambda _, given: font_name(given),
            since=2,
        ),
        Parameter(
            "motifs", CARVED, 0, "Motifs", "Each number carves a stone lintel in another design", (0, 999), since=2
        ),
        Parameter(
            "picture",
            CARVED,
            "",
            "Picture",
            "Your own picture, carved in the middle of the lintel",
            as_text=checked_picture,
            since=2,
        ),
        Parameter(
            "lions", ("pillar_base",), False, "Lions", "Lions guard a stone pillar, in place of buttresses", since=2
        ),
        Parameter(
            "runs_through", ROOFS, False, "Runs Through", "One roof under an upper entrance, not one on each side of it"
        ),
        Parameter("eave", ROOFS, 0.35, "Eave (m)", "How far the roof reaches past its Toukungs", (0.2, 0.8)),
        Parameter(
            "level", TOUKUNGS, _SET.level, "Level", "Each level adds a tier of Angs, and deepens the roof", LEVELS
        ),
        Parameter(
            "cap", TOUKUNGS, 1 / 10, "Cap Ratio", "Height of one level over the thickness of the pillars", (0.05, 0.3)
        ),
        Parameter(
            "connection", TOUKUNGS, _SET.connection, "Connection", "Depth that each level adds, in caps", (1.0, 2.0)
        ),
        Parameter("ang", TOUKUNGS, _SET.ang, "Ang Length", "Depth of a set of three levels, in caps", (4.2, 6.0)),
        Parameter(
            "short_along",
            TOUKUNGS,
            _SET.short_along,
            "Short Arm Along",
            "A short arm along the ridge, in caps",
            (1.2, 2.2),
        ),
        Parameter(
            "short_across",
            TOUKUNGS,
            _SET.short_across,
            "Short Arm Across",
            "A short arm across the ridge, in caps",
            (1.8, 2.8),
        ),
        Parameter(
            "long_along", TOUKUNGS, _SET.long_along, "Long Arm Along", "A long arm along the ridge, in caps", (1.4, 2.6)
        ),
        Parameter(
            "long_across", TOUKUNGS, _SET.long_across, "Long Arm Across", "A side set's long arm, in caps", (2.0, 4.0)
        ),
    )
}
WHOLE = {
    parameter.name: parameter
    for parameter in (
        Parameter(
            "height",
            (),
            5.4,
            "Pillar Height (m)",
            "Of the central entrance; every other size follows from it",
            (2.5, 12.0),
        ),
        Parameter("age", (), 0.6, "Age", "From new to weathered", (0.0, 1.0)),
    )
}


@cache
def own_relations() -> Relations:
    """The relation matrix: for a parent and a child, the seat that the child takes. A seat holds one."""
    document = json.loads(asset_path("pailou", "relations.json").read_text(encoding="utf-8"))
    matrix: Relations = document["relations"]
    return matrix


def relations() -> Relations:
    """With the kinds that scripts have added."""
    return with_additions(own_relations())


def label_of(kind: str) -> str:
    return kind.replace("_", " ").title()
