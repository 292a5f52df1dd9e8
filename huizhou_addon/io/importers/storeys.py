"""Counts of storeys, as people write them."""

import re
import unicodedata

_DIGITS = {
    **{
        numeral: count
        for numerals in ("一二三四五六七八九", "壹贰叁肆伍陆柒捌玖")
        for count, numeral in enumerate(numerals, 1)
    },
    **{word: count for count, word in enumerate(("one", "two", "three", "four", "five", "six", "seven", "eight"), 1)},
    **dict.fromkeys(("单", "單", "single"), 1),
    **dict.fromkeys(("两", "兩", "双", "雙", "貳", "double"), 2),
}
_COUNT = rf"\d{{1,3}}(?:[.,]\d+)?|[一二三四五六七八九]?十[一二三四五六七八九]?|{'|'.join(_DIGITS)}"
_STRUCTURE = "砖混|砖木|砖石|土木|钢混|框架|[砖磚混砼木土石钢鋼框简簡]"
_UNIT = "层|層|f|fl|floors?|stor(?:e?ys?|ies)"
_LABEL = re.compile(rf"({_STRUCTURE})?(?:结构)?({_COUNT})?-?({_UNIT})?半?(?:({_STRUCTURE})?(?:结构|楼?房|楼)?)")
_ONE_STOREY = ("平房", "平层", "bungalow")
_BELOW_GROUND = re.compile(rf"(?:地下|负|^-|b)(?:{_COUNT})|(?:{_COUNT})b\b")


def _plain(text: str) -> str:
    return "".join(unicodedata.normalize("NFKC", text[:100]).split()).lower()


def _number(text: str) -> int | None:
    if text[0].isdecimal():
        count = float(text.replace(",", "."))
        return max(round(count), 1) if count else None
    tens, ten, units = text.rpartition("十")
    return (10 * _DIGITS.get(tens, 1) if ten else 0) + _DIGITS.get(units, 0)


def storeys_of_label(label: str) -> int | None:
    """Surveys mark a building with its structure and its storeys, leaving out a 1: 砖 is brick, 砖2 has two."""
    text = _plain(label)
    found = _LABEL.fullmatch(text)
    if found is None or not (found[1] or (found[2] and found[3])):
        return 1 if text in _ONE_STOREY else None
    # A decimal beside a structure is a height.
    return 1 if not found[2] else _number(found[2]) if found[3] or found[2].isalnum() else None


def storeys_of_count(value: str) -> int | None:
    """In a column of storeys: 2, 二层, 两层半, 2F, 地上2层, two, G+1 or 砖2."""
    text = _BELOW_GROUND.sub("", _plain(value))
    if found := re.match(r"(?:g|r|rdc)\+(\d{1,2})", text):
        return int(found[1]) + 1
    found = re.search(rf"(?<![a-z])(?:{_COUNT})|(?<=^f)\d{{1,2}}", text)
    return _number(found[0]) if found else storeys_of_label(text)
