"""What elements and their values are called in the interface."""

import re

from ...site.element_edits import Edit, fields_of, is_added, is_setting_key, sort_of, wall_of
from ..common.translation import label_of, say

_SORTS = {"matou": "Matou Wall", "lean_to": "Lean-to", "main": "Main Range", "beams": "Under Beams"}
_SORTS |= {"creeper_ragged": "Thin Creeper", "creeper_fringe": "Trailing Creeper", "hat_and_sieve": "Hat and Sieve"}


def label_for(word: str) -> str:
    """In English."""
    return _SORTS.get(word) or label_of(word)


def _numbered(word: str) -> str:
    stem, number = re.split(r"(?=\+?\d*$)", word, maxsplit=1)
    return f"{say(label_for(stem))} {number}".strip()


def name_of(key: str, kind: object = None) -> str:
    """Such as Window 2 · Left. A thing of the setting goes by its kind."""
    if is_setting_key(key):
        return f"{say(label_for(str(kind or sort_of(key))))} {key.removeprefix(sort_of(key)) * is_added(key)}".strip()
    wall = " ".join(map(_numbered, wall_of(key).split("."))) if wall_of(key) else ""
    return " · ".join(filter(None, (_numbered(key.rpartition(".")[2]), wall)))


def described(key: str, values: Edit, names: list[str]) -> str:
    fields = [(fields_of(key)[name], float(values[name])) for name in names if name in values]
    return "   ".join(f"{say(field.label)} {value:.{2 * (field.unit == 'm')}f} {field.unit}" for field, value in fields)
