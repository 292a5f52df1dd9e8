"""A Body: convex faces with a finish each, and UVs in the units of its texture."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...arrays import Flags, Floats, Ints
from ...geometry.assembly import face_normals
from ...site.palettes import USUAL, Palette
from .finishes import Finish
from .tints import tinted

FLAT = 1e-10  # square metres: a corner that turns less is straight
UP = np.array([0.0, 0.0, 1.0])


def _ranges(starts: Ints, counts: Ints) -> Ints:
    """Each start, and the numbers that follow it, end to end."""
    return np.asarray(np.repeat(starts - (np.cumsum(counts) - counts), counts) + np.arange(counts.sum()))


def _unit(vectors: Floats) -> Floats:
    lengths = np.linalg.norm(vectors, axis=1, keepdims=True)
    return np.where(lengths > 0, vectors / np.maximum(lengths, np.finfo(float).tiny), UP)


@dataclass(frozen=True, eq=False)
class Body:
    name: str
    vertices: Floats
    corners: Ints
    uvs: Floats  # per corner
    face_sizes: Ints
    smooth: Flags
    finishes: Ints  # per face: its place in FINISHES
    solids: Ints
    palette: Palette = USUAL

    def finish(self, number: int) -> Finish:
        return tinted(int(number), self.palette)

    @property
    def used_finishes(self) -> list[Finish]:
        """In the order of their numbers."""
        return list(map(self.finish, np.unique(self.finishes).tolist()))

    @property
    def main_finish(self) -> Finish:
        return self.finish(int(np.bincount(self.finishes).argmax()))

    @cached_property
    def face_starts(self) -> Ints:
        return np.asarray(np.cumsum(self.face_sizes) - self.face_sizes)

    @property
    def corner_faces(self) -> Ints:
        return np.repeat(np.arange(len(self.face_sizes)), self.face_sizes)

    @property
    def next_corners(self) -> Ints:
        following = np.arange(1, len(self.corners) + 1)
        following[self.face_starts + self.face_sizes - 1] = self.face_starts
        return following

    @property
    def triangle_count(self) -> int:
        return int((self.face_sizes - 2).sum())

    def triangles(self) -> Ints:
        """(n, 3) corners."""
        second = _ranges(self.face_starts + 1, self.face_sizes - 2)
        return np.column_stack([np.repeat(self.face_starts, self.face_sizes - 2), second, second + 1])

    def face_normals(self) -> Floats:
        return _unit(face_normals(self.vertices[self.corners], self.face_sizes))

    def normals(self) -> Floats:
        """Per corner."""
        normals, is_smooth = self.face_normals()[self.corner_faces], self.smooth[self.corner_faces]
        sums = np.zeros_like(self.vertices)
        np.add.at(sums, self.corners[is_smooth], normals[is_smooth])
        normals[is_smooth] = _unit(sums[self.corners[is_smooth]])
        return normals

    def with_faces(self, faces: Ints, corners: Ints | None = None, sizes: Ints | None = None) -> "Body":
        """Only these faces, and the vertices that they use. `corners` and `sizes` give them other outlines."""
        sizes = self.face_sizes[faces] if sizes is None else sizes
        corners = _ranges(self.face_starts[faces], sizes) if corners is None else corners
        used, renumbered = np.unique(self.corners[corners], return_inverse=True)
        per_face = self.smooth[faces], self.finishes[faces], self.solids[faces]
        return Body(self.name, self.vertices[used], renumbered, self.uvs[corners], sizes, *per_face, self.palette)

    def split(self, keys: Ints) -> Iterator[tuple[int, "Body"]]:
        """By a number for each face."""
        for key, faces in grouped(keys):
            yield key, self.with_faces(faces)

    def named(self, name: str) -> "Body":
        return replace(self, name=name)


def grouped(keys: Ints) -> Iterator[tuple[int, Ints]]:
    """Each key in rising order, and the places that have it."""
    order = np.argsort(keys, kind="stable")
    found, starts = np.unique(keys[order], return_index=True)
    yield from zip(found.tolist(), np.split(order, starts[1:]), strict=False)


def distinct(rows: Floats) -> tuple[Ints, Ints]:
    """One place for each different row, and which of those each row is."""
    order = np.lexsort(rows.T[::-1])
    is_new = np.concatenate([[True], (rows[order[1:]] != rows[order[:-1]]).any(axis=1)])[: len(rows)]
    which = np.empty(len(rows), int)
    which[order] = np.cumsum(is_new) - 1
    return order[is_new], which


def _ears(points: list[list[float]]) -> list[int]:
    """Cut an anticlockwise outline into triangles, three places for each."""

    def turn(a: int, b: int, c: int) -> float:
        (ax, ay), (bx, by), (cx, cy) = points[a], points[b], points[c]
        return (bx - ax) * (cy - ay) - (by - ay) * (cx - ax)

    def is_ear(a: int, b: int, c: int) -> bool:
        others = (p for p in left if points[p] not in (points[a], points[b], points[c]))
        return turn(a, b, c) > FLAT and not any(
            min(turn(a, b, p), turn(b, c, p), turn(c, a, p)) >= -FLAT for p in others
        )

    left, tip, misses = list(range(len(points))), 0, 0
    cut: list[int] = []
    while len(left) > 3:
        tip %= len(left)
        ear = left[tip - 1], left[tip], left[(tip + 1) % len(left)]
        if misses > len(left) or is_ear(*ear):  # an outline that crosses itself may have no ear
            cut += ear
            del left[tip]
            misses = 0
        tip, misses = tip + 1, misses + 1
    return cut + left


def made_convex(body: Body) -> Body:
    """Many readers cut a face into a fan, which is right only if it is convex."""
    points, following, faces = body.vertices[body.corners], body.next_corners, body.corner_faces
    edges, normals = points[following] - points, body.face_normals()
    turns = (np.cross(edges, edges[following]) * normals[faces]).sum(axis=1)
    is_concave = np.bincount(faces, turns < -FLAT, len(normals)) > 0
    if not is_concave.any():
        return body
    cuts = []
    for face in np.flatnonzero(is_concave).tolist():
        start, axis = body.face_starts[face], int(np.abs(normals[face]).argmax())
        plane = [(axis + 1) % 3, (axis + 2) % 3][:: 1 if normals[face, axis] > 0 else -1]
        cuts.append(start + np.array(_ears(points[start : start + body.face_sizes[face], plane].tolist())))
    kept, pieces = np.flatnonzero(~is_concave), np.repeat(np.flatnonzero(is_concave), body.face_sizes[is_concave] - 2)
    return body.with_faces(
        np.concatenate([kept, pieces]),
        np.concatenate([np.flatnonzero(~is_concave[faces]), *cuts]),
        np.concatenate([body.face_sizes[kept], np.full(len(pieces), 3)]),
    )
