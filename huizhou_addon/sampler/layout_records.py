"""The records of kernels/layout_chain.cuh, as NumPy sees them."""

import numpy as np

HOUSE, ROAD, SHORE, KEEP_CLEAR = range(4)
LANES = 8
SCRATCH_COLUMNS = 15
ENERGY_SCALE = 8192.0
BOX_FLOATS = 6


def _record(dtype: str, *names: str) -> list[tuple[str, str]]:
    return [(name, dtype) for name in names]


REGION = np.dtype(_record("i4", "first_box", "movable", "first_shore", "boxes", "first_wish", "first_scratch"))
WISH = np.dtype(
    [
        ("drawn", "f4", (BOX_FLOATS,)),
        *_record("f4", "rest_cos", "rest_sin", "road_pull"),
        *_record("i4", "first_passage", "passages"),
    ]
)
RULES = np.dtype(
    _record("f4", "stay", "road", "rotation", "sliver")
    + _record("f4", "clearance", "passage", "setback", "road_reach", "house_reach", "roam")
)
SWEEP = np.dtype(_record("f4", "temperature", "hard_weight", "stride"))
ENERGY = np.dtype(_record("i8", "hard", "soft"))
