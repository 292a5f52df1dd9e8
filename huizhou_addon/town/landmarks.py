"""The ancestral hall by the pond, and the archway at the entrance."""

import math

import numpy as np
import shapely

from ..errors import InputError
from ..geometry.overlays import Shape, intersection, union
from ..geometry.polygons import polygons_of
from ..house.edits import edited
from ..house.presets import preset
from ..pailou.placement import across_road
from ..site.model import Archway, House, Site
from ..site.plan import Ground
from ..site.plots import FILLED
from ..ties import settled
from .frontages import Lanes, Room

HALL_SIZES_M = ((17.0, 36.0), (14.5, 31.0), (12.0, 28.0))
HALL_STEP_M = 1.0
HALL_PORCH_M = 1.0  # its steps stand before its outline
WATERSIDE_M = 8.0
SOUTH_FACING_M = 10.0  # how much further from the pond's middle a hall will stand, to face south
ARCHWAY_STYLE = "hu_wenguang"
ARCHWAY_INSET_M = 7.0


def hall_by_pond(land: Shape, lanes: Lanes, ground: Ground, limits: Shape) -> House:
    """Facing the roundest water in the town, and south if it can. With no water, it faces the town's middle."""
    ponds = polygons_of(intersection(ground.water, limits))
    pond = max(ponds, key=lambda pond: settled(pond.area / pond.length), default=None)
    middle = np.array((pond or limits).centroid.coords[0])
    for width, depth in HALL_SIZES_M:
        options = []
        for piece in polygons_of(land, width * depth):
            for frontage in lanes.frontages(piece):
                room = Room(frontage, piece)
                for start, end in room.runs(depth + HALL_PORCH_M):
                    for at in np.arange(start, end - width, HALL_STEP_M).tolist():
                        near, far = room.behind((at, at + width))
                        door = frontage.point(at + width / 2, near)
                        ahead = shapely.LineString([door, door - WATERSIDE_M * frontage.axes[1]])
                        if far - near >= depth + HALL_PORCH_M and (pond is None or ahead.intersects(pond)):
                            x, y = frontage.point(at + width / 2, near + HALL_PORCH_M + depth / 2).tolist()
                            away = math.dist(door, middle) - SOUTH_FACING_M * math.cos(frontage.heading)
                            options.append((away, x, y, frontage.heading))
        if options:
            _, x, y, heading = min(options, key=lambda option: settled(option[0]))
            hall = House("Ancestral Hall", x, y, width, depth, heading, filled=True)
            return edited(edited(preset("hall").beneath(hall), "door_side", "front"), "door_bay", "centre")
    raise InputError(
        f"there is no room for an ancestral hall, which needs {width:g} by {depth:g} m on a straight lane by the pond"
    )


def archway_at_entrance(site: Site, ground: Ground, limits: Shape, kept_clear: Shape) -> Archway:
    """Across the widest road, just inside the end of it that lies nearest the town's edge."""
    options = []
    for road, line in zip(site.roads, ground.centre_lines, strict=True):
        for inside in shapely.get_parts(intersection(line, limits)):
            for at in (ARCHWAY_INSET_M, inside.length - ARCHWAY_INSET_M) if inside.length > 2 * ARCHWAY_INSET_M else ():
                place = inside.interpolate(at)
                if not shapely.dwithin(place, union([ground.water, kept_clear]), 1.5 * ARCHWAY_INSET_M):
                    options.append(
                        ((-road.width, round(settled(place.distance(limits.boundary))), settled(place.y)), place, road)
                    )
    if not options:
        raise InputError("there is no room for an archway: no road enters the town clear of water and houses")
    _, place, road = min(options, key=lambda option: option[0])
    archway = Archway("Entrance Archway", place.x, place.y, extra={"preset": ARCHWAY_STYLE, FILLED: True})
    return across_road(archway, [road]) or archway
