"""The motifs that carvers and painters share. Each is a figure of strokes, within a distance of 1 from the origin."""

import math
from cmath import rect

from .strokes import PETAL, Figure, Stroke, moved, with_mirror

POINTED = (0.2, 0.85, 1.0, 0.6, 0.04)  # a leaf's widths, from stalk to tip
ROUNDED = (0.25, 0.7, 1.0, 0.92, 0.3)
STATIONS = (0.0, 0.25, 0.55, 0.82, 1.0)
POINTS_TO_A_TURN = 9


def line(*points: complex, width: float, height: float = 0.8) -> Stroke:
    return Stroke(points, [width] * len(points), height)


def frame(length: float, tall: float, width: float, height: float = 1.0) -> Stroke:
    """Just inside a box round the origin."""
    x, z = length / 2 - width, (tall / 2 - width) * 1j
    return line(-z, x - z, x + z, z - x, -x - z, -z, width=width, height=height)


def arc(centre: complex, radius: float, start: float, end: float, width: float, height: float = 0.8) -> Stroke:
    """From `start` to `end`, in turns."""
    steps = max(3, round(16 * abs(end - start)))
    turns = (start + (end - start) * k / steps for k in range(steps + 1))
    return line(*(centre + rect(radius, math.tau * turn) for turn in turns), width=width, height=height)


def leaf(
    stalk: complex,
    tip: complex,
    width: float,
    bow: float = 0.0,
    height: float = 0.85,
    shape: tuple[float, ...] = POINTED,
) -> Stroke:
    points = [stalk + (tip - stalk) * complex(t, 4 * bow * t * (1 - t)) for t in STATIONS]
    return Stroke(points, [width * share for share in shape], height, PETAL)


def boss(centre: complex, radius: float, height: float = 1.0) -> Stroke:
    return Stroke([centre + radius * t for t in (-1, -0.4, 0.4, 1)], [radius * w for w in (0.4, 1, 1, 0.4)], height)


def curl(centre: complex, radius: float, start: float, way: int, width: float, turns: float = 1.4) -> Stroke:
    """卷草: a scroll that begins at `start`, in turns, and winds in to a bud."""
    steps = round(POINTS_TO_A_TURN * turns)
    shares = [k / steps for k in range(steps + 1)]
    points = [centre + rect(radius * (1 - 0.8 * t), math.tau * (start + way * turns * t)) for t in shares]
    return Stroke(points, [width * (0.75 + 0.4 * t) for t in shares], 0.8)


def flower(petals: int, layers: int = 1, shape: tuple[float, ...] = ROUNDED) -> Figure:
    """Seen from above: plum has five petals, and peony and chrysanthemum have layer upon layer."""
    figure = [boss(0, 0.3 / math.sqrt(layers))]
    for layer in range(layers):
        reach, height = 1 - layer / (layers + 0.6), 0.95 - 0.18 * (layers - 1 - layer)
        for k in range(petals):
            way = rect(reach, math.tau * (0.25 + (k + layer / 2) / petals))
            figure.append(leaf(0.15 * way, way, reach * 1.9 / petals, 0.0, height, shape))
    return figure


def lotus() -> Figure:
    """莲花, from the side, on two scrolls of water."""
    foot = -0.45j
    petals = ((0.95 - 0.42j, 0.16, 0.5), (0.9 + 0.12j, 0.22, 0.66), (0.52 + 0.66j, 0.25, 0.82))
    half = [leaf(foot, tip, width, -0.12, height) for tip, width, height in petals]
    half.append(curl(0.3 - 0.72j, 0.22, 0.4, 1, 0.05, 1.2))
    return [*with_mirror(half), leaf(foot, 0.95j, 0.3, 0.0, 1.0)]


def cloud() -> Figure:
    """如意云: two scrolls under a lobe, trailing away to each side."""
    half = [curl(0.36 - 0.1j, 0.33, 0.3, -1, 0.085), leaf(0.6 - 0.2j, 0.98 + 0.08j, 0.12, -0.25, 0.6)]
    return [*with_mirror(half), arc(0.24j, 0.32, -0.02, 0.52, 0.085, 0.95), leaf(0.3j, -0.62j, 0.13, 0.0, 0.65)]


def key(width: float = 0.13) -> Figure:
    """回纹: a square scroll, which joins the next along its foot."""
    path = ((-1, -0.8), (0.7, -0.8), (0.7, 0.8), (-0.75, 0.8), (-0.75, -0.28), (0.2, -0.28), (0.2, 0.28), (-0.3, 0.28))
    return [line(*(complex(*point) for point in path), width=width), line(0.7 - 0.8j, 1 - 0.8j, width=width)]


def longevity() -> Figure:
    """团寿: the character for long life, drawn into a circle."""
    quarter = [
        line(0.72j, 0.4 + 0.72j, width=0.065),
        line(0.46j, 0.66 + 0.46j, width=0.065),
        line(0.24, 0.24 + 0.2j, 0.8 + 0.2j, width=0.065),
    ]
    half = with_mirror(quarter)
    return [*half, *moved(half, by=-1), line(-0.9j, 0.9j, width=0.07, height=0.9), arc(0, 0.92, 0, 1, 0.07, 0.95)]


def coin() -> Figure:
    """钱纹: the four lenses that overlapping circles leave in a square of side 2."""
    return [boss(0, 0.2), *(leaf(way, way * 1j, 0.24, shape=(0.1, 0.8, 1.0, 0.65, 0.1)) for way in (1, 1j, -1, -1j))]
