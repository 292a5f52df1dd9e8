"""Parametric L-systems, and the turtle of Cai et al., Table 1."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from .assembly import Vector

DEFAULT_STEP = 1.0
DEFAULT_DEGREES = 90.0
SURFACE = "~"
# Each turn takes one of the turtle's axes (heading, left, up) towards another.
_TURNS = {"+": (0, 1), "-": (1, 0), "^": (0, 2), "&": (2, 0), "<": (2, 1), ">": (1, 2)}
_HALF_TURNS = {"|": "+", "$": "^", "%": "<"}
_MOTIONS = {"f", *_TURNS, *_HALF_TURNS}


class Module(NamedTuple):
    symbol: str
    arguments: tuple[Any, ...] = ()


Word = list[Module]
PUSH, POP, ABOUT = Module("["), Module("]"), Module("|")


class Surface(NamedTuple):
    """Where the turtle stood at a `~` symbol. Its heading is the surface's X, and its up is Z."""

    name: str
    arguments: tuple[Any, ...]
    position: Vector
    rotation: Vector


class Drawing(NamedTuple):
    surfaces: list[Surface]
    lines: list[tuple[Vector, Vector]]


def surface(name: str, *arguments: Any) -> Word:
    return [Module(SURFACE + name, arguments)]


def turn(degrees: float) -> Word:
    return [Module("+" if degrees > 0 else "-", (abs(degrees),))] if degrees else []


def move(ahead: float = 0.0, up: float = 0.0) -> Word:
    word = [Module("f", (ahead,))] if ahead else []
    return [*word, Module("^"), Module("f", (up,)), Module("&")] if up else word


def branch(*words: Word) -> Word:
    inner = [module for word in words for module in word]
    is_idle = all(module.symbol in _MOTIONS for module in inner)
    return [] if is_idle else [PUSH, *inner, POP]


def mirrored(*words: Word) -> Word:
    """Once, and once more facing the other way."""
    return branch(*words) + branch([ABOUT], *words)


def rewrite(axiom: Word, productions: Mapping[str, Callable[..., Word]]) -> Word:
    """The word left when no production applies. They are context-free, so depth first gives what parallel passes do."""
    word: Word = []
    pending = axiom[::-1]
    while pending:
        module = pending.pop()
        if module.symbol in productions:
            pending += productions[module.symbol](*module.arguments)[::-1]
        else:
            word.append(module)
    return word


def as_text(word: Sequence[Module]) -> str:
    def one(module: Module) -> str:
        shown = [f"{value:.3g}" for value in module.arguments if type(value) in (int, float)]
        return f"{module.symbol}({','.join(shown)})" if shown else module.symbol

    return " ".join(map(one, word))


def _turned(axes: tuple[Vector, ...], symbol: str, degrees: float) -> tuple[Vector, ...]:
    first, second = _TURNS[symbol]
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    (ax, ay, az), (bx, by, bz), result = axes[first], axes[second], list(axes)
    result[first] = (ax * cos + bx * sin, ay * cos + by * sin, az * cos + bz * sin)
    result[second] = (bx * cos - ax * sin, by * cos - ay * sin, bz * cos - az * sin)
    return tuple(result)


def _euler(axes: tuple[Vector, ...]) -> Vector:
    heading, left, up = axes
    level = math.hypot(heading[0], heading[1])
    if level < 1e-9:
        return 0.0, -math.copysign(math.pi / 2, heading[2]), math.atan2(-left[0], left[1])
    return math.atan2(left[2], up[2]), -math.atan2(heading[2], level), math.atan2(heading[1], heading[0])


def interpret(word: Sequence[Module]) -> Drawing:
    """The turtle starts at the origin, heading along +X, with +Z up."""
    drawing, stack = Drawing([], []), []
    position: Vector = (0.0, 0.0, 0.0)
    axes: tuple[Vector, ...] = ((1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0))
    for symbol, arguments in word:
        if symbol == "[":
            stack.append((position, axes))
        elif symbol == "]":
            position, axes = stack.pop()
        elif symbol in ("f", "F"):
            step, start, (x, y, z) = arguments[0] if arguments else DEFAULT_STEP, position, axes[0]
            position = (start[0] + step * x, start[1] + step * y, start[2] + step * z)
            if symbol == "F":
                drawing.lines.append((start, position))
        elif symbol in _TURNS:
            axes = _turned(axes, symbol, arguments[0] if arguments else DEFAULT_DEGREES)
        elif symbol in _HALF_TURNS:
            axes = _turned(axes, _HALF_TURNS[symbol], 180.0)
        elif symbol.startswith(SURFACE):
            drawing.surfaces.append(Surface(symbol[1:], arguments, position, _euler(axes)))
        else:
            raise ValueError(f"the turtle does not know the symbol {symbol!r}")
    return drawing
