"""The headings of a table of buildings, in English and Chinese, and their units."""

import re
import unicodedata
from typing import NamedTuple

from ...errors import InputError
from ...exterior.attributes import ANNEX_MEASURES, ANNEXES, ATTRIBUTES, COLUMNS, FACADE_MEASURES, LIMITS, SHARE
from ...exterior.building import SIDES
from ..common.tables import plain

FOOT_M = 0.3048
FLOOR_AREAS = ("floor_1_area", "floor_2_area", "floor_3_area")
AREAS = (*FLOOR_AREAS, *(f"{annex}_area" for annex in ANNEXES))
LENGTHS = tuple(column for column in COLUMNS if column.endswith(("width", "depth", "height")))
# Attributes are worked out from these, where a table does not give them.
INDIRECT = (*AREAS, "floors", "roof", "fireplaces", "garage_type")
METRES = {"m": 1.0, "米": 1.0, "cm": 0.01, "厘米": 0.01, "mm": 0.001, "毫米": 0.001, "ft": FOOT_M, "feet": FOOT_M}
SQUARE_METRES = {**dict.fromkeys(("m2", "sqm", "平方米"), 1.0), **dict.fromkeys(("sf", "sqft", "ft2"), FOOT_M**2)}


def _paired(names: tuple[str, ...], chinese: str) -> dict[str, str]:
    return dict(zip(chinese.split(), names, strict=True))


def _joined(firsts: dict[str, str], seconds: dict[str, str]) -> dict[str, str]:
    return {a + b: f"{first}_{second}" for a, first in firsts.items() for b, second in seconds.items()}


_CHINESE = {
    **_paired(COLUMNS[:9], "宽度 进深 高度 覆盖率 轮廓复杂度 容积率 一层占比 二层占比 三层占比"),
    **_joined(_paired(ANNEXES, "车库 前廊 后廊"), _paired((*ANNEX_MEASURES, "area"), "x y 宽度 进深 高度 外露率 面积")),
    **_joined(_paired(SIDES, "正面 右侧 背面 左侧"), _paired(FACADE_MEASURES, "窗墙比 对称度 对齐度")),
    **_paired(ATTRIBUTES["roofs"].columns, "平屋顶 双坡顶 四坡顶"),
    **_paired(ATTRIBUTES["windows"].columns, "提拉窗 推拉窗 平开窗 凸窗 固定窗"),
    **_paired(("chimney", "tower", "floors", "roof", *FLOOR_AREAS), "烟囱 塔楼 层数 屋顶 一层面积 二层面积 三层面积"),
    **_paired(("width", "height"), "面宽 檐高"),
}
# As in De Cock's Ames housing data, whose areas are square feet.
_ASSESSORS = {
    **dict.fromkeys(("1st Flr SF", "First Flr SF"), "floor_1_area"),
    **dict.fromkeys(("2nd Flr SF", "Second Flr SF"), "floor_2_area"),
    "Open Porch SF": "front_porch_area",
    "Screen Porch": "back_porch_area",
    "Roof Style": "roof",
}
_NAMES = {plain(name): name for name in (*COLUMNS, *INDIRECT)}
_NAMES |= {plain(other): name for other, name in (_CHINESE | _ASSESSORS).items()}


class Column(NamedTuple):
    place: int
    heading: str
    name: str
    scale: float  # to metres, square metres, or a share of one


def _parsed(heading: str) -> tuple[str | None, str]:
    """The name, and the unit after it."""
    text = unicodedata.normalize("NFKC", heading)
    found = re.fullmatch(r"(.+?)\s*[(\[]([^()\[\]]+)[)\]]|(.+)[ _/](m|cm|mm|ft|m2|sqft|%)", text, re.IGNORECASE)
    if plain(text) in _NAMES and "%" not in text:
        return _NAMES[plain(text)], ""
    name, unit = (part for part in found.groups() if part) if found else ("", "")
    return _NAMES.get(plain(name)), plain(unit) or unit.strip()


def is_heading(heading: str) -> bool:
    return _parsed(heading)[0] is not None


def columns_in(headings: tuple[str, ...]) -> list[Column]:
    in_feet = any(plain(heading).endswith("flrsf") for heading in headings)
    columns: dict[str, Column] = {}
    for place, heading in enumerate(headings):
        name, unit = _parsed(heading)
        if name is None:
            continue
        units = METRES if name in LENGTHS else SQUARE_METRES if name in AREAS else {}
        units = {"%": 0.01} if LIMITS.get(name) == SHARE else units
        if unit and units and unit not in units:
            raise InputError(f"the unit of {heading!r} must be one of {', '.join(units)}")
        if name in columns:
            raise InputError(f"columns {columns[name].place + 1} and {place + 1} both give {name}; remove one")
        usual = FOOT_M**2 if in_feet and name in AREAS else 1.0
        columns[name] = Column(place, heading, name, units.get(unit, usual))
    return list(columns.values())
