"""What OpenStreetMap's tags, and the attribute tables of GIS exports, say a thing is."""

import re
import unicodedata
from collections.abc import Mapping
from typing import Any, NamedTuple

from ...site.model import DEFAULT_ROAD_WIDTH_M, Key
from .options import SKIP, UNITS_M
from .report import Report
from .storeys import storeys_of_count, storeys_of_label
from .words import kind_of_land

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
    "building:levels", "building_levels", "building:l", "building_l", "levels", "floors", "floor", "storeys", "storey",
    "stories", "num_floors", "numfloors", "num_storie", "floor_num", "floor_count", "nb_etages", "etages", "geschosse",
    "地上层数", "层数", "楼层", "楼层数", "总层数", "房屋层数", "建筑层数", "層數", "樓層", "dscs", "cs", "zcs", "fwcs",
    "jzcs", "lcs", "cengshu",
)
WIDTH_KEYS = ("width", "est_width", "road_width", "largeur", "breite", "宽度", "路宽", "路面宽度", "道路宽度", "kd")
CLASS_KEYS = (
    "kind", "type", "fclass", "class", "category", "featclass", "descgroup", "theme", "nature", "objektart", "类型",
    "类别", "lx", "lb", "地物", "地物名称", "要素名称", "ysmc",
)
OTHER_KEYS = ("landuse", "natural", "leisure", "barrier", "railway", "power", "boundary", "route", "place", "waterway")
# fmt: on
LAND_KEYS = ("landuse", "natural", "leisure")
LANE_WIDTH_M = 3.0
STREAM_WIDTH_M = 2.0
NOES = ("no", "false", "0")


class Meaning(NamedTuple):
    kind: str  # of a Shape, or SKIP
    width: float = 0.0
    is_guess: bool = False
    floors: int | None = None


def texts_of(tags: Mapping[str, Any], *, keeps_noes: bool = False) -> dict[str, str]:
    """Each value as text, under its key in lower case. A table writes 7 as 7.0, and a blank as 0 or `no`."""
    nested = tags.get("tags")
    pairs = {**(nested if isinstance(nested, dict) else {}), **tags}.items()
    texts = {
        key.strip().lower(): str(value).removesuffix(".0" if isinstance(value, float) else "").strip()
        for key, value in pairs
        if isinstance(value, str | int | float)
    }
    # ogr2ogr packs the rarer tags into one column.
    texts = dict(re.findall(r'"([^"]*)"=>"([^"]*)"', texts.pop("other_tags", ""))) | texts
    return {key: text for key, text in texts.items() if text and (keeps_noes or text.lower() not in NOES)}


def _lowered(tags: Mapping[str, Any]) -> dict[str, str]:
    return {key: text.lower() for key, text in texts_of(tags).items()}


def _measure(tags: Mapping[str, str], keys: tuple[str, ...]) -> float | None:
    """The first number, as mappers write it: `3`, `3,5 m`, `12'` or `2;3`."""
    for key in keys:
        if found := re.match(
            r"(\d{1,6}(?:[.,]\d+)?)\s*(cm|mm|ft|')?", unicodedata.normalize("NFKC", tags.get(key, ""))
        ):
            value = float(found[1].replace(",", ".")) * UNITS_M[(found[2] or "m").replace("'", "ft")]
            if value > 0:
                return value
    return None


def _line(kind: str, tags: Mapping[str, str], usual: float) -> Meaning:
    given, lanes = _measure(tags, WIDTH_KEYS), _measure(tags, ("lanes",))
    return Meaning(kind, given or (lanes * LANE_WIDTH_M if lanes else usual), given is None)


def storeys_of(given: Mapping[str, Any]) -> int | None:
    tags = texts_of(given)
    return next((count for key in FLOOR_KEYS if key in tags and (count := storeys_of_count(tags[key]))), None)


def as_kind(kind: str, given: Mapping[str, Any]) -> Meaning:
    """With the measures that the tags give a thing of this kind."""
    tags = _lowered(given)
    if kind == "house":
        marks = (count for text in tags.values() if not text.isascii() and (count := storeys_of_label(text)))
        return Meaning(kind, floors=storeys_of(given) or next(marks, None))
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


def tagged_land(given: Mapping[str, Any]) -> str:
    tags = _lowered(given)
    kinds = (kind_of_land(tags[key]) for key in LAND_KEYS if key in tags)
    return next((kind for kind in kinds if kind != SKIP), "")


def line_class(name: str) -> str:
    """On a line, `residential` is a road."""
    name = name.lower().removesuffix("_link")
    return "road" if name in ROAD_WIDTHS_M else "water" if name in STREAM_WIDTHS_M else ""


def is_described_line(given: Mapping[str, Any]) -> bool:
    """With a width, a name or a map's class it stands for a whole road or stream, and not for an edge."""
    tags = _lowered(given)
    is_classed = any(line_class(tags.get(key, "")) and tags[key] != "road" for key in CLASS_KEYS)
    return is_classed or not tags.keys().isdisjoint((*WIDTH_KEYS, "lanes", "name", "名称", "路名"))


def other_tag(given: Mapping[str, Any]) -> str:
    """The value of a tag that no building, road or water needs."""
    tags = texts_of(given)
    return next((tags[key] for key in OTHER_KEYS if key in tags), "")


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
