"""A finish as a village's palette has it. One that the palette changes gets a name of its own."""

import zlib
from collections.abc import Callable
from dataclasses import replace
from functools import cache, lru_cache, partial
from typing import Any

from ...arrays import Floats
from ...kit import palette as colours
from ...kit.pigments import code_of, light_of, repainted, to_linear, to_srgb
from ...site.palettes import AMOUNTS, Palette
from .finishes import FINISHES, Finish
from .textures import Canvas

# What each finish follows: a colour, and then any amounts that its texture takes.
FOLLOWED = {
    **dict.fromkeys(("lime_wash_fresh", "lime_wash", "lime_wash_old"), ("lime", "moss", "damp", "weathering")),
    "plaster": ("lime",),
    "tile": ("tile", "moss"),
    "tile_rows": ("tile",),
    **dict.fromkeys(("stone", "bluestone", "flagstone", "paving"), ("stone", "moss")),
    **dict.fromkeys(("brick", "weathered_stone"), ("stone",)),
    **dict.fromkeys(("timber", "door"), ("timber",)),
    **dict.fromkeys(("shop", "lantern", "lacquer"), ("accent",)),
}
AGED_SHARE = 0.3  # of the way to a streak's grey, for the flat colour of the oldest lime

Changes = tuple[tuple[str, Any], ...]


def _in_colour(light: Floats, changes: Changes) -> Floats:
    for name, value in changes:
        light = light if name in AMOUNTS else repainted(light, name, light_of(value))
    return light


def _paint(recipe: Callable[..., Floats], usual: str, changes: Changes, canvas: Canvas, _: str) -> Floats:
    pixels = recipe(canvas, usual, **{name: value for name, value in changes if name in AMOUNTS})
    return to_srgb(_in_colour(to_linear(pixels), changes))


def _weathered(colour: str, amount: float) -> str:
    fresher = colours.mixed(colour, colours.LIME, max(-amount, 0))
    return colours.mixed(fresher, colours.STREAK, AGED_SHARE * max(amount, 0))


def suffix_of(changes: Changes) -> str:
    return f"_{zlib.crc32(repr(changes).encode()):08x}" if changes else ""


@cache
def _changed(number: int, changes: Changes) -> Finish:
    """Cached, so that equal finishes are one."""
    finish = FINISHES[number]
    flat = _weathered(finish.colour, dict(changes).get("weathering", 0.0))
    return replace(
        finish,
        name=finish.name + suffix_of(changes),
        colour=code_of(_in_colour(light_of(flat), changes)),
        paint=finish.paint and partial(_paint, finish.paint, finish.colour, changes),
    )


@lru_cache(maxsize=4096)
def changes_to(numbers: tuple[int, ...], palette: Palette) -> Changes:
    """All of a palette that shows in these finishes."""
    followed = {name for number in numbers for name in FOLLOWED.get(FINISHES[number].name, ())}
    return tuple((name, value) for name, value in palette.changes.items() if name in followed)


def tinted(number: int, palette: Palette) -> Finish:
    changes = changes_to((number,), palette)
    return _changed(number, changes) if changes else FINISHES[number]
