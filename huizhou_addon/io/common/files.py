"""Users' files as bytes, as text in whatever encoding they have, and as JSON."""

import codecs
import json
import os
import re
from itertools import chain
from pathlib import Path
from typing import Any

from ...errors import InputError

MAX_FILE_MB = 200
MAX_DEPTH = 64
UTF_8, GBK = "UTF-8", "GBK"


def read_bytes(path: Path) -> bytes:
    most = MAX_FILE_MB * 10**6
    try:
        with path.open("rb") as file:
            # A pipe has no size until it is read.
            raw = None if os.fstat(file.fileno()).st_size > most else file.read(most + 1)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from None
    if raw is None or len(raw) > most:
        raise InputError(f"the file is larger than {MAX_FILE_MB} MB; cut out the part that you need")
    return raw


def decode_as(raw: bytes, encoding: str) -> str:
    try:
        # Files that say GB2312 or GBK often use characters of the later, larger standard.
        return raw.decode("gb18030" if codecs.lookup(encoding).name in ("gb2312", "gbk") else encoding)
    except UnicodeDecodeError as error:
        line = raw.count(b"\n", 0, error.start) + 1
        raise InputError(f"line {line} is not {encoding} text; save the file as UTF-8, or give its encoding") from None
    except (LookupError, ValueError):
        raise InputError(f"there is no encoding {encoding!r}") from None


def _fits(raw: bytes, encoding: str) -> bool:
    try:
        decode_as(raw, encoding)
    except InputError:
        return False
    return True


def is_chinese(raw: bytes) -> bool:
    """An accent of Western text and the letter after it also make a GBK character, but one in the middle of a word."""
    pairs = re.findall(rb"([A-Za-z]?)[\x81-\xfe](.)(?=([A-Za-z]?))", raw[: 10**7], re.DOTALL)
    in_words = sum(bool(before or after) and second < b"\x80" for before, second, after in pairs)
    return in_words <= len(pairs) / 2 and _fits(raw, GBK)


def find_encoding(raw: bytes, declared: str | None = None) -> str:
    """What the bytes show comes before what the file declares, since programs copy declarations unread."""
    marked = json.detect_encoding(raw)
    if not marked.startswith("utf-8"):
        return marked.upper()
    if marked != "utf-8" or _fits(raw, UTF_8):
        return UTF_8
    # UTF-8 with a few bytes spoiled. Other encodings seldom make its sequences of three by chance.
    sample = raw[: 10**7]
    if 3 * len(re.findall(rb"[\xe0-\xef][\x80-\xbf]{2}", sample)) > 0.8 * len(
        sample.translate(None, bytes(range(128)))
    ):
        return UTF_8
    is_weak = declared is None or re.search("utf|1252|8859-1$|latin|ascii", declared, re.IGNORECASE)
    if is_weak and is_chinese(raw):
        return GBK
    return declared or UTF_8


def decode_text(raw: bytes, encoding: str | None = None) -> str:
    """With no `encoding`: UTF-8, UTF-16, UTF-32 or GBK, with or without a byte-order mark."""
    text = decode_as(raw, encoding or find_encoding(raw)).lstrip(codecs.BOM_UTF8.decode())
    if not text or text.isspace():
        raise InputError("the file is empty")
    return text


def parse_json(text: str) -> Any:
    try:
        document = json.loads(text)
    except json.JSONDecodeError as error:
        raise InputError(f"not valid JSON: {error.msg} at line {error.lineno}, column {error.colno}") from None
    except (RecursionError, ValueError):
        raise InputError("not valid JSON: a value is too long or too deeply nested") from None
    level = [document] if isinstance(document, dict | list) else []
    for _ in range(MAX_DEPTH):
        inner = chain.from_iterable(value.values() if isinstance(value, dict) else value for value in level)
        level = [value for value in inner if type(value) in (dict, list)]
    if level:
        raise InputError(f"it is nested more than {MAX_DEPTH} deep")
    return document


def read_json(path: Path) -> Any:
    return parse_json(decode_text(read_bytes(path)))
