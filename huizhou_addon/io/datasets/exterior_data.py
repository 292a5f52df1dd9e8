"""Buildings to learn from: a table, a CityJSON file, or a site whose houses have exteriors."""

from pathlib import Path

import numpy as np

from ...arrays import Floats
from ...errors import InputError
from ...exterior.attributes import COLUMNS
from ...exterior.measurements import attributes_of
from ...exterior.placement import exterior_of
from ...exterior.surfaces import surface_attributes
from ...site.model import naming
from ..common.files import read_json
from ..native.site_reader import read_site
from .cityjson import buildings_in
from .exterior_tables import read_attribute_table

JSON_SUFFIXES = (".json", ".cityjson", ".geojson")
NAMED_HEADINGS = 6


def read_buildings(path: Path) -> tuple[Floats, list[str]]:
    """A row of attributes for each, and notes on what was left out."""
    with naming(str(path)):
        if path.suffix.lower() not in JSON_SUFFIXES:
            rows, unknown = read_attribute_table(path)
            named = ", ".join(unknown[:NAMED_HEADINGS]) + ", …" * (len(unknown) > NAMED_HEADINGS)
            return rows, [f"columns that name no attribute were left out: {named}"] * bool(unknown)
        document = read_json(path)
        kind = document.get("type") if isinstance(document, dict) else None
        if kind not in ("CityJSON", "FeatureCollection"):
            raise InputError("it is neither CityJSON nor a site file")
        if kind == "CityJSON":
            found = list(map(surface_attributes, buildings_in(document)))
            reason = "sheds, blocks of over three floors, or without a solid"
    if kind != "CityJSON":
        found = [None if h.exterior is None else attributes_of(exterior_of(h)) for h in read_site(path).houses]
        reason = "houses without a learned exterior"
    kept = [row for row in found if row is not None]
    notes = [f"{len(found) - len(kept)} of {len(found)} buildings were left out: {reason}"] * (len(kept) < len(found))
    return np.array(kept).reshape(-1, len(COLUMNS)), notes
