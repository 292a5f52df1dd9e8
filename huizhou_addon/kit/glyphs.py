"""The outline of a character, cut into triangles: from the user's font, our brush font (楷书), or one that is lent."""

import logging
import struct
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from io import BytesIO
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from ..arrays import Floats, Ints
from ..errors import InputError
from ..geometry.overlays import parts_of, union
from ..geometry.polygons import polygons_of
from ..resources import asset_path

BRUSH_FONT = asset_path("fonts", "huizhou_kai.ttf")
READY_CUT = asset_path(
    "fonts", "huizhou_kai.npz"
)  # the characters of our own phrases, so that a village waits for none
FONT_SUFFIXES = (".ttf", ".otf", ".ttc", ".otc", ".woff")
LONGEST_PATH = 1000
# In ems. Boards are written with a fuller brush than books are.
BRUSH_SWELL = 0.014
TOLERANCE = 0.007
LEAST_AREA = 2e-4
GRID = 1 / 4096
MIDDLE = 0.37  # of a Chinese character, above the baseline
SIDE_BEARINGS = 0.12
CURVE_STEPS = np.linspace(0, 1, 4)[1:, None]
# What fontTools raises on a damaged file, besides its own error.
_DAMAGE = (struct.error, AssertionError, LookupError, ValueError, TypeError, AttributeError, RecursionError, EOFError)

Rings = Sequence[Floats]
_lent: list[Callable[[str], Rings]] = []


@dataclass(frozen=True, eq=False)
class _Font:
    names: dict[int, str]  # of each character's glyph
    outlines: Any
    em: int


@dataclass(frozen=True, eq=False)
class Glyph:
    """In ems, about the middle of its square."""

    points: Floats
    triangles: Ints  # anticlockwise
    advance: float

    @cached_property
    def edges(self) -> Ints:
        """Of the outline, with the ink on their left."""
        sides = np.stack([self.triangles, np.roll(self.triangles, -1, axis=1)], axis=2).reshape(-1, 2)
        return sides[~np.isin(sides @ (len(self.points), 1), sides @ (1, len(self.points)))]


def lend_font(rings_of: Callable[[str], Rings]) -> None:
    """Give the outlines, in ems, of characters that no other font has."""
    _lent[:] = [rings_of]


@lru_cache(maxsize=4)
def _opened(path: Path, _version: object = None) -> _Font:
    """Read whole, since Windows would lock a file that stayed open."""
    from fontTools.ttLib import TTFont, TTLibError

    logging.getLogger("fontTools").setLevel(logging.ERROR)
    try:
        font = TTFont(BytesIO(path.read_bytes()), fontNumber=0, lazy=True)
        return _Font(font.getBestCmap() or {}, font.getGlyphSet(), max(font["head"].unitsPerEm, 1))
    except (TTLibError, ImportError, *_DAMAGE):
        raise InputError(f"font {str(path)!r} is damaged, or is not a font") from None


def _font(name: str) -> _Font:
    if not name:
        return _opened(BRUSH_FONT)
    try:
        if Path(name).is_file():
            return _opened(Path(name), Path(name).stat().st_mtime_ns)
    except OSError:
        pass
    raise InputError(f"font {name!r} is missing, or cannot be read")


def font_name(given: object) -> str:
    """As it is stored. The file may be on another computer, so it is not looked for. Empty for our own."""
    name = given.strip() if isinstance(given, str) else None
    if name is None or len(name) > LONGEST_PATH or not name.isprintable():
        raise InputError(f"font is {given!r}; it must be the path of a font file")
    # Merely to look for such a file would call another computer, at the word of whoever wrote the site file.
    if name.replace("\\", "/").startswith("//"):
        raise InputError(f"font {name!r} is on a network; copy it to this computer")
    if name and not name.lower().endswith(FONT_SUFFIXES):
        raise InputError(f"{name}: the name must end in one of {', '.join(FONT_SUFFIXES)}")
    return name


def chosen_font(given: object) -> str:
    """A font that the user picks now, and which must therefore be there."""
    name = font_name(given)
    _font(name)
    return name and str(Path(name).absolute())


def font_trouble(name: str) -> str:
    """Empty if it can be read."""
    try:
        if name:
            _font(name)
    except InputError as error:
        return str(error)
    return ""


def has_character(character: str, font: str = "") -> bool:
    if not font and character in _ready_cut():
        return True
    return not font_trouble(font) and ord(character) in _font(font).names


def _traced(glyph_set: Any, name: str) -> list[Floats]:
    from fontTools.pens.basePen import BasePen

    rings: list[list[Any]] = []
    t, s = CURVE_STEPS, 1 - CURVE_STEPS

    class Tracer(BasePen):  # type: ignore[misc]
        def _moveTo(self, point: Any) -> None:
            rings.append([point])

        def _lineTo(self, point: Any) -> None:
            rings[-1].append(point)

        def _qCurveToOne(self, pull: Any, end: Any) -> None:
            rings[-1].extend(np.hstack([s * s, 2 * s * t, t * t]) @ (rings[-1][-1], pull, end))

        def _curveToOne(self, first: Any, second: Any, end: Any) -> None:
            weights = np.hstack([s * s * s, 3 * s * s * t, 3 * s * t * t, t * t * t])
            rings[-1].extend(weights @ (rings[-1][-1], first, second, end))

    glyph_set[name].draw(Tracer(glyph_set))
    return [np.array(ring, float) for ring in rings]


def _inked(rings: Rings) -> shapely.Geometry:
    """What the rings wind round, as a font is filled: strokes may overlap, and a ring that turns back is a hole."""
    loops = [shapely.LinearRing(np.round(ring, 5)) for ring in rings if len(ring) > 3]
    cells = parts_of(shapely.polygonize(parts_of(union(loops))))
    x, y = shapely.get_coordinates(shapely.point_on_surface(cells)).T
    winding = sum((1 if loop.is_ccw else -1) * shapely.contains_xy(shapely.Polygon(loop), x, y) for loop in loops)
    return union(cells[winding != 0] if loops else [])


def _cut(ink: shapely.Geometry, advance: float) -> Glyph | None:
    strokes = polygons_of(shapely.set_precision(shapely.simplify(ink, TOLERANCE), GRID), LEAST_AREA)
    if not len(strokes):
        return None
    pieces = parts_of(shapely.orient_polygons(shapely.constrained_delaunay_triangles(strokes)))
    corners = shapely.get_coordinates(pieces).reshape(-1, 4, 2)[:, :3].reshape(-1, 2)
    points, numbers = np.unique(corners, axis=0, return_inverse=True)
    return Glyph(points, numbers.reshape(-1, 3), advance)


@lru_cache(maxsize=4096)
def _from_font(character: str, font: _Font, swell: float) -> Glyph | None:
    try:
        name = font.names[ord(character)]
        advance, rings = font.outlines[name].width / font.em, [ring / font.em for ring in _traced(font.outlines, name)]
    except _DAMAGE:
        return None
    ink = shapely.buffer(shapely.simplify(_inked(rings), TOLERANCE / 3), swell, join_style="bevel")
    return _cut(shapely.transform(ink, lambda points: points - (advance / 2, MIDDLE)), advance)


@lru_cache(maxsize=256)
def _from_lender(character: str, rings_of: Callable[[str], Rings]) -> Glyph | None:
    ink = _inked(rings_of(character))
    if ink.is_empty:
        return None
    left, _, right, _ = ink.bounds
    centred = shapely.transform(ink, lambda points: points - ((left + right) / 2, MIDDLE))
    return _cut(centred, min(1.0, right - left + SIDE_BEARINGS))


def brush_glyph(character: str) -> Glyph | None:
    return _from_font(character, _font(""), BRUSH_SWELL)


def write_ready_cut(characters: str, notice: str) -> None:
    glyphs = {each: glyph for each in sorted(set(characters)) if (glyph := brush_glyph(each)) is not None}
    np.savez_compressed(
        READY_CUT,
        notice=notice,
        characters="".join(glyphs),
        advances=[glyph.advance for glyph in glyphs.values()],
        ends=np.cumsum([(len(glyph.points), len(glyph.triangles)) for glyph in glyphs.values()], axis=0),
        points=np.rint(np.concatenate([glyph.points for glyph in glyphs.values()]) / GRID).astype(np.int16),
        triangles=np.concatenate([glyph.triangles for glyph in glyphs.values()]).astype(np.int16),
    )


@cache
def _ready_cut() -> dict[str, Glyph]:
    with np.load(READY_CUT) as stored:
        ends = stored["ends"][:-1]
        points = np.split(stored["points"] * GRID, ends[:, 0])
        triangles = np.split(stored["triangles"].astype(int), ends[:, 1])
        glyphs = map(Glyph, points, triangles, stored["advances"].tolist())
        return dict(zip(str(stored["characters"]), glyphs, strict=True))


def glyph_of(character: str, font: str = "") -> Glyph | None:
    """None if no font has it."""
    chosen = _from_font(character, _font(font), 0.0) if font and not font_trouble(font) else None
    found = chosen or _ready_cut().get(character) or brush_glyph(character)
    return found or (_from_lender(character, _lent[0]) if _lent else None)
