"""Wavefront OBJ. It has no instances, so every tile is written out."""

from pathlib import Path
from typing import TextIO

import numpy as np

from ...arrays import Floats
from ...errors import InputError
from .bodies import Body, distinct, grouped
from .finishes import Finish, write_texture
from .model import Model
from .names import Names, one_word, side_name
from .poses import Y_UP
from .text import rows_as_text

MAX_TRIANGLES = 30_000_000  # about a hundred houses with their tiles, and 2 GB


class _Writer:
    def __init__(self, file: TextIO) -> None:
        self._file, self._vertices, self._uvs = file, 0, 0
        self._known: dict[Body, Floats] = {}
        self.finishes: dict[Finish, None] = {}

    def _uv_numbers(self, body: Body) -> Floats:
        kept, which = distinct(body.uvs)
        self._file.write(rows_as_text("vt %.4f %.4f\n", body.uvs[kept]))
        self._uvs += len(kept)
        return which + self._uvs - len(kept) + 1

    def copies(self, body: Body, matrices: Floats, *, is_part: bool) -> None:
        """A part's UVs serve all its copies."""
        uvs = self._known[body] if body in self._known else self._uv_numbers(body)
        if is_part:
            self._known[body] = uvs
        points = (body.vertices @ matrices[:, :3, :3].transpose(0, 2, 1) + matrices[:, None, :3, 3]) @ Y_UP.T
        self._file.write(rows_as_text("v %.4f %.4f %.4f\n", points.reshape(-1, 3)))
        firsts = self._vertices + 1 + len(body.vertices) * np.arange(len(matrices))
        self._vertices += len(matrices) * len(body.vertices)
        is_mirrored = np.linalg.det(matrices)[:, None, None] < 0
        for key, alike in grouped(2 * body.finishes + body.smooth):
            self.finishes[finish := body.finish(key // 2)] = None
            self._file.write(f"usemtl {finish.name}\ns {'1' if key % 2 else 'off'}\n")
            for size, faces in grouped(body.face_sizes[alike]):
                corners = body.face_starts[alike[faces], None] + np.arange(size)
                corners = np.where(is_mirrored, corners[:, ::-1], corners)
                pairs = np.stack([body.corners[corners] + firsts[:, None, None], uvs[corners]], axis=3)
                self._file.write(rows_as_text("f" + " %d/%d" * size + "\n", pairs.reshape(-1, 2 * size)))


def _material(finish: Finish, path: Path) -> str:
    colour = finish.linear if finish.paint is None else (1, 1, 1)
    lines = [f"newmtl {finish.name}", f"Kd {' '.join(map(str, colour))}", "Ks 0.2 0.2 0.2", "illum 2"]
    lines += [f"Ns {1000 * (1 - finish.roughness) ** 2:.1f}"]
    lines += [] if finish.paint is None else [f"map_Kd {write_texture(finish, path)}"]
    return "\n".join(lines) + "\n\n"


def write_obj(model: Model, path: Path) -> None:
    items, count = [], 0
    for item in model.items:
        items.append(item)
        if (count := count + item.triangle_count) > MAX_TRIANGLES:
            raise InputError(
                f"OBJ repeats every tile, which makes over {MAX_TRIANGLES // 10**6} million triangles here;"
                " export the massing, fewer houses, or glTF, FBX or USD"
            )
    library, names = path.with_name(f"{side_name(path)}.mtl"), Names()
    with path.open("w", encoding="utf-8", newline="\n") as file:
        file.write("# Huizhou: metres, with Y up\n")
        file.writelines(f"# {key} {value}\n" for key, value in model.place.properties.items())
        file.write(f"mtllib {library.name}\n")
        writer = _Writer(file)
        for item in items:
            name, world = names.unique(one_word(item.name)), item.pose.matrices()
            for group in item.components():
                title = f"{name}.{one_word(group.component)}"
                file.write(f"o {title}\ng {title}\n")
                if group.body is not None:
                    writer.copies(group.body, world, is_part=False)
                matrices = world @ group.poses.matrices()
                for part in dict.fromkeys(group.parts):
                    writer.copies(part, matrices[[own is part for own in group.parts]], is_part=True)
    library.write_text("".join(_material(finish, path) for finish in writer.finishes), encoding="utf-8")
