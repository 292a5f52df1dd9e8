"""Render the pictures of docs/exteriors.md: `python -m tools.exterior_pictures [sheet] [close] [completion]`."""

import math
import sys
import tempfile
from collections.abc import Callable, Sequence
from functools import partial
from itertools import product
from pathlib import Path

import bpy
import numpy as np
from PIL import Image, ImageDraw

import huizhou_addon
from huizhou_addon import House
from huizhou_addon.arrays import Floats
from huizhou_addon.blender.scene import houses
from huizhou_addon.exterior.building import Box, Element, Exterior, angle_of, extent
from huizhou_addon.exterior.completion import completions
from huizhou_addon.exterior.construction.windows import inset
from huizhou_addon.exterior.placement import new_house, with_exterior
from huizhou_addon.exterior.stored_model import shipped_model
from huizhou_addon.geometry.assembly import Assembly, Role
from huizhou_addon.geometry.builder import Builder
from huizhou_addon.runs import finish

from .framing import frame_camera
from .pictures import _save, _stage
from .shots import IMAGES

PLAIN_SEEDS, HUIZHOU_SEEDS = (3, 4, 15, 33, 11, 22), (31, 2, 23, 30, 35, 32)
CLOSE_SEED = 7
BRICK_SEED = 1500
PLATE, CLOSE_PLATE = (360, 240), (600, 350)
SAMPLES = 14
LENS_MM = 45
LINE_M = 0.1
GIVEN_BOXES = (Box((0, 10.4), (0, 6), 6.2), Box((3.2, 7.2), (-1.9, 0), 3.1, "porch"))
GIVEN_MARKS = (
    Element("door", "front", 5.2, 0, 0.3, 1.1, 2.15),
    *(Element("sash", "front", x, 0, sill, 1.1, 1.5) for x in (1.7, 8.7) for sill in (0.95, 4.05)),
    Element("sash", "front", 5.2, 0, 4.45, 0.9, 1.1),
)


def _plate(label: str, points: Floats, bearing: float, elevation: float) -> Image.Image:
    scene = bpy.context.scene
    scene.camera.data.lens = LENS_MM
    frame_camera(scene.camera, scene, points, math.radians(bearing), math.radians(elevation))
    with tempfile.TemporaryDirectory() as folder:
        _save(Path(folder) / "plate.jpg", SAMPLES)
        plate = Image.open(Path(folder) / "plate.jpg").copy()
    ImageDraw.Draw(plate).text((10, plate.height - 26), label, font_size=16, stroke_width=1, stroke_fill="#303030")
    return plate


def _sheet(name: str, plates: Sequence[Image.Image], across: int) -> None:
    width, height = plates[0].size
    sheet = Image.new("RGB", (across * width, math.ceil(len(plates) / across) * height))
    for number, plate in enumerate(plates):
        sheet.paste(plate, (number % across * width, number // across * height))
    sheet.save(IMAGES / f"{name}.jpg", quality=85)


def _sample(seed: int, finish: str, size: tuple[int, int] = PLATE, elevation: float = 9) -> Image.Image:
    (obj,) = _stage(new_house("house", shipped_model(), seed, finish), size=size)
    points = np.array([vertex.co for vertex in obj.data.vertices]) * (1.1, 1.1, 1.14)
    return _plate(f"seed {seed}, {finish}", points, -64, elevation)


def _samples() -> None:
    plain, huizhou = [_sample(seed, "plain") for seed in PLAIN_SEEDS], [_sample(s, "huizhou") for s in HUIZHOU_SEEDS]
    _sheet("exteriors", plain + huizhou, 3)


def _close() -> None:
    _sheet("exterior_finishes", [_sample(CLOSE_SEED, name, CLOSE_PLATE, 4) for name in ("plain", "huizhou")], 2)


def _given() -> Assembly:
    """The boxes as blocks, and the marks in red."""
    out = Builder()
    out.component("draft")
    out.piece("block", (1, 1, 1))
    for box in GIVEN_BOXES:
        if box.kind == "house":
            out.box(Role.TRIM, box.x, box.y, (0.0, box.height))
            continue
        out.box(Role.TRIM, box.x, box.y, (box.height - LINE_M, box.height))
        for x, y in product(inset(box.x, LINE_M), inset(box.y, LINE_M)):
            out.cylinder(Role.TRIM, x, y, (0.0, box.height - LINE_M), LINE_M)
    for mark in GIVEN_MARKS:
        with out.at(mark.x, mark.y, 0.0, angle_of(mark.side)):
            out.box(Role.LANTERN, (-mark.width / 2, mark.width / 2), (-0.02, 0.0), (mark.sill, mark.sill + mark.height))
    return out.finish()


def _completion() -> None:
    found = finish(completions(shipped_model(), GIVEN_BOXES, GIVEN_MARKS, 0))
    x, y = extent(tuple(box for one in found for box in one.boxes))
    view, plates = partial(_plate, points=np.array(list(product(x, y, (0, 10.5)))), bearing=-58, elevation=18), []
    for rank, one in enumerate((Exterior(GIVEN_BOXES), *found)):
        house = with_exterior(House("house", *one.centre, 10, 10, seed=BRICK_SEED), found[0] if not rank else one)
        (obj,) = _stage(house, size=PLATE)
        if not rank:
            obj.location = (0, 0, 0)
            houses.write_building(obj.data, _given(), bpy.context.scene, 0.0)
        plates.append(view(f"completion {rank}" if rank else "given"))
    _sheet("exterior_completion", plates, 3)


def main() -> None:
    huizhou_addon.register()
    makers: dict[str, Callable[[], None]] = {"sheet": _samples, "close": _close, "completion": _completion}
    for name in sys.argv[1:] or makers:
        makers[name]()


if __name__ == "__main__":
    main()
