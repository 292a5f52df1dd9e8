import ast
from pathlib import Path

import numpy as np
import pytest
import shapely

import huizhou_addon
from huizhou_addon.geometry.overlays import difference, intersection, union

BOW_TIE = shapely.Polygon([(0, 0), (4, 4), (4, 0), (0, 4)])  # two triangles of 4 m²
LEFT = shapely.box(-1, -1, 2, 5)


def test_a_shape_that_stops_geos_is_mended():
    with pytest.raises(shapely.errors.GEOSException):
        BOW_TIE.intersection(LEFT)
    assert intersection(BOW_TIE, LEFT).area == pytest.approx(4)
    assert difference(LEFT, BOW_TIE).area == pytest.approx(14)
    assert union([BOW_TIE, LEFT]).area == pytest.approx(22)
    assert shapely.area(intersection(np.array([BOW_TIE, LEFT]), LEFT)) == pytest.approx([4, 18])
    assert intersection(shapely.LineString([(1, -1), (1, 5)]), BOW_TIE).length == pytest.approx(2)


def test_areas_that_also_touch_leave_no_stray_line():
    two = shapely.MultiPolygon([shapely.box(0, 0, 1, 1), shapely.box(2, 3, 4, 4)])
    assert two.intersection(LEFT).geom_type == "GeometryCollection"
    for result in (intersection(two, LEFT), *intersection(np.array([two]), LEFT)):
        assert result.equals(shapely.box(0, 0, 1, 1))


def test_the_plan_is_cut_by_these_overlays_alone():
    raw = {"intersection", "difference", "union", "union_all", "unary_union", "symmetric_difference"}
    root = Path(huizhou_addon.__file__).parent
    paths = [
        path
        for pattern in ("town/**", "landscape", "house/**", "geometry", "site", "sampler")
        for path in root.glob(f"{pattern}/*.py")
    ]
    users = {
        path.name
        for path in paths
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Attribute) and node.attr in raw
    }
    assert users == {"overlays.py"}
