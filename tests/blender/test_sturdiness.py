"""A test for each kind of fault that other add-ons have shipped. See also shipping/ and window/."""

import math
from dataclasses import replace
from functools import partial
from pathlib import Path

import bpy
import numpy as np
import pytest
from support import judge, sketches, surveys
from support import scene as look

import huizhou_addon
from huizhou_addon import House, InputError, Road, Site, read_site, write_site
from huizhou_addon.blender.common import library, records
from huizhou_addon.resources import asset_path

FIXTURES = Path(__file__).parent.parent / "fixtures"
ops = bpy.ops.huizhou


IN_A_TOWN = {
    "import_town": {"filepath": str(FIXTURES / "town_format_1.xml")},
    "show_town_xml": {},
    "fill_town": {},
    "reload_town_xml": {},
    "update_setting": {},
    "add_element": {"what": "maple", "x": 0, "y": 200},
    "select_element": {"key": "tree+1"},
    "change_element": {"height": 6},
    "reset_element": {},
    "paint_town": {"stroke": [{"name": "", "time": 0, "loc": (0, 0)}]},
    "release_houses": {"selected_only": False},
    "load_example_town": {},
}
DIRECTED = {
    "add_house": {"preset": "a"},
    "set_palette": {"preset": "red_tile"},
    "reset_house_palette": {},
    "use_material": {"role": "tile", "material": "Huizhou Stone"},
    "use_part": {"part": "camphor", "object": "Cube"},
    "restore_part": {"part": "camphor"},
    "animate_construction": {},
    "clear_construction": {},
    "set_up_render": {},
    "keyframe_light": {},
    "clear_light_keys": {},
}
LEARNED = {
    "learn_style": {"filepath": "survey.csv"},
    "open_style": {"filepath": str(asset_path("styles", "huizhou.json"))},
    "add_exterior": {},
    "set_exterior_finish": {"finish": "plain"},
    "replace_with_exterior": {},
    "remove_exterior": {},
    "start_completion": {},
    "mark_element": {"style": "sash", "side": "front", "rectangle": (-4.1, -2.95, 0.9, 2.3)},
    "add_photograph": {"filepath": str(asset_path("thumbnails", "a.jpg"))},
    "add_draft_box": {"kind": "garage"},
    "suggest_completions": {},
    "choose_completion": {"number": 2},
    "finish_completion": {},
}


def assert_each_is_one_undo(steps):
    bpy.ops.ed.undo_push(message="empty")
    before = len(bpy.data.objects)
    states = [look.snapshot()]
    for step in steps:
        step()
        states.append(look.snapshot())
    for state in reversed(states[:-1]):
        bpy.ops.ed.undo()
        assert look.snapshot() == state
    assert len(bpy.data.objects) == before
    for state in states[1:]:
        bpy.ops.ed.redo()
        assert look.snapshot() == state


@pytest.mark.parametrize(
    "steps", [IN_A_TOWN, LEARNED, DIRECTED], ids=["towns", "styles and exteriors", "art direction"]
)
def test_each_operator_of_an_area_is_one_undo(steps, tmp_path, monkeypatch, few_candidates):
    monkeypatch.chdir(surveys.beasts(tmp_path / "survey.csv").parent)
    if "use_part" in steps:
        bpy.ops.mesh.primitive_cube_add()
    assert_each_is_one_undo(partial(getattr(ops, name), "EXEC_DEFAULT", True, **steps[name]) for name in steps)


@pytest.mark.bare_file
def test_every_operator_is_one_undo_back_to_an_empty_scene_and_one_redo_forward():
    def adopt():
        look.select(bpy.data.objects["Plane"])
        ops.use_selected("EXEC_DEFAULT", True, kind="house")

    def on_a_house(operator, **arguments):
        look.select(bpy.data.objects["汪宅"])
        operator("EXEC_DEFAULT", True, **arguments)

    steps = {
        "import_site": lambda: ops.import_site("EXEC_DEFAULT", True, filepath=str(FIXTURES / "format_1.geojson")),
        "plane": lambda: bpy.ops.mesh.primitive_plane_add("EXEC_DEFAULT", True, size=8, location=(16, 10, 0)),
        "use_selected": adopt,
        **{
            name: lambda name=name: getattr(ops, name)("EXEC_DEFAULT", True)
            for name in ("optimize_layout", "another_variation", "back_to_sketch")
        },
        "generate_features": lambda: ops.generate_features("EXEC_DEFAULT", True, seed=8),
        "choose": lambda: on_a_house(ops.choose, parameter="floors", value="3"),
        "reset_parameter": lambda: on_a_house(ops.reset_parameter, parameter="age"),
        "rebuild": lambda: on_a_house(ops.rebuild),
        "randomise": lambda: on_a_house(ops.randomise),
        "apply_preset": lambda: on_a_house(ops.apply_preset, preset="a"),
        "delete_element": lambda: on_a_house(ops.delete_element, key="front_yard"),
        "step_by_step": lambda: on_a_house(ops.step_by_step, action="START"),
        **{
            name: lambda name=name: getattr(ops, name)("EXEC_DEFAULT", True)
            for name in ("add_house", "add_landscape", "set_up_render", "next_view", "load_example")
        },
    }
    on_an_archway = {
        "add_pailou": {"code": "2-1-1"},
        "add_component": {"kind": "suspended_pillar"},
        "pick_component": {"key": 2},
        "remove_component": {},
        "repeat_entrance": {"direction": "upward"},
        "span_road": {},
        "restyle_pailou": {"code": "4-3-3"},
        "load_graph": {"filepath": str(FIXTURES / "pailou_format_1.json")},
        "show_lsystem": {},
        "add_toukung": {},
    }
    for name, arguments in on_an_archway.items():
        steps[name] = lambda name=name, arguments=arguments: getattr(ops, name)("EXEC_DEFAULT", True, **arguments)
    steps["span_road"] = lambda: (
        setattr(bpy.context.object, "location", (0, 0, 0)),  # it has made way for the houses there
        ops.span_road("EXEC_DEFAULT", True),
    )
    steps["replace_part"] = lambda: (
        look.select(bpy.data.objects["House 1"], bpy.data.objects["Pailou"]),
        ops.replace_part("EXEC_DEFAULT", True),
    )
    steps["make_plain_mesh"] = lambda: on_a_house(ops.make_plain_mesh, detail="massing")
    need_a_window = {
        "edit_graph",
        "browse_presets",
        "draw_house",
        "draw_road",
        "draw_water",
        "draw_boundary",
        "draw_field",
        "draw_forest",
        "draw_garden",
        "drag_handle",
        *("edit_elements", "hover_element", "drag_element", "element_menu"),
        "reshape_house",
    }
    only_write = {"export_site", "export_town", "save_graph", "save_style", "save_survey_sheet"}
    assert set(dir(ops)) - set(steps) == need_a_window | only_write | {
        "try_gpu",
        "select_problem",
        *("import_terrain", "update_look", "refill_selected"),  # tested with their own features
        *{*IN_A_TOWN, *LEARNED, *DIRECTED} - set(steps),
    }
    assert_each_is_one_undo(steps.values())
    bpy.data.objects["hall"].data.huizhou_house.matou_level = 2
    assert look.evaluated(bpy.data.objects["hall"])[1]


@pytest.mark.parametrize("linked", [False, True], ids=["Shift+D", "Alt+D"])
def test_a_duplicate_is_its_own_house_unless_it_is_linked(linked, tmp_path):
    original = look.add_house()
    bpy.ops.object.duplicate(linked=linked)
    copy = bpy.context.object
    copy.data.huizhou_house.floors = 1
    assert original.data.huizhou_house.floors == (1 if linked else 2)
    assert (len(look.evaluated(original)[0]) == len(look.evaluated(copy)[0])) == linked
    ops.optimize_layout()
    ops.export_site(filepath=str(tmp_path / "two.geojson"))
    assert judge.faults(read_site(tmp_path / "two.geojson")) == {}


@pytest.mark.parametrize("scale", [0.01, 0.001])
def test_sizes_are_true_at_any_unit_scale(scene, scale):
    scene.unit_settings.scale_length = scale
    look.add(sketches.row(3))
    ops.optimize_layout()
    ops.set_up_render()
    obj = look.houses()[0]
    points, instances = look.evaluated(obj)
    assert judge.faults(look.site()) == {}
    assert np.ptp(points[(points[:, 2] * scale > 0.6) & (points[:, 2] * scale < 1.4)], axis=0)[
        :2
    ] * scale == pytest.approx((9, 8), abs=0.9)
    assert np.median([np.linalg.norm(matrix[:3, 0]) for _, matrix in instances]) * scale == pytest.approx(1, abs=0.1)
    assert 20 < scene.camera.location.length * scale < 100
    assert 200 < bpy.data.objects["Huizhou Ground"].dimensions.x * scale < 20_000
    scene.huizhou_town.has_setting = False
    assert np.ptp(look.evaluated(bpy.data.objects["lane"])[0][:, 1]) * scale == pytest.approx(3, abs=0.01)


def test_scaling_resizes_a_house_and_leaves_its_door():
    obj = look.add_house()
    stored = obj.data.huizhou_house
    door = stored.door_width
    obj.scale = (-1.5, 0.8, 2)
    bpy.context.view_layer.update()
    assert (stored.width, stored.depth, stored.door_width) == pytest.approx((15.75, 8.4, door))
    assert obj.scale[:] == (-1, 1, 1)
    assert np.ptp(look.evaluated(obj)[0][:, 0]) == pytest.approx(15.75, abs=0.5)


def test_mirrored_and_parented_houses_are_placed_where_they_show():
    objects = look.add(replace(sketches.row(), houses=(*sketches.row(4).houses, House("side", 26, 5, 8, 8))))
    parent = bpy.data.objects.new("parent", None)
    bpy.context.scene.collection.objects.link(parent)
    parent.location, parent.rotation_euler.z = (1, 0.5, 0), 0.1
    objects[0].parent, objects[2].parent = parent, objects[1]
    objects[2].matrix_parent_inverse = objects[1].matrix_basis.inverted()
    objects[3].scale.y = objects[4].scale.x = -1
    objects[4].data.huizhou_house.door_side = "left"
    objects[4].data.huizhou_house.door_number, objects[4].data.huizhou_house.frontage = "single", "wall"
    ops.optimize_layout()
    site = look.site()
    assert judge.faults(site) == {}
    assert (objects[3].scale[:], objects[4].scale[:], objects[0].parent) == ((1, -1, 1), (-1, 1, 1), parent)
    pulls = [matrix[0, 3] for name, matrix in look.evaluated(objects[4])[1] if "ring_pull" in name]
    assert site.houses[4].features["door_side"] == "right"
    assert np.mean(pulls) - site.houses[4].x == pytest.approx(4, abs=0.4)


def test_a_site_500_km_from_the_origin(tmp_path):
    far = Site(
        tuple(replace(h, x=h.x + 5e5, y=h.y + 5e5) for h in sketches.row().houses),
        (Road("r", ((5e5 - 40, 5e5), (5e5 + 40, 5e5))),),
    )
    write_site(far, tmp_path / "far.geojson")
    ops.import_site(filepath=str(tmp_path / "far.geojson"))
    assert max(obj.location.length for obj in look.houses()) < 100
    ops.optimize_layout()
    ops.export_site(filepath=str(tmp_path / "far.geojson"))
    assert read_site(tmp_path / "far.geojson").frame.origin == pytest.approx((5e5, 5e5), abs=50)
    assert judge.faults(read_site(tmp_path / "far.geojson")) == {}
    bpy.data.batch_remove(list(bpy.context.scene.objects))
    look.add(far)  # and as objects that really stand out there
    ops.optimize_layout()
    assert look.houses()[0].location.length > 7e5
    assert judge.faults(look.site()) == {}


def test_an_edit_in_edit_mode_waits_for_its_end():
    obj = look.add_house()
    height = obj.dimensions.z
    bpy.ops.object.mode_set(mode="EDIT")
    obj.data.huizhou_house.floors = 3
    assert not ops.optimize_layout.poll()
    bpy.ops.object.mode_set(mode="OBJECT")
    assert look.evaluated(obj)[0][:, 2].max() > height + 2


@pytest.mark.bare_file
def test_renaming_everything_changes_nothing():
    obj = look.add_house()
    before = look.evaluated(obj)[0], [matrix for _, matrix in look.evaluated(obj)[1]]
    kinds = (bpy.data.objects, bpy.data.meshes, bpy.data.materials, bpy.data.node_groups, bpy.data.collections)
    counts = [len(blocks) for blocks in kinds]
    for number, block in enumerate([*(block for blocks in kinds for block in blocks), *obj.modifiers]):
        block.name = f"名 {999 - number}"
    ops.rebuild()
    assert [len(blocks) for blocks in kinds] == counts
    assert np.array_equal(look.evaluated(obj)[0], before[0])
    parts = {mesh.name: library.tag_of(user) for user in bpy.data.objects if (mesh := user.data)}
    assert sum(parts[name] == "ring_pull" for name, _ in look.evaluated(obj)[1]) == 2


@pytest.mark.parametrize("kind", ["materials", "node_groups", "collections"])
def test_what_was_deleted_comes_back_at_the_next_edit(kind):
    obj = look.add_house()
    bpy.data.batch_remove([block for block in getattr(bpy.data, kind) if block.name != "Houses"])
    obj.data.huizhou_house.matou_level = 2
    assert len(obj.modifiers) == 1
    assert len(look.evaluated(obj)[1]) > 100
    assert all(slot is not None for mesh in bpy.data.meshes for slot in mesh.materials)


def test_a_road_whose_node_group_was_deleted_is_paved_again_at_its_width():
    look.add(replace(sketches.row(), roads=(replace(sketches.LANE, width=4.5),)))
    bpy.data.batch_remove(list(bpy.data.node_groups))
    ops.optimize_layout()
    assert np.ptp(look.evaluated(bpy.data.objects["lane"])[0][:, 1]) == pytest.approx(4.5, abs=0.01)


def test_the_users_materials_and_modifiers_survive_a_rebuild():
    obj = look.add_house()
    mine, extra = bpy.data.materials.new("Mine"), bpy.data.materials.new("Extra")
    obj.data.materials[0] = mine
    obj.data.materials.append(extra)
    obj.modifiers.new("Mine", "TRIANGULATE")
    look.set_input(obj, "Construction", 0.9)
    obj.data.huizhou_house.floors = 3
    ops.generate_features()
    assert (obj.data.materials[0], obj.data.materials[-1]) == (mine, extra)
    assert any(polygon.material_index == 0 for polygon in obj.data.polygons)
    assert [modifier.type for modifier in obj.modifiers] == ["NODES", "TRIANGULATE"]


@pytest.mark.bare_file
def test_a_house_appended_to_another_file_can_be_edited(tmp_path):
    look.add_house("f").name = "guest"
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "a.blend"), copy=True)
    bpy.ops.wm.read_homefile(use_empty=True)
    look.add_house("a")
    bpy.ops.wm.append(directory=str(tmp_path / "a.blend" / "Object"), filename="guest")
    guest = bpy.data.objects["guest"]
    before = len(look.evaluated(guest)[1])
    guest.data.huizhou_house.matou_level = 5
    assert len(look.evaluated(guest)[1]) > before > 200
    ops.optimize_layout()
    assert len(look.site().houses) == 2


def test_enabling_and_disabling_twice_leaves_nothing_behind():
    for _ in range(2):
        huizhou_addon.unregister()
        huizhou_addon.unregister()
        assert not hasattr(bpy.types.Mesh, "huizhou_house")
        assert not [name for name in dir(bpy.types) if name.startswith("HUIZHOU")]
        assert not [handler for handler in bpy.app.handlers.depsgraph_update_post if "huizhou" in handler.__module__]
        huizhou_addon.register()
        huizhou_addon.register()
        look.add_house().data.huizhou_house.floors = 1
    assert [obj.data.huizhou_house.floors for obj in look.houses()] == [1, 1]


def test_a_file_from_a_newer_version_opens_with_a_warning_and_is_not_altered(tmp_path, capsys):
    stored = look.add_house().data.huizhou_house
    stored.format_version, stored.record = records.FORMAT_VERSION + 1, '{"from": "the future"}'
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "new.blend"))
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "new.blend"))
    assert "made by a newer Huizhou" in capsys.readouterr().out
    before = look.snapshot()
    with pytest.raises(InputError, match="newer Huizhou"):
        look.houses()[0].data.huizhou_house.floors = 1
    for operator in (ops.optimize_layout, ops.generate_features, ops.randomise, ops.rebuild):
        with pytest.raises(RuntimeError, match="newer Huizhou"):
            operator()
    assert look.snapshot() == before


def test_a_blend_of_format_1_opens_whole():
    bpy.ops.wm.open_mainfile(filepath=str(FIXTURES / "format_1.blend"))
    site = look.site()
    (home,) = (house for house in site.houses if house.id == "汪宅")
    assert (home.features["matou_level"], home.pinned, home.overrides, home.extra) == (
        4,
        ("host", "matou_level"),
        {"age": 0.9},
        {"built": 1787},
    )
    assert (site.roads[0].width, len(site.water[0].holes), len(site.boundaries), site.extra) == (
        2.5,
        1,
        1,
        {"name": "Format 1"},
    )
    assert site.archways[0].heading == pytest.approx(math.pi / 2)
    obj = bpy.data.objects["汪宅"]
    before = len(look.evaluated(obj)[1])
    obj.data.huizhou_house.matou_level = 5
    assert len(look.evaluated(obj)[1]) > before > 100
    assert ops.optimize_layout() == {"FINISHED"}
