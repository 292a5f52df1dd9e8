"""What is carved, painted and written on a house, and how the user's own words and pictures travel."""

import json
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from PIL import Image
from support.solids import unsound_faces

from huizhou_addon import LetteringWarning, Site, cli, read_picture, read_site, write_site
from huizhou_addon.geometry.assembly import Detail, Role
from huizhou_addon.house.assembly import build_house, units_of
from huizhou_addon.house.edits import edited
from huizhou_addon.house.murals import OVER_WINDOW_M, murals_of
from huizhou_addon.house.openings import claim
from huizhou_addon.house.presets import preset, usual_house
from huizhou_addon.kit import paintings, reliefs
from huizhou_addon.kit.glyphs import BRUSH_FONT, glyph_of
from huizhou_addon.style.recommender import completed

RICH = {"cost": "rich", "gatehouse": "hood", "floors": 2, "frontage": "wall", "door_number": "single", "gable": "matou"}


def house(**settings):
    made = usual_house("house")
    for name, value in (RICH | {"door_side": "front", "plan": "ao"} | settings).items():
        made = edited(made, name, value)
    return completed(made)


def panels(assembly, component):
    pieces = assembly.solid_pieces[assembly.placements.solids]
    placed = zip(assembly.placements.parts, pieces, strict=True)
    carved = {*reliefs.PARTS, *paintings.PARTS}
    return Counter(part for part, k in placed if part in carved and assembly.pieces[k].component == component)


def corners(assembly, component, role):
    mesh = assembly.mesh
    is_own = np.array([piece.component == component for piece in assembly.pieces])[assembly.solid_pieces[mesh.solids]]
    return len(np.unique(mesh.corners[np.repeat(is_own & (mesh.roles == role), mesh.face_sizes)]))


@pytest.fixture
def sketch(tmp_path):
    Image.radial_gradient("L").save(tmp_path / "图.png")
    return tmp_path / "图.png"


def test_rich_houses_differ_in_their_carving_and_their_words():
    built = [build_house(house(seed=seed)) for seed in range(8)]
    for component in ("gatehouse", "carving"):
        assert len({frozenset(panels(each.assembly, component)) for each in built}) >= 7
    assert len({each.parameters.name_board for each in built}) >= 5


def test_carving_follows_wealth_and_timber_is_carved_only_for_the_render():
    built = [build_house(house(carving=carving)).assembly for carving in ("plain", "modest", "rich")]
    for component in ("gatehouse", "carving"):
        plain, modest, rich = (panels(assembly, component).total() for assembly in built)
        assert plain < modest < rich
    is_fine = np.array([piece.component in ("carving", "brushwork") for piece in built[2].pieces])
    assert set(built[2].solid_details[is_fine[built[2].solid_pieces]]) == {Detail.FULL}


@pytest.mark.parametrize("gatehouse", ["hood", "full"])
def test_the_name_board_has_the_users_words_or_none(gatehouse):
    for words in ("", "汪宅"):
        assembly = build_house(house(gatehouse=gatehouse, name_board=words)).assembly
        expected = sum(len(glyph_of(character).points) for character in words)
        assert corners(assembly, "gatehouse", Role.DOOR) == pytest.approx(expected, rel=0.03)


def test_paintings_keep_clear_of_openings_and_of_one_another():
    count = 0
    for name in "abcdefghi":
        for unit in units_of(edited(completed(preset(name).house(name)), "ink_paintings", "painted")):
            for wall in unit.walls:
                boxes = [mural[:4] for mural in murals_of(unit.parameters, wall)]
                holes = [
                    (o.centre - o.width / 2, o.centre + o.width / 2, o.sill, o.sill + o.height) for o in wall.openings
                ]
                holes += [claim(opening) for opening in wall.openings if opening.kind != "window"]
                for k, (left, right, foot, top) in enumerate(boxes):
                    assert top < wall.headroom(left, right) - OVER_WINDOW_M
                    assert not [
                        b for b in boxes[:k] + holes if left < b[1] and b[0] < right and foot < b[3] and b[2] < top
                    ]
                count += len(boxes)
    assert count > 50


def test_the_users_picture_is_carved_and_painted(sketch):
    picture, plain = read_picture(sketch), build_house(house()).assembly
    own = build_house(house(door_relief=picture, wall_painting=picture, ink_paintings="none")).assembly
    assert corners(own, "gatehouse", Role.CARVED) == corners(plain, "gatehouse", Role.CARVED) + 2 * 91**2
    assert corners(own, "brushwork", Role.INK) > 1000 and corners(plain, "brushwork", Role.INK) == 0
    assert not list(unsound_faces(own))


def test_words_and_pictures_with_no_place_are_named(sketch):
    with pytest.warns(LetteringWarning, match="house 'house': name_board is not shown"):
        build_house(house(gatehouse="none", name_board="汪宅"))
    with pytest.warns(LetteringWarning, match="wall_painting is not shown"):
        build_house(house(template="pavilion", wall_painting=read_picture(sketch)))


def test_words_stay_text_and_a_picture_needs_no_file_in_a_site_file_or_the_xml(sketch, tmp_path):
    own = {"name_board": "007", "hall_plaque": "True", "door_couplet": "<A&b>，]]>--", "shop_sign": ""}
    own |= {"door_relief": read_picture(sketch), "font": "C:\\Fonts\\SimKai.TTF"}
    sketch.unlink()
    write_site(Site((replace(house(), overrides=own),)), tmp_path / "a.geojson")
    assert json.loads((tmp_path / "a.geojson").read_bytes())["huizhou_format"] == 3
    assert cli.main(["convert", str(tmp_path / "a.geojson"), "-o", str(tmp_path / "a.xml")]) == 0
    for name in ("a.geojson", "a.xml"):
        assert read_site(tmp_path / name).houses[0].overrides.items() >= own.items()


def test_the_command_takes_words_pictures_and_a_font(sketch, tmp_path, capsys):
    out, font = tmp_path / "a.geojson", ["--font", str(BRUSH_FONT)]
    assert cli.main(["house", "--set", "name_board=汪宅", f"door_relief={sketch}", *font, "-o", str(out)]) == 0
    expected = {"name_board": "汪宅", "door_relief": read_picture(sketch), "font": str(BRUSH_FONT)}
    assert read_site(out).houses[0].overrides == expected
    assert cli.main(["pailou", "2-1-1", "--set", f"picture={sketch}", *font, "-o", str(out)]) == 0
    stored = {name: value for part in read_site(out).archways[0].graph["components"] for name, value in part.items()}
    assert (stored["picture"], stored["font"]) == (expected["door_relief"], expected["font"])
    assert cli.main(["house", "--font", "gone.ttf", "-o", str(out)]) == 2
    assert "font 'gone.ttf' is missing" in capsys.readouterr().err
