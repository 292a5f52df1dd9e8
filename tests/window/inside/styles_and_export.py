"""Learn a style from the selection and from a table, change the palette, and export through the file browser."""

import tempfile
from pathlib import Path

import bpy


def _browser():
    windows = bpy.context.window_manager.windows
    return next(((w, a) for w in windows for a in w.screen.areas if a.type == "FILE_BROWSER"), None)


def _confirm_browser(user, folder, name, shot):
    """Returns the name that it offered."""
    yield from user.wait(_browser, 30)
    yield 2.0
    window, area = _browser()
    offered = area.spaces.active.params.filename
    area.spaces.active.params.directory, area.spaces.active.params.filename = bytes(folder), name
    yield from user.shot(shot)
    with bpy.context.temp_override(window=window, area=area):
        bpy.ops.file.execute()
    yield from user.wait(lambda: not _browser(), 60)
    yield 0.5
    return offered


def _change_palette(user):
    """The village's from its menu, and then the first house's own."""
    house = min(user.window.scene.objects, key=lambda obj: obj.location.x)
    user.addon("blender.scene.sites").select_only(bpy.context, [house])
    with user.in_view():
        bpy.ops.huizhou.set_palette("EXEC_DEFAULT", True, preset="red_tile")
    house.data.huizhou_palette.tile = "#2E5C7A"
    yield from user.move(user.pixel(-10, 0, 40))
    with user.in_view():
        bpy.ops.wm.call_panel(name="HUIZHOU_PT_art")
    yield from user.shot("palette")
    yield from user.key("ESC")
    red, _, blue, _ = bpy.data.materials["Huizhou Tile"].diffuse_color
    assert red > 3 * blue


def story(user):
    folder, scene = Path(tempfile.mkdtemp()), user.window.scene
    yield from user.clear_scene()
    yield from user.open_tab()
    with user.in_view():
        for number, preset in enumerate("abcde"):
            scene.cursor.location = (14 * number - 28, 0, 0)
            bpy.ops.huizhou.add_house("EXEC_DEFAULT", True, preset=preset)
        bpy.ops.object.select_all("EXEC_DEFAULT", True, action="SELECT")
    yield from user.look((0, 0, 3), 80, 1.2, 0.3)

    with user.in_view():
        bpy.ops.huizhou.learn_style("INVOKE_DEFAULT", True)
    yield from user.shot("dialog")
    yield from user.key("RET")
    yield from user.wait(lambda: scene.huizhou_style.chosen != "Huizhou", 20)
    yield from user.move(user.pixel(0, 0))
    yield from user.key("Z", ctrl=True)
    yield from user.wait(lambda: user.window.scene.huizhou_style.chosen == "Huizhou", 20)

    (folder / "宏村.csv").write_bytes("户主;门的形状\n平民;圆门\n官宦;拱门\n".encode("gbk") + b"scholar;round\n" * 9)
    with user.in_view():
        bpy.ops.huizhou.learn_style("INVOKE_DEFAULT", True, asks_for_table=True)
    yield from _confirm_browser(user, folder, "宏村.csv", "table")
    assert user.window.scene.huizhou_style.chosen == "宏村"
    yield from user.move(user.pixel(-10, 0, 20))
    with user.in_view():
        bpy.ops.wm.call_panel(name="HUIZHOU_PT_style")
    yield from user.shot("panel")
    yield from user.key("ESC")
    with user.in_view():
        bpy.ops.wm.call_menu(name="HUIZHOU_MT_export")
    yield from user.shot("menu")
    yield from user.key("ESC")

    yield from _change_palette(user)

    for pattern, offered, typed in (("*.glb;*.gltf", ".glb", "a.glb"), ("*.svg", ".svg", "b.dxf")):
        with user.in_view():
            bpy.ops.huizhou.export_site("INVOKE_DEFAULT", filter_glob=pattern)
        assert (yield from _confirm_browser(user, folder, typed, typed[2:])).endswith(offered)
        assert (folder / typed).stat().st_size > 10**6
