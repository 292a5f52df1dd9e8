"""The walls and roofs of the houses that were built last, so that the setting need not set them out again."""

from collections.abc import Callable
from dataclasses import replace

from ..site.model import House
from .scheme import Unit

MOST_KEPT = 2048
_kept: dict[str, list[Unit]] = {}


def _shape_of(house: House) -> str:
    chosen = [sorted(each.items()) for each in (house.features, house.overrides, house.edits)]
    plan = (house.width, house.depth, house.outline, house.courts, house.door_edge)
    return repr((house.template, house.variation, plan, chosen))


def keep(house: House, units: list[Unit]) -> list[Unit]:
    """Without their timber, which is most of their bulk."""
    if len(_kept) >= MOST_KEPT:
        del _kept[next(iter(_kept))]
    shell = [replace(unit, columns={}, beams=[], poles=[], purlins=[], floors=[], bays=[]) for unit in units]
    _kept[_shape_of(house)] = shell
    return shell


def recalled(house: House, set_out: Callable[[House], list[Unit]]) -> list[Unit]:
    return _kept.get(_shape_of(house)) or keep(house, set_out(house))


def forget() -> None:
    _kept.clear()
