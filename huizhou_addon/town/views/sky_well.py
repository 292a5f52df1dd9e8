"""Inside a house: across its sky well (天井) into the hall, or out from the hall."""

import math
from collections.abc import Iterator

import numpy as np

from ...errors import InputError
from ...geometry.assembly import Vector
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
LENS_MM_PER_M = 3.2  # from the hall, so that the gallery over it shows too
BEST_DISTANCE_M, FARTHEST_M = 5.0, 9.0  # from the hall's eave
STEP_BACK_M = 0.5  # under the eave behind; any further, and its columns would hide the well
LEAST_HALL_M = 2.4
IN_THE_HALL_M = 1.9  # from its eave, and short of its tables
OFF_THE_WALL_M = 0.45
ASIDE_M = 0.35  # from the axis
RISE = 0.12
LIGHT_M = 3.1  # above the floor
SUN_TURN = math.radians(25)  # from behind the camera
MOST_TRIED = 16  # views, since each house must be set out for its own
PREFERENCE = 100.0
NO_WELL = "the sky well camera needs a finished house with a sky well; make one deeper, or choose another camera"


def may_have_well(house: House) -> bool:
    return house.is_finished and house.exterior is None and house.template not in ("pavilion", TOWNHOUSE)


def _promise(house: House) -> float:
    """Before it is set out. A block before the well gives room to stand back."""
    sequence = PLANS[fitting_plan(str(house.features["plan"]), house.depth)].sequence
    rank = ("poor", "medium", "rich").index(str(house.features["cost"]))
    return (
        2.0 * (WELL in sequence)
        + (WELL in sequence[1:-1])
        + 0.3 * rank
        + 0.6 * (house.features["frame_type"] == "tailiang")
        + min(house.width, 14.0) / 14
    )


def _on_site(house: House, unit: Unit, x: float, y: float) -> tuple[float, float]:
    cos, sin = math.cos(unit.angle), math.sin(unit.angle)
    point = np.array([(unit.x + x * cos - y * sin, unit.y + x * sin + y * cos)])
    x, y = (point if unit.bend is None else unit.bend.moved(point))[0].tolist()
    return world_point(house, x, y)


def _views_across(house: House, unit: Unit, well: Terrace, foot: float) -> Iterator[tuple[float, View]]:
    """Into the hall and out of it, each with its merit. The hall is behind the well, unless nothing is."""
    (left, front), (right, back) = np.min(well.outline, axis=0).tolist(), np.max(well.outline, axis=0).tolist()
    floors = [terrace for terrace in unit.terraces if terrace.kind == "floor"]
    ys = [y for terrace in floors for _, y in terrace.outline]
    way, eave, room = (1, back, front - min(ys)) if max(ys) - back > LEAST_HALL_M else (-1, front, max(ys) - back)
    floor, across = foot + unit.z + min(terrace.top for terrace in floors), back - front

    def at(aside: float, inward: float, height: float = EYE_M) -> Vector:
        """From the well's axis, and from the hall's eave."""
        return (*_on_site(house, unit, (left + right) / 2 + aside, eave + way * inward), floor + height)

    def view(inward: float, distance: float, light: Vector | None) -> View:
        eye, aim = at(min(ASIDE_M, (right - left) / 4), inward), at(0.0, -2 * inward)
        bearing = math.atan2(aim[1] - eye[1], aim[0] - eye[0])
        lens = float(np.clip(LENS_MM_PER_M * distance, *LENSES_MM))
        return View(eye, bearing, 0.0, lens, RISE, bearing + math.pi + SUN_TURN, True, light)

    step = min(STEP_BACK_M, room - OFF_THE_WALL_M, max(BEST_DISTANCE_M - across, -OFF_THE_WALL_M))
    distance = min(across + step, FARTHEST_M)
    merit = 4 * min(distance / BEST_DISTANCE_M, 1) + min(right - left, 6.0) / 3
    is_one_room = unit.parameters.frame_type == "tailiang"
    hall = next((hall for hall in unit.halls if way > 0 and 0 <= hall.front - back < LEAST_HALL_M), None)
    merit += 0.0 if hall is None else 3.0 + is_one_room  # a hall is furnished
    yield merit, view(-distance, distance, at(0.0, -min(0.8 * across, BEST_DISTANCE_M / 2), LIGHT_M))
    yield merit - 0.5, view(IN_THE_HALL_M, IN_THE_HALL_M + across / 2, None)


def _views_in(house: House, foot: float) -> Iterator[tuple[float, View]]:
    for unit in units_of(house):
        for number, well in enumerate(terrace for terrace in unit.terraces if terrace.kind == "sky well"):
            # The first well has the main hall.
            yield from ((merit - number, view) for merit, view in _views_across(house, unit, well, foot))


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
