"""glTF 2.0, with no extension: a node for each building, component and kit part, and one mesh for each kit part."""

import json
import struct
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from ...arrays import Floats
from ...errors import InputError
from .bodies import Body, distinct
from .finishes import Finish, texture_png, write_texture
from .model import Group, Model
from .names import side_name
from .poses import Y_UP, Poses
from .repeats import repeats_as_parts

LARGE_TRIANGLES = 300_000  # outside the kit: about 35 houses at exterior detail
MAX_BYTES = 2**32 - 1
VERTICES, INDICES = 34962, 34963
COMPONENT_TYPES = {"<f4": 5126, "<u2": 5123, "<u4": 5125}
Entry = dict[str, Any]


def _placings(poses: Poses) -> Iterator[Entry]:
    """What is the default is left out."""
    poses = poses.y_up()
    columns = poses.positions.round(4) + 0.0, poses.quaternions().round(6) + 0.0, poses.scales.round(4)
    for position, rotation, scale in zip(*(column.tolist() for column in columns), strict=True):
        given = {"translation": position, "rotation": rotation, "scale": scale}
        yield {
            key: value
            for key, value in given.items()
            if value not in ([0, 0, 0], [0, 0, 0, 1]) and (key, value) != ("scale", [1, 1, 1])
        }


class _Document:
    def __init__(self, path: Path, *, is_large: bool) -> None:
        """A large model leaves the normals of flat faces to the reader, and stores a repeated post or beam once."""
        self._path, self._is_large = path, is_large
        self.lists: dict[str, list[Entry]] = defaultdict(list)
        self.buffer = bytearray()
        self._views: dict[tuple[int, int], tuple[int, bytearray]] = {}
        self._meshes: dict[Body, int] = {}
        self._materials: dict[Finish, int] = {}

    def add(self, kind: str, entry: Entry) -> int:
        self.lists[kind].append(entry)
        return len(self.lists[kind]) - 1

    def _store(self, content: bytes | bytearray) -> Entry:
        start = len(self.buffer)
        self.buffer += content
        self.buffer += bytes(-len(content) % 4)
        return {"buffer": 0, "byteOffset": start, "byteLength": len(content)}

    def _accessor(self, values: Floats, target: int, **more: Any) -> int:
        """Accessors of one stride share a view."""
        stride = values[0].nbytes
        if (target, stride) not in self._views:
            view = {"target": target} | ({"byteStride": stride} if target == VERTICES else {})
            self._views[target, stride] = self.add("bufferViews", view), bytearray()
        number, content = self._views[target, stride]
        kind = "SCALAR" if values.ndim == 1 else f"VEC{values.shape[1]}"
        entry = {"bufferView": number, "byteOffset": len(content), "count": len(values), "type": kind}
        content += values.tobytes()
        return self.add("accessors", entry | {"componentType": COMPONENT_TYPES[values.dtype.str]} | more)

    def _material(self, finish: Finish) -> int:
        if finish not in self._materials:
            surface: Entry = {"metallicFactor": finish.metallic, "roughnessFactor": finish.roughness}
            if finish.paint is None:
                surface["baseColorFactor"] = [*finish.linear, 1.0]
            else:
                image: Entry = {"name": finish.name, "mimeType": "image/png"}
                if self._path.suffix.lower() == ".glb":
                    image["bufferView"] = self.add("bufferViews", self._store(texture_png(finish)))
                else:
                    image["uri"] = write_texture(finish, self._path)
                surface["baseColorTexture"] = {"index": self.add("textures", {"source": self.add("images", image)})}
            entry = {"name": finish.name, "pbrMetallicRoughness": surface, "doubleSided": finish.is_thin}
            self._materials[finish] = self.add("materials", entry)
        return self._materials[finish]

    def _primitive(self, body: Body, *, has_normals: bool) -> Entry:
        normals = body.normals() if has_normals else np.zeros((len(body.corners), 0))
        kept, indices = distinct(np.column_stack([body.corners, body.uvs, normals.round(3)]))
        points = (body.vertices[body.corners[kept]] @ Y_UP.T).astype("<f4")
        bounds = {"min": points.min(axis=0).tolist(), "max": points.max(axis=0).tolist()}
        attributes = {
            "POSITION": self._accessor(points, VERTICES, **bounds),
            "TEXCOORD_0": self._accessor((body.uvs[kept] * (1, -1) + (0, 1)).astype("<f4"), VERTICES),
        }
        if has_normals:
            attributes["NORMAL"] = self._accessor((normals[kept] @ Y_UP.T).astype("<f4"), VERTICES)
        triangles = indices[body.triangles()].ravel().astype("<u2" if len(kept) < 2**16 else "<u4")
        material = self._material(body.main_finish)
        return {"attributes": attributes, "indices": self._accessor(triangles, INDICES), "material": material}

    def _mesh(self, body: Body, *, is_part: bool) -> int:
        has_normals = body.smooth | (is_part or not self._is_large)
        parts = body.split(2 * body.finishes + has_normals)
        primitives = [self._primitive(part, has_normals=bool(key % 2)) for key, part in parts]
        return self.add("meshes", {"name": body.name, "primitives": primitives})

    def component(self, name: str, group: Group) -> int:
        group = repeats_as_parts(group) if self._is_large else group
        node: Entry = {"name": f"{name} {group.component}", "extras": {"component": group.component}}
        if group.body is not None:
            node["mesh"] = self._mesh(group.body, is_part=False)
        for part, placing in zip(group.parts, _placings(group.poses), strict=True):
            if part not in self._meshes:
                self._meshes[part] = self._mesh(part, is_part=True)
            node.setdefault("children", []).append(self.add("nodes", {"mesh": self._meshes[part]} | placing))
        return self.add("nodes", node)

    def close(self) -> None:
        for number, content in self._views.values():
            self.lists["bufferViews"][number] |= self._store(content)


def write_gltf(model: Model, path: Path) -> None:
    items = list(model.items)
    document = _Document(path, is_large=sum(item.body.triangle_count for item in items) > LARGE_TRIANGLES)
    roots = []
    for item in items:
        children = [document.component(item.name, group) for group in item.components()]
        node = {"name": item.name, "children": children, "extras": dict(item.properties)}
        roots.append(document.add("nodes", node | next(_placings(item.pose))))
    document.close()
    is_binary, buffer = path.suffix.lower() == ".glb", document.buffer
    side = path.with_name(f"{side_name(path)}.bin")
    head = {
        "asset": {"version": "2.0", "generator": "Huizhou"},
        "scene": 0,
        "scenes": [{"nodes": roots, "extras": dict(model.place.properties)}],
        "buffers": [{"byteLength": len(buffer)} | ({} if is_binary else {"uri": side.name})],
    }
    text = json.dumps(head | document.lists, separators=(",", ":")).encode()
    text += b" " * (-len(text) % 4)
    if not is_binary:
        side.write_bytes(buffer)
        path.write_bytes(text)
        return
    if (length := 28 + len(text) + len(buffer)) > MAX_BYTES:
        raise InputError("the model is over the 4 GB that this format holds; export fewer houses, or less detail")
    with path.open("wb") as file:
        file.writelines([struct.pack("<4sIII4s", b"glTF", 2, length, len(text), b"JSON"), text])
        file.writelines([struct.pack("<I4s", len(buffer), b"BIN\0"), buffer])
