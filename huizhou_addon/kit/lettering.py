"""Words in brush script, fitted to a board. Chinese reads from right to left, or downward."""

import re
import unicodedata
import warnings
from dataclasses import replace
from functools import lru_cache

import numpy as np

from ..errors import InputError, LetteringWarning
from ..geometry.assembly import Role, uv_axes
from ..geometry.builder import Builder, Span
from ..geometry.shapes import Shape
from .glyphs import Glyph, font_trouble, glyph_of, has_character

MOST_LETTERS = 40
SPACE = 0.4  # these two are in ems
WIDEST_GAP = 0.5  # between characters that are spread along a board
PAINT_PROUD_M = 0.003
LEAST_EM_M = 0.02  # smaller letters are left out
LEAST_FACE_M2 = 2e-7
_WESTERN = r"[!-\u024f\u0370-\u052f]"
# What keeps its own order on a board: a run of Western words, or else one character.
_UNIT = re.compile(rf"{_WESTERN}+(?: {_WESTERN}+)*|.")


def checked_words(name: str, given: object) -> str:
    if not isinstance(given, str) or len(given) > MOST_LETTERS:
        raise InputError(f"{name} is {given!r}; it must be text of at most {MOST_LETTERS} characters")
    return given


def _legible(text: str) -> str:
    spaced = "".join(each if each.isprintable() else " " for each in unicodedata.normalize("NFC", text))
    return " ".join(spaced.split())


def couplet_lines(text: str) -> tuple[str, str]:
    """The line that hangs on the right, and that on the left: parted by the middle mark or space, or else halved."""
    phrases = re.findall(r"[^，,；;。、/|！!]+", _legible(text))
    pieces = phrases if len(phrases) > 1 else "".join(phrases).split()
    pieces = pieces if len(pieces) > 1 else list("".join(pieces))
    half = (len(pieces) + 1) // 2
    return "".join(pieces[:half]).strip(), "".join(pieces[half:]).strip()


def troubles(text: str, font: str = "") -> list[str]:
    """Why the text will not look as it was asked to. It opens nothing of Blender's, so a panel may ask."""
    found = [f"{trouble}, so the brush font stands in"] if (trouble := font_trouble(font)) else []
    lacking = [each for each in dict.fromkeys(_legible(text)) if each != " " and not has_character(each)]
    lacking = [each for each in lacking if not has_character(each, font)]
    return found + ([f"the brush font lacks {''.join(lacking)!r}; pick a font that has it"] if lacking else [])


def _shape(glyphs: tuple[Glyph | None, ...], middles: list[tuple[float, float]], is_raised: bool) -> Shape:
    inked = [(glyph, middle) for glyph, middle in zip(glyphs, middles, strict=True) if glyph is not None]
    firsts = np.cumsum([0, *(len(glyph.points) for glyph, _ in inked)])
    x, z = np.concatenate([glyph.points + middle for glyph, middle in inked]).T
    vertices = np.column_stack([x, np.full(len(x), -0.5), z])
    faces = [np.concatenate([glyph.triangles + first for (glyph, _), first in zip(inked, firsts, strict=False)])]
    if is_raised:
        edges = np.concatenate([glyph.edges + first for (glyph, _), first in zip(inked, firsts, strict=False)])
        vertices = np.concatenate([vertices, vertices * (1, -1, 1)])
        faces += [faces[0][:, ::-1] + len(x), np.column_stack([edges[:, ::-1], edges + len(x)])]
    sizes = np.concatenate([np.full(len(batch), batch.shape[1]) for batch in faces])
    corners = np.concatenate([batch.ravel() for batch in faces])
    flat = np.zeros(len(sizes), bool)
    return Shape(vertices, np.zeros_like(vertices), sizes, corners, flat, uv_axes(vertices[corners], sizes))


@lru_cache(maxsize=512)
def _line(
    units: tuple[tuple[Glyph | None, ...], ...], room: float, reads_down: bool, is_raised: bool
) -> tuple[Shape, float]:
    """About the origin, in ems, spread over at most `room`; and the length that it takes."""
    steps = [[SPACE if glyph is None else 1.0 if reads_down else glyph.advance for glyph in unit] for unit in units]
    length = sum(map(sum, steps))
    gap = min(max(room - length, 0.0) / len(units), WIDEST_GAP)
    length += gap * (len(units) - 1)
    at, middles = -length / 2, []
    for unit in steps:
        for step in unit:
            middles.append((0.0, -at - step / 2) if reads_down else (at + step / 2, 0.0))
            at += step
        at += gap
    return _shape(tuple(glyph for unit in units for glyph in unit), middles, is_raised), max(length, SPACE)


@lru_cache(maxsize=512)
def _without_specks(shape: Shape, em: float) -> Shape:
    """A flat shape, less the triangles that are too small to have a direction at this size."""
    a, b, c = shape.vertices[shape.corners.reshape(-1, 3)].transpose(1, 0, 2)
    kept = np.abs(np.cross(b - a, c - a)[:, 1]) * em * em / 2 > LEAST_FACE_M2
    used, corners = np.unique(shape.corners[np.repeat(kept, 3)], return_inverse=True)
    points = {"vertices": shape.vertices[used], "offsets": shape.offsets[used], "corners": corners}
    faces = {"face_sizes": shape.face_sizes[kept], "smooth": shape.smooth[kept]}
    return replace(shape, **points, **faces, uv_axes=shape.uv_axes[np.repeat(kept, 3)])


def write(
    out: Builder, text: str, role: Role, x: Span, y: float, z: Span, *, font: str = "", relief: float = 0.0
) -> None:
    """As large as fits between `x` and `z`, on a surface at `y` that faces -Y. An upright space reads downward.

    The words are one solid: a coat of paint, or with `relief`, letters that stand out by so many metres.
    """
    text, width, height = _legible(text), x[1] - x[0], z[1] - z[0]
    reads_down, (across, along) = height > width, sorted((width, height))
    words = _UNIT.findall(text)[:: 1 if reads_down else -1]
    units = tuple(tuple(None if each == " " else glyph_of(each, font) for each in word) for word in words)
    _warn_of(text, font)
    if across < LEAST_EM_M or not any(glyph for unit in units for glyph in unit):
        return
    shape, length = _line(units, round(along / across, 1), reads_down, relief > 0)
    em = min(across, along / length)
    if em >= LEAST_EM_M:
        shape = shape if relief else _without_specks(shape, round(em, 2))
        out.stamp(shape, role, (sum(x) / 2, y, sum(z) / 2), (em, 2 * (relief or PAINT_PROUD_M), em))


def _warn_of(text: str, font: str) -> None:
    if text and (trouble := font_trouble(font)):
        warnings.warn(f"{trouble}, so the brush font stands in", LetteringWarning, stacklevel=3)
    if lacking := "".join(each for each in dict.fromkeys(text) if each != " " and glyph_of(each, font) is None):
        warnings.warn(f"no font has {lacking!r}, so it is left out; pick one that has", LetteringWarning, stacklevel=3)
