"""A town that a release saved opens whole, and can still be edited."""

import json

import bpy
import pytest

from huizhou_addon import cli, read_site
from released import RELEASES, records, shapes
from released.sample import ARCHWAY, EDITED, EXTERIOR, select, shown

ops = bpy.ops.huizhou
pytestmark = pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)


def open_blend(release):
    bpy.ops.wm.open_mainfile(filepath=str(release / "town.blend"))


def open_xml(release):
    bpy.ops.wm.read_homefile(use_empty=True)
    bpy.context.scene.huizhou.backend = "cpu"
    ops.import_town(filepath=str(release / "town.xml"))


def exported_site(folder):
    ops.export_site(filepath=str(folder / "site.geojson"))
    return read_site(folder / "site.geojson")


def by_id(items):
    return {item.id: item for item in items}


def assert_holds(site, saved):
    """Later releases may add features and members; they may not lose or change one."""
    for kind in ("houses", "roads", "water", "boundaries", "archways"):
        assert by_id(getattr(site, kind)).keys() == by_id(getattr(saved, kind)).keys()
    for house, old in zip(*(sorted(each.houses, key=lambda house: house.id) for each in (site, saved)), strict=True):
        place = ("x", "y", "width", "depth", "heading")
        assert [getattr(house, name) for name in place] == pytest.approx([getattr(old, n) for n in place], abs=2e-3)
        for name in ("features", "pinned", "overrides", "template", "locked", "family", "variation", "exterior"):
            assert getattr(house, name) == getattr(old, name), (house.id, name)
    assert by_id(site.houses)[EDITED].extra["built"] == 1787
    assert (by_id(site.roads), site.water, site.boundaries) == (by_id(saved.roads), saved.water, saved.boundaries)
    (archway,), (old,) = site.archways, saved.archways
    assert (archway.x, archway.y, archway.heading) == pytest.approx((old.x, old.y, old.heading), abs=2e-3)
    assert archway.graph == old.graph


def assert_shows_what_was_chosen():
    house, archway = select(EDITED).data.huizhou_house, select(ARCHWAY).data.huizhou_pailou
    assert (house.floors, house.matou_level, house.locked, house.overrides) == (2, 4, True, {"age": 0.9})
    assert {"floors", "matou_level"} <= set(house.pinned)
    assert (archway.inscription, bpy.context.scene.huizhou_town.city_name) == ("徽州", "西递")


def test_the_blend_opens_whole(release, tmp_path):
    open_blend(release)
    assert shown() == records.read(release / "objects.json")
    assert_shows_what_was_chosen()
    scene = bpy.context.scene
    chosen = (scene.huizhou.seed, scene.huizhou.light, scene.huizhou_layout.preset, scene.huizhou_exteriors.finish)
    assert chosen == (3, "dusk", "tight_village", "huizhou")
    assert_holds(exported_site(tmp_path), read_site(release / "site.geojson"))


def test_the_xml_opens_whole(release, tmp_path):
    assert cli.main(["town", "verify", str(release / "town.xml")]) == 0
    assert_holds(read_site(release / "town.xml"), read_site(release / "site.geojson"))
    open_xml(release)
    built = shown()
    assert all(sum(built[name]) for name, counts in records.read(release / "objects.json").items() if sum(counts))
    assert_shows_what_was_chosen()
    assert_holds(exported_site(tmp_path), read_site(release / "site.geojson"))


def reshapes(name, edit):
    before = shapes.fingerprint(bpy.data.objects[name].data)
    edit()
    return not shapes.is_same(shapes.fingerprint(bpy.data.objects[name].data), before)


@pytest.mark.parametrize("open_file", [open_blend, open_xml])
def test_everything_in_it_can_be_edited_and_exported(release, open_file, tmp_path):
    open_file(release)
    names = set(bpy.context.scene.objects.keys())
    assert reshapes(EDITED, lambda: setattr(select(EDITED).data.huizhou_house, "matou_level", 2))
    assert reshapes(ARCHWAY, lambda: setattr(select(ARCHWAY).data.huizhou_pailou, "height", 6.5))
    select(EXTERIOR)
    assert reshapes(EXTERIOR, lambda: ops.set_exterior_finish(finish="plain"))
    bpy.data.objects["lane"].location.x += 0.5
    bpy.context.view_layer.update()
    assert reshapes("Lanes", ops.update_setting)
    assert names <= set(bpy.context.scene.objects.keys())
    assert min(shown()[name][1] for name in (EDITED, ARCHWAY)) > 100  # the kit still serves them

    ops.export_town(filepath=str(tmp_path / "town.xml"))
    for site in (exported_site(tmp_path), read_site(tmp_path / "town.xml")):
        houses = by_id(site.houses)
        assert (houses[EDITED].features["matou_level"], houses[EXTERIOR].exterior["finish"]) == (2, "plain")
        assert site.archways[0].graph["height"] == 6.5
    ops.export_site(filepath=str(tmp_path / "town.glb"), detail="massing")
    model = (tmp_path / "town.glb").read_bytes()
    nodes = json.loads(model[20 : 20 + int.from_bytes(model[12:16], "little")])["nodes"]
    assert {EDITED, ARCHWAY, EXTERIOR, "Lanes"} <= {node.get("name") for node in nodes}
