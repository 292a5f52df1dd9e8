"""The site that a command starts from."""

import argparse
from pathlib import Path

from ..formats.site_reader import read_site
from ..resources import EXAMPLES
from ..site.model import Site


def declare_site(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("site", metavar="SITE", help=f"a site file, or a shipped one: {', '.join(EXAMPLES)}")


def load_site(arguments: argparse.Namespace) -> Site:
    is_example = arguments.site in EXAMPLES and not Path(arguments.site).exists()
    return read_site(EXAMPLES[arguments.site] if is_example else arguments.site)
