"""What each house's surroundings say about its doors, windows and steps."""

from dataclasses import dataclass

import numpy as np
import shapely

from ..arrays import Flags, Floats
from ..site.access import open_doorsteps, walkable_ground
from ..site.features import DOOR_BAYS, FEATURES, PAIRED_DOORS_MIN_WALL_M, STEP_TREAD_M
from ..site.plan import HALF_DEPTH, HALF_WIDTH, Plan, wall_points
from ..style.inference import Factor

LOOK_OUT_M = (1.0, 2.0, 3.0, 4.5)  # distances in front of a wall at which it is probed
ROAD_APPEAL = 40.0
OPEN_APPEAL = 3.0
OFF_CENTRE_APPEAL = 0.2
CRAMPED_APPEAL = 1e-3
STEP_SHARE = 0.3  # of the free depth before a door, that steps may take
LEFT, CENTRE, RIGHT = range(len(DOOR_BAYS))


@dataclass(frozen=True)
class Surroundings:
    doorsteps: Flags  # (house, side, bay): a caller can get there
    faces_road: Flags  # (house, side)
    free_depth: Floats  # (house, side): how far the view goes before another house
    wall_lengths: Floats  # (house, side)

    @classmethod
    def of(cls, plan: Plan) -> "Surroundings":
        probes = np.stack([wall_points(plan.boxes, (0.5,), depth)[:, :, 0] for depth in LOOK_OUT_M], axis=2)
        points = shapely.points(probes.reshape(-1, 2))
        built_on, paved = np.zeros((2, len(points)), bool)
        tree = shapely.STRtree(points)
        built_on[tree.query(plan.outlines, "intersects")[1]] = True
        paved[tree.query(plan.ground.roads, "intersects")[1]] = True
        in_view = ~np.logical_or.accumulate(built_on.reshape(probes.shape[:3]), axis=2)
        return cls(
            doorsteps=open_doorsteps(plan, walkable_ground(plan)),
            faces_road=(paved.reshape(in_view.shape) & in_view)[..., :3].any(axis=2),
            free_depth=(in_view * LOOK_OUT_M).max(axis=2),
            wall_lengths=2 * plan.boxes[:, [HALF_WIDTH, HALF_DEPTH] * 2],
        )

    def preferences(self) -> list[Factor]:
        """Doors face the road, and their steps leave a lane passable."""
        centred = np.where(self.doorsteps[..., CENTRE], 1, OFF_CENTRE_APPEAL)
        appeal = centred * np.where(self.faces_road, ROAD_APPEAL, np.where(self.free_depth >= 3, OPEN_APPEAL, 1))
        shop_appeal = np.where(self.faces_road & self.doorsteps.all(axis=2), 1, CRAMPED_APPEAL)
        # One step fits in the setback from the road.
        reach = (np.array(FEATURES["step_number"].values) - 1) * STEP_TREAD_M
        fits = reach <= STEP_SHARE * self.free_depth[..., None]
        return [
            Factor(("door_side",), appeal),
            Factor(("door_side", "frontage"), np.stack([np.ones_like(appeal), shop_appeal], axis=2)),
            Factor(("door_side", "step_number"), np.where(fits, 1, CRAMPED_APPEAL)),
        ]

    def conflicts(self) -> list[Factor]:
        """Tables that hold 1 for a blocked door or window."""
        pair_fits = self.doorsteps[..., LEFT] & self.doorsteps[..., RIGHT] & (self.wall_lengths >= PAIRED_DOORS_MIN_WALL_M)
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
