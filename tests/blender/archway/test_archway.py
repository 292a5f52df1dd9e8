import math

import bpy
import numpy as np
import pytest
from support import judge, sketches
from support import scene as look

from huizhou_addon import InputError, read_site
from huizhou_addon.blender.archway.graph_editor import synchronise
from huizhou_addon.blender.archway.icons import icon_pixels
from huizhou_addon.blender.scene import archways
from huizhou_addon.kit.glyphs import glyph_of, has_character
from huizhou_addon.pailou.vocabulary import relations

ops = bpy.ops.huizhou


def add(code="2-1-1", **options):
    ops.add_pailou(code=code, **options)
    return bpy.context.object


def graph_of(obj):
    return archways.read_graph(obj.data)


def pick(obj, kind):
    ops.pick_component(key=next(key for key, node in graph_of(obj).nodes.items() if node.kind == kind))


def amount(obj):
    points, instances = look.evaluated(obj)
    return len(points) + len(instances)


def test_on_a_road_it_spans_it_keeps_houses_off_and_is_saved_in_the_site_file(scene, tmp_path):
    look.add(sketches.row())
    scene.cursor.location = (1, 1.2, 0)
    obj = add("4-3-5")
    assert obj.location.x > 20 and obj.location.y == 0  # along the road, past the row of houses
    obj.location = scene.cursor.location
    ops.span_road()
    obj.data.huizhou_pailou.inscription = "=汪氏"
    assert (*obj.location, math.cos(obj.rotation_euler.z)) == pytest.approx((1, 0, 0, 0), abs=1e-5)
    ops.optimize_layout()
    assert judge.faults(look.site()) == {}
    assert not any(
        shape.intersects(sketches.outline(sketches.House("way", 1, 0, 11.9, 9)))
        for shape in judge.polygons(look.site())
    )
    ops.export_site(filepath=str(tmp_path / "site.geojson"))
    before = graph_of(obj)
    bpy.data.batch_remove(list(scene.objects))
    ops.import_site(filepath=str(tmp_path / "site.geojson"))
    assert graph_of(bpy.data.objects["Pailou"]) == before
    assert read_site(tmp_path / "site.geojson").archways[0].x == 1


def test_each_edit_updates_it_at_once_and_a_refusal_leaves_it():
    obj = add()
    sizes = [amount(obj)]
    pick(obj, "middle_toukung")
    obj.data.huizhou_pailou.level = 8
    sizes.append(amount(obj))
    pick(obj, "big_lintel")
    ops.add_component(kind="suspended_pillar")
    sizes.append(amount(obj))
    ops.repeat_entrance(direction="sideways")
    sizes.append(amount(obj))
    assert sizes == sorted(set(sizes))
    before = look.snapshot()
    with pytest.raises(InputError, match="from 3 to 18"):
        obj.data.huizhou_pailou.level = 19
    for refused, message in (
        (lambda: ops.restyle_pailou(code="3-5-2"), "impossible"),
        (lambda: ops.add_component(kind="yundan"), "cannot attach"),
    ):
        with pytest.raises(RuntimeError, match=message):
            refused()
    assert look.snapshot() == before
    ops.remove_component()
    assert amount(obj) == sizes[2]


def test_the_inscription_is_in_relief_in_real_glyphs():
    obj = add()
    obj.data.huizhou_pailou.inscription = ""
    blank, blocks = amount(obj), (len(bpy.data.objects), len(bpy.data.curves), len(bpy.data.fonts))
    obj.data.huizhou_pailou.inscription = "徽州"
    assert amount(obj) == blank + 4 * sum(len(glyph_of(character).points) for character in "徽州")
    obj.data.huizhou_pailou.inscription = "龘"  # from Blender's own font
    assert not has_character("龘")
    assert amount(obj) > blank + 400
    assert np.ptp(glyph_of("龘").points, axis=0) == pytest.approx((0.93, 0.93), abs=0.1)
    assert (len(bpy.data.objects), len(bpy.data.curves), len(bpy.data.fonts)) == blocks


def test_a_part_is_replaced_by_the_users_mesh_and_restored():
    bpy.ops.mesh.primitive_monkey_add()
    monkey, obj = bpy.context.object, add()
    before = look.evaluated(obj)
    pick(obj, "yundan")
    look.select(monkey, obj)
    ops.replace_part()
    assert len(look.evaluated(obj)[0]) == len(before[0]) + 2 * len(monkey.data.vertices)
    look.select(obj)
    ops.replace_part()
    assert len(look.evaluated(obj)[1]) == len(before[1])


def test_construction_detail_and_a_toukung_alone(tmp_path):
    obj = add("4-3-7", finish="painted")
    whole = amount(obj)
    look.set_input(obj, "Viewport Detail", 0)
    assert 0 < amount(obj) < whole
    look.set_input(obj, "Construction", 0.06)
    assert look.evaluated(obj)[0][:, 2].max() == pytest.approx(5.4, abs=0.01)  # the pillars alone
    ops.add_toukung(kind="side_toukung", level=18)
    assert len(look.evaluated(bpy.context.object)[1]) > 400
    ops.set_up_render()
    assert look.render(tmp_path / "a.png").std() > 0.05


def test_the_node_tree_shows_the_graph_and_edits_it(scene):
    obj = add("4-3-3")
    tree = synchronise(obj, scene)
    assert (len(tree.nodes), len(tree.links)) == (len(graph_of(obj).nodes), len(graph_of(obj).nodes) - 1)

    def node(kind, index=0):
        return sorted((node for node in tree.nodes if node.kind == kind), key=lambda node: node.key)[index]

    before, whole = graph_of(obj), amount(obj)
    for source, target, message in (
        (("pillar",), ("inscribed_board",), "Inscribed Board cannot attach to Pillar"),
        (("big_lintel", 1), ("pillar",), "has a cycle"),
    ):
        tree.links.new(node(*source).outputs[0], node(*target).inputs[0])
        with pytest.raises(InputError, match=message):
            synchronise(obj, scene)
        assert graph_of(obj) == before
        assert node(*target).inputs[0].links[0].from_node.key == before.nodes[node(*target).key].parent

    tree.links.remove(node("big_lintel", 1).inputs[0].links[0])
    synchronise(obj, scene)
    assert amount(obj) < 0.7 * whole
    tree.links.new(node("pillar").outputs[0], node("big_lintel", 1).inputs[0])
    synchronise(obj, scene)
    assert graph_of(obj) == before
    tree.nodes.remove(node("yundan"))
    tree.nodes.active = node("queti")
    synchronise(obj, scene)
    assert graph_of(obj).legal_additions(obj.data.huizhou_pailou.active) == ["yundan"]


def test_graphs_save_and_load(tmp_path):
    saved = graph_of(add("xu_guo"))
    ops.save_graph(filepath=str(tmp_path / "graph.json"))
    other = add()
    ops.load_graph(filepath=str(tmp_path / "graph.json"))
    assert graph_of(other) == saved
    ops.show_lsystem()
    assert "~cross_lintel(" in bpy.data.texts[0].as_string()


def test_each_component_has_its_own_icon():
    assert len({icon_pixels(kind).tobytes() for kind in relations()}) == len(relations())
