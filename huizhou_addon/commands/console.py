"""The command's output streams. Whatever becomes of them, the work is finished and its files are written."""

import errno
import io
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, redirect_stderr, redirect_stdout, suppress
from pathlib import Path
from typing import TextIO

from ..errors import InputError

READER_GONE = (errno.EPIPE, errno.EINVAL, errno.ECONNRESET)  # Windows gives the second for a closed pipe


class _Stream:
    """It escapes the letters that its encoding lacks, and after a failure it drops what it is given."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream
        self.failure: OSError | None = None

    def __getattr__(self, name: str) -> object:
        return getattr(self._stream, name)

    def _attempt(self, action: Callable[[], object]) -> None:
        if self.failure is not None:
            return
        try:
            action()
        except OSError as error:
            self.failure = error
            # Python flushes once more as it exits, and Blender writes past it.
            with suppress(OSError, io.UnsupportedOperation), Path(os.devnull).open("wb") as nowhere:
                os.dup2(nowhere.fileno(), self._stream.fileno())

    def write(self, text: str) -> int:
        try:
            self._attempt(lambda: self._stream.write(text))
        except UnicodeEncodeError:
            encoding = self._stream.encoding
            self._attempt(lambda: self._stream.write(text.encode(encoding, "backslashreplace").decode(encoding)))
        return len(text)

    def flush(self) -> None:
        self._attempt(self._stream.flush)


@contextmanager
def guarded_streams() -> Iterator[None]:
    """A reader that has left, as `head` does, is no fault. Output that was lost in any other way is."""
    with ExitStack() as stack:
        out, err = (
            _Stream(stream or stack.enter_context(Path(os.devnull).open("w", encoding="utf-8")))
            for stream in (sys.stdout, sys.stderr)
        )
        with redirect_stdout(out), redirect_stderr(err):  # type: ignore[type-var]
            try:
                yield
            finally:
                out.flush()
                err.flush()
    if out.failure is not None and out.failure.errno not in READER_GONE:
        raise InputError(f"{'standard output'}: cannot be written: {out.failure.strerror}")
