import base64
import json
import warnings
import zlib
from dataclasses import replace

import numpy as np
import pytest

from huizhou_addon import Area, House, InputError, Landscape, PlanWarning, Road, Site, read_site, write_site
from huizhou_addon.geometry.height_grid import HeightGrid
from huizhou_addon.io.native import town_files
from huizhou_addon.io.native.towns.document import serialised
from huizhou_addon.site.frame import geographic_frame
from huizhou_addon.site.landscapes import Basin

HEIGHTS = np.random.default_rng(0).integers(-5000, 200_000, (7, 9)) / 100
LANDSCAPE = Landscape("hillside", 120.0, 7, "autumn", Basin(3, 4, 270, 400, 200), HeightGrid(-40, -30, 10, HEIGHTS))
SQUARE = ((30.0, 0.0), (50.0, 0.0), (50.0, 20.0), (30.0, 20.0))
SITE = Site(
    (House("a", 0, 8, 10, 10),),
    (Road("lane", ((-20.0, 0.0), (20.0, 0.0))),),
    fields=(Area("稻田", SQUARE, extra={"crop": "rice"}),),
    forests=(Area("wood", SQUARE, (((35.0, 5.0), (35.0, 9.0), (39.0, 9.0)),)),),
    gardens=(Area(3, SQUARE),),
    landscape=LANDSCAPE,
)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "site.geojson"


def written(site, path):
    write_site(site, path)
    return json.loads(path.read_bytes())


def read(document, path):
    path.write_text(json.dumps(document))
    return read_site(path)


def test_a_site_file_keeps_the_landscape_and_the_land_uses(path):
    assert written(SITE, path)["huizhou_format"] == 3
    site = read_site(path)
    assert (site.landscape, site.land_uses, site.others, site.extra) == (LANDSCAPE, SITE.land_uses, (), {})
    assert written(Site(SITE.houses), path)["huizhou_format"] == 1


@pytest.mark.parametrize("form", town_files.FORMS)
def test_a_town_s_xml_keeps_them(form):
    site = town_files.verify(serialised(town_files.document_of(SITE, form))).site()
    assert (site.landscape, site.fields, site.forests, site.gardens) == (
        LANDSCAPE,
        SITE.fields,
        SITE.forests,
        SITE.gardens,
    )


@pytest.mark.parametrize("things", [SITE, Site(landscape=LANDSCAPE)])
def test_the_ground_stays_on_the_map_though_the_origin_is_chosen_anew(path, things):
    before = replace(things, frame=geographic_frame(117.98, 29.99))
    write_site(before, path)
    after = read_site(path)
    for part in ("survey", "basin"):
        old, new = (getattr(site.landscape, part) for site in (before, after))
        assert after.frame.to_file(new.x, new.y) == pytest.approx(before.frame.to_file(old.x, old.y), abs=1e-8)


def test_smooth_ground_takes_about_a_byte_for_each_height(path):
    x, y = np.meshgrid(*[np.arange(200) * 10.0] * 2)
    grid = HeightGrid(0, 0, 10, 300 + 80 * np.sin(x / 170) * np.cos(y / 230))
    assert len(written(Site(landscape=Landscape(survey=grid)), path)["landscape"]["survey"]["heights"]) < 200 * 200
    assert np.abs(read_site(path).landscape.survey.heights - grid.heights).max() <= 0.005001


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"heights": base64.b64encode(zlib.compress(bytes(10**7))).decode()}, "damaged"),
        ({"heights": "不是"}, "damaged"),
        ({"rows": 10**6}, "damaged"),
        ({"cell": 0}, "damaged"),
        ({"x": None}, "must be a JSON object of x, y"),
    ],
)
def test_a_damaged_survey_is_refused(path, change, words):
    document = written(SITE, path)
    document["landscape"]["survey"] |= change
    with pytest.raises(InputError, match=words):
        read(document, path)


@pytest.mark.parametrize("own", ["hills", {"kind": "valley"}, {"kind": "karst", "by": "汪"}, [1]])
@pytest.mark.parametrize("added", [{}, {"fields": SITE.fields}, {"landscape": LANDSCAPE}])
def test_a_user_s_own_member_called_landscape_stays_theirs(path, own, added):
    with warnings.catch_warnings(action="ignore", category=PlanWarning):
        old = read(written(Site(SITE.houses), path) | {"landscape": own}, path)
        assert (old.landscape, old.extra) == (None, {"landscape": own})
        write_site(replace(old, **added), path)
        site = read_site(path)
    assert (site.landscape, site.extra) == (added.get("landscape"), {"landscape": own})


def test_a_file_written_by_hand_may_ask_for_a_landscape(path):
    document = written(Site(SITE.houses), path)
    del document["huizhou_format"]
    site = read(document | {"landscape": {"Season": "Winter", "relief": "40"}}, path)
    assert site.landscape == Landscape(season="winter", relief=40)
    with pytest.warns(PlanWarning, match="season is 'monsoon'"):
        assert read(document | {"landscape": {"season": "monsoon"}}, path).landscape is None
    with pytest.raises(InputError, match="season is 'monsoon'"):
        read(document | {"huizhou_format": 3, "landscape": {"season": "monsoon"}}, path)


@pytest.mark.parametrize(
    "geometry",
    [
        {"type": "Point", "coordinates": [1, 2]},
        {"type": "Polygon", "coordinates": [[[0, 0], [9, 9], [9, 0], [0, 9], [0, 0]]]},
        {"type": "Polygon", "coordinates": [[[0, 0, 5], [9, 0, 5], [9, 9, 6], [0, 0, 5]]]},
        None,
    ],
)
def test_an_older_file_s_own_forest_is_carried_whole(path, geometry):
    forest = {"type": "Feature", "properties": {"kind": "forest", "id": "old"}, "geometry": geometry}
    document = written(Site(SITE.houses, others=(forest,)), path)
    with pytest.warns(PlanWarning, match="not used as land"):
        assert written(read_site(path), path) == document
