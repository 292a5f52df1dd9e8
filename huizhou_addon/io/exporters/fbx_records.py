"""The container of a binary FBX 7.4 file: nested records of typed values."""

import struct
import zlib
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

VERSION = 7400
# Autodesk's reader checks these three against one another, so every free writer uses this one known set.
CREATION_TIME = "1970-01-01 10:00:00:000"
FILE_ID = bytes.fromhex("28b32aebb624ccc2bfc8b02aa92bfcf1")
FOOTER_ID = bytes.fromhex("fabcab09d0c8d466b176fb831cf7267e")
START = b"Kaydara FBX Binary  \x00\x1a\x00"
END = bytes.fromhex("f85a8c6adef5d97eece90ce3758f290b")
NO_MORE = bytes(13)
LEAST_COMPRESSED = 128


class Id(int):
    """An object's number, which takes 64 bits."""


class Record(NamedTuple):
    name: str
    values: tuple[Any, ...] = ()
    children: Iterable["Record"] | None = None


def _encoded(value: Any) -> bytes:
    if isinstance(value, str | bytes):
        kind, content = (b"S", value.encode()) if isinstance(value, str) else (b"R", value)
        return kind + struct.pack("<I", len(content)) + content
    if isinstance(value, np.ndarray):
        kind, array = (b"d", value.astype("<f8")) if value.dtype.kind == "f" else (b"i", value.astype("<i4"))
        is_packed = array.nbytes > LEAST_COMPRESSED
        stored = zlib.compress(array.tobytes(), 1) if is_packed else array.tobytes()
        return kind + struct.pack("<III", value.size, is_packed, len(stored)) + stored
    kind, layout = {bool: (b"C", "<?"), int: (b"I", "<i"), Id: (b"L", "<q"), float: (b"D", "<d")}[type(value)]
    return kind + struct.pack(layout, value)


def _append(out: bytearray, record: Record) -> None:
    start, values = len(out), b"".join(map(_encoded, record.values))
    out += struct.pack("<IIIB", 0, len(record.values), len(values), len(record.name)) + record.name.encode() + values
    if record.children is not None:
        for child in record.children:
            _append(out, child)
        out += NO_MORE
    struct.pack_into("<I", out, start, len(out))


def encode_fbx(records: Iterable[Record]) -> bytearray:
    out = bytearray(START + struct.pack("<I", VERSION))
    for record in records:
        _append(out, record)
    out += NO_MORE + FOOTER_ID + bytes(4)
    out += bytes(16 - len(out) % 16) + struct.pack("<I", VERSION) + bytes(120) + END
    return out
