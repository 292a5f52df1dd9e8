"""Write the table of coordinate systems' units. Needs pyproj, which the product does not: `pip install pyproj`."""

import json
import math
from collections import defaultdict
from itertools import groupby
from pathlib import Path

from pyproj import CRS, database
from pyproj.enums import PJType

TABLE = Path(__file__).parent.parent / "assets" / "reference_systems.json"
TYPES = (PJType.PROJECTED_CRS, PJType.GEOGRAPHIC_2D_CRS, PJType.GEOGRAPHIC_3D_CRS, PJType.COMPOUND_CRS)
AUTHORITIES = ("ESRI", "EPSG")  # where both have a code, the later counts


def _unit(system: CRS) -> tuple[str, str]:
    factor = system.axis_info[0].unit_conversion_factor
    return ("degrees", f"{math.degrees(factor):.12g}") if system.is_geographic else ("metres", f"{factor:.15g}")


def _runs(codes: list[int]) -> str:
    runs = ([code for _, code in run] for _, run in groupby(enumerate(sorted(codes)), lambda pair: pair[1] - pair[0]))
    return " ".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)


def main() -> None:
    units = {
        int(info.code): _unit(CRS.from_authority(authority, info.code))
        for authority in AUTHORITIES
        for info in database.query_crs_info(authority, list(TYPES), allow_deprecated=True)
        if info.code.isdecimal()
    }
    codes = defaultdict(list)
    for code, unit in units.items():
        codes[unit].append(code)
    epsg, esri = (database.get_database_metadata(f"{name}.VERSION") for name in ("EPSG", "ESRI"))
    table = {
        "about": "Coordinate systems by the size of their horizontal unit. Made by tools/reference_systems.py.",
        "credit": f"Derived from the EPSG Geodetic Parameter Dataset {epsg}, © IOGP, under its terms of use "
        f"(https://epsg.org/terms-of-use.html), and from Esri's projection engine data ({esri}, Apache 2.0), "
        "both as PROJ distributes them. This extract is not the EPSG Dataset.",
        **{
            measure: {size: _runs(codes[kind, size]) for kind, size in sorted(codes) if kind == measure}
            for measure in ("degrees", "metres")
        },
    }
    TABLE.write_text(json.dumps(table, indent=1, ensure_ascii=False) + "\n", encoding="utf-8")
    print(f"{len(units)} systems")


if __name__ == "__main__":
    main()
