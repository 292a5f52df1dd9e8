"""The files in a zip. They are read into memory and never written, so no name in it can lead anywhere."""

import io
import zipfile
import zlib

from ...errors import InputError
from .files import MAX_FILE_MB
from .short_texts import decoded_cell, encoding_of_cells

ZIP_MARKS = (b"PK\x03\x04", b"PK\x05\x06")
MAX_MEMBERS = 10_000
_ENCRYPTED, _UTF_8_NAME = 0x1, 0x800  # flags
_DAMAGE = (zipfile.BadZipFile, zlib.error, ValueError, LookupError, EOFError, RuntimeError, OSError, OverflowError)


def _damaged() -> InputError:
    return InputError("the zip is damaged; copy or pack it again")


def _name(entry: zipfile.ZipInfo) -> str:
    """Windows writes names in its own code page, and does not say which."""
    name = entry.orig_filename
    if not entry.flag_bits & _UTF_8_NAME and not name.isascii():
        raw = name.encode("cp437")
        name = decoded_cell(raw, encoding_of_cells([raw], None), "replace")
    return name.replace("\\", "/")


class Archive:
    def __init__(self, raw: bytes) -> None:
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(raw))
        except _DAMAGE:
            raise _damaged() from None
        if len(self._zip.infolist()) > MAX_MEMBERS:
            raise InputError(f"the zip holds more than {MAX_MEMBERS} files; pack only those that you need")
        named = ((_name(entry), entry) for entry in self._zip.infolist())
        # macOS adds a hidden twin of each file.
        self._entries = {name: entry for name, entry in named if not name.endswith("/") and "/._" not in f"/{name}"}
        self._unpacked = 0

    @property
    def names(self) -> list[str]:
        return sorted(self._entries)

    def read(self, name: str) -> bytes:
        """The limit is on all that is read together, so a large picture beside a plan does no harm."""
        entry = self._entries[name]
        self._unpacked += entry.file_size
        if self._unpacked > MAX_FILE_MB * 10**6:
            raise InputError(f"it unpacks to more than {MAX_FILE_MB} MB; cut out the part that you need")
        if entry.flag_bits & _ENCRYPTED:
            raise InputError("the zip has a password; unpack it first")
        # The other methods cannot be stopped at the stated size.
        if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise InputError("the zip is packed in an unusual way; unpack it first")
        try:
            with self._zip.open(entry) as file:
                return file.read(entry.file_size + 1)
        except _DAMAGE:
            raise _damaged() from None
