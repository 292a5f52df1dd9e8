"""Click an L, draw another freehand, and reshape a built house."""

import math
from itertools import pairwise

import bpy
from other_tools import near

ELL = ((-24, -4), (-10, -3.6), (-10.4, 3), (-18, 3.3), (-17.8, 9), (-23.5, 9.2))
FAST = "INBETWEEN_MOUSEMOVE"  # the points of a stroke that come between two frames
SHAKY = ((-4, -4), (10, -4), (10, 9), (4, 9), (4, 3), (-4, 3), (-4, -4), (-2, -4.3))


def corners(user, number):
    return user.addon("site.outlines").site_rings(user.site().houses[number])[0]


def has_corner(user, number, place):
    return any(math.dist(corner, place) < 0.3 for corner in corners(user, number))


def shaky(user, path):
    points = [
        (ax + (bx - ax) * k / 4, ay + (by - ay) * k / 4) for (ax, ay), (bx, by) in pairwise(path) for k in range(4)
    ]
    return [user.pixel(x + 0.25 * math.sin(2.3 * k), y + 0.25 * math.cos(1.7 * k)) for k, (x, y) in enumerate(points)]


def drawing(user):
    yield from user.press("draw_house")
    yield from user.look((2, 0, 0), 60)
    for point in ELL:
        yield from user.click(user.pixel(*point))
    yield from user.click(user.pixel(*ELL[0]))
    near(corners(user, 0).ravel(), (-24, -4, -10, -4, -10, 3, -18, 3, -18, 9, -24, 9))
    near([len({round(x, 3) for x in column}) for column in corners(user, 0).T], (3, 3), 0)

    yield from user.drag(*shaky(user, SHAKY), kind=FAST, shot="1_freehand")
    near(corners(user, 1).ravel(), [value for corner in SHAKY[:6] for value in corner], 0.5)
    yield from user.drag(
        *shaky(user, ((-22, -17), (-12, -17), (-12, -9), (-22, -9), (-22, -17))), kind=FAST, shift=True
    )
    assert len(corners(user, 2)) > 6
    yield from user.drag(*(user.pixel(*point) for point in ((-4, -17), (8, -9), (8, -17), (-4, -9), (-4, -16))))
    yield from user.shot("2_refused")
    assert len(user.site().houses) == 3
    yield from user.key("ESC")


def reshaping(user):
    obj = bpy.data.objects["House 1"]
    with user.in_view():
        user.addon("blender.scene.sites").select_only(bpy.context, [obj])
        obj.data.huizhou_house.door_edge = 2
        bpy.ops.huizhou.apply_preset("EXEC_DEFAULT", True, preset="e")
    states = [user.site()]
    yield from user.press("reshape_house")
    yield from user.look((-13, 2, 0), 42, 0.45)
    yield from user.drag(user.pixel(-10, -4), user.pixel(-9, -5), user.pixel(-7, -6), shot="3_corner")
    assert has_corner(user, 0, (-7, -6)) and has_corner(user, 0, (-24, -4))
    states.append(user.site())
    yield from user.drag(user.pixel(-24, 6), user.pixel(-26, 6))
    assert has_corner(user, 0, (-26, 9))
    states.append(user.site())
    yield from user.drag(user.pixel(*corners(user, 0)[:2].mean(axis=0)), user.pixel(-17, -8))
    assert (len(corners(user, 0)), user.site().houses[0].door_edge) == (7, 3)
    states.append(user.site())
    yield from user.drag(user.pixel(-18, 3), user.pixel(-20, 3), user.pixel(-29, 2), shot="4_crossing")
    near(corners(user, 0).ravel(), user.addon("site.outlines").site_rings(states[-1].houses[0])[0].ravel(), 1e-3)
    yield from user.click(user.pixel(-17, -8))
    yield from user.key("X")
    assert (len(corners(user, 0)), user.site().houses[0].door_edge) == (6, 2)
    yield from user.shot("5_reshaped")
    for expected in reversed(states):
        yield from user.key("Z", ctrl=True)
        assert user.site() == expected
    assert user.is_idle()


def story(user):
    yield from user.clear_scene()
    yield from user.open_tab()
    yield from drawing(user)
    yield from reshaping(user)
