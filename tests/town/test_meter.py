import numpy as np
import pytest

from huizhou_addon.town.views import meter

DAY = meter.Lighting(1.0, (meter.Lamp(np.array([0.0, 0.8, -0.6]), 4.0),))


def lane(half_width, height, albedo=0.55):
    """Endless along X, with the eye 1.6 m above its floor."""

    def cast(origins, ways):
        with np.errstate(divide="ignore"):
            to_wall = (np.copysign(half_width, ways[:, 1]) - origins[:, 1]) / ways[:, 1]
            to_floor = np.where(ways[:, 2] < 0, (-1.6 - origins[:, 2]) / ways[:, 2], np.inf)
        to_wall[origins[:, 2] + to_wall * ways[:, 2] > height] = np.inf
        normals = np.where((to_wall < to_floor)[:, None], (0.0, 1.0, 0.0), (0.0, 0.0, 1.0))
        return np.minimum(to_wall, to_floor), normals, np.full(len(ways), albedo)

    return cast


def exposure(cast, lighting=DAY, adaptation=1.0):
    ways = np.column_stack([np.ones(len(meter.film_points())), (meter.film_points() - 0.5) * (1.4, 0.8)])
    return meter.exposure(cast, lighting, np.zeros(3), ways / np.linalg.norm(ways, axis=1)[:, None], adaptation)


def test_open_ground_needs_none_and_a_deeper_lane_needs_more():
    found = [exposure(lane(half_width, height)) for half_width, height in ((500, 1), (3, 8), (1, 8))]
    assert 1 == found[0] < found[1] < found[2] <= meter.MOST_EXPOSURE


def test_white_walls_light_one_another():
    assert exposure(lane(2, 6, albedo=0.8)) < 0.7 * exposure(lane(2, 6, albedo=0.3))


def test_dim_light_is_not_made_up_for():
    dusk = meter.Lighting(0.1, (meter.Lamp(DAY.lamps[0].shines, 0.4),))
    assert exposure(lane(2, 8), dusk) == pytest.approx(exposure(lane(2, 8)), abs=0.02)


def test_a_lamp_counts_unless_a_wall_hides_it():
    def with_lamp(y):
        lamp = meter.Lamp(np.array([1.0, 0.0, 0.0]), 100.0, np.array([-1.0, y, 0.0]))
        return exposure(lane(1, 8), meter.Lighting(DAY.sky, (*DAY.lamps, lamp)))

    assert with_lamp(0.0) < 0.7 * exposure(lane(1, 8))
    assert with_lamp(3.0) == exposure(lane(1, 8))
