"""The site that a command starts from."""

import argparse
import sys
from pathlib import Path

from ..blender.decoders import DECODERS
from ..io.importers.ground.ground_files import with_ground
from ..io.importers.ground.heights import CENTRE, HEIGHT_UNITS_M, GroundOptions
from ..io.importers.options import LAYER_KINDS, UNITS_M, Options, parse_layers
from ..io.importers.plan_files import Imported, read_plan
from ..resources import EXAMPLES
from ..site.model import Site


def _declare_ground(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("real ground")
    group.add_argument(
        "--terrain",
        metavar="FILE",
        help="a GeoTIFF or ESRI ASCII grid, contours in a DXF, Shapefile or GeoPackage, or points in a CASS .dat, CSV "
        "or XYZ list; it is lined up with the site by their coordinates",
    )
    group.add_argument(
        "--terrain-at", metavar="EAST,NORTH", help=f"move this place on it, or its `{CENTRE}`, under the site instead"
    )
    for name, choices, what in (("units", UNITS_M, "coordinates"), ("height-units", HEIGHT_UNITS_M, "heights")):
        about = f"the unit of its {what}, whatever the file says"
        group.add_argument(f"--terrain-{name}", type=str.lower, choices=choices, help=about)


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
    _declare_ground(parser)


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
    units = arguments.terrain_units or (arguments.units if arguments.terrain == arguments.site else None)
    ground = GroundOptions(at=arguments.terrain_at, units=units, height_units=arguments.terrain_height_units)
    imported = read_plan(EXAMPLES[arguments.site] if is_example else arguments.site, options, DECODERS)
    return with_ground(imported, arguments.terrain, ground)


def print_report(imported: Imported, arguments: argparse.Namespace) -> None:
    # A printed parts list must have the standard output to itself.
    stream = sys.stderr if str(getattr(arguments, "parts", "")) == "-" else sys.stdout
    encoding = stream.encoding or "utf-8"
    print("\n".join(imported.lines()).encode(encoding, "backslashreplace").decode(encoding), file=stream)


def load_site(arguments: argparse.Namespace) -> Site:
    imported = import_site(arguments)
    if imported.report.is_worth_telling or imported.of_ground:
        print_report(imported, arguments)
    return imported.site
