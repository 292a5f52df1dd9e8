"""Choices for one house, given what is pinned (Li et al. 2016, section 4.3). With no network, the shipped one."""

from dataclasses import replace

import numpy as np

from ..site.features import FEATURES, MATOU, Value
from ..site.model import House
from ..site.outlines import area_of
from .gables import GABLES, gable_factor
from .inference import Factor, evidence, likeliest, network_factors, posterior, sample
from .network import FOOTPRINT, VALUES, Network, default_network, footprint_classes
from .sizes import size_factors

IMPOSSIBLE = 1e-7  # far above what LEAST_PROBABILITY leaves of a zero, and far below any real chance


def _factors(house: House, held: list[str], network: Network | None) -> list[Factor]:
    known = [evidence(name, np.array([VALUES[name].index(house.features[name])])) for name in held if name in FEATURES]
    footprint = evidence(FOOTPRINT, footprint_classes(np.array([area_of(house)])))
    network = network or default_network()
    gable = gable_factor(network, [house], np.array([GABLES.index(house.features["gable"]) if "gable" in held else -1]))
    return [*network_factors(network), *size_factors([house]), gable, footprint, *known]


def ranked_options(house: House, name: str, network: Network | None = None) -> list[tuple[Value, float]]:
    """The possible values of a feature with their exact probabilities, given the other pins, likeliest first."""
    if name == "gable":  # choosing another unpins the Matou level
        features = {**house.features, name: MATOU}
        house = replace(house, features=features, pinned=tuple(pin for pin in house.pinned if pin != "matou_level"))
    chances = posterior(_factors(house, [pin for pin in house.pinned if pin != name], network), name).tolist()
    options = [(value, chance) for value, chance in zip(VALUES[name], chances, strict=True) if chance > IMPOSSIBLE]
    return sorted(options, key=lambda option: -option[1])


def _with_values(house: House, places: dict[str, int]) -> House:
    return replace(house, features={name: VALUES[name][places[name]] for name in FEATURES})


def completed(house: House, network: Network | None = None) -> House:
    """With the jointly likeliest values for the features that it lacks; but a house on its own has Matou walls."""
    house = replace(house, features={"gable": MATOU, **house.features})
    return _with_values(house, likeliest(_factors(house, list(house.features), network)))


def randomised(house: House, seed: int, network: Network | None = None) -> House:
    """With everything unpinned drawn afresh."""
    drawn = sample(_factors(house, list(house.pinned), network), 1, np.random.default_rng(seed))
    return _with_values(house, {name: int(places[0]) for name, places in drawn.items()})
