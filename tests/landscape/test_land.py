import math
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
import shapely
from support.sketches import rectangle, row
from support.towns import crossing, small_town

from huizhou_addon import Area, House, InputError, Landscape, Road, Site
from huizhou_addon.geometry.assembly import Role, face_normals
from huizhou_addon.geometry.height_grid import HeightGrid
from huizhou_addon.landscape.basins import from_basin, with_basin
from huizhou_addon.landscape.cover import Cover
from huizhou_addon.landscape.fields import fields_of
from huizhou_addon.landscape.land import Land
from huizhou_addon.landscape.noise import lattice
from huizhou_addon.landscape.planting import NUMBERS
from huizhou_addon.landscape.rasters import contours, distance_grid, sampled
from huizhou_addon.landscape.scenery import Scenery
from huizhou_addon.town.setting.lanes import WALKABLE, paving
from huizhou_addon.town.setting.platforms import standing_levels
from huizhou_addon.town.setting.surroundings import Surroundings
from huizhou_addon.town.setting.waters import waters

FOREST, FIELD = rectangle(60, -120, 110, -70), rectangle(-40, 40, 10, 80)


def town(**landscape):
    return replace(small_town(), landscape=Landscape(**landscape))


@cache
def valley():
    return Scenery(Land(replace(town(), forests=(Area("wood", FOREST),), fields=(Area("field", FIELD),))))


@cache
def hillside():
    return Land(town(kind="hillside", seed=3))


def within(land, reach):
    return lattice(land.centre, reach, 8.0, 0, "test")


def test_contours_of_a_cone_close_into_circles():
    cone = sampled(lambda points: np.hypot(*points.T), np.array([0.1, 0.2]), 30, 1.0)
    rings = shapely.get_parts(shapely.line_merge(shapely.multilinestrings(contours(cone, 10.0))))
    assert sorted(round(ring.length / math.tau) for ring in rings if ring.is_closed) == [5, 15, 25]


def test_distances_are_right_to_a_cell_even_from_a_thin_strip():
    strip = shapely.LineString([(0, 0), (90, 40)]).buffer(0.2)
    grid, places = distance_grid(strip, 56.0), lattice(np.zeros(2), 120.0, 5.0, 0, "test")
    assert np.abs(grid.at(places) - shapely.distance(strip, shapely.points(places)).clip(0, 56)).max() < grid.cell


@pytest.mark.parametrize(("seed", "relief"), [(1, 86.0), (2, 200.0)])
def test_hills_are_as_high_as_asked_and_the_village_is_level(seed, relief):
    land = Land(replace(row(), landscape=Landscape(seed=seed, relief=relief)))
    assert np.ptp(land.ground.at(within(land, 500))) == pytest.approx(relief, rel=0.15)
    assert np.abs(land.ground.at(shapely.get_coordinates(land.works.everything.segmentize(1.0)))).max() < 1e-6
    assert land.streams, "a village with no water gets a brook"
    assert land.water.distance(land.works.village) > 5


def test_the_village_has_its_water_in_front_and_its_hill_behind():
    land = valley().land
    assert land.basin.facing == pytest.approx(-90, abs=5)
    behind, before = land.ground.at(from_basin(land.basin, np.array([(0.0, -150.0), (0.0, 150.0)])))
    assert behind > before + 10


def test_a_water_town_gets_the_plain():
    land = Land(small_town("jiangnan"))
    assert land.relief.kind == "plain"
    assert land.relief.hills(within(land, 900)).max() < 0.01


def test_an_edit_moves_no_hill_until_the_village_outgrows_its_valley():
    site = with_basin(town())
    nudged = replace(site, houses=(replace(site.houses[0], x=site.houses[0].x - 9), *site.houses[1:]))
    assert with_basin(nudged).landscape == site.landscape
    grown = replace(site, houses=(*site.houses, replace(site.houses[0], id="far", x=300.0)))
    assert with_basin(grown).landscape.basin.length > 300


def test_a_drawn_stream_goes_on_both_ways_and_only_downhill():
    land = valley().land
    assert [shapely.LineString(stream.line).length > 300 for stream, _ in land.streams] == [True, True]
    falls = sorted((np.diff(levels) for _, levels in land.streams), key=np.sum)
    assert falls[0].max() <= 0 > falls[0].sum()
    assert falls[1].min() >= 0 < falls[1].sum()
    assert land.water.geom_type == "Polygon", "it is all one water"
    assert all((land.ground.at(stream.line) > levels).all() for stream, levels in land.streams)
    assert {"stream", "weir", "slab bridge"} <= {piece.kind for piece in valley().waters().pieces}


def test_every_free_end_of_a_road_goes_on_as_a_path():
    land = valley().land
    ends = {road.points[at] for road in crossing().roads for at in (0, -1)}
    assert {tuple(path.line[0]) for path in land.paths} == ends
    assert not any(len(land.works.plot_tree.query(shapely.LineString(p.line), "intersects")) for p in land.paths)


def test_fields_come_up_to_the_village_and_lie_on_nothing():
    land = valley().land
    fields = fields_of(Cover(land))
    sown = shapely.union_all(fields.shapes)
    assert sown.area == pytest.approx(shapely.area(fields.shapes).sum())
    assert sown.intersection(land.works.everything.union(land.water).union(shapely.Polygon(FOREST))).area < 0.01
    assert sown.distance(land.works.village) < 1
    assert sown.intersection(shapely.Polygon(FIELD)).area > 0.7 * shapely.Polygon(FIELD).area
    assert fields.is_garden.sum() > 5
    assert (fields.levels > 3).sum() > 20, "terraces climb the hills"


def test_nothing_is_sown_before_a_door_that_has_no_lane():
    land = Land(Site((House("alone", 0, 0, 10, 10),)))
    assert shapely.contains_xy(land.taken, [0, 0, 0], [-6, -10, 7]).tolist() == [True, True, False]


def test_woods_close_over_the_hills_and_keep_off_what_is_drawn():
    land, woods = valley().land, valley().woods
    feet = woods.feet[:, :2]
    assert not shapely.contains_xy(shapely.union_all([land.works.everything, land.water]), *feet.T).any()
    assert not shapely.contains_xy(shapely.Polygon(FIELD), *feet.T).any()
    assert shapely.contains_xy(shapely.Polygon(FOREST), *feet.T).sum() > 40
    assert woods.feet[:, 2] == pytest.approx(land.ground.at(feet))
    high = within(land, 450)
    assert (valley().canopy(high[land.ground.at(high) > 35]) > 2).mean() > 0.9
    assert {NUMBERS[name] for name in ("broadleaf", "fir", "pine", "bamboo")} <= set(woods.plants)
    assert (woods.sizes[woods.plants == NUMBERS["camphor"], 1] > 20).sum() == 3


def test_the_ground_is_whole_but_for_its_water():
    land, skin = valley().land, valley().ground(0.0)
    normals = face_normals(skin.vertices[skin.corners], skin.face_sizes)
    starts = np.cumsum(skin.face_sizes) - skin.face_sizes
    side = land.ground.grids[0].bounds[2] - land.ground.grids[0].x
    square = shapely.box(*land.ground.grids[0].bounds)
    is_on = (
        np.maximum.reduceat(np.abs(skin.vertices[:, 2] - land.ground.at(skin.vertices[:, :2]))[skin.corners], starts)
        < 1e-6
    )
    assert normals[is_on, 2].sum() / 2 == pytest.approx(
        side**2 - land.water.buffer(0.225).intersection(square).area, rel=1e-3
    )
    assert (normals[:, 2] < -0.01).mean() < 0.005, "only a bank that folds at a sharp corner faces down"


def test_on_a_hillside_no_house_is_buried_and_lanes_are_level_across():
    land = hillside()
    around = Surroundings(land.site, land.ground.at, {})
    levels, _ = standing_levels(around)
    assert np.ptp(levels) > 3
    for plot, level in zip(around.plots, levels, strict=True):
        ground = land.ground.at(shapely.get_coordinates(plot.segmentize(0.3)))
        assert ground.max() - 0.05 < level < ground.min() + 3.5
    street = np.array([(x, 1 - abs(x) / 40) for x in range(-30, -10, 2)])
    tilts = [
        heights(street + np.array([0, 1.5])) - heights(street - np.array([0, 1.5]))
        for heights in (land.ground.at, land.relief.at)
    ]
    assert np.abs(tilts[0]).max() < 0.3 * np.abs(tilts[1]).min()


def test_a_steep_lane_is_built_in_steps():
    site = Site(roads=(Road("up", ((0, 0), (20, 0)), 2.0),))

    def steepest_slab(slope):
        mesh = paving(Surroundings(site, lambda points: slope * points[:, 0], {})).mesh
        normals = face_normals(mesh.vertices[mesh.corners], mesh.face_sizes)[mesh.roles == Role.FLAGSTONE]
        tops = normals[normals[:, 2] > 0.7 * np.linalg.norm(normals, axis=1)]
        return np.percentile(np.abs(tops[:, 0] / tops[:, 2]), 85)

    assert steepest_slab(0.08) == pytest.approx(0.08, abs=0.02)
    assert steepest_slab(0.3) < WALKABLE / 2


def test_on_real_ground_a_pond_is_dug_in_and_a_stream_falls_with_the_land():
    x, y = np.meshgrid(*[np.arange(-300.0, 301, 10)] * 2)
    survey = HeightGrid(-300, -300, 10, 412 + 0.05 * x + 0.1 * y)
    pond = Area("pond", rectangle(50, 30, 70, 45))
    land = Land(replace(town(survey=survey), water=(*crossing().water, pond)))
    assert land.ground.at(np.array([(200.0, 200.0)]))[0] == pytest.approx(30, abs=0.5)
    rim = land.ground.at(shapely.get_coordinates(shapely.Polygon(pond.outline).segmentize(1.0)))
    assert np.ptp(rim) < 0.1
    assert all(level < land.ground.at(shapely.get_coordinates(reach)).min() - 0.3 for reach, level in land.reaches)
    levels = [level for reach, level in sorted(land.reaches, key=lambda r: r[0].centroid.x) if reach.centroid.y < 0]
    assert np.diff(levels).min() >= 0
    assert levels[-1] - levels[0] > 3


def test_in_a_landscape_a_stream_has_quays_only_in_town():
    site = replace(town(), boundaries=(Area("edge", rectangle(-30, -30, 30, 17)),))
    mesh = waters(Surroundings(site, None, {})).mesh
    stones = mesh.vertices[mesh.corners[np.repeat(mesh.roles, mesh.face_sizes) != Role.WATER]]
    assert 25 < np.abs(stones[:, 0]).max() < 35


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ({"kind": "moon"}, "valley, hillside"),
        ({"season": None}, "season is None"),
        ({"relief": math.nan}, "relief is nan"),
    ],
)
def test_a_bad_landscape_is_refused_with_the_cause(values, cause):
    with pytest.raises(InputError, match=cause):
        Landscape(**values)
