"""An archway in a site: which graph it has, and how it stands across a road."""

import math
from collections.abc import Sequence
from dataclasses import replace

import shapely

from ..site.model import MAX_SIDE_M, MIN_SIDE_M, Archway, Road, naming
from ..ties import settled
from .chart import layout_chart, overall_width
from .graph import Graph, graph_from_json, graph_to_json
from .productions import BASE
from .styles import named_graph
from .vocabulary import PARAMETERS

DEFAULT_STYLE = "hu_wenguang"
SNAP_M = 3.0  # from a road's edge


def archway_graph(archway: Archway) -> Graph:
    with naming(f"pailou {archway.id!r}"):
        if archway.graph is not None:
            return graph_from_json(archway.graph)
        return named_graph(str(archway.extra.get("preset") or DEFAULT_STYLE))


def passage_width(graph: Graph) -> float:
    return round(min(max(overall_width(graph), MIN_SIDE_M), MAX_SIDE_M), 3)


def with_graph(archway: Archway, graph: Graph) -> Archway:
    extra = {name: value for name, value in archway.extra.items() if name != "preset"}
    return replace(archway, graph=graph_to_json(graph), width=passage_width(graph), extra=extra)


def across_road(archway: Archway, roads: Sequence[Road]) -> Archway | None:
    """On the centre line of the road that it stands by, square to it, and wide enough to span it."""
    point, graph = shapely.Point(archway.x, archway.y), archway_graph(archway)
    lines = [(shapely.LineString(road.points), road.width) for road in roads]
    near = [(line, width) for line, width in lines if line.distance(point) <= width / 2 + SNAP_M]
    if not near or graph.nodes[graph.root].kind != "big_lintel":
        return None
    line, width = min(near, key=lambda pair: settled(pair[0].distance(point)))
    along = line.project(point)
    middle, behind, ahead = (line.interpolate(max(along + step, 0.0)) for step in (0.0, -0.1, 0.1))
    heading = math.atan2(ahead.y - behind.y, ahead.x - behind.x) - math.pi / 2
    central = layout_chart(graph)
    needed = width + BASE[0] * central.girth
    if central.width < needed:
        graph = graph.with_setting(graph.root, "span", min(needed / graph.height + 1e-5, PARAMETERS["span"].limits[1]))
    return replace(with_graph(archway, graph), x=middle.x, y=middle.y, heading=heading)
