from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest
import shapely
from PIL import Image
from support import sketches
from support.models import NAME, PRINTED_NAME

from huizhou_addon import Archway, Area, House, Site, optimize_layout
from huizhou_addon.io.exporters import plan_drawing
from huizhou_addon.io.exporters.plan_pictures import write_plan_picture
from huizhou_addon.io.exporters.png import rgb

SVG = "{http://www.w3.org/2000/svg}"


def test_the_svg_has_sketch_and_result_side_by_side_and_names_stay_text(tmp_path):
    sketch = sketches.row()
    sketch = replace(sketch, houses=(replace(sketch.houses[0], id=NAME + "\0\ud800"), *sketch.houses[1:]))
    write_plan_picture(optimize_layout(sketch), tmp_path / "a.svg", sketch)
    root = ElementTree.parse(tmp_path / "a.svg").getroot()
    groups = {group.get("id"): group for group in root.iter(f"{SVG}g")}
    assert {element.tag.removeprefix(SVG) for element in root.iter()} == {"svg", "rect", "g", "path", "title", "text"}
    assert [title.text for title in groups["result-houses"].iter(f"{SVG}title")][:2] == [PRINTED_NAME + "  ", "h1"]
    assert (len(groups["sketch-rule-breaks"]), "result-rule-breaks" in groups) == (5, False)
    before, after = (
        [float(path.get("d")[1:].split(",")[0]) for path in groups[name]]
        for name in ("sketch-rule-breaks", "result-houses")
    )
    assert max(before) < float(root.get("width")) / 2 < min(after)


def test_the_png_shows_true_areas_with_north_up_and_holes_open(tmp_path):
    pond = Area("pond", sketches.rectangle(-20, -30, 20, -10), (sketches.rectangle(-5, -25, 5, -15),))
    site = Site(
        (House("a", 0, 10, 20, 10, 0.4, features={"floors": 3}),),
        water=(pond,),
        boundaries=(Area("b", sketches.rectangle(-22, -31, 22, 20)),),
    )
    site = replace(site, houses=(*site.houses, House("b", 0, -35, 4, 4)))
    write_plan_picture(site, tmp_path / "a.PNG")
    pixels = np.array(Image.open(tmp_path / "a.PNG"))[: -plan_drawing.FOOT]
    house, water = (
        np.argwhere((pixels == rgb(c)).all(axis=2)) for c in (plan_drawing.HOUSE_COLOURS[3], plan_drawing.WATER)
    )
    assert len(water) / len(house) == pytest.approx(700 / 200, rel=0.03)
    assert house[:, 0].max() < water[:, 0].min()


@pytest.mark.parametrize("site", [Site(), Site(roads=(sketches.LANE,)), Site(archways=(Archway("p", 1e6, 0),))])
def test_a_site_without_houses_is_drawn(site):
    drawing = plan_drawing.draw_plan(site)
    page = shapely.box(0, 0, drawing.width, drawing.height)
    assert all(shapely.covers(page, layer.shapes).all() for layer in drawing.layers)
    assert len(drawing.layers) == 3 + len(site.roads) + 2 * len(site.archways)
