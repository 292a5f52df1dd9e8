"""Render the manual's pictures and the presets' thumbnails: `make pictures`, or `make pictures PICTURES=lane`."""

import math
import sys
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import bpy
import numpy as np
from mathutils import Vector
from PIL import Image, ImageDraw, ImageOps

import huizhou_addon
from huizhou_addon import House, Road, Site
from huizhou_addon.blender.common import compat, library
from huizhou_addon.blender.render import stage
from huizhou_addon.blender.scene import sites
from huizhou_addon.house.edits import edited
from huizhou_addon.house.presets import preset, presets
from huizhou_addon.pailou.styles import archway_presets
from huizhou_addon.style.recommender import completed

from . import figures, outline_sheet
from .framing import frame_camera

ROOT = Path(__file__).parent.parent
IMAGES = ROOT / "docs" / "images"
WIDE, PLATE, THUMBNAIL = (1400, 700), (900, 600), (160, 160)
PANORAMA, SMALL = (1600, 660), (760, 460)
SHEET_PLATE = (500, 330)
Point = tuple[float, float, float]


def _house(name: str, x: float = 0, y: float = 0, heading: float = 0, **changes: object) -> House:
    house = preset(name).house(f"{name} {x}")
    for key, value in changes.items():
        house = edited(house, key, value)
    return replace(completed(house), x=x, y=y, heading=heading)


def _stage(*houses: House, roads: tuple[Road, ...] = (), size: tuple[int, int] = PLATE) -> list[Any]:
    """With no houses, the example village."""
    bpy.ops.wm.read_homefile(use_empty=True)
    scene = bpy.context.scene
    scene.render.resolution_x, scene.render.resolution_y = size
    if houses:
        sites.add_site(scene, Site(houses, roads))
    else:
        bpy.ops.huizhou.load_example()
        bpy.ops.huizhou.optimize_layout()
    stage.set_up_render(scene)
    return sites.house_objects(scene)


def _look(eye: Point, at: Point, lens: float) -> None:
    camera = bpy.context.scene.camera
    camera.location, camera.data.lens = eye, lens
    camera.rotation_euler = (Vector(at) - Vector(eye)).to_track_quat("-Z", "Y").to_euler()


def _save(path: Path, samples: int = 16) -> None:
    scene = bpy.context.scene
    scene.cycles.samples, scene.render.filepath = samples, str(path)
    scene.render.image_settings.file_format, scene.render.image_settings.quality = "JPEG", 88
    bpy.ops.render.render(write_still=True)


def _village_view(name: str, eye: Point, at: Point, lens: float, size: tuple[int, int]) -> None:
    _stage(size=size)
    _look(eye, at, lens)
    _save(IMAGES / f"{name}.jpg")


def _stage_town(view: str, light: str, size: tuple[int, int], style: str = "huizhou", slope: float = 0.0) -> None:
    bpy.ops.wm.read_homefile(use_empty=True)
    scene = bpy.context.scene
    if slope:
        bpy.ops.mesh.primitive_plane_add(size=2000, rotation=(slope, 0, 0))
        bpy.context.object.data.materials.append(grass := bpy.data.materials.new("Grass"))
        grass.use_nodes, grass.diffuse_color = False, (0.07, 0.09, 0.035, 1)
    scene.render.resolution_x, scene.render.resolution_y = size
    bpy.ops.huizhou.load_example_town()
    scene.huizhou_town.town_style, scene.huizhou.camera, scene.huizhou.light = style, view, light
    bpy.ops.huizhou.fill_town()
    bpy.ops.huizhou.set_up_render()


def _town_view(name: str, view: str, light: str, size: tuple[int, int], samples: int = 12) -> None:
    _stage_town(view, light, size)
    _save(IMAGES / f"{name}.jpg", samples)


def _canal() -> None:
    _stage_town("aerial", "day", WIDE, "jiangnan")
    _look((18, -51.4, 1.3), (43, -47.5, 2.6), 24)
    bpy.context.scene.view_settings.exposure = 0.6
    _save(IMAGES / "town_canal.jpg")


def _terrain() -> None:
    _stage_town("lane", "day", SMALL, slope=0.1)
    _save(IMAGES / "town_terrain.jpg", 16)


def _lane() -> None:
    north = (
        _house("d", 0, 6.9, age=0.85),
        _house("b", 9.1, 5.1),
        _house("e", 18, 7.1, age=0.6, lanterns="pair"),
        _house("f", 29, 7.6),
    )
    south = (
        _house("c", 2, -6.6, math.pi, age=0.8),
        _house("a", 10.6, -4.6, math.pi),
        _house("c", 19.3, -6.6, math.pi, matou_level=3),
    )
    _stage(*north, *south, _house("g", 42, 2, -math.pi / 2, age=0.7), roads=(Road("lane", ((-15, 0), (35, 0)), 3.2),))
    _look((-7.5, -0.7, 1.6), (15, 2.2, 3.8), 26)
    _save(IMAGES / "lane.jpg", 24)


def _one_house(name: str, house: House, eye: Point, at: Point, lens: float, exposure: float = 0) -> None:
    _stage(house)
    _look(eye, at, lens)
    bpy.context.scene.view_settings.exposure = exposure
    _save(IMAGES / f"{name}.jpg", 64 if exposure else 16)


def _construction() -> None:
    objects = _stage(*(_house("e", 13.5 * k, frame_type="tailiang", seed=3) for k in range(4)), size=(1400, 480))
    for obj, share in zip(objects, (0.26, 0.39, 0.5, 1.0), strict=True):
        compat.set_input(library.our_modifier(obj), "Construction", share)
    _look((30, -62, 26), (20.2, 0, 4), 43)
    _save(IMAGES / "construction.jpg")


def _gables() -> None:
    gables = ("plain", "overhanging", "hipped")
    houses = [_house("c", 13.0 * k, gable=gable, plan="ao", seed=k) for k, gable in enumerate(gables)]
    _stage(*houses, _house("a", 37, -2, gable="plain", gatehouse="none", width=6, depth=3.8), size=(1100, 340))
    _look((44, -56, 27), (18.5, 0, 2.6), 47)
    _save(IMAGES / "gables.jpg", 8)


def _buildings() -> None:
    public = (_house("hall", 0, 21), _house("yamen", 25, 26), _house("compound", -30, 13.5))
    _stage(*public, _house("pavilion", -14, -9), _house("pavilion_hexagonal", 12, -10), size=WIDE)
    _look((24, -62, 34), (-3, 12, 2), 38)
    _save(IMAGES / "buildings.jpg")


def _thumbnails() -> None:
    for name in presets():
        _stage(_house(name), size=THUMBNAIL)
        _save(ROOT / "assets" / "thumbnails" / f"{name}.jpg", 24)


def _stage_archway(name: str, size: tuple[int, int]) -> None:
    bpy.ops.wm.read_homefile(use_empty=True)
    scene = bpy.context.scene
    scene.render.resolution_x, scene.render.resolution_y = size
    bpy.ops.huizhou.add_pailou(code=name)
    stage.set_up_render(scene)
    scene.camera.data.lens = 60
    corners = np.array(bpy.context.object.bound_box) * 1.12
    frame_camera(scene.camera, scene, corners, math.radians(-68), math.radians(4))


def _archways() -> None:
    """A contact sheet, and from its plates the thumbnails."""
    names, (width, height), across = list(archway_presets()), SHEET_PLATE, 3
    sheet = Image.new("RGB", (across * width, math.ceil(len(names) / across) * height))
    for number, name in enumerate(names):
        path = ROOT / "assets" / "thumbnails" / f"{name}.jpg"
        _stage_archway(name, SHEET_PLATE)
        _save(path, 10)
        plate = Image.open(path).copy()
        ImageOps.pad(plate, THUMBNAIL, color="#303030").save(path, quality=88)
        ImageDraw.Draw(plate).text((8, height - 24), name, font_size=16)
        sheet.paste(plate, (number % across * width, number // across * height))
    sheet.save(IMAGES / "archways.jpg", quality=86)


def _archway_close(name: str, picture: str, eye: Point, at: Point) -> None:
    _stage_archway(name, PLATE)
    _look(eye, at, 35)
    _save(IMAGES / f"{picture}.jpg")


def pictures() -> dict[str, Callable[[], None]]:
    gabled = _house("e", matou_position="left_right", matou_type="magpie_tail", window_side="left", age=0.8, depth=12)
    courtyard = _house("e", width=12.5, depth=11.5, plan="ao", well_depth=3.0, lanterns="pair", frame_type="tailiang")
    return {
        "pond": partial(_town_view, "pond", "waterfront", "day", PANORAMA, 24),
        "town_aerial": partial(_town_view, "town_aerial", "aerial", "day", WIDE),
        "town_mist": partial(_town_view, "town_mist", "waterfront", "mist", SMALL),
        "town_dusk": partial(_town_view, "town_dusk", "waterfront", "dusk", SMALL, 32),
        "town_lane": partial(_town_view, "town_lane", "lane", "day", SMALL, 24),
        "town_canal": _canal,
        "town_terrain": _terrain,
        "roofs": partial(_village_view, "roofs", (40, -14, 27), (32, 16, 6), 35, PLATE),
        "lane": _lane,
        "gable": partial(_one_house, "gable", gabled, (-22, -11, 1.7), (-4, 0, 5.4), 36),
        "gatehouse": partial(_one_house, "gatehouse", _house("f", age=0.75), (3.8, -15.5, 1.7), (0, -5.7, 3.9), 30),
        "sky_well": partial(_one_house, "sky_well", courtyard, (-1.0, -5.1, 1.7), (0.4, -2.4, 5.6), 15, 3.0),
        "outlines": partial(outline_sheet.render, outline_sheet.sketch(), IMAGES / "outlines.jpg"),
        "construction": _construction,
        "gables": _gables,
        "buildings": _buildings,
        "archways": _archways,
        "stone": partial(_archway_close, "hu_wenguang", "stone_archway", (8, -19, 1.7), (0, 0, 6.1)),
        "painted": partial(_archway_close, "4-3-7_ridge", "painted_archway", (6.5, -10, 2.2), (1.0, 0, 6)),
        "thumbnails": _thumbnails,
        "rules": partial(figures.draw_rules, IMAGES / "rules.png"),
    }


def main() -> None:
    huizhou_addon.register()
    IMAGES.mkdir(exist_ok=True)
    makers = pictures()
    for name in sys.argv[1:] or makers:
        makers[name]()


if __name__ == "__main__":
    main()
