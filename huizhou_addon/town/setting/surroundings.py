"""What every part of the setting needs to know of the site and the lie of the land."""

import copy
import random
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property

import numpy as np
import shapely

from ...arrays import Flags, Floats, Shapes
from ...geometry.assembly import Role
from ...geometry.builder import Builder
from ...geometry.overlays import Shape, intersection, union
from ...site.model import House, Key, Site
from ...site.plan import Ground
from ...site.rings import Point
from ..entrances import gate_of
from ..land import houses_near, plot_shapes, town_limits
from .reaches import Reach, level_at, reaches_of, soundings

Heights = Callable[[Floats], Floats]  # of rows of x and y
AGE = 0.75
LANE_M = 0.075  # the paving's top, above the ground
WATERSIDE_M = 4.0
CELL_M = 12.0  # after an edit, the setting is built again in whole squares of this grid
BESIDE_M = 6.0  # how far from its plot anything of a house may stand


def _near(tree: shapely.STRtree, shapes: Shape | Shapes, distance: float) -> Flags:
    found = np.zeros(np.size(shapes), bool)
    found[tree.query(np.atleast_1d(shapes), "dwithin", distance=distance)[0]] = True
    return found


class Surroundings:
    def __init__(
        self, site: Site, heights: Heights | None, levels: Mapping[Key, float], limits: Shape | None = None
    ) -> None:
        """Of a site that is only a part of a town, give the town's `limits`."""
        self.site, self.ground, self.levels, self._heights = site, Ground(site), levels, heights
        self.limits = town_limits(site, self.ground) if limits is None else limits
        self.plots = plot_shapes(site.houses)
        self.window: Shape | None = None  # whatever is built outside it is thrown away, and so may be left out
        self.plot_tree, self.lanes = shapely.STRtree(self.plots), union(self.ground.roads)
        shapely.prepare([self.lanes, self.limits])

    def within(self, window: Shape) -> "Surroundings":
        narrowed = copy.copy(self)
        narrowed.window = window
        shapely.prepare(window)
        return narrowed

    def wants(self, shapes: Shape | Shapes) -> Flags:
        """Whether each of these reaches into the window."""
        shapes = np.atleast_1d(shapes)
        return (
            np.ones(len(shapes), bool) if self.window is None else np.asarray(shapely.intersects(self.window, shapes))
        )

    def clipped(self, shape: Shape) -> Shape:
        return shape if self.window is None else intersection(shape, self.window)

    @property
    def houses(self) -> Sequence[House]:
        """Those in or beside the window. The site holds their neighbours too."""
        return self.site.houses if self.window is None else houses_near(self.site.houses, self.window, BESIDE_M)

    @property
    def is_level(self) -> bool:
        return self._heights is None

    def heights(self, points: Floats | Sequence[Point | Floats]) -> Floats:
        places = np.asarray(points, float).reshape(-1, 2)
        return np.zeros(len(places)) if self._heights is None else self._heights(places)

    def chance(self, topic: object) -> random.Random:
        """By topic, so that an edit in one place changes nothing in another."""
        return random.Random(str(topic))

    @cached_property
    def doorsteps(self) -> shapely.STRtree:
        points = [gate_of(house, 0.5)[1] for house in self.site.houses]
        return shapely.STRtree(shapely.points(np.concatenate([*points, np.zeros((0, 2))])))

    @cached_property
    def watersides(self) -> Shape:
        return self.ground.water.buffer(WATERSIDE_M)

    def near_door(self, shapes: Shape | Shapes, distance: float) -> Flags:
        return _near(self.doorsteps, shapes, distance)

    def near_lane(self, shapes: Shape | Shapes, distance: float) -> Flags:
        return _near(self.ground.road_tree, shapes, distance)

    def soundings(self, shape: Shape) -> Floats:
        return soundings(shape, self.heights)

    @property
    def is_dug(self) -> bool:
        """In a landscape, the ground makes room for water."""
        return self.site.landscape is not None

    @cached_property
    def reaches(self) -> list[Reach]:
        return reaches_of(self.ground.water, self._heights, is_dug=self.is_dug)

    def water_level(self, x: float, y: float) -> float:
        return level_at(self.reaches, x, y)


def builder(component: str) -> Builder:
    out = Builder()
    out.age = AGE
    out.component(component)
    return out


def drape(out: Builder, role: Role, faces: list[Floats], heights: Heights, lifts: Floats | float) -> None:
    """Faces that lie on the ground, each lifted by its own amount."""
    if faces:
        sizes, points = [len(face) for face in faces], np.concatenate(faces)
        zs = heights(points) + np.repeat(np.broadcast_to(lifts, len(faces)), sizes)
        out.faces(role, [face.tolist() for face in np.split(np.column_stack([points, zs]), np.cumsum(sizes)[:-1])])
