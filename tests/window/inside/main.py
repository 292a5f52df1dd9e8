"""Runs inside Blender: install the zip, then step a story between the window's events."""

import importlib
import os
import sys
import traceback
from pathlib import Path

import bpy

FOLDER = Path(__file__).parent
sys.path.insert(0, str(FOLDER))
STORY, LANGUAGE = sys.argv[-2:]
view = bpy.context.preferences.view
view.show_splash, view.smooth_view, view.show_tooltips, view.language = False, 0, False, LANGUAGE
view.use_translate_interface = view.use_translate_tooltips = view.use_translate_new_dataname = True


def draw_plainly():
    """In software OpenGL, these passes over every pixel are three quarters of a redraw. None is ours."""
    system = bpy.context.preferences.system
    system.viewport_aa, system.use_overlay_smooth_wire = "OFF", False
    for area in bpy.context.window_manager.windows[0].screen.areas:
        if area.type == "VIEW_3D":
            overlay, shading = area.spaces.active.overlay, area.spaces.active.shading
            overlay.show_floor = overlay.show_ortho_grid = overlay.show_axis_x = overlay.show_axis_y = False
            overlay.show_outline_selected = shading.show_object_outline = False


def whole_story():
    yield
    with bpy.context.temp_override(window=bpy.context.window_manager.windows[0]):
        bpy.ops.extensions.package_install_files(
            filepath=str(FOLDER / "huizhou.zip"), repo="user_default", enable_on_install=True
        )
    yield from importlib.import_module(STORY).story(importlib.import_module("user").User(FOLDER, f"{STORY}_{LANGUAGE}"))


def step(steps=whole_story()):  # noqa: B008
    try:
        return next(steps) or 0.005
    except StopIteration:
        print("STORY FINISHED", flush=True)
    except BaseException:
        traceback.print_exc()
        (FOLDER / f"{STORY}_failed.shot").touch()
        bpy.app.timers.register(lambda: os._exit(1), first_interval=1.0)
        return None
    os._exit(0)


draw_plainly()
bpy.app.timers.register(step, first_interval=1.0, persistent=True)
