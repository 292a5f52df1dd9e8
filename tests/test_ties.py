"""Regular plans are full of ties. Another system's last bits, imitated here, must break none of them otherwise."""

import json
import math
import zlib
from contextlib import contextmanager

import numpy as np
import pytest
from support import plans, sketches
from support.outlines import OUTLINES, tied_outlines, turned

from huizhou_addon import Area, House, Road, Site, fill_town, generate_features, optimize_layout
from huizhou_addon.site.model import fit_rectangle
from huizhou_addon.site.plan import house_boxes

ROUNDED_BY_THE_SYSTEM = {math: ("sin", "cos", "atan2"), np: ("sin", "cos", "arctan2", "angle")}


@contextmanager
def another_system(number):
    """Each result that is not exact comes out one step higher, one lower, or the same."""

    def nudged(function):
        def call(*arguments):
            result = function(*arguments)
            exact = np.asarray(result, float)
            way = (exact.view(np.uint64) % np.uint64(1009) * np.uint64(zlib.crc32(bytes([number])) % 997) // 7) % 3
            moved = np.where(exact % 1 == 0, exact, np.nextafter(exact, exact + way - 1.0))
            return moved.astype(result.dtype) if isinstance(result, np.ndarray) else type(result)(moved)

        return call

    with pytest.MonkeyPatch.context() as patch:
        for module, names in ROUNDED_BY_THE_SYSTEM.items():
            for name in names:
                patch.setattr(module, name, nudged(getattr(module, name)))
        yield


def assert_same(one, other):
    assert [(house.id, house.features, house.family) for house in one.houses] == [
        (house.id, house.features, house.family) for house in other.houses
    ]
    assert house_boxes(one.houses) == pytest.approx(house_boxes(other.houses), abs=1e-4)


@pytest.mark.parametrize("name", OUTLINES)
def test_an_outline_gets_the_same_rectangle_on_any_system(name):
    for degrees in range(0, 360, 15):
        outline = turned(OUTLINES[name], degrees)
        *box, heading = fit_rectangle(outline)
        for number in range(3):
            with another_system(number):
                *other_box, other_heading = fit_rectangle(outline)
            assert [*other_box, math.remainder(other_heading - heading, math.tau)] == pytest.approx([*box, 0], abs=1e-6)


def test_of_equal_rectangles_the_one_along_the_first_edge_wins():
    assert fit_rectangle(OUTLINES["right triangle"]) == pytest.approx((6, 4.5, 12, 9, 0))


@pytest.mark.parametrize("rectangles", [False, True])
def test_footprints_are_imported_alike_on_any_system(tmp_path, rectangles):
    rings = tied_outlines((0, 30, 45, 135))
    features = [plans.feature("Polygon", [plans.closed(ring)], building="yes") for ring in rings]
    path = tmp_path / "plan.geojson"
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    here = plans.load(path, units="m", rectangles=rectangles).site
    assert len(here.houses) > len(rings) if rectangles else len(here.houses) == len(rings)
    for number in range(3):
        with another_system(number):
            assert_same(plans.load(path, units="m", rectangles=rectangles).site, here)


@pytest.mark.parametrize("degrees", [0, 30])
def test_a_grid_of_houses_and_a_grid_of_roads_give_the_same_village_on_any_system(degrees):
    centres = turned([(10 * column, 10 * row) for column in range(8) for row in range(2)], degrees)
    houses = tuple(House(k, x, y, 9.5, 9.5, math.radians(degrees)) for k, (x, y) in enumerate(centres))
    lines = ((-45, 0), (45, 0)), ((0, -45), (0, 45))
    roads = tuple(Road(f"road {k}", turned(line, degrees)) for k, line in enumerate(lines))
    town = Site(roads=roads, boundaries=(Area("limits", turned(sketches.rectangle(-45, -45, 45, 45), degrees)),))

    def villages():
        return generate_features(Site(houses)), optimize_layout(Site(houses)), fill_town(town)

    here = villages()
    for number in range(2):
        with another_system(number):
            for one, other in zip(villages(), here, strict=True):
                assert_same(one, other)
