import math

import bpy
import numpy as np
import pytest
from support import scene as look

from huizhou_addon.blender.common import compat
from huizhou_addon.blender.drawing import gestures


def test_a_mesh_becomes_a_house_and_is_hidden_not_deleted():
    bpy.ops.mesh.primitive_cube_add(size=1, location=(5, 6, 2), rotation=(0, 0, 0.3))
    cube = bpy.context.object
    cube.scale = (8, 8, 4)
    bpy.ops.huizhou.use_selected(kind="house")
    (house,) = look.site().houses
    assert (house.x, house.y, house.width, house.depth) == pytest.approx((5, 6, 8, 8), abs=1e-4)
    assert math.remainder(house.heading - 0.3, math.pi / 2) == pytest.approx(0, abs=1e-4)
    assert cube.hide_get()


@pytest.mark.parametrize(("kind", "member"), [("road", "roads"), ("water", "water"), ("boundary", "boundaries")])
@pytest.mark.parametrize("add", [bpy.ops.curve.primitive_bezier_circle_add, bpy.ops.mesh.primitive_circle_add])
def test_curves_and_edges_become_lines(add, kind, member):
    add(radius=20, location=(3, 0, 0))
    bpy.ops.huizhou.use_selected(kind=kind)
    (item,) = getattr(look.site(), member)
    points = np.array(item.points if kind == "road" else item.outline)
    assert np.hypot(*(points - (3, 0)).T) == pytest.approx(20, abs=0.05)
    assert len(points) > 20


def test_one_bad_shape_stops_all():
    bpy.ops.mesh.primitive_plane_add(size=8)
    good = bpy.context.object
    bpy.ops.mesh.primitive_plane_add(size=0.5)
    bpy.context.object.name = "tiny"
    look.select(good, bpy.context.object)
    before = look.snapshot()
    with pytest.raises(RuntimeError, match=r"house 'tiny': width is 0.5 m; it must be 2 to 60 m"):
        bpy.ops.huizhou.use_selected(kind="house")
    assert look.snapshot() == before


def test_with_nothing_to_adopt_it_says_what_to_do(scene):
    assert compat.annotation_of(scene) is None
    with pytest.raises(RuntimeError, match="select meshes or curves, or draw annotation strokes"):
        bpy.ops.huizhou.use_selected(kind="road")


def points(*pairs):
    return np.array([(x, y, 0.0) for x, y in pairs])


def test_a_drag_spans_a_rectangle_held_to_a_houses_sizes():
    assert gestures.dragged_house(points((0, 0), (4, -3), (8, -6)), 0) == pytest.approx((4, -3, 8, 6, 0))
    assert gestures.dragged_house(points((0, 0), (100, 1)), 0) == pytest.approx((30, 1, 60, 2, 0))
    assert gestures.dragged_house(points((0, 0), (8, 0)), 0)[3] == gestures.USUAL_DEPTH_M


def test_three_clicks_put_the_front_between_the_first_two():
    assert gestures.clicked_house(*points((0, 0), (6, 8), (-4, 3))) == pytest.approx((1, 5.5, 10, 5, math.atan2(8, 6)))
    assert gestures.clicked_house(*points((0, 0), (10, 0), (3, -5))) == pytest.approx((5, -2.5, 10, 5, math.pi))


def test_a_stroke_that_goes_round_is_a_loop_however_thin():
    assert gestures.is_loop(points((0, 0), (40, 0), (40, 3), (0, 3), (0, 0.5)))
    assert gestures.is_loop(points((0, 0), (9, 0), (9, 9), (0, 9)))
    assert not gestures.is_loop(points((0, 0), (12, 9), (8, 7), (10, 8)))
