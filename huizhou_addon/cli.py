"""The `huizhou` command."""

import argparse
import os
import sys
from collections.abc import Sequence
from typing import NoReturn

from .commands import convert, exteriors, single, styles, town, village
from .commands.base import BAD_INPUT, INTERRUPTED, add_group, warn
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


def main(argv: Sequence[str] | None = None) -> int:
    try:
        arguments = make_parser().parse_args(argv)
        return int(arguments.run(arguments))
    except (InputError, BackendError) as error:
        warn(" ".join(str(error).splitlines()))
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED


def run() -> None:
    """The command's entry point. Blender as a module can crash while it shuts down, which would spoil the exit code."""
    code = main()
    if sys.modules.get("bpy") is not None:
        sys.stdout.flush()
        sys.stderr.flush()
        os._exit(code)
    sys.exit(code)
