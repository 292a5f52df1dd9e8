"""Strokes as a shaky hand draws them."""

import math

import numpy as np
import shapely

SHAPES = {
    "rectangle": [(0, 0), (12, 0), (12, 7), (0, 7)],
    "L": [(0, 0), (14, 0), (14, 7), (6, 7), (6, 12), (0, 12)],
    "T": [(4, 0), (10, 0), (10, 7), (15, 7), (15, 13), (0, 13), (0, 7), (4, 7)],
    "U": [(0, 0), (18, 0), (18, 13), (13, 13), (13, 6), (5, 6), (5, 13), (0, 13)],
    "Z": [(0, 0), (11, 0), (11, 6), (17, 6), (17, 13), (6, 13), (6, 7), (0, 7)],
    "trapezoid": [(0, 0), (15, 0), (10.5, 9), (0, 9)],
    "wedge": [(0, 0), (16, 0), (3, 9)],
    "cut corner": [(0, 0), (9, 0), (12, 3), (12, 10), (0, 10)],
}


def turned(points, angle):
    cos, sin = math.cos(angle), math.sin(angle)
    return np.array(points, float) @ [[cos, sin], [-sin, cos]]


def shaky(corners, seed, wobble=0.12):
    """From anywhere and either way round, with rounded corners, drift and tremor. It stops short or overshoots."""
    chance = np.random.default_rng(seed)
    ring = shapely.LinearRing(corners[:: chance.choice([1, -1])])
    along = np.arange(0, ring.length * chance.uniform(0.98, 1.08), 0.2)
    start = chance.choice([0, chance.uniform(0, ring.length)])
    points = np.mean(
        [
            shapely.get_coordinates(shapely.line_interpolate_point(ring, (start + along + lag) % ring.length))
            for lag in np.linspace(-0.5, 0.5, 5)
        ],
        axis=0,
    )
    for wavelength, size in ((23, 1.2), (9, 0.8), (3.5, 0.4)):
        points += wobble * size * np.sin(along[:, None] * math.tau / wavelength + chance.uniform(0, math.tau, 2))
    return points + chance.normal(0, 0.025, points.shape)


def overlap(a, b):
    a, b = (each if isinstance(each, shapely.Polygon) else shapely.Polygon(each) for each in (a, b))
    return a.intersection(b).area / a.union(b).area


def turns(ring):
    """At each corner, in degrees, whichever way."""
    edges = np.diff(np.vstack([ring[-1:], ring, ring[:1]]), axis=0) @ (1, 1j)
    return np.abs(np.degrees(np.angle(edges[1:] / edges[:-1])))
