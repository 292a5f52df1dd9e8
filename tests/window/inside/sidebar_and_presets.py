"""The sidebar fits; a warning selects its houses; a house has one outline; presets come from menus and as assets."""

import bpy


def _warning(user):
    model, fusing = user.addon("site.model"), user.addon("blender.scene.fusing")
    houses = tuple(model.House(f"House {k}", 7.0 * k, 0, 8, 7, locked=True) for k in (1, 2))
    with user.in_view():
        user.addon("blender.scene.sites").add_site(user.window.scene, model.Site(houses))
        bpy.ops.huizhou.optimize_layout("EXEC_DEFAULT", True)
        bpy.ops.object.select_all("EXEC_DEFAULT", True, action="DESELECT")
    user.area().spaces.active.overlay.show_outline_selected = True
    yield from user.find("huizhou.select_problem(", across=0.3, below=260)
    yield from user.key("LEFTMOUSE")
    assert len(user.window.view_layer.objects.selected) == 2
    yield from user.wait(lambda: all(map(fusing.is_fused, user.window.view_layer.objects.selected)), 30)
    yield from user.look((14, 0, 3), 38, 1.1, 0.5)
    yield from user.shot("1_warning")
    assert user.sidebar_fits()
    user.area().spaces.active.overlay.show_outline_selected = False
    yield from user.wait(lambda: not any(map(fusing.is_fused, user.window.scene.objects)), 30)


def _drop(user):
    """As Blender does when an asset is let go. Simulated events cannot drag between editors."""
    path = user.addon("blender.assets.shelf").folder() / "presets.blend"
    with bpy.data.libraries.load(str(path)) as (_, taken):
        taken.objects = [user.addon("blender.common.translation").say("Cottage")]
    user.window.scene.collection.objects.link(taken.objects[0])
    taken.objects[0].location = (26, 0, 0)
    with user.in_view():
        bpy.ops.ed.undo_push(message="drop")


def _assets(user):
    def has(houses):
        return lambda: len(user.site().houses) == len(user.window.scene.objects) == houses

    with user.in_view():
        bpy.ops.huizhou.browse_presets()
    browser = user.area("FILE_BROWSER").spaces.active
    yield from user.wait(lambda: browser.params and browser.params.asset_library_reference == "Huizhou", 30)
    _drop(user)
    yield from user.wait(has(3), 30)
    yield 1.5
    yield from user.shot("3_assets")
    yield from user.move(user.pixel(14, 0, 3))
    yield from user.key("Z", ctrl=True)
    yield from user.wait(has(2), 30)
    yield from user.key("Z", ctrl=True, shift=True)
    yield from user.wait(has(3), 30)


def _graph(user):
    with user.in_view():
        user.window.scene.cursor.location = (7, 0, 0)
        bpy.ops.huizhou.add_pailou("EXEC_DEFAULT", True, code="2-1-1_ridge")
        bpy.ops.huizhou.edit_graph()
    editor, region = user.area("NODE_EDITOR").spaces.active, user.region(area="NODE_EDITOR")

    def is_framed():
        nodes = editor.edit_tree.nodes if editor.edit_tree else ()
        places = [region.view2d.view_to_region(*node.location, clip=False) for node in nodes]
        return places and all(0 <= x <= region.width and 0 <= y <= region.height for x, y in places)

    yield from user.wait(is_framed, 30)
    yield from user.shot("4_graph")


def story(user):
    yield from user.clear_scene()
    yield from user.open_tab()
    yield from user.shot("0_empty")
    assert user.sidebar_fits()
    yield from _warning(user)
    yield from user.move((600, 800))
    with user.in_view():
        bpy.ops.wm.call_menu(name="HUIZHOU_MT_add_pailou")
    yield from user.shot("2_archways")
    yield from user.key("ESC")
    yield from _assets(user)
    yield from _graph(user)
