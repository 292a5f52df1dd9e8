"""What every subcommand is made with."""

import argparse
import importlib.util
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ..errors import InputError
from ..sampler.backends import BACKENDS, Backend, choose_backend

DONE, BREAKS_A_RULE, BAD_INPUT, INTERRUPTED = 0, 1, 2, 130
Commands = Any  # what add_subparsers returns, whose type argparse keeps private


def add_group(commands: Commands, name: str, summary: str) -> Commands:
    """A command that has subcommands of its own."""
    parser = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
    return parser.add_subparsers(dest="subcommand", required=True)


def add_command(
    commands: Commands,
    name: str,
    summary: str,
    run: Callable[[argparse.Namespace], int],
    output: str | None = None,
    *,
    needs_output: bool = True,
) -> argparse.ArgumentParser:
    """`run` returns the exit code."""
    parser = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
    parser.set_defaults(run=run)
    if output is not None:
        parser.add_argument("-o", "--output", type=Path, required=needs_output, metavar=output)
    return parser


def declare_sampling(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="the same seed gives the same village")
    parser.add_argument("--backend", choices=BACKENDS, default="auto", help="the processor that samples")


def sampling_backend(arguments: argparse.Namespace) -> Backend:
    backend = choose_backend(arguments.backend)
    if backend.fell_back:
        warn(f"sampled on the CPU: {backend.reason}")
    return backend


def warn(message: str) -> None:
    print(f"huizhou: {message}", file=sys.stderr)


def require_blender(purpose: str) -> None:
    if sys.modules.get("bpy") is None and importlib.util.find_spec("bpy") is None:
        raise InputError(f"{purpose} needs Blender's bpy module; install this package with its [blender] extra")


@contextmanager
def quietly() -> Iterator[None]:
    """Blender prints a line for every sample, past Python's own streams."""
    sys.stdout.flush()
    saved = os.dup(1)
    try:
        with Path(os.devnull).open("w") as nowhere:
            os.dup2(nowhere.fileno(), 1)
        yield
    finally:
        sys.stdout.flush()
        os.dup2(saved, 1)
        os.close(saved)
