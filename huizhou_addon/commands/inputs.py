"""The site that a command starts from."""

import argparse
import sys
from pathlib import Path

from ..blender.decoders import DECODERS
from ..io.importers.options import LAYER_KINDS, UNITS_M, Options, parse_layers
from ..io.importers.plan_files import Imported, read_plan
from ..resources import EXAMPLES
from ..site.model import Site


def declare_site(parser: argparse.ArgumentParser) -> None:
    about = (
        "a site file; a plan in DXF, Shapefile (one, a folder or a zip), GeoPackage, KML, KMZ, GeoJSON, OSM, SVG, PNG "
        f"or JPEG; or a shipped site: {', '.join(EXAMPLES)}"
    )
    parser.add_argument("site", metavar="SITE", help=about)
    group = parser.add_argument_group("reading a plan")
    group.add_argument("--scale", type=float, metavar="M", help="metres to a picture's pixel, or to a drawing's unit")
    group.add_argument("--units", type=str.lower, choices=UNITS_M, help="the drawing's unit, whatever the file says")
    group.add_argument("--encoding", metavar="NAME", help="of its text, such as gbk or big5, whatever the file says")
    group.add_argument(
        "--layer",
        action="append",
        default=[],
        metavar="NAME=KIND",
        help=f"what a layer, or any attribute's value, stands for: {', '.join(LAYER_KINDS)}; NAME may have * in it, "
        "and `unknown` is every word that is not known",
    )
    group.add_argument("--rectangles", action="store_true", help="cut each footprint into rectangular houses")


def import_site(arguments: argparse.Namespace) -> Imported:
    is_example = arguments.site in EXAMPLES and not Path(arguments.site).exists()
    layers = parse_layers(arguments.layer)
    options = Options(
        scale=arguments.scale,
        units=arguments.units,
        encoding=arguments.encoding,
        layers=layers,
        rectangles=arguments.rectangles,
    )
    return read_plan(EXAMPLES[arguments.site] if is_example else arguments.site, options, DECODERS)


def print_report(imported: Imported, arguments: argparse.Namespace) -> None:
    # A printed parts list must have the standard output to itself.
    stream = sys.stderr if str(getattr(arguments, "parts", "")) == "-" else sys.stdout
    encoding = stream.encoding or "utf-8"
    print("\n".join(imported.lines()).encode(encoding, "backslashreplace").decode(encoding), file=stream)


def load_site(arguments: argparse.Namespace) -> Site:
    imported = import_site(arguments)
    if imported.report.is_worth_telling:
        print_report(imported, arguments)
    return imported.site
