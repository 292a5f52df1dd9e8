"""Extend the constructive grammar from a script. See docs/scripting.md."""

from .geometry.assembly import Detail, Role
from .geometry.builder import Builder
from .house.assembly import GRAMMAR as _GRAMMAR
from .house.assembly import set_out
from .house.parameters import Parameters, Rule
from .house.registry import Component, Template
from .house.scheme import Unit
from .pailou import additions as _additions
from .pailou.additions import ArchwayComponent, Holder
from .pailou.assembly import COMPONENTS as _ARCHWAY_COMPONENTS
from .pailou.vocabulary import own_relations as _own_relations

__all__ = [
    "ArchwayComponent",
    "Builder",
    "Component",
    "Detail",
    "Holder",
    "Parameters",
    "Role",
    "Rule",
    "Template",
    "Unit",
    "add",
    "remove",
    "set_out",
]


def add(entry: Component | Rule | Template | ArchwayComponent) -> None:
    """Add to the grammar. An entry with the name of an existing one stands in for it."""
    if isinstance(entry, ArchwayComponent):
        _additions.add(entry, _own_relations(), _ARCHWAY_COMPONENTS)
    else:
        _GRAMMAR.add(entry)


def remove(entry: Component | Rule | Template | ArchwayComponent) -> None:
    """Take back an entry that `add` was given."""
    if isinstance(entry, ArchwayComponent):
        _additions.remove(entry)
    else:
        _GRAMMAR.remove(entry)
