"""The grammar's vocabulary: its components, rules and templates, built in and added by scripts."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from ..errors import InputError
from ..geometry.assembly import Detail
from ..geometry.builder import Builder
from ..site.features import FEATURES
from ..site.model import MAX_SIDE_M, MIN_SIDE_M
from .parameters import LEVELS, Parameters, Rule
from .scheme import Unit


@dataclass(frozen=True)
class Component:
    """A kind of part. It is built after the components that it `rests_on`."""

    name: str
    rests_on: tuple[str, ...]
    build: Callable[[Unit, Builder], None]
    detail: Detail = Detail.EXTERIOR
    is_shell: bool = False  # a cut-away hides it

    @property
    def label(self) -> str:
        return self.name.replace("_", " ").title()


@dataclass(frozen=True)
class Template:
    """A kind of building, and the sizes that it can take."""

    name: str
    set_out: Callable[[Parameters], list[Unit]]
    widths: tuple[float, float] = (MIN_SIDE_M, MAX_SIDE_M)
    depths: tuple[float, float] = (MIN_SIDE_M, MAX_SIDE_M)
    help: str = ""


Entry = Component | Rule | Template
_RESERVED = {*FEATURES, "width", "depth", "template", "chance", "changed", "seed", "footprint"}


class Grammar:
    def __init__(self, entries: list[Entry]) -> None:
        self.listeners: list[Callable[[], None]] = []  # told of each change
        self._entries: list[Entry] = []
        self._adopt(entries)

    def add(self, entry: Entry) -> None:
        """One with the name of an earlier entry takes its place, until it is removed."""
        if not isinstance(entry, Entry):
            raise InputError(f"{entry!r} is not a Component, a Rule or a Template")
        if not re.fullmatch("[a-z][a-z0-9_]*", entry.name):
            raise InputError(f"{entry.name!r} is not a snake_case name")
        if isinstance(entry, Rule):
            if entry.name in _RESERVED:
                raise InputError(f"{entry.name} is a feature or a reserved name, and cannot be a rule")
            if entry.level not in LEVELS or not (entry.choices or entry.as_text or entry.limits[0] < entry.limits[1]):
                raise InputError(f"rule {entry.name} needs limits or choices, and a level of {', '.join(LEVELS)}")
        self._adopt([*self._entries, entry])

    def remove(self, entry: Entry) -> None:
        self._adopt([other for other in self._entries if other is not entry])

    def _adopt(self, entries: list[Entry]) -> None:
        def named(kind: type[Any]) -> dict[str, Any]:
            return {entry.name: entry for entry in entries if isinstance(entry, kind)}

        self.components: dict[str, Component] = _in_building_order(named(Component))
        self.rules: dict[str, Rule] = named(Rule)
        self.templates: dict[str, Template] = named(Template)
        self._entries = entries
        for listener in self.listeners:
            listener()


def _in_building_order(components: dict[str, Component]) -> dict[str, Component]:
    """A topological order that departs as little as it can from the order of declaration."""
    for component in components.values():
        if unknown := set(component.rests_on) - set(components):
            raise InputError(f"{component.name} rests on {', '.join(sorted(unknown))}, which is no component")
    ordered: dict[str, Component] = {}
    while waiting := [component for name, component in components.items() if name not in ordered]:
        ready = next((component for component in waiting if set(component.rests_on) <= set(ordered)), None)
        if ready is None:
            raise InputError(f"components rest on one another in a circle: {', '.join(c.name for c in waiting)}")
        ordered[ready.name] = ready
    return ordered
