import re
from dataclasses import replace
from pathlib import Path

import bpy
import pytest
from support import panels
from support import scene as look

from huizhou_addon import House, Site
from huizhou_addon.blender.archway.menus import PailouMenu
from huizhou_addon.blender.common.translation import catalogue
from huizhou_addon.blender.interface.widgets import wrap
from huizhou_addon.blender.scene import archways, curves, mending, problems
from huizhou_addon.pailou.styles import archway_presets
from huizhou_addon.town.mending import Mended

ops = bpy.ops.huizhou
FIXTURES = Path(__file__).parents[2] / "fixtures"
JARGON = re.compile(
    r"softmax|laplace|topolog|sampler|anneal|\bchain|energy|l-system|\bdtd|\bxml|cuda|bayes|\d+-\d+-\d+", re.IGNORECASE
)


def every_item(scene):
    """With each kind of thing active in turn, and everything unfolded."""

    def shown():
        return [item for space in ("VIEW_3D", "PROPERTIES") for item in panels.panels(space)]

    items = shown()
    scene.huizhou_town.has_setting = False
    ops.import_town(filepath=str(FIXTURES / "town_format_1.xml"))
    for collection in bpy.data.collections:
        collection.huizhou_node.is_open = True
    look.select(next(obj for obj in scene.objects if curves.kind_of(obj) == "road"))
    items += shown()
    look.add_house("a")
    ops.select_element(house=bpy.context.object.name, key="front.door1")
    items += shown()
    ops.add_pailou(code="2-1-3")
    for key in archways.read_graph(bpy.context.object.data).nodes:
        bpy.context.object.data.huizhou_pailou.active = key
        items += panels.panels("PROPERTIES")
    ops.start_completion()
    return items + shown()


def test_every_field_has_a_label_and_a_tooltip_in_a_users_words_and_in_chinese(scene):
    items = every_item(scene)
    fields = [item for item in items if item.kind == "field"]
    assert len({item.name for item in fields}) > 150
    assert {item.name for item in fields if not item.label} == set()
    assert {item.name for item in items if item.kind in ("field", "button", "icon") and not item.tooltip} == set()
    words = {(word, "Advanced" in item.inside) for item in items for word in (item.label, *item.choices)}
    assert {word for word, is_advanced in words if JARGON.search(word) and not is_advanced} == set()
    assert ("Softmax", True) in words
    named = {item.label for item in items if item.kind in ("field", "heading")}
    assert named - set(catalogue()) - {"Dimensions"} == set()  # Blender's own


def test_the_sidebar_is_in_the_order_of_work():
    headings = [item.label for item in panels.panels("VIEW_3D", unfolds=False) if item.kind == "heading"]
    assert [text for text in headings if text[0].isdigit()] == ["1  Draw", "2  Arrange", "3  Land", "4  Render"]
    buttons = [item.name for item in panels.panels("VIEW_3D", unfolds=False)]
    path = ("draw_road", "load_example_town", "fill_town", "optimize_layout", "add_landscape", "set_up_render")
    places = [buttons.index(f"huizhou.{name}") for name in path]
    assert places == sorted(places)


def test_the_archway_menu_has_a_picture_and_a_name_for_each_preset():
    items = panels.drawn(PailouMenu)
    names = {item.options.code: item.label for item in items if item.name == "huizhou.add_pailou"}
    assert set(names) == set(archway_presets())
    assert sum(item.kind == "picture" for item in items) == len(set(names.values())) == len(names)
    assert not [name for name in names.values() if re.search(r"\d", name)]


@pytest.mark.parametrize(
    "text",
    [
        "2 houses overlapping another house (House 1, House 2)",
        "2 座房屋与其他房屋重叠（甲, 乙）；1 座房屋压占道路。",
        "a/" * 30,
    ],
)
def test_wrapping_fits_and_loses_nothing(text):
    for room in range(8, 30):
        lines = wrap(text, room, len)
        assert max(map(len, lines)) <= room
        assert "".join(lines).replace(" ", "") == text.replace(" ", "")
        assert not [line for line in lines if line[0] in "），；。"]


def test_a_click_on_a_warning_selects_all_of_its_houses(scene):
    heap = [House(f"h{k}", k * 0.5, 0, 4, 4, locked=True) for k in range(7)]
    look.add(Site((*heap, replace(heap[0], id="apart", x=60))))
    ops.optimize_layout()
    look.select()
    lines = [item for item in panels.panels("VIEW_3D", unfolds=False) if item.name == "huizhou.select_problem"]
    assert len(lines) > 1
    assert " ".join(item.label for item in lines) == scene.huizhou.last_problems.splitlines()[0]
    ops.select_problem(number=lines[-1].options.number)
    assert {obj.name for obj in bpy.context.selected_objects} == {house.id for house in heap}
    bpy.data.batch_remove(bpy.context.selected_objects)
    with pytest.raises(RuntimeError, match="deleted or renamed"):
        ops.select_problem()


def test_a_mends_warning_finds_a_house_that_was_renamed_before_it(scene):
    (obj,) = look.add(Site((House(7, 0, 0, 8, 8),)))
    obj.name = "Mine"
    mending.tell(scene, Mended(Site(), {}, moved=(7,)))
    assert [names for _, names in problems.posted(scene)] == [["Mine"]]
