"""The other gestures, the toolbar, gizmos, terrain, annotations, cancelling, and every panel."""

import math

import bpy


def near(found, expected, tolerance=0.4):
    assert all(abs(a - b) <= tolerance for a, b in zip(found, expected, strict=True)), (found, expected)


def last_house(user):
    house = user.site().houses[-1]
    return house.x, house.y, house.width, house.depth


def loop(user, x, y, rx, ry, z=0):
    turns = [k * math.tau / 14 for k in range(16)]
    return [user.pixel(x + rx * math.cos(turn), y + ry * math.sin(turn), z) for turn in turns]


def gestures(user):
    yield from user.look()
    yield from user.press("draw_house")
    for point in ((-28, 8), (-20, 14), (-23, 18)):
        yield from user.click(user.pixel(*point))
    yield from user.key("RET")
    near(last_house(user), (-25.5, 13, 10, 5))
    yield from user.drag(
        *(user.pixel(*p) for p in ((-12, 8), (-7, 8), (-2, 8), (-2, 12), (-2, 16), (-7, 16), (-12, 16), (-12, 9)))
    )
    near(last_house(user), (-7, 12, 10, 8))
    # Begun a little off its neighbour's corner, it snaps there.
    distance = user.region().data.view_distance
    yield from user.key("WHEELDOWNMOUSE")
    yield 0.3
    assert user.region().data.view_distance > distance
    yield from user.drag(user.pixel(-1.6, 7.7), user.pixel(3, 12), user.pixel(7, 17))
    first, second = user.site().houses[-2:]
    near([second.x - second.width / 2], [first.x + first.width / 2], 0.03)

    # Pressing another button puts the first tool down.
    yield from user.press("draw_water")
    yield from user.drag(*loop(user, -10, -12, 9, 5))
    assert user.is_idle()
    assert len(user.site().water) == 1
    yield from user.press("draw_boundary")
    for point in ((-36, -22), (20, -22), (20, 22), (-36, 22), (-36, -22)):
        yield from user.click(user.pixel(*point))
    assert len(user.site().boundaries[0].outline) == 4

    with user.in_view():
        bpy.ops.wm.tool_set_by_id(name="huizhou.draw_road_tool")
    yield 0.2
    yield from user.drag(*(user.pixel(x, 3 + 2 * math.sin(x / 9)) for x in range(-34, 19, 4)))
    assert 3 < len(user.site().roads[0].points) <= 14
    with user.in_view():
        bpy.ops.wm.tool_set_by_id(name="builtin.annotate")
    yield 0.2
    yield from user.drag(*loop(user, 10, -10, 5, 5))
    with user.in_view():
        bpy.ops.wm.tool_set_by_id(name="builtin.select_box")
        bpy.ops.huizhou.use_selected("EXEC_DEFAULT", True, kind="house")
    near(
        last_house(user)[:2] if user.site().houses[-1].y < 0 else (user.site().houses[0].x, user.site().houses[0].y),
        (10, -10),
        1,
    )
    assert len(user.site().houses) == 4


def handles(user):
    yield from user.press("optimize_layout")
    yield from user.wait(user.is_idle)
    user.window.scene.huizhou.show_overlay = True
    obj = bpy.data.objects["House 3"]
    stored = obj.data.huizhou_house
    stored.matou_level = 2
    with user.in_view():
        user.addon("blender.scene.sites").select_only(bpy.context, [obj])
    yield from user.look((-5, 4, 2), 62, 0.8)
    yield from user.shot("overlay")
    position, width = user.addon("blender.house.gizmos").handle_position, stored.width
    x, y = user.pixel(*position(obj, "RIGHT", 1))
    left = position(obj, "LEFT", 1)
    yield from user.move((x + 38, y))
    yield 0.3
    yield from user.drag((x + 40, y), (x + 60, y), (x + 90, y))
    assert stored.width > width + 1
    near(position(obj, "LEFT", 1), left, 0.01)
    x, y = user.pixel(*position(obj, "MATOU", 1))
    yield from user.move((x, y + 26))
    yield 0.3
    yield from user.drag((x, y + 28), (x, y + 50), (x, y + 88))
    assert stored.matou_level == 4

    width = stored.width
    yield from user.move(user.pixel(0, -15))
    for key, text in (("S", ""), ("TWO", "2"), ("RET", "")):
        yield from user.key(key, **({"unicode": text} if text else {}))
    yield 0.3
    near((stored.width, *obj.scale), (width * 2, 1, 1, 1), 0.001)
    yield from user.key("Z", ctrl=True)
    near([bpy.data.objects["House 3"].data.huizhou_house.width], [width], 0.001)
    user.window.scene.huizhou.show_overlay = False


def panels(user):
    """Open everything once: a fault in any drawing code would reach the log."""
    drawers = user.addon("blender.house.panel"), user.addon("blender.interface.building_rows")
    section = drawers[0].section
    for drawer in drawers:
        drawer.section = lambda layout, key, label, is_open=True: section(layout, f"open_{key}", label, is_open=True)
    user.area("PROPERTIES").tag_redraw()
    yield 0.5
    for drawer in drawers:
        drawer.section = section
    for menu in ("HUIZHOU_MT_add", "HUIZHOU_MT_matou_type"):
        yield from user.move(user.pixel(-20, 0))
        with user.in_view():
            bpy.ops.wm.call_menu(name=menu)
        yield from user.shot(menu.lower()[11:])
        yield from user.key("ESC")
    with user.in_view():
        bpy.ops.huizhou.step_by_step(action="START")
        for _ in range(8):
            bpy.ops.huizhou.step_by_step(action="NEXT")
    yield from user.shot("step_by_step")
    other = user.area("OUTLINER")
    other.type = "PREFERENCES"
    bpy.context.preferences.active_section = "ADDONS"
    bpy.context.window_manager.addon_search = "Huizhou"
    with bpy.context.temp_override(window=user.window, area=other):
        bpy.ops.preferences.addon_expand(module="bl_ext.user_default.huizhou")
    yield 0.5
    other.type = "OUTLINER"


def terrain_and_side_view(user):
    yield from user.clear_scene()
    with user.in_view():
        bpy.ops.mesh.primitive_plane_add(size=120, location=(0, 0, 5), rotation=(0.1, 0, 0))
    yield from user.look((0, 0, 5), 70, 0.9)
    yield from user.press("draw_house")
    yield from user.drag(*(user.pixel(x, y, 5 + y * math.tan(0.1)) for x, y in ((0, 10), (5, 15), (10, 20))))
    near(bpy.data.objects["House 1"].location, (5, 15, 6.5))
    yield from user.key("ESC")
    yield from user.clear_scene()
    yield from user.look(tilt=math.pi / 2)
    yield from user.press("draw_house")
    yield from user.drag(user.pixel(0, 0, 1), user.pixel(4, 0, 3), user.pixel(8, 0, 5))
    near(last_house(user)[2:], (8, 9))
    yield from user.key("RIGHTMOUSE")


def cancelling(user):
    yield from user.look(tilt=0.8)
    yield from user.clear_scene()
    yield from user.press("load_example")
    sketch, manager = user.site(), bpy.context.window_manager
    yield from user.press("optimize_layout")
    yield from user.wait(lambda: manager.huizhou_stage == "Building houses")
    assert user.site() != sketch
    yield from user.key("ESC")
    assert user.is_idle()
    assert user.site() == sketch


def story(user):
    yield from user.clear_scene()
    yield from user.open_tab()
    for chapter in (gestures, handles, panels, terrain_and_side_view, cancelling):
        yield from chapter(user)
