"""What a house's size and template allow, as factors on its features."""

from collections.abc import Sequence

import numpy as np

from ..arrays import Floats
from ..site.features import FEATURES, PAIRED_DOORS_MIN_WALL_M
from ..site.house_plans import PLANS, WELL, usual_well_depth
from ..site.model import DWELLING, House
from .inference import LEAST_PROBABILITY, Factor

UNUSUAL = 1e-3
LEAST_STEP_RUN_M = 0.8
UPPER_FLOORS_PER_M = 0.33  # of the shorter side: a narrow house is no tower


def _odds(allowed: Floats, otherwise: float) -> Floats:
    return np.where(allowed, 1.0, otherwise)


def size_factors(houses: Sequence[House]) -> list[Factor]:
    sizes = np.array([(house.width, house.depth) for house in houses])
    is_dwelling = np.array([house.template == DWELLING for house in houses])[:, None]
    depths = sizes[:, ::-1, None]  # (house, matou_position, 1): along the Matou walls
    plans = [PLANS[str(name)] for name in FEATURES["plan"].values]
    least = np.array([plan.least_depth for plan in plans])
    low, high = np.array([plan.usual_depths for plan in plans]).T
    plan_odds = _odds(depths >= least, LEAST_PROBABILITY) * _odds((low <= depths) & (depths <= high), UNUSUAL)

    wells = np.vectorize(usual_well_depth)(depths) * [plan.sequence.count(WELL) for plan in plans]
    half_spans = (depths - wells) * [min(share for share in plan.sequence if share) for plan in plans] / 2
    levels, floors = np.array(FEATURES["matou_level"].values), np.array(FEATURES["floors"].values)
    level_odds = _odds(half_spans[..., None] >= LEAST_STEP_RUN_M * (levels - 1) + 0.4, UNUSUAL)
    # Normalised, so that a shallow plan is not the rarer for taking fewer levels.
    level_odds /= level_odds.mean(axis=3, keepdims=True)

    walls = sizes[:, [0, 1, 0, 1], None]
    is_pair = np.array(FEATURES["door_number"].values) == "double"
    return [
        Factor(("matou_position", "plan"), plan_odds),
        Factor(("matou_position", "plan", "matou_level"), level_odds),
        Factor(("floors",), _odds(floors - 1 <= UPPER_FLOORS_PER_M * sizes.min(axis=1, keepdims=True), UNUSUAL)),
        Factor(("door_side", "door_number"), _odds((walls >= PAIRED_DOORS_MIN_WALL_M) | ~is_pair, LEAST_PROBABILITY)),
        # A hall or a yamen has one axis, along its depth.
        Factor(("door_side",), _odds(is_dwelling | np.array([True, False, True, False]), UNUSUAL)),
    ]
