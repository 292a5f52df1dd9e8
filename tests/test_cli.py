import csv
import subprocess
import sys
from dataclasses import replace
from importlib.metadata import version

import pytest
import trimesh
from support import judge, sketches

from huizhou_addon import read_site, write_site
from huizhou_addon.cli import main


@pytest.fixture(autouse=True)
def in_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_site(sketches.row(), "sketch.geojson")


def command(line):
    """In a process of its own, as Blender must start and end there."""
    return subprocess.run(
        [sys.executable, "-m", "huizhou_addon", *line.split()], capture_output=True, text=True, timeout=200
    )


def test_layout_then_features():
    assert main(["layout", "sketch.geojson", "-o", "placed.geojson", "--seed", "2", "--backend", "cpu"]) == 0
    assert main(["features", "placed.geojson", "-o", "done.geojson", "--feature-move", "increment"]) == 0
    site = read_site("done.geojson")
    assert judge.faults(site) == {}
    assert all(house.is_finished and house.family for house in site.houses)


def test_the_example_lays_out_and_weights_reach_the_sampler():
    assert main(["layout", "example", "-o", "a.geojson"]) == 0
    assert (
        main(
            ["layout", "example", "-o", "b.geojson", "--preset", "tight-village", "--hull-area", "2", "--no-early-stop"]
        )
        == 0
    )
    assert judge.travel(read_site("a.geojson"), read_site("b.geojson")).mean() > 1


def test_a_broken_rule_exits_1_and_still_writes(capsys):
    write_site(sketches.row(2, locked=True), "stuck.geojson")
    assert main(["layout", "stuck.geojson", "-o", "out.geojson"]) == 1
    assert "2 houses overlapping another house (h0, h1)" in capsys.readouterr().err
    assert len(read_site("out.geojson").houses) == 2


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("layout missing.geojson -o old.geojson", "missing.geojson: cannot be read"),
        ("layout empty.geojson -o old.geojson", "empty.geojson: the site has no houses"),
        ("layout sketch.geojson -o old.geojson --seed -3", "seed is -3"),
        ("layout sketch.geojson -o old.geojson --stay 11", "stay is 11.0; it must be 0 to 10"),
        ("layout sketch.geojson -o old.blend", "must end in .geojson"),
        ("layout sketch.geojson", "required: -o"),
        ("build sketch.geojson -o old.blend --render nowhere/a.png", "the folder nowhere does not exist"),
        ("house -o old.blend --set matou_level=6", "from 1 to 5"),
        ("house -o old.blend --set matou_level", "NAME=VALUE"),
        ("house -o old.blend --preset z", "one of a, b, c"),
        ("pailou 3-5-2 -o old.blend", "3-5-2 is impossible"),
        ("pailou 4-3-3 --set level=19 -o old.blend", "from 3 to 18"),
        ("pailou sketch.json -o old.blend", "sketch.json: cannot be read"),
        ("house -o old.blend --size 10", "WIDTHxHEIGHT"),
        ("house -o a.stl", "must end in .blend, .glb"),
        ("house -o a.glb --detail fine", "invalid choice"),
        ("house -o old.blend --detail massing", "--detail goes with"),
        ("build sketch.geojson -o a.png --render a.png", "the same file"),
    ],
)
def test_bad_input_exits_2_in_one_line_and_touches_nothing(tmp_path, capsys, line, message):
    write_site(replace(sketches.row(), houses=()), "empty.geojson")
    for name in ("old.geojson", "old.blend"):
        (tmp_path / name).write_text("precious")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    assert main(line.split()) == 2
    (error,) = capsys.readouterr().err.splitlines()
    assert message in error
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_build_writes_a_file_a_picture_and_a_parts_list(tmp_path):
    done = command("build sketch.geojson -o v.blend --render v.png --size 64x36 --samples 2 --parts v.csv")
    assert done.returncode == 0, done.stderr
    assert done.stdout.startswith("Wrote v.blend: 5 houses")
    assert (tmp_path / "v.png").read_bytes()[:4] == b"\x89PNG"
    assert {row["building"] for row in csv.DictReader((tmp_path / "v.csv").read_text().splitlines())} == {
        f"h{k}" for k in range(5)
    }
    assert command("build sketch.geojson -o v.blend --keep-layout --no-setting").returncode == 1


def test_house_takes_a_preset_and_settings(tmp_path):
    done = command("house --preset e --set step_number=4 --set door_shape=arched -o e.blend --no-setting --parts e.csv")
    assert done.returncode == 0, done.stderr
    rows = list(csv.DictReader((tmp_path / "e.csv").read_text().splitlines()))
    assert sum(int(row["count"]) for row in rows if row["component"] == "door_step") == 4
    assert [row["kind"] for row in rows if row["component"] == "door"] == ["arched door"]


def test_pailou_lists_the_codes_pillars_and_roofs(tmp_path):
    done = command(
        "pailou 6-5-11 --type ridge --finish painted --set level=4 --inscription 徽州 -o p.blend"
        " --no-setting --parts p.csv"
    )
    assert done.returncode == 0, done.stderr
    rows = list(csv.DictReader((tmp_path / "p.csv").read_text().splitlines()))
    assert [sum(int(row["count"]) for row in rows if row["component"] == name) for name in ("pillar", "roof")] == [
        6,
        11,
    ]
    clash = command("pailou 2-1-1 --set soars=true -o p.blend")
    assert (clash.returncode, "collides with" in clash.stderr) == (1, True)


def test_a_bare_parts_option_prints_the_list_and_writes_nothing(tmp_path):
    before = set(tmp_path.iterdir())
    done = command("pailou 4-3-3 --type pillar --parts")
    rows = list(csv.DictReader(done.stdout.splitlines()))
    assert (done.returncode, set(tmp_path.iterdir())) == (0, before)
    assert sum(int(row["count"]) for row in rows if row["component"] == "roof") == 3
    assert "give -o" in command("pailou 4-3-3").stderr


def test_the_name_after_o_picks_the_format(tmp_path):
    site = sketches.row(2)
    write_site(replace(site, houses=(replace(site.houses[0], id="=1+1"), site.houses[1])), "two.geojson")
    assert main(["build", "two.geojson", "-o", "a.glb", "--detail", "Massing", "--parts", "a.csv"]) == 0
    assert {"=1+1", "h1", "h1 roof", "lane road"} < set(trimesh.load_scene("a.glb").graph.nodes)
    assert (tmp_path / "a.csv").read_text().splitlines()[1].startswith("'=1+1,")
    for verb in ("layout", "build"):
        assert main([verb, "two.geojson", "-o", f"{verb}.svg"]) == 0
        assert ">Sketch<" in (tmp_path / f"{verb}.svg").read_text()


@pytest.mark.skipif(version("bpy").startswith("4.2."), reason="THE bpy 4.2 MODULE LENDS NO USD LIBRARY")
def test_a_model_takes_its_binary_form_and_its_render_from_blender(tmp_path):
    done = command("pailou 2-1-1 --inscription 徽州 -o p.usdc --render p.png --size 16x16 --samples 1 --no-setting")
    assert (done.returncode, done.stdout, done.stderr) == (0, "Wrote p.usdc\n", "")
    assert (tmp_path / "p.usdc").read_bytes()[:8] == b"PXR-USDC"
    assert {path.name for path in tmp_path.iterdir()} == {"sketch.geojson", "p.usdc", "p_textures", "p.png"}


def test_the_package_imports_without_blender():
    code = "import sys; sys.modules['bpy'] = None; from huizhou_addon import cli; sys.exit(cli.main(sys.argv[1:]))"
    done = subprocess.run([sys.executable, "-c", code, "house", "-o", "a.blend"], capture_output=True, text=True)
    assert (done.returncode, "[blender] extra" in done.stderr) == (2, True)
    line = "pailou 2-1-1 --inscription 徽州龘 -o a.fbx"
    done = subprocess.run([sys.executable, "-c", code, *line.split()], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "huizhou: no font has '龘', so it is left out; pick one that has\n")
