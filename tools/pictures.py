"""Render the manual's pictures and the presets' thumbnails: `make pictures`, or `make pictures PICTURES=pond`."""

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
from huizhou_addon import House, Landscape, Site
from huizhou_addon.blender.common import compat, library
from huizhou_addon.blender.render import stage
from huizhou_addon.blender.scene import lands, sites
from huizhou_addon.house.edits import edited
from huizhou_addon.house.presets import preset, presets
from huizhou_addon.pailou.styles import archway_presets
from huizhou_addon.site.landscapes import SEASONS
from huizhou_addon.style.recommender import completed

from . import figures, outline_sheet, shots
from .framing import frame_camera, look
from .shots import IMAGES, THUMBNAILS

WIDE, PLATE, THUMBNAIL = (1200, 540), (720, 480), (160, 160)
PANORAMA, SMALL = (1200, 540), (660, 400)
SHEET_PLATE = (330, 220)
STAGED = "staged_town"  # on the scene: which it is
Point = tuple[float, float, float]


def _house(name: str, x: float = 0, y: float = 0, heading: float = 0, **changes: object) -> House:
    house = preset(name).house(f"{name} {x}")
    for key, value in changes.items():
        house = edited(house, key, value)
    return replace(completed(house), x=x, y=y, heading=heading)


def _stage(*houses: House, size: tuple[int, int] = PLATE, view: str | None = None) -> list[Any]:
    """In their setting for a `view`; or else alone on plain ground, for a camera that is stood by hand."""
    scene = shots.new_scene(size, has_setting=view is not None)
    scene.huizhou.camera = view or "aerial"
    sites.add_site(scene, Site(houses))
    stage.set_up_render(scene)
    return sites.house_objects(scene)


def _look(eye: Point, at: Point, lens: float) -> None:
    look(bpy.context.scene, eye, at, lens)


def _save(path: Path, samples: int = 16) -> None:
    shots.rendered(samples).save(path, quality=88)


def _seasons() -> None:
    """The example sketch in each landscape, with a season to each."""
    (width, height), scene = SMALL, shots.new_scene(SMALL)
    sheet = Image.new("RGB", (2 * width, 2 * height))
    bpy.ops.huizhou.load_example()
    bpy.ops.huizhou.optimize_layout()
    for number, (kind, season) in enumerate(zip(("hillside", "lakeside", "valley", "plain"), SEASONS, strict=True)):
        lands.store_landscape(scene, Landscape(kind, season=season))
        stage.set_up_render(scene)
        plate = shots.plate(12)
        ImageDraw.Draw(plate).text(
            (8, height - 24), f"{kind}, {season}", font_size=16, stroke_width=1, stroke_fill="black"
        )
        sheet.paste(plate, (number % 2 * width, number // 2 * height))
    sheet.save(IMAGES / "seasons.jpg", quality=86)


def _stage_town(style: str) -> None:
    """Unless it is the scene already, from the picture before."""
    if bpy.context.scene.get(STAGED) == style:
        return
    scene = shots.new_scene(WIDE)
    bpy.ops.huizhou.load_example_town()
    scene.huizhou_town.town_style = style
    bpy.ops.huizhou.fill_town()
    bpy.ops.huizhou.set_up_render()
    scene[STAGED] = style


def _town_view(
    name: str, view: str, light: str, size: tuple[int, int], samples: int = 12, style: str = "huizhou"
) -> None:
    _stage_town(style)
    scene = bpy.context.scene
    scene.render.resolution_x, scene.render.resolution_y = size
    scene.huizhou.light, scene.huizhou.camera = light, view
    _save(IMAGES / f"{name}.jpg", samples)


def _one_house(name: str, house: House, view: str, samples: int = 16) -> None:
    _stage(house, view=view)
    _save(IMAGES / f"{name}.jpg", samples)


def _gable(house: House) -> None:
    _stage(house)
    _look((-22, -11, 1.7), (-4, 0, 5.4), 36)
    _save(IMAGES / "gable.jpg")


def _construction() -> None:
    objects = _stage(*(_house("e", 13.5 * k, frame_type="tailiang", seed=3) for k in range(4)), size=(1100, 380))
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
    _stage(*public, _house("pavilion", -14, -9), _house("pavilion_hexagonal", 12, -10), size=(1000, 500))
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
        "town_canal": partial(_town_view, "town_canal", "waterfront", "day", PLATE, 16, "jiangnan"),
        "seasons": _seasons,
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
