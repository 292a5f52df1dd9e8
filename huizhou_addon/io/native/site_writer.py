"""Write a site file, one feature to a line, in the coordinates that it was read in."""

import json
import math
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from ...errors import InputError
from ...house.brushwork import BRUSHWORK_RULES
from ...site.frame import Frame
from ...site.model import AREAS, DWELLING, House, Site
from ...site.outlines import door_edge_of, has_sides, site_rings
from ...site.palettes import has_palettes
from ...site.plan import box_corners, house_boxes
from ...site.surveys import is_survey
from ..common.coordinates import ORIGIN_KEY
from ..common.drafts import check_writable, replacing
from .landscape_member import joined
from .landscape_records import landscape_record
from .site_reader import FORMAT_VERSION
from .site_words import DOOR_EDGE, EDITS, FORMAT_KEY

SUFFIXES = (".geojson", ".json")
METRE_DECIMALS = 5


def check_site_path(path: Path) -> None:
    if path.suffix.lower() not in SUFFIXES:
        raise InputError(f"{path}: a site file's name must end in {' or '.join(SUFFIXES)}")
    check_writable(path)


def write_site(site: Site, path: str | os.PathLike[str]) -> None:
    """Write a site file. An existing file is replaced only once the new one is whole."""
    check_site_path(Path(path))
    units = {"units": "m"} if site.frame.is_local else {}
    version, landscape = _format_of(site), site.landscape and landscape_record(site.landscape, site.frame)
    members = joined(landscape, site.extra) if version >= 3 else site.extra
    origin = {ORIGIN_KEY: site.frame.origin} if site.setting_edits else {}
    head = _dump({"type": "FeatureCollection", FORMAT_KEY: version, **units, **origin, **members})
    text = head[:-1] + ',"features":[\n' + ",\n".join(map(_dump, _features(site))) + "\n]}\n"
    with replacing(Path(path)) as draft:
        # A lone surrogate came in as a JSON escape, and goes out as one.
        draft.write_bytes(text.encode("utf-8", errors="backslashreplace"))


def _format_of(site: Site) -> int:
    """The oldest that holds the site, so that a colleague's older Huizhou opens what it can."""
    if has_palettes(site) or site.landscape or site.land_uses:
        return FORMAT_VERSION
    if site.setting_edits or any(house.edits for house in site.houses):
        return FORMAT_VERSION
    if any(rule.name in house.overrides for rule in BRUSHWORK_RULES for house in site.houses):
        return FORMAT_VERSION
    is_newer = is_survey(site) or any(h.outline is not None or "gable" in h.features for h in site.houses)
    return 2 if is_newer else 1


def _dump(value: Mapping[str, Any]) -> str:
    return json.dumps(value, ensure_ascii=False, separators=(",", ":"))


def _line(frame: Frame, points: Iterable[Sequence[float]]) -> list[list[float]]:
    decimals = METRE_DECIMALS + max(0, math.ceil(math.log10(max(frame.metres_per_unit))))
    return [[round(value, decimals) for value in frame.to_file(*point)] for point in points]


def _feature(properties: Mapping[str, Any], geometry: str, coordinates: Any) -> dict[str, Any]:
    return {"type": "Feature", "properties": properties, "geometry": {"type": geometry, "coordinates": coordinates}}


def _house_properties(house: House) -> dict[str, Any]:
    has_door_edge = not has_sides(house) and (house.door_edge is not None or "door_side" in house.features)
    optional = {
        DOOR_EDGE: door_edge_of(house) if has_door_edge else None,
        "locked": house.locked or None,
        "pinned": list(house.pinned) or None,
        "family": house.family,
        "seed": house.seed,
        "template": None if house.template == DWELLING else house.template,
        "overrides": dict(house.overrides) or None,
        "exterior": house.exterior,
        EDITS: house.edits or None,
    }
    present = {name: value for name, value in optional.items() if value is not None}
    return {"kind": "house", "id": house.id, **house.features, **present, **house.extra, **house.town_properties}


def _features(site: Site) -> Iterator[Mapping[str, Any]]:
    for kind, name in AREAS.items():
        for area in getattr(site, name):
            rings = [_line(site.frame, (*ring, ring[0])) for ring in (area.outline, *area.holes)]
            yield _feature({"kind": kind, "id": area.id, **area.extra}, "Polygon", rings)
    for road in site.roads:
        properties = {"kind": "road", "id": road.id, "width": road.width, **road.extra}
        yield _feature(properties, "LineString", _line(site.frame, road.points))
    for house, corners in zip(site.houses, box_corners(house_boxes(site.houses)).tolist(), strict=True):
        drawn = [corners] if house.outline is None else [ring.tolist() for ring in site_rings(house)]
        yield _feature(_house_properties(house), "Polygon", [_line(site.frame, (*ring, ring[0])) for ring in drawn])
    for archway in site.archways:
        measures: dict[str, Any] = {"heading": round(math.degrees(archway.heading), 4), "width": archway.width}
        measures |= {"graph": archway.graph} if archway.graph else {}
        yield _feature(
            {"kind": "pailou", "id": archway.id, **measures, **archway.extra},
            "Point",
            _line(site.frame, [(archway.x, archway.y)])[0],
        )
    yield from site.others
