"""Render a picture of the manual, at the size and samples that the environment asks for."""

import os
import tempfile
from pathlib import Path

import bpy
from PIL import Image

ROOT = Path(__file__).parent.parent
IS_DRAFT = "HUIZHOU_OUT" in os.environ
IMAGES = Path(os.environ.get("HUIZHOU_OUT", ROOT / "docs" / "images"))
THUMBNAILS = IMAGES if IS_DRAFT else ROOT / "assets" / "thumbnails"
PERCENT = int(os.environ.get("HUIZHOU_PERCENT", "100"))  # of each picture's own size
SAMPLES = int(os.environ.get("HUIZHOU_SAMPLES", "0"))  # in place of each picture's own


def rendered(samples: int) -> Image.Image:
    scene = bpy.context.scene
    scene.cycles.samples, scene.render.resolution_percentage = SAMPLES or samples, PERCENT
    scene.render.image_settings.file_format = "PNG"
    with tempfile.TemporaryDirectory() as folder:
        scene.render.filepath = f"{folder}/shot.png"
        bpy.ops.render.render(write_still=True)
        with Image.open(scene.render.filepath) as picture:
            return picture.convert("RGB")


def plate(samples: int) -> Image.Image:
    """For a sheet, whose places have the scene's full size."""
    render = bpy.context.scene.render
    return rendered(samples).resize((render.resolution_x, render.resolution_y))


def new_scene(size: tuple[int, int], *, has_setting: bool = True) -> bpy.types.Scene:
    bpy.ops.wm.read_homefile(use_empty=True)
    scene = bpy.context.scene
    scene.render.resolution_x, scene.render.resolution_y = size
    scene.huizhou_town.has_setting = has_setting
    return scene
