"""`huizhou learn style`, and the choice of a learned style."""

import argparse
from pathlib import Path

from ..errors import InputError
from ..io.datasets.surveys import LANGUAGES, read_survey, write_blank_sheet
from ..io.native.style_files import read_style, write_style
from ..site.model import Site, naming
from ..style.choice import checked_network, in_style
from ..style.estimator import USUAL_PRIOR, checked_prior
from ..style.network import default_network, style_document
from ..style.pomegranate_learner import STRUCTURES, learn_network
from .base import DONE, Commands, add_command, warn
from .outputs import announce, check_name

SHIPPED = "huizhou"


def declare_style(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--style",
        metavar="STYLE.json",
        help=f"a learned style, or {SHIPPED} for the shipped one; default the site's own",
    )


def with_style(site: Site, arguments: argparse.Namespace) -> Site:
    if arguments.style is None:
        return site
    return in_style(site, None if arguments.style.lower() == SHIPPED else read_style(Path(arguments.style)))


def _learn(arguments: argparse.Namespace) -> int:
    if (arguments.survey is None) == (arguments.blank is None):
        raise InputError("give a survey to learn from, or --blank for a sheet to fill in")
    if arguments.blank is not None:
        write_blank_sheet(arguments.output, arguments.blank)
        announce(arguments)
        return DONE
    check_name(arguments.output, (".json",))
    prior, survey = checked_prior(arguments.prior), read_survey(arguments.survey)
    network = learn_network(default_network(), survey, prior, arguments.structure)
    style = style_document(
        network, arguments.name or arguments.output.stem, survey.source(arguments.survey.name, prior)
    )
    with naming(str(arguments.survey)):
        checked_network(style)
    write_style(style, arguments.output)
    announce(arguments, f": learned from {len(survey.cells)} houses")
    for remark in survey.remarks():
        warn(remark)
    return DONE


def declare_learning(learn: Commands) -> None:
    parser = add_command(learn, "style", "learn a village's style from a survey of its houses", _learn, "STYLE.json")
    parser.add_argument("survey", type=Path, nargs="?", metavar="SURVEY.csv", help="a row for each house; CSV or .xlsx")
    parser.add_argument("--name", help="for the panel; default the name of the style file")
    parser.add_argument(
        "--prior",
        type=float,
        default=USUAL_PRIOR,
        metavar="HOUSES",
        help=f"what the shipped style counts for in each row of a table; default {USUAL_PRIOR:g}",
    )
    parser.add_argument(
        "--structure",
        choices=STRUCTURES,
        default=STRUCTURES[0],
        help="keep the shipped links between features, find the best tree, or search for up to three parents each",
    )
    parser.add_argument(
        "--blank",
        nargs="?",
        const=LANGUAGES[0],
        choices=LANGUAGES,
        help="write a blank survey sheet (-o SHEET.csv) in English or Chinese",
    )
