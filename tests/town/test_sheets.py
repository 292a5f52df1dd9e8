from dataclasses import replace

import numpy as np
import pytest
from support.sketches import rectangle
from support.towns import small_town

from huizhou_addon import Area, Landscape
from huizhou_addon.geometry.splices import places_in
from huizhou_addon.town.land import town_limits
from huizhou_addon.town.setting import sheets
from huizhou_addon.town.setting.marks import changes_between, marks_of


def marks(site):
    return marks_of(site, {}, town_limits(site), None)


def built(site, before=None, known=None):
    changes = None if before is None else changes_between(marks(before), marks(site))
    return sheets.renewed(site, None, {}, town_limits(site), changes, known or {})


def contents(made):
    """Where each face and each placement of each part lies."""
    return sorted((name, *place) for (name, *_), each in made.items() for place in places_in(each).round(3).tolist())


def test_what_is_spliced_in_after_each_edit_is_what_a_whole_build_gives(monkeypatch):
    monkeypatch.setattr(sheets, "MOST_IN_ONE_SHEET", 0)
    monkeypatch.setattr(sheets, "SHEET_M", 4 * sheets.CELL_M)
    first = replace(small_town(), water=(*small_town().water, Area("pond", rectangle(34, 20, 42, 30))))
    corner = max(first.houses, key=lambda house: house.x + house.y)
    second = replace(first, houses=tuple(house for house in first.houses if house is not corner))
    street, lane, *others = first.roads
    third = replace(second, roads=(street, replace(lane, points=((2, -32), (0, 40))), *others))
    last = replace(third, water=(third.water[0], Area("pond", rectangle(36, 20, 46, 33))))
    known = built(first)
    made = built(second, first, known)
    assert 0 < len(made) < len(known) and "Waters" not in {name for name, *_ in made}
    known |= made
    known |= built(third, second, known | {("Lanes", 0, 0): None})
    known |= built(last, third, known)
    assert contents(known) == contents(built(last))
    for each in (each for each in known.values() if each.pieces):
        assert set(np.concatenate([each.mesh.solids, each.placements.solids])) <= set(range(len(each.solid_pieces)))
        assert set(each.mesh.corners) == set(range(len(each.mesh.vertices)))


@pytest.mark.parametrize(("change", "kinds"), [({"family": "Wang"}, set()), ({"x": 99.0}, {"plot", "look"})])
def test_marks_tell_what_changed(change, kinds):
    town = small_town()
    edited = replace(town, houses=(replace(town.houses[0], **change), *town.houses[1:]))
    assert set(changes_between(marks(town), marks(edited))) == kinds
    assert changes_between(marks(town), marks(replace(town, extra={"other": 1}))) is None


def test_a_level_landscape_changes_the_setting_only_by_its_water_and_its_season():
    def kinds_changed(before, after):
        sites = (replace(small_town(), landscape=each) for each in (before, after))
        changes = changes_between(*(marks_of(site, {}, town_limits(site), ()) for site in sites))
        return changes and set(changes)

    assert kinds_changed(None, Landscape()) == {"water"}
    assert kinds_changed(Landscape(), Landscape("lakeside", 200.0, 3)) == {}
    assert kinds_changed(Landscape(), Landscape(season="autumn")) is None
    assert kinds_changed(Landscape(), Landscape("hillside")) is None
