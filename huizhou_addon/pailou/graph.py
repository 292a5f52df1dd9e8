"""The component graph: half an archway, as a tree from its central lintel. A graph that exists is legal."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from ..errors import InputError
from ..geometry.shapes import Shape, make_shape
from ..site.model import naming
from .vocabulary import FINISHES, PARAMETERS, ROOTS, WHOLE, Setting, label_of, relations

FORMAT_KEY, FORMAT_VERSION = "huizhou_pailou", 2
MAX_COMPONENTS = 300
MAX_OWN_FACES = 50_000


@dataclass(frozen=True)
class Node:
    kind: str
    parent: int | None = None  # none for the root, and for a component that is set aside
    settings: Mapping[str, Setting] = field(default_factory=dict)
    mesh: Mapping[str, Any] | None = None  # the user's own: vertices and faces

    def __getitem__(self, name: str) -> Any:
        return self.settings.get(name, PARAMETERS[name].default)

    @cached_property
    def own_shape(self) -> Shape | None:
        """The user's mesh, fitted to the unit box."""
        if self.mesh is None:
            return None
        try:
            points, faces = np.array(self.mesh["vertices"], float), self.mesh["faces"]
            is_sound = points.shape[1] == 3 and np.isfinite(points).all() and 0 < len(faces) <= MAX_OWN_FACES
            is_sound = is_sound and all(
                len(face) > 2 and all(type(k) is int and 0 <= k < len(points) for k in face) for face in faces
            )
        except (KeyError, TypeError, ValueError, IndexError):
            is_sound = False
        if not is_sound:
            raise InputError(f"a part's mesh must have finite vertices, and 1 to {MAX_OWN_FACES} faces")
        low, high = points.min(axis=0), points.max(axis=0)
        return make_shape((points - (low + high) / 2) / np.maximum(high - low, 1e-9), faces)


@dataclass(frozen=True)
class Graph:
    nodes: Mapping[int, Node]  # the first is the root
    finish: str = "stone"
    height: float = float(WHOLE["height"].default)
    age: float = float(WHOLE["age"].default)

    def __post_init__(self) -> None:
        if self.finish not in FINISHES:
            raise InputError(f"finish is {self.finish!r}; it must be one of {', '.join(FINISHES)}")
        for name, parameter in WHOLE.items():
            parameter.parse(getattr(self, name))
        if not 0 < len(self.nodes) <= MAX_COMPONENTS:
            raise InputError(f"the graph has {len(self.nodes)} components; it must have 1 to {MAX_COMPONENTS}")
        for key, node in self.nodes.items():
            with naming(f"component {key}"):
                _check_node(node, self.nodes)
        for key in self.nodes:
            self._check_ancestry(key)
        root = self.nodes[self.root]
        if root.kind not in ROOTS or root.parent is not None:
            raise InputError("the first component must be a big lintel or a Toukung, attached to nothing")
        for key, node in self.nodes.items():
            if node.parent is not None and (reason := self.refusal(node.parent, node.kind, moving=key)):
                raise InputError(reason)

    def _check_ancestry(self, start: int) -> None:
        seen, key = {start}, self.nodes[start].parent
        while key is not None:
            if key in seen:
                raise InputError(f"the graph has a cycle through component {key}")
            seen.add(key)
            key = self.nodes[key].parent

    @property
    def root(self) -> int:
        return next(iter(self.nodes))

    @cached_property
    def children(self) -> dict[int, list[int]]:
        found: dict[int, list[int]] = {key: [] for key in self.nodes}
        for key, node in self.nodes.items():
            if node.parent is not None:
                found[node.parent].append(key)
        return found

    def child(self, key: int | None, *kinds: str) -> int | None:
        return (
            None
            if key is None
            else next((child for child in self.children[key] if self.nodes[child].kind in kinds), None)
        )

    def holder_of(self, name: str, preferred: int | None = None) -> int:
        """The preferred component if it has this parameter, or else the first that has."""
        keys = (self.root if preferred is None else preferred, *self.nodes)
        found = next((key for key in keys if self.nodes[key].kind in PARAMETERS[name].kinds), None)
        if found is None:
            raise InputError(f"no component has the parameter {name!r}")
        return found

    def subtree(self, key: int) -> Iterator[int]:
        yield key
        for child in self.children[key]:
            yield from self.subtree(child)

    def refusal(self, parent: int, kind: str, moving: int | None = None) -> str:
        """Why a component of this kind may not attach to `parent`; empty if it may."""
        holder = self.nodes[parent].kind
        seats = relations()[holder]
        if parent == self.root and holder != "big_lintel":
            return "a Toukung that stands alone carries nothing"
        if kind not in seats:
            return f"{label_of(kind)} cannot attach to {label_of(holder)}"
        for other in self.children[parent]:
            if other != moving and seats.get(self.nodes[other].kind) == seats[kind]:
                return f"{label_of(holder)} already carries {label_of(self.nodes[other].kind)} in that place"
        return ""

    def legal_additions(self, parent: int) -> list[str]:
        return [kind for kind in relations() if not self.refusal(parent, kind)]

    def with_node(self, key: int, node: Node) -> "Graph":
        return replace(self, nodes={**self.nodes, key: node})

    def added(self, parent: int, kind: str, **settings: Setting) -> tuple["Graph", int]:
        key = max(self.nodes) + 1
        return self.with_node(key, Node(kind, parent, settings)), key

    def with_setting(self, key: int, name: str, value: object) -> "Graph":
        node = self.nodes[key]
        return self.with_node(key, replace(node, settings={**node.settings, name: PARAMETERS[name].parse(value)}))

    def without(self, key: int) -> "Graph":
        """Less a component and all that it carries."""
        if key == self.root:
            raise InputError("the first component cannot be removed")
        gone = set(self.subtree(key))
        return replace(self, nodes={other: node for other, node in self.nodes.items() if other not in gone})


def _check_node(node: Node, nodes: Mapping[int, Node]) -> None:
    if not isinstance(node.kind, str) or node.kind not in relations():
        raise InputError(f"kind is {node.kind!r}; it must be one of {', '.join(relations())}")
    if node.parent is not None and (type(node.parent) is not int or node.parent not in nodes):
        raise InputError(f"there is no component {node.parent!r} to attach it to")
    for name, value in node.settings.items():
        if name not in PARAMETERS or node.kind not in PARAMETERS[name].kinds:
            raise InputError(f"there is no parameter {name!r}")
        PARAMETERS[name].parse(value)
    _ = node.own_shape


def graph_to_json(graph: Graph) -> dict[str, Any]:
    def entry(key: int, node: Node) -> dict[str, Any]:
        optional = {"parent": node.parent, "mesh": node.mesh}
        return {
            "id": key,
            "kind": node.kind,
            **node.settings,
            **{name: value for name, value in optional.items() if value is not None},
        }

    components = [entry(key, node) for key, node in graph.nodes.items()]
    return {
        FORMAT_KEY: max((PARAMETERS[name].since for node in graph.nodes.values() for name in node.settings), default=1),
        "finish": graph.finish,
        "height": graph.height,
        "age": graph.age,
        "components": components,
    }


def graph_from_json(document: Any) -> Graph:
    if not isinstance(document, dict) or FORMAT_KEY not in document or not isinstance(document.get("components"), list):
        raise InputError("not an archway graph")
    if document[FORMAT_KEY] not in range(1, FORMAT_VERSION + 1):
        raise InputError(
            f"its format is {document[FORMAT_KEY]!r}, and this Huizhou reads format {FORMAT_VERSION}; update Huizhou"
        )
    nodes: dict[int, Node] = {}
    for entry in document["components"]:
        if (
            not isinstance(entry, dict)
            or type(entry.get("id")) is not int
            or entry["id"] in nodes
            or not 0 <= entry["id"] < 2**30
        ):
            raise InputError("each component needs a whole number of its own as its id")
        settings = {name: value for name, value in entry.items() if name not in ("id", "kind", "parent", "mesh")}
        node = Node(entry.get("kind", ""), entry.get("parent"), settings, entry.get("mesh"))
        with naming(f"component {entry['id']}"):
            parsed = {
                name: PARAMETERS[name].parse(value) if name in PARAMETERS else value for name, value in settings.items()
            }
        nodes[entry["id"]] = replace(node, settings=parsed)
    return Graph(nodes, **{name: document[name] for name in ("finish", *WHOLE) if name in document})
