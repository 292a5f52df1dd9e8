"""Write node trees as expressions."""

from typing import Any

import bpy
from bpy.types import Node, NodeSocket, NodeTree, bpy_prop_collection

COLUMN_WIDTH, ROW_HEIGHT = 220, 200


def srgb(code: str) -> tuple[float, ...]:
    """A hex colour, as Blender's linear RGBA."""
    channels = (value / 255 for value in bytes.fromhex(code))
    return (*(c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in channels), 1.0)


def _socket(sockets: bpy_prop_collection, key: str | int) -> NodeSocket:
    usable = [socket for socket in sockets if socket.enabled]
    return usable[key] if isinstance(key, int) else next(s for s in usable if key in (s.identifier, s.name))


class Wire:
    """An output of a node. Index it for the node's other outputs; arithmetic on it adds Math nodes."""

    def __init__(self, tree: "Tree", node: Node, key: str | int = 0) -> None:
        self.tree, self.node, self._key = tree, node, key

    @property
    def socket(self) -> NodeSocket:
        return _socket(self.node.outputs, self._key)

    def __getitem__(self, key: str | int) -> "Wire":
        return Wire(self.tree, self.node, key)

    def __add__(self, other: "Wire | float") -> "Wire":
        return self.tree.math("ADD", self, other)

    def __sub__(self, other: "Wire | float") -> "Wire":
        return self.tree.math("SUBTRACT", self, other)

    def __rsub__(self, other: float) -> "Wire":
        return self.tree.math("SUBTRACT", other, self)

    def __mul__(self, other: "Wire | float") -> "Wire":
        return self.tree.math("MULTIPLY", self, other)

    def __truediv__(self, other: "Wire | float") -> "Wire":
        return self.tree.math("DIVIDE", self, other)

    __radd__, __rmul__ = __add__, __mul__

    def ramp(self, start: "Wire | float", end: "Wire | float") -> "Wire":
        """0 at `start` and 1 at `end`, smoothly, and no further."""
        if isinstance(start, float | int) and isinstance(end, float | int) and start > end:
            return self.tree.node("ShaderNodeMapRange", self, end, start, 1.0, 0.0, interpolation_type="SMOOTHSTEP")
        return self.tree.node("ShaderNodeMapRange", self, start, end, interpolation_type="SMOOTHSTEP")


class Tree:
    def __init__(self, node_tree: NodeTree, *, is_new: bool = True) -> None:
        self.node_tree = node_tree
        if is_new:
            node_tree.nodes.clear()

    def node(self, kind: str, *inputs: Any, **settings: Any) -> Wire:
        """Inputs go by place, or by Capitalised_Name. Lower-case settings are the node's own properties."""
        node = self.node_tree.nodes.new(kind)
        for name, value in settings.items():
            if name.islower():
                setattr(node, name, value)
        named: list[tuple[str | int, Any]] = [
            (name.replace("_", " "), value) for name, value in settings.items() if not name.islower()
        ]
        for key, value in [*enumerate(inputs), *named]:
            socket = _socket(node.inputs, key)
            for one in value if isinstance(value, list) else [value]:
                if isinstance(one, Wire):
                    self.node_tree.links.new(one.socket, socket)
                elif one is not None:
                    socket.default_value = srgb(one) if socket.type == "RGBA" and isinstance(one, str) else one
        return Wire(self, node)

    def math(self, operation: str, *inputs: Any) -> Wire:
        return self.node("ShaderNodeMath", *inputs, operation=operation)

    def vector(self, operation: str, *inputs: Any) -> Wire:
        return self.node("ShaderNodeVectorMath", *inputs, operation=operation)

    def combine(self, x: Any = 0.0, y: Any = 0.0, z: Any = 0.0) -> Wire:
        return self.node("ShaderNodeCombineXYZ", x, y, z)

    def separate(self, vector: Wire) -> tuple[Wire, Wire, Wire]:
        parts = self.node("ShaderNodeSeparateXYZ", vector)
        return parts[0], parts[1], parts[2]

    def arrange(self) -> None:
        """Columns by distance from the output, so that an artist can read the tree."""
        depth = {node.name: 0 for node in self.node_tree.nodes}
        for link in reversed(self.node_tree.links):
            depth[link.from_node.name] = max(depth[link.from_node.name], depth[link.to_node.name] + 1)
        rows: dict[int, int] = {}
        for node in self.node_tree.nodes:
            column = depth[node.name]
            rows[column] = rows.get(column, -1) + 1
            node.location = (-column * COLUMN_WIDTH, -rows[column] * ROW_HEIGHT)


class GeometryTree(Tree):
    """A modifier's node group."""

    def __init__(self, name: str) -> None:
        super().__init__(bpy.data.node_groups.new(name, "GeometryNodeTree"))
        self.node_tree.is_modifier = True
        for direction in ("INPUT", "OUTPUT"):
            self.node_tree.interface.new_socket("Geometry", in_out=direction, socket_type="NodeSocketGeometry")
        self.geometry = self.node("NodeGroupInput")

    def input(self, name: str, kind: str, default: Any, description: str, **settings: Any) -> Wire:
        socket = self.node_tree.interface.new_socket(name, description=description, socket_type=f"NodeSocket{kind}")
        for key, value in {**settings, "default_value": default}.items():
            setattr(socket, key, value)
        return self.geometry[name]

    def attribute(self, name: str, data_type: str = "FLOAT") -> Wire:
        return self.node("GeometryNodeInputNamedAttribute", Name=name, data_type=data_type)

    def store(self, geometry: Wire, name: str, value: Wire, data_type: str = "FLOAT_VECTOR") -> Wire:
        return self.node("GeometryNodeStoreNamedAttribute", geometry, Name=name, Value=value, data_type=data_type)

    def finish(self, *parts: Wire) -> NodeTree:
        self.node("NodeGroupOutput", self.node("GeometryNodeJoinGeometry", list(parts)))
        self.arrange()
        return self.node_tree
