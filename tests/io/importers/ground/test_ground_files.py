import io
import zipfile
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import shapefile
from PIL import Image
from support import grounds
from support.gis import GAUSS_KRUGER
from support.grounds import EAST, NORTH, ascii_grid, cells, contours, hill, plan, spots, worst_miss, write_tiff
from support.plans import Dxf, box, load

from huizhou_addon import InputError, PlanWarning, Site, read_site, write_site
from huizhou_addon.cli import main
from huizhou_addon.io.common.projections import projection_of
from huizhou_addon.io.importers.ground import tiff
from huizhou_addon.io.importers.ground.ground_files import read_ground
from huizhou_addon.io.importers.ground.heights import GroundOptions
from huizhou_addon.site.frame import geographic_frame

FIXTURES = Path(__file__).parents[3] / "fixtures"
FOOT = 0.3048
DEGREES = (117.98452510, 29.99529585)  # of the site's origin, by PROJ
IN_UTM = (594962.000, 3318672.000)  # the same, in EPSG:32650
ON_GLOBE = replace(plan(), frame=geographic_frame(*DEGREES), extra={})


@pytest.fixture
def ground(tmp_path):
    def read(content, site=None, name="ground", **options):
        path = content if isinstance(content, Path) else tmp_path / name
        if path is not content:
            path.write_bytes(content if isinstance(content, bytes) else content.encode())
        grounded = read_ground(path, site or plan(), GroundOptions(**options))
        read.said = "\n".join(grounded.lines())
        return grounded.site

    return read


@pytest.fixture
def tif(tmp_path):
    return tmp_path / "dem.tif"


@pytest.mark.parametrize(
    ("dtype", "options"),
    [
        ("f4", {}),
        ("f4", {"big_tiff": True}),
        ("f4", {"compression": "packbits"}),
        ("f4", {"compression": "tiff_lzw"}),
        ("f4", {"compression": "tiff_lzw", "tags": {317: 3}}),
        ("f4", {"compression": "tiff_adobe_deflate", "tags": {317: 3}, "strip_size": 3000}),
        ("u2", {"compression": "tiff_lzw", "tags": {317: 2}}),
        ("i4", {"compression": "tiff_adobe_deflate", "tags": {317: 2}}),
        (">u2", {}),
    ],
)
def test_a_window_of_a_tiff_is_what_pillow_wrote(tif, dtype, options):
    heights = (cells(4, 150) + np.random.default_rng(0).normal(0, 9, (150, 150)))[:, :131].astype(dtype)
    heights[40:60] = 7
    with write_tiff(tif, heights, **options).open("rb") as file:
        assert (tiff.pages_of(file)[0].window(range(3, 150, 2), range(5, 131)) == heights[3::2, 5:]).all()


def test_a_tiled_big_endian_file_of_gdal_s_with_overviews_and_scaled_heights(ground):
    """The hill in cells of 10 m, as tenths of a foot above 900 feet."""
    site = ground(FIXTURES / "hill_tiled.tif")
    assert worst_miss(site) < 0.1
    with (FIXTURES / "hill_tiled.tif").open("rb") as file:
        assert [page.shape for page in tiff.pages_of(file)] == [(60, 60), (30, 30)]


def test_a_raster_lies_by_its_coordinates_and_keeps_its_own_heights(ground, tif):
    for content in (write_tiff(tif, cells()), ascii_grid(cells())):
        site = ground(content)
        assert worst_miss(site) < 0.03
        assert site.landscape.survey.bounds == pytest.approx((-295, -295, 295, 295), abs=0.01)
    corners = write_tiff(tif, cells(), (EAST + 5, NORTH - 5), keys={1024: 1, 1025: 2, 3072: 4548})
    assert worst_miss(ground(corners)) < 0.03


def test_a_plain_tiff_lies_by_its_world_file_also_in_a_zip(ground, tif):
    Image.fromarray(cells().astype("f4")).save(tif)
    with pytest.raises(InputError, match="does not say where it lies"):
        ground(tif)
    tif.with_suffix(".TFW").write_text(f"10\n0\n0\n-10\n{EAST - 295}\n{NORTH + 295}\n")
    assert worst_miss(ground(tif)) < 0.03
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        for path in (tif, tif.with_suffix(".TFW")):
            archive.write(path, f"地形/{path.name}")
    assert worst_miss(ground(packed.getvalue())) < 0.03


@pytest.mark.parametrize("empty", [-1, -9999, np.nan, -3.4e38, 0])
def test_cells_with_no_data_are_filled_smoothly(ground, tif, empty):
    heights = cells()
    heights[27:33, 26:34] = heights[:4] = heights[45:, 50:] = empty
    for content in (write_tiff(tif, heights, empty="-1"), ascii_grid(heights)):
        site = ground(content)
        assert worst_miss(site) < 1
        assert site.landscape.survey.heights.min() > 270
        assert "have no data, and were filled in" in ground.said


@pytest.mark.parametrize(
    ("code", "degrees", "metres"),
    [
        (4527, (117.9, 30.0), (39586839.451, 3320454.433)),
        (21420, (119.5, 29.7), (20741981.357, 3289533.533)),
        (2384, (116.2, 41.0), (432691.511, 4540883.703)),
        (32756, (151.2, -33.9), (333568.941, 6247473.337)),
        (3857, (117.9, 30.0), (13124567.965, 3503549.844)),
    ],
)
def test_projections_agree_with_proj(code, degrees, metres):
    projection = projection_of(f"EPSG:{code}")
    assert projection.from_degrees(np.array([degrees]))[0] == pytest.approx(metres, abs=0.01)
    assert projection.to_degrees(np.array([metres]))[0] == pytest.approx(degrees, abs=1e-7)


def test_ground_in_another_system_is_brought_to_the_plan_s(ground, tif):
    """North on the globe is half a degree from north on the grid here, which is 2 m at the far places."""
    size = 10 / np.array(ON_GLOBE.frame.metres_per_unit)
    in_degrees = write_tiff(tif, cells(), DEGREES, tuple(size), {1024: 2, 2048: 4326})
    assert worst_miss(ground(in_degrees, ON_GLOBE)) < 0.03
    assert 0.1 < worst_miss(ground(in_degrees)) < 0.7
    assert worst_miss(ground(in_degrees, plan(code=None))) < 0.7
    assert "taken as Gauss-Krüger on the meridian 117°" in ground.said
    assert worst_miss(ground(ascii_grid(cells()), ON_GLOBE)) < 0.7
    assert worst_miss(ground(write_tiff(tif, cells(), IN_UTM, keys={1024: 1, 3072: 32650}))) < 0.05
    own = {1024: 1, 2048: 4490, 3072: 32767, 3075: 1, 3080: 117.0, 3082: 39_500_000.0, 3092: 1.0}
    numbered = write_tiff(tif, cells(), (EAST + 39e6, NORTH), keys=own)
    assert worst_miss(ground(numbered)) < 0.03
    assert worst_miss(ground(numbered, plan(code=None))) < 0.03
    assert "zone's number" in ground.said
    with pytest.raises(InputError, match="EPSG:2154 and the plan in EPSG:4326, which cannot be converted"):
        ground(write_tiff(tif, cells(), keys={1024: 1, 3072: 2154}), ON_GLOBE)


def test_feet(ground, tif):
    place, size, keys = (EAST / FOOT, NORTH / FOOT), (10 / FOOT,) * 2, {1024: 1, 3072: 2222}
    site = plan(code=None)
    assert worst_miss(ground(write_tiff(tif, cells() / FOOT, place, size, keys), site)) < 0.03
    assert "a unit of its heights was taken as 0.3048 m" in ground.said
    assert worst_miss(ground(write_tiff(tif, cells(), place, size, keys | {4099: 9001}), site)) < 0.03
    assert worst_miss(ground(write_tiff(tif, cells() / FOOT, keys={1024: 1, 3072: 4548, 4099: 9002}))) < 0.03
    assert worst_miss(ground(ascii_grid(cells() / FOOT), height_units="ft")) < 0.03
    assert worst_miss(ground(ascii_grid(cells(), place, size[0]), units="ft", height_units="m")) < 0.03


def test_ground_that_misses_is_refused_with_both_extents_unless_it_is_moved(ground, tif):
    write_tiff(tif, cells())
    sketch = Site(grounds.HOUSES)
    extents = r"x 594700 to 595300 and y 3319700 to 3320300 \(EPSG:4548\), and the site x -36 to 46 and y -26 to 36"
    with pytest.raises(InputError, match=f"{extents}.*--terrain-at centre"):
        ground(tif, sketch)
    site = ground(tif, sketch, at=f"{EAST + 5},{NORTH + 5}")
    assert (worst_miss(site) < 0.03, site.frame, site.extra) == (True, sketch.frame, {})
    assert ground(tif, sketch, at="center").landscape.survey.at(np.array([5.0, 5])) == pytest.approx(
        hill(0, 0), abs=0.03
    )
    with pytest.raises(InputError, match="is not on it"):
        ground(tif, sketch, at=(1, 2))
    with pytest.raises(InputError, match="no heights at the site"):
        ground(write_tiff(tif, np.where(np.arange(60) > 15, np.nan, cells())))
    assert ground(write_tiff(tif, cells(), (EAST + 300, NORTH))).landscape.survey.x <= -35
    assert "% of the site; the ground under the rest is a guess" in ground.said


def test_an_empty_site_takes_the_ground_s_place_on_the_map(ground, tif, tmp_path):
    write_site(ground(write_tiff(tif, cells()), Site()), tmp_path / "site.geojson")
    site = read_site(tmp_path / "site.geojson")
    assert (site.frame.origin, site.extra, worst_miss(site) < 0.03) == ((EAST, NORTH), grounds.in_system(4548), True)


def test_a_large_raster_is_read_by_window_or_refused_before_it_is_unpacked(ground, tif, monkeypatch):
    write_tiff(tif, cells(30, 1500), size=(30.0, 30.0), compression="packbits")
    monkeypatch.setitem(tiff._PACKINGS, 32773, (tiff.packings.pack_bits, 2))  # of its 9 MB
    survey = ground(tif).landscape.survey
    assert max(survey.heights.shape) <= 512
    assert np.abs(survey.bounds) == pytest.approx([2540] * 4, abs=30)
    monkeypatch.setitem(tiff._PACKINGS, 32773, (None, 1))
    with pytest.raises(InputError, match="unpacks to more than 1 MB"):
        ground(tif)


@pytest.mark.parametrize(
    ("head", "row"),
    [
        ("400\n", "{k},,{x},{y},{z}"),
        ("", "{k},201101,{x},{y},{z}"),
        ("", "点{k}，GCD，{x}，{y}，{z}"),
        ("", "{x} {y} {z}"),
        ("", "  {x}\t{y}\t{z}\t255"),
        ("", "{k},{y},{x},{z},tree"),
        ("宏村测量\n点号,X坐标,Y坐标,高程\n", "{k},{y},{x},{z}"),
        ("Elevation (m);Northing;Easting\n", '"{z}";{y};{x}'),
    ],
)
def test_survey_points_in_any_order_of_columns(ground, head, row):
    rows = (row.format(k=k, x=f"{x:.3f}", y=f"{y:.3f}", z=f"{z:.3f}") for k, (x, y, z) in enumerate(spots(), 1))
    text = head + "\r\n".join(rows)
    assert worst_miss(ground((text.replace(".", ",") if ";" in row else text).encode("gbk"))) < 0.6


def test_points_on_a_plane_give_the_plane_and_faulty_ones_are_named(ground):
    corners = [(-99, -99), (99, -90), (90, 99), (-99, 90), (0, 5)]
    text = "".join(f"{EAST + x},{NORTH + y},{100 + x / 10}\n" for x, y in corners) + f"{EAST},{NORTH},0\n1,2,?\n"
    places = grounds.PLACES / 2
    assert ground(text).landscape.survey.at(places) == pytest.approx(100 + places[:, 0] / 10, abs=0.011)
    assert "unset or impossible were left out: 1" in ground.said
    assert "Skipped 1: a row with no east, north and height [7]" in ground.said


def test_a_faulty_first_row_is_named_and_a_total_is_no_point(ground):
    rows = "点;东;北;高程\na;595.000,5;3.320.000,5;?\n" + "".join(
        f"p;{east};{north};301,250\n" for east in ("594.950,0", "595.050,0") for north in ("3.319.950,0", "3.320.050,0")
    )
    assert (ground(rows + "合计;595.001,0;3.320.001,0;1205").landscape.survey.heights == 301.25).all()
    assert "Skipped 1: a row with no east, north and height [2]" in ground.said


def assert_smooth(site):
    """Flat triangles between contours would give terraces: no slope in some places, and twice the slope in others."""
    assert worst_miss(site) < 1.3
    flank = np.column_stack([np.full(60, 60.0), np.arange(-40.0, 80, 2)])
    assert np.diff(site.landscape.survey.at(flank)) == pytest.approx(np.diff(hill(*flank.T)), rel=0.3)


def test_a_valley_s_floor_stays_within_one_interval_of_its_lowest_contour(ground):
    dxf = Dxf()
    for step, side in np.ndindex(6, 2):
        north = NORTH + (100 + 25 * step) * (-1) ** side
        dxf.line([(EAST - 150, north), (EAST + 150, north)], "0", False, elevation=110 + 10 * step)
    assert 100 < ground(dxf.text()).landscape.survey.at(np.zeros(2)) < 110


@pytest.mark.parametrize(("scale", "header", "shift"), [(1, 6, (EAST, NORTH)), (1, 4, (0, 0)), (1000, 6, (0, 0))])
def test_contours_in_a_drawing_whatever_its_header_says(ground, tmp_path, scale, header, shift):
    dxf = Dxf(units=header)
    for number, (height, line) in enumerate(contours()):
        points = (line + shift) * scale
        if number % 2:
            dxf.line(points.tolist(), "DGX", False, elevation=height * scale)
        else:
            dxf.space.add_polyline3d([(x, y, height * scale) for x, y in points], dxfattribs={"layer": "DGX"})
    dxf.line(((np.array(box(0, 0, 10, 10)) + shift) * scale).tolist(), elevation=400 * scale)
    assert_smooth(ground(dxf.text(), plan(*shift, code=None)))
    assert "a layer whose heights may not be the ground's [JMD]" in ground.said
    assert "give it with --terrain" in "".join(load(tmp_path / "ground").lines())


@pytest.mark.parametrize("column", ["ELEV", "高程", None])
def test_contours_in_a_shapefile(ground, tmp_path, column):
    with shapefile.Writer(tmp_path / "lines") as writer:
        writer.field(column or "ID", "N", decimal=1)
        for height, line in contours():
            points = [[x + EAST, y + NORTH, height] for x, y in line]
            writer.line([[point[:2] for point in points]]) if column else writer.linez([points])
            writer.record(height if column else 1)
    (tmp_path / "lines.prj").write_text(GAUSS_KRUGER)
    assert_smooth(ground(tmp_path / "lines.shp"))
    if column:
        with pytest.raises(InputError, match="--terrain"):
            load(tmp_path / "lines.shp")


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("1,,595000.1,3320000.2,301.2\n2,,595010.1,3320000.2,301.4\n", "too few CASS survey points: 2"),
        ("".join(f"{k},,59500{k}.5,33200{k * k:02}.5,\n" for k in range(1, 9)), "no column of heights"),
        ("595000 3320000 1\n595001 3320001 2\n595009 3320009 3\n", "along one line"),
        (ascii_grid(cells())[:-900], "does not hold the 60 rows of 60"),
        (ascii_grid(cells()).replace("cellsize 10.0", "cellsize 0"), "no sound cellsize"),
        (ascii_grid(cells() * 1000), "none of its heights is from -500 to 9000 m"),
        (b"II*\0\xff\xff\0\0" + bytes(20), "TIFF is damaged"),
        (b"AC1027", "DWG cannot be read"),
        ('{"type": "FeatureCollection"}', "holds no heights"),
        (" \n", "empty"),
        (Dxf().text(), "none of its lines or points has a height"),
    ],
    ids=range(11),
)
def test_what_is_no_ground_is_refused_with_the_cause(ground, content, words):
    with pytest.raises(InputError, match=words):
        ground(content)


def test_a_photograph_and_any_damaged_tiff_are_refused(ground, tif):
    with pytest.raises(InputError, match="photograph"):
        Image.new("RGB", (9, 9)).save(tif)
        ground(tif)
    raw, chance, refusals = (FIXTURES / "hill_tiled.tif").read_bytes(), np.random.default_rng(0), 0
    for _ in range(40):
        spoiled = np.frombuffer(raw, np.uint8).copy()
        spoiled[chance.integers(4, 700, 4)] = chance.integers(0, 256, 4)
        try:
            assert np.isfinite(ground(spoiled.tobytes()).landscape.survey.heights).all()
        except InputError:
            refusals += 1
    assert refusals > 5


def test_the_command_and_python_take_a_terrain(tif, tmp_path, capsys):
    write_tiff(tif, cells())
    write_site(plan(), path := tmp_path / "plan.geojson")
    assert main(["convert", str(path), "--terrain", str(tif), "-o", str(tmp_path / "out.geojson")]) == 0
    assert "Terrain: 590 × 590 m in cells of 3.33 m" in capsys.readouterr().out
    site = read_site(tmp_path / "out.geojson")
    (house, _), survey = site.houses, site.landscape.survey
    assert survey.at(np.array([house.x, house.y])) == pytest.approx(hill(-30, -20), abs=0.03)
    assert (read_site(path, terrain=tif).landscape.survey.heights == survey.heights).all()
    with pytest.warns(PlanWarning, match="the ground was moved"):
        read_site(path, terrain=tif, terrain_at="centre")
    assert main(["convert", str(tif), "-o", str(tmp_path / "out.geojson")]) == 2
    assert "--terrain" in capsys.readouterr().err
