"""Encode a picture. Blender has no Pillow, and the command line may have no Blender."""

import struct
import zlib

import numpy as np

from ...arrays import Floats

SIGNATURE = b"\x89PNG\r\n\x1a\n"
RGB, LESS_THE_ROW_ABOVE = 2, 2  # a colour type, and a filter


def rgb(colour: str) -> Floats:
    """From six hexadecimal digits, each channel from 0 to 255."""
    return np.array(list(bytes.fromhex(colour)), np.float32)


def _chunk(kind: bytes, content: bytes) -> bytes:
    return struct.pack(">I", len(content)) + kind + content + struct.pack(">I", zlib.crc32(kind + content))


def encode_png(pixels: Floats) -> bytes:
    """(row, column, channel), top row first, from 0 to 255."""
    height, width, _ = pixels.shape
    rows = np.rint(pixels).clip(0, 255).astype(np.uint8).reshape(height, -1)
    filtered = np.full((height, 1 + rows.shape[1]), LESS_THE_ROW_ABOVE, np.uint8)
    filtered[:, 1:] = rows
    filtered[1:, 1:] -= rows[:-1]
    head = struct.pack(">IIBBBBB", width, height, 8, RGB, 0, 0, 0)
    return SIGNATURE + _chunk(b"IHDR", head) + _chunk(b"IDAT", zlib.compress(filtered.tobytes())) + _chunk(b"IEND", b"")
