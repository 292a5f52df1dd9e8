"""Outlines that several rectangles fit equally well."""

import math

import shapely.affinity

OUTLINES = {
    "right triangle": ((0, 0), (12, 0), (0, 9)),
    "acute triangle": ((0, 0), (12, 0), (5, 9)),
    "rhombus": ((0, -5), (7, 0), (0, 5), (-7, 0)),
    "kite": ((0, -8), (5, 0), (0, 4), (-5, 0)),
    "hexagon": tuple((6 * math.cos(k * math.pi / 3), 6 * math.sin(k * math.pi / 3)) for k in range(6)),
    "square with a corner cut first": ((8, 0), (10, 2), (10, 10), (0, 10), (0, 0)),
    "ell": ((0, 0), (14, 0), (14, 6), (6, 6), (6, 14), (0, 14)),
    "great square": ((0, 0), (30, 0), (30, 30), (0, 30)),
}


def turned(points, degrees):
    return tuple(shapely.affinity.rotate(shapely.LineString(points), degrees, origin=(0, 0)).coords)


def tied_outlines(turns, spacing=60):
    return [
        [(x + spacing * column, y + spacing * row) for x, y in turned(outline, degrees)]
        for row, outline in enumerate(OUTLINES.values())
        for column, degrees in enumerate(turns)
    ]
