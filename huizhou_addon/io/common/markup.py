"""The one way in for XML: any encoding, a limit on depth, and nothing opened that a document names."""

import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ...errors import InputError
from .files import MAX_DEPTH, decode_text, find_encoding

Element = Any  # lxml is imported on first use
_DECLARATION = re.compile(r"\A\s*<\?xml\s[^>]*\?>")
_PROLOG = re.compile(r"(?:<!--.*?-->|<\?.*?\?>|[^<]+)*+", re.DOTALL)
_ENTITY = "<!ENTITY"


def declared_encoding(raw: bytes) -> str | None:
    found = re.match(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""", raw[:200])
    return found[1].decode() if found else None


def decoded(raw: bytes) -> str:
    return decode_text(raw, find_encoding(raw, declared_encoding(raw)))


def _undeclared(text: str) -> bytes:
    """The text is already decoded, whatever it says of itself. Its lines keep their numbers."""
    text = _DECLARATION.sub(lambda found: "\n" * found[0].count("\n"), text.lstrip("\ufeff"))
    return text.encode(errors="replace")


def local_name(element: Element) -> str:
    """Without its namespace. A comment or a processing instruction has none."""
    return element.tag.rpartition("}")[2] if isinstance(element.tag, str) else ""


def folded_name(element: Element) -> str:
    """For the formats of others, whose writers are careless of case."""
    return local_name(element).lower()


def root_name(text: str) -> str:
    """Folded, and found without parsing."""
    found = re.search(r"<(?:[\w.-]+:)?([A-Za-z][\w.-]*)", re.sub(r"(?s)<!--.*?(-->|\Z)", "", text[:100_000]))
    return found[1].lower() if found else ""


def _too_deep() -> InputError:
    return InputError(f"it is nested more than {MAX_DEPTH} deep")


def _no_entities() -> InputError:
    return InputError("it declares an entity, which is refused since one can name other files or swell without limit")


@contextmanager
def _parsing() -> Iterator[Any]:
    from lxml import etree

    try:
        yield etree
    except etree.XMLSyntaxError as error:
        if "Excessive depth" in str(error.msg):
            raise _too_deep() from None
        raise InputError(f"not well-formed XML: {' '.join(str(error.msg).split())}") from None


def elements(text: str) -> Iterator[tuple[int, Element]]:
    """Each element as it closes, with its depth. The root comes last, at depth 0.

    Illustrator spells its namespaces with entities, so those that the file itself defines are taken.
    """
    # An embedded picture is a larger attribute than libxml2 takes by default. Entities keep their own limit.
    options = {"resolve_entities": "internal", "no_network": True, "huge_tree": _ENTITY not in text}
    source, depth = io.BytesIO(_undeclared(text)), 0
    with _parsing() as etree:
        for event, element in etree.iterparse(
            source, ("start", "end"), remove_comments=True, remove_pis=True, **options
        ):
            depth += 1 if event == "start" else -1
            if depth > MAX_DEPTH:
                raise _too_deep()
            if event == "end":
                yield depth, element


def parse(text: str) -> Element:
    """The root of the whole document, comments and all. Any entity is refused."""
    if not text.strip():
        raise InputError("the file is empty")
    prolog = _PROLOG.match(text)
    rest = text[prolog.end() if prolog else 0 :]
    if rest.startswith("<!DOCTYPE") and _ENTITY in re.split(r"\]\s*>\s*<[^!?]", rest, maxsplit=1)[0]:
        raise _no_entities()
    with _parsing() as etree:
        parser = etree.XMLParser(resolve_entities=False, no_network=True, load_dtd=False, huge_tree=False)
        root = etree.fromstring(_undeclared(text), parser)
    if root.xpath(f"boolean({'/*' * (MAX_DEPTH + 1)})"):
        raise _too_deep()
    own = root.getroottree().docinfo.internalDTD
    if (own is not None and own.entities()) or next(root.iter(etree.Entity), None) is not None:
        raise _no_entities()
    return root


def parse_dtd(text: str) -> Any:
    from lxml import etree

    if _ENTITY in text:
        raise _no_entities()
    try:
        return etree.DTD(io.BytesIO(_undeclared(text)))
    except etree.DTDParseError as error:
        first = next(iter(error.error_log.filter_from_errors()), None)
        raise InputError(f"not a valid DTD: {f'{first.message}, line {first.line}' if first else error}") from None
