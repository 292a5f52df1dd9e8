"""The buildings of a CityJSON file (versions 1.0 to 2.0), each as its surfaces."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ...arrays import Floats
from ...errors import InputError
from ...exterior.surfaces import Surfaces
from ...site.model import naming

# How many lists lie between a geometry's boundaries and its surfaces.
NESTING = {"MultiSurface": 0, "CompositeSurface": 0, "Solid": 1, "MultiSolid": 2, "CompositeSolid": 2}
NOT_SHELL = ("GroundSurface", "OuterCeilingSurface", "InteriorWallSurface", "CeilingSurface", "FloorSurface")
FAULTS = (ValueError, TypeError, LookupError, AttributeError, OverflowError)
LEAST_SPAN = 1.0  # of all the buildings; less means degrees


def _vertices(document: Any) -> Floats:
    transform = document.get("transform") or {"scale": 1.0, "translate": 0.0}
    vertices = np.array(document["vertices"], float).reshape(-1, 3)
    vertices = vertices * np.array(transform["scale"], float) + np.array(transform["translate"], float)
    if not np.isfinite(vertices).all():
        raise ValueError("a vertex or the transform is not a number")
    return vertices


def _surfaces(boundaries: Any, values: Any, nesting: int) -> Iterator[tuple[Any, Any]]:
    """Each outer ring, with the number of its meaning."""
    for inner, value in zip(boundaries, values or [None] * len(boundaries), strict=True):
        if nesting:
            yield from _surfaces(inner, value, nesting - 1)
        else:
            yield inner[0], value


def _detail(geometry: Any) -> float:
    return float(geometry.get("lod", 0))


def _building(parts: list[Any], vertices: Floats) -> Surfaces:
    """From the most detailed geometry of each part."""
    shell, openings, details = list[Floats](), {"Window": list[Floats](), "Door": list[Floats]()}, []
    for part in parts:
        usable = [geometry for geometry in part.get("geometry") or () if geometry["type"] in NESTING]
        if usable and _detail(geometry := max(usable, key=_detail)) >= 1:
            details.append(_detail(geometry))
            meanings = geometry.get("semantics") or {}
            for ring, value in _surfaces(geometry["boundaries"], meanings.get("values"), NESTING[geometry["type"]]):
                kind = "" if value is None else meanings["surfaces"][int(value)]["type"]
                if len(ring) >= 3 and kind not in NOT_SHELL:
                    openings.get(kind, shell).append(vertices[np.array(ring, int)])
    return Surfaces(shell, openings["Window"], openings["Door"], min(details, default=0) >= 2)


def buildings_in(document: Any) -> list[Surfaces]:
    try:
        vertices, objects = _vertices(document), document["CityObjects"]
        buildings = {key: own for key, own in objects.items() if own["type"] == "Building"}
    except FAULTS as error:
        raise InputError(f"not valid CityJSON ({error})") from None
    if len(vertices) and np.ptp(vertices[:, :2], axis=0).max() < LEAST_SPAN:
        raise InputError("its coordinates seem to be degrees; project them to metres first")
    found = []
    for key, building in buildings.items():
        with naming(repr(key)):
            try:
                # A subset may name children that it left out.
                children = [objects[child] for child in building.get("children", ()) if child in objects]
                found.append(_building([building, *(c for c in children if c["type"] == "BuildingPart")], vertices))
            except FAULTS as error:
                raise InputError(f"not valid CityJSON ({error})") from None
    return found
