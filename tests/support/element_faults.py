"""Random edits to the elements of a house, and what can then be wrong with it as geometry."""

import math
from collections import defaultdict
from contextlib import suppress

import numpy as np

from huizhou_addon import InputError
from huizhou_addon.geometry.assembly import Role
from huizhou_addon.house.elements.changes import new_key, survey, with_element
from huizhou_addon.site.element_edits import fields_of
from support.solids import floating, tree_of

FITTINGS = ("window", "door", "gatehouse")
BARRED = ("roof", "floor", "pent_roof", "boarding", "shop_front", "matou_wall", *FITTINGS)


def _value(name, field, house, chance):
    if field.choices:
        return chance.choice(field.choices)
    reach = 0.6 * max(house.width, house.depth)
    low, high = {"along": (-reach, reach), "sill": (0, 9), "hook": (0, 7), "eave": (2, 5)}.get(name, field.limits)
    return chance.uniform(low, high) if field.unit else chance.randint(low, high)


def randomly_edited(house, chance, count):
    """Half of the edits add something, and most ask for what cannot be."""
    for _ in range(count):
        fitting = survey(house)
        keys = list(fitting.elements)
        if fitting.sides and (not keys or chance.random() < 0.5):
            keys = [new_key(house, chance.choice(list(fitting.sides)), chance.choice(("window", "door", "lantern")))]
        if keys:
            key = chance.choice(keys)
            values = {n: _value(n, f, house, chance) for n, f in fields_of(key).items() if chance.random() < 0.7}
            with suppress(InputError):
                house, _ = with_element(house, key, {"deleted": True} if chance.random() < 0.1 else values)
    return house


def _pieces(solids, components):
    found = defaultdict(list)
    for solid in (solid for solid in solids if solid.component in components):
        found[solid.piece].append(solid)
    return found


def _middle(piece):
    return np.concatenate([solid.points for solid in piece]).mean(axis=0)


def _meets(piece, others):
    points = np.concatenate([solid.points for solid in piece])
    low, high, tree = points.min(axis=0), points.max(axis=0), tree_of(piece)
    near = (other for other in others if (other.reach[0] < high).all() and (low < other.reach[1]).all())
    return [other for other in near if other.piece != piece[0].piece and tree.overlap(other.tree)]


def misplaced_fittings(solids, unedited):
    """Of the doors, hoods and windows that the house would not have by itself: each is in one wall, and in no more."""
    usual = [_middle(piece) for piece in _pieces(unedited, FITTINGS).values()]
    masonry = [solid for solid in solids if solid.role == Role.LIME and solid.component == "wall"]
    barred = [solid for solid in solids if solid.component in BARRED]
    for piece in _pieces(solids, FITTINGS).values():
        name, middle = piece[0].component, _middle(piece)
        if any(math.dist(middle, other) < 1e-6 for other in usual):
            continue
        # A kit part counts as its bounds, and those of a hood's tips pass before the end of the next wall.
        walls = [solid for solid in _meets([s for s in piece if s.role is not None], masonry) if solid.kind == "wall"]
        if len(walls) != 1 and (walls or name != "gatehouse"):
            yield f"{name} at {middle.round(1)} meets {len(walls)} walls"
        for other in _meets(piece, barred):
            is_own_hood = {name, other.component} == {"door", "gatehouse"}
            if not is_own_hood and other.kind != "parapet":
                yield f"{name} at {middle.round(1)} meets {other.component} {other.kind}"


def loose_lanterns(solids):
    supports = [solid for solid in solids if solid.component in ("wall", "matou_wall", "beam", "shop_front")]
    lanterns = [solid for solid in solids if solid.component == "lantern"]
    yield from (f"lantern floats at {solid.points.mean(axis=0).round(1)}" for solid in floating(lanterns, supports))
    yield from ("lantern in the ground" for solid in lanterns if solid.points[:, 2].min() < 0.1)
