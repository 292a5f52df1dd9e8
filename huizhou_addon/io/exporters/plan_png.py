"""A drawing as pixels, with a draughtsman's single-stroke capitals for its few words."""

import numpy as np
import shapely

from ...arrays import Floats, Shapes
from .plan_drawing import INK, LETTER_WIDTH, PAPER, Drawing, Label
from .png import encode_png, rgb

SCANS_PER_PIXEL = 4
CAPITAL_HEIGHT, STROKE_WIDTH = 0.72, 0.1  # of the size
# Each stroke is a run of points, x then y, on a grid 4 wide and 6 high.
# fmt: off
STROKES = {
    "A": "002640 1232", "B": "00063645443303 3342413000", "C": "4536160501103041", "D": "00062645412000",
    "E": "46060040 0333", "F": "460600 0333", "G": "45361605011030414323", "H": "0006 4046 0343",
    "I": "2026 1030 1636", "J": "4641301001", "K": "0006 4602 1340", "L": "060040", "M": "0006224640",
    "N": "00064046", "O": "100105163645413010", "P": "00063645443303", "Q": "100105163645413010 2240",
    "R": "00063645443303 2340", "S": "453616050413334241301001", "T": "0646 2620", "U": "060110304146",
    "V": "062046", "W": "0610243046", "X": "0046 0640", "Y": "062346 2320", "Z": "06460040",
    "0": "100105163645413010", "1": "152620", "2": "05163645440040", "3": "05163645443323 334241301001",
    "4": "30360242", "5": "460604344341301001", "6": "36160501103041423303", "7": "064610",
    "8": "13040516364544331302011030414233", "9": "10304145361605041343", ",": "2110",
}
# fmt: on


def _lettering(label: Label) -> Shapes:
    grid = np.array([0.7 * LETTER_WIDTH / 4, -CAPITAL_HEIGHT / 6]) * label.size
    lines = [
        shapely.LineString(
            np.array(list(stroke), float).reshape(-1, 2) * grid + (label.x + place * LETTER_WIDTH * label.size, label.y)
        )
        for place, letter in enumerate(label.text.upper())
        for stroke in STROKES.get(letter, "").split()
    ]
    return np.asarray(shapely.buffer(lines, STROKE_WIDTH * label.size / 2, quad_segs=2))


def _edges(shapes: Shapes) -> tuple[Floats, Floats, Floats]:
    """Starts, ends, and a sign that makes every outline count as one turn and every hole as minus one."""
    rings, owners = shapely.get_rings(shapely.get_parts(shapes), return_index=True)
    is_outline = np.diff(owners, prepend=-1) > 0
    signs = np.where(shapely.is_ccw(rings) == is_outline, -1.0, 1.0)
    points, ring = shapely.get_coordinates(rings, return_index=True)
    joined = ring[1:] == ring[:-1]
    return points[:-1][joined], points[1:][joined], signs[ring[1:][joined]]


def _paint(pixels: Floats, shapes: Shapes, colour: str) -> None:
    """Each edge adds its turn where it crosses a scan line, and a running sum along the row gives the coverage."""
    starts, ends, signs = _edges(shapes)
    height, width, _ = pixels.shape
    scans = np.ceil(np.array([starts[:, 1], ends[:, 1]]) * SCANS_PER_PIXEL - 0.5).clip(0, height * SCANS_PER_PIXEL)
    first, counts = scans.min(axis=0).astype(int), np.ptp(scans, axis=0).astype(int)
    if not counts.any():
        return
    edge = np.repeat(np.arange(len(counts)), counts)
    scan = first[edge] + np.arange(len(edge)) - (np.cumsum(counts) - counts)[edge]
    run, rise = (ends - starts)[edge].T
    x = (starts[edge, 0] + ((scan + 0.5) / SCANS_PER_PIXEL - starts[edge, 1]) * run / rise).clip(0, width)
    row, column, turn = scan // SCANS_PER_PIXEL, x.astype(int), signs[edge] * np.sign(rise) / SCANS_PER_PIXEL
    top, left = row.min(), column.min()
    changes = np.zeros((row.max() + 1 - top, column.max() + 2 - left), np.float32)
    np.add.at(changes, (row - top, column - left), turn * (column + 1 - x))
    np.add.at(changes, (row - top, column + 1 - left), turn * (x - column))
    coverage = changes.cumsum(axis=1)[:, : width - left]
    covered = coverage > 1e-3
    region = pixels[top : top + len(coverage), left : left + coverage.shape[1]]
    region[covered] += (rgb(colour) - region[covered]) * np.minimum(coverage[covered], 1)[:, None]


def plan_png(drawing: Drawing) -> bytes:
    """Houses' names are left to the SVG, since they may be in any script."""
    pixels = np.tile(rgb(PAPER), (drawing.height, drawing.width, 1))
    for layer in drawing.layers:
        if layer.fill:
            _paint(pixels, layer.shapes, layer.fill)
        if layer.line:
            rings = shapely.get_rings(shapely.get_parts(layer.shapes))
            _paint(pixels, shapely.buffer(rings, layer.line_width / 2, join_style="bevel"), layer.line)
    for label in drawing.labels:
        if not label.is_name:
            _paint(pixels, _lettering(label), INK)
    return encode_png(pixels)
