"""What grows low near the village, where a flat colour would not do: vegetables, crops, grass and reeds."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely

from ..arrays import Floats, Ints
from ..ties import settled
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


def _vegetables(land: Land, fields: Fields) -> Planting:
    """In rows along each plot, and each plot with a crop of its own."""
    chosen = np.flatnonzero(fields.is_garden)
    corners = shapely.get_coordinates(shapely.oriented_envelope(fields.shapes[chosen])).reshape(-1, 5, 2)
    sides, middles = np.diff(corners[:, :3], axis=1), corners[:, :4].mean(axis=1)
    is_turned = settled(np.diff(np.linalg.norm(sides, axis=2))[:, 0]) > 0
    sides[is_turned] = sides[is_turned, ::-1]
    lengths, sown = np.linalg.norm(sides, axis=2), luck(middles / 3.0, land.seed, "vegetables")
    counts = ((lengths - 1) // (ROW_M, ROWS_APART_M)).clip(1).astype(int)
    totals = counts.prod(axis=1) * (sown > FALLOW_SHARE)
    plot = np.repeat(np.arange(len(chosen)), totals)
    row, place = np.divmod(np.arange(totals.sum()) - (np.cumsum(totals) - totals)[plot], counts[plot, 0])
    steps, ways = (
        (np.column_stack([place, row]) - (counts[plot] - 1) / 2) * (ROW_M, ROWS_APART_M),
        (sides / lengths[..., None])[plot],
    )
    places = middles[plot] + (steps[..., None] * ways).sum(axis=1)
    shapes = fields.shapes[chosen[plot]]
    fits = np.all(
        [shapely.contains_xy(shapes, *(places + end * ways[:, 0]).T) for end in (-ROW_M / 2, ROW_M / 2)], axis=0
    )
    plot, places, (east, north) = plot[fits], places[fits], ways[fits, 0].T
    rows = planted("row", places, fields.levels[chosen[plot]], (1.0, 1.0), fields.crops[chosen[plot]])
    sizes = np.column_stack([np.ones(len(sown)), 0.8 + 0.7 * sown, np.interp(7 * sown % 1, (0, 1), VEGETABLE_M)])
    return replace(rows, rotations=np.outer(np.arctan2(north, east), (0, 0, 1)), scales=sizes[plot])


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
    return replace(crop, scales=crop.scales * (1, 1, 1.3 * LOOKS[land.season].crop_m))


def _grass(land: Land, fields: Fields) -> Planting:
    """On the bunds and verges, and taller by the water."""
    edges = np.append(
        fields.shapes[shapely.dwithin(land.works.village, fields.shapes, GRASS_M)], land.water.buffer(0.9)
    )
    places, owners = shapely.get_coordinates(shapely.segmentize(edges, 2.2), return_index=True)
    is_kept = (blotches(places, 7.0, land.seed, "tufts") > np.where(owners == len(edges) - 1, 0.3, 0.5)) & (
        land.beyond(places) < STONY_M
    )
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
    return [_vegetables(land, fields), _standing(land, fields), _grass(land, fields), *_boulders(land)]
