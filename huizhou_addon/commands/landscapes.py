"""The options that choose the land round a village, and whether it is built."""

import argparse
from dataclasses import replace
from typing import Any

from ..errors import InputError
from ..site.landscapes import LANDSCAPES, SEASONS, USUAL_RELIEF_M, Landscape
from ..site.model import Site

# Each option, and what it sets of a Landscape.
_MEMBERS = {"landscape": "kind", "relief": "relief", "landscape_seed": "seed", "season": "season"}


def declare_landscape(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("landscape", "A .blend or a render gets a setting and a landscape unasked.")
    group.add_argument(
        "--landscape", type=str.lower, choices=LANDSCAPES, help="by default a valley, or for a water town the plain"
    )
    group.add_argument(
        "--relief", type=float, metavar="M", help=f"how far the hills rise within 500 m; default {USUAL_RELIEF_M:g}"
    )
    group.add_argument("--landscape-seed", type=int, metavar="N", help="other hills, fields and woods; default 0")
    group.add_argument("--season", type=str.lower, choices=SEASONS, help="default summer")
    group.add_argument("--no-setting", action="store_true", help="leave out the lanes, walls, trees and landscape")
    group.add_argument("--ground", action="store_true", help="put the graded ground and fields into an exported model")


def _asked(arguments: argparse.Namespace) -> dict[str, Any]:
    given = {member: getattr(arguments, option, None) for option, member in _MEMBERS.items()}
    return {member: value for member, value in given.items() if value is not None}


def check_landscape(arguments: argparse.Namespace) -> None:
    Landscape(**_asked(arguments))
    for option in ("setting", "ground", "landscape", "relief") if arguments.no_setting else ():
        if getattr(arguments, option, None) not in (None, False):
            raise InputError(f"--no-setting leaves out what --{option} asks for; give one or the other")


def with_landscape(site: Site, arguments: argparse.Namespace) -> Site:
    asked, landscape = _asked(arguments), site.landscape or Landscape()
    if landscape.survey is not None and {"kind", "relief"} & set(asked):
        raise InputError("the site stands on real ground, which --landscape and --relief cannot change")
    return replace(site, landscape=replace(landscape, **asked)) if asked or arguments.ground else site
