"""Seeded outlines of the kinds that people draw and survey, and houses on them."""

import math
import random

import shapely
from shapely import affinity

from huizhou_addon.house.assembly import GRAMMAR
from huizhou_addon.site.features import FEATURES
from huizhou_addon.site.outlines import house_on, simplified


def _boxes(*bounds):
    return shapely.union_all([shapely.box(*box) for box in bounds]).simplify(0)


def _loop(chance, w, d, corners, roughness):
    turns = [(k + chance.uniform(-0.3, 0.3)) * math.tau / corners for k in range(corners)]
    reaches = [0.6 * chance.uniform(1 - roughness, 1) for _ in turns]
    return shapely.Polygon([(w * r * math.cos(t), d * r * math.sin(t)) for t, r in zip(turns, reaches, strict=True)])


def _surveyed(chance, w, d):
    """Extensions of all sizes, as a cadastre has them."""
    places = [(chance.uniform(-2, w - 1), chance.uniform(-2, d - 1)) for _ in range(chance.randint(2, 5))]
    sheds = [(x, y, x + chance.uniform(2.5, 8), y + chance.uniform(2.5, 8)) for x, y in places]
    return shapely.Polygon(_boxes((0, 0, w, d), *sheds).exterior)


def _kinds(chance):
    w, d = chance.uniform(8, 22), chance.uniform(8, 20)
    a, b = chance.uniform(0.25, 0.42) * w, chance.uniform(0.35, 0.65) * d
    return {
        "L": lambda: _boxes((0, 0, w, b), (0, 0, 1.5 * a, d)),
        "T": lambda: _boxes((0, 0, w, b), (a, 0, w - 0.8 * a, d)),
        "U": lambda: _boxes((0, 0, w, b), (0, 0, a, d), (w - a, 0, w, 0.9 * d)),
        "Z": lambda: _boxes((0, 0, w - a, b), (a, b - 1, w, d)),
        "trapezoid": lambda: shapely.Polygon([(0, 0), (w, 0), (w - chance.uniform(-1, a), d), (a / 2, 0.9 * d)]),
        "wedge": lambda: shapely.Polygon([(0, 0), (w, 0), (w, d), (0, chance.uniform(0.1, 0.5) * d)]),
        "triangle": lambda: shapely.Polygon([(0, 0), (w, 0), (chance.uniform(0, w), d)]),
        "cut corner": lambda: shapely.Polygon([(0, 0), (w - a, 0), (w, 0.7 * b), (w, d), (0, d)]),
        "rounded": lambda: shapely.box(3, 3, w - 3, d - 3).buffer(3, 4).union(shapely.box(0, 0, w, b)),
        "freehand": lambda: _loop(chance, w, d, 30, 0.08),
        "crooked": lambda: _loop(chance, w, d, chance.randint(5, 9), 0.45),
        "ring": lambda: shapely.box(0, 0, w + 6, d + 6).difference(shapely.box(5, 6.5, w + 1.5, d + 1)),
        "surveyed": lambda: _surveyed(chance, w, d),
    }


KINDS = list(_kinds(random.Random(0)))


def random_outline(seed):
    """Half are a little out of true, as anything measured is."""
    chance = random.Random(seed)
    shape = _kinds(chance)[KINDS[seed % len(KINDS)]]()
    if chance.random() < 0.5:
        rings = [
            [(x + chance.gauss(0, 0.15), y + chance.gauss(0, 0.15)) for x, y in ring.coords[:-1]]
            for ring in (shape.exterior, *shape.interiors)
        ]
        shaken = shapely.Polygon(rings[0], rings[1:])
        shape = shaken if shaken.is_valid else shape
    return simplified(affinity.rotate(shape, chance.uniform(0, 360)))


def house_with_any_features(key, shape, chance):
    features = {name: chance.choice(feature.values) for name, feature in FEATURES.items()}
    overrides = {}
    if chance.random() < 0.2:
        overrides = {name: chance.uniform(0, 4) for name in ("front_yard", "back_yard", "left_side_house")}
    courts = [court.coords[:-1] for court in shape.interiors]
    house = house_on(key, shape.exterior.coords[:-1], courts, features=features, overrides=overrides)
    townhouse = GRAMMAR.templates["townhouse"]
    fits = 3 <= house.width <= townhouse.widths[1] and 3 <= house.depth <= townhouse.depths[1]
    template = "townhouse" if fits and chance.random() < 0.15 else "house"
    return house_on(key, shape.exterior.coords[:-1], courts, features=features, overrides=overrides, template=template)


def random_outlined(seed):
    return house_with_any_features(f"{KINDS[seed % len(KINDS)]} {seed}", random_outline(seed), random.Random(seed))
