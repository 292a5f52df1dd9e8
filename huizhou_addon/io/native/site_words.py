"""Spell the names and values that we know as we write them. The user's own stay as they are."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

from ...house.brushwork import TEXT_NAMES
from ...site.element_edits import SETTING_EDITS
from ...site.features import FEATURES
from ..common.coordinates import ORIGIN_KEY

FORMAT_KEY = "huizhou_format"
EDITS = "element_edits"
HOUSE_KEYS = ("locked", "pinned", "family", "seed", "template", "overrides", "preset", "exterior", EDITS)
DOOR_EDGE = "door_edge"
KEYS_OF_KIND = {
    "house": (*FEATURES, *HOUSE_KEYS, DOOR_EDGE),
    "road": ("width",),
    "pailou": ("heading", "width", "graph", "preset"),
}
CARRIED_KINDS = ("yard", "tree", "lane_gate")
GEOMETRIES = (
    "Point",
    "MultiPoint",
    "LineString",
    "MultiLineString",
    "Polygon",
    "MultiPolygon",
    "GeometryCollection",
)
_TYPES = {name.lower(): name for name in (*GEOMETRIES, "Feature", "FeatureCollection")}
_MEMBERS = ("type", "features", "geometry", "geometries", "coordinates", "properties", "id", "bbox")
_FREE_TEXT = (*TEXT_NAMES, "inscription", "picture", "heights")


def whole(value: Any) -> Any:
    """An attribute table may write 7 as 7.0 or "7". Anything else is left for its own check."""
    text = str(value).strip().removesuffix(".0")
    return int(text) if text.isdecimal() and len(text) < 20 else value


def is_before_landscapes(document: Mapping[str, Any]) -> bool:
    return whole(document.get(FORMAT_KEY)) in (1, 2)


def _folded(mapping: dict[str, Any], known: Iterable[str]) -> dict[str, Any]:
    """Where a name is there in two spellings, ours counts and the other is the user's."""
    missing = set(known).difference(mapping)
    result = {}
    for key, value in mapping.items():
        name = key.strip().lower()
        result[name if name in missing else key] = value
        missing.discard(name)
    return result


def _lower(value: Any) -> Any:
    return value.strip().lower() if isinstance(value, str) else value


def _plain(value: Any) -> Any:
    """A value that is ours all the way down: names in lower case, and numbers as numbers."""
    if isinstance(value, list):
        return [_plain(item) for item in value]
    if isinstance(value, dict):
        return {_lower(key): item if _lower(key) in _FREE_TEXT else _plain(item) for key, item in value.items()}
    if not isinstance(value, str):
        return value
    try:
        number = float(value)
    except ValueError:
        return {"true": True, "false": False}.get(_lower(value), _lower(value))
    return value if not math.isfinite(number) else int(number) if value.strip().lstrip("-").isdecimal() else number


def respelled_record(record: dict[str, Any]) -> dict[str, Any]:
    return dict(_plain(record))


def _properties(given: dict[str, Any]) -> dict[str, Any]:
    properties = _folded(given, ("kind", "id"))
    kind = _lower(properties.get("kind"))
    if kind in CARRIED_KINDS:
        return {**properties, "kind": kind}
    if not isinstance(kind, str) or kind not in KEYS_OF_KIND:
        return properties
    properties = _folded(properties, KEYS_OF_KIND[kind])
    for name in ("overrides", "graph", "preset"):
        if name in properties and name in KEYS_OF_KIND[kind]:
            properties[name] = (_lower if name == "preset" else _plain)(properties[name])
    if kind == "house" and isinstance(properties.get("pinned"), list):
        ours = (*FEATURES, "family", DOOR_EDGE)
        properties["pinned"] = [_lower(name) if _lower(name) in ours else name for name in properties["pinned"]]
    return properties


def _has_text(coordinates: Any) -> bool:
    while isinstance(coordinates, list) and coordinates:
        coordinates = coordinates[0]
    return isinstance(coordinates, str)


def _object(given: Any) -> Any:
    if not isinstance(given, dict):
        return given
    result = _folded(given, _MEMBERS)
    if isinstance(result.get("type"), str):
        result["type"] = _TYPES.get(_lower(result["type"]), result["type"])
    if isinstance(result.get("properties"), dict):
        result["properties"] = _properties(result["properties"])
    elif result.get("properties") == []:  # how PHP writes an empty object
        result["properties"] = {}
    if "geometry" in result:
        result["geometry"] = _object(result["geometry"])
    if _has_text(result.get("coordinates")):
        result["coordinates"] = _plain(result["coordinates"])
    for name in ("features", "geometries"):
        if isinstance(result.get(name), list):
            result[name] = [_object(item) for item in result[name]]
    return result


def respelled(document: Any) -> Any:
    if isinstance(document, list):
        return [_object(item) for item in document]
    if not isinstance(document, dict):
        return document
    result = _folded(_object(document), ("units", "crs", FORMAT_KEY, SETTING_EDITS, ORIGIN_KEY))
    if isinstance(result.get("crs"), dict):
        crs = result["crs"] = _folded(result["crs"], ("type", "properties"))
        if _lower(crs.get("type")) == "name":
            crs["type"] = "name"
        if isinstance(crs.get("properties"), dict):
            crs["properties"] = _folded(crs["properties"], ("name", "code"))
    return result
