"""Roads and ponds take their widths from a modifier, which Apply Scale and Join know nothing of."""

import math

import bpy
import numpy as np
from bpy.types import Curve, Object

from ...arrays import Floats
from ...geometry.transformations import transformed
from ..common import compat, library
from ..common.refusals import show_refusal
from ..nodes import road, water
from ..scene import curves

SAME = 1e-4  # relative
LENGTHS = {"road": (road.WIDTH,), "water": (water.KERB_WIDTH,)}


def _control_lines(curve: Curve) -> list[Floats]:
    splines = (spline.bezier_points if spline.type == "BEZIER" else spline.points for spline in curve.splines)
    return [np.array([point.co[:3] for point in points]).reshape(-1, 3) for points in splines]


def _world_length(obj: Object) -> float:
    lines = (transformed(line, np.array(obj.matrix_world)) for line in _control_lines(obj.data))
    return float(sum(np.linalg.norm(np.diff(line, axis=0), axis=1).sum() for line in lines))


def note(obj: Object) -> None:
    """How it shows now, to compare after the next change."""
    seen, widening = obj.huizhou, curves.widening(obj)
    length = 0.0 if math.isclose(widening, 1, rel_tol=SAME) else _world_length(obj)
    for name, value in (("widening", widening), ("length", length), ("splines", len(obj.data.splines))):
        if not math.isclose(getattr(seen, name), value, rel_tol=SAME / 10):
            setattr(seen, name, value)


def _keep_width(obj: Object) -> None:
    """A scale that has gone while the line stayed as long was applied."""
    seen, modifier, widening = obj.huizhou, library.our_modifier(obj), curves.widening(obj)
    is_applied = seen.length and math.isclose(widening, 1, rel_tol=SAME)
    if not (is_applied and modifier and math.isclose(_world_length(obj), seen.length, rel_tol=SAME)):
        return
    for name in LENGTHS[curves.kind_of(obj)]:
        compat.set_input(modifier, name, compat.get_input(modifier, name) * seen.widening)
    # Blender has put the scale in the radii, which before 4.5 would widen the paving again.
    for spline in obj.data.splines:
        for point in (*spline.points, *spline.bezier_points):
            point.radius = 1.0


def _tell_of_join(obj: Object) -> None:
    """A curve that was joined to this one is left in the file without a user."""
    own, counts = obj.data.huizhou_line, [len(line) for line in _control_lines(obj.data)[obj.huizhou.splines :]]
    for other in (curve for curve in bpy.data.curves if not curve.users and curve.huizhou_line.kind):
        is_taken = all(len(line) in counts for line in _control_lines(other))
        if is_taken and (other.huizhou_line.kind, other.huizhou_line.width) != (own.kind, own.width):
            show_refusal(f"{other.name!r} has taken the kind and width of {obj.name!r}; undo the Join to keep its own")


def follow(obj: Object) -> None:
    if not obj.data.is_editmode:
        _keep_width(obj)
        if 0 < obj.huizhou.splines < len(obj.data.splines):
            _tell_of_join(obj)
        if curves.kind_of(obj) == "water" and (modifier := library.our_modifier(obj)):
            water.keep_level(modifier.node_group)
    note(obj)
