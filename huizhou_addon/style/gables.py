"""A house's gable follows its other features, and never leads them."""

from collections.abc import Collection, Sequence

import numpy as np

from ..arrays import Floats, Ints
from ..site.features import FEATURES, MATOU
from ..site.model import DWELLING, House
from .inference import LEAST_PROBABILITY, Factor
from .network import Network

GABLES = FEATURES["gable"].values
BUILT_GABLES = {DWELLING: GABLES, "compound": (MATOU, "plain")}  # any other template has its own


def _allowed(house: House, held: int) -> Collection[object]:
    if held >= 0:
        return (GABLES[held],)
    has_level = "matou_level" in (house.pinned if "gable" in house.features else house.features)
    return (MATOU,) if has_level else BUILT_GABLES.get(house.template, (MATOU,))


def gable_factor(network: Network, houses: Sequence[House], held: Ints, appeal: Floats | float = 1.0) -> Factor:
    """What each house's type, Matou level and `appeal` (house, gable) say about its gable, unless that is `held`.

    `held` is each gable's place in VALUES, or -1 where it is free.
    With the network's own table it sums to one for any cost or size, so that no house is the richer for having to
    keep its Matou walls.
    """
    node = network["gable"]
    allowed = [_allowed(house, place) for house, place in zip(houses, held.tolist(), strict=True)]
    is_allowed = np.array([[gable in own for gable in GABLES] for own in allowed])
    # So small that even what the style all but forbids comes before what is not allowed.
    odds = np.where(is_allowed, np.maximum(appeal, LEAST_PROBABILITY), LEAST_PROBABILITY**3)
    odds = odds.reshape(len(houses), *[1] * len(node.parents), len(GABLES))
    return Factor(node.scope, odds / (odds * np.maximum(node.table, LEAST_PROBABILITY)).sum(axis=-1, keepdims=True))
