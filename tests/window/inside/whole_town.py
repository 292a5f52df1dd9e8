"""From a few roads to a town by one button; then its tree, an edit that the setting follows, and its XML."""

import bpy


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

    scene = user.window.scene
    settled, slabs = scene.huizhou_town.settled, len(scene.objects["Lanes"].data.polygons)
    start = scene.objects["Lane"].data.splines[0].points[0].co
    start.x, start.y = start.x + 1, start.y - 15
    yield from user.wait(lambda: scene.huizhou_town.settled != settled, 30)
    assert len(scene.objects["Lanes"].data.polygons) > slabs

    node = user.addon("blender.scene.town_tree").city_collection(scene)
    while node is not None:
        node.huizhou_node.is_open = True
        node = next((child for child in node.children if child.huizhou_node.level != "streets"), None)
    # Fold the first two panels away, to make room for the tree.
    for name in ("huizhou.optimize_layout(", "huizhou.draw_house("):
        yield from user.find(name)
        yield from user.key("A")
    yield from user.shot("1_tree")
    yield from user.press("show_town_xml")
    yield from user.wait(lambda: any(area.type == "TEXT_EDITOR" for area in user.window.screen.areas), 20)
    assert "<CITY:ForthWall" in user.area("TEXT_EDITOR").spaces.active.text.as_string()
    assert not user.window.scene.huizhou_town.faults
    yield from user.shot("2_xml")
