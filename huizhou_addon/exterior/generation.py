"""From attributes to a building: mass, roofs, tower and chimney, and then facades."""

import random
from collections.abc import Sequence
from dataclasses import replace
from itertools import product

import shapely

from ..arrays import Floats
from ..geometry.builder import Span
from ..site.rings import Point
from .attributes import FLAGGED_ROOFS, INDEX, part, row_of
from .building import TOWER_RADIUS_M, Box, Element, Exterior
from .facades import with_facades
from .mass_model import mass_model
from .model import Model
from .roofs import grown, roof_levels, roof_styles
from .targets import drawn_targets

PITCHES = (23, 34)
TOWER_INSET_M = 1.05  # from each wall of its corner to its middle
TOWER_CLEARANCE_M = 0.25
LEAST_TOWER_WALL_M = 5.5


def _with_roofs(exterior: Exterior, styles: Sequence[str], chance: random.Random) -> Exterior:
    """The main box takes one style and the rest another, so that as many as may be of those wanted show."""
    main, pitch = max(exterior.boxes, key=lambda box: (box.height, box.plan.area)), float(chance.randint(*PITCHES))
    pitch = next((box.pitch for box in exterior.boxes if box.roof not in (None, "flat")), pitch)

    def roofed(first: str, others: str) -> Exterior:
        boxes = (
            box if box.roof else replace(box, roof=first if box is main else others, pitch=pitch)
            for box in exterior.boxes
        )
        return replace(exterior, boxes=tuple(boxes))

    if list(styles) == ["shed"]:  # several in one level would fall every way
        sheds = roofed("shed", "shed")
        return sheds if all(len(level.wings) <= 1 for level in roof_levels(sheds.boxes)[1:]) else roofed("shed", "flat")
    pairs = [pair for pair in product(styles, repeat=2) if pair[0] != "flat" or len(styles) == 1]
    chance.shuffle(pairs)
    return min((roofed(*pair) for pair in pairs), key=lambda one: len(roof_styles(one) ^ set(styles)))


def _tower_place(exterior: Exterior, chance: random.Random) -> Point | None:
    """A corner of the top floor that runs down to the ground, clear of all else. The front is better."""
    places = []
    for box in exterior.boxes:
        if box.height == exterior.height and box.kind == "house" and min(box.width, box.depth) >= LEAST_TOWER_WALL_M:
            others = [other.plan - box.plan if other.kind == "house" else other.plan for other in exterior.boxes]
            others += [shapely.Point(mark.x, mark.y).buffer(mark.width / 2) for mark in exterior.elements]
            for (x, dx), (y, dy) in product(zip(box.x, (1, -1), strict=True), zip(box.y, (1, -1), strict=True)):
                place = x + dx * TOWER_INSET_M, y + dy * TOWER_INSET_M
                room = shapely.Point(place).buffer(TOWER_RADIUS_M + TOWER_CLEARANCE_M, cap_style="square")
                if not shapely.intersects(room, others).any():
                    places.append((dy, chance.random(), place))
    return max(places)[2] if places else None


def _chimney_place(exterior: Exterior, chance: random.Random) -> Point:
    """Near one end of the highest roof, a little behind its ridge."""
    level = roof_levels(exterior.boxes)[0]
    main = max(exterior.boxes, key=lambda box: (box.height, box.plan.area))
    x, y = next(((wing.x, wing.y) for wing in level.wings if not wing.is_open), (main.x, main.y))
    along = chance.choice((0.24, 0.76))
    shares = [(along, 0.6), (1 - along, 0.6)] if x[1] - x[0] >= y[1] - y[0] else [(0.6, along), (0.6, 1 - along)]
    places = [(x[0] + u * (x[1] - x[0]), y[0] + v * (y[1] - y[0])) for u, v in shares] + [main.centre]
    room = grown(level.plan, -0.7)
    if exterior.tower:
        room -= shapely.Point(exterior.tower).buffer(TOWER_RADIUS_M + 1.2)
    return next((place for place in places if shapely.contains_xy(room, *place)), main.centre)


def crowned(exterior: Exterior, target: Floats, chance: random.Random) -> Exterior:
    """With the roofs, tower and chimney of the target. With none of the three flagged roofs, it has a shed."""
    styles = [roof for roof, flag in zip(FLAGGED_ROOFS, part(target, "roofs"), strict=True) if flag > 0.5]
    exterior = _with_roofs(exterior, styles or ["shed"], chance)
    if target[INDEX["tower"]] > 0.5:
        exterior = replace(exterior, tower=_tower_place(exterior, chance))
    return replace(exterior, chimney=_chimney_place(exterior, chance)) if target[INDEX["chimney"]] > 0.5 else exterior


def generated(
    target: Floats,
    seed: int,
    plot: tuple[Span, Span] | None = None,
    boxes: Sequence[Box] = (),
    marks: Sequence[Element] = (),
) -> Exterior:
    """A building with nearly these attributes, by default centred on the origin."""
    width, depth, _ = part(target, "size").tolist()
    mass = mass_model(target, plot or ((-width / 2, width / 2), (-depth / 2, depth / 2)), seed, boxes, marks)
    return with_facades(crowned(Exterior(mass, tuple(marks)), target, random.Random(seed)), target, seed)


def sampled(model: Model, seed: int, size: Point | None = None) -> Exterior:
    """A new building, for a plot of this width and depth if one is given."""
    known = row_of({} if size is None else {"width": size[0], "depth": size[1]})
    return generated(next(drawn_targets(model, known, seed)), seed)
