import numpy as np
import pytest
import shapely
from support.hands import SHAPES, overlap, turned

from huizhou_addon import House, InputError
from huizhou_addon.house.edits import edited
from huizhou_addon.site.outlines import door_edge_of, house_on, polygon_of
from huizhou_addon.site.reshaping import Draft, Spot
from huizhou_addon.site.strokes.loops import CrossingError


def door_wall(house):
    return Draft.of(house).wall(Spot(0, door_edge_of(house)))


@pytest.mark.parametrize("shape", SHAPES)
def test_through_any_edits_the_door_stays_on_its_wall(shape):
    chance = np.random.default_rng(len(shape))
    house = edited(house_on("a", turned(SHAPES[shape], 0.4)), "door_edge", 2)
    for _ in range(20):
        draft, wall = Draft.of(house), door_wall(house)
        spot = Spot(0, int(chance.integers(len(draft.rings[0]))))
        ends, nudge, edit = draft.wall(spot), chance.normal(0, 0.8, 2), chance.integers(4)
        try:
            changed = [
                lambda d, s, ends, nudge: d.corner_moved(s, ends[0] + nudge),
                lambda d, s, ends, nudge: d.wall_moved(s, ends[0] + nudge),
                lambda d, s, ends, nudge: d.corner_added(s, ends.mean(axis=0) + nudge),
                lambda d, s, ends, nudge: d.corner_removed(s),
            ][edit](draft, spot, ends, nudge)
            house = changed.house(house)
        except InputError:
            continue
        assert overlap(polygon_of(house), changed.rings[0]) > 0.99
        is_slid = edit == 1 and spot.index == draft.door
        assert is_slid or np.linalg.norm(door_wall(house) - wall, axis=1).min() < 0.03
        assert "door_side" in house.pinned


def test_a_rectangle_gains_a_corner_and_loses_it_again():
    plain = edited(House("a", 0, 0, 10, 8), "door_side", "back")
    bayed = Draft.of(plain).corner_added(Spot(0, 0), np.array([0, -6])).house(plain)
    assert (len(bayed.outline), bayed.door_edge, bayed.depth, bayed.y) == (5, 3, 10, -1)
    assert Draft.of(bayed).corner_removed(Spot(0, 1)).house(bayed) == plain


def test_a_wall_slides_between_its_neighbours():
    draft = Draft.of(house_on("a", SHAPES["trapezoid"])).wall_moved(Spot(0, 2), np.array([3, 6]))
    assert draft.rings[0] == pytest.approx(np.array([(0, 0), (15, 0), (12, 6), (0, 6)]), abs=1e-6)


def test_a_crossing_is_refused_with_its_place_and_so_is_a_court_left_outside():
    house = house_on("a", SHAPES["rectangle"], [((2, 2), (4, 2), (4, 4))])
    with pytest.raises(CrossingError) as refusal:
        Draft.of(house).corner_moved(Spot(0, 2), np.array([6, -7])).house(house)
    assert shapely.multipoints(refusal.value.places).distance(shapely.Point(3, 0)) < 1e-6
    with pytest.raises(InputError, match="a court must lie inside"):
        Draft.of(house).wall_moved(Spot(0, 3), np.array([6, 0])).house(house)
    assert Draft.of(house).corner_removed(Spot(1, 0)).house(house).outline is None
