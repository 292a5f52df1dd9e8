"""Which of our colours follow each colour of a village's palette, and how far."""

import numpy as np

from ..arrays import Floats
from ..site.palettes import USUAL
from . import palette

MEAN_BRICK = palette.mixed(palette.BRICK, palette.SOOT, 0.3)
MEAN_TIMBER, MEAN_SHOP = (
    palette.mixed(new, palette.BLEACHED_TIMBER, 0.4) for new in (palette.TIMBER, palette.SHOP_BROWN)
)
FOLLOWERS = {
    "lime": (palette.LIME, palette.AGED_LIME, palette.MEAN_LIME),
    "tile": (palette.TILE, palette.MEAN_TILE, palette.WEATHERED_TILE, palette.NEW_TILE),
    "timber": (palette.TIMBER, palette.BLEACHED_TIMBER, palette.DOOR, palette.SHOP_BROWN, MEAN_TIMBER, MEAN_SHOP),
    "stone": (
        *(palette.GRANITE, palette.BLUESTONE, palette.DRESSED_BLUESTONE, palette.BRICK),
        *(palette.MEAN_STONE, MEAN_BRICK, *palette.SLABS),
    ),
    "accent": (
        *(palette.VERMILION, palette.SHOP_RED),
        *(palette.LANTERN, palette.LANTERN_PAPER, palette.FADED_LANTERN, palette.LANTERN_GLOW),
    ),
}
PIGMENTS = {colour: name for name, colours in FOLLOWERS.items() for colour in colours}


def to_linear(srgb: Floats) -> Floats:
    """From 0 to 255, to light from 0 to 1."""
    shares = np.clip(srgb, 0, 255) / 255
    return np.where(shares <= 0.04045, shares / 12.92, ((shares + 0.055) / 1.055) ** 2.4)


def to_srgb(light: Floats) -> Floats:
    light = np.clip(light, 0, 1)
    return 255 * np.where(light <= 0.0031308, light * 12.92, 1.055 * light ** (1 / 2.4) - 0.055)


def light_of(code: str) -> Floats:
    return to_linear(np.array(list(bytes.fromhex(code.removeprefix("#"))), float))


def code_of(light: Floats) -> str:
    """Without its #."""
    return bytes(np.rint(to_srgb(light)).astype(int).tolist()).hex().upper()


def share_in(light: Floats, pigment: str) -> Floats:
    """How much of the usual pigment a colour holds. The rest of it is dirt or fading, which stays."""
    usual = light_of(getattr(USUAL, pigment))
    return np.asarray((light * usual).sum(axis=-1) / (usual * usual).sum())


def repainted(light: Floats, pigment: str, chosen: Floats) -> Floats:
    change = chosen - light_of(getattr(USUAL, pigment))
    return np.asarray(np.clip(light + share_in(light, pigment)[..., None] * change, 0, 1))
