"""Edits to one element of a house: they show, they last, and they leave the house sound."""

import os
import random
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from house.test_soundness import random_house, roofs_above_walls
from support.element_faults import loose_lanterns, misplaced_fittings, randomly_edited
from support.plot_faults import holes_to_sky
from support.plots import random_outlined
from support.solids import solids_of, unsound_faces

from huizhou_addon import House, InputError, RuleWarning, Site, edit_element, elements_of, read_site, reset_element
from huizhou_addon import write_site as save
from huizhou_addon.cli import main
from huizhou_addon.house.assembly import build_house, units_of
from huizhou_addon.house.edits import edited
from huizhou_addon.house.elements import room
from huizhou_addon.house.elements.changes import survey, with_element
from huizhou_addon.house.elements.fitting import GONE
from huizhou_addon.house.presets import preset
from huizhou_addon.io.native import town_files
from huizhou_addon.site.carried_edits import with_edits_mirrored
from huizhou_addon.site.outlines import house_on
from huizhou_addon.site.reshaping import Draft, Spot
from huizhou_addon.style.recommender import completed
from huizhou_addon.town.entrances import gate_of

SEEDS = int(os.environ.get("HUIZHOU_SEEDS", 3))
PLAIN = {"gable": "matou", "matou_position": "left_right", "matou_level": 3, "floors": 2, "plan": "ao"}
PLAIN |= {"door_side": "front", "door_number": "single", "door_bay": "centre", "door_shape": "square"}
PLAIN |= {"frontage": "wall", "window_side": "left", "window_number": "more", "lanterns": "pair", "step_number": 1}
CUT_CORNER = ((0, 0), (11, 0), (14, 3), (14, 10), (0, 10))
EDITS = {
    "left.window1": {"along": 1.0, "sill": 2.0, "width": 1.2, "kind": "lattice"},
    "right.matou1": {"level": 5, "kind": "beast"},
    "front.door1": {"along": -2.0},
    "front.lantern1": {"deleted": True},
    "back.window+1": {"along": 0.5, "sill": 1.5},
}


def house(**fields):
    return completed(House("a", 0, 0, 11, 12, features=PLAIN, **fields))


def outlined():
    return completed(house_on("a", CUT_CORNER, features=PLAIN, seed=1))


def pieces(subject, component):
    return [piece for piece in build_house(subject).assembly.pieces if piece.component == component]


def middles(subject, component, kind):
    """Of each piece, from the geometry itself."""
    solids = [s for s in solids_of(build_house(subject).assembly) if (s.component, s.kind) == (component, kind)]
    points = [np.concatenate([s.points for s in solids if s.piece == piece]) for piece in {s.piece for s in solids}]
    return np.array([(each.min(axis=0) + each.max(axis=0)) / 2 for each in points])


def test_each_edit_shows_in_the_geometry_and_resets_alone():
    plain, changed = house(), house(edits=EDITS)
    windows = middles(changed, "window", "window")
    assert len(windows) == len(pieces(plain, "window")) + 1
    for place in ((-5.4, -1.0), (-0.5, 5.9)):  # right, as seen from outside, is -Y on the left and -X behind
        assert np.abs(windows[:, :2] - place).max(axis=1).min() < 0.25
    assert middles(changed, "door", "square door")[:, 0] == pytest.approx([-2.0])
    assert middles(changed, "door_step", "step")[:, 0] == pytest.approx([-2.0])
    assert gate_of(changed, 0.0)[1][:, 0] == pytest.approx([-2.0])
    assert len(pieces(changed, "lantern")) == len(pieces(plain, "lantern")) - 1
    assert elements_of(changed)["front.lantern2"]["along"] == pytest.approx(
        elements_of(plain)["front.lantern2"]["along"] - 2
    )
    (_, right, _, left), placed = units_of(changed)[0].walls, build_house(changed).assembly.placements
    assert (len(right.steps), len(left.steps)) == (9, 5)
    assert {x > 0 for part, (x, *_) in zip(placed.parts, placed.positions, strict=True) if part == "beast"} == {True}
    for key in EDITS:
        changed = reset_element(changed, key)
        assert elements_of(changed).get(key) == elements_of(plain).get(key)
    assert changed == plain


def test_edits_outlast_other_changes_and_one_that_has_no_element_waits():
    changed = house(edits=EDITS)
    for name, value in (("width", 13), ("depth", 14), ("floors", 3), ("matou_level", 2), ("seed", 7)):
        changed = edited(changed, name, value)
        found = elements_of(changed)
        assert all(found[key].items() >= edit.items() for key, edit in EDITS.items() if "deleted" not in edit), name
        assert "front.lantern1" not in found
    hipped = edited(edited(changed, "gable", "hipped"), "window_side", "right")
    assert survey(hipped).cause("right.matou1") == GONE
    assert elements_of(hipped)["left.window1"]["width"] == 1.2  # it was given its place, and so it stays
    assert elements_of(edited(hipped, "gable", "matou"))["right.matou1"]["level"] == 5


@pytest.mark.parametrize(
    ("key", "values", "cause"),
    [
        ("back.window+1", {"along": 30, "sill": 2}, room.AT_END),
        ("back.window+1", {"along": 0, "sill": 19}, room.AT_TOP),
        ("back.window+1", {"along": 0, "sill": 0}, room.AT_FOOT),
        ("back.window+1", {"along": 0, "sill": 4.1}, room.BY_FLOOR),
        ("front.window+1", {"along": 0.2, "sill": 1.5}, room.BY_OPENING["door"]),
        ("front.door+1", {"along": 0.2}, room.BY_OPENING["door"]),
        ("front.lantern1", {"along": 0, "hook": 2}, room.BY_OPENING["door"]),
    ],
)
def test_an_edit_is_held_back_with_the_cause_and_stored_as_built(key, values, cause):
    changed, said = with_element(house(), key, values)
    assert said == cause
    assert changed.edits[key] != values
    assert survey(changed).cause(key) == ""


@pytest.mark.parametrize(
    ("key", "values", "message"),
    [
        ("left.window9", {"sill": 2}, "no such element, but only .*left.window1"),
        ("attic.window+1", {}, "no such wall, but only front, right"),
        ("left.window1", {"sill": "nan"}, "sill is 'nan'; it must be 0 to 20 m"),
        ("left.window1", {"colour": 1}, "it has no 'colour'"),
        ("left.matou1", {"level": 2.5}, "1 to 5"),
        ("left.matou1", {"deleted": True}, "the roof ends at this wall"),
        ("beams.lantern1", {"along": 1}, "hangs from a beam"),
        ("left_side_house", {"size": 2}, "no room for such a side house"),
        ("tree+1", {}, "not an element that can stand here"),
        ("roof", {}, "not the key of an element"),
    ],
)
def test_what_cannot_be_is_refused(key, values, message):
    with pytest.raises(InputError, match=message):
        edit_element(house(), key, **values)


def test_a_window_keeps_out_of_a_neighbour_and_a_yard_wall():
    with pytest.raises(InputError, match=room.NO_ROOM):
        edit_element(completed(preset("compound").house("c")), "house1.right.door+1")
    yarded = edit_element(edit_element(house(), "back_yard", size=5), "left_side_house", size=3)
    with pytest.warns(RuleWarning, match=room.BY_ROOF):
        edit_element(yarded, "back.window+1", along=3.8, sill=3.0)
    assert len(pieces(yarded, "roof")) > len(pieces(house(), "roof"))
    assert reset_element(reset_element(yarded, "left_side_house"), "back_yard") == house()


def test_a_lean_to_can_be_opened_and_roofed_again_and_raised():
    plain = outlined()
    key = next(key for key in elements_of(plain) if key.startswith("annex"))
    yard, roofed = edit_element(plain, key, deleted=True), edit_element(plain, key, kind="lean_to", eave=3.5)
    assert elements_of(roofed)[key] == {"kind": "lean_to", "eave": 3.5}
    assert len(pieces(yard, "roof")) < len(pieces(roofed, "roof"))
    assert not list(holes_to_sky(roofed, solids_of(build_house(roofed).assembly)))


def test_an_edit_stays_where_it_is_when_corners_are_added_and_goes_over_in_a_mirror():
    changed = edit_element(outlined(), "edge3.window+1", along=2.0, sill=2.0)
    reshaped = Draft.of(changed).corner_added(Spot(0, 0), np.array([5.0, -1.5])).house(changed)
    assert reshaped.edits == {"edge4.window+1": {"along": 2.0, "sill": 2.0}}
    boxed = house(edits=EDITS)
    assert with_edits_mirrored(boxed, boxed).edits["right.window1"]["along"] == -1.0


@pytest.mark.parametrize("name", ["site.geojson", "town.xml"])
def test_edits_go_through_files(name, tmp_path):
    site = Site((house(edits=EDITS), replace(edit_element(outlined(), "edge3.door+1", along=1), id="b", x=30)))
    if name.endswith("xml"):
        town_files.write_document(town_files.document_of(site), tmp_path / name)
    else:
        save(site, tmp_path / name)
        assert '"huizhou_format":3' in (tmp_path / name).read_text()
    read = {each.id: each for each in read_site(tmp_path / name).houses}
    for each in site.houses:
        assert read[each.id].edits == each.edits
        assert elements_of(read[each.id]).keys() == elements_of(each).keys()


def test_the_command_edits_and_lists(tmp_path, capsys):
    edits = ["--edit", "back.window+1", "along=99e-1", "sill=2", "--edit", "front.door1", "deleted"]
    assert main(["house", "--preset", "e", *edits, "--elements", "-o", str(tmp_path / "a.geojson")]) == 0
    printed = capsys.readouterr()
    assert "back.window+1" in printed.out and "front.door1" not in printed.out and room.AT_END in printed.err
    assert read_site(tmp_path / "a.geojson").houses[0].edits.keys() == {"back.window+1", "front.door1"}
    assert main(["house", "--edit", "left.window1", "sill", "--elements"]) == 2


def faults_of(changed):
    assembly = build_house(changed).assembly
    solids, unedited = solids_of(assembly), solids_of(build_house(replace(changed, edits={})).assembly)
    roofs = roofs_above_walls(changed, solids) if changed.outline is None else ()
    return [*unsound_faces(assembly), *misplaced_fittings(solids, unedited), *loose_lanterns(solids), *roofs]


@pytest.mark.parametrize("make", [random_house, random_outlined])
@pytest.mark.parametrize("seed", range(1, SEEDS + 1))
def test_no_edits_make_a_house_unsound_nor_does_a_later_change(make, seed):
    changed = randomly_edited(make(seed), random.Random(seed), 6)
    if seed % 2 and changed.template == "house":
        changed = edited(
            edited(changed, "width", max(3, 0.8 * changed.width)), "floors", changed.features["floors"] % 3 + 1
        )
    assert not (faults := faults_of(changed)), f"{faults[:6]} in {changed}"


def test_the_check_notices_a_window_that_is_left_where_it_was_asked_for(monkeypatch):
    monkeypatch.setattr("huizhou_addon.house.elements.openings.nearest_free", lambda x, z, *_: room.Place(x, z, ""))
    assert "meets door" in str(faults_of(house(edits={"front.window+1": {"along": 0.9, "sill": 1.2}})))
    assert "meets 2 walls" in str(faults_of(house(edits={"back.window+1": {"along": 5.0, "sill": 1.2}})))


def test_the_manuals_script_runs():
    manual, names = (Path(__file__).parents[2] / "docs" / "elements.md").read_text(encoding="utf-8"), {}
    exec(manual.split("```python\n")[1].split("```")[0], names)
    assert (names["house"].edits, list(names["site"].setting_edits)) == ({}, ["tree+1"])
