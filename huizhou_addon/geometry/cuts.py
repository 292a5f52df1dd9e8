"""Cut faces along planes, so that a large one has the vertices to bend."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Flags, Floats, Ints
from .assembly import Mesh

ON_PLANE_M = 0.0013  # a vertex this near a plane is on it. No round number, so that no system sees it otherwise
END_M = 0.031


def _numbered(counts: Ints) -> tuple[Ints, Ints]:
    """With so many items for each owner: each item's owner, and its place among that owner's."""
    owners = np.repeat(np.arange(len(counts)), counts)
    return owners, np.arange(len(owners)) - (np.cumsum(counts) - counts).take(owners)


@dataclass(frozen=True)
class Faces:
    """Some faces of a mesh, while they are worked on."""

    vertices: Floats  # the mesh's, and then new ones
    sizes: Ints
    corners: Ints
    marks: Floats  # per corner: its UV and its stains
    origins: Ints  # per face: the face of the mesh that it is part of

    @cached_property
    def starts(self) -> Ints:
        return np.cumsum(self.sizes) - self.sizes

    @property
    def following(self) -> Ints:
        """For each corner, the next round its face."""
        following, ends = np.arange(1, len(self.corners) + 1), np.cumsum(self.sizes)
        following[ends - 1] = ends - self.sizes
        return following

    def only(self, chosen: Ints) -> "Faces":
        sizes = self.sizes.take(chosen)
        loops = _loops(self.starts.take(chosen), sizes)
        corners, marks = self.corners.take(loops), self.marks.take(loops, axis=0)
        return Faces(self.vertices, sizes, corners, marks, self.origins.take(chosen))

    def replaced(self, gone: Ints, new: "Faces") -> "Faces":
        """Without some faces, and with new ones, whose vertices begin with these."""
        is_kept = np.ones(len(self.sizes), bool)
        is_kept[gone] = False
        kept = self.only(np.flatnonzero(is_kept))
        names = ("sizes", "corners", "marks", "origins")
        return Faces(new.vertices, *(np.concatenate([getattr(kept, name), getattr(new, name)]) for name in names))


def _loops(starts: Ints, sizes: Ints) -> Ints:
    """Each start and the numbers that follow it, end to end."""
    ends = np.cumsum(sizes)
    return np.asarray(np.repeat(starts - ends + sizes, sizes) + np.arange(ends[-1] if len(ends) else 0))


def _slabs(planes: Floats, values: Floats) -> tuple[Ints, Ints]:
    """The first and the last slab between planes that each value lies in. They differ for one on a plane."""
    places = np.searchsorted((planes[:, None] + (-ON_PLANE_M, ON_PLANE_M)).ravel(), values)
    return places >> 1, (places + 1) >> 1


def _pieces(faces: Faces, axis: int, planes: Floats, low: Ints, high: Ints, first: Ints, last: Ints) -> Faces:
    """Put a point wherever an edge crosses a plane. The points of a face that lie in one slab are then a piece.

    Each corner lies in the slabs from `low` to `high`, and each face in those from `first` to `last`.
    """
    following = faces.following
    rising = low.take(following) - high
    own, rank = _numbered(1 + np.maximum(np.maximum(rising, low - high.take(following)), 0))
    new = np.flatnonzero(rank)
    start, rank = own.take(new), rank.take(new)
    end, count = following.take(start), len(faces.vertices)
    plane = np.where(rising.take(start) > 0, high.take(start) + rank - 1, low.take(start) - rank)
    a, b = faces.corners.take(start), faces.corners.take(end)
    here, there = faces.vertices.take(a, axis=0), faces.vertices.take(b, axis=0)
    share = ((planes.take(plane) - here[:, axis]) / (there[:, axis] - here[:, axis]))[:, None]
    before, after = faces.marks.take(start, axis=0), faces.marks.take(end, axis=0)
    # Two faces share the point on the edge between them.
    keys = (np.minimum(a, b).astype(np.int64) * count + np.maximum(a, b)) * len(planes) + plane
    _, firsts, numbers = np.unique(keys, return_index=True, return_inverse=True)

    pieces, face = last - first + 1, np.repeat(np.arange(len(first)), faces.sizes)
    offset, least, most = (each.take(face) for each in (np.cumsum(pieces) - pieces - first, first, last))
    lows, highs = (np.maximum(low, least) + offset).take(own), (np.minimum(high, most) + offset).take(own)
    lows[new] = offset.take(start) + plane
    highs[new] = lows.take(new) + 1
    own[new] = len(face) + np.arange(len(new))
    point, side = _numbered(highs - lows + 1)
    piece = lows.take(point) + side
    rows = own.take(point.take(np.argsort(piece, kind="stable")))
    return Faces(
        np.concatenate([faces.vertices, (here + (there - here) * share).take(firsts, axis=0)]),
        np.bincount(piece),
        np.concatenate([faces.corners, count + numbers]).take(rows),
        np.concatenate([faces.marks, before + (after - before) * share]).take(rows, axis=0),
        np.repeat(faces.origins, pieces),
    )


def _cut_across(faces: Faces, axis: int, planes: Floats) -> Faces:
    places, starts = faces.vertices[:, axis].take(faces.corners), faces.starts
    low, high = _slabs(planes, places)
    first, last = np.minimum.reduceat(high, starts), np.maximum.reduceat(low, starts)
    # The end of a round timber may all but lie in a plane. Its many corners on the plane would go to both pieces.
    is_end = (faces.sizes > 4) & (np.maximum.reduceat(places, starts) - np.minimum.reduceat(places, starts) < END_M)
    if not len(crossing := np.flatnonzero((first < last) & ~is_end)):
        return faces
    loops = _loops(starts.take(crossing), faces.sizes.take(crossing))
    bounds = low.take(loops), high.take(loops), first.take(crossing), last.take(crossing)
    return faces.replaced(crossing, _pieces(faces.only(crossing), axis, planes, *bounds))


def faces_of(mesh: Mesh, origins: Ints) -> Faces:
    sizes = mesh.face_sizes.take(origins)
    loops = _loops(mesh.face_starts.take(origins), sizes)
    marks = np.hstack([mesh.uvs.take(loops, axis=0), mesh.stains.take(loops, axis=0)])
    return Faces(mesh.vertices, sizes, mesh.corners.take(loops), marks, origins)


def _may_cross(mesh: Mesh, planes: tuple[Floats, ...]) -> Flags:
    """A face lies in one cell if none of its corners is in another than the corner before it."""
    cells, starts = np.zeros(len(mesh.vertices), np.int64), mesh.face_starts
    for axis, along in enumerate(planes):
        cells = cells * (len(along) + 1) + np.searchsorted(along, mesh.vertices[:, axis])
    cells = cells.take(mesh.corners)
    steps = np.zeros(len(cells), bool)
    steps[1:] = cells[1:] != cells[:-1]
    steps[starts] = False
    is_crossing = np.zeros(len(starts), bool)
    is_crossing[np.searchsorted(starts, np.flatnonzero(steps)) - 1] = True
    return is_crossing


def cut_faces(mesh: Mesh, chosen: Flags, planes: tuple[Floats, ...]) -> Faces:
    """The pieces of the chosen faces that cross a plane. `planes` are rising values of x, of y and perhaps of z."""
    faces = faces_of(mesh, np.flatnonzero(chosen & _may_cross(mesh, planes)))
    for axis, along in enumerate(planes if len(faces.sizes) else ()):
        faces = _cut_across(faces, axis, along)
    return faces


def with_faces(mesh: Mesh, faces: Faces) -> Mesh:
    """With these in place of the faces that they came from. The faces of a solid stay together."""
    is_kept = np.ones(len(mesh.face_sizes), bool)
    is_kept[faces.origins] = False
    kept = np.flatnonzero(is_kept)
    origins = np.concatenate([kept, faces.origins])
    order = np.argsort(origins, kind="stable")
    sizes = np.concatenate([mesh.face_sizes[kept], faces.sizes]).take(order)
    starts = np.concatenate([mesh.face_starts[kept], len(mesh.corners) + faces.starts]).take(order)
    loops, origins = _loops(starts, sizes), origins.take(order)
    new_uvs, new_stains = faces.marks[:, :2], faces.marks[:, 2:]
    pairs = ((mesh.corners, faces.corners), (mesh.uvs, new_uvs), (mesh.stains, new_stains))
    corners, uvs, stains = (np.concatenate(pair).take(loops, axis=0) for pair in pairs)
    per_face = (values.take(origins) for values in (mesh.roles, mesh.smooth, mesh.solids))
    return Mesh(faces.vertices, sizes, corners, uvs, stains, *per_face)
