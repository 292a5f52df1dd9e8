"""A user's own picture: kept small, as text that needs no file beside it, and built as a relief or a painting."""

import base64
import math
import re
import zlib
from functools import lru_cache

import numpy as np

from ..arrays import Floats, Ints
from ..errors import InputError
from ..geometry.assembly import Role, uv_axes
from ..geometry.builder import Builder, Span
from ..geometry.shapes import Shape
from .lettering import PAINT_PROUD_M

MOST_PIXELS, LONGEST_SIDE, SHORTEST_SIDE = 8000, 192, 4
WHITE = 15
LUMINANCE = np.array([299, 587, 114])
GROUND = 0.1  # of a relief's depth
LEAST_PIXEL_M = 0.0015
_STORED = re.compile(r"grey (\d{1,3})x(\d{1,3}) ([A-Za-z0-9+/=]{1,16000})")


def _shrunk(values: Ints, count: int) -> Ints:
    """To so many rows, each the mean of those that it covers."""
    starts = np.arange(count) * len(values) // count
    return np.add.reduceat(values, starts) // np.maximum(np.diff(starts, append=len(values)), 1)[:, None]


def stored_picture(pixels: Floats) -> str:
    """From grey, RGB or RGBA bytes, bottom row first. What is transparent counts as white."""
    rows, columns, channels = pixels.shape
    scale = min(1.0, math.sqrt(MOST_PIXELS / (rows * columns)), LONGEST_SIDE / max(rows, columns))
    high, wide = (max(SHORTEST_SIDE, int(side * scale)) for side in (rows, columns))
    step = max(1, int(1 / scale) // 8)  # 64 samples to a pixel are plenty
    sample = pixels[::step, ::step].astype(np.int64)
    greys = sample[..., :3] @ LUMINANCE if channels > 2 else sample[..., 0] * LUMINANCE.sum()
    if channels in (2, 4):
        paper = 255 * LUMINANCE.sum()
        greys = paper + (greys - paper) * sample[..., -1] // 255
    greys = _shrunk(_shrunk(greys, high).T, wide).T
    spread = int(np.ptp(greys))
    if spread < LUMINANCE.sum():
        raise InputError("the picture is all of one tone")
    levels = ((greys - greys.min()) * WHITE + spread // 2) // spread
    return f"grey {wide}x{high} {base64.b64encode(zlib.compress(levels.astype(np.uint8).tobytes())).decode()}"


@lru_cache(maxsize=32)
def tones_of(picture: str) -> Floats:
    """From 0 for black to 1 for white, bottom row first. Raises ValueError on any other text."""
    found = _STORED.fullmatch(picture)
    wide, high = (int(found[1]), int(found[2])) if found else (0, 0)
    if found is None or min(wide, high) < SHORTEST_SIDE or wide * high > MOST_PIXELS:
        raise ValueError(picture)
    try:
        raw = zlib.decompressobj().decompress(base64.b64decode(found[3]), MOST_PIXELS + 1)
    except zlib.error:
        raise ValueError(picture) from None
    return np.frombuffer(raw, np.uint8).reshape(high, wide).clip(0, WHITE) / WHITE


def is_stored(text: object) -> bool:
    return isinstance(text, str) and text.startswith("grey ") and "." not in text


def checked_picture(name: str, given: object) -> str:
    """Empty for none."""
    try:
        if given != "":
            tones_of(given if isinstance(given, str) else "")
    except ValueError:
        shown = str(given)[:60]
        raise InputError(f"{name} is {shown!r}; it must be a stored picture, as read_picture gives") from None
    return str(given)


def aspect_of(picture: str) -> float:
    rows, columns = tones_of(picture).shape
    return columns / rows


def _quads(vertices: Floats, quads: Ints, smooth: int = 0) -> Shape:
    sizes, corners = np.full(len(quads), 4), quads.ravel()
    is_smooth = np.arange(len(quads)) < smooth
    return Shape(vertices, np.zeros_like(vertices), sizes, corners, is_smooth, uv_axes(vertices[corners], sizes))


@lru_cache(maxsize=8)
def _relief(picture: str) -> Shape:
    """The tone at its edges is the ground, so dark lines on white stand out as well as white on black."""
    tones = tones_of(picture)
    is_on_white = np.median(np.concatenate([tones[0], tones[-1], tones[:, 0], tones[:, -1]])) > 0.5
    heights = np.pad(GROUND + (1 - GROUND) * (1 - tones if is_on_white else tones), 1)
    rows, columns = heights.shape
    x, z = np.meshgrid(np.linspace(-0.5, 0.5, columns), np.linspace(-0.5, 0.5, rows))
    firsts = np.arange(rows * columns).reshape(rows, columns)[:-1, :-1].reshape(-1, 1)
    face, back = firsts + np.array([0, 1, columns + 1, columns]), [0, (rows - 1) * columns, x.size - 1, columns - 1]
    return _quads(np.column_stack([x.ravel(), -heights.ravel(), z.ravel()]), np.vstack([face, back]), len(face))


@lru_cache(maxsize=8)
def _engraving(picture: str) -> Shape | None:
    """A line of ink along each row, which swells where the picture is dark."""
    ink = 1 - tones_of(picture)
    rows, columns = ink.shape
    starts = np.flatnonzero(np.diff(ink, axis=1, prepend=-1))
    lengths, weights = np.diff(starts, append=ink.size), ink.ravel()[starts]
    (row, left), lengths, weights = np.divmod(starts[weights > 0], columns), lengths[weights > 0], weights[weights > 0]
    # The eye sees less ink than there is, so a middle grey takes three quarters.
    halves = (1 - (1 - weights) ** 2) / 2
    x = (left[:, None] + lengths[:, None] * np.array([0, 1, 1, 0])) / columns - 0.5
    z = (row[:, None] + 0.5 + halves[:, None] * np.array([-1, -1, 1, 1])) / rows - 0.5
    vertices = np.column_stack([x.ravel(), np.full(x.size, -1.0), z.ravel()])
    return _quads(vertices, np.arange(x.size).reshape(-1, 4)) if len(x) > 1 else None


def _size(picture: str, x: Span, z: Span) -> tuple[float, float] | None:
    """As large as fits, and keeps its shape."""
    rows, columns = tones_of(picture).shape
    pixel = min((x[1] - x[0]) / columns, (z[1] - z[0]) / rows)
    return (pixel * columns, pixel * rows) if pixel >= LEAST_PIXEL_M else None


def carve_picture(out: Builder, picture: str, x: Span, y: float, z: Span, depth: float) -> None:
    if size := _size(picture, x, z):
        out.stamp(_relief(picture), Role.CARVED, (sum(x) / 2, y, sum(z) / 2), (size[0], depth, size[1]))


def paint_picture(out: Builder, picture: str, x: Span, y: float, z: Span) -> None:
    if (size := _size(picture, x, z)) and (shape := _engraving(picture)):
        out.stamp(shape, Role.INK, (sum(x) / 2, y, sum(z) / 2), (size[0], PAINT_PROUD_M, size[1]))
