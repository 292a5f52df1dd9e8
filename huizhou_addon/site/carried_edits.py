"""Keep edits on their elements when the frame of their keys changes: by a new outline, a mirror or another origin."""

import re
from dataclasses import replace

import numpy as np
import shapely

from ..arrays import Floats
from .element_edits import Edit, Edits, is_added, next_key, place_in, sort_of, wall_of
from .features import SIDES
from .model import House
from .outlines import edges_of, has_sides, own_rings

TURNED_WALL_M = 6.0  # in finding a wall again, one that is turned square counts as this far away
_OTHER_HAND = {"left": "right", "right": "left"}


def edge_name(house: House, edge: int) -> str:
    return SIDES[edge] if has_sides(house) else f"edge{edge}"


def edge_like(ring: Floats, place: Floats, way: Floats) -> int:
    """The edge that passes nearest to a place, and runs most nearly that way."""
    edges = edges_of(ring)
    gaps = shapely.distance(shapely.Point(place), shapely.linestrings(np.stack([ring, ring + edges], 1)))
    cosines = edges @ way / np.maximum(np.linalg.norm(edges, axis=1) * np.linalg.norm(way), 1e-12)
    return int(np.argmin(gaps + TURNED_WALL_M * (1 - cosines)))


def _lines(ring: Floats) -> tuple[Floats, Floats]:
    """The middle and the direction of each edge."""
    edges = edges_of(ring)
    return ring + edges / 2, edges / np.linalg.norm(edges, axis=1, keepdims=True)


def _put(edits: dict[str, Edit], key: str, edit: Edit) -> None:
    """Where two walls became one, the second edit of a name takes the next that is free."""
    while key in edits:
        stem = key.rstrip("0123456789")
        key = f"{stem}{int(key.removeprefix(stem)) + 1}"
    edits[key] = edit


def _carried(house: House, ring: Floats, changed: House, new_ring: Floats, hand: int) -> dict[str, Edit]:
    """The two rings are in one frame. `hand` is -1 if the first runs backwards."""
    names, edits = [edge_name(house, edge) for edge in range(len(ring))], dict[str, Edit]()
    (middles, ways), (new_middles, new_ways) = _lines(ring), _lines(new_ring)
    for key, edit in house.edits.items():
        wall, along = wall_of(key), float(edit.get("along", 0.0))
        if wall in names:
            place = middles[names.index(wall)] + along * ways[names.index(wall)]
            edge = edge_like(new_ring, place, hand * ways[names.index(wall)])
            name, along = edge_name(changed, edge), float((place - new_middles[edge]) @ new_ways[edge])
        else:
            name = re.sub("left|right", lambda word: _OTHER_HAND[word[0]], wall) if hand < 0 else wall
            along *= hand
        _put(edits, name + key.removeprefix(wall), {**edit, "along": along} if "along" in edit else edit)
    return edits


def with_edits_kept_in_place(house: House, ring: Floats, changed: House, new_ring: Floats) -> House:
    """`changed` is the house on another outline, whose edges may have other numbers and other middles."""
    return replace(changed, edits=_carried(house, ring, changed, new_ring, 1)) if house.edits else changed


def with_edits_mirrored(house: House, mirrored: House) -> House:
    if not house.edits:
        return mirrored
    return replace(mirrored, edits=_carried(house, own_rings(house)[0] * (-1, 1), mirrored, own_rings(mirrored)[0], -1))


def joined_setting_edits(known: Edits, arriving: Edits, dx: float, dy: float) -> Edits:
    """Of a site that joins another, with its origin at (dx, dy) of that one's."""
    edits, shifts = dict(known), {"x": dx, "y": dy, "was_x": dx, "was_y": dy}
    for key, edit in arriving.items():
        moved = {name: round(float(v) + shifts[name], 3) if name in shifts else v for name, v in edit.items()}
        if is_added(key):
            edits[next_key(sort_of(key), edits) if key in edits else key] = moved
        elif place := place_in(key):
            edits[f"{sort_of(key)}@{place[0] + dx:.1f},{place[1] + dy:.1f}"] = moved
        else:
            edits[key] = moved
    return edits
