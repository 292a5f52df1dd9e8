"""The ways in which a TIFF packs its blocks. None unpacks to much more than the size that it is given."""

import zlib

import numpy as np

CLEAR, END = 256, 257
# The codes after a CLEAR have widths that are known beforehand, so they can all be cut out at once.
_WIDTHS = 9 + np.searchsorted([254, 766, 1790], np.arange(4096), side="right")
_ENDS = np.cumsum(_WIDTHS)
_ROOTS = [bytes([value]) for value in range(CLEAR)] + [b"", b""]
LEAST_RUN_BYTES = 64  # on average, from one CLEAR to the next


def _expanded(codes: list[int]) -> bytes:
    table = _ROOTS.copy()
    add, last = table.append, table[codes[0]]
    for code in codes[1:]:
        try:
            entry = table[code]
        except IndexError:
            entry = last + last[:1]
        add(last + entry[:1])
        last = entry
    return b"".join([table[code] for code in codes])


def lzw(raw: bytes, size: int) -> bytes:
    data, out, bit = np.frombuffer(raw + bytes(3), np.uint8), bytearray(), 0
    for _ in range(16 + len(raw) // LEAST_RUN_BYTES):
        count = int(np.searchsorted(_ENDS, 8 * len(raw) - bit, side="right"))
        starts = bit + _ENDS[:count] - _WIDTHS[:count]
        first, second, third = (data[(starts >> 3) + k].astype(np.int32) for k in range(3))
        codes = (first << 16 | second << 8 | third) >> (24 - (starts & 7) - _WIDTHS[:count]) & (
            1 << _WIDTHS[:count]
        ) - 1
        stop = int(next(iter(np.flatnonzero((codes == CLEAR) | (codes == END))), count))
        out += _expanded(codes[:stop].tolist()) if stop else b""
        if stop == count or codes[stop] == END or len(out) >= size:
            break
        bit += int(_ENDS[stop])
    return bytes(out)


def pack_bits(raw: bytes, size: int) -> bytes:
    out, at = bytearray(), 0
    while at < len(raw) and len(out) < size:
        head, at = raw[at], at + 1
        if head < 128:
            out += raw[at : at + head + 1]
            at += head + 1
        elif head > 128:
            out += raw[at : at + 1] * (257 - head)
            at += 1
    return bytes(out)


def deflate(raw: bytes, size: int) -> bytes:
    return zlib.decompressobj().decompress(raw, size)


def stored(raw: bytes, _: int) -> bytes:
    return raw
