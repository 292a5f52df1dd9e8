"""`huizhou layout`, `features` and `build`: a whole village."""

import argparse
from dataclasses import fields

from ..house.assembly import check_house
from ..io.native import town_files
from ..runs import Run, finish
from ..sampler.backends import Backend
from ..sampler.features import choose_features
from ..sampler.layout import lay_out
from ..sampler.settings import FEATURE_MOVES, PRESETS, LayoutSettings, usual_preset
from ..sampler.village import finish_village
from ..site.features import checked_seed
from ..site.model import Site, naming
from ..site.prop_amounts import AMOUNT_HELP, USUAL_AMOUNT, with_props
from ..site.rules import Outcome, describe, layout_breaks
from ..town.optimising import optimised, unedited
from ..town.party_walls import with_party_walls
from ..town.productions import as_town, is_town
from .base import BREAKS_A_RULE, DONE, Commands, add_command, declare_sampling, sampling_backend, warn
from .inputs import declare_site, load_site
from .outputs import announce, check_outputs, check_plan_output, declare_outputs, write_outputs, write_plan
from .styles import declare_style, with_style
from .town import asked_settings, declare_filling, filled


class _Unasked(str):
    """The default preset, which a survey takes the place of. Scripts read it from the parser as plain text."""


def _add_layout_settings(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group(
        "layout rules", "A weight of 1 is usual, and 0 turns a rule off. Each overrides the preset."
    )
    names = [name.replace("_", "-") for name in PRESETS]
    group.add_argument(
        "--preset",
        type=lambda text: text if isinstance(text, _Unasked) else text.replace("_", "-"),
        choices=names,
        default=_Unasked(names[0]),
        help="by default keep-the-survey for an imported plan, and otherwise keep-my-sketch",
    )
    for setting in fields(LayoutSettings):
        flag, about = f"--{setting.name.replace('_', '-')}", setting.metadata
        if isinstance(setting.default, bool):
            group.add_argument(flag, action=argparse.BooleanOptionalAction, help=about["help"])
        elif "choices" in about:
            group.add_argument(flag, choices=about["choices"], help=about["help"])
        else:
            group.add_argument(flag, type=float, metavar="X", help=about["help"])


def layout_settings(site: Site, arguments: argparse.Namespace) -> LayoutSettings:
    given = {setting.name: getattr(arguments, setting.name) for setting in fields(LayoutSettings)}
    preset = usual_preset(site) if isinstance(arguments.preset, _Unasked) else arguments.preset.replace("-", "_")
    return LayoutSettings.preset(preset, **{name: value for name, value in given.items() if value is not None})


def _asks_for_filling(site: Site, arguments: argparse.Namespace) -> bool:
    asked = (arguments.fill, arguments.dtd, arguments.only, arguments.release)
    return any((*asked, asked_settings(arguments), site.roads and not site.houses))


def _laid_out(site: Site, seed: int, arguments: argparse.Namespace, backend: Backend) -> Outcome:
    settings = layout_settings(site, arguments)

    def sample(mended: Site) -> Run[Outcome]:
        if arguments.command == "layout":
            return lay_out(mended, seed, backend.launcher, settings)
        return finish_village(mended, seed, backend.launcher, settings, arguments.feature_move)

    outcome = finish(optimised(site, seed, backend.launcher, settings, sample))
    for note in outcome.notes:
        warn(note)
    return outcome


def _sample(site: Site, arguments: argparse.Namespace) -> tuple[Outcome, Backend]:
    seed = checked_seed(arguments.seed)
    is_filling = arguments.command == "build" and _asks_for_filling(site, arguments)
    with naming(arguments.site):
        if not is_filling:
            site.require_houses()
        for house in site.houses if arguments.command == "build" else ():
            check_house(house)
    backend = sampling_backend(arguments)
    if is_filling:
        return filled(site, arguments, backend), backend
    if arguments.command == "features":
        return finish(
            unedited(site, choose_features(site, seed, backend.launcher, move=arguments.feature_move))
        ), backend
    # The XML of a town has been verified where it stands.
    is_xml = str(arguments.site).lower().endswith(town_files.SUFFIX)
    if arguments.command == "layout" or not (arguments.keep_layout or is_xml):
        return _laid_out(site, seed, arguments, backend), backend
    through, move = layout_settings(site, arguments).through_neighbours, arguments.feature_move
    breaks = layout_breaks(site, through_neighbours=through)
    if all(house.is_finished for house in site.houses):
        return Outcome(site, breaks), backend
    run = choose_features(site, seed, backend.launcher, keep_existing=True, move=move, through_neighbours=through)
    dressed = finish(unedited(site, run))
    return Outcome(dressed.site, {**breaks, **dressed.breaks}), backend


def _run(arguments: argparse.Namespace) -> int:
    if arguments.command == "build":
        check_outputs(arguments)
    else:
        check_plan_output(arguments.output)
    sketch = load_site(arguments)
    if getattr(arguments, "props", None) is not None:
        sketch = with_props(sketch, arguments.props)
    outcome, backend = _sample(sketch if arguments.command == "layout" else with_style(sketch, arguments), arguments)
    if arguments.command == "build":
        site = with_party_walls(as_town(outcome.site)) if arguments.setting or is_town(outcome.site) else outcome.site
        write_outputs(site, arguments, sketch)
    else:
        write_plan(outcome.site, arguments.output, sketch)
    announce(arguments, f": {len(outcome.site.houses)} houses ({backend.launcher.label})")
    if outcome.breaks:
        warn(f"the best result still has {describe(outcome.breaks)}")
    return BREAKS_A_RULE if outcome.breaks else DONE


def declare(commands: Commands) -> None:
    layout = add_command(commands, "layout", "place the houses of a sketch", _run, "OUT.geojson")
    features = add_command(
        commands, "features", "choose families, and every feature that is not pinned", _run, "OUT.geojson"
    )
    build = add_command(commands, "build", "take a sketch to a model", _run, "OUT.blend")
    for sub in (layout, features, build):
        declare_site(sub)
        declare_sampling(sub)
    for sub in (layout, build):
        _add_layout_settings(sub)
    for sub in (features, build):
        declare_style(sub)
        sub.add_argument(
            "--feature-move", choices=FEATURE_MOVES, default=FEATURE_MOVES[0], help="how a feature is perturbed"
        )
    build.add_argument("--keep-layout", action="store_true", help="leave the houses where they are")
    build.add_argument("--fill", action="store_true", help="fill the site with houses, as is done if it has none")
    build.add_argument("--setting", action="store_true", help="add lanes, bridges, walls and trees, as a town has")
    build.add_argument("--props", type=float, metavar="X", help=f"{AMOUNT_HELP}; default {USUAL_AMOUNT}")
    declare_filling(build)
    declare_outputs(build)
