"""Every format, read back by a library that did not write it."""

import json
import struct
import sys
import zipfile
from dataclasses import replace

import ezdxf
import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.util.element
import ifcopenshell.validate
import numpy as np
import pytest
import trimesh
from support import models
from support.models import PRINTED_NAME, assert_same, expected, from_y_up, model, moved

from huizhou_addon import Area, InputError, Road, Site
from huizhou_addon.geometry.assembly import Detail
from huizhou_addon.io.exporters import gltf, wavefront
from huizhou_addon.io.exporters.finishes import FINISHES
from huizhou_addon.io.exporters.model import item_of
from huizhou_addon.io.exporters.model_files import WRITERS, write_model
from huizhou_addon.io.exporters.ways import ways_of
from huizhou_addon.site.frame import Frame, geographic_frame

SURVEYED = Site(
    frame=Frame((592_000.0, 3_320_000.0), is_local=False),
    extra={"crs": {"properties": {"name": "urn:ogc:def:crs:EPSG::32650"}}},
)


def written(tmp_path, name, *arguments):
    write_model(model(*arguments), tmp_path / name)
    return tmp_path / name


def scene_triangles(scene):
    placings = (scene.graph[node] for node in scene.graph.nodes_geometry)
    return from_y_up(np.concatenate([moved(scene.geometry[name].triangles, matrix) for matrix, name in placings]))


def gltf_text(path):
    raw = path.read_bytes()
    return json.loads(raw[20 : 20 + struct.unpack_from("<I", raw, 12)[0]])


@pytest.mark.parametrize(
    ("name", "detail"), [("a.glb", Detail.FULL), ("徽 州.GLTF", Detail.EXTERIOR), ("徽 州.obj", Detail.MASSING)]
)
def test_trimesh_finds_each_triangle_once_and_lime_and_tile_in_their_colours(tmp_path, name, detail):
    scene = trimesh.load_scene(written(tmp_path, name, detail), process=False)
    assert_same(scene_triangles(scene), expected(detail))
    assert all(len(mesh.visual.uv) == len(mesh.vertices) for mesh in scene.geometry.values())
    materials = {mesh.visual.material.name: mesh.visual.material for mesh in scene.geometry.values()}
    assert set(materials) >= {"timber", "glass", "foliage", "water", "tile_glazed", "weathered_stone"}
    lime, tile = (
        np.array(getattr(materials[name], "image", None) or materials[name].baseColorTexture)
        for name in ("lime_wash_fresh", "tile")
    )
    assert lime.mean() > 190 and lime.std() > 10 and 45 < tile.mean() < 80


def test_gltf_stores_a_part_once_and_names_what_it_holds(tmp_path):
    text = gltf_text(written(tmp_path, "a.glb", Detail.EXTERIOR, SURVEYED))
    house = text["nodes"][text["scenes"][0]["nodes"][0]]
    assert (house["name"], house["extras"]["floors"], house["extras"]["host"]) == (PRINTED_NAME, 2, "commoner")
    assert {"wall", "tile", "column"} < {text["nodes"][child]["extras"]["component"] for child in house["children"]}
    assert (
        sum(text["accessors"][p["indices"]]["count"] for m in text["meshes"] for p in m["primitives"])
        < len(expected()) * 3 / 2
    )
    assert all("NORMAL" in primitive["attributes"] for mesh in text["meshes"] for primitive in mesh["primitives"])
    assert text["scenes"][0]["extras"].items() >= {"crs": "EPSG:32650", "origin_y": 3_320_000.0}.items()


def test_a_large_gltf_is_stored_more_tightly_and_loses_nothing(tmp_path, monkeypatch):
    roomy = written(tmp_path, "a.glb")
    monkeypatch.setattr(gltf, "LARGE_TRIANGLES", 0)
    tight = written(tmp_path, "b.glb")
    assert_same(scene_triangles(trimesh.load_scene(tight, process=False)), expected())
    assert tight.stat().st_size < roomy.stat().st_size
    assert len(gltf_text(tight)["nodes"]) > len(gltf_text(roomy)["nodes"])


def dxf_triangles(entities):
    found = []
    for entity in entities:
        if entity.dxftype() == "INSERT":
            found.append(moved(dxf_triangles(entity.block()), np.array(list(entity.matrix44().rows())).T))
        elif entity.dxftype() == "MESH":
            faces = list(entity.faces)
            found.append(np.array(list(entity.vertices))[models.fans([*map(len, faces)], np.concatenate(faces))])
    return np.concatenate(found)


def test_dxf_passes_its_audit_with_a_layer_for_each_component_and_lies_on_the_survey(tmp_path):
    drawing = ezdxf.readfile(written(tmp_path, "a.dxf", Detail.EXTERIOR, SURVEYED))
    audit = drawing.audit()
    assert (audit.errors, audit.fixes, drawing.units) == ([], [], ezdxf.units.M)
    assert_same(dxf_triangles(drawing.modelspace()) - (*SURVEYED.frame.origin, 0), expected())
    house = drawing.modelspace()[0]
    assert {"wall", "tile", "column", "door"} < {entity.dxf.layer for entity in house.block()}
    assert {entity.dxf.layer for entity in house.block()} <= {layer.dxf.name for layer in drawing.layers}
    assert (house.get_attrib_text("ID"), house.get_attrib_text("FLOORS")) == (PRINTED_NAME, "2")
    assert min(house.block().query('MESH[layer=="tile" | layer=="roof"]'), key=lambda mesh: mesh.rgb).rgb < (70,)


@pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning")
def test_ifc_is_valid_and_its_typed_elements_carry_their_sizes(tmp_path):
    file = ifcopenshell.open(written(tmp_path, "a.ifc", Detail.EXTERIOR, SURVEYED))
    log = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(file, log)
    assert (file.schema, log.statements) == ("IFC4", [])
    assert all(file.by_type(f"Ifc{kind}") for kind in ("Column", "Beam", "Wall", "Roof", "Door", "Window"))
    assembly = models.standing()[0][0].assembly
    assert len(file.by_type("IfcColumn")) == sum(piece.component == "column" for piece in assembly.pieces)
    door, sizes = file.by_type("IfcDoor")[0], next(piece.size for piece in assembly.pieces if piece.component == "door")
    assert 0.8 < door.OverallWidth < door.OverallHeight == pytest.approx(sizes[2], abs=1e-3)
    assert ifcopenshell.util.element.get_psets(door)["Huizhou_Piece"]["height"] == door.OverallHeight
    assert ifcopenshell.util.element.get_type(door).is_a("IfcDoorType")
    assert ifcopenshell.util.element.get_material(file.by_type("IfcColumn")[0]).Name == "timber"
    (building,), (conversion,) = file.by_type("IfcBuilding"), file.by_type("IfcMapConversion")
    assert (building.Name, ifcopenshell.util.element.get_psets(building)["Huizhou_Building"]["floors"]) == (
        PRINTED_NAME,
        2,
    )
    assert (conversion.TargetCRS.Name, conversion.Northings) == ("EPSG:32650", 3_320_000)


def test_ifc_has_each_triangle_in_its_place(tmp_path):
    file = ifcopenshell.open(written(tmp_path, "a.ifc", Detail.MASSING, Site(frame=geographic_frame(117.98, -30.5))))
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    shapes = [ifcopenshell.geom.create_shape(settings, element) for element in file.by_type("IfcElement")]
    found = [np.reshape(shape.geometry.verts, (-1, 3))[np.reshape(shape.geometry.faces, (-1, 3))] for shape in shapes]
    # IfcOpenShell leaves the faces of a mirrored item as they were.
    is_mirrored = [element.ObjectType in ("yard_wall", "something_new") for element in file.by_type("IfcElement")]
    found = [faces[:, ::-1] if flip else faces for faces, flip in zip(found, is_mirrored, strict=True)]
    assert_same(np.concatenate(found), expected(Detail.MASSING))
    (site,) = file.by_type("IfcSite")
    assert (site.RefLongitude, site.RefLatitude) == ((117, 58, 48, 0), (-30, -30, 0, 0))


def test_a_usd_package_is_aligned_and_whole_without_the_usd_library(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "pxr.Sdf", None)
    path = written(tmp_path, "a.usdz", Detail.MASSING)
    raw = path.read_bytes()
    with zipfile.ZipFile(path) as package:
        layer, *textures = package.namelist()
        assert all(raw.index(package.read(name)) % 64 == 0 for name in (layer, *textures))
        assert textures and all(f"@./{name}@" in package.read(layer).decode() for name in textures)
    assert list(tmp_path.iterdir()) == [path]


def test_a_concave_face_is_cut_so_that_a_fan_does_not_cover_its_notch():
    (slab,) = [group.body for group in model().items[1].components() if group.component == "something_new"]
    triangles = slab.vertices[slab.corners[slab.triangles()]]
    areas = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])[:, 2] / 2
    assert np.abs(areas).sum() == pytest.approx(2 * 7.0)


def test_plain_roads_and_ponds_cover_their_ground():
    pond = Area("pond", ((0, 0), (0, 20), (8, 12), (20, 20), (20, 0)), (((2, 2), (6, 2), (6, 6), (2, 6)),))
    site = Site(roads=(Road("lane", ((0, -9), (30, -9), (30, -9), (30, 11)), 2.0),), water=(pond,))
    covered = {}
    for item in (item_of(way, Detail.MASSING) for way in ways_of(site)):
        for group in item.components():
            a, b, c = group.body.vertices[group.body.corners[group.body.triangles()]].transpose(1, 0, 2)
            covered[group.component] = np.cross(b - a, c - a)[:, 2].clip(0).sum() / 2
    assert (covered["road"], covered["water"]) == pytest.approx((100, 400 - 80 - 16))


def test_uvs_keep_their_scale_on_every_wall_and_beam():
    body = model().items[0].body
    metres = np.array([finish.metres for finish in FINISHES])[body.finishes[body.corner_faces]]
    edges = body.vertices[body.corners[body.next_corners]] - body.vertices[body.corners]
    lengths, mapped = (
        np.linalg.norm(edges, axis=1),
        np.linalg.norm((body.uvs[body.next_corners] - body.uvs) * metres, axis=1),
    )
    assert np.median(np.abs(mapped - lengths)) < 1e-3
    assert (mapped < lengths + 1e-3).all()


@pytest.mark.parametrize("suffix", sorted(set(WRITERS) - {".usdc"}))
def test_a_failure_leaves_the_old_files_whole(tmp_path, suffix):
    def failing():
        yield model(Detail.MASSING).items[1]
        raise OSError(28, "No space left on device")

    old = {tmp_path / name: "precious" for name in (f"a{suffix}", "a.mtl", "a.bin")}
    for path, text in old.items():
        path.write_text(text)
    with pytest.raises(InputError, match="No space left"):
        write_model(replace(model(Detail.MASSING), items=failing()), tmp_path / f"a{suffix}")
    assert {path: path.read_text() for path in tmp_path.iterdir()} == old


@pytest.mark.parametrize(
    ("name", "message"), [("a.ifc", r"Bonsai.*\[ifc\] extra"), ("a.usdc", "usd-core"), ("a.obj", "export the massing")]
)
def test_what_cannot_be_written_is_refused_with_a_way_out(tmp_path, monkeypatch, name, message):
    for library in ("ifcopenshell", "pxr.Sdf"):
        monkeypatch.setitem(sys.modules, library, None)
    monkeypatch.setattr(wavefront, "MAX_TRIANGLES", 1000)
    with pytest.raises(InputError, match=message):
        written(tmp_path, name, Detail.MASSING)
    assert not list(tmp_path.iterdir())
