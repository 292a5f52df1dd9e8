"""The pattern of a painted beam (旋子彩画), from its middle to one end. U runs along it, and V across, in beam depths.

    | long panel (枋心) >>> chevrons (岔口) | whorls (旋花) ... | bands (箍头) |
    0                                   PANEL_END           WHORLS_END   LENGTH

It has two rows, in which blue and green change places.
"""

import numpy as np

from ..arrays import Floats, Ints
from . import palette

PANEL_POINT, PANEL_END, WHORLS_END, LENGTH = 2.5, 3.25, 7.25, 8.0
ROWS = 2
LEAD, SECOND, GOLD, WHITE, BLACK = range(5)
LINE = 0.016  # half the width of one
# From the middle outward: where each ring of a whorl ends, its petals, and its colour.
WHORL_RINGS = ((0.07, 0, GOLD), (0.18, 6, LEAD), (0.31, 10, SECOND), (0.46, 14, LEAD))
CHEVRON = 0.17


def _outlined(colours: Ints, distance: Floats, colour: int = GOLD) -> Ints:
    """A line where the distance is zero, with a pale one beside it (大粉)."""
    return np.where(np.abs(distance) < LINE, colour, np.where(np.abs(distance + 2 * LINE) < LINE / 2, WHITE, colours))


def _panel(u: Floats, v: Floats) -> Ints:
    """In the panel, a gilt vine; round its pointed end, chevrons."""
    past = u - PANEL_POINT - 0.55 * (0.4 - v)
    outside = np.maximum(past, v - 0.31)
    colours = np.where(outside < 0, LEAD, np.where((past > CHEVRON) & (past // CHEVRON % 2 == 1), LEAD, SECOND))
    vine = (np.abs(v - 0.16 * np.abs(np.cos(5.5 * u))) < LINE) | (np.hypot(u % 0.571 - 0.2855, v - 0.14) < 0.04)
    colours = np.where(
        (vine | (np.hypot((u + 0.2855) % 0.571 - 0.2855, v) < 0.07)) & (u < PANEL_POINT - 0.2), GOLD, colours
    )
    chevrons = np.where(past > CHEVRON / 2, (past + CHEVRON / 2) % CHEVRON - CHEVRON / 2, 1.0)
    return _outlined(_outlined(colours, outside), chevrons)


def _whorls(u: Floats, v: Floats) -> Ints:
    x = (u - PANEL_END) % 1 - 0.5
    radius, turn = np.hypot(x, v), np.arctan2(v, x)
    colours = np.where(np.hypot(0.5 - np.abs(x), 0.5 - v) < 0.08, GOLD, SECOND)
    for reach, petals, colour in WHORL_RINGS[::-1]:
        swell = np.abs(np.sin(petals * turn / 2)) if petals else np.ones_like(turn)
        beyond = radius - reach + 0.05 * (1 - swell)
        colours = _outlined(np.where(beyond < 0, np.where(swell < 0.12, BLACK, colour), colours), beyond, BLACK)
    return colours


def _bands(u: Floats) -> Ints:
    along = u - WHORLS_END
    colours = np.where(np.abs(along - 0.36) < 0.2, LEAD, SECOND)
    return _outlined(_outlined(colours, np.abs(along - 0.36) - 0.2), along - LINE)


def pattern(columns: int, rows: int) -> Floats:
    """sRGB from 0 to 255, for `rows` in all. A beam is the same above its axis as below."""
    quarter = rows // (2 * ROWS)
    along, v = (np.arange(columns) + 0.5) * LENGTH / columns, (np.arange(quarter)[:, None] + 0.5) / (2 * quarter)
    panel, whorls, bands = np.split(along, np.searchsorted(along, (PANEL_END, WHORLS_END)))
    half = np.hstack([_panel(panel, v), _whorls(whorls, v), np.tile(_bands(bands), (quarter, 1))])
    half[v[:, 0] > 0.5 - 1.5 * LINE] = GOLD
    grounds, lines = (palette.AZURITE, palette.MALACHITE), (palette.GILT, palette.WHORL, palette.INK)
    tables = [np.array([list(bytes.fromhex(c)) for c in (*grounds[::way], *lines)], np.float32) for way in (1, -1)]
    return np.vstack([table[np.vstack([half[::-1], half])] for table in tables])
