"""The materials of an exported model, and which of them each face takes."""

import zlib
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from functools import cache, partial
from pathlib import Path

import numpy as np

from ...arrays import Flags, Floats, Ints
from ...geometry.assembly import Coat, Role
from . import textures
from .names import side_name
from .png import encode_png, rgb

COLOUR_STEP = 3  # too fine to see under the grain, and it halves a texture's file
LIME_AGES = (0.45, 0.7)  # between fresh, aged and old lime wash


class Mapping(Enum):
    SCATTERED = auto()  # each tile, stone or beam shows a patch of its own
    UPRIGHT = auto()  # level and up the face, across the whole building
    AS_MODELLED = auto()


@dataclass(frozen=True)
class Finish:
    name: str
    colour: str  # sRGB: all that a format without textures shows
    paint: Callable[[textures.Canvas, str], Floats] | None = None
    metres: tuple[float, float] = (4.0, 4.0)  # that its texture covers
    pixels: tuple[int, int] = (256, 256)
    mapping: Mapping = Mapping.SCATTERED
    roughness: float = 0.85
    metallic: float = 0.0
    is_thin: bool = False  # seen from both sides

    @property
    def srgb(self) -> tuple[float, ...]:
        return tuple(round(channel / 255, 4) for channel in rgb(self.colour).tolist())

    @property
    def linear(self) -> tuple[float, ...]:
        return tuple(round(c / 12.92 if c < 0.04045 else ((c + 0.055) / 1.055) ** 2.4, 4) for c in self.srgb)


def _lime(name: str, colour: str, age: float) -> Finish:
    return Finish(name, colour, partial(textures.lime, age=age), (12.0, 16.0), (768, 1024), Mapping.UPRIGHT, 0.92)


def _wood(name: str, colour: str, wear: float) -> Finish:
    return Finish(name, colour, partial(textures.wood, wear=wear), (4.0, 2.0), (128, 512), roughness=0.7)


def _faded(towards: str, most: float) -> Callable[[textures.Canvas, str], Floats]:
    return partial(textures.faded, towards=towards, most=most)


_BROAD, _MODELLED = (512, 512), Mapping.AS_MODELLED
FINISHES = (
    _lime("lime_wash_fresh", "DEDBD1", 0.35),
    _lime("lime_wash", "D2CFC4", 0.58),
    _lime("lime_wash_old", "BDBBB1", 0.8),
    Finish("plaster", "DEDBD2", _faded(textures.STREAK, 0.6)),
    Finish("tile", "3B3E42", textures.tile, roughness=0.8, is_thin=True),
    Finish("tile_rows", "323436", textures.tile_rows, (1.8, 1.8), mapping=Mapping.UPRIGHT),
    Finish("tile_glazed", "2A573A", _faded("70634F", 0.35), roughness=0.3, is_thin=True),
    Finish("brick", "6C7072", textures.brick, (2.4, 2.4)),
    Finish("stone", "88857D", textures.stone),
    Finish("bluestone", "666B6C", textures.stone),
    Finish("weathered_stone", "6C6F6D", textures.stone, is_thin=True),
    Finish("paving", "82827C", textures.slabs, pixels=_BROAD, mapping=_MODELLED, roughness=0.7),
    Finish("flagstone", "8A877E", textures.stone, roughness=0.6),
    _wood("timber", "503B29", 0.6),
    _wood("door", "1E1917", 0.14),
    _wood("shop", "522C22", 0.5),
    Finish("ink", "222326", _faded("CBC8BD", 0.35), pixels=(128, 128)),
    Finish("metal", "7A6238", roughness=0.5, metallic=0.8),
    Finish("lantern", "CC361F", roughness=0.55),
    Finish("lacquer", "7E291D", _faded("70634F", 0.35), roughness=0.55),
    Finish("painted", "1F4472", textures.painted_beam, (7.36, 0.92), (1024, 128), _MODELLED, 0.7),
    Finish("painted_carving", "1F4472", textures.painted_carving, roughness=0.7),
    Finish("glass", "27323A", roughness=0.05),
    Finish("stucco", "D8D0BE", _faded(textures.STREAK, 0.12)),
    Finish("trim", "E6E4DE", roughness=0.5),
    Finish("foliage", "435A2C", textures.leaves, roughness=0.7, is_thin=True),
    _wood("bark", "4A4136", 0.6),
    Finish("water", "3C4E42", mapping=_MODELLED, roughness=0.04),
)
NUMBERS = {finish.name: number for number, finish in enumerate(FINISHES)}
# Any other role has the finish of its own name, whatever its coat.
_COATED = {
    Role.LIME: dict.fromkeys(Coat, "lime_wash"),
    Role.TILE: {Coat.PAINTED: "tile_glazed", Coat.STONE: "weathered_stone"},
    Role.CARVED: {
        Coat.NATURAL: "timber",
        Coat.PAINTED: "painted_carving",
        Coat.STONE: "weathered_stone",
        Coat.BRICK: "brick",
    },
}
_BY_ROLE = np.array([[NUMBERS[_COATED.get(role, {}).get(coat, role.name.lower())] for coat in Coat] for role in Role])


def finishes_of(roles: Ints, coats: Ints | int, ages: Floats | None = None, is_roof: Flags | bool = False) -> Ints:
    """For each face, its place in FINISHES."""
    numbers = _BY_ROLE[roles, coats]
    if ages is not None:
        numbers = np.where(roles == Role.LIME, NUMBERS["lime_wash_fresh"] + np.searchsorted(LIME_AGES, ages), numbers)
    return np.asarray(np.where(is_roof & (numbers == NUMBERS["tile"]), NUMBERS["tile_rows"], numbers))


@cache
def texture_png(finish: Finish) -> bytes:
    assert finish.paint is not None
    pixels = finish.paint(
        textures.Canvas(finish.metres, finish.pixels, zlib.crc32(finish.name.encode())), finish.colour
    )
    return encode_png(np.rint(pixels[::-1] / COLOUR_STEP) * COLOUR_STEP)


def write_texture(finish: Finish, model: Path) -> str:
    """Into a folder beside the model. Returns the path from there."""
    relative = f"{side_name(model)}_textures/{finish.name}.png"
    (model.parent / relative).parent.mkdir(exist_ok=True)
    (model.parent / relative).write_bytes(texture_png(finish))
    return relative
