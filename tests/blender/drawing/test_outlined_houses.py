import math
from dataclasses import replace
from pathlib import Path

import bpy
import numpy as np
import pytest
import shapely
from support import scene as look
from support.hands import SHAPES, overlap, shaky, turns

from huizhou_addon import InputError, Road, Site, read_site
from huizhou_addon.blender.common import records
from huizhou_addon.blender.scene import setting, sites
from huizhou_addon.blender.village import overlay
from huizhou_addon.site.outlines import door_edge_of, house_on, polygon_of, site_rings

ELL = SHAPES["L"]
COURT = [(1, 1), (4, 1), (4, 4), (1, 4)]


def only_house():
    (house,) = look.site().houses
    return house


def use(data, **options):
    obj = bpy.data.objects.new("plan", data)
    bpy.context.scene.collection.objects.link(obj)
    obj.location = (30, 0, 0)
    look.select(obj)
    bpy.ops.huizhou.use_selected(kind="house", **options)
    return [polygon_of(replace(house, x=house.x - 30)) for house in look.site().houses]


def curve_of(*rings):
    curve = bpy.data.curves.new("plan", "CURVE")
    for ring in rings:
        spline = curve.splines.new("POLY")
        spline.points.add(len(ring) - 1)
        spline.points.foreach_set("co", [value for x, y in ring for value in (x, y, 0, 1)])
        spline.use_cyclic_u = True
    return curve


def pencil_of(*lines):
    """In the form of whichever Blender this is."""
    is_old = bpy.app.version < (4, 3)
    pencil = getattr(bpy.data, "grease_pencils" if is_old or bpy.app.version >= (5, 0) else "grease_pencils_v3").new(
        "p"
    )
    frame = pencil.layers.new("ink").frames.new(1)
    for line in lines:
        if is_old:
            points = frame.strokes.new().points
            points.add(len(line))
        else:
            frame.drawing.add_strokes([len(line)])
            points = frame.drawing.strokes[-1].points
        for point, (x, y) in zip(points, line, strict=True):
            setattr(point, "co" if is_old else "position", (x, y, 0))
    return pencil


def mesh_of(outline, court):
    cells = [shapely.box(x, y, x + 1, y + 1) for x in range(14) for y in range(12)]
    kept = [cell for cell in cells if shapely.Polygon(outline, [court]).contains(cell)]
    mesh = bpy.data.meshes.new("plan")
    points = [(x, y, 0) for cell in kept for x, y in cell.exterior.coords[:4]]
    mesh.from_pydata(points, [], np.arange(len(points)).reshape(-1, 4).tolist())
    return mesh


@pytest.mark.parametrize("make", [curve_of, mesh_of, pencil_of])
def test_use_selected_keeps_an_outline_and_its_court(make):
    (shape,) = use(make(ELL, COURT))
    assert overlap(shape, shapely.Polygon(ELL, [COURT])) > 0.9999
    assert len(only_house().outline) == 6


def test_a_pencil_stroke_is_squared_only_on_request(capfd):
    stroke = shaky(ELL, 3)
    (kept,) = use(pencil_of(stroke, [(20, 20), (20.01, 20)]))
    assert len(kept.exterior.coords) > 15
    assert overlap(kept, ELL) > 0.93
    said = capfd.readouterr().out
    assert "stray dots were left out: 1" in said
    assert f"to {len(kept.exterior.coords) - 1} corners" in said
    bpy.data.objects.remove(look.houses()[0])
    (squared,) = use(pencil_of(stroke), straighten=True)
    assert turns(shapely.get_coordinates(squared)[:-1]) == pytest.approx([90] * 6, abs=0.01)


@pytest.mark.skipif(bpy.app.version < (4, 3), reason="Grease Pencil has Bézier strokes from Blender 4.3")
def test_a_bezier_stroke_on_a_moved_layer_is_followed():
    bpy.ops.curve.primitive_bezier_circle_add(radius=6)
    bpy.ops.object.convert(target="GREASEPENCIL")
    bpy.context.object.data.layers[0].translation = (3, 0, 0)
    bpy.ops.huizhou.use_selected(kind="house")
    assert overlap(polygon_of(only_house()), shapely.Point(3, 0).buffer(6)) > 0.97


def test_a_curve_that_crosses_itself_is_refused_with_the_place():
    with pytest.raises(RuntimeError, match=r"'plan': the outline crosses itself at \(35.0, 4.0\)"):
        use(curve_of([(0, 0), (10, 8), (10, 0), (0, 8)]))
    assert not look.houses()


def door_wall(house):
    ring, edge = site_rings(house)[0], door_edge_of(house)
    return shapely.LineString(ring[[edge, (edge + 1) % len(ring)]])


@pytest.mark.parametrize("has_child", [False, True])
def test_a_script_sets_an_outline_and_nothing_else_moves(has_child, scene):
    (obj,) = look.add(Site((house_on("a", ELL),)))
    obj.rotation_euler.z, obj.scale.x = 0.5, -1
    stored, child = obj.data.huizhou_house, bpy.data.objects.new("lamp", None)
    child.parent = obj if has_child else None
    stored.door_edge = 4
    before, origin = only_house(), obj.location.copy()
    corners = list(stored.outline)
    assert np.array(corners) == pytest.approx(np.array(ELL) - (7, 6))
    stored.outline = [corners[0], (0, -9), *corners[1:]]
    after = only_house()
    assert polygon_of(after).area == pytest.approx(polygon_of(before).area + 21)
    assert polygon_of(before).difference(polygon_of(after)).area < 1e-3
    assert stored.door_edge == 5
    assert door_wall(after).hausdorff_distance(door_wall(before)) < 1e-4
    assert (obj.location == origin) == has_child
    stored.courts = [[(-5, -3), (-2, -3), (-2, 0)]]
    assert len(stored.courts) == 1
    stored.courts, stored.outline = (), None
    assert only_house().outline is None


@pytest.mark.parametrize(
    ("name", "value", "words"),
    [
        ("outline", [(0, 0), (9, 9), (9, 0), (0, 9)], r"crosses itself at \(4.5, 4.5\)"),
        ("outline", [], "at least three corners"),
        ("outline", [(0, 0), (90, 0), (0, 9)], "width is 90 m"),
        ("outline", [(0, 0), (9, 0), (0, math.inf)], "NaN"),
        ("outline", "L", "must be a list"),
        ("courts", 3, "must be a list"),
        ("door_edge", 6, "from 0 to 5"),
    ],
)
def test_a_bad_outline_changes_nothing(name, value, words):
    (obj,) = look.add(Site((house_on("a", ELL),)))
    before = look.snapshot()
    with pytest.raises(InputError, match=words):
        setattr(obj.data.huizhou_house, name, value)
    assert look.snapshot() == before


@pytest.mark.parametrize("shape", ["L", "trapezoid", "U"])
@pytest.mark.parametrize("scale", [(-1, 1, 1), (1, -1, 1), (-1.5, 0.8, 1)])
def test_a_mirrored_or_scaled_house_reads_as_it_shows(shape, scale, scene):
    (obj,) = look.add(Site((house_on("a", SHAPES[shape]),)))
    obj.data.huizhou_house.door_edge = 1
    plain, parent = only_house(), bpy.data.objects.new("parent", None)
    scene.collection.objects.link(parent)
    obj.parent, parent.scale = parent, scale
    house = only_house()
    for part in (polygon_of, door_wall):
        assert part(house).hausdorff_distance(shapely.transform(part(plain), lambda p: p * scale[:2])) < 1e-4
    assert sites.mirrored(sites.mirrored(house)) == house


def test_an_outlined_house_is_laid_out_marked_saved_and_exported(scene, tmp_path):
    (obj,) = look.add(Site((house_on("a", ELL),), (Road("lane", ((-20, 15), (30, 15))),)))
    obj.scale.x, obj.data.huizhou_house.locked = -1, True
    bpy.ops.huizhou.optimize_layout()
    house = only_house()
    assert house.features["door_side"] == "back"
    assert records.read_house(obj.data).door_edge == sites.mirrored(house).door_edge is not None
    points, colours = overlay.marks_of(scene)
    is_arrow = (colours == overlay.DOOR).all(axis=1)
    assert door_wall(house).distance(shapely.Point(points[is_arrow][0])) == pytest.approx(overlay.ARROW_M[0], abs=1e-4)
    assert overlap(points[~is_arrow][::2, :2], polygon_of(house)) > 0.9
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "a.blend"))
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "a.blend"))
    assert only_house() == house
    bpy.ops.huizhou.export_site(filepath=str(tmp_path / "a.geojson"))
    site = read_site(tmp_path / "a.geojson")
    (written,) = site.houses
    assert overlap(polygon_of(replace(written, x=house.x, y=house.y)), polygon_of(house)) > 0.99
    assert written.door_edge == house.door_edge


def test_the_setting_notices_a_moved_corner(scene):
    (obj,) = look.add(Site((house_on("a", ELL),)))
    stored, before = obj.data.huizhou_house, setting.fingerprint(scene)
    stored.outline = [(0, 2) if k == 3 else corner for k, corner in enumerate(stored.outline)]
    assert setting.fingerprint(scene) != before


def test_presets_and_exteriors_keep_the_outline_or_say_what_they_do(capfd):
    (obj,) = look.add(Site((house_on("a", ELL),)))
    look.select(obj)
    obj.data.huizhou_house.door_edge = 2
    bpy.ops.huizhou.apply_preset(preset="e")
    assert (overlap(polygon_of(only_house()), ELL), only_house().door_edge) == (pytest.approx(1), 2)
    bpy.ops.huizhou.replace_with_exterior()
    assert "a: It takes the rectangle round the outline" in capfd.readouterr().out
    bpy.ops.huizhou.remove_exterior()
    assert overlap(polygon_of(only_house()), ELL) == pytest.approx(1)
    obj.data.huizhou_house.template = "pavilion"
    assert "its outline was stretched to 10.0 m × 10.0 m" in capfd.readouterr().out


def test_a_file_of_format_2_opens_and_can_be_edited():
    """The larger parts of its kit were emptied, to keep it small."""
    bpy.ops.wm.open_mainfile(filepath=str(Path(__file__).parents[2] / "fixtures" / "format_2.blend"))
    house, (obj,) = only_house(), look.houses()
    assert overlap(polygon_of(house), ELL) == pytest.approx(1)
    assert (obj.data.huizhou_house.format_version, house.features["gable"], house.door_edge) == (2, "overhanging", 2)
    faces = len(obj.data.polygons)
    obj.data.huizhou_house.floors = 2
    assert len(obj.data.polygons) > faces
    assert only_house() == replace(house, features={**house.features, "floors": 2}, pinned=only_house().pinned)
