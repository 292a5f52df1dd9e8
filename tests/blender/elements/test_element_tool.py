"""Picking, dragging and the operators, with no window. See also window/inside/one_element.py."""

import json

import bpy
import numpy as np
import pytest
from mathutils import Vector
from support import scene as look
from support.hamlets import two_houses

from huizhou_addon import read_site
from huizhou_addon.blender.common import attributes, translation
from huizhou_addon.blender.elements import gestures, names, picking, subjects
from huizhou_addon.blender.elements.drafts import draft_of
from huizhou_addon.blender.elements.overlay import middle_of
from huizhou_addon.blender.meshes.arrays import per_point
from huizhou_addon.blender.scene import sites
from huizhou_addon.blender.scene.element_index import INDEX
from huizhou_addon.house.elements import annexes, changes, fitting, lanterns, matou_walls, openings, room
from huizhou_addon.site.element_edits import HOUSE_FIELDS, SETTING_SORTS, YARDS
from huizhou_addon.town.setting.kinds import KINDS, STANDING

ops = bpy.ops.huizhou
STILL = gestures.Motion(0.0, 0.0, (1.0, 0.0), (0.0, 0.0), 0.0, 1.0, 0.0)


def looking_at(subject, place, way):
    """Both in the subject's own metres."""
    direction = (subject.matrix.to_3x3() @ Vector(way)).normalized()
    unit = subject.matrix.median_scale
    return picking.target_of(
        subject.scene, picking.Ray(subject.matrix @ Vector(place) - 25 * unit * direction, direction), unit
    )


def test_a_ray_picks_what_it_meets_on_a_turned_house_in_centimetres(scene):
    scene.unit_settings.scale_length = 0.01
    obj = look.add_house()
    obj.data.huizhou_house.lanterns = "pair"
    obj.location, obj.rotation_euler.z = (900, -400, 100), 0.7
    ops.add_element(what="window", wall="back", along=1, sill=2)
    ops.add_element(what="back_yard")
    bpy.context.view_layer.update()
    subject = subjects.HouseSubject(scene, obj)
    ways = {"front.door1": (0, 1, 0), "front.lantern2": (0, 1, 0), "left.matou1": (1, 0, -0.2), "back_yard": (0, 0, -1)}
    for key, way in (ways | {"back.window+1": (0, -1, -1)}).items():
        assert looking_at(subject, middle_of(subject.bounds(key)[:1]), way) == picking.Target(obj.name, key)
    assert looking_at(subject, middle_of(subject.bounds("back.window+1")), (0, 1, -0.5)).key != "back.window+1"
    bare = looking_at(subject, (3.8, 0, 1.2), (0, 1, 0))
    assert (bare.wall, bare.along, bare.height, bare.heading) == (
        "front",
        *map(pytest.approx, (3.8, 1.2, 0.7), [1e-3] * 3),
    )
    assert looking_at(subject, (40, 0, 1), (0, 1, 0)) == picking.Target()


def test_a_drag_shows_at_once_and_can_be_dropped_and_the_panel_edits_the_same(scene, tmp_path):
    obj = look.add_house()
    subject, before = subjects.HouseSubject(scene, obj), look.snapshot()
    start = subject.values("left.matou1")
    draft = draft_of(subject, "left.matou1")
    draft.show(gestures.dragged("left.matou1", gestures.MOVE, start, STILL._replace(pixels_up=900), snaps=True))
    assert subject.edits == {"left.matou1": {"level": 5}}
    assert look.snapshot() != before
    draft.drop()
    assert look.snapshot() == before

    ops.select_element(key="front.door1")
    scene.huizhou_element.along = -1.5
    ops.change_element(kind="arched")
    obj.data.huizhou_house.floors = 3
    with pytest.raises(RuntimeError, match="the roof ends at this wall"):
        ops.delete_element(key="left.matou1")
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "a.blend"))
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "a.blend"))
    assert bpy.context.scene.huizhou_element.along == -1.5
    ops.export_site(filepath=str(tmp_path / "a.geojson"))
    assert read_site(tmp_path / "a.geojson").houses[0].edits == {"front.door1": {"along": -1.5, "kind": "arched"}}
    ops.export_site(filepath=str(tmp_path / "edited.obj"), detail="massing")
    ops.reset_element()
    ops.export_site(filepath=str(tmp_path / "reset.obj"), detail="massing")
    assert (tmp_path / "edited.obj").read_text().count("\nv ") > (tmp_path / "reset.obj").read_text().count("\nv ")


def feet():
    """Where each kit part of the setting stands, from the meshes themselves."""
    meshes = (obj.data for obj in sites.setting_objects(bpy.context.scene))
    places = [per_point(mesh, "position")[per_point(mesh, attributes.PART, "INT") > 0] for mesh in meshes]
    return np.concatenate(places)


def stands_at(x, y):
    return bool((np.abs(feet()[:, :2] - (x, y)).max(axis=1) < 0.01).any())


def shown_keys():
    return sorted(
        row[0] for obj in sites.setting_objects(bpy.context.scene) for row in json.loads(obj.data.get(INDEX, "[]"))
    )


def test_a_deleted_tree_stays_deleted_and_a_dragged_prop_stays_where_it_is_put(scene, tmp_path):
    look.add(two_houses())
    ops.update_setting()
    setting, at_first = subjects.SettingSubject(scene), shown_keys()
    gone = next(key for key in at_first if key.startswith("tree@"))
    moved = next(key for key in at_first if setting.values(key)["kind"] in STANDING)
    foot, start = setting.element(gone).foot[:2], setting.values(moved)
    assert looking_at(setting, (*foot, 0), (0, 0, -1)).key == gone and stands_at(*foot)
    ops.delete_element(key=gone)
    draft = draft_of(subjects.SettingSubject(scene), moved)
    away = STILL._replace(level=(-start["x"], 60 - start["y"]))
    draft.show(gestures.dragged(moved, gestures.MOVE, start, away, snaps=True))
    assert draft.keep()
    ops.add_element(what="vat", x=5, y=60)
    ops.delete_element(key=next(key for key in at_first if key.startswith("wall@")))
    by_parts, count = shown_keys(), len(feet())

    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "a.blend"))
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "a.blend"))
    subjects.settle_town(bpy.context.scene, afresh=True)
    assert (shown_keys(), len(feet())) == (by_parts, count)
    assert not stands_at(*foot) and not stands_at(start["x"], start["y"]) and stands_at(0, 60) and stands_at(5, 60)
    ops.reset_element(key=gone)
    assert stands_at(*foot) and stands_at(0, 60)


def test_every_kind_cause_and_wall_has_its_chinese():
    kinds = [kind for fields in HOUSE_FIELDS.values() if "kind" in fields for kind in fields["kind"].choices]
    words = (*HOUSE_FIELDS, *SETTING_SORTS, *YARDS, *kinds, *(kind for each in KINDS.values() for kind in each))
    labels = {*map(names.label_for, (*words, "edge", "wing", "main", "beams", "house"))}
    modules = (annexes, changes, fitting, lanterns, matou_walls, openings, room, subjects)
    texts = [text for module in modules for name, text in vars(module).items() if name.isupper()]
    causes = {text for text in (*texts, *room.BY_OPENING.values()) if isinstance(text, str) and " " in text}
    assert len(causes) > 15
    assert sorted((labels | causes) - set(translation.catalogue())) == []
    assert names.name_of("wing1.left.window+2") == "Window +2 · Wing 1 Left"
