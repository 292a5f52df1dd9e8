import pytest
from support.sketches import row

from huizhou_addon import Landscape, cli, read_site, write_site


@pytest.fixture
def sketch(tmp_path):
    write_site(row(2), tmp_path / "sketch.geojson")
    return str(tmp_path / "sketch.geojson")


def objects_in(path):
    """Each object's heights. Up is Y."""
    found = {}
    for line in path.read_text().splitlines():
        if line.startswith("o "):
            heights = found.setdefault(line[2:].split(".")[0], [])
        elif line.startswith("v "):
            heights.append(float(line.split()[2]))
    return found


def test_the_choices_go_into_a_site_file(sketch, tmp_path):
    options = ["--landscape", "Lakeside", "--season", "autumn", "--relief", "40", "--landscape-seed", "7"]
    assert cli.main(["build", sketch, "-o", str(tmp_path / "out.geojson"), *options]) == 0
    assert read_site(tmp_path / "out.geojson").landscape == Landscape("lakeside", 40.0, 7, "autumn")


def test_a_model_carries_the_ground_when_asked_and_no_setting_when_told(sketch, tmp_path):
    def built(*options):
        assert cli.main(["build", sketch, "-o", str(tmp_path / "out.obj"), "--detail", "massing", *options]) == 0
        return objects_in(tmp_path / "out.obj")

    whole, bare = built("--ground", "--landscape", "hillside"), built("--no-setting", "--season", "winter")
    assert {"Ground", "Fields", "Streams", "Lanes", "Platforms"} <= set(whole)
    assert max(whole["Ground"]) > 40
    assert not {"Ground", "Lanes"} & set(bare)
    assert any(abs(min(whole[name]) - min(bare[name])) > 0.1 for name in set(whole) & set(bare))


@pytest.mark.parametrize(
    ("options", "cause"),
    [(["--relief", "-5"], "relief is -5"), (["--no-setting", "--ground"], "one or the other"), (["--ground"], ".glb")],
)
def test_options_that_cannot_be_met_are_refused(sketch, tmp_path, capsys, options, cause):
    assert cli.main(["build", sketch, "-o", str(tmp_path / "out.geojson"), *options]) == 2
    assert cause in capsys.readouterr().err
    assert not (tmp_path / "out.geojson").exists()
