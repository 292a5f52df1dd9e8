"""What every format is written from: buildings at one level of detail, with their finishes and kit parts."""

import zlib
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from ...arrays import Flags, Ints
from ...buildings import Building
from ...geometry.assembly import Assembly, Coat, Detail, Mesh, Piece, rotation_matrices
from ...kit.catalogue import part_mesh
from ...site.model import Site
from ...site.palettes import Palette
from ..common.reference_systems import system_of
from .bodies import Body, grouped, made_convex
from .finishes import dyed, finishes_of
from .names import printable
from .poses import Poses
from .texture_uvs import unwrapped
from .tints import Changes, changes_to, suffix_of

Properties = Mapping[str, str | int | float]


@dataclass(frozen=True)
class Group:
    """One component of a building, or one piece."""

    piece: Piece  # its first
    body: Body | None
    parts: tuple[Body, ...]  # the same object wherever a part is used
    poses: Poses  # of the parts

    @property
    def component(self) -> str:
        return self.piece.component


@dataclass(frozen=True)
class Item:
    """A building, in its own axes."""

    name: str
    kind: str
    properties: Properties
    pose: Poses
    assembly: Assembly
    body: Body
    parts: tuple[Body, ...]
    poses: Poses
    part_solids: Ints

    @property
    def triangle_count(self) -> int:
        return self.body.triangle_count + sum(part.triangle_count for part in self.parts)

    def components(self) -> Iterator[Group]:
        firsts: dict[str, int] = {}
        places = [firsts.setdefault(piece.component, place) for place, piece in enumerate(self.assembly.pieces)]
        return self._groups(np.array(places, int)[self.assembly.solid_pieces])

    def pieces(self) -> Iterator[Group]:
        return self._groups(self.assembly.solid_pieces)

    def _groups(self, solid_pieces: Ints) -> Iterator[Group]:
        bodies, placed = (
            dict(self.body.split(solid_pieces[self.body.solids])),
            dict(grouped(solid_pieces[self.part_solids])),
        )
        for place in sorted({*bodies, *placed}):
            piece, chosen = self.assembly.pieces[place], placed.get(place, np.zeros(0, int))
            body = bodies[place].named(f"{self.name} {piece.component}") if place in bodies else None
            yield Group(piece, body, tuple(self.parts[index] for index in chosen), self.poses[chosen])


@dataclass(frozen=True)
class MapPlace:
    """Where the model's origin lies on the map."""

    x: float
    y: float
    metres_per_unit: tuple[float, float]
    crs: str  # such as EPSG:32650; empty for a site in its own metres

    @classmethod
    def of(cls, site: Site) -> "MapPlace":
        place, stated = cls(*site.frame.origin, site.frame.metres_per_unit, ""), site.extra.get("crs")
        if site.frame.is_local or (stated is None and not place.is_in_degrees):
            return place
        return replace(place, crs=system_of(stated).name)

    @property
    def is_in_degrees(self) -> bool:
        return self.metres_per_unit[1] > 10_000

    @property
    def properties(self) -> Properties:
        east, north = self.metres_per_unit
        return {
            "crs": self.crs,
            "origin_x": self.x,
            "origin_y": self.y,
            "metres_per_unit_x": east,
            "metres_per_unit_y": north,
        }


@dataclass(frozen=True)
class Model:
    items: Iterable[Item]
    place: MapPlace


def _body(name: str, mesh: Mesh, finishes: Ints, faces: Ints) -> Body:
    finishes = dyed(finishes, mesh)
    whole = Body(name, mesh.vertices, mesh.corners, mesh.uvs, mesh.face_sizes, mesh.smooth, finishes, mesh.solids)
    body = whole.with_faces(faces)
    return made_convex(unwrapped(body, zlib.crc32(name.encode()))) if len(faces) else body


@cache
def _part(name: str, coat: int) -> Body:
    mesh = part_mesh(name)
    finishes = finishes_of(mesh.roles, coat)
    if coat and np.array_equal(finishes, finishes_of(mesh.roles, Coat.NATURAL)):
        return _part(name, 0)
    return _body(f"{name}_{Coat(coat).name.lower()}" if coat else name, mesh, finishes, np.arange(len(finishes)))


@cache
def _changed_part(part: Body, changes: Changes) -> Body:
    """One for all the houses in which it looks alike."""
    return replace(part, name=part.name + suffix_of(changes), palette=Palette(**dict(changes)))


def _in_palette(parts: list[Body], palette: Palette) -> tuple[Body, ...]:
    changes = {part: changes_to(tuple(np.unique(part.finishes).tolist()), palette) for part in set(parts)}
    return tuple(_changed_part(part, changes[part]) if changes[part] else part for part in parts)


def _plain(value: object) -> str | int | float:
    if isinstance(value, float):
        return round(float(value), 4)
    return value if type(value) is int and abs(value) < 2**31 else printable(value)


def item_of(building: Building, detail: Detail, pose: Poses | None = None, solids: Flags | bool = True) -> Item:
    """`pose` stands in for the building's own, and `solids` says which are to be shown at all."""
    assembly, name = building.assembly, printable(building.id)
    mesh, placed, shown = assembly.mesh, assembly.placements, (assembly.solid_details <= detail) & solids
    pieces = assembly.solid_pieces[mesh.solids]
    ages = np.array([piece.age for piece in assembly.pieces], float)[pieces]
    is_roof = np.array([piece.component == "roof" for piece in assembly.pieces], bool)[pieces]
    finishes = finishes_of(mesh.roles, assembly.solid_coats[mesh.solids], ages, is_roof)
    chosen = np.flatnonzero(shown[placed.solids] & placed.scales.all(axis=1))
    coats = assembly.solid_coats[placed.solids].tolist()
    if pose is None:
        turn = rotation_matrices(np.array([[0.0, 0.0, building.heading]]))
        pose = Poses(np.array([[building.x, building.y, building.z]], float), turn, np.ones((1, 3)))
    properties = {"id": building.id, "kind": building.kind, **building.properties}
    return Item(
        name,
        building.kind,
        {printable(key): _plain(value) for key, value in properties.items()},
        pose,
        assembly,
        replace(_body(name, mesh, finishes, np.flatnonzero(shown[mesh.solids])), palette=building.palette),
        _in_palette([_part(placed.parts[index], coats[index]) for index in chosen], building.palette),
        Poses(placed.positions, rotation_matrices(placed.rotations), placed.scales)[chosen],
        placed.solids[chosen],
    )
