"""What a command writes. The suffix after -o picks the format."""

import argparse
from collections.abc import Iterator, Sequence
from pathlib import Path

from ..buildings import buildings_of
from ..errors import InputError
from ..export.plans import PICTURES, write_plan_picture
from ..formats.files import check_writable
from ..formats.parts_list import parts_rows, print_parts, write_parts
from ..formats.site_writer import SUFFIXES as SITE_SUFFIXES
from ..formats.site_writer import write_site
from ..site.model import Site
from .base import require_blender
from .rendering import check_rendering, declare_rendering, write_blend

PRINTED = Path("-")
PLANS = (*SITE_SUFFIXES, *PICTURES)


def check_name(path: Path, suffixes: Sequence[str]) -> None:
    if path.suffix.lower() not in suffixes:
        raise InputError(f"{path}: the name must end in {' or '.join(suffixes)}")
    check_writable(path)


def check_plan_output(path: Path) -> None:
    """For the commands that end in a plan."""
    check_name(path, PLANS)


def write_plan(site: Site, path: Path, sketch: Site | None = None) -> None:
    """A picture shows the `sketch` beside the site."""
    if path.suffix.lower() in PICTURES:
        write_plan_picture(site, path, sketch)
    else:
        write_site(site, path)


def declare_outputs(parser: argparse.ArgumentParser) -> None:
    """For the commands that end in a model."""
    declare_rendering(parser)
    parser.add_argument(
        "--parts", type=Path, nargs="?", const=PRINTED, metavar="OUT.csv", help="write the parts list, or print it"
    )


def check_outputs(arguments: argparse.Namespace) -> None:
    if arguments.output is None and (arguments.parts is None or arguments.render is not None):
        raise InputError("give -o OUT.blend; only --parts works without it")
    for path, suffixes in (
        (arguments.output, (".blend",)),
        (arguments.render, (".png", ".jpg")),
        (None if arguments.parts == PRINTED else arguments.parts, (".csv",)),
    ):
        if path is not None:
            check_name(path, suffixes)
    check_rendering(arguments)
    if arguments.output is not None:
        require_blender(arguments.command)


def _parts(site: Site) -> Iterator[tuple[object, ...]]:
    for building in buildings_of(site):
        yield from parts_rows(building.id, building.assembly)


def write_outputs(site: Site, arguments: argparse.Namespace, sketch: Site | None = None) -> None:
    if arguments.output is not None:
        write_blend(site, arguments)
    if arguments.parts == PRINTED:
        print_parts(_parts(site))
    elif arguments.parts is not None:
        write_parts(_parts(site), arguments.parts)


def announce(arguments: argparse.Namespace, detail: str = "") -> None:
    if getattr(arguments, "parts", None) != PRINTED:
        print(f"Wrote {arguments.output or arguments.parts}{detail}")
