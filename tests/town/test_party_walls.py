"""Party walls between townhouses that are not rectangles."""

from dataclasses import replace

import numpy as np
import pytest
import shapely
from support.plot_faults import chinks_in_wall, faults_of, gaps_in_wall, holes_to_sky
from support.solids import solids_of, tree_of

from huizhou_addon import Site
from huizhou_addon.house.assembly import build_house
from huizhou_addon.house.edits import edited
from huizhou_addon.site.outlines import house_on, polygon_of
from huizhou_addon.site.plots import local_point, world_point
from huizhou_addon.style.recommender import completed
from huizhou_addon.town.party_walls import with_party_walls

WEST = ((0, 0), (7, 0), (7.8, 8), (0, 8.5))
EAST = ((7, 0), (14, 0.6), (14, 8), (7.8, 8))


def townhouse(key, ring, floors, **changes):
    house = completed(house_on(key, ring, template="townhouse"))
    for name, value in {"floors": floors, "roof_type": "common", "door_side": "front", **changes}.items():
        house = edited(house, name, value)
    return house


def shared(*houses):
    return [house.overrides.get("shared_walls") for house in with_party_walls(Site(houses)).houses]


def solids_seen_from(house, other):
    corners = np.array([local_point(house, *world_point(other, *at)) for at in ((0, 0), (1, 0), (0, 1))])
    return [
        replace(s, points=np.column_stack([corners[0] + s.points[:, :2] @ (corners[1:] - corners[0]), s.points[:, 2]]))
        for s in solids_of(build_house(other).assembly)
    ]


def faults_beside(house, neighbours):
    solids = [solid for other in (house, *neighbours) for solid in solids_seen_from(house, other)]
    return [*gaps_in_wall(house, solids), *chinks_in_wall(house, solids), *holes_to_sky(house, solids)]


@pytest.mark.parametrize(("floors", "sides"), [((1, 2), ["right", None]), ((2, 1), [None, "left"])])
def test_a_slanting_party_wall_is_built_once_and_closes_both_houses(floors, sides):
    houses = townhouse("west", WEST, floors[0]), townhouse("east", EAST, floors[1])
    assert shared(*houses) == sides
    user, owner = with_party_walls(Site(houses)).houses[:: 1 if sides[0] else -1]
    assert not faults_beside(user, [owner])
    assert faults_beside(user, []), "it has a wall of its own there too"
    # From inside its roof, the way to the neighbour is walled.
    wall = tree_of(s for s in solids_seen_from(user, owner) if s.component in ("wall", "party_wall", "matou_wall"))
    roof = np.concatenate([s.points for s in solids_seen_from(user, user) if s.component == "roof"])
    way = (1 if sides[0] else -1, 0, 0)
    assert all(wall.ray_cast((0, y, z), way, 5)[0] is not None for _, y, z in roof.tolist() if abs(y) < 3)


def test_a_rectangle_and_an_outline_share_and_so_do_houses_that_face_apart():
    box = townhouse("box", ((-6, 0), (0, 0), (0, 8), (-6, 8)), 1)
    assert box.outline is None
    assert shared(box, townhouse("west", WEST, 2)) == ["right", None]
    assert shared(townhouse("west", WEST, 2), townhouse("east", EAST[2:] + EAST[:2], 1)) == [None, "right"]


def test_houses_that_part_or_reach_past_one_another_keep_their_own_walls():
    west = townhouse("west", WEST, 2)
    for ring in (((7, 0), (14, 0.6), (14, 8), (8.1, 8)), ((7, 0), (14, 0.6), (14, 10), (8, 10))):
        east = townhouse("east", ring, 1, shared_walls="left")
        assert shapely.distance(polygon_of(west), polygon_of(east)) < 0.01
        assert shared(west, east) == [None, None]


def test_a_side_with_a_lean_to_against_it_keeps_its_wall():
    house = townhouse("a", ((0, 0), (9, 0), (11, 2), (11, 6), (9, 8), (0, 8)), 2, shared_walls="right")
    assert build_house(house).parameters.shared_walls == "none"
    assert not faults_of(house)
