import bpy
import pytest
from support.interface import controls, interface_strings

from huizhou_addon import House, InputError
from huizhou_addon.blender import registration
from huizhou_addon.blender.common.translation import catalogue, filled, in_chinese
from huizhou_addon.house.presets import presets
from huizhou_addon.pailou.styles import archway_presets
from huizhou_addon.resources import asset_path
from huizhou_addon.site import rules


def test_every_control_has_a_tooltip_and_every_preset_a_thumbnail():
    assert not [control.identifier for control in controls() if not control.description]
    assert all(cls.__doc__ for cls in registration._classes() if issubclass(cls, bpy.types.Operator))
    assert all(asset_path("thumbnails", f"{name}.jpg").is_file() for name in (*presets(), *archway_presets()))


def test_the_whole_interface_is_translated():
    strings = interface_strings()
    assert len(strings) > 400
    assert sorted(strings - set(catalogue())) == []


def test_each_template_translates_as_itself_and_is_not_caught_by_another():
    for english, chinese in catalogue().items():
        fillers = [f"'{k}'" for k in range(english.count("{}"))]
        assert in_chinese(filled(english, fillers)) == filled(chinese, fillers), english


def test_messages_are_translated_part_by_part_and_names_are_left():
    with pytest.raises(InputError) as refusal:
        House("Roof", 0, 0, 1, 5)
    assert in_chinese(str(refusal.value)) == "房屋 'Roof'：宽度为 1 米；应在 2 到 60 米之间"
    breaks = rules.describe({rules.OVERLAP: ("a", "b"), rules.ON_ROAD: ("c",)})
    assert (
        in_chinese(f"Best layout found; selected: {breaks}")
        == "已给出最佳布局，并选中：2 座房屋与其他房屋重叠（a, b）；1 座房屋压占道路（c）"
    )
