"""FBX, with its textures inside. Every placement of a kit part shares one geometry."""

from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

from ...arrays import Floats
from .bodies import Body, distinct
from .fbx_records import CREATION_TIME, FILE_ID, VERSION, Id, Record, encode_fbx
from .finishes import Finish, texture_png
from .model import Model, Properties
from .names import Names, side_name
from .poses import Y_UP, Poses

ROOT = Id(0)
FIRST_ID = 1_000_000
CENTIMETRES_PER_UNIT = 100.0
AXES = {"UpAxis": 1, "UpAxisSign": 1, "FrontAxis": 2, "FrontAxisSign": 1, "CoordAxis": 0, "CoordAxisSign": 1}
TRANSFORMS = ("Lcl Translation", "Lcl Rotation", "Lcl Scaling")
SCALES_AS_MATRICES_DO = 1
Setting = tuple[Any, ...]  # name, type, label, flags and values


def _fields(**values: Any) -> list[Record]:
    return [Record(name, (value,)) for name, value in values.items()]


def _settings(settings: Iterable[Setting]) -> Record:
    return Record("Properties70", (), [Record("P", setting) for setting in settings])


def _user_settings(properties: Properties) -> Iterator[Setting]:
    for key, value in properties.items():
        kind = (
            ("KString", "")
            if isinstance(value, str)
            else ("int", "Integer")
            if isinstance(value, int)
            else ("double", "Number")
        )
        yield key, *kind, "U", value


def _placings(poses: Poses) -> Iterator[list[Setting]]:
    poses = poses.y_up()
    for vectors in np.stack([poses.positions, poses.eulers(), poses.scales], axis=1).tolist():
        yield [(name, name, "", "A", *vector) for name, vector in zip(TRANSFORMS, vectors, strict=True)]


def _layer(kind: str, name: str, mapping: str, **arrays: Floats) -> Record:
    head = _fields(Version=101, Name=name, MappingInformationType=mapping, ReferenceInformationType="IndexToDirect")
    return Record(f"LayerElement{kind}", (0,), head + _fields(**arrays))


def _geometry(body: Body, slots: Floats) -> list[Record]:
    corners, normals = body.corners.copy(), (body.normals() @ Y_UP.T).round(4)
    corners[body.face_starts + body.face_sizes - 1] ^= -1  # a face's last corner is marked by its sign
    (kept_normals, normal_places), (kept_uvs, uv_places) = distinct(normals), distinct(body.uvs)
    layers = [
        _layer("Normal", "", "ByPolygonVertex", Normals=normals[kept_normals], NormalsIndex=normal_places),
        _layer("UV", "UVMap", "ByPolygonVertex", UV=body.uvs[kept_uvs], UVIndex=uv_places),
        _layer("Material", "", "ByPolygon", Materials=slots),
    ]
    listed = [Record("LayerElement", (), _fields(Type=layer.name, TypedIndex=0)) for layer in layers]
    return [
        *_fields(GeometryVersion=124, Vertices=body.vertices @ Y_UP.T, PolygonVertexIndex=corners),
        *layers,
        Record("Layer", (0,), _fields(Version=100) + listed),
    ]


class _Scene:
    def __init__(self, path: Path) -> None:
        self._folder = f"{side_name(path)}.fbm"  # where readers unpack the textures
        self.objects: list[Record] = []
        self.links: list[Record] = []
        self._materials: dict[Finish, Id] = {}
        self._geometries: dict[Body, tuple[Id, list[Id]]] = {}

    def _add(self, kind: str, name: str, subkind: str, children: Iterable[Record]) -> Id:
        number = Id(FIRST_ID + len(self.objects))
        self.objects.append(Record(kind, (number, f"{name}\0\1{kind}", subkind), children))
        return number

    def _link(self, child: Id, parent: Id, *setting: str) -> None:
        self.links.append(Record("C", ("OP" if setting else "OO", child, parent, *setting)))

    def _texture(self, finish: Finish) -> Id:
        name, file = finish.name, f"{self._folder}/{finish.name}.png"
        content = _fields(Type="Clip", UseMipMap=0, Filename=file, RelativeFilename=file, Content=texture_png(finish))
        video = self._add("Video", name, "Clip", [_settings([("Path", "KString", "XRefUrl", "", file)]), *content])
        about = _fields(
            Type="TextureVideoClip", Version=202, TextureName=f"{name}\0\1Texture", Media=f"{name}\0\1Video"
        )
        use = _settings([("UVSet", "KString", "", "", "UVMap"), ("UseMaterial", "bool", "", "", 1)])
        texture = self._add("Texture", name, "", [*about, use, *_fields(FileName=file, RelativeFilename=file)])
        self._link(video, texture)
        return texture

    def _material(self, finish: Finish) -> Id:
        if finish not in self._materials:
            amounts = {"DiffuseFactor": 1.0, "SpecularFactor": 0.12, "ReflectionFactor": finish.metallic}
            amounts |= dict.fromkeys(("Shininess", "ShininessExponent"), 100 * (1 - finish.roughness) ** 2)
            settings: list[Setting] = [(name, "Number", "", "A", amount) for name, amount in amounts.items()]
            settings.append(
                ("DiffuseColor", "Color", "", "A", *(finish.linear if finish.paint is None else (1.0,) * 3))
            )
            about = _fields(Version=102, ShadingModel="Phong", MultiLayer=0)
            self._materials[finish] = self._add("Material", finish.name, "", [*about, _settings(settings)])
            if finish.paint is not None:
                self._link(self._texture(finish), self._materials[finish], "DiffuseColor")
        return self._materials[finish]

    def node(self, name: str, parent: Id, settings: list[Setting], body: Body | None = None) -> Id:
        settings += [
            ("DefaultAttributeIndex", "int", "Integer", "", 0),
            ("InheritType", "enum", "", "", SCALES_AS_MATRICES_DO),
        ]
        node = self._add(
            "Model", name, "Null" if body is None else "Mesh", [*_fields(Version=232), _settings(settings)]
        )
        self._link(node, parent)
        if body is None:
            self._link(self._add("NodeAttribute", name, "Null", _fields(TypeFlags="Null")), node)
            return node
        if body not in self._geometries:
            used, slots = np.unique(body.finishes, return_inverse=True)
            geometry = self._add("Geometry", body.name, "Mesh", _geometry(body, slots))
            self._geometries[body] = geometry, [self._material(body.finish(number)) for number in used.tolist()]
        geometry, materials = self._geometries[body]
        for source in (geometry, *materials):
            self._link(source, node)
        return node


def _head(scene: _Scene) -> list[Record]:
    date = _fields(Version=1000, Year=1970, Month=1, Day=1, Hour=10, Minute=0, Second=0, Millisecond=0)
    versions = _fields(FBXHeaderVersion=1003, FBXVersion=VERSION, EncryptionType=0)
    settings: list[Setting] = [(name, "int", "Integer", "", value) for name, value in AXES.items()]
    settings += [
        (name, "double", "Number", "", CENTIMETRES_PER_UNIT) for name in ("UnitScaleFactor", "OriginalUnitScaleFactor")
    ]
    counts = Counter(["GlobalSettings", *(record.name for record in scene.objects)])
    kinds = [Record("ObjectType", (kind,), _fields(Count=count)) for kind, count in counts.items()]
    document = Record("Document", (Id(FIRST_ID - 1), "Scene", "Scene"), _fields(RootNode=ROOT))
    return [
        Record(
            "FBXHeaderExtension", (), [*versions, Record("CreationTimeStamp", (), date), *_fields(Creator="Huizhou")]
        ),
        *_fields(FileId=FILE_ID, CreationTime=CREATION_TIME, Creator="Huizhou"),
        Record("GlobalSettings", (), [*_fields(Version=1000), _settings(settings)]),
        Record("Documents", (), [*_fields(Count=1), document]),
        Record("References", (), []),
        Record("Definitions", (), _fields(Version=100, Count=counts.total()) + kinds),
    ]


def write_fbx(model: Model, path: Path) -> None:
    """Engines tell nodes apart by name, so no two have the same."""
    scene, names = _Scene(path), Names()
    site = scene.node(names.unique("Site"), ROOT, list(_user_settings(model.place.properties)))
    for item in model.items:
        settings = [*next(_placings(item.pose)), *_user_settings(item.properties)]
        building = scene.node(names.unique(item.name), site, settings)
        for group in item.components():
            name, settings = f"{item.name} {group.component}", list(_user_settings({"component": group.component}))
            component = scene.node(names.unique(name), building, settings, group.body)
            for part, placing in zip(group.parts, _placings(group.poses), strict=True):
                scene.node(names.unique(part.name), component, placing, part)
    body = [Record("Objects", (), scene.objects), Record("Connections", (), scene.links)]
    path.write_bytes(encode_fbx([*_head(scene), *body, Record("Takes", (), _fields(Current=""))]))
