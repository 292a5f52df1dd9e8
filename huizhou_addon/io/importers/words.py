"""What the names of layers and the labels on a drawing mean. The lists are model-authored."""

import re
from collections.abc import Mapping, Sequence
from fnmatch import fnmatchcase
from functools import lru_cache

from .options import SKIP

# The first that fits counts. Short capitals are the layers of the CASS survey program.
_VOCABULARY = (
    (
        SKIP,
        "text txt label anno annotation dim dimension title legend logo grid frame viewport defpoints note number "
        "tree vegetation grass lawn garden contour elevation fence furniture door window stair pipe "
        "zj tk gcd dgx kzd zbtz dmtz gxyz dldw assist",
        "注记 标注 文字 尺寸 图框 图例 轴网 树 植被 绿化 绿地 等高 高程 围墙 栅栏 门窗 楼梯 管线 给水 排水 散水 附属",
    ),
    (
        "boundary",
        "boundary border limit perimeter redline jj",
        "用地红线 建筑红线 建筑控制线 用地范围 边界 范围 境界 界线",
    ),
    (
        "house",
        "house housing building bldg bld footprint dwelling home residence batiment bâtiment bati gebäude edificio "
        "fangwu jianzhu jz jmd",
        "房 屋 建筑 民居 居民地 住宅 宅 祠",
    ),
    (
        "road",
        "road roadway street lane alley path footpath footway highway track route rue voirie daolu dl dlss",
        "路 街 巷 交通",
    ),
    (
        "water",
        "water waterway river pond lake stream canal creek ditch hydro eau shuixi sxss",
        "水系 水体 水面 水域 水圳 河 塘 湖 溪 渠 池",
    ),
    ("road", "centerline centreline", "中心线"),
    ("boundary", "", "红线"),
)
_STOREYS = re.compile(r"(砖混|砖木|钢混|框架|[砖磚混砼木土石钢鋼框简簡])?(\d{1,2}|[一二三四五六七八九])?(f|层|層)?")
_NUMERALS = "一二三四五六七八九"
OPEN_GROUND = ("院", "天井", "庭院", "院子", "yard", "courtyard")


def _words(name: str) -> set[str]:
    words = re.findall(r"[a-zà-ÿ]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).lower())
    return {*words, *(word.removesuffix("s") for word in words), *(re.sub("ies$", "y", word) for word in words)}


@lru_cache(maxsize=4096)
def kind_of_name(name: str) -> str:
    """A kind, SKIP for what is known to be something else, or nothing."""
    words = _words(name)
    kinds = [
        kind
        for kind, western, chinese in _VOCABULARY
        if words.intersection(western.split()) or any(word in name for word in chinese.split())
    ]
    if not kinds:
        return "water" if name == "水" else ""
    # A building's boundary is its outline.
    return kinds[1] if kinds[0] == "boundary" and len(kinds) > 1 and not name.endswith("线") else kinds[0]


def kind_of_colour(colour: Sequence[float]) -> str:
    """Water is blue and plants are green. Slate and other greys are neither."""
    red, green, blue = colour
    if blue - red > 0.16 and blue > green - 0.08 and blue > 0.45:
        return "water"
    return SKIP if green - max(red, blue) > 0.06 else ""


def is_centre_line(name: str) -> bool:
    words = {"center", "centre", "centerline", "centreline", "axis", "cl", "cntr"}
    return bool(_words(name) & words) or "中心" in name or "中线" in name


def chosen_kind(name: str, layers: Mapping[str, str]) -> str:
    """The user's choice for a layer: by its very name, or else by the first pattern that fits."""
    exact = (kind for pattern, kind in layers.items() if pattern.casefold() == name.casefold())
    fitting = (kind for pattern, kind in layers.items() if fnmatchcase(name.casefold(), pattern.casefold()))
    return next(exact, "") or next(fitting, "")


def storeys_of(label: str) -> int | None:
    """Surveys mark a building with its structure and its storeys, leaving out a 1: 砖 is brick, 砖2 has two."""
    found = _STOREYS.fullmatch("".join(label.split()).lower())
    if found is None or not (found[1] or found[2]):
        return None
    count = 1 if not found[2] else _NUMERALS.index(found[2]) + 1 if found[2] in _NUMERALS else int(found[2])
    return count or None
