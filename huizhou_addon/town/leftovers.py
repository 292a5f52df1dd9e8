"""What the cuts leave of a block goes to a patch beside it, so that no wedge lies bare between neighbours."""

import shapely

from ..geometry.overlays import Shape, difference, intersection, union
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
LAP_M = 0.02  # GEOS can drop a whole polygon from a union of some whose edges all but coincide, so they are made to lap
THINNEST_M = 0.3
LEAST_SHARED_M = 2.0
LEAST_GAIN = 0.4  # of the leftover, since a patch gives up its sharp tips again


def _widened(shape: Shape, distance: float) -> Shape:
    return shape.buffer(distance, join_style="mitre")


def _grown(parcel: Parcel, leftover: shapely.Polygon, divider: Divider, lanes: Lanes) -> Parcel | None:
    whole = union([_widened(shapely.Polygon(parcel.lot.ring), JOINT_M), _widened(leftover, LAP_M + JOINT_M / 4)])
    rings = outlines(whole.simplify(JOINT_M / 2))
    if parcel.topology.houses > 1 or len(rings) != 1 or whole.geom_type != "Polygon" or whole.interiors:
        return None
    grown = divider.irregular(on_lanes(as_ring(rings[0]), lanes))
    return grown if grown and grown.lot.area - parcel.lot.area > LEAST_GAIN * leftover.area else None


def filling(block: Piece, divider: Divider, lanes: Lanes) -> list[Parcel]:
    parcels = divider.parcels(block)
    if not parcels or block.area - sum(parcel.lot.area for parcel in parcels) < LEAST_M2:
        return parcels
    lots = [shapely.Polygon(parcel.lot.ring) for parcel in parcels]
    grounds = [_widened(lot, JOINT_M + LAP_M) for lot in lots]
    unbuilt = difference(_widened(shapely.Polygon(block.ring), -LAP_M), union(grounds))
    bare = polygons_of(opened(unbuilt, THINNEST_M / 2), LEAST_M2)
    for leftover in sorted(bare[shapely.area(bare) < MOST_M2], key=lambda part: (settled(part.area), part.bounds)):
        shared = shapely.length(intersection(shapely.boundary(grounds), leftover.buffer(JOINT_M)))
        for index in (k for k in settled_order(-shared) if shared[k] >= LEAST_SHARED_M):
            grown = _grown(parcels[index], leftover, divider, lanes)
            if grown and shapely.intersects(lot := shapely.Polygon(grown.lot.ring), lots).sum() == 1:
                parcels[index], lots[index] = grown, lot
                break
    return parcels
