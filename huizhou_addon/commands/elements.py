"""The options of `huizhou house` that edit single elements, and list them."""

import argparse

from ..errors import InputError
from ..house.elements.changes import rounded, survey, with_element
from ..site.element_edits import DELETED, Edit, about
from ..site.model import House
from .base import warn


def declare_elements(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--edit",
        action="append",
        nargs="+",
        default=[],
        metavar=("KEY", "NAME=VALUE"),
        help="change one element, as in left.window1 sill=4.6; delete it with deleted; add one as left.window+1",
    )
    parser.add_argument("--elements", action="store_true", help="print the key and the values of each element")


def _values(words: list[str]) -> dict[str, str]:
    pairs = [(word if word != DELETED else f"{DELETED}=true").partition("=") for word in words]
    if odd := [name for name, is_pair, _ in pairs if not is_pair]:
        raise InputError(f"--edit takes a key and then NAME=VALUE, not {odd[0]!r}")
    return {name: value for name, _, value in pairs}


def with_element_edits(house: House, arguments: argparse.Namespace) -> House:
    for key, *words in arguments.edit:
        house, cause = with_element(house, key.strip().lower(), _values(words))
        if cause:
            warn(about(key, cause))
    return house


def _line(key: str, values: Edit) -> str:
    return " ".join([f"{key:<24}", *(f"{name}={value}" for name, value in rounded(values).items())])


def print_elements(house: House) -> None:
    fitting = survey(house)
    for key, element in fitting.elements.items():
        print(_line(key, element.values))
    print("walls:", *fitting.sides)
