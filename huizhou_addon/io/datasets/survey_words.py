"""The words that a survey sheet may use, in English and Chinese."""

import json
import re
import unicodedata
from functools import cache
from typing import Any

from ...resources import asset_path
from ...style.network import VALUES
from ..common.tables import number_in, plain

NUMERALS = {"零": 0, "无": 0, "none": 0, "一": 1, "单": 1, "one": 1, "二": 2, "两": 2, "双": 2, "two": 2}
NUMERALS |= {"三": 3, "three": 3, "四": 4, "four": 4, "五": 5, "five": 5}
COUNTED = r"(层|叠|阶|级|步|个|f|floors?|storeys?|stories|story|levels?|steps?)$"
UNSURE = r"[-−<>≤≥~.]\s*\d|\d\s*[+?]"  # `3+` and `-1层` are no counts, though their digits alone would be
ASIDE = r"\s*[(\[].*"  # a unit, or the same in another language


@cache
def _vocabulary() -> dict[str, Any]:
    return json.loads(asset_path("styles", "survey_words.json").read_text(encoding="utf-8"))


def _key(text: str) -> str:
    """Traditional characters are read as the simplified ones."""
    return plain(text).translate(str.maketrans(*_vocabulary()["traditional"]))


def _spellings(text: str) -> tuple[str, str]:
    return _key(text), _key(re.sub(ASIDE, "", unicodedata.normalize("NFKC", text), flags=re.DOTALL))


def chinese(name: str, value: object | None = None) -> str:
    """The usual word for a column, or for one of its values."""
    entry = _vocabulary()["columns"][name]
    return str(entry["headings"][0] if value is None else entry.get("values", {}).get(value, [value])[0])


@cache
def _columns() -> dict[str, str]:
    entries = _vocabulary()["columns"].items()
    return {_key(word): name for name, entry in entries for word in (name, *entry["headings"])}


def column_named(heading: str) -> str | None:
    """A variable, or `id`, `width` or `depth`."""
    return next((_columns()[key] for key in _spellings(heading) if key in _columns()), None)


@cache
def _places(name: str) -> dict[str, int]:
    words = _vocabulary()["columns"][name].get("values", {})
    return {
        _key(str(word)): place for place, value in enumerate(VALUES[name]) for word in (value, *words.get(value, ()))
    }


def place_of(name: str, cell: str) -> int | None:
    """Where in VALUES a cell's value is."""
    if (number := number_in(cell)) is not None:
        return _places(name).get(str(int(number))) if number.is_integer() and number >= 0 else None
    if re.search(UNSURE, unicodedata.normalize("NFKC", cell)):
        return None
    counts = [re.sub(COUNTED, "", key) for key in _spellings(cell)]
    words = (*_spellings(cell), *(str(NUMERALS.get(count, count)) for count in counts))
    return next((_places(name)[word] for word in words if word in _places(name)), None)
