"""DXF in 3D: a block for each building and each kit part, and a layer for each component."""

import math
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from .bodies import Body
from .finishes import Finish
from .model import Item, Model
from .names import Names, one_word
from .png import rgb
from .poses import Poses

VERSION = "R2010"  # the first with meshes
METRES = 6
ATTRIBUTE_M = 0.3
MAX_ATTRIBUTE = 250


def _colour(finish: Finish) -> tuple[int, ...]:
    return tuple(rgb(finish.colour).astype(int).tolist())


def _add_meshes(block: Any, body: Body, layer: str) -> None:
    for number, part in body.split(body.finishes):
        mesh = block.add_mesh({"layer": layer})
        mesh.rgb, mesh.vertices = _colour(body.finish(number)), part.vertices.round(5).tolist()
        corners = part.corners.tolist()
        mesh.faces = [
            corners[start : start + size]
            for start, size in zip(part.face_starts.tolist(), part.face_sizes.tolist(), strict=True)
        ]


def _insertions(poses: Poses) -> Iterator[tuple[Any, dict[str, Any]]]:
    """An insertion is given in the axes that its own Z axis implies."""
    from ezdxf.math import OCS

    for position, axes, (x, y, z) in zip(
        poses.positions.tolist(),
        poses.rotations.transpose(0, 2, 1).round(12).tolist(),
        poses.scales.tolist(),
        strict=True,
    ):
        own = OCS(axes[2])
        along = own.from_wcs(axes[0])
        turn = math.degrees(math.atan2(along.y, along.x))
        yield own.from_wcs(position), {"extrusion": axes[2], "rotation": turn, "xscale": x, "yscale": y, "zscale": z}


class _Drawing:
    def __init__(self) -> None:
        import ezdxf

        self.document = ezdxf.new(VERSION, units=METRES)
        self._names, self._blocks = Names(), dict[Body, str]()

    def _layer(self, name: str, body: Body | None = None) -> str:
        name = one_word(name)
        if name not in self.document.layers:
            layer = self.document.layers.add(name)
            if body is not None:
                layer.rgb = _colour(body.main_finish)
        return name

    def _new_block(self, name: str) -> Any:
        block = self.document.blocks.new(self._names.unique(one_word(name)))
        block.units = METRES
        return block

    def _part(self, part: Body) -> str:
        if part not in self._blocks:
            block = self._new_block(f"kit_{part.name}")
            _add_meshes(block, part, "0")  # which takes the layer of each insertion
            self._blocks[part] = block.name
        return self._blocks[part]

    def add(self, item: Item, pose: Poses) -> None:
        block = self._new_block(f"{item.kind}_{item.name}")
        for group in item.components():
            layer = self._layer(group.component, group.body or group.parts[0])
            if group.body is not None:
                _add_meshes(block, group.body, layer)
            for part, (point, placing) in zip(group.parts, _insertions(group.poses), strict=True):
                block.add_blockref(self._part(part), point, placing | {"layer": layer})
        point, placing = next(_insertions(pose))
        insertion = self.document.modelspace().add_blockref(
            block.name, point, placing | {"layer": self._layer(item.kind)}
        )
        for key, value in item.properties.items():
            tag, style = one_word(key).upper(), {"height": ATTRIBUTE_M, "flags": 1}
            block.add_attdef(tag, dxfattribs=style)
            insertion.add_attrib(tag, str(value)[:MAX_ATTRIBUTE].replace("^", "^ "), point, style)


def write_dxf(model: Model, path: Path) -> None:
    """A site from a survey in metres goes back to that survey's coordinates."""
    drawing, place = _Drawing(), model.place
    origin = np.array([place.x, place.y, 0.0]) * (place.metres_per_unit == (1.0, 1.0))
    points = []
    for item in model.items:
        pose = replace(item.pose, positions=item.pose.positions + origin)
        drawing.add(item, pose)
        reach = np.abs(item.body.vertices).max(initial=1.0)
        points += [pose.positions[0] - reach, pose.positions[0] + reach]
    for key, value in place.properties.items():
        drawing.document.header.custom_vars.append(key, str(value))
    low, high = np.min(points, axis=0), np.max(points, axis=0)
    drawing.document.set_modelspace_vport(float((high - low)[:2].max()), ((low + high) / 2)[:2].tolist())
    drawing.document.saveas(path)
