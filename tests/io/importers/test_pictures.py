import io
import struct

import numpy as np
import pytest
import shapely
from PIL import Image, ImageDraw
from support.plans import STYLES, built, hamlet, load, misses, picture

from huizhou_addon import House, InputError, Site
from huizhou_addon.blender.decoders import pixels_by_blender, pixels_by_pillow


@pytest.fixture
def path(tmp_path):
    return tmp_path / "plan.png"


def saved(image, kind="PNG"):
    file = io.BytesIO()
    image.save(file, kind)
    return file.getvalue()


@pytest.mark.parametrize("style", STYLES)
def test_a_blurred_and_noisy_picture_gives_back_its_houses_roads_and_pond(path, style):
    drawn = hamlet(seed=100)
    site = load(path, picture(drawn, style, 0.2, blur=1.5, noise=0.05), scale=0.2).site
    assert (misses(drawn, site) <= 0.5).mean() >= 0.95
    assert len(site.houses) <= len(drawn.houses) + 1
    axes = [shapely.MultiLineString([road.points for road in each.roads]) for each in (drawn, site)]
    assert axes[0].intersection(axes[1].buffer(0.75)).length > 0.93 * axes[0].length
    assert axes[1].length < 1.05 * axes[0].length
    assert max(road.width for road in site.roads) == pytest.approx(4, abs=0.3)
    assert shapely.Polygon(site.water[0].outline).area == pytest.approx(380, rel=0.05)


def test_a_jpeg_under_a_lamp(path):
    drawn = hamlet(seed=101)
    site = load(path, picture(drawn, "outlined", 0.25, 1, 0.03, shade=0.3, kind="JPEG"), scale=0.25).site
    assert (misses(drawn, site) <= 0.5).mean() >= 0.95


def test_wings_lettering_and_a_house_that_touches_its_road(path):
    wings = (House(1, 100, 20, 20, 8), House(2, 94, 29, 8, 10))
    drawn = Site((*wings, House(3, 20, 58, 10, 8, 0.114), House(4, 120, 85, 12, 9)), hamlet().roads, hamlet().water)
    image = Image.open(io.BytesIO(picture(drawn, "black")))
    draw = ImageDraw.Draw(image)
    draw.text((40, 30), "Village plan 1:500", "black", font_size=16)
    draw.text((590, 118), "12", "white", font_size=12)
    site = load(path, saved(image), scale=0.2).site
    assert built(site).symmetric_difference(built(drawn)).area < 0.06 * built(drawn).area
    assert sorted(len(house.outline or ()) for house in site.houses) == [0, 0, 6]
    assert sum(shapely.LineString(road.points).length for road in site.roads) == pytest.approx(203, abs=8)


@pytest.mark.parametrize("mode", ["RGB", "RGBA", "L", "P", "1", "I;16"])
def test_blender_and_pillow_see_the_same_pixels(mode):
    values = np.random.default_rng(0).integers(0, 256, (5, 7, 4), np.uint8)
    image = Image.fromarray(values[..., 0].astype(np.uint16) * 257 if mode == "I;16" else values).convert(mode)
    assert np.abs(pixels_by_blender(saved(image)).astype(int) - pixels_by_pillow(saved(image))).max() <= 1


def test_refusals_name_the_cause(path):
    blank = saved(Image.new("RGBA", (300, 200)))
    for raw, options, message in [
        (blank, {}, r"needs a scale.* 300 × 200"),
        (blank, {"scale": 0.2}, "no house or road can be made out"),
        (blank, {"scale": 20}, "too small to trace"),
        (blank[:60], {"scale": 0.2}, "damaged"),
        (blank[:16] + struct.pack(">II", 10**5, 10**5) + blank[24:], {"scale": 0.2}, "more than 80 million pixels"),
    ]:
        with pytest.raises(InputError, match=message):
            load(path, raw, **options)
