"""What lies under the mouse: an element, a bare wall, a house, or the ground."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import shapely
from bpy.types import Object, Scene
from mathutils import Matrix, Vector
from mathutils.bvhtree import BVHTree

from ...arrays import Floats
from ...geometry.assembly import Vector as Place
from ...house.elements.fitting import Fitting, Prism
from ...site.element_edits import ANNEX, sort_of
from ..scene import sites
from ..scene.element_index import rows_in
from ..scene.terrain import Terrain
from .subjects import HouseSubject, SettingSubject, editable_house

SLACK_M = 0.1  # an element wins over a surface that is no further before it
ON_WALL_M = 0.16  # an old wall leans, and its base stands proud
AREAS = (ANNEX, "yard")  # picked by their roof or their floor


@dataclass(frozen=True)
class Ray:
    origin: Vector
    direction: Vector

    def within(self, matrix: Matrix) -> "Ray":
        inverse = matrix.inverted_safe()
        return Ray(inverse @ self.origin, (inverse.to_3x3() @ self.direction).normalized())

    def on_plane(self, point: Vector, normal: Vector) -> Vector:
        """None if it runs along the plane, or away from it."""
        slope = self.direction.dot(normal)
        travel = (point - self.origin).dot(normal) / slope if slope else -1.0
        return self.origin + self.direction * travel if travel >= 0 else None

    def near(self, middles: Floats, radii: Floats) -> list[tuple[float, int]]:
        """The spheres that it passes through, each with how far off it begins, the nearest first."""
        offsets = np.reshape(middles, (-1, 3)) - np.array(self.origin)
        along = offsets @ np.array(self.direction)
        found = np.flatnonzero(((offsets**2).sum(axis=1) - along**2 <= radii**2) & (along > -radii))
        return sorted(zip((along - radii)[found].tolist(), found.tolist(), strict=True))


@dataclass(frozen=True)
class Target:
    house: str = ""  # an object's name
    key: str = ""  # of an element
    wall: str = ""  # of that house, if it is bare there
    along: float = 0.0
    height: float = 0.0  # above the house's foot
    place: Place | None = None  # in the site's metres
    heading: float = 0.0  # of the wall, on the site


def corners_of(prism: Prism) -> list[Place]:
    """Its lower ring, and then its upper."""
    return [(x, y, z) for z in prism.z for x, y in prism.plan]


def _first_met(ray: Ray, bounds: Iterable[tuple[str, Prism]]) -> tuple[str, Vector] | None:
    points, faces, keys = list[Place](), list[list[int]](), list[str]()
    for key, prism in bounds:
        first, count = len(points), len(prism.plan)
        points += corners_of(prism)
        ring = list(range(first, first + count))
        own = [
            ring,
            [k + count for k in ring],
            *([a, b, b + count, a + count] for a, b in zip(ring, [*ring[1:], first], strict=True)),
        ]
        faces += own
        keys += [key] * len(own)
    if not faces:
        return None
    point, _, face, _ = BVHTree.FromPolygons(points, faces).ray_cast(ray.origin, ray.direction)
    return None if point is None else (keys[face], point)


def _nearest_house(scene: Scene, ray: Ray) -> tuple[Object, Vector] | None:
    """And the point of it that the ray meets. Tiles are instances, so that is on the deck under them."""
    objects = sites.house_objects(scene)
    ends = np.array([[obj.matrix_world @ Vector(obj.bound_box[k]) for k in (0, 6)] for obj in objects]).reshape(
        -1, 2, 3
    )
    best, found = math.inf, None
    for start, number in ray.near(ends.mean(axis=1), np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1) / 2):
        obj = objects[number]
        if start < best and obj.visible_get():
            own = ray.within(obj.matrix_world)
            is_met, point, *_ = obj.ray_cast(own.origin, own.direction)
            if is_met and (distance := (obj.matrix_world @ point - ray.origin).length) < best:
                best, found = distance, (obj, obj.matrix_world @ point)
    return found


def _walls_at(fitting: Fitting, point: Vector) -> Iterator[tuple[float, str, float]]:
    """Each with how far the point is from its outer face, and how far along it."""
    for side in fitting.sides.values():
        for face in side.faces:
            (x, y), (x1, y1) = face.line
            inward = ((point.y - y) * (x1 - x) - (point.x - x) * (y1 - y)) / math.dist(*face.line)
            is_within = 0 <= face.along(point[:2]) <= face.wall.length and point.z <= face.wall.shoulder
            if is_within and -ON_WALL_M <= inward <= face.unit.parameters.wall_thickness + ON_WALL_M:
                yield abs(inward), side.name, side.along(point[:2])


def _on_house(subject: HouseSubject, ray: Ray, surface: Vector, unit: float) -> tuple[Target, Vector]:
    own, point, elements = (
        ray.within(subject.matrix),
        subject.matrix.inverted_safe() @ surface,
        subject.fitting.elements,
    )
    bounds = [(key, prism) for key, each in elements.items() for prism in each.bounds]
    met = _first_met(own, (pair for pair in bounds if sort_of(pair[0]) not in AREAS))
    if met and (met[1] - own.origin).length <= (point - own.origin).length + SLACK_M:
        return Target(subject.name, met[0]), subject.matrix @ met[1]
    if walls := sorted(_walls_at(subject.fitting, point)):
        _, wall, along = walls[0]
        way = subject.matrix.to_3x3() @ Vector((*np.subtract(*subject.fitting.sides[wall].line[::-1]), 0.0))
        heading = math.atan2(way.y, way.x) + math.pi * subject.matrix.is_negative
        return Target(subject.name, "", wall, along, point.z, (surface / unit)[:], heading), surface
    areas = ((key, prism) for key, prism in bounds if sort_of(key) in AREAS and point.z <= prism.z[1])
    key = next((key for key, prism in areas if shapely.contains_xy(shapely.Polygon(prism.plan), *point[:2])), "")
    return Target(subject.name, key), surface


@lru_cache(maxsize=256)
def _spheres(index: str) -> tuple[list[str], Floats, Floats]:
    """Round each element's foot, and wide enough for all of it."""
    numbers = np.array([row[1] for row in rows_in(index).values()])
    return list(rows_in(index)), numbers[:, :3], np.linalg.norm(numbers[:, 4:], axis=1) + 1.0


def _in_setting(scene: Scene, ray: Ray) -> tuple[Target, Vector] | None:
    subject = SettingSubject(scene)
    own, keys = ray.within(subject.matrix), list[str]()
    for names, middles, radii in (_spheres(index) for obj, index in subject.indexes if obj.visible_get()):
        keys += [names[number] for _, number in own.near(middles, radii)]
    met = _first_met(own, ((key, prism) for key in keys for prism in subject.bounds(key)))
    return None if met is None else (Target(key=met[0]), subject.matrix @ met[1])


def target_of(scene: Scene, ray: Ray, unit: float) -> Target:
    """Empty over the ground or the sky."""
    found = [each] if (each := _in_setting(scene, ray)) else []
    if house := _nearest_house(scene, ray):
        subject = editable_house(scene, house[0])
        found.append(_on_house(subject, ray, house[1], unit) if subject else (Target(house[0].name), house[1]))
    return min(found, key=lambda each: (each[1] - ray.origin).length)[0] if found else Target()


def ground_under(scene: Scene, ray: Ray, unit: float) -> Place | None:
    point = Terrain(scene).hit(ray.origin, ray.direction) or ray.on_plane(Vector(), Vector((0, 0, 1)))
    return None if point is None else (point / unit)[:]
