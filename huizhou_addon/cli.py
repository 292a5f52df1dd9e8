"""The `huizhou` command."""

import argparse
import importlib.util
import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from .arguments import EXAMPLE, PRINTED, layout_settings, make_parser
from .errors import BackendError, InputError
from .formats.files import check_writable
from .formats.graph_files import read_graph
from .formats.parts_list import parts_rows, print_parts, write_parts
from .formats.site_reader import read_site
from .formats.site_writer import check_site_path, write_site
from .house.building import build_house, check_house
from .house.edits import edited
from .house.presets import preset, usual_house
from .pailou.building import build_archway, described_collisions
from .pailou.siting import archway_graph, with_graph
from .pailou.styles import named_graph, set_everywhere
from .resources import EXAMPLE_SITE
from .runs import finish
from .sampler.backends import Backend, choose_backend
from .sampler.features import choose_features
from .sampler.layout import lay_out
from .sampler.village import finish_village
from .site.features import checked_seed
from .site.model import Archway, Site, naming
from .site.rules import Outcome, describe, layout_breaks
from .style.recommender import completed

DONE, BREAKS_A_RULE, BAD_INPUT, INTERRUPTED = 0, 1, 2, 130
MAX_SAMPLES = 65536


def _check_outputs(arguments: argparse.Namespace) -> None:
    if arguments.command in ("layout", "features"):
        check_site_path(arguments.output)
        return
    if arguments.output is None and (arguments.parts is None or arguments.render is not None):
        raise InputError("give -o OUT.blend; only --parts works without it")
    for path, suffixes in (
        (arguments.output, (".blend",)),
        (arguments.render, (".png", ".jpg")),
        (None if arguments.parts == PRINTED else arguments.parts, (".csv",)),
    ):
        if path is not None:
            if path.suffix.lower() not in suffixes:
                raise InputError(f"{path}: the name must end in {' or '.join(suffixes)}")
            check_writable(path)
    if not 1 <= arguments.samples <= MAX_SAMPLES:
        raise InputError(f"samples is {arguments.samples}; it must be a whole number from 1 to {MAX_SAMPLES}")
    if arguments.output is not None and sys.modules.get("bpy") is None and importlib.util.find_spec("bpy") is None:
        raise InputError(
            f"{arguments.command} needs Blender's bpy module; install this package with its [blender] extra"
        )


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
        return finish(lay_out(site, seed, backend.launcher, layout_settings(arguments))), backend
    if arguments.command == "features":
        return finish(choose_features(site, seed, backend.launcher, move=arguments.feature_move)), backend
    if not arguments.keep_layout:
        return finish(
            finish_village(site, seed, backend.launcher, layout_settings(arguments), arguments.feature_move)
        ), backend
    if not all(house.is_finished for house in site.houses):
        dressed = finish(choose_features(site, seed, backend.launcher, keep_existing=True, move=arguments.feature_move))
        return Outcome(dressed.site, {**layout_breaks(site), **dressed.breaks}), backend
    return Outcome(site, layout_breaks(site)), backend


def _settings(arguments: argparse.Namespace) -> Iterator[tuple[str, str]]:
    for setting in arguments.set:
        name, is_pair, value = setting.partition("=")
        if not is_pair:
            raise InputError(f"--set takes NAME=VALUE, not {setting!r}")
        yield name.strip(), value.strip()


def _one_house(arguments: argparse.Namespace) -> Site:
    house = usual_house("house") if arguments.preset is None else preset(arguments.preset).house(arguments.preset)
    # The template first, since it sets the range of sizes.
    for name, value in sorted(_settings(arguments), key=lambda setting: setting[0] != "template"):
        house = edited(house, name, value)
    return Site((completed(house),))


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


def _parts(site: Site) -> Iterator[tuple[object, ...]]:
    for house in site.houses:
        yield from parts_rows(house.id, build_house(house).assembly)
    for archway in site.archways:
        yield from parts_rows(archway.id, build_archway(archway_graph(archway)))


@contextmanager
def _quietly() -> Iterator[None]:
    """Blender prints a line for every sample, past Python's own streams."""
    sys.stdout.flush()
    saved = os.dup(1)
    try:
        with Path(os.devnull).open("w") as nowhere:
            os.dup2(nowhere.fileno(), 1)
        yield
    finally:
        sys.stdout.flush()
        os.dup2(saved, 1)
        os.close(saved)


def _write(site: Site, arguments: argparse.Namespace) -> None:
    if arguments.command in ("layout", "features"):
        write_site(site, arguments.output)
        return
    if arguments.output is not None:
        with _quietly():
            from .blender.batch import build_file

            build_file(site, arguments.output, arguments.render, arguments.size, arguments.samples)
    if arguments.parts == PRINTED:
        print_parts(_parts(site))
    elif arguments.parts is not None:
        write_parts(_parts(site), arguments.parts)


def _announce(arguments: argparse.Namespace, detail: str = "") -> None:
    if getattr(arguments, "parts", None) != PRINTED:
        print(f"Wrote {arguments.output or arguments.parts}{detail}")


def _run(arguments: argparse.Namespace) -> int:
    _check_outputs(arguments)
    if arguments.command in ("house", "pailou"):
        site = _one_house(arguments) if arguments.command == "house" else _one_archway(arguments)
        _write(site, arguments)
        _announce(arguments)
        clashes = [clash for archway in site.archways for clash in described_collisions(archway_graph(archway))]
        if clashes:
            print(f"huizhou: {'; '.join(clashes)}", file=sys.stderr)
        return BREAKS_A_RULE if clashes else DONE
    outcome, backend = _sample(arguments)
    _write(outcome.site, arguments)
    _announce(arguments, f": {len(outcome.site.houses)} houses ({backend.launcher.label})")
    if outcome.breaks:
        print(f"huizhou: the best result still has {describe(outcome.breaks)}", file=sys.stderr)
    return BREAKS_A_RULE if outcome.breaks else DONE


def main(argv: Sequence[str] | None = None) -> int:
    try:
        return _run(make_parser().parse_args(argv))
    except (InputError, BackendError) as error:
        print("huizhou:", " ".join(str(error).splitlines()), file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED


def run() -> None:
    """The command's entry point. Blender as a module can crash while it shuts down, which would spoil the exit code."""
    code = main()
    if sys.modules.get("bpy") is not None:
        sys.stdout.flush()
        sys.stderr.flush()
        os._exit(code)
    sys.exit(code)
