import math

import pytest
import shapely
from support.plans import built, counted, load, sizes, svg

from huizhou_addon import InputError


@pytest.fixture
def path(tmp_path):
    return tmp_path / "plan.svg"


@pytest.mark.parametrize(
    "head", ['viewBox="0 0 150 110"', 'width="297mm" height="210mm" viewBox="0 0 150 110"', 'width="150" height="110"']
)
def test_the_scale_is_metres_to_a_unit_and_north_is_up(path, head):
    (house,) = load(path, svg('<rect x="20" y="10" width="20" height="16"/>', head), scale=0.5).site.houses
    assert (house.x, house.y, house.width, house.depth) == pytest.approx((15, 46, 10, 8), abs=1e-4)


def test_with_no_scale_it_says_how_large_the_page_is(path):
    with pytest.raises(InputError, match=r"needs a scale.* 150 × 110"):
        load(path, svg(""))


def test_layers_classes_colours_copies_and_terse_paths(path):
    body = """
        <style>.a{fill:none;stroke:#888;stroke-width:4px} .off{display:none}</style>
        <defs><path id="unit" d="m0 0h10v8H0z"/></defs>
        <rect width="100%" height="100%" fill="white"/>
        <g id="Old_x20_houses" transform="translate(20)">
          <use xlink:href="#unit" y="10"/><use href="#unit" transform="rotate(90 0 40) scale(.5)"/>
          <path d="M60 0h24v24h-24zM67 7h10v10h-10z"/><text x="3" y="15">砖2</text>
          <rect class="off" y="60" width="9" height="9"/><path d="M0 0L"/>
        </g>
        <g data-name="Lanes"><path class="a" d="M0 100a20 20 0 0140 0"/></g>
        <circle cx="120" cy="80" r="10" style="fill:rgb(90,160,230)"/><circle cx="90" cy="80" r="4" fill="#3a3"/>
    """
    imported = load(path, svg(body), scale=1)
    site = imported.site
    assert {(4, 5), (8, 10)} <= set(sizes(site))
    assert built(site).area == pytest.approx(80 + 20 + 24 * 24 - 100, abs=0.01)
    assert site.houses[0].features == {"floors": 2}
    assert (site.roads[0].width, shapely.LineString(site.roads[0].points).length) == pytest.approx(
        (4, 20 * math.pi), 0.01
    )
    assert shapely.Polygon(site.water[0].outline).area == pytest.approx(100 * math.pi, rel=0.01)
    assert [counted(imported.report.skipped, words) for words in ("hidden", "malformed", "frame")] == [1, 1, 1]


def test_illustrators_entities_and_a_plan_with_blue_houses(path):
    houses = "".join(f'<rect x="{12 * k}" width="10" height="8" fill="#38f"/>' for k in range(4))
    text = f'<!DOCTYPE svg [<!ENTITY ns "http://www.w3.org/2000/svg">]><svg xmlns="&ns;">{houses}</svg>'
    assert sizes(load(path, text, scale=1).site) == [(8, 10)] * 4
