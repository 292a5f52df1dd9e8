"""The encoding of texts too short to be judged as a file is: the cells of a table, or the names in a zip."""

import codecs
import re
from collections.abc import Collection

from .files import GBK, UTF_8, is_chinese

WESTERN = "cp1252"


def decoded_cell(cell: bytes, encoding: str, errors: str = "strict") -> str:
    """A column's width may cut the last character in two."""
    name = "gb18030" if codecs.lookup(encoding).name in ("gb2312", "gbk") else encoding
    return codecs.getincrementaldecoder(name)(errors).decode(cell)


def encoding_of_cells(cells: Collection[bytes], declared: str | None) -> str:
    """What the bytes show comes first. A short Chinese word in GBK may be valid UTF-8, but spells nothing in it."""

    def read_as(encoding: str) -> str:
        try:
            return "\n".join(decoded_cell(cell, encoding) for cell in cells)
        except UnicodeError:
            return ""

    if re.search("[\u0800-\uffff]|[A-Za-z][À-ɏ]|[À-ɏ][a-z]|[Ͱ-ۿ]{4}", as_utf_8 := read_as(UTF_8)):
        return UTF_8
    if declared is not None and not re.search("utf|1252|8859-1$|ascii", declared) and read_as(declared):
        return declared
    if declared == "utf-8" and not as_utf_8.isascii():
        return UTF_8
    if not (as_gbk := read_as(GBK)).isascii() and is_chinese(as_gbk.encode("gb18030")):
        return GBK
    return WESTERN
