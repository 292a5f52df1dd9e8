"""The .blend file, and the picture rendered from it."""

import argparse
import re
from pathlib import Path

from ..errors import InputError
from ..site.model import Site
from ..town.presets import CAMERAS, LIGHTS, MOST_VIEWS
from .base import quietly

PICTURE_SIDES = (4, 16384)
MAX_SAMPLES = 65536


def _picture_size(text: str) -> tuple[int, int]:
    found = re.fullmatch(r"(\d{1,9})[xX×](\d{1,9})", text.strip())
    if found is None or not all(PICTURE_SIDES[0] <= int(side) <= PICTURE_SIDES[1] for side in found.groups()):
        raise argparse.ArgumentTypeError(f"{text!r} is not WIDTHxHEIGHT, each {PICTURE_SIDES[0]} to {PICTURE_SIDES[1]}")
    return int(found[1]), int(found[2])


def declare_rendering(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--render", type=Path, metavar="OUT.png", help="also render with Cycles (.png or .jpg)")
    parser.add_argument("--size", type=_picture_size, default=(1280, 720), metavar="WxH", help="default 1280x720")
    parser.add_argument("--samples", type=int, default=24, metavar="N", help="per pixel, before denoising; default 24")
    parser.add_argument("--light", type=str.lower, choices=LIGHTS, default="day", help="default day")
    parser.add_argument("--camera", type=str.lower, choices=CAMERAS, default="aerial", help="default aerial")
    parser.add_argument(
        "--view",
        type=int,
        default=1,
        metavar="N",
        help=f"which of that camera's best views, 1 to {MOST_VIEWS}; default 1",
    )


def check_rendering(arguments: argparse.Namespace) -> None:
    if not 1 <= arguments.samples <= MAX_SAMPLES:
        raise InputError(f"samples is {arguments.samples}; it must be a whole number from 1 to {MAX_SAMPLES}")
    if not 1 <= arguments.view <= MOST_VIEWS:
        raise InputError(f"view is {arguments.view}; it must be a whole number from 1 to {MOST_VIEWS}")


def write_blend(site: Site, arguments: argparse.Namespace) -> None:
    with quietly():
        from ..blender.batch import build_file

        build_file(
            site,
            arguments.output,
            arguments.render,
            arguments.size,
            arguments.samples,
            arguments.light,
            arguments.camera,
            arguments.view,
            not arguments.no_setting,
        )
