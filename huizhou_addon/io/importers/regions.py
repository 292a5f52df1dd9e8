"""Cut a picture into regions of one colour each.

Li et al. 2017 (section IV-A) find the profiles with Canny's edges. These are the same ridges of the gradient, found
by a watershed, so that noise leaves no gap in an outline. Basins of like colour are then joined.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely

from ...arrays import Floats, Ints
from ...errors import InputError
from .centre_lines import mean_width, stations
from .rasters import basins, joined, neighbours, patches, sampled, smoothed, steepness
from .square_corners import squared

# Colours and their differences are in shares of white.
SMOOTHINGS = (0.7, 1.0, 1.4, 2.0, 2.8, 4.0)  # pixels
MOST_SMOOTHING_M = 0.45
QUIET = 0.01  # the noise at which smoothing is enough
FLAT = 0.002  # a gradient
SAME_COLOUR = 0.035
LEAST_CONTRAST = 0.05
SAME_INK = 0.3  # of its contrast with the paper
LEAST_LINE = 0.015
JOININGS = 12
LEAST_REGION_M2 = 4.0
LEAST_WIDTH_M = 2.0  # narrower than this, a region is only a line
LARGEST_PLAIN_HOUSE_M2 = 1200.0  # bare paper inside a line, larger than this, is a field
LEAST_WALL_M = 1.2
MOST_REGIONS = 100_000
WIDEST_STROKE_M = 1.5


@dataclass(frozen=True)
class Region:
    polygon: Any  # in metres
    colour: Floats  # with the light evened, so that the paper has one colour
    is_plain: bool  # it has the paper's colour
    is_outlined: bool
    is_square: bool


@dataclass(frozen=True)
class Picture:
    regions: list[Region]
    ink: Floats  # for each pixel, how far it is from the paper's colour
    blur_m: float


def _denoised(image: Floats, pixel_m: float) -> tuple[Floats, Floats, float]:
    """Smoothed no more than its noise calls for; with its gradient, and the noise that is left."""
    for sigma in (sigma for sigma in SMOOTHINGS if sigma <= max(MOST_SMOOTHING_M / pixel_m, SMOOTHINGS[0])):
        smooth = smoothed(image, sigma)
        slopes = steepness(smooth)
        noise = float(np.percentile(slopes[::2, ::2], 40)) * np.sqrt(2) * sigma
        if noise <= QUIET:
            break
    return smooth, slopes, noise


def _blur(smooth: Floats, slopes: Floats) -> float:
    """In pixels: across an edge, the gradient falls off as a Gaussian of this width."""
    rows, columns = np.nonzero(slopes >= max(np.percentile(slopes[::2, ::2], 99.5), FLAT))
    places = np.column_stack([columns, rows])[:: len(rows) // 2000 + 1] + 0.5
    if not len(places):
        return 1.0
    ahead = np.column_stack([(sampled(smooth, places + d) - sampled(smooth, places - d)).sum(1) for d in np.eye(2)])
    offsets = np.arange(0, 16, 0.25)[:, None, None] * ahead / np.maximum(np.hypot(*ahead.T), 1e-9)[:, None]
    falling = np.median(sampled(slopes[..., None], places + offsets)[..., 0], axis=1)
    rising = np.median(sampled(slopes[..., None], places - offsets)[..., 0], axis=1)
    return max(float(np.argmax(side < np.exp(-0.5) * side[0])) / 4 for side in (falling, rising)) or 4.0


def _paper(image: Floats) -> Floats:
    """The commonest colour, as it changes across a page that was lit unevenly."""
    step = max(round(np.sqrt(image.shape[0] * image.shape[1] / 20_000)), 1)
    colours = image[::step, ::step].reshape(-1, 3)
    ys, xs = (np.linspace(-1, 1, size, dtype=np.float32) for size in image.shape[:2])
    powers = [(i, j) for i in range(3) for j in range(3 - i)]
    terms = np.column_stack([np.outer(ys[::step] ** i, xs[::step] ** j).ravel() for i, j in powers])
    _, bins, counts = np.unique((colours * 12).round() @ (1, 32, 1024), return_inverse=True, return_counts=True)
    expected = np.median(colours[bins == counts.argmax()], axis=0)
    for _ in range(8):
        misses = np.abs(colours - expected).max(axis=1)
        near = misses <= max(LEAST_CONTRAST * 0.7, misses.min())
        # Held towards an even light, or a corner with no bare paper could be given any colour.
        normal = terms[near].T @ terms[near] + np.diag([0, *[1e-3 * near.sum()] * (len(powers) - 1)])
        weights = np.linalg.solve(normal, terms[near].T @ colours[near]).astype(np.float32)
        expected = terms @ weights
    return np.asarray(
        sum(np.outer(ys**i, xs**j)[..., None] * weight for (i, j), weight in zip(powers, weights, strict=True))
    )


def _coloured_patches(smooth: Floats, slopes: Floats, noise: float, paper: Floats) -> tuple[Ints, Floats]:
    """A label for each pixel, and a colour for each label. Each basin joins its likest neighbour, round by round."""
    labels = basins(slopes, FLAT)
    # A basin's colour is that of its flat part.
    weights, places = (1 / (slopes + float(max(noise / 2, FLAT))) ** 2).ravel(), labels.ravel().astype(np.intp)
    totals = [np.bincount(places, weights * smooth[..., channel].ravel()) for channel in range(3)]
    sums = np.column_stack([*totals, np.bincount(places, weights)])
    groups, (first, second) = np.arange(len(sums)), neighbours(labels)
    for _ in range(JOININGS):
        colours = sums[:, :3] / np.maximum(sums[:, 3:], 1e-9)
        differences = np.abs(colours[first] - colours[second]).max(axis=1, initial=0)
        # White paper hides half of its noise, so ink is noisier than the page as a whole.
        contrasts = np.abs(colours - paper).max(axis=1)
        inked = np.minimum(SAME_INK * np.minimum(contrasts[first], contrasts[second]), 10 * noise)
        differences /= np.maximum(max(SAME_COLOUR, 3 * noise), inked)
        least = np.ones(len(sums))
        np.minimum.at(least, first, differences)
        if not (likest := differences <= least[first]).any():
            break
        merged = joined(len(sums), first[likest], second[likest])
        sums = np.column_stack([np.bincount(merged, column) for column in sums.T])
        groups, first, second = merged[groups], merged[first], merged[second]
        first, second = first[first != second], second[first != second]
    return groups.astype(np.int32)[labels], sums[:, :3] / np.maximum(sums[:, 3:], 1e-9)


def _stroke_offset(
    polygon: Any, colour: Floats, image: Floats, paper: Floats, reach: float, blur: float
) -> float | None:
    """How far outside a region the middle of its outline lies, if it has one."""
    ring = polygon.exterior
    points, directions = stations(ring, max(ring.length / 64, 1.0))
    normals = directions[:, ::-1] * ((1, -1) if ring.is_ccw else (-1, 1))
    offsets = np.arange(-1 - 4 * blur, reach + 4 * blur, 0.25)
    shades = np.median(sampled(image, points + offsets[:, None, None] * normals).mean(axis=2), axis=1)
    # Lines are dark on light paper, and light on dark.
    depths = (colour.mean() - shades) * (1 if paper.mean() > 0.45 else -1)
    # On a small house the innermost samples are already near the far wall.
    first = int(depths[offsets <= -blur].argmin())
    offsets, depths = offsets[first:], depths[first:] - max(depths[first], 0)
    falls = np.flatnonzero((np.maximum.accumulate(depths) - depths > 1.5 * LEAST_LINE) & (offsets > 0))
    rise = depths[: falls[0] if len(falls) else 0]
    if rise.max(initial=0) < max(LEAST_LINE, 0.06 * abs(colour.mean() - paper.mean())):
        return None
    deepest = float(offsets[: len(rise)][rise >= 0.9 * rise.max()].mean())
    return _line_middle(offsets, depths, deepest, blur)


def _line_middle(offsets: Floats, depths: Floats, deepest: float, blur: float) -> float:
    """Between two colours, blur draws a line's deepest shade towards the darker. So fit a step with a line on it."""
    near = np.abs(offsets - deepest) <= 3 * blur + 1
    fits = []
    for middle in deepest + np.arange(-0.5, 1.6, 0.125) * blur:
        for width in np.array([0.8, 1.0, 1.25, 1.6]) * blur:
            line = np.exp(-0.5 * ((offsets[near] - middle) / width) ** 2)
            terms = np.column_stack([line, 1 + np.tanh(0.83 * (offsets[near] - middle) / width)])
            misfit = terms @ np.linalg.lstsq(terms, depths[near], rcond=None)[0] - depths[near]
            fits.append((float(misfit @ misfit), float(middle)))
    return min(fits)[1]


def _tidied(polygon: Any, least_hole: float) -> Any:
    """Without the holes that lettering and specks leave."""
    holes = [ring for ring in polygon.interiors if mean_width(shapely.Polygon(ring)) >= least_hole]
    return shapely.Polygon(polygon.exterior, holes)


def scaled(geometry: Any, factor: float) -> Any:
    return shapely.transform(geometry, lambda points: points * factor)


def find_regions(image: Floats, pixel_m: float) -> Picture:
    """`image` is RGB from 0 to 1."""
    smooth, slopes, noise = _denoised(image, pixel_m)
    blur, lit = _blur(smooth, slopes), _paper(smooth)
    paper = lit.mean(axis=(0, 1)).clip(0, 1)
    smooth = smooth * (paper / lit.clip(0.05)) if paper.min() > 0.3 else smooth - lit + paper
    labels, colours = _coloured_patches(smooth, slopes, noise, paper)
    areas, plain = np.bincount(labels.ravel()) * pixel_m**2, np.abs(colours - paper).max(axis=1) < LEAST_CONTRAST
    is_large = (areas >= LEAST_REGION_M2) & ~(plain & (areas > LARGEST_PLAIN_HOUSE_M2))
    if is_large.sum() > MOST_REGIONS:
        raise InputError("the picture is too busy to be a plan, or its scale is too large")
    least_width, regions = max(LEAST_WIDTH_M / pixel_m, 2.5 * blur), []
    for outline, label in zip(*patches(labels * is_large[labels]), strict=True):
        filled = _tidied(outline, least_width * 1.2)
        polygon, colour = filled.simplify(1.0), colours[label]
        if mean_width(polygon) < least_width and polygon.buffer(-0.6 * least_width).is_empty:
            continue
        square = squared(filled, 1.0, LEAST_WALL_M / pixel_m) if len(filled.interiors) < 4 else None
        polygon = polygon if square is None else square
        offset = _stroke_offset(polygon, colour, smooth, paper, WIDEST_STROKE_M / pixel_m, blur)
        is_outlined = offset is not None and offset <= WIDEST_STROKE_M / 2 / pixel_m + blur
        is_plain = bool(plain[label])
        if (
            is_outlined
            and not is_plain
            and mean_width(polygon) < 3.5 * blur
            and polygon.area > 3 * mean_width(polygon) ** 2
        ):
            continue  # paper between two dark things, greyed by the blur
        if is_outlined:
            polygon = polygon.buffer(offset, join_style="mitre", mitre_limit=2)
        if polygon.is_empty or polygon.geom_type != "Polygon":
            continue
        regions.append(Region(scaled(polygon, pixel_m), colour, is_plain, is_outlined, square is not None))
    ink = np.maximum.reduce([np.abs(smooth[..., channel] - paper[channel]) for channel in range(3)])
    return Picture(regions, ink, blur * pixel_m)
