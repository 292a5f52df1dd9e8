"""How far a site reaches."""

import numpy as np

from ..arrays import Floats
from .model import Site
from .plan import box_corners, house_boxes


def extent_of(site: Site) -> Floats | None:
    """The south-west and north-east corners of what is or may be built on. Water and fields may run for miles."""
    houses = box_corners(house_boxes(site.houses)).reshape(-1, 2).tolist()
    limits = [point for area in site.boundaries for point in area.outline]
    roads = [point for road in site.roads for point in road.points]
    rest = [point for area in (*site.water, *site.land_uses) for point in area.outline]
    points = houses + limits or roads or rest + [(each.x, each.y) for each in site.archways]
    return np.array([np.min(points, axis=0), np.max(points, axis=0)], float) if points else None
