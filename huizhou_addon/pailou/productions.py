"""The archway's L-system (Cai et al., section 4.2). Every surface carries its component, its box and any detail.

The turtle begins each entrance at the middle of its foot, heading outward. A surface's box is centred on the turtle.
"""

from dataclasses import dataclass, replace
from typing import Any

from ..geometry.lsystem import Module, Word, branch, mirrored, move, rewrite, surface, turn
from ..house.toukung import SET_SPACING
from .chart import SEAT, Crown, Entrance, ground_row, layout_chart, toukung_of
from .graph import Graph
from .vocabulary import PARAMETERS

LINTEL_THICKNESS = 0.8  # these are in pillar widths
SMALL_LINTEL = 0.85  # of the big one's height
BOARD_HEIGHT, INSCRIBED_HEIGHT = 0.8, 1.3
INSCRIBED_SHARE = 2.0  # of the length of the flower boards beside it
BOARD_SHAPE = 0.62  # height over width, at which a flower board looks right
BOOKLET_WIDTH = 0.25
BASE = (2.0, 3.6)
QUETI_SHARE = 0.25  # of the opening
CROWN_OF_PILLAR = 2.2
PENDING_POST = 0.8  # the height of suspended pillars that carry no lintel yet, in metres
HALF_ROOF_M = 0.55  # the least that a roof over a pillar reaches to each side
Span = tuple[float, float]


@dataclass(frozen=True)
class RoofDetail:
    crown: Crown
    role: str  # main, next, clipped or side
    hips: tuple[bool, bool]  # at its inner and its outer end


@dataclass(frozen=True)
class _Productions:
    graph: Graph

    def part(self, key: int | None, x: Span, depth: float, z: Span, detail: Any = None, name: str = "") -> Word:
        """Nothing, if the component is missing or has no room."""
        if key is None or x[1] - x[0] < 0.02 or z[1] - z[0] < 0.01:
            return []
        box = (x[1] - x[0], depth, z[1] - z[0])
        return branch(
            move((x[0] + x[1]) / 2, (z[0] + z[1]) / 2),
            surface(name or self.graph.nodes[key].kind, *box, str(key), detail),
        )

    def soars(self, entrance: Entrance | None) -> bool:
        return bool(
            entrance
            and entrance.tier == 0
            and entrance.pillar is not None
            and self.graph.nodes[entrance.pillar]["soars"]
        )

    def entrance(self, own: Entrance, inner: Entrance | None) -> Word:
        """`inner` is the ground entrance whose pillar this one shares."""
        half, node = own.width / 2, self.graph.nodes[own.lintel]
        clear = (-half + (inner or own).girth / 2, half - own.girth / 2)
        depth = min(node["lintel_height"] * own.girth, own.height / 3)
        # A lintel is let into its pillars, and may run on through a free one.
        horn = (
            (node["lintel_length"] - 1) * half + own.girth / 2 if node["lintel_length"] > 1 and not own.lateral else 0.0
        )
        beam = (-half - (0.0 if inner else horn), half + horn)
        word = self.part(own.lintel, beam, LINTEL_THICKNESS * own.girth, (own.height - depth, own.height), clear)
        word += self.infill(own, clear, own.height - depth, depth)
        posts = (
            self.pillar(own)
            if own.tier == 0
            else self.part(own.pillar, (half - own.girth / 2, half + own.girth / 2), own.girth, (0, own.height + 0.004))
        )
        word += branch(posts) if inner else mirrored(posts)
        word += self.top(own, inner)
        if own.lateral:
            onward = [*move(half + own.lateral.width / 2), Module("P", (own.lateral, own))]
            word += branch(onward) if inner else mirrored(onward)
        return word

    def infill(self, own: Entrance, clear: Span, ceiling: float, depth: float) -> Word:
        """Under the lintel: boards and the small lintel, then the brackets in the corners."""
        graph, girth = self.graph, own.girth
        if own.tier:
            return self.boards(own.lintel, clear, (0.0, ceiling), girth)
        small, word = graph.child(own.lintel, "small_lintel"), []
        if small is not None:
            gap = girth * (BOARD_HEIGHT if graph.child(small, "inscribed_board") is None else INSCRIBED_HEIGHT)
            word += self.boards(small, clear, (ceiling - gap, ceiling), girth)
            z = (ceiling - gap - SMALL_LINTEL * depth, ceiling - gap)
            word += self.part(small, (-own.width / 2, own.width / 2), 0.9 * LINTEL_THICKNESS * girth, z, clear)
            ceiling = z[0]
        queti = graph.child(own.lintel if small is None else small, "queti")
        length = QUETI_SHARE * (clear[1] - clear[0])
        drop = min(0.45 * length, 0.9 * girth)
        for degrees, face in ((0, clear[1] + 0.03), (180, 0.03 - clear[0])):
            corner = self.part(queti, (face - length, face), 0.3 * girth, (ceiling - drop, ceiling + 0.02))
            cloud = (ceiling - drop - 0.6 * girth, ceiling - drop + 0.03)
            word += branch(
                turn(degrees),
                corner,
                self.part(graph.child(queti, "yundan"), (face - 0.55 * girth, face), 0.34 * girth, cloud),
            )
        return word

    def boards(self, holder: int, clear: Span, z: Span, girth: float) -> Word:
        """An odd number of flower boards, parted by booklet pillars. An inscribed board takes the middle."""
        graph, z = self.graph, (z[0] - 0.01, z[1] + 0.01)
        flower, inscribed = graph.child(holder, "flower_board"), graph.child(holder, "inscribed_board")
        booklet = graph.child(flower, "booklet_pillar")
        left, right = clear[0] - 0.02, clear[1] + 0.02
        if flower is None:
            return self.part(inscribed, (left, right), 0.4 * girth, z)
        count, post = graph.nodes[flower]["boards"] | 1, BOOKLET_WIDTH * girth * (booklet is not None)
        widths = [1.0] * count
        if inscribed is not None:
            widths[count // 2] = 1.0 if z[1] - z[0] > 0.5 * (right - left) else max(1.0, INSCRIBED_SHARE * (count - 1))
        post = min(post, (right - left) / (3 * count))
        unit, word = (right - left - (count - 1) * post) / sum(widths), []
        tiers = max(1, round((z[1] - z[0]) / (BOARD_SHAPE * unit)))
        is_pierced = inscribed is None and graph.nodes[holder].kind == "small_lintel"
        for index, share in enumerate(widths):
            x = (left, left + share * unit)
            if index == count // 2 and inscribed is not None:
                word += self.part(inscribed, x, 0.4 * girth, z)
            else:
                for tier in range(tiers):
                    word += self.part(
                        flower,
                        x,
                        0.22 * girth,
                        (z[0] + (z[1] - z[0]) * tier / tiers, z[0] + (z[1] - z[0]) * (tier + 1) / tiers),
                        None if is_pierced else tier,
                    )
            word += self.part(booklet, (x[1], x[1] + post), 0.4 * girth, z) if index < count - 1 else []
            left = x[1] + post
        return word

    def pillar(self, own: Entrance) -> Word:
        if own.pillar is None:
            return []
        x, girth, top = own.width / 2, own.girth, own.height + 0.004
        if self.soars(own):
            top = max(own.summit, own.lateral.summit if own.lateral else 0.0) + CROWN_OF_PILLAR * girth
        word = self.part(own.pillar, (x - girth / 2, x + girth / 2), girth, (0, top), self.soars(own))
        base = (x - BASE[0] * girth / 2, x + BASE[0] * girth / 2)
        word += self.part(
            self.graph.child(own.pillar, "pillar_base"),
            base,
            BASE[0] * girth,
            (0, min(BASE[1] * girth, 0.42 * own.height)),
        )
        if own.pillar_crown:
            # From the upper entrance on one side to that on the other; or at the very end, a half roof.
            reaches = [
                (e.width - e.upper.width - e.upper.girth) / 2 if e and e.upper else HALF_ROOF_M
                for e in (own, own.lateral)
            ]
            span = (x - reaches[0], x + (reaches[1] if own.lateral else girth / 2))
            word += self.crown(
                own.pillar_crown, span, own.height, "clipped" if own.lateral else "side", (False, not own.lateral)
            )
        return word

    def top(self, own: Entrance, inner: Entrance | None) -> Word:
        half, upper, crown = own.width / 2, own.upper, own.crown
        word = branch(move(up=own.height), [Module("P", (upper, None))]) if upper else []
        post = self.graph.child(own.lintel, "suspended_pillar")
        if post is not None and upper is None:
            x = half * float(PARAMETERS["share"].default)
            word += mirrored(
                self.part(
                    post, (x - own.girth / 4, x + own.girth / 4), own.girth / 2, (own.height, own.height + PENDING_POST)
                )
            )
        if crown is None:
            return word
        lateral = own.lateral
        # An end is hipped where nothing stands in its way.
        is_clear = (
            not lateral
            or lateral.height + (lateral.crown.height if lateral.crown else 0) < own.height + crown.rise + 0.1
        )
        outer = half - own.girth / 2 if self.soars(own) else half + (own.girth / 2 if is_clear else 0.0)
        if is_clear and lateral and lateral.upper and lateral.height + lateral.upper.height > own.height + crown.rise:
            # The hip stops short of the post that stands on the next entrance.
            post_face = half + (lateral.width - lateral.upper.width - lateral.upper.girth) / 2
            outer = min(outer, post_face - crown.run + crown.girth / 2)
        start = -outer
        if inner:
            start = -half + (inner.girth / 2 if self.soars(inner) or inner.height > own.height + 0.01 else 0.0)
        hips = (is_clear and not inner, is_clear)
        if upper is None or (crown.roof is not None and self.graph.nodes[crown.roof]["runs_through"]):
            return word + self.crown(crown, (start, outer), own.height, "next" if own.column or upper else "main", hips)
        gap = (upper.width + upper.girth) / 2
        word += self.crown(crown, (gap, outer), own.height, "next" if not own.column else "side", (False, hips[1]))
        return word + branch(
            turn(180),
            self.crown(
                crown,
                (gap, -start),
                own.height,
                "clipped" if inner else "side" if own.column else "next",
                (False, hips[0]),
            ),
        )

    def crown(self, crown: Crown, x: Span, foot: float, role: str, hips: tuple[bool, bool]) -> Word:
        graph, length = self.graph, x[1] - x[0]
        if length < 0.15:
            return []
        has_eaves = crown.roof is not None and graph.nodes[crown.roof].kind == "eaves_roof"
        seat = foot + SEAT * crown.girth
        owner = crown.roof if crown.middle is None else crown.middle
        word = self.part(owner, x, 0.9 * crown.girth, (foot, foot + crown.rise), crown, name="seat")
        if crown.toukung:
            z, pitch = (seat, foot + crown.rise), SET_SPACING * crown.cap
            margin = min(length / 2, max(2.3 * crown.cap, crown.girth / 2))
            count = 1 + int((length - 2 * margin) / pitch)
            for index in range(count):
                at = x[0] + (margin + (length - 2 * margin) * index / (count - 1) if count > 1 else length / 2)
                way = 1 if index == count - 1 and hips[1] else -1 if index == 0 and hips[0] else 0
                if way and crown.side is not None and not (count == 1 and all(hips)):
                    word += branch(
                        move(at),
                        turn(180 * (way < 0)),
                        self.part(crown.side, (-crown.reach, crown.reach), 2 * crown.reach, z, crown),
                    )
                else:
                    word += self.part(crown.middle, (at - 2 * crown.cap, at + 2 * crown.cap), 2 * crown.reach, z, crown)
        hips = (hips[0] and has_eaves, hips[1] and has_eaves)
        beyond = crown.run - crown.girth / 2
        span = (x[0] - beyond * hips[0], x[1] + beyond * hips[1])
        return word + self.part(
            crown.roof, span, 2 * crown.run, (foot + crown.rise, foot + crown.height), RoofDetail(crown, role, hips)
        )


def archway_word(graph: Graph) -> Word:
    root, rules = graph.nodes[graph.root], _Productions(graph)
    if root.kind != "big_lintel":
        toukung, girth = toukung_of(root), graph.height * float(PARAMETERS["pillar_width"].default)
        crown = Crown(None, None, None, girth, root["cap"] * girth, toukung, 0.0)
        half = crown.reach if root.kind == "side_toukung" else 2 * crown.cap
        return rules.part(graph.root, (-half, half), 2 * crown.reach, (0, toukung.height * crown.cap), crown)
    central = layout_chart(graph)
    axiom, x = [Module("P", (central, None))], 0.0
    row = ground_row(central)
    crosses = [entrance.cross for entrance in row if entrance.cross]
    if crosses:
        # A rectangular plan: the row twice, and across each corner an entrance with no pillars of its own.
        axiom = branch(turn(90), mirrored(move(crosses[0].width / 2), turn(90), axiom))
        for entrance in row:
            x += entrance.width / (1 if entrance.column else 2)
            if entrance.cross:
                cross = replace(entrance.cross, width=crosses[0].width, column=entrance.column + 1)
                axiom += mirrored(move(x), turn(90), [Module("P", (cross, None))])
    return rewrite(axiom, {"P": rules.entrance})
