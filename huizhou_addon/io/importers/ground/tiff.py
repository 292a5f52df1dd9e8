"""The first band of a TIFF or a BigTIFF, read by window.

tifffile would serve, but it needs imagecodecs, a binary wheel for each platform, for LZW and the usual predictor.
"""

import io
import struct
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, BinaryIO

import numpy as np

from ....arrays import Floats
from ....errors import InputError
from . import packings

TIFF_MARKS = (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")
SUBFILE, WIDTH, LENGTH, BITS, COMPRESSION, PHOTOMETRIC = 254, 256, 257, 258, 259, 262
STRIP_OFFSETS, SAMPLES, ROWS_PER_STRIP, STRIP_SIZES, PLANAR, PREDICTOR = 273, 277, 278, 279, 284, 317
TILE_WIDTH, TILE_LENGTH, TILE_OFFSETS, TILE_SIZES, SAMPLE_FORMAT = 322, 323, 324, 325, 339
MOST_PAGES, MOST_TAGS, MOST_TAG_BYTES = 32, 4096, 2**26
MOST_BLOCK_MB = 256
_TYPES = {1: "u1", 2: "u1", 3: "u2", 4: "u4", 6: "i1", 8: "i2", 9: "i4", 11: "f4", 12: "f8", 16: "u8", 17: "i8"}
_KINDS = {1: "u", 2: "i", 3: "f"}
# With the most megabytes that one window may unpack to.
_PACKINGS = {
    1: (packings.stored, 2000),
    5: (packings.lzw, 120),
    8: (packings.deflate, 1000),
    32946: (packings.deflate, 1000),
    32773: (packings.pack_bits, 120),
}
_OTHER_PACKINGS = {7: "JPEG", 34712: "JPEG 2000", 34887: "LERC", 34925: "LZMA", 50000: "ZSTD", 50001: "WebP"}
_COLOURED = (2, 3, 5, 6)


@contextmanager
def reading_tiff() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except (ValueError, LookupError, TypeError, ArithmeticError, EOFError, OSError, struct.error, zlib.error):
        raise InputError("the TIFF is damaged; copy or export it again") from None


def _bytes_at(file: BinaryIO, offset: int, size: int) -> bytes:
    if offset < 0 or size < 0 or offset + size > file.seek(0, io.SEEK_END):
        raise EOFError
    file.seek(offset)
    return file.read(size)


class Page:
    """One picture of the file: the whole, or an overview."""

    def __init__(self, file: BinaryIO, order: str, tags: dict[int, Any]) -> None:
        self._file, self._order, self.tags = file, order, tags
        self.shape = self.number(LENGTH), self.number(WIDTH)

    def number(self, tag: int, default: int = 0) -> int:
        return int(self.tags[tag][0]) if tag in self.tags else default

    def text(self, tag: int) -> str:
        return self.tags[tag].tobytes().decode("utf-8", "replace").strip("\0 ") if tag in self.tags else ""

    @property
    def dtype(self) -> np.dtype[Any]:
        if self.number(BITS) not in (8, 16, 32, 64) or self.number(SAMPLE_FORMAT, 1) not in _KINDS:
            raise InputError("its cells are of an unusual type; save it as a GeoTIFF of 32-bit floats")
        return np.dtype(f"{self._order}{_KINDS[self.number(SAMPLE_FORMAT, 1)]}{self.number(BITS) // 8}")

    @property
    def is_coloured(self) -> bool:
        return self.number(PHOTOMETRIC, 1) in _COLOURED or (self.number(SAMPLES, 1) > 2 and self.number(BITS) == 8)

    @property
    def _samples(self) -> int:
        """In each cell of a block."""
        return self.number(SAMPLES, 1) if self.number(PLANAR, 1) == 1 else 1

    def _blocks(self) -> tuple[int, int, Any, Any]:
        """Their height and width, and each one's offset and size."""
        if TILE_OFFSETS in self.tags:
            return self.number(TILE_LENGTH), self.number(TILE_WIDTH), self.tags[TILE_OFFSETS], self.tags[TILE_SIZES]
        height = min(self.number(ROWS_PER_STRIP, self.shape[0]), self.shape[0])
        return height, self.shape[1], self.tags[STRIP_OFFSETS], self.tags[STRIP_SIZES]

    def _cells(self, raw: bytes, height: int, width: int) -> Floats:
        dtype, samples, predictor = self.dtype, self._samples, self.number(PREDICTOR, 1)
        data = np.frombuffer(raw, np.uint8, height * width * samples * dtype.itemsize)
        if predictor == 3:  # differences of bytes, which lie in planes from the highest
            planes = (
                data.reshape(height, -1, samples).cumsum(axis=1, dtype=np.uint8).reshape(height, dtype.itemsize, -1)
            )
            data, dtype = np.ascontiguousarray(planes.transpose(0, 2, 1)), dtype.newbyteorder(">")
        elif predictor == 2:
            steps = data.view(f"{self._order}u{dtype.itemsize}").reshape(height, width, samples)
            data, dtype = steps.cumsum(axis=1, dtype=f"u{dtype.itemsize}"), dtype.newbyteorder("=")
        return np.asarray(data.view(dtype).reshape(height, width, samples)[..., 0])

    def _packing(self, block_bytes: int, count: int) -> Any:
        method = self.number(COMPRESSION, 1)
        if method not in _PACKINGS:
            name = _OTHER_PACKINGS.get(method, method)
            raise InputError(f"it is compressed with {name}; save it with DEFLATE, LZW or no compression")
        unpack, most = _PACKINGS[method]
        for size, limit in ((block_bytes * count, most), (block_bytes, MOST_BLOCK_MB)):
            if size > limit * 10**6:
                raise InputError(
                    f"its part round the site unpacks to more than {limit} MB; save it with larger cells, or in tiles "
                    "with overviews"
                )
        return unpack

    def window(self, rows: range, columns: range) -> Floats:
        """Only the blocks that hold these cells are read. One that was never written is NaN."""
        with reading_tiff():
            height, width, offsets, sizes = self._blocks()
            across, row_bytes = -(-self.shape[1] // width), width * self._samples * self.dtype.itemsize
            ys, xs, found = np.array(rows), np.array(columns), np.full((len(rows), len(columns)), np.nan)
            # Rows that are not packed can be read one by one, however long their strip.
            step = 1 if self.number(COMPRESSION, 1) == 1 and across == 1 else height
            tops, lefts = np.unique(ys // step * step).tolist(), np.unique(xs // width * width).tolist()
            unpack = self._packing(step * row_bytes, len(tops) * len(lefts))
            for top, left in ((top, left) for top in tops for left in lefts):
                index, count = top // height * across + left // width, min(step, self.shape[0] - top)
                if size := int(sizes[index]):
                    offset = int(offsets[index]) + top % height * row_bytes
                    size = count * row_bytes if unpack is packings.stored else min(size, 2 * step * row_bytes + 1024)
                    cells = self._cells(unpack(_bytes_at(self._file, offset, size), count * row_bytes), count, width)
                    down, along = (
                        np.flatnonzero(ys // step == top // step),
                        np.flatnonzero(xs // width == left // width),
                    )
                    found[np.ix_(down, along)] = cells[np.ix_(ys[down] - top, xs[along] - left)]
        return found


def pages_of(file: BinaryIO) -> list[Page]:
    head = _bytes_at(file, 0, 16)
    order, is_big = "<" if head.startswith(b"II") else ">", b"+" in head[2:4]
    word, counter = (struct.Struct(order + code) for code in ("QQ" if is_big else "IH"))
    entry = struct.Struct(f"{order}HH{'Q8s' if is_big else 'I4s'}")
    (offset,), pages = word.unpack_from(head, word.size), list[Page]()
    while offset and len(pages) < MOST_PAGES:
        (count,) = counter.unpack(_bytes_at(file, offset, counter.size))
        table, tags = _bytes_at(file, offset + counter.size, min(count, MOST_TAGS) * entry.size + word.size), {}
        room = MOST_TAG_BYTES >> len(pages) // 2
        for tag, kind, length, value in entry.iter_unpack(table[: -word.size]):
            if kind in _TYPES and 0 < (size := length * int(_TYPES[kind][1])) <= room:
                raw = value[:size] if size <= word.size else _bytes_at(file, word.unpack(value)[0], size)
                tags[tag], room = np.frombuffer(raw, order + _TYPES[kind]), room - size
        pages.append(Page(file, order, tags))
        (offset,) = word.unpack(table[-word.size :])
    return pages
