"""What a user's DTD leaves a fill to choose from.

A DTD can forbid a thing in many ways, so it is not read: it is shown a sample of each choice, and asked.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from itertools import product

from ....errors import InputError
from ....house.assembly import GRAMMAR
from ....house.edits import edited
from ....site.model import House, Key, Road, Site
from ....site.plots import TOWNHOUSE
from ....town.faults import Fault
from ....town.flat_site import usual_patch
from ....town.hierarchy import Block, Patch, Town
from ....town.productions import DEFAULT_NAME, Productions, town_styles
from ....town.topologies import topologies
from .statements import MOST_FLOORS

Choice = dict[str, float | str]
Judge = Callable[[Town], list[Fault]]

AGAINST_DTD = "that the DTD does not allow"
STREET = Road("Street", ((-5.0, -2.0), (25.0, -2.0)))
TOWNHOUSE_RULES = ("roof_type", "pent_roof")


def _choices(rules: Productions) -> dict[str, tuple[float | str, ...]]:
    """Of all that the XML states of a house as an attribute, or by having an element."""
    own = TOWNHOUSE_RULES if rules.template == TOWNHOUSE else ()
    return {
        "frontage": rules.frontages,
        "floors": tuple(range(1, MOST_FLOORS + 1)),
        **{name: GRAMMAR.rules[name].choices for name in own},
    }


def _with(house: House, choice: Choice) -> House:
    for name, value in choice.items():
        house = edited(house, name, value)
    return house


def _sample(patch: Patch, choice: Choice, style: str) -> Town:
    members = tuple(replace(a, house=_with(a.house, choice)) if a.house else a for a in patch.allotments)
    block = Block("Block", patch.outline, (replace(patch, allotments=members),))
    return Town(DEFAULT_NAME, style, Site(roads=(STREET,)), (block,))


def _odds(given: Mapping[str, float], allowed: set[float | str]) -> dict[str, float]:
    """The style's own odds where it has any that are allowed, and otherwise even ones."""
    kept = {value: number for value, number in given.items() if value in map(str, allowed)}
    return kept or {str(value): 1.0 for value in sorted(allowed, key=str)}


def limited(style: str, judge: Judge) -> Productions:
    """The style's productions, without whatever `judge` finds fault with."""
    rules = town_styles()[style]
    options, patches = _choices(rules), {n: usual_patch("Patch", n, 0.0, style) for n in topologies()}
    choices = [dict(zip(options, values, strict=True)) for values in product(*options.values())]

    def passing(number: int, among: list[Choice]) -> Iterator[Choice]:
        return (choice for choice in among if not judge(_sample(patches[number], choice, style)))

    good = next(filter(None, (list(passing(number, choices)) for number in patches)), None)
    if good is None:
        nearest = min((judge(_sample(patch, choices[0], style)) for patch in patches.values()), key=len)[0]
        raise InputError(f"it allows no town that a fill can make: {nearest.element}: {nearest.message}")
    allowed = {name: {choice[name] for choice in good} for name in options}
    # A pent roof shows only between the storeys of a plain wall, so other samples pass with or without one.
    showing = [choice for choice in good if choice["frontage"] == "wall" and choice["floors"] == MOST_FLOORS]
    allowed |= {"pent_roof": {choice["pent_roof"] for choice in showing}} if showing and "pent_roof" in options else {}
    floors = tuple(count for count in rules.floors if min(count, MOST_FLOORS) in allowed["floors"])
    narrowed = {
        name: allowed[name] for name in TOWNHOUSE_RULES if len(allowed.get(name, ())) < len(options.get(name, ()))
    }

    def on_floors(odds: Mapping[str, Mapping[str, float]]) -> dict[str, Mapping[str, float]]:
        return {name: _odds(own, set(floors)) if name == "floors" else own for name, own in odds.items()}

    return replace(
        rules,
        numbers={number: odds * any(passing(number, good[:1])) for number, odds in rules.numbers.items()},
        floors=floors,
        frontages=tuple(frontage for frontage in rules.frontages if frontage in allowed["frontage"]),
        choices=on_floors(rules.choices) | {n: _odds(rules.choices.get(n, {}), own) for n, own in narrowed.items()},
        quay_choices=on_floors(rules.quay_choices),
    )


def against(town: Town, judge: Judge) -> tuple[Key, ...]:
    """The houses of the patches that it finds fault with; or all of them, if the fault is only in the whole."""
    if not judge(town):
        return ()
    bare = replace(town, ground=Site(roads=(STREET,)))
    faulty = [p for p in town.patches if judge(replace(bare, blocks=(Block("Block", p.outline, (p,)),)))]
    return tuple(house.id for patch in faulty or town.patches for house in patch.houses)
