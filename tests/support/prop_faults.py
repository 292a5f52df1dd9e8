"""Judge props by their own vertices, against the houses, walls and paving as they are built."""

import math
from functools import cache

import bpy  # noqa: F401  (mathutils comes with it)
import numpy as np
import shapely
from mathutils.bvhtree import BVHTree

from huizhou_addon.geometry.assembly import rotation_matrices
from huizhou_addon.house.assembly import build_house, units_of
from huizhou_addon.house.outlines.faces import on_plot
from huizhou_addon.kit.catalogue import part_mesh, part_size
from huizhou_addon.site.plots import world_point
from huizhou_addon.town.setting import parts_of
from huizhou_addon.town.setting.platforms import standing_levels
from huizhou_addon.town.setting.props.belongings import BY_DOOR, BY_WALL
from huizhou_addon.town.setting.surroundings import Surroundings

STANDING = {*BY_DOOR, *BY_WALL, "moss"}
DOWN = (0, 0, -1)
HEAD_M, HALF_WAY_M = 2.0, 0.5


def _turn(heading):
    return rotation_matrices(np.array([[0.0, 0.0, heading]]))[0].T


def _tree(meshes):
    """Of pairs of a mesh and where its vertices are."""
    points, faces = [], []
    for mesh, vertices in meshes:
        corners = (mesh.corners + len(points)).tolist()
        faces += [corners[start : start + size] for start, size in zip(mesh.face_starts, mesh.face_sizes, strict=True)]
        points += vertices.tolist()
    return BVHTree.FromPolygons(points, faces)


@cache
def _sample(part):
    vertices = part_mesh(part).vertices
    return vertices[
        np.r_[vertices.argmin(axis=0), vertices.argmax(axis=0), 0 : len(vertices) : len(vertices) // 300 + 1]
    ]


def posed(prop, points=None):
    points = _sample(prop.kind) if points is None else np.array(points, float)
    return (points * np.divide(prop.size, part_size(prop.kind))) @ _turn(prop.heading) + prop.foot


class Built:
    """A site with everything on it."""

    def __init__(self, site, heights=None):
        levels = standing_levels(Surroundings(site, heights, {}))[0] if heights else [0.0] * len(site.houses)
        self.site = site
        houses = [
            (house, build_house(house).assembly.aged().mesh, z) for house, z in zip(site.houses, levels, strict=True)
        ]
        self.around = Surroundings(site, heights, {house.id: z for house, _, z in houses})
        parts = dict(parts_of(self.around))
        self.props = [piece.element for piece in parts["Props"].pieces if piece.element]
        setting = {name: (part.mesh, part.mesh.vertices) for name, part in parts.items()}
        walls = [(mesh, mesh.vertices @ _turn(h.heading) + (h.x, h.y, z)) for h, mesh, z in houses]
        self.walls = _tree([*walls, setting["Walls"], setting["Platforms"], setting["Bridges"]])
        self.paving, self.banks = _tree([setting["Lanes"]]), _tree([setting["Waters"]])
        self.ways = shapely.union_all([*(shapely.LineString(r.points).buffer(HALF_WAY_M) for r in site.roads)])
        self.doorways = shapely.union_all([way for house in site.houses for way in _doorways(house)])
        self.indoors = shapely.union_all(shapely.buffer(self.around.plots, -0.01))
        shapely.prepare([self.ways, self.doorways, self.indoors])

    def floor(self, x, y):
        ground = float(self.around.heights([(x, y)])[0])
        slab = self.paving.ray_cast((x, y, ground + 1), DOWN)[0]
        return ground if slab is None else slab.z


def _doorways(house):
    for unit in units_of(house):
        for wall in unit.walls:
            for door in (each for each in wall.openings if each.kind != "window"):
                half = min(door.width / 2, 0.6) if door.kind == "shop" else door.width / 2
                ring = [
                    wall.point(door.centre + x * half, y) for x, y in ((-1, -0.1), (1, -0.1), (1, -1.2), (-1, -1.2))
                ]
                yield shapely.Polygon([world_point(house, *at) for at in on_plot(unit, ring)])


def _crosses(prop, tree):
    mesh = part_mesh(prop.kind)
    return bool(_tree([(mesh, posed(prop, mesh.vertices))]).overlap(tree))


def _standing_faults(built, prop, points):
    floors = np.array([built.floor(x, y) for x, y, _ in points[points[:, 2] < prop.foot[2] + 0.03][:40].tolist()])
    if prop.foot[2] > np.median(floors) + 0.02:
        yield "floats"
    if prop.foot[2] < floors.max() - 0.2:
        yield "is buried"
    if shapely.contains_xy(built.indoors, *points[points[:, 2] < prop.foot[2] + 0.3, :2].T).any():
        yield "stands in a house"
    if prop.kind in ("vat", "bench", "jars", "stone_bench", "bucket") and _crosses(prop, built.walls):
        yield "stands in a wall or a step"
    if shapely.intersects_xy(built.around.ground.water, *points[:, :2].T).any():
        yield "stands in water"


def _hanging_faults(built, prop):
    out = posed(prop, [(1, 0, 0) if prop.kind == "banner" else (0, -1, 0)])[0] - prop.foot
    out /= np.linalg.norm(out)
    rise = {"red_paper": 0.5, "climber": 1.5}.get(prop.kind, 2.8 if prop.kind.startswith("creeper") else 0.0)
    start = posed(prop, [(0.003, 0, rise)])[0] + 0.25 * out
    gap = (built.walls.ray_cast(start, -out, 1.0)[3] or math.inf) - 0.25
    least, most = {"red_paper": (0.0, 0.035), "banner": (-0.1, 0.16)}.get(prop.kind, (-0.09, 0.09))
    if not least <= gap <= most:
        yield f"is {gap:.3f} m from its wall"


def _rack_faults(built, prop):
    for point in ((0, 0, -0.03), (-1.25, -2.12, -1.15), (1.25, -2.12, -1.15)):
        x, y, z = posed(prop, [point])[0]
        roof = built.walls.ray_cast((x, y, 99), DOWN)[0]
        if roof is None or not -0.08 < z - roof.z < 0.13:  # the deck, under its tiles
            yield "is not on its roof"


def _tray_faults(built, prop, points):
    under = [each for each in built.props if prop.tag.startswith(f"{each.tag} tray")]
    poles = [_tree([(mesh := part_mesh(each.kind), posed(each, mesh.vertices))]) for each in under]
    across = (
        [posed(under[0], [(x, 0, 0)])[0] - under[0].foot + prop.foot for x in np.arange(-0.5, 0.5, 0.015)]
        if under
        else []
    )
    borne = [k for k, at in enumerate(across) if poles[0].find_nearest(at, 0.04)[0] is not None]
    if not borne or not borne[0] < len(across) / 2 < borne[-1]:
        yield "does not lie on poles"
    if _crosses(prop, built.walls):
        yield "is in a wall or a roof"


def _boat_faults(built, prop, points):
    if not shapely.contains_xy(built.around.ground.water, *points[:, :2].T).all() or _crosses(prop, built.walls):
        yield "is aground"
    water = built.banks.ray_cast((*prop.foot[:2], 99), DOWN)[0]
    if water is None or abs(water.z - prop.foot[2]) > 0.01:
        yield "is not afloat"


def faults_of(built, prop):
    points = posed(prop)
    low = points[points[:, 2] < built.floor(*prop.foot[:2]) + HEAD_M]
    if prop.kind not in ("boat", "red_paper"):
        for name, zone in (("lane", built.ways), ("door", built.doorways)):
            if shapely.contains_xy(zone, *low[:, :2].T).any():
                yield f"blocks a {name}"
    if prop.kind in STANDING:
        yield from _standing_faults(built, prop, points)
    elif prop.kind.endswith("_tray"):
        yield from _tray_faults(built, prop, points)
    elif prop.kind == "boat":
        yield from _boat_faults(built, prop, points)
    else:
        yield from (_rack_faults if prop.kind == "roof_rack" else _hanging_faults)(built, prop)


def all_faults(built):
    found = [f"{prop.kind} {prop.tag!r} {fault}" for prop in built.props for fault in faults_of(built, prop)]
    solid = [prop for prop in built.props if prop.kind in STANDING or prop.kind == "boat"]
    plans = np.array([shapely.multipoints(posed(prop)[:, :2]).convex_hull for prop in solid], object)
    pairs = shapely.STRtree(plans).query(plans, "intersects").T.tolist() if solid else []
    return found + [f"{solid[a].tag!r} meets {solid[b].tag!r}" for a, b in pairs if a < b]
