"""`huizhou house` and `huizhou pailou`: one building."""

import argparse
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from ..blender.decoders import read_pixels
from ..errors import InputError
from ..house.edits import edited
from ..house.presets import preset, presets, usual_house
from ..io.importers.chosen_files import setting_from
from ..io.native.graph_files import read_graph
from ..pailou.assembly import described_collisions
from ..pailou.placement import archway_graph, with_graph
from ..pailou.styles import TYPES, named_graph, set_everywhere
from ..pailou.vocabulary import FINISHES
from ..site.model import Archway, Site
from ..style.choice import network_of
from ..style.recommender import completed
from .base import BREAKS_A_RULE, DONE, Commands, add_command, warn
from .elements import declare_elements, print_elements, with_element_edits
from .outputs import announce, check_outputs, declare_outputs, write_outputs
from .styles import declare_style, with_style


def _settings(arguments: argparse.Namespace) -> Iterator[tuple[str, str]]:
    for setting in arguments.set:
        name, is_pair, value = setting.partition("=")
        if not is_pair:
            raise InputError(f"--set takes NAME=VALUE, not {setting!r}")
        yield name.strip(), str(setting_from(name.strip(), value.strip(), read_pixels))


def _one_house(arguments: argparse.Namespace) -> Site:
    house = usual_house("house") if arguments.preset is None else preset(arguments.preset).house(arguments.preset)
    # The template first, since it sets the range of sizes.
    for name, value in sorted(_settings(arguments), key=lambda setting: setting[0] != "template"):
        house = edited(house, name, value)
    site = with_style(Site(), arguments)
    return replace(site, houses=(with_element_edits(completed(house, network_of(site)), arguments),))


def _one_archway(arguments: argparse.Namespace) -> Site:
    if not arguments.style.lower().endswith(".json"):
        graph = named_graph(arguments.style, kind=arguments.type, finish=arguments.finish)
    elif arguments.type:
        raise InputError("--type goes with a code or a preset; a graph file has its own")
    else:
        graph = read_graph(Path(arguments.style))
        graph = replace(graph, finish=arguments.finish or graph.finish)
    for name, text in _settings(arguments):
        graph = set_everywhere(graph, name, text)
    if arguments.inscription is not None:
        graph = graph.with_setting(graph.holder_of("inscription"), "inscription", arguments.inscription)
    return Site(archways=(with_graph(Archway("pailou", 0, 0), graph),))


def _run(arguments: argparse.Namespace) -> int:
    is_house = arguments.command == "house"
    if is_house and arguments.elements and not (arguments.output or arguments.parts or arguments.render):
        print_elements(_one_house(arguments).houses[0])
        return DONE
    check_outputs(arguments)
    site = _one_house(arguments) if is_house else _one_archway(arguments)
    if is_house and arguments.elements:
        print_elements(site.houses[0])
    write_outputs(site, arguments)
    announce(arguments)
    clashes = [clash for archway in site.archways for clash in described_collisions(archway_graph(archway))]
    if clashes:
        warn("; ".join(clashes))
    return BREAKS_A_RULE if clashes else DONE


def declare(commands: Commands) -> None:
    house = add_command(commands, "house", "build one house, hall or pavilion", _run, "OUT.blend", needs_output=False)
    house.add_argument("--preset", metavar="NAME", help=f"one of {', '.join(presets())}")
    house.add_argument("--set", action="extend", nargs="+", default=[], metavar="NAME=VALUE", help="any parameter")
    pailou = add_command(commands, "pailou", "build one archway", _run, "OUT.blend", needs_output=False)
    pailou.add_argument("style", metavar="STYLE", help="a code such as 4-3-7, a preset, or a graph file (.json)")
    pailou.add_argument("--type", choices=TYPES, help="whether roofs crown it, or its pillars rise above them")
    pailou.add_argument("--finish", choices=FINISHES, help="weathered stone, or painted timber with glazed tiles")
    pailou.add_argument(
        "--set", action="extend", nargs="+", default=[], metavar="NAME=VALUE", help="on every component that has it"
    )
    pailou.add_argument("--inscription", metavar="TEXT", help="on the main board")
    declare_elements(house)
    declare_style(house)
    declare_outputs(house)
    declare_outputs(pailou)
