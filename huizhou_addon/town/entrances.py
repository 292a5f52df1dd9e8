"""The walls round a house's plot, and where one enters it."""

import numpy as np

from ..arrays import Floats
from ..site.carried_edits import edge_name
from ..site.features import DOOR_BAYS
from ..site.model import House
from ..site.outlines import door_edge_of, edge_on_side
from ..site.plots import plot_of, yards_of
from .members import outline_of
from .pieces import Edge, Piece


def walls_of(house: House) -> list[Edge]:
    ring = outline_of(house)
    return Piece.on(ring, [None] * len(ring)).edges


def front_of(house: House) -> Edge:
    """The front of its plot. Where that is several walls, the one with the door, or else the longest."""
    is_entered = house.features.get("door_side", "front") == "front"
    return walls_of(plot_of(house))[door_edge_of(house) if is_entered else edge_on_side(house, "front")]


def gate_of(house: House, offset: float) -> tuple[Edge, Floats]:
    """The wall of its plot that one enters by, and a place so far before each entrance."""
    edge, bay = door_edge_of(house), house.features.get("door_bay", "centre")
    bays = ("left", "right") if house.features.get("door_number") == "double" else (str(bay),)
    if yards_of(house)[0]:
        edge, bays = 0, ("centre",)
    wall = walls_of(plot_of(house) if edge % 2 == 0 else house)[edge]
    name = "front_yard.front" if yards_of(house)[0] else edge_name(house, edge)
    places = [DOOR_BAYS[bay] * wall.length for bay in bays]
    for index in range(len(places)) if house.edits else ():
        if (along := house.edits.get(f"{name}.door{index + 1}", {}).get("along")) is not None:
            places[index] = min(max(wall.length / 2 + float(along), 0.0), wall.length)
    return wall, np.array([wall.point(place, offset) for place in places])
