"""One building's parameters at every level. Low-level ones are derived when first asked for."""

import random
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from ..errors import InputError
from ..site.features import FEATURES
from ..site.model import House

LEVELS = ("type", "shape", "layout", "position")


@dataclass(frozen=True)
class Rule:
    """A low-level parameter, and how it follows from the others. It has `limits` or `choices`, or is text."""

    name: str
    component: str
    derive: Callable[["Parameters"], float | str]
    limits: tuple[float, float] = (0.0, 0.0)
    help: str = ""
    level: str = "shape"
    unit: str = "m"
    choices: tuple[str, ...] = ()
    as_text: Callable[[object], str] | None = None  # checks a value, and gives the text to store

    @property
    def label(self) -> str:
        return self.name.replace("_", " ").title()

    @property
    def allowed(self) -> str:
        if self.choices:
            return "one of " + ", ".join(self.choices)
        return f"{self.limits[0]:g} to {self.limits[1]:g} {self.unit}".strip()

    def parse(self, given: object) -> float | str:
        if self.as_text is not None:
            return self.as_text(given)
        text = str(given).strip().lower()
        if text in self.choices:
            return text
        try:
            # Blender keeps single precision, so a limit may come back a hair beyond itself.
            if not self.choices and self.limits[0] <= round(float(text), 5) <= self.limits[1]:
                return round(float(text), 5)
        except ValueError:
            pass
        raise InputError(f"{self.name} is {given!r}; it must be {self.allowed}")


class Parameters:
    """Read any feature or rule as an attribute: `p.floors`, `p.column_diameter`; also `p.width` and `p.depth`."""

    def __init__(self, house: House, rules: Mapping[str, Rule]) -> None:
        self._house, self._rules = house, rules
        self._deriving: list[str] = []
        self.width, self.depth = house.width, house.depth
        vars(self).update({name: feature.default for name, feature in FEATURES.items()}, **house.features)
        vars(self).update({name: rules[name].parse(value) for name, value in house.overrides.items() if name in rules})

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or name not in self._rules:
            raise AttributeError(f"there is no parameter {name!r}")
        if name in self._deriving:
            raise InputError(f"rules depend on one another in a circle: {' → '.join([*self._deriving, name])}")
        rule = self._rules[name]
        self._deriving.append(name)
        value = rule.derive(self)
        self._deriving.pop()
        is_number = not (rule.choices or rule.as_text)
        value = min(max(float(value), rule.limits[0]), rule.limits[1]) if is_number else rule.parse(value)
        setattr(self, name, value)
        return value

    @property
    def template(self) -> str:
        return self._house.template

    def chance(self, topic: str) -> random.Random:
        """Random numbers that stay the same for this building and topic, whatever else is edited."""
        return random.Random(f"{self._house.variation} {topic}")

    def changed(self, **changes: Any) -> "Parameters":
        """The parameters of a part of this building: other features, rules, `width`, `depth`, `seed` or `template`."""
        house = self._house
        features = {name: FEATURES[name].parse(changes.pop(name)) for name in list(changes) if name in FEATURES}
        overrides = {name: changes.pop(name) for name in list(changes) if name in self._rules}
        features, overrides = {**house.features, **features}, {**house.overrides, **overrides}
        # With no pins, which could overrule the changes.
        return Parameters(replace(house, features=features, overrides=overrides, pinned=(), **changes), self._rules)
