"""What a name says that a thing is. Its last telling word counts: Pond Lane is a road, and 沿街商铺 a shop."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from functools import lru_cache

from . import vocabulary
from .options import SKIP
from .vocabulary import YARD, Words

REMEMBERED = 8192
LONGEST_NAME = 200
_HAN = "\u3400-\u9fff"
_WHOLE_NAMES = {"水": "water", "院": YARD}
_FIRST_WORDS = ("rue", "ruelle", "chemin", "avenue", "calle", "lac", "etang", "maison", "casa", "rio", "lago")
_ADDRESS = re.compile(r"\d+[a-z]? .*\b(street|road|lane|avenue|drive|st|rd|ave)|.*\d+ ?[号號]")


@lru_cache(maxsize=REMEMBERED)
def _folded(name: str) -> str:
    """In lower case, without accents or full-width forms, and with OldHouse as two words."""
    plain = "".join(c for c in unicodedata.normalize("NFKD", name[:LONGEST_NAME]) if not unicodedata.combining(c))
    return re.sub(r"(?<=[a-z])(?=[A-Z])", " ", plain).casefold().strip()


class _Finder:
    """Finds Western words whole, in the singular or the plural, and Chinese ones wherever they stand."""

    def __init__(self, words: str, endings: str = "") -> None:
        def either(choices: list[str]) -> str:
            return "|".join(sorted(choices, key=len, reverse=True)) or "(?!)"

        western = [re.sub("y$", "(?:y|ie)", word) for word in words.split() if word.isascii()]
        chinese = [word for word in words.split() if not word.isascii()]
        self.pattern = (
            f"(?<![a-z])(?:{either(western)})(?:s|(?<=[hsx])es)?(?![a-z])|{either(chinese)}"
            f"|(?:{either(endings.split())})(?![{_HAN}])"
        )

    def spans(self, text: str) -> list[tuple[int, int]]:
        return [found.span(1) for found in re.finditer(f"(?=({self.pattern}))", text)]

    def is_in(self, text: str) -> bool:
        return re.search(self.pattern, text) is not None

    def removed(self, text: str) -> str:
        return re.sub(self.pattern, " ", text)


def _finders(lists: Mapping[str, Words]) -> dict[str, _Finder]:
    return {kind: _Finder(*words) for kind, words in lists.items()}


_THINGS, _USES = _finders(vocabulary.THINGS), _finders(vocabulary.USES)
_LANDS, _NO_LANDS = _finders(vocabulary.LANDS), _Finder(vocabulary.NO_LANDS)
_DRAFTING, _FILLERS = _Finder(vocabulary.DRAFTING), _Finder(vocabulary.FILLERS)
_SITE_LIMITS, _LIMITS = _Finder(vocabulary.SITE_LIMITS), _Finder(vocabulary.LIMITS)
_HEIGHTS = _Finder(vocabulary.HEIGHTS)
_CENTRES, _EDGES = _Finder(vocabulary.CENTRES), _Finder(vocabulary.EDGES)
_PLACES = _Finder("", vocabulary.PLACES), _Finder(" ".join(filter(str.isascii, vocabulary.PLACES.split())))


def _has_words(text: str) -> bool:
    """More than numbers, codes such as A7, and fillers."""
    rest = _FILLERS.removed(re.sub(r"[a-z0-9]*\d[a-z]+\d[a-z0-9]*", " ", text))
    return re.search(rf"[{_HAN}]|[^\W\d_]{{3}}", rest) is not None


def _last(text: str, finders: Mapping[str, _Finder] = _THINGS) -> tuple[str, int, int]:
    """The kind of the last known word, and where that starts and ends. Of two that end together, the longer."""
    found = [(kind, start, end) for kind, finder in finders.items() for start, end in finder.spans(text)]
    return max(found, key=lambda word: (word[2], -word[1]), default=("", 0, 0))


@lru_cache(maxsize=REMEMBERED)
def is_wordless(name: str) -> bool:
    return not _has_words(_folded(name))


@lru_cache(maxsize=REMEMBERED)
def kind_of_class(name: str) -> str:
    """Of a name for a class of things: a kind, SKIP for what is known to be something else, or nothing."""
    text = _folded(name)
    if _SITE_LIMITS.is_in(text):
        return "boundary"
    if kind := _WHOLE_NAMES.get(text) or _last(text)[0]:
        return kind
    return SKIP if _DRAFTING.is_in(text) else "boundary" if _LIMITS.is_in(text) else "road" * _CENTRES.is_in(text)


@lru_cache(maxsize=REMEMBERED)
def kind_of_layer(name: str) -> str:
    return SKIP if _DRAFTING.is_in(_folded(name)) else kind_of_class(name)


@lru_cache(maxsize=REMEMBERED)
def kind_of_use(name: str) -> str:
    return _last(_folded(name), _USES)[0]


@lru_cache(maxsize=REMEMBERED)
def kind_of_land(name: str) -> str:
    """Of a name for something other than a house, a road or water: its land use, or else SKIP."""
    text = _folded(name)
    kind, _, end = _last(text, _LANDS)
    return kind if kind and end >= _last(text)[2] and not (_DRAFTING.is_in(text) or _NO_LANDS.is_in(text)) else SKIP


@lru_cache(maxsize=REMEMBERED)
def kind_of_noun(name: str) -> str:
    """Only if it is nothing but known words, such as `pond 2` or 池塘."""
    text = rest = _folded(name)
    while (word := _last(rest))[0]:
        rest = rest[: word[1]] + " " + rest[word[2] :]
    if text not in _WHOLE_NAMES and _has_words(_LIMITS.removed(_CENTRES.removed(_SITE_LIMITS.removed(rest)))):
        return ""
    return kind_of_class(name)


@lru_cache(maxsize=REMEMBERED)
def kind_of_name(name: str) -> str:
    """Of one thing's own name, which must end in the telling word: 河西村 is no river."""
    text = re.sub(r"\([^()]*\)$", "", _folded(name)).strip()
    if _ADDRESS.fullmatch(text):
        return "house"
    if (first := text.partition(" ")[0]) in _FIRST_WORDS:
        return kind_of_class(first)
    kind, _, end = _last(text)
    if kind and not _has_words(text[end:]):
        return kind
    return "boundary" if kind_of_class(name) == "boundary" else "water" * (first == "lake" and text.count(" ") == 1)


@lru_cache(maxsize=REMEMBERED)
def kind_of_title(name: str) -> str:
    """Of a file's name, which as often names a place as what the file holds."""
    text = _folded(name)
    western = re.findall("[a-z]+", text)
    kinds = {
        kind_of_layer(word)
        for word in vocabulary.COLLECTIVES.split()
        if (word in western if word.isascii() else word in text)
    }
    if "and" in western or any(finder.is_in(text[_last(text)[2] :]) for finder in _PLACES):
        return ""
    if kinds:
        return kind_of_layer(name) if len(kinds) == 1 else ""
    # A file called `square`, `courtyard` or `street` is likely to hold houses.
    kind = kind_of_noun(name)
    return "" if kind in (SKIP, YARD, "road") else kind


def is_centre_line(name: str) -> bool:
    text = _folded(name)
    return _CENTRES.is_in(text) or re.search(r"(?<![a-z])(cent(er|re)s?|axis|cl|cntr)(?![a-z])|中心", text) is not None


@lru_cache(maxsize=REMEMBERED)
def is_of_heights(name: str) -> bool:
    return _HEIGHTS.is_in(_folded(name))


def is_edge(name: str) -> bool:
    return _EDGES.is_in(_folded(name))


def kind_of_colour(colour: Sequence[float]) -> str:
    """Water is blue and plants are green. Slate and other greys are neither."""
    red, green, blue = colour
    if blue - red > 0.16 and blue > green - 0.08 and blue > 0.45:
        return "water"
    return SKIP if green - max(red, blue) > 0.06 else ""
