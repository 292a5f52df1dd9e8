"""What of the user's words and pictures a house has no place for."""

from collections.abc import Mapping, Sequence

from .components.gatehouse import has_name_panel
from .murals import murals_of
from .scheme import Unit


def unshown(overrides: Mapping[str, object], units: Sequence[Unit]) -> list[str]:
    found = []
    for name in ("name_board", "door_relief"):
        doors = ((unit.parameters, door) for unit in units for _, door in unit.openings("door"))
        if overrides.get(name) and not any(has_name_panel(*door) for door in doors):
            found.append(f"{name} is not shown: it needs a door hood or gatehouse, on a wall tall enough for its panel")
    murals = (mural for unit in units for wall in unit.walls for mural in murals_of(unit.parameters, wall))
    if overrides.get("wall_painting") and not any(mural.kind == "scene" for mural in murals):
        found.append("wall_painting is not shown: it needs a long coping, or a window with wall above it")
    return found
