"""A learned exterior in a house's place, and the JSON that the house keeps of it."""

import math
import random
from dataclasses import asdict, replace
from typing import Any

from ..errors import InputError
from ..geometry.assembly import Assembly
from ..site.features import MAX_SEED
from ..site.model import House, Key, naming
from ..site.rings import Point
from .building import CLOSE_M, Box, Element, Exterior
from .construction.assembly import build_exterior
from .facades import with_facades
from .generation import sampled
from .measurements import attributes_of
from .model import Model
from .pieces import layout_on, pieces_of
from .stored_model import check_stamp

STAMP, VERSION = "huizhou_exterior", 1
MAX_BOXES, MAX_ELEMENTS = 16, 400
LEAST_PIER_M = 0.2  # when a stretched building has less wall than this between elements, they are laid out anew
MOST_STRETCH = 1.2
GARDEN_M = 6.0  # between the houses of a street


def exterior_to_json(exterior: Exterior) -> dict[str, Any]:
    def plain(value: Any) -> Any:
        if isinstance(value, dict):
            return {name: plain(own) for name, own in value.items()}
        if isinstance(value, tuple):
            return [plain(own) for own in value]
        return round(value, 6) if isinstance(value, float) else value

    return {STAMP: VERSION, **plain(asdict(exterior))}


def _pair(values: Any) -> Point:
    x, y = map(float, values)
    if not abs(x) + abs(y) < 1e4:
        raise ValueError(f"{values} is out of range")
    return x, y


def exterior_from_json(document: Any) -> Exterior:
    check_stamp(document, STAMP, VERSION)
    try:
        if len(document["boxes"]) > MAX_BOXES or len(document["elements"]) > MAX_ELEMENTS:
            raise ValueError("too many parts")
        boxes = tuple(Box(**{**box, "x": _pair(box["x"]), "y": _pair(box["y"])}) for box in document["boxes"])
        elements = tuple(Element(**element) for element in document["elements"])
        for element in elements:
            _pair((element.x, element.y))
        chimney, tower = (None if document[name] is None else _pair(document[name]) for name in ("chimney", "tower"))
        return Exterior(boxes, elements, chimney, tower, document["finish"])
    except InputError:
        raise
    except (ValueError, TypeError, KeyError, OverflowError) as error:
        raise InputError(f"its stored parameters are damaged ({error})") from None


def with_exterior(house: House, exterior: Exterior) -> House:
    """The house takes the building's size."""
    x, y = exterior.centre
    centred = exterior.moved((-x, -y))
    width, depth = (round(side, 6) for side in centred.size)
    return replace(house, width=width, depth=depth, exterior=exterior_to_json(centred))


def finish_of(house: House) -> str | None:
    """None for a traditional house."""
    return house.exterior.get("finish") if isinstance(house.exterior, dict) else None


def with_finish(house: House, finish: str) -> House:
    with naming(f"house {house.id!r}"):
        return replace(house, exterior=exterior_to_json(replace(exterior_from_json(house.exterior), finish=finish)))


def replaced(house: House, model: Model, seed: int, finish: str) -> House:
    """A new building that fills the house's plot."""
    exterior = replace(sampled(model, seed, (house.width, house.depth)), finish=finish)
    return replace(house, exterior=with_exterior(house, exterior).exterior)


def _has_room(exterior: Exterior) -> bool:
    for piece in pieces_of(exterior):
        edges = [piece.span[0], *(u for o in layout_on(piece, exterior.elements) for u in o.span), piece.span[1]]
        if any(high - low < LEAST_PIER_M for low, high in zip(edges[::2], edges[1::2], strict=True)):
            return False
    return True


def exterior_of(house: House) -> Exterior:
    """Stretched, if the house was resized. Windows keep their sizes, and are laid out anew if they have to be."""
    with naming(f"house {house.id!r}"):
        exterior = exterior_from_json(house.exterior)
        (width, depth), (x, y) = exterior.size, exterior.centre
        if max(abs(width - house.width), abs(depth - house.depth), abs(x), abs(y)) < 5 * CLOSE_M:
            return exterior
        scale = house.width / width, house.depth / depth
        stretched = exterior.moved((-x * scale[0], -y * scale[1]), scale)
    if max(scale) < MOST_STRETCH and _has_room(stretched):
        return stretched
    return with_facades(replace(stretched, elements=()), attributes_of(exterior), house.variation)


def exterior_assembly(house: House) -> Assembly:
    return build_exterior(exterior_of(house))


def new_house(key: Key, model: Model, seed: int, finish: str) -> House:
    """At the origin, in whatever size the model draws."""
    exterior = replace(sampled(model, seed), finish=finish)
    return with_exterior(House(key, 0.0, 0.0, *exterior.size, seed=random.Random(seed).randrange(MAX_SEED)), exterior)


def street_of(model: Model, seed: int, count: int, finish: str) -> tuple[House, ...]:
    """In rows, with their fronts in line. The first is the same whatever the count."""
    chance, houses, front = random.Random(seed), list[House](), 0.0
    seeds = [seed, *(chance.randrange(MAX_SEED) for _ in range(count - 1))]
    drawn = [new_house(f"exterior {number}", model, own, finish) for number, own in enumerate(seeds, 1)]
    across = count if count <= 3 else math.ceil(math.sqrt(count))
    for first in range(0, count, across):
        row = drawn[first : first + across]
        left = -(sum(house.width + GARDEN_M for house in row) - GARDEN_M) / 2
        for house in row:
            houses.append(replace(house, x=left + house.width / 2, y=front + (house.depth - drawn[0].depth) / 2))
            left += house.width + GARDEN_M
        front += max(house.depth for house in row) + 2 * GARDEN_M
    return tuple(houses)
