"""What stays the same through a layout run: the obstacles, and what each house is asked to do."""

import math
from dataclasses import dataclass

import numpy as np
import shapely

from ..arrays import Floats
from ..geometry.overlays import Shape
from ..site.access import PASSAGE_M
from ..site.model import DWELLING, MAX_SIDE_M, MIN_SIDE_M, Site
from ..site.plan import COS, HALF_WIDTH, SIN, Plan
from .fronts import squared_to_fronts
from .layout_records import ROAD, RULES
from .obstacles import FINELY_M, SIMPLIFY_M, Obstacles, buildable_ground, obstacles_of
from .piece_tables import PieceTables
from .settings import STRATEGIES, LayoutSettings

CLEARANCE_M = 0.03
SETBACK_M = 0.25  # from a wall to the road's edge: room for a drain
ALLEY_M = PASSAGE_M + 0.05
ROAD_REACH_M = 3.5
ANGLE_REACH_M = 2.0
GATHERING_REACH_M = 6.0
ROAD_INFLUENCE_M = 30.0  # further back, a house lines up with its neighbours instead
NEIGHBOURHOOD_M = 15.0
ASHORE_M = 0.5
FILLED_NOTCH_M = 0.1  # the waver of a freehand wall is not worth more pieces
SETTLING = {"clearance": CLEARANCE_M, "setback": SETBACK_M, "first_touch": 0.05, "cling": 0.0}
# Surveyed houses touch, so there is no room to spare, and a hair of overlap must already count.
MENDING = {"clearance": 0.0, "setback": 0.0, "first_touch": 4.0, "cling": 1.0, "early_stop": False}
# The energy of each rule at a weight of 1: by the kernel's name, the setting and its scale.
SCALES = {
    "stay": ("stay", 0.1),
    "road": ("road_distance", 1.0),
    "rotation": ("rotation", 25.0),
    "sliver": ("party_walls", 0.6),
    "neighbour_angle": ("neighbour_angle", 6.0),
    "neighbour_distance": ("neighbour_distance", 0.3),
    "hull": ("hull_area", 0.05),
    "keep_clear": ("archway_passage", 1.0),
    "keep_size": ("keep_size", 1.5),
    "orientation": ("orientation", 8.0),
}


@dataclass(frozen=True)
class LayoutProblem:
    settings: LayoutSettings
    drawn_boxes: Floats  # in the houses' own frames
    sketch: Plan
    obstacles: Obstacles
    pieces: PieceTables
    road_pull: Floats
    rest_directions: Floats
    resize: Floats

    @classmethod
    def of(cls, site: Site, settings: LayoutSettings, steep: Shape | None = None) -> "LayoutProblem":
        drawn = Plan.of(site, through_neighbours=settings.through_neighbours)
        if steep is not None:
            drawn.ground.steep = steep
        sketch = squared_to_fronts(drawn) if settings.rotation else drawn
        obstacles = obstacles_of(sketch.ground, FINELY_M if settings.only_mends else SIMPLIFY_M)
        pieces = PieceTables(
            sketch, FINELY_M if settings.only_mends else FILLED_NOTCH_M, keeps_courts=settings.through_neighbours
        )
        roads, free = np.flatnonzero(obstacles.kinds == ROAD), np.flatnonzero(~sketch.locked)
        distances = np.full(len(sketch.boxes), np.inf)
        rest = sketch.boxes[:, COS : SIN + 1].copy()
        if len(roads) and not settings.only_mends:
            (houses, nearest), found = shapely.STRtree(obstacles.tree.geometries[roads]).query_nearest(
                sketch.outlines[free], max_distance=ROAD_INFLUENCE_M, return_distance=True, all_matches=False
            )
            distances[free[houses]] = found
            rest[free[houses]] = obstacles.boxes[roads[nearest], COS : SIN + 1]
        remote = np.isinf(distances) & ~sketch.locked
        if settings.orientation:
            rest[:] = _bearing(settings.facing)
        elif remote.any() and settings.turns:
            rest[remote] = _consensus(sketch, rest)[remote]
        resize = np.zeros(len(sketch.boxes))
        if settings.resize_tolerance:
            sides = 2 * sketch.boxes[:, HALF_WIDTH:]
            room = np.minimum(1 - MIN_SIDE_M / sides, MAX_SIDE_M / sides - 1).min(axis=1)
            resize = room.clip(0, settings.resize_tolerance) * [house.template == DWELLING for house in site.houses]
            resize *= (sketch.boxes == drawn.boxes).all(axis=1)  # another box would stretch it askew
        road_pull = (distances <= settings.road_range).astype(float)
        return cls(settings, drawn.boxes, sketch, obstacles, pieces, road_pull, rest, resize)

    @property
    def road_reach(self) -> float:
        return ALLEY_M if self.settings.only_mends else max(ROAD_REACH_M, self.settings.road_range + 0.4)

    @property
    def house_reach(self) -> float:
        settings = self.settings
        return (
            GATHERING_REACH_M if settings.neighbour_distance else ANGLE_REACH_M if settings.neighbour_angle else ALLEY_M
        )

    def kernel_rules(self, roam: float, *, swaps: bool) -> Floats:
        settings = self.settings
        values = {name: getattr(settings, setting) * scale for name, (setting, scale) in SCALES.items()}
        values["facing_x"], values["facing_y"] = _bearing(settings.facing)
        values |= {"passage": ALLEY_M, "roam": roam, "turns": settings.turns}
        values |= {"road_reach": self.road_reach, "house_reach": self.house_reach}
        values |= {"strategy": STRATEGIES.index(settings.strategy), "early_stop": settings.early_stop}
        values |= MENDING if settings.only_mends else SETTLING
        values["swaps"] = swaps and not settings.hull_area  # a swap does not weigh the hull
        return np.array([tuple(values[name] for name in RULES.names or ())], RULES)


def _bearing(degrees: float) -> tuple[float, float]:
    return math.sin(math.radians(degrees)), math.cos(math.radians(degrees))


def _consensus(sketch: Plan, directions: Floats) -> Floats:
    """The mean direction round each house, counting a quarter turn as none. Locked houses lead."""
    directions = np.where(sketch.locked[:, None], sketch.boxes[:, COS : SIN + 1], directions)
    votes = (directions[:, 0] + 1j * directions[:, 1]) ** 4 * np.where(sketch.locked, 5.0, 1.0)
    first, second, _ = sketch.pairs_within(NEIGHBOURHOOD_M)
    for _ in range(2):
        total = votes.copy()
        np.add.at(total, first, votes[second])
        np.add.at(total, second, votes[first])
        votes = total
    angles = np.angle(votes) / 4
    return np.column_stack([np.cos(angles), np.sin(angles)])


def brought_ashore(sketch: Plan) -> Plan:
    """The sketch, with each free house's heart on buildable ground, as the kernel needs."""
    boxes, ground = sketch.boxes.copy(), sketch.ground
    x, y = sketch.hearts.T
    adrift = shapely.intersects_xy(ground.unfit, x, y)
    if not ground.boundary.is_empty:
        adrift |= ~shapely.contains_xy(ground.boundary, x, y)
    adrift &= ~sketch.locked
    if adrift.any():
        land = buildable_ground(ground, boxes[:, :2])
        for house in np.flatnonzero(adrift):
            # Land wide enough for the house, if there is any; a strip by a pond would trap it.
            for inset in (boxes[house, -2:].min(), ASHORE_M):
                room = land.buffer(-inset, quad_segs=2)
                if not room.is_empty:
                    heart = sketch.hearts[house]
                    boxes[house, :2] = shapely.shortest_line(room, shapely.Point(heart)).coords[0] + (
                        boxes[house, :2] - heart
                    )
                    break
    return sketch.with_boxes(boxes)
