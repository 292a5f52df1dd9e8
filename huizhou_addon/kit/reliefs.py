"""Carved panels (砖雕, 木雕, 石雕), composed of motifs: running borders, long fields and square medallions."""

import math
from collections.abc import Callable
from functools import partial

from ..geometry.assembly import Mesh
from . import motifs, sprays
from .motifs import boss, curl, flower, frame, leaf, line
from .strokes import Figure, fitted, moved, pierced, relief, with_mirror

BORDER, FIELD, MEDALLION = 8.0, 3.0, 1.0  # the length of each, in heights
FRAME = 0.04
LATTICE_CELLS = 3


def _repeated(figure: Figure, count: int, length: float, size: float, z: float = 0.0) -> Figure:
    places = (length * ((k + 0.5) / count - 0.5) + z * 1j for k in range(count))
    return [stroke for place in places for stroke in moved(figure, place, size)]


def _vine(length: float, waves: int, reach: float, width: float) -> Figure:
    """缠枝: a stem that winds, with a scroll in each bend and a leaf at each crossing."""
    step = length / waves
    stem = [complex(step * k / 5 - length / 2, reach * math.sin(math.pi * k / 5)) for k in range(5 * waves + 1)]
    figure = [line(*stem, width=width, height=0.7)]
    for k in range(waves):
        way, middle = (-1) ** k, step * (k + 0.5) - length / 2
        figure.append(curl(middle - way * 0.2j * reach, 0.85 * reach, 0.25 * way, -way, width, 1.3))
        if k:
            figure.append(leaf(middle - step / 2, middle - 0.36 * step - 1.15j * way * reach, 0.3 * reach, 0.15 * way))
    return figure


def _border(figure: Figure) -> Figure:
    return [*figure, *(line(z - BORDER / 2, z + BORDER / 2, width=0.06, height=1.0) for z in (-0.44j, 0.44j))]


def _petal_border() -> Figure:
    """莲瓣: lotus petals, with the tips of a second row between them."""
    petal = [leaf(-0.95j, 0.95j, 0.8, 0, 0.95, (0.8, 1.0, 0.95, 0.55, 0.04))]
    return _border(
        _repeated(petal, 12, BORDER, 0.4) + _repeated([leaf(0, 0.95j, 0.4, 0, 0.5)], 11, BORDER * 11 / 12, 0.4)
    )


def _field(figure: Figure) -> Figure:
    return [*figure, frame(FIELD, 1, FRAME)]


def _foliage(centre: complex, reach: float) -> Figure:
    """Leaves that fill the corners round a flower."""
    return [leaf(centre, centre + reach * way, 0.3 * reach, 0.1, 0.45) for way in (1 + 1j, 1 - 1j, -1 + 1j, -1 - 1j)]


def _peony_field() -> Figure:
    half = [*moved(_vine(0.95, 2, 0.26, 0.036), 0.92), *moved(flower(5), 1.2 + 0.06j, 0.15)]
    half += [leaf(0.68 + 0.26j, 1.38 + 0.36j, 0.07, -0.05, 0.5), leaf(1.1 - 0.28j, 0.42 - 0.36j, 0.07, -0.05, 0.5)]
    return _field([*with_mirror(half), *_foliage(0, 0.38), *moved(flower(7, 2), 0, 0.42)])


def _lotus_field() -> Figure:
    scrolls = [curl(0.5 + 0.2j * way, 0.16, -0.25 * way, way, 0.035) for way in (1, -1)]
    buds = [leaf(1.36 - 0.4j, 1.3 + 0.4j, 0.07, -0.06, 0.6)]
    return _field([*_repeated(motifs.lotus(), 3, 2.85, 0.42), *with_mirror(scrolls + buds)])


def _cloud_field() -> Figure:
    upper, lower = _repeated(motifs.cloud(), 4, 2.8, 0.36, 0.21), _repeated(motifs.cloud(), 3, 2.1, 0.36, -0.2)
    return _field([*upper, *lower, *with_mirror([curl(1.24 - 0.2j, 0.16, 0.5, -1, 0.035)])])


def _coin_field() -> Figure:
    return _field([stroke for z in (-0.23, 0.23) for stroke in _repeated(motifs.coin(), 6, 2.84, 0.23, z)])


def _fret_field() -> Figure:
    keys = [stroke for z in (-0.21, 0.21) for stroke in moved(_repeated(motifs.key(), 2, 0.9, 0.215, z), 0.95)]
    return _field([*with_mirror(keys), *moved(motifs.longevity(), 0, 0.42)])


def _trellis(length: float, tall: float, cells: int, width: float, height: float) -> Figure:
    """斜方格: bars that zigzag from edge to edge."""
    xs = [length * (k / cells - 0.5) for k in range(cells + 1)]
    ends = [(xs[k] + way * tall / 2 * 1j, xs[k + 1] - way * tall / 2 * 1j) for k in range(cells) for way in (1, -1)]
    return [line(*pair, width=width, height=height) for pair in ends]


def _lattice_field() -> Figure:
    flowers = _repeated(flower(4, 1, motifs.POINTED), 3, 2.1, 0.27)
    beads = [stroke for z in (-0.33, 0.33) for stroke in _repeated([boss(0, 1, 0.7)], 4, 2.8, 0.08, z)]
    return _field([*_trellis(2.8, 0.86, 4, 0.04, 0.8), *flowers, *beads, *with_mirror([boss(1.3, 0.09)])])


def _medallion(figure: Figure, size: float = 0.36) -> Figure:
    """In a frame, with a leaf in each corner."""
    corners = [leaf(0.42 * way, 0.24 * way, 0.07, 0, 0.55) for way in (1 + 1j, 1 - 1j, -1 + 1j, -1 - 1j)]
    return [*moved(figure, 0, size), *corners, frame(1, 1, FRAME)]


def _cloud_medallion() -> Figure:
    ring = [stroke for way in (1, 1j, -1, -1j) for stroke in moved(motifs.cloud(), 0.68j * way, 0.62 * way)]
    return _medallion([*ring, *moved(flower(4), 0, 0.3)])


def _spray_medallion(spray: Figure) -> Figure:
    """A painter's subject, with lines stout enough to be cut."""
    stout = [stroke._replace(widths=[max(width, 0.006) * 1.5 for width in stroke.widths]) for stroke in spray]
    return [*fitted(stout, 0.76, 0.76), frame(1, 1, FRAME)]


# The first field and the first medallion have the names under which saved files know their places in the kit.
BORDERS: dict[str, Callable[[], Figure]] = {
    "border_fret": lambda: _border(_repeated(motifs.key(0.12), 10, BORDER, 0.4)),
    "border_vine": lambda: _border(_vine(BORDER - 0.1, 10, 0.28, 0.055)),
    "border_petals": _petal_border,
}
FIELDS: dict[str, Callable[[], Figure]] = {
    "carved_band": _peony_field,
    "field_lotus": _lotus_field,
    "field_clouds": _cloud_field,
    "field_coins": _coin_field,
    "field_fret": _fret_field,
    "field_lattice": _lattice_field,
}
MEDALLIONS: dict[str, Callable[[], Figure]] = {
    "carved_block": lambda: _medallion(flower(8, 3), 0.39),
    "medallion_lotus": lambda: _medallion(motifs.lotus(), 0.39),
    "medallion_longevity": lambda: _medallion(motifs.longevity()),
    "medallion_clouds": _cloud_medallion,
    "medallion_plum": lambda: _spray_medallion(sprays.plum(1.0)),
    "medallion_bamboo": lambda: _spray_medallion(sprays.bamboo(1.0)),
}
_KINDS = ((BORDERS, BORDER), (FIELDS, FIELD), (MEDALLIONS, MEDALLION))
ASPECTS = {name: aspect for figures, aspect in _KINDS for name in figures}


def _panel(figure: Callable[[], Figure], aspect: float) -> Mesh:
    return relief(figure(), aspect)


def stone_lattice() -> Mesh:
    """漏窗: a slab that is pierced with crosses, in the unit box round the origin."""
    bars = [s for z in (-0.2, 0.2) for s in moved(_trellis(1.84, 0.4, 4, 0.06, 0.75), z * 1j)]
    knots = _repeated(flower(4), LATTICE_CELLS, 1.38, 0.16)
    return pierced([*bars, *knots, frame(2, 1, 0.06)], 2.0)


PARTS: dict[str, Callable[[], Mesh]] = {
    **{name: partial(_panel, figure, aspect) for figures, aspect in _KINDS for name, figure in figures.items()},
    "stone_lattice": stone_lattice,
}
