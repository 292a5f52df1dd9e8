"""Break ties alike on every system.

Sines, dot products and the like differ in their last bits from one system to another. Where equal lengths or areas
compete, as they do in any regular plan, those bits must not pick the winner.
"""

from typing import TypeVar

import numpy as np

from .arrays import Floats, Ints

STEPS_PER_UNIT = 1e6
OFF_CENTRE = 0.381966  # so that no round number, nor the half of one, lies at the edge of a step

Measure = TypeVar("Measure", float, Floats)


def settled(measure: Measure) -> Measure:
    """Without its last bits. Choose by this, and the first of equals wins."""
    return np.floor(measure * STEPS_PER_UNIT + OFF_CENTRE) / STEPS_PER_UNIT


def settled_order(measures: Floats) -> Ints:
    """From the least, with equals in their given order. NumPy's usual sort orders them by the processor's make."""
    return np.argsort(settled(measures), kind="stable")
