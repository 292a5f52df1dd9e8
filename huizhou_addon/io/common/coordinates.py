"""What a file's coordinates mean."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ...arrays import Floats
from ...errors import InputError
from ...site.frame import Frame, geographic_frame, local_frame, mercator_frame, web_mercator_frame
from ...site.rings import Point
from .reference_systems import GEOGRAPHIC, MERCATOR, WEB_MERCATOR, System, system_of

METRES = ("m", "metre", "metres", "meter", "meters", "米")
ORIGIN_KEY = "huizhou_origin"
FURTHEST_ORIGIN_M = 20_000.0
MAX_LATITUDE = 85.0
MAX_SPAN_DEGREES = 0.5
MAX_MERCATOR_M = 2.01e7
SAME_UNIT = 1e-4  # the feet of the world differ by less


def is_overruled(system: System, unit_m: float | None) -> bool:
    """Whether the unit that the user gives makes the file's own system untrue."""
    return unit_m is not None and (system.kind == GEOGRAPHIC or abs(unit_m / system.unit - 1) > SAME_UNIT)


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


def frame_of(document: Mapping[str, Any], points: Sequence[Point] | Floats) -> Frame:
    """Edits to a setting go by metres from the origin, so a file that has some says where that was."""
    frame, origin = _central_frame(document, points), document.get(ORIGIN_KEY)
    if origin is None:
        return frame
    try:
        x, y = map(float, origin)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{ORIGIN_KEY} is {origin!r}; it must be a point, [x, y]") from None
    is_near = math.hypot(*frame.to_local(x, y)) <= FURTHEST_ORIGIN_M  # or else the file was moved to another map
    return replace(frame, origin=(x, y)) if is_near else frame


def _central_frame(document: Mapping[str, Any], points: Sequence[Point] | Floats) -> Frame:
    units = document.get("units")
    if units is not None and str(units).strip().lower() not in METRES:
        raise InputError(f'units is {units!r}; it must be "m"')
    if not len(points):
        return Frame()
    places = np.array(points)
    x, y = np.median(places, axis=0).tolist()
    if units is not None:
        return local_frame(x, y)
    system = system_of(document.get("crs"))
    if system.kind in (MERCATOR, WEB_MERCATOR):
        if abs(y) > MAX_MERCATOR_M:
            raise InputError("a coordinate is NaN, infinite or off the Earth")
        return mercator_frame(x, y) if system.kind == MERCATOR else web_mercator_frame(x, y)
    # A file may name its system wrongly, and no site in metres is so small.
    if system.kind == GEOGRAPHIC or (abs(x) <= 180 and 0 < np.ptp(places, axis=0).max() <= MAX_SPAN_DEGREES):
        degrees = system.unit if system.kind == GEOGRAPHIC else 1.0
        east, north = degree_frame(places * degrees).metres_per_unit
        return Frame((x, y), (east * degrees, north * degrees), is_local=False)
    return Frame((float(round(x)), float(round(y))), (system.unit, system.unit), is_local=False)
