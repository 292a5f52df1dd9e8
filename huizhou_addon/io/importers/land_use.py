"""China's land-use classes (地类), and the feature codes of its maps. The grouping into kinds is model-authored."""

import re

from .options import SKIP
from .vocabulary import SHOP

NAME_KEYS = ("dlmc", "地类名称", "地类", "ydyhflmc", "用地名称", "用地类型", "用地性质")
CODE_KEYS = ("dlbm", "地类编码", "地类代码", "dldm")
PLANNING_CODE_KEYS = ("ydyhfldm",)
MAP_CODE_KEYS = ("gb", "gbcode", "国标码")
CASS_CODE_KEYS = ("south", "cass", "cassbm", "cass_code")
# The first pattern that fits counts. Four characters are GB/T 21010-2017 and the third national survey, and three are
# the 2007 edition and the second.
_SURVEY = (
    ("house", r"070[123]\w*|07[12]?"),
    (SHOP, r"05(h1|0[1-7]|[1-4])?"),
    ("road", r"100[346]\w?|10[234]"),
    ("water", r"110[12347]\w?|11[12347]|170[1-5]"),
    ("field", r"010[123]|01[123]?"),
    ("garden", r"020[1-4]k?|02[123]?k?"),
    ("forest", r"030[12357]k?|03[123]?"),
    (SKIP, r"(0[1-9]|1[0-2])(\d\d|h\d)[a-z]?|(0[1-9]|1[0-2]|20)\d[a-z]?|0[1-9]|12"),
)
# The classes of spatial planning (用地用海分类) give the same numbers other meanings.
_PLANNING = (
    ("house", r"070[13]\d*"),
    (SHOP, r"0901\d*"),
    ("road", r"0601\d*|120[27]"),
    ("water", r"170[1-5]"),
    ("field", r"01(0\d)?"),
    ("garden", r"02(0\d)?"),
    ("forest", r"03(0\d)?"),
    (SKIP, r"(\d\d){1,3}"),
)
_MAP = (("water", r"2[1-4]\d{3,4}"), ("house", r"310[2-9]\d\d"), ("road", r"4[2-4]\d{3,4}"))  # GB/T 13923
# 141 is a building. The rest of 14 are its walls, steps and balconies, and a suffix marks a symbol's ticks.
_CASS = (("house", r"141\d{3}"), (SKIP, r"14.*"))
_TABLES = {
    **dict.fromkeys(CODE_KEYS, _SURVEY),
    **dict.fromkeys(PLANNING_CODE_KEYS, _PLANNING),
    **dict.fromkeys(MAP_CODE_KEYS, _MAP),
    **dict.fromkeys(CASS_CODE_KEYS, _CASS),
}
CODED_KEYS = tuple(_TABLES)
PARCEL_KEYS = (*NAME_KEYS, *CODE_KEYS, *PLANNING_CODE_KEYS)


def kind_of_code(key: str, code: str) -> str:
    """A column of numbers loses the leading zero, so 702 is tried as 0702 too."""
    spellings = (code.lower(), f"0{code}")
    return next((kind for text in spellings for kind, pattern in _TABLES[key] if re.fullmatch(pattern, text)), "")


def is_ambiguous(key: str, value: object) -> bool:
    """As numbers, these may be roads of the second survey or fields of the third."""
    return key in CODE_KEYS and value in (102, 103, 104)


def is_other_land(name: str) -> bool:
    """Every class that holds homes, shops, roads or water has a word for them in its name."""
    return name.endswith("用地")
