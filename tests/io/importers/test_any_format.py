import os
import random
import re
from pathlib import Path

import pytest
from support import judge
from support.gis import GIS_WRITERS
from support.plans import WRITERS, Dxf, box, closed, collection, feature, hamlet, load, misses, picture, svg

from huizhou_addon import InputError, read_site, write_site
from huizhou_addon.cli import main
from huizhou_addon.io.common.files import MAX_FILE_MB
from huizhou_addon.io.native.town_files import verify_file
from huizhou_addon.site.outlines import polygon_of

MUTATIONS = int(os.environ.get("MUTATIONS", "40"))
ODD_VALUES = [
    "",
    "0",
    "-1",
    "1e308",
    "1e-300",
    "NaN",
    "nan",
    "1e7",
    "0.001",
    "null",
    "[]",
    "{}",
    '""',
    "true",
    "砖",
    "<",
]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("suffix", WRITERS)
def test_every_command_takes_every_format_and_reports(tmp_path, capsys, suffix):
    drawn, flags = hamlet(count=8), ["--scale", "1"] * (suffix == "svg")
    (tmp_path / "plan.txt").write_text(WRITERS[suffix](drawn), encoding="utf-8")
    for command in ("convert", "layout"):
        assert main([command, "plan.txt", "-o", f"{command}.geojson", *flags]) == 0
        assert "Taken: houses 8, roads 2, water 1, other 0. Repaired: 0. Skipped: 0." in capsys.readouterr().out
    assert judge.faults(read_site("layout.geojson")) == {}
    site = read_site("convert.geojson")
    assert [road.width for road in site.roads] == [4, 2.5]
    assert not site.frame.is_local or misses(drawn, site).max() < 0.01


def test_a_plan_with_no_houses_converts(tmp_path):
    (tmp_path / "roads.json").write_text(collection(feature("LineString", [(0, 0), (9, 0)], type="highway"), units="m"))
    assert main(["convert", "roads.json", "-o", "site.geojson"]) == 0
    assert len(read_site("site.geojson").roads) == 1


def test_a_town_file_is_read_as_its_site():
    path = Path(__file__).parents[2] / "fixtures" / "town_format_1.xml"
    assert read_site(path) == verify_file(path).site()


def blocks(levels, copies, *, is_circular=False):
    dxf = Dxf()
    for level in range(levels):
        block = dxf.document.blocks.new(f"b{level}")
        for _ in range(copies):
            block.add_blockref(f"b{(level + 1) % levels if is_circular else level + 1}", (0, 0))
    dxf.document.blocks.new(f"b{levels}").add_lwpolyline(box(0, 0, 9, 9), close=True)
    dxf.space.add_blockref("b0", (0, 0))
    return dxf.text()


def copies_of_copies():
    levels = "".join(f'<g id="a{k + 1}">' + f'<use href="#a{k}"/>' * 10 + "</g>" for k in range(9))
    return svg(f'<rect id="a0" width="9" height="9"/>{levels}')


def laughs():
    entities = "".join(f'<!ENTITY e{k + 1} "{f"&e{k};" * 10}">' for k in range(10))
    return f'<!DOCTYPE osm [<!ENTITY e0 "ha">{entities}]><osm><note>&e10;</note></osm>'


def ways(count):
    return "<osm>" + "".join(f'<way id="{k}"><tag k="building" v="yes"/></way>' for k in range(count)) + "</osm>"


REFUSED = {
    "nested more than 64 deep": lambda: '{"features": [], "a": ' + "[" * 100 + "]" * 100 + "}",
    "too deeply nested": lambda: "[" * 100_000,
    "nested more than 64": lambda: svg("<g>" * 100 + "</g>" * 100),
    "nested more than": lambda: svg('<g id="a"><use href="#a"/></g>'),
    "more than 200000 elements": copies_of_copies,
    "not well-formed XML": laughs,
    "'b0' contains itself": lambda: blocks(2, 1, is_circular=True),
    "blocks are nested more than 16 deep": lambda: blocks(17, 1),
    "more than 1000000 entities": lambda: blocks(9, 10),
    "more than 50000 houses": lambda: ways(50_001),
    "plan has more than 50000": lambda: "0\nSECTION" + "\n0\nLWPOLYLINE\n8\nJMD\n70\n1" * 50_002,
    "has more than 50000": lambda: collection(
        *(feature("Polygon", [closed(box(300 * k, 0, 220, 220))], building="yes") for k in range(200)), units="m"
    ),
    "DWG cannot be read; save it as DXF": lambda: "AC1032\0\0\0",
    "it has no shapes": lambda: Dxf().text(),
    "root is 'html'": lambda: "<html/>",
}


@pytest.mark.parametrize("message", REFUSED)
def test_what_is_past_a_limit_exits_2_in_one_line_and_touches_nothing(tmp_path, capsys, message):
    (tmp_path / "plan").write_text(REFUSED[message](), encoding="utf-8")
    (tmp_path / "old.geojson").write_text("precious")
    assert main(["convert", "plan", "-o", "old.geojson", "--units", "m"]) == 2
    (error,) = capsys.readouterr().err.splitlines()
    assert message in error
    assert (tmp_path / "old.geojson").read_text() == "precious"


def test_a_file_over_the_limit_is_refused(tmp_path):
    with (tmp_path / "plan.osm").open("wb") as file:
        file.truncate(MAX_FILE_MB * 10**6 + 1)
    with pytest.raises(InputError, match="larger than 200 MB"):
        load(tmp_path / "plan.osm")


def mutated(raw, chance):
    """Mostly a value changed for another, since a file that no longer parses tests little."""
    start = max(raw.find(b"ENTITIES"), 0) if chance.random() < 0.85 else 0
    end = raw.find(b"ENDSEC", start) if start else len(raw)
    for _ in range(chance.randint(1, 3)):
        pattern = chance.choice(
            [rb"-?\d+\.\d+", rb"-?\d+\.\d+", rb'"[^"]*"', rb"\w+", rb"\[[^][]*\]|<[^>]*/>", rb"(?s).{1,9}"]
        )
        found = list(re.compile(pattern).finditer(raw, start, end))
        if found:
            target, other = chance.choice(found), chance.choice(found)
            new = chance.choice([other[0], other[0], chance.choice(ODD_VALUES).encode()])
            raw = raw[: target.start()] + new + raw[target.end() :]
    return raw[: chance.randrange(len(raw))] if chance.random() < 0.05 else raw


def sample(suffix, folder):
    site = hamlet(count=4)
    if suffix == "site":
        write_site(site, folder / "site.geojson")
        return (folder / "site.geojson").read_bytes()
    if suffix in GIS_WRITERS:
        return GIS_WRITERS[suffix]({"房屋": [(polygon_of(house), {"层数": "二层"}) for house in site.houses]})
    if suffix in ("PNG", "JPEG"):
        return picture(site, pixel_m=2, kind=suffix)
    return WRITERS[suffix](site).encode()


@pytest.mark.parametrize("suffix", ["site", *WRITERS, "kml", "PNG", "JPEG"])
def test_a_mutated_file_gives_a_site_that_can_be_kept_or_one_clear_line(tmp_path, suffix):
    raw, outcomes = sample(suffix, tmp_path), set()
    options = {"scale": 1} if suffix in ("svg", "PNG", "JPEG") else {}
    for seed in range(MUTATIONS):
        try:
            site = load(tmp_path / "plan", mutated(raw, random.Random(seed)), **options).site
        except InputError as error:
            assert str(error).startswith(str(tmp_path / "plan")), seed
            assert "\n" not in str(error), seed
            outcomes.add("refused")
        else:
            write_site(site, tmp_path / "out.geojson")
            assert len(read_site(tmp_path / "out.geojson").houses) == len(site.houses), seed
            outcomes.add("read")
    assert outcomes == {"read", "refused"}
