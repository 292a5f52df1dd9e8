"""What each house's surroundings say about its doors, windows and steps."""

from dataclasses import dataclass

import numpy as np
import shapely

from ..arrays import Flags, Floats
from ..site.access import Access
from ..site.features import DOOR_BAYS, FEATURES, PAIRED_DOORS_MIN_WALL_M, SIDES, STEP_TREAD_M
from ..site.neighbours import NEIGHBOUR_M, Adjacency
from ..site.plan import HALF_DEPTH, HALF_WIDTH, Plan, distances_to, wall_points
from ..style.inference import Factor

LOOK_OUT_M = (0.9, 2.0, 3.0, NEIGHBOUR_M)  # distances in front of a wall at which it is probed
ROAD_PROBES = 3
ROAD_APPEAL = 40.0
NEAREST_ROAD_APPEAL = 2.0
OPEN_APPEAL = 3.0
OFF_CENTRE_APPEAL = 0.2
CRAMPED_APPEAL = 1e-3
STEP_SHARE = 0.3  # of the free depth before a door, that steps may take
LEFT, CENTRE, RIGHT = range(len(DOOR_BAYS))


@dataclass(frozen=True)
class Surroundings:
    doorsteps: Flags  # (house, side, bay): a caller can get there
    faces_road: Flags  # (house, side)
    towards_road: Flags  # (house, side): it looks to the nearest road, however far
    free_depth: Floats  # (house, side): how far the view goes before another house
    wall_lengths: Floats  # (house, side)

    @classmethod
    def of(cls, plan: Plan, table: Adjacency) -> "Surroundings":
        on_wall, a_metre_out = (wall_points(plan.boxes, (0.5,), depth) for depth in (0.0, 1.0))
        probes = on_wall + (a_metre_out - on_wall) * np.array(LOOK_OUT_M)[:, None]
        pair, probe = np.nonzero(
            distances_to(plan.boxes[table.neighbour], probes.reshape(len(probes), -1, 2)[table.house]) == 0
        )
        built_on = np.zeros(probes.shape[:3], bool)
        built_on.reshape(len(probes), -1)[table.house[pair], probe] = True
        in_view = ~np.logical_or.accumulate(built_on, axis=2)
        paved = np.zeros((len(probes), len(SIDES), ROAD_PROBES), bool)
        points = shapely.points(probes[:, :, :ROAD_PROBES].reshape(-1, 2))
        paved.flat[shapely.STRtree(points).query(plan.ground.roads, "intersects")[1]] = True
        return cls(
            doorsteps=Access(plan).doorsteps(),
            faces_road=(paved & in_view[..., :ROAD_PROBES]).any(axis=2),
            towards_road=table.road_side[:, None] == np.arange(len(SIDES)),
            free_depth=(in_view * LOOK_OUT_M).max(axis=2),
            wall_lengths=2 * plan.boxes[:, [HALF_WIDTH, HALF_DEPTH] * 2],
        )

    def preferences(self) -> list[Factor]:
        """Doors face the road, and their steps leave a lane passable."""
        centred = np.where(self.doorsteps[..., CENTRE], 1, OFF_CENTRE_APPEAL)
        appeal = centred * np.where(self.faces_road, ROAD_APPEAL, np.where(self.free_depth >= 3, OPEN_APPEAL, 1))
        appeal = appeal * np.where(self.towards_road, NEAREST_ROAD_APPEAL, 1)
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
        lit = self.doorsteps.all(axis=2) | ((self.free_depth > 0) & self.doorsteps[..., CENTRE])
        # A house hemmed in on every side puts its windows by the door.
        lit |= ~lit.any(axis=1, keepdims=True) & self.doorsteps.any(axis=2)
        window_open = lit[..., None] | (np.array(FEATURES["window_number"].values) == "none")
        return [
            Factor(("door_side", "door_bay", "door_number"), (~door_open).astype(float)),
            Factor(("window_side", "window_number"), (~window_open).astype(float)),
        ]
