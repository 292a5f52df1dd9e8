"""Extend the constructive grammar from a script. See docs/scripting.md."""

from .geometry.assembly import Detail, Role
from .geometry.builder import Builder
from .house.assembly import GRAMMAR as _GRAMMAR
from .house.assembly import set_out
from .house.parameters import Parameters, Rule
from .house.registry import Component, Template
from .house.scheme import Unit

__all__ = [
    "Builder",
    "Component",
    "Detail",
    "Parameters",
    "Role",
    "Rule",
    "Template",
    "Unit",
    "add",
    "remove",
    "set_out",
]


def add(entry: Component | Rule | Template) -> None:
    """Add to the grammar. An entry with the name of an existing one stands in for it."""
    _GRAMMAR.add(entry)


def remove(entry: Component | Rule | Template) -> None:
    """Take back an entry that `add` was given."""
    _GRAMMAR.remove(entry)
