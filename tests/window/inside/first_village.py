"""From an empty scene to a village, by the buttons that a newcomer would press."""

import bpy

OUTLINES = (((-19, 1), (-9, 11)), ((-10, 3), (1, 13)), ((0, 1), (9, 10)), ((-15, -1), (-5, -10)), ((-4, -3), (7, -12)))


def story(user):
    yield from user.clear_scene()
    yield from user.open_tab()

    yield from user.press("draw_house")
    assert user.region().data.view_distance > 50, "the start-up view is too close to draw a village in"
    yield from user.look((4, 0, 0), 55, 0.55)
    for number, (start, end) in enumerate(OUTLINES):
        middle = [(a + b) / 2 for a, b in zip(start, end, strict=True)]
        yield from user.drag(
            *(user.pixel(*point) for point in (start, middle, end)), shot="1_houses" if number == 4 else None
        )
    yield from user.key("ESC")
    drawn = user.site().houses
    assert [(round(house.width), round(house.depth)) for house in drawn] == [
        (10, 10),
        (11, 10),
        (9, 9),
        (10, 9),
        (11, 9),
    ], drawn

    yield from user.press("draw_road")
    for point in ((-26, -3), (-6, -1), (20, 14)):
        yield from user.click(user.pixel(*point))
    yield from user.key("BACK_SPACE")
    yield from user.click(user.pixel(18, -2))
    yield from user.shot("2_road")
    yield from user.key("RET")
    (road,) = user.site().roads
    assert [(round(x), round(y)) for x, y in road.points] == [(-26, -3), (-6, -1), (18, -2)], road
    breaks = user.addon("site.rules").layout_breaks
    sketch = user.site()
    assert breaks(sketch)

    yield from user.press("optimize_layout")
    yield from user.wait(user.is_idle)
    village = user.site()
    assert all(house.is_finished for house in village.houses)
    assert not breaks(village)
    assert "CPU" in user.window.scene.huizhou.last_run

    yield from user.look((-4, 0, 4), 52, 1.05, 0.45)
    house = village.houses[4]
    yield from user.click(user.pixel(house.x, house.y, 3))
    yield from user.wait(lambda: user.window.view_layer.objects.active.name == house.id, 10)
    level = 5 if house.features["matou_level"] != 5 else 2
    faces = len(bpy.data.objects[house.id].data.polygons)
    yield from user.find("huizhou_house.matou_level", "PROPERTIES", "WINDOW", across=0.6)
    yield from user.key("RET")
    yield from user.key(("TWO", "FIVE")[level == 5], unicode=str(level))
    yield from user.key("RET")
    edited = user.site()
    assert (edited.houses[4].features["matou_level"], edited.houses[4].pinned) == (level, ("matou_level",))
    assert len(bpy.data.objects[house.id].data.polygons) != faces
    assert edited.houses[:4] == village.houses[:4]
    yield from user.shot("3_matou")

    # The edit, the click that selected the house, and Optimize Layout: one undo each.
    yield from user.move(user.pixel(0, -20))
    for expected in (village, village, sketch):
        yield from user.key("Z", ctrl=True)
        assert user.site() == expected
    for expected in (village, village, edited):
        yield from user.key("Z", ctrl=True, shift=True)
        assert user.site() == expected

    yield from user.press("set_up_render")
    assert user.window.scene.render.engine == "CYCLES"
    assert user.window.scene.camera is not None
    yield from user.shot("4_render")
    if bpy.app.translations.locale == "zh_HANS":
        assert bpy.app.translations.pgettext_iface("Optimize Layout", "Operator") == "优化布局"
        assert bpy.app.translations.pgettext_iface("Column", user.addon("blender.common.translation").CONTEXT) == "柱"
        assert "座房屋" in user.addon("blender.common.translation").say(user.window.scene.huizhou.last_run)
        assert any(not node.name.isascii() for node in bpy.data.materials["Huizhou Lime"].node_tree.nodes)
