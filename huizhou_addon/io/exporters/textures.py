"""Generated textures that repeat without a seam. They stand in for Blender's procedural materials elsewhere.

Each recipe paints sRGB values from 0 to 255 on a Canvas. Its colours are the palette's. Moss, damp and weathering
run from -1 to 1, as a village's palette has them.
"""

import numpy as np

from ...arrays import Floats
from ...kit import beam_pattern, palette
from ...kit.tiles import COURSE_M, ROW_M
from .png import rgb

BELOW_GROUND_M = 1.0  # of the lime wash's texture
RUBBLE_TOP_M = 1.5
Colour = str | Floats


class Canvas:
    """`u` and `v` are each pixel's place in metres, with the bottom row first."""

    def __init__(self, metres: tuple[float, float], pixels: tuple[int, int], seed: int) -> None:
        self._metres, self._random = metres, np.random.default_rng(seed)
        across, up = ((np.arange(count) + 0.5) * side / count for side, count in zip(metres, pixels, strict=True))
        self.u, self.v = np.meshgrid(across.astype(np.float32), up.astype(np.float32))

    def noise(self, wide: float, high: float | None = None, roughness: float = 0.5) -> Floats:
        """Blotches of about this size, with a mean of 0 and a deviation of 1. Rougher noise has more fine detail."""
        rows, columns = self.u.shape
        across = np.fft.rfftfreq(columns, self._metres[0] / columns) * wide
        up = np.fft.fftfreq(rows, self._metres[1] / rows)[:, None] * (high or wide)
        strength = (0.25 + across**2 + up**2) ** (roughness - 1.5)
        field = np.fft.irfft2(np.fft.rfft2(self._random.standard_normal((rows, columns))) * strength)
        return np.asarray((field - field.mean()) / field.std(), np.float32)

    def courses(self, length: float, height: float, joint: float) -> tuple[Floats, Floats]:
        """Running bond: each block's own number from -1 to 1, and 1 in the joints."""
        u, v, (wide, high) = self.u, self.v, self._metres
        columns, rows = round(wide / length), 2 * round(high / height / 2)
        row = v / high * rows
        column = u / wide * columns + np.floor(row) / 2
        own = self._random.uniform(-1, 1, (rows, columns))[row.astype(int), column.astype(int) % columns]
        inside = np.minimum((0.5 - np.abs(row % 1 - 0.5)) * height, (0.5 - np.abs(column % 1 - 0.5)) * length)
        return own, ramp(inside, 1.5 * joint, 0.5 * joint)


def ramp(values: Floats | float, start: float, end: float) -> Floats:
    return np.asarray(np.clip((values - start) / (end - start), 0, 1), np.float32)


def _colour(colour: Colour) -> Floats:
    return rgb(colour) if isinstance(colour, str) else colour


def mix(amount: Floats, under: Colour, over: Colour) -> Floats:
    return np.asarray(_colour(under) + (_colour(over) - _colour(under)) * amount[..., None])


def shade(colour: Colour, change: Floats) -> Floats:
    return np.asarray(_colour(colour) * (1 + change[..., None]))


def lime(c: Canvas, _: str, age: float, moss: float = 0.0, damp: float = 0.0, weathering: float = 0.0) -> Floats:
    """A wall from below the ground upward: damp, then ochre, then grey and streaked, and fallen in patches."""
    height, age = c.v - BELOW_GROUND_M, min(max(age + weathering, 0.0), 1.0)
    broad, tint, wear = c.noise(3.4, 2.8, 0.6), c.noise(3.4, 2.6), c.noise(2.6, 1.8)
    mottle, runs, drift = c.noise(0.26, roughness=0.4), c.noise(0.2, 3.5), c.noise(1.3, 6.0, 0.0)
    brick, joint = c.courses(0.31, 0.105, 0.009)
    wash = mix(ramp(age + 0.16 * broad, 0.1, 1.2), palette.LIME, palette.AGED_LIME)
    wash = mix(ramp(tint + 0.3 * mottle - 0.25 * height, -1.2, 1.6) * age * 0.6, wash, palette.OCHRE)
    grain = (0.45 * brick + 0.5 * joint) * ramp(wear + age, 0.5, 2.0)
    grime = broad + 0.4 * mottle + 0.25 * runs + grain + 3.2 * (age - 0.6) + 0.6 * ramp(height, 2.0, 7.0)
    wash = mix(ramp(grime, -0.3, 2.6) * 0.78, wash, palette.STREAK)
    wash = mix(ramp(grime, 2.0, 4.0) * 0.6, wash, palette.SOOT)
    drips = ramp(runs + 0.8 * drift + 0.12 * mottle + 1.5 * (age - 0.6), 0.8, 3.2) * ramp(height, 1.5, 6.0)
    wash = mix(drips * 0.7, wash, palette.SOOT)
    wet = ramp(height - 0.3 * broad - 0.14 * mottle - damp, 1.9, 0.5) * ramp(age, 0.0, 0.8)
    wash = mix(wet * (0.55 + 0.35 * damp), wash, mix(ramp(tint + 2.5 * moss, -1, 1), palette.STREAK, palette.MOSS))
    return _fallen(c, wash, wear + 0.12 * mottle + 2.1 * age + ramp(height, 2.6, 0.7) - 3.3)


def _fallen(c: Canvas, wash: Floats, fallen: Floats) -> Floats:
    """Where `fallen` is above 0: a rim of undercoat, and then brick above and rubble below, shadowed at the top."""
    lumps, (brick, joint) = c.noise(0.3, 0.18, 0.0), c.courses(0.27, 0.068, 0.009)
    bricks = mix(joint * 0.6, mix(ramp(brick, -1, 1), *palette.BARE_BRICKS), palette.JOINT)
    rubble = mix(ramp(np.abs(lumps), 0.3, 0.1), mix(ramp(lumps, -1.5, 1.5), *palette.RUBBLE), palette.JOINT)
    bare = ramp(fallen, 0.14, 0.18)
    masonry = shade(mix(c.v - BELOW_GROUND_M > RUBBLE_TOP_M, rubble, bricks), -0.4 * (1 - np.roll(bare, -2, axis=0)))
    return mix(bare, mix(ramp(fallen, 0.0, 0.04), wash, palette.UNDERCOAT), masonry)


def tile(c: Canvas, colour: str, moss: float = 0.0) -> Floats:
    """Each tile shows a small patch of this, and so has its own grey."""
    fired = shade(colour, 0.13 * c.noise(0.7, roughness=0.2))
    lichen = ramp(c.noise(1.2) + 0.6 * c.noise(0.06), 0.4, 3.0)
    fired = mix(ramp(c.noise(1.0, roughness=0.0), 1.3, 1.5), fired, palette.NEW_TILE)
    mossy, green = ramp(c.noise(1.5) + moss, 0.4, 2.0), palette.mixed(palette.DEAD_MOSS, palette.MOSS, max(moss, 0.0))
    return mix(mossy * 0.45 * (1 + moss), mix(lichen * 0.65, fired, palette.LICHEN), green)


def tile_rows(c: Canvas, colour: str) -> Floats:
    """A whole roof, for when its tiles are not modelled."""
    rows = np.cos(c.u * (2 * np.pi / ROW_M))
    lips = ((c.v / COURSE_M + 0.3 * rows) % 1) ** 3
    return shade(colour, 0.3 * rows - 0.3 * lips + 0.1 * c.noise(0.06, 0.04, 0.0))  # blotches would show the repeat


def brick(c: Canvas, colour: str) -> Floats:
    own, joint = c.courses(0.3, 0.15, 0.004)
    stains = c.noise(0.4, roughness=0.65)
    laid = mix(joint * 0.4, shade(colour, 0.06 * own + 0.04 * c.noise(2.0)), palette.AGED_LIME)
    return mix(
        ramp(stains, -0.5, -2.5) * 0.35, mix(ramp(stains, -0.5, 2.5) * 0.6, laid, palette.SOOT), palette.AGED_LIME
    )


def stone(c: Canvas, colour: str, moss: float = 0.0) -> Floats:
    gritty = shade(colour, 0.035 * c.noise(0.04) + 0.07 * c.noise(2.5, roughness=0.0))
    blotched = mix(ramp(c.noise(0.7, roughness=0.65), -0.6, 2.4) * 0.65, gritty, palette.SOOT)
    return mix(ramp(c.noise(1.1, roughness=0.65) + moss, 0.7, 2.4) * 0.45 * (1 + moss), blotched, palette.MOSS)


def streaked_stone(c: Canvas, colour: str) -> Floats:
    washed = mix(ramp(c.noise(0.08, 1.5) + c.noise(1.0), 0.3, 3.0) * 0.6, colour, palette.AGED_LIME)
    return mix(ramp(c.noise(0.15), 1.4, 2.2) * 0.5, washed, palette.PALE_LICHEN)


def slabs(c: Canvas, colour: str, moss: float = 0.0) -> Floats:
    own, joint = c.courses(1.0, 0.5, 0.012)
    return mix(joint * 0.8, shade(stone(c, colour, moss), 0.1 * own), palette.JOINT)


def wood(c: Canvas, colour: str, wear: float = 0.5, towards: str = palette.BLEACHED_TIMBER) -> Floats:
    grain = c.noise(1.1, 0.025)
    worn = mix(ramp(c.noise(1.5, 0.6) + 0.6 * grain, -1.5, 2.5) * wear, colour, towards)
    return shade(worn, 0.07 * grain + 0.05 * c.noise(4.0, 1.0, 0.0))


def faded(c: Canvas, colour: str, towards: str, most: float) -> Floats:
    """Paint or plaster, worn in patches."""
    return mix(ramp(c.noise(0.5, roughness=0.65), -1.0, 3.0) * most, colour, towards)


def leaves(c: Canvas, colour: str) -> Floats:
    return shade(mix(ramp(c.noise(1.5), -0.5, 2.0) * 0.6, colour, palette.LIGHT_LEAF), 0.12 * c.noise(0.15))


def painted_carving(c: Canvas, colour: str) -> Floats:
    patches = c.noise(1.5, roughness=0.0)
    return mix(
        ramp(np.abs(patches), 0.06, 0.03), mix(ramp(patches, -0.01, 0.01), colour, palette.MALACHITE), palette.GILT
    )


def painted_beam(c: Canvas, _: str) -> Floats:
    """彩画, a little faded. An archway's beams have its places as their UVs."""
    rows, columns = c.u.shape
    return mix(np.full((rows, columns), 0.06, np.float32), beam_pattern.pattern(columns, rows), palette.WHORL)
