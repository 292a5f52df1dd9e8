"""One known hill, written in each format of ground. Pillow writes the TIFFs, so they owe nothing to our reader."""

import numpy as np
from PIL import Image, TiffImagePlugin, TiffTags

from huizhou_addon import House, Site
from huizhou_addon.site.frame import Frame

EAST, NORTH = 595_000.0, 3_320_000.0  # in EPSG:4548
HOUSES = (House("a", -30, -20, 10, 10), House("b", 40, 30, 10, 10))
PLACES = np.array([(x, y) for x in range(-150, 151, 25) for y in range(-150, 151, 25)], float)


def hill(x, y):
    """At metres from the site's origin. No turn or mirror leaves it the same."""
    return 300 + 0.05 * x + 0.02 * y + 40 * np.exp(-((x - 60) ** 2 + (y - 110) ** 2) / 110**2)


def in_system(code):
    return {"crs": {"type": "name", "properties": {"name": f"EPSG:{code}"}}}


def plan(east=EAST, north=NORTH, code=4548):
    return Site(HOUSES, frame=Frame((east, north), is_local=code is None), extra=in_system(code) if code else {})


def cells(size=10.0, count=60):
    """North first, round the site's origin."""
    middles = (np.arange(count) - (count - 1) / 2) * size
    return hill(middles, middles[::-1, None])


def worst_miss(site, places=PLACES):
    return np.abs(site.landscape.survey.at(places) - hill(*places.T)).max()


def write_tiff(path, heights, middle=(EAST, NORTH), size=(10.0, 10.0), keys=None, empty=None, tags=None, **options):
    """`keys` are GeoTIFF's; a float among them is stored apart."""
    keys, (rows, columns) = {1024: 1, 3072: 4548} if keys is None else keys, heights.shape
    doubles = [value for value in keys.values() if isinstance(value, float)]
    listed = [
        (key, 34736, 1, doubles.index(value)) if isinstance(value, float) else (key, 0, 1, value)
        for key, value in sorted(keys.items())
    ]
    corner = middle[0] - columns * size[0] / 2, middle[1] + rows * size[1] / 2
    info = TiffImagePlugin.ImageFileDirectory_v2()
    for tag, kind, value in (
        (33550, TiffTags.DOUBLE, (*size, 0.0)),
        (33922, TiffTags.DOUBLE, (0.0, 0.0, 0.0, *corner, 0.0)),
        (34735, TiffTags.SHORT, (1, 1, 0, len(keys), *(number for row in listed for number in row))),
        (34736, TiffTags.DOUBLE, tuple(doubles)),
        (42113, TiffTags.ASCII, empty),
        *((tag, TiffTags.SHORT, value) for tag, value in (tags or {}).items()),
    ):
        if value:
            info.tagtype[tag], info[tag] = kind, value
    Image.fromarray(heights.astype("f4") if heights.dtype == float else heights).save(
        path, "TIFF", tiffinfo=info, **options
    )
    return path


def ascii_grid(heights, middle=(EAST, NORTH), size=10.0):
    west, south = np.array(middle) - np.array(heights.shape[::-1]) * size / 2
    header = f"ncols {heights.shape[1]}\nnrows {len(heights)}\nxllcorner {west}\nyllcorner {south}\ncellsize {size}\n"
    return header + "NODATA_value -1\n" + "".join(" ".join(f"{z:.2f}" for z in row) + "\n" for row in heights)


def spots(count=400):
    x, y = np.random.default_rng(1).uniform(-200, 200, (2, count))
    return np.column_stack([x + EAST, y + NORTH, hill(x, y)])


def contours(interval=4):
    """Each a height and a line in metres from the site's origin."""
    from contourpy import contour_generator

    axis = np.arange(-220.0, 221.0, 10.0)
    lines = contour_generator(axis, axis, hill(axis, axis[:, None])).lines
    return [(float(height), line) for height in range(280, 350, interval) for line in lines(height)]
