"""The ground of a scene: the user's terrain, which is any wide mesh that is not ours, or else the landscape."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

import bpy
import numpy as np
from bpy.types import Object, Scene
from mathutils import Vector

from ...arrays import Floats
from ...geometry.height_grid import HeightGrid
from ...landscape.scenery import Scenery
from ...site.landscapes import Landscape
from ..common import library, records
from ..materials import pictures
from . import archways, guides, lands, sites
from .scenery_objects import GROUND

LEAST_SPAN_M = 15.0  # a smaller mesh is a prop, such as the start-up cube
SKY_M = 10_000.0


class Terrain:
    """It is true if it is the user's own."""

    def __init__(self, scene: Scene) -> None:
        self._scene, self._unit = scene, library.units_per_metre(scene)
        chosen = scene.huizhou.terrain
        found = [chosen] if chosen else [obj for obj in scene.objects if self._is_terrain(obj)]
        graph = bpy.context.evaluated_depsgraph_get() if found else None
        self.objects = [obj.evaluated_get(graph) for obj in found if obj.visible_get()]

    def _is_terrain(self, obj: Object) -> bool:
        if (
            obj.type != "MESH"
            or records.is_house(obj)
            or archways.is_archway(obj)
            or library.tag_of(obj)
            or not obj.data.polygons
            or any(each and each.name.startswith(pictures.PREFIX) for each in obj.data.materials)
        ):
            return False
        width, depth, height = obj.dimensions
        return bool(min(width, depth) >= max(LEAST_SPAN_M * self._unit, 2 * height))

    def __bool__(self) -> bool:
        return bool(self.objects)

    @cached_property
    def _landscape(self) -> Landscape | None:
        return None if self else lands.landscape_of(self._scene)

    @cached_property
    def _scenery(self) -> Scenery | None:
        return (
            None
            if self._landscape is None
            else lands.scenery_of(sites.with_guests(self._scene, sites.read_scene(self._scene).site))
        )

    @cached_property
    def _graded(self) -> HeightGrid | None:
        return guides.graded_heights(self._scene) if self else None

    @property
    def is_uneven(self) -> bool:
        """Under the village."""
        return bool(self) or (self._landscape is not None and not self._landscape.is_level)

    def fingerprint(self) -> list[Any]:
        """It changes when a terrain is moved, swapped or resized."""
        return [([row[:] for row in obj.matrix_world], guides.shape_of(obj.original)) for obj in self.objects]

    def hit(self, origin: Vector, direction: Vector) -> Vector:
        """The nearest point that a ray meets, in Blender's units, or None."""
        points, ground = [], library.find(self._scene.objects, GROUND) if self.is_uneven and not self else None
        for obj in self.objects if ground is None or not ground.visible_get() else [ground]:
            inverse = obj.matrix_world.inverted_safe()
            found, point, _, _ = obj.ray_cast(inverse @ origin, (inverse.to_3x3() @ direction).normalized())
            if found:
                points.append(obj.matrix_world @ point)
        return min(points, key=lambda point: (point - origin).length, default=None)

    def sounded(self, points: Floats) -> Floats:
        """The heights of the user's terrain as it shows. Off it they are zero."""
        hits = (self.hit(Vector((x, y, SKY_M)) * self._unit, Vector((0, 0, -1))) for x, y in points.tolist())
        return np.array([0.0 if hit is None else hit.z / self._unit for hit in hits])

    def _heights(self, points: Floats) -> Floats:
        if self._scenery is not None:
            return self._scenery.land.ground.at(points)
        if self._graded is None:
            return self.sounded(points)
        heights, (low, high) = self._graded.at(points), np.reshape(self._graded.bounds, (2, 2))
        is_outside = ((points < low) | (points > high)).any(axis=1)
        heights[is_outside] = self.sounded(points[is_outside])
        return heights

    @property
    def heights(self) -> Callable[[Floats], Floats] | None:
        """In metres, for many places at once; none if there is neither a terrain nor a landscape."""
        return self._heights if self or self._landscape is not None else None

    @property
    def village_heights(self) -> Callable[[Floats], Floats] | None:
        """None where the village is level."""
        return self._heights if self.is_uneven else None

    @property
    def canopy(self) -> Callable[[Floats], Floats] | None:
        """How high the landscape's trees stand above the ground."""
        return None if self._scenery is None else self._scenery.canopy

    def height(self, x: float, y: float) -> float:
        """At which something drawn there would stand."""
        return float(self._heights(np.array([(x, y)]))[0]) if self.is_uneven else 0.0
