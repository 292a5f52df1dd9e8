"""A village's palette and a house's own colours, through Python, the site file, the town's XML and the command."""

import json
from dataclasses import replace

import pytest
from support import sketches, towns

from huizhou_addon import InputError, cli, palette_of, read_site, with_palette, write_site
from huizhou_addon.io.native import town_files
from huizhou_addon.site.palettes import PALETTE_KEY, PRESETS, USUAL, Palette
from huizhou_addon.town.holds import held_keys


def coloured(site):
    first, *others = site.houses
    houses = (with_palette(first, lime="c9a66b", damp=1), *others)
    return with_palette(replace(site, houses=houses), "red-tile", moss=0.25)


def test_a_house_has_its_own_colours_over_the_villages():
    site = coloured(sketches.row(2))
    village = replace(PRESETS["red_tile"][2], moss=0.25)
    assert palette_of(site) == palette_of(site, site.houses[1]) == village
    assert palette_of(site, site.houses[0]) == replace(village, lime="#C9A66B", damp=1.0)


def test_taking_everything_back_leaves_no_trace():
    plain = sketches.row(2)
    site = coloured(plain)
    assert with_palette(site.houses[0], lime=None, damp=None) == plain.houses[0]
    assert with_palette(site, "huizhou").extra == plain.extra
    assert palette_of(with_palette(site, tile=None)).tile == USUAL.tile


@pytest.mark.parametrize("suffix", [".geojson", ".xml"])
def test_files_keep_both_and_the_coloured_house_is_held(tmp_path, suffix):
    plain = towns.small_town()
    site, path = coloured(plain), tmp_path / f"a{suffix}"
    if suffix == ".xml":
        town_files.write_document(town_files.document_of(site), path)
    else:
        write_site(site, path)
        assert json.loads(path.read_text(encoding="utf-8"))["huizhou_format"] == 3
    read = read_site(path)
    assert {h.id: palette_of(read, h) for h in read.houses} == {h.id: palette_of(site, h) for h in site.houses}
    assert (held_keys(plain), held_keys(site)) == (set(), {site.houses[0].id})


@pytest.mark.parametrize(
    ("given", "meant"),
    [
        (" Ink Wash", PRESETS["ink_wash"][2]),
        ({"preset": "restored", "moss": 0}, replace(PRESETS["restored"][2], moss=0)),
        ('{"LIME ": " a0b0c0", "moss": "0.5", "tile": ""}', Palette(lime="#A0B0C0", moss=0.5)),
        (None, USUAL),
    ],
)
def test_a_palette_may_be_written_as_people_and_attribute_tables_do(given, meant):
    assert palette_of(replace(sketches.row(1), extra={PALETTE_KEY: given})) == meant


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ("pink", "no palette 'pink'"),
        ({"lime": "white"}, "lime is 'white'; it must be a colour"),
        ({"moss": 2}, "moss is 2; it must be -1 to 1"),
        ({"damp": True}, "damp is True"),
        ({"weathering": 0.5}, "has no 'weathering'"),
        ([1], "not a JSON object"),
        ("{lime", "not a JSON object"),
    ],
)
def test_a_file_with_a_bad_palette_is_refused_by_house_and_cause(tmp_path, given, cause):
    site = sketches.row(1)
    write_site(replace(site, houses=(replace(site.houses[0], extra={PALETTE_KEY: given}),)), tmp_path / "a.geojson")
    with pytest.raises(InputError, match=f"house {site.houses[0].id!r}: .*{cause}"):
        read_site(tmp_path / "a.geojson")


def test_the_command_takes_a_preset_and_values(tmp_path, capsys):
    out = tmp_path / "a.geojson"
    assert cli.main(["house", "--palette", "moss=1,ink-wash", "--palette", "lime=#C9A66B", "-o", str(out)]) == 0
    assert palette_of(read_site(out)) == replace(PRESETS["ink_wash"][2], moss=1, lime="#C9A66B")
    assert cli.main(["house", "--palette", "roof=000000", "-o", str(tmp_path / "b.geojson")]) == 2
    assert "--palette: this palette has no 'roof'" in capsys.readouterr().err
    assert not (tmp_path / "b.geojson").exists()
