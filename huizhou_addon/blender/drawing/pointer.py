"""From the mouse to a place on the ground, snapped to what is near."""

import math

import numpy as np
import shapely
from bpy.types import Context, Object, Region
from bpy_extras import view3d_utils
from mathutils import Vector

from ...arrays import Floats
from ...sampler.layout_problem import SETBACK_M
from ...site.plan import Plan
from ..common import library
from ..scene import sites
from ..scene.terrain import Terrain

SNAP_PIXELS = 10
FURTHEST_PULL_M = 1.0  # on a freehand wall, however distant the view
ALIGN_M = 14.0  # a rectangle begun this close to a road lies square to it
FLATTEST_RAY = 0.02
FURTHEST_M = 5000.0


class Pointer:
    """Places are x, y and z in metres."""

    def __init__(self, context: Context, region: Region) -> None:
        self._region, self._view, self._scene = region, region.data, context.scene
        self.unit, self.terrain = library.units_per_metre(context.scene), Terrain(context.scene)
        self._held: Object = None
        self._level: float | None = None
        self.look_again()

    def hold(self, house: Object) -> None:
        """From now on places lie level with this house's foot, and do not snap to it."""
        self._held, self._level = house, sites.level_of(house) / self.unit
        self.look_again()

    def look_again(self) -> None:
        reading = sites.read_scene(self._scene)
        plan = Plan.of(reading.site)
        outlines = plan.outlines[np.array([obj != self._held for obj in reading.objects], bool)]
        ground = plan.ground
        verges = shapely.boundary(
            shapely.buffer(ground.centre_lines, ground.road_widths / 2 + SETBACK_M, cap_style="flat")
        )
        self._centre_lines = shapely.STRtree(ground.centre_lines)
        self._corners = shapely.STRtree(shapely.points(shapely.get_coordinates(outlines)))
        self._edges = shapely.STRtree([*shapely.boundary(outlines), *verges])

    def on_ground(self, pixel: tuple[float, float]) -> Floats:
        origin = view3d_utils.region_2d_to_origin_3d(self._region, self._view, pixel)
        direction = view3d_utils.region_2d_to_vector_3d(self._region, self._view, pixel)
        point, level = self.terrain.hit(origin, direction) if self._level is None else None, self._level or 0.0
        if point is not None:
            return np.array(point) / self.unit
        if abs(direction.z) > FLATTEST_RAY:
            travel = (level * self.unit - origin.z) / direction.z
            if not self._view.is_perspective or 0 < travel < FURTHEST_M * self.unit:
                return np.append((np.array(origin) + np.array(direction) * travel)[:2] / self.unit, level)
        # From the side, or above the horizon: at the depth of the view's pivot, and dropped to the ground.
        x, y, _ = (
            view3d_utils.region_2d_to_location_3d(self._region, self._view, pixel, self._view.view_location) / self.unit
        )
        return self.lowered(x, y)

    def lowered(self, x: float, y: float) -> Floats:
        return np.array([x, y, self.terrain.height(x, y) if self._level is None else self._level])

    def pixel_of(self, place: Floats) -> Vector:
        """None behind the viewer."""
        return view3d_utils.location_3d_to_region_2d(self._region, self._view, Vector(place) * self.unit)

    def metres_per_pixel(self, place: Floats) -> float:
        at = Vector(place) * self.unit
        left, right = (view3d_utils.region_2d_to_location_3d(self._region, self._view, (x, 0), at) for x in (0, 100))
        return float((right - left).length / 100 / self.unit)

    def _nearest(self, place: Floats, *trees: shapely.STRtree) -> Floats | None:
        point, reach = shapely.Point(place[:2]), SNAP_PIXELS * self.metres_per_pixel(place)
        for tree in trees:
            found = tree.query_nearest(point, max_distance=max(reach, 1e-6))
            if len(found):
                return self.lowered(*shapely.shortest_line(tree.geometries[found[0]], point).coords[0])
        return None

    def snapped(self, place: Floats, *, is_road: bool) -> Floats | None:
        """A road joins another's centre line. All else goes to a neighbour's corner or wall, or a road's verge."""
        return self._nearest(place, *((self._centre_lines,) if is_road else (self._corners, self._edges)))

    def snapped_to_corner(self, place: Floats) -> Floats | None:
        return self._nearest(place, self._corners)

    def guides_round(self, ring: Floats, place: Floats) -> tuple[Floats, float]:
        """The ends of each wall and verge near an outline, and how near counts at this place on the screen."""
        reach = min(SNAP_PIXELS * self.metres_per_pixel(place), FURTHEST_PULL_M)
        near = self._edges.geometries[self._edges.query(shapely.Polygon(ring).buffer(2 * reach))]
        points, owners = shapely.get_coordinates(shapely.get_parts(near), return_index=True)
        is_segment = (owners[1:] == owners[:-1]) & (points[1:] != points[:-1]).any(axis=1)
        return np.stack([points[:-1], points[1:]], axis=1)[is_segment], reach

    def road_heading(self, place: Floats) -> float | None:
        point = shapely.Point(place[:2])
        found = self._centre_lines.query_nearest(point, max_distance=ALIGN_M)
        if not len(found):
            return None
        line = self._centre_lines.geometries[found[0]]
        along = line.project(point)
        behind, ahead = line.interpolate(max(along - 0.1, 0.0)), line.interpolate(along + 0.1)
        return math.atan2(ahead.y - behind.y, ahead.x - behind.x)

    def view_heading(self) -> float:
        """Of the screen's rightward direction."""
        right = self._view.view_rotation @ Vector((1, 0, 0))
        return math.atan2(right.y, right.x)
