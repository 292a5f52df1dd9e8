"""--font: one font for all that is written on a site."""

import argparse
from dataclasses import replace

from ..errors import InputError
from ..kit.glyphs import chosen_font
from ..pailou.graph import graph_to_json
from ..pailou.placement import archway_graph
from ..pailou.styles import set_everywhere
from ..site.model import Archway, Site


def _font(name: str) -> str:
    try:
        return chosen_font(name)
    except InputError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def declare_font(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--font", type=_font, metavar="FILE", help="for every board and couplet; default brush script")


def _archway(archway: Archway, font: str) -> Archway:
    graph = archway_graph(archway)
    if not any(node.kind == "inscribed_board" for node in graph.nodes.values()):
        return archway
    return replace(archway, graph=graph_to_json(set_everywhere(graph, "font", font)))


def with_font(site: Site, font: str | None) -> Site:
    if font is None:
        return site
    houses = tuple(replace(house, overrides={**house.overrides, "font": font}) for house in site.houses)
    return replace(site, houses=houses, archways=tuple(_archway(archway, font) for archway in site.archways))
