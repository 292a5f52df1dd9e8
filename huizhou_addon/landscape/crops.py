"""What grows low near the village, where a flat colour would not do: vegetables, crops, grass and reeds."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely

from ..arrays import Floats, Ints
from . import seasons
from .fields import Fields
from .ground import water_levels
from .land import Land
from .noise import blotches, lattice, luck
from .plant_models import ROW_M, SWARD_M
from .planting import Planting, chances, planted
from .seasons import LOOKS, picked

ROWS_APART_M = 0.95
VEGETABLE_M = (0.3, 0.62)
FALLOW_SHARE = 0.12
STANDING_M = 45.0  # from the village
MOST_PLACES = 60_000
GRASS_M = 60.0
STONY_M = 260.0


def _holders(shapes: Floats, places: Floats, margin: float) -> tuple[Ints, Ints]:
    """The places that lie well inside a shape, and which."""
    inner = shapely.buffer(shapes, -margin, quad_segs=1)
    shape, place = shapely.STRtree(shapely.points(places)).query(inner, "contains")
    return place, shape


def _vegetables(land: Land, fields: Fields) -> Iterator[Planting]:
    for index in np.flatnonzero(fields.is_garden):
        shape = fields.shapes[index]
        corners = shapely.get_coordinates(shapely.oriented_envelope(shape))
        along, across = sorted(np.diff(corners[:3], axis=0), key=lambda side: -round(float(side @ side), 3))
        middle, sides = corners[:4].mean(axis=0), (float(np.hypot(*along)), float(np.hypot(*across)))
        chance = float(luck(middle[None] / 3.0, land.seed, "vegetables")[0])
        u, v = (
            np.arange(count := max(1, int(side // step))) - (count - 1) / 2
            for side, step in zip(np.subtract(sides, 1), (ROW_M, ROWS_APART_M), strict=True)
        )
        steps = np.stack(np.meshgrid(u * ROW_M, v * ROWS_APART_M), axis=-1).reshape(-1, 2)
        places, reach = middle + steps @ (along / sides[0], across / sides[1]), along / sides[0] * ROW_M / 2
        places = places[
            shapely.contains_xy(shape, *(places + reach).T) & shapely.contains_xy(shape, *(places - reach).T)
        ]
        if chance > FALLOW_SHARE:
            rows = planted("row", places, np.full(len(places), fields.levels[index]), (1.0, 1.0), fields.crops[index])
            size = (1.0, 0.8 + 0.7 * chance, VEGETABLE_M[0] + (VEGETABLE_M[1] - VEGETABLE_M[0]) * (7 * chance % 1))
            turned = np.tile((0.0, 0.0, math.atan2(along[1], along[0])), (len(places), 1))
            yield replace(rows, rotations=turned, scales=np.tile(size, (len(places), 1)))


def _near(land: Land, reach: float, spacing: float, topic: str) -> Floats:
    radius = 1.42 * land.radius + reach
    places = lattice(land.centre, radius, max(spacing, radius * math.sqrt(math.pi / MOST_PLACES)), land.seed, topic)
    return np.asarray(places[land.from_village.at(places) < reach])


def _standing(land: Land, fields: Fields) -> Planting:
    hearts = shapely.get_coordinates(shapely.centroid(fields.shapes))
    chosen = np.flatnonzero(
        ~fields.is_garden & (land.from_village.at(hearts) < STANDING_M) & (LOOKS[land.season].crop_m > 0)
    )
    places = _near(land, STANDING_M + 30.0, 0.55 * SWARD_M, "crops")
    place, field = _holders(fields.shapes[chosen], places, 0.42 * SWARD_M)
    crop = planted("sward", places[place], fields.levels[chosen[field]], (0.9, 1.0), fields.crops[chosen[field]])
    return replace(crop, scales=crop.scales * (1, 1, LOOKS[land.season].crop_m))


def _grass(land: Land, fields: Fields) -> Planting:
    """On the bunds and verges, and taller by the water."""
    edges = np.append(
        fields.shapes[shapely.dwithin(land.works.village, fields.shapes, GRASS_M)], land.water.buffer(0.9)
    )
    places, owners = shapely.get_coordinates(shapely.segmentize(edges, 2.2), return_index=True)
    is_kept = (blotches(places, 7.0, land.seed, "tufts") > 0.52) & (land.beyond(places) < STONY_M)
    places, is_reed = places[is_kept], (owners == len(edges) - 1)[is_kept]
    is_clear = ~shapely.dwithin(
        shapely.GeometryCollection([land.works.village, land.works.lanes]), shapely.points(places), 0.45
    )
    places, is_reed = places[is_clear], is_reed[is_clear]
    tufts = planted(
        "sward", places, land.ground.at(places), (0.25, 0.5), picked(LOOKS[land.season].grass, chances(places, "tint"))
    )
    return replace(tufts, scales=tufts.scales * np.where(is_reed[:, None], (1.2, 1.2, 3.2), (1.0, 1.0, 2.2)))


def _boulders(land: Land) -> Iterator[Planting]:
    for stream, _ in land.streams:
        near = stream.line[land.beyond(stream.line) < STONY_M]
        places = np.repeat(near, 4, axis=0) + 9.0 * (
            luck(np.indices((len(near) * 4, 2)).reshape(2, -1).T, land.seed, "stones").reshape(-1, 2) - 0.5
        )
        places = places[
            shapely.contains_xy(land.water, *places.T) & (blotches(places, 16.0, land.seed, "riffles") > 0.45)
        ]
        if len(places):
            yield planted(
                "boulder",
                places,
                water_levels(land, places),
                (0.5, 1.25),
                picked(seasons.BOULDER, chances(places, "tint")),
            )


def crops_of(land: Land, fields: Fields) -> list[Planting]:
    return [*_vegetables(land, fields), _standing(land, fields), _grass(land, fields), *_boulders(land)]
