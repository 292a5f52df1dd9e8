"""The materials of an exported model, and which of them each face takes."""

import zlib
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from functools import cache, partial
from pathlib import Path

import numpy as np

from ...arrays import Flags, Floats, Ints
from ...geometry.assembly import Coat, Mesh, Role
from ...kit import beam_pattern, palette
from ...kit.dyes import Dye, dyes_of
from ...kit.palette import mixed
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


def _wood(name: str, colour: str, wear: float, towards: str = palette.BLEACHED_TIMBER) -> Finish:
    return Finish(
        name, colour, partial(textures.wood, wear=wear, towards=towards), (4.0, 2.0), (128, 512), roughness=0.7
    )


def _faded(towards: str, most: float) -> Callable[[textures.Canvas, str], Floats]:
    return partial(textures.faded, towards=towards, most=most)


_BROAD, _MODELLED = (512, 512), Mapping.AS_MODELLED
# A mixture stands for what Blender's material does to the palette's colour, on the whole.
FINISHES = (
    _lime("lime_wash_fresh", mixed(palette.LIME, palette.MEAN_LIME, 0.3), 0.35),
    _lime("lime_wash", mixed(palette.LIME, palette.MEAN_LIME, 0.6), 0.58),
    _lime("lime_wash_old", palette.MEAN_LIME, 0.8),
    Finish("plaster", mixed(palette.LIME, palette.STREAK, 0.08), _faded(palette.STREAK, 0.6)),
    Finish("tile", palette.MEAN_TILE, textures.tile, roughness=0.8, is_thin=True),
    Finish(
        "tile_rows",
        mixed(palette.MEAN_TILE, palette.TILE, 0.4),
        textures.tile_rows,
        (1.8, 1.8),
        mapping=Mapping.UPRIGHT,
    ),
    Finish(
        "tile_glazed",
        mixed(palette.GLAZE, palette.LIGHT_GLAZE, 0.35),
        _faded(palette.BLEACHED_TIMBER, 0.35),
        roughness=0.3,
        is_thin=True,
    ),
    Finish("brick", mixed(palette.BRICK, palette.SOOT, 0.3), textures.brick, (2.4, 2.4)),
    Finish("stone", mixed(palette.GRANITE, palette.MEAN_STONE, 0.7), textures.stone),
    Finish("bluestone", mixed(palette.BLUESTONE, palette.DRESSED_BLUESTONE, 0.3), textures.stone),
    Finish("weathered_stone", mixed(palette.SOOT, palette.INK, 0.2), textures.streaked_stone, is_thin=True),
    Finish(
        "paving",
        mixed(palette.GRANITE, palette.BLUESTONE, 0.5),
        textures.slabs,
        pixels=_BROAD,
        mapping=_MODELLED,
        roughness=0.7,
    ),
    Finish("flagstone", mixed(palette.GRANITE, palette.BLUESTONE, 0.35), textures.stone, roughness=0.6),
    _wood("timber", mixed(palette.TIMBER, palette.DOOR, 0.15), 0.6),
    _wood("door", palette.DOOR, 0.14),
    _wood("shop", mixed(palette.SHOP_RED, palette.SHOP_BROWN, 0.8), 0.9, palette.SILVER_TIMBER),
    Finish("ink", palette.INK, _faded(palette.AGED_LIME, 0.35), pixels=(128, 128)),
    Finish("metal", palette.BRASS, roughness=0.5, metallic=0.8),
    Finish("lantern", mixed(palette.LANTERN, palette.FADED_LANTERN, 0.15), roughness=0.55),
    Finish("lacquer", palette.VERMILION, _faded(palette.BLEACHED_TIMBER, 0.35), roughness=0.55),
    Finish(
        "painted",
        palette.AZURITE,
        textures.painted_beam,
        (beam_pattern.LENGTH, beam_pattern.ROWS),
        (768, 192),
        _MODELLED,
        0.7,
    ),
    Finish("painted_carving", palette.AZURITE, textures.painted_carving, roughness=0.7),
    Finish("glass", palette.GLASS, roughness=0.05),
    Finish("stucco", palette.STUCCO, _faded(palette.STREAK, 0.12)),
    Finish("trim", palette.TRIM, roughness=0.5),
    Finish("foliage", mixed(palette.DARK_LEAF, palette.LIGHT_LEAF, 0.4), textures.leaves, roughness=0.7, is_thin=True),
    _wood("bark", palette.BARK, 0.6),
    Finish("water", mixed(palette.WATER, palette.GLASS, 0.5), mapping=_MODELLED, roughness=0.04),
    *(Finish(f"ware_{dye.name.lower()}", getattr(palette, dye.name), roughness=0.7, is_thin=True) for dye in Dye),
)
NUMBERS = {finish.name: number for number, finish in enumerate(FINISHES)}
_FIRST_WARE = f"ware_{Dye(0).name.lower()}"
# Any other role has the finish of its own name, whatever its coat.
_COATED = {
    Role.WARE: dict.fromkeys(Coat, _FIRST_WARE),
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


def dyed(finishes: Ints, mesh: Mesh) -> Ints:
    """With each face of a ware in its own colour."""
    return np.asarray(finishes + dyes_of(mesh) * (mesh.roles == Role.WARE))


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
