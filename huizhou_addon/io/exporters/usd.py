"""USD. Each kit part is one prototype, and each placement an instanceable reference to it."""

import importlib
import json
import re
import zipfile
from collections.abc import Iterator
from pathlib import Path
from types import ModuleType

import numpy as np

from ...arrays import Floats
from ...errors import InputError
from .bodies import Body, distinct, grouped
from .finishes import Finish, write_texture
from .model import Item, Model, Properties
from .names import Names
from .poses import Poses
from .text import rows_as_text

ROOT = "/Site"
BINDING = '(prepend apiSchemas = ["MaterialBindingAPI"])'
PACKAGE_ALIGNMENT = 64
ZIP_HEADER, PADDING_FIELD = 30, b"\x86\x19"
HEAD = """#usda 1.0
(
    defaultPrim = "Site"
    metersPerUnit = 1
    upAxis = "Z"
)
def Xform "Site" (kind = "assembly") {
"""


def _identifier(name: str) -> str:
    """Readers older than 2024 take only ASCII. The real name is the display name."""
    word = re.sub(r"[^A-Za-z0-9]", "_", name)
    return word if re.match("[A-Za-z_]", word) else f"_{word}"


def _literal(value: str | float) -> str:
    return json.dumps(value, ensure_ascii=False)


def _array(values: Floats, digits: int = 6) -> str:
    pattern = "%d," if values.ndim == 1 else f"({','.join([f'%.{digits}g'] * values.shape[1])}),"
    return f"[{rows_as_text(pattern, values if values.ndim == 1 else values.round(5) + 0.0)[:-1]}]"


def _properties(properties: Properties) -> Iterator[str]:
    for key, value in properties.items():
        kind = "string" if isinstance(value, str) else "int" if isinstance(value, int) else "double"
        yield f"custom {kind} userProperties:{_identifier(key)} = {_literal(value)}\n"


def _transforms(poses: Poses) -> Iterator[str]:
    for matrix in poses.matrices():
        rows = _array(matrix.T, 10)[1:-1]
        yield f'matrix4d xformOp:transform = ({rows})\nuniform token[] xformOpOrder = ["xformOp:transform"]\n'


def _indexed(declaration: str, name: str, values: Floats) -> str:
    kept, which = distinct(values)
    return (
        f'{declaration}[] primvars:{name} = {_array(values[kept])} (interpolation = "faceVarying")\n'
        f"int[] primvars:{name}:indices = {_array(which)}\n"
    )


def _binding(finish: Finish) -> str:
    return f"rel material:binding = <{ROOT}/Materials/{finish.name}>\n"


def _mesh(name: str, body: Body) -> Iterator[str]:
    main = body.main_finish
    yield f'def Mesh "{name}" {BINDING} {{\nuniform token subdivisionScheme = "none"\n{_binding(main)}'
    yield f"uniform bool doubleSided = {int(main.is_thin)}\n"
    yield f"color3f[] primvars:displayColor = [{main.linear}]\n"
    yield f"float3[] extent = {_array(np.array([body.vertices.min(axis=0), body.vertices.max(axis=0)]), 8)}\n"
    yield f"point3f[] points = {_array(body.vertices, 8)}\n"
    yield f"int[] faceVertexCounts = {_array(body.face_sizes)}\nint[] faceVertexIndices = {_array(body.corners)}\n"
    yield _indexed("texCoord2f", "st", body.uvs)
    yield _indexed("normal3f", "normals", body.normals().round(3))
    for number, faces in grouped(body.finishes) if len(body.used_finishes) > 1 else ():
        yield f'def GeomSubset "{body.finish(number).name}" {BINDING} {{\n{_binding(body.finish(number))}'
        yield 'uniform token elementType = "face"\nuniform token familyName = "materialBind"\n'
        yield f"int[] indices = {_array(faces)}\n}}\n"
    yield 'uniform token subsetFamily:materialBind:familyType = "nonOverlapping"\n}\n'


def _material(finish: Finish, path: Path) -> Iterator[str]:
    own = f"{ROOT}/Materials/{finish.name}"
    colour = f" = {finish.linear}" if finish.paint is None else f".connect = <{own}/Texture.outputs:rgb>"
    yield f"""def Material "{finish.name}" {{
    token outputs:surface.connect = <{own}/Surface.outputs:surface>
    def Shader "Surface" {{
        uniform token info:id = "UsdPreviewSurface"
        color3f inputs:diffuseColor{colour}
        float inputs:roughness = {finish.roughness}
        float inputs:metallic = {finish.metallic}
        token outputs:surface
    }}
"""
    if finish.paint is not None:
        yield f"""    def Shader "Texture" {{
        uniform token info:id = "UsdUVTexture"
        asset inputs:file = @./{write_texture(finish, path)}@
        token inputs:sourceColorSpace = "sRGB"
        token inputs:wrapS = "repeat"
        token inputs:wrapT = "repeat"
        float2 inputs:st.connect = <{own}/Coordinates.outputs:result>
        float3 outputs:rgb
    }}
    def Shader "Coordinates" {{
        uniform token info:id = "UsdPrimvarReader_float2"
        string inputs:varname = "st"
        float2 outputs:result
    }}
"""
    yield "}\n"


def _building(name: str, item: Item) -> Iterator[str]:
    yield f'def Xform "{name}" (\nkind = "component"\ndisplayName = {_literal(item.name)}\n) {{\n'
    yield from (*_properties(item.properties), *_transforms(item.pose))
    for group in item.components():
        component = _identifier(group.component)
        yield f'def Xform "{component}" {{\n'
        yield from _properties({"component": group.component})
        yield from () if group.body is None else _mesh(f"{name}_{component}", group.body)
        for number, (part, transform) in enumerate(zip(group.parts, _transforms(group.poses), strict=True)):
            arcs = f"instanceable = true\nreferences = <{ROOT}/Kit/{part.name}>"
            yield f'def Xform "{part.name}_{number}" (\n{arcs}\n) {{\n{transform}}}\n'
        yield "}\n"
    yield "}\n"


def _layer(model: Model, path: Path) -> Iterator[str]:
    names, parts, finishes = Names("Kit", "Materials"), dict[Body, None](), dict[Finish, None]()
    yield HEAD
    yield from _properties(model.place.properties)
    for item in model.items:
        yield from _building(names.unique(_identifier(item.name)), item)
        parts |= dict.fromkeys(item.parts)
        finishes |= dict.fromkeys(item.body.used_finishes)
    yield 'class "Kit" {\n'
    for part in parts:
        yield from (f'def Xform "{part.name}" {{\n', *_mesh(part.name, part), "}\n")
        finishes |= dict.fromkeys(part.used_finishes)
    yield '}\ndef Scope "Materials" {\n'
    for finish in finishes:
        yield from _material(finish, path)
    yield "}\n}\n"


def usd_library() -> ModuleType | None:
    """Pixar's, which most builds of Blender have, or None."""
    try:
        return importlib.import_module("pxr.Sdf")
    except ImportError:
        return None


def check_usd(path: Path) -> None:
    if path.suffix.lower() == ".usdc" and usd_library() is None:
        raise InputError("binary USD needs the usd-core package, or a Blender with USD; .usd and .usdz need neither")


def _pack(layer: Path, textures: list[Path], path: Path) -> None:
    """A package is a zip that is not compressed, with each file's content on a boundary."""
    with path.open("wb") as file, zipfile.ZipFile(file, "w") as package:
        for member in (layer, *textures):
            entry = zipfile.ZipInfo(member.relative_to(path.parent).as_posix())
            padding = -(file.tell() + ZIP_HEADER + len(entry.filename.encode()) + 4) % PACKAGE_ALIGNMENT
            entry.extra = PADDING_FIELD + padding.to_bytes(2, "little") + bytes(padding)
            package.writestr(entry, member.read_bytes())
            member.unlink()


def write_usd(model: Model, path: Path) -> None:
    """Binary where the library is at hand, unless the name asks for text."""
    suffix, library = path.suffix.lower(), usd_library()
    layer = path.with_name("site.usda")
    with layer.open("w", encoding="utf-8", newline="\n") as file:
        file.writelines(_layer(model, layer if suffix == ".usdz" else path))
    if suffix != ".usda" and library is not None:
        text, layer = layer, layer.with_suffix(".usdc")
        try:
            library.Layer.OpenAsAnonymous(str(text)).Export(str(layer))
        except RuntimeError as error:
            raise OSError(0, " ".join(str(error).split())) from None
        text.unlink()
    if suffix == ".usdz":
        _pack(layer, sorted(path.parent.rglob("*.png")), path)
    else:
        layer.replace(path)
