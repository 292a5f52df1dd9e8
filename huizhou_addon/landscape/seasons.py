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
        bamboo="708646 688244",
        crop_m=1.0,
        mist=1.0,
    ),
    "summer": Season(
        paddies="5A763C 637E3E 526E3A 6C8442 5A763C 486638 7A884A 526E3A 637E3E 566E48 726E50 42603C",
        vegetables="4F7C36 3F6A36 6B9340 5A7F4E",
        grass="4E6534 5E7239 465C30 6C7444",
        broadleaf="37522E 405C30 4A6432 324C2E 546C38 405C30",
        orchard="4C6E30 5A7A34 42622E",
        camphor="4A6A2C 557430",
        bamboo="5E7A44 54723E 688248",
        crop_m=0.65,
        mist=0.6,
    ),
    "autumn": Season(
        paddies="9A8852 8E7E52 A89040 82744E 9A8852 6E6248 AC9838 66763C",
        vegetables="5A7F3A 4C7038 8A8A42",
        grass="60643A 726C42 525C34 7A6E48",
        broadleaf="38502C 465A2C 38502C 5C6230 465A2C 7E6C30 38502C 80482A 6A5A30 703A2A 465A2C",
        orchard="8E4426 A08432 7C3826 8E6630 5C6230",
        camphor="4A642C 5C6E2E",
        bamboo="627640 6E7C42",
        crop_m=0.22,
        mist=0.9,
    ),
    "winter": Season(
        paddies="7A6C50 85785A 6B6248",
        vegetables="4A6438 56683E",
        grass="524E3C 5E5844 464A38",
        broadleaf="30422C 36482E 48443A 504A3E 30422C",
        orchard="48443C 524C42",
        camphor="3C522C",
        bamboo="54683E",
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
