"""What a movement of the mouse does to each sort of element."""

from typing import NamedTuple

from ...site.element_edits import ANNEX, Edit, fields_of, sort_of
from ...town.setting.kinds import BRIDGE, CLIMBERS, HUNG, WALLS

MOVE, RESIZE, STRETCH, TURN = "MOVE", "RESIZE", "STRETCH", "TURN"  # a handle stretches, and the key S resizes
PIXELS_PER_LEVEL = 30
STEP_M, STEP_DEGREES = 0.05, 5.0
HANGING_M = 0.8  # a thing that is lifted so high slides along its wall
OUTWARD = {"front_yard": (0, -1), "back_yard": (0, 1), "left_side_house": (1, 0), "right_side_house": (-1, 0)}


class Motion(NamedTuple):
    """Since the gesture began."""

    along: float  # in metres, on the upright plane of the element
    up: float
    way: tuple[float, float]  # of that plane
    level: tuple[float, float]  # in metres, on the level plane through it
    pixels_up: float
    factor: float  # of the mouse's distance from its middle
    degrees: float  # round its middle


def _moved(key: str, start: Edit, motion: Motion) -> dict[str, float]:
    """By how much each value changes."""
    sort = sort_of(key)
    if sort == "matou":
        return {"level": round(motion.pixels_up / PIXELS_PER_LEVEL)}
    if sort == "yard":
        return {"size": motion.level[0] * OUTWARD[key][0] + motion.level[1] * OUTWARD[key][1]}
    if "x" not in start:
        return {"along": motion.along, **dict.fromkeys(("sill", "hook", "eave"), motion.up)}
    if sort != "tree" and (start["kind"] in (*HUNG, *CLIMBERS) or float(start.get("lift", 0.0)) > HANGING_M):
        return {"x": motion.along * motion.way[0], "y": motion.along * motion.way[1], "lift": motion.up}
    return dict(zip("xy", motion.level, strict=True))


def _resized(key: str, mode: str, start: Edit, motion: Motion) -> dict[str, float]:
    sort = sort_of(key)
    if mode == STRETCH and sort in ("window", "door", *WALLS):
        return {"length" if sort in WALLS else "width": 2 * motion.along, "height": motion.up}
    names = {"matou": ("clearance",), ANNEX: ("eave",), BRIDGE: ("width",)}.get(
        sort, ("length", "width", "height", "size")
    )
    return {name: float(start[name]) * (motion.factor - 1) for name in names if name in start}


def dragged(key: str, mode: str, start: Edit, motion: Motion, *, snaps: bool) -> dict[str, float]:
    """The values that a gesture asks for. Empty where it means nothing, such as turning a window."""
    if mode == TURN:
        step = STEP_DEGREES if snaps else STEP_M
        return (
            {"heading": round((float(start["heading"]) + motion.degrees) / step) * step % 360}
            if "heading" in start
            else {}
        )
    shifts = _moved(key, start, motion) if mode == MOVE else _resized(key, mode, start, motion)
    values = {name: float(start[name]) + shift for name, shift in shifts.items() if name in start}
    # A thing of the setting may be as thin as paper, or must stay on a slanting wall.
    if snaps and "x" not in start:
        values = {name: round(value / STEP_M) * STEP_M for name, value in values.items()}
    return {name: round(fields_of(key)[name].clamped(value), 3) for name, value in values.items()}
