"""On a slope a house stands level, on a stone platform (台基), with steps from its door down to the lane."""

import math

import numpy as np
import shapely

from ...geometry.assembly import Assembly, Role
from ...geometry.builder import Builder
from ...geometry.overlays import Shape
from ...geometry.polygons import convex_faces
from ...geometry.shapes import DRESSED
from ...house.scheme import FOOTING_M
from ...site.features import STEP_TREAD_M
from ...site.model import Archway, House
from ..entrances import gate_of
from .surroundings import LANE_M, Surroundings, builder

INSET_M = 0.02  # inside the house's own stone base
RISER_M = 0.17
LANDING_M = (1.0, 0.45)  # half its length along the wall, and its depth beyond the house's own steps
FLIGHT_WIDTH_M = 0.65
ARCHWAY_DEPTH_M = 3.0


def archway_base(archway: Archway) -> Shape:
    half = np.array([math.cos(archway.heading), math.sin(archway.heading)]) * archway.width / 2
    line = shapely.LineString(np.outer((-1, 1), half) + np.array([archway.x, archway.y]))
    return line.buffer(ARCHWAY_DEPTH_M / 2, cap_style="flat")


def standing_levels(around: Surroundings) -> tuple[list[float], list[float]]:
    """A house stands on the highest ground under it, so that none shows indoors; an archway on the lowest."""
    return (
        [float(around.soundings(plot).max()) for plot in around.plots],
        [float(around.soundings(archway_base(archway)).min()) for archway in around.site.archways],
    )


def _add_steps(out: Builder, around: Surroundings, house: House, level: float) -> None:
    """Along the wall, towards the higher ground, so that they leave the lane open."""
    wall, gates = gate_of(house, 0.0)
    along = np.array([wall.dx, wall.dy])
    depth = LANDING_M[1] + STEP_TREAD_M * int(house.features.get("step_number", 1))
    for gate in gates:
        left, here, right = around.heights(
            gate + np.outer((-2.5, 0, 2.5), along) + 0.4 * along[::-1] * (1, -1)
        ).tolist()
        if level - here < LANE_M + RISER_M / 2:
            continue
        way, foot = 1 if right >= left else -1, min(left, here, right) + FOOTING_M
        out.piece("steps", (2 * LANDING_M[0], depth, level - here))
        with out.at(float(gate[0]), float(gate[1]), 0.0, wall.heading):
            out.box(Role.PAVING, (-LANDING_M[0], LANDING_M[0]), (-depth, 0.05), (foot, level + 0.004))
            for step in range(1, math.ceil((level - here) / RISER_M) + 1):
                x = [way * (LANDING_M[0] + k * STEP_TREAD_M) for k in (step - 1, step)]
                out.box(
                    Role.STONE, (x[0], x[1]), (-FLIGHT_WIDTH_M, 0.05), (foot - RISER_M, level - step * RISER_M), DRESSED
                )


def platforms(around: Surroundings) -> Assembly:
    out = builder("platform")
    for house, plot in zip(around.site.houses, around.plots, strict=True) if not around.is_level else ():
        level, lowest = around.levels.get(house.id, 0.0), float(around.soundings(plot).min())
        if level - lowest > LANE_M:
            out.piece("retaining wall", (house.width, plot.area / house.width, level - lowest))
            foot = lowest + FOOTING_M
            for face in convex_faces(shapely.Polygon(plot.exterior).buffer(-INSET_M, join_style="mitre")):
                out.prism(Role.PAVING, [(x, y, foot) for x, y in face.tolist()], (0, 0, level - foot))
            _add_steps(out, around, house, level)
    return out.finish()
