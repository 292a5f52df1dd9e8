"""The elements that a mesh of the setting holds. They are noted on it, so that one can be picked after reopening."""

import json
from functools import lru_cache

from bpy.types import Mesh

from ...geometry.assembly import Assembly, Element

INDEX = "huizhou_elements"
DECIMALS = 4


def _row(element: Element) -> list[object]:
    numbers = [round(float(value), DECIMALS) for value in (*element.foot, element.heading, *element.size)]
    return [element.key, element.kind, numbers, *(getattr(element, name, "") for name in ("words", "font"))]


def note_elements(mesh: Mesh, assembly: Assembly) -> None:
    if elements := dict.fromkeys(piece.element for piece in assembly.pieces if piece.element):
        mesh[INDEX] = json.dumps(list(map(_row, elements)), separators=(",", ":"))
    elif INDEX in mesh:
        del mesh[INDEX]


@lru_cache(maxsize=256)
def rows_in(index: str) -> dict[str, tuple[str, list[float], str, str]]:
    """By key: its kind; its foot, heading and size; and its words and their font."""
    return {key: (kind, numbers, words, font) for key, kind, numbers, words, font in json.loads(index)}
