import math
from collections import Counter

import numpy as np
import pytest

from huizhou_addon.geometry.assembly import rotation_matrices
from huizhou_addon.geometry.builder import Builder
from huizhou_addon.geometry.lsystem import Module, as_text, branch, interpret, move, rewrite, surface
from huizhou_addon.house.assembly import build_house
from huizhou_addon.house.presets import preset
from huizhou_addon.house.toukung import Toukung, add_toukung, toukung_parts
from huizhou_addon.kit.catalogue import part_mesh
from huizhou_addon.style.recommender import completed

LEVELS = range(3, 19)


@pytest.mark.parametrize(
    ("symbols", "end"),
    [
        ("F", (1, 0, 0)),
        ("+F", (0, 1, 0)),
        ("-F", (0, -1, 0)),
        ("^F", (0, 0, 1)),
        ("&F", (0, 0, -1)),
        ("<^F", (0, 1, 0)),
        (">^F", (0, -1, 0)),
        ("|F", (-1, 0, 0)),
        ("%^F", (0, 0, -1)),
        ("$^F", (0, 0, -1)),
        ("[+f]fF", (2, 0, 0)),
    ],
)
def test_the_turtles_symbols(symbols, end):
    ((_, reached),) = interpret([Module(symbol) for symbol in symbols]).lines
    assert reached == pytest.approx(end)


def test_rewriting_and_surfaces():
    word = rewrite(
        [Module("A", (2,))],
        {"A": lambda n: branch(surface("X", n)) + move(1.5) + [Module("+", (45,)), Module("A", (n - 1,))] if n else []},
    )
    assert as_text(word) == "[ ~X(2) ] f(1.5) +(45) [ ~X(1) ] f(1.5) +(45)"
    assert interpret(word).surfaces[1][2:] == ((1.5, 0, 0), pytest.approx((0, 0, math.pi / 4)))


def counts(level, corners=0):
    return Counter(part.name for part in toukung_parts(Toukung(level), corners) if part.name != "Shank")


def middle_arm(level):
    """Eqs. 1 and 2: each Ang comes with two short and two long arms, and the nose with two short."""
    angs = 0 if level == 3 else level - 2
    return Counter(An=angs, AO=2 * angs + 2, AL=2 * angs, No=1)


@pytest.mark.parametrize("level", LEVELS)
def test_a_middle_set_has_the_parts_of_its_productions(level):
    assert counts(level) == Counter(Ca=1, AO=4, AL=2) + middle_arm(level) + middle_arm(level)


@pytest.mark.parametrize("level", LEVELS)
def test_a_side_set_has_the_parts_of_its_productions(level):
    n = middle_arm(level)["An"]
    straight = Counter(An=n, No=1)  # eqs. 3 and 4
    corner = Counter(An=3 * n + n * (n - 1), No=3 + 2 * n)  # eq. 5: each tier starts two more rows
    flanking = Counter(AO=n + 1, An=n, No=1)  # eq. 6
    assert counts(level, 1) == Counter(Ca=1, AO=5, AL=1) + middle_arm(level) + straight + straight + corner + flanking


@pytest.mark.parametrize("corners", [0, 1])
@pytest.mark.parametrize("level", LEVELS)
def test_height_and_depth_follow_fig_15(level, corners):
    cap, connection, ang, out = 0.08, 1.25, 5.0, Builder()
    out.component("toukung")
    out.piece("set", (1, 1, 1))
    add_toukung(out, Toukung(level, connection, ang), cap, corners)
    placed = out.finish().placements
    rows = zip(placed.parts, placed.positions, rotation_matrices(placed.rotations), placed.scales, strict=True)
    points = np.concatenate([part_mesh(part).vertices * scale @ turn.T + at for part, at, turn, scale in rows])
    depth = ((level - 3) * connection + ang) * cap
    assert (points[:, 2].min(), points[:, 2].max()) == pytest.approx((0, (level - 1) * cap), abs=1e-9)
    assert (points[:, 1].min(), points[:, 1].max()) == pytest.approx((-depth, depth), abs=1e-9)
    assert points[:, 0].max() == pytest.approx(depth if corners else 37 / 20 * cap, abs=1e-9)


@pytest.mark.parametrize("name", ["hall", "f"])
def test_the_hall_and_the_gatehouse_use_them(name):
    assert {"cap", "bracket_arm", "nose"} <= set(
        build_house(completed(preset(name).house(name))).assembly.placements.parts
    )
