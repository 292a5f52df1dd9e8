"""Fit edited lanterns to their walls. One that was not moved stays beside its door, wherever that goes."""

from collections.abc import Iterator

from ...site.element_edits import HOUSE_FIELDS, Edit
from ..components.lanterns import CORD_M, arm_of, drop_of
from ..lanterns import ABOVE_DOOR_M, CLEARANCE_M, FORMS, lanterns_beside, lanterns_under_beams
from ..openings import UNDER_SHOULDER_M, head_of
from ..outlines.faces import Face, on_plot
from ..scheme import LAP_M, Lantern, Unit, rectangle
from .fitting import Fitted, Fitting, Prism, prism_on
from .openings import Seats
from .room import AT_FOOT, BY_OPENING, NO_ROOM, Obstacle, nearest_free
from .sides import Side

BEAMS = "beams"  # stands for a wall, in the keys of those that hang indoors
OVER_FLOOR_M = 0.5  # to a tassel, at least
USUAL_HOOK_M = 2.7
BY_LANTERN = "a lantern is in the way"
ON_BEAM = "it hangs from a beam, and cannot be moved"
Hung = dict[str, tuple[Face, Lantern]]


def _half_of(lantern: Lantern) -> float:
    return lantern.size * FORMS[lantern.kind][1] / 2


def _styled(lantern: Lantern, edit: Edit) -> Lantern:
    return lantern._replace(kind=str(edit.get("kind", lantern.kind)), size=float(edit.get("size", lantern.size)))


def _off_the_floor(fitting: Fitting, key: str, lantern: Lantern, floor: float) -> Lantern:
    """Smaller, if it would hang too low."""
    most = HOUSE_FIELDS["lantern"]["size"].clamped(
        (lantern.hook[2] - floor - OVER_FLOOR_M) / drop_of(lantern) * lantern.size
    )
    fitting.note(key, AT_FOOT * (most < lantern.size - LAP_M))
    return lantern._replace(size=min(lantern.size, most))


def _obstacles(fitting: Fitting, face: Face, seats: Seats, hung: Hung) -> Iterator[Obstacle]:
    yield from fitting.surrounds(face).outside
    for opening in (seat.opening for seat in seats.values() if seat.face is face):
        (width, top), cause, x = opening.dressing, BY_OPENING[opening.kind], opening.centre
        half, eaves = opening.width / 2 + opening.frame, opening.sill + opening.height + ABOVE_DOOR_M + LAP_M
        yield Obstacle((x - half, x + half), (opening.sill, head_of(opening)), cause)
        if top > eaves or opening.kind != "door":
            yield Obstacle(
                (x - width / 2, x + width / 2), (eaves if opening.kind == "door" else opening.sill, top), cause
            )
    for other in (lantern for own, lantern in hung.values() if own is face):
        x, _, z = other.hook
        yield Obstacle((x - _half_of(other), x + _half_of(other)), (z - drop_of(other), z), BY_LANTERN)


def _moved(fitting: Fitting, side: Side, key: str, seats: Seats, hung: Hung, own: tuple[Face, Lantern] | None) -> None:
    edit, found = fitting.edits[key], []
    along = float(edit.get("along", side.along_of(own[0], own[1].hook[0]) if own else 0.0))
    hook = float(edit.get("hook", own[1].hook[2] if own else USUAL_HOOK_M))
    for face in side.faces:
        p, wall, (left, right) = face.unit.parameters, face.wall, face.wall.ends
        lantern = _styled(own[1] if own else Lantern(wall, (0.0, 0.0, 0.0), p.lantern_size), edit)
        obstacles = [
            each.for_body(_half_of(lantern), drop_of(lantern), 0.0) for each in _obstacles(fitting, face, seats, hung)
        ]
        xs = (left.cut + CLEARANCE_M, wall.length - right.cut - CLEARANCE_M)
        zs = (p.platform_height + OVER_FLOOR_M + drop_of(lantern), wall.shoulder - UNDER_SHOULDER_M)
        if place := nearest_free(side.place_on(face, along), hook, xs, zs, obstacles):
            gap = round(abs(side.along_of(face, place.x) - along) + abs(place.z - hook), 6)
            found.append((gap, place.cause, face, lantern._replace(wall=wall, hook=(place.x, 0.0, place.z))))
    if found:
        _, cause, face, lantern = min(found, key=lambda each: each[0])
        hung[key] = (face, lantern)
    elif own:
        hung[key] = own
    fitting.note(key, cause if found else NO_ROOM)


def _beside_doors(side: Side, before: Seats, seats: Seats) -> Hung:
    """Two numbers go to each entrance that the house makes, so that deleting one renames no lantern."""
    entrances = [key for key, (_, opening, _) in before.items() if opening.kind != "window" and not opening.is_plain]
    hung = Hung()
    for pair, key in enumerate(entrances):
        if key in seats:
            face, opening, _ = seats[key]
            for number, lantern in enumerate(lanterns_beside(face.unit, face.wall, opening), 2 * pair + 1):
                hung[f"{side.name}.lantern{number}"] = (face, lantern)
    return hung


def _add(unit: Unit, lantern: Lantern) -> None:
    unit.lanterns = [*(unit.lanterns or ()), lantern]


def fit_wall_lanterns(fitting: Fitting, side: Side, before: Seats, seats: Seats) -> None:
    own = {key: each for key, each in _beside_doors(side, before, seats).items() if not fitting.drops(key)}
    moved = [key for key in own if fitting.edits.get(key, {}).keys() & {"along", "hook"}]
    hung = {key: each for key, each in own.items() if key not in moved}
    for key, (face, lantern) in hung.items():
        if key in fitting.edits:
            styled = _styled(lantern, fitting.edits[key])
            hung[key] = (face, _off_the_floor(fitting, key, styled, face.unit.parameters.platform_height))
    for key in dict.fromkeys([*moved, *fitting.standing_alone(f"{side.name}.lantern", "along", "hook")]):
        _moved(fitting, side, key, seats, hung, own.get(key))
    for key, (face, lantern) in hung.items():
        (x, _, z), half, arm = lantern.hook, _half_of(lantern), arm_of(lantern)
        values: Edit = {"kind": lantern.kind, "along": side.along_of(face, x), "hook": z, "size": lantern.size}
        bounds = prism_on(face, (x - half, x + half), (z - drop_of(lantern), z), (-arm - half, half - arm))
        fitting.elements[key] = Fitted(values, [bounds], face)
        _add(face.unit, lantern)


def fit_beam_lanterns(fitting: Fitting) -> None:
    hung = ((unit, lantern) for unit in fitting.units for lantern in lanterns_under_beams(unit))
    for number, (unit, own) in enumerate(hung, 1):
        if fitting.drops(key := f"{BEAMS}.lantern{number}"):
            continue
        lantern, (x, y, z) = own, own.hook
        if edit := fitting.edits.get(key):
            lantern = _off_the_floor(fitting, key, _styled(own, edit), unit.parameters.platform_height + CORD_M)
            fitting.note(key, ON_BEAM * bool(edit.keys() & {"along", "hook"}))
        plan = rectangle(*((at - _half_of(lantern), at + _half_of(lantern)) for at in (x, y)))
        bounds = Prism(on_plot(unit, list(plan)), (z - CORD_M - drop_of(lantern), z - CORD_M))
        fitting.elements[key] = Fitted({"kind": lantern.kind, "size": lantern.size}, [bounds])
        _add(unit, lantern)
