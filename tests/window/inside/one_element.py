"""Drag a window, pull a Matou wall's handle, add a lantern by a click on a wall, and delete a tree."""

import bpy


def edits(user):
    return user.site().houses[0].edits


def story(user):
    yield from user.clear_scene()
    yield from user.open_tab()
    overlay, subjects = user.addon("blender.elements.overlay"), user.addon("blender.elements.subjects")
    with user.in_view():
        bpy.ops.huizhou.add_house(preset="e")
        user.addon("blender.scene.towns").make_town(user.window.scene)
        user.window.scene.huizhou_town.follows_edits = False
        bpy.ops.huizhou.add_element(what="window", wall="right", along=0, sill=2)
        bpy.ops.huizhou.add_element("EXEC_DEFAULT", True, what="maple", x=9, y=9, height=6, length=4, width=4)
    yield from user.press("edit_elements")
    yield from user.look((5, 3, 5), 34, 1.3, 1.2)
    house = user.site().houses[0]

    def on_wall(along, z):
        return user.pixel(house.x + house.width / 2, house.y + along, z)

    yield from user.drag(on_wall(0, 2.3), on_wall(1, 2.3), on_wall(9, 2.3), on_wall(2, 2.8), shot="1_window")
    moved = dict(edits(user)["right.window+1"])
    assert abs(moved["along"] - 2) < 0.15 and abs(moved["sill"] - 2.5) < 0.15, moved
    yield from user.key("G")
    yield from user.move(on_wall(-2, 2.8))
    assert edits(user)["right.window+1"] != moved
    yield from user.key("ESC")
    assert edits(user) == {"right.window+1": moved}

    with user.in_view():
        handle = next(each for each in overlay.handles(bpy.context) if each.key == "right.matou1")
    x, y = round(user.region().x + handle.pixel[0]), round(user.region().y + handle.pixel[1])
    yield from user.drag((x, y), (x, y + 30), (x, y + 60))
    assert edits(user)["right.matou1"] == {"level": min(house.features["matou_level"] + 2, 5)}
    yield from user.click(on_wall(-2, 5.0))  # above any prop
    yield from user.shot("2_menu")
    yield from user.key("L")
    assert "right.lantern+1" in edits(user)

    yield from user.click(user.pixel(9, 9, 4))
    yield from user.move(on_wall(2, 2.8))
    yield from user.shot("3_tree")
    yield from user.key("X")
    assert not user.site().setting_edits and len(user.site().houses) == 1
    yield from user.key("Z", ctrl=True)
    assert subjects.SettingSubject(user.window.scene).bounds("tree+1")
    for left in (2, 1):
        yield from user.key("Z", ctrl=True)
        assert len(edits(user)) == left
    assert edits(user) == {"right.window+1": moved}
