"""From a graph to its Assembly, and what collides in it."""

import textwrap
from collections.abc import Sequence

import numpy as np

from ..geometry.assembly import Assembly, Coat, Detail, Role
from ..geometry.builder import Builder
from ..geometry.lsystem import Surface, as_text, interpret
from .additions import Holder, added, build_added
from .beam_painting import with_pattern_uvs
from .graph import Graph
from .part import CENTRE, Part
from .parts import MODELLERS, ridges, tiles
from .productions import archway_word
from .stonework import STONE_MODELLERS
from .vocabulary import LINTELS, ROOFS, TOUKUNGS

# The parts list's components, in the order of construction, and the surfaces that each takes.
COMPONENTS = {
    "pillar": ("pillar",),
    "pillar_base": ("pillar_base",),
    "lintel": ("small_lintel", "big_lintel", "cross_lintel"),
    "queti": ("queti",),
    "yundan": ("yundan",),
    "suspended_pillar": ("suspended_pillar",),
    "single_lintel": ("single_lintel",),
    "booklet_pillar": ("booklet_pillar",),
    "flower_board": ("flower_board",),
    "inscribed_board": ("inscribed_board",),
    "seat": ("seat",),
    "toukung": TOUKUNGS,
    "roof": ROOFS,
    "tile": ROOFS,
    "ridge": ROOFS,
}
_ROOFING = {"tile": tiles, "ridge": ridges}
COLLISION_M = 0.12
ROOF_BODY = 0.55  # of its box's height: above that a roof is only a ridge


def surfaces_of(graph: Graph) -> list[Surface]:
    return interpret(archway_word(graph)).surfaces


def archway_text(graph: Graph) -> str:
    return textwrap.fill(as_text(archway_word(graph)), 110, break_long_words=False)


def _add_scripts_components(out: Builder, graph: Graph, surfaces: Sequence[Surface]) -> None:
    for name, entry in added().items():
        nodes = {node.parent: node for node in graph.nodes.values() if node.kind == name}
        if nodes:
            out.component(name)
        for surface in (each for each in surfaces if int(each.arguments[3]) in nodes and each.name != "seat"):
            length, width, height, key, _ = surface.arguments
            holder = Holder(surface.name, (length, width, height), graph.finish == "stone")
            with out.at(*surface.position, surface.rotation[2]):
                build_added(out, entry, holder, nodes[int(key)].own_shape)


def build_archway(graph: Graph, surfaces: Sequence[Surface] | None = None) -> Assembly:
    out, is_stone = Builder(), graph.finish == "stone"
    out.age, modellers = graph.age, MODELLERS | (STONE_MODELLERS if is_stone else {})
    rising = sorted(
        surfaces_of(graph) if surfaces is None else surfaces, key=lambda surface: round(surface.position[2], 2)
    )
    for component, names in COMPONENTS.items():
        out.component(component, is_shell=names is ROOFS)
        for surface in (surface for surface in rising if surface.name in names):
            length, width, height, key, detail = surface.arguments
            part = Part(graph.nodes[int(key)], (length, width, height), detail, is_stone, f"{len(graph.nodes)} {key}")
            own = None if component == "seat" else part.node.own_shape
            out.coat = Coat.STONE if is_stone else Coat.PAINTED
            out.detail = Detail.EXTERIOR if component in _ROOFING else Detail.MASSING
            with out.at(*surface.position, surface.rotation[2]):
                if component in _ROOFING:
                    if own is None:
                        _ROOFING[component](out, part)
                    continue
                out.piece(f"{detail.role} roof" if component == "roof" else surface.name.replace("_", " "), part.size)
                if own is None:
                    modellers[surface.name](out, part)
                else:
                    out.stamp(own, Role.CARVED, CENTRE, part.size)
    _add_scripts_components(out, graph, rising)
    return with_pattern_uvs(out.finish())


def _may_meet(graph: Graph, first: Surface, second: Surface) -> bool:
    """Joints, and a roof that is meant to be pierced."""
    keys = [int(surface.arguments[3]) for surface in (first, second)]
    names = {first.name, second.name}
    is_beam = [surface.name.endswith("lintel") for surface in (first, second)]
    if any(is_beam) and (all(is_beam) or names & {"pillar", "suspended_pillar"}):
        return True
    for own, other in (keys, keys[::-1]):
        node = graph.nodes[own]
        if node.parent == other and graph.nodes[other].kind == "pillar" and node.kind == "pillar_base":
            return True
        if node.kind in ROOFS and node["runs_through"] and node.parent is not None:
            holder = node.parent if graph.nodes[node.parent].kind in LINTELS else graph.nodes[node.parent].parent
            post = graph.child(holder, "suspended_pillar")
            if post is not None and other in graph.subtree(post) and graph.nodes[other].kind not in ROOFS:
                return True
    return False


def collisions(graph: Graph, surfaces: Sequence[Surface]) -> list[tuple[int, int]]:
    """Pairs of components whose boxes lie well inside one another. A roof stands for the Toukungs under it."""
    solid = [surface for surface in surfaces if surface.name not in ("seat", *TOUKUNGS)]
    if len(solid) < 2:
        return []
    centres, sizes = np.array([s.position for s in solid]), np.array([s.arguments[:3] for s in solid])
    turned = np.abs(np.sin([surface.rotation[2] for surface in solid])) > 0.5
    sizes[turned, :2] = sizes[turned, 1::-1]
    lows, highs = centres - sizes / 2, centres + sizes / 2
    is_roof = np.array([surface.name in ROOFS for surface in solid])
    highs[is_roof, 2] -= (1 - ROOF_BODY) * sizes[is_roof, 2]
    shared = (np.minimum(highs[:, None], highs) - np.maximum(lows[:, None], lows)).min(axis=2)
    pairs = [(solid[a], solid[b]) for a, b in np.argwhere(np.triu(shared > COLLISION_M, 1)).tolist()]
    keys = (sorted(int(surface.arguments[3]) for surface in pair) for pair in pairs if not _may_meet(graph, *pair))
    return sorted({(first, second) for first, second in keys})


def described_collisions(graph: Graph) -> list[str]:
    names = {key: f"{node.kind} {key}" for key, node in graph.nodes.items()}
    return [f"{names[first]} collides with {names[second]}" for first, second in collisions(graph, surfaces_of(graph))]
