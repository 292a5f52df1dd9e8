"""Graphs from a code of pillars, entrances and roofs, and the presets."""

import json
import random
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any

from ..errors import InputError
from ..kit.phrases import ARCHWAY_BOARDS, IMPERIAL_BOARDS
from ..resources import asset_path
from .graph import Graph, Node
from .vocabulary import PARAMETERS, WHOLE, Setting

TYPES = ("ridge", "pillar")
ROOF_STEP_M = 0.8
OUTER_SIDE = 0.95  # past the first side entrance, they hardly shrink
PLAIN_OUTER_SIDE = 0.86  # unless only the step shows where one roof ends and the next begins
MAX_PILLARS = 12
BARE, PLAIN, RAISED, DOUBLE, FLANKED, TRIPLE = "bare", "plain", "raised", "double", "flanked", "triple"
# What suits each material, where the paper's defaults are for none in particular.
FINISH_RATIOS: dict[str, dict[str, Setting]] = {
    "stone": {"level": 4, "cap": 0.2, "eave": 0.22, "side_span": 0.66, "pillar_width": 0.1},
    "painted": {"level": 5, "cap": 0.16, "eave": 0.3, "side_span": 0.86, "pillar_width": 0.1},
}


@dataclass(frozen=True)
class Style:
    code: str
    type: str = "ridge"
    finish: str = "stone"
    label: str = ""
    height: float = Graph.height
    ratios: Mapping[str, Setting] = field(default_factory=dict)  # any parameter, for every component that has it
    inscription: str = ""  # by default a traditional phrase, which the code picks
    depth: float = 0.0  # of a rectangular plan


def parse_code(code: str) -> tuple[int, int, int]:
    found = re.fullmatch(r"(\d{1,3})-(\d{1,3})-(\d{1,3})", code.strip())
    if found is None:
        raise InputError(f"{code!r} is no preset, and no code of pillars-entrances-roofs such as 4-3-7")
    pillars, entrances, roofs = map(int, found.groups())
    if pillars % 2 or not 2 <= pillars <= MAX_PILLARS or entrances != pillars - 1:
        raise InputError(
            f"{code} is impossible: pillars are even in number, 2 to {MAX_PILLARS}, with one entrance fewer"
        )
    if roofs > 3 * entrances + 1:
        raise InputError(f"{code} is impossible: {entrances} entrances carry at most {3 * entrances + 1} roofs")
    return pillars, entrances, roofs


def _tops(entrances: int, roofs: int, kind: str) -> list[str]:
    """How each entrance is roofed, from the centre outward, so that both halves come to `roofs`."""
    pairs = entrances // 2
    if roofs <= entrances:
        return [PLAIN if roofs % 2 else BARE, *(PLAIN if ring < roofs // 2 else BARE for ring in range(pairs))]
    if roofs == 2 * entrances + 1 and pairs and kind == "ridge":
        return [RAISED] * (pairs + 1)  # and a roof over every pillar
    extra = roofs - entrances
    # Side entrances come in pairs, so only the centre can take an odd number.
    central = 2 if extra % 2 == 0 else 3 if extra % 4 == 3 else 1
    tops = [{1: DOUBLE, 2: FLANKED, 3: TRIPLE}[central]]
    extra -= central
    for _ in range(pairs):
        tops.append(FLANKED if extra >= 4 else DOUBLE if extra >= 2 else PLAIN)
        extra -= min(extra, 4)
    return tops


class _Grower:
    def __init__(self, style: Style) -> None:
        self.style = style
        self.over_pillars = False
        self.chance = random.Random(f"{style.code} {style.type}")
        self.imperial = IMPERIAL_BOARDS[0] if style.inscription else self.chance.choice(IMPERIAL_BOARDS)
        self.nodes: dict[int, Node] = {}
        self.ratios = {**FINISH_RATIOS.get(style.finish, FINISH_RATIOS["stone"]), **style.ratios}
        self.side = float(self.ratios.get("side", PARAMETERS["side"].default))

    def add(self, parent: int | None, kind: str, **own: Setting) -> int:
        shared = {
            name: value for name, value in self.ratios.items() if name in PARAMETERS and kind in PARAMETERS[name].kinds
        }
        self.nodes[len(self.nodes) + 1] = Node(kind, parent, {**shared, **own})
        return len(self.nodes)

    def crown(self, holder: int, *, has_eaves: bool = True, **roof: Setting) -> None:
        has_eaves = has_eaves and self.style.type == "ridge"
        middle = self.add(holder, "middle_toukung")
        if has_eaves:
            self.add(middle, "side_toukung")
        self.add(middle, "eaves_roof" if has_eaves else "clipped_roof", **roof)

    def upper(self, lintel: int, up: float, share: float, *, plaque: bool = False) -> int:
        head = self.add(self.add(lintel, "suspended_pillar"), "single_lintel", up=up, share=share)
        self.add(head, "flower_board", boards=3 if plaque else 1)
        if plaque:
            self.add(head, "inscribed_board", inscription=self.imperial)
        return head

    def clearance(self, column: int) -> float:
        """The Up ratio at which a roof clears those over the pillars, and the main roof its neighbours."""
        step = ROOF_STEP_M / self.style.height
        if not self.over_pillars:
            return 0.3
        if column:
            ratio = self.side if column == 1 else max(self.side, OUTER_SIDE)
            return (1 + 1.3 * step) / ratio - 1
        return 2.5 * step

    def entrance(self, parent: int | None, kind: str, top: str, column: int, **own: Setting) -> int:
        lintel = self.add(parent, kind, **own)
        small = self.add(lintel, "small_lintel")
        self.add(self.add(small, "flower_board", boards=3), "booklet_pillar")
        self.add(self.add(small, "queti"), "yundan")
        if parent is None:
            self.add(small, "inscribed_board", inscription=self.style.inscription or self.chance.choice(ARCHWAY_BOARDS))
        up, is_central = float(self.ratios.get("up", 0.3)), parent is None
        if top == PLAIN:
            self.crown(lintel)
        elif top == RAISED:
            self.crown(
                self.upper(lintel, max(up, self.clearance(column)), 0.6 if is_central else 0.55, plaque=is_central)
            )
        elif top == FLANKED:
            self.crown(lintel)
            self.crown(
                self.upper(
                    lintel, max(up, 0.34 if is_central else 0.36), 0.55 if is_central else 0.4, plaque=is_central
                )
            )
        elif top == DOUBLE:
            self.crown(lintel, runs_through=True)
            self.crown(self.upper(lintel, max(up, 0.42), 0.6 if is_central else 0.45))
        elif top == TRIPLE:
            self.crown(lintel)
            middle = self.upper(lintel, max(up, 0.34), 0.62, plaque=True)
            self.crown(middle, runs_through=True)
            self.crown(self.upper(middle, 1.1, 0.62))
        return lintel


def graph_of(style: Style) -> Graph:
    if style.type not in TYPES:
        raise InputError(f"type is {style.type!r}; it must be one of {', '.join(TYPES)}")
    _, entrances, roofs = parse_code(style.code)
    grower, tops = _Grower(style), _tops(entrances, roofs, style.type)
    if tops[0] == PLAIN and entrances > 1 and style.type == "ridge" and grower.side > 0.85:
        tops[0] = RAISED  # level with its neighbours, the main roof would have no room for its corners
    grower.over_pillars, pillar = tops[-1] == RAISED, None
    for column, top in enumerate(tops):
        own: dict[str, Setting] = {"span": grower.ratios["side_span"]} if column else {}
        if column > 1:
            own["side"] = max(OUTER_SIDE if top != PLAIN else PLAIN_OUTER_SIDE, grower.side)
        pillar = grower.add(
            grower.entrance(pillar, "big_lintel", top, column, **own), "pillar", soars=style.type == "pillar"
        )
        grower.add(pillar, "pillar_base", **({"lions": True} if style.finish == "stone" and not column else {}))
        if grower.over_pillars:
            grower.crown(pillar, has_eaves=column == len(tops) - 1)
    if style.depth:
        grower.entrance(pillar, "cross_lintel", RAISED, 3, depth=style.depth)
    return Graph(grower.nodes, style.finish, style.height)


@cache
def archway_presets() -> dict[str, Style]:
    document: dict[str, Any] = json.loads(asset_path("pailou", "presets.json").read_text(encoding="utf-8"))
    return {name: Style(**entry) for name, entry in document["presets"].items()}


def named_graph(name: str, *, kind: str | None = None, finish: str | None = None) -> Graph:
    """From a preset's name or a code, with another type or finish if given."""
    style = archway_presets().get(name.strip().lower()) or Style(name)
    return graph_of(replace(style, type=kind or style.type, finish=finish or style.finish))


def lone_toukung(kind: str, level: int = 5) -> Graph:
    return Graph({1: Node(kind, None, {"level": PARAMETERS["level"].parse(level), "cap": 0.15})}, "painted")


def set_everywhere(graph: Graph, name: str, text: str) -> Graph:
    """A value as typed, on the whole archway or on every component that has the parameter."""
    parameter = (PARAMETERS | WHOLE).get(name)
    if parameter is None:
        raise InputError(f"there is no parameter {name!r}")
    try:
        value = text if isinstance(parameter.default, str) else json.loads(text.lower())
    except ValueError:
        value = text
    setting: dict[str, Any] = {name: parameter.parse(value)}
    if name in WHOLE:
        return replace(graph, **setting)
    graph.holder_of(name)
    nodes = {
        key: replace(n, settings={**n.settings, **setting}) if n.kind in parameter.kinds else n
        for key, n in graph.nodes.items()
    }
    return replace(graph, nodes=nodes)
