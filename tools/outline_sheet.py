"""A sheet of houses on their outlines, each from above and from its lane."""

import math
from dataclasses import replace
from pathlib import Path

import bpy
import numpy as np
from PIL import Image, ImageDraw

from huizhou_addon import House, Road, Site, generate_features, optimize_layout
from huizhou_addon.blender.render import stage
from huizhou_addon.blender.scene import sites
from huizhou_addon.site.outlines import door_edge_of, edges_of, house_on, own_rings
from huizhou_addon.site.rings import Ring

from . import shots
from .framing import frame_camera

PLATE, ACROSS, SAMPLES = (280, 210), 6, 6
SPACING_M = 24.0
# How far the house is turned from facing the sun, and the camera's bearing from the south and elevation.
VIEWS = ((math.pi, math.radians(25), math.radians(50)), (0.0, math.radians(32), math.radians(3)))
_ARC = tuple((6.5 + 6.5 * math.cos(k * math.pi / 8), 7 + 5 * math.sin(k * math.pi / 8)) for k in range(9))
OUTLINES: dict[str, tuple[Ring, ...]] = {
    "L": (((0, 0), (15, 0), (15, 8), (6, 8), (6, 15), (0, 15)),),
    "U": (((0, 0), (17, 0), (17, 14), (12, 14), (12, 7.5), (5, 7.5), (5, 13), (0, 13)),),
    "Z": (((0, 0), (11, 0), (11, 6), (17, 6), (17, 13), (6, 13), (6, 8), (0, 8)),),
    "trapezoid": (((0, 0), (13, 0), (11, 12), (1.5, 11)),),
    "wedge": (((0, 0), (15, 0), (15, 14), (0, 5)),),
    "cut corner": (((0, 0), (10, 0), (13, 3), (13, 12), (0, 12)),),
    "round back": (((0, 0), (13, 0), *_ARC),),
    "crooked": (((0, 0), (12, -0.5), (14.5, 6), (11, 14), (7, 13), (6, 10), (1, 10.5)),),
    "court": (((0, 0), (19, 0), (19, 19), (0, 19)), ((5.5, 8), (13.5, 8), (13.5, 13.5), (5.5, 13.5))),
}


def sketch() -> Site:
    houses = [house_on(name, ring, courts) for name, (ring, *courts) in OUTLINES.items()]
    placed = tuple(replace(house, x=house.x + k * SPACING_M, y=house.y + 2) for k, house in enumerate(houses))
    return Site(placed, (Road("lane", ((-5, 0), (len(houses) * SPACING_M, 0))),))


def _plates(house: House) -> list[Image.Image]:
    """Alone: from above and behind, and from before its door."""
    dx, dy = edges_of(own_rings(house)[0])[door_edge_of(house)]
    scene, plates = bpy.context.scene, []
    (obj,) = sites.add_site(scene, Site((replace(house, x=0, y=0),)))
    for turn, bearing, elevation in VIEWS:
        obj.rotation_euler.z = turn - math.atan2(dy, dx)
        stage.set_up_render(scene)
        corners = np.array([obj.matrix_world @ vertex.co for vertex in obj.data.vertices]) * 1.05
        frame_camera(scene.camera, scene, corners, bearing - math.pi / 2, elevation)
        plates.append(shots.plate(SAMPLES))
    bpy.data.objects.remove(obj)
    return plates


def render(site: Site, path: Path) -> None:
    houses, (width, height) = generate_features(optimize_layout(site)).houses, PLATE
    shots.new_scene(PLATE, has_setting=False)
    sheet = Image.new("RGB", (ACROSS * width, math.ceil(len(VIEWS) * len(houses) / ACROSS) * height))
    for number, house in enumerate(houses):
        for place, plate in enumerate(_plates(house), len(VIEWS) * number):
            ImageDraw.Draw(plate).text((6, height - 20), str(house.id), font_size=14)
            sheet.paste(plate, (place % ACROSS * width, place // ACROSS * height))
    sheet.save(path, quality=86)
