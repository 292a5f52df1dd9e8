"""EEVEE has no Random Per Island, and so would paint each strip of tiles in one shade."""

from bpy.types import Material

from ...kit.tiles import COURSE_M, ROW_M
from ..common import library
from ..common.node_tree import ROW_HEIGHT, Tree, Wire

NONE = 1e-12


def vary_tiles(material: Material) -> None:
    """Where that number is 0, as in Cycles it never is, a grid of the tiles' size stands in for it."""
    links = material.node_tree.links
    link = next((link for link in links if link.from_socket.identifier == "Random Per Island"), None)
    if link is None or library.TAG in link.to_node:
        return
    tree, before, reader = Tree(material.node_tree, is_new=False), set(material.node_tree.nodes), link.to_socket
    island = Wire(tree, link.from_node, "Random Per Island")
    cell = tree.vector("SNAP", tree.node("ShaderNodeTexCoord")["Object"], (ROW_M, COURSE_M, 0.0))
    either = island + tree.node("ShaderNodeTexWhiteNoise", cell) * tree.math("LESS_THAN", island, NONE)
    links.new(either.socket, reader)
    for number, node in enumerate((node for node in tree.node_tree.nodes if node not in before), 1):
        node[library.TAG], node.location = "preview", (island.node.location.x, number * ROW_HEIGHT)
