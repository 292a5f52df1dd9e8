"""Drop a drawing and a picture on the viewport, answer the dialog, and read the report."""

import tempfile
from pathlib import Path

import bpy
import numpy as np


def _drawing(path):
    outlines = (
        [(0, 0), (20, 0), (20, 8), (7, 8), (7, 18), (0, 18)],
        [(24, 0), (34, 0), (34, 8), (24, 8)],
        [(0, 0)] * 3,
    )
    entities = "".join(
        "0\nLWPOLYLINE\n8\n房屋\n70\n1\n" + "".join(f"10\n{x}\n20\n{y}\n" for x, y in outline) for outline in outlines
    )
    header = "0\nSECTION\n2\nHEADER\n9\n$INSUNITS\n70\n4\n0\nENDSEC\n"
    path.write_bytes(f"{header}0\nSECTION\n2\nENTITIES\n{entities}0\nENDSEC\n0\nEOF\n".encode("gbk"))


def _picture(path):
    pixels = np.ones((200, 300, 4), np.float32)
    pixels[140:170, 40:90, :3] = pixels[140:175, 150:190, :3] = 0.1
    pixels[115:130, :, :3] = 0.6
    image = bpy.data.images.new("plan", 300, 200)
    image.pixels.foreach_set(pixels.ravel())
    image.filepath_raw, image.file_format = str(path), "PNG"
    image.save()


def _drop(user, path, shot, **properties):
    """As Blender calls a file handler's operator."""
    yield from user.move(user.pixel(0, 0))
    with user.in_view():
        assert bpy.types.HUIZHOU_FH_site.poll_drop(bpy.context)
        bpy.ops.huizhou.import_site("INVOKE_DEFAULT", True, filepath=str(path), **properties)
    yield from user.shot(f"{shot}_dialog")
    yield from user.key("RET")
    yield from user.shot(f"{shot}_report")
    yield from user.key("ESC")


def story(user):
    yield from user.clear_scene()
    yield from user.look()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        _drawing(folder / "survey.dxf")
        _picture(folder / "plan.png")
        (folder / "plan.svg").write_text('<svg viewBox="0 0 99 99"><rect x="50" y="90" width="9" height="8"/></svg>')
        yield from _drop(user, folder / "survey.dxf", "drawing")
        assert len(user.site().houses) == 2
        yield from _drop(user, folder / "plan.png", "picture", scale=0.2)
        assert (len(user.site().houses), len(user.site().roads)) == (4, 1)
        yield from _drop(user, folder / "plan.svg", "svg", scale=1)
        assert len(user.site().houses) == 5
        yield from user.key("Z", ctrl=True)
        assert len(user.site().houses) == 4
