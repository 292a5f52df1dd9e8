"""What each house's surroundings say about its doors, windows and steps."""

from dataclasses import dataclass

import numpy as np
import shapely

from ..arrays import Flags, Floats, Ints
from ..site.access import DOORSTEP_M, PASSAGE_M, Access
from ..site.features import DOOR_BAYS, FEATURES, PAIRED_DOORS_MIN_WALL_M, SIDES, STEP_TREAD_M
from ..site.neighbours import NEIGHBOUR_M, Adjacency
from ..site.outlines import LEAST_DOOR_WALL_M
from ..site.plan import HALF_DEPTH, HALF_WIDTH, Plan, distances_to
from ..style.inference import Factor
from ..ties import settled

LOOK_OUT_M = (0.9, 2.0, 3.0, NEIGHBOUR_M)  # distances in front of a wall at which it is probed
ROAD_PROBES = 3
ROAD_APPEAL = 40.0
NEAREST_ROAD_APPEAL = 2.0
OPEN_APPEAL = 3.0
OFF_CENTRE_APPEAL = 0.2
CRAMPED_APPEAL = 1e-3
STEP_SHARE = 0.3  # of the free depth before a door, that steps may take
LEFT, CENTRE, RIGHT = range(len(DOOR_BAYS))
NO_EDGE = -1


def _built_on(plan: Plan, table: Adjacency, probes: Floats) -> Flags:
    """Of points (wall, probe, 2): whether a house stands there. A U may look at its own wing."""
    built_on = np.zeros(probes.shape[:2], bool)
    if plan.is_shaped.any():
        built_on.flat[plan.tree.query(shapely.points(probes.reshape(-1, 2)), "intersects")[0]] = True
        return built_on
    by_house = probes.reshape(len(plan.boxes), -1, 2)
    pair, probe = np.nonzero(distances_to(plan.boxes[table.neighbour], by_house[table.house]) == 0)
    built_on.reshape(len(by_house), -1)[table.house[pair], probe] = True
    return built_on


def _outlooks(plan: Plan, table: Adjacency) -> tuple[Flags, Floats]:
    """For each wall, whether it faces a road, and how far the view goes before a house."""
    on_wall, a_metre_out = (plan.walls.points((0.5,), depth) for depth in (0.0, 1.0))
    probes = on_wall + (a_metre_out - on_wall) * np.array(LOOK_OUT_M)[:, None]
    in_view = ~np.logical_or.accumulate(_built_on(plan, table, probes), axis=1)
    paved = np.zeros((len(probes), ROAD_PROBES), bool)
    points = shapely.points(probes[:, :ROAD_PROBES].reshape(-1, 2))
    paved.flat[shapely.STRtree(points).query(plan.ground.roads, "intersects")[1]] = True
    return (paved & in_view[:, :ROAD_PROBES]).any(axis=1), (in_view * LOOK_OUT_M).max(axis=1)


def _steps(plan: Plan) -> tuple[Flags, Flags]:
    """(wall, bay): where the open air is, and where a door may be.

    A house entered through its neighbour has its door on a yard, or failing that in a party wall.
    """
    walls, reached = plan.walls, Access(plan).wall_steps
    if not plan.through_neighbours:
        return reached, reached
    is_shut = ~walls.any_of_house(reached.any(axis=1))[walls.house]
    points = shapely.points(walls.points(tuple(DOOR_BAYS.values()), DOORSTEP_M)[is_shut].reshape(-1, 2))
    clear, airy = np.ones(len(points), bool), reached.copy()
    clear[plan.tree.query(points, "dwithin", distance=PASSAGE_M / 2)[0]] = False
    clear &= ~shapely.intersects(plan.ground.open_water, points)
    airy[is_shut] = clear.reshape(-1, len(DOOR_BAYS))
    return airy, airy | ~walls.any_of_house(airy.any(axis=1))[walls.house, None]


def _wall_of_each_side(plan: Plan, sides: Ints, merits: tuple[Floats, ...]) -> Ints:
    """(house, side): the row of its best wall, or NO_EDGE. The first merit counts most."""
    places = plan.walls.house * len(SIDES) + sides
    order = np.lexsort((*(-merit.astype(float) for merit in reversed(merits)), places))
    best = order[np.flatnonzero(np.diff(places[order], prepend=-1))]
    rows = np.full((len(plan.boxes), len(SIDES)), NO_EDGE)
    rows.flat[places[best]] = best
    return rows


@dataclass(frozen=True)
class Doors:
    """For each house, the edge that has its door now, or NO_EDGE; that door's side; and whether it must stay."""

    edges: Ints
    sides: Ints
    is_pinned: Flags


@dataclass(frozen=True)
class Surroundings:
    """An outline may have many walls on one side. The best for a door stands for them."""

    edges: Ints  # (house, side): the number of that wall in its house
    doorsteps: Flags  # (house, side, bay): a caller can get there
    in_the_open: Flags  # (house, side, bay): a window there looks out
    faces_road: Flags  # (house, side)
    towards_road: Flags  # (house, side): it looks to the nearest road, however far
    free_depth: Floats  # (house, side): how far the view goes before another house
    wall_lengths: Floats  # (house, side)
    length_appeal: Floats  # (house, side)

    @classmethod
    def of(cls, plan: Plan, table: Adjacency, doors: Doors) -> "Surroundings":
        walls = plan.walls
        is_long = (settled(walls.lengths) >= LEAST_DOOR_WALL_M) | ~plan.is_shaped[walls.house]
        faces_road, free_depth = _outlooks(plan, table)
        airy, steps = _steps(plan)
        has_door = np.arange(len(walls.house)) == (walls.firsts + doors.edges)[walls.house]
        is_pinned = has_door & doors.is_pinned[walls.house]
        has_better = walls.any_of_house(steps.any(axis=1) & is_long)[walls.house]
        steps = steps & (is_long | is_pinned | ~has_better)[:, None]
        is_open = steps.any(axis=1)
        merits = (is_pinned, is_open, has_door, faces_road, steps[:, CENTRE], settled(walls.lengths))
        rows = _wall_of_each_side(plan, np.where(has_door, doors.sides[walls.house], walls.side), merits)
        exists, is_shaped = rows != NO_EDGE, plan.is_shaped[:, None]
        lengths = np.where(is_shaped, settled(walls.lengths)[rows], 2 * plan.boxes[:, [HALF_WIDTH, HALF_DEPTH] * 2])
        return cls(
            edges=np.where(exists, rows - walls.firsts[:, None], NO_EDGE),
            doorsteps=steps[rows] & exists[..., None],
            in_the_open=airy[rows] & exists[..., None],
            faces_road=faces_road[rows] & exists,
            towards_road=table.road_side[:, None] == np.arange(len(SIDES)),
            free_depth=free_depth[rows] * exists,
            wall_lengths=lengths * exists,
            length_appeal=np.where(is_shaped, (lengths / PAIRED_DOORS_MIN_WALL_M).clip(CRAMPED_APPEAL, 1), 1),
        )

    def preferences(self) -> list[Factor]:
        """Doors face the road, and their steps leave a lane passable."""
        centred = np.where(self.doorsteps[..., CENTRE], 1, OFF_CENTRE_APPEAL)
        appeal = centred * np.where(self.faces_road, ROAD_APPEAL, np.where(self.free_depth >= 3, OPEN_APPEAL, 1))
        appeal = appeal * np.where(self.towards_road, NEAREST_ROAD_APPEAL, 1) * self.length_appeal
        shop_appeal = np.where(self.faces_road & self.doorsteps.all(axis=2), 1, CRAMPED_APPEAL)
        # One step fits in the setback from the road.
        reach = (np.array(FEATURES["step_number"].values) - 1) * STEP_TREAD_M
        fits = reach <= STEP_SHARE * self.free_depth[..., None]
        return [
            Factor(("door_side",), appeal),
            Factor(("window_side",), np.where(self.free_depth >= 3, OPEN_APPEAL, 1.0)),
            Factor(("door_side", "frontage"), np.stack([np.ones_like(appeal), shop_appeal], axis=2)),
            Factor(("door_side", "step_number"), np.where(fits, 1, CRAMPED_APPEAL)),
        ]

    def conflicts(self) -> list[Factor]:
        """Tables that hold 1 for a blocked door or window."""
        pair_fits = (
            self.doorsteps[..., LEFT] & self.doorsteps[..., RIGHT] & (self.wall_lengths >= PAIRED_DOORS_MIN_WALL_M)
        )
        # With no door the side must still be open, so that a door can be put back.
        by_number = {"none": self.doorsteps, "single": self.doorsteps, "double": self.doorsteps & pair_fits[..., None]}
        door_open = np.stack([by_number[str(number)] for number in FEATURES["door_number"].values], axis=3)
        lit = self.in_the_open.all(axis=2) | ((self.free_depth > 0) & self.in_the_open[..., CENTRE])
        # A house hemmed in on every side puts its windows by the door.
        lit |= ~lit.any(axis=1, keepdims=True) & self.in_the_open.any(axis=2)
        window_open = lit[..., None] | (np.array(FEATURES["window_number"].values) == "none")
        return [
            Factor(("door_side", "door_bay", "door_number"), (~door_open).astype(float)),
            Factor(("window_side", "window_number"), (~window_open).astype(float)),
        ]
