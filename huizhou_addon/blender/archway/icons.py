"""A drawn icon for each component of an archway, made on first sight."""

import numpy as np
import shapely

from ...arrays import Floats
from ..interface.thumbnails import previews

PIXELS, OVERSAMPLING = 32, 3
TIMBER, STONE, BLUE, GREEN, GOLD = (
    (0.85, 0.35, 0.28),
    (0.8, 0.8, 0.76),
    (0.42, 0.62, 0.95),
    (0.4, 0.78, 0.58),
    (0.95, 0.78, 0.35),
)
_box, _polygon = shapely.box, shapely.Polygon


def _disc(x: float, y: float, radius: float) -> shapely.Geometry:
    return shapely.Point(x, y).buffer(radius)


def _drawings() -> dict[str, tuple[tuple[float, ...], list[shapely.Geometry], list[shapely.Geometry]]]:
    """On a square of 16: the colour, what is drawn, and what is cut out of it."""
    steps = [_box(6, 1, 10, 4), _box(4, 4.7, 12, 7), _box(2.5, 7.7, 13.5, 10), _box(1, 10.7, 15, 13)]
    swept = _polygon(
        [
            (0, 8),
            (2, 4),
            (14, 4),
            (16, 8),
            (13, 7.5),
            (11.5, 11),
            (13, 14),
            (10, 12),
            (6, 12),
            (3, 14),
            (4.5, 11),
            (3, 7.5),
        ]
    )
    return {
        "pillar": (TIMBER, [_box(6, 0, 10, 16)], []),
        "pillar_base": (STONE, [_box(3, 0, 13, 3), _box(4, 3, 12, 9), _box(6.5, 9, 9.5, 15)], []),
        "suspended_pillar": (TIMBER, [_box(6.5, 5, 9.5, 16), _box(1, 2, 15, 4)], []),
        "big_lintel": (BLUE, [_box(0, 7, 16, 13), _box(0, 1, 2, 7), _box(14, 1, 16, 7)], []),
        "small_lintel": (BLUE, [_box(0, 5, 16, 8.5), _box(0, 13, 16, 14)], []),
        "single_lintel": (
            BLUE,
            [_box(2, 10, 14, 14), _box(4, 4, 5.5, 10), _box(10.5, 4, 12, 10), _box(0, 2, 16, 3.5)],
            [],
        ),
        "cross_lintel": (BLUE, [_polygon([(1, 2), (15, 9), (15, 14), (1, 7)])], []),
        "flower_board": (GREEN, [_box(0, 3, 16, 13)], [_disc(x, y, 1.7) for x in (3, 8, 13) for y in (5.8, 10.2)]),
        "booklet_pillar": (GREEN, [_box(5, 2, 11, 4), _disc(8, 7, 3), _box(7, 8, 9, 13), _box(5, 12, 11, 14)], []),
        "inscribed_board": (GOLD, [_box(0, 3, 16, 13)], [_box(x, 5.5, x + 3, 10.5) for x in (2, 6.5, 11)]),
        "queti": (GREEN, [_polygon([(1, 14), (1, 12), (7, 10), (11, 7), (15, 2), (15, 14)])], [_disc(11.5, 11, 1.6)]),
        "yundan": (
            GREEN,
            [_disc(5, 10, 3.6), _disc(11, 10, 3.8), _disc(10, 5, 3.3)],
            [_disc(5, 10, 1.2), _disc(11, 10, 1.2)],
        ),
        "middle_toukung": (GOLD, steps, []),
        "side_toukung": (GOLD, [*steps, _polygon([(8, 6), (16, 14), (16, 16), (8, 9)])], [_box(0, 4, 6, 16)]),
        "clipped_roof": (
            STONE,
            [_box(1, 4, 15, 10), _box(1, 11, 15, 13)],
            [_box(x, 4, x + 0.8, 10) for x in (3.5, 6.3, 9, 11.8)],
        ),
        "eaves_roof": (STONE, [swept], []),
    }


def icon_pixels(kind: str) -> Floats:
    colour, drawn, cut = _drawings().get(
        kind, (STONE, [_disc(8, 8, 6)], [_box(7, 4, 9, 12), _box(4, 7, 12, 9)])
    )  # a script's own
    stations = (np.arange(PIXELS * OVERSAMPLING) + 0.5) * 16 / (PIXELS * OVERSAMPLING)
    inside = shapely.contains_xy(
        shapely.union_all(drawn).difference(shapely.union_all(cut)), *np.meshgrid(stations, stations)
    )
    cover = inside.reshape(PIXELS, OVERSAMPLING, PIXELS, OVERSAMPLING).mean(axis=(1, 3))
    return cover[..., None] * (*colour, 1.0)


def component_icon(kind: str) -> int:
    key = f"component {kind}"
    if key not in previews():
        preview, pixels = previews().new(key), icon_pixels(kind).ravel().tolist()
        preview.icon_size = preview.image_size = (PIXELS, PIXELS)
        preview.icon_pixels_float = preview.image_pixels_float = pixels
    return int(previews()[key].icon_id)
