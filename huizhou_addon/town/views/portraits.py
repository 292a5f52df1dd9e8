"""One door, or one archway, from wherever there is room to stand before it."""

import math
from typing import NamedTuple

import numpy as np

from ...errors import InputError
from ...site.model import House
from ...ties import settled_order
from ..entrances import gate_of
from .choice import best_views
from .prospect import View, combinations, directions, half_frame
from .raster import GROUND, WATER, Raster
from .sights import Cameras, Sights, within

EYE_M = 1.6
TURNS = np.radians([-62, -48, -34, -20, -8, 8, 20, 34, 48, 62])  # from straight ahead
DISTANCES = (0.3, 0.5, 0.7, 0.9, 1.1, 1.35, 1.7)  # in heights of the subject
WIDEST_LENS_MM = 15.0  # in a lane too narrow for this, the picture loses its top and foot
MARGINS = (0.1, 0.08)  # of the subject's height: under it, and over it
MOST_DOORS = 24
# The width and the height of a doorway with its ornament, and how much it is worth a picture.
DOORWAYS = {"none": (3.0, 4.0, 0.0), "hood": (4.0, 5.2, 1.0), "full": (5.5, 7.4, 1.3)}
GREAT_GATE = (12.0, 10.5, 1.0)  # of a hall or a yamen
PREFERENCE = 100.0
NO_DOOR = "the door camera needs a finished house with a door; press Generate Features, or choose another camera"
NO_ARCHWAY = "the archway camera needs an archway; add one, or choose another camera"
NO_ROOM = "there is no room to stand before it; choose another camera"


class Subject(NamedTuple):
    building: int
    x: float
    y: float
    facing: float
    width: float
    height: float
    merit: float


def has_door(house: House) -> bool:
    return house.is_finished and house.features["door_number"] != "none" and house.template != "pavilion"


def _merit(house: House) -> float:
    features = house.features
    ornament = GREAT_GATE if house.template in ("hall", "yamen") else DOORWAYS[str(features["gatehouse"])]
    extras = [features[name] == "pair" for name in ("drum_stones", "lanterns")] + [features["cost"] == "rich"]
    is_hidden = features["frontage"] == "shop" or bool(house.overrides.get("front_yard"))
    return ornament[2] + 0.25 * sum(extras) - 2.0 * is_hidden - 0.5 * (features["door_number"] == "double")


def _doorway(number: int, house: House, merit: float) -> Subject:
    wall, places = gate_of(house, 0.0)
    size = GREAT_GATE if house.template in ("hall", "yamen") else DOORWAYS[str(house.features["gatehouse"])]
    return Subject(number, places[0, 0], places[0, 1], wall.heading - math.pi / 2, size[0], size[1], merit)


def _portraits(raster: Raster, subjects: list[Subject], *, is_enclosed: bool) -> list[View]:
    prospect = raster.prospect
    which, turns, distances = combinations(np.arange(len(subjects)), TURNS, DISTANCES)
    building, x, y, facing, width, height, merit = np.array(subjects)[which].T
    building, distances = building.astype(int), distances * np.maximum(height, 0.6 * width)
    places = np.column_stack([x, y]) + distances[:, None] * directions(facing + turns)
    floors, under = raster.at(*places.T)
    feet = prospect.feet[building]
    eyes = np.column_stack([places, np.maximum(floors, feet - EYE_M) + np.minimum(EYE_M, height / 2)])

    # Seen askew, its nearer side stands taller in the picture.
    nearest = np.maximum(distances - 0.3 * width * np.abs(np.sin(turns)), distances / 2)
    low, high = (
        (feet - MARGINS[0] * height - eyes[:, 2]) / nearest,
        (feet + (1 + MARGINS[1]) * height - eyes[:, 2]) / nearest,
    )
    half_width, half_height = half_frame(1.0, prospect.aspect)
    fitting = np.minimum(2 * half_height / (high - low), 1.7 * half_width * nearest / width)
    lenses = np.maximum(fitting, WIDEST_LENS_MM)
    rises = (low + high) / 2 / (2 * half_height / lenses)
    cameras = Cameras(eyes, facing + turns + math.pi, 0.0, lenses, rises, 0.6, 3 * distances, building)
    stands = np.isin(under, (GROUND, WATER))
    if not stands.any():
        raise InputError(NO_ROOM)

    cameras, distances = cameras.only(stands), distances[stands]
    sights = Sights(raster, cameras)
    is_subject = sights.owner == cameras.subjects[sights.camera]
    is_in_the_way = (
        ~is_subject & (sights.depth < distances[sights.camera]) & (sights.top > cameras.eyes[sights.camera, 2])
    )
    is_middle = np.abs(sights.across()) < 0.3
    scores = (
        merit[stands]
        + 1.5 * within(np.abs(turns[stands]), (-1.0, 0.25, 0.4, 1.3))
        + 1.5 * within(cameras.lenses, (10.0, 26.0, 45.0, 120.0))
        - 6.0 * (1 - fitting / lenses)[stands]
        - 0.3 * (under[stands] == WATER)
        - 20.0 * sights.share(is_in_the_way & is_middle)
        - 3.0 * sights.share(is_in_the_way)
        + 0.5 * np.minimum(sights.hills() * 10, 1)
    )
    is_seen = sights.share(is_subject & is_middle) > 0
    if not (
        views := best_views(raster, cameras, np.where(is_seen, scores, -np.inf), distances * 2, is_enclosed=is_enclosed)
    ):
        raise InputError(NO_ROOM)
    return views


def door(raster: Raster) -> list[View]:
    houses, is_preferred = raster.prospect.site.houses, raster.prospect.is_preferred
    numbers = [k for k, house in enumerate(houses) if has_door(house)]
    merits = np.array([_merit(houses[k]) + PREFERENCE * is_preferred[k] for k in numbers])
    subjects = [_doorway(numbers[k], houses[numbers[k]], merits[k]) for k in settled_order(-merits)[:MOST_DOORS]]
    return _portraits(raster, subjects, is_enclosed=True)


def archway(raster: Raster) -> list[View]:
    prospect, subjects = raster.prospect, []
    for k, each in enumerate(prospect.site.archways, len(prospect.site.houses)):
        height, merit = prospect.tops[k] - prospect.feet[k], PREFERENCE * prospect.is_preferred[k]
        subjects += [
            Subject(k, each.x, each.y, prospect.fronts[k] + turn, each.width, height, merit - 0.1 * turn)
            for turn in (0.0, math.pi)
        ]
    subjects.sort(key=lambda subject: -subject.merit)
    return _portraits(raster, subjects[:MOST_DOORS], is_enclosed=False)
