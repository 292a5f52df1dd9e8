from dataclasses import replace

import numpy as np
import pytest
import shapely
from support.solids import floating, solids_of, tree_of, unsound_faces

from huizhou_addon.exterior.building import FINISHES, ROOFS, WINDOWS, Box, Element, Exterior
from huizhou_addon.exterior.construction.assembly import build_exterior
from huizhou_addon.exterior.roofs import grown, plan_of, roof_faces, roof_levels, roof_styles
from huizhou_addon.geometry.assembly import Role

PLANS = {
    "L": (((0, 12), (0, 7)), ((0, 5), (-5, 3))),
    "T": (((0, 14), (0, 7)), ((4, 10), (-6, 0))),
    "U": (((0, 16), (0, 6)), ((0, 6), (-6, 0)), ((11, 16), (-4, 2))),
    "Z": (((0, 10), (0, 7)), ((6, 15), (3, 11))),
}
WHOLE = Exterior(
    (
        Box((0, 14), (0, 9), 6.4, roof="gable"),
        Box((14, 20.4), (-2, 5), 3.2, "garage", "hip"),
        Box((7, 11), (-2, 0), 3.2, "porch", "gable"),
        Box((4, 10), (9, 13), 3.2, roof="flat"),
    ),
    (
        *(Element(style, "front", 4 + 2 * k, 0, 4.4, 1.2, 1.3) for k, style in enumerate(WINDOWS)),
        Element("bay", "front", 4.8, 0, 0.9, 2.2, 1.5),
        Element("door", "front", 9, 0, 0.3, 1.1, 2.15),
        Element("door", "left", 0, 6, 0.3, 1.7, 2.15),
        Element("garage_door", "front", 17.2, -2, 0.04, 5, 2.4),
    ),
    chimney=(10, 5.4),
    tower=(1.05, 1.05),
)


def over(plan, roof):
    return tuple(Box(x, y, 3.0, roof=roof, pitch=30.0) for x, y in PLANS[plan])


def points_in(shape, count=300):
    x0, y0, x1, y1 = shape.bounds
    points = np.random.default_rng(0).uniform((x0, y0), (x1, y1), (count, 2))
    return points[shapely.contains_xy(shape, *points.T)].tolist()


@pytest.mark.parametrize("plan", PLANS)
def test_a_hip_roof_is_the_straight_skeleton(plan):
    """The skeleton's height at a point is how far the outline can be moved in before it gets there."""
    boxes = over(plan, "hip")
    (level,), outline = roof_levels(boxes), plan_of(boxes)
    for x, y in points_in(outline, 120):
        run = (level.top(x, y) - 3.0) / np.tan(np.radians(30))
        assert [shapely.contains_xy(grown(outline, slack - run), x, y) for slack in (0.01, -0.01)] == [True, False]


@pytest.mark.parametrize("roof", ["gable", "hip", "shed"])
@pytest.mark.parametrize("plan", PLANS)
def test_a_pitched_roof_covers_its_plan_once_and_drains(plan, roof):
    boxes = over(plan, roof)
    (level,), outline = roof_levels(boxes), plan_of(boxes)
    faces = roof_faces(level, 0.45, [0.0] * len(level.wings))
    assert sum((face & outline).area for _, face in faces) == pytest.approx(outline.area, rel=1e-3)
    assert (outline - shapely.union_all([face for _, face in faces])).area < 0.02
    assert roof in roof_styles(Exterior(boxes))
    for x, y in points_in(outline.buffer(-0.1)):
        (plane,) = (plane for plane, face in faces if shapely.contains_xy(face, x, y))
        assert 3.0 + plane.rise(x, y) == pytest.approx(level.top(x, y), abs=1e-3)
        # It climbs with the distance from the outline, so no valley lies level at the eaves.
        assert plane.rise(x, y) >= plane.pitch * outline.boundary.distance(shapely.Point(x, y)) / 1.415


@pytest.mark.parametrize("roof", ROOFS)
@pytest.mark.parametrize(("plan", "finish"), [("L", "huizhou"), ("T", "plain"), ("U", "huizhou")])
def test_no_ray_gets_out_of_a_building(plan, finish, roof):
    assembly = build_exterior(Exterior(over(plan, roof), finish=finish))
    assert list(unsound_faces(assembly)) == []
    tree = tree_of(solid for solid in solids_of(assembly) if solid.component in ("wall", "roof", "matou_wall"))
    chance = np.random.default_rng(0)
    for x, y in points_in(plan_of(over(plan, roof)).buffer(-0.5), 400):
        direction = chance.normal(size=3)
        assert tree.ray_cast((x, y, 2.0), (*direction[:2], abs(direction[2])))[0] is not None


@pytest.mark.parametrize("finish", FINISHES)
def test_every_part_is_sound_and_none_floats(finish):
    assembly = build_exterior(replace(WHOLE, finish=finish))
    assert list(unsound_faces(assembly)) == []
    kinds = {piece.kind for piece in assembly.pieces}
    assert kinds >= {*WINDOWS, "door", "garage door", "post", "rail", "stack", "finial", "ridge", "hip", "flat roof"}
    assert ("parapet" in kinds, "gutter" in kinds) == (finish == "huizhou", finish == "plain")
    solids = [solid for solid in solids_of(assembly) if solid.kind != "tile"]
    grounded = [solid for solid in solids if solid.points[:, 2].min() <= 0]
    assert [(one.component, one.kind) for one in floating(set(solids) - set(grounded), grounded)] == []

    # Each window is a hole in its wall, with glass set back in it.
    walls = tree_of(solid for solid in solids if solid.component == "wall")
    glass = tree_of(solid for solid in solids if solid.role == Role.GLASS)
    for window in WHOLE.elements[:3]:
        start = (window.x + 0.2, -1.0, window.sill + 0.3)
        assert 1.1 < glass.ray_cast(start, (0, 1, 0))[3] < 1.3 < walls.ray_cast(start, (0, 1, 0))[3]
