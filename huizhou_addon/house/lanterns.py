"""Set out the lanterns (灯笼): on iron arms beside a door or inside a shop's corners, and on cords from beams."""

from .scheme import Lantern, Opening, Unit, Wall

CLEARANCE_M = 0.2  # from the wall, and from its ends
BESIDE_DOOR_M = 0.25
INSIDE_SHOP_M = 0.3
ABOVE_DOOR_M = 0.3
UNDER_SHOP_LINTEL_M = 0.1
# By kind: how many hang under one another, and the width and height of each, in the lantern's size.
FORMS = {"round": (1, 1.0, 1.0), "tall": (1, 0.8, 1.45), "string": (3, 0.7, 0.75)}
STRUNG_APART = 1.38  # from one hook of a string to the next, in heights


def lanterns_beside(unit: Unit, wall: Wall, entrance: Opening) -> list[Lantern]:
    p, is_door = unit.parameters, entrance.kind == "door"
    beside = entrance.width / 2 + (entrance.frame + BESIDE_DOOR_M if is_door else -INSIDE_SHOP_M)
    z = entrance.sill + entrance.height + (ABOVE_DOOR_M if is_door else -UNDER_SHOP_LINTEL_M)
    xs = (min(max(entrance.centre + side * beside, CLEARANCE_M), wall.length - CLEARANCE_M) for side in (-1, 1))
    return [Lantern(wall, (x, 0.0, z), p.lantern_size) for x in xs if p.lanterns != "none"]


def lanterns_under_beams(unit: Unit) -> list[Lantern]:
    p = unit.parameters
    return [Lantern(None, hook, p.lantern_size) for hook in unit.hooks if p.lanterns != "none"]


def lanterns_of(unit: Unit) -> list[Lantern]:
    if unit.lanterns is not None:
        return unit.lanterns
    outside = (lantern for entrance in unit.entrances("door", "shop") for lantern in lanterns_beside(unit, *entrance))
    return [*outside, *lanterns_under_beams(unit)]
