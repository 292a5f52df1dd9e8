"""One house in Blender."""

import re
from pathlib import Path

import bpy
import numpy as np
import pytest
from support import scene as look

from huizhou_addon import InputError, grammar
from huizhou_addon.blender.common import compat, library, records
from huizhou_addon.blender.house import guide, properties
from huizhou_addon.house.assembly import GRAMMAR, build_house
from huizhou_addon.house.presets import presets

ops = bpy.ops.huizhou


def amount(obj):
    points, instances = look.evaluated(obj)
    return len(points) + len(instances)


def test_editing_rebuilds_that_house_alone_and_pins_the_value():
    other, obj = look.add_house(), look.add_house()
    look.select(other, obj)
    before, untouched = look.evaluated(obj), look.snapshot()[other.name]
    obj.data.huizhou_house.matou_level = 5
    after = look.evaluated(obj)
    assert after[0][:, 2].max() > before[0][:, 2].max() + 0.5
    assert len(after[1]) > len(before[1])
    assert obj.data.huizhou_house.pin_matou_level
    assert look.snapshot()[other.name] == untouched
    obj.data.huizhou_house.pin_matou_level = False
    assert "matou_level" not in obj.data.huizhou_house.pinned


def test_the_modifier_puts_each_kit_part_where_the_assembly_says():
    obj = look.add_house("f")
    look.set_input(obj, "Viewport Detail", 2)
    assembly = build_house(records.read_house(obj.data)).assembly.aged()
    points, instances = look.evaluated(obj)
    assert len(points) == len(assembly.mesh.vertices)
    assert [name for name, _ in instances] == [f"Huizhou {part}" for part in assembly.placements.parts]
    assert np.array([matrix[:3, 3] for _, matrix in instances]) == pytest.approx(
        assembly.placements.positions, abs=1e-4
    )
    assert not obj.data.copy().validate()


def as_the_panel_does(obj, name, value):
    super(properties.HuizhouHouse, obj.data.huizhou_house).__setattr__(name, value)


def test_the_panel_edits_every_selected_house():
    first, second, third = (look.add_house() for _ in range(3))
    look.select(first, second)
    as_the_panel_does(second, "matou_level", 1)
    ops.choose(parameter="door_shape", value="round")
    assert [(o.data.huizhou_house.matou_level, o.data.huizhou_house.door_shape) for o in (first, second, third)] == [
        (1, "round"),
        (1, "round"),
        (3, "square"),
    ]


def test_a_value_out_of_range_is_refused_from_a_script_and_from_the_panel(capsys):
    obj = look.add_house()
    before = look.snapshot()
    for name, value, allowed in (
        ("matou_level", 9, "from 1 to 5"),
        ("roof_slope", 45, "20 to 30"),
        ("width", 0.5, "2 to 60 m"),
    ):
        with pytest.raises(InputError, match=allowed):
            setattr(obj.data.huizhou_house, name, value)
        as_the_panel_does(obj, name, value)
        assert allowed in capsys.readouterr().out
    assert look.snapshot() == before


def test_an_override_shows_and_resets():
    stored = look.add_house().data.huizhou_house
    derived = stored.column_diameter
    stored.column_diameter = 0.4
    assert (stored.overrides, stored.purlin_diameter) == ({"column_diameter": 0.4}, pytest.approx(0.3))
    ops.reset_parameter(parameter="column_diameter")
    assert (stored.overrides, stored.column_diameter) == ({}, derived)


def test_detail_cut_away_and_construction_need_no_rebuild(scene):
    obj = look.add_house()
    mesh_before = look.snapshot()
    amounts = []
    for level in range(3):
        look.set_input(obj, "Viewport Detail", level)
        amounts.append(amount(obj))
    assert 0 < amounts[0] < amounts[1] < amounts[2]
    look.set_input(obj, "Cut-away", True)
    parts = {name.split()[1].split("_")[0] for name, _ in look.evaluated(obj)[1]}
    assert "rafters" in parts
    assert not parts & {"tiles", "coping"}
    look.set_input(obj, "Cut-away", False)
    owner, path = compat.modifier_input(library.our_modifier(obj), "Construction")
    for frame, value in ((1, 0.0), (21, 1.0)):
        look.set_input(obj, "Construction", value)
        owner.keyframe_insert(path, frame=frame)
    rising = []
    for frame in (1, 6, 10, 14, 21):
        scene.frame_set(frame)
        rising.append(amount(obj))
    assert rising == sorted(set(rising))
    assert (rising[0], rising[-1]) == (0, amounts[2])
    assert look.snapshot() == mesh_before


def test_the_render_has_its_own_detail_level(scene, tmp_path):
    obj = look.add_house()
    ops.set_up_render()
    full = look.render(tmp_path / "full.png")
    look.set_input(obj, "Viewport Detail", 0)
    assert np.array_equal(look.render(tmp_path / "same.png"), full)
    look.set_input(obj, "Render Detail", 0)
    assert not np.array_equal(look.render(tmp_path / "massing.png"), full)


def test_age_darkens_the_walls(tmp_path):
    obj = look.add_house()
    ops.set_up_render()
    middles = []
    for age in (0.0, 1.0):
        obj.data.huizhou_house.age = age
        middles.append(look.render(tmp_path / f"{age}.png")[8:22, 18:30].mean())
    assert middles[1] < 0.93 * middles[0]


def test_step_by_step_builds_pins_and_recommends():
    obj = look.add_house("")
    whole, stored = amount(obj), obj.data.huizhou_house
    ops.step_by_step(action="START")
    assert guide.component_in_hand(obj.data) == "platform"
    platform = amount(obj)
    assert 0 < platform < whole / 10
    stored.host, stored.cost = "official", "rich"
    ops.step_by_step(action="NEXT")
    assert amount(obj) > platform
    assert (stored.gatehouse, stored.pin_gatehouse, stored.pin_plan) == ("full", False, True)
    ops.step_by_step(action="BACK")
    assert guide.component_in_hand(obj.data) == "platform"
    ops.step_by_step(action="FINISH")
    assert guide.component_in_hand(obj.data) is None
    assert amount(obj) > whole / 2


def test_randomise_and_presets():
    stored = look.add_house("").data.huizhou_house
    stored.floors, seen = 3, set()
    for _ in range(6):
        ops.randomise()
        seen.add((stored.host, stored.matou_level, stored.gatehouse, stored.door_side))
        assert stored.floors == 3
    assert len(seen) > 3
    for name, preset in presets().items():
        ops.apply_preset(preset=name)
        assert {key: getattr(stored, key) for key in preset.features} == preset.features
        assert stored.template == preset.template


def test_the_manuals_scripts_run():
    """They add a rule, a component and a template, and use them in Blender."""
    manual = (Path(__file__).parents[3] / "docs" / "scripting.md").read_text(encoding="utf-8")
    names = {}
    try:
        for script in re.findall(
            r"```python\n(.*?)```", manual.split("## Extending the grammar")[1].split("\n## ")[0], re.DOTALL
        ):
            exec(script, names)
        assembly = build_house(records.read_house(bpy.context.object.data)).assembly
        assert [piece.size[0] for piece in assembly.pieces if piece.component == "water_vat"] == [0.9, 0.9]
        assert sum(piece.kind == "sky well" for piece in assembly.pieces) == 2
        assert bpy.context.object.data.huizhou_house.vat_diameter == pytest.approx(0.9)
    finally:
        for entry in names.values():
            if isinstance(entry, grammar.Rule | grammar.Component | grammar.Template):
                grammar.remove(entry)
    assert "water_vat" not in GRAMMAR.components
    before = look.snapshot()
    with pytest.raises(InputError, match="template is 'twins'"):
        bpy.context.object.data.huizhou_house.floors = 1
    assert look.snapshot() == before
