"""Toukung (斗拱), the bracket set, grown by the L-systems of Cai et al., section 4.3.

Lengths are in caps: the paper's α^Ca, two slot widths. A set stands on the origin, with its ridge along X.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

from ..geometry.builder import Builder
from ..geometry.lsystem import Module, Surface, Word, branch, interpret, mirrored, move, rewrite, surface, turn
from ..kit.brackets import BEAK

LEVELS = (3, 18)
SET_SPACING = 5.5
CAP_WIDTH = 1.5
THICKNESS = 0.5
BEARING_INSET = 0.4  # the block on an arm sits this far in from its end
DIAGONAL = math.sqrt(2)
NAMES = {"Ca": "cap", "AO": "short arm", "AL": "long arm", "An": "ang", "No": "nose"}
_KIT_PARTS = {"Ca": "cap", "AO": "bracket_arm", "AL": "bracket_arm", "An": "ang", "No": "nose", "Shank": "shank"}


@dataclass(frozen=True)
class Toukung:
    level: int = 5
    connection: float = 3 / 2  # α^CC
    ang: float = 9 / 2  # α^An
    short_along: float = 33 / 20  # α^AOAA
    short_across: float = 12 / 5  # α^AOAV
    long_along: float = 37 / 20  # α^AOLA
    long_across: float = 67 / 20  # α^AOLV

    @property
    def height(self) -> float:
        return self.level - 1.0

    @property
    def depth(self) -> float:
        """From the axis to the tip of a nose, and of a side set's extension too."""
        return (self.level - 3) * self.connection + self.ang


def _productions(t: Toukung) -> dict[str, Callable[..., Word]]:
    """Each begins where the tier below bears, `run` from the start of its line, at the foot of its own tier."""
    angs = 0 if t.level == LEVELS[0] else t.level - 2
    tier = t.height / (angs + 3)  # the cap, the first arms, each Ang and the nose
    first = t.short_across - BEARING_INSET
    nose, step = t.ang - first, (t.level - 3) * t.connection / max(angs, 1)

    def part(name: str, length: float) -> Word:
        return surface(name, length, THICKNESS, tier)

    def grow(symbol: str, *arguments: float) -> Word:
        return [Module(symbol, arguments)]

    def reaching(name: str, length: float, run: float) -> Word:
        """An Ang or a nose, with its shank running back under the tiers above."""
        return part(name, length) + (branch(move(-run), part("Shank", run)) if run else [])

    def ang(run: float, slant: float = 1.0) -> Word:
        return reaching("An", min(step * slant / (1 - BEAK), (step + nose) * slant - THICKNESS), run)

    def arms(*, with_long: bool) -> Word:
        return branch(turn(90), mirrored(part("AO", t.short_along), (move(up=tier) + grow("M5")) if with_long else []))

    def middle(beta: int, run: float, *, is_first: bool) -> Word:
        if is_first and beta >= t.level - 1:
            return grow("M4", run)
        onward = grow("M3", beta + 1, run + step) if beta < t.level - 1 else grow("M4", run + step)
        return arms(with_long=True) + ang(run) + move(step, tier) + onward

    def outward(beta: int, run: float) -> Word:
        return ang(run) + move(step, tier) + grow("S9", beta + 1, run + step) if beta < last else grow("S5", run, 1.0)

    def corner(beta: int, run: float) -> Word:
        if beta >= last:
            return (
                grow("S5", run, DIAGONAL) + branch(turn(45), grow("S5", 0, 1.0)) + branch(turn(-45), grow("S5", 0, 1.0))
            )
        side = ang(0) + move(step, tier) + grow("S9", beta + 1, step)
        onward = move(step * DIAGONAL, tier) + grow("S4", beta + 1, run + step * DIAGONAL)
        return branch(turn(45), side) + branch(turn(-45), side) + ang(run, DIAGONAL) + onward

    def flanking(beta: int, run: float, hand: int) -> Word:
        arm = branch(turn(90 * hand), part("AO", t.short_along))
        return arm + (
            ang(run) + move(step, tier) + grow("S6", beta + 1, run + step, hand)
            if beta < last
            else grow("S5", run, 1.0)
        )

    def first_arm(degrees: float, then: str, slant: float = 1.0) -> Word:
        length = first * slant
        return branch(turn(degrees), part("AO", length + BEARING_INSET), move(length, tier), grow(then, 2, length))

    def side_set(corners: int) -> Word:
        def face(hand: int) -> Word:
            beside = branch(move(-1.0), turn(90 * hand), move(first, tier), grow("S6", 2, first, hand))
            return first_arm(90 * hand, "S2") + beside + first_arm(45 * hand, "S4", DIAGONAL)

        inward = branch(turn(180), part("AO", t.short_along), move(up=tier), grow("S8"))
        # An archway has two faces, so at its end the corner is grown twice, in place of the inner half.
        return face(-1) + first_arm(0, "S2") + inward + (face(1) if corners == 2 else first_arm(90, "M2"))

    # Eqs. 3 to 6 as printed stop an Ang short of the middle set that they contain, and the noses would not be level.
    last = 2 + angs
    return {
        "Cap": lambda: surface("Ca", CAP_WIDTH, CAP_WIDTH, tier) + move(up=tier),
        "M1": lambda: (
            mirrored(part("AO", t.short_along), move(up=tier), grow("M5")) + first_arm(90, "M2") + first_arm(-90, "M2")
        ),
        "M2": lambda beta, run: middle(beta, run, is_first=True),
        "M3": lambda beta, run: middle(beta, run, is_first=False),
        "M4": lambda run: arms(with_long=False) + reaching("No", nose, run),
        "M5": lambda: part("AL", t.long_along),
        "S1": side_set,
        "S2": outward,
        "S9": outward,
        "S4": corner,
        "S5": lambda run, slant: reaching("No", nose * slant - (slant > 1) * THICKNESS / 2, run),
        "S6": flanking,
        "S8": lambda: part("AL", t.long_across),
    }


def toukung_word(toukung: Toukung, corners: int = 0) -> Word:
    """A middle set, or a side set whose eave turns one corner or two."""
    return rewrite([Module("Cap"), Module("S1", (corners,)) if corners else Module("M1")], _productions(toukung))


@lru_cache(maxsize=64)
def toukung_parts(toukung: Toukung, corners: int = 0) -> list[Surface]:
    return interpret(toukung_word(toukung, corners)).surfaces


def add_toukung(out: Builder, toukung: Toukung, cap: float, corners: int = 0) -> None:
    """One set at the builder's origin, `cap` metres to the unit."""
    for name, (length, width, height), (x, y, z), rotation in toukung_parts(toukung, corners):
        out.place(_KIT_PARTS[name], (x * cap, y * cap, z * cap), (length * cap, width * cap, height * cap), rotation)
