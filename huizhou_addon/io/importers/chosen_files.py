"""Files that a user picks for a building: a font, and pictures for its panels."""

import os
import struct
from pathlib import Path

from ...arrays import Floats
from ...errors import InputError
from ...house.brushwork import PICTURES
from ...kit.glyphs import chosen_font
from ...kit.pictures import is_stored, stored_picture
from ...site.model import naming
from ..common.files import read_bytes
from .pictures import PixelReader, checked_size

PICTURE_NAMES = (*(rule.name for rule in PICTURES), "picture")
FILE_NAMES = ("font", *PICTURE_NAMES)
SIGNATURES = (b"\x89PNG", b"\xff\xd8\xff")
EXIF, ORIENTATION, NOTE_BYTES = b"Exif\0\0", 0x0112, 12


def _orientation(raw: bytes) -> int:
    """How a camera says that it was held, from 1 for upright to 8."""
    notes = raw[: 2**17].partition(EXIF)[2]
    order = "<" if notes.startswith(b"II") else ">"
    try:
        (first,) = struct.unpack_from(f"{order}I", notes, 4)
        (count,) = struct.unpack_from(f"{order}H", notes, first)
        found = dict(struct.unpack_from(f"{order}H6xH", notes, first + 2 + NOTE_BYTES * k) for k in range(count))
    except struct.error:
        return 1
    return found.get(ORIENTATION, 1)


def _upright(pixels: Floats, orientation: int) -> Floats:
    top_first = pixels[::-1].swapaxes(0, 1) if orientation in (5, 6, 7, 8) else pixels[::-1]
    return top_first[:: 1 if orientation in (3, 4, 7, 8) else -1, :: -1 if orientation in (2, 3, 6, 7) else 1]


def read_panel_picture(path: Path, read_pixels: PixelReader) -> str:
    with naming(str(path)):
        raw = read_bytes(path)
        if not raw.startswith(SIGNATURES):
            raise InputError("it is not a PNG or JPEG picture")
        checked_size(raw)
        return stored_picture(_upright(read_pixels(raw), _orientation(raw)))


def setting_from(name: str, value: object, read_pixels: PixelReader) -> object:
    """What to store for a value as the user gave it. Only the names of files are changed."""
    value = os.fspath(value) if isinstance(value, os.PathLike) else value
    if name == "font":
        return chosen_font(value)
    if name in PICTURE_NAMES and isinstance(value, str) and value and not is_stored(value):
        return read_panel_picture(Path(value), read_pixels)
    return value
