"""The records of kernels/layout_chain.cuh and outlines.cuh, as NumPy sees them."""

import numpy as np

HOUSE, ROAD, KEEP_CLEAR, SHORE = range(4)
LANES = 8
SCRATCH_COLUMNS = 16
ENERGY_SCALE = 8192.0
BOX_FLOATS = 6
HULL_SIDES = 16
PIECE_CORNERS = 8


def _record(dtype: str, *names: str) -> list[tuple[str, str]]:
    return [(name, dtype) for name in names]


REGION = np.dtype(
    _record("i4", "first_box", "movable", "first_shore", "boxes", "first_wish", "first_scratch", "has_outlines")
)
PIECE = np.dtype(
    [
        *_record("f4", "x", "y", "half_width", "half_depth"),
        ("fills_box", "i4"),
        *((name, "f4", (PIECE_CORNERS,)) for name in ("corner_x", "corner_y", "edge_x", "edge_y")),
    ]
)
FORM = np.dtype(_record("i4", "first_piece", "pieces") + _record("f4", "heart_x", "heart_y"))
WISH = np.dtype(
    [
        ("drawn", "f4", (BOX_FLOATS,)),
        *_record("f4", "rest_cos", "rest_sin", "road_pull", "resize"),
        *_record("i4", "first_passage", "passages", "first_member", "members"),
    ]
)
RULES = np.dtype(
    _record("f4", "stay", "road", "rotation", "sliver", "neighbour_angle", "neighbour_distance", "hull")
    + _record("f4", "keep_clear", "keep_size", "cling", "first_touch", "orientation", "facing_x", "facing_y")
    + _record("f4", "clearance", "passage", "setback", "road_reach", "house_reach", "roam")
    + _record("i4", "strategy", "early_stop", "swaps", "turns")
)
SWEEP = np.dtype(_record("f4", "temperature", "hard_weight", "turn_weight", "stride"))
ENERGY = np.dtype(_record("i8", "hard", "soft", "turn"))
TRACE = np.dtype(_record("f4", "position", "rotation"))
