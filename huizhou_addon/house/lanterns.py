"""Set out the lanterns (灯笼): on iron arms beside a door or inside a shop's corners, and on cords from beams."""

from .scheme import Lantern, Unit

CLEARANCE_M = 0.2  # from the wall, and from its ends
BESIDE_DOOR_M = 0.25
INSIDE_SHOP_M = 0.3
ABOVE_DOOR_M = 0.3
UNDER_SHOP_LINTEL_M = 0.1
# By kind: how many hang under one another, and the width and height of each, in the lantern's size.
FORMS = {"round": (1, 1.0, 1.0), "tall": (1, 0.8, 1.45), "string": (3, 0.7, 0.75)}
STRUNG_APART = 1.38  # from one hook of a string to the next, in heights


def lanterns_of(unit: Unit) -> list[Lantern]:
    if unit.lanterns is not None:
        return unit.lanterns
    p, found = unit.parameters, []
    if p.lanterns == "none":
        return []
    for wall, opening in unit.entrances("door", "shop"):
        beside = opening.width / 2 + (opening.frame + BESIDE_DOOR_M if opening.kind == "door" else -INSIDE_SHOP_M)
        z = opening.sill + opening.height + (ABOVE_DOOR_M if opening.kind == "door" else -UNDER_SHOP_LINTEL_M)
        for side in (-1, 1):
            x = min(max(opening.centre + side * beside, CLEARANCE_M), wall.length - CLEARANCE_M)
            found.append(Lantern(wall, (x, 0.0, z), p.lantern_size))
    return found + [Lantern(None, hook, p.lantern_size) for hook in unit.hooks]
