"""XML, whatever its encoding, and without reaching for anything outside the file."""

import io
import re
from collections.abc import Iterator
from typing import Any

from ...errors import InputError
from .files import MAX_DEPTH

_DECLARATION = re.compile(r"\A\s*<\?xml[^>]*\?>")


def local_name(element: Any) -> str:
    return str(element.tag).rpartition("}")[2].rpartition(":")[2].lower()


def elements(text: str) -> Iterator[tuple[int, Any]]:
    """Each element as it closes, with its depth. The root comes last, at depth 0."""
    from lxml import etree

    source = io.BytesIO(_DECLARATION.sub("", text, count=1).encode(errors="replace"))
    # An embedded picture is a larger attribute than libxml2 takes by default. Entities keep their own limit.
    options = {"resolve_entities": "internal", "no_network": True, "huge_tree": "<!ENTITY" not in text}
    depth = 0
    try:
        for event, element in etree.iterparse(
            source, ("start", "end"), remove_comments=True, remove_pis=True, **options
        ):
            depth += 1 if event == "start" else -1
            if depth > MAX_DEPTH:
                raise InputError(f"it is nested more than {MAX_DEPTH} deep")
            if event == "end":
                yield depth, element
    except etree.XMLSyntaxError as error:
        raise InputError(f"not well-formed XML: {' '.join(str(error.msg).split())}") from None
