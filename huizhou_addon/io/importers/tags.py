"""What OpenStreetMap's tags, and the attribute tables of GIS exports, say a thing is."""

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from ...site.model import DEFAULT_ROAD_WIDTH_M, Key
from .options import SKIP, UNITS_M
from .report import Report
from .words import kind_of_name

# Model-authored: kerb to kerb, as in an old town.
# fmt: off
ROAD_WIDTHS_M = {
    "motorway": 12.0, "trunk": 10.0, "primary": 8.0, "secondary": 7.0, "tertiary": 6.0, "unclassified": 5.0,
    "residential": 5.0, "road": 4.0, "living_street": 4.0, "pedestrian": 4.0, "service": 3.0, "track": 3.0,
    "cycleway": 2.0, "bridleway": 2.0, "footway": 1.8, "path": 1.5, "steps": 1.5,
}
STREAM_WIDTHS_M = {"river": 12.0, "canal": 6.0, "stream": 2.0, "drain": 1.0, "ditch": 1.0}
NOT_ROADS = (
    "proposed", "construction", "abandoned", "razed", "platform", "corridor", "elevator", "traffic_island",
    "bus_stop", "rest_area", "services", "street_lamp",
)
FLOOR_KEYS = (
    "building:levels", "building_levels", "levels", "floors", "floor", "storeys", "num_floors", "层数", "楼层",
)
# fmt: on
WIDTH_KEYS = ("width", "est_width", "宽度", "路宽")
CLASS_KEYS = ("kind", "type", "class", "fclass", "category", "layer", "类型", "类别")
LANE_WIDTH_M = 3.0
STREAM_WIDTH_M = 2.0


class Meaning(NamedTuple):
    kind: str  # of a Shape, or SKIP
    width: float = 0.0
    is_guess: bool = False
    floors: int | None = None


def _lowered(tags: Mapping[str, Any]) -> dict[str, str]:
    nested = tags.get("tags")
    pairs = {**(nested if isinstance(nested, dict) else {}), **tags}.items()
    lowered = {key.strip().lower(): str(value).strip().lower() for key, value in pairs if value is not None}
    # ogr2ogr packs the rarer tags into one column.
    lowered = dict(re.findall(r'"([^"]*)"=>"([^"]*)"', lowered.get("other_tags", ""))) | lowered
    return {key: value for key, value in lowered.items() if value not in ("", "no", "false", "0")}


def _measure(tags: Mapping[str, str], keys: tuple[str, ...]) -> float | None:
    """The first number, as mappers write it: `3`, `3,5 m`, `12'` or `2;3`."""
    for key in keys:
        if found := re.match(r"(\d{1,6}(?:[.,]\d+)?)\s*(cm|mm|ft|')?", tags.get(key, "")):
            value = float(found[1].replace(",", ".")) * UNITS_M[(found[2] or "m").replace("'", "ft")]
            if value > 0:
                return value
    return None


def _line(kind: str, tags: Mapping[str, str], usual: float) -> Meaning:
    given, lanes = _measure(tags, WIDTH_KEYS), _measure(tags, ("lanes",))
    return Meaning(kind, given or (lanes * LANE_WIDTH_M if lanes else usual), given is None)


def as_kind(kind: str, given: Mapping[str, Any]) -> Meaning:
    """With the measures that the tags give a thing of this kind."""
    tags = _lowered(given)
    if kind == "house":
        floors = _measure(tags, FLOOR_KEYS)
        return Meaning(kind, floors=None if floors is None else max(round(floors), 1))
    classes = [tags.get(key, "").removesuffix("_link") for key in ("highway", "waterway", *CLASS_KEYS)]
    widths, usual = (ROAD_WIDTHS_M, DEFAULT_ROAD_WIDTH_M) if kind == "road" else (STREAM_WIDTHS_M, STREAM_WIDTH_M)
    return _line(kind, tags, next((widths[name] for name in classes if name in widths), usual))


def _tagged_kind(tags: Mapping[str, str]) -> str:
    if "building" in tags:
        return "house"
    if "highway" in tags:
        return "road"
    is_water = (
        tags.get("natural") == "water"
        or tags.get("waterway") in (*STREAM_WIDTHS_M, "riverbank", "dock")
        or tags.get("landuse") in ("reservoir", "basin", "pond")
    )
    return "water" if is_water else ""


def tagged_kind(given: Mapping[str, Any]) -> str:
    return _tagged_kind(_lowered(given))


def named_kind(given: Mapping[str, Any], *, is_line: bool) -> str:
    """By a column such as `type` or `layer`, in a table that is not OpenStreetMap's."""
    tags = _lowered(given)
    for name in (tags[key] for key in CLASS_KEYS if key in tags):
        kind = "road" if is_line and name.removesuffix("_link") in ROAD_WIDTHS_M else kind_of_name(name)
        if kind:
            return kind
    return "house" if not is_line and any(key in tags for key in FLOOR_KEYS) else ""


def is_something_else(given: Mapping[str, Any]) -> bool:
    keys = ("landuse", "natural", "leisure", "barrier", "railway", "power", "boundary", "route", "place", "waterway")
    return not _lowered(given).keys().isdisjoint(keys)


def meaning_of(kind: str, given: Mapping[str, Any], name: Key, report: Report) -> Meaning:
    """Reports whatever is of this kind but has no place on the ground of a village."""
    tags = _lowered(given)
    is_below = tags.get("location") == "underground" or (kind == "house" and tags.get("layer", "").startswith("-"))
    if is_below or (kind != "house" and ("tunnel" in tags or "indoor" in tags or tags.get("covered") == "yes")):
        report.skip("underground, indoors or under a building", name)
    elif kind == "house" and tags.get("building") in ("roof", "carport", "bridge"):
        report.skip("a roof with no walls", name)
    elif kind == "road" and (tags.get("highway") in NOT_ROADS or tags.get("footway") in ("sidewalk", "crossing")):
        report.skip("a pavement, a crossing or a road not built", name)
    elif kind == "road" and tags.get("area") == "yes":
        report.skip("a square, which has no centre line", name)
    else:
        return as_kind(kind, given)
    return Meaning(SKIP)
