"""What the cuts leave of a block goes to a patch beside it, so that no wedge lies bare between neighbours."""

import shapely

from ..geometry.overlays import difference, intersection, union
from ..geometry.polygons import outlines, polygons_of
from ..site.rings import as_ring
from ..ties import settled, settled_order
from .building_land import on_lanes
from .frontages import Lanes
from .land import opened
from .lots import JOINT_M
from .patches import Divider, Parcel
from .pieces import Piece

LEAST_M2, MOST_M2 = 1.5, 90.0  # more land than this is a garden
THINNEST_M = 0.3
LEAST_SHARED_M = 2.0
LEAST_GAIN = 0.4  # of the leftover, since a patch gives up its sharp tips again


def _ground_of(parcel: Parcel) -> shapely.Polygon:
    return shapely.Polygon(parcel.lot.ring).buffer(JOINT_M, join_style="mitre")


def _grown(parcel: Parcel, leftover: shapely.Polygon, divider: Divider, lanes: Lanes) -> Parcel | None:
    whole = union([_ground_of(parcel), leftover.buffer(JOINT_M / 4, join_style="mitre")])
    rings = outlines(whole.simplify(JOINT_M / 2))
    if parcel.topology.houses > 1 or len(rings) != 1 or whole.geom_type != "Polygon" or whole.interiors:
        return None
    grown = divider.irregular(on_lanes(as_ring(rings[0]), lanes))
    return grown if grown and grown.lot.area - parcel.lot.area > LEAST_GAIN * leftover.area else None


def filling(block: Piece, divider: Divider, lanes: Lanes) -> list[Parcel]:
    parcels = divider.parcels(block)
    if not parcels or block.area - sum(parcel.lot.area for parcel in parcels) < LEAST_M2:
        return parcels
    grounds = list(map(_ground_of, parcels))
    bare = polygons_of(opened(difference(shapely.Polygon(block.ring), union(grounds)), THINNEST_M / 2), LEAST_M2)
    for leftover in sorted(bare[shapely.area(bare) < MOST_M2], key=lambda part: (settled(part.area), part.bounds)):
        shared = shapely.length(intersection(shapely.boundary(grounds), leftover.buffer(JOINT_M)))
        for index in (k for k in settled_order(-shared) if shared[k] >= LEAST_SHARED_M):
            if grown := _grown(parcels[index], leftover, divider, lanes):
                parcels[index] = grown
                break
    return parcels
