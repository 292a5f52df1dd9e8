"""`huizhou town verify` and `huizhou town generate`, and the flags that fill a site."""

import argparse
from dataclasses import fields
from pathlib import Path

from ..io.native import town_files
from ..io.native.towns.document import ENCODINGS
from ..runs import finish
from ..sampler.backends import Backend
from ..site.features import checked_seed
from ..site.model import Site, naming
from ..site.rules import Outcome, describe
from ..town.holds import with_released
from ..town.land import coverage
from ..town.productions import TownSettings, settings_of, town_styles
from .base import BREAKS_A_RULE, DONE, Commands, add_command, add_group, declare_sampling, sampling_backend, warn
from .inputs import declare_site, load_site
from .outputs import PLANS, check_plan_output, write_plan
from .styles import declare_style, with_style


def declare_filling(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("filling a town", "Each overrides what the site file asks for.")
    for setting in fields(TownSettings):
        flag, about = f"--{setting.name.replace('_', '-')}", setting.metadata["help"]
        if isinstance(setting.default, bool):
            group.add_argument(flag, action=argparse.BooleanOptionalAction, help=about)
        elif isinstance(setting.default, float):
            group.add_argument(flag, type=float, metavar="X", help=f"{about}; default {setting.default}")
        else:
            group.add_argument(flag, type=str.lower, choices=town_styles(), help=about)
    group.add_argument("--dtd", type=Path, metavar="FILE", help="choose only what this DTD of yours allows")
    group.add_argument(
        "--only", action="append", metavar="ID", help="replace just this house of a filled town; may be repeated"
    )
    group.add_argument("--release", action="store_true", help="replace the houses that you edited or locked too")


def asked_settings(arguments: argparse.Namespace) -> dict[str, object]:
    given = {setting.name: getattr(arguments, setting.name) for setting in fields(TownSettings)}
    return {name: value for name, value in given.items() if value is not None}


def filled(site: Site, arguments: argparse.Namespace, backend: Backend) -> Outcome:
    dtd = None if arguments.dtd is None else town_files.read_text(arguments.dtd)
    with naming(str(arguments.site)):
        settings = settings_of(site, **asked_settings(arguments))
        site, seed = with_released(site, arguments.only) if arguments.release else site, checked_seed(arguments.seed)
        outcome = finish(town_files.fill_within(site, seed, backend.launcher, settings, dtd, arguments.only))
    for note in outcome.notes:
        warn(note)
    return outcome


def _generate(arguments: argparse.Namespace) -> int:
    check_plan_output(arguments.output)
    sketch = load_site(arguments)
    outcome = filled(with_style(sketch, arguments), arguments, sampling_backend(arguments))
    if arguments.output.suffix.lower() == town_files.SUFFIX:
        root = town_files.document_of(outcome.site, arguments.form)
        town_files.write_document(root, arguments.output, arguments.xml_encoding)
    else:
        write_plan(outcome.site, arguments.output, sketch)
    print(
        f"Wrote {arguments.output}: {len(outcome.site.houses)} houses cover {coverage(outcome.site):.0%} of the blocks"
    )
    if outcome.breaks:
        warn(f"the best result still has {describe(outcome.breaks)}")
    return BREAKS_A_RULE if outcome.breaks else DONE


def _verify(arguments: argparse.Namespace) -> int:
    verdict = town_files.verify_file(arguments.town, arguments.dtd, arguments.town_style)
    for fault in verdict.faults:
        warn(f"{arguments.town}: {fault}")
    if verdict.faults or verdict.town is None:
        return BREAKS_A_RULE
    patches = verdict.town.patches
    print(f"{arguments.town} is valid: {len(patches)} patches, {sum(len(patch.houses) for patch in patches)} houses")
    return DONE


def declare(commands: Commands) -> None:
    town = add_group(commands, "town", "fill a site with houses, or verify a town's XML")
    verify = add_command(town, "verify", "report each fault of a town, with its line and element", _verify)
    verify.add_argument("town", type=Path, metavar="TOWN.xml")
    verify.add_argument("--dtd", type=Path, metavar="FILE", help="your own DTD, in place of the style's")
    verify.add_argument("--town-style", type=str.lower, choices=town_styles(), help="by default, the file's own")
    generate = add_command(town, "generate", "fill the land between a site's roads", _generate, "TOWN.xml")
    generate.epilog = f"The name after -o picks the format: {' '.join(PLANS)}"
    declare_site(generate)
    declare_sampling(generate)
    declare_style(generate)
    declare_filling(generate)
    generate.add_argument("--form", choices=town_files.FORMS, default=town_files.APPENDIX, help="of the XML")
    generate.add_argument("--xml-encoding", type=str.lower, choices=ENCODINGS, default=ENCODINGS[0], help="of the XML")
