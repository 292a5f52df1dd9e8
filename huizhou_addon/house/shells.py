"""The walls and roofs of the houses that were built last, so that the setting need not set them out again."""

from dataclasses import replace
from typing import NamedTuple

from ..site.model import House
from .ageing.field import Field
from .scheme import Unit

MOST_KEPT = 2048


class Shell(NamedTuple):
    units: list[Unit]  # without their timber, which is most of their bulk
    field: Field | None  # how age bent it; not known until it is built


_kept: dict[str, Shell] = {}


def _shape_of(house: House) -> str:
    chosen = [sorted(each.items()) for each in (house.features, house.overrides, house.edits)]
    plan = (house.width, house.depth, house.outline, house.courts, house.door_edge)
    return repr((house.template, house.variation, plan, chosen))


def keep(house: House, units: list[Unit], field: Field | None = None) -> Shell:
    if len(_kept) >= MOST_KEPT:
        del _kept[next(iter(_kept))]
    bare = [replace(unit, columns={}, beams=[], poles=[], purlins=[], floors=[], bays=[]) for unit in units]
    _kept[_shape_of(house)] = shell = Shell(bare, field)
    return shell


def recalled(house: House) -> Shell | None:
    return _kept.get(_shape_of(house))


def forget() -> None:
    _kept.clear()
