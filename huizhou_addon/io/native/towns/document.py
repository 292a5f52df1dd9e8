"""Walk, check and write a town's XML."""

import re
from collections.abc import Iterator
from typing import Any

from ....resources import asset_path
from ....town.faults import Fault
from ...common.markup import Element, local_name

ENCODINGS = ("utf-8", "gb2312")
_NOT_XML = re.compile("[^\t\n\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")
_ON_ONE_LINE = ("BoundedBy", "Layout")


def children(element: Element, name: str) -> list[Element]:
    return [child for child in element if local_name(child) == name]


def child(element: Element, *path: str) -> Element:
    """None where the path ends early."""
    for name in path:
        element = None if element is None else next(iter(children(element, name)), None)
    return element


def text_of(element: Element) -> str:
    return "" if element is None else "".join([element.text or "", *(node.tail or "" for node in element)]).strip()


def as_text(value: object) -> str:
    """With a mark for each character that XML cannot hold."""
    return _NOT_XML.sub("\ufffd", str(value)).strip()


def style_dtd(style: str | None) -> str:
    names = [name for name in (style, "town") if name is not None]
    return "\n".join(asset_path("town", f"{name}.dtd").read_text(encoding="utf-8") for name in names)


def _plain_words(message: str) -> str:
    message = message.replace("CITY:", "")
    if found := re.search(r"expecting \(?(.*?)\)?, got \(?(.*?) ?\)?$", message):
        wanted, got = found[1].replace(" ,", ","), found[2].split()
        missing = [name for name in re.findall(r"(\w+)\+?(?:,|$)", wanted) if name not in got]
        if missing:
            return f"it has no {missing[0]}; it must hold {wanted}"
        return f"it holds {', '.join(dict.fromkeys(got))}; it must hold {wanted}"
    return message


def dtd_faults(root: Element, dtd: Any) -> Iterator[Fault]:
    dtd.validate(root)
    for entry in dtd.error_log.filter_from_errors():
        element = re.sub(r"\[\d+\]$", "", (entry.path or "").rpartition("/")[2]).rpartition(":")[2]
        yield Fault(entry.line, element or local_name(root), _plain_words(entry.message))


def _indent(element: Element, depth: int) -> None:
    is_mixed = any((text or "").strip() for text in (element.text, *(node.tail for node in element)))
    if len(element) and not is_mixed:
        is_flat = depth < 0 or local_name(element) in _ON_ONE_LINE
        element.text = None if is_flat else "\n" + "  " * (depth + 1)
        for node in element:
            _indent(node, -1 if is_flat else depth + 1) if local_name(node) else None
            node.tail = element.text
        element[-1].tail = None if is_flat else "\n" + "  " * depth


def serialised(root: Element, encoding: str = ENCODINGS[0]) -> str:
    from lxml import etree

    _indent(root, 0)
    body = etree.tostring(root.getroottree(), encoding="unicode")
    return f'<?xml version="1.0" encoding="{encoding.upper()}"?>\n{body}\n'


def encoded(root: Element, encoding: str) -> bytes:
    """What GB2312 lacks is written as character references."""
    return serialised(root, encoding).encode(encoding, "xmlcharrefreplace")
