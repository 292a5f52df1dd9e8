"""The colours of the land in each season, in sRGB. They are model-authored, after photographs of Xidi and Wuyuan.

A colour that is named twice is twice as common. Snow is laid over the winter's by the materials.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np

from ..arrays import Floats

EARTH, TRODDEN, PATH, GRAVEL, WET_GRAVEL, BOULDER = "6B5F49", "7A7568", "9C978A", "8F8A7B", "4E4B3C", "85827A"
LITTER, TEA, FIR, PINE = "2A3520", "3C5A2C", "2F4A30", "3A5234"
BARK, CULM = "4E463C", "7C8A4C"


@dataclass(frozen=True)
class Season:
    paddies: str
    vegetables: str
    grass: str
    broadleaf: str
    orchard: str  # the small trees by fields and water
    camphor: str
    bamboo: str
    crop_m: float  # how tall the paddies stand
    mist: float


LOOKS = {
    "spring": Season(
        paddies="C8C614 C8C614 D0CC1C BCBE18 A6B426 C8C614 66883A 587C36 C8C614 C0C41A 74704E",
        vegetables="5F8A38 4C7638 7EA044 C9BC18",
        grass="5E7A32 6F8638 55702E",
        broadleaf="3F5C2C 4B6A2E 5F7F32 76933A 3F5C2C 88A040",
        orchard="E8B4C0 EBC6CC EEE8DC 76933A 88A040",
        camphor="6C8832 7E9436",
        bamboo="869A45 7A9442",
        crop_m=1.0,
        mist=1.0,
    ),
    "summer": Season(
        paddies="62833A 6B8C3C 587A36 76923F 62833A 4C6E36 86964A 587A36 6B8C3C 5A7446 7A7850 45663A",
        vegetables="4F7C36 3F6A36 6B9340 5A7F4E",
        grass="4E6534 5E7239 465C30 6C7444",
        broadleaf="38552A 42602B 4C6A2E 33502C 587434 42602B",
        orchard="4C6E30 5A7A34 42622E",
        camphor="4A6A2C 557430",
        bamboo="688344 5C7A3E 728A48",
        crop_m=0.65,
        mist=0.6,
    ),
    "autumn": Season(
        paddies="B59E5C A8925A C2A648 9A8658 B59E5C 85744F C9AE44 7C8A3E",
        vegetables="5A7F3A 4C7038 8A8A42",
        grass="7C7A3E 8C8248 666C36 94834E",
        broadleaf="3C542C 4A5E2C 3C542C 6E7030 A8802A A8481F 8E3020 4A5E2C",
        orchard="B8481E C89A28 A03420 B87424",
        camphor="4A642C 5C6E2E",
        bamboo="7C8C42 8C9444",
        crop_m=0.22,
        mist=0.9,
    ),
    "winter": Season(
        paddies="7A6C50 85785A 6B6248",
        vegetables="4A6438 56683E",
        grass="6E6644 7A6E4C 5C5C3C",
        broadleaf="35482C 3C4E2E 5A4E3E 665844 35482C",
        orchard="5A4E42 665846",
        camphor="3C522C",
        bamboo="68783E",
        crop_m=0.0,
        mist=1.1,
    ),
}


@cache
def linear(colours: str) -> Floats:
    """A row for each."""
    values = np.array([list(bytes.fromhex(code)) for code in colours.split()]) / 255
    return np.asarray(np.where(values <= 0.04045, values / 12.92, ((values + 0.055) / 1.055) ** 2.4))


def picked(colours: str, chances: Floats) -> Floats:
    """One of them for each chance from 0 to 1, a little lighter or darker."""
    whole, rest = np.divmod(chances * len(linear(colours)), 1.0)
    return np.asarray(linear(colours)[whole.astype(int)] * (0.85 + 0.3 * rest[:, None]))


def blended(colours: str, chances: Floats) -> Floats:
    """From the first to the last, with no steps."""
    rows = linear(colours)
    return np.column_stack([np.interp(chances, np.linspace(0.2, 0.8, len(rows)), channel) for channel in rows.T])
