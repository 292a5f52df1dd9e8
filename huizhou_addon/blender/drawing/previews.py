"""What a tool shows over the viewport while it runs."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import blf
import bpy
import numpy as np

from ...arrays import Floats
from ..interface import viewport
from .pointer import Pointer

LINE: viewport.Colour = (1.0, 0.62, 0.15, 1.0)
FILL: viewport.Colour = (1.0, 0.62, 0.15, 0.22)
SNAP: viewport.Colour = (0.3, 1.0, 0.5, 1.0)
FAULT: viewport.Colour = (1.0, 0.1, 0.08, 1.0)
WHITE: viewport.Colour = (1.0, 1.0, 1.0, 1.0)
LABEL_POINTS = 14
NOTICE_PIXELS = 40  # above the foot of the view
MARK_PIXELS = 5
# Pairs of points round a place on the screen.
MARKS = {
    "square": ((-1, -1), (1, -1), (1, -1), (1, 1), (1, 1), (-1, 1), (-1, 1), (-1, -1)),
    "plus": ((-1.3, 0), (1.3, 0), (0, -1.3), (0, 1.3)),
    "cross": ((-2, -2), (2, 2), (-2, 2), (2, -2)),
}


@dataclass
class Preview:
    """In metres."""

    lines: list[Floats] = field(default_factory=list)
    fills: list[Floats] = field(default_factory=list)  # convex
    labels: list[tuple[Floats, str]] = field(default_factory=list)
    marks: list[tuple[Floats, str, viewport.Colour]] = field(default_factory=list)
    accents: list[tuple[Floats, viewport.Colour]] = field(default_factory=list)  # lines of other colours


def closed(ring: Floats) -> Floats:
    return np.vstack([ring, ring[:1]])


def length_label(start: Floats, end: Floats) -> tuple[Floats, str]:
    return (start + end) / 2, f"{np.linalg.norm((end - start)[:2]):.1f} m"


def _on_screen(pointer: Pointer, places: Floats | Sequence[Floats]) -> list[tuple[float, float, float]]:
    pixels = [pointer.pixel_of(place) for place in places]
    return [] if None in pixels else [(x, y, 0.0) for x, y in pixels]


def _write(texts: list[tuple[float, float, str]], scale: float) -> None:
    blf.size(0, LABEL_POINTS * scale)
    blf.color(0, *WHITE)
    blf.enable(0, blf.SHADOW)
    blf.shadow(0, 5, 0, 0, 0, 1)
    for x, y, text in texts:
        blf.position(0, x - blf.dimensions(0, text)[0] / 2, y + 9 * scale, 0)
        blf.draw(0, text)
    blf.disable(0, blf.SHADOW)


def draw(preview: Preview, pointer: Pointer, notices: list[str]) -> None:
    scale = bpy.context.preferences.system.ui_scale
    fills = [_on_screen(pointer, fill) for fill in preview.fills]
    viewport.draw_triangles([p for f in fills for k in range(2, len(f)) for p in (f[0], f[k - 1], f[k])], FILL)
    ends: list[tuple[tuple[float, float, float], viewport.Colour]] = []
    for places, colour in (*((line, LINE) for line in preview.lines), *preview.accents):
        line = _on_screen(pointer, places)
        ends += [(point, colour) for k in range(1, len(line)) for point in line[k - 1 : k + 1]]
    size = MARK_PIXELS * scale
    for place, shape, colour in preview.marks:
        for x, y, _ in _on_screen(pointer, [place]):
            ends += [((x + u * size, y + v * size, 0.0), colour) for u, v in MARKS[shape]]
    viewport.draw_segments([point for point, _ in ends], [colour for _, colour in ends], 2 * scale)
    texts = [(x, y, text) for place, text in preview.labels for x, y, _ in _on_screen(pointer, [place])]
    middle, rows = bpy.context.region.width / 2, enumerate(reversed(notices))
    _write(texts + [(middle, (NOTICE_PIXELS + 1.5 * LABEL_POINTS * row) * scale, text) for row, text in rows], scale)
