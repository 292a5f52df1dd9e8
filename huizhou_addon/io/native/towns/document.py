"""Parse, check and write a town's XML. Nothing that a document names is ever opened."""

import io
import re
from collections.abc import Iterator
from typing import Any

from ....errors import InputError
from ....resources import asset_path
from ....town.faults import Fault
from ...common.files import MAX_DEPTH, declared_encoding, decode_text, find_encoding

Element = Any  # lxml is imported on first use
ENCODINGS = ("utf-8", "gb2312")
_DECLARATION = re.compile(r"\A\s*<\?xml\s[^>]*\?>")
_PROLOG = re.compile(r"(?:<!--.*?-->|<\?.*?\?>|[^<]+)*+", re.DOTALL)
_NOT_XML = re.compile("[^\t\n\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")
_ON_ONE_LINE = ("BoundedBy", "Layout")


def _no_entities() -> InputError:
    return InputError("it declares an entity; a town may not, since one can name other files or swell without limit")


def decoded(raw: bytes) -> str:
    return decode_text(raw, find_encoding(raw, declared_encoding(raw)))


def _undeclared(text: str) -> bytes:
    """The text is already decoded, whatever it says of itself. Its lines keep their numbers."""
    text = _DECLARATION.sub(lambda found: "\n" * found[0].count("\n"), text.lstrip("\ufeff"))
    return text.encode(errors="replace")


def local_name(element: Element) -> str:
    return str(element.tag).rpartition("}")[2] if isinstance(element.tag, str) else ""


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


def parse(text: str) -> Element:
    from lxml import etree

    if not text.strip():
        raise InputError("the file is empty")
    prolog = _PROLOG.match(text)
    rest = text[prolog.end() if prolog else 0 :]
    if rest.startswith("<!DOCTYPE") and "<!ENTITY" in re.split(r"\]\s*>\s*<[^!?]", rest, maxsplit=1)[0]:
        raise _no_entities()
    options = {"resolve_entities": False, "no_network": True, "load_dtd": False, "huge_tree": False}
    too_deep = InputError(f"it is nested more than {MAX_DEPTH} deep")
    try:
        root = etree.fromstring(_undeclared(text), etree.XMLParser(**options))
    except etree.XMLSyntaxError as error:
        if "Excessive depth" in error.msg:
            raise too_deep from None
        raise InputError(f"not well-formed XML: {' '.join(str(error.msg).split())}") from None
    if root.xpath(f"boolean({'/*' * (MAX_DEPTH + 1)})"):
        raise too_deep
    own = root.getroottree().docinfo.internalDTD
    if (own is not None and own.entities()) or next(root.iter(etree.Entity), None) is not None:
        raise _no_entities()
    return root


def style_dtd(style: str | None) -> str:
    names = [name for name in (style, "town") if name is not None]
    return "\n".join(asset_path("town", f"{name}.dtd").read_text(encoding="utf-8") for name in names)


def compiled(dtd: str) -> Any:
    from lxml import etree

    if "<!ENTITY" in dtd:
        raise _no_entities()
    try:
        return etree.DTD(io.BytesIO(_undeclared(dtd)))
    except etree.DTDParseError as error:
        first = next(iter(error.error_log.filter_from_errors()), None)
        raise InputError(f"not a valid DTD: {f'{first.message}, line {first.line}' if first else error}") from None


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
