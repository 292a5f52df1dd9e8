"""The `huizhou` command."""

import argparse
import importlib.util
import re
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn

from .errors import BackendError, InputError
from .formats.files import check_writable
from .formats.parts_list import parts_rows, write_parts
from .formats.site_reader import read_site
from .formats.site_writer import check_site_path, write_site
from .house.building import build_house, check_house
from .house.edits import edited
from .house.presets import preset, presets, usual_house
from .resources import EXAMPLE_SITE
from .runs import finish
from .sampler.backends import BACKENDS, Backend, choose_backend
from .sampler.features import choose_features
from .sampler.layout import lay_out
from .sampler.village import finish_village
from .site.features import checked_seed
from .site.model import Site, naming
from .site.rules import Outcome, describe, layout_breaks
from .style.recommender import completed

DONE, BREAKS_A_RULE, BAD_INPUT, INTERRUPTED = 0, 1, 2, 130
EXAMPLE = "example"
PICTURE_SIDES = (4, 16384)
MAX_SAMPLES = 65536


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")


def _picture_size(text: str) -> tuple[int, int]:
    found = re.fullmatch(r"(\d{1,9})[xX×](\d{1,9})", text.strip())
    if found is None or not all(PICTURE_SIDES[0] <= int(side) <= PICTURE_SIDES[1] for side in found.groups()):
        raise argparse.ArgumentTypeError(f"{text!r} is not WIDTHxHEIGHT, each {PICTURE_SIDES[0]} to {PICTURE_SIDES[1]}")
    return int(found[1]), int(found[2])


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="huizhou", description="Lay out, build and render traditional Huizhou villages.", allow_abbrev=False)
    commands = parser.add_subparsers(dest="command", required=True)

    def command(name: str, summary: str, output: str) -> argparse.ArgumentParser:
        sub = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        sub.add_argument("-o", "--output", type=Path, required=True, metavar=output)
        return sub

    layout = command("layout", "place the houses of a sketch", "OUT.geojson")
    features = command("features", "choose families, and every feature that is not pinned", "OUT.geojson")
    build = command("build", "take a sketch to a Blender file", "OUT.blend")
    house = command("house", "build one house, hall or pavilion", "OUT.blend")
    for sub in (layout, features, build):
        sub.add_argument("site", metavar="SITE", help=f"a site file, or '{EXAMPLE}' for the example village")
        sub.add_argument("--seed", type=int, default=0, metavar="N", help="the same seed gives the same village")
        sub.add_argument("--backend", choices=BACKENDS, default="auto", help="the processor that samples")
    build.add_argument("--keep-layout", action="store_true", help="leave the houses where they are")
    house.add_argument("--preset", metavar="NAME", help=f"one of {', '.join(presets())}")
    house.add_argument("--set", action="extend", nargs="+", default=[], metavar="NAME=VALUE", help="any parameter")
    for sub in (build, house):
        sub.add_argument("--render", type=Path, metavar="OUT.png", help="also render with Cycles (.png or .jpg)")
        sub.add_argument("--size", type=_picture_size, default=(1280, 720), metavar="WxH", help="default 1280x720")
        sub.add_argument("--samples", type=int, default=24, metavar="N", help="per pixel, before denoising; default 24")
        sub.add_argument("--parts", type=Path, metavar="OUT.csv", help="also write the parts list")
    return parser


def _check_outputs(arguments: argparse.Namespace) -> None:
    if arguments.command in ("layout", "features"):
        check_site_path(arguments.output)
        return
    for path, suffixes in ((arguments.output, (".blend",)), (arguments.render, (".png", ".jpg")), (arguments.parts, (".csv",))):
        if path is not None:
            if path.suffix.lower() not in suffixes:
                raise InputError(f"{path}: the name must end in {' or '.join(suffixes)}")
            check_writable(path)
    if not 1 <= arguments.samples <= MAX_SAMPLES:
        raise InputError(f"samples is {arguments.samples}; it must be a whole number from 1 to {MAX_SAMPLES}")
    if "bpy" not in sys.modules and importlib.util.find_spec("bpy") is None:
        raise InputError(f"{arguments.command} needs Blender's bpy module; install this package with its [blender] extra")


def _sample(arguments: argparse.Namespace) -> tuple[Outcome, Backend]:
    is_example = arguments.site == EXAMPLE and not Path(EXAMPLE).exists()
    site, seed = read_site(EXAMPLE_SITE if is_example else arguments.site), checked_seed(arguments.seed)
    with naming(arguments.site):
        site.require_houses()
        for house in site.houses if arguments.command == "build" else ():
            check_house(house)
    backend = choose_backend(arguments.backend)
    if backend.fell_back:
        print(f"huizhou: sampled on the CPU: {backend.reason}", file=sys.stderr)
    if arguments.command == "layout":
        return finish(lay_out(site, seed, backend.launcher)), backend
    if arguments.command == "features":
        return finish(choose_features(site, seed, backend.launcher)), backend
    if not arguments.keep_layout:
        return finish(finish_village(site, seed, backend.launcher)), backend
    if not all(house.is_finished for house in site.houses):
        dressed = finish(choose_features(site, seed, backend.launcher, keep_existing=True))
        return Outcome(dressed.site, {**layout_breaks(site), **dressed.breaks}), backend
    return Outcome(site, layout_breaks(site)), backend


def _one_house(arguments: argparse.Namespace) -> Site:
    house = usual_house("house") if arguments.preset is None else preset(arguments.preset).house(arguments.preset)
    settings = [[part.strip() for part in setting.split("=", 1)] for setting in arguments.set]
    # The template first, since it sets the range of sizes.
    for setting in sorted(settings, key=lambda setting: setting[0] != "template"):
        if len(setting) != 2:
            raise InputError(f"--set takes NAME=VALUE, not {setting[0]!r}")
        house = edited(house, *setting)
    return Site((completed(house),))


def _write(site: Site, arguments: argparse.Namespace) -> None:
    if arguments.command in ("layout", "features"):
        write_site(site, arguments.output)
        return
    from .blender.batch import build_file

    build_file(site, arguments.output, arguments.render, arguments.size, arguments.samples)
    if arguments.parts is not None:
        write_parts((row for house in site.houses for row in parts_rows(house.id, build_house(house).assembly)), arguments.parts)


def _run(arguments: argparse.Namespace) -> int:
    _check_outputs(arguments)
    if arguments.command == "house":
        _write(_one_house(arguments), arguments)
        print(f"Wrote {arguments.output}")
        return DONE
    outcome, backend = _sample(arguments)
    _write(outcome.site, arguments)
    print(f"Wrote {arguments.output}: {len(outcome.site.houses)} houses ({backend.launcher.label})")
    if outcome.breaks:
        print(f"huizhou: the best result still has {describe(outcome.breaks)}", file=sys.stderr)
    return BREAKS_A_RULE if outcome.breaks else DONE


def main(argv: Sequence[str] | None = None) -> int:
    try:
        return _run(_parser().parse_args(argv))
    except (InputError, BackendError) as error:
        print("huizhou:", " ".join(str(error).splitlines()), file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED
