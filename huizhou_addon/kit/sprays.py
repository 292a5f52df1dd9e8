"""A painter's subjects: plum, bamboo, orchid and hills. Each is about 1 high and `length` long, and always the same."""

import math
import random
from cmath import rect

from .motifs import arc, boss, leaf, line
from .strokes import Figure, Stroke, moved


def _twig(
    start: complex, heading: float, length: float, width: float, chance: random.Random, joints: int = 4
) -> Stroke:
    """It turns sharply at each joint, and thins to its tip."""
    points = [start]
    for k in range(joints):
        points.append(points[-1] + rect(length / joints, heading + (-1) ** k * chance.uniform(0.15, 0.55)))
    return Stroke(points, [width * (1 - 0.8 * k / joints) for k in range(joints + 1)], 0.6)


def plum(length: float) -> Figure:
    """梅: a crooked bough, with blossom on its shoots."""
    chance = random.Random(3)
    bough = _twig(0, math.atan2(0.6, length), 1.1 * length, 0.04, chance, 3 + round(length))
    figure = [bough]
    for k, fork in enumerate(bough.points[1:]):
        shoot = _twig(fork, 0.35 + (-1) ** k * chance.uniform(0.7, 1.3), chance.uniform(0.5, 0.7), 0.013, chance, 3)
        figure += [shoot, boss(shoot.points[-1], 0.025)]
        for at in shoot.points[1 : 3 if length > 1 else 4]:
            centre, turn = at + rect(0.07, chance.uniform(0, math.tau)), chance.random()
            figure += [boss(centre + rect(0.062, turn + math.tau * petal / 5), 0.029) for petal in range(5)]
    return figure


def bamboo(length: float) -> Figure:
    """竹: jointed canes that lean with the wind, and leaves in threes."""
    chance, figure = random.Random(5), list[Stroke]()
    for cane in range(1 + round(length)):
        foot, step = (
            cane * 0.72 * length / round(length) * chance.uniform(0.6, 0.9),
            rect(0.26, chance.uniform(1.0, 1.5)),
        )
        for joint in range(4):
            low, high = foot + step * joint, foot + step * (joint + 0.92)
            figure.append(Stroke([low, (low + high) / 2, high], [0.022, 0.014, 0.022], 0.6))
            if joint and (cane + joint) % 3:
                droop = chance.choice((-0.45, -0.2, 3.5))
                fan = (rect(chance.uniform(0.28, 0.42), droop + spread) for spread in (-0.5, 0.0, 0.45))
                figure += [leaf(high, high + way, 0.035, 0.05, chance.uniform(0.8, 1.0)) for way in fan]
    return figure


def orchid(length: float) -> Figure:
    """兰: long leaves that arch from two clumps, with a few flowers."""
    chance, figure = random.Random(2), list[Stroke]()
    for foot, size, count in ((0.33 * length, 1.0, 9), (0.8 * length, 0.6, 6)):
        for k in range(count):
            reach = size * 0.4 * length * (2 * (k + chance.random()) / count - 1)
            tip, pull = complex(reach, size * (0.95 - abs(reach) * 0.6 / size)), complex(0.35 * reach, 1.1 * size)
            shares = [step / 8 for step in range(9)]
            points = [foot + 0.03 * reach + 2 * t * (1 - t) * pull + t * t * tip for t in shares]
            figure.append(
                Stroke(points, [0.003 + 0.02 * math.sin(math.pi * t) * (1.1 + math.sin(9 * t + k)) / 2 for t in shares])
            )
        for at in (foot + size * complex(x, z) for x, z in ((-0.2, 0.45), (0.28, 0.55), (0.1, 0.3))):
            figure += [leaf(at, at + rect(0.14, turn + chance.random()), 0.022, 0.15) for turn in (0.0, 1.2, 2.4)]
    return figure


def _hill(foot: complex, width: float, height: float, chance: random.Random) -> Figure:
    """Its outline, and the hemp-fibre strokes (披麻皴) that shade its flanks."""
    shares = [k / 10 for k in range(11)]
    ridge = [
        foot + complex(width * (t - 0.5), height * (math.sin(math.pi * t) ** 2 + chance.uniform(-0.08, 0.08)))
        for t in shares
    ]
    figure = [Stroke(ridge, [chance.uniform(0.005, 0.014) for _ in ridge])]
    for top in (*ridge[3:9], *ridge[4:8]):
        fall = complex(
            0.35 * (top - foot).real + chance.uniform(-0.05, 0.05), -chance.uniform(0.4, 0.8) * (top - foot).imag
        )
        figure.append(leaf(top, top + fall, 0.009, chance.uniform(-0.12, 0.12)))
    return figure


def _pine(foot: complex, height: float, chance: random.Random) -> Figure:
    trunk = _twig(foot, 1.45, height, 0.016, chance)
    boughs = [(at, (-1) ** k * height * chance.uniform(0.2, 0.34)) for k, at in enumerate(list(trunk.points[2:]) * 2)]
    return [trunk, *(leaf(at - 0.3 * reach, at + reach - 0.03j, 0.024, 0.08) for at, reach in boughs)]


def hills(length: float) -> Figure:
    """山水: peaks behind a lake, a hut under pines, and a boat."""
    chance, figure = random.Random(8), list[Stroke]()
    for x, z, width, height in (
        (0.14, 0.4, 0.75, 0.45),
        (0.33, 0.35, 0.7, 0.62),
        (0.52, 0.42, 0.6, 0.3),
        (0.8, 0.55, 0.8, 0.2),
    ):
        figure += _hill(complex(x * length, z), width, height, chance)
    figure += _hill(0.16 * length, 0.9, 0.14, chance) + _hill(0.9 * length, 0.55, 0.16, chance)
    for x, height in ((0.07, 0.42), (0.14, 0.3), (0.88, 0.4), (0.94, 0.3)):
        figure += _pine(x * length + 0.08j, height, chance)
    hut = [
        line(-1.2 + 0.6j, -0.5 + 1.1j, 0.5 + 1.1j, 1.2 + 0.6j, width=0.16),
        line(-0.7 + 0.8j, -0.7, 0.7, 0.7 + 0.8j, width=0.06),
    ]
    figure += moved(hut, 0.28 * length + 0.06j, 0.13)
    boat = 0.6 * length + 0.14j
    figure += [leaf(boat - 0.16, boat + 0.16, 0.018, -0.1), arc(boat, 0.045, 0, 0.5, 0.012)]
    for _ in range(7):
        start = complex(chance.uniform(0.36, 0.7) * length, chance.uniform(0.0, 0.32))
        figure.append(leaf(start, start + chance.uniform(0.15, 0.35), 0.005, 0.02))
    return figure
