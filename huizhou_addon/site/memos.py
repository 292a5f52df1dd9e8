"""Remember what was worked out from a house, so that an edit in a large town need not go through all the others."""

from collections.abc import Callable
from functools import wraps
from typing import TypeVar

from .model import House

T = TypeVar("T")
_MEMO = "_memo"


def lasting(house: House) -> House:
    """Promise that nobody changes its mappings in place. A script might, so only a scene's own reading is marked."""
    vars(house).setdefault(_MEMO, {})
    return house


def remembered(measure: Callable[[House], T]) -> Callable[[House], T]:
    @wraps(measure)
    def recall(house: House) -> T:
        memo: dict[object, T] | None = vars(house).get(_MEMO)
        if memo is None:
            return measure(house)
        if measure not in memo:
            memo[measure] = measure(house)
        return memo[measure]

    return recall
