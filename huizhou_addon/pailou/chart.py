"""The layout chart: a graph's entrances, with their sizes in metres, and the roofs that they carry."""

from dataclasses import dataclass, fields

from ..house.slope import Profile
from ..house.toukung import Toukung
from .graph import Graph, Node
from .vocabulary import LINTELS, ROOFS

PROFILE = Profile(0.4, steepening=0.11, steepest=0.85, band=0.35)
RIDGE_M = 0.28
LEAST_UPPER_PILLAR = 0.5  # of the one below: the ratio alone would make it a stick
SEAT = 0.16  # the plank under the Toukungs (平板枋), in pillar widths
BARE_RISE = 0.4  # the corbel that carries a roof with no Toukung
BARE_REACH = 0.75


@dataclass(frozen=True)
class Crown:
    """Toukungs and a roof, either of which may be missing."""

    middle: int | None
    side: int | None
    roof: int | None
    girth: float  # of the ground pillars, which sets its scale
    cap: float
    toukung: Toukung | None
    eave: float

    @property
    def rise(self) -> float:
        """From its seat to where the roof bears."""
        return SEAT * self.girth + (self.toukung.height * self.cap if self.toukung else BARE_RISE * self.girth)

    @property
    def reach(self) -> float:
        return self.toukung.depth * self.cap if self.toukung else BARE_REACH * self.girth

    @property
    def run(self) -> float:
        """Half the roof's depth."""
        return self.reach + self.eave

    @property
    def roof_height(self) -> float:
        return PROFILE.rise(self.run) - PROFILE.rise(self.eave) + RIDGE_M

    @property
    def height(self) -> float:
        return self.rise + (self.roof_height if self.roof is not None else 0.0)


@dataclass(frozen=True)
class Entrance:
    lintel: int
    column: int  # 0 in the centre, and counting outward
    tier: int  # 0 on the ground
    width: float  # between the centres of its pillars
    height: float
    girth: float  # of its own pillars
    pillar: int | None  # the outer one, or the suspended pair
    crown: Crown | None
    pillar_crown: Crown | None
    upper: "Entrance | None"
    lateral: "Entrance | None"
    cross: "Entrance | None"  # turns the corner, to a second row of pillars

    @property
    def summit(self) -> float:
        """Of all that it carries, above its own foot."""
        return self.height + max(self.crown.height if self.crown else 0.0, self.upper.summit if self.upper else 0.0)


def toukung_of(node: Node) -> Toukung:
    return Toukung(**{setting.name: node[setting.name] for setting in fields(Toukung)})


def _crown(graph: Graph, holder: int | None, girth: float) -> Crown | None:
    middle = graph.child(holder, "middle_toukung")
    roof = graph.child(holder if middle is None else middle, *ROOFS)
    eave = 0.0 if roof is None else graph.nodes[roof]["eave"]
    if middle is None:
        return None if roof is None else Crown(None, None, roof, girth, 0.0, None, eave)
    node = graph.nodes[middle]
    return Crown(middle, graph.child(middle, "side_toukung"), roof, girth, node["cap"] * girth, toukung_of(node), eave)


def _entrance(
    graph: Graph, key: int | None, column: int, tier: int, before: tuple[float, float, float], ground: float
) -> Entrance | None:
    """`before` is the width, height and girth of the entrance it grows from; `ground` is the central girth."""
    if key is None:
        return None
    node, (width, height, girth) = graph.nodes[key], before
    if node.kind == "single_lintel":
        width, height = width * node["share"], height * node["up"]
        girth = min(
            max(height * node["pillar_width"], girth * LEAST_UPPER_PILLAR * node["pillar_width"] * 61 / 7), width / 4
        )
        pillar = node.parent
    elif node.kind == "cross_lintel":
        width, pillar = node["depth"], None
    else:
        height *= node["side"] if column else 1.0
        width, girth, pillar = height * node["span"], height * node["pillar_width"], graph.child(key, "pillar")
    own, ground, standing = (width, height, girth), ground or girth, pillar if tier == 0 else None
    return Entrance(
        *(key, column, tier, width, height, girth, pillar, _crown(graph, key, ground), _crown(graph, standing, ground)),
        upper=_entrance(
            graph, graph.child(graph.child(key, "suspended_pillar"), *LINTELS), column, tier + 1, own, ground
        ),
        lateral=_entrance(graph, graph.child(standing, "big_lintel"), column + 1, 0, own, ground),
        cross=_entrance(graph, graph.child(standing, "cross_lintel"), column, 0, own, ground),
    )


def layout_chart(graph: Graph) -> Entrance:
    central = _entrance(graph, graph.root, 0, 0, (0.0, graph.height, 0.0), 0.0)
    assert central is not None
    return central


def ground_row(central: Entrance) -> list[Entrance]:
    return [central, *(ground_row(central.lateral) if central.lateral else [])]


def overall_width(graph: Graph) -> float:
    """Across the outermost pillars."""
    if graph.nodes[graph.root].kind != "big_lintel":
        return 0.0
    central, *others = row = ground_row(layout_chart(graph))
    return central.width + 2 * sum(entrance.width for entrance in others) + row[-1].girth
