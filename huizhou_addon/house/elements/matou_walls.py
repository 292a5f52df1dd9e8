"""Give one Matou wall (马头墙) a level, a height and heads of its own."""

from dataclasses import replace

from ..components.walls import COPING_HEIGHT_M
from ..openings import CORNICE_M, claim, head_of
from ..outlines.faces import Face
from ..scheme import LAP_M, Wall
from .fitting import Fitted, Fitting, prism_on
from .room import BY_ROOF
from .sides import Side

NEEDED = "the roof ends at this wall; lower its level, or give the house another gable"
OVER_WING = "a roof that leans on it needs its height"
COPING_REACH_M = 0.2


def _still_covers(fitting: Fitting, face: Face, changed: Wall) -> bool:
    """Whether each roof that ends against the wall from outside is no less hidden."""
    roofs = (each for each in fitting.surrounds(face).outside if each.cause == BY_ROOF)
    return all(changed.headroom(*x) >= min(face.wall.headroom(*x), z[1] + CORNICE_M) - LAP_M for x, z, _ in roofs)


def _lower_hoods(wall: Wall) -> None:
    for index, opening in enumerate(wall.openings):
        left, right, _, top = claim(opening)
        if opening.kind != "window":
            top = max(min(top, wall.headroom(left, right) - CORNICE_M), head_of(opening))
            wall.openings[index] = replace(opening, dressing=(opening.dressing[0], top))


def _restep(fitting: Fitting, key: str, face: Face) -> tuple[int, float]:
    """Returns its level and clearance: those of its edit, or else as near to them as its neighbours allow."""
    p, wall, edit = face.unit.parameters, face.wall, fitting.edits.get(key, {})
    wanted, clearance = int(edit.get("level", p.matou_level)), float(edit.get("clearance", p.matou_clearance))
    way = 1 if wanted < p.matou_level else -1
    for level in range(wanted, p.matou_level + way, way) if edit.keys() & {"level", "clearance"} else ():
        steps = wall.steps_at(p.changed(matou_level=level, matou_clearance=clearance)) if wall.steps_at else []
        fitting.note(key, OVER_WING * (level != wanted))
        if _still_covers(fitting, face, replace(wall, steps=steps)):
            wall.steps = steps
            _lower_hoods(wall)
            return level, clearance
        fitting.note(key, OVER_WING)
    return p.matou_level, p.matou_clearance


def fit_matou_walls(fitting: Fitting, side: Side) -> None:
    for number, face in enumerate((face for face in side.faces if face.wall.steps_at), 1):
        key, p, wall = f"{side.name}.matou{number}", face.unit.parameters, face.wall
        level, clearance = _restep(fitting, key, face)
        if "kind" in (edit := fitting.edits.get(key, {})):
            wall.heads = str(edit["kind"])
        fitting.note(key, NEEDED * ("deleted" in edit))
        across = (-COPING_REACH_M, p.wall_thickness + COPING_REACH_M)
        bounds = [prism_on(face, step[:2], (wall.shoulder, step.top + COPING_HEIGHT_M), across) for step in wall.steps]
        values = {"kind": wall.heads or p.matou_type, "level": level, "clearance": clearance}
        fitting.elements[key] = Fitted(values, bounds, face)
