"""Attributes to a building and back, and an independent judge of the building."""

from itertools import combinations

import numpy as np
import shapely

from huizhou_addon.exterior.attributes import ATTRIBUTES, part, row_of
from huizhou_addon.exterior.generation import generated
from huizhou_addon.exterior.stored_model import shipped_model
from huizhou_addon.exterior.targets import drawn_targets


def round_trip(seed):
    target = next(drawn_targets(shipped_model(), row_of({}), seed))
    return target, generated(target, seed)


def relative_errors(targets, got):
    """For each building and attribute, as in equation 3. NaN if both are zero, and 1 if only the target is."""
    errors = []
    for name in ATTRIBUTES:
        miss, size = (np.linalg.norm(part(rows, name), axis=1) for rows in (got - targets, targets))
        errors.append(np.where(size > 0, miss / np.maximum(size, 1e-9), np.where(miss > 0, 1.0, np.nan)))
    return np.column_stack(errors)


def _plan(boxes):
    return shapely.union_all([box.plan for box in boxes]).buffer(1e-4, join_style="mitre")


def _trace(element):
    dx, dy = (element.width / 2, 0) if element.side in ("front", "back") else (0, element.width / 2)
    return shapely.LineString([(element.x - dx, element.y - dy), (element.x + dx, element.y + dy)])


def faults(building):
    rooms = [box for box in building.boxes if box.kind != "porch"]
    if {_plan(rooms).geom_type, _plan(building.boxes).geom_type} != {"Polygon"}:
        yield "disconnected"
    for a, b in combinations(building.boxes, 2):
        if {a.kind, b.kind} == {"garage", "porch"} and (a.plan & b.plan).area > 1e-6:
            yield "garage through porch"
    if not any(element.style == "door" for element in building.elements):
        yield "no door"
    for element in building.elements:
        for z in (element.sill, element.sill + element.height):
            if not _plan([box for box in rooms if box.height >= z]).boundary.buffer(1e-3).covers(_trace(element)):
                yield "element off its wall"
    for a, b in combinations(building.elements, 2):
        if _trace(a).distance(_trace(b)) < 0.05 and a.sill < b.sill + b.height and b.sill < a.sill + a.height:
            yield "elements overlap"
