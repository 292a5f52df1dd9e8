import re
from dataclasses import replace
from pathlib import Path

import pytest
import shapely
from support import judge, towns
from support.sketches import rectangle

from huizhou_addon import House, InputError, Road, RuleWarning, Site, fill_town, read_site, write_site
from huizhou_addon.cli import main
from huizhou_addon.io.native.town_files import FORMS, document_of, verify
from huizhou_addon.io.native.towns.document import serialised, style_dtd
from huizhou_addon.site.outlines import house_on
from huizhou_addon.site.plots import plot_of
from huizhou_addon.town.edits import redivided, restyled
from huizhou_addon.town.hierarchy import town_of

FIXTURE = Path(__file__).parents[2] / "fixtures" / "town_format_2.xml"
ELL = ((0, 2), (14, 2), (14, 8), (6, 8), (6, 16), (0, 16))


def drawn():
    """An L entered by an inner wall, a ring with a hut in its court, and a trapezoid that holds two yards."""
    yards = {"front_yard": 3.0, "back_yard": 4.0, "left_side_house": 2.5}
    houses = (
        house_on("ell", ELL, door_edge=3, pinned=("door_edge",), features={"gable": "hipped"}),
        house_on("ring", rectangle(16, 2, 40, 26), [rectangle(22, 8, 34, 20)]),
        House("hut", 28, 14, 4, 4),
        house_on("yarded", ((42, 2), (52, 2), (53, 16), (42, 18)), overrides=yards),
    )
    return Site(houses, (Road("street", ((-5, 0), (60, 0))),))


def shapes(site):
    return {house.id: judge.polygons(Site((plot_of(house),)))[0] for house in site.houses}


def assert_whole(site):
    houses = {house.id: house for house in site.houses}
    for house in drawn().houses:
        for name in ("outline", "courts", "door_edge", "overrides"):
            assert getattr(houses[house.id], name) == getattr(house, name)
        assert shapes(site)[house.id].hausdorff_distance(shapes(drawn())[house.id]) < 1e-4
    assert (houses["ell"].features["gable"], "gable" in houses["ring"].features) == ("hipped", False)


@pytest.mark.parametrize("form", FORMS)
def test_outlines_courts_doors_and_gables_come_back_whole(form):
    assert_whole(verify(serialised(document_of(drawn(), form))).site())


def test_the_stored_format_keeps_opening():
    assert '{"format": 2}' in FIXTURE.read_text(encoding="utf-8")
    assert_whole(read_site(FIXTURE))


def test_yards_inside_an_outline_are_allotments_that_share_it_out():
    patch = next(patch for patch in town_of(drawn()).patches if patch.houses[0].id == "yarded")
    parts = [shapely.Polygon(allotment.outline) for allotment in patch.allotments]
    assert (patch.topology, [a.kind for a in patch.allotments]) == (5, ["yard", "house", "yard", "leftsidehouse"])
    assert shapely.area(parts).sum() == pytest.approx(shapes(drawn())["yarded"].area)


def test_an_edited_polygon_wins_over_the_note():
    text = serialised(document_of(drawn()))
    site = verify(text.replace("<CITY:X>14<", "<CITY:X>12<").replace("<CITY:Y>18<", "<CITY:Y>19<")).site()
    assert shapes(site)["ell"].area == pytest.approx(shapely.Polygon(ELL).area - 12)
    assert shapes(site)["yarded"].bounds[3] == pytest.approx(19, abs=1e-3)
    houses = {house.id: house for house in site.houses}
    assert (houses["ell"].door_edge, houses["yarded"].overrides["back_yard"]) == (3, pytest.approx(5, abs=1e-3))


def test_polygons_from_another_program_are_built_as_they_are():
    text = re.sub(r"<\?huizhou.*?\?>", "", serialised(document_of(replace(drawn(), houses=drawn().houses[::3]))))
    for key, shape in shapes(verify(text).site()).items():
        assert shape.hausdorff_distance(shapes(drawn())[key]) < 1e-3


def test_redividing_and_restyling_keep_the_outline():
    site = redivided(drawn(), "yarded", 4, "huizhou")
    (patch,) = (patch for patch in town_of(site).patches if patch.name == "yarded Patch")
    assert patch.topology == 4
    assert shapes(site)[patch.houses[0].id].hausdorff_distance(shapes(drawn())["yarded"]) < 1e-4
    ell = restyled(site, "jiangnan").houses[0]
    assert (ell.template, ell.outline) == ("townhouse", drawn().houses[0].outline)


def narrowed(tmp_path, *changes):
    text = style_dtd(None)
    for old, new in changes:
        assert old in text
        text = text.replace(old, new)
    (tmp_path / "mine.dtd").write_text(text, encoding="utf-8")
    return tmp_path / "mine.dtd"


@pytest.mark.parametrize(
    ("style", "changes"),
    [
        ("huizhou", [("Floor (1 | 2)", "Floor (1)"), ("residential | commercial", "residential"), ("| yard ", "")]),
        ("jiangnan", [("Floor (1 | 2)", "Floor (2)"), ("CDATA #REQUIRED>\n\n", "(half_pyramid | common) #REQUIRED>")]),
        ("jiangnan", [("(1 | 2 | 3 | 4 | 5 | 6 | 7)", "(4)"), (", CITY:SecondRoof?", "")]),
    ],
)
def test_a_fill_chooses_only_what_a_dtd_allows(style, changes, tmp_path):
    dtd = narrowed(tmp_path, *changes)
    site = fill_town(towns.crossing(), backend="cpu", town_style=style, dtd=dtd)
    assert len(site.houses) > 8
    free, limited = (serialised(document_of(each)) for each in (towns.small_town(style), site))
    assert verify(free, dtd.read_text(encoding="utf-8")).faults
    assert verify(limited, dtd.read_text(encoding="utf-8")).faults == []


def test_a_dtd_that_cannot_be_met_is_refused_or_reported(tmp_path):
    with pytest.raises(InputError, match="DTD: it allows no town that a fill can make: Road"):
        fill_town(towns.crossing(), dtd=narrowed(tmp_path, ("CITY:Road (CITY:Name,", "CITY:Road (CITY:Lamp,")))
    tall = House("tall", -14, 10.5, 7, 6, features={"floors": 2}, pinned=("floors",))
    dtd, sketch = narrowed(tmp_path, ("Floor (1 | 2)", "Floor (1)")), towns.crossing(houses=(tall,))
    with pytest.warns(RuleWarning, match=r"1 house that the DTD does not allow \(tall\)"):
        fill_town(sketch, backend="cpu", density=0.2, dtd=dtd)
    write_site(sketch, roads := tmp_path / "roads.geojson")
    assert (
        main(["town", "generate", str(roads), "-o", str(tmp_path / "t.xml"), "--dtd", str(dtd), "--density", ".2"]) == 1
    )
