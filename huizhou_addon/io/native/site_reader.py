"""Read a site file: a GeoJSON FeatureCollection, described in docs/site-file.md."""

import math
import os
from dataclasses import dataclass, replace
from itertools import count
from pathlib import Path
from typing import Any

import shapely

from ...errors import InputError
from ...house.assembly import check_known_parts
from ...house.presets import preset
from ...pailou.placement import archway_graph, passage_width
from ...site.element_edits import SETTING_EDITS
from ...site.features import FEATURES, SIDES
from ...site.frame import Frame
from ...site.model import (
    AREAS,
    DEFAULT_ROAD_WIDTH_M,
    DWELLING,
    LAND_USES,
    Archway,
    Area,
    House,
    Key,
    Road,
    Site,
    check_house_count,
    naming,
)
from ...site.outlines import pose_and_shape
from ...site.palettes import check_palettes
from ...site.prop_amounts import prop_amount
from ...site.rings import Ring, check_points, checked_polygon
from ..common.coordinates import ORIGIN_KEY, frame_of
from ..common.files import read_json
from .landscape_member import parted
from .landscape_records import landscape_from, places_in
from .site_words import DOOR_EDGE, EDITS, FORMAT_KEY, HOUSE_KEYS, is_before_landscapes, respelled, whole

FORMAT_VERSION = 3
GEOMETRY_OF_KIND = {
    "house": "Polygon",
    "road": "LineString",
    "water": "Polygon",
    "boundary": "Polygon",
    "pailou": "Point",
}
_MEMBER_OF_KIND = {"house": "houses", "road": "roads", "pailou": "archways", **AREAS}


@dataclass(frozen=True)
class _Entry:
    kind: str
    id: Key
    lines: list[Ring]  # in the file's coordinates
    properties: dict[str, Any]  # all but kind and id


def read_site(path: str | os.PathLike[str]) -> Site:
    """Read a site file, and nothing looser. Raises InputError, naming the file, the object and the cause."""
    with naming(os.fspath(path)):
        return parse_site(respelled(read_json(Path(path))))


def check_document(document: Any) -> None:
    if not isinstance(document, dict) or not isinstance(document.get("features"), list):
        raise InputError("not a GeoJSON FeatureCollection")
    version = document.get(FORMAT_KEY, FORMAT_VERSION)
    if whole(version) not in range(1, FORMAT_VERSION + 1):
        raise InputError(f"its format is {version!r}, and this Huizhou reads format {FORMAT_VERSION}; update Huizhou")
    for number, feature in enumerate(document["features"], 1):
        if not isinstance(feature, dict) or not isinstance(feature.get("properties"), dict | None):
            raise InputError(f"feature {number} is not a GeoJSON Feature")
    check_house_count(sum(kind_of(feature) == "house" for feature in document["features"]))


def parse_site(document: Any, frame: Frame | None = None) -> Site:
    """Of a document that is already `respelled`."""
    check_document(document)
    (entries, others), (landscape, members) = _sort_features(document), parted(document)
    # A forest may lie far to one side of the village.
    landmarks = [entry for entry in entries if entry.kind not in LAND_USES] or entries
    points = [point for entry in landmarks for point in entry.lines[0]]
    frame = frame or frame_of(document, points or places_in(landscape))
    found: dict[str, list[Any]] = {name: [] for name in _MEMBER_OF_KIND.values()}
    for entry in entries:
        lines = [tuple(frame.to_local(*point) for point in line) for line in entry.lines]
        found[_MEMBER_OF_KIND[entry.kind]].append(
            {"house": _house, "road": _road, "pailou": _archway}.get(entry.kind, _area)(entry, lines)
        )
    items: dict[str, Any] = {name: tuple(each) for name, each in found.items()}
    # A bounding box would be stale once the houses have moved.
    extra = _without(members, "type", "features", "units", "bbox", FORMAT_KEY, ORIGIN_KEY)
    site = Site(**items, frame=frame, others=tuple(others), extra=extra, landscape=landscape_from(landscape, frame))
    prop_amount(site)
    check_palettes(site)
    return replace(site, extra={**extra, SETTING_EDITS: edits}) if (edits := site.setting_edits) else site


def kind_of(feature: dict[str, Any]) -> str:
    kind = (feature.get("properties") or {}).get("kind")
    return "" if kind is None else str(kind).strip().lower()


def no_kind(feature: dict[str, Any], number: int) -> InputError:
    key = given_id(feature)
    label = number if key is None else repr(key)
    return InputError(f"feature {label} has no kind; give it one of {', '.join(GEOMETRY_OF_KIND)}")


def _without(mapping: dict[str, Any], *keys: str) -> dict[str, Any]:
    return {key: value for key, value in mapping.items() if key not in keys}


def _is_land_use(feature: dict[str, Any], *, is_older: bool) -> bool:
    """These kinds were once the user's own, of any shape. Such a one is still carried, and never refuses a file."""
    if kind_of(feature) not in LAND_USES:
        return False
    try:
        _key("id", "" if given_id(feature) is None else given_id(feature))
        outline, *holes = _lines(feature.get("geometry"), "Polygon")
    except InputError:
        return False
    if any(len(set(ring)) < 3 for ring in (outline, *holes)) or not shapely.Polygon(outline, holes).is_valid:
        return False
    is_bare = feature.keys() <= {"type", "properties", "geometry"} and feature["geometry"]["type"] == "Polygon"
    return not is_older or (is_bare and len(feature["geometry"]["coordinates"][0][0]) == 2)


def _sort_features(document: dict[str, Any]) -> tuple[list[_Entry], list[dict[str, Any]]]:
    """The features of our kinds, and the rest."""
    features, is_older = document["features"], is_before_landscapes(document)
    taken = {str(given_id(feature)) for feature in features}
    fresh = (name for number in count(1) if (name := f"#{number}") not in taken)
    entries, others = [], []
    for number, feature in enumerate(features, 1):
        properties = feature.get("properties") or {}
        key = given_id(feature)
        kind = kind_of(feature)
        if not kind:
            raise no_kind(feature, number)
        if kind not in GEOMETRY_OF_KIND and not _is_land_use(feature, is_older=is_older):
            others.append(feature)
            continue
        key = next(fresh) if key is None else key
        with naming(f"{kind} {key!r}"):
            lines = _lines(feature.get("geometry"), GEOMETRY_OF_KIND.get(kind, "Polygon"))
            entries.append(_Entry(kind, _key("id", key), lines, _without(properties, "kind", "id")))
    return entries, others


def given_id(feature: dict[str, Any]) -> Any:
    key = (feature.get("properties") or {}).get("id")
    return feature.get("id") if key is None else key


def _key(name: str, value: Any) -> Key:
    if isinstance(value, float) and value.is_integer():
        return int(value)
    if isinstance(value, bool) or not isinstance(value, str | int):
        raise InputError(f"{name} is {value!r}; it must be text or a whole number")
    return value


def _number(name: str, value: Any) -> float:
    try:
        if not isinstance(value, bool):
            return float(value)
    except (TypeError, ValueError, OverflowError):
        pass
    raise InputError(f"{name} is {value!r}; it must be a number")


def _lines(geometry: Any, expected: str) -> list[Ring]:
    found = geometry.get("type") if isinstance(geometry, dict) else None
    coordinates: Any = geometry.get("coordinates") if found else None
    # GIS programs wrap single shapes as multi-geometries.
    if found == f"Multi{expected}" and isinstance(coordinates, list) and len(coordinates) == 1:
        found, coordinates = expected, coordinates[0]
    if found != expected:
        raise InputError(f"its geometry is {found or 'missing'}; it must be one {expected}")
    lines = {"Polygon": coordinates, "LineString": [coordinates], "Point": [[coordinates]]}[expected]
    if not isinstance(lines, list) or not lines or not all(isinstance(line, list) and line for line in lines):
        raise InputError("its coordinates are missing or malformed")
    if not all(isinstance(point, list) and len(point) >= 2 for line in lines for point in line):
        raise InputError("each of its points must be a list, [x, y]")
    rings = [tuple((_number("x", point[0]), _number("y", point[1])) for point in line) for line in lines]
    for ring in rings:
        check_points(ring)
    return [ring[:-1] if expected == "Polygon" and ring[0] == ring[-1] else ring for ring in rings]


def _flag(name: str, value: Any) -> bool:
    meanings = {"true": True, "1": True, "yes": True, "false": False, "0": False, "no": False}
    try:
        return meanings[str(value).strip().lower()]
    except KeyError:
        raise InputError(f"{name} is {value!r}; it must be true or false") from None


def _shape(lines: list[Ring], given: dict[str, Any]) -> dict[str, Any]:
    """On four edges, `door_edge` is a property of the user's."""
    shape = pose_and_shape(lines[0], lines[1:])
    if shape["outline"] is None or len(set(lines[0])) == len(SIDES):
        return shape
    return {**shape, DOOR_EDGE: whole(given.get(DOOR_EDGE))}


def _house(entry: _Entry, lines: list[Ring]) -> House:
    # An attribute table writes an empty cell as null or "".
    given = {name: value for name, value in entry.properties.items() if value not in (None, "")}
    with naming(f"house {entry.id!r}"):
        shape = _shape(lines, given)
        features = {name: feature.parse(given[name]) for name, feature in FEATURES.items() if name in given}
        pinned = given.get("pinned", [])
        if not isinstance(pinned, list) or not all(isinstance(name, str) for name in pinned):
            raise InputError(f'pinned is {pinned!r}; it must be a list of names, such as ["host"]')
        locked = _flag("locked", given.get("locked", False))
        family = _key("family", given["family"]) if "family" in given else None
        overrides = given.get("overrides", {})
        if not isinstance(overrides, dict) or not all(
            isinstance(value, str | int | float) for value in overrides.values()
        ):
            raise InputError(f'overrides is {overrides!r}; it must map names to values, such as {{"age": 0.5}}')
        if not isinstance(given.get("exterior", {}), dict):
            raise InputError(f"exterior is {given['exterior']!r}; it must be a JSON object")
        basis = preset(given["preset"]) if "preset" in given else None
    template = str(given.get("template", DWELLING)).strip().lower()
    extra = _without(entry.properties, *FEATURES, *HOUSE_KEYS, *shape.keys() & {DOOR_EDGE})
    house = House(
        entry.id, **shape, locked=locked, features=features, pinned=tuple(pinned), family=family,
        seed=whole(given.get("seed")), template=template, overrides=overrides, extra=extra,
        exterior=given.get("exterior"), edits=given.get(EDITS, {}),
    )  # fmt: skip
    house = basis.beneath(house) if basis else house
    check_known_parts(house)
    return house


def _measure(entry: _Entry, name: str, default: float) -> float:
    given = entry.properties.get(name)
    with naming(f"{entry.kind} {entry.id!r}"):
        return default if given in (None, "") else _number(name, given)


def _road(entry: _Entry, lines: list[Ring]) -> Road:
    return Road(entry.id, lines[0], _measure(entry, "width", DEFAULT_ROAD_WIDTH_M), _without(entry.properties, "width"))


def _archway(entry: _Entry, lines: list[Ring]) -> Archway:
    heading, extra = (
        math.radians(_measure(entry, "heading", 0.0)),
        _without(entry.properties, "heading", "width", "graph"),
    )
    archway = Archway(entry.id, *lines[0][0], heading, graph=entry.properties.get("graph") or None, extra=extra)
    return replace(archway, width=_measure(entry, "width", passage_width(archway_graph(archway))))


def _area(entry: _Entry, lines: list[Ring]) -> Area:
    with naming(f"{entry.kind} {entry.id!r}"):
        checked_polygon(lines[0], tuple(lines[1:]))
    return Area(entry.id, lines[0], tuple(lines[1:]), entry.properties)
