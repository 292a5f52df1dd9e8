"""How a site's metres lie in the coordinates of the ground's file."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from ....arrays import Floats
from ....errors import InputError
from ....site.frame import NEAR_ORIGIN_M, Frame, local_frame
from ....site.model import Site
from ...common import projections
from ...common.coordinates import MAX_LATITUDE, frame_of, is_overruled
from ...common.projections import ZONE_M, Projection, TransverseMercator, projection_of
from ...common.reference_systems import GEOGRAPHIC, PROJECTED, WGS_84, system_of
from ..options import UNITS_M
from .heights import CENTRE, GroundOptions, Heights, Raster, Scatter, box_round, corners_of

DEGREES = f"EPSG:{WGS_84}"
LEAST_DEGREE_M = 1000.0  # a frame with a larger unit is in degrees, whatever its file says
MOST_CELL_DEGREES, MOST_SPAN_DEGREES = 0.01, 2.0
DRAWING_SPANS_M = (10.0, 30_000.0)
CHINA = np.array([(73.0, 17.0), (136.0, 54.0)])
NORTHINGS_M = (1.9e6, 6.0e6)  # of China
ZONE_DEGREES = 3
SAME_DATUM_M = 1.0  # between the radii of two ellipsoids
SWAPPED = "its first coordinate was taken as north, and its second as east"
ZONED = "only one of the two has the zone's number before its eastings, which was allowed for"

Change = Callable[[Floats], Floats]


@dataclass(frozen=True)
class Link:
    to_ground: Change
    to_site: Change
    unit: float = 1.0  # of the ground's coordinates, in metres; 1 for degrees
    notes: tuple[str, ...] = ()

    def noting(self, *notes: str) -> "Link":
        return replace(self, notes=(*self.notes, *filter(None, notes)))


def _by_frame(frame: Frame, unit: float = 1.0) -> Link:
    origin, scale = np.array(frame.origin), np.array(frame.metres_per_unit)
    return Link(lambda points: origin + points / scale, lambda points: (points - origin) * scale, unit)


def _by_degrees(frame: Frame, own: Projection, theirs: Projection) -> Link:
    plain, unit = _by_frame(frame), theirs.unit if isinstance(theirs, TransverseMercator) else 1.0
    link = Link(
        lambda points: theirs.from_degrees(own.to_degrees(plain.to_ground(points))),
        lambda points: plain.to_site(own.from_degrees(theirs.to_degrees(points))),
        unit,
    )
    if abs(own.ellipsoid[0] - theirs.ellipsoid[0]) > SAME_DATUM_M:
        return link.noting("the plan and the ground have different datums, so they may lie 100 m or more apart")
    return link


def crs_of(site: Site) -> str | None:
    """None for plain metres."""
    if site.frame.is_local:
        return None
    member = site.extra.get("crs")
    properties = member.get("properties") if isinstance(member, dict) else None
    name = properties.get("name", properties.get("code")) if isinstance(properties, dict) else member
    is_misnamed = system_of(member).kind != GEOGRAPHIC and site.frame.metres_per_unit[1] > LEAST_DEGREE_M
    return DEGREES if name is None or is_misnamed else str(name)


def _is_on_globe(extent: Floats) -> bool:
    return bool((np.abs(extent) <= (180.5, MAX_LATITUDE)).all() and np.ptp(extent, axis=0).max() <= MOST_SPAN_DEGREES)


def _with_system(heights: Heights, options: GroundOptions) -> tuple[Heights, str]:
    """Degrees are known by their size. The unit that the user gives overrules the file."""
    if options.units is not None:
        is_untrue = heights.crs is not None and is_overruled(system_of(heights.crs), UNITS_M[options.units])
        return replace(heights, crs=None) if is_untrue else heights, ""
    if isinstance(heights, Raster):
        is_degrees = np.abs(heights.steps).max() < MOST_CELL_DEGREES and np.abs(heights.extent).max() < 181
    else:
        is_degrees = _is_on_globe(heights.extent)
    if heights.crs is None and is_degrees:
        return replace(heights, crs=DEGREES), "the coordinates were read as longitude and latitude"
    return heights, ""


def readings_of(heights: Heights, options: GroundOptions) -> list[tuple[Heights, tuple[str, str]]]:
    """With east first and with north first, the likelier before the other, and what must be said of each."""
    orders = [(heights, "")]
    if isinstance(heights, Scatter) and heights.may_be_swapped:
        x, y = heights.middle
        is_latitude = _is_on_globe(heights.extent[:, ::-1]) and not _is_on_globe(heights.extent)
        is_northing = NORTHINGS_M[0] < x < NORTHINGS_M[1] and (ZONE_M / 10 < y < ZONE_M or y > 13 * ZONE_M)
        orders.insert(0 if is_latitude or is_northing else 1, (heights.swapped(), SWAPPED))
    readings = [(_with_system(each, options), order) for each, order in orders]
    return [(each, (order, system)) for (each, system), order in readings]


def _units(heights: Heights, options: GroundOptions, usual: float = 1.0) -> list[float]:
    """The likeliest first. Templates leave any unit in a drawing's header."""
    if heights.crs is not None:
        system = system_of(heights.crs)
        return [system.unit if system.kind == PROJECTED else 1.0]
    if options.units is not None:
        return [UNITS_M[options.units]]
    if isinstance(heights, Raster) or heights.drawing_unit is None:
        return list(dict.fromkeys((usual, 1.0)))
    span = np.ptp(np.percentile(heights.points[:, :2], (1, 99), axis=0), axis=0).max()
    units = list(dict.fromkeys((heights.drawing_unit, usual, 1.0, UNITS_M["mm"])))
    return [unit for unit in units if DRAWING_SPANS_M[0] <= span * unit <= DRAWING_SPANS_M[1]] or units[:1]


def _unit_note(heights: Heights, unit: float, options: GroundOptions) -> str:
    if heights.crs is not None or options.units is not None or unit == 1:
        return ""
    return f"a unit of its coordinates was taken as {unit:.4g} m; give the units if that is wrong"


def _by_numbers(site: Site, place: Floats, heights: Heights, options: GroundOptions) -> Iterator[Link]:
    """`place` is the site's middle, in its file. A Chinese easting may have its zone's number before it, or not."""
    own = site.frame.metres_per_unit[0]
    units = _units(heights, options, own)
    is_far = np.abs(place).max() * own > NEAR_ORIGIN_M
    may_be_feet = heights.crs is None and options.units is None
    # Near the origin, ground in any unit would meet the site.
    for unit in (*units, *[UNITS_M["ft"]] * may_be_feet) if is_far else units[:1]:
        ours, theirs = int(place[0] * own // ZONE_M), int(heights.middle[0] * unit // ZONE_M)
        is_zoned = is_far and min(ours, theirs) == 0 and 13 <= max(ours, theirs) <= 45
        x, y = np.array(site.frame.origin) * own + ((theirs - ours) * ZONE_M * is_zoned, 0.0)
        link = _by_frame(Frame((x / unit, y / unit), (unit, unit)), unit).noting(_unit_note(heights, unit, options))
        yield link.noting(ZONED if is_zoned else "")


def _likely_projections(place: Floats, easting: float) -> Iterator[tuple[TransverseMercator, str]]:
    """For metres that name no system, near this longitude and latitude."""
    (longitude, latitude), zone = place.tolist(), int(easting // ZONE_M)
    if zone in (*projections.SIX_DEGREE_ZONES, *projections.THREE_DEGREE_ZONES):
        yield projections.gauss_kruger(zone, is_numbered=True), "Gauss-Krüger"
    elif ((CHINA[0] < place) & (place < CHINA[1])).all():
        for zone in (round(longitude / 3), int(longitude // 6) + 1):
            yield projections.gauss_kruger(zone, is_numbered=False), "Gauss-Krüger"
    yield projections.utm(int(longitude // 6) + 31, is_south=latitude < 0), "UTM"


def _by_guess(site: Site, place: Floats, heights: Heights, known: Projection) -> Iterator[Link]:
    """One of the two is on the globe, and the other in metres of no named system."""
    is_ours = heights.crs is None
    anchor, easting = (place, heights.middle[0]) if is_ours else (heights.middle, place[0])
    is_wide = not is_ours and np.ptp(known.to_degrees(heights.extent)[:, 0]) > ZONE_DEGREES
    if easting < ZONE_M / 10 or (is_wide and easting < ZONE_M):
        return
    for guess, name in _likely_projections(known.to_degrees(anchor[None])[0], easting):
        link = _by_degrees(site.frame, *((known, guess) if is_ours else (guess, known)))
        yield link.noting(f"metres that name no system were taken as {name} on the meridian {guess.meridian:g}°")


def _candidates(site: Site, middle: Floats, heights: Heights, options: GroundOptions) -> Iterator[Link]:
    place, names = np.array(site.frame.to_file(*middle)), [name for name in (crs_of(site), heights.crs) if name]
    systems, known = [system_of(name) for name in names], [each for name in names if (each := projection_of(name))]
    if len(names) == 2 and systems[0].agrees_with(systems[1]):
        yield _by_frame(site.frame, _units(heights, options)[0])
    elif len(known) == 2:
        yield _by_degrees(site.frame, *known)
    elif all(system.kind == PROJECTED for system in systems):
        said = f"the plan and the ground were both taken to be in {systems[-1].name}" if systems else ""
        yield from (link.noting(said) for link in _by_numbers(site, place, heights, options))
    elif len(names) == len(known):
        yield from _by_guess(site, place, heights, known[0])
    else:
        raise InputError(
            f"it is in {_name(heights.crs)} and the plan in {_name(crs_of(site))}, which cannot be converted here; "
            "save both in one system"
        )


def _name(crs: str | None) -> str:
    return "no named system" if crs is None else re.sub(r"\s+", " ", system_of(crs).name)[:80]


def _span(extent: Floats, crs: str | None) -> str:
    decimals = 5 if crs and system_of(crs).kind == GEOGRAPHIC else 0
    west, south, east, north = (f"{value:.{decimals}f}" for value in extent.ravel())
    return f"x {west} to {east} and y {south} to {north} ({_name(crs)})"


def missed(site: Site, extent: Floats, heights: Heights) -> InputError:
    ours = _span(_by_frame(site.frame).to_ground(extent), crs_of(site))
    return InputError(
        f"the ground misses the site: it covers {_span(heights.extent, heights.crs)}, and the site {ours}; to stand "
        "the site on it all the same, use Centre on the Site, or --terrain-at centre"
    )


def _meets(link: Link, extent: Floats, heights: Heights) -> bool:
    ours, theirs = box_round(link.to_ground(corners_of(extent))), heights.extent
    return bool((ours[0] <= theirs[1]).all() and (ours[1] >= theirs[0]).all())


def by_coordinates(site: Site, extent: Floats, given: Heights, options: GroundOptions) -> tuple[Heights, Link]:
    """The first reading of the ground that meets the site. Near the origin, only the likeliest is believed."""
    middle, readings = extent.mean(axis=0), readings_of(given, options)
    is_far = not site.frame.is_local or np.abs(site.frame.to_file(*middle)).max() > NEAR_ORIGIN_M
    for heights, notes in readings[: None if is_far else 1]:
        for link in _candidates(site, middle, heights, options):
            if _meets(link, extent, heights):
                return heights, link.noting(*notes)
    raise missed(site, extent, readings[0][0])


def members_for(crs: str | None) -> dict[str, object]:
    """Those of a site file in this system."""
    return {} if crs in (None, DEGREES) else {"crs": {"type": "name", "properties": {"name": crs}}}


def by_place(middle: Floats, given: Heights, options: GroundOptions) -> tuple[Heights, Link, Frame]:
    """With a place on the ground under `middle`. Also the frame of a site that would have its origin there."""
    heights, notes = readings_of(given, options)[0]
    place, unit = heights.middle if options.at in (None, CENTRE) else np.array(options.at), _units(heights, options)[0]
    if not ((heights.extent[0] <= place) & (place <= heights.extent[1])).all():
        covered = _span(heights.extent, heights.crs)
        raise InputError(f"the place {place[0]:.10g}, {place[1]:.10g} is not on it: it covers {covered}")
    frame = frame_of(members_for(heights.crs), place[None]) if heights.crs else local_frame(*place * unit)
    scale = frame.metres_per_unit if heights.crs else (unit, unit)
    x, y = place - middle / scale
    return heights, _by_frame(Frame((x, y), scale), unit).noting(*notes, _unit_note(heights, unit, options)), frame
