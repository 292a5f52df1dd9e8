"""A coordinate system's unit and kind, from its code or from its well-known text (WKT)."""

import json
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache

from ...errors import InputError
from ...resources import asset_path

GEOGRAPHIC, PROJECTED, MERCATOR, WEB_MERCATOR = "geographic", "projected", "Mercator", "Web Mercator"
WGS_84, CRS_84 = 4326, 84  # two names for longitude and latitude
WEB_MERCATOR_CODES = (3857, 3785, 900913, 102100, 102113)
MERCATOR_CODES = (3395, 54004)
MOST_WKT_TOKENS = 5000
_GEOGRAPHIC_NODES = ("GEOGCS", "GEOGCRS", "GEODCRS", "GEOGRAPHICCRS", "GEODETICCRS")
_PLANE_NODES = ("PROJCS", "PROJCRS", "PROJECTEDCRS", "LOCAL_CS", "ENGCRS", "ENGINEERINGCRS")
_UNIT_NODES = ("UNIT", "LENGTHUNIT", "ANGLEUNIT")
_CODE = re.compile(r"(?:EPSG|ESRI)[:/]+(?:[\d.]+[:/])?(\d{4,9})", re.IGNORECASE)


@dataclass(frozen=True)
class System:
    kind: str
    unit: float = 1.0  # in degrees if it is geographic, and else in metres
    code: int | None = None
    title: str = ""
    parameters: tuple[float, ...] = ()  # of its projection, where text gives them
    is_listed: bool = True  # or else its unit is a guess

    @property
    def name(self) -> str:
        return self.title if self.code is None else f"EPSG:{self.code}"

    def agrees_with(self, other: "System") -> bool:
        """Whether the same numbers mean the same place. The datums of longitude and latitude count as one."""
        if self.kind != other.kind or not math.isclose(self.unit, other.unit, rel_tol=1e-9):
            return False
        if self.kind != PROJECTED or self.name == other.name:
            return True
        return bool(self.parameters) and self.parameters == other.parameters


@cache
def _table() -> dict[int, tuple[str, float]]:
    table = json.loads(asset_path("reference_systems.json").read_bytes())
    return {
        code: (kind, float(unit))
        for kind, measure in ((GEOGRAPHIC, "degrees"), (PROJECTED, "metres"))
        for unit, runs in table[measure].items()
        for ends in (run.split("-") for run in runs.split())
        for code in range(int(ends[0]), int(ends[-1]) + 1)
    }


def system_of_code(code: int) -> System:
    if code in (WGS_84, CRS_84):
        return System(GEOGRAPHIC, code=WGS_84)
    if code in (*WEB_MERCATOR_CODES, *MERCATOR_CODES):
        return System(MERCATOR if code in MERCATOR_CODES else WEB_MERCATOR, code=code)
    return System(*_table()[code], code) if code in _table() else System(PROJECTED, code=code, is_listed=False)


@dataclass
class WktNode:
    keyword: str
    values: list[str] = field(default_factory=list)
    children: list["WktNode"] = field(default_factory=list)

    def named(self, *keywords: str) -> list["WktNode"]:
        return [child for child in self.children if child.keyword in keywords]

    def walk(self) -> Iterator["WktNode"]:
        waiting = [self]
        while waiting:
            yield (node := waiting.pop())
            waiting += node.children[::-1]

    @property
    def number(self) -> float:
        """That which follows its name."""
        try:
            return float(self.values[1].replace(",", "."))
        except (IndexError, ValueError):
            return math.nan


def parsed_wkt(text: str) -> WktNode:
    path = [WktNode("")]
    tokens = re.findall(r'"([^"]*)"|([^\s,"\[\]()]+)\s*([\[(])?|([\])])', text[:100_000])
    for quoted, word, opens, closes in tokens[:MOST_WKT_TOKENS]:
        if opens:
            path[-1].children.append(node := WktNode(word.upper()))
            path.append(node)
        elif not closes:
            path[-1].values.append(quoted or word)
        elif len(path) > 1:
            path.pop()
    return path[0]


def _plane_kind(node: WktNode) -> str:
    methods = (part for part in node.walk() if part is node or part.keyword in ("PROJECTION", "METHOD"))
    words = re.sub(r"[^a-z]", "", "".join(value for part in methods for value in part.values[:1]).lower())
    if re.search("webmercator|pseudomercator|mercatorauxiliary|googlemaps", words):
        return WEB_MERCATOR
    return MERCATOR if "worldmercator" in words else PROJECTED


def system_of_wkt(text: str) -> System | None:
    """Of the horizontal system in WKT 1 or 2, in Esri's spelling or the standard's. None if it holds none."""
    node = next((node for node in parsed_wkt(text).walk() if node.keyword in (*_GEOGRAPHIC_NODES, *_PLANE_NODES)), None)
    if node is None:
        return None
    title = node.values[0] if node.values else ""
    codes = (part.number for part in node.named("AUTHORITY", "ID") if part.values[:1] in (["EPSG"], ["ESRI"]))
    code = next((int(number) for number in codes if 0 < number < 1e9), None)
    units = (unit.number for part in (node, *node.named("AXIS")) for unit in part.named(*_UNIT_NODES))
    unit = next((size for size in units if 1e-6 < size < 1e4), None)
    if unit is None and code is not None:
        return system_of_code(code)
    if node.keyword in _GEOGRAPHIC_NODES:
        is_wgs_84 = re.fullmatch(r"(GCS_)?WGS.?(19)?84", title, re.IGNORECASE)
        return System(GEOGRAPHIC, round(math.degrees(unit), 6) if unit else 1.0, WGS_84 if is_wgs_84 else code, title)
    numbers = (part.number for part in node.walk() if part.keyword in ("PARAMETER", "SPHEROID", "ELLIPSOID"))
    parameters = tuple(sorted(round(number, 6) for number in numbers if abs(number) > 0))
    return System(_plane_kind(node), unit or 1.0, code, title, parameters, unit is not None)


def system_of(crs: object) -> System:
    """Of a GeoJSON file's `crs` member, whose name may be a code in any spelling, or WKT."""
    if crs is None:
        return system_of_code(WGS_84)
    properties = crs.get("properties") if isinstance(crs, dict) else None
    name = properties.get("name", properties.get("code")) if isinstance(properties, dict) else crs
    if (system := system_of_wkt(str(name))) is not None:
        return system
    # Of a compound name, the first code is the horizontal one.
    code = _CODE.search(str(name)[:200]) or re.search(r"(\d{1,9})\W{0,4}$", str(name).strip()[-20:])
    if code is None:
        raise InputError(f"the crs {name!r} names no EPSG code")
    return system_of_code(int(code[1]))
