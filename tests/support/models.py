"""A small model with everything that an export must carry, and its measures, taken straight from the Assemblies."""

from dataclasses import replace
from functools import cache

import numpy as np

from huizhou_addon import Site
from huizhou_addon.buildings import Building, buildings_of
from huizhou_addon.geometry.assembly import Coat, Detail, Role, rotation_matrices
from huizhou_addon.geometry.builder import Builder
from huizhou_addon.house.presets import preset
from huizhou_addon.io.exporters.model import MapPlace, Model, item_of
from huizhou_addon.io.exporters.poses import Poses
from huizhou_addon.kit.catalogue import part_mesh
from huizhou_addon.style.recommender import completed

NAME = '=承志堂 <a href="x">&\'\\\n'
PRINTED_NAME = NAME.replace("\n", " ")


def samples():
    """A box of every role, a concave slab, and a kit part that is turned every way and stretched."""
    out = Builder()
    out.component("yard_wall")
    out.piece("wall", (1.0, 1.0, 1.0), len(Role))
    for role in Role:
        out.box(role, (role, role + 0.5), (0, 1), (0, 1))
    out.component("something_new")
    out.piece("thing", (1.0, 1.0, 1.0))
    out.prism(Role.PAVING, [(x, y, 2.0) for x, y in ((0, 0), (4, 0), (4, 4), (3, 1), (1, 1), (0, 4))], (0, 0, 0.2))
    for out.coat in Coat:
        out.place(
            "eave_1", (out.coat * 2.0, 5.0, 3.0), (3.0, 7.0, 5.0), (0.4 * out.coat, np.pi / 2 * (out.coat - 1), 1.1)
        )
    return out.finish()


@cache
def standing():
    """Each building, and its matrix. The second is mirrored and stretched."""
    house = replace(completed(preset("a").house(NAME)), x=20.0, y=-7.0, heading=0.6, width=5.0, depth=4.0)
    house = replace(house, features={**house.features, "floors": 2, "window_number": "more"})
    found = []
    for building, scale in (
        (next(buildings_of(Site((house,)))), 1),
        (Building(7, "setting", samples(), {}, z=3.0, heading=2.0), (-1, 2, 1.5)),
    ):
        matrix = np.eye(4)
        matrix[:3, :3] = rotation_matrices(np.array([[0, 0, building.heading]]))[0] * scale
        matrix[:3, 3] = building.x, building.y, building.z
        found.append((building, matrix))
    return found


def model(detail=Detail.EXTERIOR, site=None):
    (house, _), (other, matrix) = standing()
    return Model([item_of(house, detail), item_of(other, detail, Poses.of_matrix(matrix))], MapPlace.of(site or Site()))


def fans(sizes, corners):
    starts = np.cumsum(sizes) - sizes
    return np.array(
        [corners[[s, s + k, s + k + 1]] for s, n in zip(starts, sizes, strict=True) for k in range(1, n - 1)], int
    ).reshape(-1, 3)


def moved(triangles, matrix):
    """A mirror keeps faces facing outward."""
    matrix = np.array(matrix)
    return (triangles @ matrix[:3, :3].T + matrix[:3, 3])[:, :: -1 if np.linalg.det(matrix) < 0 else 1]


def triangles_of(assembly, detail):
    mesh, placed = assembly.mesh, assembly.placements
    shown = np.repeat(assembly.solid_details[mesh.solids] <= detail, mesh.face_sizes - 2)
    found = [mesh.vertices[fans(mesh.face_sizes, mesh.corners)[shown]]]
    parts = {
        name: (part := part_mesh(name)).vertices[fans(part.face_sizes, part.corners)] for name in set(placed.parts)
    }
    for k, turn in enumerate(rotation_matrices(placed.rotations)):
        if assembly.solid_details[placed.solids[k]] <= detail:
            found.append(parts[placed.parts[k]] * placed.scales[k] @ turn.T + placed.positions[k])
    return np.concatenate(found)


@cache
def expected(detail=Detail.EXTERIOR):
    return np.concatenate([moved(triangles_of(building.assembly, detail), matrix) for building, matrix in standing()])


def from_y_up(triangles):
    return triangles[..., [0, 2, 1]] * (1, -1, 1)


def assert_same(found, wanted):
    """As many triangles, in the same box, with the same volume and moments however each face was cut."""

    def measures(triangles):
        corners, around = triangles.reshape(-1, 3), triangles - wanted.mean(axis=(0, 1))
        volumes = np.linalg.det(around) / 600  # negative where a face is turned inside out
        return [*corners.min(axis=0), *corners.max(axis=0), volumes.sum(), *volumes @ around.mean(axis=1) / 10]

    assert len(found) == len(wanted)
    np.testing.assert_allclose(measures(found), measures(wanted), atol=0.002)
