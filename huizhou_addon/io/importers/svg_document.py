"""An SVG's shapes, each with its place, paint and names. Blender's importer reads geometry, and none of the rest."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ...arrays import Floats
from ...errors import InputError
from ..common.files import MAX_DEPTH
from ..common.markup import elements, folded_name
from .report import Report

MAX_ELEMENTS = 200_000
# The attributes that give each shape its geometry.
SHAPES = {
    "path": ("d",),
    "polygon": ("points",),
    "polyline": ("points",),
    "line": ("x1", "y1", "x2", "y2"),
    "rect": ("x", "y", "width", "height"),
    "circle": ("cx", "cy", "r"),
    "ellipse": ("cx", "cy", "rx", "ry"),
}
GROUPS = ("svg", "g", "a", "switch")
PAINT = ("fill", "stroke", "stroke-width", "display", "visibility")
PIXELS = {"mm": 96 / 25.4, "cm": 96 / 2.54, "in": 96.0, "pt": 96 / 72, "pc": 16.0}
NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
MAX_NUMBER = 1e12
_COUNTS = {"m": 2, "l": 2, "h": 1, "v": 1, "c": 6, "s": 4, "q": 4, "t": 2, "a": 7, "z": 0}
# An arc's two flags may be written with nothing between them.
_ARC = re.compile(r"[\s,]*".join(["", *[f"((?>{NUMBER}))"] * 3, "([01])", "([01])", *[f"((?>{NUMBER}))"] * 2]))


@dataclass(frozen=True)
class Mark:
    """A shape or a text, with all that it inherits."""

    tag: str = ""
    id: str = ""
    geometry: Mapping[str, str] = field(default_factory=dict)
    names: tuple[str, ...] = ()  # of itself and its groups, innermost first
    paint: Mapping[str, str] = field(default_factory=dict)
    matrix: Floats = field(default_factory=lambda: np.eye(3))


def _numbers(text: str) -> list[float]:
    return [float(number) for number in re.findall(NUMBER, text)]


def length_of(text: str | None, whole: float = 0.0) -> float:
    found = re.match(rf"\s*({NUMBER})\s*(\w*%?)", text or "")
    return float(found[1]) * (whole / 100 if found[2] == "%" else PIXELS.get(found[2], 1.0)) if found else 0.0


def _affine(a: float = 1, b: float = 0, c: float = 0, d: float = 1, e: float = 0, f: float = 0) -> Floats:
    return np.array([[a, c, e], [b, d, f], [0, 0, 1]], float)


def _transform(text: str) -> Floats:
    matrix = np.eye(3)
    for name, given in re.findall(r"([a-zA-Z]{1,9})\s*\(([^()]*)\)", text):
        values = _numbers(given) or [0.0]
        angle, (x, y) = np.radians(values[0]), [*values[1:], 0.0, 0.0][:2]
        turn = _affine(np.cos(angle), np.sin(angle), -np.sin(angle), np.cos(angle))
        steps = {
            "matrix": _affine(*values[:6]),
            "translate": _affine(e=values[0], f=x),
            "scale": _affine(a=values[0], d=values[:2][-1]),
            "rotate": _affine(e=x, f=y) @ turn @ _affine(e=-x, f=-y),
            "skewX": _affine(c=np.tan(angle)),
            "skewY": _affine(b=np.tan(angle)),
        }
        matrix = matrix @ steps.get(name, np.eye(3))
    return matrix


def _spelled(values: list[float]) -> str:
    if not all(abs(value) < MAX_NUMBER for value in values):
        raise ValueError(values)
    return " ".join(f"{value:.9f}".rstrip("0").rstrip(".") for value in values)


def _path_data(text: str) -> str:
    """One command for each step, spaced out. Blender's parser fails, or never ends, on what a browser forgives."""
    steps: list[str] = []
    for letter, given in re.findall(r"([a-df-zA-DF-Z])([^a-df-zA-DF-Z]*)", text):
        count = _COUNTS.get(letter.lower())
        values = [float(value) for arc in _ARC.findall(given) for value in arc] if count == 7 else _numbers(given)
        if count is None or (not steps and letter not in "mM") or (count and (not values or len(values) % count)):
            raise ValueError(letter)
        if steps and steps[-1] == "z" and letter not in "mMzZ":
            steps.append("m 0 0")
        for start in range(0, len(values), count) if count else ():
            command = {"m": "l", "M": "L"}.get(letter, letter) if start else letter
            steps.append(f"{command} {_spelled(values[start : start + count])}")
        steps += ["z"] * (not count and steps[-1] != "z")
    return " ".join(steps)


def _declarations(text: str) -> dict[str, str]:
    pairs = (declaration.partition(":") for declaration in text.lower().split(";"))
    return {name.strip(): value.strip() for name, _, value in pairs if name.strip() in PAINT}


def _readable(name: str) -> str:
    """Illustrator writes a space as `_x20_`."""
    return re.sub(r"_x([0-9A-Fa-f]{2,4})_", lambda found: chr(int(found[1], 16)), name)


class Document:
    def __init__(self, text: str, report: Report) -> None:
        self._report, self._visits = report, 0
        self._by_id: dict[str, Any] = {}
        self._rules: dict[str, dict[str, str]] = {}
        for number, (_, element) in enumerate(elements(text)):
            self._check_count(number)
            self._by_id.setdefault(element.get("id"), element)
            for rule in (element.text or "").split("}") if folded_name(element) == "style" else ():
                selectors, _, body = rule.rpartition("{")
                for selector in selectors.split(","):
                    self._rules.setdefault(selector.strip(), {}).update(_declarations(body))
        self._root = element
        box = _numbers(element.get("viewBox", ""))
        self.page = (
            box if len(box) == 4 else [0.0, 0.0, *(length_of(element.get(name)) for name in ("width", "height"))]
        )

    @staticmethod
    def _check_count(count: int) -> None:
        if count > MAX_ELEMENTS:
            raise InputError(f"it has more than {MAX_ELEMENTS} elements; cut out the part that you need")

    def marks(self) -> list[Mark]:
        self._visits = 0
        # Counted first, since copies of copies multiply.
        self._size(self._root, {}, 0)
        return list(self._walk(self._root, Mark()))

    def _children(self, element: Any) -> list[Any]:
        if folded_name(element) != "use":
            return list(element) if folded_name(element) in (*GROUPS, "symbol") else []
        link = next((value for name, value in element.items() if name.endswith("href")), "")
        return [self._by_id[link[1:]]] if link.startswith("#") and link[1:] in self._by_id else []

    def _size(self, element: Any, known: dict[Any, tuple[int, int]], depth: int) -> tuple[int, int]:
        if element not in known and depth <= MAX_DEPTH:
            inner = [self._size(child, known, depth + 1) for child in self._children(element)]
            known[element] = 1 + sum(count for count, _ in inner), 1 + max((levels for _, levels in inner), default=0)
        count, levels = known.get(element, (0, MAX_DEPTH + 1))
        if levels > MAX_DEPTH:
            raise InputError(f"it is nested more than {MAX_DEPTH} deep")
        self._check_count(count)
        return count, levels

    def _inherit(self, element: Any, outer: Mark) -> Mark:
        tag, key, classes = folded_name(element), element.get("id", ""), element.get("class", "").split()
        paint = {**outer.paint, **{name: element.get(name).strip().lower() for name in PAINT if element.get(name)}}
        for selector in (tag, *(f"{prefix}.{name}" for name in classes for prefix in ("", tag)), f"#{key}"):
            paint |= self._rules.get(selector, {})
        paint |= _declarations(element.get("style", ""))
        labels = [value for name, value in element.items() if name.endswith(("}label", "data-name"))]
        # An editor's own ids, such as path12, say nothing.
        is_given = key and not re.fullmatch(rf"({tag}|layer)?[\d_-]*", key)
        names = [*labels, *([_readable(key)] if is_given else []), *classes] if element is not self._root else []
        matrix = outer.matrix @ _transform(element.get("transform")) if element.get("transform") else outer.matrix
        if tag in ("use", "svg") and element is not self._root:
            matrix = matrix @ _affine(e=length_of(element.get("x")), f=length_of(element.get("y")))
        if tag in ("svg", "symbol") and element is not self._root:
            box, sized = _numbers(element.get("viewBox", "")), outer.geometry if outer.tag == "use" else {}
            size = [length_of(sized.get(name) or element.get(name)) for name in ("width", "height")]
            if len(box) == 4 and min(*box[2:], *size) > 0:
                scale = min(size[0] / box[2], size[1] / box[3])
                x, y = ((size[k] - scale * box[k + 2]) / 2 - scale * box[k] for k in (0, 1))
                matrix = matrix @ _affine(scale, 0, 0, scale, x, y)
        self._visits += 1
        return Mark(tag, key or f"#{self._visits}", dict(element.attrib), (*names, *outer.names), paint, matrix)

    def _geometry(self, mark: Mark) -> dict[str, str]:
        if mark.tag == "path":
            return {"d": _path_data(mark.geometry.get("d", ""))}
        if "points" in SHAPES[mark.tag]:
            values = _numbers(mark.geometry.get("points", ""))
            return {"points": _spelled(values[: len(values) // 2 * 2])}
        wholes = {name: self.page[3 if "y" in name or name == "height" else 2] for name in SHAPES[mark.tag]}
        return {name: _spelled([length_of(mark.geometry.get(name), whole)]) for name, whole in wholes.items()}

    def _walk(self, element: Any, outer: Mark) -> Iterator[Mark]:
        tag = folded_name(element)
        if tag not in (*SHAPES, *GROUPS, "use", "text", "image") and (tag, outer.tag) != ("symbol", "use"):
            return
        mark = self._inherit(element, outer)
        if mark.paint.get("display") == "none" or (tag in SHAPES and mark.paint.get("visibility") == "hidden"):
            self._report.skip("hidden in the drawing", (*mark.names, mark.id)[0])
        elif tag == "image":
            self._report.skip("a picture, which can be traced as a file of its own", mark.id)
        elif tag == "text":
            placed = next((part for part in element.iter() if part.get("x")), element)
            place = {name: str(length_of(placed.get(name))) for name in "xy"}
            yield replace(mark, geometry={**place, "text": "".join(element.itertext())})
        elif tag in SHAPES:
            try:
                yield replace(mark, geometry=self._geometry(mark))
            except ValueError:
                self._report.skip("coordinates that are malformed, NaN or off the Earth", mark.id)
        else:
            for child in self._children(element):
                yield from self._walk(child, mark)
