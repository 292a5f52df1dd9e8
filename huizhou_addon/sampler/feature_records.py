"""The records of kernels/features.cu, as NumPy sees them."""

import numpy as np

MAX_SCOPE = 4

FACTOR = np.dtype(
    [
        ("first_cost", "i4"),
        ("house_stride", "i4"),
        ("is_conflict", "i4"),
        ("features", "i4", (MAX_SCOPE,)),
        ("strides", "i4", (MAX_SCOPE,)),
    ]
)
VARIABLE = np.dtype([("values", "i4"), ("first_factor", "i4"), ("factors", "i4")])
RESIDENT = np.dtype([("first_neighbour", "i4"), ("neighbours", "i4"), ("next_of_kin", "i4"), ("free_features", "u4")])
MODEL = np.dtype([(name, "i4") for name in ("features", "host", "floors", "matou_level", "stepwise")])
