"""Mist that lies in the valley: a few even layers, one over another, each with a billowing top."""

import bpy
import numpy as np
import shapely
from bpy.types import Scene
from mathutils import noise

from ...arrays import Floats
from ..common import library
from ..materials.catalogue import mist_material
from ..meshes.arrays import write_faces
from ..scene.scenery_objects import our_object
from ..scene.terrain import Terrain
from .light_keys import has_keyed_mist

# Each layer's depth over the village, and how much deeper its banks are.
LAYERS_M = {"Huizhou Mist": (7.0, 75.0), "Huizhou Mist Banks": (-2.0, 48.0), "Huizhou Mist Floor": (-2.0, 26.0)}
SIDE = 73  # points across
REACH_M, FINE_M = 3000.0, 130.0
BANK_M = 170.0  # from one to the next
CLEARING_M = (5.0, 90.0)  # round the village and the camera: where banks begin, and where they are whole
SETTLING = 12  # rounds of smoothing, which fill the hollows of the land and leave its ridges out
CLIMB = 0.6  # the share of the land's rise that mist follows


def _smoothed(grid: Floats) -> Floats:
    for _ in range(SETTLING):
        padded = np.pad(grid, 1, mode="edge")
        grid = (padded[:-2, 1:-1] + padded[2:, 1:-1] + padded[1:-1, :-2] + padded[1:-1, 2:]) / 4
    return grid


def _closed(places: Floats, tops: Floats, bottom: float) -> tuple[Floats, Floats, Floats]:
    """The points, face sizes and corners of a solid with this top."""
    grid = np.arange(SIDE * SIDE).reshape(SIDE, SIDE)
    top = np.stack([grid[:-1, :-1], grid[1:, :-1], grid[1:, 1:], grid[:-1, 1:]], axis=2).reshape(-1, 4)
    rim = np.concatenate([grid[:-1, 0], grid[-1, :-1], grid[:0:-1, -1], grid[0, :0:-1]])
    foot = grid.size + np.arange(len(rim))
    sides = np.column_stack([foot, np.roll(foot, -1), np.roll(rim, -1), rim])
    points = np.vstack([np.column_stack([places, tops]), np.column_stack([places[rim], np.full(len(rim), bottom)])])
    sizes = np.array([4] * (len(top) + len(sides)) + [len(rim)])
    return points, sizes, np.concatenate([top.ravel(), sides.ravel(), foot[::-1]])


def lay_mist(scene: Scene, village: Floats) -> None:
    """`village` is the foot of each building, in metres."""
    unit, heights, floor = library.units_per_metre(scene), Terrain(scene).heights, float(np.median(village[:, 2]))
    stations = FINE_M * np.sinh(np.linspace(-1, 1, SIDE) * np.arcsinh(REACH_M / FINE_M))
    places = village[:, :2].mean(axis=0) + np.stack(np.meshgrid(stations, stations, indexing="ij"), 2).reshape(-1, 2)
    ground = np.full(len(places), floor) if heights is None else heights(places)
    bed = floor + CLIMB * (_smoothed(ground.reshape(SIDE, SIDE)).ravel() - floor)
    clear = shapely.multipoints(np.vstack([village[:, :2], np.array(scene.camera.location[:2]) / unit])).convex_hull
    away = np.interp(shapely.distance(clear, shapely.points(places)), CLEARING_M, (0.0, 1.0))
    for number, (name, (depth, bank)) in enumerate(LAYERS_M.items()):
        billows = [noise.fractal((x, y, 0.4 * number), 0.8, 2.0, 3) for x, y in (places / BANK_M).tolist()]
        tops = bed + depth + bank * away * (0.4 + np.array(billows)).clip(0)
        points, sizes, corners = _closed(places, tops, min(ground.min(), tops.min()) - 5 - number)
        obj, _ = our_object(scene, name, bpy.data.meshes.new)
        write_faces(obj.data, points * unit, sizes, corners)
        obj.data.materials.clear()
        obj.data.materials.append(mist_material(unit))
        obj.location, obj.display_type, obj.hide_select = (0, 0, 0), "BOUNDS", True


def clear_mist(scene: Scene) -> None:
    if has_keyed_mist(scene):
        return
    library.remove_objects([obj for name in LAYERS_M if (obj := library.find(scene.objects, name)) is not None])
