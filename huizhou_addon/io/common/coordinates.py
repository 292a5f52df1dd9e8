"""What a GeoJSON file's coordinates mean."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ...arrays import Floats
from ...errors import InputError
from ...site.frame import Frame, geographic_frame, local_frame, mercator_frame, web_mercator_frame
from ...site.model import Point

METRES = ("m", "metre", "metres", "meter", "meters", "米")
MAX_LATITUDE = 85.0
MAX_SPAN_DEGREES = 0.5
MAX_MERCATOR_M = 2.01e7
US_SURVEY_FOOT_M = 1200 / 3937
# WGS 84, CGCS2000, Beijing 1954, Xian 1980, ETRS89 and NAD83, all in degrees.
GEOGRAPHIC_CODES = {84, 4326, 4979, 4490, 4214, 4610, 4258, 4269}
WEB_MERCATOR_CODES = {3857, 3785, 900913, 102100, 102113}
MERCATOR_CODE = 3395
FOOT_CODES = range(2222, 2290)  # the state planes of NAD83


def crs_code(crs: Any) -> int:
    if crs is None:
        return 4326
    properties = crs.get("properties") if isinstance(crs, dict) else None
    name = properties.get("name", properties.get("code")) if isinstance(properties, dict) else crs
    code = re.search(r"(\d{1,9})\W{0,4}$", str(name).strip()[-20:])
    if code is None:
        raise InputError(f"the crs {name!r} names no EPSG code")
    return int(code[1])


def degree_frame(points: Floats) -> Frame:
    (x, y), span = np.median(points, axis=0).tolist(), np.ptp(points, axis=0).max()
    if abs(x) <= 180 and abs(y) <= MAX_LATITUDE and span <= MAX_SPAN_DEGREES:
        return geographic_frame(x, y)
    if abs(x) <= MAX_LATITUDE < abs(y) <= 180 and span <= MAX_SPAN_DEGREES:
        raise InputError("the latitude comes first in its coordinates; the order must be longitude, latitude")
    raise InputError(
        f"the coordinates span {span:.4g}, and a site's longitude and latitude span at most {MAX_SPAN_DEGREES}°; "
        'for metres, add "units": "m"'
    )


def frame_of(document: Mapping[str, Any], points: Sequence[Point] | Floats, unit_m: float | None = None) -> Frame:
    """`unit_m` is the length of a projected system's unit, where the user gives it."""
    units = document.get("units")
    if units is not None and str(units).strip().lower() not in METRES:
        raise InputError(f'units is {units!r}; it must be "m"')
    if not len(points):
        return Frame()
    places = np.array(points)
    x, y = np.median(places, axis=0).tolist()
    if units is not None:
        return local_frame(x, y)
    code = crs_code(document.get("crs"))
    if code in WEB_MERCATOR_CODES or code == MERCATOR_CODE:
        if abs(y) > MAX_MERCATOR_M:
            raise InputError("a coordinate is NaN, infinite or off the Earth")
        return mercator_frame(x, y) if code == MERCATOR_CODE else web_mercator_frame(x, y)
    # There are hundreds of geographic systems, and no site in metres is so small.
    if code in GEOGRAPHIC_CODES or (abs(x) <= 180 and 0 < np.ptp(places, axis=0).max() <= MAX_SPAN_DEGREES):
        return degree_frame(places)
    unit_m = unit_m or (US_SURVEY_FOOT_M if code in FOOT_CODES else 1.0)
    return Frame((float(round(x)), float(round(y))), (unit_m, unit_m), is_local=False)
