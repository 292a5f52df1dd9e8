"""KML, as Google Earth, Ovital and GIS programs write it. Nothing that it links to is fetched."""

import html
import re
from collections import deque
from collections.abc import Iterator
from dataclasses import replace

from ..common.markup import Element, elements, folded_name
from ..common.reference_systems import WGS_84
from .layers import AREA, LINE_STRING, POINT, Feature, Layer, Piece, attributes_of, check_feature_count
from .report import Report

CONTAINERS = ("kml", "document", "folder")
OVERLAYS = ("groundoverlay", "photooverlay", "screenoverlay")
_TYPES = {"point": POINT, "linestring": LINE_STRING, "linearring": LINE_STRING, "polygon": AREA}
_USUAL_PREFIXES = ("xsi", "gx", "atom", "kml")
_TABLE_ROW = re.compile(r"<t[dh][^<>]*>([^<>]*)</t[dh]>\s*<td[^<>]*>([^<>]*)</td>", re.IGNORECASE)


def _with_prefixes(text: str) -> str:
    """Some exporters use a prefix that they never declare, and Google Earth forgives them."""
    missing = [name for name in _USUAL_PREFIXES if f"{name}:" in text and f"xmlns:{name}" not in text]
    declared = "".join(f' xmlns:{name}="urn:{name}"' for name in missing)
    return re.sub(r"<kml(?=[\s>])", f"<kml{declared}", text, count=1) if missing else text


def _within(element: Element, *names: str) -> Iterator[Element]:
    return (inner for inner in element.iter() if folded_name(inner) in names)


def _text(element: Element, name: str) -> str:
    return next(((inner.text or "").strip() for inner in element if folded_name(inner) == name), "")


def _points(element: Element) -> list[list[str]]:
    text = ",".join(part.strip() for part in _text(element, "coordinates").split(","))
    return [point.split(",") for point in text.split()]


def _pieces(placemark: Element) -> Iterator[Piece]:
    for element in _within(placemark, *_TYPES):
        name = folded_name(element)
        if name == "polygon":
            rings = sorted(
                _within(element, "linearring"), key=lambda r: folded_name(r.getparent()) != "outerboundaryis"
            )
            yield Piece.of(AREA, map(_points, rings))
        elif not folded_name(element.getparent()).endswith("boundaryis"):
            yield Piece.of(_TYPES[name], [_points(element)])


def _cells(placemark: Element) -> Iterator[tuple[str, str]]:
    """ArcGIS puts the attributes in the description, as a table."""
    yield "name", _text(placemark, "name")
    description = _text(placemark, "description")
    rows = [
        (html.unescape(key).strip(), html.unescape(value).strip()) for key, value in _TABLE_ROW.findall(description)
    ]
    yield from ((key, value) for key, value in rows if key and value.lower() not in ("<null>", "<空>"))
    if not rows:
        yield "description", description
    for data in _within(placemark, "data", "simpledata"):
        if key := data.get("name", "").strip():
            yield key, _text(data, "value") or (data.text or "").strip()


def _features(container: Element, folders: tuple[str, ...], report: Report) -> Iterator[Feature]:
    for element in container:
        name = folded_name(element)
        if name in CONTAINERS:
            yield from _features(element, (_text(element, "name"), *folders), report)
        elif name == "placemark":
            yield Feature(attributes_of(_cells(element)), list(_pieces(element)), tuple(filter(None, folders)))
        elif name == "networklink":
            report.skip("a link to another file, which is not followed", _text(element, "name") or name)
        elif name in OVERLAYS:
            report.skip("a picture, which can be traced as a file of its own", _text(element, "name") or name)


def read_kml(text: str, title: str, report: Report) -> Layer:
    """A folder that holds everything is the title of the whole, and the others are layers."""
    ((_, root),) = deque(elements(_with_prefixes(text)), maxlen=1)
    features = list(_features(root, (), report))
    check_feature_count(len(features))
    while len(outermost := {feature.layers[-1:] for feature in features}) == 1 and (names := outermost.pop()):
        title = names[0]
        features = [replace(feature, layers=feature.layers[:-1]) for feature in features]
    return Layer(title, features, f"EPSG:{WGS_84}")
