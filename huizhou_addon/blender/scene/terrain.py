"""The user's terrain: any wide mesh that is not ours."""

from collections.abc import Callable
from typing import Any

import bpy
import numpy as np
from bpy.types import Object, Scene
from mathutils import Vector

from ...arrays import Floats
from ..common import library, records
from ..materials import pictures
from . import archways

LEAST_SPAN_M = 15.0  # a smaller mesh is a prop, such as the start-up cube
SKY_M = 10_000.0


class Terrain:
    def __init__(self, scene: Scene) -> None:
        self._unit = library.units_per_metre(scene)
        chosen = scene.huizhou.terrain
        found = [chosen] if chosen else [obj for obj in scene.objects if self._is_terrain(obj)]
        graph = bpy.context.evaluated_depsgraph_get() if found else None
        self._objects = [obj.evaluated_get(graph) for obj in found if obj.visible_get()]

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
        return bool(self._objects)

    def fingerprint(self) -> list[Any]:
        """It changes when a terrain is moved, swapped or resized."""
        return [
            ([row[:] for row in obj.matrix_world], [corner[:] for corner in obj.bound_box]) for obj in self._objects
        ]

    def hit(self, origin: Vector, direction: Vector) -> Vector:
        """The nearest point that a ray meets, in Blender's units, or None."""
        points = []
        for obj in self._objects:
            inverse = obj.matrix_world.inverted_safe()
            found, point, _, _ = obj.ray_cast(inverse @ origin, (inverse.to_3x3() @ direction).normalized())
            if found:
                points.append(obj.matrix_world @ point)
        return min(points, key=lambda point: (point - origin).length, default=None)

    @property
    def heights(self) -> Callable[[Floats], Floats] | None:
        """For many places at once; none on level ground."""
        return (lambda points: np.array([self.height(x, y) for x, y in points.tolist()])) if self else None

    def height(self, x: float, y: float) -> float:
        """In metres, at a place in metres. Off the terrain it is zero."""
        point = self.hit(Vector((x, y, SKY_M)) * self._unit, Vector((0, 0, -1)))
        return 0.0 if point is None else float(point.z / self._unit)
