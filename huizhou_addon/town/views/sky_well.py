"""Inside a house: across its sky well (天井), into the hall."""

import math
from collections.abc import Iterator

import numpy as np

from ...errors import InputError
from ...house.assembly import units_of
from ...house.scheme import Terrace, Unit
from ...site.house_plans import PLANS, WELL, fitting_plan
from ...site.model import House
from ...site.plots import TOWNHOUSE, world_point
from ...ties import settled
from ..presets import MOST_VIEWS
from .prospect import Prospect, View

EYE_M = 1.45
LENSES_MM = (14.0, 24.0)
HALL_FRONT_M = 6.2  # the height of it that should show: the hall, and the gallery over it
BEST_DISTANCE_M, FARTHEST_M = 5.0, 9.0  # from the hall's eave
STEP_BACK_M = 0.5  # under the eave behind; any further, and its columns would hide the well
LEAST_HALL_M = 2.4
OFF_THE_WALL_M = 0.45
ASIDE_M = 0.35  # from the axis
RISE = 0.12
LIGHT_M = 3.1  # above the floor
SUN_TURN = math.radians(25)  # from behind the camera
MOST_TRIED = 12
PREFERENCE = 100.0
NO_WELL = "the sky well camera needs a finished house with a sky well; make one deeper, or choose another camera"


def may_have_well(house: House) -> bool:
    return house.is_finished and house.exterior is None and house.template not in ("pavilion", TOWNHOUSE)


def _promise(house: House) -> float:
    """Before it is set out. A block before the well gives room to stand back."""
    sequence = PLANS[fitting_plan(str(house.features["plan"]), house.depth)].sequence
    rank = ("poor", "medium", "rich").index(str(house.features["cost"]))
    return 2.0 * (WELL in sequence) + (WELL in sequence[1:-1]) + 0.3 * rank + min(house.width, 14.0) / 14


def _on_site(house: House, unit: Unit, x: float, y: float) -> tuple[float, float]:
    cos, sin = math.cos(unit.angle), math.sin(unit.angle)
    point = np.array([(unit.x + x * cos - y * sin, unit.y + x * sin + y * cos)])
    x, y = (point if unit.bend is None else unit.bend.moved(point))[0].tolist()
    return world_point(house, x, y)


def _across(house: House, unit: Unit, well: Terrace, foot: float) -> tuple[float, View]:
    """The view, and its merit. The hall lies on the side of the well with more house."""
    (left, front), (right, back) = np.min(well.outline, axis=0).tolist(), np.max(well.outline, axis=0).tolist()
    floors = [terrace for terrace in unit.terraces if terrace.kind == "floor"]
    ys = [y for terrace in floors for _, y in terrace.outline]
    if max(ys) - back > LEAST_HALL_M:
        way, hall, edge, room = 1, back, front, front - min(ys)
    else:
        way, hall, edge, room = -1, front, back, max(ys) - back
    step = min(STEP_BACK_M, room - OFF_THE_WALL_M, max(BEST_DISTANCE_M - (back - front), -OFF_THE_WALL_M))
    distance = min(abs(hall - edge) + step, FARTHEST_M)
    middle, floor = (left + right) / 2, foot + unit.z + min(terrace.top for terrace in floors)
    x, y = _on_site(house, unit, middle + min(ASIDE_M, (right - left) / 4), hall - way * distance)
    aim_x, aim_y = _on_site(house, unit, middle, hall + way * distance)
    bearing, lens = math.atan2(aim_y - y, aim_x - x), min(max(20 * distance / HALL_FRONT_M, LENSES_MM[0]), LENSES_MM[1])
    light = (
        *_on_site(house, unit, middle, hall - way * min((back - front) * 0.8, BEST_DISTANCE_M / 2)),
        floor + LIGHT_M,
    )
    view = View((x, y, floor + EYE_M), bearing, 0.0, lens, RISE, bearing + math.pi + SUN_TURN, True, light)
    return 4 * min(distance / BEST_DISTANCE_M, 1) + min(right - left, 6.0) / 3, view


def _views_in(house: House, foot: float) -> Iterator[tuple[float, View]]:
    for unit in units_of(house):
        for number, well in enumerate(terrace for terrace in unit.terraces if terrace.kind == "sky well"):
            merit, view = _across(house, unit, well, foot)
            yield merit - number, view  # the first well has the main hall


def sky_well(prospect: Prospect) -> list[View]:
    houses, bonus = prospect.site.houses, PREFERENCE * prospect.is_preferred
    numbers = [k for k, house in enumerate(houses) if may_have_well(house)]
    found: list[tuple[float, View]] = []
    for k in sorted(numbers, key=lambda k: -settled(_promise(houses[k]) + bonus[k])):
        found += [
            (merit + _promise(houses[k]) / 2 + bonus[k], view) for merit, view in _views_in(houses[k], prospect.feet[k])
        ]
        if len(found) >= MOST_TRIED:
            break
    if not found:
        raise InputError(NO_WELL)
    return [view for _, view in sorted(found, key=lambda pair: -settled(pair[0]))[:MOST_VIEWS]]
