"""What can be wrong with a house that is built on an outline."""

import math

import numpy as np
import shapely

from huizhou_addon.house.assembly import GRAMMAR, build_house
from huizhou_addon.house.outlines.faces import faces_of
from huizhou_addon.house.outlines.plot import set_out_plot
from huizhou_addon.house.parameters import Parameters
from huizhou_addon.site.outlines import own_rings
from support.solids import floating, solids_of, tree_of, unsound_faces

DOWN = (0, 0, -1)
WALL_DEPTH_M = 0.55  # from the outline to the leaves of a door, with the wall straightened
FRAME = ("column_base", "column", "purlin", "rafter")


def drawn(house):
    outline, *courts = own_rings(house)
    return shapely.Polygon(outline, courts)


def _plan_of(solid):
    return shapely.MultiPoint(solid.points[:, :2]).convex_hull


def overlap_at_foot(house, solids):
    """Intersection over union, of the drawn outline and what the walls' feet and floors cover."""
    feet = [_plan_of(s) for s in solids if s.component in ("wall", "platform") and s.points[:, 2].min() < 0]
    built, outline = shapely.union_all(feet), shapely.Polygon(drawn(house).exterior)
    return built.intersection(outline).area / built.union(outline).area


def gaps_in_wall(house, solids):
    """A ray from just outside the outline meets masonry or a door at once, at the base and at head height."""
    shape = drawn(house)
    wall = tree_of(s for s in solids if s.component in ("wall", "door", "window"))
    shops = shapely.union_all([_plan_of(s).buffer(0.5) for s in solids if s.component == "shop_front"])
    for ring in own_rings(house):
        steps = np.roll(ring, -1, axis=0) - ring
        lengths = np.hypot(*steps.T)
        ways = steps / lengths[:, None]
        # A sharp corner is cut back, a needle is blunted, and at any corner a sliver may be left out.
        cosines = -(ways * np.roll(ways, 1, axis=0)).sum(axis=1)
        margins = np.where(cosines > 0.05, 0.65 / np.sqrt((1 - cosines) / 2 + 1e-9).clip(max=0.7), 0.3)
        for k, (start, way, length) in enumerate(zip(ring, ways, lengths, strict=True)):
            inward = (-way[1], way[0], 0)
            for along in np.arange(margins[k], length - margins[(k + 1) % len(ring)], 0.11):
                x, y = start + way * along - 0.1 * np.array(inward[:2])
                is_thin = not shapely.contains_xy(shape, x + 0.4 * inward[0], y + 0.4 * inward[1])
                if is_thin or shapely.contains_xy(shops, x, y):
                    continue
                if any(wall.ray_cast((x, y, z), inward, WALL_DEPTH_M)[0] is None for z in (0.25, 1.7)):
                    yield f"gap in the outer wall at {x:.2f} {y:.2f}"
                    break


def chinks_in_wall(house, solids):
    """No draught gets in between the walls, however narrow the way. Rays would miss most such."""
    shape = drawn(house)
    feet = [s for s in solids if s.component == "wall" and s.kind != "stone base" and s.points[:, 2].min() < 0]
    free = shape.envelope.buffer(2).difference(shapely.union_all([_plan_of(s) for s in feet]))
    outdoors = shapely.union_all([part for part in shapely.get_parts(free) if part.difference(shape).area > 0.5])
    if (reached := outdoors.intersection(shape.buffer(-WALL_DEPTH_M))).area > 0.02:
        yield f"chink in the outer wall, into the room at {np.round(reached.centroid.coords[0], 1)}"


def holes_to_sky(house, solids):
    cover = tree_of(s for s in solids if s.component in ("roof", "wall", "matou_wall", "ridge", "party_wall"))
    floors = [s for s in solids if s.component == "platform"]
    wells = [
        _plan_of(s).buffer(0.8 if s.kind == "sky well" else 0.02, join_style="mitre")
        for s in floors
        if s.kind in ("sky well", "yard")
    ]
    indoors = drawn(house).buffer(-0.45).difference(shapely.union_all(wells))
    xs, ys = (
        grid.ravel() for grid in np.meshgrid(*(np.arange(-s / 2, s / 2, 0.23) for s in (house.width, house.depth)))
    )
    for x, y in np.column_stack([xs, ys])[shapely.contains_xy(indoors, xs, ys)].tolist():
        # Twice, since a ray may slip between two faces that meet.
        if all(cover.ray_cast((x + shift, y + 3 * shift, 99), DOWN, 97)[0] is None for shift in (0, 0.013)):
            yield f"hole to the sky at {x:.2f} {y:.2f}"
            return


def roofs_through_walls(house, solids):
    """No deck is on both sides of a wall, under its top."""
    units = set_out_plot(house, Parameters(house, GRAMMAR.rules), GRAMMAR.templates[house.template])
    decks = [(s, shapely.MultiPoint(s.points[:, :2]).convex_hull) for s in solids if s.component == "roof"][1::2]
    for face in faces_of(units):
        start, way = np.array(face.line[0]), np.subtract(*face.line[::-1]) / face.wall.length
        inward = np.array([-way[1], way[0]]) / math.hypot(*way)
        alongs = np.arange(0.4, face.wall.length - 0.4, 0.3)
        sides = [start + alongs[:, None] * way + inward * depth for depth in (-0.06, 0.5)]
        for deck, plan in decks:
            for k in np.flatnonzero(shapely.contains_xy(plan, *sides[0].T) & shapely.contains_xy(plan, *sides[1].T)):
                hits = [deck.tree.ray_cast((*side[k], 99), DOWN)[0] for side in sides]
                if all(hit is not None and hit.z < face.top_at(alongs[k]) - 0.45 for hit in hits):
                    yield f"roof through the wall at {sides[0][k].round(2)}"
                    break


def stray_frame(house, solids):
    inside = drawn(house).buffer(0.02)
    for solid in (s for s in solids if s.component in ("column", "beam", "purlin", "floor", "stair")):
        if not shapely.contains_xy(inside, *solid.points[:, :2].T).all():
            yield f"{solid.kind} outside the walls at {solid.points.mean(axis=0).round(1)}"
    for name in FRAME:
        # A bend sets each stretch of rafters a little aside from the last, but all lie against the deck.
        under = (*GRAMMAR.components[name].rests_on, *(["roof"] if name == "rafter" else []))
        supports = [solid for solid in solids if solid.component in under]
        for solid in floating([solid for solid in solids if solid.component == name], supports):
            yield f"{name} floats at {solid.points.mean(axis=0).round(1)}"


def faults_of(house, least_overlap=0.93):
    """As it is aged, but for the checks that look down on its walls, which lean."""
    true = build_house(house).assembly
    straight, solids = solids_of(true), solids_of(assembly := true.aged())
    overlap = overlap_at_foot(house, straight)
    return [
        *unsound_faces(assembly),
        *([] if overlap > least_overlap else [f"it overlaps its outline by {overlap:.3f}"]),
        *gaps_in_wall(house, solids),
        *chinks_in_wall(house, straight),
        *holes_to_sky(house, solids),
        *roofs_through_walls(house, solids),
        *stray_frame(house, solids),
    ]
