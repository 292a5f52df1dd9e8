"""`huizhou learn exteriors` and `huizhou exterior`."""

import argparse
from pathlib import Path

from ..errors import InputError
from ..exterior.attributes import COLUMNS, IMPLIED
from ..exterior.building import FINISHES
from ..exterior.mixtures import require_pomegranate
from ..exterior.placement import street_of
from ..exterior.structure_search import check_rows, constant_columns, learn
from ..io.datasets.exterior_data import read_buildings
from ..io.native.exterior_models import check_model_path, read_model, write_model
from ..site.features import checked_seed
from ..site.model import Site, naming
from .base import DONE, Commands, add_command, warn
from .outputs import announce, check_outputs, declare_outputs, write_outputs

MAX_COUNT = 1000


def _generate(arguments: argparse.Namespace) -> int:
    check_outputs(arguments)
    if not 1 <= arguments.count <= MAX_COUNT:
        raise InputError(f"count is {arguments.count}; it must be a whole number from 1 to {MAX_COUNT}")
    model = read_model(arguments.model)
    houses = street_of(model, checked_seed(arguments.seed), arguments.count, arguments.finish)
    write_outputs(Site(houses), arguments)
    announce(arguments, ", from a model of synthetic houses" if model.is_synthetic else "")
    return DONE


def _learn(arguments: argparse.Namespace) -> int:
    check_model_path(arguments.output)
    if arguments.output.resolve() == arguments.data.resolve():
        raise InputError(f"{arguments.output}: the model would replace its own data; give another name")
    seed = checked_seed(arguments.seed)
    rows, notes = read_buildings(arguments.data)
    with naming(str(arguments.data)):
        try:
            check_rows(rows)
        except InputError as error:
            raise InputError("; ".join([str(error), *notes])) from None
    require_pomegranate()
    if constant := [f"{name} is {value:g}" for name, value in constant_columns(rows).items()]:
        notes.append(f"in every building {', '.join(constant)}; to get variety there, add buildings that differ")
    for note in notes:
        warn(note)
    model = learn(rows, arguments.data.name, seed)
    write_model(model, arguments.output)
    found = f"styles: {len(model.styles)}, lateral edges: {len(model.edges)}"
    known = len(model.columns) + len(IMPLIED) * ("floor_shares" in model.nodes)
    rest = "; the others will come from the shipped, synthetic model" * (known < len(COLUMNS))
    print(
        f"Wrote {arguments.output} ({found}) from {len(rows)} buildings and {known} of {len(COLUMNS)} attributes{rest}"
    )
    return DONE


def declare(commands: Commands) -> None:
    summary = "build newer houses from a learned model"
    parser = add_command(commands, "exterior", summary, _generate, "OUT.blend", needs_output=False)
    parser.add_argument("--model", type=Path, metavar="MODEL.json", help="default: the shipped, synthetic one")
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="default 0")
    parser.add_argument("--count", type=int, default=1, metavar="N", help="how many, set out in rows; default 1")
    parser.add_argument("--finish", choices=FINISHES, default=FINISHES[0], help="plain by default, or new Huizhou")
    declare_outputs(parser)


def declare_learning(learn: Commands) -> None:
    parser = add_command(learn, "exteriors", "learn a model of exteriors from buildings", _learn, "MODEL.json")
    parser.add_argument("data", type=Path, metavar="DATA", help="a table (.csv), CityJSON, or a site with exteriors")
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="default 0")
