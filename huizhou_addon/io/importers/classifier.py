"""What a thing in a plan is, whatever the format: by the user's word, its tags, its class, its layer or its name."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from fnmatch import fnmatchcase
from typing import Any, NamedTuple

from ...site.model import Key
from . import land_use, words
from .options import SKIP, Options
from .other_formats import AS_TERRAIN
from .report import Report, listed
from .storeys import storeys_of_label
from .tags import CLASS_KEYS, line_class, other_tag, storeys_of, tagged_kind, texts_of
from .vocabulary import MATERIALS, SHOP, YARD

UNKNOWN = "unknown"  # as a kind, and as the name by which the user settles all such things at once
WORDS_SHOWN = 12
LAYER_KEYS = ("layer", "layer_name", "layername", "图层", "图层名", "tc")
NAME_KEYS = ("name", "名称", "名字", "mc", "label", "title", "text", "textstring", "refname", "注记", "nom", "nombre")
CONTOUR_KEYS = ("contour", "elev", "高程", "bsgc")
_CLASS_KEY = re.compile(r".*(type|class|category|类型|类别|分类|种类)")
_BUILDING_KEY = re.compile(r"(roof|bldg|building|屋顶|房屋|建筑|结构).+|结构")  # only a building has one
_NO_CLASS = re.compile(r"(?i)(multi)?(polygon|line(string)?)|polyline|feature|way|relation|unknown|none|null")
_NAME_KEY = re.compile(r"name[:_].*|.*(名称|[ _]name)")
# Columns that say who, where, when and in what colour, but never what.
_INERT_KEY = re.compile(
    r"(.*[_ :@])?(f|gu|uu|object|global)?id|addr.*|stroke.*|fill.*|marker.*|style.*|colou?r|source.*|owner|author|"
    r".*(date|time|user|editor|url|link).*|created.*|street|city|town|village|county|state|country|province|district|"
    r"subclasses|entity|entityhandle|linetype|altitudemode|tessellate|extrude|visibility|icon|geometry_?type|"
    r"(qs|zl)dw.*|xzq.*|qlr.*|.*(地址|坐落|户主|权利人|姓名|单位|日期|时间|编号|来源)|[省市县镇乡村]"
)


class Basis(Enum):
    CHOICE = auto()
    TAGS = auto()
    LAND_USE = auto()
    CLASS = auto()
    LAYER = auto()
    NAME = auto()
    LOOKS = auto()


class Ruling(NamedTuple):
    """The kind is one of a Shape's, or SHOP, YARD, SKIP or UNKNOWN. It is empty where no word says anything."""

    kind: str
    word: str = ""
    basis: Basis = Basis.LOOKS

    @property
    def shape_kind(self) -> str:
        return "house" if self.kind == SHOP else self.kind

    @property
    def is_systematic(self) -> bool:
        """Whether the other things of its kind would be marked as it is."""
        return self.basis not in (Basis.NAME, Basis.LOOKS)


@dataclass(frozen=True)
class Clues:
    layers: Sequence[str] = ()  # the innermost first
    attributes: Mapping[str, Any] = field(default_factory=dict)
    title: str = ""  # of the file, if all that it holds could be of one kind
    is_line: bool = False
    hint: str = ""  # the kind that its colour or its survey code gives it


def chosen_kind(names: Iterable[str], choices: Mapping[str, str]) -> Ruling:
    """The user's choice: by a name in full, or else by the first pattern that fits."""
    folded = [(name, name.strip().casefold()) for name in names] if choices else []
    for fits in (str.__eq__, fnmatchcase):
        for name, text in folded:
            for pattern, kind in choices.items():
                if fits(text, pattern.casefold()):
                    return Ruling(kind, name, Basis.CHOICE)
    return Ruling("")


class _Columns:
    """A thing's attributes, sorted by what they may tell."""

    def __init__(self, attributes: Mapping[str, Any]) -> None:
        self.texts = texts_of(attributes)
        rest = {key: text for key, text in self.texts.items() if not _INERT_KEY.fullmatch(key)}

        def take(keys: Sequence[str], pattern: re.Pattern[str] | None = None) -> list[str]:
            fitting = [key for key in rest if pattern and pattern.fullmatch(key)]
            return [rest.pop(key) for key in (*keys, *fitting) if key in rest]

        unclear = [
            key.strip().lower() for key, value in attributes.items() if land_use.is_ambiguous(key.lower(), value)
        ]
        self.codes = [(key, rest.pop(key), key in unclear) for key in land_use.CODED_KEYS if key in rest]
        self.land_uses, self.layers = take(land_use.NAME_KEYS), take(LAYER_KEYS)
        self.classes, self.names = take(CLASS_KEYS), take(NAME_KEYS, _NAME_KEY)
        self.is_of_building = any(map(_BUILDING_KEY.fullmatch, rest))
        self.subclasses = take((), _CLASS_KEY)
        self.others = list(rest.values())


def _by(reading: Callable[[str], str], names: Iterable[str], basis: Basis) -> Iterator[Ruling]:
    return (Ruling(reading(name), name, basis) for name in names)


def _kind_of_land(name: str) -> str:
    kind = words.kind_of_class(name) or words.kind_of_use(name) or SKIP * land_use.is_other_land(name)
    # The land of ports and of stations is no road, though it is for traffic.
    return SKIP if kind == "road" and re.search("场站|设施|轨道", name) else kind


def _kind_of_class(name: str) -> str:
    return _kind_of_land(name) if land_use.is_other_land(name) else words.kind_of_class(name)


def _rulings(clues: Clues, columns: _Columns) -> Iterator[Ruling]:
    """From the most telling. Most have no kind."""
    layers = [*columns.layers, *clues.layers]
    yield Ruling(tagged_kind(clues.attributes), basis=Basis.TAGS)
    yield from _by(_kind_of_land, columns.land_uses, Basis.LAND_USE)
    for key, code, is_unclear in columns.codes:
        basis = Basis.LAND_USE if key in land_use.PARCEL_KEYS else Basis.CLASS
        yield Ruling("" if is_unclear else land_use.kind_of_code(key, code), code, basis)
    if clues.is_line:
        yield from _by(line_class, columns.classes, Basis.CLASS)
    yield from _by(_kind_of_class, columns.classes, Basis.CLASS)
    yield from _by(words.kind_of_noun, columns.names, Basis.NAME)
    yield from _by(words.kind_of_layer, layers, Basis.LAYER)
    title = Ruling(words.kind_of_title(clues.title), clues.title, Basis.LAYER)
    if title.shape_kind == ("road" if clues.is_line else "house"):
        yield title
    if word := other_tag(clues.attributes):
        yield Ruling("water" if words.kind_of_noun(word) == "water" else SKIP, word, Basis.TAGS)
    if not clues.is_line and (columns.is_of_building or storeys_of(clues.attributes)):
        yield Ruling("house", basis=Basis.NAME)
    yield from _by(_kind_of_class, columns.subclasses, Basis.CLASS)
    yield from _by(words.kind_of_name, columns.names, Basis.NAME)
    yield from _by(words.kind_of_noun, columns.others, Basis.NAME)
    yield title
    if not clues.is_line:
        yield from _by(words.kind_of_use, [*columns.classes, *columns.subclasses, *layers], Basis.CLASS)
        yield from _by(words.kind_of_use, columns.others, Basis.NAME)
        marks = [*columns.classes, *columns.names, *columns.others]
        yield from _by(lambda text: "house" * bool(storeys_of_label(text)), marks, Basis.NAME)
    if clues.is_line and not columns.texts.keys().isdisjoint(CONTOUR_KEYS):
        yield Ruling(SKIP, "contour", Basis.CLASS)
    yield Ruling(clues.hint, layers[0] if layers else "", Basis.LAYER if clues.hint == "house" else Basis.LOOKS)


def _as_land(ruling: Ruling) -> Ruling:
    """Some of what is no house, road or water is a field, a forest or a garden."""
    is_material = ruling.basis == Basis.NAME and ruling.word.lower() in MATERIALS
    if ruling.kind != SKIP or ruling.basis == Basis.LOOKS or is_material:
        return ruling
    return ruling._replace(kind=words.kind_of_land(ruling.word))


def _unknown_word(clues: Clues, columns: _Columns) -> Ruling:
    """A class that is only a number is unknown too. A line's own name is no reason to doubt that it is a road."""
    codes = [code for key, code, _ in columns.codes if key in land_use.PARCEL_KEYS]
    classes = [text for text in columns.classes if not _NO_CLASS.fullmatch(text)]
    for word in (*columns.land_uses, *codes, *classes):
        return Ruling(UNKNOWN, word, Basis.CLASS)
    for word in (*columns.layers, *clues.layers):
        if not words.is_wordless(word):
            return Ruling(UNKNOWN, word, Basis.LAYER)
    for word in () if clues.is_line else (*columns.subclasses, *columns.names, *columns.others):
        if not words.is_wordless(word):
            return Ruling(UNKNOWN, word, Basis.NAME)
    return Ruling("", clues.layers[0] if clues.layers else "")


def is_shop(attributes: Mapping[str, Any]) -> bool:
    """Of what is known to be a house."""
    columns = _Columns(attributes)
    if "shop" in columns.texts or any(land_use.kind_of_code(key, code) == SHOP for key, code, _ in columns.codes):
        return True
    classes = [*columns.land_uses, *columns.classes, *columns.subclasses, *columns.layers]
    return (
        SHOP in map(words.kind_of_class, classes)
        or SHOP in map(words.kind_of_name, columns.names)
        or SHOP in map(words.kind_of_noun, columns.others)
        or SHOP in map(words.kind_of_use, [*classes, *(text for text in columns.others if len(text) < 12)])
    )


def label_of(attributes: Mapping[str, Any]) -> str:
    """What a point says, where it stands for a drawing's text."""
    return next(iter(_Columns(attributes).names), "")


class Classifier:
    """Rules on each thing in one plan, and then tells the report what it took for what."""

    def __init__(self, options: Options, report: Report) -> None:
        self._choices, self._report = options.layers, report
        self._taken: dict[str, list[Key]] = defaultdict(list)

    def chosen(self, clues: Clues) -> Ruling:
        if not self._choices:
            return Ruling("")
        texts = texts_of(clues.attributes, keeps_noes=True).values()
        # An empty name is there for `*` to fit.
        names = [*texts, *clues.layers, clues.title]
        for pattern in self._choices.keys() - self._report.choices_used:
            if chosen_kind(names, {pattern: SKIP}).kind:
                self._report.choices_used.add(pattern)
        return chosen_kind(names, self._choices)

    def rule(self, clues: Clues) -> Ruling:
        if (choice := self.chosen(clues)).kind:
            return choice
        columns = _Columns(clues.attributes)
        ruling = next((ruling for ruling in _rulings(clues, columns) if ruling.kind), None)
        ruling = _as_land(ruling) if ruling else _unknown_word(clues, columns)
        if ruling.kind == UNKNOWN and (choice := self.chosen(Clues([UNKNOWN]))).kind:
            return choice._replace(word=ruling.word)
        return ruling

    def admits(self, ruling: Ruling, name: Key) -> bool:
        """Whether the thing has a place in a site. If not, the report says why."""
        if ruling.word and ruling.kind not in ("", SKIP, YARD):
            self._taken[ruling.shape_kind].append(ruling.word)
        if ruling.kind == SKIP and ruling.basis != Basis.CHOICE and words.is_of_heights(ruling.word):
            self._report.advise(f"for its heights, {AS_TERRAIN}")
        if ruling.kind == UNKNOWN and ruling.basis == Basis.LAYER:
            self._report.skip("on a layer whose name does not say what it holds", ruling.word)
        elif ruling.kind == UNKNOWN:
            self._report.skip("named by a word that is not known", ruling.word)
        elif ruling.kind == SKIP and ruling.basis in (Basis.LAYER, Basis.CHOICE):
            self._report.skip("on a layer of other things", ruling.word or name)
        elif ruling.kind == SKIP:
            self._report.skip("not a building, a road or water", ruling.word or name)
        return ruling.kind not in (SKIP, UNKNOWN)

    def conclude(self) -> None:
        for kind, names in self._taken.items():
            shown = listed(names, WORDS_SHOWN)
            if kind == UNKNOWN:
                first = f"{listed(names[:1])}=house" if len(str(names[0])) <= 40 else f"{str(names[0])[:20]}*=house"
                option = first if re.fullmatch(r"[\w=.-]+", first) else f'"{first}"'
                self._report.advise(
                    f"these words are not known: {shown}. Say what each is, as with --layer {option}, or all at once "
                    "with --layer unknown=house"
                )
            else:
                self._report.note(f"taken as {kind}: {shown}")


def note_unused_choices(options: Options, report: Report) -> None:
    for pattern in options.layers:
        if pattern not in report.choices_used:
            report.advise(f"nothing is on the layer {pattern!r}, and no attribute has that value")
