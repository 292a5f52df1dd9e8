"""Remember what was worked out from a house, so that an edit in a large town need not go through all the others."""

from collections.abc import Callable, Sequence
from functools import wraps
from itertools import count
from typing import TypeVar

from .model import House

T = TypeVar("T")
_MEMO, _SERIAL = "_memo", "_serial"
_serials = count()


def lasting(house: House) -> House:
    """Promise that nobody changes its mappings in place. A script might, so only a scene's own reading is marked."""
    vars(house).update({_MEMO: {}, _SERIAL: next(_serials)})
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


def remembered_of(houses: Sequence[House], topic: str, measure: Callable[[], T], besides: object = None) -> T:
    """Of several houses together, and of whatever it depends on `besides`."""
    if not all(_MEMO in vars(house) for house in houses):
        return measure()
    memo: dict[str, tuple[object, T]] = vars(houses[0])[_MEMO]
    state = ([vars(house)[_SERIAL] for house in houses], besides)
    if topic not in memo or memo[topic][0] != state:
        memo[topic] = (state, measure())
    return memo[topic][1]
