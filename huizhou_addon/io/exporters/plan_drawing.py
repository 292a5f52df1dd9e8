"""A plan as layers of flat shapes on a page, the sketch beside the result. Page units are pixels, with Y down."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np
import shapely

from ...arrays import Floats, Shapes
from ...site.model import LAND_USES, House, Site
from ...site.plan import HALF_DEPTH, Plan, box_corners
from ...site.rules import broken_rules
from ...town.entrances import gate_of
from ...town.members import BACK_YARD, FRONT_YARD, LEFT, RIGHT, members_of, yard_depths

PAPER, LAND, INSIDE, INK = "FFFFFF", "F1EEE4", "E7E9D6", "26282B"
ROAD, WATER, BANK, FENCE = "D3C7A8", "A9CBDA", "6F9FB4", "7C8A5A"
BREAKING, DOOR, ARCHWAY, YARD = "E2573F", "B3261E", "8A4B9C", "E9E2CF"
HOUSE_COLOURS = {None: "FBFAF7", 1: "C9CCCF", 2: "9A9FA5", 3: "676D74"}  # by floors
LAND_COLOURS = {"field": "EBDFA0", "forest": "A5C296", "garden": "CFE3A4"}
PIXELS_PER_M = 4.0
PANEL_SIDES = (900, 2600)
LEAST_PANEL = (760, 360)
MARGIN, HEAD, FOOT = 24, 60, 64
TITLE_SIZE, NOTE_SIZE, LEAST_NAME_SIZE = 24.0, 14.0, 6.0
LETTER_WIDTH = 0.62  # of its size, near enough for any plain font
BORDER_M, BORDER_SHARE = 5.0, 0.04
FAR_BEYOND = 1.6  # roads that run this much further than the houses are cut off
DOOR_M = 0.55
ARCHWAY_DEPTH_M = 1.5


@dataclass(frozen=True)
class Layer:
    name: str
    shapes: Shapes  # polygons
    fill: str | None
    line: str | None = None
    line_width: float = 1.0
    titles: Sequence[str] = ()  # one for each shape, or none


@dataclass(frozen=True)
class Label:
    text: str
    x: float
    y: float  # of the baseline
    size: float
    is_name: bool = False  # the user's own text, centred on x


@dataclass
class Drawing:
    width: int
    height: int
    layers: list[Layer] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)


def _array(*shapes: object) -> Shapes:
    return np.array(shapes, dtype=object)


def _extent(plans: Sequence[Plan], site: Site) -> tuple[Floats, Floats]:
    built = np.concatenate([part for plan in plans for part in (plan.outlines, plan.ground.archway_passages)])
    land = [part for plan in plans for part in (*plan.ground.roads, plan.ground.water, plan.ground.boundary)]
    # A forest may run for miles, so land uses frame only a plan that has no houses yet.
    land += [] if len(built) else [shapely.Polygon(area.outline) for area in site.land_uses]
    whole = np.nan_to_num(shapely.total_bounds(_array(*built, *land))).reshape(2, 2)
    near = shapely.total_bounds(built).reshape(2, 2) if len(built) else whole
    reach = (FAR_BEYOND - 1) / 2 * np.ptp(near, axis=0).max()
    is_near = np.abs(whole - near) <= reach
    low, high = np.where(is_near, whole, near)
    border = BORDER_M + BORDER_SHARE * (high - low).max()
    return low - border, high + border


def _doors(houses: Sequence[House]) -> Shapes:
    entered = (h for h in houses if ("door_side" in h.features or h.door_edge is not None))
    found = [point for h in entered if h.features.get("door_number") != "none" for point in gate_of(h, 0.0)[1]]
    return np.asarray(shapely.buffer(shapely.points(np.reshape(found, (-1, 2))), DOOR_M, quad_segs=3))


def _annexes(houses: Sequence[House], names: Sequence[str]) -> Shapes:
    members = (members_of(house) for house in houses if any(yard_depths(house)))
    return _array(*(shapely.Polygon(own[name]) for own in members for name in names if name in own))


def _site_layers(site: Site, plan: Plan, line_width: float) -> Iterator[Layer]:
    """In metres."""
    ground = plan.ground
    yield Layer("boundary", shapely.get_parts(ground.boundary), INSIDE, FENCE, 1.5)
    for kind, name in LAND_USES.items():
        areas = getattr(site, name)
        shapes = _array(*(shapely.Polygon(area.outline, area.holes) for area in areas))
        yield Layer(name, shapes, LAND_COLOURS[kind], titles=[str(area.id) for area in areas])
    yield Layer("water", shapely.get_parts(ground.water), WATER, BANK)
    yield Layer("roads", ground.roads, ROAD, titles=[str(road.id) for road in site.roads])
    if site.houses:
        names = np.array([str(house.id) for house in site.houses], dtype=object)
        breaks = np.any(list(broken_rules(plan).values()), axis=0)
        floors = [house.features.get("floors") for house in site.houses]
        for count, colour in HOUSE_COLOURS.items():
            chosen = ~breaks & np.array([own == count for own in floors])
            name = "houses" if count is None else f"houses-{count}"
            yield Layer(name, plan.outlines[chosen], colour, INK, line_width, list(names[chosen]))
        yield Layer("rule-breaks", plan.outlines[breaks], BREAKING, INK, line_width, list(names[breaks]))
        yield Layer("yards", _annexes(site.houses, (FRONT_YARD, BACK_YARD)), YARD, INK, line_width)
        yield Layer("side-houses", _annexes(site.houses, (LEFT, RIGHT)), HOUSE_COLOURS[1], INK, line_width)
        yield Layer("doors", _doors(site.houses), DOOR)
    spans = ground.archway_boxes.copy()
    spans[:, HALF_DEPTH] = ARCHWAY_DEPTH_M / 2
    titles = [str(archway.id) for archway in site.archways]
    yield Layer("archways", shapely.polygons(box_corners(spans)), ARCHWAY, titles=titles)


def _add_panel(
    drawing: Drawing, title: str, site: Site, plan: Plan, frame: Floats, centre: Floats, scale: float
) -> None:
    """`frame` is left, top, right and bottom on the page, and `centre` the point of the site in its middle."""

    def on_page(points: Floats) -> Floats:
        return np.asarray((points - centre) * (scale, -scale) + (frame[:2] + frame[2:]) / 2)

    key, window, breaking = title.lower(), shapely.box(*frame), 0
    drawing.layers.append(Layer(f"{key}-land", _array(window), LAND))
    for layer in _site_layers(site, plan, float(np.clip(0.25 * scale, 0.6, 1.5))):
        shapes = shapely.transform(layer.shapes, on_page)
        beyond = ~shapely.covers(window, shapes)
        shapes[beyond] = shapely.intersection(shapely.make_valid(shapes[beyond]), window)
        seen = np.flatnonzero(shapely.area(shapes) > 0)
        titles = [layer.titles[index] for index in seen] if layer.titles else []
        breaking += len(seen) * (layer.fill == BREAKING)
        if len(seen):
            drawing.layers.append(
                Layer(f"{key}-{layer.name}", shapes[seen], layer.fill, layer.line, layer.line_width, titles)
            )
    drawing.layers.append(Layer(f"{key}-frame", _array(window), None, INK))
    for house, (x, y) in zip(site.houses, on_page(plan.hearts).tolist(), strict=True):
        size = min(0.85 * scale * min(house.width, house.depth) / (LETTER_WIDTH * max(len(str(house.id)), 2)), 12.0)
        if size >= LEAST_NAME_SIZE:
            drawing.labels.append(Label(str(house.id), x, y + size / 3, size, is_name=True))
    count = len(site.houses)
    note = f"{count} house{'s' * (count != 1)}" + (f", {breaking} against a rule" if breaking else "")
    drawing.labels += [
        Label(title, frame[0], frame[1] - 16, TITLE_SIZE),
        Label(note, frame[0] + (len(title) + 2) * TITLE_SIZE * LETTER_WIDTH, frame[1] - 16, NOTE_SIZE),
    ]


def _add_key(drawing: Drawing, scale: float) -> None:
    """A scale bar, north, and the colours that are in use."""
    x, y = float(MARGIN), drawing.height - FOOT / 2 + 5
    most = 170 / scale
    power = 10 ** math.floor(math.log10(most))
    metres = max(step * power for step in (1, 2, 5) if step * power <= most)
    bar = shapely.box(x, y - 8, x + metres * scale, y - 3)
    drawing.labels.append(Label(f"{metres:.0f} m", x + metres * scale + 8, y, NOTE_SIZE))
    x += metres * scale + 90
    north = shapely.Polygon([(x, y + 2), (x + 6, y - 18), (x + 12, y + 2), (x + 6, y - 3)])
    drawing.labels.append(Label("N", x + 17, y, NOTE_SIZE))
    x += 55
    used = {layer.fill for layer in drawing.layers}
    drawing.layers.append(Layer("scale", _array(bar, north), INK))
    entries = {colour: f"{floors} floor{'s' * (floors > 1)}" for floors, colour in HOUSE_COLOURS.items() if floors}
    entries |= {colour: kind for kind, colour in LAND_COLOURS.items()}
    for colour, text in {**entries, YARD: "yard", DOOR: "door", ARCHWAY: "archway", BREAKING: "against a rule"}.items():
        if colour in used:
            swatch = shapely.Point(x + 6, y - 5).buffer(4) if colour == DOOR else shapely.box(x, y - 11, x + 12, y + 1)
            drawing.layers.append(Layer(f"key-{text.replace(' ', '-')}", _array(swatch), colour))
            drawing.labels.append(Label(text, x + 18, y, NOTE_SIZE))
            x += 32 + len(text) * NOTE_SIZE * LETTER_WIDTH
    drawing.width = max(drawing.width, math.ceil(x))


def draw_plan(site: Site, sketch: Site | None = None) -> Drawing:
    """Both panels show the same ground at the same scale."""
    panels = {"Plan": site} if sketch is None else {"Sketch": sketch, "Result": site}
    plans = [Plan.of(each) for each in panels.values()]
    low, high = _extent(plans, site)
    longest = float((high - low).max())
    scale = float(np.clip(longest * PIXELS_PER_M, *PANEL_SIDES)) / longest
    width, height = np.maximum(np.ceil((high - low) * scale), LEAST_PANEL).astype(int).tolist()
    drawing = Drawing(MARGIN + len(panels) * (width + MARGIN), HEAD + height + FOOT)
    for number, ((title, each), plan) in enumerate(zip(panels.items(), plans, strict=True)):
        left = MARGIN + number * (width + MARGIN)
        frame = np.array([left, HEAD, left + width, HEAD + height], float)
        _add_panel(drawing, title, each, plan, frame, (low + high) / 2, scale)
    _add_key(drawing, scale)
    return drawing
