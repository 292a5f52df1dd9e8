"""The option that colours a village."""

import argparse
from typing import Any

from ..site.model import Site, naming
from ..site.palettes import AMOUNTS, COLOURS, PRESET, PRESETS, checked_values, with_palette


def declare_palette(parser: argparse.ArgumentParser) -> None:
    presets = ", ".join(name.replace("_", "-") for name in PRESETS)
    parser.add_argument(
        "--palette",
        action="append",
        metavar="PRESET,NAME=VALUE",
        help=f"a preset ({presets}), colours such as lime=F0E0C0 ({', '.join(COLOURS)}),"
        f" or amounts from -1 to 1 ({', '.join(AMOUNTS)})",
    )


def asked_palette(arguments: argparse.Namespace) -> dict[str, Any]:
    words = (
        word for given in getattr(arguments, "palette", None) or () for word in given.replace("，", ",").split(",")
    )
    pairs = (word.partition("=") for word in words if word.strip())
    with naming("--palette"):
        return checked_values(dict((name, value) if is_pair else (PRESET, name) for name, is_pair, value in pairs))


def with_asked_palette(site: Site, arguments: argparse.Namespace) -> Site:
    asked = asked_palette(arguments)
    return with_palette(site, **asked) if asked else site
