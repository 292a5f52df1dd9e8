import json
import math
import random
from dataclasses import make_dataclass, replace

import pytest
import shapely
from support import judge
from support.editing import by_id, faults, house_at, mend, tiny_town, with_house, with_road
from support.sketches import rectangle
from support.towns import fill, small_town

from huizhou_addon import (
    Area,
    House,
    InputError,
    PlanWarning,
    Road,
    generate_features,
    optimize_layout,
    read_site,
    write_site,
)
from huizhou_addon.cli import main
from huizhou_addon.house.edits import edited
from huizhou_addon.io.native import town_files
from huizhou_addon.io.native.towns.document import serialised
from huizhou_addon.runs import finish
from huizhou_addon.sampler.backends import choose_backend
from huizhou_addon.site.frame import geographic_frame
from huizhou_addon.site.rules import ON_ROAD
from huizhou_addon.town.fill import fill_town
from huizhou_addon.town.holds import held_keys, released
from huizhou_addon.town.land import plot_shape
from huizhou_addon.town.mending import plan_has_changed, refilled
from huizhou_addon.town.painting import painted, stroke_shape
from huizhou_addon.town.productions import TownSettings, as_town
from huizhou_addon.town.stamps import stamp_of


def launcher():
    return choose_backend("cpu").launcher


def through_site_file(site, folder):
    write_site(site, folder / "town.geojson")
    return read_site(folder / "town.geojson")


def through_xml(site):
    return town_files.verify(serialised(town_files.document_of(site))).site()


def built_on(site, shape):
    return sum(plot_shape(house).intersection(shape).area for house in site.houses)


CHANGES = {
    "move": lambda town: with_road(town, "lane", dx=7),
    "widen": lambda town: with_road(town, "lane", width=6.0),
    "delete": lambda town: replace(town, roads=tuple(road for road in town.roads if road.id != "lane")),
    "add": lambda town: replace(town, roads=(*town.roads, Road("new", ((16, 0), (19, 20)), 2.0))),
    "pond": lambda town: replace(town, water=(*town.water, Area("pond", rectangle(12, 6, 20, 12)))),
    "field": lambda town: replace(town, fields=(Area("field", rectangle(12, 6, 40, 30)),)),
    "boundary": lambda town: replace(town, boundaries=(Area("edge", rectangle(-30, -18, 39, 17)),)),
}


@pytest.mark.parametrize("change", CHANGES)
def test_a_change_of_plan_is_mended_and_the_far_end_stays_as_it_was(change):
    changed = CHANGES[change](small_town())
    assert plan_has_changed(changed)
    mended = mend(changed)
    assert (faults(mended.site), mended.breaks) == ({}, {})
    assert mended.built or mended.removed
    far = [house for house in changed.houses if house.x < -20]
    assert far and all(by_id(mended.site)[house.id] is house for house in far)
    assert not any(built_on(mended.site, shapely.Polygon(area.outline)) > 0.01 for area in changed.land_uses)
    assert judge.paving(mended.site).buffer(0.2).geom_type == "Polygon"
    assert not held_keys(mended.site)
    assert not mend(mended.site).is_needed


def test_a_moved_road_is_lined_again_by_houses_with_the_same_names():
    town = small_town()
    mended = mend(with_road(town, "lane", dx=7)).site
    assert len(by_id(town).keys() & by_id(mended).keys()) >= 0.9 * len(town.houses)
    assert built_on(mended, shapely.box(0, 4, 2, 16)) > 20  # where the lane ran


def test_a_held_house_moves_the_least_that_it_must_and_a_locked_one_is_reported():
    house = edited(house_at(tiny_town(), -4, 8), "floors", 3)
    changed = with_road(with_house(tiny_town(), house), "lane", dx=-1.5)
    mended = mend(changed)
    after = by_id(mended.site)[house.id]
    assert (mended.moved, faults(mended.site)) == ((house.id,), {})
    assert replace(after, x=house.x, y=house.y) == house
    assert math.dist((after.x, after.y), (house.x, house.y)) <= 1.55
    assert plot_shape(after).distance(judge.paving(replace(changed, roads=changed.roads[1:2]))) < 0.02
    stuck = mend(with_house(changed, locked := replace(house, locked=True)))
    assert (by_id(stuck.site)[house.id], stuck.breaks[ON_ROAD]) == (locked, (house.id,))
    assert mend(stuck.site).breaks[ON_ROAD] == (house.id,)


def test_a_held_house_with_nowhere_to_go_is_kept_and_named():
    house = edited(house_at(tiny_town(), 5, 8), "floors", 3)
    mended = mend(replace(with_house(tiny_town(), house), water=(Area("lake", rectangle(-90, -90, 90, 90)),)))
    assert (mended.site.houses, mended.breaks["in water"]) == ((house,), (house.id,))


EDITS = {
    "pin": lambda house: edited(house, "matou_level", house.features["matou_level"]),
    "unpinned feature": lambda house: replace(
        house, features={**house.features, "floors": house.features["floors"] % 3 + 1}
    ),
    "override": lambda house: edited(house, "age", 0.123),
    "yard": lambda house: edited(house, "back_yard", 0.7),
    "move": lambda house: replace(house, x=house.x + 0.05),
    "turn": lambda house: replace(house, heading=house.heading + 0.01),
    "resize": lambda house: replace(house, width=house.width - 0.1),
    "lock": lambda house: replace(house, locked=True),
    "element": lambda house: replace(house, edits={"left.matou1": {"level": 5}}),
    "property": lambda house: replace(house, extra={"owner": "汪"}),
}


@pytest.mark.parametrize("edit", EDITS)
def test_any_edit_holds_a_house_also_through_a_file(edit, tmp_path):
    house = house_at(tiny_town(), 5, 8)
    town = with_house(tiny_town(), EDITS[edit](house))
    assert held_keys(town) == held_keys(through_site_file(town, tmp_path)) == {house.id}
    assert not held_keys(through_site_file(released(town, [house.id]), tmp_path))


def test_a_field_that_a_later_release_adds_holds_only_a_house_that_uses_it():
    house = tiny_town().houses[0]
    later = make_dataclass("Later", [("colour", str, "")], bases=(House,), frozen=True)
    assert stamp_of(later(**vars(house))) == stamp_of(house) != stamp_of(later(**vars(house), colour="red"))


@pytest.mark.parametrize("style", ["huizhou", "jiangnan"])
def test_no_file_and_no_move_of_the_whole_town_is_taken_for_an_edit(style, tmp_path):
    town = small_town(style)
    town = with_house(town, house := edited(town.houses[3], "lanterns", "pair"))
    on_map = as_town(replace(town, frame=geographic_frame(117.98, 29.9)))
    on_map.extra["town"]["filled_for"] = {
        **town.extra["town"]["filled_for"],
        "frame": [*on_map.frame.origin, *on_map.frame.metres_per_unit],
    }

    def turned(points):
        return tuple((100 - y, x) for x, y in points)

    carried = replace(
        town,
        houses=tuple(replace(h, x=100 - h.y, y=h.x, heading=h.heading + math.pi / 2) for h in town.houses),
        roads=tuple(replace(road, points=turned(road.points)) for road in town.roads),
        **{n: tuple(replace(a, outline=turned(a.outline)) for a in getattr(town, n)) for n in ("water", "boundaries")},
    )
    for again in (through_xml(town), through_site_file(on_map, tmp_path), carried):
        assert held_keys(again) == {house.id}
        assert not mend(again).is_needed


def test_a_held_house_survives_a_fill_with_another_seed_until_it_is_released():
    house = edited(house_at(small_town(), 20, 12), "floors", 3)
    town = fill(with_house(small_town(), house), 7)
    assert replace(by_id(town)[house.id], family=house.family) == house
    assert (held_keys(town), faults(town)) == ({house.id}, {})
    assert fill(released(town, [house.id])) == small_town()


def test_a_town_of_an_earlier_release_is_held_by_its_pins_and_mended_where_it_breaks_a_rule():
    house = edited(house_at(tiny_town(), -12, -6), "floors", 3)
    old = with_road(replace(with_house(tiny_town(), house), extra={"town": {"format": 1}}), "lane", dx=4)
    assert held_keys(old) == {house.id}
    mended = mend(old).site
    assert (faults(mended), by_id(mended)[house.id]) == ({}, house)


def test_a_deleted_house_stays_deleted_and_a_lane_that_was_moved_is_the_user_s():
    gone = house_at(tiny_town(), 5, 8)
    town = replace(tiny_town(), houses=tuple(house for house in tiny_town().houses if house is not gone))
    assert not built_on(mend(with_road(town, "lane", dx=-1)).site, plot_shape(gone).centroid.buffer(0.2))
    quay = next(road for road in small_town().roads if road.extra.get("filled"))
    town = fill(mend(with_road(small_town(), quay.id, dy=0.8)).site, 3)
    assert [road.extra for road in town.roads if road.id == quay.id] == [{"lane": quay.extra["lane"]}]


def test_the_brush_paints_garden_and_open_ground_and_houses_over_both():
    stroke, town = stroke_shape(((-14, 8), (-6, 8)), 7.0), tiny_town()
    for paint, gardens in (("garden", 1), ("open_ground", 0)):
        town = finish(painted(town, paint, stroke, 0, launcher())).site
        assert (len(town.gardens), built_on(town, stroke) < 0.01) == (gardens, True)
    assert built_on(fill(town, 1), stroke) < 0.01
    town = finish(painted(town, "houses", stroke.buffer(4), 0, launcher())).site
    assert built_on(town, stroke) > 0.5 * stroke.area
    assert faults(town) == {}


def test_only_the_chosen_houses_are_filled_again():
    town, house = tiny_town(), house_at(tiny_town(), -12, -6)
    again = finish(refilled(town, [house.id], 5, launcher()))
    assert again.removed == (house.id,)
    assert by_id(again.site)[again.built[0]].seed != house.seed
    for keys, message in ((["nobody"], "no house 'nobody'"), ("text", "list of ids"), ([house.id], "release them")):
        with pytest.raises(InputError, match=message):
            finish(refilled(with_house(town, replace(house, locked=True)), keys, 5, launcher()))


@pytest.mark.parametrize("damage", [None, {"frame": [0, 0, 0, 0]}, {"houses": {"a": "1 nan 3 4 5 x"}}, {"limits": 3}])
def test_a_damaged_record_is_refused(damage):
    record = damage and {**json.loads(json.dumps(tiny_town().extra["town"]["filled_for"])), **damage}
    with pytest.raises(InputError, match="filled_for is damaged"):
        mend(as_town(tiny_town(), filled_for=record))


def play(seed, folder, steps=10):
    """Returns how many steps left a rule broken, and said so."""
    chance, history, told = random.Random(seed), [(tiny_town(), {})], 0
    for _ in range(steps):
        (site, edits), result = history[-1], None
        step = chance.choice(("edit", "edit", "shove", "road", "road", "fill", "refill", "paint", "undo", "reopen"))
        house, free = chance.choice(site.houses), sorted(set(by_id(site)) - held_keys(site))
        if step == "undo":
            del history[max(len(history) - 1, 1) :]
            continue
        if step in ("edit", "shove"):
            age, shift = round(chance.random(), 2), chance.uniform(-3, 3) * (step == "shove")
            site = with_house(site, replace(edited(house, "age", age), x=house.x + shift))
            edits, result = {**edits, house.id: (age, house.width, house.depth)}, mend(site) if shift else None
        elif step == "road":
            key = chance.choice([road.id for road in site.roads])
            result = mend(with_road(site, key, chance.uniform(-5, 5), chance.uniform(-5, 5)))
        elif step == "fill":
            result = finish(fill_town(site, chance.randrange(99), launcher(), TownSettings()))
        elif step == "refill" and free:
            result = finish(refilled(site, [chance.choice(free)], chance.randrange(99), launcher()))
        elif step == "paint":
            stroke = stroke_shape(((house.x, house.y),), 3.0)
            result = finish(painted(site, chance.choice(("houses", "garden", "open_ground")), stroke, 0, launcher()))
        elif step == "reopen":
            site = through_site_file(site, folder)
        site = result.site if result else site
        assert held_keys(site) == set(edits), (seed, step)
        for key, (age, *size) in edits.items():
            kept = by_id(site)[key]
            assert (kept.overrides["age"], kept.width, kept.depth) == pytest.approx((age, *size), abs=1e-3)
        if result and getattr(result, "is_needed", True):
            assert not faults(site) or result.breaks, (seed, step, faults(site))
            told += bool(result.breaks)
        history.append((site, edits))
    return told


def test_no_sequence_of_edits_loses_one_or_breaks_a_rule_in_silence(tmp_path):
    assert sum(play(seed, tmp_path) for seed in range(4)) <= 4


def test_scripts_and_commands_mend_an_edited_town(tmp_path, capsys):
    house = edited(house_at(tiny_town(), -4, 8), "floors", 3)
    write_site(with_road(with_house(tiny_town(), house), "lane", dx=-2), path := tmp_path / "town.geojson")
    with pytest.warns(PlanWarning, match=house.id):
        mended = optimize_layout(read_site(path), backend="cpu")
    assert (faults(mended), held_keys(generate_features(mended, backend="cpu"))) == ({}, {house.id})
    assert main(["layout", str(path), "-o", str(path), "--backend", "cpu"]) == 0
    assert house.id in capsys.readouterr().err
    assert (faults(read_site(path)), by_id(read_site(path)).keys()) == ({}, by_id(mended).keys())
    assert main(["town", "generate", str(path), "-o", str(path), "--only", house.id, "--release"]) == 0
    assert not held_keys(read_site(path))
