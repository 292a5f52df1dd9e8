"""The `huizhou` command."""

import argparse
import os
import sys
import warnings
from collections.abc import Sequence
from typing import NoReturn

from .commands import convert, exteriors, single, styles, town, village
from .commands.base import BAD_INPUT, INTERRUPTED, add_group, warn
from .commands.console import guarded_streams
from .errors import BackendError, InputError


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")


def make_parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="huizhou", description="Lay out, build and render traditional Huizhou villages.", allow_abbrev=False
    )
    commands = parser.add_subparsers(dest="command", required=True)
    for module in (convert, village, town, single, exteriors):
        module.declare(commands)
    learn = add_group(commands, "learn", "learn from surveyed houses")
    styles.declare_learning(learn)
    exteriors.declare_learning(learn)
    return parser


def _cause(error: Exception) -> str:
    if isinstance(error, MemoryError):
        return "there is not enough memory for this"
    if isinstance(error, OSError) and error.strerror:
        return error.strerror if error.filename is None else f"{error.filename}: {error.strerror}"
    return " ".join(str(error).splitlines())


def main(argv: Sequence[str] | None = None) -> int:
    try:
        with guarded_streams(), warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: warn(str(message))
            arguments = make_parser().parse_args(argv)
            return int(arguments.run(arguments))
    except (InputError, BackendError, OSError, MemoryError) as error:
        with guarded_streams():
            warn(_cause(error))
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED


def run() -> None:
    """The command's entry point. Blender as a module can crash while it shuts down, which would spoil the exit code."""
    code = main()
    if sys.modules.get("bpy") is not None:
        os._exit(code)
    sys.exit(code)
