"""What a command writes. The suffix after -o picks the format."""

import argparse
import itertools
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

from ..buildings import buildings_of, has_setting
from ..errors import InputError
from ..io.common.drafts import check_writable
from ..io.exporters.model import MapPlace, Model, item_of
from ..io.exporters.model_files import DETAILS, TRUE_TO_PLAN, USD, WRITERS, check_libraries, write_model
from ..io.exporters.parts_list import parts_rows, print_parts, write_parts
from ..io.exporters.plan_pictures import PICTURES, write_plan_picture
from ..io.exporters.ways import ways_of
from ..io.native import town_files
from ..io.native.site_writer import SUFFIXES as SITE_SUFFIXES
from ..io.native.site_writer import write_site
from ..site.model import Site
from .base import quietly, require_blender
from .fonts import declare_font, with_font
from .landscapes import check_landscape, declare_landscape, with_landscape
from .palettes import asked_palette, declare_palette, with_asked_palette
from .renders import check_rendering, declare_rendering, write_blend

PRINTED = Path("-")
BLEND = ".blend"
PLANS = (*SITE_SUFFIXES, *PICTURES, town_files.SUFFIX)
OUTPUTS = (BLEND, *WRITERS, *PLANS)


def _either(suffixes: Sequence[str]) -> str:
    return " or ".join(filter(None, (", ".join(suffixes[:-1]), suffixes[-1])))


def check_name(path: Path, suffixes: Sequence[str]) -> None:
    if path.suffix.lower() not in suffixes:
        raise InputError(f"{path}: the name must end in {_either(suffixes)}")
    check_writable(path)


def check_plan_output(path: Path) -> None:
    """For the commands that end in a plan."""
    check_name(path, PLANS)


def write_plan(site: Site, path: Path, sketch: Site | None = None) -> None:
    """A picture shows the `sketch` beside the site."""
    if path.suffix.lower() in PICTURES:
        write_plan_picture(site, path, sketch)
    elif path.suffix.lower() == town_files.SUFFIX:
        town_files.write_document(town_files.document_of(site), path)
    else:
        write_site(site, path)


def declare_outputs(parser: argparse.ArgumentParser) -> None:
    """For the commands that end in a model."""
    parser.epilog = f"The name after -o picks the format: {' '.join(OUTPUTS)}"
    declare_rendering(parser)
    declare_palette(parser)
    declare_font(parser)
    declare_landscape(parser)
    parser.add_argument(
        "--detail", type=str.lower, choices=DETAILS, help="of a model other than a .blend; default exterior"
    )
    parser.add_argument(
        "--parts", type=Path, nargs="?", const=PRINTED, metavar="OUT.csv", help="write the parts list, or print it"
    )


def _suffix(arguments: argparse.Namespace) -> str:
    return "" if arguments.output is None else str(arguments.output.suffix.lower())


def _has_blender() -> bool:
    try:
        require_blender("")
    except InputError:
        return False
    return True


def check_outputs(arguments: argparse.Namespace) -> None:
    if arguments.output is None and (arguments.parts is None or arguments.render is not None):
        raise InputError("give -o OUT.blend; only --parts works without it")
    for path, suffixes in (
        (arguments.output, OUTPUTS),
        (arguments.render, (".png", ".jpg")),
        (None if arguments.parts == PRINTED else arguments.parts, (".csv",)),
    ):
        if path is not None:
            check_name(path, suffixes)
    check_rendering(arguments)
    asked_palette(arguments)
    check_landscape(arguments)
    if arguments.render is not None and arguments.render.resolve() == arguments.output.resolve():
        raise InputError(f"{arguments.render}: -o and --render name the same file")
    if arguments.detail is not None and _suffix(arguments) not in WRITERS:
        raise InputError(f"--detail goes with a name that ends in {_either(list(WRITERS))}")
    if arguments.ground and _suffix(arguments) not in (*WRITERS, BLEND):
        raise InputError(f"--ground goes with a name that ends in {_either(list(WRITERS))}")
    if _suffix(arguments) == BLEND or arguments.render is not None:
        require_blender("a .blend" if arguments.render is None else "--render")
    if _suffix(arguments) in USD and _has_blender():
        with quietly():
            from ..blender.files.services import lend_usd

            lend_usd()
    if arguments.output is not None:
        check_libraries(arguments.output)


def _parts(site: Site, arguments: argparse.Namespace) -> Iterator[tuple[object, ...]]:
    for building in buildings_of(site, with_setting=not arguments.no_setting):
        yield from parts_rows(building.id, building.assembly)


def _render_alone(site: Site, arguments: argparse.Namespace) -> None:
    with tempfile.TemporaryDirectory() as folder:
        write_blend(site, argparse.Namespace(**vars(arguments) | {"output": Path(folder) / f"site{BLEND}"}))


def write_outputs(site: Site, arguments: argparse.Namespace, sketch: Site | None = None) -> None:
    site = with_font(site, arguments.font)
    site = with_asked_palette(with_landscape(site, arguments), arguments)
    if _suffix(arguments) in WRITERS:
        detail = DETAILS[arguments.detail or "exterior"]
        is_set = has_setting(site) and not arguments.no_setting
        buildings = buildings_of(site, with_setting=is_set, with_ground=arguments.ground)
        buildings = itertools.chain(buildings, () if is_set else ways_of(site))
        is_true = _suffix(arguments) in TRUE_TO_PLAN
        items = (item_of(building if is_true else building.aged(), detail) for building in buildings)
        write_model(Model(items, MapPlace.of(site)), arguments.output)
    elif _suffix(arguments) in PLANS:
        write_plan(site, arguments.output, sketch)
    if _suffix(arguments) == BLEND:
        write_blend(site, arguments)
    elif arguments.render is not None:
        _render_alone(site, arguments)
    if arguments.parts == PRINTED:
        print_parts(_parts(site, arguments))
    elif arguments.parts is not None:
        write_parts(_parts(site, arguments), arguments.parts)


def announce(arguments: argparse.Namespace, detail: str = "") -> None:
    if getattr(arguments, "parts", None) != PRINTED:
        print(f"Wrote {arguments.output or arguments.parts}{detail}")
