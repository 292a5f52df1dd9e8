"""The synthetic houses behind the shipped model: `python -m tools.exterior_synthetic` learns it again.

No house here is real. Seven model-authored types are drawn by rule. Their mix and sizes are calibrated to the US
Census Bureau's "Highlights of Annual 2009 Characteristics of New Housing".
"""

import random
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from huizhou_addon.arrays import Floats
from huizhou_addon.exterior.attributes import ATTRIBUTES, INDEX, part, row_of
from huizhou_addon.exterior.building import SIDES, Box, Exterior
from huizhou_addon.exterior.facades import piece_below, with_layouts
from huizhou_addon.exterior.frontages import frontages_of
from huizhou_addon.exterior.generation import crowned
from huizhou_addon.exterior.layouts import Taste, drawn_layout, layout_above
from huizhou_addon.exterior.measurements import attributes_of
from huizhou_addon.exterior.pieces import Layout
from huizhou_addon.exterior.structure_search import learn
from huizhou_addon.io.native.exterior_models import write_model
from huizhou_addon.resources import asset_path

COUNT = 1500
SOURCE = "Synthetic houses, drawn by rule and calibrated to US Census figures for 2009; none was surveyed"
PUBLISHED = {"mean floor area, m²": 226.5, "two or more storeys": 0.53, "three-car garage": 0.17, "chimney": 0.54}
THREE_CARS_M = 8.5
Chance = random.Random


def _garage_width(chance: Chance, three_cars: float) -> float:
    return chance.gauss(9.4, 0.25) if chance.random() < three_cars else chance.gauss(6.4, 0.3)


def _back_porch(chance: Chance, width: float, depth: float, storey: float, share: float) -> list[Box]:
    length = width * chance.uniform(0.35, 0.5)
    porch = Box((0, length), (depth, depth + chance.gauss(2.7, 0.25)), storey, "porch")
    return [porch] * (chance.random() < share)


def _ranch(chance: Chance, storey: float) -> list[Box]:
    """One long floor, with the garage forward at one end and the porch in the angle."""
    width, depth, garage = chance.gauss(16.5, 1.6), chance.gauss(10.4, 0.8), _garage_width(chance, 0.42)
    reach, porch = chance.gauss(3.4, 0.5), chance.gauss(5.0, 0.7)
    boxes = [
        Box((0, width + garage), (0, depth), storey),
        Box((width, width + garage), (-reach, 6.8 - reach), storey, "garage"),
        Box((width - porch, width), (-chance.gauss(2.0, 0.15), 0), storey, "porch"),
    ]
    return boxes + _back_porch(chance, width, depth, storey, 0.3)


def _bungalow(chance: Chance, storey: float) -> list[Box]:
    """An L, with the porch beside the wing."""
    width, depth, wing, reach = (
        chance.gauss(14.8, 1.3),
        chance.gauss(9.8, 0.9),
        chance.gauss(5.8, 0.5),
        chance.gauss(3.4, 0.4),
    )
    porch = Box((wing, wing + chance.gauss(5.2, 0.6)), (-chance.gauss(2.1, 0.15), 0), storey, "porch")
    return [Box((0, width), (0, depth), storey), Box((0, wing), (-reach, depth), storey), porch]


def _family(chance: Chance, storey: float) -> list[Box]:
    """Two floors, and a low garage at the side."""
    width, depth, garage = chance.gauss(13.6, 1.1), chance.gauss(9.8, 0.7), _garage_width(chance, 0.36)
    reach, half = chance.gauss(1.9, 0.15), chance.gauss(2.0, 0.35)
    boxes = [
        Box((0, width), (0, depth), 2 * storey),
        Box((width, width + garage), (-reach, 7.0 - reach), storey, "garage"),
        Box((width / 2 - half, width / 2 + half), (-reach, 0), storey, "porch"),
    ]
    return boxes + _back_porch(chance, width, depth, storey, 0.35)


def _foursquare(chance: Chance, storey: float) -> list[Box]:
    width, depth = chance.gauss(10.8, 0.9), chance.gauss(10.0, 0.8)
    return [Box((0, width), (0, depth), 2 * storey), Box((0, width), (-chance.gauss(2.3, 0.2), 0), storey, "porch")]


def _villa(chance: Chance, storey: float) -> list[Box]:
    """A tall L."""
    width, depth, wing, reach = (
        chance.gauss(14.0, 1.1),
        chance.gauss(9.2, 0.7),
        chance.gauss(5.4, 0.4),
        chance.gauss(2.6, 0.3),
    )
    porch = Box((wing, wing + chance.gauss(4.0, 0.4)), (-reach, 0), storey, "porch")
    return [Box((0, width), (0, depth), 2 * storey), Box((0, wing), (-reach, depth), 2 * storey), porch]


def _village(chance: Chance, storey: float) -> list[Box]:
    """The compact house that a family builds on an old plot, often with a terrace before its top floor."""
    width, depth, floors = chance.gauss(10.2, 1.7), chance.gauss(9.6, 1.4), chance.choice((2, 3, 3))
    if chance.random() < 0.3:
        return [Box((0, width), (0, depth), floors * storey)]
    setback = depth * chance.gauss(0.3, 0.03)
    return [Box((0, width), (setback, depth), floors * storey), Box((0, width), (0, depth), (floors - 1) * storey)]


def _modern(chance: Chance, storey: float) -> list[Box]:
    width, depth, upper = chance.gauss(14.5, 1.2), chance.gauss(9.0, 0.8), chance.gauss(0.62, 0.05)
    garage = Box((width - chance.gauss(3.9, 0.2), width), (-chance.gauss(2.2, 0.3), 4.2), storey, "garage")
    return [Box((0, width), (0, depth), storey), Box((0, width * upper), (0, depth), 2 * storey), garage]


@dataclass(frozen=True)
class Type:
    share: float
    boxes: Callable[[Chance, float], list[Box]]
    storey: float
    roofs: tuple[str, ...]  # each a set of flags, and all as likely
    windows: tuple[str, ...]
    ratio: float  # of window to wall at the front
    evenness: float
    chimney: float
    tower: float = 0.0


TYPES = (
    Type(
        0.26, _ranch, 3.15, ("hip", "hip", "gable", "gable hip"), ("sliding", "sliding fixed", "sash"), 0.2, 0.5, 0.55
    ),
    Type(0.21, _bungalow, 3.2, ("gable", "gable", "gable hip"), ("casement", "casement bay", "sash"), 0.2, 0.8, 0.65),
    Type(0.17, _family, 3.05, ("gable", "gable", "hip"), ("sash", "sash", "sash bay"), 0.19, 0.9, 0.65),
    Type(0.07, _foursquare, 3.15, ("hip",), ("sash", "casement"), 0.2, 0.95, 0.75),
    Type(0.08, _villa, 3.3, ("gable", "gable hip"), ("sash bay", "casement bay", "sash"), 0.2, 0.85, 0.85, 0.55),
    Type(0.14, _village, 3.2, ("gable", "gable flat"), ("sliding", "casement"), 0.21, 0.9, 0.1),
    Type(0.07, _modern, 3.15, ("flat", "flat", ""), ("sliding fixed", "casement fixed"), 0.27, 0.3, 0.15),
)
SIDE_RATIOS = dict(zip(SIDES, (1.0, 0.45, 0.85, 0.45), strict=True))


def synthetic_house(kind: Type, chance: Chance) -> Exterior:
    boxes = kind.boxes(chance, chance.gauss(kind.storey, 0.08))
    if chance.random() < 0.5:
        boxes = [replace(box, x=(-box.x[1], -box.x[0])) for box in boxes]
    roofs = chance.choice(kind.roofs).split()
    flags = {column: float(column.removesuffix("_roof") in roofs) for column in ATTRIBUTES["roofs"].columns}
    flags |= {"chimney": chance.random() < kind.chimney, "tower": chance.random() < kind.tower}
    exterior = crowned(Exterior(tuple(boxes)), row_of(flags), chance)

    frontages, ratio = frontages_of(exterior), kind.ratio * chance.lognormvariate(0, 0.1)
    taste = Taste(tuple(chance.choice(kind.windows).split()), chance.choice((1, 2)), kind.evenness)
    below, layouts = piece_below([frontage.piece for frontage in frontages]), list[Layout]()
    for number, frontage in enumerate(frontages):
        is_aligned = number in below and chance.random() < kind.evenness
        layout = layout_above(frontage, layouts[below[number]], taste) if is_aligned else ()
        layouts.append(layout or drawn_layout(frontage, ratio * SIDE_RATIOS[frontage.piece.side], taste, chance))
    return with_layouts(exterior, frontages, layouts)


def synthetic_rows(count: int, seed: int = 0) -> tuple[Floats, list[int]]:
    """The attributes of some houses, and the number of each one's type."""
    chance = Chance(seed)
    kinds = chance.choices(range(len(TYPES)), [kind.share for kind in TYPES], k=count)
    return np.array([attributes_of(synthetic_house(TYPES[kind], chance)) for kind in kinds]), kinds


def figures(rows: Floats) -> dict[str, float]:
    """Those that are published. Floor area leaves out garages and porches."""
    gross = rows[:, INDEX["floor_area_ratio"]] * part(rows, "size")[:, :2].prod(axis=1)
    annexes = sum(part(rows, name)[:, 2:4].prod(axis=1) for name in ("garage", "front_porch", "back_porch"))
    upper, garage, chimney = (rows[:, INDEX[name]] for name in ("floor_2_share", "garage_width", "chimney"))
    values = gross - annexes, upper > 0, garage > THREE_CARS_M, chimney
    return {name: float(own.mean()) for name, own in zip(PUBLISHED, values, strict=True)}


def main() -> None:
    rows, _ = synthetic_rows(COUNT)
    for name, value in figures(rows).items():
        print(f"{name}: {value:.3g}, published {PUBLISHED[name]:g}")
    model = replace(learn(rows, SOURCE), is_synthetic=True)
    print(f"{len(model.styles)} styles, {len(model.edges)} lateral edges")
    write_model(model, asset_path("exteriors", "synthetic.json"))


if __name__ == "__main__":
    main()
