"""A family's compound: a main house among lesser ones, wall to wall, with a lane before each further row."""

from ...site.features import MATOU, MAX_SEED
from ..enclosure import facing_door
from ..parameters import Parameters
from ..scheme import Unit
from .dwelling import dwelling

HOUSE_WIDTH_M = 9.5
ROW_DEPTH_M = 15.0
LANE_M = 1.8
MAIN_WIDTH = 1.25  # of the others'
TWO_BLOCKS_DEPTH_M = 11  # a deeper house may have two blocks


def compound(given: Parameters) -> list[Unit]:
    whole = facing_door(given, may_turn=False)
    p = whole.parameters
    chance = p.chance("compound")
    across, rows = max(2, round(p.width / HOUSE_WIDTH_M)), max(1, round(p.depth / ROW_DEPTH_M))
    depth = (p.depth - (rows - 1) * LANE_M) / rows
    turn = -1 if whole.angle else 1
    units = []
    for row in range(rows):
        left = -p.width / 2
        for place in range(across):
            is_main = place == across // 2
            width = p.width / (across - 1 + MAIN_WIDTH) * (MAIN_WIDTH if is_main else 1)
            changes: dict[str, object] = {"door_side": "front", "matou_position": "left_right", "back_door": "none"}
            changes["gable"] = MATOU if p.gable == MATOU else "plain"  # wall to wall, no roof can overhang
            changes["window_side"] = "left" if place == 0 else "right" if place == across - 1 else "front"
            if not (is_main and row == 0):
                changes |= {
                    "floors": max(1, p.floors - (place + row) % 2 * (not is_main)),
                    "matou_level": max(1, p.matou_level - (not is_main)),
                    "plan": chance.choice(("ao", "hui", "hui") if depth > TWO_BLOCKS_DEPTH_M else ("ao",)),
                    "gatehouse": "none" if p.gatehouse == "none" else "hood",
                    "door_number": "single",
                    "drum_stones": "none",
                    "step_number": min(p.step_number, 2),
                }
            (unit,) = dwelling(
                p.changed(width=width, depth=depth, template="house", seed=chance.randrange(MAX_SEED), **changes)
            )
            unit.x, unit.y = turn * (left + width / 2), turn * (-p.depth / 2 + depth / 2 + row * (depth + LANE_M))
            unit.angle += whole.angle
            units.append(unit)
            left += width
    return units
