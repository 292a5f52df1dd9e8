"""The arguments of the `huizhou` command."""

import argparse
import re
from dataclasses import fields
from pathlib import Path
from typing import NoReturn

from .errors import InputError
from .house.presets import presets
from .pailou.styles import TYPES
from .pailou.vocabulary import FINISHES
from .sampler.backends import BACKENDS
from .sampler.settings import FEATURE_MOVES, PRESETS, LayoutSettings

EXAMPLE = "example"
PRINTED = Path("-")
PICTURE_SIDES = (4, 16384)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")


def _picture_size(text: str) -> tuple[int, int]:
    found = re.fullmatch(r"(\d{1,9})[xX×](\d{1,9})", text.strip())
    if found is None or not all(PICTURE_SIDES[0] <= int(side) <= PICTURE_SIDES[1] for side in found.groups()):
        raise argparse.ArgumentTypeError(f"{text!r} is not WIDTHxHEIGHT, each {PICTURE_SIDES[0]} to {PICTURE_SIDES[1]}")
    return int(found[1]), int(found[2])


def _add_layout_settings(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group(
        "layout rules", "A weight of 1 is usual, and 0 turns a rule off. Each overrides the preset."
    )
    names = [name.replace("_", "-") for name in PRESETS]
    group.add_argument("--preset", type=lambda text: text.replace("_", "-"), choices=names, default=names[0])
    for setting in fields(LayoutSettings):
        flag, about = f"--{setting.name.replace('_', '-')}", setting.metadata
        if isinstance(setting.default, bool):
            group.add_argument(flag, action=argparse.BooleanOptionalAction, help=about["help"])
        elif "choices" in about:
            group.add_argument(flag, choices=about["choices"], help=about["help"])
        else:
            group.add_argument(flag, type=float, metavar="X", help=about["help"])


def layout_settings(arguments: argparse.Namespace) -> LayoutSettings:
    given = {setting.name: getattr(arguments, setting.name) for setting in fields(LayoutSettings)}
    return LayoutSettings.preset(
        arguments.preset.replace("-", "_"), **{name: value for name, value in given.items() if value is not None}
    )


def make_parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="huizhou", description="Lay out, build and render traditional Huizhou villages.", allow_abbrev=False
    )
    commands = parser.add_subparsers(dest="command", required=True)

    def command(name: str, summary: str, output: str) -> argparse.ArgumentParser:
        sub = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        sub.add_argument("-o", "--output", type=Path, required=name not in ("house", "pailou"), metavar=output)
        return sub

    layout = command("layout", "place the houses of a sketch", "OUT.geojson")
    features = command("features", "choose families, and every feature that is not pinned", "OUT.geojson")
    build = command("build", "take a sketch to a Blender file", "OUT.blend")
    house = command("house", "build one house, hall or pavilion", "OUT.blend")
    pailou = command("pailou", "build one archway", "OUT.blend")
    pailou.add_argument("style", metavar="STYLE", help="a code such as 4-3-7, a preset, or a graph file (.json)")
    pailou.add_argument("--type", choices=TYPES, help="whether roofs crown it, or its pillars rise above them")
    pailou.add_argument("--finish", choices=FINISHES, help="weathered stone, or painted timber with glazed tiles")
    pailou.add_argument(
        "--set", action="extend", nargs="+", default=[], metavar="NAME=VALUE", help="on every component that has it"
    )
    pailou.add_argument("--inscription", metavar="TEXT", help="on the main board")
    for sub in (layout, features, build):
        sub.add_argument("site", metavar="SITE", help=f"a site file, or '{EXAMPLE}' for the example village")
        sub.add_argument("--seed", type=int, default=0, metavar="N", help="the same seed gives the same village")
        sub.add_argument("--backend", choices=BACKENDS, default="auto", help="the processor that samples")
    for sub in (layout, build):
        _add_layout_settings(sub)
    for sub in (features, build):
        sub.add_argument(
            "--feature-move", choices=FEATURE_MOVES, default=FEATURE_MOVES[0], help="how a feature is perturbed"
        )
    build.add_argument("--keep-layout", action="store_true", help="leave the houses where they are")
    house.add_argument("--preset", metavar="NAME", help=f"one of {', '.join(presets())}")
    house.add_argument("--set", action="extend", nargs="+", default=[], metavar="NAME=VALUE", help="any parameter")
    for sub in (build, house, pailou):
        sub.add_argument("--render", type=Path, metavar="OUT.png", help="also render with Cycles (.png or .jpg)")
        sub.add_argument("--size", type=_picture_size, default=(1280, 720), metavar="WxH", help="default 1280x720")
        sub.add_argument("--samples", type=int, default=24, metavar="N", help="per pixel, before denoising; default 24")
        sub.add_argument(
            "--parts", type=Path, nargs="?", const=PRINTED, metavar="OUT.csv", help="write the parts list, or print it"
        )
    return parser
