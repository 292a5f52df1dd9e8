"""From a few roads to a town by one button; then its tree, a road that it follows, the brush, and its XML."""

import bpy


def _move_a_road_and_paint(user, town):
    scene = user.window.scene
    held = min(town.houses, key=lambda house: abs(house.x + 3) + abs(house.y + 8))
    with user.in_view():
        user.addon("blender.scene.sites").select_only(bpy.context, [scene.objects["Lane"]])
        scene.objects[held.id].data.huizhou_house.floors, scene.huizhou.show_overlay = 3, True
        user.addon("blender.scene.towns").settle_town(scene)
        bpy.ops.ed.undo_push(message="edit")
    before = user.site()
    yield from user.move(user.pixel(2, 0))
    yield from user.key("G")
    yield from user.move(user.pixel(-3, 0))
    yield from user.key("LEFTMOUSE")
    yield from user.wait(lambda: scene.huizhou.last_run.startswith("Mended"))
    mended = user.site()
    assert not user.addon("site.rules").layout_breaks(mended)
    assert scene.objects[held.id].data.huizhou_house.floors == 3
    yield from user.key("Z", ctrl=True)
    yield from user.wait(lambda: user.site() == before, 30)
    yield from user.key("Z", ctrl=True, shift=True)
    yield from user.wait(lambda: user.site() == mended, 30)

    with user.in_view():
        bpy.ops.wm.tool_set_by_id(name="huizhou.paint_town_tool")
        user.window.scene.huizhou_town.paint, user.window.scene.huizhou_town.brush_radius = "garden", 4
    yield from user.drag(user.pixel(-24, 14), user.pixel(-18, 15), user.pixel(-12, 14), shot="0_brush")
    yield from user.wait(lambda: user.site().gardens)


def story(user):
    yield from user.clear_scene()
    yield from user.open_tab()
    scene, model = user.window.scene, user.addon("site.model")
    roads = (model.Road("Street", ((-34, 0), (0, 2), (34, -1)), 3.4), model.Road("Lane", ((4, -34), (0, 26)), 2.4))
    canal = model.Area("Canal", ((-40, -24), (40, -24), (40, -19), (-40, -19)))
    edge = model.Area("Edge", ((-28, -19), (28, -19), (28, 20), (-28, 20)))
    with user.in_view():
        user.addon("blender.scene.sites").add_site(scene, model.Site((), roads, (canal,), (edge,)))
        bpy.ops.ed.undo_push(message="roads")
    yield from user.look((10, -4, 0), 95, 0.9, 0.3)

    yield from user.press("fill_town")
    yield from user.wait(user.is_idle)
    town = user.site()
    assert len(town.houses) > 8
    yield from user.move(user.pixel(0, -30))
    yield from user.key("Z", ctrl=True)
    assert not user.site().houses
    assert "Lanes" not in user.window.scene.objects
    yield from user.key("Z", ctrl=True, shift=True)
    assert user.site() == town

    yield from _move_a_road_and_paint(user, town)
    scene = user.window.scene

    node = user.addon("blender.scene.town_tree").city_collection(scene)
    while node is not None:
        node.huizhou_node.is_open = True
        node = next((child for child in node.children if child.huizhou_node.level != "streets"), None)
    yield from user.shot("1_town")
    assert user.sidebar_fits()
    yield from user.unfold("HUIZHOU_PT_town")
    yield from user.find("huizhou.draw_house(", across=0.3)
    yield from user.key("A")  # folds that panel, to make room for the tree
    yield from user.shot("1_tree")
    with user.in_view():
        bpy.ops.huizhou.show_town_xml()
    yield from user.wait(lambda: any(area.type == "TEXT_EDITOR" for area in user.window.screen.areas), 20)
    assert "<CITY:ForthWall" in user.area("TEXT_EDITOR").spaces.active.text.as_string()
    assert not user.window.scene.huizhou_town.faults
    yield from user.shot("2_xml")
