"""A completion: trace a photograph, suggest, then move a box and watch it suggest again."""

import tempfile
from pathlib import Path

import bpy


def _photograph():
    """A wall with two dark windows."""
    image, path = bpy.data.images.new("wall", 110, 70), Path(tempfile.mkdtemp()) / "wall.png"
    shades = [0.1 if x % 55 in range(15, 35) and y in range(10, 25) else 0.8 for y in range(70) for x in range(110)]
    image.pixels = [value for shade in shades for value in (shade, shade * 0.9, shade * 0.7, 1)]
    image.save(filepath=str(path))
    return str(path)


def story(user):
    yield from user.clear_scene()
    yield from user.open_tab()
    yield from user.unfold("HUIZHOU_PT_more_ways", "HUIZHOU_PT_exteriors")
    yield from user.shot("panel")
    yield from user.press("start_completion")
    drafts, suggesting = user.addon("blender.exterior.drafts"), user.addon("blender.exterior.suggestions")

    def draft():
        return drafts.draft_of(user.window.scene)

    def garages():
        found = suggesting.stored_suggestions(draft())
        return {tuple(box["y"]) for one in found for box in one["boxes"][1:2] if box["kind"] == "garage"}

    with user.in_view():
        bpy.ops.huizhou.add_photograph("EXEC_DEFAULT", True, filepath=_photograph())
    yield 0.5
    with user.in_view():
        bpy.ops.huizhou.mark_element("INVOKE_DEFAULT", True, style="casement")
    for left in (-4.0, 1.5):
        yield from user.drag(user.pixel(left, -4, 1.0), user.pixel(left + 1, -4, 2), user.pixel(left + 2, -4, 2.5))
    yield from user.click(user.pixel(0, -4, 5))
    yield from user.key("ESC")
    yield from user.wait(user.is_idle, 10)
    marks = drafts.marks_in(draft(), 1.0)
    assert [round(edge, 1) for mark in marks for edge in (*mark.span, *mark.z)] == [-4, -2, 1, 2.5, 1.5, 3.5, 1, 2.5]
    yield from user.shot("marks")

    yield from user.look((2, 0, 3), 38, 1.15, 0.5)
    yield from user.press("suggest_completions")
    yield from user.wait(lambda: len(suggesting.stored_suggestions(draft())) == 5)
    yield from user.wait(user.is_idle)
    with user.in_view():
        bpy.ops.huizhou.add_draft_box("EXEC_DEFAULT", True, kind="garage")
    yield from user.wait(lambda: garages() == {(-4, 2.6)})
    yield from user.move(user.pixel(0, 0))
    for key, letter in (("G", "g"), ("Y", "y"), ("THREE", "3"), ("RET", "")):
        yield from user.key(key, **({"unicode": letter} if letter else {}))
    yield from user.wait(lambda: garages() == {(-1, 5.6)})
    yield from user.shot("suggested")
    yield from user.key("Z", ctrl=True)
    yield from user.wait(lambda: garages() == {(-4, 2.6)})

    yield from user.press("finish_completion")
    yield from user.wait(lambda: draft() is None, 10)
    assert [house.exterior is not None for house in user.site().houses] == [True]
    yield from user.shot("kept")
