"""What age does to a house's shape, and where the weather reaches."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from support.solids import solids_of, tree_of

from huizhou_addon.geometry.assembly import WOODS, Role, face_normals
from huizhou_addon.house.assembly import build_house
from huizhou_addon.house.presets import preset
from huizhou_addon.kit.tiles import SLIPS
from huizhou_addon.style.recommender import completed


@cache
def built(name, age=1.0, seed=0, gable=None):
    house = completed(preset(name).house(name))
    features = {**house.features, "gable": gable} if gable else house.features
    true = build_house(replace(house, seed=seed, features=features, overrides={**house.overrides, "age": age})).assembly
    return true, true.aged()


def shifts(name, *arguments):
    """The true house's vertices keep their numbers."""
    true, aged = built(name, *arguments)
    return true.mesh.vertices, aged.mesh.vertices[: len(true.mesh.vertices)] - true.mesh.vertices


def middles_and_normals(assembly, chosen):
    mesh = assembly.mesh
    points = mesh.vertices[mesh.corners]
    normals = face_normals(points, mesh.face_sizes)[chosen]
    middles = (np.add.reduceat(points, mesh.face_starts) / mesh.face_sizes[:, None])[chosen]
    return middles, normals / np.linalg.norm(normals, axis=1, keepdims=True)


def of_solids(assembly, name):
    return np.array([getattr(piece, name) for piece in assembly.pieces])[assembly.solid_pieces]


def test_a_new_house_is_true_and_age_is_no_part_of_the_true_one():
    (new, aged), (old, _) = built("e", 0.0), built("e")
    assert aged.mesh is new.mesh
    assert aged.placements is new.placements
    assert np.array_equal(old.mesh.vertices, new.mesh.vertices)
    assert aged.aged() is aged


@pytest.mark.parametrize("seed", range(4))
def test_a_house_leans_and_sags_by_centimetres_and_keeps_its_foot(seed):
    points, moved = shifts("e", 1.0, seed)
    assert 0.02 < np.abs(moved[:, :2]).max() < 0.1
    assert 0.03 < -moved[:, 2].min() < 0.25
    assert np.abs(moved[points[:, 2] < 0.2]).max() < 0.01
    assert shifts("e", 0.5, seed)[1] == pytest.approx(moved / 2)
    assert np.abs(shifts("e", 1.0, seed)[1][:50] - shifts("e", 1.0, seed + 1)[1][:50]).max() > 0


def test_a_ridge_sags_between_its_frames():
    _, aged = built("e")
    ridge = aged.mesh.vertices[of_solids(aged, "kind")[aged.mesh.vertex_solids] == "ridge"]
    crest = ridge[ridge[:, 2] > ridge[:, 2].max() - 0.3]
    crest = crest[np.abs(crest[:, 1] - np.median(crest[:, 1])) < 0.07]
    rises = np.diff(crest[np.argsort(crest[:, 0]), 2])
    assert np.count_nonzero(np.diff(np.sign(rises))) >= 3


def test_party_walls_stay_plumb_where_the_next_house_bears_on_them():
    points, moved = shifts("townhouse")
    assert not moved[:, 0].any()
    assert np.abs(moved[np.abs(points[:, 0]) > np.abs(points[:, 0]).max() - 0.4]).max() < 0.5 * np.abs(moved).max()


@pytest.mark.parametrize("seed", range(3))
def test_lines_of_ink_stay_on_the_face_of_a_bent_wall(seed):
    _, aged = built("e", 1.0, seed)
    lime = tree_of(solid for solid in solids_of(aged) if solid.role == Role.LIME)
    is_ink = (aged.mesh.roles == Role.INK) & (of_solids(aged, "kind")[aged.mesh.solids] == "coping")
    middles, normals = middles_and_normals(aged, is_ink)
    is_outer = np.abs((middles * normals)[:, :2].sum(axis=1) - 5.2) < 0.2
    is_outer &= (np.abs(middles[:, :2]).min(axis=1) < 4.8) & (
        np.abs(middles[:, :2]).argmax(1) == np.abs(normals).argmax(1)
    )
    gaps = [
        lime.ray_cast(at + 0.05 * way, -way)[3] - 0.05
        for at, way in zip(middles[is_outer], normals[is_outer], strict=True)
    ]
    assert len(gaps) > 30
    assert 0.0005 < min(gaps) < max(gaps) < 0.006


@pytest.mark.parametrize("seed", range(3))
def test_a_bent_gable_still_meets_its_sagging_roof(seed):
    _, aged = built("e", 1.0, seed, "plain")
    decks = tree_of(solid for solid in solids_of(aged) if solid.component == "roof")
    middles, normals = middles_and_normals(
        aged, (aged.mesh.roles == Role.LIME) & (of_solids(aged, "kind")[aged.mesh.solids] == "gable")
    )
    is_top = (normals[:, 2] > 0.5) & (np.abs(normals[:, :2]).min(axis=1) < 0.1)  # and not twisted, as in a valley
    depths = [decks.ray_cast((x + 0.004, y + 0.003, 99), (0, 0, -1))[0].z - z for x, y, z in middles[is_top]]
    assert len(depths) > 10
    assert 0 < min(depths) < max(depths) < 0.05


def test_corners_are_chipped():
    _, aged = built("e")
    middles, normals = middles_and_normals(aged, aged.mesh.roles == Role.LIME)
    facets = middles[np.abs(normals[:, :2]).min(axis=1) > 0.2]
    distances = np.linalg.norm(facets[:, None, :2] - aged.weather.corners, axis=2)
    assert set(distances.argmin(axis=1)[distances.min(axis=1) < 0.12].tolist()) == {0, 1, 2, 3}


def test_a_few_tiles_slip_on_an_old_roof_and_none_on_a_new_one():
    counts = [sum(part in SLIPS for part in built("h", age)[1].placements.parts) for age in (0.0, 0.5, 1.0)]
    assert 0 == counts[0] < counts[1] < counts[2] < 60


def test_rain_and_snow_reach_what_has_no_roof_over_it():
    _, aged = built("e")
    lines, kinds, components = aged.weather.rain_lines, of_solids(aged, "kind"), of_solids(aged, "component")
    is_open = np.isinf(lines)
    for kind in ("sky well", "step", "tile", "coping"):
        assert is_open[kinds == kind].all() and kind in kinds
    assert not is_open[np.isin(components, ("column", "purlin", "floor", "stair"))].any()
    assert not is_open[kinds == "floor"].all()
    posts = lines[components == "column"]
    assert posts.max() > 2 > 0 > posts.min()  # those round the sky well are wetted, and those behind are not


@pytest.mark.parametrize("name", ["e", "town_shop"])
def test_the_grain_runs_along_every_long_piece_of_wood(name):
    true, _ = built(name)
    mesh = true.mesh
    spans = np.maximum.reduceat(mesh.uvs, mesh.face_starts) - np.minimum.reduceat(mesh.uvs, mesh.face_starts)
    is_wood = np.isin(mesh.roles, WOODS) & ~np.isin(of_solids(true, "kind")[mesh.solids], ("deck", "pent roof"))
    assert (spans[is_wood, 0] > 1).sum() > 50
    assert not (is_wood & (spans[:, 1] > 0.5) & (spans[:, 1] > 2 * spans[:, 0])).any()
