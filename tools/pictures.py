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

from . import figures, outline_sheet, shots
from .framing import frame_camera, look
from .shots import IMAGES, THUMBNAILS

WIDE, PLATE, THUMBNAIL = (1400, 700), (900, 600), (160, 160)
PANORAMA, SMALL = (1600, 660), (760, 460)
SHEET_PLATE = (500, 330)
STAGED = "staged_town"  # on the scene: which it is
Point = tuple[float, float, float]


def _house(name: str, x: float = 0, y: float = 0, heading: float = 0, **changes: object) -> House:
    house = preset(name).house(f"{name} {x}")
    for key, value in changes.items():
        house = edited(house, key, value)
    return replace(completed(house), x=x, y=y, heading=heading)


def _stage(
    *houses: House, roads: tuple[Road, ...] = (), size: tuple[int, int] = PLATE, view: str | None = None
) -> list[Any]:
    """In their setting for a `view`; or else alone on plain ground, for a camera that is stood by hand."""
    scene = shots.new_scene(size, has_setting=view is not None)
    scene.huizhou.camera = view or "aerial"
    sites.add_site(scene, Site(houses, roads))
    stage.set_up_render(scene)
    return sites.house_objects(scene)


def _look(eye: Point, at: Point, lens: float) -> None:
    look(bpy.context.scene, eye, at, lens)


def _save(path: Path, samples: int = 16) -> None:
    shots.rendered(samples).save(path, quality=88)


def _roofs() -> None:
    shots.new_scene(PLATE)
    bpy.ops.huizhou.load_example()
    bpy.ops.huizhou.optimize_layout()
    bpy.ops.huizhou.set_up_render()
    _look((40, -14, 27), (32, 16, 6), 35)
    _save(IMAGES / "roofs.jpg")


def _stage_town(style: str, slope: float) -> None:
    """Unless it is the scene already, from the picture before."""
    if bpy.context.scene.get(STAGED) == f"{style} {slope}":
        return
    scene = shots.new_scene(WIDE)
    if slope:
        bpy.ops.mesh.primitive_plane_add(size=2000, rotation=(slope, 0, 0))
        bpy.context.object.data.materials.append(grass := bpy.data.materials.new("Grass"))
        grass.use_nodes, grass.diffuse_color = False, (0.07, 0.09, 0.035, 1)
    bpy.ops.huizhou.load_example_town()
    scene.huizhou_town.town_style = style
    bpy.ops.huizhou.fill_town()
    bpy.ops.huizhou.set_up_render()
    scene[STAGED] = f"{style} {slope}"


def _town_view(
    name: str, view: str, light: str, size: tuple[int, int], samples: int = 12, style: str = "huizhou", slope: float = 0
) -> None:
    _stage_town(style, slope)
    scene = bpy.context.scene
    scene.render.resolution_x, scene.render.resolution_y = size
    scene.huizhou.light, scene.huizhou.camera = light, view
    _save(IMAGES / f"{name}.jpg", samples)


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
    _stage(
        *north,
        *south,
        _house("g", 42, 2, -math.pi / 2, age=0.7),
        roads=(Road("lane", ((-15, 0), (35, 0)), 3.2),),
        view="lane",
    )
    _save(IMAGES / "lane.jpg", 24)


def _one_house(name: str, house: House, view: str, samples: int = 16) -> None:
    _stage(house, view=view)
    _save(IMAGES / f"{name}.jpg", samples)


def _gable(house: House) -> None:
    _stage(house)
    _look((-22, -11, 1.7), (-4, 0, 5.4), 36)
    _save(IMAGES / "gable.jpg")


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
        (obj,), scene = _stage(_house(name), size=THUMBNAIL), bpy.context.scene
        scene.camera.data.lens = 35
        frame_camera(scene.camera, scene, np.array(obj.bound_box) * 1.08, math.radians(-58), math.radians(10))
        _save(THUMBNAILS / f"{name}.jpg", 24)


def _stage_archway(name: str, size: tuple[int, int]) -> None:
    scene = shots.new_scene(size, has_setting=False)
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
        path = THUMBNAILS / f"{name}.jpg"
        _stage_archway(name, SHEET_PLATE)
        plate = shots.plate(10)
        ImageOps.pad(plate, THUMBNAIL, color="#303030").save(path, quality=88)
        ImageDraw.Draw(plate).text((8, height - 24), name, font_size=16)
        sheet.paste(plate, (number % across * width, number // across * height))
    sheet.save(IMAGES / "archways.jpg", quality=86)


def _stone_archway() -> None:
    shots.new_scene(PLATE).huizhou.camera = "archway"
    bpy.ops.huizhou.add_pailou(code="hu_wenguang")
    bpy.ops.huizhou.set_up_render()
    _save(IMAGES / "stone_archway.jpg")


def _painted_archway() -> None:
    _stage_archway("4-3-7_ridge", PLATE)
    _look((6.5, -10, 2.2), (1.0, 0, 6), 35)
    _save(IMAGES / "painted_archway.jpg")


def _unpicked() -> None:
    from . import unpicked  # it alone needs the tests' sketches on the path

    unpicked.render(IMAGES / "unpicked.jpg")


def pictures() -> dict[str, Callable[[], None]]:
    gabled = _house("e", matou_position="left_right", matou_type="magpie_tail", window_side="left", age=0.8, depth=12)
    courtyard = _house("e", width=12.5, depth=11.5, plan="ao", well_depth=3.0, lanterns="pair", frame_type="tailiang")
    return {
        "pond": partial(_town_view, "pond", "waterfront", "day", PANORAMA, 24),
        "town_aerial": partial(_town_view, "town_aerial", "aerial", "day", WIDE),
        "town_mist": partial(_town_view, "town_mist", "waterfront", "mist", SMALL),
        "town_dusk": partial(_town_view, "town_dusk", "waterfront", "dusk", SMALL, 32),
        "town_lane": partial(_town_view, "town_lane", "lane", "day", SMALL, 24),
        "town_canal": partial(_town_view, "town_canal", "waterfront", "day", WIDE, 16, "jiangnan"),
        "town_terrain": partial(_town_view, "town_terrain", "lane", "day", SMALL, 16, slope=0.1),
        "roofs": _roofs,
        "lane": _lane,
        "gable": partial(_gable, gabled),
        "gatehouse": partial(_one_house, "gatehouse", _house("f", age=0.75), "door"),
        "sky_well": partial(_one_house, "sky_well", courtyard, "sky_well", 24),
        "outlines": partial(outline_sheet.render, outline_sheet.sketch(), IMAGES / "outlines.jpg"),
        "construction": _construction,
        "gables": _gables,
        "buildings": _buildings,
        "archways": _archways,
        "stone": _stone_archway,
        "painted": _painted_archway,
        "unpicked": _unpicked,
        "thumbnails": _thumbnails,
        "rules": partial(figures.draw_rules, IMAGES / "rules.png"),
    }


def main() -> None:
    huizhou_addon.register()
    IMAGES.mkdir(parents=True, exist_ok=True)
    makers = pictures()
    if unknown := set(sys.argv[1:]) - set(makers):
        raise SystemExit(f"there is no picture {', '.join(sorted(unknown))}; choose from {', '.join(makers)}")
    # In the table's order, which keeps the pictures of one scene together.
    for name in (name for name in makers if name in (sys.argv[1:] or makers)):
        makers[name]()


if __name__ == "__main__":
    main()
