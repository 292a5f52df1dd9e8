"""Group an entrance with what it carries, and repeat it sideways or upward."""

from dataclasses import replace

from ..errors import InputError
from .graph import Graph
from .vocabulary import LINTELS, ROOFS

_CROWNING = ("middle_toukung", *ROOFS)


def entrance_of(graph: Graph, key: int) -> int:
    """The lintel that heads the entrance a component belongs to."""
    found: int | None = key
    while found is not None and graph.nodes[found].kind not in LINTELS:
        found = graph.nodes[found].parent
    if found is None:
        raise InputError("this component belongs to no entrance")
    return found


def _copied(graph: Graph, source: int, parent: int, leaving: tuple[str, ...]) -> tuple[Graph, int]:
    nodes, fresh = dict(graph.nodes), max(graph.nodes) + 1

    def copy(key: int, onto: int) -> None:
        made = max(nodes) + 1
        nodes[made] = replace(graph.nodes[key], parent=onto)
        for child in graph.children[key]:
            if graph.nodes[child].kind not in leaving:
                copy(child, made)

    copy(source, parent)
    return replace(graph, nodes=nodes), fresh


def repeated_sideways(graph: Graph, key: int) -> tuple[Graph, int]:
    """A copy of the ground entrance, with all above it, beyond the outermost pillar."""
    lintel = entrance_of(graph, key)
    while graph.nodes[lintel].kind != "big_lintel":
        parent = graph.nodes[lintel].parent
        if parent is None:
            raise InputError("this component belongs to no entrance")
        lintel = entrance_of(graph, parent)
    pillar = graph.child(lintel, "pillar")
    while (onward := graph.child(graph.child(pillar, "big_lintel"), "pillar")) is not None:
        pillar = onward
    if pillar is None:
        raise InputError("the entrance needs a pillar first")
    return _copied(graph, lintel, pillar, ("big_lintel", "cross_lintel"))


def repeated_upward(graph: Graph, key: int) -> tuple[Graph, int]:
    """Another entrance on top of the stack, crowned like the one below it."""
    top = entrance_of(graph, key)
    while (onward := graph.child(graph.child(top, "suspended_pillar"), "single_lintel")) is not None:
        top = onward
    post = graph.child(top, "suspended_pillar")
    if post is None:
        graph, post = graph.added(top, "suspended_pillar")
    if graph.nodes[top].kind == "single_lintel":
        graph, made = _copied(graph, top, post, ("suspended_pillar",))
        return graph.with_setting(made, "up", 1.0), made
    crown = graph.child(top, *_CROWNING)
    graph, made = graph.added(post, "single_lintel", up=0.35)
    return (graph if crown is None else _copied(graph, crown, made, ())[0]), made
