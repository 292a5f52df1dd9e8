import json
import sys

import numpy as np
import pytest

from huizhou_addon import InputError, Site, write_site
from huizhou_addon.cli import main
from huizhou_addon.exterior.attributes import COLUMNS
from huizhou_addon.exterior.generation import sampled
from huizhou_addon.exterior.measurements import attributes_of
from huizhou_addon.exterior.placement import exterior_of, new_house
from huizhou_addon.exterior.stored_model import shipped_model
from huizhou_addon.io.datasets.exterior_data import read_buildings
from huizhou_addon.io.native.exterior_models import read_model


def known(row):
    return {name: value for name, value in zip(COLUMNS, row, strict=True) if not np.isnan(value)}


def table(tmp_path, text, encoding="utf-8"):
    path = tmp_path / "houses.csv"
    path.write_text(text, encoding=encoding)
    return path


def city(tmp_path, *buildings):
    """Each building is (meaning, ring) pairs. It is turned and put far from the origin, as a real one is."""
    vertices, objects, turn = [], {}, np.array([(0.8, 0.6, 0), (-0.6, 0.8, 0), (0, 0, 1)])
    for number, faces in enumerate(buildings):
        rings = []
        for _, ring in faces:
            rings.append([list(range(len(vertices), len(vertices) + len(ring)))])
            vertices += np.rint(np.array(ring) @ turn * 1000).astype(int).tolist()
        meanings = {"surfaces": [{"type": kind} for kind, _ in faces], "values": [list(range(len(faces)))]}
        geometry = {"type": "Solid", "lod": "2.2", "boundaries": [rings], "semantics": meanings}
        objects[f"b{number}"] = {"type": "Building", "children": [f"p{number}", "left out"]}
        objects[f"p{number}"] = {"type": "BuildingPart", "geometry": [geometry]}
    transform, path = {"scale": [0.001] * 3, "translate": [85000.0, 446000.0, 41.0]}, tmp_path / "town.city.json"
    document = {"type": "CityJSON", "transform": transform, "vertices": vertices, "CityObjects": objects}
    path.write_text(json.dumps(document))
    return path


def block(x0, x1, y0, y1, eave, rise=0.0, hip=0.0):
    a, b, c, d = ((x, y, eave) for x, y in ((x0, y0), (x1, y0), (x1, y1), (x0, y1)))
    e, f = ((x, (y0 + y1) / 2, eave + rise) for x in (x0 + hip, x1 - hip))
    walls = [[(*p[:2], 0), (*q[:2], 0), q, p] for p, q in ((a, b), (b, c), (c, d), (d, a))]
    roofs = [[a, b, f, e], [c, d, e, f], [b, c, f], [d, a, e]] if rise else [[a, b, c, d]]
    return [*(("WallSurface", ring) for ring in walls), *(("RoofSurface", ring) for ring in roofs)]


def test_cityjson_gives_the_mass_and_roofs_of_houses_and_leaves_out_the_rest(tmp_path):
    annexed = block(0, 12, 0, 8, 6, 2.5) + block(12, 16, 0, 4, 3)
    path = city(tmp_path, annexed, block(0, 11, 0, 7, 3, 2, 3.5), block(0, 3, 0, 3, 2.5), block(0, 20, 0, 20, 30))
    (first, second), notes = read_buildings(path)
    wanted = {"width": 16, "depth": 8, "height": 6, "coverage": 112 / 128, "complexity": 48 / 112**0.5}
    wanted |= {"floor_area_ratio": 208 / 128, "floor_1_share": 112 / 208, "floor_2_share": 96 / 208, "floor_3_share": 0}
    assert known(first) == pytest.approx(wanted | {"flat_roof": 0, "gable_roof": 1, "hip_roof": 0}, abs=2e-3)
    assert [known(second)[name] for name in ("coverage", "floor_1_share", "gable_roof", "hip_roof")] == [1, 1, 0, 1]
    assert notes[0].startswith("2 of 4 buildings were left out")


def test_cityjson_with_windows_gives_facades_and_the_door_tells_the_front(tmp_path):
    def opening(kind, y0, y1, z0, z1):
        return kind, [(12, y0, z0), (12, y1, z0), (12, y1, z1), (12, y0, z1)]

    openings = [opening("Door", 3.5, 4.5, 0, 2), opening("Window", 1, 2, 4, 5.5), opening("Window", 3.5, 4.5, 4, 5.5)]
    got = known(read_buildings(city(tmp_path, block(0, 12, 0, 8, 6) + openings))[0][0])
    names = ("width", "front_window_ratio", "front_symmetry", "front_alignment", "back_window_ratio", "flat_roof")
    assert [got[name] for name in names] == pytest.approx([8, 5 / 48, 0.5, 1, 0, 1], abs=2e-3)


def test_a_site_gives_the_attributes_of_its_exteriors(tmp_path):
    house = new_house("a", shipped_model(), 2, "plain")
    write_site(Site((house,)), tmp_path / "site.geojson")
    assert read_buildings(tmp_path / "site.geojson")[0][0] == pytest.approx(attributes_of(exterior_of(house)), abs=1e-3)


def test_a_table_may_be_partial_in_chinese_and_in_other_units(tmp_path):
    header = "新房调查\n编号;面宽（mm）;Depth_ft;正面窗墙比;屋顶;烟囱;车库宽度;车库进深\n"
    path = table(tmp_path, header + "1;10500;30;25%;四坡;有;0;6\n\n2;;;0,2;;no;3,5;\n", "gbk")
    (first, second), notes = read_buildings(path)
    wanted = {"width": 10.5, "depth": 9.144, "front_window_ratio": 0.25, "chimney": 1, "garage_width": 0}
    assert known(first) == pytest.approx(wanted | {"garage_depth": 0, "flat_roof": 0, "gable_roof": 0, "hip_roof": 1})
    assert known(second) == {"garage_width": 3.5, "front_window_ratio": 0.2, "chimney": 0}
    assert notes == ["columns that name no attribute were left out: 编号"]


def test_an_assessors_table_gives_shares_from_square_feet(tmp_path):
    text = "1st Flr SF,2nd Flr SF,Garage Type,Garage Area,Fireplaces\n1000,700,Attchd,400,2\n1000,0,Detchd,400,0\n"
    first, second = map(known, read_buildings(table(tmp_path, text))[0])
    assert (first["floor_2_share"], first["chimney"]) == (pytest.approx(1 / 3), 1)
    assert first["width"] * first["depth"] * 0.88 == pytest.approx(1400 * 0.3048**2)
    assert (second["floor_1_share"], second["garage_width"], second["chimney"]) == (1, 0, 0)


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.csv", "width,depth\n9,deep\n", "row 2, column 2 .'depth'. has 'deep' in place of a number"),
        ("a.csv", "width,coverage\n9,85\n", "row 2, column 2 .*a number from 0 to 1"),
        ("a.csv", "width,tower\n9,2\n", "row 2, column 2 .*yes, no"),
        ("a.csv", "width (yards)\n9\n", "unit of 'width"),
        ("a.csv", "width,宽度\n9,9\n", "columns 1 and 2 both give width"),
        ("a.csv", "price,rooms\n9,9\n", "no heading names an attribute"),
        ("a.json", "[]", "neither CityJSON"),
        ("a.json", '{"type": "CityJSON"}', "not valid CityJSON"),
        ("a.json", '{"type": "CityJSON", "vertices": [[4.3, 52, 0], [4.31, 52, 9]], "CityObjects": {}}', "degrees"),
    ],
)
def test_bad_data_is_refused_with_its_place(tmp_path, name, text, message):
    (tmp_path / name).write_text(text, encoding="utf-8")
    with pytest.raises(InputError, match=f"{name}: .*{message}"):
        read_buildings(tmp_path / name)


def narrow_houses(count, height=None):
    chance = np.random.default_rng(0)
    rows = [f"{chance.normal(7, 0.3):.2f},{height or chance.normal(6, 0.1):.2f},hip,0" for _ in range(count)]
    return "\n".join(["width,height,roof,garage_width", *rows])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (narrow_houses(5), "there are 5 buildings, and learning needs 20; add more"),
        (narrow_houses(30, 6), "height is 6 for every building that has it; leave it out"),
        (narrow_houses(30), "install this package with its [learn] extra"),
    ],
    ids=["few", "constant", "extra"],
)
def test_the_command_says_what_to_do(tmp_path, monkeypatch, capsys, text, message):
    monkeypatch.setitem(sys.modules, "pomegranate", None)
    assert main(["learn", "exteriors", str(table(tmp_path, text)), "-o", str(tmp_path / "model.json")]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert message in line
    assert not (tmp_path / "model.json").exists()


def test_a_model_learned_from_a_partial_table_builds_houses_like_its_rows(tmp_path, capsys):
    pytest.importorskip("pomegranate", reason="learning needs the learn extra")
    path = tmp_path / "model.json"
    assert main(["learn", "exteriors", str(table(tmp_path, narrow_houses(60))), "-o", str(path)]) == 0
    said = capsys.readouterr()
    assert "60 buildings and 6 of 49 attributes" in said.out
    assert "garage_width is 0" in said.err
    for seed in range(2):
        got = known(attributes_of(sampled(read_model(path), seed)))
        assert [got["width"], got["height"]] == pytest.approx([7, 6], rel=0.12)
        assert (got["hip_roof"], got["garage_width"]) == (1, 0)
    assert main(["exterior", "--model", str(path), "--count", "2", "--finish", "huizhou", "--parts"]) == 0
    assert {line.split(",")[0] for line in capsys.readouterr().out.splitlines()[1:]} == {"exterior 1", "exterior 2"}


@pytest.mark.parametrize("flags", [("--count", "0"), ("--seed", "-1"), ("--model", "nowhere.json")])
def test_bad_flags_are_refused(flags, capsys):
    assert main(["exterior", "--parts", *flags]) == 2
    assert flags[1] in capsys.readouterr().err
