"""Age in the setting."""

from functools import cache

import numpy as np
import pytest
from support.solids import unsound_faces
from support.towns import crossing

from huizhou_addon.geometry.assembly import Role, face_normals
from huizhou_addon.geometry.splices import cropped, places_in
from huizhou_addon.town.setting.lanes import BED_M, paving
from huizhou_addon.town.setting.surroundings import LANE_M, Surroundings
from huizhou_addon.town.setting.walls import Gap, walls
from huizhou_addon.town.setting.wear import with_wear


@cache
def parts():
    around = Surroundings(crossing(), None, {})
    gaps = [Gap(np.array([x, 5.0]), np.array([x + 9, 8.0]), gate) for x, gate in ((-15.0, "none"), (4.0, "shut"))]
    return {"Lanes": with_wear(paving(around), around.site), "Walls": with_wear(walls(around, gaps), around.site)}


def test_slabs_are_hollow_in_the_middle_of_a_lane_and_stay_above_their_bed():
    mesh = parts()["Lanes"].aged().mesh
    is_slab = (mesh.roles == Role.FLAGSTONE) & mesh.smooth
    assert is_slab.sum() > 0.95 * (mesh.roles == Role.FLAGSTONE).sum()
    loops = np.repeat(is_slab, mesh.face_sizes)
    heights, (from_edge, is_middle) = mesh.vertices[mesh.corners[loops], 2].reshape(-1, 3), mesh.stains[loops][::3].T
    assert is_middle.all()
    hollows = heights[:, 1:].mean(axis=1) - heights[:, 0]
    assert np.median(hollows[from_edge > 0.8]) > np.median(hollows[from_edge < 0.4]) + 0.004 > 0.005
    assert LANE_M - BED_M < heights.min() < heights.max() < LANE_M + 0.02
    assert 1.5 < from_edge.max() <= max(road.width for road in crossing().roads) / 2
    assert (face_normals(mesh.vertices[mesh.corners], mesh.face_sizes)[is_slab, 2] > 0).all()


def test_yard_walls_lean_from_a_foot_that_stays():
    true = parts()["Walls"]
    aged, points = true.aged(), true.mesh.vertices
    moved = np.abs(aged.mesh.vertices[: len(points)] - points).max(axis=1)
    assert moved[points[:, 2] < 0.1].max() < 0.005
    assert 0.01 < moved.max() < 0.07
    assert set(unsound_faces(aged)) <= set(unsound_faces(true))


@pytest.mark.parametrize("name", ["Lanes", "Walls"])
def test_a_piece_of_the_setting_wears_as_it_does_in_the_whole(name):
    whole = parts()[name]
    piece = with_wear(cropped(whole, places_in(whole)[:, 0] > 0), crossing())
    points = [{*map(tuple, np.floor(each.aged().mesh.vertices * 1e4 + 0.382).tolist())} for each in (piece, whole)]
    assert points[0] and points[0] < points[1]
