"""Edits to one tree, prop, wall or bridge of the setting."""

import math
from dataclasses import replace
from functools import cache

import pytest
from support.hamlets import two_houses
from support.towns import fill

from huizhou_addon import House, InputError, read_site, write_site
from huizhou_addon.io.native import town_files
from huizhou_addon.site.carried_edits import joined_setting_edits
from huizhou_addon.site.frame import geographic_frame
from huizhou_addon.town.setting.changes import changed_edit, elements_in, surroundings_of, with_edit

OUTSIDE = {"x": 0.0, "y": 60.0}


@cache
def unedited():
    return elements_in(two_houses())


def first(sort):
    return min(key for key, element in unedited().items() if element.sort == sort)


def changed(site, key, **values):
    edit, _ = changed_edit(key, values, unedited().get(key), site.setting_edits, surroundings_of(site, None))
    return with_edit(site, key, edit)


@cache
def edited_town():
    site = changed(two_houses(), first("tree"), deleted=True)
    site = changed(site, first("prop"), x=1.0, y=50.0)
    site = changed(site, first("wall"), **OUTSIDE, kind="open_gate", length=0.5)
    site = changed(site, first("bridge"), x=20.0)
    site = changed(site, "bridge+1", x=-20.0, y=-17.0)
    return changed(site, "tree+1", kind="maple", x=10.0, y=60.0, height=7.0)


def assert_shows_the_edits(site):
    found = elements_in(site)
    assert first("tree") not in found
    assert found[first("prop")].foot[:2] == (1.0, 50.0)
    assert (found[first("wall")].kind, found[first("wall")].size[0]) == ("open_gate", pytest.approx(1.4))
    assert found[first("bridge")].foot[:2] == pytest.approx((20.0, -20.5), abs=0.2)
    assert (found["bridge+1"].size[0], found["bridge+1"].heading) == pytest.approx((5.0, math.pi / 2), abs=1e-3)
    assert (found["tree+1"].kind, found["tree+1"].size[2]) == ("maple", 7.0)
    return found


def test_each_edit_shows_and_changes_nothing_far_from_it():
    found, wall = assert_shows_the_edits(edited_town()), unedited()[first("wall")]
    for key, element in unedited().items():
        if key not in edited_town().setting_edits and math.dist(element.foot, wall.foot) > wall.size[0] + 6:
            assert found[key] == element
    site = edited_town()
    for key in site.setting_edits:
        site = with_edit(site, key, None)
    assert site == two_houses()


def test_what_was_moved_or_added_outlasts_a_refill_and_waits_while_a_house_stands_on_it():
    refilled = fill(edited_town(), seed=3)
    over = replace(refilled, houses=(*refilled.houses, House("over", 10, 60, 6, 6)))
    assert over.setting_edits == edited_town().setting_edits
    found = elements_in(over)
    assert "tree+1" not in found
    assert found.keys() >= {first("prop"), first("wall"), "bridge+1"}


def test_edits_go_through_a_site_file_in_degrees_and_through_the_xml(tmp_path):
    write_site(replace(edited_town(), frame=geographic_frame(117.98, 30.0)), tmp_path / "a.geojson")
    assert_shows_the_edits(read_site(tmp_path / "a.geojson"))
    town_files.write_document(town_files.document_of(edited_town()), tmp_path / "a.xml")
    assert read_site(tmp_path / "a.xml").setting_edits == edited_town().setting_edits


@pytest.mark.parametrize(
    ("key", "values", "message"),
    [
        ("tree+1", {"x": 0, "y": -20}, "cannot stand in water"),
        ("tree+1", {"kind": "baobab", **OUTSIDE}, "one of camphor"),
        ("tree+1", {}, "no place"),
        ("bridge+1", OUTSIDE, "must cross water"),
        ("wall+1", {"lift": 2, **OUTSIDE}, "it has no 'lift'"),
        ("tree@nowhere", {"deleted": True}, "no such element"),
    ],
)
def test_what_cannot_be_is_refused(key, values, message):
    with pytest.raises(InputError, match=message):
        changed(two_houses(), key, **values)


def test_a_tree_is_refused_inside_a_house():
    house = next(house for house in two_houses().houses if house.outline is None)
    with pytest.raises(InputError, match=f"house '{house.id}' stands there"):
        changed(two_houses(), "tree+1", x=house.x, y=house.y)


def test_a_site_that_joins_another_brings_its_edits_along():
    arriving = {"tree+1": {"x": 1.0, "y": 2.0}, "wall@3.0,4.0": {"deleted": True}}
    assert joined_setting_edits({"tree+1": {}}, arriving, 10, 0) == {
        "tree+1": {},
        "tree+2": {"x": 11.0, "y": 2.0},
        "wall@13.0,4.0": {"deleted": True},
    }


def test_a_null_in_an_edit_is_a_value_that_was_not_given():
    assert with_edit(two_houses(), "tree+1", {"kind": None, **OUTSIDE}).setting_edits == {"tree+1": OUTSIDE}
